//! Tells the escapes that stand between paragraphs from those that are part of a sentence.

use shrub_layout::Node;
use shrub_syntax::SyntaxKind::*;

/// Whether the child of `text` at `index` has its lines to itself.
pub(crate) fn is_displayed(text: &Node<'_>, index: usize) -> bool {
    let starts_line = text.children[index].gap().is_line() || index == 0;
    let next = text.children.get(index + 1);
    starts_line
        && next.is_none_or(|next| next.gap().is_line() || matches!(next.kind(), CloseText | End))
}
