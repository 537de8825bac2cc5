//! Openers and closers: matching them, and deciding where a bracket with no closer ends.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::{Body, Grammar, nested, scan, sequence, with_fence};
use crate::SyntaxKind::{self, *};
use crate::engine::{FlushQuotes, Gap, Lexicon, Open, Parser, Token};
use crate::{Code, Diagnostic, TextEdit};

/// How many brackets one closer is believed to close at once, when the inner ones lack theirs.
const MOST_SKIPPED: usize = 8;

/// A kind of bracket.
#[derive(Clone, Copy)]
pub(crate) struct Delimiters {
    pub(crate) node: SyntaxKind,
    pub(crate) body: Body,
}

/// Parses the bracket that the next token opens, and returns the number of its groups that count.
pub(crate) fn bracketed<G: Grammar>(p: &mut Parser<'_, G>, delimiters: Delimiters) -> usize {
    p.peek();
    let node = p.start(delimiters.node);
    let groups = delimited(p, delimiters.body);
    node.complete(p);
    groups
}

/// As [`bracketed`], inside a node that the caller has started.
pub(crate) fn delimited<G: Grammar>(p: &mut Parser<'_, G>, body: Body) -> usize {
    let opener = p.peek();
    let parse = |p: &mut Parser<'_, G>| {
        p.bump();
        let outer = p.layout.armored;
        p.layout.armored |= body == Body::Armored;
        let first = p.peek();
        // Such content would take in the rest of the file without looking wrong.
        let may_run_away = p.layout.armored
            || first.starts_line()
                && p.compare(first.column(), p.ruler.margin(opener.line_start)) != Some(Greater);
        let is_flush_quote = may_run_away
            && !p.layout.armored
            && opener.kind == OpenQuote
            && first.kind != OpenQuote;
        if is_flush_quote {
            p.note_flush_quote();
        }
        let is_doubted = is_flush_quote && p.layout.flush_quotes == FlushQuotes::Unclosed;
        let is_closed = |p: &mut Parser<'_, G>| {
            let next = p.peek();
            let may_run_away =
                may_run_away || p.layout.brackets.last().is_some_and(|open| open.took_outer_line);
            let is_at_closer =
                next.kind.is_closer() || next.kind == OpenQuote && opener.kind == OpenQuote;
            !may_run_away || is_at_closer && !is_doubted
        };
        let groups = enter(p, opener, body, |p| {
            with_fence(p, opener, |p| (sequence(p, body, None).groups, is_closed(p)))
        });
        if close(p, opener) || outer {
            p.layout.armored = outer;
        } else {
            p.layout.armored = false;
            p.unpeek();
        }
        groups
    };
    nested(p, parse).unwrap_or(1)
}

/// Parses a bracket whose lines need not line up. `content` stops where [`ends_sequence`] holds.
pub(crate) fn free_bracket<'t, L: Lexicon>(
    p: &mut Parser<'t, L>,
    mut content: impl FnMut(&mut Parser<'t, L>),
) {
    let opener = p.peek();
    let node = p.start(match opener.kind {
        OpenBracket => Brackets,
        OpenBrace => Braces,
        _ => Parens,
    });
    nested(p, |p| {
        p.bump();
        enter(p, opener, Body::Lines, |p| {
            with_fence(p, opener, |p| (content(p), p.peek().kind.is_closer()))
        });
        close(p, opener);
    });
    node.complete(p);
}

/// Runs `content` inside the bracket that `opener`, which has been taken, opens.
pub(crate) fn enter<'t, L: Lexicon, T>(
    p: &mut Parser<'t, L>,
    opener: Token,
    body: Body,
    content: impl FnOnce(&mut Parser<'t, L>) -> T,
) -> T {
    let closer = opener.kind.closer().unwrap_or(End);
    let (logical_line, joined) = (p.layout.logical_line, std::mem::take(&mut p.layout.joined));
    p.layout.brackets.push(Open {
        opener,
        closer,
        body,
        outer_levels: p.layout.open_levels,
        took_outer_line: false,
        holds_guillemets: false,
    });
    let result = content(p);
    let holds_guillemets = p.layout.brackets.pop().is_some_and(|open| open.holds_guillemets);
    p.layout.last_held_guillemets = holds_guillemets;
    let shows_guillemets = match opener.kind {
        OpenGuillemet => !p.text[..opener.start as usize].ends_with(['\'', '(']),
        OpenText => holds_guillemets,
        _ => false,
    };
    if shows_guillemets && let Some(outer) = p.layout.brackets.last_mut() {
        outer.holds_guillemets = true;
    }
    let last_line = p.looked_at().map_or(p.cursor().line_start, |closer| closer.line_start);
    if last_line == opener.line_start {
        (p.layout.logical_line, p.layout.joined) = (logical_line, joined);
        return result;
    }
    // A bracket hides its line ends from the group around it, but not those of text, armor or a last `\`.
    p.layout.joined = p.looked_at().is_some_and(|closer| p.layout.is_on_joined_line(closer));
    if p.layout.joined {
        p.layout.joined_line = Some(last_line);
    }
    let shows_lines = (p.layout.joined || opener.kind == OpenText || body == Body::Armored)
        && !p.layout.brackets.iter().any(|open| open.body == Body::Armored);
    p.layout.logical_line = if shows_lines { last_line } else { logical_line };
    result
}

