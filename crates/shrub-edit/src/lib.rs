//! Edits that cannot break the layout, and patterns that look like code.
//!
//! An [`Editor`] collects a batch of edits to an immutable document. Applying it gives exactly the tree that
//! the edits meant, with every dependent line moved and every comment kept, or else an error.
//!
//! ```
//! use shrub_edit::Editor;
//! use shrub_syntax::{Document, Notation};
//!
//! let document = Document::parse("sow(oak,\n    elm) // spring\n", Notation::Shrubbery);
//! let name = document.groups().next().unwrap().terms().next().unwrap();
//! let mut editor = Editor::new(&document);
//! editor.replace(&name, "transplant");
//! assert_eq!(editor.apply().unwrap().document.text(), "transplant(oak,\n           elm) // spring\n");
//! ```
//!
//! A [`Pattern`] finds code whatever its layout, and a [`Rewrite`] replaces what it finds.

mod apply;
mod code;
mod edit;
mod editor;
mod error;
mod expression;
mod fragment;
mod ignore;
mod list;
mod locate;
mod notation;
mod origin;
mod pattern;
mod realign;
mod rewrite;
mod rules;
mod shapes;
mod target;
mod template;
#[cfg(test)]
mod testing;
mod text_edits;
mod walk;

pub use code::Code;
pub use edit::Edited;
pub use editor::Editor;
pub use error::{CodeError, Error, Refusal};
pub use pattern::{Capture, Condition, ConditionError, Kind, Match, Pattern};
pub use realign::realign;
pub use rewrite::{Rewrite, Rewritten};
pub use rules::{Rule, RulesError, Severity};
pub use target::Target;
pub use template::Template;
pub use walk::{Part, Step, Walk, transform, visit, walk};
