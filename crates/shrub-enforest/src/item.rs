//! What the parser reads: the terms of a group, or in a formula, of all the groups up to a `,`.

use shrub_group::{Atom, Group, Term, TermKind};
use shrub_syntax::{Document, Notation, TextRange, TextSize};

use crate::Operators;
use crate::operator::Part;

pub(crate) struct Item<'a> {
    pub(crate) term: &'a Term,
    /// The part of a form that it could be. A name has one only if the table has that word.
    pub(crate) part: Option<Part>,
    pub(crate) range: TextRange,
    /// In a formula, its column if it starts a line.
    pub(crate) column: Option<u32>,
}

impl<'a> Item<'a> {
    pub(crate) fn new(term: &'a Term, operators: &Operators) -> Self {
        let part = match &term.kind {
            TermKind::Atom(Atom::Operator(name)) => Some(Part::Word(name.clone())),
            TermKind::Atom(Atom::Identifier(name)) => {
                operators.words.get(name).cloned().map(Part::Word)
            }
            TermKind::Bracketed(bracket, _) => Some(Part::Bracket(*bracket)),
            TermKind::Block(_) => Some(Part::Block),
            TermKind::Alternatives(_) => Some(Part::Alternatives),
            _ => None,
        };
        Item { term, part, range: term.range.unwrap_or_default(), column: None }
    }

    pub(crate) fn is_broken(&self) -> bool {
        matches!(self.term.kind, TermKind::Error(_))
    }

    fn is_operator(&self) -> bool {
        matches!(self.term.as_atom(), Some(Atom::Operator(_)))
    }
}

/// The items of some `groups` of a formula. The stacks that the tree shows are those of the default operators,
/// so they are found anew from the columns.
pub(crate) fn of_formula<'a>(
    groups: &'a [Group],
    document: &Document,
    operators: &Operators,
) -> Vec<Item<'a>> {
    let mut items = Vec::new();
    flatten(groups, operators, &mut items);
    items.dedup_by(|later, earlier| {
        let touch = later.is_operator()
            && earlier.is_operator()
            && earlier.range.end() == later.range.start();
        earlier.range = if touch { earlier.range.cover(later.range) } else { earlier.range };
        touch
    });
    let (mut split, text) = (Vec::with_capacity(items.len()), document.text());
    let mut previous_end = items
        .first()
        .and_then(|first| end_of_code_before(document, first.range.start()))
        .unwrap_or_default();
    for mut item in items {
        let gap = &text[TextRange::new(previous_end, item.range.start())];
        let line = gap.rfind(['\n', '\r']).map(|end| &gap[end + 1..]);
        let first_line = (previous_end == 0.into()).then(|| gap.trim_start_matches('\u{feff}'));
        item.column = line.or(first_line).map(|line| Notation::Formula.column_rule().width(line));
        previous_end = item.range.end();
        if item.is_operator() {
            split_operators(item, text, operators, &mut split)
        } else {
            split.push(item)
        }
    }
    split
}

fn end_of_code_before(document: &Document, mut offset: TextSize) -> Option<TextSize> {
    while let token = document.token_at(offset.checked_sub(1.into())?)?
        && token.kind().is_trivia()
    {
        offset = token.text_range().start();
    }
    Some(offset)
}

fn flatten<'a>(groups: &'a [Group], operators: &Operators, items: &mut Vec<Item<'a>>) {
    for term in groups.iter().flat_map(|group| &group.terms) {
        match &term.kind {
            TermKind::Block(stack) => flatten(stack, operators, items),
            _ => items.push(Item::new(term, operators)),
        }
    }
}

/// Reads a run of symbols as the longest operators of the table, so that `a*-b` needs no spaces.
fn split_operators<'a>(
    mut run: Item<'a>,
    text: &str,
    operators: &Operators,
    items: &mut Vec<Item<'a>>,
) {
    while !run.range.is_empty() {
        let rest = &text[run.range];
        let known = operators
            .words
            .iter()
            .filter(|word| rest.starts_with(word.as_str()))
            .max_by_key(|word| word.len());
        let word = known.cloned().unwrap_or_else(|| rest.into());
        let range = TextRange::at(run.range.start(), TextSize::of(word.as_str()));
        items.push(Item {
            term: run.term,
            part: Some(Part::Word(word)),
            range,
            column: run.column.take(),
        });
        run.range = TextRange::new(range.end(), run.range.end());
    }
}
