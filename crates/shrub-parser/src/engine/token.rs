//! Tokens as the parser sees them: with what the trivia before each say about its line.

use text_size::TextRange;

use super::{Flaw, Lexeme, Lexicon};
use crate::SyntaxKind::{self, *};
use crate::column::Column;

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
    pub(super) fn plain(kind: SyntaxKind, start: u32, end: u32, line_start: u32) -> Token {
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
    pub(super) previous: SyntaxKind,
}

/// The next token after `cursor` that is not trivia. The trivia before it go to `trivia`.
#[inline(always)]
pub(super) fn next_token<L: Lexicon>(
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
                (doubled_backslash, follows_backslash) =
                    (doubled_backslash || follows_backslash, true);
            }
            _ => {
                let has_idle_backslash = doubled_backslash || follows_backslash && kind != End;
                return Token {
                    kind,
                    gap,
                    has_idle_backslash,
                    shifted: false,
                    flaw,
                    start,
                    end,
                    line_start,
                };
            }
        }
        trivia(kind, length as u32);
        (start, previous) = (end, kind);
    }
}

/// The start of the last line that starts within `start..=end`.
#[inline]
pub(crate) fn line_start_within(text: &str, start: u32, end: u32) -> Option<u32> {
    let bytes = &text.as_bytes()[start as usize..end as usize];
    bytes.iter().rposition(|&byte| byte == b'\n' || byte == b'\r').map(|at| start + at as u32 + 1)
}
