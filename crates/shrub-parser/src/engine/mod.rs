//! What every notation's parser is made of: a cursor over tokens, markers for nodes, and error reporting.
//!
//! The parser drives the lexer, one token at a time and only when it looks, because what a character means
//! can depend on where the parser is: `'` may open or close, and `{` after `@` starts text.

mod explain;
mod lexeme;
mod report;
mod wrap;

use std::cmp::Ordering;

use drop_bomb::DropBomb;
use text_size::{TextRange, TextSize};

pub(crate) use self::explain::describe;
pub(crate) use self::lexeme::{Flaw, Lexeme, Lexicon, Strings, count_bytes, whitespace};
use self::report::Reports;
pub(crate) use self::wrap::Position;
use crate::SyntaxKind::{self, *};
use crate::column::{Column, Ruler};
use crate::layout::Layout;
use crate::{Earlier, Event, Output, Run, header, swar};

/// What is to be parsed.
#[derive(Clone, Copy)]
pub(crate) struct Input<'t> {
    pub(crate) text: &'t str,
    pub(crate) earlier: Option<&'t dyn Earlier>,
}

/// A token that is not trivia.
///
/// A load that is wider than the store before it stalls the processor. So small and large fields alternate,
/// which keeps the compiler from loading several at once, and the hot loops hand a token to a function that is
/// not inlined only as a new value, built field by field.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(crate) struct Token {
    pub(crate) kind: SyntaxKind,
    pub(crate) start: u32,
    pub(crate) gap: Gap,
    /// Whether it counts as half a column further right.
    pub(crate) shifted: bool,
    /// Whether the trivia before it hold a `\` that is not the last code on its line.
    pub(crate) has_idle_backslash: bool,
    pub(crate) end: u32,
    pub(crate) flaw: Option<Flaw>,
    pub(crate) line_start: u32,
}

/// What lies between a token and the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gap {
    SameLine,
    /// A line end, after a `\` on the line of the token before.
    Joined,
    NewLine,
}

impl Token {
    /// A sound token on the line of the one before it.
    fn plain(kind: SyntaxKind, start: u32, end: u32, line_start: u32) -> Token {
        Token {
            kind,
            gap: Gap::SameLine,
            has_idle_backslash: false,
            shifted: false,
            flaw: None,
            start,
            end,
            line_start,
        }
    }

    pub(crate) fn column(&self) -> Column {
        Column { line_start: self.line_start, offset: self.start, shifted: self.shifted }
    }

    pub(crate) fn range(&self) -> TextRange {
        TextRange::new(self.start.into(), self.end.into())
    }

    pub(crate) fn starts_line(&self) -> bool {
        self.gap == Gap::NewLine
    }
}

/// A position between two tokens, from which lexing can go on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
    pub(crate) offset: u32,
    pub(crate) line_start: u32,
    /// The kind of the token that ends at `offset`. It is trivia only before the first line of code.
    previous: SyntaxKind,
}

pub(crate) struct Parser<'t, L> {
    pub(crate) text: &'t str,
    pub(crate) earlier: Option<&'t dyn Earlier>,
    pub(crate) lexicon: L,
    pub(crate) ruler: Ruler<'t>,
    pub(crate) layout: Layout,
    /// Just after the last token taken.
    cursor: Cursor,
    /// The next token, once the parser has looked. Its trivia are then the events from `trivia_start` on.
    next: Token,
    has_looked: bool,
    trivia_start: usize,
    events: Vec<Event>,
    reports: Reports,
}

/// A node that has been started and must be completed.
pub(crate) struct Marker(DropBomb);

impl Marker {
    /// Ends the node at the last token taken, so trailing trivia go to an outer node.
    #[inline(always)]
    pub(crate) fn complete<L>(mut self, p: &mut Parser<'_, L>) {
        self.0.defuse();
        match p.events.get_mut(p.trivia_start..) {
            Some([]) => p.events.push(Event::Exit),
            Some([trivia]) => {
                let trivia = std::mem::replace(trivia, Event::Exit);
                p.events.push(trivia);
            }
            _ => insert_exit(&mut p.events, p.trivia_start),
        }
        p.trivia_start += 1;
    }
}

