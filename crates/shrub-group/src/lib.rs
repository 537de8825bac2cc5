//! The abstract group tree, which a language is built on: no trivia, no separators, no optional marks, and
//! literals as values.
//!
//! ```
//! use shrub_group::{Bracket, Group, Term, lower};
//! use shrub_syntax::{Document, Notation};
//!
//! let tree = lower(&Document::parse("grow(oak, 0x10) // rings", Notation::Shrubbery));
//! assert_eq!(tree.to_string(), "(multi (group grow (parens (group oak) (group 16))))");
//!
//! let arguments = [Group::new([Term::identifier("oak")]), Group::new([Term::integer(16)])];
//! let by_hand = Group::new([Term::identifier("grow"), Term::bracketed(Bracket::Parens, arguments)]);
//! assert_eq!(tree.groups, [by_hand]);
//! ```

mod json;
mod lower;
mod sexp;
mod tree;

pub use json::{JsonError, write_json};
pub use lower::{lower, lower_group};
#[doc(hidden)]
pub use lower::{lower_head, lower_outline, lower_top};
#[doc(hidden)]
pub use sexp::{Content, Sexp};
pub use sexp::{SexpError, write_sexp};
pub use shrub_literal::{Atom, Datum, Exact, Float, SmolStr};
pub use tree::{Alternative, Bracket, Group, Term, TermKind, Tree};
