//! Lines and columns as people count them.

use std::cell::OnceCell;

use serde_json::{Value, json};
use shrub_syntax::{ColumnUnit, LineIndex, TextRange, TextSize};

/// Shows places in one source.
pub(crate) struct Reporter<'a> {
    pub(super) name: &'a str,
    pub(super) text: &'a str,
    lines: OnceCell<LineIndex>,
}

impl<'a> Reporter<'a> {
    pub(crate) fn new(name: &'a str, text: &'a str) -> Self {
        Reporter { name, text, lines: OnceCell::new() }
    }

    pub(crate) fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(self.text))
    }

    /// The line and the column in characters, both from 1.
    pub(crate) fn line_and_column(&self, offset: TextSize) -> (u32, u32) {
        let position = self.lines().position(offset, ColumnUnit::Char);
        let after_mark =
            position.line == 0 && position.column > 0 && self.text.starts_with('\u{feff}');
        (position.line + 1, position.column + 1 - u32::from(after_mark))
    }

    pub(crate) fn json_range(&self, range: TextRange) -> Value {
        let place = |offset: TextSize| {
            let (line, column) = self.line_and_column(offset);
            json!({ "offset": u32::from(offset), "line": line, "column": column })
        };
        json!({ "start": place(range.start()), "end": place(range.end()) })
    }
}
