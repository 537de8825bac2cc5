//! Bounds on constructs that would take in too much: one that is never closed, and one nested too deep.

use std::cmp::Ordering::Greater;

use super::ends_sequence;
use crate::SyntaxKind::*;
use crate::engine::{Lexicon, Parser, Token};
use crate::header::line_length;
use crate::{Code, Diagnostic, MAX_NESTING};

/// How many times its own length a text may be read again, which keeps the time linear.
const MOST_REREADINGS: usize = 8;

/// Runs `content`, which also returns whether it stopped at the closer of `opener`. If it did not, it is run
/// again on only the lines that are indented under the opener.
#[inline]
pub(crate) fn with_fence<'t, L: Lexicon, T>(
    p: &mut Parser<'t, L>,
    opener: Token,
    mut content: impl FnMut(&mut Parser<'t, L>) -> (T, bool),
) -> T {
    let known =
        if p.layout.fences.is_empty() { None } else { p.layout.fences.get(&opener.start).copied() };
    let fence = match known {
        Some(fence) => fence,
        None => {
            let checkpoint = p.checkpoint();
            let (result, closed) = content(p);
            let Some(fence) = (!closed).then(|| place_fence(p, opener)).flatten() else {
                return result;
            };
            p.rewind(checkpoint);
            fence
        }
    };
    let whole = p.text;
    p.unpeek();
    p.text = whole.get(..fence as usize).unwrap_or(whole);
    let (result, _) = content(p);
    p.unpeek();
    p.text = whole;
    result
}

/// The end of the last line under `opener`, if the parser has gone past it and may go back.
#[cold]
fn place_fence<L: Lexicon>(p: &mut Parser<'_, L>, opener: Token) -> Option<u32> {
    let reached = usize::from(p.offset());
    if p.layout.bytes_rewound > MOST_REREADINGS * p.text.len() {
        return None;
    }
    let margin = p.ruler.margin(opener.line_start);
    let mut fence = opener.end as usize;
    loop {
        fence += line_length(&p.text[fence..]);
        let next = p.text.len() - p.text[fence..].trim_start().len();
        if next >= reached {
            return None;
        }
        let line_start = p.text[..next].rfind(['\n', '\r']).map_or(0, |at| at + 1);
        if p.compare(p.ruler.margin(line_start as u32), margin) != Some(Greater) {
            p.layout.bytes_rewound += reached - opener.start as usize;
            p.layout.fences.insert(opener.start, fence as u32);
            return Some(fence as u32);
        }
        fence = next;
    }
}

/// Runs `construct` one level deeper. Past the limit it skips the construct instead.
#[inline]
pub(crate) fn nested<'t, L: Lexicon, T>(
    p: &mut Parser<'t, L>,
    construct: impl FnOnce(&mut Parser<'t, L>) -> T,
) -> Option<T> {
    if p.layout.nesting == MAX_NESTING {
        skip_too_deep(p);
        return None;
    }
    p.layout.nesting += 1;
    p.layout.nesting_bound = p.layout.nesting_bound.max(p.layout.nesting);
    let result = construct(p);
    p.layout.nesting -= 1;
    Some(result)
}

/// Takes the next token, and all that is nested in it, into one flat node.
#[cold]
fn skip_too_deep<L: Lexicon>(p: &mut Parser<'_, L>) {
    let first = p.peek();
    // One error stands for all that is too deep in a bracket.
    let is_reported = p.last_error().zip(p.layout.brackets.last()).is_some_and(|(error, open)| {
        error.code == Code::TooDeep && error.range.start() > open.opener.range().start()
    });
    if is_reported {
        p.forbid_reuse();
    } else {
        let message = format!("code may nest at most {MAX_NESTING} levels deep");
        p.error(first, |_| Diagnostic::new(Code::TooDeep, first.range(), message));
    }
    let margin = p.ruler.margin(first.line_start);
    let error = p.start(Error);
    let (mut token, mut depth) = (first, 0usize);
    loop {
        p.bump_as(Token { flaw: None, has_idle_backslash: false, ..token }, token.kind);
        if token.kind.is_closer() {
            depth = depth.saturating_sub(1);
        } else if token.kind.is_opener() && token.kind != OpenQuote {
            depth += 1;
        }
        let is_balanced =
            depth == 0 && token.kind.is_closer() && !matches!(first.kind, Colon | Bar);
        let next = p.token_after(token);
        let is_outside = next.starts_line()
            && !next.kind.is_closer()
            && p.compare(next.column(), margin) != Some(Greater);
        if is_balanced || is_outside || next.kind == End || depth == 0 && ends_sequence(p, next) {
            break;
        }
        token = p.peek();
    }
    error.complete(p);
    p.ran_away();
}
