//! Walks a form by its shape, and does what the [marks](crate::table::Mark) say.

use shrub_enforest::language::Context;
use shrub_enforest::names::{
    Binder, Id, Import, NameKind, Parameter, Reach, ScopeKind, Source, Spaces, Standing, Value,
};
use shrub_group::{Bracket, Group, Term, TermKind};
use shrub_syntax::{TextRange, TextSize};

use super::Walker;
use super::place::{NamesAre, Place, Seen, Trust};
use super::terms::{self, groups_in, keyword, mended, range, span};
use crate::read::{Ending, Fit, Fitter};
use crate::table::{Binds, Mark, Method, Piece, Reads, Shapes};
use crate::words::{identifier, is_operator};

impl Fit {
    fn piece<'t>(&self, index: usize, terms: &'t [Term]) -> &'t [Term] {
        &terms[self.bounds[index]..self.bounds[index + 1]]
    }

    fn defines_macro(&self) -> bool {
        let is_macro = |mark| matches!(mark, Mark::Binds(Binds { kind: NameKind::Macro, .. }));
        self.shape.marks.iter().any(|&(_, mark)| is_macro(mark))
    }

    fn has(&self, index: usize, mark: Mark) -> bool {
        self.shape.marks.contains(&(index, mark))
    }
}

/// What the walk of some terms has found.
#[derive(Clone, Copy)]
pub(super) struct Found {
    pub(super) value: Value,
    /// The binder, if they are one name.
    pub(super) subject: Option<Id<Binder>>,
}

impl Found {
    pub(super) const NOTHING: Found = Found { value: Value::Unknown, subject: None };
}

