//! Which of its columns a line is most likely meant for.
//!
//! ```text
//! match x           def y:            if a              f(a,
//! | 0: "zero"         a + b           | let c = b         b)
//! ‸                 ‸                   ‸               ‸
//! ```

use shrub_enforest::language::Habit;
use shrub_layout::NewLine;
use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::{Family, SyntaxNode, SyntaxToken};

use super::above::{Above, alternatives};
use super::forms::{Forms, Need};
use super::stops::Stop;
use crate::place::{column, margin, starts_line};

/// All that the choice goes by.
pub(super) struct Guess<'a> {
    pub(super) above: Above<'a>,
    pub(super) stops: &'a [Stop],
    pub(super) forms: Forms<'a>,
}

impl<'a> Guess<'a> {
    /// For a line that is now in the column `current`, and starts with `lead`.
    pub(super) fn likeliest(&self, lead: SyntaxKind, current: u32) -> Option<&'a Stop> {
        let of_line = |wanted| self.stop(|_, line| line == wanted);
        if let Some(joined) = of_line(NewLine::Joined) {
            return Some(joined);
        }
        match lead {
            _ if self.above.document.notation().family() == Family::Bangra => {
                self.under_last_line().or_else(|| self.stop(|_, line| line != NewLine::Child))
            }
            Bar => self.bar(current),
            _ if let Some((holder, line)) = self.above.awaited_content() => {
                self.stop(|node, own| (node, own) == (&holder, line))
            }
            _ => {
                of_line(NewLine::Operator).or_else(|| self.under_comment()).or_else(|| self.group())
            }
        }
    }

    /// The rightmost stop at which the line is something that `is_wanted` accepts.
    fn stop(&self, is_wanted: impl Fn(&SyntaxNode, NewLine) -> bool) -> Option<&'a Stop> {
        let mut stops = self.stops.iter();
        stops.rfind(|stop| stop.opening.as_ref().is_some_and(|(node, line)| is_wanted(node, *line)))
    }

    /// In Bangra any line may have children, but outside brackets a sibling is likelier.
    fn under_last_line(&self) -> Option<&'a Stop> {
        let document = self.above.document;
        let line = document.lines().line_of(self.above.last.text_range().start());
        let own = column(document, margin(document, line)?.end());
        let is_naked = self.above.open.last()?.kind() == Root;
        self.stops.iter().find(|stop| is_naked && stop.column == own)
    }

    /// A comment on a line of its own is about the code below it.
    fn under_comment(&self) -> Option<&'a Stop> {
        let document = self.above.document;
        let after = std::iter::successors(self.above.last.next_token(), SyntaxToken::next_token);
        let start = after.filter(|token| token.kind().is_comment()).last()?.text_range().start();
        let own = starts_line(document, start).then(|| column(document, start))?;
        self.stops.iter().find(|stop| stop.column == own)
    }

    /// A new group follows the innermost that the author is not done with.
    fn group(&self) -> Option<&'a Stop> {
        let beside = |group: &SyntaxNode| {
            self.stop(|node, line| line == NewLine::Group && Some(node) == group.parent().as_ref())
        };
        let mut groups = self.above.groups().filter(|group| beside(group).is_some()).peekable();
        // After a `;` the innermost sequence has no open group.
        if self.above.open.first()?.kind() != Group {
            return None;
        }
        let mut chosen = groups.next()?;
        for outer in groups {
            if !self.ends_its_sequence(chosen, outer) {
                break;
            }
            chosen = outer;
        }
        beside(chosen)
    }

    /// Whether `group` is likely the last of its block or alternative, which belongs to `outer`.
    fn ends_its_sequence(&self, group: &SyntaxNode, outer: &SyntaxNode) -> bool {
        let (document, forms) = (self.above.document, self.forms);
        let (habit, owner) = (forms.head(group), forms.head(outer));
        let is_in_alternative = group.parent().is_some_and(|holder| holder.kind() == Alternative);
        let is_one_liner =
            group.prev_sibling().is_none() && !starts_line(document, group.text_range().start());
        let is_after_blank = self.above.ends_in_blank_line();
        match forms.takes_bar(group) {
            Some(Need::Must) => false,
            Some(Need::May) if !is_after_blank => false,
            _ if is_after_blank && owner == Some(Habit::Precedes) => true,
            _ if forms.cannot_be_last(group) => is_one_liner && !is_in_alternative,
            _ if is_after_blank => is_one_liner || owner != Some(Habit::Contains),
            _ if owner == Some(Habit::Expects) && is_one_liner => forms.has(group, Habit::Ends),
            _ if is_one_liner || habit == Some(Habit::Ends) => true,
            // At the top level, a blank line will end the definition.
            _ if owner == Some(Habit::Computes) => {
                forms.is_result(group) && outer.parent().is_some_and(|holder| holder.kind() != Root)
            }
            _ => owner == Some(Habit::Names),
        }
    }

    /// A `|` goes to the innermost group that takes one, unless it has been put under the bars of another.
    fn bar(&self, current: u32) -> Option<&'a Stop> {
        let forms = self.forms;
        let stop_of = |group| Some((group, self.stop(|node, _| node == group)?));
        let rank = |(group, stop): &(&SyntaxNode, &Stop)| {
            let is_here = stop.column == current;
            match forms.takes_bar(group) {
                Some(Need::May) if is_here => Rank::ChosenRun,
                Some(_) => Rank::OpenRun,
                None if alternatives(group).is_some() => Rank::FullRun,
                None if forms.defines(group)
                    && group.last_child().is_some_and(has_only_options) =>
                {
                    Rank::Definition
                }
                None if is_here => Rank::Here,
                None => Rank::Other,
            }
        };
        let groups = || self.above.groups().filter_map(stop_of);
        let innermost_open = groups().find(|(group, _)| forms.takes_bar(group).is_some());
        let waiting =
            innermost_open.filter(|(group, _)| forms.takes_bar(group) == Some(Need::Must));
        waiting.or_else(|| groups().min_by_key(rank)).map(|(_, stop)| stop)
    }
}

/// How likely a `|` is to belong to a group, best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    ChosenRun,
    OpenRun,
    Definition,
    Here,
    FullRun,
    Other,
}

/// Whether each group of `block` is like `kind: ~term` or `~doc`, as those before alternatives are.
fn has_only_options(block: SyntaxNode) -> bool {
    block.children().all(|group| {
        let mut terms = group.children_with_tokens().map(|term| term.kind());
        terms.next() == Some(Keyword) || terms.next() == Some(Block)
    })
}
