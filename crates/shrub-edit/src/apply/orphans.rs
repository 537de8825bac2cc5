//! The comments inside code that goes. Those that no copy takes along stay behind.
//!
//! ```text
//! sow(oak, // deep    →    // deep
//!     elm)                 rest()
//! ```

use std::ops::Range;

use shrub_layout::{Gap, Guise, Item, Node, Token};
use shrub_syntax::SyntaxKind::*;

use super::build::{Builder, QUIRK};
use super::entry::extent;
use crate::error::Error;
use crate::notation::dialect_of;

impl<'a> Builder<'_, '_, 'a> {
    /// Adds the comments in the children `span` of `parent` to the orphans, but for those that a match
    /// in `layer` or deeper copies.
    pub(super) fn collect_orphans(&mut self, parent: &Node<'a>, span: Range<usize>, layer: u32) {
        let is_list = !matches!(parent.kind, Group | AtForm | AtText);
        let (mut index, mut done) = (span.start, span.start);
        while index < span.end {
            let Some(end) = self.schedule.copy_at(parent, index..span.end, layer) else {
                index += 1;
                continue;
            };
            let taken = if is_list { extent(&parent.children, index..end) } else { index..end };
            self.collect_from_all(parent, done..taken.start);
            (done, index) = (taken.end, end);
        }
        self.collect_from_all(parent, done..span.end);
    }

    fn collect_from_all(&mut self, parent: &Node<'a>, span: Range<usize>) {
        parent
            .children
            .get(span)
            .unwrap_or_default()
            .iter()
            .for_each(|child| self.collect_from(child));
    }

    pub(super) fn collect_from(&mut self, item: &Item<'a>) {
        let Item::Node(node) = item else {
            return self.orphans.extend(item.kind().is_comment().then(|| self.as_is(item)));
        };
        let is_commented_out = matches!(node.kind, Alternative | Group) && node.is_commented_out();
        // A `#//` that comments out nothing would find something to comment out in another place.
        if node.guise == Guise::SpentComment {
            return self.refuse(self.last_change, Error::Unsupported, Some(QUIRK));
        }
        if is_commented_out && node.kind == Group && dialect_of(self.notation).has_group_comments()
        {
            let mut group = node.clone();
            group.touch_all();
            self.orphans.push(self.as_is(&group.into()));
        } else if is_commented_out || node.kind == AtComment {
            // These cannot stand among groups, so they become line comments.
            let (mut text, mark) = (std::string::String::new(), self.notation.line_comment_mark());
            let mut code = node.clone();
            let after = code.take_trailing_comments();
            code.each_token(&mut |token| {
                text.extend([
                    if token.gap.is_line() { "\n" } else { token.gap.written },
                    &token.text,
                ]);
            });
            let lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
            let comments =
                lines.map(|line| Token::new(LineComment, format!("{mark} {line}"), Gap::LINE));
            self.orphans.extend(comments.map(Item::from).chain(after));
        } else {
            self.collect_orphans(node, 0..node.children.len(), 0);
        }
    }
}
