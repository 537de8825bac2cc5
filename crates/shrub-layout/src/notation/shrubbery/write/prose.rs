//! Writes an at-form. The lines of its text move together, and only as far as keeps its value.
//!
//! ```text
//! @note{Oaks grow        @annotation{Oaks grow
//!         slowly}                      slowly}
//! ```

use shrub_syntax::ColumnRule;
use shrub_syntax::SyntaxKind::*;

use super::{Generation, Opener, Writer};
use crate::pen::Role;
use crate::tree::{Freedom, Item, Node};

impl<G: Generation> Writer<'_, '_, G> {
    pub(super) fn at_form(&mut self, node: &mut Node<'_>, own: Role, first: Role) {
        for (index, part) in node.children.iter_mut().enumerate() {
            self.pen.leave_code();
            if index > 0 {
                self.pen.lead(part.first_mut(), own);
            }
            match part {
                Item::Token(token) => self.pen.token(token),
                Item::Node(part) => self.term(part, own, first),
            }
        }
        self.pen.end_at_form();
    }

    /// Writes an at-form's text, or the root of a document in text mode.
    pub(super) fn prose(&mut self, node: &mut Node<'_>) {
        let shift = self.shift(node);
        let margin = node.prose.as_ref().map_or(0, |prose| prose.margin);
        for (index, child) in node.children.iter_mut().enumerate() {
            let token = child.first_mut();
            if index > 0 && token.gap.is_line() {
                let indentation = token.gap.indentation();
                let width = indentation.chars().count() as u32;
                let target = match token.kind {
                    End if token.gap.is_standard() => 0,
                    CloseText | End => width.saturating_add_signed(shift),
                    // Here an escape is outside the text's margin, and means the same wherever that is.
                    _ if width == 0 && margin > 0 => 0,
                    _ => width.saturating_add_signed(shift),
                };
                self.pen.end_lines(&token.gap);
                self.pen.indent_like(indentation, target, ColumnRule::Graphemes);
                self.pen.margin = self.pen.here();
            }
            match child {
                Item::Token(token) => self.pen.token(token),
                Item::Node(escape) => {
                    // In top-level text, an escape stands for a group.
                    let (place, outer_groups) = (self.pen.here(), self.groups.len());
                    if outer_groups == 0 {
                        self.open_group(place);
                    }
                    self.term(escape, place.indented(), place.indented());
                    self.groups.truncate(outer_groups);
                }
            }
        }
    }

    /// How far the lines of the text whose opener is about to be written move.
    fn shift(&self, node: &Node<'_>) -> i32 {
        let Some(prose) = &node.prose else { return 0 };
        let opener = Opener { place: self.pen.here(), margin: self.pen.margin };
        let hung = self.hang(node.hang, opener, None).column as i32 + prose.offset;
        let first_line = || {
            let first = node.children.get(1).map_or("", |first| &first.first().text);
            let blanks = &first[..first.len() - first.trim_start().len()];
            let line = [self.pen.current_line(), &node.first().text, blanks].concat();
            ColumnRule::TabStops.width(&line) as i32
        };
        let margin = match prose.freedom {
            Freedom::Frozen => return 0,
            Freedom::UnderFirstLine => first_line(),
            Freedom::LeftOfFirstLine => hung.min(first_line()),
            Freedom::Free => hung,
        };
        margin.max(prose.floor as i32) - prose.margin as i32
    }
}
