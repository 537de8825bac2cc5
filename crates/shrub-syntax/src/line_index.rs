//! Lines and columns. A line ends at LF, CRLF or a lone CR, as it does in shrubbery and in editors.

use crate::{TextRange, TextSize};

/// A place in a text. Both numbers count from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line.
    pub line: u32,
    /// The column, in some [`ColumnUnit`].
    pub column: u32,
}

/// What a [`Position`]'s column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColumnUnit {
    /// Bytes.
    Utf8,
    /// UTF-16 code units.
    Utf16,
    /// Unicode scalar values.
    Char,
}

/// Converts between offsets and positions in logarithmic time, however long the line.
///
/// ```
/// use shrub_syntax::{ColumnUnit, LineIndex, Position};
///
/// let lines = LineIndex::new("one\r\n🌳 two");
/// assert_eq!(lines.position(10.into(), ColumnUnit::Utf16), Position { line: 1, column: 3 });
/// assert_eq!(lines.offset(Position { line: 0, column: 99 }, ColumnUnit::Char), 3.into());
/// ```
#[derive(Clone, Debug)]
pub struct LineIndex {
    /// Each line, without its line end.
    lines: Vec<TextRange>,
    wide: Vec<Wide>,
}

/// A character of more than one byte, by where it ends in each unit.
#[derive(Clone, Copy, Debug, Default)]
struct Wide {
    utf8: u32,
    utf16: u32,
    chars: u32,
    bytes: u8,
}

impl Wide {
    fn end(&self, unit: ColumnUnit) -> u32 {
        match unit {
            ColumnUnit::Utf8 => self.utf8,
            ColumnUnit::Utf16 => self.utf16,
            ColumnUnit::Char => self.chars,
        }
    }
}

impl LineIndex {
    /// Indexes `text`.
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let (mut lines, mut start) = (Vec::new(), 0);
        for end in memchr::memchr2_iter(b'\n', b'\r', bytes).chain([text.len()]) {
            if end >= start {
                lines.push(TextRange::new((start as u32).into(), (end as u32).into()));
                start = end + if bytes[end..].starts_with(b"\r\n") { 2 } else { 1 };
            }
        }
        let (mut wide, mut last) = (Vec::new(), Wide::default());
        let suspects = if text.is_ascii() { &[][..] } else { &lines };
        for line in suspects.iter().filter(|&&line| !text[line].is_ascii()) {
            for (at, c) in text[*line].char_indices().filter(|(_, c)| !c.is_ascii()) {
                let narrow = u32::from(line.start()) + at as u32 - last.utf8;
                last = Wide {
                    utf8: last.utf8 + narrow + c.len_utf8() as u32,
                    utf16: last.utf16 + narrow + c.len_utf16() as u32,
                    chars: last.chars + narrow + 1,
                    bytes: c.len_utf8() as u8,
                };
                wide.push(last);
            }
        }
        LineIndex { lines, wide }
    }

    /// The number of lines. Text that ends in a line end has an empty last line.
    pub fn line_count(&self) -> u32 {
        self.lines.len() as u32
    }

    /// The range of a line, without its line end.
    pub fn line_range(&self, line: u32) -> Option<TextRange> {
        self.lines.get(line as usize).copied()
    }

    /// The line that holds `offset`, or the last one.
    pub fn line_of(&self, offset: TextSize) -> u32 {
        self.lines.partition_point(|line| line.start() <= offset) as u32 - 1
    }

    /// The position of `offset`. An offset past the end of its line gives that end.
    pub fn position(&self, offset: TextSize, unit: ColumnUnit) -> Position {
        let line = self.line_of(offset);
        let range = self.lines[line as usize];
        let count = |offset: TextSize| self.convert(offset.into(), ColumnUnit::Utf8, unit);
        Position { line, column: count(offset.min(range.end())) - count(range.start()) }
    }

    /// The offset of `position`. It is moved back if it lies past the end of its line or of the text, or
    /// inside a character.
    pub fn offset(&self, position: Position, unit: ColumnUnit) -> TextSize {
        let Some(range) = self.line_range(position.line) else {
            return self.lines.last().map_or(0.into(), |last| last.end());
        };
        let count = self
            .convert(range.start().into(), ColumnUnit::Utf8, unit)
            .saturating_add(position.column);
        range.end().min(self.convert(count, unit, ColumnUnit::Utf8).into())
    }

    /// Converts a count from the start of the text, rounding down to a whole character.
    fn convert(&self, count: u32, from: ColumnUnit, to: ColumnUnit) -> u32 {
        let index = self.wide.partition_point(|wide| wide.end(from) <= count);
        let before = index.checked_sub(1).map_or(Wide::default(), |index| self.wide[index]);
        let narrow = self
            .wide
            .get(index)
            .map_or(u32::MAX, |next| next.utf8 - u32::from(next.bytes) - before.utf8);
        before.end(to).saturating_add((count - before.end(from)).min(narrow))
    }
}
