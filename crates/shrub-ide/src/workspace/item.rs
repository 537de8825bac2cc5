//! Handles on the entries of a file's table.

use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use shrub_enforest::names::{Binder, Export, Id, Import, List, Scope, ScopeKind, Scopes, Use};
use shrub_group::SmolStr;
use shrub_syntax::{TextRange, TextSize};

use super::table::{Part, Placed, Table, Top};
use super::{File, Location};

/// A scope, a binder, a use, an import or an export. Its own ranges go by its [`Part::origin`], and
/// [`Item::placed`] gives them as the file has them.
pub(super) struct Item<T> {
    pub(super) file: Arc<File>,
    part: u32,
    pub(super) id: Id<T>,
}

/// What a table has a list of.
pub(super) trait Listed: Sized {
    fn list(scopes: &Scopes) -> &List<Self>;
}

macro_rules! listed {
    ($($entry:ident: $list:ident),*) => {$(
        impl Listed for $entry {
            fn list(scopes: &Scopes) -> &List<Self> {
                &scopes.$list
            }
        }
    )*};
}

listed!(Scope: scopes, Binder: binders, Use: uses, Import: imports, Export: exports);

impl<T: Listed> Item<T> {
    /// Those in the part of `file` at `index`.
    pub(super) fn in_part(file: &Arc<File>, index: u32) -> impl Iterator<Item = Item<T>> + use<T> {
        let ids = file.table().map(|table| T::list(&table.parts[index as usize].part.scopes).ids());
        let file = file.clone();
        ids.into_iter().flatten().map(move |id| Item { file: file.clone(), part: index, id })
    }

    pub(super) fn in_file(file: &Arc<File>) -> impl Iterator<Item = Item<T>> {
        let count = file.table().map_or(0, |table| table.parts.len() as u32);
        (0..count).flat_map(|index| Item::in_part(file, index))
    }
}

impl<T> Item<T> {
    pub(super) fn new(file: &Arc<File>, part: u32, id: Id<T>) -> Item<T> {
        Item { file: file.clone(), part, id }
    }

    pub(super) fn table(&self) -> &Table {
        self.file.table().expect("an item is of a file with names")
    }

    fn place(&self) -> &Placed {
        &self.table().parts[self.part as usize]
    }

    pub(super) fn part(&self) -> &Part {
        &self.place().part
    }

    /// What `id` is in the same table.
    pub(super) fn to<U>(&self, id: Id<U>) -> Item<U> {
        Item { file: self.file.clone(), part: self.part, id }
    }

    pub(super) fn to_scope(&self, id: Id<Scope>) -> Item<Scope> {
        let (part, id) = if id == Id::TOP { self.place().within } else { (self.part, id) };
        Item::new(&self.file, part, id)
    }

    pub(super) fn placed(&self, range: TextRange) -> TextRange {
        let Placed { range: own, part, .. } = self.place();
        range
            .checked_sub(part.origin)
            .map_or(TextRange::empty(own.start()), |inner| inner + own.start())
    }

    pub(super) fn located(&self, range: TextRange) -> Location {
        Location { file: self.file.clone(), range: self.placed(range) }
    }

    pub(super) fn is_in(&self, file: &Arc<File>) -> bool {
        Arc::ptr_eq(&self.file, file)
    }
}

impl Item<Scope> {
    pub(super) fn top_of(file: &Arc<File>) -> Option<Item<Scope>> {
        file.has_names().then(|| Item { file: file.clone(), part: 0, id: Id::TOP })
    }

    /// It and the scopes around it, whether or not it sees into them.
    pub(super) fn outward(&self) -> impl Iterator<Item = Item<Scope>> + use<> {
        std::iter::successors(Some(self.clone()), |scope| Some(scope.to_scope(scope.parent?)))
    }

    pub(super) fn is_local(&self) -> bool {
        matches!(self.kind, ScopeKind::Block | ScopeKind::Method)
    }

    /// The parts that stand in it, if its content is not in its own.
    fn top(&self) -> Option<&Top> {
        self.table().top((self.part, self.id))
    }

    /// In the order of the text.
    pub(super) fn binders_named(&self, name: &str) -> Vec<Item<Binder>> {
        let Some(top) = self.top() else {
            return self
                .part()
                .binders_named(self.id, name)
                .iter()
                .map(|&id| self.to(id))
                .collect();
        };
        let all = top.binders.get(name).into_iter().flatten();
        all.map(|&(part, id)| Item::new(&self.file, part, id)).collect()
    }

    pub(super) fn imports(&self) -> Vec<Item<Import>> {
        self.own(|top| &top.importing, |import: &Import| import.scope)
    }

    pub(super) fn exports(&self) -> Vec<Item<Export>> {
        self.own(|top| &top.exporting, |export: &Export| export.scope)
    }

    fn own<U: Listed>(
        &self,
        parts_of: impl Fn(&Top) -> &Vec<u32>,
        scope_of: impl Fn(&U) -> Id<Scope>,
    ) -> Vec<Item<U>> {
        let (parts, scope) = match self.top() {
            Some(top) => (&parts_of(top)[..], Id::TOP),
            None => (std::slice::from_ref(&self.part), self.id),
        };
        let mut found = Vec::new();
        for &part in parts {
            let list = U::list(&self.table().parts[part as usize].part.scopes);
            let ids = list.ids().filter(|&id| scope_of(&list[id]) == scope);
            found.extend(ids.map(|id| Item::new(&self.file, part, id)));
        }
        found
    }

