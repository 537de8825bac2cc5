//! The breaks at the end of a group: after its `:`, and before its bars.

use shrub_layout::{Distance, Item, Node, Within};
use shrub_syntax::SyntaxKind::*;

use super::expressions::Head;
use super::piece::{self, Anchor, Break, Line, Member, Origin, Piece};
use super::{Around, Wrap, cost};

impl<'d, 'a> Wrap<'d, 'a> {
    pub(super) fn group(&mut self, group: &'d Node<'a>, outer: Around) -> Piece {
        let outliner = &self.formatting.outliner;
        let outline = outliner.outline(group, outer.place);
        let start = group.first().column;
        let around = Around { hanging: start, ..outer };
        let is_tail = |span: &&std::ops::Range<usize>| {
            let term = group.children[span.start].as_node();
            term.is_some_and(|term| {
                term.kind == Alternatives || term.kind == Block && !term.is_delimited()
            })
        };
        let length = outline.spans.len() - outline.spans.iter().rev().take_while(is_tail).count();
        let head = Head::new(group, &outline, length, around, self.continuation_step(around));
        let further = head.body_shift();
        let mut front = self.head(&head);
        for index in length..outline.spans.len() {
            let at = outline.spans[index].start;
            let Item::Node(tail) = &group.children[at] else { continue };
            let inside = Around { place: outliner.inside(&outline, index, tail.kind), ..around };
            front = if tail.kind == Block {
                let before_colon =
                    Piece::sequence([front, self.gap(&group.children[at], Origin::Group, start)]);
                self.block(group, tail, before_colon, further, inside)
            } else {
                let between = outline.late_form().map(|term| at - 1 - outline.spans[term].start);
                self.alternatives(group, at, front, between, inside)
            };
            let next = outline.spans.get(index + 1).map_or(group.children.len(), |next| next.start);
            let comments =
                self.as_they_are(&group.children[at + 1..next], Origin::Group, start, around);
            front = Piece::sequence([front, comments]);
        }
        front.grouped()
    }

    /// How far from the start of its group an operator continues it, if one can.
    fn continuation_step(&self, around: Around) -> Option<u32> {
        Some(match self.draft.rules().continuation(around.within)? {
            Distance::Indent => self.indent,
            Distance::Spaces(count) => count,
        })
    }

    /// `head` and then `block`, whose lines move `further` right if the head comes to be continued.
    ///
    /// ```text
    /// fun height(tree): rings(tree) * 3      fun height(tree):
    ///                                          rings(tree) * 3
    /// ```
    fn block(
        &mut self,
        group: &Node<'_>,
        block: &'d Node<'a>,
        head: Piece,
        further: u32,
        outer: Around,
    ) -> Piece {
        let (start, origin) = (group.first().column, Origin::Body(further));
        let around = Around { within: outer.within.inside(block), ..outer };
        let at = block
            .children
            .iter()
            .position(|child| child.as_node().is_some())
            .unwrap_or(block.children.len());
        let comments = self.as_they_are(&block.children[1..at.max(1)], origin, start, around);
        let head = Piece::sequence([head, Piece::Text(1), comments]);
        let Some(first) = block.children.get(at) else { return head };
        let (gap, body) =
            (self.gap(first, origin, start), self.body(&block.children[at..], around));
        let Some(line) = self.new_line(first, origin, self.indent + self.continued_by(group))
        else {
            return Piece::sequence([head, gap, body]);
        };
        // A keyword among arguments stays with its value if a break inside that will do.
        let is_pair = outer.within == Within::Commas && group.children[0].kind() == Keyword;
        let (after_colon, inside) = match body.width() {
            _ if is_pair => (cost::KEYWORD, 0),
            Some(_) => (cost::BODY, cost::INSIDE_BODY),
            // A body that spans lines can be broken where it is for nothing. Moving it costs by what moves.
            None if block.children[block.children.len() - 1].last().line - first.first().line
                < 2 =>
            {
                (0, 0)
            }
            None => (cost::BODY, 0),
        };
        let beside = |body: Piece| Piece::sequence([head.whole(), gap.clone(), body]);
        let below = Piece::sequence([head.clone(), line, body.clone()]);
        let broken_beside = (block.nodes().count() == 1).then(|| (inside, beside(body.clone())));
        Piece::choice(
            beside(body.whole()),
            [(after_colon + self.reluctance(first), below)].into_iter().chain(broken_beside),
        )
    }

