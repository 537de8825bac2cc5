//! How many spaces go between two things on one line.

use shrub_layout::Node;
use shrub_syntax::SyntaxKind::{self, *};

/// The spaces before the child of `node` at `index`, which is not the first.
#[inline]
pub(super) fn spaces_before(node: &Node<'_>, index: usize) -> u32 {
    let (previous, child) = (&node.children[index - 1], &node.children[index]);
    let (previous, next) = match (previous.as_node(), child.kind()) {
        // The 2019 block `{ b }` is spaced as any term is.
        (_, Block) if child.first().kind != Colon => (previous.kind(), Braces),
        (Some(_), Block) if previous.last().kind == Operator => (Operator, Block),
        (_, next) => (previous.kind(), next),
    };
    spaces_between(previous, next, u32::from(!child.gap().is_empty()))
}

/// The spaces between two siblings. `as_written` is 1 if the author left any, and otherwise 0.
#[inline]
pub(super) fn spaces_between(previous: SyntaxKind, next: SyntaxKind, as_written: u32) -> u32 {
    match (previous, next) {
        (ByteOrderMark, _) | (_, End) => 0,
        // a // note
        (_, LineComment | Backslash) => 1,
        // a, b    a; b
        (_, Comma | Semicolon) => 0,
        // f(a)    [a]
        (OpenParen | OpenBracket, _) | (_, CloseParen | CloseBracket) => 0,
        // a:« b »    '«a»'
        (_, OpenGuillemet) | (CloseGuillemet, CloseQuote) => 0,
        // {}    {a}    { a }
        (opener, closer) if closer.is_closer() => u32::from(!opener.is_opener()) * as_written,
        (Colon | Bar | Comma | Semicolon | GroupComment, _) => 1,
        // a | b | c
        (_, Alternatives | Alternative | Bar) => 1,
        // a: b    but    a :: : b
        (BlockComment | Operator, Block) => as_written,
        (_, Block) => 0,
        // What an operator means is unknown, so `k-3`, `k -3` and `k - 3` all stay as they are.
        _ => as_written,
    }
}