#[cold]
fn insert_exit(events: &mut Vec<Event>, at: usize) {
    events.insert(at, Event::Exit);
}

/// A state that the parser can return to, as long as the same nodes are open.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    cursor: Cursor,
    events: usize,
    reports: report::Mark,
}

impl<'t, L: Lexicon> Parser<'t, L> {
    /// Parses `text`, with `content` reading whatever follows the header.
    pub(crate) fn run(
        Input { text, earlier }: Input<'t>,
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
            trivia_start: 0,
            // Few sizes of buffer, so that the allocator hands out the same memory for one file after another.
            events: Vec::with_capacity((fresh * 2 / 3).clamp(1 << 12, 1 << 19).next_power_of_two()),
            reports: Reports::default(),
        };
        let root = p.start(Root);
        p.header();
        content(&mut p);
        let end = p.peek();
        debug_assert_eq!(end.kind, End, "the parser stopped early");
        p.report_tabs(end);
        p.report_flaw(end);
        p.trivia_start = p.events.len();
        root.complete(&mut p);
        p.reports.finish(p.events)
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
        self.trivia_start = self.events.len();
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
            Some(b'\n') => (LineBreak, offset + 1 + swar::spaces(&bytes[offset as usize + 1..]) as u32),
            _ => (previous, offset),
        };
        if start as usize >= bytes.len() || previous.is_trivia() || self.layout.armored {
            return self.look_further();
        }
        let Lexeme { kind, length, flaw } = self.lexicon.lex(self.text, start as usize, before);
        if kind.is_trivia() {
            return self.look_further();
        }
        let (gap, line_start) =
            if before == LineBreak { (Gap::NewLine, offset + 1) } else { (Gap::SameLine, line_start) };
        self.next = Token { gap, flaw, ..Token::plain(kind, start, start + length as u32, line_start) };
        self.has_looked = true;
        if start > offset {
            self.events.push(Event::Token(before, start - offset));
        }
    }

    #[cold]
    fn look_further(&mut self) {
        let events = &mut self.events;
        let token = next_token(self.text, &self.lexicon, self.cursor, |kind, length| {
            events.push(Event::Token(kind, length));
        });
        self.next = Token { gap: if self.layout.armored { Gap::SameLine } else { token.gap }, ..token };
        self.has_looked = true;
    }

    /// The token after `token`, which need not have been taken.
    pub(crate) fn token_after(&self, token: Token) -> Token {
        let next = next_token(self.text, &self.lexicon, self.cursor_after(token), |_, _| {});
        if self.layout.armored { Token { gap: Gap::SameLine, ..next } } else { next }
    }

    #[inline(always)]
    fn cursor_after(&self, token: Token) -> Cursor {
        let line_start = match token.kind {
            String | Escape | Unknown => line_start_within(self.text, token.start, token.end),
            _ => None,
        };
        Cursor { offset: token.end, line_start: line_start.unwrap_or(token.line_start), previous: token.kind }
    }

    /// Takes the next token.
    #[inline(always)]
    pub(crate) fn bump(&mut self) {
        let token = self.peek();
        if token.flaw.is_some() || token.has_idle_backslash || matches!(token.kind, String | Escape | Unknown)
        {
            return self.bump_unusual();
        }
        self.record(token, token.kind);
        self.cursor = Cursor { offset: token.end, line_start: token.line_start, previous: token.kind };
    }

    #[inline(never)]
    fn bump_unusual(&mut self) {
        self.bump_as(self.next, self.next.kind);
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
        self.trivia_start = self.events.len();
        self.has_looked = false;
        self.report_tabs(token);
        self.layout.took(token);
    }

    /// Takes the next token, in a notation whose strings may span lines.
    pub(crate) fn bump_atom(&mut self) {
        let next = self.peek();
        // Whether this is one string depends on whether any other lacks its quote.
        if next.kind == String && self.spelling(next).contains(['\n', '\r']) {
            self.note_trouble();
        }
        self.bump();
    }

    /// Takes the next token into an error node.
    pub(crate) fn bump_as_error(&mut self) {
        self.peek();
        self.note_trouble();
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
        self.trivia_start = self.events.len();
        let token = Token::plain(kind, start, end, line_start);
        let line_start =
            if kind == Text { None } else { line_start_within(self.text, start, end) }.unwrap_or(line_start);
        self.cursor = Cursor { offset: end, line_start, previous: kind };
        token
    }

    /// Takes `run`, which starts at `start`, without reading it.
    pub(crate) fn skip(&mut self, start: u32, run: Run) {
        self.events.push(Event::Reused(run.length.into()));
        self.trivia_start = self.events.len();
        self.has_looked = false;
        let offset = start + u32::from(run.length);
        let line_start = line_start_within(self.text, start, offset).unwrap_or(self.cursor.line_start);
        self.cursor = Cursor { offset, line_start, previous: run.last };
    }

    /// Forgets the token that was looked at, so that the text after the last one taken can be read anew.
    pub(crate) fn unpeek(&mut self) {
        self.events.truncate(self.trivia_start);
        self.has_looked = false;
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
        Checkpoint { cursor: self.cursor, events: self.trivia_start, reports: self.reports.mark() }
    }

    pub(crate) fn rewind(&mut self, checkpoint: Checkpoint) {
        self.cursor = checkpoint.cursor;
        self.trivia_start = checkpoint.events;
        self.unpeek();
        self.reports.rewind(checkpoint.reports);
    }
}