    /// How far right of its start the operator is that continues `group` already.
    fn continued_by(&self, group: &Node<'_>) -> u32 {
        let operator = group.children[1..]
            .iter()
            .find(|child| child.kind() == Operator && child.gap().is_line());
        operator.map_or(0, |operator| operator.first().column.saturating_sub(group.first().column))
    }

    /// `front` and then the alternatives of `group` at `at`. If they are those of a form that starts late in the
    /// group, so many children lie `between` its first and them.
    ///
    /// ```text
    /// if ripe        def task = if ripe | pick()        def task = if ripe \
    /// | pick()                          | wait()                   | pick()
    /// | wait()                                                     | wait()
    /// ```
    fn alternatives(
        &mut self,
        group: &'d Node<'a>,
        at: usize,
        front: Piece,
        between: Option<usize>,
        around: Around,
    ) -> Piece {
        let (first, start) = (&group.children[at], group.first().column);
        let Item::Node(bars) = first else { return front };
        let members = self.bars(bars, around);
        let rows = piece::by_rows(&members, |row| {
            Piece::choice(piece::whole(row), [(cost::BODY, piece::spread(row))])
        });
        let (rows, spread) =
            (rows.anchored(Anchor::Here), piece::spread(&members).anchored(Anchor::Here));
        let gap = if at == 0 { Piece::Text(0) } else { self.gap(first, Origin::Group, start) };
        let to_column = |offset: u32, under_term| {
            let new = Some(Break { token: first.first().offset, under_term });
            Piece::Line(Line { origin: Origin::Group, offset: offset as i32, new })
        };
        let under_group = Piece::sequence([
            front.clone(),
            to_column(self.formatting.dialect.bar_offset(), None),
            spread.clone(),
        ]);
        if !self.formatting.scope.has(first.first()) || group.starts_with_bar() {
            return Piece::sequence([front.whole(), gap, rows]);
        } else if group.term_above_bars(at).is_some() && group.children[at - 1].kind() == Backslash
        {
            return Piece::choice(
                Piece::sequence([front.whole(), gap, rows]),
                [(cost::STRAY_BARS, under_group)],
            );
        } else if first.gap().is_line() {
            return Piece::sequence([front, gap, rows]);
        }
        let unmoved = |rows: Piece| Piece::sequence([front.whole(), gap.clone(), rows]);
        let reluctance = self.reluctance(first);
        let Some(between) = between else {
            return Piece::choice(unmoved(rows.whole()), [(cost::BODY + reluctance, under_group)]);
        };
        let mut ways = vec![
            (cost::SPREAD, unmoved(spread.clone())),
            (cost::STRAY_BARS + reluctance, under_group),
        ];
        if let Ok(count) = u8::try_from(between)
            && self.draft.rules().has_joined_bars()
            && around.within == Within::Lines
            && front.width().is_some()
            && group.can_hang_bars_from_term(at)
        {
            let offset = group.children[at - 1 - between].first().column - start;
            let under_term = Piece::sequence([
                front.whole(),
                Piece::Text(2),
                to_column(offset, Some(count)),
                spread,
            ]);
            ways.push((cost::BARS_UNDER_TERM + reluctance, under_term));
        }
        Piece::choice(unmoved(rows.whole()), ways)
    }

    /// Each alternative, and each comment between them.
    fn bars(&mut self, bars: &'d Node<'a>, around: Around) -> Vec<Member> {
        let level = bars.first().column;
        let mut members = Vec::new();
        for (index, child) in bars.children.iter().enumerate() {
            let gap =
                if index == 0 { Piece::Text(0) } else { self.gap(child, Origin::Anchor, level) };
            let line = self
                .new_line(child, Origin::Anchor, 0)
                .filter(|_| index > 0 && child.kind() == Alternative);
            let body = match child {
                Item::Node(one) if !one.is_delimited() => self.alternative(one, around),
                _ => self.item(child, around),
            };
            members.push(Member { gap, line, body });
        }
        members
    }

    fn alternative(&mut self, node: &'d Node<'a>, outer: Around) -> Piece {
        let (around, bar) =
            (Around { within: outer.within.inside(node), ..outer }, node.first().column);
        let at = node
            .children
            .iter()
            .position(|child| child.as_node().is_some())
            .unwrap_or(node.children.len());
        let mut parts = vec![
            self.item(&node.children[0], around),
            self.as_they_are(&node.children[1..at.max(1)], Origin::Anchor, bar, around),
        ];
        if let Some(first) = node.children.get(at) {
            parts.extend([
                self.gap(first, Origin::Anchor, bar),
                self.body(&node.children[at..], around),
            ]);
        }
        Piece::sequence(parts).anchored(Anchor::Here)
    }
}
