//! The breaks that a sequence has: between its groups, and after its opener.
//!
//! ```text
//! plant(oak, elm)      plant(oak,      plant(
//!                            elm)        oak,
//!                                        elm
//!                                      )
//! ```

use shrub_layout::{Hang, Item, Node, Within};
use shrub_syntax::SyntaxKind::{self, *};

use super::cost::Cost;
use super::lines::is_prose;
use super::piece::{self, Anchor, Member, Origin, Piece};
use super::{Around, Row, Wrap, cost, rows_of, width_of};
use crate::Style;
use crate::outline::Place;

impl<'d, 'a> Wrap<'d, 'a> {
    /// For a node that has an opener and a closer. `hang_cost` is that of the third layout.
    pub(super) fn bracket(&mut self, node: &'d Node<'a>, outer: Around, hang_cost: Cost) -> Piece {
        let (anchor, column) = match node.hang {
            // A splice stands for a group of its own.
            Hang::Group(0) if node.kind == Splice => (Anchor::Here, node.first().column),
            Hang::Group(0) => (Anchor::Hanging, outer.hanging),
            Hang::Opener | Hang::Content => (Anchor::Here, node.first().column),
            _ => (Anchor::Margin, self.lines.margin(node.first().line)),
        };
        let around = Around { within: outer.within.inside(node), is_enclosed: true, ..outer };
        let children = &node.children[..];
        let start =
            children.iter().position(|child| child.as_node().is_some()).unwrap_or(children.len());
        let end = children[start..]
            .iter()
            .position(|child| child.kind().is_closer())
            .map_or(children.len(), |at| start + at);
        let opening = Piece::sequence([
            self.item(&children[0], around),
            self.as_they_are(&children[1..start.max(1)], Origin::Anchor, column, around),
        ]);
        if start == end {
            return opening.anchored(anchor);
        }
        let (first, closing) =
            (&children[start], self.as_they_are(&children[end..], Origin::Anchor, column, around));
        let members = self.members(&children[start..end], around);
        let content = self.list(node, &members).anchored(Anchor::Here);
        let aligned = Piece::sequence([
            opening.clone(),
            self.gap(first, Origin::Anchor, column),
            content.clone(),
            closing.clone(),
        ]);
        if content.width().is_some_and(|width| width <= self.short()) && node.kind != Block {
            return aligned.whole().anchored(anchor);
        }
        let hung = self
            .new_line(first, Origin::Anchor, self.indent)
            .filter(|_| can_hang(node, &members))
            .map(|line| {
                let content = match self.formatting.options.style {
                    Style::Canonical if !self.fills(node, &members) => {
                        piece::spread(&members).anchored(Anchor::Here)
                    }
                    _ => content,
                };
                let closer = children.get(end).map(|closer| {
                    match self.new_line(closer, Origin::Anchor, 0) {
                        Some(line) => Piece::sequence([line, self.token(closer.first())]),
                        None => closing,
                    }
                });
                let hung = Piece::sequence([opening, line, content].into_iter().chain(closer));
                let alone = if members.len() == 1 && hang_cost == cost::HANG {
                    cost::LONE_GROUP
                } else {
                    0
                };
                (hang_cost + alone + self.reluctance(first), hung.anchored(Anchor::Hanging))
            });
        Piece::choice(aligned.anchored(anchor), hung)
    }

