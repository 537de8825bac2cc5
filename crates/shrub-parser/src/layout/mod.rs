//! What the notations share: brackets and recovery, and for both generations of shrubbery, sequences of groups.
//!
//! Recovery starts only at a token that is an error whatever follows, so it cannot alter the parse of valid
//! text. [`FlushQuotes`](crate::engine::FlushQuotes) are doubted only in a text that has an error.

mod bracket;
mod indentation;
mod membership;
mod runaway;
mod scan;
mod sequence;
mod skip;

pub(crate) use self::bracket::{
    Delimiters, bracketed, delimited, ends_sequence, enter, free_bracket, stray_closer,
};
pub(crate) use self::indentation::{
    line_above, misaligned, misaligned_operator, mixed_tabs, note_empty_block,
};
pub(crate) use self::runaway::{nested, with_fence};
pub(crate) use self::sequence::{Content, Scope, misplaced_comma, sequence};
pub(crate) use self::skip::{may_skip, offered_groups, readable_from, skip_groups};
use crate::column::Column;
pub(crate) use crate::engine::Body;
use crate::engine::{Lexicon, Parser, Token};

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
