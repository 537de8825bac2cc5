//! How many spaces go between two things on one line.

use shrub_layout::Node;
use shrub_syntax::SyntaxKind::*;

/// The spaces before the child of `node` at `index`, which is not the first.
#[inline]
pub(super) fn spaces_before(node: &Node<'_>, index: usize) -> u32 {
    let (previous, child) = (&node.children[index - 1], &node.children[index]);
    // What an operator means is unknown, so `k-3`, `k -3` and `k - 3` all stay as they are.
    let as_written = u32::from(!child.gap().is_empty());
    match (previous.kind(), child.kind()) {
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
        (BlockComment, Block) => as_written,
        (_, Block) if child.first().kind == Colon => {
            u32::from(previous.last().kind == Operator) * as_written
        }
        _ => as_written,
    }
}
