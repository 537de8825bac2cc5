//! Racket's own notation for data: the inside of `#{…}`, and the atoms of a printed S-expression.

mod character;
mod number;
mod read;
mod write;

pub use read::{ReadError, read_datum};

/// Whether `c` ends a symbol or a number.
fn is_delimiter(c: char) -> bool {
    c.is_whitespace()
        || matches!(
            c,
            '(' | ')' | '[' | ']' | '{' | '}' | '"' | ',' | '\'' | '`' | ';' | '\u{feff}'
        )
}
