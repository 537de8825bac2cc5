//! Finds the anchor that the author chose for a hanging first group, a closer or a text, which the
//! notation leaves free. Later groups have no choice: they follow the first.
//!
//! ```text
//! Group(0)        Group(1)        Content          Opener
//! a: f(           a: f(           a: f(x,          a: '
//!      x            x                  y                x
//!    )            )                    )              '
//! ```

use shrub_syntax::SyntaxKind::*;
use shrub_syntax::prose::Prose;
use shrub_syntax::{ColumnRule, green};

use super::Reader;
use crate::tree::{Freedom, Hang, Item, Node, ProseLayout, last_line_start};

/// How many groups on one line are considered.
const MOST_GROUPS: usize = 12;

impl Reader<'_, '_> {
    /// The possible anchors with their columns, innermost first.
    fn anchors(&self, margin: u32) -> impl Iterator<Item = (Hang, u32)> + Clone {
        let groups = self.groups.iter().rev().take(MOST_GROUPS);
        let on_line =
            groups.clone().position(|group| group.starts_line).map_or(MOST_GROUPS, |at| at + 1);
        let groups =
            groups.take(on_line).zip(0..).map(|(group, index)| (Hang::Group(index), group.column));
        groups.chain([(Hang::Margin, margin)])
    }

    /// The anchor that `column` is `step` from, or else the nearest to the left of that, or else the leftmost.
    fn anchor_for(&self, column: u32, step: u32, margin: u32) -> (Hang, u32) {
        let anchors = self.anchors(margin);
        let is_left = |anchor: &(Hang, u32)| anchor.1 + step.min(1) <= column;
        (anchors.clone().find(|anchor| anchor.1 + step == column))
            .or_else(|| anchors.clone().filter(is_left).min_by_key(|anchor| column - anchor.1))
            .or_else(|| anchors.min_by_key(|anchor| anchor.1))
            .unwrap_or((Hang::Margin, margin))
    }

    /// For a bracket that spans lines and whose opener is on a line indented to `margin`.
    pub(super) fn choose_hang(&self, node: &mut Node<'_>, margin: u32) {
        let [opener, inside @ ..] = from_opener(node) else { return };
        let Some(code) =
            inside.iter().position(|item| !item.kind().is_trivia() && item.kind() != Semicolon)
        else {
            return;
        };
        let first = &inside[code];
        let closer = inside
            .iter()
            .find(|item| item.kind().is_closer())
            .map(Item::first)
            .filter(|closer| closer.gap.is_line());
        let opener = opener.first();
        // With no group and no closer to start a line, as in `(⏎  /* c */)`, a comment shows the anchor.
        let hangs =
            first.first().line != opener.line && (!first.kind().is_closer() || closer.is_none());
        node.hang = match closer {
            // Its lines are indented from its `|`.
            _ if hangs && node.kind == Alternative => Hang::Group(0),
            _ if hangs => {
                // A comment may start its line.
                let Some(leader) = inside[..=code].iter().rfind(|item| item.gap().is_line()) else {
                    return;
                };
                let column = leader.first().column;
                match self.anchor_for(column, self.unit, margin) {
                    (_, anchor)
                        if anchor + self.unit != column
                            && opener.column + self.unit == column
                            && node.kind == Quotes =>
                    {
                        Hang::Opener
                    }
                    (hang, _) => hang,
                }
            }
            Some(closer) => match self.anchor_for(closer.column, 0, margin) {
                (hang, column) if column == closer.column || closer.column < opener.column => hang,
                _ if closer.column == opener.column => Hang::Opener,
                _ if first.kind().is_closer() => Hang::Group(0),
                _ => Hang::Content,
            },
            // No line hangs yet. In `f(a,⏎  b)`, the `b` follows the `a`.
            None => Hang::Group(0),
        };
    }

    /// A block may be indented from the `lambda` in `f = lambda (x):`, by a step or by the usual two columns.
    pub(super) fn choose_operand(&self, group: &mut Node<'_>) {
        let Some(operand) = group.first_operand().map(|name| name.column) else { return };
        let start = group.first().column;
        for block in group.nodes_mut().filter(|term| term.kind == Block) {
            let body = block.nodes().next().map(Node::first).filter(|first| first.gap.is_line());
            let Some(column) = body.map(|body| body.column) else { continue };
            // Braces may hang from a group further out.
            let mut anchors =
                self.anchors(start).take(if block.is_delimited() { MOST_GROUPS } else { 1 });
            let is_standard = anchors.any(|(_, anchor)| anchor + self.unit == column);
            if !is_standard && [operand + self.unit, operand + 2].contains(&column) {
                block.hang = Hang::Operand;
            }
        }
    }

