//! Gives each line of a Bangra draft its anchor.

use shrub_syntax::SyntaxKind::*;

use super::{each_member, is_item, outlasts_its_line};
use crate::pen::{Leeway, Pen, Place, Role};
use crate::tree::{Gap, Item, Node};

const STEP: u32 = 4;

pub(super) fn file(pen: &mut Pen<'_>, root: &mut Node<'_>) {
    let (mut is_first, mut file) = (true, None);
    each_member(root, |member| {
        if !std::mem::take(&mut is_first) {
            pen.lead(member.first_mut(), Place::default().aligned());
        }
        let new = Naked { first_column: Some(member.first().column), ..Naked::new(pen.here()) };
        match member {
            Item::Token(token) if token.kind.is_comment() || token.kind == ByteOrderMark => {
                pen.token(token)
            }
            _ => file.get_or_insert(new).value(pen, member),
        }
    });
}

/// A naked group that is being written.
struct Naked {
    anchor: Place,
    /// For the file, the column that its first token had. Its child lines may be there too.
    first_column: Option<u32>,
    /// Whether the last of them is, so that a later one further right would be its child.
    is_flush: bool,
    /// The start of the last child line, unless a `\` of the group's own has followed it.
    child_line: Option<Place>,
    /// Whether the next item is the group's own even if it starts a line, as the first is and one after a `\`.
    is_spliced: bool,
    /// Whether a `\` has spliced in the current line, whose items may then be in any column.
    on_spliced_line: bool,
}

impl Naked {
    fn new(anchor: Place) -> Naked {
        Naked {
            anchor,
            first_column: None,
            is_flush: false,
            child_line: None,
            is_spliced: true,
            on_spliced_line: false,
        }
    }

    /// Writes `item`, whose gap has been written, with the members of a naked list as those of this group.
    fn value(&mut self, pen: &mut Pen<'_>, item: &mut Item<'_>) {
        match item {
            Item::Node(list) if list.kind == NakedList => {
                let (mut is_first, leeway) =
                    (true, if list.touched { Leeway::None } else { Leeway::Any });
                let (start, starts_line) = (pen.here(), list.first().gap.is_line());
                let old_start = list.first().column;
                each_member(list, |member| {
                    // After a `\` that ends a line, the list starts right of its anchor.
                    if member.kind().is_comment()
                        && starts_line
                        && start.column > self.anchor.column
                    {
                        pen.lead(member.first_mut(), start.past(STEP));
                    } else if member.kind().is_comment()
                        && member.first().column > old_start
                        && !self.is_flush
                    {
                        pen.lead(member.first_mut(), self.anchor.past(STEP));
                    } else if !std::mem::take(&mut is_first) {
                        self.lead(pen, member, leeway);
                    }
                    self.member(pen, member);
                });
            }
            Item::Node(list) => {
                let hang =
                    if pen.margin.column < self.anchor.column { self.anchor } else { pen.margin };
                Coated::new(hang).list(pen, list);
            }
            Item::Token(token) => pen.token(token),
        }
    }

    fn lead(&mut self, pen: &mut Pen<'_>, member: &mut Item<'_>, leeway: Leeway) {
        let is_own = member.kind() == Semicolon || self.child_line.is_none();
        let token = member.first_mut();
        let is_at_edge =
            token.gap.is_line() && self.first_column.is_some_and(|first| token.column <= first);
        let step = if self.is_flush || is_at_edge { 0 } else { STEP };
        if token.gap.is_line() && !token.kind.is_comment() && !self.is_spliced {
            self.is_flush = step == 0 && token.kind != Backslash;
        }
        // After a token that spans lines, one that is not right of the anchor would end the group.
        let is_too_far_left =
            !token.gap.is_line() && pen.column + token.gap.width() <= self.anchor.column;
        if is_too_far_left
            && is_own
            && !self.on_spliced_line
            && self.first_column.is_none()
            && !token.kind.is_comment()
        {
            token.gap = Gap::spaces(self.anchor.column + 1 - pen.column);
        }
        let leeway = if token.kind.is_comment() || self.is_spliced { Leeway::Any } else { leeway };
        pen.lead(token, self.anchor.past(step).with(leeway));
    }

    fn member(&mut self, pen: &mut Pen<'_>, member: &mut Item<'_>) {
        // After a child that spans lines, an item in the right column starts the next child line.
        let follows_long_child =
            self.child_line.is_some_and(|line| line.line_start != pen.here().line_start);
        let starts_own_line = (member.gap().is_line() || follows_long_child) && !self.is_spliced;
        if member.kind() == Backslash {
            (self.child_line, self.is_spliced) =
                (self.child_line.filter(|_| !starts_own_line), true);
            self.on_spliced_line = true;
        } else if is_item(member) && starts_own_line {
            (self.child_line, self.on_spliced_line) = (Some(pen.here()), false);
            self.is_flush &= pen.column <= self.anchor.column;
        }
        match self.child_line {
            Some(line) if is_item(member) && !(starts_own_line && outlasts_its_line(member)) => {
                Naked { on_spliced_line: self.on_spliced_line, ..Naked::new(line) }
                    .value(pen, member)
            }
            _ => self.value(pen, member),
        }
        self.is_spliced &= !is_item(member) && member.kind() != Semicolon;
    }
}

/// A coated list that is being written.
struct Coated {
    /// What its lines are indented from.
    hang: Place,
    /// The last `\`. A later line right of it would belong to the naked group that it starts.
    backslash: Option<Place>,
    awaits_naked: bool,
    /// Whether a second `\` has spliced in the first line of that group.
    is_spliced: bool,
}

impl Coated {
    fn new(hang: Place) -> Coated {
        Coated { hang, backslash: None, awaits_naked: false, is_spliced: false }
    }

    fn role(&self, member: &Item<'_>) -> Role {
        match self.backslash {
            _ if member.kind().is_closer() => self.hang.aligned(),
            Some(backslash) => backslash.past(if self.awaits_naked { STEP } else { 0 }),
            None => self.hang.past(STEP),
        }
    }

    /// Writes a bracket, or a run in one.
    fn list(&mut self, pen: &mut Pen<'_>, list: &mut Node<'_>) {
        let mut index = 0;
        each_member(list, |member| {
            if index > 0 {
                let role = self.role(member);
                pen.lead(member.first_mut(), role);
            }
            let is_head = index == 1;
            index += 1;
            match (member, self.backslash.filter(|_| self.awaits_naked)) {
                (item, Some(anchor)) if is_item(item) => {
                    self.awaits_naked = false;
                    Naked { on_spliced_line: self.is_spliced, ..Naked::new(anchor) }
                        .value(pen, item);
                }
                (Item::Node(run), _) if run.kind == NakedList => self.list(pen, run),
                (Item::Node(inner), _) => {
                    Coated::new(if is_head { pen.here() } else { pen.margin }).list(pen, inner)
                }
                (Item::Token(token), pending) => {
                    if token.kind == Backslash {
                        (self.backslash, self.awaits_naked) = (pending.or(Some(pen.here())), true);
                        self.is_spliced = pending.is_some();
                    }
                    pen.token(token);
                }
            }
        });
    }
}
