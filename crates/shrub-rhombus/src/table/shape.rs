//! The way that a table writes a form: its pieces, with spaces between them.
//!
//! | Piece | Stands for |
//! |---|---|
//! | `def/let`, `=`, `~else`, `guard.let` | One of these words |
//! | `<rule>` | The terms up to the next piece, read by that rule |
//! | `(rule)`, `[rule]`, `{rule}`, `'rule'` | A bracket, whose groups are read by that rule |
//! | `:rule`, `\|rule` | A block, or alternatives, whose groups are read by that rule |
//! | `<name>`, `<keyword>`, `<term>` | A name with its dots, any keyword, any one term as data |
//!
//! A piece that ends in `?` may be left out. A word that starts with `@` is no piece, but a [`Mark`] on the next.
//! The pieces between `<<` and `>>` are a phrase of their own, which a pattern can match or take: a name with its
//! annotation, or a word with its brackets.

use std::ops::Range;

use shrub_enforest::language::Context;
use shrub_group::{Bracket, Term, TermKind};

use super::marks::Mark;

/// One spelling of a form, in which no piece is optional.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shape {
    pub(crate) pieces: Vec<Piece>,
    /// In order, each with the index of the piece that it stands before.
    pub(crate) marks: Vec<(usize, Mark)>,
    /// The indices of the pieces that are a phrase of their own.
    pub(crate) phrase: Range<usize>,
}

#[derive(Clone, Debug)]
pub(crate) enum Piece {
    Word(Vec<&'static str>),
    Run(Context),
    Holder(Holder, Context),
    Name,
    Keyword,
    Term(Context),
}

/// A kind of term that holds groups.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Holder {
    Bracket(Bracket),
    Block,
    Alternatives,
}

impl Holder {
    pub(crate) fn of(term: &Term) -> Option<Holder> {
        match term.kind {
            TermKind::Bracketed(bracket, _) => Some(Holder::Bracket(bracket)),
            TermKind::Block(_) => Some(Holder::Block),
            TermKind::Alternatives(_) => Some(Holder::Alternatives),
            _ => None,
        }
    }
}

/// The shapes that `form` stands for, those with an optional piece before those without it.
pub(super) fn shapes(form: &'static str, rule: &impl Fn(&str) -> Context) -> Vec<Shape> {
    let mut shapes = vec![Shape::default()];
    for written in form.split_whitespace() {
        if let Some(mark) = written.strip_prefix('@').map(Mark::named) {
            shapes.iter_mut().for_each(|shape| shape.marks.push((shape.pieces.len(), mark)));
            continue;
        } else if written == "<<" {
            shapes.iter_mut().for_each(|shape| shape.phrase.start = shape.pieces.len());
            continue;
        } else if written == ">>" {
            shapes.iter_mut().for_each(|shape| shape.phrase.end = shape.pieces.len());
            continue;
        }
        let optional = written.strip_suffix('?');
        let piece = piece(optional.unwrap_or(written), rule);
        let longer = |mut shape: Shape| {
            let without = optional.map(|_| shape.clone());
            shape.pieces.push(piece.clone());
            std::iter::once(shape).chain(without)
        };
        shapes = shapes.into_iter().flat_map(longer).collect();
    }
    shapes
}

fn piece(written: &'static str, rule: &impl Fn(&str) -> Context) -> Piece {
    let is_named = written[1..].starts_with(char::is_alphabetic);
    let inner = || rule(written.trim_matches(|mark: char| !mark.is_alphabetic()));
    let holder = match written.as_bytes()[0] {
        _ if written == "<name>" => return Piece::Name,
        _ if written == "<keyword>" => return Piece::Keyword,
        _ if written == "<term>" => return Piece::Term(rule("data")),
        b'<' if is_named => return Piece::Run(inner()),
        b'(' => Holder::Bracket(Bracket::Parens),
        b'[' => Holder::Bracket(Bracket::Brackets),
        b'{' => Holder::Bracket(Bracket::Braces),
        b'\'' => Holder::Bracket(Bracket::Quotes),
        b':' if is_named => Holder::Block,
        b'|' if is_named => Holder::Alternatives,
        _ => return Piece::Word(written.split('/').collect()),
    };
    Piece::Holder(holder, inner())
}
