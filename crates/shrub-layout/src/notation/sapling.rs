//! Sapling's standard indentation, and the lines and marks that give its groups their ends.

use shrub_syntax::Notation;
use shrub_syntax::SyntaxKind::{self, *};

use super::anchors::{Anchors, Owner, each_touched};
use crate::pen::{Pen, Place, Role};
use crate::rules::{Care, Obstacle, Rules};
use crate::tree::{Gap, Item, Junction, Node, Token};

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

    /// A comment before the first group of the file moves no other line.
    fn level(holder: &Node<'_>, pen: &Pen<'_>) -> Place {
        if holder.kind == Root { Place::default() } else { pen.here() }
    }

    /// `: {` at the end of a line indents once.
    fn is_transparent(holder: &Node<'_>) -> bool {
        let first_term = || holder.nodes().next()?.children[0].as_node();
        holder.kind == Block
            && !ends_line(holder)
            && first_term().is_some_and(|term| term.kind == Braces && ends_line(term))
    }
}

impl Rules for Sapling {
    fn write(&self, pen: &mut Pen<'_>, root: &mut Node<'_>) {
        Sapling::write_root(pen, root);
    }

    fn mend(&self, root: &mut Node<'_>, _: Notation, _: &dyn Fn(&Token<'_>) -> Care) {
        each_touched(root, Root, &|node, parent| match node.kind {
            Root | Parens | Brackets | Braces => separate(node),
            Error => {}
            _ => keep_together(node, parent),
        });
    }

    /// In a list where every group has its `,`, a new line in its place would mean another thing.
    fn keep_kind<'a>(&self, old: &Node<'a>, new: &mut Node<'a>) {
        if old.has_all_separators() && matches!(old.kind, Parens | Brackets) {
            new.add_commas();
        }
    }

    fn obstacles(&self, terms: &[Item<'_>]) -> Vec<Obstacle> {
        Obstacle::in_middle(terms, |term, _| {
            Some(term.kind()).filter(|kind| matches!(kind, Block | Alternatives))
        })
    }

    fn other_limits(&self) -> Option<&'static str> {
        Some(
            "in Sapling, nothing can follow subgroups in their block, and alternatives do not nest",
        )
    }

    fn records_commas(&self) -> bool {
        true
    }

    fn blank_line_ends_blocks(&self) -> bool {
        true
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
    drop_joining_backslashes(node);
    node.children
        .iter_mut()
        .skip(1)
        .filter(|child| child.gap().breaks > 1)
        .for_each(|child| *child.gap_mut() = Gap::LINE);
    let mut needs_backslash = Vec::new();
    for junction in node.junctions(&[]) {
        let (Some(before), Some(next)) = (junction.before, node.children.get(junction.after()))
        else {
            continue;
        };
        let is_joined =
            junction.find(node, Backslash).is_some_and(|at| junction.is_on_first_line(at));
        if node.kind == Group && junction.has_line_end() && !is_joined && !continues(next, parent) {
            needs_backslash.push(before);
        } else if node.children[before].kind() == Group && !junction.has_line_end() {
            node.children[junction.after()].gap_mut().break_line();
        }
    }
    node.insert_after(Backslash, &needs_backslash);
}

/// ```text
/// a: b        {a; b}
///
/// c
/// ```
fn separate(node: &mut Node<'_>) {
    drop_joining_backslashes(node);
    let mut needs_semicolon = Vec::new();
    for junction in node.junctions(&[]) {
        let is_group = |at: usize| node.children.get(at).is_some_and(|child| child.kind() == Group);
        let next = junction.after();
        let Some(before) = junction.before.filter(|&at| is_group(at) && is_group(next)) else {
            continue;
        };
        let needs_end =
            node.children[before].is_open_ended() || continues(&node.children[next], node.kind);
        if !junction.has_line_end() && node.kind != Root {
            needs_semicolon.push(before);
        } else if needs_end && junction.breaks < 2 {
            // Before the comments above the group, but after one that trails the group before.
            let first_line = junction.between.clone().find(|&at| node.children[at].gap().is_line());
            *node.children[first_line.unwrap_or(next)].gap_mut() = Gap { breaks: 2, ..Gap::LINE };
        } else if !junction.has_line_end() {
            node.children[next].gap_mut().break_line();
        }
    }
    node.insert_after(Semicolon, &needs_semicolon);
}

/// A `\` that has come to follow a group would join it to the next.
fn drop_joining_backslashes(node: &mut Node<'_>) {
    let follows_group = |at: &Junction| {
        at.before.is_some_and(|at| node.children[at].kind() == Group)
            && node.children.get(at.after()).is_some_and(|next| next.kind() == Group)
    };
    let joints: Vec<_> = node.junctions(&[]).into_iter().filter(follows_group).collect();
    node.remove_where(|index, child| {
        child.kind() == Backslash && joints.iter().any(|at| at.between.contains(&index))
    });
}
