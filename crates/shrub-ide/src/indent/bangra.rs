//! In Bangra any line may get children, which makes a list that the text above does not have yet.

use shrub_layout::rules_of;
use shrub_syntax::SyntaxKind::*;

use super::above::Above;
use crate::place::{column, starts_line};

/// Outside brackets: each step from the file's first column, up to a child of the last child line.
pub(super) fn indentations(above: &Above<'_>) -> Option<Vec<std::string::String>> {
    let (document, root) = (above.document, above.open.last().filter(|node| node.kind() == Root)?);
    let first = root.first_child()?.text_range().start();
    let is_coated =
        |node: &shrub_syntax::SyntaxNode| matches!(node.kind(), Parens | Brackets | Braces);
    let around = above.last.parent_ancestors().filter(is_coated).last();
    let item = around.map_or(above.last.text_range(), |list| list.text_range()).start();
    let lists = above.open.iter().filter(|node| node.kind() == NakedList);
    let mut starts = [item].into_iter().chain(lists.map(|list| list.text_range().start()));
    let line = starts.find(|&start| starts_line(document, start)).unwrap_or(first);
    let step = rules_of(document.notation()).usual_unit().len();
    let [first, line] = [first, line].map(|start| column(document, start) as usize);
    Some((first..=line.max(first) + step).step_by(step).map(|width| " ".repeat(width)).collect())
}
