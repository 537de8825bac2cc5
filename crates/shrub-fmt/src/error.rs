use std::fmt;

use shrub_syntax::{Notation, TextRange};

/// Why there is no result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The document has syntax errors, which are its diagnostics.
    Syntax,
    /// The operation does not exist for this notation.
    Unsupported(Notation),
    /// These parts cannot be written in the notation.
    Inexpressible(Vec<Obstacle>),
    /// The result would not have kept the tree or the comments. This is a bug in Shrub.
    Mismatch,
}

/// A part of a tree that a notation cannot express.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Obstacle {
    /// Where it was written, unless it was built by hand.
    pub range: Option<TextRange>,
    /// What is wrong.
    pub message: String,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Syntax => f.write_str("the text has syntax errors"),
            Error::Unsupported(notation) => {
                write!(f, "this is not available for the `{notation}` notation")
            }
            Error::Inexpressible(obstacles) => f.write_str(
                &obstacles
                    .iter()
                    .take(10)
                    .map(|obstacle| obstacle.message.as_str())
                    .collect::<Vec<_>>()
                    .join("; "),
            ),
            Error::Mismatch => f.write_str(
                "the result would not keep the tree or its comments, which is a bug in Shrub",
            ),
        }
    }
}

impl std::error::Error for Error {}

#[doc(hidden)]
impl From<shrub_layout::Mismatch> for Error {
    fn from(mismatch: shrub_layout::Mismatch) -> Error {
        match mismatch.limit() {
            Some(limit) => {
                Error::Inexpressible(vec![Obstacle { range: None, message: limit.into() }])
            }
            None => Error::Mismatch,
        }
    }
}
