//! The breaks that a sequence has: between its groups, and after its opener.
//!
//! ```text
//! plant(oak, elm)      plant(oak,      plant(
//!                            elm)        oak,
//!                                        elm
//!                                      )
//! ```

use shrub_layout::{Hang, Item, Node};
use shrub_syntax::SyntaxKind::*;

use super::{Context, LongLine, Wrap, by_line, end_on};

impl Wrap<'_> {
    pub(super) fn sequence(&mut self, node: &mut Node<'_>, context: Context) {
        let rows = by_line(node, |child| child.kind() == Group);
        // A group that starts with `|` cannot line up with others.
        if !node.nodes().any(Node::starts_with_bar) {
            for row in &rows {
                if let Some(long) = self.pending_line(node.children[row[0]].first().line) {
                    self.break_row(node, row, long, context);
                }
            }
        }
        let fits_hanging = |this: &Self, node: &Node<'_>| {
            let [row] = &rows[..] else { return None };
            let end = end_on(
                &node.children[row[row.len() - 1]],
                this.pending_line(node.children[row[0]].first().line)?,
            );
            this.gain_of_hanging(node, row[0], context)
                .filter(|gain| end + 4 > this.width && end - gain <= this.width)
                .map(|_| row[0])
        };
        self.children(
            node,
            Context {
                can_break_outside: context.can_break_outside || fits_hanging(self, node).is_some(),
                ..context
            },
        );
        if let Some(first) = fits_hanging(self, node).filter(|_| !context.can_break_outside) {
            self.hang(node, first, context);
        }
    }

    /// Breaks between the groups at the indices `row`, which start on the line `long`.
    fn break_row(&mut self, node: &mut Node<'_>, row: &[usize], long: LongLine, context: Context) {
        let is_only_row = node.position_of(Group) == Some(row[0])
            && node.children[row[row.len() - 1] + 1..].iter().all(|later| later.kind() != Group);
        let level = node.nodes().next().map_or(0, |first| first.first().column);
        let span = |index: usize| {
            (node.children[index].first().column, end_on(&node.children[index], long))
        };
        let (first, last) = (span(row[0]), span(row[row.len() - 1]));
        // A short list that the line only passes through is not to blame.
        if last.1.saturating_sub(first.0) < (self.width / 5).max(8)
            && (last.1 + 4 < long.end || first.0 > self.width)
        {
            return;
        }
        let widest = row
            .iter()
            .map(|&index| span(index))
            .map(|(start, end)| end.saturating_sub(start) + 1)
            .max()
            .unwrap_or(0);
        let needed = level + widest.max(long.end.saturating_sub(last.0));
        if let Some(gain) = self.gain_of_hanging(node, row[0], context).filter(|_| is_only_row) {
            let is_cramped = level * 2 > self.width
                && gain * 4 >= self.width
                && (needed > self.width || level * 4 > self.width * 3);
            let fits_only_hanging =
                row.len() > 1 && needed > self.width && level + widest - gain <= self.width;
            if (is_cramped || fits_only_hanging) && !context.can_break_outside || node.kind == Block
            {
                return self.hang(node, row[0], context);
            }
        }
        let is_small = |&index: &usize| {
            node.children[index]
                .as_node()
                .is_some_and(|group| group.children.len() == 1 && group.nodes().next().is_none())
        };
        let fills = node.takes_commas()
            && (!is_only_row
                || row.len() > 4 && widest * 4 < self.width && row.iter().all(is_small));
        // A row among others is split evenly, since the next row cannot take what is left over.
        let (room, length) =
            (self.width.saturating_sub(level).max(1), long.end.saturating_sub(level));
        let limit = if is_only_row {
            self.width
        } else {
            self.width.min(level + length / length.div_ceil(room).max(1) + widest)
        };
        let (mut shift, mut has_broken) = (0, false);
        for (nth, &index) in row.iter().enumerate().skip(1) {
            let followed = row
                .get(nth + 1)
                .filter(|&&next| is_ellipsis(&node.children[next]))
                .unwrap_or(&index);
            let end = if *followed == row[row.len() - 1] {
                long.end
            } else {
                end_on(&node.children[*followed], long) + 1
            };
            if !is_ellipsis(&node.children[index]) && (!fills || end.saturating_sub(shift) > limit)
            {
                let child = &mut node.children[index];
                shift = child.first().column.saturating_sub(level);
                child.gap_mut().break_line();
                has_broken = true;
            }
        }
        if has_broken {
            self.defer((long.line, node.children[row[row.len() - 1]].last().line));
        }
    }

    /// How many columns the group at `first` would move left on a line of its own, if that is worth a line.
    fn gain_of_hanging(&self, node: &Node<'_>, first: usize, context: Context) -> Option<u32> {
        let can_hang = node.is_delimited()
            && !matches!(node.kind, Quotes | AtSplice)
            && node.children[first - usize::from(first > 0)].kind().is_opener();
        let group = node.children[first].first();
        let gain = group.column.saturating_sub(context.group + self.indent);
        (can_hang && !group.gap.is_line() && gain > self.indent).then_some(gain)
    }

    fn hang(&mut self, node: &mut Node<'_>, first: usize, context: Context) {
        let lines = (node.first().line, node.children[node.children.len() - 1].last().line);
        node.hang = if context.is_continued { Hang::Margin } else { Hang::Group(0) };
        node.children[first].gap_mut().break_line();
        node.children
            .iter_mut()
            .filter(|child| child.kind().is_closer())
            .for_each(|closer| closer.gap_mut().break_line());
        self.defer(lines);
    }
}

/// A group that is one operator, such as `...`, says something about the group before it.
fn is_ellipsis(group: &Item<'_>) -> bool {
    group
        .as_node()
        .is_some_and(|group| matches!(&group.children[..], [only] if only.kind() == Operator))
}
