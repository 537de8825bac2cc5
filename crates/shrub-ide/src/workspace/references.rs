//! From a name to its definition, and to the other places where it stands.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use shrub_enforest::names::{
    Binder, ModulePath, NameKind, Reach, Scope, ScopeKind, Source, Spaces, Standing,
};
use shrub_syntax::{TextRange, TextSize};

use super::item::{Item, Mention};
use super::lookup::{Doubt, Meaning};
use super::{File, Location, Workspace};

/// A place where a name stands.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reference {
    /// Its token.
    pub location: Location,
    /// What is done with it there.
    pub access: Access,
}

/// What is done with a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Access {
    /// It is bound.
    Definition,
    /// It is given a new value.
    Assignment,
    /// It is used in any other way.
    Use,
}

/// The binders that must have one spelling, and each place in the files searched that has it.
pub(super) struct Family {
    pub(super) binders: FxHashSet<Item<Binder>>,
    pub(super) files: Vec<Arc<File>>,
    pub(super) namesakes: Vec<(Mention, Meaning)>,
}

impl Family {
    pub(super) fn has(&self, meaning: &Meaning) -> bool {
        meaning.binders.iter().any(|binder| self.binders.contains(binder))
    }

    fn references(&self) -> Vec<Reference> {
        let own = self.namesakes.iter().filter(|(_, meaning)| self.has(meaning));
        let mut all = Vec::from_iter(own.map(|(mention, _)| reference(mention, &self.binders)));
        all.dedup_by(|next, first| {
            next.location.range == first.location.range
                && Arc::ptr_eq(&next.location.file, &first.location.file)
        });
        all
    }
}

