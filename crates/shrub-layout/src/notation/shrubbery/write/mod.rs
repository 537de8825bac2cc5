//! Gives each line of shrubbery its role: its anchor, and the columns that it may take.
//!
//! ```text
//! fun height(tree,        anchor        may be
//!            year)        `tree`        only there
//!   :: Int:               `fun`         anywhere right of it
//!     match tree          `::`          anywhere right of it
//!     | oak: 1            `match`       only there
//! ```
//!
//! Whoever holds a node writes the gap before it, because only the holder knows the node's role.

mod bars;
mod group;
mod level;
mod members;
mod prose;
mod sequence;

use shrub_syntax::SyntaxKind::*;

use super::generation::Generation;
use crate::pen::{Leeway, LineSoFar, Pen, Place, Role};
use crate::rules::Within;
use crate::tree::{Gap, Hang, Item, Node, Token};

pub(super) fn root<G: Generation>(generation: &G, pen: &mut Pen<'_>, root: &mut Node<'_>) {
    let mut writer = Writer {
        generation,
        pen,
        groups: Vec::with_capacity(16),
        within: Within::Lines,
        on_bar_line: false,
        added_breaks: 0,
    };
    writer.term(root, Place::default().aligned(), Place::default().aligned());
}

struct Writer<'w, 'a, G> {
    generation: &'w G,
    pen: &'w mut Pen<'a>,
    /// Where the open groups start, outermost first.
    groups: Vec<GroupStart>,
    within: Within,
    /// Whether a `|` here would end an alternative around it instead of starting a new run.
    on_bar_line: bool,
    /// How many lines the writer itself has had to start.
    added_breaks: u32,
}

#[derive(Clone, Copy)]
struct GroupStart {
    place: Place,
    starts_line: bool,
    /// What a [`Hang::Operand`] in it stands for.
    operand: Place,
}

/// A bracket whose opener has been written.
#[derive(Clone, Copy)]
struct Opener {
    place: Place,
    /// The first token on its line.
    margin: Place,
}

impl<G: Generation> Writer<'_, '_, G> {
    /// Writes `node`, whose own line has the role `own`. A line that starts its content has `first`.
    fn term(&mut self, node: &mut Node<'_>, own: Role, first: Role) {
        match node.kind {
            AtForm | AtComment => self.at_form(node, own, first),
            AtText => self.prose(node),
            _ => _ = self.sequence(node, own, first),
        }
    }

    /// Writes the gap before `item`. If that starts a line, `role` places it.
    #[inline]
    fn lead(&mut self, item: &mut Item<'_>, role: Role) -> Place {
        let kind = item.kind();
        let sets_column = !kind.is_trivia() && !kind.is_closer() && kind != End
            || kind == Backslash && G::BACKSLASH_SETS_COLUMN;
        match self.pen.so_far {
            LineSoFar::LineComment if kind != End => start_line(item),
            // /* note */ a        The comment has put `a` in a column of its choosing.
            LineSoFar::Comments if sets_column && self.within != Within::Armor => {
                if item.gap().is_standard() && self.pen.is_reshaped {
                    start_line(item);
                }
                self.keep_to(item, role);
            }
            _ => {}
        }
        // `@f|@{a}` has one text, which `|@{` opens.
        if item.first().kind == At
            && item.gap().is_empty()
            && self.pen.may_open_text()
            && item.after_opener_prefix() == Some('{')
        {
            *item.gap_mut() = Gap::SPACE;
        }
        // If nothing is reshaped, each measured distance is known to read right, and is kept.
        let keeps_distance = !self.pen.is_reshaped || item.is_left_alone();
        let role = if keeps_distance { role.with(Leeway::Any) } else { role };
        self.pen.lead(item.first_mut(), role)
    }

    /// Moves `item` if it is on this line, in a column that `role` does not allow. In a touched node it
    /// starts a line. Elsewhere only spaces are added, where that will do.
    #[inline]
    fn keep_to(&mut self, item: &mut Item<'_>, role: Role) {
        if !self.is_out_of_place(item.first(), role) {
            return;
        }
        // Between commas, a `|` could not start a line beside other groups.
        let stays_on_line =
            !self.pen.is_reshaped || self.within == Within::Commas && item.kind() == Group;
        if stays_on_line && self.pen.so_far == LineSoFar::Code {
            self.pen.pad_past(item.first(), role.anchor);
        }
        if !self.pen.fits(item.first(), role) {
            start_line(item);
            self.added_breaks += 1;
        }
    }

    fn is_out_of_place(&self, token: &Token<'_>, role: Role) -> bool {
        !token.gap.is_line()
            && self.within != Within::Armor
            && !self.pen.fits(token, role)
            && (self.pen.is_reshaped || !self.pen.keeps_distance(token, role.anchor))
    }

    /// Notes that a group, or what stands for one, starts at `place`.
    fn open_group(&mut self, place: Place) {
        let margin = self.pen.margin;
        let starts_line = (place.line_start, place.column) == (margin.line_start, margin.column);
        self.groups.push(GroupStart { place, starts_line, operand: place });
    }

    /// `hang`, but from no group further out than one that starts a line, as a new line break may
    /// leave it.
    fn within_line(&self, hang: Hang) -> Hang {
        let Hang::Group(outward) = hang else { return hang };
        let inner =
            self.groups.iter().rev().take(outward.into()).position(|group| group.starts_line);
        inner.map_or(hang, |nth| Hang::Group(nth as u8))
    }

    /// The anchor that `hang` stands for. `content` is the first group after `opener`.
    fn hang(&self, hang: Hang, opener: Opener, content: Option<Place>) -> Place {
        match hang {
            Hang::Group(outward) => self
                .groups
                .iter()
                .rev()
                .nth(outward.into())
                .map_or(opener.margin, |group| group.place),
            Hang::Margin | Hang::Continuation | Hang::Term(_) => opener.margin,
            Hang::Operand => self.groups.last().map_or(opener.margin, |group| group.operand),
            Hang::Opener => opener.place,
            Hang::Content => content.unwrap_or(opener.place),
        }
    }
}

/// Makes `item` start a line. A `#//` and its `|` either share a line with earlier code, or each
/// start one.
fn start_line(item: &mut Item<'_>) {
    item.gap_mut().break_line();
    match item {
        Item::Node(bars) if bars.kind == Alternatives => start_line(&mut bars.children[0]),
        Item::Node(alternative) if alternative.kind == Alternative => {
            if let Some(bar) = alternative.children.iter_mut().find(|child| child.kind() == Bar) {
                bar.gap_mut().break_line();
            }
        }
        _ => {}
    }
}
