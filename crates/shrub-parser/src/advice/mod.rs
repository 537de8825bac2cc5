//! The hints and the fix for a line that starts in the wrong column.
//!
//! The parser says what is open around such a line. Whether a column fits also depends on the lines below, which
//! it has not read yet. So advice is given after the parse, and only once the text has been read with it.

mod moves;
mod trial;

use text_size::TextSize;

use self::moves::{Extent, Line};
use self::trial::{Outcome, Trial};
use crate::column::Column;
use crate::engine::describe;
use crate::{Code, Diagnostic, Fix, Notation, Output, TextEdit};

/// How many columns are tried for one line.
const MOST_COLUMNS: usize = 12;

/// Lines get advice up to this number, and in a large file up to fewer, which bounds the time.
const MOST_LINES: usize = 100;
const MOST_LINES_TIMES_BYTES: usize = 16 << 20;

/// How many columns a line is believed to have slipped.
const LONGEST_SLIP: u32 = 2;

/// What the parser leaves for [`advise`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    pub(crate) lines: Vec<StrayLine>,
    /// The starts of lines from which the text can be read without what comes before.
    pub(crate) restarts: Vec<u32>,
}

/// A line that has been reported for its column.
#[derive(Clone, Debug)]
pub(crate) struct StrayLine {
    /// The column of the token that has the error.
    pub(crate) column: Column,
    /// Whitespace that reaches each column in which it might belong.
    pub(crate) candidates: Vec<String>,
    /// The column that it was compared with.
    pub(crate) expected: Option<Column>,
    pub(crate) cause: Cause,
}

/// What the likeliest mistake is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Slip,
    /// It has slipped, and belongs in the expected column even if another is nearer.
    SlipFromExpected,
    /// The line above lacks a `:` at this offset.
    NoColon(TextSize),
    /// The line above lacks a `\` at this offset, as in `def a =⏎  1`.
    NoBackslash(TextSize),
    /// It was meant to be indented, but the line above can take no block.
    NoRoomForBlock,
}

/// The margin, and the indentation of each line before `line_start` that no later one is left of.
pub(crate) fn margins_above(text: &str, line_start: u32) -> Vec<String> {
    const MOST_LINES_ABOVE: usize = 2000;
    let lines = text[..line_start as usize].rsplit(['\n', '\r']).take(MOST_LINES_ABOVE);
    let mut margins: Vec<String> = Vec::new();
    for line in
        lines.filter(|line| !line.trim_start().is_empty() && !line.trim_start().starts_with('#'))
    {
        let margin = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
        if margin.is_empty() {
            break;
        } else if margins.last().is_none_or(|inner| margin.len() < inner.len()) {
            margins.push(margin.into());
        }
    }
    margins.push(String::new());
    margins
}

/// A column that cures the error.
struct Fit {
    width: u32,
    extent: Extent,
    edits: Vec<TextEdit>,
}

impl Fit {
    fn fix(&self) -> Fix {
        let others = if self.extent == Extent::Run { ", with the lines below it" } else { "" };
        let title = format!("move it to column {}{others}", self.width + 1);
        Fix { title, edits: self.edits.clone() }
    }
}

/// Adds hints and fixes to the diagnostics of the stray lines in `output`.
pub(crate) fn advise(text: &str, notation: Notation, output: &mut Output) {
    let Notes { lines, restarts } = std::mem::take(&mut output.notes);
    let most = (MOST_LINES_TIMES_BYTES / text.len().max(1)).clamp(1, MOST_LINES);
    let is_about_column =
        |error: &&mut Diagnostic| matches!(error.code, Code::WrongIndentation | Code::MixedTabs);
    for error in output.diagnostics.iter_mut().filter(is_about_column).take(most) {
        // Text that was read again has its later note last.
        let start = u32::from(error.range.start());
        if let Some(stray) = lines.iter().rfind(|stray| stray.column.offset == start) {
            let trial = Trial::new(text, notation, &restarts, stray.column);
            advise_on(error, stray, &trial);
        }
    }
}

