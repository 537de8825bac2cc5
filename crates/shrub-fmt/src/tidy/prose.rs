//! Text is left alone, but for the spaces at the ends of its lines, which are no part of its value.

use shrub_layout::{Gap, Item, Node, Spacing};
use shrub_syntax::SyntaxKind::*;

use super::Tidy;
use super::margins::keep_step;
use crate::Style;
use crate::scope::Scope;

impl Tidy<'_> {
    /// For an at-form, its text, or the root in text mode.
    pub(super) fn prose(&mut self, node: &mut Node<'_>) {
        let is_blank =
            |item: &Item<'_>| item.kind() == Text && item.first().text.trim_start().is_empty();
        // Which line ends of a text that is all blank count depends on the spaces between them.
        if node.children.iter().all(|child| {
            is_blank(child)
                || matches!(child.kind(), OpenText | CloseText | ByteOrderMark | Header | End)
        }) {
            return;
        }
        let content = node
            .children
            .iter()
            .position(|child| !child.kind().is_trivia() && child.kind() != OpenText)
            .unwrap_or(0);
        // Spaces alone count after an escape, and on a first line that nothing follows.
        if node
            .children
            .get(content + 1)
            .is_some_and(|next| next.gap().is_line() && !matches!(next.kind(), CloseText | End))
            && is_blank(&node.children[content])
            && content > 0
            && self.scope.has(node.children[content].first())
        {
            node.children.remove(content);
        }
        let keeps_steps = node.kind == AtText && self.formatting.options.style == Style::Default;
        for index in 0..node.children.len() {
            let ends_line = node.children.get(index + 1).is_some_and(|next| next.gap().is_line());
            let child = &mut node.children[index];
            if self.scope.has(child.first()) {
                if index > 0 && child.gap().is_line() {
                    child.gap_mut().spacing = Spacing::Standard(0);
                }
                if let Item::Token(text @ shrub_layout::Token { kind: Text, .. }) = child
                    && ends_line
                    && (1..text.text.len()).contains(&text.text.trim_end().len())
                {
                    text.text = text.text.trim_end().to_owned().into();
                }
            }
            self.item(child);
            if keeps_steps
                && let Some(escape) = child.as_node_mut()
                && let Some(arguments) = escape.nodes_mut().find(|part| part.kind == AtArguments)
            {
                keep_step(arguments, self.formatting.document);
            }
        }
    }
}

/// Adds the final line end of a document in text mode, where that leaves its value alone.
pub(super) fn end_with_line_end(root: &mut Node<'_>, scope: &Scope) {
    if let [.., last, end] = &mut root.children[..]
        && scope.has(end.first())
        && !end.gap().is_line()
        && matches!(last.kind(), Text | AtForm)
        && !last.last().text.ends_with(char::is_whitespace)
    {
        *end.gap_mut() = Gap::LINE;
    }
}
