//! The columns that cure an error, and which of them was likeliest meant.

use super::moves::Line;
use super::trial::{Outcome, Trial};
use crate::{Fix, TextEdit};

/// How many columns are tried for one line.
const MOST_COLUMNS: usize = 12;

/// A column that cures the error, and the best way to get the line and that column together.
pub(super) struct Fit {
    pub(super) width: u32,
    moved: Moved,
    edits: Vec<TextEdit>,
    errors_left: usize,
}

/// What is moved, from the likeliest to have slipped to the least likely.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Moved {
    /// The line that set the column, since the lines below agree with the one that has the error.
    LineAbove,
    Line,
    Run,
}

impl Fit {
    pub(super) fn fix(&self) -> Fix {
        let column = self.width + 1;
        let title = match self.moved {
            Moved::LineAbove => format!("move the line above from column {column} to this line's"),
            Moved::Line => format!("move the line to column {column}"),
            Moved::Run => format!("move the line to column {column}, and those below it along"),
        };
        Fix { title, edits: self.edits.clone(), is_guess: false }
    }
}

/// The `candidates` that cure the error, from left to right.
pub(super) fn fitting_columns(
    line: &Line<'_>,
    candidates: &[String],
    trial: &Trial<'_>,
) -> Vec<Fit> {
    let mut candidates: Vec<_> =
        candidates.iter().map(|blank| (trial.rule().width(blank), blank)).collect();
    candidates.sort_by_key(|&(width, blank)| (width.abs_diff(line.width()), blank));
    candidates.dedup();
    candidates.truncate(MOST_COLUMNS);
    candidates.sort();
    candidates.into_iter().filter_map(|(width, blank)| fit(line, width, blank, trial)).collect()
}

fn fit(line: &Line<'_>, width: u32, blank: &str, trial: &Trial<'_>) -> Option<Fit> {
    let edits = vec![line.move_to(blank)?];
    let alone = match trial.outcome(&edits) {
        Outcome::StillWrong => return None,
        Outcome::WrongBelow => None,
        Outcome::Cured { errors_left } => {
            Some(Fit { width, moved: Moved::Line, edits, errors_left })
        }
    };
    if alone.as_ref().is_some_and(|fit| fit.errors_left == 0) {
        return alone;
    }
    let tried = |moved, edits: Vec<TextEdit>| {
        trial.errors_left(&edits).map(|errors_left| Fit { width, moved, edits, errors_left })
    };
    // A line at the margin has not slipped there from further right.
    let setter = (width > 0 && line.is_near(width)).then(|| line.above_in(width)).flatten();
    let edit = setter.and_then(|setter| setter.move_to(&line.blank()));
    let above = edit
        .filter(|edit| !trial.moves_group(edit))
        .and_then(|edit| tried(Moved::LineAbove, vec![edit]));
    let run = line.move_run_to(blank).and_then(|edits| tried(Moved::Run, edits));
    [alone, above, run].into_iter().flatten().min_by_key(|fit| fit.errors_left)
}

/// The fix for the nearest column. If two are as good, they give different trees, and the fix is a guess: the
/// outer one after a blank line, and otherwise the inner.
pub(super) fn likeliest(line: &Line<'_>, fits: &[Fit]) -> Option<Fix> {
    let cost = |fit: &Fit| {
        let distance = fit.width.abs_diff(line.width());
        let is_far = !line.is_near(fit.width);
        (is_far, fit.errors_left, distance, fit.moved, !line.follows_bar_in(fit.width))
    };
    let least = fits.iter().map(cost).min()?;
    let best: Vec<_> = fits.iter().filter(|fit| cost(fit) == least).collect();
    let chosen = if line.follows_blank_line() { best.first() } else { best.last() }?;
    Some(Fix { is_guess: best.len() > 1, ..chosen.fix() })
}
