//! What the words of one file mean: a language's table, with the project's and the file's own words over it.

use std::sync::Arc;

use shrub_enforest::language::Role;
use shrub_group::{SmolStr, Term};

use crate::declared::Declared;
use crate::table::{Operator, Shapes, Signs, Space, Table};
use crate::words::{self, Likenesses};

pub(crate) struct Vocabulary<'a> {
    pub(crate) table: &'static Table,
    likenesses: &'a Likenesses,
    declared: Arc<Declared>,
}

/// A name, an operator or a keyword in some code.
pub(crate) struct Word {
    pub(crate) spelling: SmolStr,
    /// The word to look up in the table, or `None` if the file gives it a meaning of its own.
    pub(crate) known_as: Option<SmolStr>,
    /// Its number of terms.
    pub(crate) length: usize,
}

impl<'a> Vocabulary<'a> {
    pub(crate) fn new(
        table: &'static Table,
        likenesses: &'a Likenesses,
        declared: Arc<Declared>,
    ) -> Self {
        Vocabulary { table, likenesses, declared }
    }

    /// The words of the language and of the project, which are the same in every file.
    pub(crate) fn common(table: &'static Table, likenesses: &'a Likenesses) -> Self {
        Vocabulary { table, likenesses, declared: Arc::default() }
    }

    /// The same without the file's own words.
    pub(crate) fn only_common(&self) -> Self {
        Vocabulary::common(self.table, self.likenesses)
    }

    /// The word that `terms` start with.
    pub(crate) fn word(&self, terms: &[Term]) -> Option<Word> {
        let (spelling, length) = self.table.word(terms)?;
        let known_as = match self.likenesses.get(&spelling) {
            Some(known) => Some(known.clone()),
            None if self.declared.macros.contains(&spelling) => None,
            None => Some(spelling.clone()),
        };
        Some(Word { spelling, known_as, length })
    }

    /// The known word that `terms` start with, unless it plainly starts none of `shapes`.
    #[inline]
    pub(crate) fn form_word(&self, terms: &[Term], shapes: &Shapes) -> Option<SmolStr> {
        self.word_if(terms, |first| shapes.starts.may_have(first))?.known_as
    }

    /// The word that `terms` start with, unless it is plainly no operator.
    #[inline]
    pub(crate) fn operator_word(&self, terms: &[Term]) -> Option<Word> {
        let declares_any = !self.declared.operators.is_empty();
        self.word_if(terms, |first| declares_any || self.table.operator_starts.may_have(first))
    }

    /// What a shape may ask of `terms`.
    pub(crate) fn signs(&self, terms: &[Term]) -> Signs {
        // A long group may be asked about again from each of its terms.
        const MOST_TERMS: usize = 32;
        let is_plain = self.likenesses.is_empty() && terms.len() <= MOST_TERMS;
        if is_plain { Signs::of_terms(terms) } else { Signs::ALL }
    }

    /// The number of terms of the word that `terms` start with, if that is known as one of `choices`.
    #[inline]
    pub(crate) fn length_of_one_of(&self, terms: &[Term], choices: &[&str]) -> Option<usize> {
        let is_wanted = |first: &Term| {
            let initial = words::initial(first);
            choices.iter().any(|choice| choice.bytes().next() == initial)
        };
        let word = self.word_if(terms, is_wanted)?;
        choices.contains(&word.known_as?.as_str()).then_some(word.length)
    }

    /// Most words are ruled out by their first term, unless the project has words that are like others.
    #[inline]
    fn word_if(&self, terms: &[Term], is_wanted: impl Fn(&Term) -> bool) -> Option<Word> {
        let may_be_wanted = is_wanted(terms.first()?) || !self.likenesses.is_empty();
        if may_be_wanted { self.word(terms) } else { None }
    }

    /// The known operator of two terms that `terms` start with, such as `!in`.
    pub(crate) fn compound_operator(&self, terms: &[Term]) -> Option<Word> {
        let [mark, name, ..] = terms else { return None };
        // The commonest operator by far.
        let mark = words::operator(mark).filter(|mark| *mark != ".")?;
        let spelling = SmolStr::from_iter([mark.as_str(), words::identifier(name)?]);
        let is_known = self.table.has_operator(&spelling);
        is_known.then(|| Word { known_as: Some(spelling.clone()), spelling, length: 2 })
    }

    /// The operators that `word` names in `space`, whose phrases have `role`.
    pub(crate) fn operators(&self, word: &Word, space: &'static Space, role: Role) -> &[Operator] {
        let is_like_another = self.likenesses.contains_key(&word.spelling);
        let own = self.declared.operators.get(&word.spelling);
        let own = own.filter(|_| role == Role::Expression && !is_like_another);
        let known = || space.operators.get(word.known_as.as_ref()?);
        own.or_else(known).map_or(&[], Vec::as_slice)
    }

    /// Whether `name` is an operator in any space.
    pub(crate) fn is_operator(&self, name: &str) -> bool {
        self.likenesses.contains_key(name)
            || self.declared.operators.contains_key(name)
            || self.table.has_operator(name) && !self.declared.macros.contains(name)
    }

    pub(crate) fn is_macro(&self, name: &str) -> bool {
        self.declared.macros.contains(name)
    }

    pub(crate) fn is_defining_macro(&self, name: &str) -> bool {
        self.declared.definers.contains(name)
    }

    /// Whether `terms` start with a name that qualifies another. By convention, `Posn` is a class and not a value, and
    /// no value has it for a member.
    pub(crate) fn starts_with_namespace(&self, terms: &[Term]) -> bool {
        let [first, dot, member, ..] = terms else { return false };
        let Some(name) = words::identifier(first).filter(|_| words::is_operator(dot, ".")) else {
            return false;
        };
        let is_known = |known: &&str| match known.strip_prefix(name.as_str()) {
            Some("") => true,
            Some(rest) => rest
                .strip_prefix('.')
                .is_some_and(|own| words::member(member).is_some_and(|member| member == own)),
            None => known.strip_prefix('*').is_some_and(|ending| name.ends_with(ending)),
        };
        is_class_name(name)
            || words::identifier(member).is_some_and(|member| is_class_name(member))
            || self.declared.namespaces.contains(name)
            || self.table.namespaces.iter().any(is_known)
    }
}

pub(crate) fn is_class_name(name: &str) -> bool {
    name.trim_start_matches('_').starts_with(char::is_uppercase)
        && name.contains(char::is_lowercase)
}
