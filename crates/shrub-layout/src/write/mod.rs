//! From a draft to text. This is where each line is given its anchor.
//!
//! Whoever holds a node writes the gap before it, because only the holder knows the node's role.

mod pen;
mod prose;

use shrub_syntax::Notation;
use shrub_syntax::SyntaxKind::*;

use self::pen::Step;
pub(crate) use self::pen::{Pen, Place, Role};
use crate::{Hang, Item, Line, Node, Rules};

#[derive(Clone, Copy)]
pub(crate) struct Style<'a> {
    pub(crate) rules: Rules,
    pub(crate) unit: &'a str,
    pub(crate) line_end: &'static str,
    /// Whether to start a new line where the rest of this one is too far left for a touched node.
    pub(crate) mends: bool,
    pub(crate) expected_size: usize,
}

pub(crate) struct Writer<'a> {
    pen: Pen<'a>,
    /// Where the open groups start, outermost first.
    groups: Vec<Place>,
    armored: bool,
    has_added_breaks: bool,
}

/// A bracket whose opener has been written.
#[derive(Clone, Copy)]
struct Opener {
    place: Place,
    margin: Place,
}

impl<'a> Writer<'a> {
    pub(crate) fn new(style: Style<'a>) -> Self {
        Writer { pen: Pen::new(style), groups: Vec::new(), armored: false, has_added_breaks: false }
    }

    pub(crate) fn into_text(self) -> std::string::String {
        self.pen.text
    }

    pub(crate) fn into_lines(self) -> Vec<Line> {
        self.pen.lines
    }

    pub(crate) fn has_added_breaks(&self) -> bool {
        self.has_added_breaks
    }

