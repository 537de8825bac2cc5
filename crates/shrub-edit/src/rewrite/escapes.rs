//! The text of an at-form is written anew where it moves. Its escapes are copied, so that they keep their layout and
//! the matches in them are rewritten.
//!
//! ```text
//! em($t)    →    span($t, 1)        @em{a @em{b}}    →    span(["a ", span(["b"], 1)], 1)
//! ```

use std::sync::Arc;

use shrub_group::{Group, TermKind, Tree};

use super::fill::Filler;
use crate::code::{Code, Form, Lines};
use crate::editor::print;
use crate::list::{List, Span};
use crate::notation::code_notation;
use crate::shapes::{Filling, Holes, Parsed, Slot};
use crate::target::{Level, Target};

/// The place of an escape in new code, and in the document.
struct Escape {
    new: Target,
    old: Target,
}

impl Filler<'_, '_, '_> {
    /// The code for `captured`, which is some of what an at-form stands for.
    pub(super) fn without_syntax(&self, captured: Span<'_>) -> Code {
        // Alone, a group such as `| a` would be read as alternatives.
        let is_bars = |group: &Group| {
            matches!(group.terms.first().map(|term| &term.kind), Some(TermKind::Alternatives(_)))
        };
        if let List::Groups(groups @ [_, _, ..]) = captured.members()
            && !groups.iter().any(is_bars)
        {
            let one = |start| self.without_syntax(Span { start, end: start + 1, ..captured });
            let each = (captured.start..captured.end).map(one).collect();
            return Code(Form::Repeated(Level::Groups, Lines::AsAround, each));
        }
        let groups = captured.members().to_groups();
        let tree = Tree::new(code_notation(self.document.notation()), groups.clone());
        let copying = print(tree, Default::default()).ok().and_then(|text| {
            let code = self.read(&text)?;
            let new = match captured.members() {
                List::Terms(_) => List::Terms(&code.fragment.groups.first()?.terms),
                _ => List::Groups(&code.fragment.groups),
            };
            let escapes = self.escapes(new, captured.members());
            self.copying(code, escapes)
        });
        copying.unwrap_or_else(|| Code::tree(groups))
    }

    /// The at-form `form`, whose text is that of `captured`. `None` if that has no escapes.
    pub(super) fn with_escapes(&self, form: &str, captured: Span<'_>) -> Option<Code> {
        let code = self.read(form)?;
        let TermKind::Bracketed(_, arguments) = &code.fragment.groups.first()?.terms.last()?.kind
        else {
            return None;
        };
        let escapes = self.escapes(List::Terms(&arguments.last()?.terms), captured.members());
        self.copying(code, escapes)
    }

    fn read(&self, text: &str) -> Option<Parsed> {
        Parsed::read(text, code_notation(self.document.notation()), Holes::Literal).ok()
    }

    /// The outermost groups of `old` whose terms are syntax. `new` is an equal tree.
    fn escapes(&self, new: List<'_>, old: List<'_>) -> Vec<Escape> {
        if let (List::Terms(_), Some(new), Some(old)) = (old, new.target(), old.target())
            && self.can_copy(old)
        {
            return vec![Escape { new, old }];
        }
        let inner =
            (0..old.len().min(new.len())).filter_map(|at| new.inside(at).zip(old.inside(at)));
        inner.flat_map(|(new, old)| self.escapes(new, old)).collect()
    }

    fn copying(&self, mut code: Parsed, escapes: Vec<Escape>) -> Option<Code> {
        let mut fills = Vec::new();
        for Escape { new, old } in escapes {
            let filling = Filling::Escape;
            code.shapes.slots.push(Slot { shape: 0, target: new, within: Vec::new(), filling });
            fills.push(Code(Form::Copy { target: old, layer: Some(self.found.layer) }));
        }
        let (template, fills) = (Arc::new(code), Arc::<[Code]>::from(fills));
        (!fills.is_empty()).then(|| Code(Form::Filled { template, part: None, fills }))
    }
}
