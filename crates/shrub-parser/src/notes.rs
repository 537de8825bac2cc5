//! What a parser notes on its way, for the advice that is given after the parse.

use text_size::TextSize;

use crate::column::Column;

#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    pub(crate) lines: Vec<StrayLine>,
    /// The starts of lines from which the text can be read without what comes before.
    pub(crate) restarts: Vec<u32>,
    /// Whether the text has one of the [`FlushQuotes`](crate::engine::FlushQuotes).
    pub(crate) has_flush_quote: bool,
}

/// A line whose column has caused an error.
#[derive(Clone, Debug)]
pub(crate) struct StrayLine {
    /// The column of its first token.
    pub(crate) column: Column,
    /// Whitespace that reaches each column in which it might belong.
    pub(crate) candidates: Vec<String>,
    pub(crate) cause: Cause,
}

/// What the likeliest mistake is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Slip,
    /// It has slipped from the first candidate, even if another is nearer.
    SlipFromFirst,
    /// It has slipped out of the block whose `:` or `|`, at this offset, is reported as empty.
    SlipFromBlock(TextSize),
    /// The line above lacks a `:` at this offset.
    NoColon(TextSize),
    /// The line above lacks a `\` at this offset, as in `def a =⏎  1`.
    NoBackslash(TextSize),
    /// It was meant to be indented, but the line above can take no block.
    NoRoomForBlock,
}

impl StrayLine {
    /// Where its error starts, and whether that is an empty block. A misplaced `|` may have a note for each.
    pub(crate) fn error(&self) -> (TextSize, bool) {
        match self.cause {
            Cause::SlipFromBlock(mark) => (mark, true),
            _ => (self.column.offset.into(), false),
        }
    }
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
