//! Finds the expressions and the names of Rhombus and Shplait in their groups, without running Racket.
//!
//! - All that is known of a language is data, in `table/`. The reader spells no form and no operator.
//! - Any group can be read, valid or not. Macros make full knowledge impossible, so an operator that has no known
//!   order is never given one: the terms around it are marked unknown.
//!
//! ```
//! use shrub_enforest::language::{Language, enforest_with};
//! use shrub_rhombus::Languages;
//! use shrub_syntax::{Document, Notation};
//!
//! let document = Document::parse("def rows = beds div 2 * width", Notation::Shrubbery);
//! let languages = Languages::default();
//! let grammar = languages.grammar(&document).unwrap();
//! assert_eq!(enforest_with(&document, &*grammar).to_string(), "(form def rows = (div beds (* 2 width)))\n");
//! ```

mod choice;
mod conventions;
mod declared;
mod grammar;
mod names;
mod qualifiers;
mod read;
mod table;
mod vocabulary;
mod words;

pub use choice::{LanguageError, LanguageName, Languages};
