//! An at-form lowers to its command, then one pair of parentheses with its arguments and its texts.

use shrub_syntax::SyntaxKind::{AtArguments, AtText};
use shrub_syntax::green::Node;
use shrub_syntax::prose::{Piece, Prose};
use shrub_syntax::{TextRange, TextSize};

use super::{Lowering, located, located_group, unreadable};
use crate::{Atom, Bracket, Group, Term, TermKind};

impl Lowering<'_> {
    pub(super) fn at_form(&self, node: Node<'_>, terms: &mut Vec<Term>) {
        let first = terms.len();
        self.extend_terms(node.children(), terms);
        let (mut arguments, mut range, mut is_broken) =
            (Vec::new(), None, self.has_broken_mark(node));
        for part in node.child_nodes() {
            match part.kind() {
                AtArguments => arguments = self.sequence(part),
                AtText => {
                    let text = located(
                        TermKind::Bracketed(Bracket::Brackets, self.text(part)),
                        part.range(),
                    );
                    arguments.push(located_group(vec![text], part.range()));
                }
                _ => continue,
            }
            is_broken |= self.has_broken_mark(part);
            range = Some(part.range().cover(range.unwrap_or(part.range())));
        }
        if let Some(range) = range {
            let touches_previous = terms.len() > first;
            terms.push(Term {
                touches_previous,
                ..located(TermKind::Bracketed(Bracket::Parens, arguments), range)
            });
        }
        if terms.len() == first {
            terms.push(unreadable(&node.green().to_string(), node.range()));
        } else if is_broken {
            let parts = terms.split_off(first);
            terms.push(located(TermKind::Error(parts), node.range()));
        }
    }

    /// A group for each piece of the text that is the content of `node`.
    pub(super) fn text(&self, node: Node<'_>) -> Vec<Group> {
        Prose::new(self.document, node)
            .pieces
            .into_iter()
            .filter_map(|piece| self.piece(piece))
            .collect()
    }

    pub(super) fn piece(&self, piece: Piece<'_>) -> Option<Group> {
        let string = |value: &str, range| {
            located_group(vec![located(TermKind::Atom(Atom::String(value.into())), range)], range)
        };
        match piece {
            Piece::Literal { text, start } => {
                Some(string(text, TextRange::at(start, TextSize::of(text))))
            }
            Piece::LineEnd(range) => Some(string("\n", range)),
            Piece::Indentation { width, range } => Some(string(&" ".repeat(width), range)),
            Piece::Escape(node) => {
                let mut terms = Vec::new();
                self.at_form(node, &mut terms);
                Some(located_group(terms, node.range()))
            }
            _ => None,
        }
    }
}
