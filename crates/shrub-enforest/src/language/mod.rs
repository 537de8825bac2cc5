//! What a language tells the tools. A notation says how text becomes groups, and a language says how the terms
//! of a group form expressions.
//!
//! - A group is read alone. All that it needs from the groups around it is a [`Context`].
//! - Reading never fails. What a language cannot know is [`Construct::Unknown`].

mod conventions;
mod forest;
mod habit;
mod numbered;
mod order;
mod reading;
mod readings;

use std::fmt::Debug;

use shrub_group::Term;
use shrub_syntax::sketch::Need;
use shrub_syntax::{Document, Notation};

pub use self::conventions::{Conventions, Spacing};
pub use self::forest::enforest_with;
#[doc(hidden)]
pub use self::habit::Habit;
pub use self::order::{Grouping, Precedence, Relation};
pub use self::reading::{Construct, Phrase, PhraseId, Reading, Role};
pub use self::readings::{Readings, Standing};
use crate::names::Scoping;

/// A language, such as Rhombus or the one that a table of [`Operators`](crate::Operators) defines.
pub trait Language: Debug + Send + Sync {
    /// The grammar of `document`, with what that declares for itself. `None` if the document is not in this
    /// language, so that tools go by its terms.
    fn grammar(&self, document: &Document) -> Option<Box<dyn Grammar + '_>>;

    /// All that [`grammar`](Self::grammar) looks at in a document of `notation`. With `None`, it may be anything.
    #[doc(hidden)]
    fn needs(&self, _notation: Notation) -> Option<Vec<Need<'_>>> {
        None
    }

    /// The rules for the names of `document`. With `None`, names go by their spelling.
    #[doc(hidden)]
    fn scoping(&self, _document: &Document) -> Option<Box<dyn Scoping + '_>> {
        None
    }

    /// How the code of `document` usually goes on after `word`, which has its dots.
    #[doc(hidden)]
    fn habit(&self, _document: &Document, _word: &str) -> Option<Habit> {
        None
    }
}

/// A language as one document has it.
pub trait Grammar {
    /// Finds the phrases of a group that has `terms` and stands in `context`.
    fn read(&self, terms: &[Term], context: Context) -> Reading;

    /// The places where code that comes alone, such as a pattern, may belong. The likeliest is first.
    fn statement_contexts(&self) -> &[Context] {
        &[Context::TOP]
    }

    /// Whether the document gives `word`, which the language has, a meaning that is not known.
    #[doc(hidden)]
    fn is_redefined(&self, _word: &str) -> bool {
        false
    }

    /// Whether `name`, which is read as a value before a dot, may be a [`Role::Namespace`] after all.
    #[doc(hidden)]
    fn may_be_namespace(&self, _name: &str) -> bool {
        false
    }

    /// How its code is usually written, if that is known.
    fn conventions(&self) -> Option<&dyn Conventions> {
        None
    }
}

/// Where a group stands, such as among statements or among parameters. Each grammar numbers its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Context(pub u16);

impl Context {
    /// The top level of a document.
    pub const TOP: Context = Context(0);
}
