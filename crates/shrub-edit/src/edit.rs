//! Edits as they are recorded, and their result.

use shrub_syntax::{Document, TextEdit, TextRange};

use crate::code::Code;
use crate::error::EditName;
use crate::target::Target;

/// The result of a batch.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edited {
    /// The new document.
    pub document: Document,
    /// The smallest changes to the old text that give the new one, in order.
    pub edits: Vec<TextEdit>,
}

/// Edits that are made together or not at all, such as those for one match.
#[derive(Clone, Debug)]
pub(crate) struct Change {
    /// What a refusal names.
    pub(crate) range: TextRange,
    /// How many matches of a rewrite its match is nested in.
    pub(crate) layer: u32,
    pub(crate) edits: Vec<Edit>,
    pub(crate) name: Option<EditName>,
}

#[derive(Clone, Debug)]
pub(crate) struct Edit {
    pub(crate) target: Target,
    pub(crate) action: Action,
    pub(crate) code: Code,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Replace(Comments, GapFrom),
    InsertBefore,
    InsertAfter(GapFrom),
    /// At the end of the list that the target holds.
    Append,
    /// Puts terms before the target and in its place, as `math.` before `floor`.
    Prefix,
    /// Only changes the gap before the target, which is a term.
    Respace(Touch),
    /// Gives an at-form arguments, before the text that is the target. The code is in parentheses.
    AddArguments,
}

/// How a term stands to the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Touch {
    Touching,
    Apart,
}

/// What becomes of the comments of code that goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comments {
    Keep,
    Drop,
}

/// Where the gap before new terms comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GapFrom {
    Document,
    Code,
}

impl Action {
    /// Whether it acts just before its target.
    pub(crate) fn is_before(self) -> bool {
        matches!(
            self,
            Action::InsertBefore | Action::Prefix | Action::Respace(_) | Action::AddArguments
        )
    }

    pub(crate) const REPLACE: Action = Action::Replace(Comments::Keep, GapFrom::Document);
}

impl Change {
    /// The text that it acts on or copies.
    pub(crate) fn extent(&self) -> TextRange {
        let ranges = self.edits.iter().map(|edit| edit.code.cover_copies(edit.target.range));
        ranges.fold(self.range, TextRange::cover)
    }
}
