//! Collects diagnostics, keeping back those that only follow from an earlier one.

use text_size::{TextRange, TextSize};

use super::{Flaw, Lexicon, Parser, Token, explain};
use crate::notes::{Notes, StrayLine};
use crate::{Code, Diagnostic, Event, Output, SyntaxKind, TextEdit, header};

/// Far more than get advice, since some are withdrawn.
const MOST_STRAY_LINES: usize = 1000;

/// Each unclosed bracket of a nest looks at the errors in it again, as with `#{(` on every line of a file.
const MOST_RECONSIDERED: usize = 1000;

#[derive(Default)]
pub(super) struct Reports {
    diagnostics: Vec<Diagnostic>,
    /// An error of structure that starts before this offset is taken for a consequence of an earlier one.
    quiet_until: u32,
    /// The end of the last token that may have swallowed closers and separators.
    runaway_end: u32,
    /// The end of the last line that was searched for, which spares searching one long line many times.
    line_end: TextRange,
    /// Also those met on the way to a rewind, which would be met again.
    reuse_barriers: Vec<TextRange>,
    stray_lines: Vec<TextRange>,
    notes: Notes,
}

#[derive(Clone, Copy)]
pub(super) struct Mark {
    diagnostics: usize,
    quiet_until: u32,
    runaway_end: u32,
}

impl Reports {
    pub(super) fn mark(&self) -> Mark {
        Mark {
            diagnostics: self.diagnostics.len(),
            quiet_until: self.quiet_until,
            runaway_end: self.runaway_end,
        }
    }

    pub(super) fn rewind(&mut self, mark: Mark) {
        self.diagnostics.truncate(mark.diagnostics);
        (self.quiet_until, self.runaway_end) = (mark.quiet_until, mark.runaway_end);
    }

    pub(super) fn finish(mut self, events: Vec<Event>, nesting_bound: usize) -> Output {
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
        Output {
            events,
            diagnostics: self.diagnostics,
            reuse_barriers: in_order_and_apart(self.reuse_barriers),
            stray_lines: in_order_and_apart(self.stray_lines),
            nesting_bound,
            notes: self.notes,
        }
    }
}

fn in_order_and_apart(mut ranges: Vec<TextRange>) -> Vec<TextRange> {
    ranges.sort_by_key(|range| range.start());
    ranges.dedup_by(|later, earlier| {
        let touches = later.start() <= earlier.end();
        if touches {
            *earlier = earlier.cover(*later);
        }
        touches
    });
    ranges
}

