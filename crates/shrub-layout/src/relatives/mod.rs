//! The layout rules of shrubbery's relatives, a module for each.

mod bangra;
mod formula;
mod sapling;
mod sequence;
mod tuplex;

use shrub_syntax::SyntaxKind::{Backslash, LineComment};
use shrub_syntax::{Document, Notation};

pub use self::bangra::coat;
use crate::write::Pen;
use crate::{Item, Node};

/// All that formatting and editing need to know about a notation.
pub(crate) trait Relative: Sync {
    /// Writes all of `root` but the gap before it, giving each line its anchor.
    fn write(&self, pen: &mut Pen<'_>, root: &mut Node<'_>);

    /// Adds the line breaks and separators without which the touched nodes would read otherwise.
    fn mend(&self, root: &mut Node<'_>);

    /// Rewrites the touched nodes that no layout could express as they are.
    fn complete(&self, _root: &mut Node<'_>) {}

    /// The spaces that the standard style has before the child of `node` at `index`, which is not the first.
    /// For a line, any number asks for the standard indentation. `None` leaves the gap to the author.
    fn standard_gap(&self, node: &Node<'_>, index: usize) -> Option<u32>;

    /// The usual step of indentation.
    fn step(&self) -> &'static str {
        "  "
    }

    /// The step that new lines of `document` must have, where the notation leaves no choice.
    fn unit_of<'a>(&self, _document: &'a Document) -> Option<&'a str> {
        None
    }

    /// What starts a line comment.
    fn comment_mark(&self) -> &'static str {
        "//"
    }
}

pub(crate) fn of(notation: Notation) -> Option<&'static dyn Relative> {
    Some(match notation {
        Notation::Sapling => &sapling::Sapling,
        Notation::Bangra => &bangra::Bangra,
        Notation::Tuplex => &tuplex::Tuplex,
        Notation::Formula => &formula::Formula,
        _ => return None,
    })
}

/// Calls `mend` on each touched node with its parent's kind, outer ones first.
fn each_touched(
    node: &mut Node<'_>,
    parent: shrub_syntax::SyntaxKind,
    mend: &impl Fn(&mut Node<'_>, shrub_syntax::SyntaxKind),
) {
    if node.touched {
        mend(node, parent);
        let kind = node.kind;
        node.nodes_mut().for_each(|inner| each_touched(inner, kind, mend));
    }
}

/// What lies between some code and the code before it.
#[derive(Clone, Copy, Default)]
struct Between {
    /// The index of the code before it, if there is any.
    previous: Option<usize>,
    /// The most line ends in a row, outside comments.
    breaks: u32,
    /// Whether a comment that spans lines ends on the code's own line.
    follows_long_comment: bool,
    /// Whether a `\` is on the line of the code before.
    is_joined: bool,
}

impl Between {
    /// For each of `children` that is code, its index and what precedes it.
    fn each(children: &[Item<'_>]) -> Vec<(usize, Between)> {
        let (mut all, mut between) = (Vec::new(), Between::default());
        for (index, child) in children.iter().enumerate() {
            if index > 0 && child.gap().is_line() {
                (between.breaks, between.follows_long_comment) =
                    (between.breaks.max(child.gap().breaks), false);
            }
            match child.kind() {
                LineComment => between.breaks = between.breaks.max(1),
                Backslash => between.is_joined |= !between.has_line_end(),
                kind if kind.is_trivia() => between.follows_long_comment |= child.spans_lines(),
                _ => all.push((
                    index,
                    std::mem::replace(
                        &mut between,
                        Between { previous: Some(index), ..Between::default() },
                    ),
                )),
            }
        }
        all
    }

    fn has_line_end(self) -> bool {
        self.breaks > 0 || self.follows_long_comment
    }
}
