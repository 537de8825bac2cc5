//! Writes a node that holds groups: the root, a bracket, a block or an alternative.
//!
//! ```text
//! f(              The first group is indented from what the node hangs from.
//!   a,            Its column is the *level*.
//!   // note       Later groups and comments go there,
//!   b
//! )               and a closer goes under what the node hangs from.
//!
//! f(a,            A first group on the opener's line sets the level just as well.
//!   b)
//! ```

use shrub_syntax::SyntaxKind::*;

use super::{Generation, Opener, Writer, start_line};
use crate::pen::{Distance, Leeway, LineSoFar, Place, Role};
use crate::rules::Within;
use crate::tree::{Gap, Hang, Item, Node, Spacing, Token};

/// The places that the later lines of a sequence depend on.
struct Sequence {
    start: Place,
    /// The role of the node itself, which its `|` has if a `#//` comes first.
    own: Role,
    /// The role of the first group.
    first: Role,
    /// Where the first group starts. It is the anchor of the later ones.
    level: Option<Place>,
    opener: Option<Opener>,
    bar: Option<Place>,
    /// A `\` that starts the line of the next group, and stands for it.
    backslash: Option<Place>,
    /// Whether the first group does, which puts the level half a column further right.
    starts_with_bar: bool,
}

impl Sequence {
    fn group_role(&self) -> Role {
        self.level.map_or(self.first, |level| level.aligned().with(Leeway::None))
    }

    /// Where a group may start that follows other code on its line. Further left, its block would take
    /// in the groups after it.
    ///
    /// ```text
    /// a: f(
    /// ); b:
    /// ```
    fn inline_role(&self) -> Option<Role> {
        self.level.or(self.owner()).map(|anchor| anchor.aligned().with(Leeway::Right))
    }

    /// For an open block or alternative, the place that all in it must be right of.
    fn owner(&self) -> Option<Place> {
        (self.opener.is_none() && self.first.leeway == Leeway::Right).then_some(self.first.anchor)
    }
}

impl<G: Generation> Writer<'_, '_, G> {
    /// Returns the place of the node's `|`.
    pub(super) fn sequence(
        &mut self,
        node: &mut Node<'_>,
        own: Role,
        first: Role,
    ) -> Option<Place> {
        let (outer, was_on_bar_line) = (self.within, self.on_bar_line);
        self.within = outer.inside(node);
        // How the inside of a bracket reads does not depend on the code around it.
        let was_reshaped = self.pen.is_reshaped;
        self.pen.is_reshaped &= node.touched || !(node.takes_commas() || node.kind == Quotes);
        let start = self.pen.here();
        let mut sequence = Sequence {
            start,
            own,
            first,
            level: None,
            opener: None,
            bar: None,
            backslash: None,
            starts_with_bar: false,
        };
        let mut index = 0;
        while index < node.children.len() {
            if index == 0 {
                self.member(node, index, start, &mut sequence);
            } else if !self.follow_plainly(&mut node.children[index], &sequence) {
                self.break_for_semicolon(node, index, &sequence);
                let place = self.lead_member(node, index, &sequence);
                self.member(node, index, place, &mut sequence);
            }
            index += 1;
        }
        (self.within, self.pen.is_reshaped) = (outer, was_reshaped);
        if sequence.opener.is_some() {
            self.on_bar_line = was_on_bar_line;
        }
        sequence.bar
    }

    /// Writes `child` and returns true if it neither starts a line nor sets a column, like all after the
    /// `a` of `f(a, b)`.
    #[inline(always)]
    fn follow_plainly(&mut self, child: &mut Item<'_>, sequence: &Sequence) -> bool {
        let is_later_argument = self.within == Within::Commas && sequence.level.is_some();
        let token = match child {
            Item::Token(token) if token.kind == Comma || token.kind.is_closer() => Some(token),
            Item::Node(group) if is_later_argument && group.kind == Group => group.only_atom(),
            _ => None,
        };
        let has_followed = token.is_some_and(|token| self.pen.follow(token));
        self.on_bar_line &= !has_followed;
        has_followed
    }

    /// If the child at `index` is a `;` that may be changed, and whose group is too far left, a line end
    /// takes its place.
    fn break_for_semicolon(&mut self, node: &mut Node<'_>, index: usize, sequence: &Sequence) {
        let semicolon = &node.children[index];
        if semicolon.kind() == Semicolon
            && let Some(level) = sequence.level
            && let Some(next) = node.children[index..].iter().position(|next| next.kind() == Group)
            && (semicolon.gap().is_standard()
                || self.may_drop(semicolon, &node.children[index + next]))
            && !node.children[index + 1..=index + next].iter().any(|next| next.gap().is_line())
            && self.is_out_of_place(
                &Token::new(
                    Identifier,
                    "",
                    Gap::spaces(
                        semicolon.gap().width() + 1 + node.children[index + next].gap().width(),
                    ),
                ),
                level.aligned().with(Leeway::Right),
            )
        {
            start_line(&mut node.children[index + next]);
            self.added_breaks += 1;
            if !G::ends_lines_with_semicolons(node) {
                node.children.remove(index);
            }
        }
    }

