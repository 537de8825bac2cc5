//! The breaks that a group has: before its bars, after its `:`, before an operator, and inside its terms.

use shrub_layout::{Item, Node};
use shrub_syntax::SyntaxKind::*;

use super::{Context, LongLine, Resort, Wrap, by_line, end_on, lines_of};

impl Wrap<'_> {
    pub(super) fn group(&mut self, group: &mut Node<'_>, outer: Context) {
        let context = Context { group: group.first().column, is_continued: false, ..outer };
        for index in (0..group.children.len()).rev() {
            match group.children[index].kind() {
                Alternatives => self.break_bars(group, index),
                Block => self.break_after_colon(&mut group.children[index], context, Resort::First),
                _ => {}
            }
        }
        let lines = by_line(group, |child| !child.kind().is_trivia());
        for terms in &lines {
            let long = self.pending_line(group.children[terms[0]].first().line);
            if let Some(choice) = long
                .and_then(|long| self.choose_operator(group, terms, long, context, Resort::First))
            {
                self.break_at_operators(group, choice);
            }
        }
        for mut terms in lines {
            let first = group.children[terms[0]].first();
            let (line, is_continued) =
                (first.line, terms[0] > 0 && first.kind == Operator && first.gap.is_line());
            let mut on_line = if is_continued {
                Context { group: first.column, is_continued, ..context }
            } else {
                context
            };
            if let Some(long) = self.pending_line(line) {
                // An operator that would make the line fit is better than a bracket that hangs far to the right.
                let choice = self.choose_operator(group, &terms, long, context, Resort::Last);
                on_line.can_break_outside |= context.group * 3 > self.width
                    && choice.is_some_and(|choice| choice.widest <= self.width);
                terms.sort_by_key(|&index| {
                    std::cmp::Reverse(self.promise(&group.children[index], long))
                });
            }
            for &index in &terms {
                self.item(&mut group.children[index], on_line);
            }
            terms.sort_unstable();
            self.last_resorts(group, &terms, line, context);
        }
    }

    /// How good a place for a break `term` is: best if the line overflows in it, and then the wider.
    fn promise(&self, term: &Item<'_>, long: LongLine) -> (bool, u32) {
        let (start, end) = (term.first().column, end_on(term, long));
        (
            start < self.width * 2 / 3 && end + 2 > self.width,
            end.min(self.width).saturating_sub(start),
        )
    }

    /// Breaks that gain little, for a line that has no other.
    fn last_resorts(&mut self, group: &mut Node<'_>, terms: &[usize], line: u32, context: Context) {
        for &index in terms
            .iter()
            .rev()
            .filter(|&&index| group.children[index].kind() == Block)
            .collect::<Vec<_>>()
        {
            self.break_after_colon(&mut group.children[index], context, Resort::Last);
        }
        if let Some(choice) = self
            .pending_line(line)
            .and_then(|long| self.choose_operator(group, terms, long, context, Resort::Last))
        {
            self.break_at_operators(group, choice);
        }
    }

    /// ```text
    /// if ripe | pick() | wait()      if ripe
    ///                                | pick()
    ///                                | wait()
    /// ```
    fn break_bars(&mut self, group: &mut Node<'_>, index: usize) {
        let (follows_terms, alternatives) = (!group.starts_with_bar(), &mut group.children[index]);
        let lines = lines_of(alternatives);
        let Some(node) = alternatives.as_node_mut() else { return };
        let moves_all = follows_terms
            && self.scope.has(node.first())
            && !node.first().gap.is_line()
            && self.pending(lines).next().is_some();
        let mut broken = Vec::new();
        for (index, alternative) in
            node.children.iter_mut().enumerate().filter(|(_, child)| child.kind() == Alternative)
        {
            let is_long = index > 0 && self.pending_line(alternative.first().line).is_some();
            if (moves_all || is_long) && !alternative.gap().is_line() {
                alternative.gap_mut().break_line();
                broken.push(if moves_all { lines } else { lines_of(alternative) });
            }
        }
        broken.dedup();
        for lines in broken {
            self.defer(lines);
        }
    }

    /// ```text
    /// fun height(tree): rings(tree) * 3      fun height(tree):
    ///                                          rings(tree) * 3
    /// ```
    fn break_after_colon(&mut self, block: &mut Item<'_>, context: Context, resort: Resort) {
        let lines = lines_of(block);
        // If the line overflows only well after the block, the block is not to blame.
        if self
            .pending_line(lines.1)
            .is_some_and(|long| lines.0 == lines.1 && end_on(block, long) + 4 < long.end)
        {
            return;
        }
        let Some(node) = block.as_node_mut().filter(|node| !node.is_delimited()) else { return };
        let has_several = node.nodes().count() > 1;
        let Some(first) = node.children.get_mut(1).filter(|first| {
            first.kind() == Group && !first.gap().is_line() && self.scope.has(first.first())
        }) else {
            return;
        };
        let Some(excess) = self.pending(lines).map(|long| long.end - self.width).max() else {
            return;
        };
        let gain = first.first().column.saturating_sub(context.group + self.indent);
        // After a short `~key:`, a break inside the value reads better than one that gains a few columns.
        if gain >= excess
            || gain * 8 > self.width
            || gain > 0 && has_several
            || resort == Resort::Last && gain > self.indent * 2
        {
            first.gap_mut().break_line();
            self.defer(lines);
        }
    }
}
