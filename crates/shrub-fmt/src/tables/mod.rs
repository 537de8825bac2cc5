//! Keeps what the author lined up across lines: trailing comments, and the cells of table rows.
//!
//! ```text
//! def low     = 1   // in spring
//! def highest = 120 // in autumn
//! ```

mod extents;

use std::collections::HashMap;

use shrub_layout::{Draft, Spacing, Token};
use shrub_syntax::SyntaxKind::{self, *};

pub(crate) use self::extents::possible_extents;

/// Comments in one column may have this many lines without one between them.
const COMMENT_REACH: u32 = 5;

/// A token with spaces before it, which may line up with others.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cell {
    /// The column of its edge.
    column: u32,
    edge: Edge,
    likeness: Likeness,
    line: u32,
    gap: u32,
    /// How many tokens come before it.
    number: usize,
}

/// The side of its cells that a column lines up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Edge {
    Left,
    Right,
}

impl Edge {
    fn of(self, token: &Token<'_>) -> u32 {
        token.column + if self == Edge::Right { token.text.len() as u32 } else { 0 }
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
pub(crate) fn line_up(draft: &mut Draft<'_>) -> std::string::String {
    let columns = find_columns(draft, |token| {
        let written = token.gap.written;
        let is_spaces = written.bytes().all(|byte| byte == b' ');
        if is_spaces && token.gap.width() == 1 { written.len() as u32 } else { 0 }
    });
    let mut gaps: HashMap<_, _> =
        columns.iter().flatten().map(|cell| (cell.number, cell.gap)).collect();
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
pub(crate) fn close_stray_gaps(draft: &mut Draft<'_>) -> bool {
    let columns = find_columns(draft, |token| token.gap.width());
    let mut cells: Vec<_> = columns.iter().flatten().map(|cell| cell.number).collect();
    cells.sort_unstable();
    let mut has_closed = false;
    each_numbered(draft, |number, token| {
        let is_wide = !token.gap.is_line() && token.gap.is_standard() && token.gap.width() > 1;
        if is_wide && cells.binary_search(&number).is_err() {
            (token.gap.spacing, has_closed) = (Spacing::Standard(1), true);
        }
    });
    has_closed
}

fn each_numbered(draft: &mut Draft<'_>, mut visit: impl FnMut(usize, &mut Token<'_>)) {
    let mut number = 0;
    draft.root.each_token(&mut |token| {
        visit(number, token);
        number += 1;
    });
}

fn write_with(draft: &mut Draft<'_>, gaps: &HashMap<usize, u32>) -> std::string::String {
    each_numbered(draft, |number, token| {
        if let Some(&gap) = gaps.get(&number).filter(|_| !token.gap.is_line()) {
            token.gap.spacing = Spacing::Standard(gap);
        }
    });
    draft.write()
}

/// The cells that line up, from left to right. `spaces` gives the gap before a token, if it is spaces.
fn find_columns(draft: &mut Draft<'_>, spaces: impl Fn(&Token<'_>) -> u32) -> Vec<Vec<Cell>> {
    let (mut cells, mut previous) = (Vec::new(), End);
    each_numbered(draft, |number, token| {
        let (before, gap) = (std::mem::replace(&mut previous, token.kind), spaces(token));
        if gap == 0 || token.gap.is_line() || !token.gap.is_standard() || before == Bar {
            return;
        }
        let likeness = match token.kind {
            LineComment | BlockComment => Likeness::Comment,
            _ if matches!(before, Comma | Colon) => Likeness::After(before),
            Operator => Likeness::Operator,
            _ => Likeness::Word,
        };
        let cell = |edge: Edge| Cell {
            column: edge.of(token),
            edge,
            likeness,
            line: token.line,
            gap,
            number,
        };
        cells.push(cell(Edge::Left));
        cells.extend((token.kind == Number).then(|| cell(Edge::Right)));
    });
    let mut wide: Vec<_> =
        cells.iter().filter(|cell| cell.gap > 1).map(|cell| cell.column).collect();
    wide.sort_unstable();
    cells.retain(|cell| wide.binary_search(&cell.column).is_ok());
    cells.sort_unstable();
    let is_below = |above: &Cell, cell: &Cell| {
        let reach = if cell.likeness == Likeness::Comment { COMMENT_REACH } else { 0 };
        (above.column, above.edge, above.likeness) == (cell.column, cell.edge, cell.likeness)
            && cell.line - above.line <= 1 + reach
    };
    let (mut columns, mut taken) = (Vec::new(), std::collections::HashSet::new());
    for column in cells.chunk_by(is_below) {
        // With equal gaps, single spaces line the cells up just as well.
        let is_table = column.iter().any(|cell| cell.gap != column[0].gap);
        if is_table && !column.iter().any(|cell| taken.contains(&cell.number)) {
            taken.extend(column.iter().map(|cell| cell.number));
            columns.push(column.to_vec());
        }
    }
    columns
}

/// The gaps that line up `columns` in a draft that has been written with `gaps`.
fn gaps_that_line_up(
    draft: &mut Draft<'_>,
    columns: &[Vec<Cell>],
    gaps: &HashMap<usize, u32>,
) -> HashMap<usize, u32> {
    let mut tokens = HashMap::new();
    each_numbered(draft, |number, token| {
        if gaps.contains_key(&number) && !token.gap.is_line() {
            tokens.insert(number, (token.line, [Edge::Left.of(token), Edge::Right.of(token)]));
        }
    });
    // How far the cells further left have moved the rest of each line.
    let (mut moved, mut wanted) = (HashMap::<u32, i64>::new(), gaps.clone());
    for column in columns {
        // For each cell, its line and where its edge would be with no gap.
        let rows = column.iter().filter_map(|cell| {
            let (line, edges) = tokens.get(&cell.number)?;
            let edge = i64::from(edges[cell.edge as usize]) + moved.get(line).unwrap_or(&0);
            Some((cell.number, *line, edge - i64::from(gaps[&cell.number])))
        });
        let rows: Vec<_> = rows.collect();
        // The narrowest gap is the one that the author chose.
        let least_gap = column.iter().map(|cell| cell.gap).min().unwrap_or(1);
        let target =
            rows.iter().map(|&(_, _, edge)| edge).max().unwrap_or(0) + i64::from(least_gap);
        for (number, line, edge) in rows {
            wanted.insert(number, (target - edge) as u32);
            *moved.entry(line).or_default() += target - edge - i64::from(gaps[&number]);
        }
    }
    wanted
}
