//! Which group trees a notation can express. It is stated here from the notations' documents, and
//! shares no code with the printer or the editor, whose refusals it judges.

use shrub_enforest::{Operators, enforest_group};
use shrub_group::{Atom, Bracket, Group, Term, TermKind, Tree};
use shrub_syntax::{Family, Notation};

/// What a group is directly in.
#[derive(Clone, Copy, PartialEq)]
enum Holder {
    File,
    Bracket(Bracket),
    Block,
    /// An alternative, or a block in one.
    Alternative,
}

/// Whether some text in the tree's notation lowers to `tree`.
pub(crate) fn is_writable(tree: &Tree) -> bool {
    let rule: fn(&[Group], Holder) -> bool = match tree.notation.family() {
        Family::Today | Family::Text => today,
        // Braces can put a block anywhere.
        Family::Proposal => |_, _| true,
        Family::Bangra => bangra,
        Family::Sapling => sapling,
        Family::Tuplex => tuplex,
        Family::Formula => formula,
    };
    holds_everywhere(&tree.groups, Holder::File, rule)
}

fn holds_everywhere(groups: &[Group], holder: Holder, rule: fn(&[Group], Holder) -> bool) -> bool {
    let holds_in = |term: &Term| match &term.kind {
        TermKind::Bracketed(bracket, inner) => {
            holds_everywhere(inner, Holder::Bracket(*bracket), rule)
        }
        TermKind::Block(inner) if holder == Holder::Alternative => {
            holds_everywhere(inner, holder, rule)
        }
        TermKind::Block(inner) => holds_everywhere(inner, Holder::Block, rule),
        TermKind::Alternatives(all) => {
            all.iter().all(|one| holds_everywhere(&one.groups, Holder::Alternative, rule))
        }
        _ => true,
    };
    rule(groups, holder) && groups.iter().flat_map(|group| &group.terms).all(holds_in)
}

fn is_block(term: &Term) -> bool {
    matches!(term.kind, TermKind::Block(_))
}

fn is_alternatives(term: &Term) -> bool {
    matches!(term.kind, TermKind::Alternatives(_))
}

fn is_tail(term: &Term) -> bool {
    is_block(term) || is_alternatives(term)
}

fn is_one_of(term: &Term, names: &[&str]) -> bool {
    matches!(term.as_atom(), Some(Atom::Identifier(name) | Atom::Operator(name)) if names.contains(&name.as_str()))
}

fn neighbours(groups: &[Group]) -> impl Iterator<Item = &[Term]> {
    groups.iter().flat_map(|group| group.terms.windows(2))
}

/// Only alternatives may follow a block, and nothing may follow those.
fn today(groups: &[Group], _: Holder) -> bool {
    neighbours(groups)
        .all(|pair| !is_tail(&pair[0]) || is_block(&pair[0]) && is_alternatives(&pair[1]))
}

/// A list that starts with `///` is a comment.
fn bangra(groups: &[Group], holder: Holder) -> bool {
    let head = groups.first().and_then(|items| items.terms.first()).and_then(Term::as_atom);
    !matches!(holder, Holder::File | Holder::Bracket(Bracket::Parens))
        || !matches!(head, Some(Atom::Identifier(name)) if name.starts_with("///"))
}

/// Only a blank line, a separator or a closer ends subgroups, and it ends all of them.
fn sapling(groups: &[Group], holder: Holder) -> bool {
    let is_apart = |pair: &[Group]| {
        let continues =
            pair[1].terms.first().is_some_and(|first| is_tail(first) || is_one_of(first, &["&"]));
        !continues && !pair[0].terms.last().is_some_and(is_tail)
    };
    let has_bars = groups.iter().flat_map(|group| &group.terms).any(is_alternatives);
    neighbours(groups).all(|pair| !is_tail(&pair[0]))
        && (matches!(holder, Holder::File | Holder::Bracket(_)) || groups.windows(2).all(is_apart))
        && !(holder == Holder::Alternative && has_bars)
}

/// A suite ends a statement outside brackets, and a mark that means something in a place is no operator
/// there.
fn tuplex(groups: &[Group], holder: Holder) -> bool {
    groups.iter().all(|Group { terms, .. }| match (holder, &terms[..]) {
        (Holder::Bracket(bracket), _) => {
            let separator = if bracket == Bracket::Braces { ";" } else { "," };
            !terms.iter().any(|term| is_block(term) || is_one_of(term, &[separator]))
        }
        (_, [first, ..]) if is_block(first) || is_one_of(first, &[":"]) => false,
        (_, [earlier @ .., last]) => {
            !is_one_of(last, &[":", "else", ","])
                && !earlier.iter().any(is_block)
                && !terms.iter().any(|term| is_one_of(term, &[";"]))
        }
        (_, []) => false,
    })
}

/// The operators decide where a line's expression ends, so only an expression has a layout. A stack
/// stands where one of precedence zero does.
fn formula(groups: &[Group], holder: Holder) -> bool {
    let is_expression = |group| {
        enforest_group(group, Notation::Formula, &Operators::formula()).diagnostics().is_empty()
    };
    let is_placed = |pair: &[Term]| {
        (!is_block(&pair[1]) || is_one_of(&pair[0], &[":", "if", "then", "else"]))
            && (!is_block(&pair[0]) || is_one_of(&pair[1], &["then", "else"]))
    };
    // Braces only carry on an `if`.
    let cannot_start = |term: &Term| {
        is_block(term) || matches!(term.kind, TermKind::Bracketed(Bracket::Braces, _))
    };
    groups.iter().all(is_expression)
        && neighbours(groups).all(is_placed)
        && !groups.iter().any(|group| group.terms.first().is_some_and(cannot_start))
        && !(holder == Holder::Block && groups.is_empty())
}
