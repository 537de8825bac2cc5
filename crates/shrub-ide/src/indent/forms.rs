//! What the words of a group say about the lines after it. The group may be unfinished, so it is not read as
//! an expression.

use shrub_enforest::language::{Habit, Language};
use shrub_syntax::SyntaxKind::{
    Alternatives, Block, Identifier, Keyword, Operator, Parens, Quotes,
};
use shrub_syntax::{Document, SyntaxElement, SyntaxNode};

use super::above::{alternatives, has_bars_on_one_line};

/// The habits of a document's language. With no language, no word has one.
#[derive(Clone, Copy)]
pub(super) struct Forms<'a> {
    pub(super) document: &'a Document,
    pub(super) language: Option<&'a dyn Language>,
}

/// Whether a group takes another alternative.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Need {
    Must,
    May,
}

impl Forms<'_> {
    pub(super) fn habit(self, word: &str) -> Option<Habit> {
        self.language?.habit(self.document, word)
    }

    /// The habit of the word that starts `group`. That of `export fun f()` is `fun`'s.
    pub(super) fn head(self, group: &SyntaxNode) -> Option<Habit> {
        let mut habits = words(group).map(|word| self.habit(&word));
        let first = habits.next()?;
        let mut modified = || habits.find(|&habit| habit != Some(Habit::Precedes)).flatten();
        if first == Some(Habit::Precedes) { modified().or(first) } else { first }
    }

    pub(super) fn has(self, group: &SyntaxNode, habit: Habit) -> bool {
        words(group).any(|word| self.habit(&word) == Some(habit))
    }

    pub(super) fn defines(self, group: &SyntaxNode) -> bool {
        matches!(self.head(group), Some(Habit::Computes | Habit::Contains))
    }

    /// Whether `group` is there for the sake of later ones.
    pub(super) fn cannot_be_last(self, group: &SyntaxNode) -> bool {
        match self.head(group) {
            // `fun (x): x` defines nothing.
            Some(Habit::Computes) => terms(group).nth(1).is_none_or(|name| name.kind() != Parens),
            Some(Habit::Names | Habit::Contains | Habit::Precedes | Habit::Branches(1)) => true,
            _ => false,
        }
    }

    /// Whether `group` has no effect, so that it can only be a result: `a.b + 1`, but not `a.b(1)`.
    pub(super) fn is_result(self, group: &SyntaxNode) -> bool {
        let kinds: Vec<_> = terms(group).map(|term| term.kind()).collect();
        let has_operator = words(group).count() > 2 && kinds[1..].contains(&Operator);
        let is_call = kinds.len() > 1 && kinds.ends_with(&[Parens]) && !has_operator;
        let is_macro =
            kinds.starts_with(&[Identifier, Identifier]) || kinds.starts_with(&[Keyword]);
        !(is_call || is_macro || has_body(group) || self.has(group, Habit::Assigns))
    }

    pub(super) fn takes_bar(self, group: &SyntaxNode) -> Option<Need> {
        let habits = words(group).filter_map(|word| self.habit(&word));
        let form = habits.filter(|habit| matches!(habit, Habit::Branches(_) | Habit::Cases)).last();
        let Some(run) = alternatives(group) else {
            let has_arguments = group.children().any(|term| matches!(term.kind(), Parens | Quotes));
            let is_head = form.is_some() || self.defines(group) && !has_arguments;
            return (is_head && !has_body(group)).then_some(Need::Must);
        };
        let last_case = run.last_child().and_then(|last| last.first_child());
        match form {
            Some(Habit::Branches(all)) => (run.children().count() < all).then_some(Need::Must),
            _ if has_bars_on_one_line(self.document, group) => None,
            _ if last_case.is_some_and(|case| self.head(&case) == Some(Habit::CatchesAll)) => None,
            _ => Some(Need::May),
        }
    }
}

/// Whether `group` ends in alternatives, or in a block that is not empty.
fn has_body(group: &SyntaxNode) -> bool {
    let last = group.last_child().filter(|last| matches!(last.kind(), Block | Alternatives));
    last.is_some_and(|body| body.first_child().is_some())
}

fn terms(group: &SyntaxNode) -> impl Iterator<Item = SyntaxElement> + use<> {
    group.children_with_tokens().filter(|term| !term.kind().is_trivia())
}

/// A word for each term of `group`, in which names that dots join are one. That of a bracket is empty.
fn words(group: &SyntaxNode) -> impl Iterator<Item = String> + use<> {
    let text = |term: SyntaxElement| term.into_token().map(|atom| atom.text().to_owned());
    let mut terms = terms(group).map(move |term| text(term).unwrap_or_default()).peekable();
    std::iter::from_fn(move || {
        let mut word = terms.next()?;
        while let Some(dot) = terms.next_if_eq(".") {
            word.extend([dot].into_iter().chain(terms.next()));
        }
        Some(word)
    })
}
