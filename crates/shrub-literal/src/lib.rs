//! The values of atoms: numbers, strings and Racket data, decoded from their spellings and written back.
//!
//! The lexer uses this crate to check a literal and the lowering pass to get its value, so the two cannot
//! disagree.
//!
//! This crate is an implementation detail: any release may change what `shrub-group` does not export from it.
//!
//! ```
//! use shrub_literal::Atom;
//!
//! assert_eq!(Atom::from_number("-0x1_0").unwrap().to_string(), "-16");
//! assert_eq!(Atom::from_number("6/4").unwrap().to_string(), "3/2");
//! assert_eq!(Atom::Identifier("two words".into()).to_string(), "|two words|");
//! ```

mod atom;
mod exact;
mod number;
mod racket;
mod string;

pub use atom::{Atom, Datum, Float};
pub use exact::Exact;
pub use racket::{ReadError, read_datum};
pub use smol_str::SmolStr;
pub use string::{EscapeError, unescape_bytes, unescape_string};
