//! Between the two forms of a suite.
//!
//! ```text
//! if cold:          if cold: {
//!     cover()           cover();
//! else              }
//!     water()       else {
//!                       water();
//!                   }
//! ```
//!
//! In braces, no `;` follows the `}` of a suite, so the next statement is in the same group.

use shrub_layout::{Gap, Item, Node, Token};
use shrub_syntax::SyntaxKind::*;

/// Puts braces around each indented suite under `suite`.
pub(super) fn add_braces(suite: &mut Node<'_>) {
    for statement in suite.nodes_mut() {
        let Some(Item::Node(mut body)) = statement.children.pop_if(|last| last.kind() == Block)
        else {
            continue;
        };
        add_braces(&mut body);
        // else ## note
        let code = statement.children.iter().rposition(|child| !child.kind().is_comment());
        let mut inside = vec![Item::mark(OpenBrace, Gap::SPACE)];
        if body.children[0].kind() == Colon {
            let gap = body.children.remove(0).gap();
            statement.children.push(Token::new(Operator, ":", gap).into());
        } else {
            inside.extend(statement.children.split_off(code.map_or(0, |at| at + 1)));
        }
        inside.extend(body.children);
        inside.push(Item::mark(CloseBrace, Gap::LINE));
        let mut braces = Node::new(Braces, inside);
        end_statements(&mut braces);
        statement.children.push(braces.into());
    }
}

/// Puts a `;` after each statement that has none, or if it ends in a suite, joins the next to it.
fn end_statements(braces: &mut Node<'_>) {
    for child in std::mem::take(&mut braces.children) {
        let last = braces.children.iter().rposition(|earlier| !earlier.kind().is_comment());
        let above = last.filter(|&at| braces.children[at].as_node().is_some_and(ends_in_suite));
        match (above, child) {
            (Some(at), Item::Node(next)) => {
                let comments = braces.children.split_off(at + 1);
                if let Item::Node(above) = &mut braces.children[at] {
                    above.children.extend(comments.into_iter().chain(next.children));
                }
            }
            (_, child) => braces.children.push(child),
        }
    }
    let lacks_end = |at: &usize| {
        let statement = braces.children[*at].as_node();
        statement.is_some_and(|statement| !ends_in_suite(statement))
            && !has_semicolon(&braces.children, *at)
    };
    let lacking = Vec::from_iter((0..braces.children.len()).filter(lacks_end));
    braces.insert_after(Semicolon, &lacking);
}

/// Indents each suite in braces under `suite` that has no need of them.
pub(super) fn remove_braces(suite: &mut Node<'_>) {
    split_statements(suite);
    for at in 0..suite.children.len() {
        // `f := (): { a; };` ends the suite and then the assignment.
        let is_value = has_semicolon(&suite.children, at);
        let Item::Node(statement) = &mut suite.children[at] else { continue };
        if ends_in_suite(statement) && !is_value {
            indent_last_suite(statement);
        }
        statement.nodes_mut().filter(|term| term.kind == Block).for_each(remove_braces);
    }
}

fn indent_last_suite(statement: &mut Node<'_>) {
    let Some(Item::Node(braces)) = statement.children.last_mut() else { return };
    let mut body = Node::new(Block, braces.children[1..braces.children.len() - 1].to_vec());
    split_statements(&mut body);
    if !body.nodes().all(can_stand_alone) {
        return;
    }
    statement.children.pop();
    drop_semicolons(&mut body);
    if body.children.iter().all(|child| child.kind().is_comment()) {
        body.children.push(Item::mark(Semicolon, Gap::LINE));
    }
    match statement.children.pop_if(|last| last.kind() == Operator) {
        Some(colon) => body.children.insert(0, Item::mark(Colon, colon.gap())),
        None => {
            let code = body.children.iter().position(|child| !child.kind().is_comment());
            statement.children.extend(body.children.drain(..code.unwrap_or(0)));
        }
    }
    statement.children.push(body.into());
}

/// Starts a statement after each `}` that ends one.
fn split_statements(suite: &mut Node<'_>) {
    for child in std::mem::take(&mut suite.children) {
        let Item::Node(mut group) = child else {
            suite.children.push(child);
            continue;
        };
        // Last first.
        let mut later = Vec::new();
        for at in (0..group.children.len()).rev() {
            let rest = &group.children[at + 1..];
            let next = rest
                .iter()
                .position(|next| !next.kind().is_comment())
                .filter(|_| is_suite(&group.children, at));
            if let Some(next) = next
                && (rest[next].kind() == Identifier || rest[next].gap().is_line())
            {
                let mut terms = group.children.split_off(at + 1 + next);
                terms[0].gap_mut().break_line();
                later.push(Node::new(Group, terms).into());
                later.extend(group.children.drain(at + 1..).rev());
            }
        }
        suite.children.push(group.into());
        suite.children.extend(later.into_iter().rev());
    }
}

/// Drops each `;` that a line end can stand for. The two in the header of a `for` stay, as do two in a row.
fn drop_semicolons(body: &mut Node<'_>) {
    let (mut idle, mut header_parts) = (Vec::new(), 0_u32);
    for (at, statement) in body.children.iter().enumerate() {
        let Item::Node(statement) = statement else { continue };
        let has_colon = statement.children.iter().any(|term| term.first().text == ":");
        header_parts = if statement.first().text == "for" && !has_colon {
            2
        } else {
            header_parts.saturating_sub(1)
        };
        let is_alone = body.children.get(at + 1).is_some_and(|next| next.kind() == Semicolon)
            && !has_semicolon(&body.children, at + 1);
        if is_alone && header_parts == 0 && !ends_in_suite(statement) {
            idle.push(at + 1);
        }
    }
    body.remove_where(|at, _| idle.binary_search(&at).is_ok());
}

/// Whether the next code after the child at `index` is a `;`.
fn has_semicolon(children: &[Item<'_>], index: usize) -> bool {
    children[index + 1..].iter().map(Item::kind).find(|kind| !kind.is_comment()) == Some(Semicolon)
}

/// Whether the term at `index` is the braces of a suite, and not the parameters of a type.
fn is_suite(terms: &[Item<'_>], index: usize) -> bool {
    let Some(braces) = terms[index].as_node().filter(|term| term.kind == Braces) else {
        return false;
    };
    let has_header = match &terms[..index] {
        [_, .., Item::Token(colon)] if colon.text == ":" => true,
        [.., Item::Token(word)] => word.text == "else",
        _ => false,
    };
    has_header && (braces.position_of(Semicolon).is_some() || braces.nodes().all(ends_in_suite))
}

fn ends_in_suite(statement: &Node<'_>) -> bool {
    is_suite(&statement.children, statement.children.len() - 1)
}

/// Whether `statement` is the same outside braces, where a line end would end it.
fn can_stand_alone(statement: &Node<'_>) -> bool {
    statement.first().text != ":"
        && !outlasts_its_line(statement)
        && statement.position_of(LineComment).is_none()
}

/// Whether a line end after `statement` would not end it.
pub(super) fn outlasts_its_line(statement: &Node<'_>) -> bool {
    matches!(statement.last_code(), Some(Item::Token(last)) if matches!(&*last.text, ":" | "," | "else"))
}
