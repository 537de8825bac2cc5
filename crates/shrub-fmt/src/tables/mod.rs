//! Keeps what the author lined up across lines: trailing comments, and the cells of table rows.
//!
//! ```text
//! def low     = 1   // in spring        [[  1,   0],        |  9: "few"
//! def highest = 120 // in autumn         [100, 100]]        | 10: "many"
//! ```

mod extents;

use rustc_hash::{FxHashMap, FxHashSet};
use shrub_layout::{Draft, Run, Spacing, Token};
use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::TextSize;

pub(crate) use self::extents::possible_extents;
use crate::wrap::width_of;

/// Comments in one column may have this many lines without one between them.
const COMMENT_REACH: u32 = 5;

/// The spaces before each cell, by its origin.
type Gaps = FxHashMap<TextSize, u32>;

/// A token with spaces before it, which may line up with others.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cell {
    /// The column of its edge on a display.
    column: u32,
    edge: Edge,
    likeness: Likeness,
    line: u32,
    gap: u32,
    /// Where it was in the document, which tells it from the others while marks come and go.
    origin: TextSize,
}

/// The side of its cells that a column lines up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Edge {
    Left,
    Right,
}

/// Where a token stands that was read from the document.
#[derive(Clone, Copy)]
struct Position {
    origin: TextSize,
    previous: SyntaxKind,
    /// The columns of its left and its right edge on a display.
    edges: [u32; 2],
}

impl Position {
    /// The gap before `token` that lines up nothing.
    fn plain_gap(self, token: &Token<'_>) -> u32 {
        u32::from(!matches!(self.previous, OpenParen | OpenBracket) || !token.kind.is_atom())
    }
}

/// Cells of one column are alike, which tells a table from a coincidence.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    Comment,
    Operator,
    After(SyntaxKind),
    Word,
}

/// Writes a tidied draft with the columns that it was read with lined up again.
pub(crate) fn line_up(run: &Run<'_>, draft: &mut Draft<'_>) -> std::string::String {
    let columns = find_columns(run, draft, |token, plain| {
        let written = token.gap.written;
        let is_spaces = written.bytes().all(|byte| byte == b' ');
        (is_spaces && token.gap.width() == plain).then_some(written.len() as u32)
    });
    let mut gaps: Gaps = columns.iter().flatten().map(|cell| (cell.origin, cell.gap)).collect();
    let mut text = write_with(draft, &gaps);
    // A cell can move the lines that hang from it, and with them cells further right. So each writing
    // shows where at least one more column goes.
    for _ in 0..columns.len() {
        let wanted = gaps_that_line_up(draft, &columns, &gaps);
        if wanted == gaps {
            break;
        }
        gaps = wanted;
        text = write_with(draft, &gaps);
    }
    text
}

/// Narrows each wide gap that lines up with nothing, as a broken line may leave it. Returns whether
/// there was one.
pub(crate) fn close_stray_gaps(run: &Run<'_>, draft: &mut Draft<'_>) -> bool {
    let columns = find_columns(run, draft, |token, _| Some(token.gap.width()));
    let mut cells: Vec<_> = columns.iter().flatten().map(|cell| cell.origin).collect();
    cells.sort_unstable();
    let mut has_closed = false;
    each_token(draft, |position, token| {
        let plain = position.plain_gap(token);
        let is_wide = !token.gap.is_line() && token.gap.is_standard() && token.gap.width() > plain;
        if is_wide && cells.binary_search(&position.origin).is_err() {
            (token.gap.spacing, has_closed) = (Spacing::Standard(plain), true);
        }
    });
    has_closed
}

fn each_token(draft: &mut Draft<'_>, mut visit: impl FnMut(Position, &mut Token<'_>)) {
    let (rule, mut previous) = (draft.notation.column_rule(), End);
    // How much wider the line is so far on a display than the notation counts it.
    let (mut line, mut wider) = (0, 0);
    draft.root.each_token(&mut |token| {
        if std::mem::replace(&mut line, token.line) != token.line {
            wider = 0;
        }
        let (left, width) = (token.column + wider, width_of(&token.text));
        if !token.text.is_ascii() {
            wider += width.saturating_sub(rule.width(&token.text));
        }
        if let Some(origin) = token.origin {
            visit(Position { origin, previous, edges: [left, left + width] }, token);
        }
        previous = token.kind;
    });
}

fn write_with(draft: &mut Draft<'_>, gaps: &Gaps) -> std::string::String {
    each_token(draft, |position, token| {
        if let Some(&gap) = gaps.get(&position.origin).filter(|_| !token.gap.is_line()) {
            token.gap.spacing = Spacing::Standard(gap);
        }
    });
    draft.write()
}

