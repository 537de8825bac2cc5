//! Bangra's naked and coated lists.

mod coat;
mod lines;
mod write;

use shrub_syntax::Notation;
use shrub_syntax::SyntaxKind::*;

pub use self::coat::coat;
use crate::pen::Pen;
use crate::rules::{Care, Rules};
use crate::tree::{Item, Junction, Node, Token};

pub(super) struct Bangra;

impl Rules for Bangra {
    fn write(&self, pen: &mut Pen<'_>, root: &mut Node<'_>) {
        write::file(pen, root);
    }

    fn mend(&self, root: &mut Node<'_>, _: Notation, care: &dyn Fn(&Token<'_>) -> Care) {
        lines::Lines { care }.file(root);
    }

    fn complete(&self, root: &mut Node<'_>) {
        if is_tangled(root) {
            coat::untangle(root);
        }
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

    fn is_rigid(&self, root: &Node<'_>) -> bool {
        is_tangled(root)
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

/// Whether `node` has a list whose extent goes by columns that follow no anchor. A `\` makes one if it
/// is in a run, starts the file, or has no item of its own. So does an item that spans lines. The
/// formatter leaves such a file as it is, and an edit puts those lists in parentheses.
///
/// ```text
/// a b \        (a \
///     c;       )
/// ```
fn is_tangled(node: &Node<'_>) -> bool {
    let is_loose = |junction: &Junction| {
        let next = node.children.get(junction.after());
        let marks = junction.between.clone().filter(|&at| node.children[at].kind() == Backslash);
        marks.count() > usize::from(next.is_some_and(is_item) && node.kind != Root)
    };
    has_backslash(node)
        && (Shape::of_list(node) == Shape::Run || node.junctions(&[]).iter().any(is_loose))
        || has_list_after_long_item(node)
        || node.nodes().any(is_tangled)
}

/// ```text
/// "a
/// b"; c d
/// ```
fn has_list_after_long_item(list: &Node<'_>) -> bool {
    let groups = list.nodes().filter(|group| list.kind == NakedList && group.kind == Group);
    groups.flat_map(|group| group.children.windows(2)).any(|pair| {
        pair[1].kind() == NakedList && !pair[1].gap().is_line() && pair[0].spans_lines()
    })
}

fn has_backslash(list: &Node<'_>) -> bool {
    let groups = list.nodes().filter(|group| group.kind == Group);
    groups.chain([list]).any(|node| node.position_of(Backslash).is_some())
}
