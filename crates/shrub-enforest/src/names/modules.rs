//! What passes between modules and namespaces.

use shrub_group::SmolStr;

use super::{Binder, Id, Scope, Use};

/// A module or a namespace that some code takes names from. Its prefix and the names that it exposes are binders.
#[derive(Debug)]
pub struct Import {
    /// Where it stands.
    pub scope: Id<Scope>,
    /// What it takes from.
    pub source: Source,
    /// In the order in which they apply.
    pub filters: Vec<Filter>,
    /// Whether its names need no prefix.
    pub is_open: bool,
}

/// What an import takes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    /// A file.
    File(ModulePath),
    /// The module that is this many levels around the one with the import.
    Enclosing(u8),
    /// The namespace or the submodule that this name stands for.
    Named(Id<Use>),
    /// A namespace with no name.
    Scope(Id<Scope>),
    /// Something that is not known.
    Unknown,
}

/// How a file is named. The parts of a path have `/` between them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ModulePath {
    /// From the folder of the file that names it.
    Relative(SmolStr),
    /// From a folder of libraries.
    Library(SmolStr),
}

/// A change to the names that an import takes.
#[derive(Debug)]
pub enum Filter {
    /// No others.
    Only(Vec<SmolStr>),
    /// Not these.
    Except(Vec<SmolStr>),
    /// Each of these in place of its [`Binder::original`].
    Rename(Vec<Id<Binder>>),
}

/// One entry of what a module or a namespace offers.
#[derive(Debug)]
pub struct Export {
    /// The scope of that module or namespace.
    pub scope: Id<Scope>,
    /// What is offered.
    pub what: Exported,
    /// The names that are left out of it.
    pub except: Vec<SmolStr>,
}

/// What an [`Export`] offers.
#[derive(Clone, Copy, Debug)]
pub enum Exported {
    /// What this name stands for.
    Name(Id<Use>),
    /// What is bound here.
    Binder(Id<Binder>),
    /// All that its scope defines.
    Defined,
    /// All that this import offers.
    Imported(Id<Import>),
}
