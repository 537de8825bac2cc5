//! A file's vocabulary as the tools see it.

use std::cell::OnceCell;

use shrub_enforest::language::{Context, Conventions, Grammar, Reading};
use shrub_group::Term;
use shrub_syntax::Document;

use crate::qualifiers::Qualifiers;
use crate::read;
use crate::vocabulary::Vocabulary;

pub(crate) struct FileGrammar<'a> {
    vocabulary: Vocabulary<'a>,
    document: Document,
    /// It takes all the names of the file, and few rewrites ask for it.
    qualifiers: OnceCell<Qualifiers>,
}

impl<'a> FileGrammar<'a> {
    pub(crate) fn new(vocabulary: Vocabulary<'a>, document: &Document) -> Self {
        FileGrammar { vocabulary, document: document.clone(), qualifiers: OnceCell::new() }
    }
}

impl Grammar for FileGrammar<'_> {
    fn read(&self, terms: &[Term], context: Context) -> Reading {
        read::group(&self.vocabulary, terms, context)
    }

    fn statement_contexts(&self) -> &[Context] {
        &self.vocabulary.table.statements
    }

    fn is_redefined(&self, word: &str) -> bool {
        self.vocabulary.is_macro(word) && self.vocabulary.table.knows(word)
    }

    fn may_be_namespace(&self, name: &str) -> bool {
        let find = || Qualifiers::in_file(&self.document, &self.vocabulary);
        self.qualifiers.get_or_init(find).may_have(name)
    }

    fn conventions(&self) -> Option<&dyn Conventions> {
        Some(&self.vocabulary)
    }
}
