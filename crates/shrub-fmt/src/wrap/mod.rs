//! Breaks lines that are too long. One round makes the outermost break that each such line has. The
//! draft is then measured again, and what is still too long gets another round.

mod brackets;
mod groups;
mod operators;

use shrub_layout::{Draft, Item, Node, Rules, Within};
use shrub_syntax::Notation;
use shrub_syntax::SyntaxKind::*;
use unicode_width::UnicodeWidthStr;

use crate::scope::Scope;

/// In columns.
const HUGE_LINE: u32 = 800;

/// Returns whether it added a break to `draft`, which was last written as `text`.
pub(crate) fn break_long_lines(
    draft: &mut Draft<'_>,
    text: &str,
    scope: &Scope,
    width: u32,
) -> bool {
    let mut start = 0;
    let is_short = |end: usize| end - std::mem::replace(&mut start, end + 1) <= width as usize;
    if memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]).all(is_short) {
        return false;
    }
    let long = long_lines(draft, scope, width);
    let mut wrap = Wrap {
        scope,
        rules: draft.rules(),
        notation: draft.notation,
        width,
        indent: draft.unit.len() as u32,
        long,
        has_broken: false,
    };
    wrap.node(&mut draft.root, Context::default());
    wrap.has_broken
}

/// A line whose code passes the width.
#[derive(Clone, Copy)]
struct LongLine {
    line: u32,
    /// The column where its code ends. A comment after that is no reason to break.
    end: u32,
    /// Whether this round has yet to do anything about it.
    is_pending: bool,
}

fn long_lines(draft: &mut Draft<'_>, scope: &Scope, width: u32) -> Vec<LongLine> {
    let (mut long, mut line, mut is_exempt, mut wide_cells) =
        (Vec::<LongLine>::new(), None, false, 0);
    draft.root.each_token(&mut |token| {
        if line.replace(token.line) != Some(token.line) {
            (is_exempt, wide_cells) = (false, 0);
        }
        // A line that has text on it is prose, and one that is out of scope is not ours.
        is_exempt |= token.kind == Text || !scope.has(token);
        let line = token.line;
        if token.kind.is_trivia() || token.kind == End || token.spans_lines() {
            return;
        }
        let cells =
            if token.text.is_ascii() { token.text.len() } else { token.text.width() } as u32;
        let end = token.column + wide_cells + cells;
        if !token.text.is_ascii() {
            wide_cells += cells.saturating_sub(token.text.chars().count() as u32);
        }
        long.pop_if(|last| last.line == line);
        if end > width && !is_exempt {
            long.push(LongLine { line, end, is_pending: true });
        }
    });
    long
}

struct Wrap<'a> {
    scope: &'a Scope,
    rules: &'static dyn Rules,
    notation: Notation,
    width: u32,
    indent: u32,
    /// In order.
    long: Vec<LongLine>,
    has_broken: bool,
}

/// What surrounds a node.
#[derive(Clone, Copy, Default)]
struct Context {
    /// The column of the innermost group, or of the operator that continues it on this line.
    group: u32,
    is_continued: bool,
    in_brackets: bool,
    /// The kind of the innermost sequence, leaving armor aside.
    within: Within,
    /// Whether a last resort around the node, such as hanging a bracket, would make the line fit.
    can_break_outside: bool,
}

/// How much a break has to gain.
#[derive(Clone, Copy, PartialEq)]
enum Resort {
    /// Enough to be better than one further in.
    First,
    /// Little, since the line has no other.
    Last,
}

impl Wrap<'_> {
    fn node(&mut self, node: &mut Node<'_>, context: Context) {
        if self.is_past_width(node, context) {
            return;
        }
        match node.kind {
            Group => self.group(node, context),
            AtForm | AtText | AtComment | Alternatives => self.children(node, context),
            _ => self.sequence(node, context),
        }
    }

    /// Whether no break in `node` would make a line fit, while each level of them would cost a round.
    /// Where a run can start, that goes by the margin alone.
    fn is_past_width(&self, node: &Node<'_>, context: Context) -> bool {
        let first_group = node.nodes().next().map(Node::first);
        let has_margin = match node.kind {
            Group => return false,
            _ if context.in_brackets => false,
            Alternatives if node.first().gap.is_line() => return false,
            Alternative => node.first().gap.is_line() && !node.is_delimited(),
            Block => first_group.is_some_and(|first| first.gap.is_line()) && !node.is_delimited(),
            kind => kind == Root,
        };
        match first_group {
            Some(first) if has_margin => first.column >= self.width.saturating_add(self.indent),
            _ => context.group >= self.width && node.first().column >= self.width,
        }
    }

    fn item(&mut self, item: &mut Item<'_>, context: Context) {
        let has_long_line = || self.pending(lines_of(item)).next().is_some();
        if item.as_node().is_some()
            && has_long_line()
            && !self.is_small_part_of_huge_line(item)
            && let Item::Node(node) = item
        {
            self.node(node, context);
        }
    }

    /// Breaking such a line would take a round for each part.
    fn is_small_part_of_huge_line(&self, item: &Item<'_>) -> bool {
        let (first, last) = lines_of(item);
        self.pending_line(first).filter(|long| first == last && long.end > HUGE_LINE).is_some_and(
            |long| end_on(item, long).saturating_sub(item.first().column) < long.end / 8,
        )
    }

    fn children(&mut self, node: &mut Node<'_>, context: Context) {
        let within = if node.takes_commas() { Within::Commas } else { Within::Lines };
        let in_brackets = context.in_brackets || node.is_delimited() || node.kind == AtText;
        // A run may start here, so what is further out must not count.
        let can_break_outside = context.can_break_outside && (in_brackets || !node.spans_lines());
        for child in &mut node.children {
            // In text, an escape stands in for a group.
            let group = if child.kind() == AtForm { child.first().column } else { context.group };
            self.item(child, Context { group, within, in_brackets, can_break_outside, ..context });
        }
    }

    fn within(&self, (first, last): (u32, u32)) -> std::ops::Range<usize> {
        self.long.partition_point(|long| long.line < first)
            ..self.long.partition_point(|long| long.line <= last)
    }

    fn pending(&self, lines: (u32, u32)) -> impl Iterator<Item = LongLine> {
        self.long[self.within(lines)].iter().copied().filter(|long| long.is_pending)
    }

    fn pending_line(&self, line: u32) -> Option<LongLine> {
        self.pending((line, line)).next()
    }

    /// Notes that a break has moved `lines`, so they wait for the next round.
    fn defer(&mut self, lines: (u32, u32)) {
        let within = self.within(lines);
        self.long[within].iter_mut().for_each(|long| long.is_pending = false);
        self.has_broken = true;
    }
}

fn lines_of(item: &Item<'_>) -> (u32, u32) {
    (item.first().line, item.last().line)
}

/// The column after `item`, or if it goes on to another line, after the code of `long`.
fn end_on(item: &Item<'_>, long: LongLine) -> u32 {
    let last = item.last();
    if last.line == long.line { last.column + last.text.width() as u32 } else { long.end }
}

/// The runs of the indices of the children of `node` for which `wanted` holds that start on one line.
fn by_line(node: &Node<'_>, wanted: impl Fn(&Item<'_>) -> bool) -> Vec<Vec<usize>> {
    let indices: Vec<_> =
        (0..node.children.len()).filter(|&index| wanted(&node.children[index])).collect();
    let line = |index: &usize| node.children[*index].first().line;
    indices.chunk_by(|a, b| line(a) == line(b)).map(<[usize]>::to_vec).collect()
}
