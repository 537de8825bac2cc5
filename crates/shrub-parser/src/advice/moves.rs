//! The edits that move a line sideways.

use text_size::{TextRange, TextSize};

use super::Trial;
use crate::TextEdit;
use crate::column::{Column, ColumnRule};
use crate::engine::line_start_within;
use crate::header::{BYTE_ORDER_MARK, line_length};

/// How many columns a line is believed to have slipped.
const LONGEST_SLIP: u32 = 2;

/// How many lines are believed to have slipped together. Each is read again to try the move.
const MOST_MOVED_LINES: usize = 200;

/// How far above a line the one that set its column is looked for.
const MOST_LINES_ABOVE: usize = 500;

/// A line, and the column in it that matters.
pub(super) struct Line<'t> {
    /// The text before the column.
    prefix: &'t str,
    /// The text from the start of the line on.
    rest: &'t str,
    /// The text before the line.
    above: &'t str,
    rule: ColumnRule,
}

impl<'t> Line<'t> {
    pub(super) fn new(trial: &Trial<'t>, column: Column) -> Self {
        let (above, rest) = trial.text.split_at(column.line_start as usize);
        let prefix = &rest[..(column.offset - column.line_start) as usize];
        Line { prefix, rest, above, rule: trial.rule() }
    }

    pub(super) fn width(&self) -> u32 {
        self.rule.width(self.prefix)
    }

    /// Whitespace that reaches the column.
    pub(super) fn blank(&self) -> String {
        self.rule.indentation(self.prefix)
    }

    pub(super) fn indentation(&self) -> &'t str {
        &self.prefix[..self.prefix.len() - self.prefix.trim_start().len()]
    }

    /// Whether the line could have slipped here from `width`.
    pub(super) fn is_near(&self, width: u32) -> bool {
        self.width().abs_diff(width) <= LONGEST_SLIP
    }

    /// Whitespace that reaches each column that the line could have slipped from.
    pub(super) fn neighbours(&self) -> Vec<String> {
        let widths = self.width().saturating_sub(LONGEST_SLIP)..=self.width() + LONGEST_SLIP;
        widths.map(|width| " ".repeat(width as usize)).collect()
    }

    pub(super) fn follows_blank_line(&self) -> bool {
        self.above.lines().next_back().is_some_and(|line| line.trim_start().is_empty())
    }

    /// The nearest line of code above that is not indented past `width`, with the column of its first token.
    fn above_within(&self, width: u32) -> Option<Line<'t>> {
        let mut end = self.above.len();
        let first = end - self.above.trim_start_matches(BYTE_ORDER_MARK).len();
        for _ in 0..MOST_LINES_ABOVE {
            if end <= first {
                break;
            }
            let start =
                line_start_within(self.above, 0, end as u32 - 1).map_or(first, |at| at as usize);
            let (above, rest) = self.above.split_at(start);
            let code = self.above[start..end].trim_start();
            let prefix = &self.above[start..end - code.len()];
            if !code.is_empty() && !code.starts_with("//") && self.rule.width(prefix) <= width {
                return Some(Line { prefix, rest, above, ..*self });
            }
            end = start;
        }
        None
    }

    /// The line above that starts in `width`, if only lines that are indented further come between.
    pub(super) fn above_in(&self, width: u32) -> Option<Line<'t>> {
        self.above_within(width).filter(|above| above.width() == width)
    }

    pub(super) fn is_bar(&self) -> bool {
        self.rest[self.prefix.len()..].starts_with('|')
    }

    /// Whether a `|` is in the column, and would be under another `|` if the column were `width`.
    pub(super) fn follows_bar_in(&self, width: u32) -> bool {
        let has_bar = |above: Line<'_>| {
            above.rest[..line_length(above.rest)].chars().nth(width as usize) == Some('|')
        };
        self.is_bar() && self.above_within(width).is_some_and(has_bar)
    }

    /// The edit that puts the column where `blank` ends.
    pub(super) fn move_to(&self, blank: &str) -> Option<TextEdit> {
        // A comment or a `,` may stand before the column.
        let kept = self.rule.indentation(self.prefix.trim_start());
        let range = TextRange::at(TextSize::of(self.above), TextSize::of(self.indentation()));
        Some(TextEdit::replace(range, blank.strip_suffix(&kept)?))
    }

    /// The same with the lines after it that are indented at least as far, unless that could change a string or
    /// a text.
    pub(super) fn move_run_to(&self, blank: &str) -> Option<Vec<TextEdit>> {
        let (old, first) = (self.indentation(), self.move_to(blank)?);
        let edit =
            |offset| TextEdit::replace(first.range + TextSize::new(offset as u32), &first.text);
        let mut edits = vec![edit(0)];
        let mut end = line_length(self.rest);
        while let Some(length) = self.rest[end..].find(|c| !matches!(c, '\n' | '\r')) {
            let start = end + length;
            let line = &self.rest[start..start + line_length(&self.rest[start..])];
            if line.starts_with(old) && !line.trim_start().is_empty() {
                if edits.len() == MOST_MOVED_LINES {
                    return None;
                }
                edits.push(edit(start));
            } else if !line.trim_start().is_empty() && !line.trim_start().starts_with("//") {
                break;
            }
            end = start + line.len();
        }
        (edits.len() > 1 && !may_cut_literal(&self.rest[..end])).then_some(edits)
    }
}

/// Whether `lines` may hold a string that spans lines, or part of an at-form's text.
fn may_cut_literal(lines: &str) -> bool {
    let has_open_string =
        |line: &str| line.replace("\\\\", "").replace("\\\"", "").matches('"').count() % 2 == 1;
    lines.split(['\n', '\r']).any(has_open_string)
        || lines.contains('@') && lines.matches('{').count() > lines.matches('}').count()
}
