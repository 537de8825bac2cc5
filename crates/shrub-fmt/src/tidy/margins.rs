//! The lines that do not get the standard indentation.

use shrub_layout::{Distance, Gap, Hang, Item, Node, Spacing, Within, rules_of};
use shrub_syntax::SyntaxKind::*;
use shrub_syntax::{Document, SyntaxToken, TextSize};

use crate::format::Formatting;

/// A distance that reaches the left edge from any anchor.
const LEFT_EDGE: i32 = i32::MIN;

/// Puts the line that `gap` starts `offset` columns from its anchor.
fn set_distance(gap: &mut Gap<'_>, offset: i32) {
    (gap.spacing, gap.continues_comment) = (Spacing::Placed(offset), false);
}

/// Keeps the later lines of a header out of the column of its body. One of the two goes a step further in.
///
/// ```text
/// fun age(tree)        fun age(tree)
///   :: Int:                :: Int:
///     rings(tree)        rings(tree)
/// ```
pub(crate) fn part_header_from_body(group: &mut Node<'_>, formatting: &Formatting<'_>) {
    let is_open_block = |child: &Item<'_>| {
        child.as_node().is_some_and(|term| term.kind == Block && !term.is_delimited())
    };
    let is_line = |child: &Item<'_>| child.gap().is_line() && !child.kind().is_trivia();
    let Some(at) = group.children.iter().rposition(is_open_block) else { return };
    let group_column = group.first().column;
    break_after_long_comments(&mut group.children[..at]);
    let (header, [Item::Node(block), ..]) = group.children.split_at_mut(at) else { return };
    let start =
        header.iter().position(|child| child.kind() != GroupComment && !child.kind().is_trivia());
    let header = &mut header[start.map_or(at, |start| start + 1)..];
    break_after_long_comments(&mut block.children);
    let is_joined = |at: usize| {
        header[..at]
            .iter()
            .rfind(|child| !child.kind().is_comment())
            .is_some_and(|mark| mark.kind() == Backslash)
    };
    // One that cannot continue a line is yet to get its `\`.
    let continues = |term: &Item<'_>| {
        term.kind() == Operator && formatting.document.notation().continues_line(&term.first().text)
    };
    let operator = (0..header.len())
        .find(|&at| is_line(&header[at]) && continues(&header[at]) && !is_joined(at));
    let Some(body) = block.nodes().next().map(Node::first) else { return };
    // The writer may yet have to start a line at the body, as it does after a closer that is far left.
    let is_beside = !body.gap.is_line();
    let may_go_below = match operator {
        Some(_) => body.gap.is_standard(),
        None => header.iter().any(may_end_far_left),
    };
    if is_beside && !may_go_below {
        return;
    }
    // A line that is out of scope still has the whitespace that it was read with.
    let may_move = |gap: Gap<'_>| matches!(gap.spacing, Spacing::Standard(_) | Spacing::Placed(_));
    let is_flush = rules_of(formatting.document.notation()).continuation(Within::Commas)
        == Some(Distance::Spaces(0));
    let is_body_deeper = operator.map(|at| header[at].first()).is_some_and(|operator| {
        is_flush
            || is_beside
            || block.hang == Hang::Continuation
            || operator.column <= body.column.max(group_column)
                && may_move(operator.gap)
                && may_move(body.gap)
    });
    if is_body_deeper {
        block.hang = Hang::Continuation;
    }
    // Comments go with the code after them, unless they carry on another or are at the left edge.
    let moves = |gap: Gap<'_>| {
        gap.is_line()
            && may_move(gap)
            && !gap.continues_comment
            && gap.spacing != Spacing::Placed(LEFT_EDGE)
    };
    for line in header.iter_mut().filter(|child| moves(child.gap())) {
        if is_body_deeper {
            line.gap_mut().standardize_line();
        } else {
            set_distance(line.gap_mut(), 2 * formatting.unit.len() as i32);
        }
    }
}

/// Whether `item` has a line that is not lined up with code on an earlier one, and so may be left of its group.
/// The lines that the writer itself starts are never such, so a second run gets the same answer.
fn may_end_far_left(item: &Item<'_>) -> bool {
    let Some(node) = item.as_node().filter(|node| node.kind != AtText) else {
        return item.spans_lines();
    };
    let hangs = |pair: &[Item<'_>]| {
        let is_at_edge = pair[0].kind().is_opener() || pair[1].kind().is_closer();
        is_at_edge && pair[1].gap().is_line() || pair[0].kind() == LineComment
    };
    node.children.windows(2).any(hangs) || node.children.iter().any(may_end_far_left)
}

