//! Some children of a node of a draft.

use std::ops::Range;

use shrub_layout::{Item, Node, Rules};
use shrub_syntax::SyntaxKind::*;
use shrub_syntax::TextSize;

use crate::locate::Site;
use crate::notation::Frame;
use crate::target::Level;

#[derive(Clone, Debug)]
pub(super) struct ChildSpan<'s, 'a> {
    pub(super) parent: &'s Node<'a>,
    pub(super) span: Range<usize>,
    pub(super) level: Level,
    /// The nodes from the root of the draft down to the parent.
    pub(super) path: Vec<&'s Node<'a>>,
}

impl<'s, 'a> ChildSpan<'s, 'a> {
    /// The place of `site` in the draft whose `root` stands for a node `root_depth` levels down.
    pub(super) fn of(site: &Site, root: &'s Node<'a>, root_depth: usize) -> Option<Self> {
        let (start, last) = (site.first.text_range().start(), site.last.text_range().start());
        let (mut parent, mut path) = (root, vec![root]);
        for _ in site.parent.ancestors().skip(root_depth + 1) {
            parent = parent.children[child_at(parent, start)?].as_node()?;
            path.push(parent);
        }
        let span = child_at(parent, start)?..child_at(parent, last)? + 1;
        Some(ChildSpan { parent, span, level: site.level, path })
    }

    /// All that a fragment holds, without its frame.
    pub(super) fn content(root: &'s Node<'a>, frame: Frame) -> Self {
        let term = root.nodes().next().and_then(|group| group.nodes().next());
        let parent = term.filter(|_| frame != Frame::None).unwrap_or(root);
        let count = parent.children.len();
        let (span, level) = match parent.kind {
            Root => (0..count - 1, Level::Groups),
            Alternatives => (0..count, Level::Alternatives),
            NakedList => (0..count, Level::Groups),
            _ => (1..count - 1, Level::Groups),
        };
        ChildSpan { parent, span, level, path: Vec::new() }
    }

    /// The end of the list that the one node here holds.
    pub(super) fn end_of_content(self, rules: &dyn Rules) -> Option<Self> {
        let [Item::Node(holder)] = &self.parent.children[self.span] else { return None };
        let (mut path, content) = (self.path, rules.wrapped(holder).unwrap_or(holder));
        let wrappings = std::iter::successors(Some(holder), |node| node.nodes().next());
        path.extend(wrappings.take_while(|node| !std::ptr::eq(*node, content)));
        ChildSpan::end_of(content, path)
    }

    /// The last member of `holder`, or if it has none, an empty span where the first would go.
    pub(super) fn end_of(holder: &'s Node<'a>, mut path: Vec<&'s Node<'a>>) -> Option<Self> {
        let level = match holder.kind {
            Group => Level::Terms,
            Alternatives => Level::Alternatives,
            AtForm | AtText | Error => return None,
            _ => Level::Groups,
        };
        let is_member = |child: &Item<'_>| match level {
            Level::Terms => !child.kind().is_trivia(),
            _ => child.as_node().is_some(),
        };
        let span = match holder.children.iter().rposition(is_member) {
            Some(last) => last..last + 1,
            None => {
                let is_end = |child: &Item<'_>| child.kind().is_closer() || child.kind() == End;
                let end = holder.children.iter().position(is_end).unwrap_or(holder.children.len());
                end..end
            }
        };
        path.push(holder);
        Some(ChildSpan { parent: holder, span, level, path })
    }

    /// How many groups are around the terms here, or those of the groups here.
    pub(super) fn depth(&self) -> isize {
        let around = self.path.iter().filter(|node| node.kind == Group).count();
        (around + usize::from(self.level != Level::Terms)) as isize
    }

    pub(super) fn children(&self) -> &'s [Item<'a>] {
        &self.parent.children[self.span.clone()]
    }
}

fn child_at(parent: &Node<'_>, offset: TextSize) -> Option<usize> {
    parent.children.partition_point(|child| child.first().origin <= Some(offset)).checked_sub(1)
}
