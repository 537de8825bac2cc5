//! Gives each gap in scope its standard form. Line breaks stay.

mod margins;
mod prose;

use shrub_layout::{Gap, Item, Node, Spacing, Token};
use shrub_syntax::SyntaxKind::*;
use shrub_syntax::{TextRange, TextSize};

pub(crate) use self::margins::part_header_from_body;
use crate::dialect::Dialect;
use crate::format::Formatting;
use crate::scope::Scope;

/// The most line ends in a row, which is two blank lines.
pub(crate) const MOST_BREAKS: u32 = 3;

/// Tidies the draft of a run. Returns whether any gap within a line was wider than the standard.
pub(crate) fn tidy(root: &mut Node<'_>, formatting: &Formatting<'_>) -> bool {
    let Formatting { document, dialect, ref scope, .. } = *formatting;
    let mut tidy =
        Tidy { formatting, dialect, scope, is_full: dialect.is_full(), has_wide_gaps: false };
    tidy.node(root);
    if root.kind == AtText {
        prose::end_with_line_end(root, scope);
    } else if root.origin == Some(TextRange::up_to(TextSize::of(document.text()))) {
        tidy.edges(root);
    }
    tidy.has_wide_gaps
}

struct Tidy<'a> {
    formatting: &'a Formatting<'a>,
    dialect: &'a dyn Dialect,
    scope: &'a Scope,
    is_full: bool,
    has_wide_gaps: bool,
}

impl Tidy<'_> {
    /// Tidies all of `node` but the gap before it.
    fn node(&mut self, node: &mut Node<'_>) {
        if matches!(node.kind, AtForm | AtText | AtComment) {
            return self.prose(node);
        }
        // The first line of a sequence sets the column of the rest, which a range may not cover.
        let mut sets_column =
            !self.scope.reaches_end_of(node.origin) && node.kind != Group && self.is_full;
        let mut has_lines = false;
        for index in 0..node.children.len() {
            let child = &node.children[index];
            has_lines |= index > 0 && child.gap().is_line() || child.kind() == BlockComment;
            let keeps_column = sets_column && child.gap().is_line();
            sets_column &= child.kind() != Group;
            if index > 0 && !keeps_column && self.scope.has(child.first()) {
                let spaces = self.dialect.spaces_before(node, index);
                self.gap(node.children[index].gap_mut(), spaces);
            }
            self.item(&mut node.children[index]);
        }
        if has_lines && self.is_full {
            // At the top level the edge is the standard place.
            if node.kind != Root || node.first().column > 0 {
                // At the edge, the comments that end an open block would no longer be in it.
                let is_open = matches!(node.kind, Block | Alternative) && !node.is_delimited();
                let last =
                    node.children.iter().rposition(|child| !is_open || !child.kind().is_comment());
                margins::keep_code_at_left_edge(&mut node.children[1..=last.unwrap_or(0)]);
            }
            if node.kind == Group {
                part_header_from_body(node, self.formatting);
            }
        }
    }

    #[inline(always)]
    fn item(&mut self, item: &mut Item<'_>) {
        match item {
            Item::Node(node) => {
                if node.touched && node.only_atom().is_none() {
                    self.node(node);
                }
            }
            Item::Token(token) => {
                if token.kind.is_comment() && self.scope.has(token) {
                    trim_comment(token);
                }
            }
        }
    }

    #[inline]
    fn gap(&mut self, gap: &mut Gap<'_>, spaces: Option<u32>) {
        if let Some(spaces) = spaces {
            self.has_wide_gaps |= !gap.is_line() && gap.written.len() > spaces as usize;
            gap.breaks = gap.breaks.min(MOST_BREAKS);
            gap.spacing = Spacing::Standard(spaces);
        } else if gap.is_line() && self.scope.is_everything() {
            // It keeps its distance from its anchor, in spaces.
            gap.written = "";
        }
    }

    /// A file starts with its first token and ends with one line end.
    fn edges(&self, root: &mut Node<'_>) {
        let first = usize::from(root.children[0].kind() == ByteOrderMark);
        let last = root.children.len() - 1;
        let token = root.children[first].first_mut();
        if self.scope.has(token) && self.scope.covers(root.origin) {
            token.gap = Gap { breaks: 0, spacing: Spacing::Standard(0), ..token.gap };
        }
        if first < last && self.scope.has(root.children[last].first()) {
            let end = root.children[last].gap_mut();
            *end = Gap { breaks: 1, spacing: Spacing::Standard(0), ..*end };
        }
    }
}

fn trim_comment(comment: &mut Token<'_>) {
    let blanks = [' ', '\t'];
    // In a `#!` comment, a `\` at the end of a line carries it on.
    let could_go_on = comment.text.starts_with("#!")
        && (comment.spans_lines() || comment.text.trim_end().ends_with(['\\', '!']));
    if !could_go_on && (comment.text.ends_with(blanks) || comment.spans_lines()) {
        let mut trimmed = std::string::String::with_capacity(comment.text.len());
        for line in comment.text.split_inclusive(['\n', '\r']) {
            let text = line.trim_end_matches(['\n', '\r']);
            trimmed.extend([text.trim_end_matches(blanks), &line[text.len()..]]);
        }
        comment.text = trimmed.into();
    }
}
