//! The first step of the canonical style, which forgets the author's layout.
//!
//! Each gap is set from the tree alone, with as few line ends as the style allows. Only comments, blank lines between
//! groups and trailing commas are looked at besides. The lines that are then too long are broken as in any style.
//! Breaking adds none of those three, so it leaves no trace for the next run.

mod groups;
mod sequences;

use shrub_layout::{Draft, Gap, Hang, Item, Node, Run, Spacing};
use shrub_syntax::SyntaxKind::*;

use self::sequences::Spread;
use crate::format::Formatting;
use crate::outline::Place;
use crate::prose::is_displayed;

/// Puts the closer after each trailing comma on a line of its own, before mending takes the comma for idle.
pub(crate) fn open_lists(formatting: &Formatting<'_>, node: &mut Node<'_>) {
    if sequences::has_trailing_comma(node)
        && formatting.has_all(node)
        && let Some(closer) = node.children.last_mut()
    {
        closer.gap_mut().break_line();
    }
    let is_text = node.kind == AtText;
    for index in 0..node.children.len() {
        if node.children[index].as_node().is_some()
            && (!is_text || is_displayed(node, index))
            && let Item::Node(inner) = &mut node.children[index]
        {
            open_lists(formatting, inner);
        }
    }
}

pub(crate) fn reset_gaps(formatting: &Formatting<'_>, run: &Run<'_>, draft: &mut Draft<'_>) {
    let reset = Reset { formatting, indent: draft.unit.len() as u32 };
    if draft.root.kind == AtText {
        reset.prose(&mut draft.root);
    } else {
        reset.lines(&mut draft.root, formatting.outliner.place_of(run), Seat::Statement);
    }
}

/// Its methods set all the gaps in a node but the one before it, and return its [`Shape`].
struct Reset<'f> {
    formatting: &'f Formatting<'f>,
    indent: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    OneLine,
    Lines,
}

/// What a group is to the code around it.
#[derive(Clone, Copy, PartialEq)]
enum Seat {
    /// It starts a line of a block.
    Statement,
    /// It is on the line of a `|`.
    Case,
    /// It is in a bracket, or beside a `:`.
    Operand,
}

impl Reset<'_> {
    /// For any node that a group holds, but a block or alternatives.
    fn term(&self, node: &mut Node<'_>, place: Place) -> Shape {
        match node.kind {
            AtForm => self.at_form(node, Hang::Group(0)),
            _ if node.takes_commas() => self.list(node, place, Hang::Group(0)),
            _ => self.lines(node, place, Seat::Operand),
        }
    }

    /// `hang` is [`Hang::Margin`] for an escape in prose.
    fn at_form(&self, form: &mut Node<'_>, hang: Hang) -> Shape {
        for part in form.nodes_mut() {
            match part.kind {
                AtText => {
                    if hang != Hang::Margin
                        && self.formatting.has_all(part)
                        && !self.formatting.is_prose()
                    {
                        part.standardize_prose(self.indent);
                    }
                    self.prose(part);
                }
                AtArguments => _ = self.list(part, Place::AT_FORM, hang),
                // @(import:
                //     trees open)
                Parens if hang == Hang::Margin => {
                    self.groups(part, Place::AT_FORM, Seat::Statement, Seat::Statement);
                    self.separate(part, Spread::Between, hang);
                }
                _ => _ = self.term(part, Place::AT_FORM),
            }
        }
        shape_of(form)
    }

    /// An escape that is part of a sentence keeps its lines, as the sentence does.
    fn prose(&self, text: &mut Node<'_>) {
        for index in 0..text.children.len() {
            let is_displayed = is_displayed(text, index);
            match &mut text.children[index] {
                Item::Node(form) if form.kind == AtForm && is_displayed => {
                    _ = self.at_form(form, Hang::Margin)
                }
                Item::Node(form) if form.kind == AtForm => {
                    form.nodes_mut()
                        .filter(|part| part.kind == AtText)
                        .for_each(|inner| self.prose(inner));
                }
                _ => {}
            }
        }
    }
}

fn shape_of(node: &Node<'_>) -> Shape {
    if node.spans_lines() { Shape::Lines } else { Shape::OneLine }
}

/// Whether the comments at the end of `items` keep what follows them off their line.
fn ends_line(items: &[Item<'_>]) -> bool {
    let mut comments = items.iter().rev().take_while(|item| item.kind().is_trivia());
    let is_final = |comment: &Item<'_>| {
        matches!(comment.kind(), LineComment | Header)
            || comment.gap().is_line()
            || comment.spans_lines()
    };
    comments.any(is_final)
        || items
            .iter()
            .rfind(|item| !item.kind().is_trivia())
            .and_then(Item::as_node)
            .is_some_and(|last| ends_line(&last.children))
}

/// A comment in the column of the code after it goes with that, even if the comment above is in that column too.
fn part_comments(children: &mut [Item<'_>]) {
    // The code after the end of a run is in the column of the run.
    let (margin, mut code_column) = (children[0].first().column, None);
    for first in children.iter_mut().rev().map(Item::first_mut) {
        if first.kind.is_comment() {
            first.gap.continues_comment &= code_column != Some(first.column);
        } else {
            code_column = Some(if first.kind == End { margin } else { first.column });
        }
    }
}

/// Gives `item` so many line ends before it, or if none, so many `spaces`.
fn set_gap(item: &mut Item<'_>, breaks: u32, spaces: u32) {
    let gap = item.gap_mut();
    let continues_comment = gap.continues_comment && breaks == 1;
    *gap =
        Gap { breaks, continues_comment, spacing: Spacing::Standard(spaces), written: gap.written };
}
