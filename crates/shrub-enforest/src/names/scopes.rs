//! The side table and its scopes.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use shrub_syntax::TextRange;

use super::{Binder, Export, Import, Use};

/// The names of some top-level code.
#[derive(Debug)]
pub struct Scopes {
    /// The first is [`Id::TOP`].
    pub scopes: List<Scope>,
    /// The places that bind a name.
    pub binders: List<Binder>,
    /// The other places where a name stands.
    pub uses: List<Use>,
    /// What comes from other modules and from namespaces.
    pub imports: List<Import>,
    /// What modules and namespaces offer.
    pub exports: List<Export>,
    /// Set if the code ends in an empty block whose groups would be read as top-level ones are, but in this scope.
    pub like_top: Option<Id<Scope>>,
}

/// A region in which names are bound.
#[derive(Debug)]
pub struct Scope {
    /// Only [`Id::TOP`] has none.
    pub parent: Option<Id<Scope>>,
    /// What it is the scope of.
    pub kind: ScopeKind,
    /// The class, namespace or module that it is the inside of.
    pub owner: Option<Id<Binder>>,
    /// The classes and interfaces whose members it inherits.
    pub bases: Vec<Id<Use>>,
    /// The code that it covers, or nothing for the top level.
    pub range: TextRange,
}

/// What a [`Scope`] belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeKind {
    /// A block, a function or a case.
    Block,
    /// Code in which the members of the class around it go by their bare names.
    Method,
    /// A class or an interface.
    Class,
    /// A namespace.
    Namespace,
    /// A submodule that sees the names around it.
    Module,
    /// A file, or other code that sees no name around it.
    Isolated,
}

impl Default for Scopes {
    fn default() -> Self {
        let top = Scope {
            parent: None,
            kind: ScopeKind::Isolated,
            owner: None,
            bases: Vec::new(),
            range: TextRange::default(),
        };
        Scopes {
            scopes: List(vec![top]),
            binders: List(Vec::new()),
            uses: List(Vec::new()),
            imports: List(Vec::new()),
            exports: List(Vec::new()),
            like_top: None,
        }
    }
}

/// The place of a `T` in its [`List`].
pub struct Id<T>(u32, PhantomData<fn() -> T>);

impl Id<Scope> {
    /// The top level, which all the tables of one file share.
    pub const TOP: Id<Scope> = Id(0, PhantomData);
}

/// Things of one type that refer to each other by [`Id`].
#[derive(Debug)]
pub struct List<T>(Vec<T>);

impl<T> List<T> {
    /// Puts `item` last.
    pub fn add(&mut self, item: T) -> Id<T> {
        let id = self.next_id();
        self.0.push(item);
        id
    }

    /// The id that the next item will get.
    pub fn next_id(&self) -> Id<T> {
        Id(self.0.len() as u32, PhantomData)
    }

    /// The ids of all items.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = Id<T>> + use<T> {
        self.ids_from(Id(0, PhantomData))
    }

    /// The ids of `first` and of the items after it.
    pub fn ids_from(&self, first: Id<T>) -> impl DoubleEndedIterator<Item = Id<T>> + use<T> {
        (first.0..self.0.len() as u32).map(|index| Id(index, PhantomData))
    }
}

impl<T> Index<Id<T>> for List<T> {
    type Output = T;

    fn index(&self, id: Id<T>) -> &T {
        &self.0[id.0 as usize]
    }
}

impl<T> IndexMut<Id<T>> for List<T> {
    fn index_mut(&mut self, id: Id<T>) -> &mut T {
        &mut self.0[id.0 as usize]
    }
}

// Derived, these would ask the same of `T`.

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Id<T> {}

impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Id<T> {}

impl<T> PartialOrd for Id<T> {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Id<T> {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.0.cmp(&other.0)
    }
}

impl<T> Hash for Id<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T> fmt::Debug for Id<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}
