//! The writer for notations that are made of sequences of groups, each of which lines up with the first.

use shrub_syntax::SyntaxKind::{self, *};

use crate::pen::{Leeway, Pen, Place, Role};
use crate::tree::{Item, Node};

/// Calls `mend` on each touched node with its parent's kind, outer ones first.
pub(super) fn each_touched(
    node: &mut Node<'_>,
    parent: SyntaxKind,
    mend: &impl Fn(&mut Node<'_>, SyntaxKind),
) {
    if node.touched {
        mend(node, parent);
        let kind = node.kind;
        node.nodes_mut().for_each(|inner| each_touched(inner, kind, mend));
    }
}

/// Whether the first of `items` is code, or a comment with code after it on its line.
pub(super) fn leads_code(items: &[Item<'_>]) -> bool {
    let mut line =
        items.iter().enumerate().take_while(|(at, item)| *at == 0 || !item.gap().is_line());
    line.any(|(_, item)| !item.kind().is_trivia() && item.kind() != End)
}

/// Where a group stands.
#[derive(Clone, Copy, Default)]
pub(super) struct Owner {
    /// The column of its sequence.
    pub(super) level: Place,
    /// The first token on the line that is being written.
    pub(super) margin: Place,
}

/// Where a notation puts the lines that do not start a later group of a sequence.
pub(super) trait Anchors: Sized {
    /// The first group of `holder`, whose opener, `:` or `|` is at `mark`.
    fn content(holder: &Node<'_>, mark: Place, owner: Owner) -> Role;

    /// How far a later group of `holder` may be from the first.
    fn leeway(_holder: &Node<'_>) -> Leeway {
        Leeway::Any
    }

    /// The closer of `holder`, or a separator in it.
    fn mark(_holder: &Node<'_>, _mark: Place, owner: Owner) -> Role {
        owner.margin.aligned()
    }

    /// A line that `term` starts within its group, after the term or `\` `previous`.
    fn continuation(_term: &Item<'_>, _previous: &Item<'_>, owner: Owner) -> Role {
        owner.level.indented()
    }

    /// The column of the sequence of `holder`, whose first group is about to be written.
    fn level(_holder: &Node<'_>, pen: &Pen<'_>) -> Place {
        pen.here()
    }

    /// Whether the first group of `holder` is laid out as if it were part of the group around it.
    fn is_transparent(_holder: &Node<'_>) -> bool {
        false
    }

    fn write_root(pen: &mut Pen<'_>, root: &mut Node<'_>) {
        sequence::<Self>(pen, root, Owner::default());
    }
}

fn sequence<A: Anchors>(pen: &mut Pen<'_>, node: &mut Node<'_>, owner: Owner) {
    let (mark, owner) = (pen.here(), Owner { margin: pen.margin, ..owner });
    let [first, own_mark] = match node.kind {
        Root => [Place::default().aligned().with(A::leeway(node)), Place::default().aligned()],
        _ => [A::content(node, mark, owner), A::mark(node, mark, owner)],
    };
    let (mut level, mut is_transparent) = (None::<Place>, A::is_transparent(node));
    for index in 0..node.children.len() {
        let kind = node.children[index].kind();
        if index > 0 {
            let role = if kind == End {
                Place::default().aligned()
            } else if kind.is_closer() || kind == Comma {
                own_mark
            } else {
                level.map_or(first, |level| level.aligned().with(A::leeway(node)))
            };
            let matters = node.touched
                && node.children[index].gap().is_line()
                && !node.children[index].is_left_alone()
                && leads_code(&node.children[index..]);
            let role = if matters { role } else { role.with(Leeway::Any) };
            pen.lead(node.children[index].first_mut(), role);
        }
        if matches!(kind, Group | Error) || kind == Semicolon && matches!(node.kind, Root | Block) {
            level = level.or_else(|| Some(A::level(node, pen)));
        }
        match &mut node.children[index] {
            Item::Token(token) => pen.token(token),
            Item::Node(inner) => {
                let level =
                    level.filter(|_| !std::mem::take(&mut is_transparent)).unwrap_or(owner.level);
                group::<A>(pen, inner, Owner { level, ..owner });
            }
        }
    }
}

/// Also for a run of alternatives, whose later bars go under the first.
fn group<A: Anchors>(pen: &mut Pen<'_>, node: &mut Node<'_>, owner: Owner) {
    let (start, mut previous, mut code) = (pen.here(), 0, 0);
    for index in 0..node.children.len() {
        // A comment takes the role of the code after it.
        if code < index {
            code = index
                + node.children[index..]
                    .iter()
                    .position(|child| !child.kind().is_trivia())
                    .unwrap_or(0);
        }
        if index > 0 {
            let role = match node.kind {
                Alternatives => start.aligned(),
                _ => A::continuation(&node.children[code], &node.children[previous], owner),
            };
            let role = if node.touched && index == code { role } else { role.with(Leeway::Any) };
            pen.lead(node.children[index].first_mut(), role);
        }
        let child = &mut node.children[index];
        previous = if child.kind().is_comment() { previous } else { index };
        match child {
            Item::Token(token) => pen.token(token),
            Item::Node(inner) if inner.kind == Alternatives => group::<A>(pen, inner, owner),
            Item::Node(inner) => sequence::<A>(pen, inner, owner),
        }
    }
}
