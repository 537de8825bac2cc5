//! The opaque rules: which reader each has, and the readers for the heads of definitions and for lists of names.

use shrub_enforest::names::{Binder, Id, NameKind, ScopeKind, Spaces};
use shrub_group::{Bracket, Term};

use super::Walker;
use super::forms::Found;
use super::place::{NamesAre, Place};
use super::terms::{self, groups_in, head, keyword, mended};
use crate::table::{Binds, Modifier, Reads};
use crate::words::{self, identifier, is_operator, name_length, only_group, starts_annotation};

impl Walker<'_> {
    pub(super) fn opaque(&mut self, reads: Reads, terms: &[Term], place: &mut Place) -> Found {
        match reads {
            Reads::Data => {}
            Reads::Template => terms.iter().for_each(|quotes| self.template(quotes, *place)),
            Reads::SyntaxPattern => self.syntax_pattern(terms, *place),
            Reads::MacroPattern => self.macro_pattern(&terms[0], place),
            Reads::MemberPattern => {
                *place = self.enter_macro(*place);
                self.syntax_pattern(terms, place.shifted(1));
            }
            Reads::InlineClass => self.inline_class(terms, *place),
            Reads::Regexp => self.regexp(terms, *place),
            Reads::Operands => {
                return Found { subject: self.operands(terms, place), ..Found::NOTHING };
            }
            Reads::Uses if place.names == NamesAre::Bases => self.each_name(terms, *place),
            Reads::Uses => self.each_name(terms, Place { names: NamesAre::Used, ..*place }),
            Reads::Binders => self.each_name(terms, *place),
            Reads::Members => self.each_name(terms, Place { names: NamesAre::Members, ..*place }),
            Reads::Imports => self.imports(terms, &[], *place),
            Reads::Exports => self.exports(terms, *place),
            Reads::ModuleName => self.module_name(terms, place),
        }
        Found::NOTHING
    }

    pub(super) fn modifier(&self, term: &Term) -> Option<Modifier> {
        let (word, _) = words::word(std::slice::from_ref(term))?;
        self.naming.modifiers.get(word.as_str()).copied()
    }

    /// Records each name among `terms` and inside them, up to an annotation.
    pub(super) fn each_name(&mut self, terms: &[Term], place: Place) {
        let mut rest = terms;
        while let Some(first) = rest.first() {
            let (name, after) = rest.split_at(name_length(rest).unwrap_or(1));
            if starts_annotation(first) || self.modifier(first) == Some(Modifier::Annotation) {
                return self.annotation(after, place);
            } else if terms::spelled(first).is_some() {
                self.name(name, place);
            } else if keyword(first).is_some()
                && !after.is_empty()
                && terms::block(&after[0]).is_none()
            {
                // `~only_space expr`
                return;
            }
            for group in groups_in(first).filter(|_| terms::spelled(first).is_none()) {
                let is_case = place.binds.kind == NameKind::Case;
                let definition =
                    if is_case { terms::definition(&group.terms) } else { place.definition };
                self.each_name(&mended(&group.terms), Place { definition, ..place });
            }
            rest = after;
        }
    }

    /// Walks the annotation that `terms` are, or that their block holds.
    fn annotation(&mut self, terms: &[Term], place: Place) {
        let rule = self.naming.annotation;
        self.run(rule, head(terms), &mut { place });
        for block in &terms[head(terms).len()..] {
            self.contents(rule, block, place);
        }
    }

    /// `'name $pattern'` or `'$left name $pattern'`. Leaves `place` in the scope of the variables.
    fn macro_pattern(&mut self, quotes: &Term, place: &mut Place) {
        let outer = *place;
        *place = self.enter_macro(outer);
        let inside = place.shifted(1);
        for (index, group) in groups_in(quotes).enumerate() {
            let terms = mended(&group.terms);
            let left = if terms.len() > 2 && is_operator(&terms[0], "$") { 2 } else { 0 };
            let (left, mut rest) = terms.split_at(left);
            self.syntax_pattern(left, inside);
            if index == 0 && !rest.is_empty() {
                let (name, after) = rest.split_at(name_length(rest).unwrap_or(1));
                let name = only_group(&name[0], Bracket::Parens).unwrap_or(name);
                if name_length(name) == Some(name.len()) {
                    self.name(name, outer);
                }
                rest = after;
            }
            self.syntax_pattern(rest, inside);
        }
    }

    /// `a <> b`, `<> a`, `a <>` or `<>`, bare or in parentheses. Leaves `place` in the scope of the operands.
    fn operands(&mut self, terms: &[Term], place: &mut Place) -> Option<Id<Binder>> {
        let (terms, result) =
            terms.split_at(terms.iter().position(starts_annotation).unwrap_or(terms.len()));
        self.annotation(result.get(1..).unwrap_or_default(), *place);
        let terms = match terms {
            [only] => only_group(only, Bracket::Parens).unwrap_or(terms),
            _ => terms,
        };
        let is_name = |terms: &[Term]| name_length(terms) == Some(terms.len());
        let last = terms.len().checked_sub(1)?;
        let name = if is_name(terms) {
            return self.name(terms, *place);
        } else if last >= 2 && is_name(&terms[1..last]) && !is_operator(&terms[1], ".") {
            1..last
        } else if is_name(&terms[..last]) && words::operator(&terms[last]).is_none() {
            0..last
        } else {
            1..terms.len()
        };
        let operator = self.name(&terms[name.clone()], *place);
        *place = self.enter(place.definition.range, *place);
        for operand in terms[..name.start].iter().chain(&terms[name.end..]) {
            let definition = terms::definition(std::slice::from_ref(operand));
            let mut place = Place { binds: Binds::PARAMETER, definition, ..*place };
            self.run(self.naming.binding, std::slice::from_ref(operand), &mut place);
        }
        operator
    }

    /// Leaves `place` in the module. With a language of its own, that sees nothing around it.
    fn module_name(&mut self, terms: &[Term], place: &mut Place) {
        let has_language = terms.iter().any(|term| self.modifier(term) == Some(Modifier::Language));
        let kind = if has_language { ScopeKind::Isolated } else { ScopeKind::Module };
        let binds = Binds { kind: NameKind::Module, spaces: Spaces::MODULE };
        let name = terms.iter().find(|term| identifier(term).is_some());
        let module = name.and_then(|name| self.bind_term(name, Place { binds, ..*place }));
        *place = self.enter_inside(module, kind, place.definition.range, *place);
    }
}
