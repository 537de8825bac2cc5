//! Finds from the text alone where a table could be, so that no cut between runs goes through one.
//!
//! Each column of a table has a wide gap, or a space after an opener. It can go on from there only through lines
//! that reach as far right, and a column of comments only through lines that have a comment in it.
//!
//! ```text
//! dig()
//! def low     = 1        these two
//! def highest = 120      are together
//! rest()
//! ```

use std::ops::Range;

use rustc_hash::FxHashMap;
use shrub_syntax::{TextRange, TextSize};

use super::COMMENT_REACH;

/// The lines around each wide gap that may line up with it. They may overlap.
pub(crate) fn possible_extents(text: &str) -> Vec<TextRange> {
    let bytes = text.as_bytes();
    let (mut extents, mut line) = (Vec::new(), 0..0);
    // Where the last extent ends that has been found from each column.
    let mut covered = FxHashMap::default();
    for gap in wide_gaps(bytes) {
        if gap >= line.end {
            line = line_at(bytes, gap);
        }
        let Some(column) = Column::after(&bytes[line.clone()], gap - line.start) else { continue };
        let end = covered.entry(column).or_insert(0);
        if *end < line.end {
            let start = column.last_row(bytes, &line, line_above).start;
            *end = column.last_row(bytes, &line, line_below).end;
            extents.push(TextRange::new(TextSize::new(start as u32), TextSize::new(*end as u32)));
        }
    }
    extents
}

/// What a line must have to go on with a table.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Column {
    /// Code that ends right of this column.
    Code(usize),
    Comment(usize),
    /// A comment in a column that cannot be told from the bytes.
    AnyComment,
}

impl Column {
    /// That of the token after the gap that follows `offset` of `line`, if there is one.
    fn after(line: &[u8], offset: usize) -> Option<Column> {
        let spaces = line[offset + 1..].iter().position(|&byte| byte != b' ')?;
        let start = offset + 1 + spaces;
        // A longer line is taken as it comes, since it may have any number of gaps.
        let is_exact = start < 512 && is_plain(&line[..start]);
        Some(match (starts_comment(&line[start..]), is_exact) {
            (true, true) => Column::Comment(start),
            (true, false) => Column::AnyComment,
            (false, true) => Column::Code(start),
            (false, false) => Column::Code(0),
        })
    }

    /// The furthest line from `first` that it may reach by `step`.
    fn last_row(self, bytes: &[u8], first: &Range<usize>, step: Step) -> Range<usize> {
        let reach = if matches!(self, Column::Code(_)) { 0 } else { COMMENT_REACH as usize };
        let next_row = |row: &Range<usize>| {
            let lines = std::iter::successors(step(bytes, row), |line| step(bytes, line));
            lines.take(1 + reach).find(|line| self.may_be_in(&bytes[line.clone()]))
        };
        std::iter::successors(next_row(first), next_row).last().unwrap_or(first.clone())
    }

    fn may_be_in(self, line: &[u8]) -> bool {
        let line = line.trim_ascii_end();
        match self {
            Column::Code(column) => line.len() > column || !is_plain(line),
            Column::Comment(column) if is_plain(line) => {
                line.get(column..).is_some_and(starts_comment)
            }
            _ => memchr::memchr2(b'/', b'!', line).is_some(),
        }
    }
}

fn starts_comment(rest: &[u8]) -> bool {
    matches!(rest, [b'/', b'/' | b'*', ..] | [b'#', b'!', ..])
}

/// Whether each byte is one column.
fn is_plain(line: &[u8]) -> bool {
    line.iter().all(|byte| matches!(byte, b' '..=b'~'))
}

/// Gives the line beside another. Lines are without their ends.
type Step = fn(&[u8], &Range<usize>) -> Option<Range<usize>>;

fn line_at(bytes: &[u8], offset: usize) -> Range<usize> {
    let start = memchr::memrchr2(b'\n', b'\r', &bytes[..offset]).map_or(0, |end| end + 1);
    start..memchr::memchr2(b'\n', b'\r', &bytes[offset..]).map_or(bytes.len(), |at| offset + at)
}

fn line_above(bytes: &[u8], line: &Range<usize>) -> Option<Range<usize>> {
    let length = if bytes[..line.start].ends_with(b"\r\n") { 2 } else { 1 };
    Some(line_at(bytes, line.start.checked_sub(length)?))
}

fn line_below(bytes: &[u8], line: &Range<usize>) -> Option<Range<usize>> {
    let length = if bytes[line.end..].starts_with(b"\r\n") { 2 } else { 1 };
    (line.end < bytes.len()).then(|| line_at(bytes, line.end + length))
}

/// The offset of the last byte before each wide gap or padded opener.
fn wide_gaps(bytes: &[u8]) -> impl Iterator<Item = usize> {
    const CHUNK: usize = 32;
    let is_wide = |[before, first, second]: [u8; 3]| {
        let is_opener = (before == b'(') | (before == b'[');
        let is_in_line = (before != b' ') & (before != b'\n') & (before != b'\r');
        (first == b' ') & (is_opener | is_in_line & (second == b' '))
    };
    // With no early exit within a chunk, this is vectorised.
    let may_have_one = move |&start: &usize| {
        bytes[start..].first_chunk::<{ CHUNK + 2 }>().is_none_or(|chunk| {
            (0..CHUNK)
                .fold(false, |any, at| any | is_wide([chunk[at], chunk[at + 1], chunk[at + 2]]))
        })
    };
    let chunks = (0..bytes.len()).step_by(CHUNK).filter(may_have_one);
    let byte = move |at: usize| bytes.get(at).copied().unwrap_or(b'\n');
    let offsets = chunks.flat_map(|start| start..start + CHUNK);
    offsets.filter(move |&at| is_wide([byte(at), byte(at + 1), byte(at + 2)]))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(text: &str) -> Vec<&str> {
        possible_extents(text).iter().map(|&range| &text[range]).collect()
    }

    #[test]
    fn a_column_ends_at_a_short_line() {
        assert_eq!(shown("a\nb  = 1\ncc = 2\nd  = 3\n\nee = 4"), ["b  = 1\ncc = 2\nd  = 3"]);
        assert_eq!(shown("é  = 1\na\n\nb"), ["é  = 1\na"]);
        assert_eq!(shown("é  = 1\na\n  \nb"), ["é  = 1\na"]);
    }

    #[test]
    fn only_a_comment_in_the_same_column_reaches_over_other_lines() {
        assert_eq!(shown("b  // 1\r\n\r\ncc // 2\r\nddd // 3"), ["b  // 1\r\n\r\ncc // 2"]);
    }
}
