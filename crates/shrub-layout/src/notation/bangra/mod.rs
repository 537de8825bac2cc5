//! Bangra's naked and coated lists.

mod coat;
mod lines;
mod write;

use shrub_syntax::Notation;
use shrub_syntax::SyntaxKind::*;

pub use self::coat::coat;
use crate::pen::Pen;
use crate::rules::{Care, Rules};
use crate::tree::{Item, Node, Token};

pub(super) struct Bangra;

impl Rules for Bangra {
    fn write(&self, pen: &mut Pen<'_>, root: &mut Node<'_>) {
        write::file(pen, root);
    }

    fn mend(&self, root: &mut Node<'_>, _: Notation, care: &dyn Fn(&Token<'_>) -> Care) {
        lines::mend(root, care);
    }

    fn complete(&self, root: &mut Node<'_>) {
        coat::where_needed(root);
    }

    /// A naked list cannot be empty.
    fn keep_kind<'a>(&self, old: &Node<'a>, new: &mut Node<'a>) {
        if new.kind == NakedList && old.has_groups() && !new.has_groups() {
            new.children.retain(|child| child.kind().is_comment());
            new.children.insert(0, Item::mark(Semicolon, old.first().gap));
            coat(new);
        }
    }

    fn other_limits(&self) -> Option<&'static str> {
        Some("in Bangra, a list that starts with `///` is a comment")
    }

    fn usual_unit(&self) -> &'static str {
        "    "
    }
}

/// How an item is written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// An atom or a coated list, which may stand anywhere.
    Closed,
    /// A list that a `;` ends.
    Run,
    /// A list that only a later line ends.
    Open,
}

impl Shape {
    fn of(item: &Item<'_>) -> Shape {
        item.as_node().map_or(Shape::Closed, Shape::of_list)
    }

    fn of_list(list: &Node<'_>) -> Shape {
        match list.kind {
            NakedList if list.last_code().is_some_and(|last| last.kind() == Semicolon) => {
                Shape::Run
            }
            NakedList => Shape::Open,
            _ => Shape::Closed,
        }
    }
}

fn is_item(child: &Item<'_>) -> bool {
    child.as_node().is_some() || child.kind().is_atom() || child.kind() == GroupComment
}

fn items<'n, 'a>(list: &'n Node<'a>) -> impl Iterator<Item = &'n Item<'a>> {
    list.nodes().flat_map(|group| &group.children).filter(|child| is_item(child))
}

/// Calls `visit` on the children of `list` in order, with those of its group in the place of that.
fn each_member<'a>(list: &mut Node<'a>, mut visit: impl FnMut(&mut Item<'a>)) {
    for child in &mut list.children {
        match child {
            Item::Node(group) if group.kind == Group => {
                group.children.iter_mut().for_each(&mut visit)
            }
            other => visit(other),
        }
    }
}

/// Whether `item`, which starts a child line, is a run of the parent's that takes in that line.
///
/// ```text
/// a
///     b c
///     \ d;        The run is `(b c) d`.
/// ```
fn outlasts_its_line(item: &Item<'_>) -> bool {
    let Some(run) = item.as_node().filter(|_| Shape::of(item) == Shape::Run) else { return false };
    // A child's own run starts with the first item of its line, and not with a list that has ended.
    if items(run).next().is_some_and(|first| first.kind() == NakedList) {
        return true;
    }
    let members = run.nodes().flat_map(|group| &group.children).chain(&run.children);
    let members = members.filter(|member| !member.kind().is_comment());
    // Two items on its first line would have been a list of their own.
    if members.clone().nth(1).is_some_and(|second| is_item(second) && !second.gap().is_line()) {
        return false;
    }
    let pairs = members.clone().zip(members.skip(1));
    let marks = pairs.filter(|(before, mark)| is_item(before) && mark.kind() == Backslash);
    // A later one that is in the middle of a line is on a spliced line, where columns do not count.
    marks
        .map(|(_, mark)| mark.first())
        .enumerate()
        .any(|(nth, mark)| (nth == 0 || mark.gap.is_line()) && mark.column <= run.first().column)
}

fn has_backslash(list: &Node<'_>) -> bool {
    let groups = list.nodes().filter(|group| group.kind == Group);
    groups.chain([list]).any(|node| node.position_of(Backslash).is_some())
}
