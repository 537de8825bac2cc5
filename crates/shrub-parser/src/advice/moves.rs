//! The edits that move a line sideways.

use text_size::{TextRange, TextSize};

use super::Trial;
use crate::TextEdit;
use crate::column::{Column, ColumnRule};
use crate::header::line_length;

/// What is moved.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Extent {
    Line,
    /// The line, and those after it that are indented at least as far.
    Run,
}

/// A line, and the column in it that matters.
pub(super) struct Line<'t> {
    start: TextSize,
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
        Line { start: column.line_start.into(), prefix, rest, above, rule: trial.rule() }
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

    pub(super) fn starts_at_column(&self) -> bool {
        self.prefix.trim_start().is_empty()
    }

    /// Whether a `|` is in the column, and would be under another `|` if the column were `width`.
    pub(super) fn follows_bar_in(&self, width: u32) -> bool {
        let reaches_width = |line: &&'t str| {
            let code = line.trim_start();
            !code.is_empty() && !code.starts_with("//") && line.len() - code.len() <= width as usize
        };
        let above = || self.above.rsplit(['\n', '\r']).find(reaches_width);
        self.rest[self.prefix.len()..].starts_with('|')
            && above().is_some_and(|line| line.chars().nth(width as usize) == Some('|'))
    }

    /// The edits that put the column where `blank` ends, unless they could change a string or a text.
    pub(super) fn move_to(&self, blank: &str, extent: Extent) -> Option<Vec<TextEdit>> {
        // A comment or a `,` may stand before the column.
        let kept = self.rule.indentation(self.prefix.trim_start());
        let (old, new) = (self.indentation(), blank.strip_suffix(&kept)?);
        let edit = |offset: usize| {
            let start = self.start + TextSize::new(offset as u32);
            TextEdit::replace(TextRange::at(start, TextSize::of(old)), new)
        };
        let mut edits = vec![edit(0)];
        if extent == Extent::Line {
            return Some(edits);
        }
        let mut end = line_length(self.rest);
        while let Some(length) = self.rest[end..].find(|c| !matches!(c, '\n' | '\r')) {
            let start = end + length;
            let line = &self.rest[start..start + line_length(&self.rest[start..])];
            if line.starts_with(old) && !line.trim_start().is_empty() {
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
