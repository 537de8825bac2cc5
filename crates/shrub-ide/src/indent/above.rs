//! The text above a line, and the columns that it allows in shrubbery.

use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::{Document, Notation, SyntaxNode, SyntaxToken, green};

use super::Stop;
use crate::place::starts_line;

const STEP: u32 = 2;

/// What is still open at the end of the text above a line.
pub(super) struct Above<'a> {
    pub(super) document: &'a Document,
    pub(super) last: SyntaxToken,
    /// The project's step, if it has one.
    pub(super) step: Option<u32>,
    /// Innermost first, up to the innermost bracket that is not closed, or the root.
    pub(super) open: Vec<SyntaxNode>,
}

impl<'a> Above<'a> {
    pub(super) fn new(document: &'a Document, last: SyntaxToken, step: Option<u32>) -> Self {
        let mut open = Vec::new();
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
        Above { document, last, step, open }
    }

    pub(super) fn groups(&self) -> impl Iterator<Item = &SyntaxNode> {
        self.open.iter().filter(|node| node.kind() == Group)
    }

    pub(super) fn stops(&self, lead: SyntaxKind) -> Vec<Stop> {
        if lead.is_closer() {
            return self
                .open
                .last()
                .and_then(|bracket| self.closer_of(bracket))
                .into_iter()
                .collect();
        } else if lead == Bar && self.groups().next().is_some() {
            return self.bars();
        }
        let mut stops: Vec<_> = self.open.iter().filter_map(level).collect();
        if let Some(content) = self.awaited_content() {
            let may_stay_empty = self.document.notation() == Notation::Shrubbery2019
                || self.open.len() == 3 && self.open[1].first_token().as_ref() == Some(&self.last);
            stops.retain(|_| may_stay_empty);
            stops.push(content);
        } else if lead == Operator
            && !matches!(self.last.kind(), Comma | Semicolon)
            && self.document.notation() != Notation::Shrubbery2019
        {
            stops.extend(self.groups().next().map(|group| self.continuation(group)));
        }
        stops
    }

    /// Where the first group goes, if the text ends in a `:`, a `|` or an opener.
    fn awaited_content(&self) -> Option<Stop> {
        let holder = self.open.first().filter(|holder| holder.first_child().is_none())?;
        match self.last.kind() {
            Bar => Some(Stop {
                anchor: self.last.text_range().start(),
                spaces: self.step.unwrap_or(STEP),
            }),
            kind if kind == Colon || kind.is_opener() => {
                Some(owner(holder)?.past(self.step.unwrap_or(STEP)))
            }
            _ => None,
        }
    }

    pub(super) fn closer_of(&self, bracket: &SyntaxNode) -> Option<Stop> {
        level(bracket)
            .filter(|content| !starts_line(self.document, content.anchor))
            .or_else(|| owner(bracket))
    }

    fn continuation(&self, group: &SyntaxNode) -> Stop {
        let mut operators =
            group.children_with_tokens().skip(1).filter(|term| term.kind() == Operator);
        let earlier =
            operators.find(|operator| starts_line(self.document, operator.text_range().start()));
        earlier.map_or(Stop::at(group).past(self.step.unwrap_or(STEP)), |operator| Stop {
            anchor: operator.text_range().start(),
            spaces: 0,
        })
    }

    /// A `|` carries on a group's alternatives, or starts them.
    fn bars(&self) -> Vec<Stop> {
        let inset = u32::from(self.document.notation() == Notation::Shrubbery2019);
        let mut stops = Vec::new();
        for group in self.groups() {
            let Some(run) = group.last_child().filter(|last| last.kind() == Alternatives) else {
                stops.extend(code_start(group).map(|start| start.past(inset)));
                continue;
            };
            let bars: Vec<_> =
                run.children().filter_map(|alternative| code_start(&alternative)).collect();
            // With two on one line, the next can only be meant for the same run.
            if let [first, .., last] = bars[..]
                && !starts_line(self.document, last.anchor)
            {
                return vec![first];
            }
            stops.extend(bars.first());
        }
        stops
    }
}

/// The column of the groups of `sequence`.
pub(super) fn level(sequence: &SyntaxNode) -> Option<Stop> {
    let first = sequence
        .children()
        .find(|child| child.kind() == Group)
        .filter(|_| sequence.kind() != Group)?;
    // A term cannot line up with a group that is only alternatives.
    (first.first_token()?.kind() != Bar || sequence.kind() == Root).then(|| Stop::at(&first))
}

/// The column of the group that `term` is in.
fn owner(term: &SyntaxNode) -> Option<Stop> {
    term.ancestors().find(|node| matches!(node.kind(), Group | AtForm)).as_ref().map(Stop::at)
}

/// The first token of `node` after any `#//`.
fn code_start(node: &SyntaxNode) -> Option<Stop> {
    let code = node
        .children_with_tokens()
        .find(|child| !child.kind().is_trivia() && child.kind() != GroupComment)?;
    Some(Stop { anchor: code.text_range().start(), spaces: 0 })
}
