//! For shrubbery's relatives the style is only one of indentation, and every mark stays.

use shrub_layout::{Draft, Item, Node};

use super::Tidy;

impl Tidy<'_> {
    /// Tidies all of `node` but the gap before it, and returns whether any of it is in scope.
    pub(super) fn relative(&mut self, node: &mut Node<'_>) -> bool {
        for index in 0..node.children.len() {
            if index > 0 && self.scope.has(node.children[index].first()) {
                let standard = Draft::standard_gap(self.rules.notation, node, index);
                let gap = node.children[index].gap_mut();
                match standard {
                    Some(spaces) => self.gap(gap, spaces),
                    // It keeps its distance from its anchor, in spaces.
                    None if gap.is_line() && self.scope.is_everything() => gap.written = "",
                    None => {}
                }
            }
            node.touched |= match &mut node.children[index] {
                Item::Node(inner) => self.relative(inner),
                token => self.item(token),
            };
        }
        node.touched
    }
}