/// Takes the closer of `opener`, or reports that there is none. Returns whether it took a token.
#[inline(always)]
fn close<L: Lexicon>(p: &mut Parser<'_, L>, opener: Token) -> bool {
    let (next, closer) = (p.peek(), opener.kind.closer().unwrap_or(End));
    if next.kind != closer && (next.kind, closer) != (OpenQuote, CloseQuote) {
        return close_wrongly(p, opener, closer);
    }
    p.bump_as(Token { gap: Gap::SameLine, ..next }, closer);
    true
}

#[cold]
fn close_wrongly<L: Lexicon>(p: &mut Parser<'_, L>, opener: Token, closer: SyntaxKind) -> bool {
    let next = p.peek();
    if !is_plain(next.kind) || !is_plain(closer) || closes_outer(p, next.kind) {
        unclosed(p, opener, next);
        return false;
    }
    mismatched(p, opener, next);
    p.bump_as(Token { gap: Gap::SameLine, ..next }, next.kind);
    true
}

fn is_plain(closer: SyntaxKind) -> bool {
    matches!(closer, CloseParen | CloseBracket | CloseBrace)
}

fn closes_outer<L>(p: &Parser<'_, L>, closer: SyntaxKind) -> bool {
    let closes =
        |open: &Open| open.closer == closer || open.closer == CloseText && closer == CloseBrace;
    p.layout.brackets.iter().rev().take(MOST_SKIPPED).any(closes)
}

/// Whether `token` ends every sequence up to the innermost bracket.
#[inline(always)]
pub(crate) fn ends_sequence<L: Lexicon>(p: &Parser<'_, L>, token: Token) -> bool {
    match token.kind {
        End => true,
        OpenQuote => p.layout.brackets.last().is_some_and(|open| open.closer == CloseQuote),
        kind if kind.is_closer() => p.layout.brackets.last().is_some_and(|open| {
            open.closer == kind || wrong_closer_ends(p, Token { shifted: false, ..token }, open)
        }),
        _ => false,
    }
}

/// Whether a closer of the wrong shape ends `open`, as opposed to being stray.
#[cold]
fn wrong_closer_ends<L: Lexicon>(p: &Parser<'_, L>, closer: Token, open: &Open) -> bool {
    let margin = p.ruler.margin(open.opener.line_start);
    let mut later = scan::outermost(p, closer, margin)
        .skip(1)
        .map(|token| token.kind)
        .filter(|kind| kind.is_closer());
    if closes_outer(p, closer.kind) {
        // It is stray after all if the closers after it would close that outer bracket too.
        let mut open_closers = p.layout.brackets.iter().rev().map(|open| open.closer);
        let own = |open: SyntaxKind| {
            (later.next() != Some(open)).then_some(true).or((open == closer.kind).then_some(false))
        };
        return open_closers.find_map(own).unwrap_or(true);
    }
    is_plain(closer.kind) && is_plain(open.closer) && later.next() != Some(open.closer)
}

/// Whether the innermost bracket lacks its closer before `lead`, a line that cannot be in it as it stands.
#[cold]
pub(super) fn has_ended_before<L: Lexicon>(p: &mut Parser<'_, L>, lead: Token) -> bool {
    p.forbid_reuse();
    let has_ended = seems_ended_before(p, lead);
    if !has_ended && let Some(open) = p.layout.brackets.last_mut() {
        open.took_outer_line |=
            p.ruler.compare(lead.column(), p.ruler.margin(open.opener.line_start)) != Some(Greater);
    }
    has_ended
}

