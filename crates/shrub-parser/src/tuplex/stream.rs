//! The tokens as a parser generator wants them, with the layout made explicit.

use text_size::{TextRange, TextSize};

use super::Tuplex;
use crate::SyntaxKind::{self, *};
use crate::engine::{Lexicon, Strings, count_bytes};
use crate::header::{BYTE_ORDER_MARK, line_end_length, line_length};

/// The kind of a token of [`tuplex_tokens`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TuplexToken {
    /// A token of the text. A character literal is an [`Escape`], and a format specifier an [`Operator`].
    Code(SyntaxKind),
    /// The end of a line that ends a statement.
    Newline,
    /// A line that is indented further than the one before.
    Indent,
    /// The end of one level of indentation.
    Dedent,
}

/// The tokens of Tuplex text without its whitespace and comments, and with NEWLINE, INDENT and DEDENT.
///
/// Every INDENT has its DEDENT, whatever the text. Errors are left to a parse.
///
/// ```
/// use shrub_parser::SyntaxKind::{Colon, Identifier};
/// use shrub_parser::TuplexToken::{Code, Dedent, Indent, Newline};
///
/// let kinds: Vec<_> = shrub_parser::tuplex_tokens("else:\n  rest").into_iter().map(|token| token.0).collect();
/// assert_eq!(kinds, [Code(Identifier), Code(Colon), Newline, Indent, Code(Identifier), Newline, Dedent]);
/// ```
///
/// # Panics
///
/// If `text` is 4 GiB or longer, since offsets have 32 bits.
pub fn tuplex_tokens(text: &str) -> Vec<(TuplexToken, TextRange)> {
    let range = |start: usize, end: usize| {
        TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
    };
    let (end_of_text, lexicon) =
        (TextRange::empty(TextSize::of(text)), Tuplex::new(Strings::SpanLines));
    let mut start = if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
    let (mut tokens, mut levels, mut closers) = (Vec::new(), Vec::new(), Vec::new());
    let (mut line_start, mut is_new_line, mut last) = (start, true, Semicolon);
    while start < text.len() {
        let lexeme = lexicon.lex(text, start, last);
        let (kind, end) = (lexeme.kind, start + lexeme.length);
        if kind == LineBreak && closers.is_empty() && last != Comma && !is_new_line {
            let at = start + line_length(&text[start..]);
            tokens.extend(
                (last != Semicolon)
                    .then(|| (TuplexToken::Newline, range(at, at + line_end_length(&text[at..])))),
            );
            is_new_line = true;
        } else if !kind.is_trivia() {
            if std::mem::take(&mut is_new_line) {
                let width = count_bytes(&text.as_bytes()[line_start..], |byte| {
                    matches!(byte, b' ' | b'\t')
                });
                if width > levels.last().copied().unwrap_or(0) {
                    levels.push(width);
                    tokens.push((TuplexToken::Indent, range(line_start, line_start + width)));
                }
                while levels.pop_if(|level| *level > width).is_some() {
                    tokens.push((TuplexToken::Dedent, range(start, start)));
                }
            }
            closers.pop_if(|closer| *closer == kind);
            closers.extend(kind.closer());
            tokens.push((TuplexToken::Code(kind), range(start, end)));
            last = kind;
        }
        line_start = text[start..end].rfind(['\n', '\r']).map_or(line_start, |at| start + at + 1);
        start = end;
    }
    tokens
        .extend((!is_new_line && last != Semicolon).then_some((TuplexToken::Newline, end_of_text)));
    tokens.extend(levels.iter().map(|_| (TuplexToken::Dedent, end_of_text)));
    tokens
}
