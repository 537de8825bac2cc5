//! Writes a group, and the lines that continue it.
//!
//! ```text
//! a              a \            a              #//
//!   + b            b            | b            a
//!   + c
//! ```

use shrub_syntax::SyntaxKind::*;

use super::bars::{LaterBars, bar_starts_later_line};
use super::{Generation, Writer, start_line};
use crate::pen::{Leeway, Place, Role};
use crate::rules::Within;
use crate::tree::{Hang, Item, Node};

/// What the later lines of a group depend on.
struct GroupSoFar {
    start: Place,
    /// The place that counts as its column in its sequence. In `#//; a`, that is the `#//`, and `start` the `a`.
    /// In `[#// | a]` it is the `|`.
    in_sequence: Place,
    /// The level of its sequence, unless it sets that itself.
    level: Option<Place>,
    /// The role of its first term, if that starts a line after a `#//`.
    first_line: Role,
    /// The index of the last term.
    last_term: Option<usize>,
    /// Whether a `\` has followed that.
    is_joined: bool,
    /// The first operator that starts a line.
    continuation: Option<Place>,
}

impl GroupSoFar {
    /// A group that follows a `;` may be left of its level, or be on a line with other tabs.
    fn rightmost(&self) -> Place {
        self.level
            .filter(|level| {
                level.column > self.start.column || level.after_tab != self.start.after_tab
            })
            .unwrap_or(self.start)
    }
}

impl<G: Generation> Writer<'_, '_, G> {
    /// Writes a group that starts at `start`, and returns the place that counts as its column.
    pub(super) fn group(
        &mut self,
        node: &mut Node<'_>,
        start: Place,
        level: Option<Place>,
        first_line: Role,
    ) -> Place {
        if let Some(atom) = node.only_atom() {
            self.pen.token(atom);
            return start;
        }
        self.open_group(start);
        let mut group = GroupSoFar {
            start,
            in_sequence: start,
            level,
            first_line,
            last_term: None,
            is_joined: false,
            continuation: None,
        };
        let mut next_code = 0;
        for index in 0..node.children.len() {
            if let Item::Token(atom) = &mut node.children[index]
                && atom.kind.is_atom()
                && (index == 0 || self.pen.follow(atom))
            {
                if index == 0 {
                    self.pen.token(atom);
                }
                (group.last_term, group.is_joined) = (Some(index), false);
                continue;
            }
            // A comment takes the role of the code after it.
            if next_code <= index {
                let mut later = node.children[index..].iter();
                next_code = index + later.position(|child| !child.kind().is_trivia()).unwrap_or(0);
            }
            self.part_of_group(node, index, next_code, &mut group);
        }
        self.groups.pop();
        group.in_sequence
    }

