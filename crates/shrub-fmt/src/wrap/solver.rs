//! Finds the cheapest way through a piece.
//!
//! What follows a piece may fit only if the piece ends far enough left. So a piece has not one best outcome but a
//! few: each that is cheaper than all that end further left. The outcomes of a choice are worked out once for each
//! place where it starts, and no choice is made in a group that starts past the width. So the work is linear in the
//! size of the piece.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::cost::{self, Cost};
use super::piece::{Anchor, Break, Compound, Line, Origin, Piece, Shape};

/// How many outcomes of one piece are followed up.
const MOST_OUTCOMES: usize = 4;

#[derive(Default)]
pub(super) struct Solution {
    pub(super) breaks: Vec<Break>,
    /// The number of each [`Piece::Apart`], and its column.
    pub(super) apart: Vec<(usize, u32)>,
}

/// For `piece`, which starts a line in `column`.
pub(super) fn solve(piece: &Piece, column: u32, width: u32) -> Solution {
    let mut solver = Solver { width, known: FxHashMap::default(), steps: Vec::new() };
    let cursor = Cursor { column, margin: column, continued: Continued::Not, is_guarded: false };
    let outcomes = solver.piece(piece, cursor, Frame { group: column, anchor: column });
    let (mut solution, mut pending) = (Solution::default(), Vec::from_iter(outcomes[0].steps));
    while let Some(step) = pending.pop() {
        match solver.steps[step as usize] {
            Step::Break(new) => solution.breaks.push(new),
            Step::Apart(number, column) => solution.apart.push((number, column)),
            Step::Both(first, second) => pending.extend([first, second]),
        }
    }
    solution
}

struct Solver {
    width: u32,
    known: FxHashMap<(*const Compound, Cursor, Frame), Outcomes>,
    steps: Vec<Step>,
}

/// Where writing has got to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Cursor {
    column: u32,
    /// The column of the line's first token.
    margin: u32,
    continued: Continued,
    /// See [`Shape::Guarded`].
    is_guarded: bool,
}

/// How the innermost group has gone on to another line.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Continued {
    Not,
    WithBackslash,
    WithOperator,
}

/// The columns that lines are counted from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Frame {
    group: u32,
    anchor: u32,
}

#[derive(Clone, Copy)]
struct Outcome {
    end: Cursor,
    cost: Cost,
    /// An index of [`Solver::steps`].
    steps: Option<u32>,
}

/// The cheapest is first.
type Outcomes = SmallVec<[Outcome; 2]>;

/// What was decided on the way to an outcome.
#[derive(Clone, Copy)]
enum Step {
    Break(Break),
    Apart(usize, u32),
    Both(u32, u32),
}

impl Solver {
    fn piece(&mut self, piece: &Piece, at: Cursor, frame: Frame) -> Outcomes {
        match (self.leaf(piece, at, frame), piece) {
            (Some(outcome), _) => smallvec![outcome],
            (None, Piece::Compound(compound)) => {
                super::deeper(|| self.compound(compound, at, frame))
            }
            (None, _) => Outcomes::new(),
        }
    }

    /// The outcome of a piece that leaves no choice, unless it is impossible here.
    fn leaf(&mut self, piece: &Piece, at: Cursor, frame: Frame) -> Option<Outcome> {
        match piece {
            Piece::Text(width) => Some(self.text(*width, at)),
            Piece::Rigid { margin, end } => {
                let [margin, column] =
                    [*margin, *end].map(|offset| at.column.saturating_add_signed(offset));
                let end = Cursor { column, margin, is_guarded: false, ..at };
                Some(Outcome { end, cost: 0, steps: None })
            }
            Piece::Line(line) => self.line(line, at, frame),
            Piece::Apart(number) => Some(Outcome {
                end: at,
                cost: 0,
                steps: self.step(Step::Apart(*number, at.column)),
            }),
            Piece::Compound(compound) => match &compound.shape {
                Shape::Fill(needed, space, line) => {
                    self.leaf(self.fill(*needed, space, line, at), at, frame)
                }
                _ => None,
            },
        }
    }

