//! Breaks before operators, knowing only how they are spelled and spaced.
//!
//! ```text
//! is_ripe(fruit) && is_sweet(fruit) && !is_bruised(fruit)      is_ripe(fruit)
//!                                                                && is_sweet(fruit)
//!                                                                && !is_bruised(fruit)
//! ```

use std::collections::BTreeMap;

use shrub_layout::{Distance, Hang, Node};
use shrub_syntax::SyntaxKind::{Block, Operator};

use super::{Context, LongLine, Resort, Wrap, end_on};

impl Wrap<'_> {
    /// The uses of the best operator to break before among `terms`, the terms of `group` that start on `long`.
    pub(super) fn choose_operator(
        &self,
        group: &Node<'_>,
        terms: &[usize],
        long: LongLine,
        context: Context,
        resort: Resort,
    ) -> Option<Choice> {
        let indentation = match self.rules.continuation(context.within)? {
            Distance::Indent => context.group + self.indent,
            Distance::Spaces(count) => context.group + count,
        };
        let children = &group.children;
        let mut uses = BTreeMap::<&str, Vec<usize>>::new();
        for &index in terms.iter().filter(|&&index| index > 0 && children[index].kind() == Operator)
        {
            let (operator, next) = (children[index].first(), children.get(index + 1));
            let stands_apart = operator.gap.width() > 0
                && next.is_some_and(|next| {
                    next.gap().width() > 0 && !next.gap().is_line() && next.kind() != Block
                });
            // A `...` belongs with what it repeats.
            if stands_apart
                && operator.text != "..."
                && !operator.gap.is_line()
                && self.notation.continues_line(&operator.text)
            {
                uses.entry(&operator.text).or_default().push(index);
            }
        }
        let end = terms.last().map_or(long.end, |&last| end_on(&children[last], long));
        // What follows the group on its line stays with its last piece.
        let end = if long.end - end.min(long.end) <= 4 { long.end } else { end };
        let widest_piece = |places: &[usize]| {
            let columns = places.iter().map(|&index| children[index].first().column);
            let later = columns
                .clone()
                .zip(columns.clone().skip(1).chain([end + 1]))
                .map(|(start, next)| indentation + next.saturating_sub(start + 1));
            later.chain(columns.take(1).map(|column| column - 1)).max().unwrap_or(0)
        };
        let already_leads = |name: &str| {
            children
                .iter()
                .skip(1)
                .take(64)
                .any(|child| child.gap().is_line() && child.first().text == name)
        };
        let first_compound =
            children.iter().position(|child| child.as_node().is_some()).unwrap_or(usize::MAX);
        let is_worthwhile = |name: &str, places: &[usize]| {
            let widest = widest_piece(places);
            // An operator that only names come before, as in `def total = …`, introduces the rest.
            let introduces =
                places.len() == 1 && places[0] < first_compound && !already_leads(name);
            if resort == Resort::Last {
                end > self.width && widest + self.indent < end
            } else {
                end > self.width
                    && !introduces
                    && (widest <= self.width || widest + self.width / 4 < end)
            }
        };
        let best = uses.iter().filter(|(name, places)| is_worthwhile(name, places)).min_by_key(
            |(name, places)| {
                (
                    !already_leads(name),
                    widest_piece(places).max(self.width),
                    places.len(),
                    widest_piece(places),
                )
            },
        );
        let places = best?.1.clone();
        Some(Choice { widest: widest_piece(&places), places, line: long.line, indentation, end })
    }

    pub(super) fn break_at_operators(&mut self, group: &mut Node<'_>, choice: Choice) {
        let Choice { places, widest, line, indentation, end } = choice;
        // Short operands fill their lines, as the words of a paragraph do.
        let fills = places.len() > 8 && widest.saturating_sub(indentation) < self.width / 4;
        let (mut shift, mut has_broken) = (0, false);
        for (nth, &index) in places.iter().enumerate() {
            let piece_end =
                places.get(nth + 1).map_or(end, |&next| group.children[next].first().column - 1);
            if !fills || piece_end.saturating_sub(shift) > self.width {
                shift = group.children[index].first().column.saturating_sub(indentation);
                group.children[index].gap_mut().break_line();
                has_broken = true;
            }
        }
        if has_broken {
            group
                .nodes_mut()
                .filter(|term| term.kind == Block && !term.is_delimited())
                .for_each(|block| block.hang = Hang::Continuation);
            self.defer((line, group.children[group.children.len() - 1].last().line));
        }
    }
}

/// Where a line could be broken, and what would come of it.
pub(super) struct Choice {
    /// The indices of the operators in their group.
    places: Vec<usize>,
    /// The column where the longest of the new lines would end.
    pub(super) widest: u32,
    line: u32,
    indentation: u32,
    end: u32,
}
