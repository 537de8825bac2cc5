//! What the two generations of shrubbery do differently.

use shrub_syntax::SyntaxKind::{self, *};

use crate::pen::Leeway;
use crate::rules::{Rules, Within};
use crate::tree::{Gap, Item, Node};

pub(super) trait Generation: Rules {
    /// Whether a `|` counts as half a column further right than it is. It then goes one column right
    /// of its group, and may go further:
    ///
    /// ```text
    /// match x        match x
    /// | a             | a
    /// ```
    const BAR_IS_HALF_A_COLUMN_RIGHT: bool;

    /// Whether a `|` ends only the alternative that it is directly in, so that `| a: b | c` gives `b`
    /// an alternative. Otherwise it ends the one that starts on its line.
    const BAR_ENDS_INNERMOST: bool;

    /// Whether a `\` that starts a line sets the column of the group after it.
    const BACKSLASH_SETS_COLUMN: bool;

    /// Whether a line in brackets that follows a `,` or `;` may start in any column.
    const ANY_COLUMN_AFTER_SEPARATOR: bool;

    /// The columns in which an operator may continue a group, against those of the standard style.
    const CONTINUATION_LEEWAY: Leeway;

    /// Whether a `;` at the end of a line in `sequence` is part of the standard style.
    fn ends_lines_with_semicolons(sequence: &Node<'_>) -> bool;

    /// Drops the `:` of the block or alternative at `index` of `holder` if that adds nothing.
    fn drop_optional_colon(holder: &mut Node<'_>, index: usize);

    /// Whether the groups of `sequence` that start with `|` can stand as they are.
    fn allows_leading_bars(sequence: &Node<'_>, within: Within) -> bool;

    /// Whether `group`, which starts with `|`, can stand in `sequence` even where others cannot.
    fn allows_leading_bar(_sequence_kind: SyntaxKind, _group: &Node<'_>) -> bool {
        false
    }

    /// Puts a `:` that adds no block before the alternatives at `index` of `group`.
    fn introduce_bars(group: &mut Node<'_>, index: usize);
}

/// Puts `opener` and its closer around what follows the `:` or `|` of `node`, but not around the
/// comments at its end.
pub(super) fn enclose(node: &mut Node<'_>, opener: SyntaxKind, closer_gap: Gap<'static>) {
    let comments = node.take_trailing_comments();
    let mark = node.children.iter().position(|child| matches!(child.kind(), Colon | Bar));
    let content = mark.map_or(0, |mark| mark + 1);
    let mut closer = Item::mark(opener.closer().unwrap_or(opener), Gap::NONE);
    if let Some(first) = node.children.get_mut(content) {
        *closer.gap_mut() = closer_gap;
        if first.gap().is_empty() {
            *first.gap_mut() = Gap::SPACE;
        }
    }
    node.children.insert(content, Item::mark(opener, Gap::NONE));
    node.children.push(closer);
    node.children.extend(comments);
    node.touched = true;
}
