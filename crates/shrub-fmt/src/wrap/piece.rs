//! The ways in which some code could be laid out, with no more of the code than its widths.

use std::rc::Rc;

use shrub_syntax::TextSize;

use super::cost::Cost;

#[derive(Clone)]
pub(super) enum Piece {
    /// So many columns.
    Text(u32),
    /// Lines that have no choices and move together. The last starts and ends so far right of where the first starts.
    Rigid {
        margin: i32,
        end: i32,
    },
    Line(Line),
    /// Code that is laid out afterwards, by its number. Only its column depends on this piece.
    Apart(usize),
    Compound(Rc<Compound>),
}

pub(super) struct Compound {
    /// Its width with no new break, if it is then on one line.
    pub(super) width: Option<u32>,
    pub(super) shape: Shape,
}

pub(super) enum Shape {
    Sequence(Vec<Piece>),
    /// One of these, for its cost. The first can always be taken, and has no break of its own.
    Choice(Vec<(Cost, Piece)>),
    /// The second if so many columns are not left on the line, and otherwise the first.
    Fill(u32, Piece, Piece),
    /// It is what [`Origin::Group`] refers to.
    Group(Piece),
    /// It sets what [`Origin::Anchor`] refers to.
    Anchored(Anchor, Piece),
    /// It has an unbroken operator, so no other operator on its first line may be broken.
    Guarded(Piece),
}

/// The start of a line.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) origin: Origin,
    pub(super) offset: i32,
    /// Unless the line is there already.
    pub(super) new: Option<Break>,
}

/// What a line's column is counted from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    Anchor,
    Group,
    /// The group, which the line continues.
    Continuation,
    /// As `Continuation`, for an operator that has a precedence.
    Operator,
    /// As `Continuation`, after a `\`.
    Backslash,
    /// The group, or so much further right if a new line with no `\` has continued that.
    Body(u32),
}

#[derive(Clone, Copy)]
pub(super) enum Anchor {
    /// The start of the piece.
    Here,
    /// The first token of the line.
    Margin,
    /// That if the line continues a group, and otherwise the start of the group.
    Hanging,
}

/// A line end to be made.
#[derive(Clone, Copy)]
pub(super) struct Break {
    /// The offset of the token after it.
    pub(super) token: TextSize,
    /// For a first `|` that goes under a term, how many terms lie between the two.
    pub(super) under_term: Option<u8>,
}

impl Piece {
    pub(super) fn width(&self) -> Option<u32> {
        match self {
            Piece::Text(width) => Some(*width),
            Piece::Compound(compound) => compound.width,
            _ => None,
        }
    }

    /// Itself with no new break. If it spans lines as it is, those may still be broken.
    pub(super) fn whole(&self) -> Piece {
        self.width().map_or_else(|| self.clone(), Piece::Text)
    }

    /// Itself, where the first new break costs so much more.
    pub(super) fn reluctant(&self, cost: Cost) -> Piece {
        match self {
            Piece::Compound(compound) if compound.width.is_some() => {
                Piece::choice(self.whole(), [(cost, self.clone())])
            }
            _ => self.clone(),
        }
    }

    pub(super) fn sequence(parts: impl IntoIterator<Item = Piece>) -> Piece {
        let mut all = Vec::new();
        for part in parts {
            match (all.last_mut(), part) {
                (Some(Piece::Text(before)), Piece::Text(width)) => *before += width,
                (_, part) => all.push(part),
            }
        }
        if all.len() > 1 {
            return Piece::new(all.iter().map(Piece::width).sum(), Shape::Sequence(all));
        }
        all.pop().unwrap_or(Piece::Text(0))
    }

    /// `first` for no cost, or one of `others`.
    pub(super) fn choice(first: Piece, others: impl IntoIterator<Item = (Cost, Piece)>) -> Piece {
        let ways = Vec::from_iter([(0, first.clone())].into_iter().chain(others));
        if ways.len() == 1 { first } else { Piece::new(first.width(), Shape::Choice(ways)) }
    }

    pub(super) fn fill(needed: u32, space: Piece, line: Piece) -> Piece {
        Piece::new(space.width(), Shape::Fill(needed, space, line))
    }

    pub(super) fn grouped(self) -> Piece {
        self.within(Shape::Group)
    }

    pub(super) fn anchored(self, anchor: Anchor) -> Piece {
        self.within(|inner| Shape::Anchored(anchor, inner))
    }

    pub(super) fn guarded(self) -> Piece {
        self.within(Shape::Guarded)
    }

    fn within(self, shape: impl FnOnce(Piece) -> Shape) -> Piece {
        match self {
            Piece::Text(_) => self,
            _ => Piece::new(self.width(), shape(self)),
        }
    }

    fn new(width: Option<u32>, shape: Shape) -> Piece {
        Piece::Compound(Rc::new(Compound { width, shape }))
    }
}

/// One of several things in a row: an argument, an operator with its operand, an alternative.
#[derive(Clone)]
pub(super) struct Member {
    /// What is before it now.
    pub(super) gap: Piece,
    /// The line end that could be there instead.
    pub(super) line: Option<Piece>,
    pub(super) body: Piece,
}

impl Member {
    pub(super) fn starts_line(&self) -> bool {
        self.gap.width().is_none()
    }
}

/// `members` with no new break between them.
pub(super) fn unbroken(members: &[Member]) -> Piece {
    Piece::sequence(members.iter().flat_map(|member| [member.gap.clone(), member.body.clone()]))
}

/// `members` with no new break between them, nor in those that are on one line.
pub(super) fn whole(members: &[Member]) -> Piece {
    Piece::sequence(members.iter().flat_map(|member| [member.gap.clone(), member.body.whole()]))
}

/// Each of `members` on a line of its own.
pub(super) fn spread(members: &[Member]) -> Piece {
    let gap = |member: &Member| member.line.as_ref().unwrap_or(&member.gap).clone();
    Piece::sequence(members.iter().flat_map(|member| [gap(member), member.body.clone()]))
}

/// As many of `members` on each line as fit, with `spare` columns left for a mark at its end.
pub(super) fn filled(members: &[Member], spare: u32) -> Piece {
    let mut parts = Vec::new();
    let mut runs = members.chunk_by(|_, next| next.line.is_none()).peekable();
    while let Some(run) = runs.next() {
        let (gap, all) = (run[0].gap.clone(), whole(run));
        parts.push(match (run[0].line.clone(), all.width().filter(|_| runs.peek().is_some())) {
            (None, _) => gap,
            (Some(line), Some(width)) => Piece::fill(width + spare, gap, line),
            // What follows the last is not known here.
            (Some(line), None) => Piece::choice(gap, [(0, line)]),
        });
        parts.extend([run[0].body.whole(), whole(&run[1..])]);
    }
    Piece::sequence(parts)
}

/// Lays out each row of `members` by `ways`, if it could be broken. A row ends where a line does.
pub(super) fn by_rows(members: &[Member], mut ways: impl FnMut(&[Member]) -> Piece) -> Piece {
    let rows = members.chunk_by(|_, next| !next.starts_line());
    Piece::sequence(rows.map(|row| {
        if row.iter().all(|member| member.line.is_none()) {
            return unbroken(row);
        }
        let mut row = row.to_vec();
        let gap = std::mem::replace(&mut row[0].gap, Piece::Text(0));
        Piece::sequence([gap, ways(&row)])
    }))
}
