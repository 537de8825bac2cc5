//! What the notations share: brackets and recovery, and for both generations of shrubbery, sequences of groups.
//!
//! Recovery starts only at a token that is an error whatever follows, so it cannot alter the parse of valid
//! text. [`FlushQuotes`] are doubted only in a text that has an error.

mod bracket;
mod indentation;
mod membership;
mod runaway;
mod scan;
mod sequence;
mod skip;

use std::collections::BTreeMap;

pub(crate) use self::bracket::{
    Delimiters, FlushQuotes, bracketed, delimited, ends_sequence, enter, free_bracket, stray_closer,
};
pub(crate) use self::indentation::{
    line_above, misaligned, misaligned_operator, mixed_tabs, note_empty_block,
};
pub(crate) use self::runaway::{nested, with_fence};
pub(crate) use self::sequence::{Body, Content, Scope, misplaced_comma, sequence};
pub(crate) use self::skip::{may_skip, offered_groups, readable_from, skip_groups};
use crate::column::Column;
use crate::engine::{Gap, Lexicon, Parser, Token};

/// What differs between the generations.
pub(crate) trait Grammar: Lexicon + Sized {
    /// Whether this is the 2019 proposal. There, for one, the line after a `,` or `;` may start in any column.
    const IS_2019: bool;

    /// The token whose place decides where the next one belongs. Most often it is the next token itself.
    fn lead(p: &mut Parser<'_, Self>) -> Token;

    /// Parses the group that starts in `column`, and returns whether it counts, which a commented one does not.
    fn group(p: &mut Parser<'_, Self>, column: Column, scope: Scope) -> bool;

    /// Takes the next token, an atom that is a whole group.
    fn only_atom(p: &mut Parser<'_, Self>) {
        p.bump_atom();
    }

    /// Parses the groups that the next token, a `;`, splices in, if it does, and returns their number.
    fn splice(_: &mut Parser<'_, Self>) -> Option<usize> {
        None
    }
}

/// What is open around the parser.
#[derive(Default)]
pub(crate) struct Layout {
    /// Whether lines and columns are switched off, as they are inside `:«…»`.
    pub(crate) armored: bool,
    /// Where the current line starts, if a term that spans lines is counted as part of its first.
    pub(crate) logical_line: u32,
    /// Whether a `\` has carried the innermost group on to the current line.
    pub(crate) joined: bool,
    /// The start of the last line that a `\` led to.
    joined_line: Option<u32>,
    /// Whether the bracket that ended last held a `«…»` that is in no inner bracket.
    pub(crate) last_held_guillemets: bool,
    pub(crate) flush_quotes: FlushQuotes,
    nesting: usize,
    /// No nesting so far was deeper, nor is any in what was skipped.
    pub(crate) nesting_bound: usize,
    brackets: Vec<bracket::Open>,
    /// The columns of the open sequences, outermost first, then those that have ended since the last token.
    levels: Vec<Column>,
    open_levels: usize,
    open_levels_at_last_token: usize,
    /// For each opener known to have no closer, where its content is taken to end.
    fences: BTreeMap<u32, u32>,
    bytes_rewound: usize,
    pub(crate) passed: indentation::Passed,
    last_misalignment: Option<indentation::Misalignment>,
}

impl Layout {
    pub(crate) fn nesting(&self) -> usize {
        self.nesting
    }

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

    fn open_level(&mut self, column: Column) {
        self.levels.truncate(self.open_levels);
        self.levels.push(column);
        self.open_levels += 1;
    }

    /// Whether a block has ended since the last token was taken.
    fn just_left_block(&self) -> bool {
        self.open_levels < self.open_levels_at_last_token
    }

    /// The columns of the first `count` levels that lie within the innermost bracket.
    fn levels_in_bracket(&self, count: usize) -> &[Column] {
        let outside = self.brackets.last().map_or(0, |bracket| bracket.outer_levels);
        self.levels.get(outside..count).unwrap_or_default()
    }
}
