//! Blocks that stand for something else: one that holds nothing but another, or its own group's alternatives.

use shrub_syntax::SyntaxKind::*;

use super::{Gap, Guise, Item, Node};

impl Node<'_> {
    /// Whether it is a block that holds the alternatives of its own group, as in `a:« b; | c »`. In `a:« :« | b » »`
    /// they pass through both blocks.
    pub fn has_owners_alternatives(&self) -> bool {
        self.nodes().any(|group| {
            let first = group.children[0].as_node().filter(|first| first.kind == Block);
            group.guise == Guise::OwnersAlternatives
                || first.is_some_and(Node::has_owners_alternatives)
        })
    }

    /// Replaces its only group, which is only a `:` block, with the content of that block.
    ///
    /// ```text
    /// | : a    →    | a
    /// ```
    pub fn absorb_only_block(&mut self) {
        let Some(group) = self.position_of(Group) else { return };
        self.unwrap_child(group);
        let Some(block) = self.position_of(Block) else { return };
        self.unwrap_child(block);
        self.remove_where(|index, _| index == block);
    }

    /// Replaces the block at `index`, which holds only one term, with that term.
    ///
    /// ```text
    /// a: { b }    →    a { b }
    /// ```
    pub fn hoist_only_term(&mut self, index: usize) {
        let gap = self.children[index].gap();
        let Item::Node(block) = &mut self.children[index] else { return };
        block.children.retain(|child| child.kind() == Group || child.kind().is_comment());
        if let Some(group) = block.position_of(Group) {
            block.unwrap_child(group);
        }
        block.touch_all();
        let first = block.children[0].gap_mut();
        if index == 0 || gap.is_line() {
            *first = gap;
        } else if first.is_empty() {
            *first = Gap::SPACE;
        }
        self.unwrap_child(index);
    }

    /// Replaces the child at `index`, if it is a node, with its children.
    fn unwrap_child(&mut self, index: usize) {
        if let Item::Node(inner) = &mut self.children[index] {
            let children = std::mem::take(&mut inner.children);
            self.children.splice(index..=index, children);
            self.touched = true;
        }
    }
}
