//! Gives each gap its standard form and drops the marks that do nothing. Line breaks stay.

mod gaps;
pub(crate) mod marks;
mod prose;
mod relatives;

use shrub_layout::{Draft, Gap, Item, Node, Rules, Spacing, Token};
use shrub_syntax::Notation;
use shrub_syntax::SyntaxKind::*;

use crate::scope::Scope;

/// The most line ends in a row, which is two blank lines.
const MOST_BREAKS: u32 = 3;

/// Returns whether any gap within a line was wider than a space.
pub(crate) fn tidy(draft: &mut Draft<'_>, scope: &Scope) -> bool {
    let mut tidy = Tidy { rules: draft.rules, scope, armored: false, has_wide_gaps: false };
    if draft.rules.notation == Notation::ShrubberyText {
        tidy.prose(&mut draft.root);
        prose::end_with_line_end(&mut draft.root, scope);
    } else {
        _ = if draft.rules.notation.is_shrubbery() {
            tidy.node(&mut draft.root)
        } else {
            tidy.relative(&mut draft.root)
        };
        tidy.edges(&mut draft.root);
    }
    tidy.has_wide_gaps
}

struct Tidy<'a> {
    rules: Rules,
    scope: &'a Scope,
    armored: bool,
    has_wide_gaps: bool,
}

impl Tidy<'_> {
    /// Tidies all of `node` but the gap before it, and returns whether any of it is in scope.
    fn node(&mut self, node: &mut Node<'_>) -> bool {
        let was_armored = self.armored;
        match node.kind {
            AtForm | AtText | AtComment => return self.prose(node),
            Group | Alternatives => {
                marks::drop_from_group(node, self.rules, self.scope, self.armored)
            }
            _ => {
                self.armored |= node.is_armor();
                marks::drop_from_sequence(node, self.rules, self.scope, self.armored);
            }
        }
        // The first line of a sequence sets the column of the rest, which a range may not cover.
        let mut sets_column = node.kind != Group && !self.scope.reaches_end_of(node.origin);
        for index in 0..node.children.len() {
            if index > 0 {
                let spaces = gaps::spaces_before(node, index);
                let child = &mut node.children[index];
                let keeps_column = sets_column && child.gap().is_line();
                sets_column &= child.kind() != Group;
                if self.scope.has(child.first()) && !keeps_column {
                    self.gap(child.gap_mut(), spaces);
                }
            }
            node.touched |= self.item(&mut node.children[index]);
        }
        self.armored = was_armored;
        node.touched
    }

    #[inline(always)]
    fn item(&mut self, item: &mut Item<'_>) -> bool {
        match item {
            Item::Node(node) => match node.only_atom().map(|atom| self.scope.has(atom)) {
                Some(is_in_scope) if node.kind == Group => {
                    node.touched |= is_in_scope;
                    node.touched
                }
                _ => self.node(node),
            },
            Item::Token(token) => {
                let is_in_scope = self.scope.has(token);
                if is_in_scope && token.kind.is_comment() {
                    trim_comment(token);
                }
                is_in_scope
            }
        }
    }

    #[inline]
    fn gap(&mut self, gap: &mut Gap<'_>, spaces: u32) {
        self.has_wide_gaps |= !gap.is_line() && gap.written.len() > 1;
        gap.breaks = gap.breaks.min(MOST_BREAKS);
        gap.spacing = Spacing::Standard(spaces);
    }

    /// A file starts with its first token and ends with one line end.
    fn edges(&self, root: &mut Node<'_>) {
        let first = usize::from(root.children[0].kind() == ByteOrderMark);
        let last = root.children.len() - 1;
        if self.scope.has(root.children[first].first())
            && self.scope.reaches_start_of(root.origin)
            && self.scope.reaches_end_of(root.origin)
        {
            // A Bangra symbol can start with what would be a byte-order mark there.
            let token = root.children[first].first_mut();
            token.gap = if first == 0 && token.text.starts_with('\u{feff}') {
                Gap::LINE
            } else {
                Gap::NONE
            };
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
    if comment.text.starts_with("#!")
        && (comment.spans_lines() || comment.text.trim_end().ends_with(['\\', '!']))
    {
        return;
    }
    if comment.text.ends_with(blanks) || comment.spans_lines() {
        let mut trimmed = std::string::String::with_capacity(comment.text.len());
        for line in comment.text.split_inclusive(['\n', '\r']) {
            let text = line.trim_end_matches(['\n', '\r']);
            trimmed.extend([text.trim_end_matches(blanks), &line[text.len()..]]);
        }
        comment.text = trimmed.into();
    }
}
