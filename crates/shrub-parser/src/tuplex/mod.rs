//! The layout of Tuplex: statements, indented suites, and brackets in which lines mean nothing.
//!
//! Without the language's grammar, only a `:` or an `else` that ends a line is known to be a header. Any other
//! `:`, and a `,` or `;` that separates nothing where it stands, is an operator.

mod indentation;
mod lexer;
mod number;
mod stream;

use text_size::{TextRange, TextSize};

pub use self::stream::{TuplexToken, tuplex_tokens};
use crate::SyntaxKind::{self, *};
use crate::definition::Definition;
use crate::engine::{Input, Lexicon, Strings, Token};
use crate::{Code, Diagnostic, Output, TextEdit, layout};

type Parser<'t> = crate::engine::Parser<'t, Tuplex>;

pub(crate) const TUPLEX: Definition = Definition {
    name: "tuplex",
    extension: Some("tx"),
    columns: Tuplex::COLUMNS,
    lex: |text, previous| Tuplex::new(Strings::SpanLines).lex(text, 0, previous),
    parse,
};

struct Tuplex {
    strings: Strings,
    /// The character that has fixed what the file indents with.
    first_indentation: Option<TextSize>,
    /// No statement that starts before this offset may be skipped.
    reread_until: u32,
}

impl Tuplex {
    fn new(strings: Strings) -> Self {
        Tuplex { strings, first_indentation: None, reread_until: 0 }
    }
}

fn parse(input: Input<'_>) -> Output {
    Strings::parse(|strings| Parser::run(input, Tuplex::new(strings), |p| suite(p, 0.into(), None)))
}

/// Whether a line ends between the offset `from` and `token`. One inside a comment does not count.
fn line_ends_before(p: &Parser<'_>, from: u32, token: Token) -> bool {
    token.starts_line() && p.trivia_between(from, token).any(|(kind, _)| kind == LineBreak)
}

fn starts_logical_line(p: &Parser<'_>, next: Token) -> bool {
    p.previous().is_trivia()
        || p.previous() != Comma && line_ends_before(p, p.offset().into(), next)
}

/// The statements that are indented by `level`, as `first` is.
fn suite(p: &mut Parser<'_>, level: TextSize, first: Option<Token>) {
    // A run of lines that are wrong in the same way is one error.
    let (mut line, mut follows_suite) = (Some(level), false);
    while let next = p.peek()
        && next.kind != End
    {
        if starts_logical_line(p, next) {
            let width = indentation::width(p, next);
            if width.is_some_and(|width| width < level) {
                return;
            }
            if next.kind == Colon {
                misplaced_colon(p, next);
            }
            match std::mem::replace(&mut line, width) {
                _ if width == Some(level) => {
                    if indentation::skip_statements(p) {
                        follows_suite = false;
                        continue;
                    }
                }
                earlier if earlier == width => p.forbid_reuse(),
                _ if width.is_none() => indentation::report_mixed(p, next),
                _ if follows_suite => indentation::report_unmatched(p, next, first),
                _ => indentation::report_indented(p, next, level),
            }
        }
        follows_suite = if next.kind == Semicolon {
            p.bump();
            false
        } else {
            statement(p, line.unwrap_or(level))
        };
    }
}

/// Parses a statement on a line that is indented by `width`, and returns whether it ends in a suite.
fn statement(p: &mut Parser<'_>, width: TextSize) -> bool {
    let node = p.start(Group);
    let has_suite = loop {
        let token = p.peek();
        if token.kind == Colon || p.spelling(token) == "else" {
            let after = p.token_after(token);
            if after.kind == End || line_ends_before(p, token.end, after) {
                header(p, width, after);
                break true;
            }
        }
        term(p);
        let next = p.peek();
        if matches!(next.kind, End | Semicolon) || starts_logical_line(p, next) {
            break false;
        }
    };
    node.complete(p);
    has_suite
}

/// Takes a `:` or an `else` that ends its line, and the suite that starts with `first`.
fn header(p: &mut Parser<'_>, width: TextSize, first: Token) {
    let mark = p.peek();
    let level = match first.kind {
        End => None,
        _ => match indentation::width(p, first) {
            Some(level) => Some(level).filter(|&level| level > width),
            None => Some(indentation::margin(p, first).len().max(width + TextSize::new(1))),
        },
    };
    if level.is_none() {
        p.error(mark, |p| {
            let message = format!("an indented suite must follow this `{}`", p.spelling(mark));
            Diagnostic::new(Code::EmptyBlock, mark.range(), message)
        });
    }
    if mark.kind != Colon {
        p.bump();
        p.peek();
    }
    if mark.kind == Colon || level.is_some() {
        let block = p.start(Block);
        layout::nested(p, |p| {
            if mark.kind == Colon {
                p.bump();
            }
            if let Some(level) = level {
                suite(p, level, Some(first));
            }
        });
        block.complete(p);
    }
}

fn term(p: &mut Parser<'_>) {
    let next = p.peek();
    match next.kind {
        OpenBrace => layout::free_bracket(p, |p| separated(p, Semicolon)),
        OpenParen | OpenBracket => layout::free_bracket(p, |p| separated(p, Comma)),
        Colon | Comma | Semicolon => p.bump_as(next, Operator),
        kind if kind.is_closer() => layout::stray_closer(p, next),
        _ => p.bump_atom(),
    }
}

/// The content of a bracket, whose groups `separator` ends.
fn separated(p: &mut Parser<'_>, separator: SyntaxKind) {
    let (mut has_separator, mut follows_group) = (false, false);
    while let next = p.peek()
        && !layout::ends_sequence(p, next)
    {
        if next.kind != separator {
            let node = p.start(Group);
            while let next = p.peek()
                && next.kind != separator
                && !layout::ends_sequence(p, next)
            {
                term(p);
            }
            node.complete(p);
        } else if separator == Comma && !follows_group {
            p.reject(next, Code::MisplacedComma, "this `,` has no group before it");
        } else {
            p.bump();
            has_separator = true;
        }
        follows_group = next.kind != separator;
    }
    // Braces with no `;` may hold the parameters of a type instead of statements.
    let closer = p.peek();
    if has_separator
        && follows_group
        && closer.kind == CloseBrace
        && separator == Semicolon
        && p.previous() != CloseBrace
    {
        let end = p.offset();
        p.error(closer, |_| {
            Diagnostic::new(
                Code::MissingSemicolon,
                TextRange::empty(end),
                "in braces, every statement ends with `;`",
            )
            .with_fix("insert a `;`", [TextEdit::insert(end, ";")])
        });
    }
}

#[cold]
fn misplaced_colon(p: &mut Parser<'_>, colon: Token) {
    p.error(colon, |_| {
        Diagnostic::new(Code::MisplacedColon, colon.range(), "a `:` must stay on its header's line")
    });
    p.quiet_into_line_after(colon);
}