    fn fill<'p>(&self, needed: u32, space: &'p Piece, line: &'p Piece, at: Cursor) -> &'p Piece {
        if at.column.saturating_add(needed) <= self.width { space } else { line }
    }

    fn text(&self, width: u32, at: Cursor) -> Outcome {
        let column = at.column.saturating_add(width);
        let overflow = |column: u32| match column.saturating_sub(self.width) {
            0 => 0,
            excess => cost::OVERFLOW + Cost::from(excess) * cost::EXCESS_COLUMN,
        };
        // Indentation is paid for with the first text after it.
        let paid = if at.column == at.margin && width > 0 { 0 } else { overflow(at.column) };
        Outcome { end: Cursor { column, ..at }, cost: overflow(column) - paid, steps: None }
    }

    fn line(&mut self, line: &Line, at: Cursor, frame: Frame) -> Option<Outcome> {
        if line.origin == Origin::Operator && at.is_guarded {
            return None;
        }
        let origin = match line.origin {
            Origin::Anchor => frame.anchor,
            Origin::Body(further) if at.continued == Continued::WithOperator => {
                frame.group + further
            }
            _ => frame.group,
        };
        let column = origin.saturating_add_signed(line.offset);
        let continued = match line.origin {
            Origin::Continuation | Origin::Operator => Continued::WithOperator,
            Origin::Backslash => Continued::WithBackslash,
            _ => Continued::Not,
        };
        let end = Cursor {
            column,
            margin: column,
            continued: at.continued.max(continued),
            is_guarded: false,
        };
        let Some(new) = line.new else { return Some(Outcome { end, cost: 0, steps: None }) };
        // A line in the right half is cramped, and the more so the further right it is.
        let cramp = Cost::from(column.min(self.width).saturating_sub(self.width / 2)) * 25
            / Cost::from(self.width.max(1));
        Some(Outcome { end, cost: cost::NEW_LINE + cramp, steps: self.step(Step::Break(new)) })
    }

    fn compound(&mut self, compound: &Rc<Compound>, at: Cursor, frame: Frame) -> Outcomes {
        match &compound.shape {
            Shape::Sequence(parts) => self.sequence(parts, at, frame),
            Shape::Choice(ways) if frame.group >= self.width => self.piece(&ways[0].1, at, frame),
            Shape::Choice(ways) => {
                let key = (Rc::as_ptr(compound), at, frame);
                if let Some(known) = self.known.get(&key) {
                    return known.clone();
                }
                let mut all = Outcomes::new();
                for (extra, way) in ways {
                    let outcomes = self.piece(way, at, frame).into_iter();
                    all.extend(
                        outcomes.map(|outcome| Outcome { cost: outcome.cost + extra, ..outcome }),
                    );
                }
                keep_best(&mut all);
                self.known.insert(key, all.clone());
                all
            }
            Shape::Fill(needed, space, line) => {
                self.piece(self.fill(*needed, space, line, at), at, frame)
            }
            Shape::Group(inner) => self.group(inner, at),
            Shape::Anchored(anchor, inner) => {
                let anchor = match anchor {
                    Anchor::Here => at.column,
                    Anchor::Hanging if at.continued == Continued::Not => frame.group,
                    Anchor::Margin | Anchor::Hanging => at.margin,
                };
                self.piece(inner, at, Frame { anchor, ..frame })
            }
            Shape::Guarded(inner) => {
                let mut outcomes = self.piece(inner, Cursor { is_guarded: true, ..at }, frame);
                outcomes.iter_mut().for_each(|outcome| outcome.end.is_guarded &= at.is_guarded);
                outcomes
            }
        }
    }

    fn group(&mut self, inner: &Piece, at: Cursor) -> Outcomes {
        if let Some(width) = inner.width().filter(|_| at.column >= self.width) {
            return smallvec![self.text(width, at)];
        }
        // Nothing in a group of one line hangs from the margin, so all margins can share their outcomes.
        let margin = if inner.width().is_some() { at.column } else { at.margin };
        let frame = Frame { group: at.column, anchor: at.column };
        let mut outcomes =
            self.piece(inner, Cursor { margin, continued: Continued::Not, ..at }, frame);
        for outcome in &mut outcomes {
            outcome.end.continued = at.continued;
            if outcome.steps.is_none() && inner.width().is_some() {
                outcome.end.margin = at.margin;
            }
        }
        outcomes
    }

