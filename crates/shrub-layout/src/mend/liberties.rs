//! What shrubbery allows next to some neighbours and not next to others.

use shrub_syntax::SyntaxKind::*;

use crate::{Gap, Node, Rules};

/// Removes each `\` that does not join two terms. In 2019, also lines up the groups that a separator let start
/// anywhere.
pub(crate) fn drop_liberties(node: &mut Node<'_>, rules: Rules) {
    if node.kind == Group {
        if let Some(bars) = node.children.iter().position(|child| child.kind() == Alternatives) {
            let terms = node.children[..bars].iter().rposition(|child| !child.kind().is_trivia());
            drop_backslashes(node, terms.unwrap_or(0));
        }
    } else if rules.is_proposal() {
        drop_backslashes(node, 0);
        node.nodes_mut().skip(1).for_each(|later| later.children[0].gap_mut().realign());
    }
    node.nodes_mut().filter(|inner| inner.touched).for_each(|inner| drop_liberties(inner, rules));
}

/// Removes those from the child `start` on. What follows one takes its place in the line.
fn drop_backslashes(node: &mut Node<'_>, start: usize) {
    let (mut freed, mut indices) = (None::<Gap<'_>>, 0..);
    node.children.retain_mut(|child| {
        if let Some(gap) = freed.take() {
            *child.gap_mut() = if child.gap().is_line() { child.gap() } else { gap }.standard();
        }
        freed = (indices.next() >= Some(start) && child.kind() == Backslash).then(|| child.gap());
        freed.is_none()
    });
}
