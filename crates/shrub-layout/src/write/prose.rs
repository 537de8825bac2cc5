//! Writes the text of an at-form. Its lines move together, and only as far as keeps its value.

use shrub_syntax::ColumnRule;
use shrub_syntax::SyntaxKind::*;

use super::{Opener, Writer};
use crate::tree::Freedom;
use crate::{Item, Node, Spacing};

impl Writer<'_> {
    /// Writes an at-form's text, or the root of a document in text mode.
    pub(super) fn prose(&mut self, node: &mut Node<'_>) {
        let (shift, margin) =
            (self.shift(node), node.prose.as_ref().map_or(0, |prose| prose.margin));
        let is_outermost = self.groups.is_empty();
        for (index, child) in node.children.iter_mut().enumerate() {
            let token = child.first_mut();
            if index > 0 && token.gap.is_line() {
                let (gap, is_closer) = (token.gap, matches!(token.kind, CloseText | End));
                let width = gap.indentation().chars().count() as u32;
                let target = match gap.spacing {
                    Spacing::Standard(_) if token.kind == End => 0,
                    // Here an escape is outside the text's margin, and means the same wherever that is.
                    _ if width == 0 && margin > 0 && !is_closer => 0,
                    _ => width.saturating_add_signed(shift),
                };
                self.pen.end_lines(&gap, token.origin.is_none());
                self.pen.indent_like(gap.indentation(), target, ColumnRule::Graphemes);
                self.pen.margin = self.pen.here();
            }
            let place = self.pen.here();
            match child {
                Item::Token(token) => self.pen.token(token),
                Item::Node(escape) => {
                    if is_outermost {
                        self.groups.push(place);
                    }
                    self.term(escape, place, place.indented());
                    if is_outermost {
                        self.groups.pop();
                    }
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
            let line = [
                self.pen.current_line(),
                &node.first().text,
                &first[..first.len() - first.trim_start().len()],
            ]
            .concat();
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
