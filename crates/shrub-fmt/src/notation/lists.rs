//! The breaks that several of shrubbery's relatives have.

use shrub_layout::{Item, Node};
use shrub_syntax::SyntaxKind::*;

use crate::dialect::Breaks;

/// Before each later group of a bracket. Many lone atoms fill their lines.
pub(super) fn between_groups(bracket: &Node<'_>) -> Breaks {
    let groups = (0..bracket.children.len()).filter(|&at| bracket.children[at].kind() == Group);
    let later = Vec::from_iter(
        groups.skip(1).filter(|&at| matches!(bracket.children[at - 1].kind(), Comma | Semicolon)),
    );
    let is_atom = |group: &Node<'_>| matches!(group.children[..], [Item::Token(_)]);
    if later.len() > 3 && bracket.nodes().all(is_atom) {
        Breaks::Filled(later, 0)
    } else {
        Breaks::Each(later)
    }
}

/// The indices of the loosest operators of `group` that have a space on each side, on one line. Their order is taken to be
/// the usual one.
pub(super) fn loosest_operators(group: &Node<'_>) -> Vec<usize> {
    const LOOSEST_FIRST: [&str; 5] = ["|", "&", "=!<>", "+-", "*/%"];
    let rank = |at: usize| {
        let [before, operator, after] = &group.children[at - 1..=at + 1] else { return None };
        let is_infix = operator.kind() == Operator
            && before.kind() != Operator
            && !before.kind().is_trivia()
            && !operator.gap().is_empty()
            && !operator.gap().is_line()
            && !after.gap().is_empty();
        let text = &operator.first().text;
        LOOSEST_FIRST.iter().position(|starts| is_infix && text.starts_with(|c| starts.contains(c)))
    };
    let inner = 1..group.children.len().saturating_sub(1);
    let Some(loosest) = inner.clone().filter_map(rank).min() else { return Vec::new() };
    inner.filter(|&at| rank(at) == Some(loosest)).collect()
}
