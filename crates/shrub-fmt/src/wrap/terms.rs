//! The breaks among terms whose grouping is not known, which go by how operators are spelled and spaced.
//!
//! ```text
//! sand <+> loam        oak elm ash \
//!   <+> clay             yew
//! ```

use shrub_syntax::SyntaxKind::*;

use super::expressions::{Head, Unit};
use super::piece::{self, Member, Origin, Piece};
use super::{Wrap, cost};

/// How many different operators of one row are each tried alone.
const MOST_SPELLINGS: usize = 4;

impl<'d, 'a> Wrap<'d, 'a> {
    pub(super) fn loose_terms(&self, head: &Head<'_, 'd, 'a>, units: Vec<Unit>) -> Piece {
        let spelling = |nth: usize| &*head.term(units[nth].terms.start).first().text;
        let mut operators =
            Vec::from_iter((1..units.len()).filter(|&nth| is_infix(head, &units[nth])));
        let mut members = self.members_of(head, &units, |_| None);
        // An operator that only atoms come before, as in `def total = …`, introduces the rest.
        if let [first, later @ ..] = &operators[..]
            && (0..units[*first].terms.start).all(|at| head.term(at).as_node().is_none())
            && later.iter().all(|&nth| spelling(nth) != spelling(*first))
        {
            let first = operators.remove(0);
            let line = self.operator_line(head, units[first].terms.start, Origin::Continuation);
            members[first].gap = Piece::choice(
                members[first].gap.clone(),
                line.map(|line| (cost::INTRODUCER, line)),
            );
        }
        for &nth in &operators {
            members[nth].line = self.operator_line(head, units[nth].terms.start, Origin::Operator);
        }
        let mut start = 0;
        let rows = members.chunk_by(|_, next| !next.starts_line()).map(|row| {
            let first = start;
            start += row.len();
            piece::by_rows(row, |row| self.by_spelling(row, |nth| spelling(first + nth)))
        });
        let by_operators = Piece::sequence(rows);

        // A list of names, as an export has, or of escapes, as the pattern of a macro has.
        let is_word = |at: usize| {
            let is_prefix = || at + 1 < head.length && head.term(at + 1).gap().is_empty();
            (!head.is_operator(at) || head.around.place.is_quoted && is_prefix())
                && head.term(at).as_node().is_none()
                && !head.term(at).gap().is_empty()
        };
        let words = self.members_of(head, &units, |at| match head.term(at).kind() {
            _ if !is_word(at) || head.is_operator(at - 1) => None,
            Operator => self
                .operator_line(head, at, Origin::Continuation)
                .or_else(|| self.joined_line(head, at)),
            _ => self.joined_line(head, at).filter(|_| !head.around.place.is_quoted),
        });
        // Names take a `\`, and two of them are no list yet.
        let (fewest, spare) = if head.around.place.is_quoted { (1, 0) } else { (2, 2) };
        let is_list = words.iter().filter(|word| word.line.is_some()).count() >= fewest;
        Piece::choice(
            by_operators,
            is_list.then(|| (cost::BACKSLASH, piece::filled(&words, spare))),
        )
    }

    /// Breaks `row` before each use of one operator, or of all.
    fn by_spelling<'s>(&self, row: &[Member], spelling: impl Fn(usize) -> &'s str) -> Piece {
        let mut spellings = Vec::new();
        for nth in (0..row.len()).filter(|&nth| row[nth].line.is_some()) {
            if spellings.len() < MOST_SPELLINGS && !spellings.contains(&spelling(nth)) {
                spellings.push(spelling(nth));
            }
        }
        let only = |chosen: &str| {
            let member = |(nth, member): (usize, &Member)| Member {
                line: member.line.clone().filter(|_| spelling(nth) == chosen),
                ..member.clone()
            };
            (cost::UNKNOWN_OPERATOR, row.iter().enumerate().map(member).collect())
        };
        let all = (spellings.len() > 1).then(|| (cost::ALL_OPERATORS, row.to_vec()));
        self.operands(row, spellings.iter().map(|chosen| only(chosen)).chain(all))
    }
}

/// Whether `unit` is an operator with a space on each side, or the dot between two calls.
fn is_infix(head: &Head<'_, '_, '_>, unit: &Unit) -> bool {
    let at = unit.terms.start;
    if unit.terms.len() > 1 || !head.is_operator(at) || at + 1 >= head.length {
        return false;
    }
    let (operator, next) = (head.term(at).first(), head.term(at + 1).gap());
    if next.is_empty() {
        let is_call = |at: usize| {
            at < head.length && head.term(at).kind() == Parens && head.term(at).gap().is_empty()
        };
        return operator.text == "."
            && operator.gap.is_empty()
            && is_call(at - 1)
            && is_call(at + 2);
    }
    // A `...` belongs with what it repeats.
    !operator.gap.is_empty() && !next.is_line() && operator.text != "..."
}
