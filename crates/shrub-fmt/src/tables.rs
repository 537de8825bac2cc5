//! Keeps what the author lined up across lines: trailing comments, and the cells of table rows.
//!
//! ```text
//! def low     = 1   // in spring
//! def highest = 120 // in autumn
//! ```

use std::collections::HashMap;

use shrub_layout::{Draft, Spacing, Token};
use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::TextSize;

/// Comments in one column may have this many lines without one between them.
const COMMENT_REACH: u32 = 5;

/// Each column of cells, in order from left to right.
#[derive(Default)]
pub(crate) struct Tables {
    columns: Vec<Column>,
    /// For the token at each offset, its column and its index in that.
    cells: HashMap<TextSize, (usize, usize)>,
}

struct Column {
    height: usize,
    /// The narrowest gap before a cell, which the author chose.
    least_gap: u32,
    edge: Edge,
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

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cell {
    column: u32,
    edge: Edge,
    likeness: Likeness,
    line: u32,
    gap: u32,
    origin: TextSize,
}

impl Tables {
    /// Finds the columns in a tidied draft, and gives their cells back the gaps that they were read with.
    pub(crate) fn find(draft: &mut Draft<'_>) -> Tables {
        let (mut cells, mut previous) = (Vec::new(), End);
        draft.root.each_token(&mut |token| {
            let before = std::mem::replace(&mut previous, token.kind);
            let likeness = match token.kind {
                _ if token.gap.is_line()
                    || token.gap.spacing != Spacing::Standard(1)
                    || before == Bar =>
                {
                    return;
                }
                LineComment | BlockComment => Likeness::Comment,
                _ if matches!(before, Comma | Colon) => Likeness::After(before),
                Operator => Likeness::Operator,
                _ => Likeness::Word,
            };
            let Some(origin) = token.origin.filter(|_| {
                !token.gap.written.is_empty() && token.gap.written.bytes().all(|byte| byte == b' ')
            }) else {
                return;
            };
            let cell = |edge: Edge| Cell {
                column: edge.of(token),
                edge,
                likeness,
                line: token.line,
                gap: token.gap.written.len() as u32,
                origin,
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
        let mut tables = Tables::default();
        for run in cells.chunk_by(is_below) {
            // With equal gaps, single spaces line the cells up just as well.
            if run.iter().any(|cell| cell.gap != run[0].gap)
                && !run.iter().any(|cell| tables.cells.contains_key(&cell.origin))
            {
                tables.cells.extend(
                    run.iter()
                        .zip(0..)
                        .map(|(cell, row)| (cell.origin, (tables.columns.len(), row))),
                );
                let least_gap = run.iter().map(|cell| cell.gap).min().unwrap_or(1);
                tables.columns.push(Column { height: run.len(), least_gap, edge: run[0].edge });
            }
        }
        tables.each_cell(draft, |token, _| {
            token.gap.spacing = Spacing::Standard(token.gap.written.len() as u32)
        });
        tables
    }

    fn each_cell(
        &self,
        draft: &mut Draft<'_>,
        mut visit: impl FnMut(&mut Token<'_>, (usize, usize)),
    ) {
        if !self.cells.is_empty() {
            draft.root.each_token(&mut |token| {
                let may_be_cell = !token.gap.is_line() && !token.gap.written.is_empty();
                if let Some(&place) =
                    token.origin.filter(|_| may_be_cell).and_then(|origin| self.cells.get(&origin))
                {
                    visit(token, place);
                }
            });
        }
    }

    /// Adjusts the gaps of a draft that has been written so that the columns line up again. Returns whether
    /// any changed.
    pub(crate) fn align(&self, draft: &mut Draft<'_>) -> bool {
        // For each cell: its line, where its edge would be with no gap, and its gap.
        let mut rows: Vec<_> =
            self.columns.iter().map(|column| vec![None; column.height]).collect();
        self.each_cell(draft, |token, (column, row)| {
            rows[column][row] = Some((
                token.line,
                i64::from(self.columns[column].edge.of(token)) - i64::from(token.gap.width()),
                token.gap.width(),
            ));
        });
        let (mut moved, mut has_changed) = (HashMap::<u32, i64>::new(), false);
        for (column, cells) in self.columns.iter().zip(&mut rows) {
            let edges = cells
                .iter()
                .flatten()
                .map(|&(line, edge, _)| edge + moved.get(&line).unwrap_or(&0));
            let target = edges.max().unwrap_or(0) + i64::from(column.least_gap);
            for (line, edge, gap) in cells.iter_mut().flatten() {
                let moved = moved.entry(*line).or_default();
                // Two cells of a column may have come to share a line.
                let wanted = (target - *edge - *moved).max(1);
                has_changed |= wanted != i64::from(*gap);
                *moved += wanted - i64::from(std::mem::replace(gap, wanted as u32));
            }
        }
        if has_changed {
            self.each_cell(draft, |token, (column, row)| {
                token.gap.spacing = Spacing::Standard(rows[column][row].map_or(1, |cell| cell.2))
            });
        }
        has_changed
    }
}
