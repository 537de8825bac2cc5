//! The names that a file may have from other modules, with no prefix. Only those modules know what they stand for.
//!
//! ```text
//! import: garden open
//! fun plant(bed): tools.dig(bed.soil)      `bed` is the file's own, and `tools` may be a namespace
//! ```

use rustc_hash::FxHashSet;
use shrub_enforest::names::{Scoping, Source};
use shrub_group::{SmolStr, lower_top};
use shrub_syntax::Document;

use crate::names::Names;
use crate::vocabulary::Vocabulary;

#[derive(Default)]
pub(crate) struct Imported {
    has_open_import: bool,
    /// What an import exposes or renames.
    exposed: FxHashSet<SmolStr>,
    /// What the file or its language binds, in any scope.
    own: FxHashSet<SmolStr>,
}

impl Imported {
    pub(crate) fn by(document: &Document, vocabulary: &Vocabulary<'_>) -> Imported {
        let names = Names { vocabulary: vocabulary.only_common(), notation: document.notation() };
        let mut imported = Imported::default();
        imported.own.extend(vocabulary.table.naming.receivers.iter().map(|&(word, _)| word.into()));
        for top in document.root().child_nodes() {
            let found = names.scopes(&lower_top(document, top));
            for import in found.imports.ids().map(|id| &found.imports[id]) {
                imported.has_open_import |=
                    import.is_open && !matches!(import.source, Source::Scope(_));
            }
            for binder in found.binders.ids().map(|id| &found.binders[id]) {
                let is_exposed = binder.original.is_some() && !binder.kind.is_member();
                let set = if is_exposed { &mut imported.exposed } else { &mut imported.own };
                set.insert(binder.name.clone());
            }
        }
        imported
    }

    pub(crate) fn may_have(&self, name: &str) -> bool {
        !self.own.contains(name) && (self.has_open_import || self.exposed.contains(name))
    }
}