    /// It, and the other pieces of a module or a namespace that is written in several.
    pub(super) fn pieces(&self) -> Vec<Item<Scope>> {
        let Some(owner) = self.owner.filter(|_| self.kind != ScopeKind::Class) else {
            return vec![self.clone()];
        };
        let owner = self.to(owner);
        let namesakes = owner.scope().binders_named(&owner.name).into_iter();
        let alike = namesakes.filter(|other| {
            (other.kind, other.phase) == (owner.kind, owner.phase)
                && (other.qualifier.or(owner.qualifier).is_none() || *other == owner)
        });
        alike.filter_map(|other| Some(other.to_scope(other.inside?))).collect()
    }
}

impl Item<Binder> {
    /// Whether it is in the top-level group of `other`.
    pub(super) fn is_beside<T>(&self, other: &Item<T>) -> bool {
        self.part == other.part && self.is_in(&other.file)
    }

    pub(super) fn scope(&self) -> Item<Scope> {
        self.to_scope(self.scope)
    }

    pub(super) fn location(&self) -> Location {
        self.located(self.range)
    }

    /// The name that it stands for, if it keeps that spelling, as a name that an import exposes does.
    pub(super) fn passes_on(&self) -> Option<Item<Use>> {
        let original = self.to(self.original?);
        (original.range == self.range && !self.kind.is_member()).then_some(original)
    }

    /// Whether `other`, which has its name and its scope, is a second place that binds the same thing.
    pub(super) fn is_one_with(&self, other: &Item<Binder>) -> bool {
        let is_sequential = self.visibility.is_sequential || other.visibility.is_sequential;
        let is_in_one_form =
            self.placed(self.definition.range) == other.placed(other.definition.range);
        self == other
            || self.spaces.meets(other.spaces)
                && self.phase == other.phase
                && other.suspect.is_none()
                && self.qualifier_spelling() == other.qualifier_spelling()
                && (!is_sequential || is_in_one_form)
    }

    fn qualifier_spelling(&self) -> Option<SmolStr> {
        Some(self.to(self.qualifier?).name.clone())
    }
}

impl Item<Use> {
    pub(super) fn scope(&self) -> Item<Scope> {
        self.to_scope(self.scope)
    }
}

/// A place where a name stands.
#[derive(Clone, PartialEq)]
pub(super) enum Mention {
    Binder(Item<Binder>),
    Use(Item<Use>),
}

impl Mention {
    /// Those in the part at `index` that `is_wanted` takes by their names and their own ranges.
    fn in_part(
        file: &Arc<File>,
        index: u32,
        is_wanted: impl Fn(&str, TextRange) -> bool,
    ) -> Vec<Mention> {
        let Some(table) = file.table() else { return Vec::new() };
        let Scopes { binders, uses, .. } = &table.parts[index as usize].part.scopes;
        let binders = binders.ids().filter(|&id| {
            let binder = &binders[id];
            binder.suspect.is_none()
                && is_wanted(&binder.name, binder.range)
                && !binder.kind.is_section()
        });
        let uses = uses.ids().filter(|&id| is_wanted(&uses[id].name, uses[id].range));
        let binders =
            binders.map(|id| Mention::Binder(Item { file: file.clone(), part: index, id }));
        let uses = uses.map(|id| Mention::Use(Item { file: file.clone(), part: index, id }));
        let mut all = Vec::from_iter(binders.chain(uses));
        all.sort_by_key(|mention| mention.range().start());
        all
    }

    /// Those whose names `is_wanted` takes, in the order of the text. A token may be a binder and then a use too.
    pub(super) fn all(file: &Arc<File>, is_wanted: impl Fn(&str) -> bool) -> Vec<Mention> {
        let count = file.table().map_or(0, |table| table.parts.len() as u32);
        (0..count)
            .flat_map(|index| Mention::in_part(file, index, |name, _| is_wanted(name)))
            .collect()
    }

    /// The one that touches `offset`. In `a+b`, a name wins over the operator beside it.
    pub(super) fn at(file: &Arc<File>, offset: TextSize) -> Option<Mention> {
        let parts = &file.table()?.parts;
        let index = parts.partition_point(|placed| placed.range.start() <= offset) - 1;
        let own = offset - parts[index].range.start() + parts[index].part.origin;
        let touching =
            Mention::in_part(file, index as u32, |_, range| range.contains_inclusive(own));
        let is_word = |mention: &Mention| mention.name().contains(char::is_alphanumeric);
        touching
            .into_iter()
            .min_by_key(|mention| (!is_word(mention), mention.range().end() == offset))
    }

    pub(super) fn name(&self) -> &SmolStr {
        match self {
            Mention::Binder(binder) => &binder.name,
            Mention::Use(used) => &used.name,
        }
    }

    pub(super) fn range(&self) -> TextRange {
        match self {
            Mention::Binder(binder) => binder.placed(binder.range),
            Mention::Use(used) => used.placed(used.range),
        }
    }

    pub(super) fn file(&self) -> &Arc<File> {
        match self {
            Mention::Binder(binder) => &binder.file,
            Mention::Use(used) => &used.file,
        }
    }

    pub(super) fn location(&self) -> Location {
        Location { file: self.file().clone(), range: self.range() }
    }
}

impl<T: Listed> Deref for Item<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &T::list(&self.part().scopes)[self.id]
    }
}

impl<T> Clone for Item<T> {
    fn clone(&self) -> Self {
        self.to(self.id)
    }
}

impl<T> PartialEq for Item<T> {
    fn eq(&self, other: &Self) -> bool {
        (self.id, self.part) == (other.id, other.part) && self.is_in(&other.file)
    }
}

impl<T> Eq for Item<T> {}

impl<T> Hash for Item<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (Arc::as_ptr(&self.file), self.part, self.id).hash(state);
    }
}
