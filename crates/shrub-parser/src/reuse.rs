//! How a parser skips what an earlier parse of nearly the same text has already read.

use text_size::{TextRange, TextSize};

use crate::{SyntaxKind, TextEdit};

/// An earlier parse. It may offer only text that is unchanged and that none of its
/// [barriers](crate::Output::reuse_barriers) touches.
///
/// A run starts at the start of `within`. Whatever shows that it ends where it does lies in `within` too.
pub trait Earlier {
    /// Sibling groups, from one that starts a line, if the setting in which they were read `fits`.
    /// Another unchanged sibling must start a line after them, so that they are known to end there.
    fn groups(&self, within: TextRange, fits: &dyn Fn(Setting) -> bool) -> Option<(Run, Setting)>;

    /// As `groups`, for items of a list that start lines and are in no bracket.
    fn items(&self, within: TextRange) -> Option<Run>;

    /// Top-level text, from the content of a line up to that of a later line.
    fn lines(&self, within: TextRange) -> Option<Run>;

    /// Its [`Output::nesting_bound`](crate::Output::nesting_bound).
    fn nesting_bound(&self) -> usize;
}

/// All that the reading of some groups may owe to what is around them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setting {
    /// The number of blocks, alternatives, brackets and texts around them.
    pub nesting: usize,
    /// The innermost bracket around them.
    pub enclosure: Enclosure,
}

/// What a bracket means for the groups in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Enclosure {
    /// There is no bracket.
    None,
    /// They are directly in it, with a `,` after each.
    Commas,
    /// It is `'…'`, so a `'` would close it.
    Quotes,
    /// They are in a block in it, or it is `'«…»'`.
    Other,
}

/// Siblings that would parse as they did.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// Their length.
    pub length: TextSize,
    /// The kind of their last token.
    pub last: SyntaxKind,
}

/// The whole lines that some edits touch, with the line ends before and after them.
#[derive(Clone, Copy, Debug)]
pub struct ChangedLines {
    /// Where they are in the old text.
    old: TextRange,
    /// Where they end in the new text.
    new_end: TextSize,
}

impl ChangedLines {
    /// The lines of `text` from the first of `edits` to the last, if there are any.
    pub fn new(text: &str, edits: &[TextEdit]) -> Option<Self> {
        let (start, end) = (edits.first()?.range.start().into(), edits.last()?.range.end().into());
        let start = text[..start].rfind(['\n', '\r']).unwrap_or(0);
        let end = text[end..].find(['\n', '\r']).map_or(text.len(), |at| end + at + 1);
        let old = TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32));
        let moved = |end, edit: &TextEdit| end - edit.range.len() + TextSize::of(&edit.text);
        Some(ChangedLines { old, new_end: edits.iter().fold(old.end(), moved) })
    }

    /// Where the old text has `new`, a range of the new text, as far as that is unchanged from its start on.
    pub fn unchanged_start(self, new: TextRange) -> Option<TextRange> {
        if new.start() < self.old.start() {
            Some(TextRange::new(new.start(), new.end().min(self.old.start())))
        } else {
            Some(new.checked_sub(self.new_end)? + self.old.end())
        }
    }
}