    fn sequence(&mut self, parts: &[Piece], at: Cursor, frame: Frame) -> Outcomes {
        let width_limit = self.width;
        let mut so_far: Outcomes = smallvec![Outcome { end: at, cost: 0, steps: None }];
        for (index, part) in parts.iter().enumerate() {
            let to_line_end = part.width().zip(rest_of_line(&parts[index + 1..]));
            // What fits up to the next line end has no reason to break.
            let fitting = |at: Cursor| {
                let (width, rest) = to_line_end?;
                (at.column.saturating_add(width + rest) <= width_limit)
                    .then_some(Piece::Text(width))
            };
            if let [only] = &mut so_far[..]
                && let Some(outcome) =
                    self.leaf(fitting(only.end).as_ref().unwrap_or(part), only.end, frame)
            {
                *only = self.then(*only, outcome);
                continue;
            }
            let mut next = Outcomes::new();
            for &before in &so_far {
                for outcome in
                    self.piece(fitting(before.end).as_ref().unwrap_or(part), before.end, frame)
                {
                    next.push(self.then(before, outcome));
                }
            }
            keep_best(&mut next);
            so_far = next;
        }
        so_far
    }

    fn then(&mut self, before: Outcome, after: Outcome) -> Outcome {
        let steps = match (before.steps, after.steps) {
            (Some(first), Some(second)) => self.step(Step::Both(first, second)),
            (first, second) => first.or(second),
        };
        Outcome { end: after.end, cost: before.cost + after.cost, steps }
    }

    fn step(&mut self, step: Step) -> Option<u32> {
        self.steps.push(step);
        Some(self.steps.len() as u32 - 1)
    }
}

/// The width of `parts` up to a line end, if one is sure to come at once.
fn rest_of_line(parts: &[Piece]) -> Option<u32> {
    match parts {
        [Piece::Line(_), ..] => Some(0),
        [Piece::Text(width), Piece::Line(_), ..] => Some(*width),
        _ => None,
    }
}

/// Sorts `outcomes`, and drops each that another is as good as in every way.
fn keep_best(outcomes: &mut Outcomes) {
    if outcomes.len() < 2 {
        return;
    }
    outcomes.sort_by_key(|outcome| outcome.cost);
    let mut best = Outcomes::new();
    for outcome in outcomes.iter() {
        let is_as_good = |other: &Outcome| {
            other.end.column <= outcome.end.column && other.end.continued <= outcome.end.continued
        };
        if !best.iter().any(is_as_good) {
            // The last place is for the one that ends furthest left.
            best.truncate(MOST_OUTCOMES - 1);
            best.push(*outcome);
        }
    }
    *outcomes = best;
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `before`, and then `after` on the same line or, for `cost`, at the start of the next.
    fn pair(token: u32, before: u32, after: u32, cost: Cost) -> Piece {
        let new = Some(Break { token: token.into(), under_term: None });
        let line = Piece::Line(Line { origin: Origin::Anchor, offset: 0, new });
        Piece::sequence([
            Piece::Text(before),
            Piece::choice(Piece::Text(1), [(cost, line)]),
            Piece::Text(after),
        ])
    }

    fn breaks(piece: &Piece, width: u32) -> Vec<u32> {
        solve(piece, 0, width).breaks.iter().map(|new| new.token.into()).collect()
    }

    #[test]
    fn one_dear_break_that_suffices_beats_two_cheap_ones() {
        let line = Piece::sequence([pair(1, 3, 3, 10), pair(2, 3, 3, 15), pair(3, 3, 3, 10)]);
        assert_eq!(breaks(&line, 21), [0; 0]);
        assert_eq!(breaks(&line, 17).len(), 1);
        assert_eq!(breaks(&line, 10), [2]);
    }

    #[test]
    fn a_break_that_gains_little_is_made_only_if_the_line_then_fits() {
        assert_eq!(breaks(&pair(1, 2, 20, 50), 20), [1]);
        assert_eq!(breaks(&pair(1, 2, 30, 50), 20), [0; 0]);
    }
}
