//! The names that look like values before a dot, but may be namespaces. Only another module or a macro knows.
//!
//! ```text
//! import: garden open
//! variants Plant | leaf(size) | twig()         `leaf` may be a class, if the file has made up `variants`
//! fun plant(bed): tools.dig(bed.soil)          `bed` is the file's own, and `tools` is imported
//! ```

use rustc_hash::FxHashSet;
use shrub_enforest::names::{Scopes, Scoping, Source};
use shrub_group::{Bracket, Group, SmolStr, Term, TermKind, lower_top};
use shrub_syntax::Document;

use crate::names::Names;
use crate::vocabulary::Vocabulary;
use crate::words::identifier;

#[derive(Default)]
pub(crate) struct Qualifiers {
    has_open_import: bool,
    /// What an import exposes or renames.
    exposed: FxHashSet<SmolStr>,
    /// What the file or its language binds, in any scope.
    own: FxHashSet<SmolStr>,
    /// The cases of the definitions that the file has made up.
    constructors: FxHashSet<SmolStr>,
}

impl Qualifiers {
    pub(crate) fn in_file(document: &Document, vocabulary: &Vocabulary<'_>) -> Qualifiers {
        let names = Names { vocabulary: vocabulary.only_common(), notation: document.notation() };
        let mut all = Qualifiers::default();
        all.own.extend(vocabulary.table.naming.receivers.iter().map(|&(word, _)| word.into()));
        for top in document.root().child_nodes() {
            let groups = lower_top(document, top);
            all.add_names(&names.scopes(&groups));
            all.add_constructors(&groups, vocabulary);
        }
        all
    }

    pub(crate) fn may_have(&self, name: &str) -> bool {
        let may_be_imported = self.has_open_import || self.exposed.contains(name);
        self.constructors.contains(name) || may_be_imported && !self.own.contains(name)
    }

    fn add_names(&mut self, found: &Scopes) {
        for import in found.imports.ids().map(|id| &found.imports[id]) {
            self.has_open_import |= import.is_open && !matches!(import.source, Source::Scope(_));
        }
        for binder in found.binders.ids().map(|id| &found.binders[id]) {
            let is_exposed = binder.original.is_some() && !binder.kind.is_member();
            let set = if is_exposed { &mut self.exposed } else { &mut self.own };
            set.insert(binder.name.clone());
        }
    }

    fn add_constructors(&mut self, groups: &[Group], vocabulary: &Vocabulary<'_>) {
        for group in groups {
            let first = group.terms.first().and_then(identifier);
            let is_made_up = first.is_some_and(|word| vocabulary.is_defining_macro(word));
            for term in &group.terms {
                match &term.kind {
                    TermKind::Alternatives(all) if is_made_up => {
                        let cases = all.iter().flat_map(|one| &one.groups);
                        self.constructors.extend(cases.filter_map(constructor).cloned());
                    }
                    TermKind::Alternatives(all) => {
                        all.iter().for_each(|one| self.add_constructors(&one.groups, vocabulary))
                    }
                    TermKind::Block(inner) | TermKind::Bracketed(_, inner) => {
                        self.add_constructors(inner, vocabulary)
                    }
                    _ => {}
                }
            }
        }
    }
}

/// The `leaf` of `leaf(size)`.
fn constructor(case: &Group) -> Option<&SmolStr> {
    match &case.terms[..] {
        [name, Term { kind: TermKind::Bracketed(Bracket::Parens, _), .. }, ..] => identifier(name),
        _ => None,
    }
}
