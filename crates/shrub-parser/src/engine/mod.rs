//! What every notation's parser is made of: a cursor over tokens, markers for nodes, and error reporting.
//!
//! The parser drives the lexer, one token at a time and only when it looks, because what a character means
//! can depend on where the parser is: `'` may open or close, and `{` after `@` starts text.

mod events;
mod explain;
mod lexeme;
mod report;
mod surroundings;
mod token;
mod wrap;

use std::cmp::Ordering;

use drop_bomb::DropBomb;
use text_size::TextSize;

use self::events::Events;
pub(crate) use self::events::{Position, Purpose};
pub(crate) use self::explain::describe;
pub(crate) use self::lexeme::{Flaw, Lexeme, Lexicon, Strings, count_bytes, whitespace};
use self::report::Reports;
use self::surroundings::Layout;
pub(crate) use self::surroundings::{Body, FlushQuotes, Misalignment, Open, Passed};
use self::token::next_token;
pub(crate) use self::token::{Cursor, Gap, Token, line_start_within};
use crate::SyntaxKind::{self, *};
use crate::column::{Column, Ruler};
use crate::{Earlier, Event, Output, Run, header, swar};

/// What is to be parsed.
#[derive(Clone, Copy)]
pub(crate) struct Input<'t> {
    pub(crate) text: &'t str,
    pub(crate) earlier: Option<&'t dyn Earlier>,
    pub(crate) purpose: Purpose,
    pub(crate) flush_quotes: FlushQuotes,
}

impl<'t> Input<'t> {
    pub(crate) fn new(text: &'t str, earlier: Option<&'t dyn Earlier>, purpose: Purpose) -> Self {
        Input { text, earlier, purpose, flush_quotes: FlushQuotes::Trusted }
    }
}

pub(crate) struct Parser<'t, L> {
    pub(crate) text: &'t str,
    pub(crate) earlier: Option<&'t dyn Earlier>,
    pub(crate) lexicon: L,
    pub(crate) ruler: Ruler<'t>,
    pub(crate) layout: Layout,
    /// Just after the last token taken.
    cursor: Cursor,
    /// The next token, once the parser has looked. Its trivia are then pending.
    next: Token,
    has_looked: bool,
    events: Events,
    reports: Reports,
}

/// A node that has been started and must be completed.
pub(crate) struct Marker(DropBomb);

impl Marker {
    /// Ends the node at the last token taken, so trailing trivia go to an outer node.
    #[inline(always)]
    pub(crate) fn complete<L>(mut self, p: &mut Parser<'_, L>) {
        self.0.defuse();
        p.events.exit();
    }
}

/// A state that the parser can return to, as long as the same nodes are open.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    cursor: Cursor,
    events: Position,
    reports: report::Mark,
}

impl<'t, L: Lexicon> Parser<'t, L> {
    /// Parses `text`, with `content` reading whatever follows the header.
    pub(crate) fn run(
        Input { text, earlier, purpose, flush_quotes }: Input<'t>,
        lexicon: L,
        content: impl FnOnce(&mut Self),
    ) -> Output {
        // A reparse reads too little for preparation to pay.
        let fresh = if earlier.is_some() { 0 } else { text.len() };
        let mut p = Parser {
            text,
            earlier,
            lexicon,
            ruler: Ruler::new(text, L::COLUMNS, fresh),
            layout: Layout::default(),
            cursor: Cursor { offset: 0, line_start: 0, previous: Space },
            next: Token::plain(End, 0, 0, 0),
            has_looked: false,
            events: Events::new(purpose, fresh),
            reports: Reports::default(),
        };
        p.layout.flush_quotes = flush_quotes;
        p.layout.nesting_bound = earlier.map_or(0, Earlier::nesting_bound);
        let root = p.start(Root);
        p.header();
        content(&mut p);
        let end = p.peek();
        debug_assert_eq!(end.kind, End, "the parser stopped early");
        p.report_tabs(end);
        p.report_flaw(end);
        p.events.end_at(p.events.end());
        root.complete(&mut p);
        p.reports.finish(p.events.into_list(), p.layout.nesting_bound)
    }

    fn header(&mut self) {
        if self.text.starts_with(header::BYTE_ORDER_MARK) {
            self.bump_raw(ByteOrderMark, header::BYTE_ORDER_MARK.len());
            self.cursor.line_start = self.cursor.offset;
        }
        let header = L::HAS_HEADER.then(|| header::scan(self.text)).flatten();
        for (kind, length) in header.map(|header| header.tokens).unwrap_or_default() {
            self.bump_raw(kind, length);
        }
    }

