//! The comments inside code that goes. Those that no copy takes along stay behind.

use std::ops::Range;

use shrub_layout::{Draft, Gap, Item, Node, Token};
use shrub_syntax::Notation;
use shrub_syntax::SyntaxKind::*;

use super::build::Builder;
use super::entry::extent;

impl<'a> Builder<'_, '_, 'a> {
    /// Adds the comments in the children `span` of `parent` to the orphans, but for those of copies that end
    /// by `limit`.
    pub(super) fn collect_orphans(&mut self, parent: &Node<'a>, span: Range<usize>, limit: usize) {
        let is_list = !matches!(parent.kind, Group | AtForm | AtText);
        let (mut index, mut pending) = (span.start, span.start);
        while index <= span.end {
            let copy =
                (index < span.end).then(|| self.schedule.copy_at(parent, index, limit)).flatten();
            if copy.is_none() && index < span.end {
                index += 1;
                continue;
            }
            let taken = copy.map_or(index..index, |end| {
                if is_list { extent(&parent.children, index..end) } else { index..end }
            });
            for child in parent.children.get(pending..taken.start).unwrap_or_default() {
                self.collect_from(child);
            }
            (pending, index) = (taken.end, copy.unwrap_or(index + 1));
        }
    }

    pub(super) fn collect_from(&mut self, item: &Item<'a>) {
        let is_bangra = self.rules.notation == Notation::Bangra;
        match item {
            Item::Token(token) if token.kind.is_comment() => self.orphans.push(self.as_is(item)),
            Item::Token(_) => {}
            Item::Node(node) if node.kind == Group && node.is_commented_out() && !is_bangra => {
                self.orphans.push(self.as_is(item))
            }
            // These cannot stand among groups, so they become line comments.
            Item::Node(node)
                if node.kind == AtComment
                    || matches!(node.kind, Alternative | Group) && node.is_commented_out() =>
            {
                let mut text = std::string::String::new();
                node.clone().each_token(&mut |token| text.extend([token.gap.written, &token.text]));
                let mark = Draft::comment_mark(self.rules.notation);
                let lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
                self.orphans.extend(lines.map(|line| {
                    Item::from(Token::new(LineComment, format!("{mark} {line}"), Gap::LINE))
                }));
            }
            Item::Node(node) => {
                self.collect_orphans(node, 0..node.children.len(), node.children.len())
            }
        }
    }
}
