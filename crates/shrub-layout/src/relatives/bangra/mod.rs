//! Bangra's naked and coated lists.

mod coat;
mod lines;
mod write;

use shrub_syntax::SyntaxKind::*;

pub use self::coat::coat;
use super::Relative;
use crate::write::Pen;
use crate::{Item, Node};

pub(super) struct Bangra;

impl Relative for Bangra {
    fn write(&self, pen: &mut Pen<'_>, root: &mut Node<'_>) {
        write::file(pen, root);
    }

    fn mend(&self, root: &mut Node<'_>) {
        lines::file(root);
    }

    fn complete(&self, root: &mut Node<'_>) {
        coat::where_needed(root);
    }

    fn standard_gap(&self, node: &Node<'_>, index: usize) -> Option<u32> {
        let (previous, child) = (node.children[index - 1].kind(), &node.children[index]);
        let is_padding = previous.is_opener() && child.kind() != LineComment
            || child.kind().is_closer()
            || child.kind() == Semicolon;
        (child.gap().is_line() || is_padding).then_some(0)
    }

    fn step(&self) -> &'static str {
        "    "
    }

    fn comment_mark(&self) -> &'static str {
        "#"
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

/// Whether `list` is a run that started on a child line in `line_column`, and that a `\` of the group around it
/// carried on.
fn is_carried_on(list: &Node<'_>, line_column: u32) -> bool {
    let is_outer = |pair: &[Item<'_>]| {
        pair[0].kind() != Backslash
            && pair[1].kind() == Backslash
            && (pair[1].gap().is_line() || pair[0].spans_lines())
            && pair[1].first().column <= line_column
    };
    Shape::of_list(list) == Shape::Run
        && (items(list).next().is_some_and(|first| first.kind() == NakedList)
            || list.nodes().chain([list]).any(|node| node.children.windows(2).any(is_outer)))
}
