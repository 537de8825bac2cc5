//! Breaks lines that are too long.
//!
//! The groups that start on one line of a block, with all their brackets, are a *row*. A row that has a long line
//! becomes a [`Piece`], which lists the ways to lay it out and their costs. The solver picks the cheapest, and so
//! chooses all the row's breaks together. That gives the rows in its blocks their columns, and they are solved in turn.
//!
//! No line end is ever taken away, and lines keep their distances from their anchors, as they do in the writer.

mod apply;
mod brackets;
mod cost;
mod expressions;
mod groups;
mod lines;
mod piece;
mod plain;
mod solver;
mod terms;

use shrub_layout::{Draft, Item, Node, Run, Token, Within};
use shrub_syntax::SyntaxKind::*;

pub(crate) use self::apply::hang_from_own_lines;
pub(crate) use self::brackets::is_ellipsis;
use self::lines::Lines;
pub(crate) use self::lines::width_of;
use self::piece::{Break, Line, Origin, Piece};
pub(crate) use self::plain::break_plainly;
use crate::format::Formatting;
use crate::outline::Place;

/// Returns whether it added a break to `draft`, which is that of `run` and was last written as `text`.
pub(crate) fn break_long_lines(
    formatting: &Formatting<'_>,
    run: &Run<'_>,
    draft: &mut Draft<'_>,
    text: &str,
) -> bool {
    let (mut start, width) = (0, formatting.options.width);
    let is_short = |end: usize| end - std::mem::replace(&mut start, end + 1) <= width as usize;
    if memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]).all(is_short) {
        return false;
    }
    let lines = Lines::measure(&draft.root, &formatting.scope, draft.notation.column_rule());
    if !lines.pass(0, u32::MAX - 1, 0, width) {
        return false;
    }
    let indent = draft.unit.len() as u32;
    let mut wrap = Wrap { formatting, draft, lines, width, indent, shift: 0, apart: Vec::new() };
    let mut breaks = wrap.root(formatting.outliner.place_of(run));
    breaks.sort_by_key(|new| new.token);
    apply::breaks(&mut draft.root, &breaks, formatting);
    !breaks.is_empty()
}

/// Makes the pieces of a draft.
struct Wrap<'d, 'a> {
    formatting: &'d Formatting<'d>,
    draft: &'d Draft<'a>,
    lines: Lines,
    width: u32,
    indent: u32,
    /// How far right of where it was written the row at hand now starts.
    shift: i32,
    /// The rows in the one at hand, by the number of their [`Piece::Apart`].
    apart: Vec<Row<'d, 'a>>,
}

#[derive(Clone, Copy)]
struct Row<'d, 'a> {
    /// Children of a block, or one escape in prose.
    items: &'d [Item<'a>],
    place: Place,
}

/// What surrounds a node.
#[derive(Clone, Copy)]
struct Around {
    place: Place,
    within: Within,
    /// Whether it is in a bracket, so that code may follow it on its last line.
    is_enclosed: bool,
    /// The column that a bracket here hangs from, as it was written.
    hanging: u32,
}

impl<'d, 'a> Wrap<'d, 'a> {
    fn root(&mut self, place: Place) -> Vec<Break> {
        let root = &self.draft.root;
        if root.kind == AtText {
            self.set_escapes_apart(root);
        } else {
            self.apart.extend(rows_of(&root.children).map(|items| Row { items, place }));
        }
        let (mut breaks, mut pending) = (Vec::new(), Vec::new());
        pending.extend(self.apart.drain(..).map(|row| (row, row.items[0].first().column)));
        while let Some((Row { items, place }, column)) = pending.pop() {
            self.shift = column as i32 - items[0].first().column as i32;
            if !self.has_long_line(items) {
                continue;
            }
            let hanging = items[0].first().column;
            let piece = self
                .row(items, Around { place, within: Within::Lines, is_enclosed: false, hanging });
            let solution = solver::solve(&piece, column, self.width);
            pending.extend(
                solution.apart.iter().map(|&(number, column)| (self.apart[number], column)),
            );
            // Where a text goes when its opener moves is for the writer to say, so its escapes wait for that.
            if solution.breaks.is_empty() && self.shift == 0 {
                let escapes = self.apart.iter().filter(|row| row.items[0].kind() == AtForm);
                pending.extend(escapes.map(|&row| (row, row.items[0].first().column)));
            }
            self.apart.clear();
            breaks.extend(solution.breaks);
        }
        breaks
    }

    /// Notes the escapes in `text` that have their lines to themselves. The others are part of a sentence.
    fn set_escapes_apart(&mut self, text: &'d Node<'a>) {
        for (index, child) in text.children.iter().enumerate() {
            match child {
                Item::Node(form)
                    if form.kind == AtForm && crate::prose::is_displayed(text, index) =>
                {
                    self.apart
                        .push(Row { items: &text.children[index..=index], place: Place::AT_FORM });
                }
                Item::Node(form) if form.kind == AtForm => {
                    form.nodes()
                        .filter(|part| part.kind == AtText)
                        .for_each(|inner| self.set_escapes_apart(inner));
                }
                _ => {}
            }
        }
    }