/// Starts a line at the code that only comments come before on its line, as the writer would.
fn break_after_long_comments(items: &mut [Item<'_>]) {
    let mut is_line_blank = false;
    for item in items {
        if item.kind().is_comment() {
            is_line_blank |=
                item.gap().is_line() || item.spans_lines() || item.kind() == LineComment;
        } else if std::mem::take(&mut is_line_blank)
            && !item.kind().is_trivia()
            && item.gap().is_standard()
        {
            item.gap_mut().break_line();
        }
    }
}

/// Leaves at the left edge the comments among `children` that are there because they were code.
///
/// ```text
/// block:
///   sow(oak)
/// //  sow(elm)
///   water()
/// ```
pub(super) fn keep_code_at_left_edge(children: &mut [Item<'_>]) {
    let is_at_edge = |child: &Item<'_>| matches!(child, Item::Token(token) if token.kind == LineComment && token.column == 0 && token.gap.is_line());
    for comments in children
        .chunk_by_mut(|one, next| is_at_edge(one) && is_at_edge(next) && next.gap().breaks == 1)
    {
        if is_at_edge(&comments[0])
            && comments.iter().any(|comment| looks_like_code(&comment.first().text))
        {
            for comment in comments.iter_mut().filter(|comment| comment.gap().is_standard()) {
                set_distance(comment.gap_mut(), LEFT_EDGE);
            }
        }
    }
}

/// A note is a space and then words. Code keeps its indentation, or has marks that sentences lack.
fn looks_like_code(comment: &str) -> bool {
    let text = comment.trim_start_matches('/').trim_end();
    let is_note = text.strip_prefix(' ').is_some_and(|words| {
        let has_call = words
            .match_indices(['(', '['])
            .any(|(at, _)| words[..at].ends_with(char::is_alphanumeric));
        words.starts_with(char::is_alphanumeric)
            && !has_call
            && !words.contains(['=', '|', '~', '{'])
    });
    !text.is_empty() && !is_note
}

/// Keeps the step by which the `arguments` of an escape in prose are indented, which is often one column.
///
/// ```text
/// @itemlist(
///  @item{Oaks}
/// )
/// ```
pub(super) fn keep_step(arguments: &mut Node<'_>, document: &Document) {
    let first = arguments.children.iter().position(|child| child.as_node().is_some());
    let (Some(opener), Some(first)) = (arguments.origin, first) else { return };
    break_after_long_comments(&mut arguments.children);
    let before = &document.text()[..opener.start().into()];
    if !arguments.children[first].gap().is_line() {
        return;
    }
    let line = before
        .strip_prefix('\u{feff}')
        .unwrap_or(before)
        .rsplit(['\n', '\r'])
        .next()
        .unwrap_or_default();
    let line_start = before.len() - line.len();
    // The blanks may be part of a token, as those at the start of a text are.
    let mut tokens = std::iter::successors(
        document.token_at(TextSize::new(line_start as u32)),
        SyntaxToken::next_token,
    );
    let leader = tokens.find(|token| !token.kind().is_whitespace() && token.kind() != TextBreak);
    let Some(margin) =
        leader.and_then(|token| usize::from(token.text_range().start()).checked_sub(line_start))
    else {
        return;
    };
    let margin = line.get(..margin).map_or(margin, |blanks| blanks.chars().count());
    let step = arguments.children[first].first().column as i32 - margin as i32;
    arguments.hang = Hang::Margin;
    let lines = arguments.children[1..=first].iter_mut().map(Item::gap_mut);
    for gap in lines
        .filter(|gap| gap.is_line() && gap.is_standard() && !gap.continues_comment && step >= 0)
    {
        set_distance(gap, step);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_note_is_told_from_code() {
        for code in ["//  sow", "//sow", "// sow(oak)", "// def age = 3", "// | oak"] {
            assert!(looks_like_code(code), "{code}");
        }
        for note in ["//", "// Sow in spring (not before).", "// TODO: water", "////"] {
            assert!(!looks_like_code(note), "{note}");
        }
    }
}
