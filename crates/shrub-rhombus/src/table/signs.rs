//! Sets of bits that rule out most shapes and words at a glance. They may let too much through, and never too little.

use std::ops::BitOr;

use shrub_group::{Atom, Bracket, Term};

use super::shape::{Holder, Piece};
use crate::words;

/// A set of kinds of terms. Holders are told apart by their kind, and words by their first byte.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Signs(u64);

impl Signs {
    pub(crate) const ALL: Signs = Signs(u64::MAX);
    const NONE: Signs = Signs(0);

    pub(crate) fn of_terms(terms: &[Term]) -> Signs {
        let of_term = |term| match (Holder::of(term), words::initial(term)) {
            (Some(holder), _) => Signs::of_holder(holder),
            (None, Some(initial)) => Signs::of_initial(initial),
            (None, None) => Signs::NONE,
        };
        terms.iter().map(of_term).fold(Signs::NONE, Signs::bitor)
    }

    /// What any terms have that fit `pieces`.
    pub(super) fn of_pieces(pieces: &[Piece]) -> Signs {
        pieces.iter().map(Signs::of_piece).fold(Signs::NONE, Signs::bitor)
    }

    fn of_piece(piece: &Piece) -> Signs {
        match piece {
            Piece::Holder(holder, _) => Signs::of_holder(*holder),
            Piece::Keyword => Signs::of_initial(b'~'),
            Piece::Word(choices) => {
                let initial = choices[0].as_bytes()[0];
                let is_shared = choices.iter().all(|choice| choice.as_bytes()[0] == initial);
                if is_shared { Signs::of_initial(initial) } else { Signs::NONE }
            }
            Piece::Run(_) | Piece::Name | Piece::Term(_) => Signs::NONE,
        }
    }

    pub(super) fn includes(self, other: Signs) -> bool {
        self.0 & other.0 == other.0
    }

    fn of_holder(holder: Holder) -> Signs {
        Signs(match holder {
            Holder::Block => 1,
            Holder::Alternatives => 2,
            Holder::Bracket(Bracket::Parens) => 4,
            Holder::Bracket(_) => 8,
        })
    }

    fn of_initial(initial: u8) -> Signs {
        Signs(16 << (initial % 60))
    }
}

impl BitOr for Signs {
    type Output = Signs;

    fn bitor(self, other: Signs) -> Signs {
        Signs(self.0 | other.0)
    }
}

/// The first terms of some words, such as `bits` for `bits.and`: for each first byte, their lengths modulo 16.
#[derive(Debug)]
pub(crate) struct WordStarts(Box<[u16; 128]>);

impl WordStarts {
    pub(super) fn new<'w>(words: impl IntoIterator<Item = &'w str>) -> WordStarts {
        let mut lengths = [0; 128];
        for word in words {
            let is_name = word.starts_with(|first: char| first.is_alphabetic() || first == '_');
            let start = word.split_once('.').filter(|_| is_name).map_or(word, |(start, _)| start);
            lengths[usize::from(start.as_bytes()[0] % 128)] |= 1 << (start.len() % 16);
        }
        WordStarts(Box::new(lengths))
    }

    #[inline]
    pub(crate) fn may_have(&self, term: &Term) -> bool {
        let has = |initial: u8, length: usize| {
            self.0[usize::from(initial % 128)] >> (length % 16) & 1 == 1
        };
        match term.as_atom() {
            Some(Atom::Keyword(name)) => has(b'~', 1 + name.len()),
            Some(Atom::Identifier(name) | Atom::Operator(name)) => {
                name.bytes().next().is_some_and(|initial| has(initial, name.len()))
            }
            _ => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_known_by_its_first_term() {
        let starts = WordStarts::new(["bits.and", "..=", "~else"]);
        let known = [Term::identifier("bits"), Term::operator("..="), Term::keyword("else")];
        assert!(known.iter().all(|term| starts.may_have(term)));
        let others = [Term::identifier("bit"), Term::operator(".."), Term::identifier("else")];
        assert!(!others.iter().any(|term| starts.may_have(term)));
    }

    #[test]
    fn a_piece_asks_only_for_what_all_its_words_have() {
        let signs = Signs::of_terms(&[Term::identifier("oak"), Term::operator(":~")]);
        let allows = |choices: &[_]| signs.includes(Signs::of_piece(&Piece::Word(choices.into())));
        assert!(allows(&["::", ":~"]) && allows(&["=", "in"]));
        assert!(!allows(&["="]));
    }
}