fn advise_on(error: &mut Diagnostic, stray: &StrayLine, trial: &Trial<'_>) {
    let line = Line::new(trial, stray.column);
    let fits = fitting_columns(&line, stray, trial);
    if error.code == Code::WrongIndentation {
        let hint = unusual_space(&line).or_else(|| list_columns(&line, &fits));
        error.help = error.help.take().or(hint);
    }
    let mark = |title: &str, offset, mark| {
        let edits = vec![TextEdit::insert(offset, mark)];
        trial.cures(&edits).then(|| Fix { title: title.into(), edits })
    };
    let marked = match stray.cause {
        Cause::NoColon(offset) => mark("add a `:` to the line above", offset, ":"),
        Cause::NoBackslash(offset) => mark("continue the line above with a `\\`", offset, " \\"),
        Cause::Slip | Cause::SlipFromExpected | Cause::NoRoomForBlock => None,
    };
    error.fix = marked.or_else(|| match error.code {
        Code::MixedTabs => fits.first().filter(|_| fits.len() == 1).map(Fit::fix),
        _ => move_fix(&line, stray, &fits, trial),
    });
}

fn move_fix(line: &Line<'_>, stray: &StrayLine, fits: &[Fit], trial: &Trial<'_>) -> Option<Fix> {
    let setter = stray.expected.map(|column| Line::new(trial, column));
    let is_expected = |fit: &Fit| setter.as_ref().is_some_and(|setter| setter.width() == fit.width);
    let is_near = |fit: &Fit| fit.width.abs_diff(line.width()) <= LONGEST_SLIP;
    let is_on_one_side = fits.iter().all(|fit| fit.width < line.width())
        || fits.iter().all(|fit| fit.width > line.width());
    let fit = match stray.cause {
        Cause::SlipFromExpected => fits.iter().find(|fit| is_expected(fit)),
        Cause::Slip => nearest(line, fits).filter(|fit| is_near(fit) || is_on_one_side),
        _ => nearest(line, fits).filter(|fit| is_near(fit)),
    }?;
    // Rather than move many lines to the one that set the column, move that one.
    if fit.extent == Extent::Run
        && is_expected(fit)
        && is_near(fit)
        && let Some(setter) =
            setter.filter(|setter| setter.starts_at_column() && setter.width() > 0)
        && let Some(edits) = setter.move_to(&line.blank(), Extent::Line)
        && trial.cures(&edits)
    {
        let title = format!("move the line that set the column to column {}", line.width() + 1);
        return Some(Fix { title, edits });
    }
    Some(fit.fix())
}

/// The candidates that cure the error, from left to right.
fn fitting_columns(line: &Line<'_>, stray: &StrayLine, trial: &Trial<'_>) -> Vec<Fit> {
    let mut candidates: Vec<_> =
        stray.candidates.iter().map(|blank| (trial.rule().width(blank), blank)).collect();
    candidates.sort_by_key(|&(width, blank)| (width.abs_diff(line.width()), blank));
    candidates.dedup();
    candidates.truncate(MOST_COLUMNS);
    candidates.sort();
    let fit = |(width, blank): (u32, &String)| {
        let edits = line.move_to(blank, Extent::Line)?;
        match trial.outcome(&edits) {
            Outcome::Cured => Some(Fit { width, extent: Extent::Line, edits }),
            Outcome::StillWrong => None,
            Outcome::WrongBelow => {
                let edits = line.move_to(blank, Extent::Run)?;
                trial.cures(&edits).then_some(Fit { width, extent: Extent::Run, edits })
            }
        }
    };
    candidates.into_iter().filter_map(fit).collect()
}

/// Of two columns that are equally near, one that needs no other line moved wins, and then one that puts a
/// `|` under another. Otherwise they would give different trees with nothing to choose by.
fn nearest<'f>(line: &Line<'_>, fits: &'f [Fit]) -> Option<&'f Fit> {
    let cost =
        |fit: &Fit| (fit.width.abs_diff(line.width()), fit.extent, !line.follows_bar_in(fit.width));
    let best = fits.iter().min_by_key(|fit| cost(fit))?;
    (fits.iter().filter(|fit| cost(fit) == cost(best)).count() == 1).then_some(best)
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
