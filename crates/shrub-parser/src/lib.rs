//! Lexers and parsers that turn text into a flat list of [`Event`]s and a list of [`Diagnostic`]s.
//!
//! This crate is an implementation detail: any release may change what `shrub-syntax` does not export from it.
//!
//! It knows no tree; `shrub-syntax` builds one from the events.
//! Parsing never fails: the tokens always add up to the whole text, and the nodes are always balanced.
//!
//! ```
//! use shrub_parser::{Code, Notation, parse};
//!
//! let output = parse("plant(oak", Notation::Shrubbery);
//! assert_eq!(output.diagnostics[0].code, Code::UnclosedBracket);
//! ```

mod advice;
mod bangra;
mod column;
mod definition;
mod diagnostic;
mod engine;
mod event;
mod family;
mod formula;
mod header;
mod kind;
mod layout;
mod notation;
mod notes;
mod reuse;
mod sapling;
mod shrubbery;
mod shrubbery2019;
mod swar;
mod tuplex;

pub use column::ColumnRule;
pub use diagnostic::{Code, Diagnostic, Fix, Related, TextEdit};
use engine::{FlushQuotes, Input, Purpose};
pub use event::{Event, Output};
pub use family::Family;
pub use kind::SyntaxKind;
pub use notation::{Clues, Detected, Notation, UnknownNotation};
pub use reuse::{ChangedLines, Earlier, Enclosure, Run, Setting};
pub use tuplex::{TuplexToken, tuplex_tokens};

/// How deep brackets, blocks, alternatives and at-forms may nest. Anything deeper is a diagnostic, which
/// bounds the stack that any walk over a tree needs.
pub const MAX_NESTING: usize = 300;

/// Parses `text`.
///
/// # Panics
///
/// If `text` is 4 GiB or longer, since offsets have 32 bits.
pub fn parse(text: &str, notation: Notation) -> Output {
    run(Input::new(text, None, Purpose::Tree), notation)
}

/// The diagnostics that [`parse`] would give, without the cost of the events.
pub fn check(text: &str, notation: Notation) -> Vec<Diagnostic> {
    run(Input::new(text, None, Purpose::Diagnostics), notation).diagnostics
}

/// As [`parse`], with an [`Event::Reused`] in the place of each run that `earlier` offers.
pub fn reparse(text: &str, notation: Notation, earlier: &dyn Earlier) -> Output {
    run(Input::new(text, Some(earlier), Purpose::Tree), notation)
}

fn run(input: Input<'_>, notation: Notation) -> Output {
    assert!(u32::try_from(input.text.len()).is_ok(), "text of 4 GiB or more cannot be parsed");
    let mut output = (notation.definition().parse)(input);
    if output.notes.has_flush_quote && !output.diagnostics.is_empty() {
        let wary =
            (notation.definition().parse)(Input { flush_quotes: FlushQuotes::Unclosed, ..input });
        if (1..=output.diagnostics.len()).contains(&wary.diagnostics.len()) {
            output = wary;
        }
    }
    advice::advise(input, notation, &mut output);
    output
}