    /// Starts a node at the next token.
    #[inline(always)]
    pub(crate) fn start(&mut self, kind: SyntaxKind) -> Marker {
        self.events.push(Event::Enter(kind));
        Marker(DropBomb::new("a marker must be completed"))
    }

    #[inline(always)]
    pub(crate) fn peek(&mut self) -> Token {
        if !self.has_looked {
            self.look();
        }
        Token { shifted: false, ..self.next }
    }

    pub(crate) fn looked_at(&self) -> Option<Token> {
        self.has_looked.then_some(Token { shifted: false, ..self.next })
    }

    /// Nearly all trivia are one space, or one line end with spaces after it.
    #[inline(never)]
    fn look(&mut self) {
        let Cursor { offset, line_start, previous } = self.cursor;
        let bytes = self.text.as_bytes();
        let (before, start) = match bytes.get(offset as usize) {
            Some(b' ') => (Space, offset + 1),
            Some(b'\n') => {
                (LineBreak, offset + 1 + swar::spaces(&bytes[offset as usize + 1..]) as u32)
            }
            _ => (previous, offset),
        };
        if start as usize >= bytes.len() || previous.is_trivia() || self.layout.armored {
            return self.look_further();
        }
        let Lexeme { kind, length, flaw } = self.lexicon.lex(self.text, start as usize, before);
        if kind.is_trivia() {
            return self.look_further();
        }
        let (gap, line_start) = if before == LineBreak {
            (Gap::NewLine, offset + 1)
        } else {
            (Gap::SameLine, line_start)
        };
        self.next =
            Token { gap, flaw, ..Token::plain(kind, start, start + length as u32, line_start) };
        self.has_looked = true;
        if start > offset {
            self.events.push_pending(before, start - offset);
        }
    }

    #[cold]
    fn look_further(&mut self) {
        let events = &mut self.events;
        let token = next_token(self.text, &self.lexicon, self.cursor, |kind, length| {
            events.push_pending(kind, length);
        });
        self.next =
            Token { gap: if self.layout.armored { Gap::SameLine } else { token.gap }, ..token };
        self.has_looked = true;
    }

    /// The token after `token`, which need not have been taken.
    pub(crate) fn token_after(&self, token: Token) -> Token {
        let next = next_token(self.text, &self.lexicon, self.cursor_after(token), |_, _| {});
        if self.layout.armored { Token { gap: Gap::SameLine, ..next } } else { next }
    }

    #[inline(always)]
    fn cursor_after(&self, token: Token) -> Cursor {
        let line_start = Self::may_span_lines(token.kind)
            .then(|| line_start_within(self.text, token.start, token.end))
            .flatten();
        Cursor {
            offset: token.end,
            line_start: line_start.unwrap_or(token.line_start),
            previous: token.kind,
        }
    }

    #[inline(always)]
    fn may_span_lines(kind: SyntaxKind) -> bool {
        matches!(kind, Escape | Unknown) || kind == String && L::STRINGS_SPAN_LINES
    }

    /// Takes the next token.
    #[inline(always)]
    pub(crate) fn bump(&mut self) {
        let token = self.peek();
        if token.flaw.is_some() || token.has_idle_backslash || Self::may_span_lines(token.kind) {
            return self.bump_unusual();
        }
        self.record(token, token.kind);
        self.cursor =
            Cursor { offset: token.end, line_start: token.line_start, previous: token.kind };
    }

    #[inline(never)]
    fn bump_unusual(&mut self) {
        let token = self.next;
        self.bump_as(token, token.kind);
        // A `#{…}` does not hide its line ends as a bracket does.
        if token.kind == Escape
            && self.cursor.line_start != token.line_start
            && !self.layout.armored
        {
            self.layout.logical_line = self.cursor.line_start;
        }
    }

    /// Takes `token`, which must be the next one, and records it as a `kind`.
    #[inline(always)]
    pub(crate) fn bump_as(&mut self, token: Token, kind: SyntaxKind) {
        self.record(token, kind);
        if token.flaw.is_some() || token.has_idle_backslash {
            self.report_flaw(Token { shifted: false, ..token });
        }
        self.cursor = self.cursor_after(token);
    }