fn seems_ended_before<L: Lexicon>(p: &Parser<'_, L>, lead: Token) -> bool {
    let Some(open) = p.layout.brackets.last() else { return false };
    let (column, margin) = (lead.column(), p.ruler.margin(open.opener.line_start));
    let is_indented = p.compare(column, margin) == Some(Greater);
    let is_at = |level: &_| p.compare(column, *level) == Some(Equal);
    let (outer_levels, own_level) = p.layout.levels.split_at(open.outer_levels);
    if is_indented && (own_level.first().is_some_and(is_at) || !outer_levels.iter().any(is_at)) {
        // An opener typed left of a long block would otherwise take in all the rest of it.
        return open.body == Body::Commas && scan::is_long_block(p, lead, margin);
    }
    let mut ahead = scan::outermost(p, lead, margin);
    if open.closer == CloseQuote {
        return ahead
            .take_while(|token| !token.kind.is_closer())
            .filter(|token| token.kind == OpenQuote)
            .count()
            % 2
            == 0;
    }
    // A comma is no evidence if the line fits an outer bracket that has them.
    let outer_has_commas = p.layout.brackets.iter().rev().skip(1).any(|outer| {
        outer.body.takes_commas() && outer_levels.get(outer.outer_levels).is_some_and(is_at)
    });
    let counts_commas = open.body.takes_commas() && !outer_has_commas;
    match ahead.find(|token| token.kind.is_closer() || token.kind == Comma && counts_commas) {
        Some(token) if token.kind == Comma => false,
        Some(token) => {
            token.kind != open.closer
                || token.starts_line() && p.compare(token.column(), margin) == Some(Less)
        }
        None => true,
    }
}

#[cold]
fn unclosed<L: Lexicon>(p: &mut Parser<'_, L>, opener: Token, next: Token) {
    p.forbid_reuse();
    let text = p.text;
    let is_quote = opener.kind == OpenQuote;
    let in_quotes =
        p.layout.brackets.iter().rev().take(MOST_SKIPPED).any(|open| open.closer == CloseQuote);
    let remaining = p.withdraw_after(opener, |inner| match inner.code {
        Code::WrongIndentation
        | Code::EmptyBlock
        | Code::MissingComma
        | Code::MisplacedSemicolon
        | Code::MisplacedBar => true,
        Code::MisplacedComma => is_quote,
        // That `'` was meant to close the quotes around this bracket.
        Code::UnclosedBracket => {
            in_quotes
                && text.get(inner.range.start().into()..).is_some_and(|rest| rest.starts_with('\''))
        }
        _ => false,
    });
    let lost_closer_inside =
        is_quote && remaining.iter().any(|inner| inner.code == Code::UnclosedBracket);
    if next.kind != End {
        p.quiet_through(next.start);
    }
    if lost_closer_inside || p.ran_away_after(opener) {
        return;
    }
    let (open, close) = (
        p.spelling(opener),
        opener.kind.closer().and_then(SyntaxKind::spelling).unwrap_or_default(),
    );
    let end = text_size::TextRange::empty(p.offset());
    let mut diagnostic = Diagnostic::new(
        Code::UnclosedBracket,
        opener.range(),
        format!("this `{open}` is never closed"),
    )
    .with_related(end, format!("expected `{close}` by here"));
    // With a block inside, the closer may have been meant before the `:`.
    let inside = &p.text[opener.end as usize..p.offset().into()];
    if inside.len() < 1000 && !inside.contains([':', '|', '\n', '\r']) {
        diagnostic = diagnostic
            .with_fix(format!("insert `{close}`"), [TextEdit::insert(end.start(), close)]);
    }
    p.report(diagnostic);
}

#[cold]
fn mismatched<L: Lexicon>(p: &mut Parser<'_, L>, opener: Token, closer: Token) {
    let wanted = opener.kind.closer().and_then(SyntaxKind::spelling).unwrap_or_default();
    p.error(closer, |p| {
        Diagnostic::new(
            Code::MismatchedCloser,
            closer.range(),
            format!("expected `{wanted}`, found `{}`", p.spelling(closer)),
        )
        .with_related(opener.range(), "to close this")
        .with_fix(
            format!("replace it with `{wanted}`"),
            [TextEdit::replace(closer.range(), wanted)],
        )
    });
}

/// Takes a closer that closes nothing.
#[cold]
pub(crate) fn stray_closer<L: Lexicon>(p: &mut Parser<'_, L>, closer: Token) {
    p.error(closer, |p| {
        let spelling = p.spelling(closer);
        Diagnostic::new(
            Code::StrayCloser,
            closer.range(),
            format!("this `{spelling}` closes nothing"),
        )
    });
    p.quiet_into_line_after(closer);
    p.bump_as_error();
}
