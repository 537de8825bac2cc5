//! Sapling's standard indentation, and the lines and marks that give its groups their ends.

use shrub_syntax::Notation;
use shrub_syntax::SyntaxKind::{self, *};

use super::sequence::{Anchors, Owner};
use super::{Between, Relative, each_touched};
use crate::mend::insert_after;
use crate::write::{Pen, Place, Role};
use crate::{Gap, Item, Node, Rules};

pub(super) struct Sapling;

/// Whether the `:` or the opener of `holder` is the last code on its line.
fn ends_line(holder: &Node<'_>) -> bool {
    let content = &holder.children[1..];
    let first = content.iter().position(|child| !child.kind().is_trivia());
    first.is_none_or(|first| content[..=first].iter().any(|child| child.gap().is_line()))
}

impl Anchors for Sapling {
    fn content(holder: &Node<'_>, mark: Place, owner: Owner) -> Role {
        match holder.kind {
            Block | Braces if ends_line(holder) => owner.level.indented(),
            Block | Alternative => mark.past(2),
            _ => mark.past(1),
        }
    }

    fn mark(holder: &Node<'_>, mark: Place, owner: Owner) -> Role {
        if holder.kind == Braces && ends_line(holder) { owner.level } else { mark }.aligned()
    }

    fn continuation(term: &Item<'_>, previous: &Item<'_>, owner: Owner) -> Role {
        if previous.kind() == Backslash && term.kind() != Alternatives {
            owner.level.indented()
        } else {
            owner.level.aligned()
        }
    }

    /// `: {` at the end of a line indents once.
    fn is_transparent(holder: &Node<'_>) -> bool {
        let first_term = || holder.nodes().next()?.children[0].as_node();
        holder.kind == Block
            && !ends_line(holder)
            && first_term().is_some_and(|term| term.kind == Braces && ends_line(term))
    }
}

impl Relative for Sapling {
    fn write(&self, pen: &mut Pen<'_>, root: &mut Node<'_>) {
        Sapling::write_root(pen, root);
    }

    fn mend(&self, root: &mut Node<'_>) {
        each_touched(root, Root, &|node, parent| match node.kind {
            Root | Parens | Brackets | Braces => separate(node),
            Error => {}
            _ => keep_together(node, parent),
        });
    }

    /// Within a line, only the spaces that would set a column are the style's.
    fn standard_gap(&self, node: &Node<'_>, index: usize) -> Option<u32> {
        let (previous, child) = (&node.children[index - 1], &node.children[index]);
        let is_padding = || {
            node.kind != Braces
                || node.children[2..]
                    .iter()
                    .any(|later| later.gap().is_line() || later.spans_lines())
        };
        match (previous.kind(), child.kind()) {
            _ if child.gap().is_line() => Some(0),
            (_, LineComment) => None,
            // `::` and `:=` are two tokens, but were meant to look like one.
            (Colon, _)
                if child.gap().is_empty() && matches!(child.first().kind, Colon | Operator) =>
            {
                None
            }
            (Bar, _) if child.gap().is_empty() && child.first().kind == Operator => None,
            (Colon | Bar, _) => Some(1),
            (opener, closer) if (opener.is_opener() || closer.is_closer()) && is_padding() => {
                Some(0)
            }
            _ => None,
        }
    }
}

/// Whether a line that `term` starts would continue a group that is directly in a `holder`.
fn continues(term: &Item<'_>, holder: SyntaxKind) -> bool {
    let first = term.first();
    matches!(first.kind, Colon | Bar)
        || first.kind == Operator && (first.text == "&" || matches!(holder, Parens | Brackets))
}

/// A blank line would end any node but a bracket.
fn keep_together(node: &mut Node<'_>, parent: SyntaxKind) {
    node.children
        .iter_mut()
        .skip(1)
        .filter(|child| child.gap().breaks > 1)
        .for_each(|child| *child.gap_mut() = Gap::LINE);
    let mut backslashes = Vec::new();
    for (index, between) in Between::each(&node.children) {
        let Some(previous) = between.previous else { continue };
        if node.kind == Group
            && between.has_line_end()
            && !between.is_joined
            && !continues(&node.children[index], parent)
        {
            backslashes.push((previous, Backslash, Gap::SPACE));
        } else if node.children[previous].kind() == Group && !between.has_line_end() {
            node.children[index].gap_mut().break_line();
        }
    }
    insert_after(node, backslashes);
}

fn separate(node: &mut Node<'_>) {
    let (rules, mut semicolons) = (Rules::of(Notation::Sapling), Vec::new());
    for (index, between) in Between::each(&node.children) {
        let is_group = |at: &usize| node.children[*at].kind() == Group;
        let Some(previous) =
            between.previous.filter(|previous| is_group(previous) && is_group(&index))
        else {
            continue;
        };
        let needs_end = rules.is_open_ended(&node.children[previous])
            || continues(&node.children[index], node.kind);
        if !between.has_line_end() && node.kind != Root {
            semicolons.push((previous, Semicolon, Gap::NONE));
        } else if needs_end && between.breaks < 2 {
            // Before the comments above the group, but after one that trails the group before.
            let first_line = (previous + 1..index)
                .find(|&at| node.children[at].gap().is_line())
                .unwrap_or(index);
            *node.children[first_line].gap_mut() = Gap { breaks: 2, ..Gap::LINE };
        } else if !between.has_line_end() {
            node.children[index].gap_mut().break_line();
        }
    }
    insert_after(node, semicolons);
}