    /// Writes the child at `index`, which has the role of the one at `code`.
    fn part_of_group(
        &mut self,
        node: &mut Node<'_>,
        index: usize,
        code: usize,
        group: &mut GroupSoFar,
    ) {
        let (code_kind, kind) = (node.children[code].kind(), node.children[index].kind());
        let continuation = self.continuation_role(&node.children[code], group);
        let mut role = match group.last_term {
            None => group.first_line,
            Some(_) if code_kind == Alternatives => {
                let starts_line = self.groups.last().is_some_and(|own| own.starts_line);
                let term =
                    node.term_chosen_for_bars(code).filter(|_| group.is_joined && starts_line);
                bar_role::<G>(
                    term.map_or(group.start, |term| Place { column: term.column, ..group.start }),
                )
            }
            // A line that a `\` leads to reads right where it was.
            Some(_) if group.is_joined && !node.touched => group.start.indented(),
            Some(_) => continuation.unwrap_or(group.start.indented().with(Leeway::Right)),
        };
        let sets_column = index == code || kind == Backslash && G::BACKSLASH_SETS_COLUMN;
        if !sets_column || self.within == Within::Armor {
            role = role.with(Leeway::Any);
        }
        let follows_block = group.last_term.is_some_and(|at| node.children[at].is_open_ended());
        if kind == Alternatives && group.last_term.is_some() {
            let first = node.children[index].as_node().and_then(|bars| bars.nodes().next());
            let is_split = first.is_some_and(bar_starts_later_line);
            if self.must_start_line_for_bars(group)
                || node.touched && (follows_block || is_split) && self.within != Within::Armor
            {
                start_line(&mut node.children[index]);
            }
            let (bars, least) =
                (&mut node.children[index], group.rightmost().aligned().with(Leeway::NotLeft));
            // Under a group that is left of the level, the `|` would leave the sequence.
            let is_left =
                group.start.column < least.anchor.column && !G::ANY_COLUMN_AFTER_SEPARATOR;
            if is_left && self.is_out_of_place(bars.first(), least) {
                self.pen.pad_past(bars.first(), least.anchor);
            }
            self.keep_to(bars, least);
        }
        let operand = self.note_operand(node, index, group.start);
        let place =
            if index == 0 { group.start } else { self.lead(&mut node.children[index], role) };
        if group.last_term.is_none()
            && index == code
            && node.children[..index].iter().any(|mark| mark.kind() == Semicolon)
        {
            group.start = place;
        }
        if kind == Alternatives && group.last_term.is_none() && !node.first().gap.is_line() {
            group.in_sequence = place;
        }
        let child = &mut node.children[index];
        if index > 0 && index == code && self.pen.so_far != crate::pen::LineSoFar::Code {
            if group.last_term.is_none() {
                (group.start, group.in_sequence) = (place, place);
                self.on_bar_line = false;
            } else if continuation.is_some() {
                group.continuation.get_or_insert(place);
            }
        }
        match child {
            Item::Token(token) => self.pen.token(token),
            Item::Node(bars) if kind == Alternatives => {
                let own = if group.last_term.is_some() { role } else { self.pen.here().aligned() };
                let is_mid_line = follows_block && !bars.first().gap.is_line();
                self.alternatives(
                    bars,
                    own,
                    if is_mid_line { LaterBars::UnderGroup } else { LaterBars::UnderFirst },
                );
            }
            Item::Node(term) => {
                let operator = group.continuation.filter(|operator| {
                    term.hang == Hang::Continuation && operator.column > group.start.column
                });
                self.term(
                    term,
                    role,
                    operator.or(operand).unwrap_or(group.start).indented().with(Leeway::Right),
                );
            }
        }
        if kind == Backslash {
            group.is_joined |= !node.children[index].gap().is_line();
        } else if !kind.is_trivia() && !matches!(kind, GroupComment | Semicolon) {
            (group.last_term, group.is_joined) = (Some(index), false);
        }
    }

    /// If the child at `index` hangs from an operand, the place of that.
    fn note_operand(&mut self, group: &Node<'_>, index: usize, start: Place) -> Option<Place> {
        group.children[index].as_node().filter(|term| term.hang == Hang::Operand)?;
        let name = group.first_operand().filter(|_| group.position_of(Operator) < Some(index))?;
        let place = Place { column: name.column, offset: name.offset.into(), ..start };
        self.groups.last_mut()?.operand = place;
        Some(place)
    }

    /// The role of `code`, if it is an operator that would continue `group` at the start of a line.
    fn continuation_role(&self, code: &Item<'_>, group: &GroupSoFar) -> Option<Role> {
        let continues = code.kind() == Operator
            && !group.is_joined
            && self.pen.notation.continues_line(&code.first().text);
        let step = self.generation.continuation(self.within).filter(|_| continues)?;
        Some(match (G::CONTINUATION_LEEWAY, group.continuation) {
            (Leeway::Right, Some(first)) => first.aligned().with(Leeway::None),
            // f(a, b        The operator has only to be right of the level.
            //    + c)
            (Leeway::Right, None)
                if let Some(level) = group.level
                    && !code.gap().is_standard()
                    && code.first().column as i32 <= group.start.old_column() =>
            {
                level.at(step).with(Leeway::Right)
            }
            (Leeway::Right, None) => group.rightmost().at(step).with(Leeway::Right),
            (leeway, _) => group.start.at(step).with(leeway),
        })
    }

    /// Whether a `|` on this line would not start alternatives of `group`.
    ///
    /// ```text
    /// x | a | b        a
    ///                    + b | c
    /// ```
    fn must_start_line_for_bars(&self, group: &GroupSoFar) -> bool {
        let is_continued = group.continuation.is_some() && !G::BAR_ENDS_INNERMOST;
        self.within != Within::Armor && self.pen.is_reshaped && (self.on_bar_line || is_continued)
    }
}

/// The role of the first `|` of the group that starts at `start`.
fn bar_role<G: Generation>(start: Place) -> Role {
    if G::BAR_IS_HALF_A_COLUMN_RIGHT {
        start.past(1).with(Leeway::NotLeft)
    } else {
        start.aligned().with(Leeway::None)
    }
}
