//! The lossless syntax tree: every byte of the text, valid or not, in a green/red tree with typed views.
//!
//! ```
//! use shrub_syntax::{Document, Notation, view::Term};
//!
//! let document = Document::parse("// Taller each year.\ngrow(oak): slowly\n", Notation::Shrubbery);
//! assert!(document.diagnostics().is_empty());
//! assert_eq!(document.syntax().to_string(), document.text());
//!
//! let group = document.groups().next().unwrap();
//! assert_eq!(group.leading_comments()[0].text(), "// Taller each year.");
//! let Some(Term::Bracketed(arguments)) = group.terms().nth(1) else { panic!() };
//! assert!(arguments.touches_previous());
//! ```

mod build;
#[doc(hidden)]
pub mod cut;
mod document;
mod dump;
pub mod green;
mod line_index;
mod node;
mod parsed;
#[doc(hidden)]
pub mod prose;
mod reuse;
#[doc(hidden)]
pub mod sketch;
pub mod view;

pub use document::Document;
pub use line_index::{ColumnUnit, LineIndex, Position};
pub use node::{Shrub, SyntaxElement, SyntaxNode, SyntaxToken};
/// The version of rowan whose types these are.
pub use rowan;
pub use shrub_parser::{
    Clues, Code, Detected, Diagnostic, Fix, MAX_NESTING, Notation, Related, SyntaxKind, TextEdit,
    TuplexToken, UnknownNotation, tuplex_tokens,
};
#[doc(hidden)]
pub use shrub_parser::{ColumnRule, Family};
pub use text_size::{TextRange, TextSize};
