//! Finds the role of each later member of a [`Sequence`], and starts a line where one cannot stay.
//!
//! ```text
//! a: f(        `c` is left of `f`, so its block would take in a line under `f`. It gets a line of its own.
//! ); c:
//!     d
//! ```

use shrub_syntax::SyntaxKind::*;

use super::level::Sequence;
use super::{Generation, Opener, Writer, start_line};
use crate::pen::{Leeway, LineSoFar, Place, Role};
use crate::rules::Within;
use crate::tree::{Gap, Hang, Item, Node, Spacing, Token};

impl<G: Generation> Writer<'_, '_, G> {
    /// Writes the gap before the child at `index`.
    pub(super) fn lead_member(
        &mut self,
        node: &mut Node<'_>,
        index: usize,
        sequence: &Sequence,
    ) -> Place {
        let role = match (node.children[index].kind(), sequence.opener) {
            (Bar, _) => sequence.own,
            (kind, Some(opener)) if kind.is_closer() => self.closer_role(node, opener, sequence),
            (Comma, _) => {
                self.keep_out_of_block(node, index, sequence);
                sequence.group_role().with(Leeway::NotRight)
            }
            (Backslash, _) if G::BACKSLASH_SETS_COLUMN => sequence.group_role(),
            (Group | Splice | Semicolon, _) => self.code_role(node, index, sequence),
            _ => sequence.group_role().with(Leeway::Any),
        };
        self.lead(&mut node.children[index], role)
    }

    fn closer_role(&self, node: &Node<'_>, opener: Opener, sequence: &Sequence) -> Role {
        let was_below = node.nodes().next().is_some_and(|it| it.first().line != node.first().line);
        let is_below = sequence.level.is_some_and(|it| it.line_start != opener.place.line_start);
        match node.hang {
            // The closer of `'«` that hangs from the `«` goes under the `'`.
            Hang::Opener | Hang::Content if was_below && is_below => sequence.start.aligned(),
            hang => self.hang(self.within_line(hang), opener, sequence.level).aligned(),
        }
    }

    /// A separator that starts a line right of the level would be in the block above, if that moved left.
    fn keep_out_of_block(&self, node: &mut Node<'_>, index: usize, sequence: &Sequence) {
        let gap = node.children[index].gap();
        if gap.is_line()
            && matches!(gap.spacing, Spacing::Measured { offset: 1.., .. })
            && self.within != Within::Armor
            && !sequence.starts_with_bar
            && code_before(node, index).is_some_and(Item::is_open_ended)
        {
            node.children[index].gap_mut().standardize_line();
        }
    }

    /// The role of the group, the splice or the `;` at `index`.
    fn code_role(&mut self, node: &mut Node<'_>, index: usize, sequence: &Sequence) -> Role {
        let anywhere = sequence.group_role().with(Leeway::Any);
        if node.children[index].kind() == Semicolon {
            self.keep_out_of_block(node, index, sequence);
        }
        let child = &node.children[index];
        let starts_line = child.gap().is_line();
        if !starts_line && self.follows_splice(node, index) {
            self.place_after_splice(&mut node.children[index], sequence);
            return anywhere;
        }
        if let Some(owner) = sequence.owner().filter(|_| self.is_free_under_tab(child, sequence)) {
            return owner.indented();
        }
        // Among tabs no line can start after a `|«…»`.
        let must_stay = !starts_line
            && sequence.level.is_some_and(|level| level.after_tab)
            && code_before(node, index).is_some_and(ends_in_armored_bar);
        if self.within == Within::Armor || must_stay {
            return anywhere;
        }
        let is_free = G::ANY_COLUMN_AFTER_SEPARATOR
            && starts_line
            && sequence.opener.is_some()
            && code_before(node, index).is_some_and(|it| matches!(it.kind(), Comma | Semicolon));
        let role = self.place_group(&mut node.children[index], sequence);
        if !is_free {
            return role;
        }
        // Left of the level, its block would take in the next group.
        let could_take_in = node.children[index].is_open_ended()
            && node.children[index + 1..].iter().any(|later| later.kind() == Group);
        role.with(if could_take_in { Leeway::NotLeft } else { Leeway::Any })
    }

    fn place_after_splice(&mut self, group: &mut Item<'_>, sequence: &Sequence) {
        if sequence.level.is_some_and(|level| !self.pen.is_comparable(group.first(), level)) {
            self.keep_to(group, sequence.group_role());
        } else if let Some(owner) = sequence.owner() {
            self.keep_to(group, owner.aligned().with(Leeway::Right));
        }
    }

    /// A tab may hold the level in place while the owner moves past a free line that is left of it.
    fn is_free_under_tab(&self, child: &Item<'_>, sequence: &Sequence) -> bool {
        let was_left_of = |level: Place| (child.first().column as i32) < level.old_column();
        child.kind() == Group
            && child.gap().is_line()
            && !self.pen.is_reshaped
            && sequence.level.is_some_and(|level| level.after_tab && was_left_of(level))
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
            let is_continued =
                group.touched && group.children[1..].iter().any(|term| term.gap().is_line());
            // Among tabs, no spaces may bring it right of the level.
            let has_tabs = sequence.level.is_some_and(|level| level.after_tab);
            bars.is_some_and(|bars| {
                bars.gap().is_line() || follows_block || is_continued || has_tabs
            })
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
            && (sequence.level.is_none() || !G::ANY_COLUMN_AFTER_SEPARATOR)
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
    pub(super) fn follows_splice(&self, node: &Node<'_>, index: usize) -> bool {
        let previous = || node.children[..index].iter().rfind(|child| !child.kind().is_comment());
        self.within == Within::Lines
            && node.children[index].kind() == Group
            && previous().is_some_and(|previous| previous.kind() == Splice)
    }

    /// If the child at `index` is a `;` that may be changed, and whose group is too far left, a line end
    /// takes its place.
    pub(super) fn break_for_semicolon(
        &mut self,
        node: &mut Node<'_>,
        index: usize,
        sequence: &Sequence,
    ) {
        let semicolon = &node.children[index];
        let Some(level) = sequence.level.filter(|_| semicolon.kind() == Semicolon) else { return };
        let later = (index..node.children.len()).find(|&at| node.children[at].kind() == Group);
        let Some(next) = later else { return };
        let may_change =
            semicolon.gap().is_standard() || self.may_drop(semicolon, &node.children[next]);
        let is_one_line = !node.children[index + 1..=next].iter().any(|it| it.gap().is_line());
        let distance = semicolon.gap().width() + 1 + node.children[next].gap().width();
        let group_start = Token::new(Identifier, "", Gap::spaces(distance));
        if may_change
            && is_one_line
            && self.is_out_of_place(&group_start, level.aligned().with(Leeway::Right))
        {
            start_line(&mut node.children[next]);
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
}

fn code_before<'n, 'a>(node: &'n Node<'a>, index: usize) -> Option<&'n Item<'a>> {
    node.children[..index].iter().rfind(|child| !child.kind().is_trivia())
}

fn ends_in_armored_bar(group: &Item<'_>) -> bool {
    let last = group.as_node().and_then(|group| group.children.last());
    last.is_some_and(|bars| bars.kind() == Alternatives && !bars.is_open_ended())
}
