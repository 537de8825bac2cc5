//! A formula's stacks. Only the first token of a line leaves a mark, so only such tokens are anchors.

use shrub_syntax::SyntaxKind::*;

use super::sequence::{Anchors, Owner};
use super::{Between, Relative, each_touched};
use crate::mend::insert_after;
use crate::write::{Pen, Place, Role};
use crate::{Gap, Item, Node};

pub(super) struct Formula;

impl Anchors for Formula {
    fn content(_: &Node<'_>, _: Place, owner: Owner) -> Role {
        owner.level.indented()
    }

    fn continuation(term: &Item<'_>, previous: &Item<'_>, owner: Owner) -> Role {
        match (&*previous.last().text, &*term.first().text) {
            _ if term.kind() == Block => owner.level.indented(),
            // Further right, the first of these would leave a mark.
            (":" | "if" | "then" | "else", _) | (_, "then" | "else") => owner.level.aligned(),
            // It has to be left of the mark of the stack that it follows.
            _ if previous.kind() == Block => owner.level.past(1),
            _ => owner.level.indented(),
        }
    }

    fn level(holder: &Node<'_>, pen: &Pen<'_>, owner: Owner) -> Place {
        let leaves_mark = holder.kind == Root
            || holder.nodes().next().is_some_and(|first| first.first().gap.is_line());
        if leaves_mark { pen.here() } else { owner.level }
    }
}

impl Relative for Formula {
    fn write(&self, pen: &mut Pen<'_>, root: &mut Node<'_>) {
        Formula::write_root(pen, root);
    }

    fn mend(&self, root: &mut Node<'_>) {
        each_touched(root, Root, &|node, _| {
            bring_to_front(node);
            if node.kind == Group { entry(node) } else { stack(node) }
        });
    }

    fn standard_gap(&self, _: &Node<'_>, _: usize) -> Option<u32> {
        None
    }
}

/// Code that follows a comment at the start of a line has a column that no anchor sets.
fn bring_to_front(node: &mut Node<'_>) {
    for (index, between) in Between::each(&node.children) {
        let starts_line = between.has_line_end() || between.previous.is_none();
        if starts_line
            && index > 0
            && node.children[index - 1].kind() == BlockComment
            && node.children[index].kind() != End
        {
            node.children[index].gap_mut().break_line();
        }
    }
}

/// A stack starts a line.
fn entry(node: &mut Node<'_>) {
    node.children
        .iter_mut()
        .filter(|term| term.kind() == Block)
        .for_each(|stack| stack.gap_mut().break_line());
}

/// Several groups in a bracket are arguments if they have commas or share a line, and otherwise a stack.
fn stack(node: &mut Node<'_>) {
    let (code, mut commas) = (Between::each(&node.children), Vec::new());
    let has_commas = node.children.iter().any(|child| child.kind() == Comma);
    let is_call = matches!(node.kind, Parens | Brackets)
        && (has_commas || code.iter().all(|(_, between)| !between.has_line_end()));
    let is_stack = !is_call && node.nodes().nth(1).is_some();
    for (index, between) in code {
        let Some(previous) = between.previous.filter(|_| node.children[index].kind() == Group)
        else {
            continue;
        };
        if is_stack && !between.has_line_end() {
            node.children[index].gap_mut().break_line();
        } else if is_call && node.children[previous].kind() == Group {
            commas.push((previous, Comma, Gap::NONE));
        }
    }
    insert_after(node, commas);
}
