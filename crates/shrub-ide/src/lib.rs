//! Editor services as plain functions over a document and offsets. All of them work on text with errors,
//! and take an offset past the end for the end. Those that go by binding, and reach into other files, belong to a
//! [`Workspace`].
//!
//! ```
//! use shrub_syntax::{Document, Notation, TextEdit};
//!
//! let document = Document::parse("sow(oak,\n    elm", Notation::Shrubbery);
//! assert_eq!(shrub_ide::indentation_candidates(&document, 1), [4]);
//! let edits = shrub_ide::rename(&document, 0.into(), "plant").unwrap();
//! assert_eq!(TextEdit::apply_all(document.text(), &edits).unwrap(), "plant(oak,\n      elm");
//! ```

mod actions;
mod diff;
mod folding;
mod highlight;
mod indent;
mod names;
mod navigate;
mod outline;
mod place;
mod workspace;

pub use actions::{Action, ActionKind, actions, realignment};
#[doc(hidden)]
pub use actions::{Refactoring, error_fixes, refactorings, rule_fix};
pub use diff::edits_between;
pub use folding::{Fold, FoldKind, folds};
pub use highlight::{Highlight, highlights};
#[doc(hidden)]
pub use indent::is_layout_line;
pub use indent::{Indenter, Typist, best_indentation, indentation_candidates, reindent, shift};
pub use names::{RenameError, occurrences, rename};
pub use navigate::{Direction, Step, matching_bracket, selection_ranges, step};
pub use outline::{Definitions, Symbol, outline};
pub use shrub_enforest::names::NameKind;
pub use workspace::{
    Access, Colour, Coloured, Completion, Description, File, FileEdits, Files, Location, Reference,
    Refusal, Renaming, Signature, Workspace,
};
