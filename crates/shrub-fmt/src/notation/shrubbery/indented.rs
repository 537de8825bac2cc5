//! What both generations do to go from delimiters to indentation.

use std::ops::Range;

use shrub_layout::{Gap, Guise, Item, Node, Within, ends_in_spent_comment};
use shrub_syntax::SyntaxKind::*;

/// Calls `open` on each node among the `chosen` children of `holder`, inner ones first, and on those
/// children together.
pub(super) fn convert(
    holder: &mut Node<'_>,
    chosen: Range<usize>,
    open: &dyn Fn(&mut Node<'_>, Within),
) {
    let after = holder.children.split_off(chosen.end);
    let kind = if holder.takes_commas() { holder.kind } else { Root };
    let mut part = Node::new(kind, holder.children.split_off(chosen.start));
    visit(&mut part, Within::Lines, open);
    holder.children.extend(part.children.into_iter().chain(after));
}

fn visit(node: &mut Node<'_>, outer: Within, open: &dyn Fn(&mut Node<'_>, Within)) {
    if must_keep_armor(node) {
        // The armor around it may go, and it then needs other marks.
        return node.touch_all();
    }
    node.touched = true;
    let within = outer.inside(node);
    for index in 0..node.children.len() {
        let is_needed = ends_in_spent_comment(&node.children[..index]);
        if let Some(inner) = node.children[index].as_node_mut().filter(|_| !is_needed) {
            visit(inner, within, open);
        }
    }
    open(node, within);
}

/// ```text
/// a:«»        a:« b; | c »        @(a:«b»){c}, where `{c}` would become a text
/// ```
pub(super) fn must_keep_armor(node: &Node<'_>) -> bool {
    match node.kind {
        Block | Alternative if node.is_armor() => {
            !node.has_groups() || node.has_owners_alternatives()
        }
        Splice => node.nodes().any(|group| group.guise == Guise::SpentComment),
        AtSplice => node.position_of(Splice).is_some(),
        AtForm => node.children.len() == 2 && node.children[1].kind() == Parens,
        _ => false,
    }
}

/// What followed the closer may come to follow a `/* */` at the end of `node`, which then carries on no comment above.
fn release_last_comments(node: &mut Node<'_>) {
    for child in node.children.iter_mut().rev() {
        match child {
            Item::Node(inner) => return release_last_comments(inner),
            Item::Token(token) if token.kind == BlockComment => token.gap.continues_comment = false,
            Item::Token(_) => return,
        }
    }
}

/// Removes the opener and the closer, and gives each of several groups a line.
pub(super) fn strip_delimiters(node: &mut Node<'_>) {
    let is_delimiter = |child: &Item<'_>| child.kind().is_opener() || child.kind().is_closer();
    for delimiter in node.children.iter_mut().filter(|child| is_delimiter(child)) {
        *delimiter.gap_mut() = Gap::NONE;
    }
    node.remove_where(|_, child| is_delimiter(child));
    release_last_comments(node);
    if node.nodes().count() > 1 {
        let stays_inline = usize::from(node.kind == Alternative);
        for group in node.nodes_mut().skip(stays_inline) {
            group.children[0].gap_mut().break_line();
        }
    }
}
