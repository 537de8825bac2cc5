//! Writes a run of alternatives. A later `|` that starts a line goes under the first.
//!
//! ```text
//! if a | b        if a | b | c
//!      | c
//! ```

use shrub_syntax::SyntaxKind::*;

use super::{Generation, Writer, start_line};
use crate::pen::{Leeway, Role};
use crate::rules::Within;
use crate::tree::{Item, Node};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum LaterBars {
    UnderFirst,
    /// So they go today if the first ends a block on its line, as in `a: b; | c⏎| d`.
    UnderGroup,
}

impl<G: Generation> Writer<'_, '_, G> {
    /// `own` is the role of the first `|`.
    pub(super) fn alternatives(&mut self, node: &mut Node<'_>, own: Role, later: LaterBars) {
        let is_armored = self.within == Within::Armor;
        let leeway = if is_armored { Leeway::Any } else { Leeway::None };
        let (mut first_bar, mut needs_line, mut is_joined) = (None, false, false);
        for (index, child) in node.children.iter_mut().enumerate() {
            let role = first_bar.unwrap_or(own);
            let Item::Node(alternative) = child else {
                self.lead(child, role.with(Leeway::Any));
                self.pen.token(child.first_mut());
                continue;
            };
            let has_own_line = bar_starts_later_line(alternative);
            if index > 0 {
                // a | b \        On a joined line, a `|` has to stay under the first.
                // c | d
                let has_slipped =
                    is_joined && !self.pen.keeps_distance(alternative.first(), role.anchor);
                if (needs_line || has_own_line && node.touched || has_slipped) && !is_armored {
                    start_line(child);
                }
                self.keep_to(child, role.with(Leeway::NotLeft));
                self.lead(child, role);
            }
            if child.gap().is_line() && node.touched && !is_armored {
                start_line(child);
            }
            let Item::Node(alternative) = child else { continue };
            let (line, added_breaks) = (self.pen.line, self.added_breaks);
            let bar = self.sequence(alternative, role, role);
            first_bar = first_bar.or(bar
                .filter(|_| later == LaterBars::UnderFirst)
                .map(|bar| bar.aligned().with(leeway)));
            is_joined = !G::BAR_ENDS_INNERMOST
                && self.pen.line != line
                && alternative.children.iter().any(|child| child.has(Backslash));
            // After an alternative that spans lines, the next has to start one.
            let ends_in_block = || alternative.last_code().is_some_and(Item::is_open_ended);
            needs_line = self.added_breaks != added_breaks
                || node.touched
                    && (self.pen.line != line || G::BAR_ENDS_INNERMOST && ends_in_block());
        }
    }
}

/// Whether the `|` of `alternative` starts a line below its `#//`, which then has to start one too.
pub(super) fn bar_starts_later_line(alternative: &Node<'_>) -> bool {
    let up_to_bar = &alternative.children[..=alternative.position_of(Bar).unwrap_or(0)];
    up_to_bar.iter().skip(1).any(|mark| mark.gap().is_line())
}
