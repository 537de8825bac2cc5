//! The local names that nothing uses.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use shrub_enforest::names::{Binder, Id, NameKind, Scope, Standing, Use, Via};
use shrub_syntax::TextRange;

use super::item::Item;
use super::{File, Workspace};

impl Workspace<'_> {
    /// The variables, parameters and functions inside blocks that nothing refers to, in order. A name that starts
    /// with `_` is meant to be unused.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_rhombus::Languages, shrub_syntax::*, std::sync::Arc};
    /// # let file = |path: &str, text: &str| Arc::new(File::new(path, Document::parse(text, Notation::Shrubbery), Arc::new(Languages::default())));
    /// let files = [file("/beds.rhm", "fun water(bed, can): bed")];
    /// let workspace = Workspace::new(&files);
    /// let unused = Vec::from_iter(workspace.unused(&files[0]).map(|range| &files[0].text()[range]));
    /// assert_eq!(unused, ["can"]);
    /// ```
    pub fn unused<'w>(&'w self, file: &'w Arc<File>) -> impl Iterator<Item = TextRange> + 'w {
        self.adopt(file);
        let parts = file.table().map_or(&[][..], |table| &table.parts);
        (0..).zip(parts).flat_map(move |(index, placed)| {
            // What a local is used by lies in its own top-level group, so this holds while that is unchanged.
            let unused = placed.part.unused.get_or_init(|| self.unused_in(file, index));
            let binders = unused.iter().map(move |&id| Item::new(file, index, id));
            binders
                .filter(|binder| self.binding_macro(binder).is_none())
                .map(|binder| binder.placed(binder.range))
        })
    }

    fn unused_in(&self, file: &Arc<File>, index: u32) -> Vec<Id<Binder>> {
        // The parameters of an abstract method have no body that could use them.
        let with_code: FxHashSet<_> =
            Item::<Scope>::in_part(file, index).filter_map(|scope| scope.parent).collect();
        let mut locals = Vec::from_iter(Item::<Binder>::in_part(file, index).filter(|binder| {
            let is_kind = match binder.kind {
                NameKind::Parameter => with_code.contains(&binder.scope),
                kind => matches!(kind, NameKind::Variable | NameKind::Function),
            };
            let is_plain =
                binder.suspect.is_none() && binder.qualifier.is_none() && !binder.is_quoted;
            is_kind && is_plain && binder.scope().is_local() && !binder.name.starts_with('_')
        }));
        let names: FxHashSet<_> = locals.iter().map(|binder| binder.name.clone()).collect();
        let (mut used, mut strays) = (FxHashSet::default(), FxHashSet::default());
        for name in Item::<Use>::in_part(file, index) {
            if name.via == Via::Scope
                && name.standing != Standing::Literal
                && names.contains(&name.name)
            {
                let binders = self.meaning(&name).binders;
                strays.extend(binders.is_empty().then(|| name.name.clone()));
                used.extend(binders);
            }
        }
        locals.retain(|binder| !used.contains(binder) && !strays.contains(&binder.name));
        locals.sort_by_key(|binder| binder.range.start());
        locals.iter().map(|binder| binder.id).collect()
    }
}
