use std::fmt;

use shrub_syntax::{Document, MAX_NESTING, TextRange};

/// Why a batch of edits was not applied.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The edit at this range lies in code that another edit replaces or deletes.
    Overlap(TextRange),
    /// This range is not a run of whole terms, groups or alternatives of the document.
    NotSyntax(TextRange),
    /// The target with this range is from another document.
    OtherDocument(TextRange),
    /// New code is malformed.
    Code(CodeError),
    /// The notation has no way to write the result, such as a block in the middle of a group. A
    /// [`Refusal`] says where and why.
    Inexpressible,
    /// Matching a pattern that uses a name twice would take too long.
    TooCostly,
    /// The document nests past [`MAX_NESTING`], so the structure of a part of it is unknown.
    TooDeep,
    /// Nested matches would multiply the code past all reason.
    TooLarge,
    /// The notation could write the result, but not by changing the code at that place.
    Unsupported,
    /// A syntax error nearby would make the result be read as something else.
    Syntax,
    /// The result would not mean in its language what the rewrite says. A [`Refusal`] says why.
    Meaning,
    /// The result would not be read as it was meant. This is a bug in Shrub.
    Fault,
}

/// An edit or a match that was left out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    /// Its range in the old text.
    pub range: TextRange,
    /// The kind of trouble.
    pub error: Error,
    /// What is wrong, in words.
    pub reason: String,
    edit: Option<Box<EditName>>,
}

/// One of the edits of an [`Editor`](crate::Editor).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct EditName {
    /// Its place among the edits, from 1.
    pub(crate) number: usize,
    /// The method that asked for it, such as `insert_after`.
    pub(crate) method: &'static str,
}

impl Refusal {
    /// Which edit of an [`Editor`](crate::Editor) it is, from 1. `None` for a match, or if the trouble is with no
    /// one edit.
    pub fn edit(&self) -> Option<usize> {
        self.edit.as_ref().map(|edit| edit.number)
    }

    pub(crate) fn of_edit(self, edit: Option<EditName>) -> Refusal {
        Refusal { edit: edit.map(Box::new), ..self }
    }

    pub(crate) fn new(range: TextRange, error: Error, reason: Option<&str>) -> Refusal {
        Refusal {
            range,
            reason: reason.map_or_else(|| error.to_string(), Into::into),
            error,
            edit: None,
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(EditName { number, method }) = self.edit.as_deref() {
            write!(f, "edit {number} (`{method}`) ")?;
        }
        write!(f, "at {:?}: {}", self.range, self.reason)
    }
}

impl std::error::Error for Refusal {}

pub(crate) fn check_depth(document: &Document) -> Result<(), Error> {
    if document.is_too_deep() { Err(Error::TooDeep) } else { Ok(()) }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Overlap(range) => write!(f, "the edit at {range:?} overlaps another"),
            Error::NotSyntax(range) => {
                write!(f, "{range:?} is not a run of whole terms, groups or alternatives")
            }
            Error::OtherDocument(range) => {
                write!(f, "the target at {range:?} is from another document")
            }
            Error::Code(error) => error.fmt(f),
            Error::Inexpressible => f.write_str("the notation cannot express the result"),
            Error::TooDeep => {
                write!(f, "the code nests deeper than the limit of {MAX_NESTING} levels")
            }
            Error::Meaning => f.write_str("the result would not keep its meaning"),
            Error::TooLarge => f.write_str("the result would be too large"),
            Error::Unsupported => f.write_str("the code cannot be changed that way at this place"),
            Error::Syntax => {
                f.write_str("a syntax error nearby would change what the result means")
            }
            Error::Fault => {
                f.write_str("the result would not be read as it was meant, which is a bug in Shrub")
            }
            Error::TooCostly => f.write_str(
                "the pattern has too many ways to match here; give it fewer repetitions",
            ),
        }
    }
}

impl std::error::Error for Error {}

impl From<CodeError> for Error {
    fn from(error: CodeError) -> Self {
        Error::Code(error)
    }
}

/// What is wrong with a pattern, a template or the text of new code.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CodeError {
    /// The text that is wrong.
    pub text: String,
    /// Where in it.
    pub range: TextRange,
    /// What is wrong.
    pub message: String,
    /// How to write it instead.
    pub help: Option<String>,
}

impl fmt::Display for CodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "in `{}`: {}", self.text, self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

impl std::error::Error for CodeError {}