    /// Finds how the lines of a text, whose opener is on a line indented to `margin`, may move.
    pub(super) fn choose_prose_layout(
        &self,
        node: &mut Node<'_>,
        green: green::Node<'_>,
        margin: u32,
    ) {
        let content = || node.children.iter().skip(1).filter(|child| child.kind() != CloseText);
        let lines = || content().filter(|child| child.gap().is_line());
        let width = |line: &Item<'_>| line.gap().indentation().chars().count() as u32;
        let shared = match (lines().next(), node.children.last()) {
            (None, Some(closer)) => width(closer),
            _ => Prose::new(self.document, green).shared_indentation as u32,
        };
        let leftmost = || lines().filter(|line| width(line) == shared);
        let has_leftmost = |kind| leftmost().any(|line| line.kind() == kind);
        let is_blank =
            |item: &&Item<'_>| item.kind() == Text && item.first().text.trim().is_empty();
        let first_line = content().take_while(|child| !child.gap().is_line());
        let freedom = match first_line.clone().next().filter(|_| lines().next().is_some()) {
            _ if shared == 0 && has_leftmost(AtComment) => Freedom::Frozen,
            Some(_) if first_line.clone().all(|item| is_blank(&item)) => Freedom::Free,
            Some(Item::Node(_)) => Freedom::Frozen,
            Some(Item::Token(first)) if self.port_column(first.origin, &first.text) == shared => {
                Freedom::UnderFirstLine
            }
            Some(_) => Freedom::LeftOfFirstLine,
            None => Freedom::Free,
        };
        // In column zero, a line that starts with an escape would stop counting.
        let first_is_leftmost =
            freedom == Freedom::Free && lines().next().is_some_and(|line| width(line) == shared);
        let needs_margin = has_leftmost(AtComment)
            || has_leftmost(AtForm) && !has_leftmost(Text) && !first_is_leftmost;
        let step = if lines().next().is_some() { self.unit } else { 0 };
        let (hang, anchor) = self.anchor_for(shared, step, margin);
        node.hang = hang;
        let (offset, floor) =
            (shared as i32 - anchor as i32, u32::from(needs_margin && shared > 0));
        node.prose = Some(Box::new(ProseLayout { margin: shared, offset, floor, freedom }));
    }

    fn port_column(&self, start: Option<shrub_syntax::TextSize>, text: &str) -> u32 {
        let before = &self.document.text()
            [..start.map_or(0, usize::from) + text.len() - text.trim_start().len()];
        ColumnRule::TabStops
            .width(before[last_line_start(before).unwrap_or(0)..].trim_start_matches('\u{feff}'))
    }
}

/// A block under a line that an operator starts may be indented from that operator:
///
/// ```text
/// fun height(tree)
///   :: Int:
///     rings(tree)
/// ```
pub(super) fn choose_for_block(group: &mut Node<'_>) {
    let Some(operator) = group
        .children
        .iter()
        .skip(1)
        .rfind(|child| child.kind() == Operator && child.gap().is_line())
    else {
        return;
    };
    let column = operator.first().column;
    for block in group.nodes_mut().filter(|term| term.kind == Block && !term.is_delimited()) {
        if block.nodes().next().is_some_and(|first| first.first().column > column) {
            block.hang = Hang::Continuation;
        }
    }
}

/// Alternatives that a `\` leads to may stand under a later term of their group.
pub(super) fn choose_for_bars(group: &mut Node<'_>) {
    if let [_, head @ .., backslash, Item::Node(bars)] = &mut group.children[..]
        && (backslash.kind(), bars.kind) == (Backslash, Alternatives)
        && let Some(between) = head
            .iter()
            .rev()
            .filter(|term| term.kind() != Backslash)
            .position(|term| term.first().column == bars.first().column)
        && let Ok(between) = between.try_into()
    {
        bars.hang = Hang::Term(between);
    }
}

/// The children of `node` that take part in its layout: all but a `#//` and the marks before its
/// last opener, which in `'«` is the `«`.
fn from_opener<'n, 'a>(node: &'n Node<'a>) -> &'n [Item<'a>] {
    let marks = node.children.iter().take_while(|child| child.as_node().is_none());
    let openers = marks.enumerate().filter(|(_, mark)| mark.kind().is_opener());
    &node.children[openers.last().map_or(0, |(index, _)| index)..]
}
