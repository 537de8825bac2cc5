//! What is open around the parser. Taking a token changes it, and so do the rules in `layout/`.

use std::collections::BTreeMap;

use super::token::{Gap, Token};
use crate::SyntaxKind;
use crate::column::Column;

#[derive(Default)]
pub(crate) struct Layout {
    /// Whether lines and columns are switched off, as they are inside `:«…»`.
    pub(crate) armored: bool,
    /// Where the current line starts, if a term that spans lines is counted as part of its first.
    pub(crate) logical_line: u32,
    /// Whether a `\` has carried the innermost group on to the current line.
    pub(crate) joined: bool,
    /// The start of the last line that a `\` led to.
    pub(crate) joined_line: Option<u32>,
    /// Whether the bracket that ended last held a `«…»` that is in no inner bracket.
    pub(crate) last_held_guillemets: bool,
    pub(crate) flush_quotes: FlushQuotes,
    pub(crate) nesting: usize,
    /// No nesting so far was deeper, nor is any in what was skipped.
    pub(crate) nesting_bound: usize,
    pub(crate) brackets: Vec<Open>,
    /// The columns of the open sequences, outermost first, then those that have ended since the last token.
    pub(crate) levels: Vec<Column>,
    pub(crate) open_levels: usize,
    pub(crate) open_levels_at_last_token: usize,
    /// For each opener known to have no closer, where its content is taken to end.
    pub(crate) fences: BTreeMap<u32, u32>,
    pub(crate) bytes_rewound: usize,
    pub(crate) passed: Passed,
    pub(crate) last_misalignment: Option<Misalignment>,
}

impl Layout {
    #[inline]
    pub(crate) fn took(&mut self, token: Token) {
        if token.starts_line() {
            (self.logical_line, self.joined) = (token.line_start, false);
        }
        self.open_levels_at_last_token = self.open_levels;
    }

    /// Notes that a `\` has led to the line that starts at `line_start`.
    pub(crate) fn join(&mut self, line_start: u32) {
        (self.joined, self.joined_line) = (true, Some(line_start));
    }

    /// Whether the next token, `token`, is on a later line than its group started on, if only by a `\`.
    pub(crate) fn is_on_later_line(&self, token: Token) -> bool {
        token.gap != Gap::SameLine || self.joined && !self.armored
    }

    /// Whether a `\` led to the line of the next token, `token`.
    pub(crate) fn is_on_joined_line(&self, token: Token) -> bool {
        token.gap == Gap::Joined || self.joined_line == Some(token.line_start)
    }

    pub(crate) fn open_level(&mut self, column: Column) {
        self.levels.truncate(self.open_levels);
        self.levels.push(column);
        self.open_levels += 1;
    }

    /// Whether a block has ended since the last token was taken.
    pub(crate) fn just_left_block(&self) -> bool {
        self.open_levels < self.open_levels_at_last_token
    }

    /// The columns of the first `count` levels that lie within the innermost bracket.
    pub(crate) fn levels_in_bracket(&self, count: usize) -> &[Column] {
        let outside = self.brackets.last().map_or(0, |bracket| bracket.outer_levels);
        self.levels.get(outside..count).unwrap_or_default()
    }
}

/// What a sequence is the content of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Body {
    Top,
    /// What follows a `:` or a `|`. Its lines are indented more than `owner`.
    Block {
        owner: Column,
    },
    /// Brackets whose groups are separated by `,`.
    Commas,
    /// The same, where a line break will also do.
    CommasOrLines,
    /// Brackets whose groups are separated by `;` or line breaks.
    Lines,
    /// Guillemets, in which only `;` separates.
    Armored,
}

impl Body {
    pub(crate) fn takes_commas(self) -> bool {
        matches!(self, Body::Commas | Body::CommasOrLines)
    }
}

/// How a `'` is read that ends its line, if the next line is not indented under it. That is valid. But if it has
/// just been typed, it pairs with the next opener and turns all later quotes inside out. So a text with errors is
/// read both ways, and the second counts unless it has more of them.
///
/// ```text
/// def a = '
/// macro 'b': '1'
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum FlushQuotes {
    #[default]
    Trusted,
    Unclosed,
}

/// A bracket that the parser is inside.
pub(crate) struct Open {
    pub(crate) opener: Token,
    pub(crate) closer: SyntaxKind,
    pub(crate) body: Body,
    pub(crate) outer_levels: usize,
    /// Whether it has taken in a line that is not indented under its opener, on the guess that it goes on.
    pub(crate) took_outer_line: bool,
    pub(crate) holds_guillemets: bool,
}

/// A line that was found in the wrong column.
#[derive(Clone, Copy)]
pub(crate) struct Misalignment {
    pub(crate) line_start: u32,
    pub(crate) expected: Column,
    pub(crate) by: i64,
}

/// The columns of the groups and alternatives that one `|` was too far left for.
#[derive(Default)]
pub(crate) struct Passed {
    pub(crate) bar: u32,
    pub(crate) columns: Vec<Column>,
}
