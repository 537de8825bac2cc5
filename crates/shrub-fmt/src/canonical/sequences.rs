//! The gaps between groups.

use shrub_layout::{Hang, Item, Node, ends_in_spent_comment};
use shrub_syntax::SyntaxKind::*;

use super::{Reset, Seat, Shape, ends_line, part_comments, set_gap, shape_of};
use crate::outline::Place;
use crate::wrap::is_ellipsis;

/// Which gaps of a sequence end a line, besides those that its comments end.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Spread {
    Not,
    /// Those between its groups.
    Between,
    /// Also those before its first group and before its closer.
    Open,
}

impl Reset<'_> {
    /// A list is on one line, or has a line for each group.
    ///
    /// ```text
    /// sow(oak, elm)        sow(oak, // first        sow(
    ///                          elm)                   oak,
    ///                                               )
    /// ```
    pub(super) fn list(&self, node: &mut Node<'_>, place: Place, hang: Hang) -> Shape {
        // In prose, a list that holds code is set off from the text like a block.
        let is_prose = hang == Hang::Margin;
        let seat = if is_prose { Seat::Statement } else { Seat::Operand };
        let inner = self.groups(node, place, seat, seat);
        let spread = if has_trailing_comma(node)
            || has_comment_at_edge(node)
            || is_prose && node.nodes().any(is_code)
        {
            Spread::Open
        } else if inner == Shape::OneLine && !has_lines_between_groups(node) {
            Spread::Not
        } else if is_prose || lacks_comma(node) {
            Spread::Open
        } else {
            Spread::Between
        };
        self.separate(node, spread, hang).max(inner)
    }

    /// For the root, quotes, and any block in delimiters: each of several groups has a line.
    pub(super) fn lines(&self, node: &mut Node<'_>, place: Place, alone: Seat) -> Shape {
        let is_one = node.nodes().count() == 1;
        let first = if node.kind == Alternative {
            Seat::Case
        } else if is_one {
            alone
        } else {
            Seat::Statement
        };
        let inner = self.groups(node, place, first, Seat::Statement);
        let is_open = has_comment_at_edge(node)
            || matches!(node.kind, Block | Splice) && (!is_one || inner == Shape::Lines);
        self.separate(
            node,
            if is_open && node.kind != Root { Spread::Open } else { Spread::Between },
            Hang::Group(0),
        )
        .max(inner)
    }

    /// Resets each group in `node`, and returns the greatest of their shapes.
    pub(super) fn groups(
        &self,
        node: &mut Node<'_>,
        place: Place,
        first: Seat,
        later: Seat,
    ) -> Shape {
        let seats = std::iter::once(first).chain(std::iter::repeat(later));
        let reset = |(group, seat): (&mut Node<'_>, Seat)| match group.kind {
            Group => self.group(group, place, seat),
            _ => self.lines(group, place, seat),
        };
        node.nodes_mut().zip(seats).map(reset).fold(Shape::OneLine, Shape::max)
    }

    /// Sets the gaps between the children of `node`, and returns whether one of them ends a line.
    pub(super) fn separate(&self, node: &mut Node<'_>, spread: Spread, hang: Hang) -> Shape {
        let is_ours = self.formatting.has_all(node);
        if !is_ours && node.is_delimited() {
            return shape_of(node);
        }
        // A group that starts with `|` cannot line up with others, so all stay on the lines that they are on.
        let has_leading_bar = node.nodes().any(Node::starts_with_bar);
        if is_ours {
            node.hang = hang;
            part_comments(&mut node.children);
        }
        let (mut shape, mut has_group) = (Shape::OneLine, node.children[0].as_node().is_some());
        for index in 1..node.children.len() {
            let (before, child) = (&node.children[..index], &node.children[index]);
            let (previous, kind) = (before[index - 1].kind(), child.kind());
            let follows_mark = previous.is_opener() || matches!(previous, Colon | Bar);
            let own_breaks = child.gap().breaks.clamp(1, if follows_mark { 1 } else { 2 });
            let breaks = match kind {
                End => break,
                // A spent `#//` depends on the very marks that follow it.
                _ if ends_in_spent_comment(before) => child.gap().breaks.min(2),
                _ if matches!(previous, ByteOrderMark | GroupComment | Backslash) => {
                    child.gap().breaks.min(1)
                }
                _ if kind.is_trivia() => {
                    if child.gap().is_line() {
                        own_breaks
                    } else {
                        0
                    }
                }
                Comma | Semicolon => u32::from(ends_line(before)),
                _ if kind.is_closer() => u32::from(
                    ends_line(before)
                        || spread == Spread::Open && has_group && !previous.is_closer(),
                ),
                _ if ends_line(before) || node.kind == Root => own_breaks,
                _ if child.as_node().is_none() => 0,
                _ if !has_group && node.kind == Alternative => 0,
                _ if !has_group => u32::from(spread == Spread::Open),
                _ if has_leading_bar => child.gap().breaks.min(2),
                _ if spread == Spread::Not
                    || node.takes_commas() && stays_with_previous(before, child) =>
                {
                    0
                }
                _ => own_breaks,
            };
            has_group |= child.as_node().is_some();
            // The spaces are set afterwards, as in any style. Only these are the author's there.
            // The comment in `{a: b /* c */}` may be in the block or after it, by the author's layout.
            let is_padded = !matches!(node.kind, Quotes | Braces | AtSplice)
                || kind.is_comment()
                || before[index - 1].ends_in_comment();
            if self.formatting.scope.has(child.first()) {
                set_gap(&mut node.children[index], breaks, u32::from(is_padded));
            }
            let child = &node.children[index];
            // The comment after `a: b` is in the block only if that had a line of its own, which is forgotten.
            let trails =
                matches!(node.kind, Block | Alternative) && index + 1 == node.children.len();
            if child.gap().is_line()
                || child.kind().is_trivia()
                    && !trails
                    && (child.kind() == LineComment || child.spans_lines())
            {
                shape = Shape::Lines;
            }
        }
        shape
    }
}

