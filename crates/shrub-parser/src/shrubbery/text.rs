//! The text of an at-form: literal lines, with escapes back to code.

use super::Parser;
use super::at_form::{self, Place};
use crate::SyntaxKind::*;
use crate::column::Column;
use crate::engine::{Purpose, Token};
use crate::header::{line_end_length, line_length};
use crate::layout::{self, Body};
use crate::{Code, Diagnostic};

/// The delimiters of one text.
#[derive(Clone, Copy)]
pub(super) struct Fences<'t> {
    /// What comes before the `{` of the opener and the `@` of an escape: nothing, or `|` and punctuation.
    prefix: &'t str,
}

impl<'t> Fences<'t> {
    /// Longer runs are operators, so that looking for an opener takes bounded time.
    const LONGEST_PREFIX: usize = 256;

    /// The delimiters of the text whose opener starts `text`.
    pub(super) fn opened_by(text: &'t str) -> Option<Self> {
        let length = match text.bytes().next()? {
            b'{' => 0,
            b'|' => text
                .bytes()
                .take(Self::LONGEST_PREFIX)
                .position(|byte| byte == b'{' || !byte.is_ascii_punctuation())?,
            _ => return None,
        };
        text[length..].starts_with('{').then(|| Fences { prefix: &text[..length] })
    }

    fn closer(self) -> impl Iterator<Item = u8> {
        let flip =
            |byte| b"()[]<>".iter().position(|&pair| pair == byte).map_or(byte, |at| b")(][><"[at]);
        std::iter::once(b'}').chain(self.prefix.bytes().rev().map(flip))
    }

    fn closes(self, bytes: &[u8]) -> bool {
        bytes.iter().copied().take(self.length()).eq(self.closer())
    }

    /// The length of an opener, of a closer and of an escape.
    fn length(self) -> usize {
        self.prefix.len() + 1
    }
}

/// A whole document in text mode, where braces mean nothing.
pub(super) fn document(p: &mut Parser<'_>) {
    content(p, Fences { prefix: "" }, None);
}

/// Any texts that touch the last token taken.
pub(super) fn texts(p: &mut Parser<'_>) {
    while let Some(fences) = Fences::opened_by(p.rest()) {
        layout::nested(p, |p| text(p, fences));
    }
}

fn text(p: &mut Parser<'_>, fences: Fences<'_>) {
    let node = p.start(AtText);
    let opener = p.bump_raw(OpenText, fences.length());
    let closed = layout::enter(p, opener, Body::Lines, |p| {
        layout::with_fence(p, opener, |p| {
            let closed = content(p, fences, Some(0));
            (closed, closed)
        })
    });
    if closed {
        p.bump_raw(CloseText, fences.length());
    } else {
        unclosed(p, opener, fences);
    }
    node.complete(p);
}

#[cold]
fn unclosed(p: &mut Parser<'_>, opener: Token, fences: Fences<'_>) {
    if !p.ran_away_after(opener) {
        let closer: std::string::String = fences.closer().map(char::from).collect();
        p.report(
            Diagnostic::new(
                Code::UnclosedBracket,
                opener.range(),
                format!("this `{}` is never closed", p.spelling(opener)),
            )
            .with_related(
                text_size::TextRange::empty(p.offset()),
                format!("expected `{closer}` by here"),
            ),
        );
    }
    p.ran_away();
}