    pub(crate) fn pen(&mut self) -> &mut Pen<'a> {
        &mut self.pen
    }

    fn rules(&self) -> Rules {
        self.pen.style.rules
    }

    /// Writes the gap before the first token.
    pub(crate) fn start(&mut self, root: &mut Node<'_>) {
        self.pen.lead(root.children[0].first_mut(), Place::default().aligned());
    }

    /// Writes the rest of a document in shrubbery.
    pub(crate) fn shrubbery(&mut self, root: &mut Node<'_>) {
        let edge = Place::default().aligned();
        if self.rules().notation == Notation::ShrubberyText {
            self.prose(root)
        } else {
            _ = self.sequence(root, edge, edge)
        }
    }

    /// Starts a new line at `item` unless it starts at least `distance` columns right of `place`.
    fn keep_right_of(
        &mut self,
        item: &mut Item<'_>,
        place: Place,
        distance: u32,
        is_touched: bool,
    ) {
        let gap = item.gap_mut();
        if self.pen.style.mends
            && is_touched
            && !self.armored
            && !gap.is_line()
            && (self.pen.column + gap.width() < place.column + distance
                || !self.pen.is_comparable_to(place))
        {
            gap.break_line();
            self.has_added_breaks = true;
        }
    }

    fn hang(&self, hang: Hang, opener: Opener, content: Option<Place>) -> Place {
        match hang {
            Hang::Group(outward) => {
                self.groups.iter().rev().nth(outward.into()).copied().unwrap_or(opener.margin)
            }
            Hang::Margin | Hang::Continuation => opener.margin,
            Hang::Opener => opener.place,
            Hang::Content => content.unwrap_or(opener.place),
        }
    }

    /// Writes a node that holds groups, and returns the place of its `|`. Its first group has the role
    /// `first`, unless a `|` or an opener gives it another; `own` is the role of the node itself.
    fn sequence(&mut self, node: &mut Node<'_>, own: Role, mut first: Role) -> Option<Place> {
        let (was_armored, in_commas, start) = (self.armored, node.takes_commas(), self.pen.here());
        let (mut level, mut opener, mut bar) = (None::<Place>, None::<Opener>, None);
        // In 2019, a `\` that starts a line stands for the group after it.
        let (mut backslash, mut lacks_code) = (None, node.kind == Root);
        for (index, child) in node.children.iter_mut().enumerate() {
            // What neither starts a line nor sets a column needs no role.
            if index > 0 && !self.pen.is_in_line_comment() {
                let token = match child {
                    Item::Token(token) if token.kind == Comma || token.kind.is_closer() => {
                        Some(token)
                    }
                    Item::Node(group)
                        if group.kind == Group
                            && in_commas
                            && level.is_some()
                            && backslash.is_none() =>
                    {
                        group.only_atom()
                    }
                    _ => None,
                };
                if let Some(token) = token.filter(|token| !token.gap.is_line()) {
                    self.pen.follow(token);
                    lacks_code = false;
                    continue;
                }
            }
            let kind = child.kind();
            let role = match (kind, opener) {
                (Bar, _) => own,
                (_, Some(opener)) if kind.is_closer() => {
                    // The closer of `'«` that hangs from the `«` goes under the `'`.
                    let is_hanging =
                        level.is_some_and(|level| level.line_start != opener.place.line_start);
                    if node.hang == Hang::Opener && is_hanging {
                        start
                    } else {
                        self.hang(node.hang, opener, level)
                    }
                    .aligned()
                }
                _ => level.map_or(first, Place::aligned),
            };
            if (kind == Group || kind == Splice && level.is_none()) && !in_commas && index > 0 {
                let owner = (opener.is_none() && node.kind != Root).then_some(first.anchor);
                if let Some(place) = level.or(owner) {
                    self.keep_right_of(child, place, 1, node.touched);
                }
            }
            let place =
                if index == 0 { self.pen.here() } else { self.pen.lead(child.first_mut(), role) };
            let starts_line = child.gap().is_line() || place.column == 0;
            lacks_code = (lacks_code || starts_line || kind == BlockComment && child.spans_lines())
                && kind.is_trivia();
            match child {
                Item::Token(token) => {
                    if kind == Bar {
                        // A tab cannot stand under a `|`.
                        let step = if self.pen.style.unit.contains('\t') {
                            Step::Spaces(2)
                        } else {
                            Step::Indent
                        };
                        (bar, first) = (Some(place), Role { anchor: place, step });
                    } else if kind.is_opener() && level.is_none() {
                        let here = *opener.insert(Opener { place, margin: self.pen.margin });
                        first = if matches!((node.kind, node.hang), (Alternative, Hang::Group(0))) {
                            first
                        } else {
                            self.hang(node.hang, here, None).indented()
                        };
                        self.armored |= kind == OpenGuillemet
                            && matches!(node.kind, Block | Alternative | Splice);
                    } else if kind == Backslash && lacks_code && self.rules().is_proposal() {
                        backslash = backslash.or(Some(place));
                    }
                    self.pen.token(token);
                }
                Item::Node(inner) if kind == Group => {
                    let place = backslash.take().unwrap_or(place);
                    if let Some(atom) = inner.only_atom() {
                        self.pen.token(atom);
                        level.get_or_insert(place);
                        continue;
                    }
                    let after_comment =
                        if starts_line { role } else { level.unwrap_or(place).aligned() };
                    let start = self.group(inner, place, level, after_comment, in_commas);
                    level.get_or_insert(start);
                }
                Item::Node(inner) => {
                    level.get_or_insert(place);
                    self.groups.push(place);
                    self.term(inner, place, role);
                    self.groups.pop();
                }
            }
            if kind == Semicolon && node.kind != Splice {
                level.get_or_insert(backslash.take().unwrap_or(place));
            }
        }
        self.armored = was_armored;
        bar
    }

    /// Writes a group that starts at `start`, and returns the place that counts as its column. That differs
    /// if a `#//` has a line of its own, and then the next line has the role `after_comment`.
    fn group(
        &mut self,
        node: &mut Node<'_>,
        mut start: Place,
        level: Option<Place>,
        after_comment: Role,
        in_commas: bool,
    ) -> Place {
        self.groups.push(start);
        let rules = self.rules();
        let (mut has_terms, mut is_joined, mut continuation) = (false, false, None::<Place>);
        // A comment takes the role of the code after it.
        let mut next_code = 0;
        for index in 0..node.children.len() {
            if let Item::Token(token) = &mut node.children[index]
                && token.kind.is_atom()
            {
                if index == 0 {
                    self.pen.token(token);
                    has_terms = true;
                    continue;
                } else if has_terms && !token.gap.is_line() && !self.pen.is_in_line_comment() {
                    self.pen.follow(token);
                    is_joined = false;
                    continue;
                }
            }
            if next_code <= index {
                next_code = index
                    + node.children[index..]
                        .iter()
                        .position(|child| !child.kind().is_trivia())
                        .unwrap_or(0);
            }
            let rightmost = level.filter(|level| level.column > start.column).unwrap_or(start);
            let code = &node.children[next_code];
            let continues = has_terms
                && !is_joined
                && !self.armored
                && rules.continues_group(code.first(), in_commas);
            let role = match code.kind() {
                _ if !has_terms => after_comment,
                Alternatives => {
                    Role { anchor: start, step: Step::Spaces(u32::from(rules.is_proposal())) }
                }
                _ if continues && rules.is_proposal() => start.aligned(),
                _ if continues => continuation.map_or(rightmost.indented(), Place::aligned),
                _ => start.indented(),
            };
            let child = &mut node.children[index];
            // It may have been measured as the first line that continues its group, and now has to line up.
            if continues
                && continuation.is_some()
                && index == next_code
                && self.pen.style.mends
                && node.touched
            {
                child.gap_mut().realign();
            }
            if child.kind() == Alternatives && has_terms {
                self.keep_right_of(child, rightmost, 0, node.touched);
            }
            let place =
                if index == 0 { self.pen.here() } else { self.pen.lead(child.first_mut(), role) };
            if index == next_code && index > 0 && child.gap().is_line() {
                if !has_terms {
                    start = place;
                    self.groups.last_mut().into_iter().for_each(|last| *last = place);
                } else if continues {
                    continuation = continuation.or(Some(place));
                }
            }
            let kind = child.kind();
            match child {
                Item::Token(token) => self.pen.token(token),
                Item::Node(inner) => {
                    let owner = continuation.filter(|operator| {
                        inner.hang == Hang::Continuation && operator.column > start.column
                    });
                    self.term(
                        inner,
                        owner.unwrap_or(start),
                        if has_terms { role } else { place.aligned() },
                    );
                }
            }
            is_joined = if kind.is_trivia() {
                is_joined || kind == Backslash && !node.children[index].gap().is_line()
            } else {
                false
            };
            has_terms |= !kind.is_trivia() && !matches!(kind, GroupComment | Semicolon);
        }
        self.groups.pop();
        start
    }

    /// Writes a compound term of the group that starts at `group`.
    fn term(&mut self, node: &mut Node<'_>, group: Place, role: Role) {
        match node.kind {
            Alternatives => {
                let mut role = role;
                let mut is_settled = false;
                for (index, child) in node.children.iter_mut().enumerate() {
                    if index > 0 {
                        self.pen.lead(child.first_mut(), role);
                    }
                    match child {
                        Item::Token(token) => self.pen.token(token),
                        Item::Node(alternative) => {
                            let bar = self
                                .sequence(alternative, role, group.indented())
                                .filter(|_| !is_settled);
                            (role, is_settled) = (bar.map_or(role, Place::aligned), true);
                        }
                    }
                }
            }
            AtForm | AtComment => {
                for (index, child) in node.children.iter_mut().enumerate() {
                    if index > 0 {
                        self.pen.lead(child.first_mut(), role);
                    }
                    match child {
                        Item::Token(token) => self.pen.token(token),
                        Item::Node(part) => self.term(part, group, role),
                    }
                }
            }
            AtText => self.prose(node),
            _ => _ = self.sequence(node, role, group.indented()),
        }
    }
}
