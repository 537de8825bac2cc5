//! A bracket that hangs from a group keeps hanging from that one when other groups come between them.
//!
//! ```text
//! sow(       →    try(sow(
//!   oak             oak
//! )               ))
//! ```

use shrub_layout::{Hang, Item};
use shrub_syntax::SyntaxKind::Group;

/// Corrects the anchors of the brackets in `items`, which have moved `deeper` groups in. `own` is how many of the
/// groups around them have moved along, counting the one that they are terms of.
pub(super) fn rehang(items: &mut [Item<'_>], own: u8, deeper: isize) {
    for node in items.iter_mut().filter_map(Item::as_node_mut) {
        if let Hang::Group(outward) = node.hang
            && node.is_delimited()
            && outward >= own.saturating_sub(1)
            && node.spans_lines()
        {
            let moved = (isize::from(outward) + deeper).clamp(0, u8::MAX.into()) as u8;
            node.hang = Hang::Group(moved.max(own.saturating_sub(1)));
        }
        // Lines after the first start with groups of their own.
        let on_line = node.children.iter().skip(1).take_while(|child| !child.gap().is_line());
        let count = node.children.len().min(on_line.count() + 1);
        let own = own.saturating_add((node.kind == Group).into());
        rehang(&mut node.children[..count], own, deeper);
    }
}
