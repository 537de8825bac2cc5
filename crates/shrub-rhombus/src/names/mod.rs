//! Finds the scopes, the binders and the uses of some code, by the marks in a table's forms.
//!
//! A walk goes down the terms with a [`Place`], which says what a name would be there. `forms` applies the marks,
//! `operations` goes along operands and operators, and the other modules read what is no expression. Nothing here
//! looks a name up, so the result for a top-level group does not depend on the others.

mod exports;
mod forms;
mod heads;
mod imports;
mod operations;
mod patterns;
mod place;
mod record;
mod templates;
mod terms;
mod unknown;

use shrub_enforest::language::Context;
use shrub_enforest::names::{Parameter, Reach, Scopes, Scoping};
use shrub_group::{Bracket, Group, TermKind};
use shrub_syntax::Notation;

use self::place::Place;
use crate::table::{Naming, Table};
use crate::vocabulary::Vocabulary;

/// A language's rules for names.
pub(crate) struct Names<'a> {
    pub(crate) vocabulary: Vocabulary<'a>,
    pub(crate) notation: Notation,
}

struct Walker<'a> {
    vocabulary: &'a Vocabulary<'a>,
    table: &'static Table,
    naming: &'static Naming,
    /// Whether the code stands in a document's text.
    is_in_text: bool,
    found: Scopes,
    /// Of the templates so far in the macro that is being read. `None` if it has had none.
    reach: Option<Reach>,
    /// The parameters of the first function with no name since the start of a constructor.
    unclaimed: Option<Box<[Parameter]>>,
}

impl Scoping for Names<'_> {
    fn scopes(&self, groups: &[Group]) -> Scopes {
        let table = self.vocabulary.table;
        let mut walker = Walker {
            vocabulary: &self.vocabulary,
            table,
            naming: &table.naming,
            is_in_text: self.notation == Notation::ShrubberyText,
            found: Scopes::default(),
            reach: None,
            unclaimed: None,
        };
        for group in groups {
            let statements = match &group.terms[..] {
                // `@(def rows = 2)`
                [only] if walker.is_in_text => match &only.kind {
                    TermKind::Bracketed(Bracket::Parens, inner) => inner,
                    _ => std::slice::from_ref(group),
                },
                _ => std::slice::from_ref(group),
            };
            walker.groups(Context::TOP, statements, Place::TOP);
        }
        walker.found
    }

    fn forms(&self) -> Vec<&str> {
        let words = self.vocabulary.table.shapes().flat_map(|shapes| shapes.words());
        let mut words = Vec::from_iter(words.filter(|word| word.starts_with(char::is_alphabetic)));
        words.sort_unstable();
        words.dedup();
        words
    }

    fn reserves(&self, name: &str) -> bool {
        let table = self.vocabulary.table;
        let starts_form = |context| table.rule(context).forms.has_word(name);
        let is_operator =
            table.expressions().is_some_and(|space| space.operators.contains_key(name));
        is_operator
            || starts_form(table.naming.expression)
            || starts_form(table.naming.definition)
            || starts_form(table.naming.binding)
            || table.naming.built_in.contains(name)
            || table.naming.constructors.contains(&name)
            || terms::is_mark(name)
            || table.naming.receivers.iter().any(|&(word, _)| word == name)
    }

    fn exports_everything(&self) -> bool {
        self.vocabulary.table.naming.exports_everything
    }
}
