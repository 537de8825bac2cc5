//! A formula's stacks. Only the first token of a line leaves a mark, so only such tokens are anchors.

use shrub_syntax::Notation;
use shrub_syntax::SyntaxKind::*;

use super::anchors::{Anchors, Owner, each_touched};
use crate::pen::{Leeway, Pen, Place, Role};
use crate::rules::{Care, Rules};
use crate::tree::{Item, Node, Token};

pub(super) struct Formula;

impl Anchors for Formula {
    fn content(holder: &Node<'_>, _: Place, owner: Owner) -> Role {
        owner.level.indented().with(
            if holder.kind == Block
                || holder.nodes().nth(1).is_some() && Self::leeway(holder) == Leeway::None
            {
                Leeway::Right
            } else {
                Leeway::Any
            },
        )
    }

    fn leeway(holder: &Node<'_>) -> Leeway {
        let has_commas =
            holder.takes_commas() && holder.children.iter().any(|child| child.kind() == Comma);
        if has_commas { Leeway::Any } else { Leeway::None }
    }

    fn continuation(term: &Item<'_>, previous: &Item<'_>, owner: Owner) -> Role {
        match (&*previous.last().text, &*term.first().text) {
            _ if term.kind() == Block => owner.level.indented().with(Leeway::Right),
            // Further right, the first of these would leave a mark.
            (":" | "if" | "then" | "else", _) => owner.level.aligned().with(Leeway::NotRight),
            (_, "then" | "else") => owner.level.aligned(),
            // It has to be left of the mark of the stack that it follows.
            _ if previous.kind() == Block => owner.level.past(1),
            _ if previous.kind() == Operator => owner.level.indented(),
            // At the level, it could start another entry.
            _ => owner.level.indented().with(Leeway::Right),
        }
    }

    fn level(holder: &Node<'_>, pen: &Pen<'_>, owner: Owner) -> Place {
        let leaves_mark = holder.kind == Root
            || holder.nodes().next().is_some_and(|first| first.first().gap.is_line());
        if leaves_mark { pen.here() } else { owner.level }
    }
}

impl Rules for Formula {
    fn write(&self, pen: &mut Pen<'_>, root: &mut Node<'_>) {
        // The column of the code after a comment may be what keeps it in its stack.
        pen.shifts_comments = false;
        Formula::write_root(pen, root);
    }

    fn mend(&self, root: &mut Node<'_>, _: Notation, _: &dyn Fn(&Token<'_>) -> Care) {
        each_touched(root, Root, &|node, _| {
            bring_to_front(node);
            if node.kind == Group { entry(node) } else { stack(node) }
        });
    }

    fn keep_kind<'a>(&self, old: &Node<'a>, new: &mut Node<'a>) {
        if old.position_of(Comma).is_some() && old.has_all_separators() {
            new.add_commas();
        }
    }

    fn other_limits(&self) -> Option<&'static str> {
        Some("in a formula, only a whole expression can be stacked, or have a stack in it")
    }

    fn awaits_block(&self, last: &str) -> bool {
        matches!(last, ":" | "if" | "then" | "else")
    }

    fn records_commas(&self) -> bool {
        true
    }
}

/// Code that follows a comment at the start of a line has a column that no anchor sets.
fn bring_to_front(node: &mut Node<'_>) {
    for junction in node.junctions(&[]) {
        let starts_line = junction.has_line_end() || junction.before.is_none();
        let last = junction.between.clone().next_back().map(|at| node.children[at].kind());
        if let Some(code) = node.children.get_mut(junction.after())
            && starts_line
            && last == Some(BlockComment)
            && code.kind() != End
        {
            code.gap_mut().break_line();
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
    let junctions = node.junctions(&[]);
    let has_commas = node.children.iter().any(|child| child.kind() == Comma);
    let is_one_line = junctions.iter().all(|junction| !junction.has_line_end());
    if matches!(node.kind, Parens | Brackets) && (has_commas || is_one_line) {
        // A line end that the author put in place of a `,` means something else, and stays.
        let is_group = |at: usize| node.children.get(at).is_some_and(|child| child.kind() == Group);
        let on_one_line = junctions.iter().filter(|at| !at.has_line_end() && is_group(at.after()));
        let lacking: Vec<_> =
            on_one_line.filter_map(|at| at.before).filter(|&at| is_group(at)).collect();
        return node.insert_after(Comma, &lacking);
    }
    let is_stack = node.nodes().nth(1).is_some();
    for junction in
        junctions.iter().filter(|at| is_stack && at.before.is_some() && !at.has_line_end())
    {
        if let Some(Item::Node(entry)) = node.children.get_mut(junction.after()) {
            entry.children[0].gap_mut().break_line();
        }
    }
}
