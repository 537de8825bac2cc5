//! What a language says about names: the scopes of some code, what is bound in them, and what is used there.
//!
//! - [`Scopes`] is a side table, apart from the tree, and says nothing of what a use refers to. `shrub-ide` finds
//!   that, since it may take other files.
//! - A top-level group is read alone, so its table holds for as long as the group is unchanged.
//! - Reading never fails. What an unknown form might bind is there as a [`Binder`] with a [`Binder::suspect`].
//!
//! This is the interface between Shrub's own crates. Any release may change it.

mod binder;
mod modules;
mod scopes;
mod uses;

use shrub_group::Group;

pub use self::binder::{
    Binder, Definition, NameKind, Parameter, Reach, Spaces, Suspect, Visibility,
};
pub use self::modules::{Export, Exported, Filter, Import, ModulePath, Source};
pub use self::scopes::{Id, List, Scope, ScopeKind, Scopes};
pub use self::uses::{Standing, Use, Value, Via};

/// How far code is from run time: 0 in ordinary code, 1 in a macro's own code, and 1 less in a template.
pub type Phase = i8;

/// The rules of a language for names.
pub trait Scoping {
    /// The names of `groups`, which are neighbours at the top level.
    fn scopes(&self, groups: &[Group]) -> Scopes;

    /// The words that start the language's forms.
    fn forms(&self) -> Vec<&str>;

    /// Whether `name` is a form or an operator of the language, or has another meaning that a binding would hide.
    fn reserves(&self, name: &str) -> bool;

    /// Whether a module exports all that it defines, without saying so.
    fn exports_everything(&self) -> bool;
}
