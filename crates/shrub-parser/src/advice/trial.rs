//! Reads the top-level group around an error with some edits made.

use text_size::TextSize;

use crate::column::{Column, ColumnRule};
use crate::engine::{Input, Purpose};
use crate::{Diagnostic, Notation, TextEdit};

/// What some edits do to an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    /// It is gone, and the group has fewer errors.
    Cured,
    /// It is gone, but there is a new one further on.
    WrongBelow,
    /// There is still an error in its place, or a new one above.
    StillWrong,
}

pub(super) struct Trial<'t> {
    /// The text up to the end of the group.
    pub(super) text: &'t str,
    notation: Notation,
    /// Where the group starts.
    start: TextSize,
    /// Where the error is.
    error: TextSize,
    errors: usize,
    errors_above: usize,
}

impl<'t> Trial<'t> {
    pub(super) fn new(text: &'t str, notation: Notation, restarts: &[u32], error: Column) -> Self {
        let (above, below) =
            restarts.split_at(restarts.partition_point(|&at| at < error.line_start));
        let start = TextSize::new(above.last().copied().unwrap_or(0));
        let end = below.iter().find(|&&at| at > error.offset).map_or(text.len(), |&at| at as usize);
        let errors = errors_in(&text[start.into()..end], notation);
        let is_above = |other: &&Diagnostic| start + other.range.start() < error.offset.into();
        Trial {
            text: &text[..end],
            notation,
            start,
            error: error.offset.into(),
            errors: errors.len(),
            errors_above: errors.iter().filter(is_above).count(),
        }
    }

    pub(super) fn rule(&self) -> ColumnRule {
        self.notation.definition().columns
    }

    pub(super) fn cures(&self, edits: &[TextEdit]) -> bool {
        self.outcome(edits) == Outcome::Cured
    }

    pub(super) fn outcome(&self, edits: &[TextEdit]) -> Outcome {
        let shifted = |edit: &TextEdit| {
            Some(TextEdit::replace(edit.range.checked_sub(self.start)?, edit.text.as_str()))
        };
        let in_group = edits.iter().map(shifted).collect::<Option<Vec<_>>>();
        let group = &self.text[self.start.into()..];
        let Some(edited) = in_group.and_then(|edits| TextEdit::apply_all(group, &edits)) else {
            return Outcome::StillWrong;
        };
        let moved = edits
            .iter()
            .filter(|edit| edit.range.end() <= self.error)
            .fold(self.error, |at, edit| at + TextSize::of(&edit.text) - edit.range.len());
        let errors = errors_in(&edited, self.notation);
        let starts = || errors.iter().map(|error| self.start + error.range.start());
        if starts().any(|start| start == moved)
            || starts().filter(|&start| start < moved).count() > self.errors_above
        {
            Outcome::StillWrong
        } else if errors.len() < self.errors {
            Outcome::Cured
        } else {
            Outcome::WrongBelow
        }
    }
}

fn errors_in(text: &str, notation: Notation) -> Vec<Diagnostic> {
    let input = Input { text, earlier: None, purpose: Purpose::Diagnostics };
    (notation.definition().parse)(input).diagnostics
}
