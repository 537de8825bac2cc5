//! The phrases of one group. They are stored flat, so that a chain of any length can be dropped and walked.

use std::cell::OnceCell;
use std::ops::Range;

use shrub_group::SmolStr;
use smallvec::SmallVec;

use super::Context;

/// The phrases of one group, which form a tree over its terms. What is inside a term has readings of its own.
#[derive(Clone, Debug)]
pub struct Reading {
    /// Each comes after its parts.
    phrases: Vec<Phrase>,
    /// By the index of a term.
    inside: SmallVec<[Context; 8]>,
    placeholders: Vec<usize>,
    /// The ids of the phrases by their start, and then by their end.
    by_start: OnceCell<SmallVec<[PhraseId; 8]>>,
}

/// A phrase of a [`Reading`], by its index in [`Reading::phrases`].
pub type PhraseId = usize;

/// A run of terms that belong together.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Phrase {
    /// How it is built.
    pub construct: Construct,
    /// What it stands as.
    pub role: Role,
    /// The indices of its terms in the group.
    pub terms: Range<usize>,
    parts: SmallVec<[PhraseId; 2]>,
}

/// How a phrase is built.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construct {
    /// One term.
    Term,
    /// An operator, by its name, with its operands.
    Operation(SmolStr),
    /// A receiver and the name of its member, with this operator between.
    Member(SmolStr),
    /// A function and the parentheses with its arguments.
    Call,
    /// A collection and the brackets with its index.
    Index,
    /// A form, by the known word that starts it, as in `if a | b | c`.
    Form(SmolStr),
    /// Parts that no word starts, as in `size :: Int = 0` among parameters.
    Clause,
    /// Terms that are not taken apart: a dotted name, a module path, quoted code.
    Opaque,
    /// Terms whose grouping is not known. Its parts are those that hold together however the rest is grouped.
    Unknown,
}

/// What a phrase stands as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// It has a value.
    Expression,
    /// It matches a value and binds names.
    Binding,
    /// It describes values, as a type does.
    Annotation,
    /// A definition or a declaration.
    Statement,
    /// A piece of a form or of a list, such as a block, a case or a keyword argument.
    Part,
    /// The parentheses of a [`Construct::Call`].
    Arguments,
    /// The brackets of a [`Construct::Index`].
    Index,
    /// The name that a form defines, or that of a member.
    Name,
    /// What stands before the dot of a qualified name. It has no value.
    Namespace,
    /// A blank that makes a function of the brackets around it.
    Placeholder,
    /// The mark that repeats the group before it.
    Repetition,
    /// What is not evaluated: quoted code, a module path, an option.
    Data,
}

impl Phrase {
    /// A phrase with these fields.
    pub fn new(construct: Construct, role: Role, terms: Range<usize>, parts: &[PhraseId]) -> Self {
        Phrase { construct, role, terms, parts: SmallVec::from_slice(parts) }
    }

    /// In the order of the text. Its operator and its fixed words are the terms that no part has.
    pub fn parts(&self) -> &[PhraseId] {
        &self.parts
    }
}

impl Reading {
    /// A reading of `length` terms with no phrases yet. The groups inside each term stand in `inside`.
    pub fn new(length: usize, inside: Context) -> Reading {
        Reading {
            phrases: Vec::with_capacity(length + length / 2),
            inside: SmallVec::from_elem(inside, length),
            placeholders: Vec::new(),
            by_start: OnceCell::new(),
        }
    }

    /// Adds `phrase`, whose parts have been added. The last to be added must have all the terms.
    pub fn add(&mut self, phrase: Phrase) -> PhraseId {
        self.by_start.take();
        self.placeholders.extend((phrase.role == Role::Placeholder).then_some(phrase.terms.start));
        self.phrases.push(phrase);
        self.phrases.len() - 1
    }

    /// Says where the groups inside the term at `index` stand.
    pub fn set_inside(&mut self, index: usize, context: Context) {
        self.inside[index] = context;
    }

    /// Where the groups inside the term at `index` stand.
    pub fn inside(&self, index: usize) -> Context {
        self.inside[index]
    }

    /// Every phrase, each after its parts.
    pub fn phrases(&self) -> &[Phrase] {
        &self.phrases
    }

    /// The indices of the terms that are a [`Role::Placeholder`], in order.
    pub fn placeholders(&self) -> &[usize] {
        &self.placeholders
    }

    /// The innermost phrase that has exactly `terms`.
    pub fn phrase_of(&self, terms: Range<usize>) -> Option<&Phrase> {
        let first =
            self.by_start().partition_point(|&id| self.bounds(id) < (terms.start, terms.end));
        Some(&self.phrases[*self.by_start().get(first)?]).filter(|phrase| phrase.terms == terms)
    }

    /// The longest phrase that starts where `terms` do and lies within them.
    pub fn longest_within(&self, terms: Range<usize>) -> Option<&Phrase> {
        let after =
            self.by_start().partition_point(|&id| self.bounds(id) <= (terms.start, terms.end));
        let longest = &self.phrases[self.by_start()[after.checked_sub(1)?]];
        (longest.terms.start == terms.start).then_some(longest)
    }

    fn bounds(&self, id: PhraseId) -> (usize, usize) {
        (self.phrases[id].terms.start, self.phrases[id].terms.end)
    }

    fn by_start(&self) -> &[PhraseId] {
        self.by_start.get_or_init(|| {
            let mut ids = SmallVec::from_iter(0..self.phrases.len());
            ids.sort_by_key(|&id| self.bounds(id));
            ids
        })
    }

    /// The phrase of the whole group, unless that has no terms.
    pub fn whole(&self) -> Option<&Phrase> {
        self.phrases.last()
    }
}
