//! Columns. One is kept as a place in the text and measured only when it is compared.

use std::cmp::Ordering;
use std::ops::Range;

use unicode_segmentation::{GraphemeCursor, UnicodeSegmentation};

/// The column of the byte at `offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Column {
    pub(crate) line_start: u32,
    pub(crate) offset: u32,
    /// Half a column further right, as the 2019 notation counts a `|`.
    pub(crate) shifted: bool,
}

impl Column {
    /// Whether it is near enough to the start of its line to be measured for each error.
    pub(crate) fn is_near(self) -> bool {
        self.offset - self.line_start <= 2000
    }
}

/// How a notation counts columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColumnRule {
    /// One for each grapheme cluster. A tab counts as one, but lines up only with another tab.
    Graphemes,
    /// One for each character, with tab stops every eight.
    TabStops,
    /// One for each byte of UTF-8.
    Bytes,
}

impl ColumnRule {
    /// The column at the end of `line`, from zero.
    pub fn width(self, line: &str) -> u32 {
        self.advance(line, 0, 0)
    }

    /// The column at the end of `line`, given that its byte `from` is in `column`.
    pub fn advance(self, line: &str, from: usize, column: u32) -> u32 {
        match self {
            ColumnRule::TabStops => tab_stop_width(column as usize, line[from..].chars()) as u32,
            ColumnRule::Bytes => column + (line.len() - from) as u32,
            _ if line.as_bytes()[from.saturating_sub(1)..].is_ascii() => {
                column + (line.len() - from) as u32
            }
            ColumnRule::Graphemes => {
                let is_boundary = |&(at, _): &(usize, char)| {
                    GraphemeCursor::new(from + at, line.len(), true).is_boundary(line, 0)
                        == Ok(true)
                };
                column + line[from..].char_indices().filter(is_boundary).count() as u32
            }
        }
    }

    /// Whitespace that reaches the column at the end of `line`, with tabs where it has them.
    pub fn indentation(self, line: &str) -> String {
        let blank = |unit: &str| if unit == "\t" { '\t' } else { ' ' };
        match self {
            ColumnRule::Graphemes => line.graphemes(true).map(blank).collect(),
            ColumnRule::TabStops => line.matches(|_| true).map(blank).collect(),
            ColumnRule::Bytes => " ".repeat(line.len()),
        }
    }
}

/// Compares the columns of one text.
pub(crate) struct Ruler<'t> {
    text: &'t str,
    rule: ColumnRule,
    /// For each stretch of the text that was surveyed, whether every byte of it and of the stretch before it is
    /// one column wide.
    plain: Vec<bool>,
}

const STRETCH: usize = 128;

impl<'t> Ruler<'t> {
    /// Columns in the first `surveyed` bytes are the fastest to compare.
    pub(crate) fn new(text: &'t str, rule: ColumnRule, surveyed: usize) -> Self {
        let mut was_plain = true;
        let survey = |stretch: &[u8]| {
            let is_plain = is_plain(stretch);
            std::mem::replace(&mut was_plain, is_plain) && is_plain
        };
        Ruler {
            text,
            rule,
            plain: text.as_bytes()[..surveyed].chunks(STRETCH).map(survey).collect(),
        }
    }

    #[inline(always)]
    fn is_plain(&self, column: Column) -> bool {
        (column.offset - column.line_start) as usize <= STRETCH
            && self.plain.get(column.offset as usize / STRETCH) == Some(&true)
    }

    /// The text of the line before `column`.
    pub(crate) fn prefix(&self, column: Column) -> &'t str {
        &self.text[column.line_start as usize..column.offset as usize]
    }

    /// The column where the text of the line that starts at `line_start` begins.
    pub(crate) fn margin(&self, line_start: u32) -> Column {
        let blanks = self
            .text
            .bytes()
            .skip(line_start as usize)
            .take_while(|byte| matches!(byte, b' ' | b'\t'));
        Column { line_start, offset: line_start + blanks.count() as u32, shifted: false }
    }

    /// `None` if tabs make the columns incomparable. The time taken follows the shorter of the two.
    #[inline(always)]
    pub(crate) fn compare(&self, a: Column, b: Column) -> Option<Ordering> {
        let order = if self.is_plain(a) && self.is_plain(b) {
            (a.offset - a.line_start).cmp(&(b.offset - b.line_start))
        } else {
            self.compare_prefixes(a.line_start..a.offset, b.line_start..b.offset)?
        };
        Some(order.then(a.shifted.cmp(&b.shifted)))
    }

    #[inline(never)]
    fn compare_prefixes(&self, a: Range<u32>, b: Range<u32>) -> Option<Ordering> {
        let [a, b] = [a, b].map(|prefix| &self.text[prefix.start as usize..prefix.end as usize]);
        let shared = a.len().min(b.len()) + 1;
        if [a, b].iter().all(|text| is_plain(&text.as_bytes()[..shared.min(text.len())])) {
            return Some(a.len().cmp(&b.len()));
        }
        match self.rule {
            ColumnRule::Graphemes => {
                let [mut a, mut b] =
                    [a, b].map(|text| text.graphemes(true).map(|cluster| cluster == "\t"));
                loop {
                    match (a.next(), b.next()) {
                        (Some(a), Some(b)) if a != b => return None,
                        (Some(_), Some(_)) => {}
                        (a, b) => return Some(a.is_some().cmp(&b.is_some())),
                    }
                }
            }
            ColumnRule::Bytes => Some(a.len().cmp(&b.len())),
            ColumnRule::TabStops => {
                let most = 8 * shared;
                Some(
                    tab_stop_width(0, a.chars().take(most))
                        .cmp(&tab_stop_width(0, b.chars().take(most))),
                )
            }
        }
    }

    /// Whitespace that reaches `column`.
    pub(crate) fn indentation(&self, column: Column) -> String {
        self.rule.indentation(self.prefix(column))
    }
}

/// Whether each byte is one column wide. With no early exit, this is vectorised.
fn is_plain(text: &[u8]) -> bool {
    text.iter().fold(true, |all, &byte| all & byte.is_ascii() & (byte != b'\t'))
}

fn tab_stop_width(start: usize, line: impl Iterator<Item = char>) -> usize {
    line.fold(start, |width, c| if c == '\t' { width + 8 - width % 8 } else { width + 1 })
}
