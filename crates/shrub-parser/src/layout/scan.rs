//! Looks ahead from an error for evidence of what went wrong. It reads all text as code, so it is a guess.

use std::cmp::Ordering::{Equal, Greater};

use crate::SyntaxKind::*;
use crate::column::Column;
use crate::engine::{Lexicon, Parser, Token};

/// Bounds the work for each error.
const MOST_TOKENS: usize = 400;

/// The tokens from `first` on, up to the next line that is not indented past `margin` and does not go on from
/// the one before.
fn under<L: Lexicon>(
    p: &Parser<'_, L>,
    first: Token,
    margin: Column,
) -> impl Iterator<Item = Token> {
    let next = move |&previous: &Token| {
        let token = p.token_after(previous);
        let goes_on = !token.starts_line()
            || previous.kind == Comma
            || token.kind.is_closer()
            || matches!(token.kind, Bar | Comma)
            || p.compare(token.column(), margin) == Some(Greater);
        (goes_on && token.kind != End).then_some(token)
    };
    std::iter::successors(Some(first), next).take(MOST_TOKENS)
}

/// Those of the tokens [`under`] `margin` that are outside any bracket opened on the way.
pub(super) fn outermost<L: Lexicon>(
    p: &Parser<'_, L>,
    first: Token,
    margin: Column,
) -> impl Iterator<Item = Token> {
    let mut depth = 0usize;
    under(p, first, margin).filter(move |token| {
        let outermost = depth == 0;
        if token.kind.is_closer() {
            depth = depth.saturating_sub(1);
        } else if token.kind.is_opener() && token.kind != OpenQuote {
            depth += 1;
        }
        outermost
    })
}

/// Whether groups follow one another in the column of `first` with no `,` or closer, as far as a scan goes.
pub(super) fn is_long_block<L: Lexicon>(p: &Parser<'_, L>, first: Token, margin: Column) -> bool {
    let mut has_second_group = false;
    for token in outermost(p, first, margin) {
        if token.kind == Comma || token.kind.is_closer() {
            return false;
        }
        has_second_group |= token.start > first.start
            && token.starts_line()
            && token.kind != Bar
            && p.compare(token.column(), first.column()) == Some(Equal);
    }
    has_second_group && under(p, first, margin).count() == MOST_TOKENS
}

/// Keeps back the errors after `first` that a missing opener would explain: those at the commas that follow
/// and, if there is a closer too many, all up to the line after it.
pub(super) fn suspect_missing_opener<L: Lexicon>(p: &mut Parser<'_, L>, first: Token) {
    let mut last = None;
    for token in outermost(p, first, p.ruler.margin(first.line_start)) {
        if token.kind.is_closer() {
            last = Some(token).filter(|_| !p.takes_commas()).or(last);
            break;
        } else if token.kind == Comma && !p.takes_commas() {
            last = Some(token);
        }
    }
    if let Some(last) = last {
        p.quiet_into_line_after(last);
    }
}
