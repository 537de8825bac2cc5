//! Picks from the lossless tree the groups in which a pattern might match, so that only those are lowered.

use shrub_group::{Atom, Bracket, Tree, lower, lower_group};
use shrub_syntax::SyntaxKind::{
    self, Alternative, Alternatives, AtForm, Block, Braces, Brackets, Escape, Group, GroupComment,
    Parens, Quotes, Splice,
};
use shrub_syntax::green::{Element, Node};
use shrub_syntax::sketch::{Landmark, Need, Reach};
use shrub_syntax::{Document, Notation, TextRange};

use super::{Form, Pattern, Shape};
use crate::expression::head_of;
use crate::notation::dialect_of;
use crate::target::Level;

/// A term that a group must have for the pattern to match among its terms.
enum Sign<'p> {
    Spelled(&'p str),
    /// With the number of its groups, if that is fixed.
    Compound(SyntaxKind, Option<usize>),
}

impl Pattern {
    /// Parses `text` only as far as [`find`](Self::find) looks for one of `patterns`. Nothing else may be asked of
    /// the document's tree, or of the matches' nodes.
    #[doc(hidden)]
    pub fn sketch<'p>(
        patterns: impl IntoIterator<Item = &'p Pattern>,
        text: String,
        notation: Notation,
    ) -> Document {
        let needs: Option<Vec<_>> =
            patterns.into_iter().map(|pattern| pattern.needs(notation)).collect();
        match needs {
            Some(needs) => Document::sketch(text, notation, &needs.concat()),
            None => Document::parse(text, notation),
        }
    }

    /// What a sketch must have for the same [candidates](Self::candidates) and readings. `None` if that is everything.
    fn needs(&self, notation: Notation) -> Option<Vec<Need<'_>>> {
        let reach = if self.is_in_head() { Reach::Head } else { Reach::Group };
        let signs = self.signs();
        let landmarks = signs.iter().max_by_key(|sign| sign.rarity())?.landmarks()?;
        let mut needs =
            self.language.as_ref().map_or(Some(Vec::new()), |language| language.needs(notation))?;
        needs.extend(landmarks.into_iter().map(|landmark| (landmark, reach)));
        Some(needs)
    }

    /// What a group must have to hold a match. There are none if the groups around it matter too.
    fn signs(&self) -> Vec<Sign<'_>> {
        let top = &self.parsed().shapes.top;
        let needs_surroundings = !self.inside.is_empty() || !self.not_inside.is_empty();
        if needs_surroundings || top[0].target.level != Level::Terms {
            return Vec::new();
        }
        top.iter().filter_map(Sign::of).collect()
    }

    /// Nothing follows a block or alternatives in their group, so a match that ends otherwise has neither.
    fn is_in_head(&self) -> bool {
        let last = self.parsed().shapes.top.last();
        last.is_some_and(|last| matches!(last.form, Form::Atom(_) | Form::Bracketed(_)))
    }

    /// A tree that has every match in `document`, though perhaps not all that is around them.
    pub(crate) fn candidates(&self, document: &Document) -> Tree {
        let signs = self.signs();
        // Elsewhere, or with errors, the nodes of the two trees do not correspond so simply.
        let is_plain = dialect_of(document.notation()).mirrors_group_tree()
            && document.diagnostics().is_empty();
        if !is_plain || signs.is_empty() {
            return lower(document);
        }
        let needs_compound = signs.iter().any(|sign| matches!(sign, Sign::Compound(..)));
        let mut picker = Picker {
            document,
            signs,
            needs_compound,
            is_in_head: self.is_in_head(),
            under: self.under,
            kept: Vec::new(),
        };
        picker.inside(document.root());
        Tree::new(document.notation(), picker.kept)
    }
}

struct Picker<'a> {
    document: &'a Document,
    signs: Vec<Sign<'a>>,
    needs_compound: bool,
    is_in_head: bool,
    under: Option<TextRange>,
    kept: Vec<shrub_group::Group>,
}

impl Picker<'_> {
    fn inside(&mut self, node: Node<'_>) {
        for child in node.child_nodes() {
            let has = |sign: &Sign<'_>| child.children().any(|term| sign.may_be(term));
            match child.kind() {
                _ if self.under.is_some_and(|under| under.intersect(child.range()).is_none()) => {}
                // Most groups are only atoms.
                Group if self.needs_compound && child.child_nodes().next().is_none() => {}
                Group | Alternative if child.is_commented_out() => {}
                Group if self.signs.iter().all(has) => self.keep(child),
                _ => self.inside(child),
            }
        }
    }

    fn keep(&mut self, group: Node<'_>) {
        if self.is_in_head {
            self.kept.push(head_of(self.document, group));
            let rest =
                group.child_nodes().filter(|term| matches!(term.kind(), Block | Alternatives));
            rest.for_each(|term| self.inside(term));
        } else {
            self.kept.push(lower_group(self.document, group));
        }
    }
}

impl<'p> Sign<'p> {
    fn of(shape: &'p Shape) -> Option<Self> {
        // In a language, a hole that is alone in a block takes all of it.
        let may_take_all = shape.form == Form::Block && shape.inside.len() == 1;
        let size =
            (!may_take_all && shape.inside.iter().all(Shape::is_one)).then_some(shape.inside.len());
        Some(match &shape.form {
            Form::Atom(Atom::Identifier(name) | Atom::Operator(name)) => Sign::Spelled(name),
            Form::Bracketed(Bracket::Parens) => Sign::Compound(Parens, size),
            Form::Bracketed(Bracket::Brackets) => Sign::Compound(Brackets, size),
            Form::Bracketed(Bracket::Braces) => Sign::Compound(Braces, size),
            Form::Bracketed(Bracket::Quotes) => Sign::Compound(Quotes, size),
            Form::Block => Sign::Compound(Block, size),
            Form::Alternatives => Sign::Compound(Alternatives, size),
            _ => return None,
        })
    }

    /// A guess at how few groups have it.
    fn rarity(&self) -> usize {
        match self {
            Sign::Compound(Block | Alternatives, _) => 0,
            Sign::Compound(..) => 1,
            Sign::Spelled(name) => 1 + name.len(),
        }
    }

    /// One of these is in each term that it [may be](Self::may_be). `None` if that term is in no head.
    fn landmarks(&self) -> Option<Vec<Landmark<'p>>> {
        use Landmark::{Kind, Sized, Word};
        Some(match *self {
            Sign::Spelled(name) => vec![Word(name), Kind(Escape), Kind(AtForm)],
            Sign::Compound(Block | Alternatives, _) => return None,
            Sign::Compound(kind, None) => vec![Kind(kind), Kind(AtForm)],
            Sign::Compound(kind, Some(size)) => {
                vec![Sized(kind, size), Kind(Splice), Kind(GroupComment), Kind(AtForm)]
            }
        })
    }

    fn may_be(&self, term: Element<'_>) -> bool {
        match (self, term) {
            // It can stand for any terms.
            (_, Element::Node(node)) if node.kind() == AtForm => true,
            (Sign::Spelled(name), Element::Token(token)) => {
                token.text() == *name || token.kind() == Escape
            }
            (&Sign::Compound(kind, size), Element::Node(node)) if node.kind() == kind => {
                let is_irregular =
                    |member: Node<'_>| member.kind() == Splice || member.is_commented_out();
                size.is_none_or(|size| node.child_nodes().count() == size)
                    || node.child_nodes().any(is_irregular)
            }
            _ => false,
        }
    }
}