    /// Whether a line end can stand for the author's `semicolon`. Under the group above, a `|` would be that group's.
    fn may_drop(&self, semicolon: &Item<'_>, next: &Item<'_>) -> bool {
        self.pen.is_reshaped
            && !semicolon.gap().is_line()
            && !next.as_node().is_some_and(Node::starts_with_bar)
    }

    /// Writes the gap before the child at `index`.
    fn lead_member(&mut self, node: &mut Node<'_>, index: usize, sequence: &Sequence) -> Place {
        let starts_line =
            node.children[index].gap().is_line() && !node.children[index].kind().is_trivia();
        let previous = starts_line
            .then(|| node.children[..index].iter().rfind(|child| !child.kind().is_trivia()))
            .flatten();
        let follows_block = previous.is_some_and(Item::is_open_ended);
        let is_free = G::ANY_COLUMN_AFTER_SEPARATOR
            && sequence.opener.is_some()
            && previous.is_some_and(|mark| matches!(mark.kind(), Comma | Semicolon));
        let has_later_group =
            is_free && node.children[index + 1..].iter().any(|later| later.kind() == Group);
        let counts_as_level = self.follows_splice(node, index);
        let starts_below = node.children[index].kind().is_closer()
            && node.nodes().next().is_some_and(|first| first.first().line != node.first().line);
        let (hang, child) = (node.hang, &mut node.children[index]);
        // A separator that is right of the level would be in the block above, if that moved left.
        if follows_block
            && self.within != Within::Armor
            && matches!(child.kind(), Comma | Semicolon)
            && matches!(child.gap().spacing, Spacing::Measured { offset: 1.., .. })
            && !sequence.starts_with_bar
        {
            child.gap_mut().standardize_line();
        }
        let role = match (child.kind(), sequence.opener) {
            (Bar, _) => sequence.own,
            (kind, Some(opener)) if kind.is_closer() => {
                // The closer of `'«` that hangs from the `«` goes under the `'`.
                let hangs = starts_below
                    && sequence
                        .level
                        .is_some_and(|level| level.line_start != opener.place.line_start);
                match hang {
                    Hang::Opener | Hang::Content if hangs => sequence.start.aligned(),
                    _ => self.hang(self.within_line(hang), opener, sequence.level).aligned(),
                }
            }
            (Comma, _) => sequence.group_role().with(Leeway::NotRight),
            (Backslash, _) if G::BACKSLASH_SETS_COLUMN => sequence.group_role(),
            (Group, _) if counts_as_level && !starts_line => {
                if sequence.level.is_some_and(|level| !self.pen.is_comparable(child.first(), level))
                {
                    self.keep_to(child, sequence.group_role());
                } else if let Some(owner) = sequence.owner() {
                    self.keep_to(child, owner.aligned().with(Leeway::Right));
                }
                sequence.group_role().with(Leeway::Any)
            }
            // A tab may hold the level in place while the owner moves past a free line that is left of it.
            (Group, None)
                if starts_line
                    && !self.pen.is_reshaped
                    && let Some(owner) = sequence.owner()
                    && sequence.level.is_some_and(|level| {
                        level.after_tab && (child.first().column as i32) < level.old_column()
                    }) =>
            {
                owner.indented()
            }
            (Group | Splice | Semicolon, _) if self.within != Within::Armor => {
                let role = self.place_group(child, sequence);
                if !is_free {
                    role
                } else if child.is_open_ended() && has_later_group {
                    // Left of the level, its block would take in the next group.
                    role.with(Leeway::NotLeft)
                } else {
                    role.with(Leeway::Any)
                }
            }
            _ => sequence.group_role().with(Leeway::Any),
        };
        self.lead(&mut node.children[index], role)
    }

    /// Starts a line at `group` if it cannot be where it is, and returns its role.
    fn place_group(&mut self, group: &mut Item<'_>, sequence: &Sequence) -> Role {
        let starts_with_bar = group.as_node().is_some_and(Node::starts_with_bar);
        // A `|` under a group that is left of the level would leave the sequence.
        let has_bar_line = || {
            let Some(group) = group.as_node() else { return false };
            let mut code = group.children.iter().rev().filter(|child| !child.kind().is_trivia());
            let bars = code.next().filter(|last| last.kind() == Alternatives);
            let follows_block = group.touched && code.next().is_some_and(Item::is_open_ended);
            // Among tabs, no spaces may bring it right of the level.
            let has_tabs = sequence.level.is_some_and(|level| level.after_tab);
            bars.is_some_and(|bars| bars.gap().is_line() || follows_block || has_tabs)
        };
        // A `;` may be left of its level, as long as the two can be compared and it is right of the owner.
        let is_comparable =
            sequence.level.is_none_or(|level| self.pen.is_comparable(group.first(), level));
        let is_placed = self.within == Within::Lines
            && (group.kind() != Semicolon || !is_comparable)
            || starts_with_bar
            || !G::ANY_COLUMN_AFTER_SEPARATOR && has_bar_line();
        if let Some(role) =
            sequence.inline_role().filter(|_| is_placed && self.pen.so_far == LineSoFar::Code)
        {
            self.keep_to(group, role);
        } else if let Some(owner) = sequence.owner()
            && group.kind() == Semicolon
            && self.pen.so_far == LineSoFar::Code
            && !G::ANY_COLUMN_AFTER_SEPARATOR
        {
            self.keep_to(group, owner.aligned().with(Leeway::Right));
        }
        let role = sequence.group_role();
        if starts_with_bar && self.on_bar_line && self.pen.is_reshaped {
            // In `| | a`, the second `|` would end the first alternative.
            start_line(group);
        }
        match role.leeway {
            Leeway::Right if starts_with_bar && sequence.bar.is_none() => {
                role.with(Leeway::NotLeft)
            }
            _ => role,
        }
    }