/// The next token after `cursor` that is not trivia. The trivia before it go to `trivia`.
#[inline(always)]
fn next_token<L: Lexicon>(
    text: &str,
    lexicon: &L,
    cursor: Cursor,
    mut trivia: impl FnMut(SyntaxKind, u32),
) -> Token {
    let Cursor { offset: mut start, mut line_start, mut previous } = cursor;
    let mut gap = if previous.is_trivia() { Gap::NewLine } else { Gap::SameLine };
    let (mut follows_backslash, mut doubled_backslash, mut flaw_in_trivia) = (false, false, None);
    loop {
        let Lexeme { kind, length, flaw } = match text.as_bytes().get(start as usize) {
            Some(_) => lexicon.lex(text, start as usize, previous),
            None => Lexeme { kind: End, length: 0, flaw: flaw_in_trivia },
        };
        let end = start + length as u32;
        match kind {
            Space | LineComment => {}
            LineBreak | BlockComment => {
                flaw_in_trivia = flaw;
                if let Some(next_line) = line_start_within(text, start, end) {
                    line_start = next_line;
                    if gap == Gap::SameLine {
                        gap = if follows_backslash { Gap::Joined } else { Gap::NewLine };
                    }
                    follows_backslash = false;
                }
            }
            Backslash => {
                (doubled_backslash, follows_backslash) = (doubled_backslash || follows_backslash, true);
            }
            _ => {
                let has_idle_backslash = doubled_backslash || follows_backslash && kind != End;
                return Token { kind, gap, has_idle_backslash, shifted: false, flaw, start, end, line_start };
            }
        }
        trivia(kind, length as u32);
        (start, previous) = (end, kind);
    }
}

/// The start of the last line that starts within `start..=end`.
#[inline]
fn line_start_within(text: &str, start: u32, end: u32) -> Option<u32> {
    let bytes = &text.as_bytes()[start as usize..end as usize];
    bytes.iter().rposition(|&byte| byte == b'\n' || byte == b'\r').map(|at| start + at as u32 + 1)
}
