//! Breaks the long lines of a notation that has no language, from the outside in. Each time, a line is broken in
//! the outermost node that passes the limit there.

use std::collections::BTreeSet;

use shrub_layout::{Item, Node, Token};
use shrub_syntax::TextSize;

use super::width_of;
use crate::dialect::Breaks;
use crate::format::Formatting;

/// The most columns of a node that is too short to break.
const SHORT: u32 = 12;

/// Returns whether it added a break to `root`, which has been written.
pub(crate) fn break_plainly(formatting: &Formatting<'_>, root: &mut Node<'_>) -> bool {
    let mut search = Search { formatting, long_lines: BTreeSet::new(), chosen: BTreeSet::new() };
    root.each_token(&mut |token| {
        if !token.kind.is_comment() && end_of(token) > formatting.options.width {
            search.long_lines.insert(token.line);
        }
    });
    root.nodes().for_each(|node| search.node(node, root));
    if search.chosen.is_empty() {
        return false;
    }
    root.each_token(&mut |token| {
        if search.chosen.contains(&token.offset) && !token.text.is_empty() {
            token.gap.break_line();
        }
    });
    formatting.dialect.mark_breaks(root);
    true
}

struct Search<'s> {
    formatting: &'s Formatting<'s>,
    /// Those that have no break yet.
    long_lines: BTreeSet<u32>,
    /// The offsets of the tokens that are to start a line.
    chosen: BTreeSet<TextSize>,
}

impl Search<'_> {
    fn node(&mut self, node: &Node<'_>, parent: &Node<'_>) {
        let Some(last) = node.last_code().map(Item::last) else { return };
        let first = node.first();
        let is_short = first.line == last.line && end_of(last) - first.column <= SHORT;
        if is_short || self.long_lines.range(first.line..=last.line).next().is_none() {
            return;
        }
        let (mut places, fill) = match self.formatting.dialect.breaks(node, parent) {
            Some(Breaks::Each(places)) => (places, None),
            Some(Breaks::Filled(places, indent)) => (places, Some(indent)),
            Some(Breaks::Nowhere) => return,
            None => (Vec::new(), None),
        };
        let start = |at: usize| node.children[at].first();
        places.retain(|&at| !start(at).gap.is_line() && self.formatting.scope.has(start(at)));
        for row in places.chunk_by(|&one, &next| start(one).line == start(next).line) {
            let (line, count) = (start(row[0]).line, self.chosen.len());
            if !self.long_lines.contains(&line) {
                continue;
            } else if let Some(indent) = fill {
                self.fill(node, row, indent);
            } else if last.line > line || end_of(last) > self.formatting.options.width {
                self.chosen.extend(row.iter().map(|&at| start(at).offset));
            }
            if self.chosen.len() > count {
                self.long_lines.remove(&line);
            }
        }
        node.nodes().for_each(|inner| self.node(inner, node));
    }

    /// Breaks before each child in `row` that would pass the limit.
    fn fill(&mut self, node: &Node<'_>, row: &[usize], indent: u32) {
        let line = node.children[row[0]].first().line;
        let is_on_line = |child: &&Item<'_>| child.first().line == line;
        let before = node.children[..row[0]].iter().rev().take_while(is_on_line);
        let first = before.filter(|child| !child.kind().is_opener()).last();
        let restart = first.map_or(0, |first| first.first().column) + indent;
        let mut shift = 0;
        for (nth, &at) in row.iter().enumerate() {
            let (child, next) = (&node.children[at], row.get(nth + 1));
            let end = match next {
                Some(&next) => node.children[next].first().column.saturating_sub(1),
                None => {
                    let rest = node.children[at..].iter().take_while(is_on_line);
                    let last =
                        rest.filter(|later| !later.kind().is_trivia()).last().unwrap_or(child);
                    end_of(if last.spans_lines() { last.first() } else { last.last() })
                }
            };
            let column = child.first().column;
            if end.saturating_sub(shift) > self.formatting.options.width && column > restart + shift
            {
                self.chosen.insert(child.first().offset);
                shift = column - restart;
            }
        }
    }
}

/// The column after `token`, or after its first line.
fn end_of(token: &Token<'_>) -> u32 {
    token.column + width_of(token.text.split(['\n', '\r']).next().unwrap_or_default())
}