    /// Each group of `items`, which start with one, with the marks and comments after it.
    fn members(&mut self, items: &'d [Item<'a>], around: Around) -> Vec<Member> {
        let level = items[0].first().column;
        // A group that starts with `|` cannot line up with others.
        let can_line_up = !items.iter().filter_map(Item::as_node).any(Node::starts_with_bar);
        let (mut members, mut follows_group) = (Vec::new(), false);
        for member in items.chunk_by(|_, next| next.kind() != Group && !next.gap().is_line()) {
            let first = &member[0];
            let is_attached = around.within == Within::Commas && is_ellipsis(first);
            let (gap, line) = match members[..] {
                [] => (Piece::Text(0), None),
                _ => (
                    self.gap(first, Origin::Anchor, level),
                    self.line_if_long(first, Origin::Anchor, 0),
                ),
            };
            let body = Piece::sequence([
                self.item(first, around),
                self.as_they_are(&member[1..], Origin::Anchor, level, around),
            ]);
            members.push(Member {
                gap,
                line: line.filter(|_| follows_group && can_line_up && !is_attached),
                body,
            });
            follows_group |= member.iter().any(|item| item.as_node().is_some());
        }
        members
    }

    fn list(&self, node: &Node<'_>, members: &[Member]) -> Piece {
        let fills = self.fills(node, members);
        piece::by_rows(members, |row| {
            let mut ways = Vec::from_iter(fills.then(|| (cost::FILL, piece::filled(row, 0))));
            // Spreading does better than filling only where a member has to be broken.
            if !fills || row.iter().any(|member| !matches!(member.body, Piece::Text(_))) {
                ways.push((cost::SPREAD, piece::spread(row)));
            }
            Piece::choice(piece::whole(row), ways)
        })
    }

    /// Whether several of `members` may stay on each line: if they are many small atoms, or their author has rows.
    fn fills(&self, node: &Node<'_>, members: &[Member]) -> bool {
        // An atom, perhaps after a mark such as an escape's.
        let is_small = |group: &Node<'_>| match &group.children[..] {
            [Item::Token(atom)] => width_of(&atom.text) * 4 < self.width,
            [mark, Item::Token(atom)] => {
                mark.kind() == Operator
                    && atom.gap.is_empty()
                    && width_of(&atom.text) * 4 < self.width
            }
            _ => false,
        };
        let are_small = members.len() > 4 && node.nodes().all(is_small);
        node.takes_commas()
            && match self.formatting.options.style {
                Style::Canonical => are_small && matches!(node.kind, Brackets | Braces),
                Style::Default => are_small || members.iter().any(Member::starts_line),
            }
    }

    /// The groups of a block or an alternative, from the first on.
    pub(super) fn body(&mut self, items: &'d [Item<'a>], around: Around) -> Piece {
        let level = items[0].first().column;
        let mut parts = Vec::new();
        for items in rows_of(items) {
            if !parts.is_empty() {
                parts.push(self.gap(&items[0], Origin::Anchor, level));
            }
            if around.is_enclosed || !items[0].gap().is_line() {
                parts.push(self.row(items, around));
            } else {
                parts.push(Piece::Apart(self.apart.len()));
                self.apart.push(Row { items, place: around.place });
            }
        }
        Piece::sequence(parts).anchored(Anchor::Here)
    }

    /// Groups that start on one line, with `;` between them.
    pub(super) fn row(&mut self, items: &'d [Item<'a>], around: Around) -> Piece {
        if let [Item::Node(escape)] = items
            && escape.kind == AtForm
        {
            return self.at_form(escape, around, AtText);
        }
        let members = self.members(items, around);
        piece::by_rows(&members, |row| {
            Piece::choice(piece::whole(row), [(cost::BODY, piece::spread(row))])
        })
    }

    /// `holder` is the kind of the node around it.
    pub(super) fn at_form(
        &mut self,
        node: &'d Node<'a>,
        around: Around,
        holder: SyntaxKind,
    ) -> Piece {
        let around = Around { place: Place::AT_FORM, ..around };
        let mut parts = Vec::new();
        for part in &node.children {
            parts.push(match part {
                Item::Node(text) if is_prose(text, holder) => {
                    self.set_escapes_apart(text);
                    if part.spans_lines() { self.rigid(part) } else { Piece::Text(0) }
                }
                Item::Node(text) if text.kind == AtText => Piece::Text(width_of_text(text)),
                // In prose, arguments usually hang.
                Item::Node(arguments) if arguments.kind == AtArguments && holder == AtText => {
                    self.bracket(arguments, around, cost::BODY)
                }
                _ => self.item(part, around),
            });
        }
        let form = Piece::sequence(parts);
        if form.width().is_some_and(|width| width <= self.width / 2) { form.whole() } else { form }
    }
}

/// One atom alone between brackets is worse than a long line. So is one dotted name, or one at-form.
fn can_hang(node: &Node<'_>, members: &[Member]) -> bool {
    let is_word = |group: &Node<'_>| {
        group.nodes().all(|term| term.kind == AtForm)
            && group.children[1..].iter().all(|term| term.gap().is_empty())
    };
    let is_lone_word =
        matches!(members, [only] if only.body.width().is_some()) && node.nodes().all(is_word);
    matches!(node.kind, Parens | Brackets | Braces | AtArguments | Block) && !is_lone_word
}

/// For a text on one line.
fn width_of_text(node: &Node<'_>) -> u32 {
    let width = |(index, child): (usize, &Item<'_>)| {
        let gap = if index > 0 { child.gap().width() } else { 0 };
        gap + child.as_node().map_or_else(|| width_of(&child.first().text), width_of_text)
    };
    node.children.iter().enumerate().map(width).sum()
}

/// A group that is one operator, such as `...`, says something about the group before it.
pub(crate) fn is_ellipsis(group: &Item<'_>) -> bool {
    group
        .as_node()
        .is_some_and(|group| matches!(&group.children[..], [only] if only.kind() == Operator))
}
