//! Reads the top-level group around an error with some edits made.

use std::cell::RefCell;

use text_size::TextSize;

use super::edited::{Edited, Scratch};
use crate::column::{Column, ColumnRule};
use crate::engine::{Input, Purpose};
use crate::{Diagnostic, Earlier, Notation, TextEdit};

/// What some edits do to an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    /// It is gone, and the group has fewer errors.
    Cured { errors_left: usize },
    /// It is gone, but there is a new one further on.
    WrongBelow,
    /// There is still an error in its place, or a new one above.
    StillWrong,
}

pub(super) struct Trial<'t> {
    /// The text up to the end of the group.
    pub(super) text: &'t str,
    notation: Notation,
    earlier: Option<&'t dyn Earlier>,
    /// Where the group starts.
    start: TextSize,
    /// The group as the last trial read it.
    scratch: RefCell<Scratch<'t>>,
    /// Where the error is.
    error: TextSize,
    /// Whether other top-level groups line up with this one.
    is_anchored: bool,
    errors: usize,
    errors_above: usize,
}

impl<'t> Trial<'t> {
    /// For the error that starts at `error`, and is due to the line of `column`.
    pub(super) fn new(
        Input { text, earlier, .. }: Input<'t>,
        notation: Notation,
        restarts: &[u32],
        error: TextSize,
        column: Column,
    ) -> Self {
        let line_start = column.line_start.min(error.into());
        let above = &restarts[..restarts.partition_point(|&at| at < line_start)];
        let below = &restarts[restarts.partition_point(|&at| at <= column.offset)..];
        let start = TextSize::new(above.last().copied().unwrap_or(0));
        let end = below.first().map_or(text.len(), |&at| at as usize);
        let mut trial = Trial {
            text: &text[..end],
            notation,
            earlier,
            start,
            scratch: RefCell::new(Scratch::new(&text[start.into()..end])),
            error,
            is_anchored: restarts.len() > 1,
            errors: 0,
            errors_above: 0,
        };
        let errors = trial.errors_after(&[]).unwrap_or_default();
        trial.errors = errors.len();
        trial.errors_above =
            errors.iter().filter(|other| start + other.range.start() < error).count();
        trial
    }

    pub(super) fn group(&self) -> &'t str {
        &self.text[self.start.into()..]
    }

    pub(super) fn rule(&self) -> ColumnRule {
        self.notation.definition().columns
    }

    /// Whether `edit` would move the group out of line with the others, which a trial does not read.
    pub(super) fn moves_group(&self, edit: &TextEdit) -> bool {
        self.is_anchored && edit.range.start() == self.start
    }

    /// The number of the group's errors after `edits`, if those cure this one.
    pub(super) fn errors_left(&self, edits: &[TextEdit]) -> Option<usize> {
        match self.outcome(edits) {
            Outcome::Cured { errors_left } => Some(errors_left),
            Outcome::WrongBelow | Outcome::StillWrong => None,
        }
    }

    pub(super) fn outcome(&self, edits: &[TextEdit]) -> Outcome {
        let Some(errors) = self.errors_after(edits) else { return Outcome::StillWrong };
        let moved = edits
            .iter()
            .filter(|edit| edit.range.end() <= self.error)
            .fold(self.error, |at, edit| at + TextSize::of(&edit.text) - edit.range.len());

        let starts = || errors.iter().map(|error| self.start + error.range.start());
        if starts().any(|start| start == moved)
            || starts().filter(|&start| start < moved).count() > self.errors_above
        {
            Outcome::StillWrong
        } else if errors.len() < self.errors {
            Outcome::Cured { errors_left: errors.len() }
        } else {
            Outcome::WrongBelow
        }
    }

    /// The errors of the group after `edits`, with offsets from its start. `None` if an edit is not in it.
    fn errors_after(&self, edits: &[TextEdit]) -> Option<Vec<Diagnostic>> {
        let shifted = |edit: &TextEdit| {
            Some(TextEdit::replace(edit.range.checked_sub(self.start)?, edit.text.as_str()))
        };
        let edits = edits.iter().map(shifted).collect::<Option<Vec<_>>>()?;
        let group = self.group();
        let mut scratch = self.scratch.borrow_mut();
        let text = scratch.after(&edits)?;
        // The group may be the whole file, so a trial skips what the parse itself could.
        let edited = self.earlier.map(|earlier| Edited::new(earlier, self.start, group, &edits));
        let earlier = edited.as_ref().map(|edited| edited as &dyn Earlier);
        let input = Input::new(text, earlier, Purpose::Diagnostics);
        Some((self.notation.definition().parse)(input).diagnostics)
    }
}