impl Workspace<'_> {
    pub(super) fn mention_at(&self, file: &Arc<File>, offset: TextSize) -> Option<Mention> {
        self.adopt(file);
        Mention::at(file, offset.min(TextSize::of(file.text())))
    }

    /// Where the name at `offset` is bound. Nothing if it comes from elsewhere, or if an unknown form may bind it.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_rhombus::Languages, shrub_syntax::*, std::sync::Arc};
    /// # let file = |path: &str, text: &str| Arc::new(File::new(path, Document::parse(text, Notation::Shrubbery), Arc::new(Languages::default())));
    /// let files = [file("/beds.rhm", "fun twice(n): n + n")];
    /// assert_eq!(Workspace::new(&files).definition(&files[0], 14.into())[0].to_string(), "beds.rhm:1:11");
    /// ```
    pub fn definition(&self, file: &Arc<File>, offset: TextSize) -> Vec<Location> {
        let mention = self.mention_at(file, offset);
        let start_of = |file| Location { file, range: TextRange::default() };
        let Some(mention) = mention else {
            return Vec::new();
        };
        let located = |binder: &Item<Binder>| {
            // The prefix that a file's name gives is bound by no name.
            let import = binder
                .import
                .filter(|_| binder.kind == NameKind::Path)
                .map(|import| binder.to(import));
            let module = import.and_then(|import| match &import.source {
                Source::File(path @ ModulePath::Relative(_)) => self.module(&import.file, path),
                _ => None,
            });
            module.map_or_else(|| binder.location(), start_of)
        };
        self.defining(&mention).iter().map(located).collect()
    }

    /// The binders that the name at `mention` leads to.
    pub(super) fn defining(&self, mention: &Mention) -> Vec<Item<Binder>> {
        if let Mention::Binder(binder) = mention
            && let Some(original) =
                binder.original.map(|original| self.meaning(&binder.to(original)))
            && original.is_bound()
        {
            return original.binders;
        }
        let Meaning { binders, doubt } = self.meaning_at(mention);
        match doubt {
            // Nothing else binds it, and the macro is known to bind what it is given.
            Some(Doubt::Suspect(suspect)) if binders.is_empty() => {
                let reach =
                    suspect.suspect.and_then(|details| self.reach(&suspect.to(details.form)));
                Vec::from_iter((reach > Some(Reach::Nowhere)).then_some(suspect))
            }
            Some(_) => Vec::new(),
            // What another module exports under a new name is defined where the old one is.
            None => binders
                .iter()
                .flat_map(|binder| {
                    if binder.is_in(mention.file()) {
                        vec![binder.clone()]
                    } else {
                        self.ultimate(binder)
                    }
                })
                .collect(),
        }
    }

    /// Each place in the project that binds or uses what the name at `offset` stands for, by file and in order.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_rhombus::Languages, shrub_syntax::*, std::sync::Arc};
    /// # let file = |path: &str, text: &str| Arc::new(File::new(path, Document::parse(text, Notation::Shrubbery), Arc::new(Languages::default())));
    /// let files = [file("/beds.rhm", "def mutable n = 1\nn := n + 1")];
    /// let found = Workspace::new(&files).references(&files[0], 12.into());
    /// let accesses = Vec::from_iter(found.iter().map(|reference| reference.access));
    /// assert_eq!(accesses, [Access::Definition, Access::Assignment, Access::Use]);
    /// ```
    pub fn references(&self, file: &Arc<File>, offset: TextSize) -> Vec<Reference> {
        let Some(mention) = self.mention_at(file, offset) else { return Vec::new() };
        let meaning = self.meaning_at(&mention);
        if !meaning.is_bound() {
            return self.unbound_alike(&mention);
        }
        self.family(&mention, meaning.binders).references()
    }

    /// The [`references`](Self::references) in `file` alone.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_rhombus::Languages, shrub_syntax::*, std::sync::Arc};
    /// # let file = |path: &str, text: &str| Arc::new(File::new(path, Document::parse(text, Notation::Shrubbery), Arc::new(Languages::default())));
    /// let files = [file("/beds.rhm", "fun a(n): n\nfun b(n): n")];
    /// assert_eq!(Workspace::new(&files).occurrences(&files[0], 6.into()).len(), 2);
    /// ```
    pub fn occurrences(&self, file: &Arc<File>, offset: TextSize) -> Vec<Reference> {
        let Some(mention) = self.mention_at(file, offset) else { return Vec::new() };
        let meaning = self.meaning_at(&mention);
        if !meaning.is_bound() {
            return self.unbound_alike(&mention);
        }
        self.family_in(vec![file.clone()], mention.name(), meaning.binders).references()
    }

    /// For a name from elsewhere, the places in its file where it is written and looked up alike.
    fn unbound_alike(&self, mention: &Mention) -> Vec<Reference> {
        let Mention::Use(used) = mention else { return Vec::new() };
        let is_alike = |other: &Mention| match other {
            Mention::Use(other) => {
                std::mem::discriminant(&other.via) == std::mem::discriminant(&used.via)
                    && (other.standing == Standing::Literal) == (used.standing == Standing::Literal)
                    && !self.meaning(other).is_bound()
            }
            Mention::Binder(_) => false,
        };
        let all = Mention::all(&used.file, |name| name == used.name).into_iter().filter(is_alike);
        all.map(|mention| reference(&mention, &FxHashSet::default())).collect()
    }

    pub(super) fn family(&self, mention: &Mention, binders: Vec<Item<Binder>>) -> Family {
        let name = mention.name();
        let mut files = vec![mention.file().clone()];
        let near = self.family_in(files.clone(), name, binders);
        if !near.binders.iter().any(|binder| self.is_offered(binder)) {
            return near;
        }
        let homes = near.binders.iter().map(|binder| binder.file.clone());
        for file in homes.chain(self.all().filter(|file| file.text().contains(name.as_str()))) {
            if !files.iter().any(|known| Arc::ptr_eq(known, &file)) {
                files.push(file);
            }
        }
        self.family_in(files, name, near.binders.into_iter().collect())
    }

    /// Whether another file could refer to `binder`.
    pub(super) fn is_offered(&self, binder: &Item<Binder>) -> bool {
        binder.kind.is_member()
            || binder.kind == NameKind::Capture
            || binder.qualifier.is_some()
            || binder.scope().outward().filter(|scope| !scope.is_local()).any(|scope| {
                self.offered(&scope, &binder.name, Spaces::ANY).binders.contains(binder)
            })
    }

    /// One token may refer to several binders, as an export does to a function and an annotation of its name, or an
    /// overriding method to itself and to the inherited one. Such binders are one family.
    fn family_in(&self, files: Vec<Arc<File>>, name: &str, binders: Vec<Item<Binder>>) -> Family {
        let mentions = files.iter().flat_map(|file| Mention::all(file, |own| own == name));
        let namesakes = Vec::from_iter(mentions.map(|mention| {
            let mut meaning = self.meaning_at(&mention);
            if let Mention::Binder(binder) = &mention
                && let Some(inherited) = binder.original.filter(|_| binder.kind.is_member())
            {
                meaning.binders.extend(self.meaning(&binder.to(inherited)).binders);
            }
            (mention, meaning)
        }));
        // A class may meet an interface with a method that it inherits.
        let has_member = binders.iter().any(|binder| binder.kind.is_member());
        let classes = files.iter().filter(|_| has_member).flat_map(Item::<Scope>::in_file);
        let joining =
            classes.filter(|scope| scope.kind == ScopeKind::Class && scope.bases.len() > 1);
        let inherited = Vec::from_iter(joining.map(|class| self.inherited(&class, name)));
        let links = namesakes.iter().map(|(_, meaning)| meaning).chain(&inherited);
        let mut links =
            Vec::from_iter(links.map(|meaning| &meaning.binders).filter(|all| all.len() > 1));
        let mut binders = FxHashSet::from_iter(binders);
        while let Some(index) =
            links.iter().position(|link| link.iter().any(|one| binders.contains(one)))
        {
            binders.extend(links.swap_remove(index).iter().cloned());
        }
        Family { binders, files, namesakes }
    }
}

fn reference(mention: &Mention, binders: &FxHashSet<Item<Binder>>) -> Reference {
    let access = match mention {
        Mention::Binder(binder) if binders.contains(binder) => Access::Definition,
        Mention::Use(used) if used.standing == Standing::Assigned => Access::Assignment,
        _ => Access::Use,
    };
    Reference { location: mention.location(), access }
}
