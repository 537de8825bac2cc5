//! A file's vocabulary as the tools see it.

use shrub_enforest::language::{Context, Conventions, Grammar, Reading};
use shrub_group::Term;

use crate::read;
use crate::vocabulary::Vocabulary;

impl Grammar for Vocabulary<'_> {
    fn read(&self, terms: &[Term], context: Context) -> Reading {
        read::group(self, terms, context)
    }

    fn statement_contexts(&self) -> &[Context] {
        &self.table.statements
    }

    fn is_redefined(&self, word: &str) -> bool {
        self.is_macro(word) && self.table.knows(word)
    }

    fn conventions(&self) -> Option<&dyn Conventions> {
        Some(self)
    }
}