    /// In `;«a» b`, the `b` counts as being at the level.
    fn follows_splice(&self, node: &Node<'_>, index: usize) -> bool {
        let previous = || node.children[..index].iter().rfind(|child| !child.kind().is_comment());
        self.within == Within::Lines
            && node.children[index].kind() == Group
            && previous().is_some_and(|previous| previous.kind() == Splice)
    }

    /// Writes the child at `index`, which starts at `place`.
    fn member(&mut self, node: &mut Node<'_>, index: usize, place: Place, sequence: &mut Sequence) {
        let follows_splice = self.follows_splice(node, index);
        let before = node.children[..index].iter().rev();
        let is_joined =
            before.take_while(|mark| mark.kind() == Backslash).any(|mark| !mark.gap().is_line());
        let awaits_guillemet =
            index == 0 && node.kind == Quotes && node.position_of(OpenGuillemet).is_some();
        let (holder, hang, child) = (node.kind, node.hang, &mut node.children[index]);
        let starts_line = matches!(self.pen.so_far, LineSoFar::Nothing | LineSoFar::Comments);
        let kind = child.kind();
        if starts_line && index > 0 && !kind.is_trivia() && !kind.is_closer() {
            self.on_bar_line = false;
        }
        match child {
            Item::Node(group) if kind == Group => {
                let place = sequence
                    .backslash
                    .take()
                    .or(sequence.level.filter(|level| {
                        let has_tabs = level.after_tab || place.after_tab;
                        follows_splice
                            && !(starts_line && level.column == place.column && !has_tabs)
                    }))
                    .unwrap_or(place);
                // `#//⏎a`: the line after the comment is placed as the comment's is.
                let first_line = match sequence.level {
                    _ if starts_line => sequence.group_role(),
                    level => level.unwrap_or(place).aligned().with(Leeway::None),
                };
                let start = self.group(group, place, sequence.level, first_line);
                sequence.starts_with_bar |= sequence.level.is_none() && group.starts_with_bar();
                sequence.level.get_or_insert(start);
            }
            Item::Node(splice) => {
                let role = sequence.group_role();
                sequence.level.get_or_insert(place);
                self.open_group(place);
                self.term(splice, role, place.indented());
                self.groups.pop();
            }
            Item::Token(token) => {
                match kind {
                    Bar => {
                        // A tab cannot stand under a `|`.
                        let step = if self.pen.unit.contains('\t') {
                            Distance::Spaces(2)
                        } else {
                            Distance::Indent
                        };
                        (sequence.bar, sequence.first) =
                            (Some(place), place.at(step).with(Leeway::Right));
                        self.on_bar_line = true;
                    }
                    Colon => self.on_bar_line &= !G::BAR_ENDS_INNERMOST,
                    Comma => self.on_bar_line = false,
                    Semicolon if holder != Splice => {
                        sequence.level.get_or_insert(sequence.backslash.take().unwrap_or(place));
                    }
                    Backslash if starts_line && !is_joined && G::BACKSLASH_SETS_COLUMN => {
                        sequence.backslash.get_or_insert(place);
                    }
                    _ if kind.is_opener() && sequence.level.is_none() => {
                        let opener =
                            *sequence.opener.insert(Opener { place, margin: self.pen.margin });
                        sequence.first = match holder {
                            Alternative => sequence.first.with(Leeway::Any),
                            // The content of `'⏎«` may hang from the `«`, so that cannot go by the hang.
                            _ if awaits_guillemet => place.indented(),
                            _ => self.hang(self.within_line(hang), opener, None).indented(),
                        };
                        self.on_bar_line = false;
                    }
                    _ => {}
                }
                self.pen.token(token);
                // [a        A `,` that starts a line counts as whitespace.
                // ,b]
                if kind == Comma && starts_line && !is_joined && !G::ANY_COLUMN_AFTER_SEPARATOR {
                    self.pen.so_far = LineSoFar::Comments;
                }
            }
        }
    }
}