    #[inline(always)]
    fn record(&mut self, token: Token, kind: SyntaxKind) {
        debug_assert!(token.end > token.start, "the end cannot be taken");
        self.events.push(Event::Token(kind, token.end - token.start));
        self.has_looked = false;
        self.report_tabs(token);
        if token.gap == Gap::Joined {
            self.took_joined(token.start, token.line_start);
        }
        self.layout.took(token);
    }

    #[cold]
    fn took_joined(&mut self, start: u32, line_start: u32) {
        self.layout.join(line_start);
        if self.join_skips_line(start) {
            self.layout.logical_line = line_start;
        }
    }

    /// Whether a blank line or one of comments lies between a `\` and the next token, at `start`. That token is
    /// then in the same group as before, but on a new line as far as a `|` is concerned.
    #[cold]
    pub(crate) fn join_skips_line(&self, start: u32) -> bool {
        let gap = self.text[self.cursor.offset as usize..start as usize].replace("\r\n", "\n");
        let mut whole_lines = gap.split(['\n', '\r']).skip(1).collect::<Vec<_>>();
        whole_lines.pop();
        L::BACKSLASH_ENDS_LINE
            && whole_lines.iter().any(|line| !line.trim_start().starts_with('\\'))
    }

    /// Takes the next token, in a notation whose strings may span lines.
    pub(crate) fn bump_atom(&mut self) {
        let next = self.peek();
        // Whether this is one string depends on whether any other lacks its quote.
        if next.kind == String && self.spelling(next).contains(['\n', '\r']) {
            self.forbid_reuse();
        }
        self.bump();
    }

    /// Takes the next token into an error node.
    pub(crate) fn bump_as_error(&mut self) {
        self.peek();
        self.forbid_reuse();
        let error = self.start(Error);
        self.bump();
        error.complete(self);
    }

    /// Takes `length` bytes that the caller has lexed itself. The parser must not have looked ahead.
    pub(crate) fn bump_raw(&mut self, kind: SyntaxKind, length: usize) -> Token {
        debug_assert!(!self.has_looked && length > 0);
        let Cursor { offset: start, line_start, .. } = self.cursor;
        let end = start + length as u32;
        self.events.push(Event::Token(kind, length as u32));
        let token = Token::plain(kind, start, end, line_start);
        let line_start = if kind == Text { None } else { line_start_within(self.text, start, end) }
            .unwrap_or(line_start);
        self.cursor = Cursor { offset: end, line_start, previous: kind };
        token
    }

    /// Takes `run`, which starts at `start`, without reading it.
    pub(crate) fn skip(&mut self, start: u32, run: Run) {
        self.events.push(Event::Reused(run.length.into()));
        self.has_looked = false;
        let offset = start + u32::from(run.length);
        let line_start =
            line_start_within(self.text, start, offset).unwrap_or(self.cursor.line_start);
        self.cursor = Cursor { offset, line_start, previous: run.last };
    }

    /// Forgets the token that was looked at, so that the text after the last one taken can be read anew.
    pub(crate) fn unpeek(&mut self) {
        self.events.end_at(self.events.before_pending());
        self.has_looked = false;
    }

    pub(crate) fn purpose(&self) -> Purpose {
        self.events.purpose()
    }

    pub(crate) fn cursor(&self) -> Cursor {
        self.cursor
    }

    /// The kind of the last token taken.
    pub(crate) fn previous(&self) -> SyntaxKind {
        self.cursor.previous
    }

    /// The end of the last token taken.
    pub(crate) fn offset(&self) -> TextSize {
        self.cursor.offset.into()
    }

    /// The text after the last token taken.
    pub(crate) fn rest(&self) -> &'t str {
        &self.text[self.cursor.offset as usize..]
    }

    pub(crate) fn spelling(&self, token: Token) -> &'t str {
        &self.text[token.range()]
    }

    #[inline(always)]
    pub(crate) fn compare(&self, a: Column, b: Column) -> Option<Ordering> {
        self.ruler.compare(a, b)
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            cursor: self.cursor,
            events: self.events.before_pending(),
            reports: self.reports.mark(),
        }
    }

    pub(crate) fn rewind(&mut self, checkpoint: Checkpoint) {
        self.cursor = checkpoint.cursor;
        self.events.end_at(checkpoint.events);
        self.has_looked = false;
        self.reports.rewind(checkpoint.reports);
    }
}
