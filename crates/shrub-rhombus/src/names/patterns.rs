//! Syntax patterns and regular expressions, in which only the escapes bind.

use shrub_enforest::names::{NameKind, Spaces, Suspect, Value, Via};
use shrub_group::{Bracket, Term, TermKind};
use shrub_syntax::TextRange;

use super::Walker;
use super::place::{NamesAre, Place, Seen, Trust};
use super::terms::{HOLE, block, bracketed, escape_length, groups_in, head, is_tail, mended, span};
use crate::table::{Binds, Modifier};
use crate::words::{self, identifier, is_operator, name_length};

impl Walker<'_> {
    /// `terms` are quotes, or what stands in them.
    pub(super) fn syntax_pattern(&mut self, terms: &[Term], place: Place) {
        let place = Place { pattern_end: place.pattern_end.or(Some(span(terms).end())), ..place };
        let mut rest = terms;
        while let Some((first, after)) = rest.split_first() {
            rest = after;
            if is_operator(first, "$")
                && let Some((escape, after)) = rest.split_first().filter(|(next, _)| !is_tail(next))
            {
                self.unquoted(std::slice::from_ref(escape), place);
                rest = after;
            } else if identifier(first).is_some() {
                self.literal(first, place);
            } else {
                groups_in(first)
                    .for_each(|group| self.syntax_pattern(&mended(&group.terms), place));
            }
        }
    }

    /// What follows a `$` in a pattern, as in `row :: Int` or `word && 'sow'`.
    fn unquoted(&mut self, terms: &[Term], place: Place) {
        let mut rest = terms;
        while let Some(first) = rest.first() {
            let (name, after) = rest.split_at(name_length(rest).unwrap_or(1));
            let takes_more = after.first().is_some_and(|next| words::operator(next).is_none());
            rest = after;
            match self.modifier(first).filter(|_| takes_more) {
                Some(Modifier::InlineClass) => {
                    self.word_of_form(name, Spaces::NONE, place);
                    return self.inline_class(after, place);
                }
                Some(Modifier::BoundAs) => {
                    let place = Place { names: NamesAre::Used, ..place };
                    self.each_name(head(after), place);
                    return self.each_name(&after[head(after).len()..], place.shifted(-1));
                }
                _ => {}
            }
            if is_operator(first, "::") {
                rest = self.syntax_class_use(after, place);
            } else if bracketed(first, Bracket::Quotes).is_some() {
                self.syntax_pattern(name, place);
            } else if identifier(first).is_none() {
                groups_in(first).for_each(|group| self.unquoted(&mended(&group.terms), place));
            } else if name.len() == 1 && !takes_more {
                self.bind_term(first, place);
            } else if let Some(form) = self.refer_dotted(name, Spaces::OTHER, place)
                && name.len() == 1
            {
                // A macro of the program's own.
                self.suspects(after, Suspect { form, is_likely: true, is_statement: true }, place);
                let unsure = Place { names: NamesAre::Used, ..place.trusting(Trust::Unsure) };
                return self.each_name(after, unsure);
            }
        }
    }

    /// Walks the class that `terms` start with, its arguments and the fields that it exposes. Gives the rest.
    fn syntax_class_use<'t>(&mut self, terms: &'t [Term], place: Place) -> &'t [Term] {
        let Some(first) = terms.first() else { return terms };
        let (class, mut rest) = terms.split_at(name_length(terms).unwrap_or(1));
        match bracketed(first, Bracket::Parens) {
            Some([only]) => self.cases(only.terms.get(1..).unwrap_or_default(), place),
            _ => {
                self.refer_dotted(class, Spaces::OTHER, place);
            }
        }
        if let Some((arguments, after)) = rest.split_first()
            && bracketed(arguments, Bracket::Parens).is_some()
        {
            let call = [Term::identifier(HOLE), arguments.clone()];
            self.run(self.naming.expression, &call, &mut place.afresh());
            rest = after;
        }
        let Some(exposed) = rest.first().and_then(block) else { return rest };
        for line in exposed {
            let member = Via::Member(Value::Unknown);
            match &line.terms[..] {
                [only] if self.modifier(only) == Some(Modifier::Open) => {}
                [field, word, name] if self.modifier(word) == Some(Modifier::As) => {
                    self.refer(field, member, Spaces::NONE, place);
                    self.bind_term(name, place);
                }
                fields => fields.iter().for_each(|field| {
                    self.refer(field, member, Spaces::NONE, place);
                    self.bind_term(field, place);
                }),
            }
        }
        &rest[1..]
    }

    /// What follows `pattern`. With no name, or with `~open`, the fields of its cases are bound as variables.
    pub(super) fn inline_class(&mut self, terms: &[Term], place: Place) {
        let name = terms.first().filter(|first| identifier(first).is_some());
        let says_open = head(terms).iter().any(|term| self.modifier(term) == Some(Modifier::Open));
        let is_open = name.is_none() || says_open;
        name.and_then(|name| self.bind_term(name, place));
        let (first_scope, first_binder) =
            (self.found.scopes.next_id(), self.found.binders.next_id());
        self.cases(&terms[usize::from(name.is_some())..], place);
        for id in self.found.binders.ids_from(first_binder).filter(|_| is_open) {
            let binder = &mut self.found.binders[id];
            let is_of_a_case = self.found.scopes[binder.scope].parent == Some(first_scope);
            if binder.kind == NameKind::Capture && is_of_a_case {
                (binder.scope, binder.definition) = (place.target, place.definition);
                binder.visibility.is_sequential = matches!(place.seen, Seen::From(_));
                if let Seen::From(end) = place.seen {
                    let start = span(terms).end();
                    binder.visibility.except = TextRange::new(start, start.max(end));
                }
            }
        }
    }

    /// The clauses and the cases of a syntax class.
    fn cases(&mut self, terms: &[Term], place: Place) {
        let Some((clauses, cases)) = self.naming.syntax_cases else { return };
        let place = self.enter(span(terms), place);
        for (index, term) in terms.iter().enumerate() {
            match term.kind {
                TermKind::Block(_) => {
                    self.contents(clauses, term, place);
                }
                TermKind::Alternatives(_) => {
                    self.contents(cases, term, place);
                }
                // `pattern 'sow $row'`, with one case.
                TermKind::Bracketed(Bracket::Quotes, _) => {
                    self.run(cases, &terms[index..], &mut { place });
                    return;
                }
                _ => {}
            }
        }
    }

    /// In a pattern, `$row: digit+` binds `row`. In an expression it only names a part of the match.
    pub(super) fn regexp(&mut self, terms: &[Term], place: Place) {
        let mut rest = terms;
        while let Some(first) = rest.first() {
            let (name, after) = rest.split_at(name_length(rest).unwrap_or(1));
            rest = after;
            match after {
                [capture, inner] if is_operator(first, "$") && block(inner).is_some() => {
                    if place.names != NamesAre::Used {
                        self.bind_term(capture, place);
                    }
                    rest = &after[1..];
                }
                _ if is_operator(first, "$") => {
                    let (escape, more) = after.split_at(escape_length(after));
                    // A bare name may refer back to a capture.
                    let may_be_capture = place.names == NamesAre::Used
                        && matches!(escape, [only] if identifier(only).is_some());
                    let trust = if may_be_capture { Trust::Unsure } else { Trust::Known };
                    self.run(self.naming.expression, escape, &mut place.afresh().trusting(trust));
                    rest = more;
                }
                _ if identifier(first).is_some() => {
                    self.refer_dotted(name, Spaces::OTHER, place);
                }
                _ => groups_in(first).for_each(|group| self.regexp(&mended(&group.terms), place)),
            }
        }
    }

    /// The place for the variables of a macro's pattern, whose scope covers `place`'s definition.
    pub(super) fn enter_macro(&mut self, place: Place) -> Place {
        let inside = self.enter(place.definition.range, place.afresh());
        Place { binds: Binds::PARAMETER, ..inside }
    }
}
