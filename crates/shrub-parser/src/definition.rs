//! What a notation's module gives the rest of the crate.

use crate::engine::{Input, Lexeme};
use crate::{ColumnRule, Output, SyntaxKind};

/// All that this crate knows of one notation.
pub(crate) struct Definition {
    pub(crate) name: &'static str,
    /// Without its dot.
    pub(crate) extension: Option<&'static str>,
    pub(crate) columns: ColumnRule,
    /// The token that starts a text, after one of the given kind.
    pub(crate) lex: fn(&str, SyntaxKind) -> Lexeme,
    pub(crate) parse: fn(Input<'_>) -> Output,
}
