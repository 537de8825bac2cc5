//! When a parser may take an earlier parse's word for some groups.

use text_size::{TextRange, TextSize};

use super::Body;
use crate::SyntaxKind::OpenQuote;
use crate::engine::{Lexicon, Parser};
use crate::{Enclosure, MAX_NESTING, Run, Setting};

/// Whether the next token starts a line outside all brackets, where no error is being kept back.
pub(crate) fn may_skip<L: Lexicon>(p: &mut Parser<'_, L>) -> bool {
    starts_sound_line(p) && p.layout.brackets.is_empty()
}

fn starts_sound_line<L: Lexicon>(p: &mut Parser<'_, L>) -> bool {
    let next = p.peek();
    next.starts_line()
        && !next.has_idle_backslash
        && !p.is_quiet(next)
        // Advice needs to know where that line's group ends.
        && !p.is_stray_line(next)
}

/// The text from `start` on that a run may lie in. It stops at an opener that is known to have no closer.
pub(crate) fn readable_from<L>(p: &Parser<'_, L>, start: u32) -> TextRange {
    let end = TextSize::of(p.text);
    let unclosed = p.layout.fences.range(start..).next();
    TextRange::new(start.into(), unclosed.map_or(end, |(&opener, _)| end.min(opener.into())))
}

/// The groups from the next token on that an earlier parse has read as deep in blocks, and in no bracket.
pub(crate) fn offered_groups<L: Lexicon>(p: &mut Parser<'_, L>) -> Option<Run> {
    let earlier = p.earlier.filter(|_| may_skip(p))?;
    let (start, here) =
        (p.peek().start, Setting { nesting: p.layout.nesting, enclosure: Enclosure::None });
    earlier.groups(readable_from(p, start), &|old| old == here).map(|(run, _)| run)
}

/// Skips those groups, and returns whether there were any.
pub(crate) fn skip_groups<L: Lexicon>(p: &mut Parser<'_, L>) -> bool {
    let start = p.peek().start;
    offered_groups(p).map(|run| p.skip(start, run)).is_some()
}

/// As [`skip_groups`] for the content of `body` in today's shrubbery, whose groups read the same in most
/// settings. That matters because one keystroke can move all the lines below it into or out of a block or a
/// bracket.
pub(super) fn skip_groups_of<L: Lexicon>(p: &mut Parser<'_, L>, body: Body) -> bool {
    let Some(earlier) = p.earlier.filter(|_| starts_sound_line(p)) else { return false };
    let opener = p.layout.brackets.last().map(|open| open.opener);
    // What follows `@(…)` depends on whether there is a `«…»` among its groups.
    if opener.is_some_and(|opener| p.text[..opener.start as usize].ends_with('@')) {
        return false;
    }
    let is_quoted = opener.is_some_and(|opener| opener.kind == OpenQuote);
    let (start, nesting) = (p.peek().start, p.layout.nesting);
    let bound = |old: Setting| earlier.nesting_bound() + nesting.saturating_sub(old.nesting);
    let fits = |old: Setting| {
        (old.enclosure == Enclosure::Commas) == body.takes_commas()
            && (old.enclosure == Enclosure::Quotes || !is_quoted)
            && bound(old) <= MAX_NESTING
    };
    let Some((run, old)) = earlier.groups(readable_from(p, start), &fits) else { return false };
    p.layout.nesting_bound = p.layout.nesting_bound.max(bound(old));
    p.skip(start, run);
    true
}