impl Walker<'_> {
    /// Walks `groups` by the rule for `context`. Gives what the last has.
    pub(super) fn groups<'g>(
        &mut self,
        context: Context,
        groups: impl IntoIterator<Item = &'g Group>,
        place: Place,
    ) -> Found {
        let (mut found, mut groups) = (Found::NOTHING, groups.into_iter().peekable());
        let is_ellipsis =
            |next: &&Group| next.terms.first().is_some_and(|first| is_operator(first, "..."));
        while let Some(group) = groups.next() {
            let context = match self.naming.repeated {
                Some((plain, repeated))
                    if plain == context && groups.peek().is_some_and(is_ellipsis) =>
                {
                    repeated
                }
                _ => context,
            };
            found = self.run(context, &mended(&group.terms), &mut { place });
        }
        found
    }

    /// Walks `terms` by the rule for `context`. A head that opens a scope leaves `place` in it.
    pub(super) fn run(&mut self, context: Context, terms: &[Term], place: &mut Place) -> Found {
        if terms.is_empty() {
            return Found::NOTHING;
        }
        let rule = self.table.rule(context);
        stacker::maybe_grow(64 * 1024, 1024 * 1024, || match &rule.method {
            Method::Operators(_) => self.operations(context, terms, *place),
            Method::Opaque { .. } => self.opaque(self.naming.reads(context), terms, place),
            Method::Forms => {
                let place = if self.naming.bodies.contains(&context) {
                    Place { is_statement: true, ..place.afresh() }
                } else {
                    *place
                };
                match self.fit(&rule.forms, terms, Ending::WithTheTerms) {
                    Some(fit) => self.form(context, &fit, terms, place),
                    None => self.misfit(context, terms, place),
                }
            }
        })
    }

    /// The first of `shapes` that `terms` fit.
    pub(super) fn fit(
        &self,
        shapes: &'static Shapes,
        terms: &[Term],
        ending: Ending,
    ) -> Option<Fit> {
        Fitter::new(self.vocabulary, terms).first(shapes, 0..terms.len(), ending)
    }

    /// Walks a form of the rule for `context`.
    pub(super) fn form(
        &mut self,
        context: Context,
        fit: &Fit,
        terms: &[Term],
        mut place: Place,
    ) -> Found {
        let (terms, pieces) = (&terms[..fit.end()], &fit.shape.pieces);
        if place.pattern_end.is_none() {
            place.definition = terms::definition(terms);
        }
        place.is_statement &= matches!(pieces[..], [Piece::Run(_)]);
        let (first_binder, outer_reach) = (self.found.binders.next_id(), self.reach.take());
        let (mut marks, mut found) = (fit.shape.marks.iter().peekable(), Found::NOTHING);
        let mut subject = None;
        for index in 0..=pieces.len() {
            while let Some(&(_, mark)) = marks.next_if(|&&(before, _)| before == index) {
                self.apply(mark, (fit, index), terms, subject, &mut place);
            }
            if index == pieces.len() {
                break;
            } else if fit.has(index, Mark::Exported) {
                self.exporting(place, |walker| {
                    found = walker.piece(context, (fit, index), terms, subject, &mut place);
                });
            } else {
                found = self.piece(context, (fit, index), terms, subject, &mut place);
            }
            let is_annotation =
                matches!(pieces[index], Piece::Run(rule) if rule == self.naming.annotation);
            if let Some(subject) = subject
                && (is_annotation || fit.has(index, Mark::Value))
                && self.found.binders[subject].value == Value::Unknown
            {
                self.found.binders[subject].value = found.value;
            }
            subject = subject.or(found.subject);
        }
        if fit.defines_macro() {
            self.close_macro(first_binder, place);
            self.reach = outer_reach;
        } else {
            self.reach = self.reach.max(outer_reach);
        }
        for id in self.found.binders.ids_from(first_binder).filter(|_| fit.has(1, Mark::Private)) {
            self.found.binders[id].is_private = true;
        }
        if fit.has(1, Mark::Constructor)
            && let Some(class) = self.found.scopes[place.scope].owner
        {
            self.found.binders[class].parameters = self.unclaimed.take();
        }
        if pieces.len() == 1 { found } else { Found::NOTHING }
    }

    /// Says how far the macro reaches whose binders start at `first`. With no template, it may do anything.
    fn close_macro(&mut self, first: Id<Binder>, place: Place) {
        for id in self.found.binders.ids_from(first) {
            let binder = &mut self.found.binders[id];
            if binder.kind == NameKind::Macro && binder.scope == place.target {
                binder.reach = self.reach.unwrap_or(Reach::Around);
            }
        }
    }

    /// Does what a mark before the piece at `index` says about all that follows.
    fn apply(
        &mut self,
        mark: Mark,
        (fit, index): (&Fit, usize),
        terms: &[Term],
        subject: Option<Id<Binder>>,
        place: &mut Place,
    ) {
        let rest = span(&terms[fit.bounds[index]..]);
        match mark {
            Mark::Binds(binds) => place.binds = binds,
            Mark::Use => place.names = NamesAre::Used,
            Mark::Member => place.names = NamesAre::Members,
            Mark::Bases => place.names = NamesAre::Bases,
            Mark::Defines => place.names = NamesAre::Defined,
            Mark::Override => place.names = NamesAre::Overriding,
            Mark::Same => place.names = NamesAre::AlsoFor(place.scope),
            Mark::Scope => *place = self.enter(rest, *place),
            Mark::Inside => {
                let is_class =
                    place.names != NamesAre::Used && place.binds.spaces.meets(Spaces::VALUE);
                let kind = if is_class { ScopeKind::Class } else { ScopeKind::Namespace };
                *place = self.enter_inside(subject, kind, rest, *place);
            }
            Mark::Opened => {
                let inside = self.open(ScopeKind::Namespace, rest, *place);
                let (scope, source) = (place.scope, Source::Scope(inside));
                self.found.imports.add(Import {
                    scope,
                    source,
                    filters: Vec::new(),
                    is_open: true,
                });
                *place = place.within(inside);
            }
            Mark::Options => place.scope = self.open(ScopeKind::Block, rest, *place),
            Mark::Outer => {
                let outer = self.found.scopes[place.scope].parent.unwrap_or(place.scope);
                (place.scope, place.target) = (outer, outer);
            }
            Mark::Isolated => self.found.scopes[place.scope].kind = ScopeKind::Isolated,
            Mark::Constructor => self.unclaimed = None,
            Mark::Meta => *place = place.shifted(1),
            Mark::Back => *place = place.shifted(-1),
            Mark::Let => {
                place.seen = Seen::From(self.end_of_let(fit, terms));
                place.pattern_end = None;
            }
            _ => {}
        }
    }

    /// A new scope with the members of `owner`, and the place at its start.
    pub(super) fn enter_inside(
        &mut self,
        owner: Option<Id<Binder>>,
        kind: ScopeKind,
        range: TextRange,
        place: Place,
    ) -> Place {
        let inside = self.open(kind, range, place);
        self.found.scopes[inside].owner = owner;
        if let Some(owner) = owner {
            self.found.binders[owner].inside = Some(inside);
        }
        place.within(inside)
    }

    fn end_of_let(&self, fit: &Fit, terms: &[Term]) -> TextSize {
        let is_end = |&&(_, mark): &&(usize, Mark)| matches!(mark, Mark::In | Mark::InLoop);
        let Some(&(index, mark)) = fit.shape.marks.iter().find(is_end) else {
            return span(terms).end();
        };
        let block = &terms[fit.bounds[index]];
        if mark == Mark::InLoop
            && let Some(first) = groups_in(block).next()
            && let Some(word) = self.vocabulary.word(&first.terms).and_then(|word| word.known_as)
            && self.naming.clauses.iter().any(|&rule| self.table.rule(rule).forms.has_word(&word))
        {
            return span(&first.terms).end();
        }
        block.range.map_or(span(terms).end(), TextRange::start)
    }

    fn piece(
        &mut self,
        context: Context,
        (fit, index): (&Fit, usize),
        terms: &[Term],
        subject: Option<Id<Binder>>,
        place: &mut Place,
    ) -> Found {
        let own = fit.piece(index, terms);
        match fit.shape.pieces[index] {
            Piece::Word(_) => {
                let is_clause = index > 0 || self.naming.clauses.contains(&context);
                let spaces = if is_clause { Spaces::NONE } else { self.space_of(context) };
                self.word_of_form(own, spaces, *place);
            }
            Piece::Name => return Found { subject: self.name(own, *place), ..Found::NOTHING },
            Piece::Keyword if fit.has(index, Mark::Named) => {
                if let Some(name) = keyword(&own[0]) {
                    self.bind(name, range(&own[0]), *place);
                }
            }
            Piece::Term(_) if place.names == NamesAre::Used => {
                self.run(self.naming.expression, own, place);
            }
            Piece::Term(_) => self.literal(&own[0], *place),
            Piece::Keyword => {}
            Piece::Run(rule) => return self.run(rule, own, place),
            Piece::Holder(_, rule) if self.naming.reads(rule) != Reads::Data => {
                return self.run(rule, own, place);
            }
            Piece::Holder(_, rule) => {
                return self.holder(rule, (fit, index), &own[0], subject, *place);
            }
        }
        Found::NOTHING
    }

    /// Records a word of the language, which may have dots.
    pub(super) fn word_of_form(&mut self, word: &[Term], spaces: Spaces, place: Place) {
        let first = self.found.uses.next_id();
        if identifier(&word[0]).is_some() {
            self.refer_dotted(word, spaces, place);
        }
        self.found.uses.ids_from(first).for_each(|id| self.stand(Some(id), Standing::Form));
    }

    /// Walks the groups in `term`, which is the piece at `index`.
    fn holder(
        &mut self,
        rule: Context,
        (fit, index): (&Fit, usize),
        term: &Term,
        subject: Option<Id<Binder>>,
        mut place: Place,
    ) -> Found {
        let parameters = fit.shape.marks.iter().find_map(|&(before, mark)| match mark {
            Mark::Parameters(binds) if before == index => Some(binds),
            _ => None,
        });
        if let (Some(binds), TermKind::Bracketed(_, groups)) = (parameters, &term.kind) {
            self.parameters(rule, groups, binds, subject, place);
            return Found::NOTHING;
        }
        if fit.has(index, Mark::Throughout) {
            place.seen = Seen::ExceptUpTo(range(term).end());
        } else if fit.has(index, Mark::Together) {
            place.seen = Seen::From(range(term).end());
        }
        let is_shared = fit.has(index, Mark::Splice) || fit.has(index, Mark::Options);
        if !is_shared {
            return self.contents(rule, term, place);
        }
        let is_empty = terms::block(term).is_some_and(<[Group]>::is_empty);
        let is_plain = (rule, place.phase, place.template, place.trust)
            == (Context::TOP, 0, None, Trust::Known);
        if is_empty && is_plain && self.found.scopes[place.scope].owner.is_some() {
            self.found.like_top = Some(place.scope);
        }
        let first = self.found.binders.next_id();
        self.groups(rule, groups_in(term), place);
        // Only one of the alternatives counts, so a `let` in each binds the same name.
        for id in self.found.binders.ids_from(first).filter(|_| terms::block(term).is_none()) {
            let binder = &mut self.found.binders[id];
            if binder.scope == place.scope && binder.visibility.is_sequential {
                binder.definition = place.definition;
            }
        }
        Found::NOTHING
    }

    /// Walks the groups in `term` by `rule`. Each run of statements is a scope.
    pub(super) fn contents(&mut self, rule: Context, term: &Term, place: Place) -> Found {
        if !self.naming.bodies.contains(&rule) {
            let found = self.groups(rule, groups_in(term), place);
            let is_one =
                terms::bracketed(term, Bracket::Parens).is_some_and(|groups| groups.len() == 1);
            return if is_one { found } else { Found::NOTHING };
        }
        if let TermKind::Alternatives(all) = &term.kind {
            for one in all {
                let inside = self.enter(one.range.unwrap_or_default(), place);
                self.groups(rule, &one.groups, inside);
            }
        } else {
            let inside = self.enter(range(term), place);
            self.groups(rule, groups_in(term), inside);
        }
        Found::NOTHING
    }

    fn parameters(
        &mut self,
        rule: Context,
        groups: &[Group],
        binds: Binds,
        function: Option<Id<Binder>>,
        place: Place,
    ) {
        let mut parameters = Vec::<Parameter>::new();
        for group in groups {
            let (terms, range) = (mended(&group.terms), span(&group.terms));
            let definition = terms::definition(&terms);
            let seen = Seen::From(range.end());
            self.run(rule, &terms, &mut Place { binds, seen, definition, ..place });
            let first = terms.first();
            if first.is_some_and(|first| is_operator(first, "..."))
                && let Some(repeated) = parameters.last_mut()
            {
                repeated.is_rest = true;
            } else {
                let is_rest = first.is_some_and(|first| is_operator(first, "&"));
                parameters.push(Parameter {
                    range,
                    keyword: first.and_then(keyword).cloned(),
                    is_rest,
                });
            }
        }
        match function {
            Some(function) => self.found.binders[function].parameters = Some(parameters.into()),
            None => self.unclaimed = self.unclaimed.take().or(Some(parameters.into())),
        }
    }
}
