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

use super::level::Sequence;
use super::{Generation, Opener, Writer};
use crate::pen::{Distance, Leeway, LineSoFar, Place, Role};
use crate::rules::Within;
use crate::tree::{Item, Node};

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

    /// Writes the child at `index`, which starts at `place`.
    fn member(&mut self, node: &mut Node<'_>, index: usize, place: Place, sequence: &mut Sequence) {
        let kind = node.children[index].kind();
        if self.is_at_line_start() && index > 0 && !kind.is_trivia() && !kind.is_closer() {
            self.on_bar_line = false;
        }
        let follows_splice = self.follows_splice(node, index);
        match &mut node.children[index] {
            Item::Node(group) if kind == Group => {
                let counted =
                    sequence.level.filter(|&level| follows_splice && !self.is_at(level, place));
                let place = sequence.backslash.take().or(counted).unwrap_or(place);
                self.group_of(sequence, group, place);
            }
            Item::Node(splice) => {
                let role = sequence.group_role();
                sequence.level.get_or_insert(place);
                self.open_group(place);
                self.term(splice, role, place.indented());
                self.groups.pop();
            }
            Item::Token(_) => self.mark(node, index, place, sequence),
        }
    }

    /// Whether no code has been written on this line.
    fn is_at_line_start(&self) -> bool {
        matches!(self.pen.so_far, LineSoFar::Nothing | LineSoFar::Comments)
    }

    /// Whether what is about to be written at `place` plainly starts a line at `level`.
    fn is_at(&self, level: Place, place: Place) -> bool {
        let has_tabs = level.after_tab || place.after_tab;
        self.is_at_line_start() && level.column == place.column && !has_tabs
    }

    fn group_of(&mut self, sequence: &mut Sequence, group: &mut Node<'_>, place: Place) {
        // `#//⏎a`: the line after the comment is placed as the comment's is.
        let first_line = if self.is_at_line_start() {
            sequence.group_role()
        } else {
            sequence.level.unwrap_or(place).aligned().with(Leeway::None)
        };
        let start = self.group(group, place, sequence.level, first_line);
        sequence.starts_with_bar |= sequence.level.is_none() && group.starts_with_bar();
        sequence.level.get_or_insert(start);
    }

    /// Writes the token at `index`, and notes what it means for the lines after it.
    fn mark(&mut self, node: &mut Node<'_>, index: usize, place: Place, sequence: &mut Sequence) {
        let mut backslashes =
            node.children[..index].iter().rev().take_while(|mark| mark.kind() == Backslash);
        let starts_line = self.is_at_line_start() && backslashes.all(|mark| mark.gap().is_line());
        let kind = node.children[index].kind();
        match kind {
            Bar => {
                // A tab cannot stand under a `|`.
                let has_tabs = self.pen.unit.contains('\t');
                let step = if has_tabs { Distance::Spaces(2) } else { Distance::Indent };
                (sequence.bar, sequence.first) = (Some(place), place.at(step).with(Leeway::Right));
                self.on_bar_line = true;
            }
            Colon => self.on_bar_line &= !G::BAR_ENDS_INNERMOST,
            Comma => self.on_bar_line = false,
            Semicolon if node.kind != Splice => {
                sequence.level.get_or_insert(sequence.backslash.take().unwrap_or(place));
            }
            Backslash if starts_line && G::BACKSLASH_SETS_COLUMN => {
                sequence.backslash.get_or_insert(place);
            }
            _ if kind.is_opener() && sequence.level.is_none() => {
                let opener = *sequence.opener.insert(Opener { place, margin: self.pen.margin });
                sequence.first = match node.kind {
                    Alternative => sequence.first.with(Leeway::Any),
                    // The content of `'⏎«` may hang from the `«`, so that cannot go by the hang.
                    Quotes if index == 0 && node.position_of(OpenGuillemet).is_some() => {
                        place.indented()
                    }
                    _ => self.hang(self.within_line(node.hang), opener, None).indented(),
                };
                self.on_bar_line = false;
            }
            _ => {}
        }
        self.pen.token(node.children[index].first_mut());
        // [a        A `,` that starts a line counts as whitespace.
        // ,b]
        if kind == Comma && starts_line && !G::ANY_COLUMN_AFTER_SEPARATOR {
            self.pen.so_far = LineSoFar::Comments;
        }
    }
}
