//! The text and the earlier parse, as a trial sees them.

use std::ops::Range;

use text_size::{TextRange, TextSize};

use crate::reuse::ChangedLines;
use crate::{Earlier, Run, Setting, TextEdit};

/// Enough bytes that most edits fit in a copy without moving it.
const ROOM_FOR_EDITS: usize = 4096;

/// Offers the runs of `earlier` to the parser of an edited part of the text.
pub(super) struct Edited<'t> {
    earlier: &'t dyn Earlier,
    /// Where the part starts in the text.
    start: TextSize,
    changed: Option<ChangedLines>,
}

impl<'t> Edited<'t> {
    /// For `part`, which starts at `start`, after `edits`, whose offsets count from there.
    pub(super) fn new(
        earlier: &'t dyn Earlier,
        start: TextSize,
        part: &str,
        edits: &[TextEdit],
    ) -> Self {
        Edited { earlier, start, changed: ChangedLines::new(part, edits) }
    }

    fn in_text(&self, within: TextRange) -> Option<TextRange> {
        let unchanged = match self.changed {
            Some(changed) => changed.unchanged_start(within)?,
            None => within,
        };
        Some(unchanged + self.start)
    }
}

impl Earlier for Edited<'_> {
    fn groups(&self, within: TextRange, fits: &dyn Fn(Setting) -> bool) -> Option<(Run, Setting)> {
        self.earlier.groups(self.in_text(within)?, fits)
    }

    fn items(&self, within: TextRange) -> Option<Run> {
        self.earlier.items(self.in_text(within)?)
    }

    fn lines(&self, within: TextRange) -> Option<Run> {
        self.earlier.lines(self.in_text(within)?)
    }

    fn nesting_bound(&self) -> usize {
        self.earlier.nesting_bound()
    }
}

/// One copy of a text, in which each set of edits takes the place of the last. That spares a copy for each.
pub(super) struct Scratch<'t> {
    original: &'t str,
    /// Empty until there are edits.
    copy: String,
    /// The part of the original that the copy has otherwise.
    changed: Option<TextRange>,
}

impl<'t> Scratch<'t> {
    pub(super) fn new(original: &'t str) -> Self {
        Scratch { original, copy: String::new(), changed: None }
    }

    /// The original after `edits`, or `None` if they are out of order or not within it.
    pub(super) fn after(&mut self, edits: &[TextEdit]) -> Option<&str> {
        let Some(edited) = edits.iter().map(|edit| edit.range).reduce(TextRange::cover) else {
            return Some(self.original);
        };
        let stale = self.changed.map_or(edited, |changed| changed.cover(edited));
        let in_stale = |edit: &TextEdit| TextEdit::replace(edit.range - stale.start(), &edit.text);
        let edits: Vec<_> = edits.iter().map(in_stale).collect();
        let part = TextEdit::apply_all(self.original.get(Range::<usize>::from(stale))?, &edits)?;
        if self.changed.replace(edited).is_none() {
            self.copy.reserve(self.original.len() + ROOM_FOR_EDITS);
            self.copy.push_str(self.original);
        }
        let after_stale = self.original.len() - usize::from(stale.end());
        self.copy.replace_range(usize::from(stale.start())..self.copy.len() - after_stale, &part);
        Some(&self.copy)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_set_of_edits_applies_to_the_original() {
        let mut scratch = Scratch::new("oak elm");
        let insert = |at: u32, text| TextEdit::insert(at.into(), text);
        assert_eq!(scratch.after(&[insert(7, "s")]), Some("oak elms"));
        assert_eq!(scratch.after(&[insert(0, "an "), insert(3, ",")]), Some("an oak, elm"));
        assert_eq!(scratch.after(&[insert(8, "!")]), None);
        assert_eq!(scratch.after(&[]), Some("oak elm"));
        assert_eq!(
            scratch.after(&[TextEdit::delete(TextRange::new(3.into(), 7.into()))]),
            Some("oak")
        );
    }
}