impl<L: Lexicon> Parser<'_, L> {
    /// Reports an error of structure at `at`, unless it follows from an earlier one. The rest of the line is
    /// not to be trusted afterwards.
    #[cold]
    pub(crate) fn error(&mut self, at: Token, diagnostic: impl FnOnce(&Self) -> Diagnostic) {
        self.forbid_reuse();
        if at.start >= self.reports.quiet_until {
            self.report(diagnostic(self));
            let line_end = self.line_end(at.start);
            self.quiet_through(line_end);
        }
    }

    /// Notes what advice needs to know about the line of `lead`, which is about to be reported.
    #[cold]
    pub(crate) fn note_stray_line(&mut self, lead: Token, line: impl FnOnce(&Self) -> StrayLine) {
        let has_room = self.reports.notes.lines.len() < MOST_STRAY_LINES;
        if has_room && lead.column().is_near() && !self.is_quiet(lead) {
            let line = line(self);
            self.reports.notes.lines.push(line);
        }
    }

    /// Whether the last line noted for advice is that of `token`.
    pub(crate) fn is_stray_line(&self, token: Token) -> bool {
        self.reports.notes.lines.last().is_some_and(|line| line.column.offset == token.start)
    }

    /// Notes that a top-level group starts in the right column at `start`, if that is first on its line.
    pub(crate) fn note_restart(&mut self, line_start: u32, start: u32) {
        if self.ruler.margin(line_start).offset == start {
            self.reports.notes.restarts.push(line_start);
        }
    }

    /// Notes that the lines from here back to `line_start` can be judged only together.
    pub(crate) fn forget_restarts_after(&mut self, line_start: u32) {
        let restarts = &mut self.reports.notes.restarts;
        restarts.truncate(restarts.partition_point(|&at| at <= line_start));
    }

    /// Reports a token that has no place where it stands, and takes it.
    pub(crate) fn reject(&mut self, token: Token, code: Code, message: &str) {
        self.error(token, |_| Diagnostic::new(code, token.range(), message));
        self.bump_as_error();
    }

    /// Reports an error that stands whatever came before it.
    #[cold]
    pub(crate) fn report(&mut self, diagnostic: Diagnostic) {
        self.forbid_reuse();
        self.forbid_reuse_through(diagnostic.range.end().into());
        self.reports.diagnostics.push(diagnostic);
    }

    /// Notes that a `'` is followed by a line that is not indented under it.
    #[cold]
    pub(crate) fn note_flush_quote(&mut self) {
        self.reports.notes.has_flush_quote = true;
        self.forbid_reuse();
    }

    /// Notes that what happens between the last token and the next must happen anew in any reparse.
    #[cold]
    pub(crate) fn forbid_reuse(&mut self) {
        self.forbid_reuse_through(self.looked_at().map_or(0, |next| next.start));
    }

    /// Notes that no run of groups may be reused across the end of the last token.
    #[cold]
    pub(crate) fn forbid_reuse_across(&mut self) {
        self.forbid_reuse_through(self.cursor.offset);
    }

    /// Adds to [`Output::stray_lines`].
    #[cold]
    pub(crate) fn note_following_strays(&mut self, range: TextRange) {
        self.reports.stray_lines.push(range);
    }

    fn forbid_reuse_through(&mut self, offset: u32) {
        self.reports
            .reuse_barriers
            .push(TextRange::new(self.offset(), self.offset().max(offset.into())));
    }

    /// Keeps back errors of structure that start at `offset` or before.
    pub(crate) fn quiet_through(&mut self, offset: u32) {
        self.forbid_reuse_through(offset);
        self.reports.quiet_until = self.reports.quiet_until.max(offset.saturating_add(1));
    }

    /// Keeps back errors of structure up to the first token of the line after that of `token`.
    pub(crate) fn quiet_into_line_after(&mut self, token: Token) {
        let line_end = self.line_end(token.start) as usize;
        self.quiet_through(
            (self.text.len() - self.text.get(line_end..).unwrap_or_default().trim_start().len())
                as u32,
        );
    }

    pub(crate) fn is_quiet(&self, token: Token) -> bool {
        token.start < self.reports.quiet_until
    }

    pub(crate) fn last_error(&self) -> Option<&Diagnostic> {
        self.reports.diagnostics.last()
    }

    /// Withdraws the latest errors after `opener` for which `follows` holds, and returns those that remain.
    pub(crate) fn withdraw_after(
        &mut self,
        opener: Token,
        follows: impl Fn(&Diagnostic) -> bool,
    ) -> &[Diagnostic] {
        let diagnostics = &mut self.reports.diagnostics;
        let latest = diagnostics.iter().rev().take(MOST_RECONSIDERED);
        let count = latest.take_while(|error| error.range.start() >= opener.start.into()).count();
        let inside = diagnostics.len() - count;
        diagnostics.extract_if(inside.., |diagnostic| follows(diagnostic)).for_each(drop);
        &diagnostics[inside..]
    }

    /// Notes that an error has swallowed the text up to the cursor, closers and separators perhaps included.
    pub(crate) fn ran_away(&mut self) {
        self.reports.runaway_end = self.cursor.offset;
        self.quiet_through((self.text.len() - self.rest().trim_start().len()) as u32);
    }

    pub(crate) fn ran_away_after(&self, opener: Token) -> bool {
        self.reports.runaway_end > opener.start
    }

    fn line_end(&mut self, offset: u32) -> u32 {
        if !self.reports.line_end.contains(offset.into()) {
            let length = header::line_length(&self.text[offset as usize..]);
            self.reports.line_end = TextRange::at(offset.into(), TextSize::new(length as u32));
        }
        self.reports.line_end.end().into()
    }

    /// Reports what is wrong with `token`, which is being taken, and with the trivia before it.
    #[cold]
    pub(super) fn report_flaw(&mut self, token: Token) {
        if token.has_idle_backslash && L::BACKSLASH_ENDS_LINE && !self.layout.armored {
            let range = self.idle_backslash(token);
            self.report(
                Diagnostic::new(
                    Code::MisplacedBackslash,
                    range,
                    "only comments may follow a `\\` on its line",
                )
                .with_fix("remove the `\\`", [TextEdit::replace(range, " ")]),
            );
        }
        let Some(flaw) = token.flaw else { return };
        self.forbid_reuse_through(token.end);
        let range = match flaw {
            Flaw::UnclosedComment => {
                self.trivia_before(token).last().map_or(token.range(), |comment| comment.1)
            }
            _ => token.range(),
        };
        self.report(explain::flaw(flaw, self.text, range));
        if flaw == Flaw::UnclosedString
            || flaw == Flaw::BadDatum && !self.spelling(token).ends_with('}')
        {
            self.cursor.offset = token.end;
            self.ran_away();
        }
    }

    /// Reports the first tab in the whitespace before `token`, if the notation allows none.
    #[inline]
    pub(super) fn report_tabs(&mut self, token: Token) {
        if !L::FORBIDS_TABS || !self.text[self.offset().into()..token.start as usize].contains('\t')
        {
            return;
        }
        let tab = self.trivia_before(token).filter(|(kind, _)| kind.is_whitespace()).find_map(
            |(_, range)| Some(range.start() + TextSize::new(self.text[range].find('\t')? as u32)),
        );
        if let Some(tab) = tab {
            let message = "a tab cannot be used outside strings and comments";
            self.report(Diagnostic::new(Code::InvalidToken, TextRange::at(tab, 1.into()), message));
        }
    }

    /// The first `\` before `token` that does not end its line.
    fn idle_backslash(&self, token: Token) -> TextRange {
        let mut candidate = None;
        for (kind, range) in self.trivia_before(token) {
            match kind {
                SyntaxKind::Backslash if candidate.is_some() => break,
                SyntaxKind::Backslash => candidate = Some(range),
                _ if self.text[range].contains(['\n', '\r']) => candidate = None,
                _ => {}
            }
        }
        candidate.unwrap_or(token.range())
    }

    /// The trivia between the cursor and `token`, which must be the next one.
    pub(crate) fn trivia_before(
        &self,
        token: Token,
    ) -> impl Iterator<Item = (SyntaxKind, TextRange)> {
        self.trivia_between(self.cursor.offset, token)
    }

    /// The trivia between `token` and the one before it, which ends at `start`.
    pub(crate) fn trivia_between(
        &self,
        mut start: u32,
        token: Token,
    ) -> impl Iterator<Item = (SyntaxKind, TextRange)> {
        std::iter::from_fn(move || {
            let lexeme = (start < token.start)
                .then(|| self.lexicon.lex(self.text, start as usize, SyntaxKind::Space))?;
            let range = TextRange::at(start.into(), TextSize::new(lexeme.length as u32));
            start = range.end().into();
            Some((lexeme.kind, range))
        })
    }
}