/// A `...` stays on the line of what it repeats, if that is all on one line.
fn stays_with_previous(before: &[Item<'_>], group: &Item<'_>) -> bool {
    is_ellipsis(group)
        && group.gap().breaks < 2
        && matches!(before, [.., previous, comma] if comma.kind() == Comma && !previous.spans_lines())
}

/// Whether `group` is more than a word, a path or a keyword argument.
fn is_code(group: &Node<'_>) -> bool {
    group.children[0].kind() != Keyword
        && (group.nodes().next().is_some()
            || group.children[1..].iter().any(|term| !term.gap().is_empty()))
}

pub(super) fn has_trailing_comma(node: &Node<'_>) -> bool {
    let mut code = node.children.iter().rev().filter(|child| !child.kind().is_trivia());
    node.takes_commas()
        && node.kind != AtSplice
        && code.nth(1).is_some_and(|mark| mark.kind() == Comma)
}

/// Whether a comment ends the line of the opener of `node`, or the line before its closer.
fn has_comment_at_edge(node: &Node<'_>) -> bool {
    let first = node.children.iter().position(|child| child.as_node().is_some()).unwrap_or(0);
    let closer = node.children.iter().position(|child| child.kind().is_closer());
    ends_line(&node.children[..first])
        || closer.is_some_and(|closer| ends_line(&node.children[..closer]))
}

/// Whether a comment, a blank line or the lack of a comma parts two of its groups.
fn has_lines_between_groups(node: &Node<'_>) -> bool {
    let mut later =
        (1..node.children.len()).filter(|&at| node.children[at].as_node().is_some()).skip(1);
    lacks_comma(node)
        || later.any(|at| node.children[at].gap().breaks > 1 || ends_line(&node.children[..at]))
}

/// The arguments of an at-form may be parted by line ends alone.
fn lacks_comma(node: &Node<'_>) -> bool {
    let code = node.children.iter().map(Item::kind).filter(|kind| !kind.is_trivia());
    node.kind == AtArguments && code.clone().zip(code.skip(1)).any(|pair| pair == (Group, Group))
}
