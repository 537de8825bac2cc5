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
    /// `None` if `document` has no code.
    pub(super) fn new(document: &'a Document) -> Option<Self> {
        let mut tokens =
            std::iter::successors(document.syntax().last_token(), SyntaxToken::prev_token);
        let (last, mut open) = (tokens.find(|token| !token.kind().is_trivia())?, Vec::new());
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
            Family::Bangra | Family::Tuplex | Family::Formula => {
                content.map_or(openings, |content| vec![content])
            }
        }
    }

    fn groups(&self) -> impl Iterator<Item = &SyntaxNode> {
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
    fn awaited_content(&self) -> Option<Opening> {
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
        // With two on one line, the next can only be meant for the same run.
        let has_bars_on_one_line = |group: &&SyntaxNode| {
            let last = alternatives(group).and_then(|run| run.children().skip(1).last());
            last.and_then(|last| bar_of(&last)).is_some_and(|bar| !starts_line(self.document, bar))
        };
        let groups = match self.groups().find(has_bars_on_one_line) {
            Some(only) => vec![only],
            None => self.groups().collect(),
        };
        groups.into_iter().map(|group| (group.clone(), NewLine::Bar)).collect()
    }

    fn ends_in_blank_line(&self) -> bool {
        let rest = &self.document.text()[self.last.text_range().end().into()..];
        rest.lines().skip(1).any(|line| line.trim().is_empty())
    }
}

/// The alternatives that `group` ends in.
pub(super) fn alternatives(group: &SyntaxNode) -> Option<SyntaxNode> {
    group.last_child().filter(|last| last.kind() == Alternatives)
}

fn bar_of(alternative: &SyntaxNode) -> Option<TextSize> {
    let bar = alternative.children_with_tokens().find(|child| child.kind() == Bar)?;
    Some(bar.text_range().start())
}
