//! Terms that fit no form. They are code that is still being typed, or else the input of a macro.
//!
//! A macro's blocks are taken for ordinary code. Each other name in its input is a use, and where a pattern could
//! stand it is also a *suspect*. Whether that counts is decided when the macro itself has been looked up.

use shrub_enforest::language::{Context, Role};
use shrub_enforest::names::{NameKind, Spaces, Standing, Suspect};
use shrub_group::{Alternative, Bracket, Term, TermKind};

use super::Walker;
use super::forms::Found;
use super::operations::Scan;
use super::place::{Place, Seen, Trust};
use super::terms::{self, HOLE, groups_in, head, is_tail, mended, range};
use crate::read::Ending;
use crate::table::Binds;
use crate::words::{self, identifier, is_keyword, is_operator, starts_annotation};

impl Walker<'_> {
    /// Walks terms that fit no form of the rule for `context`.
    pub(super) fn misfit(&mut self, context: Context, terms: &[Term], place: Place) -> Found {
        if !self.unfinished(context, terms, place) {
            self.run(Context::TOP, terms, &mut place.trusting(Trust::InUnknownForm));
        }
        Found::NOTHING
    }

    /// Walks `terms` as a definition or as a form of `context` that lacks its end, if they are one. It may also be
    /// a definition after a prefix, such as `beds.macro`.
    pub(super) fn unfinished_form(
        &mut self,
        context: Context,
        terms: &[Term],
        place: Place,
    ) -> bool {
        let definition = self.naming.definition;
        if place.is_statement
            && let Some(prefix) = self.qualified_form(terms)
            && let Some(fit) =
                self.fit(&self.table.rule(definition).forms, &terms[prefix..], Ending::WithTheTerms)
        {
            let (binder, word) = (self.found.binders.next_id(), self.found.uses.next_id());
            self.refer_dotted(&terms[..=prefix], Spaces::VALUE, place);
            self.found.uses.ids_from(word).for_each(|id| self.stand(Some(id), Standing::Form));
            self.form(definition, &fit, &terms[prefix..], place);
            // Its space is one that the program has made.
            for id in self.found.binders.ids_from(binder) {
                let binder = &self.found.binders[id];
                if binder.scope == place.target && binder.kind == NameKind::Macro {
                    self.found.binders[id].spaces = Spaces::OTHER;
                }
            }
            return true;
        }
        // With no space after it, the word is more likely a function that hides the form.
        let Some(word) = self.vocabulary.word(terms) else { return false };
        let (Some(known), Some(next)) = (word.known_as, terms.get(word.length)) else {
            return false;
        };
        let forms = &self.table.rule(context).forms;
        let starts_definition =
            place.is_statement && self.table.rule(definition).forms.has_word(&known);
        if next.touches_previous || !starts_definition && !forms.has_word(&known) {
            return false;
        }
        self.fit(forms, terms, Ending::WithTheTerms).is_none()
            && (starts_definition && self.unfinished(definition, terms, place)
                || self.unfinished(context, terms, place))
    }

    /// Walks `terms` as the form of `context` that they would be with a little more, if there is one.
    fn unfinished(&mut self, context: Context, terms: &[Term], place: Place) -> bool {
        if terms.last().is_some_and(is_tail) {
            return false;
        }
        let hole = || Term::identifier(HOLE);
        let endings =
            [vec![hole()], vec![Term::block([])], vec![Term::alternatives([Alternative::new([])])]];
        for ending in endings {
            let whole = [terms, &ending].concat();
            if let Some(fit) =
                self.fit(&self.table.rule(context).forms, &whole, Ending::WithTheTerms)
            {
                self.form(context, &fit, &whole, place);
                return true;
            }
        }
        false
    }

    /// Walks the rest of a scan that has come to a term which is no operand or operator there.
    pub(super) fn unknown_form(&mut self, scan: &mut Scan<'_>) {
        let (form, place) = (scan.head, scan.place);
        if let Some((name, end)) = form {
            let next = &scan.terms[end];
            let is_label = terms::block(next).is_some() || is_operator(next, "=");
            self.found
                .uses
                .ids_from(name)
                .skip(1)
                .for_each(|id| self.found.uses[id].is_in_unknown_form = true);
            if self.found.uses[name].standing != Standing::Unsure {
                self.found.uses[name].standing =
                    if is_label { Standing::Label } else { Standing::UnknownForm };
            }
        }
        let trust =
            if scan.role == Role::Expression { Trust::InUnknownForm } else { Trust::Unsure };
        let known_from = self.rest_of_input(scan, place.trusting(trust));
        let Some((name, start)) = form.filter(|_| scan.role != Role::Annotation) else { return };
        let input = &scan.terms[start..known_from];
        let is_pattern = scan.role == Role::Binding;
        let is_likely =
            is_pattern || input.iter().any(|term| is_tail(term) || is_operator(term, "="));
        let suspect =
            Suspect { form: name, is_likely, is_statement: is_pattern || place.is_statement };
        let place = Place {
            definition: terms::definition(&scan.terms[start - 1..]),
            binds: Binds { spaces: Spaces::ANY, ..Binds::VARIABLE },
            seen: Seen::Everywhere,
            ..place
        };
        // In a pattern, `a` may be the operand of a word that follows it.
        self.suspects(
            if is_pattern { &scan.terms[start - 1..known_from] } else { input },
            suspect,
            place,
        );
    }

    /// Walks the rest of a macro's input. Gives the index from which that is a known form, or else its end.
    fn rest_of_input(&mut self, scan: &mut Scan<'_>, place: Place) -> usize {
        let is_statement = place.is_statement;
        let (definition, mut known_from) = (self.naming.definition, scan.terms.len());
        scan.place = Place { is_statement: false, ..place };
        while let Some(next) = scan.rest().first() {
            let (start, rest) = (scan.at, scan.rest());
            let fit =
                |context| self.fit(&self.table.rule(context).forms, rest, Ending::WithTheTerms);
            // In `bridge def(tail): …`, the word is the name that the macro defines.
            let is_called = rest.get(1).is_some_and(|after| {
                after.touches_previous && terms::bracketed(after, Bracket::Parens).is_some()
            });
            if is_statement
                && !is_called
                && let Some(fit) = fit(definition)
            {
                self.form(definition, &fit, rest, place);
                return start;
            } else if fit(scan.context).is_some() {
                known_from = start;
            }
            if is_tail(next) {
                self.contents(Context::TOP, next, place.afresh());
            } else {
                self.go_on(scan, None);
            }
            scan.at = scan.at.max(start + 1);
        }
        known_from
    }

    /// Records the names among `terms` that stand as those of a pattern do.
    pub(super) fn suspects(&mut self, terms: &[Term], suspect: Suspect, place: Place) {
        let ends_pattern = |term: &Term| {
            is_operator(term, "=")
                || starts_annotation(term)
                || identifier(term).is_some_and(|word| word == "in")
        };
        let pattern =
            &terms[..head(terms).iter().position(ends_pattern).unwrap_or(head(terms).len())];
        let is_arithmetic = |index: Option<usize>| {
            let operator = index.and_then(|index| words::operator(pattern.get(index)?));
            operator.is_some_and(|name| self.table.has_operator(name))
        };
        let is_bare =
            Vec::from_iter((0..pattern.len()).map(|index| {
                !is_arithmetic(index.checked_sub(1)) && !is_arithmetic(Some(index + 1))
            }));
        for (term, is_bare) in pattern.iter().zip(is_bare) {
            match &term.kind {
                TermKind::Bracketed(Bracket::Quotes, _) => {}
                TermKind::Bracketed(_, groups) => {
                    groups
                        .iter()
                        .for_each(|group| self.suspects(&mended(&group.terms), suspect, place));
                }
                _ if !is_bare => {}
                _ => self.suspect(term, suspect, place),
            }
        }
        for tail in &terms[head(terms).len()..] {
            match &tail.kind {
                TermKind::Alternatives(all) => {
                    let firsts = all.iter().filter_map(|one| one.groups.first());
                    firsts.for_each(|first| self.suspects(&mended(&first.terms), suspect, place));
                }
                // `~size: width`
                _ if matches!(pattern, [only] if is_keyword(only)) => {
                    groups_in(tail)
                        .for_each(|group| self.suspects(&mended(&group.terms), suspect, place));
                }
                // A line of the block may give a name a value, as in `oak: Tree()`.
                _ => {
                    for line in groups_in(tail) {
                        if let [name, next, ..] = &line.terms[..]
                            && (terms::block(next).is_some() || is_operator(next, "="))
                        {
                            self.suspect(name, Suspect { is_likely: false, ..suspect }, place);
                        }
                    }
                }
            }
        }
    }

    fn suspect(&mut self, term: &Term, suspect: Suspect, place: Place) {
        let Some(name) = identifier(term).filter(|&name| name != HOLE || suspect.is_likely) else {
            return;
        };
        if let Some(binder) = self.bind(name, range(term), place) {
            self.found.binders[binder].suspect = Some(suspect);
        }
    }
}
