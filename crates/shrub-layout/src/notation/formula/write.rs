//! Gives each line of a formula its anchor, which is the *active mark*. An entry leaves a mark if it
//! starts a line right of the mark around it.
//!
//! ```text
//! late:           `late` leaves a mark, and so does `frost`.
//!   frost
//!     + wind      Right of the mark, a line continues the entry.
//!   hail          At the mark, it starts the next.
//! ```

use shrub_syntax::SyntaxKind::*;

use crate::pen::{Leeway, LineSoFar, Pen, Place, Role};
use crate::tree::{Gap, Item, Node, Spacing, Token};

/// Writes the file, a bracket or a stack, around which the mark `outer` is active.
pub(super) fn sequence(pen: &mut Pen<'_>, node: &mut Node<'_>, outer: Option<Place>) {
    let margin = pen.margin;
    let hung = outer.map_or(Place::default().aligned(), Place::indented);
    // The first argument, and the mark of the entries since the last `,`.
    let (mut first, mut mark) = (None::<Place>, None::<Place>);
    let mut follows_stack = false;
    for index in 0..node.children.len() {
        let (kind, rest) = (node.children[index].kind(), &node.children[index..]);
        let role = match (mark, first) {
            _ if kind == End => Place::default().aligned(),
            _ if kind.is_closer() => margin.aligned(),
            (Some(mark), _) if kind == Group => mark.aligned().with(Leeway::None),
            (Some(mark), _) => mark.aligned(),
            _ if outer.is_some() && starts_stack(rest) => hung.with(Leeway::Right),
            // Under the first argument, it could be in the stack that ends the last.
            _ if kind.is_comment() && follows_stack => outer.unwrap_or_default().aligned(),
            // An argument that was too far left to leave a mark must not come to leave one.
            (None, Some(_))
                if let Some(outer) = outer
                    .filter(|&outer| kind == Group && was_not_right_of(rest[0].first(), outer)) =>
            {
                outer.aligned()
            }
            (None, Some(first)) => first.aligned(),
            (None, None) => hung,
        };
        if index > 0 {
            lead(pen, node, index, role);
        }
        let here = pen.here();
        if !kind.is_comment() {
            follows_stack = node.children[index].is_open_ended();
        }
        match &mut node.children[index] {
            Item::Token(token) => {
                mark = mark.filter(|_| kind != Comma);
                pen.token(token);
            }
            Item::Node(entry) => {
                let is_further = outer.is_none_or(|outer| here.column > outer.column);
                if mark.is_none() && is_further && pen.so_far != LineSoFar::Code {
                    mark = Some(here);
                }
                first.get_or_insert(here);
                group(pen, entry, mark.or(outer).unwrap_or(here));
            }
        }
    }
}

/// Whether `token` keeps a distance from its anchor, and was not right of `mark` when it was last written.
fn was_not_right_of(token: &Token<'_>, mark: Place) -> bool {
    !token.gap.is_standard() && token.column as i32 <= mark.old_column()
}

/// Whether `items` start with two entries that no `,` parts.
fn starts_stack(items: &[Item<'_>]) -> bool {
    let code = items.iter().map(Item::kind).filter(|kind| !kind.is_trivia());
    items[0].kind() == Group && code.take(2).eq([Group, Group])
}

fn group(pen: &mut Pen<'_>, node: &mut Node<'_>, mark: Place) {
    let (mut previous, mut code) = (0, 0);
    for index in 0..node.children.len() {
        // A comment takes the role of the code after it.
        if code < index {
            let mut later = node.children[index..].iter();
            code = index + later.position(|child| !child.kind().is_trivia()).unwrap_or(0);
        }
        if index > 0 {
            let role = match node.children[code].kind() {
                Block => stack_role(&node.children[code + 1..], mark, pen.unit),
                _ => continuation(&node.children[code], &node.children[previous], mark),
            };
            lead(pen, node, index, if index == code { role } else { role.with(Leeway::Any) });
        }
        match &mut node.children[index] {
            Item::Token(token) => pen.token(token),
            Item::Node(inner) => sequence(pen, inner, Some(mark)),
        }
        previous = if index == code { index } else { previous };
    }
}

/// The role of a stack that `later` terms follow. An operator among them needs a column between the two marks.
fn stack_role(later: &[Item<'_>], mark: Place, unit: &str) -> Role {
    match later.iter().find(|term| !term.kind().is_trivia()) {
        Some(next) if !matches!(&*next.first().text, "then" | "else" | "{") => {
            mark.past(unit.len().max(2) as u32).with(Leeway::None)
        }
        _ => mark.indented().with(Leeway::Right),
    }
}

/// The role of a line that `term` starts, after the term `previous`.
fn continuation(term: &Item<'_>, previous: &Item<'_>, mark: Place) -> Role {
    match (&*previous.last().text, &*term.first().text) {
        // Further left an `else` would leave the entry, and further right it could join the stack above.
        (_, "then" | "else" | "{") if previous.kind() == Block => mark.aligned().with(Leeway::None),
        (_, "then" | "else" | "{") => mark.aligned().with(Leeway::NotLeft),
        // Further right, it would leave a mark.
        (":" | "if" | "then" | "else", _) => mark.aligned().with(Leeway::NotRight),
        // It has to be left of the mark of the stack that it follows.
        _ if previous.kind() == Block => mark.past(1).with(Leeway::None),
        _ if previous.kind() == Operator => mark.indented(),
        _ => mark.indented().with(Leeway::Right),
    }
}

/// Writes the gap before the child at `index`. In a node that is not touched, each distance is known to
/// read right.
fn lead(pen: &mut Pen<'_>, node: &mut Node<'_>, index: usize, role: Role) {
    let role = if node.touched { role } else { role.with(Leeway::Any) };
    let token = node.children[index].first_mut();
    // Code that only comments come before on its line has a column that counts, but that does not follow its anchor.
    let is_led_by_comment = pen.so_far == LineSoFar::Comments
        && !token.gap.is_line()
        && !token.kind.is_trivia()
        && token.kind != End;
    if is_led_by_comment && !(pen.keeps_distance(token, role.anchor) && pen.fits(token, role)) {
        let distance = token.column as i32 - role.anchor.old_column();
        token.gap = Gap { spacing: Spacing::Placed(distance), ..Gap::LINE };
    }
    pen.lead(token, role);
}
