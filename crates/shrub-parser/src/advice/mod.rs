//! The hints and the fix for a line that starts in the wrong column.
//!
//! The parser says what is open around such a line. Whether a column fits also depends on the lines below, which
//! it has not read yet. So advice is given after the parse, and only once the text has been read with it.

mod edited;
mod fits;
mod moves;
mod trial;

use std::collections::HashMap;

use self::fits::Fit;
use self::moves::Line;
use self::trial::Trial;
use crate::engine::{Input, describe};
use crate::notes::{Cause, Notes, StrayLine};
use crate::{Code, Fix, Notation, Output, TextEdit};

/// A line's advice costs several readings of its top-level group. So lines get advice up to this number,
/// and until their groups add up to this many bytes.
const MOST_LINES: usize = 100;
const MOST_BYTES: usize = 512 << 10;

/// Adds hints and fixes to the diagnostics of the stray lines in `output`.
pub(crate) fn advise(input: Input<'_>, notation: Notation, output: &mut Output) {
    let Notes { lines, restarts, .. } = std::mem::take(&mut output.notes);
    // Text that was read again has its later note last.
    let by_start: HashMap<_, _> = lines.iter().map(|line| (line.error(), line)).collect();
    let errors = output.diagnostics.iter_mut().filter(|error| {
        matches!(error.code, Code::WrongIndentation | Code::MixedTabs | Code::EmptyBlock)
    });
    let with_lines = errors.filter_map(|error| {
        Some((*by_start.get(&(error.range.start(), error.code == Code::EmptyBlock))?, error))
    });
    let mut bytes = 0;
    for (stray, error) in with_lines.take(MOST_LINES) {
        if bytes > MOST_BYTES {
            break;
        }
        let trial = Trial::new(input, notation, &restarts, error.range.start(), stray.column);
        bytes += trial.group().len();
        let line = Line::new(&trial, stray.column);
        let mut fits = fits::fitting_columns(&line, &stray.candidates, &trial);
        // The first `|` of 2019 has a range of columns, as has the first line of a block that may be empty. And a
        // `|` that an inner group has taken was not compared with the bars around that.
        let is_far = !fits.iter().any(|fit| line.is_near(fit.width));
        if is_far && error.code == Code::WrongIndentation {
            fits.extend(fits::fitting_columns(&line, &line.neighbours(), &trial));
            fits.sort_by_key(|fit| fit.width);
        }
        if error.code == Code::WrongIndentation && error.help.is_none() {
            error.help = unusual_space(&line).or_else(|| list_columns(&line, &fits));
        }
        error.fix = match error.code {
            Code::MixedTabs => fits.first().filter(|_| fits.len() == 1).map(Fit::fix),
            _ => added_mark(stray.cause, &trial).or_else(|| move_fix(&line, stray, &fits, &trial)),
        };
    }
}

fn added_mark(cause: Cause, trial: &Trial<'_>) -> Option<Fix> {
    let (title, edit) = match cause {
        Cause::NoColon(end) => ("add a `:` to the line above", TextEdit::insert(end, ":")),
        Cause::NoBackslash(end) => {
            ("continue the line above with a `\\`", TextEdit::insert(end, " \\"))
        }
        _ => return None,
    };
    let edits = vec![edit];
    trial.errors_left(&edits).map(|_| Fix { title: title.into(), edits, is_guess: false })
}

fn move_fix(line: &Line<'_>, stray: &StrayLine, fits: &[Fit], trial: &Trial<'_>) -> Option<Fix> {
    let is_on_one_side = fits.iter().all(|fit| fit.width < line.width())
        || fits.iter().all(|fit| fit.width > line.width());
    match stray.cause {
        Cause::SlipFromFirst => {
            let first = trial.rule().width(stray.candidates.first()?);
            fits.iter().find(|fit| fit.width == first).map(Fit::fix)
        }
        Cause::Slip if is_on_one_side => fits::likeliest(line, fits),
        _ if !fits.iter().any(|fit| line.is_near(fit.width)) => None,
        // The block may just as well be waiting to be written.
        Cause::SlipFromBlock(_) => fits.first().map(|fit| Fix { is_guess: true, ..fit.fix() }),
        _ => fits::likeliest(line, fits),
    }
}

fn unusual_space(line: &Line<'_>) -> Option<String> {
    let unusual = line.indentation().chars().find(|c| !matches!(c, ' ' | '\t'))?;
    Some(format!("its indentation holds {}, which counts as one column", describe(unusual)))
}

fn list_columns(line: &Line<'_>, fits: &[Fit]) -> Option<String> {
    let others = fits.iter().filter(|fit| fit.width != line.width());
    let mut numbers: Vec<_> = others.map(|fit| (fit.width + 1).to_string()).collect();
    numbers.dedup();
    let last = numbers.pop()?;
    let choices =
        if numbers.is_empty() { last } else { format!("{} or {last}", numbers.join(", ")) };
    Some(format!(
        "it starts in column {}, but may start only in column {choices}",
        line.width() + 1
    ))
}
