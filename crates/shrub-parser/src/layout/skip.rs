//! When a parser may take an earlier parse's word for some groups.

use crate::Run;
use crate::engine::{Lexicon, Parser};

/// Whether the next token starts a line outside all brackets, where no error is being kept back.
pub(crate) fn may_skip<L: Lexicon>(p: &mut Parser<'_, L>) -> bool {
    let next = p.peek();
    next.starts_line()
        && !next.has_idle_backslash
        && !p.is_quiet(next)
        // Advice needs to know where that line's group ends.
        && !p.is_stray_line(next)
        && p.layout.brackets.is_empty()
}

/// The groups from the next token on that an earlier parse has read in the same setting.
pub(crate) fn offered_groups<L: Lexicon>(p: &mut Parser<'_, L>) -> Option<Run> {
    p.earlier.filter(|_| may_skip(p))?.groups(p.peek().start.into(), p.layout.nesting)
}

/// Skips those groups, and returns whether there were any.
pub(crate) fn skip_groups<L: Lexicon>(p: &mut Parser<'_, L>) -> bool {
    let start = p.peek().start;
    offered_groups(p).map(|run| p.skip(start, run)).is_some()
}