/// Parses text up to its closer, and returns whether there is one. `depth` counts the literal openers that
/// are still open; without it nothing closes the text.
fn content(p: &mut Parser<'_>, fences: Fences<'_>, mut depth: Option<usize>) -> bool {
    let special = if fences.prefix.is_empty() { [b'@', b'{'] } else { [b'|', b'|'] };
    let mut length = 0;
    // The column of the at-form or `@//{…}` that has just ended.
    let mut last_escape = None;
    loop {
        let rest = p.rest();
        let is_special = |byte: &u8| special.contains(byte) || matches!(byte, b'}' | b'\n' | b'\r');
        length +=
            rest.as_bytes()[length..].iter().position(is_special).unwrap_or(rest.len() - length);
        let here = &rest[length..];
        let after_prefix = here.strip_prefix(fences.prefix).unwrap_or_default();
        let (is_escape, line_end) = (after_prefix.starts_with('@'), line_end_length(here));
        let is_closer = fences.closes(here.as_bytes());
        if !(is_escape || line_end > 0 || here.is_empty() || is_closer && depth == Some(0)) {
            let is_opener = after_prefix.starts_with('{');
            depth = depth.map(|depth| depth + usize::from(is_opener) - usize::from(is_closer));
            length += if is_opener || is_closer { fences.length() } else { 1 };
            continue;
        }
        if length > 0 || !is_escape {
            last_escape = None;
        }
        if length > 0 {
            p.bump_raw(Text, std::mem::take(&mut length));
        }
        if line_end > 0 {
            // Plain lines matter only to a tree, and a text with no closer has all the rest of the file.
            let next_line = match p.purpose() {
                Purpose::Diagnostics if depth.is_some() => first_line_with(here, special),
                _ => line_end,
            };
            let line_break =
                p.bump_raw(TextBreak, next_line + indentation_length(&here[next_line..]));
            let earlier = p.earlier.filter(|_| depth.is_none() && !p.is_quiet(line_break));
            if let Some(run) =
                earlier.and_then(|earlier| earlier.lines(layout::readable_from(p, line_break.end)))
            {
                p.skip(line_break.end, run);
            }
        } else if !is_escape {
            return !here.is_empty();
        } else {
            let column = Column {
                line_start: p.cursor().line_start,
                offset: p.cursor().offset,
                shifted: false,
            };
            if after_prefix.starts_with("@//") {
                comment(p, fences, last_escape);
            } else {
                at_form::at_form(p, Place::Text { escape_length: fences.length() });
                p.unpeek();
            }
            last_escape = (!p.previous().is_trivia()).then_some(column);
        }
    }
}

/// The start of the first line of `text` that has a `}` or a `special` byte, or else of its last line.
fn first_line_with(text: &str, special: [u8; 2]) -> usize {
    let bytes = text.as_bytes();
    let found = memchr::memchr3(special[0], special[1], b'}', bytes).unwrap_or(bytes.len());
    memchr::memrchr2(b'\n', b'\r', &bytes[..found]).map_or(0, |line_end| line_end + 1)
}

fn indentation_length(line: &str) -> usize {
    line.find(|c: char| !c.is_whitespace() || c == '\n' || c == '\r').unwrap_or(line.len())
}

/// `@//` with texts, or with the rest of its line and the indentation of the next.
///
/// Rhombus reads a comment that touches the escape before it as code, and rejects the two uses that are
/// errors here.
fn comment(p: &mut Parser<'_>, fences: Fences<'_>, touching_escape: Option<Column>) {
    let node = p.start(AtComment);
    let marker = fences.length() + "//".len();
    let (first, is_rejected) = if Fences::opened_by(&p.rest()[marker..]).is_some() {
        let at = p.bump_raw(At, marker);
        texts(p);
        (at, touching_escape.is_some())
    } else {
        let comment = p.bump_raw(LineComment, line_length(p.rest()));
        let line_end = line_end_length(p.rest());
        if line_end > 0 {
            p.bump_raw(LineBreak, line_end + indentation_length(&p.rest()[line_end..]));
        }
        let is_escape = p
            .rest()
            .strip_prefix(fences.prefix)
            .is_some_and(|rest| rest.starts_with('@') && !rest.starts_with("@//"));
        let is_indented = |escape| {
            p.compare(p.ruler.margin(p.cursor().line_start), escape)
                .is_none_or(|order| order.is_gt())
        };
        (comment, is_escape && touching_escape.is_some_and(is_indented))
    };
    if is_rejected {
        p.error(first, |_| {
            Diagnostic::new(
                Code::InvalidAtForm,
                first.range(),
                "this `@//` comment cannot directly follow an at-form",
            )
            .with_help("put text or a space before it")
        });
    }
    node.complete(p);
}
