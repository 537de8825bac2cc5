//! What the text above a line leaves open, and so what the line may be part of.

use shrub_layout::{NewLine, rules_of};
use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::{Document, Family, SyntaxNode, SyntaxToken, TextSize, green};

use crate::place::starts_line;

/// A node that a line may join, and as what.
pub(super) type Opening = (SyntaxNode, NewLine);

/// The end of the text above a line.
pub(super) struct Above<'a> {
    pub(super) document: &'a Document,
    pub(super) last: SyntaxToken,
    /// Innermost first, up to the innermost bracket that is not closed, or the root.
    pub(super) open: Vec<SyntaxNode>,
}

impl<'a> Above<'a> {
    /// For a line that starts with `lead`. `None` if `document` has no code.
    pub(super) fn new(document: &'a Document, lead: SyntaxKind) -> Option<Self> {
        let mut tokens =
            std::iter::successors(document.syntax().last_token(), SyntaxToken::prev_token);
        // A `#//` above a `|` is part of that alternative.
        let is_code = |kind: SyntaxKind| !kind.is_trivia() && (kind, lead) != (GroupComment, Bar);
        let (last, mut open) = (tokens.find(|token| is_code(token.kind()))?, Vec::new());
        for node in last.parent_ancestors() {
            let is_bracket = !matches!(node.kind(), Group | Root | Error)
                && green::Node::of(&node).is_delimited();
            let is_closed =
                is_bracket && node.last_child_or_token().is_some_and(|end| end.kind().is_closer());
            if !is_closed && node.kind() != Error {
                open.push(node);
                if is_bracket {
                    break;
                }
            }
        }
        Some(Above { document, last, open })
    }

    /// For a line that starts with a token of kind `lead`.
    pub(super) fn openings(&self, lead: SyntaxKind) -> Vec<Opening> {
        let Some(outermost) = self.open.last().cloned() else { return Vec::new() };
        if lead.is_closer() && outermost.kind() != Root {
            return vec![(outermost, NewLine::Closer)];
        }
        let family = self.document.notation().family();
        let (mut openings, content) = (self.next_groups(), self.awaited_content());
        match family {
            Family::Today | Family::Text | Family::Proposal
                if lead == Bar && self.groups().next().is_some() =>
            {
                self.bars()
            }
            Family::Today | Family::Text | Family::Proposal => {
                let is_lone_colon =
                    self.open.len() == 3 && self.open[1].first_token().as_ref() == Some(&self.last);
                let continues = lead == Operator && !matches!(self.last.kind(), Comma | Semicolon);
                if content.is_some() && family != Family::Proposal && !is_lone_colon {
                    openings.clear();
                } else if content.is_none() && continues && family != Family::Proposal {
                    openings.extend(
                        self.groups().next().map(|group| (group.clone(), NewLine::Operator)),
                    );
                }
                openings.extend(content);
                openings
            }
            // It ignores columns, so only the standard one is offered.
            Family::Sapling => {
                let has_bars = |group: &&SyntaxNode| lead == Bar && alternatives(group).is_some();
                let bar = self.groups().find(has_bars).map(|group| (group.clone(), NewLine::Bar));
                let chosen = if self.ends_in_blank_line() {
                    Some((outermost, NewLine::Group))
                } else {
                    bar.or(content)
                };
                chosen.or(openings.into_iter().next()).into_iter().collect()
            }
            Family::Bangra => {
                let first =
                    content.or((outermost.kind() == Root).then_some((outermost, NewLine::Group)));
                let lists = self
                    .groups()
                    .filter(|group| group.parent().is_some_and(|list| list.kind() != Root));
                let items = lists.map(|group| (group.clone(), NewLine::Item));
                let child = self.groups().next().map(|group| (group.clone(), NewLine::Child));
                items.chain(first).chain(child).collect()
            }
            Family::Tuplex | Family::Formula => content.map_or(openings, |content| vec![content]),
        }
    }

