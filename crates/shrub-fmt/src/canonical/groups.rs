//! The gaps between the terms of a group, after its `:` and before its bars.

use shrub_enforest::language::{Construct, Spacing};
use shrub_layout::{Hang, Item, Node};
use shrub_syntax::SyntaxKind::*;

use super::sequences::Spread;
use super::{Reset, Seat, Shape, ends_line, part_comments, set_gap, shape_of};
use crate::outline::{Outline, Place};
use crate::wrap::hang_from_own_lines;

impl Reset<'_> {
    pub(super) fn group(&self, group: &mut Node<'_>, place: Place, seat: Seat) -> Shape {
        if group.only_atom().is_some_and(|atom| !atom.spans_lines()) {
            return Shape::OneLine;
        }
        let is_ours = self.formatting.has_head_of(group);
        if is_ours && group.position_of(Backslash).is_some() {
            group.remove_where(|_, child| child.kind() == Backslash);
        }
        let outliner = &self.formatting.outliner;
        let outline = outliner.outline(group, place);
        if is_ours {
            part_comments(&mut group.children);
            self.join_terms(group, &outline, place);
        }
        let mut shape = Shape::OneLine;
        for (index, span) in outline.spans.iter().enumerate() {
            let at = span.end - 1;
            let inside = outliner.inside(&outline, index, group.children[at].kind());
            let has_own_lines = group.children[at].kind() == Block
                && (shape == Shape::Lines || self.has_block_below(group, &outline, place, seat));
            let Item::Node(term) = &mut group.children[at] else { continue };
            shape = shape.max(match term.kind {
                Block if !term.is_delimited() && has_own_lines => self.block_below(term, inside),
                Block if !term.is_delimited() => self.block_beside(term, inside, seat),
                Alternatives => self.alternatives(group, at, &outline, inside, seat),
                _ => self.term(term, inside),
            });
        }
        let continuation = group
            .children
            .iter()
            .skip(1)
            .position(|child| child.gap().is_line() && child.kind() != Alternatives);
        if let Some(before) = continuation.filter(|_| is_ours) {
            hang_from_own_lines(&mut group.children[before + 1..]);
        }
        let has_line = |(index, child): (usize, &Item<'_>)| {
            index > 0 && child.gap().is_line()
                || matches!(child, Item::Token(token) if token.spans_lines() || token.kind == LineComment)
        };
        if group.children.iter().enumerate().any(has_line) { Shape::Lines } else { shape }
    }

    /// Puts the terms of `group` on one line, as far as its comments allow, with the spaces of the language.
    fn join_terms(&self, group: &mut Node<'_>, outline: &Outline, place: Place) {
        let mut spacing = vec![Spacing::Unknown; group.children.len()];
        if let Some((conventions, reading)) =
            self.formatting.outliner.conventions().zip(outline.reading.as_ref())
        {
            for (span, before) in
                outline.spans.iter().zip(conventions.spacing(&outline.terms, reading))
            {
                spacing[span.start] = before;
            }
        }
        for escape in outline.spans.iter().filter(|span| span.len() > 1) {
            spacing[escape.start + 1] = Spacing::Tight;
            // In `$a . $b`, the dot and the mark would be one operator.
            if let Some(dot) =
                escape.start.checked_sub(1).filter(|&at| group.children[at].kind() == Operator)
                && spacing[dot..=escape.start] == [Spacing::Tight; 2]
            {
                spacing[dot..=escape.start].fill(Spacing::Apart);
            }
        }
        let starts_escape = |at| {
            outline
                .spans
                .binary_search_by_key(&at, |span| span.start)
                .is_ok_and(|term| outline.is_escape(term))
        };
        for index in 1..group.children.len() {
            let (before, child) = (&group.children[..index], &group.children[index]);
            let (previous, gap) = (before[index - 1].kind(), child.gap());
            let keeps_line = child.kind().is_comment() || previous == GroupComment;
            let is_line = if keeps_line { gap.is_line() } else { ends_line(before) };
            let is_apart = match spacing[index] {
                _ if child.kind().is_comment() || previous.is_comment() => true,
                _ if child.kind() == Block => child.first().kind != Colon,
                Spacing::Tight | Spacing::Apart if !place.is_in_at_form => {
                    spacing[index] == Spacing::Apart
                }
                // An operator that starts a line is as far from the term before it as from the one after.
                _ if gap.is_line() && child.kind() == Operator && !starts_escape(index) => group
                    .children
                    .get(index + 1)
                    .is_none_or(|next| !next.gap().is_empty() || next.kind() == Block),
                _ => !gap.is_empty(),
            };
            // `a :: : b` needs its space, and the writer adds one wherever two tokens would be read as one.
            set_gap(&mut group.children[index], is_line.into(), is_apart.into());
        }
    }

    fn block_below(&self, block: &mut Node<'_>, place: Place) -> Shape {
        self.groups(block, place, Seat::Statement, Seat::Statement);
        self.separate(block, Spread::Open, Hang::Group(0))
    }

    /// Puts a block beside its `:` if it is one group on one line.
    fn block_beside(&self, block: &mut Node<'_>, place: Place, seat: Seat) -> Shape {
        let is_bare =
            |group: &Node<'_>| group.nodes().all(|term| !matches!(term.kind, Block | Alternatives));
        // A block or bars in a block read better on lines of their own, unless all is in a bracket.
        if block.nodes().count() != 1 || seat != Seat::Operand && !block.nodes().all(is_bare) {
            return self.block_below(block, place);
        }
        let inner = self.groups(block, place, Seat::Operand, Seat::Operand);
        let has_comment_line =
            block.children.iter().any(|child| child.kind().is_comment() && child.gap().is_line());
        let is_beside = inner == Shape::OneLine && !has_comment_line;
        self.separate(block, if is_beside { Spread::Not } else { Spread::Open }, Hang::Group(0))
            .max(inner)
    }

    /// Alternatives have lines of their own, unless they are plain and their form is an operand.
    ///
    /// ```text
    /// if wet        def tree = if wet | alder | pine        def tree = match soil \
    /// | alder                                                          | Clay(): oak
    /// | pine                                                           | Sand(): pine
    /// ```
    fn alternatives(
        &self,
        group: &mut Node<'_>,
        at: usize,
        outline: &Outline,
        place: Place,
        seat: Seat,
    ) -> Shape {
        let late = outline.late_form().map(|term| at - 1 - outline.spans[term].start);
        let follows_block = group.children[..at].iter().any(|child| child.kind() == Block);
        let (is_ours, leads) = (self.formatting.has_head_of(group), group.starts_with_bar());
        let is_plain_head = !follows_block
            && !ends_line(&group.children[..at])
            && !group.children[..at].iter().any(Item::spans_lines);
        let Item::Node(bars) = &mut group.children[at] else { return Shape::OneLine };
        let shapes = bars.nodes_mut().map(|one| self.lines(one, place, Seat::Case));
        let inner = shapes.fold(Shape::OneLine, Shape::max);
        if !is_ours {
            return shape_of(bars);
        }
        let is_plain = |child: &Item<'_>| {
            let groups = child.as_node().into_iter().flat_map(Node::nodes);
            (child.first().kind == Bar || child.kind().is_comment())
                && groups.flat_map(Node::nodes).all(|term| term.kind != Block)
        };
        // The comment after the last is in it only if that had a line of its own, which is forgotten.
        let is_parted = (1..bars.children.len()).any(|at| ends_line(&bars.children[..at]));
        let is_operand = seat == Seat::Operand
            || seat == Seat::Statement && (late.is_some() || self.is_one_liner(outline));
        let is_inline = is_operand
            && is_plain_head
            && inner == Shape::OneLine
            && !is_parted
            && bars.children.iter().all(is_plain)
            && bars.children[1..].iter().all(|later| later.gap().breaks < 2);
        for (index, child) in bars
            .children
            .iter_mut()
            .enumerate()
            .skip(leads.into())
            .filter(|(_, child)| self.formatting.scope.has(child.first()))
        {
            let breaks = child.gap().breaks.clamp(1, if index == 0 { 1 } else { 2 });
            let is_trailing = child.kind().is_trivia() && !child.gap().is_line();
            set_gap(child, if is_inline || is_trailing { 0 } else { breaks }, 1);
        }
        let under_term = late
            .and_then(|between| between.try_into().ok())
            .filter(|_| !is_inline && seat == Seat::Statement);
        bars.hang = under_term.map_or(Hang::Group(0), Hang::Term);
        if is_inline { Shape::OneLine } else { Shape::Lines }
    }

    /// Whether the block of `group` starts a line even if it would fit beside its `:`.
    ///
    /// ```text
    /// fun age(tree):        def age: 3        | Oak(rings): rings        ~depth: 3        sort(fun (tree): tree.age)
    ///   tree.rings
    /// ```
    fn has_block_below(
        &self,
        group: &Node<'_>,
        outline: &Outline,
        place: Place,
        seat: Seat,
    ) -> bool {
        if seat == Seat::Operand
            || group.children[0].kind() == Keyword
            || outline.late_form().is_some()
        {
            return false;
        }
        // What fits no form of its place is read as any code is, inside an unknown phrase.
        let whole = outline.last_phrases().take_while(|phrase| phrase.terms.start == 0);
        match whole
            .map(|phrase| &phrase.construct)
            .find(|construct| **construct != Construct::Unknown)
        {
            Some(Construct::Form(_)) => !self.is_one_liner(outline),
            Some(Construct::Clause) => false,
            _ => seat == Seat::Statement && !place.is_in_at_form,
        }
    }

    fn is_one_liner(&self, outline: &Outline) -> bool {
        let mut forms = outline.last_phrases().filter_map(|phrase| match &phrase.construct {
            Construct::Form(word) => Some(word),
            _ => None,
        });
        let conventions = self.formatting.outliner.conventions();
        conventions.is_some_and(|conventions| forms.any(|form| conventions.is_one_liner(form)))
    }
}