    /// `item` without the gap before it.
    fn item(&mut self, item: &'d Item<'a>, around: Around) -> Piece {
        let node = match item {
            Item::Token(token) => return self.token(token),
            Item::Node(node) if self.has_long_line(std::slice::from_ref(item)) => node,
            Item::Node(_) => return self.rigid(item),
        };
        deeper(|| match node.kind {
            Group => self.group(node, around),
            AtForm => self.at_form(node, around, Group),
            Block if node.is_delimited() => self.bracket(node, around, cost::BODY),
            _ if node.is_delimited() => self.bracket(node, around, cost::HANG),
            _ => self.rigid(item),
        })
    }

    /// `item` as it was written, with no choices.
    fn rigid(&self, item: &Item<'_>) -> Piece {
        let (first, last) = (item.first(), item.last());
        let [margin, end] = [self.lines.margin(last.line), last.column + width_of(&last.text)]
            .map(|column| column as i32 - first.column as i32);
        if first.line == last.line {
            Piece::Text(end.unsigned_abs())
        } else {
            Piece::Rigid { margin, end }
        }
    }

    fn token(&self, token: &Token<'_>) -> Piece {
        if self.is_idle(token) {
            Piece::Text(0)
        } else if token.spans_lines() {
            let last_line = token.text.rsplit(['\n', '\r']).next().unwrap_or_default();
            let margin = -(token.column as i32);
            Piece::Rigid { margin, end: margin + width_of(last_line) as i32 }
        } else {
            Piece::Text(width_of(&token.text))
        }
    }

    /// Whether `token` takes no room that counts.
    fn is_idle(&self, token: &Token<'_>) -> bool {
        token.kind == End || token.kind.is_comment() && !self.lines.has_code_after(token)
    }

    /// The gap before `item` as it is. If that ends a line, `origin` was in `column`.
    fn gap(&self, item: &Item<'_>, origin: Origin, column: u32) -> Piece {
        let first = item.first();
        if first.gap.is_line() {
            Piece::Line(Line { origin, offset: first.column as i32 - column as i32, new: None })
        } else {
            Piece::Text(if self.is_idle(first) { 0 } else { first.gap.width() })
        }
    }

    /// `items` with the gaps before them as they are.
    fn as_they_are(
        &mut self,
        items: &'d [Item<'a>],
        origin: Origin,
        column: u32,
        around: Around,
    ) -> Piece {
        Piece::sequence(
            items.iter().flat_map(|item| [self.gap(item, origin, column), self.item(item, around)]),
        )
    }

    /// A line end before `item`, if one may be made there.
    fn new_line(&self, item: &Item<'_>, origin: Origin, offset: u32) -> Option<Piece> {
        let first = item.first();
        let new = Some(Break { token: first.offset, under_term: None });
        (!first.gap.is_line() && self.formatting.scope.has(first)).then_some(Piece::Line(Line {
            origin,
            offset: offset as i32,
            new,
        }))
    }

    /// The same, if the line of `item` is too long.
    fn line_if_long(&self, item: &Item<'_>, origin: Origin, offset: u32) -> Option<Piece> {
        self.new_line(item, origin, offset).filter(|_| self.starts_on_long_line(item))
    }

    /// What a break before `item` costs besides its own price.
    fn reluctance(&self, item: &Item<'_>) -> cost::Cost {
        let is_authors = self.formatting.options.style == crate::Style::Default;
        if is_authors && !self.starts_on_long_line(item) { cost::SHORT_LINE } else { 0 }
    }

    fn starts_on_long_line(&self, item: &Item<'_>) -> bool {
        let line = item.first().line;
        self.lines.pass(line, line, self.shift, self.width)
    }

    fn has_long_line(&self, items: &[Item<'_>]) -> bool {
        let last = items.iter().rfind(|item| !item.kind().is_trivia() && item.kind() != End);
        last.is_some_and(|last| {
            self.lines.pass(items[0].first().line, last.last().line, self.shift, self.width)
        })
    }

    /// The most columns that a bracket can hold and still be too short to break.
    fn short(&self) -> u32 {
        (self.width / 5).max(12).min(self.width / 3)
    }
}

/// Cuts `items` before each that starts a line.
fn rows_of<'d, 'a>(items: &'d [Item<'a>]) -> impl Iterator<Item = &'d [Item<'a>]> {
    items.chunk_by(|_, next| !next.gap().is_line())
}

/// Runs `work` with room on the stack, since each level of nesting takes several calls.
fn deeper<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 * 1024, 2 * 1024 * 1024, work)
}
