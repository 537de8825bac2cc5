//! The Bangra interchange format: coated lists in brackets, and naked ones by indentation.
//!
//! The tree mirrors the value. Each list is one node, with its items in one group, however it was written. A
//! naked group of one item is only that item, and so is a file.

mod items;
mod lexer;

use self::items::{Items, Span};
use self::lexer::SPLICE_MARK;
use crate::SyntaxKind::*;
use crate::definition::Definition;
use crate::engine::{Input, Lexicon, Strings, Token};
use crate::notes::{Cause, StrayLine, margins_above};
use crate::{Code, Diagnostic, MAX_NESTING, Output, TextEdit, layout};

type Parser<'t> = crate::engine::Parser<'t, Bangra>;

pub(crate) const BANGRA: Definition = Definition {
    name: "bangra",
    extension: Some("b"),
    columns: Bangra::COLUMNS,
    lex: |text, previous| Bangra(Strings::SpanLines).lex(text, 0, previous),
    parse,
};

/// How far a child line is indented.
const STEP: u32 = 4;

/// Lines are skipped only if neither they nor what is around them is deeper than this, so that together they
/// are within the limit.
const SHALLOW: usize = MAX_NESTING / 3;

struct Bangra(Strings);

fn parse(input: Input<'_>) -> Output {
    Strings::parse(|strings| {
        Parser::run(input, Bangra(strings), |p| {
            let first = p.peek();
            if first.kind != End {
                Span { is_comment_head: false, ..naked(p, first, Extent::File) }.into_group(p);
            }
        })
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Extent {
    /// Up to a token that is not right of the anchor, or a `;` with more after it on its line.
    Indented,
    File,
}

fn column(token: Token) -> u32 {
    token.start - token.line_start
}

/// Reads a naked group, one level deeper, whose lines are measured from `anchor`.
fn nested_naked(p: &mut Parser<'_>, anchor: Token) -> Span {
    let start = p.position_of_next();
    note_if_deep(p);
    layout::nested(p, |p| naked(p, anchor, Extent::Indented))
        .unwrap_or_else(|| Span::since(p, start))
}

fn note_if_deep(p: &mut Parser<'_>) {
    if p.layout.nesting >= SHALLOW {
        p.forbid_reuse();
    }
}

fn naked(p: &mut Parser<'_>, anchor: Token, extent: Extent) -> Span {
    let (start, mut items) = (p.position_of_next(), Items::default());
    let (mut line, mut is_spliced, mut last_child) = (p.peek().line_start, false, None);
    while let next = p.peek()
        && !layout::ends_sequence(p, next)
    {
        if next.kind == SPLICE_MARK {
            (line, is_spliced) = (splice(p, line), true);
        } else if next.line_start > line {
            check_child_line(p, next, anchor, extent, last_child.replace(column(next)));
            (line, is_spliced) = (next.line_start, false);
            items.end_run();
            child_line(p, next, &mut items);
        } else if next.kind == Semicolon {
            items.semicolon(p);
            if extent == Extent::Indented && p.peek().line_start == line {
                break;
            }
        } else {
            items.push(item(p));
            line = p.cursor().line_start;
        }
        let next = p.peek();
        if extent == Extent::Indented
            && column(next) <= column(anchor)
            && !(is_spliced && next.line_start == line)
        {
            break;
        }
    }
    let (start, end) = match items.all() {
        Some(only) if only.count == 1 => return only,
        Some(all) => (all.start, all.into_group(p)),
        None => (start, p.position_after_last()),
    };
    Span { start, end: p.wrap(NakedList, start, end), is_comment_head: false, count: 1 }
}

/// Takes a `\` in a naked group whose current line starts at `line`, and returns the line that it splices in.
fn splice(p: &mut Parser<'_>, line: u32) -> u32 {
    let mark = p.peek();
    p.bump_as(mark, Backslash);
    let next = p.peek();
    // What follows does not start a child line, though it may look as if it did.
    p.forbid_reuse();
    if next.line_start == line {
        p.error(mark, |_| {
            Diagnostic::new(
                Code::MisplacedBackslash,
                mark.range(),
                "outside brackets, a `\\` must start or end its line",
            )
            .with_fix("remove the `\\`", [TextEdit::replace(mark.range(), " ")])
        });
    }
    next.line_start
}

/// `last` is the column of the group's previous child line.
fn check_child_line(
    p: &mut Parser<'_>,
    first: Token,
    anchor: Token,
    extent: Extent,
    last: Option<u32>,
) {
    // A run of lines in one column is right or wrong as a whole, and is at most one error.
    if last == Some(column(first)) {
        return;
    }
    let is_right = column(first) == column(anchor) + STEP
        || extent == Extent::File && column(first) == column(anchor);
    if last.is_some() || !is_right {
        p.forbid_reuse();
    }
    if is_right
        || first.kind.is_closer()
        || p.ruler.prefix(p.ruler.margin(first.line_start)).contains('\t')
    {
        return;
    }
    p.note_stray_line(first, |p| {
        let mut candidates = margins_above(p.text, first.line_start);
        if anchor.column().is_near() {
            candidates.extend([0, STEP].map(|step| " ".repeat((column(anchor) + step) as usize)));
        }
        StrayLine { column: first.column(), candidates, cause: Cause::Slip }
    });
    p.error(first, |_| {
        let message = "a child line is indented by exactly four spaces";
        Diagnostic::new(Code::WrongIndentation, first.range(), message)
            .with_related(anchor.range(), "this starts its parent")
    });
}

fn child_line(p: &mut Parser<'_>, first: Token, items: &mut Items) {
    let may_skip = p.layout.nesting < SHALLOW && layout::may_skip(p);
    if let Some(run) = p
        .earlier
        .filter(|_| may_skip)
        .and_then(|earlier| earlier.items(layout::readable_from(p, first.start)))
        && !p.text[p.offset().into()..first.start as usize].contains('\t')
    {
        let start = p.position_of_next();
        p.skip(first.start, run);
        return items.push(Span::since(p, start));
    }
    while let next = p.peek()
        && next.line_start == first.line_start
        && !layout::ends_sequence(p, next)
    {
        items.push(nested_naked(p, first));
    }
}

/// An atom or a coated list.
fn item(p: &mut Parser<'_>) -> Span {
    let (start, next) = (p.position_of_next(), p.peek());
    match next.kind {
        kind if kind.is_opener() => {
            note_if_deep(p);
            layout::free_bracket(p, |p| coated(p, kind == OpenParen))
        }
        kind if kind.is_closer() => layout::stray_closer(p, next),
        _ => p.bump_atom(),
    }
    let is_comment_head =
        matches!(next.kind, Identifier | Escape) && has_comment_prefix(p.spelling(next));
    Span { is_comment_head, ..Span::since(p, start) }
}

/// Whether `symbol` starts with three slashes, each perhaps escaped.
fn has_comment_prefix(symbol: &str) -> bool {
    let slash = |rest: &'_ str| {
        ["/", "\\/", "\\x2f", "\\x2F"]
            .iter()
            .find(|slash| rest.starts_with(**slash))
            .map(|slash| slash.len())
    };
    (0..3).try_fold(symbol, |rest, _| Some(&rest[slash(rest)?..])).is_some()
}

/// The head of a square or curly list is its opener, so its first item is not.
fn coated(p: &mut Parser<'_>, first_is_head: bool) {
    let mut items = Items::default();
    while let next = p.peek()
        && !layout::ends_sequence(p, next)
    {
        match next.kind {
            Semicolon => items.semicolon(p),
            SPLICE_MARK => {
                items.introduce(p.position_of_next());
                p.bump_as(next, Backslash);
                let first = p.peek();
                if layout::ends_sequence(p, first) {
                    p.error(next, |_| {
                        Diagnostic::new(
                            Code::MisplacedBackslash,
                            next.range(),
                            "in brackets, a naked list must follow a `\\`",
                        )
                        .with_fix("remove the `\\`", [TextEdit::delete(next.range())])
                    });
                } else {
                    items.push(nested_naked(p, next));
                }
            }
            _ => items.push(item(p)),
        }
    }
    if let Some(all) = items.all() {
        Span { is_comment_head: all.is_comment_head && first_is_head, ..all }.into_group(p);
    }
}