/// The cells that could line up with others. `spaces` gives the gap before a token if it is spaces, given the
/// plain one.
fn find_cells(
    run: &Run<'_>,
    draft: &mut Draft<'_>,
    spaces: impl Fn(&Token<'_>, u32) -> Option<u32>,
) -> Vec<Cell> {
    let (mut cells, mut wide, mut hidden_lines) = (Vec::new(), Vec::new(), 0);
    each_token(draft, |position, token| {
        // No column goes on past the groups that a stand-in hides.
        if token.kind == Identifier && run.hidden_from(position.origin).is_some() {
            hidden_lines += COMMENT_REACH + 1;
        }
        let (before, plain) = (position.previous, position.plain_gap(token));
        let gap = spaces(token, plain).filter(|_| !token.gap.is_line() && token.gap.is_standard());
        let Some(gap) = gap.filter(|&gap| gap >= plain) else { return };
        let starts_row = before == Bar || plain == 0;
        let likeness = match token.kind {
            LineComment | BlockComment => Likeness::Comment,
            _ if starts_row || matches!(before, Comma | Colon) => Likeness::After(before),
            Operator => Likeness::Operator,
            _ => Likeness::Word,
        };
        let may_be_right =
            token.kind == Number || token.kind.is_atom() && (starts_row || before == Comma);
        for edge in [(!starts_row).then_some(Edge::Left), may_be_right.then_some(Edge::Right)]
            .into_iter()
            .flatten()
        {
            let column = position.edges[edge as usize];
            cells.push(Cell {
                column,
                edge,
                likeness,
                line: token.line + hidden_lines,
                gap,
                origin: position.origin,
            });
            wide.extend((gap > plain).then_some(column));
        }
    });
    wide.sort_unstable();
    cells.retain(|cell| wide.binary_search(&cell.column).is_ok());
    cells
}

/// The cells that line up, from left to right.
fn find_columns(
    run: &Run<'_>,
    draft: &mut Draft<'_>,
    spaces: impl Fn(&Token<'_>, u32) -> Option<u32>,
) -> Vec<Vec<Cell>> {
    let mut cells = find_cells(run, draft, spaces);
    cells.sort_unstable();
    let is_below = |above: &Cell, cell: &Cell| {
        let reach = if cell.likeness == Likeness::Comment { COMMENT_REACH } else { 0 };
        (above.column, above.edge, above.likeness) == (cell.column, cell.edge, cell.likeness)
            && cell.line - above.line <= 1 + reach
    };
    let (mut columns, mut taken) = (Vec::new(), FxHashSet::default());
    let mut take = |column: &[Cell]| {
        let is_free = !column.iter().any(|cell| taken.contains(&cell.origin));
        taken.extend(column.iter().filter(|_| is_free).map(|cell| cell.origin));
        is_free.then(|| column.to_vec())
    };
    // With equal gaps, single spaces line the cells up just as well.
    let is_uneven = |column: &&[Cell]| column.iter().any(|cell| cell.gap != column[0].gap);
    columns.extend(cells.chunk_by(is_below).filter(is_uneven).filter_map(&mut take));
    // But beside a column that is aligned to the right, they leave room for a sign or a digit.
    let is_right = |cell: &&Cell| cell.edge == Edge::Right;
    let rows: FxHashSet<_> =
        columns.iter().flatten().filter(is_right).map(|cell| cell.line).collect();
    let is_beside = |column: &&[Cell]| {
        column.len() > 1 && column.iter().all(|cell| is_right(&cell) && rows.contains(&cell.line))
    };
    columns.extend(cells.chunk_by(is_below).filter(is_beside).filter_map(&mut take));
    columns.sort_unstable_by_key(|column| column[0]);
    columns
}

/// The gaps that line up `columns` in a draft that has been written with `gaps`.
fn gaps_that_line_up(draft: &mut Draft<'_>, columns: &[Vec<Cell>], gaps: &Gaps) -> Gaps {
    let mut tokens = FxHashMap::default();
    each_token(draft, |position, token| {
        if gaps.contains_key(&position.origin) && !token.gap.is_line() {
            tokens.insert(position.origin, (token.line, position.edges));
        }
    });
    // How far the cells further left have moved the rest of each line.
    let (mut moved, mut wanted) = (FxHashMap::<u32, i64>::default(), gaps.clone());
    for column in columns {
        // For each cell, its line and where its edge would be with no gap.
        let rows = column.iter().filter_map(|cell| {
            let (line, edges) = tokens.get(&cell.origin)?;
            let edge = i64::from(edges[cell.edge as usize]) + moved.get(line).unwrap_or(&0);
            Some((cell.origin, *line, edge - i64::from(gaps[&cell.origin])))
        });
        let rows: Vec<_> = rows.collect();
        // The narrowest gap is the one that the author chose.
        let least_gap = column.iter().map(|cell| cell.gap).min().unwrap_or(1);
        let target =
            rows.iter().map(|&(_, _, edge)| edge).max().unwrap_or(0) + i64::from(least_gap);
        for (origin, line, edge) in rows {
            wanted.insert(origin, (target - edge) as u32);
            *moved.entry(line).or_default() += target - edge - i64::from(gaps[&origin]);
        }
    }
    wanted
}