    /// The line as the rest of the last group, if the text ends in a `\`.
    pub(super) fn joined(&self) -> Option<Opening> {
        let group = self.open.first().filter(|node| node.kind() == Group)?;
        let mut after = std::iter::successors(self.last.next_token(), SyntaxToken::next_token);
        let mark = after.find(|token| matches!(token.kind(), Backslash | LineBreak))?;
        let is_bangra = self.document.notation().family() == Family::Bangra;
        (mark.kind() == Backslash && !is_bangra).then(|| (group.clone(), NewLine::Joined))
    }

    /// The line as an operator's, if no group can start there: `f(a⏎`.
    pub(super) fn unfinished(&self) -> Option<Opening> {
        let [group, bracket] = &self.open[..] else { return None };
        let lacks_comma = group.kind() == Group
            && matches!(bracket.kind(), Parens | Brackets | Braces)
            && self.document.notation().family() == Family::Today;
        lacks_comma.then(|| (group.clone(), NewLine::Operator))
    }

    /// Whether the innermost bracket has its content on lines below its opener, or has none yet.
    pub(super) fn is_in_hanging_bracket(&self) -> bool {
        let first = self.open.last().and_then(SyntaxNode::first_child);
        first.is_none_or(|first| starts_line(self.document, first.text_range().start()))
    }

    /// Innermost first.
    pub(super) fn groups(&self) -> impl Iterator<Item = &SyntaxNode> {
        self.open.iter().filter(|node| node.kind() == Group)
    }

    /// A later group of each open sequence. A term cannot line up with a group that is only alternatives.
    fn next_groups(&self) -> Vec<Opening> {
        let takes_terms = |sequence: &&SyntaxNode| {
            let first = sequence.children().find(|child| child.kind() == Group);
            let lead = first.and_then(|first| first.first_token());
            sequence.kind() != Group
                && lead.is_some_and(|lead| lead.kind() != Bar || sequence.kind() == Root)
        };
        self.open
            .iter()
            .filter(takes_terms)
            .map(|sequence| (sequence.clone(), NewLine::Group))
            .collect()
    }

    /// The first group, if the text ends in a `:`, a `|`, an opener or a word such as `else`.
    pub(super) fn awaited_content(&self) -> Option<Opening> {
        let (holder, mark) = (self.open.first()?.clone(), self.last.kind());
        if rules_of(self.document.notation()).awaits_block(self.last.text())
            && holder.kind() == Group
        {
            return Some((holder, NewLine::Block));
        }
        let is_awaiting =
            holder.first_child().is_none() && (matches!(mark, Bar | Colon) || mark.is_opener());
        is_awaiting.then_some((holder, NewLine::Group))
    }

    /// A `|` carries on a group's alternatives, or starts them.
    fn bars(&self) -> Vec<Opening> {
        // With two on one line, the next can only be meant for a run that is there already.
        let only = self.groups().position(|group| has_bars_on_one_line(self.document, group));
        let groups = self.groups().skip(only.unwrap_or(0));
        let groups = groups.filter(|group| only.is_none() || alternatives(group).is_some());
        groups.map(|group| (group.clone(), NewLine::Bar)).collect()
    }

    pub(super) fn ends_in_blank_line(&self) -> bool {
        let rest = &self.document.text()[self.last.text_range().end().into()..];
        rest.lines().skip(1).any(|line| line.trim().is_empty())
    }
}

/// The alternatives that `group` ends in.
pub(super) fn alternatives(group: &SyntaxNode) -> Option<SyntaxNode> {
    group.last_child().filter(|last| last.kind() == Alternatives)
}

/// Whether the last alternative of `group` follows another on its line.
pub(super) fn has_bars_on_one_line(document: &Document, group: &SyntaxNode) -> bool {
    let last = alternatives(group).and_then(|run| run.children().skip(1).last());
    last.and_then(|last| bar_of(&last)).is_some_and(|bar| !starts_line(document, bar))
}

fn bar_of(alternative: &SyntaxNode) -> Option<TextSize> {
    let bar = alternative.children_with_tokens().find(|child| child.kind() == Bar)?;
    Some(bar.text_range().start())
}
