//! Goes along the operands and operators of an expression, a pattern or an annotation. How they group makes no
//! difference to their names, except where an operator takes a phrase of another space.

use shrub_enforest::language::{Context, Grouping, Precedence, Role};
use shrub_enforest::names::{Id, NameKind, Spaces, Standing, Use, Value, Via};
use shrub_group::{Atom, Bracket, SmolStr, Term, TermKind};

use super::Walker;
use super::forms::Found;
use super::place::{NamesAre, Place, Trust};
use super::terms::{bracketed, groups_in, is_tail, range, span};
use crate::read::Ending;
use crate::table::{Binds, Method, Operator, Space, Takes};
use crate::words::{self, identifier, is_keyword, is_operator, name_length, starts_annotation};

/// A walk along some terms.
pub(super) struct Scan<'t> {
    pub(super) context: Context,
    pub(super) role: Role,
    space: &'static Space,
    pub(super) terms: &'t [Term],
    pub(super) at: usize,
    pub(super) place: Place,
    /// What the operand before `at` has.
    operand: Found,
    /// The name that this operand starts with, and where that name ends.
    pub(super) head: Option<(Id<Use>, usize)>,
    /// Whether there has been no more than one operand, with its annotation.
    is_single: bool,
}

impl<'t> Scan<'t> {
    pub(super) fn rest(&self) -> &'t [Term] {
        &self.terms[self.at..]
    }
}

impl Walker<'_> {
    pub(super) fn space_of(&self, context: Context) -> Spaces {
        match self.table.rule(context).role {
            Role::Binding => Spaces::BINDING,
            Role::Annotation => Spaces::ANNOTATION,
            _ => Spaces::VALUE,
        }
    }

    pub(super) fn operations(&mut self, context: Context, terms: &[Term], place: Place) -> Found {
        let Some(mut scan) = self.scan(context, terms, place) else { return Found::NOTHING };
        if scan.role == Role::Expression && self.unfinished_form(context, terms, place) {
            return Found::NOTHING;
        }
        self.go_on(&mut scan, None);
        if scan.at < terms.len() {
            self.unknown_form(&mut scan);
        }
        if scan.is_single { scan.operand } else { Found::NOTHING }
    }

    fn scan<'t>(&mut self, context: Context, terms: &'t [Term], place: Place) -> Option<Scan<'t>> {
        let rule = self.table.rule(context);
        let Method::Operators(space) = &rule.method else { return None };
        let place = match rule.role {
            Role::Binding => {
                Place { pattern_end: place.pattern_end.or(Some(span(terms).end())), ..place }
            }
            // In `(row :: Int) -> Any.like(row)`, the name is bound for the annotation alone.
            Role::Annotation if terms.iter().any(|term| is_operator(term, "->")) => {
                self.enter(span(terms), place.afresh())
            }
            Role::Annotation => Place { fallback: place.fallback, ..place.afresh() },
            _ => Place { is_statement: place.is_statement, ..place.afresh() },
        };
        let (role, operand) = (rule.role, Found::NOTHING);
        Some(Scan {
            context,
            role,
            space,
            terms,
            at: 0,
            place,
            operand,
            head: None,
            is_single: true,
        })
    }

    /// Walks operands and operators up to a term that is neither, or an operator that is weaker than `prior`.
    pub(super) fn go_on(&mut self, scan: &mut Scan<'_>, prior: Option<&Precedence>) {
        while self.operand(scan) {
            loop {
                match self.after_operand(scan, prior) {
                    Next::Operator => {}
                    Next::Operand => break,
                    Next::Stop => return,
                }
            }
            scan.is_single = false;
            scan.place.is_statement = false;
        }
    }

    /// Walks the next operand with its prefix operators, if one comes.
    fn operand(&mut self, scan: &mut Scan<'_>) -> bool {
        (scan.operand, scan.head) = (Found::NOTHING, None);
        loop {
            let rest = scan.rest();
            let Some(first) = rest.first() else { return false };
            if self.known_form(scan) {
                return true;
            } else if is_tail(first) || is_keyword(first) || is_operator(first, "=") {
                return false;
            } else if identifier(first).is_some() && !self.is_prefix(scan) {
                self.named_operand(scan);
                return true;
            }
            let Some(length) = name_length(rest) else {
                scan.operand.value = Value::BuiltIn;
                scan.at += 1;
                self.stray(first, scan.place);
                return true;
            };
            self.operator(&rest[..length], scan);
            scan.at += length;
            scan.is_single = false;
        }
    }

    /// Walks the form that comes next, if one does.
    fn known_form(&mut self, scan: &mut Scan<'_>) -> bool {
        let (rest, forms) = (scan.rest(), &self.table.rule(scan.context).forms);
        let fit = |terms| {
            let whole = self.fit(forms, terms, Ending::WithTheTerms);
            whole.or_else(|| self.fit(&scan.space.operands, terms, Ending::Anywhere))
        };
        let prefix = self.qualified_form(rest).filter(|&prefix| fit(&rest[prefix..]).is_some());
        let Some((fit, prefix)) =
            fit(rest).map(|fit| (fit, 0)).or_else(|| Some((fit(&rest[prefix?..])?, prefix?)))
        else {
            return false;
        };
        if prefix > 0 {
            self.refer_dotted(&rest[..prefix - 1], Spaces::NAMESPACE, scan.place);
        }
        scan.operand = self.form(scan.context, &fit, &rest[prefix..], scan.place);
        scan.at += prefix + fit.end();
        if [Bracket::Brackets, Bracket::Braces]
            .iter()
            .any(|&kind| bracketed(&rest[0], kind).is_some())
        {
            scan.operand.value = Value::BuiltIn;
        }
        true
    }

    /// If `terms` start with `beds.macro` or the like, how many come before the form's own word.
    pub(super) fn qualified_form(&self, terms: &[Term]) -> Option<usize> {
        let last = name_length(terms).filter(|&length| length > 1)? - 1;
        self.naming.qualified.contains(&identifier(&terms[last])?.as_str()).then_some(last)
    }

    fn is_prefix(&self, scan: &Scan<'_>) -> bool {
        let Some(word) = self.vocabulary.word(scan.rest()) else { return false };
        let operators = self.vocabulary.operators(&word, scan.space, scan.role);
        word.length < scan.rest().len() && operators.iter().any(|one| one.takes == Takes::Prefix)
    }

    fn named_operand(&mut self, scan: &mut Scan<'_>) {
        let rest = scan.rest();
        let (name, after) = rest.split_at(name_length(rest).unwrap_or(1));
        scan.at += name.len();
        if scan.role == Role::Binding && self.is_bound(name, after, scan) {
            scan.operand.subject = self.name(name, scan.place);
            return;
        }
        let first = self.found.uses.next_id();
        let last = self.refer_dotted(name, self.space_of(scan.context), scan.place);
        scan.head = last.map(|last| (last, scan.at));
        let word = identifier(&name[0]).map_or("", SmolStr::as_str);
        scan.operand.value = match (last, self.receiver(word)) {
            (_, Some(receiver)) if name.len() == 1 => receiver,
            (Some(last), _) if scan.role == Role::Annotation => Value::Instance(last),
            (Some(last), _) => Value::Named(last),
            (None, _) => Value::Unknown,
        };
        if scan.role == Role::Annotation && self.naming.built_in.contains(word) {
            self.stand(Some(first), Standing::BuiltInType);
        } else if self.vocabulary.starts_with_namespace(name) {
            self.stand(Some(first), Standing::Qualifier);
        }
    }

    /// Whether a pattern binds `name`. Before a bracket it is a constructor, and with dots most often a constant.
    fn is_bound(&self, name: &[Term], after: &[Term], scan: &Scan<'_>) -> bool {
        if name.len() > 1 {
            let is_whole = scan.at == name.len() && after.first().is_none_or(starts_annotation);
            return is_whole && scan.place.names == NamesAre::Defined;
        }
        let is_known = |word| !self.vocabulary.operators(&word, scan.space, scan.role).is_empty();
        after.first().is_none_or(|next| words::operator(next).is_some())
            || self.vocabulary.word(after).is_some_and(is_known)
    }

    fn operator(&mut self, name: &[Term], scan: &Scan<'_>) {
        let spaces = self.space_of(scan.context);
        if identifier(&name[0]).is_some() {
            self.word_of_form(name, spaces, scan.place);
        } else {
            self.refer_dotted(name, spaces, scan.place);
        }
    }

    fn after_operand(&mut self, scan: &mut Scan<'_>, prior: Option<&Precedence>) -> Next {
        let rest = scan.rest();
        let Some(first) = rest.first() else { return Next::Stop };
        if matches!(first.kind, TermKind::Bracketed(Bracket::Parens | Bracket::Brackets, _)) {
            self.application(first, scan);
            scan.at += 1;
            return Next::Operator;
        }
        let word = self.vocabulary.compound_operator(rest).or_else(|| self.vocabulary.word(rest));
        let Some(word) = word.filter(|_| !is_keyword(first) && !is_operator(first, "=")) else {
            return Next::Stop;
        };
        let known = self.vocabulary.operators(&word, scan.space, scan.role);
        let known = known.iter().find(|one| !matches!(one.takes, Takes::Prefix | Takes::Nothing));
        let is_weaker = |next: &Operator| match (prior, &next.precedence) {
            (Some(prior), Some(next)) => prior.before(next) == Some(Grouping::Left),
            _ => false,
        };
        let belongs_to_host = match known {
            Some(next) => is_weaker(next),
            None => {
                identifier(first).is_some()
                    || prior.is_some() && self.table.has_operator(&word.spelling)
            }
        };
        if belongs_to_host {
            return Next::Stop;
        }
        let (name, right) = rest.split_at(word.length);
        scan.at += word.length;
        let takes = known.map_or(Takes::Infix, |known| known.takes);
        if takes == Takes::Member {
            self.member(right, scan);
            return Next::Operator;
        }
        // The second term of `!in` is its name.
        self.operator(if name.len() == 2 { &name[1..] } else { name }, scan);
        self.right_side(takes, known.and_then(|known| known.precedence.as_ref()), name, scan)
    }

    fn right_side(
        &mut self,
        takes: Takes<Context>,
        precedence: Option<&Precedence>,
        operator: &[Term],
        scan: &mut Scan<'_>,
    ) -> Next {
        let (right, left) = (scan.rest(), scan.operand);
        match takes {
            Takes::Suffix => return Next::Operator,
            Takes::Assignment => {
                if let Value::Named(assigned) = left.value {
                    self.stand(Some(assigned), Standing::Assigned);
                }
                return Next::Operand;
            }
            Takes::Other(rule) => {
                let value = self.guest(rule, precedence, scan);
                if let Some(subject) = left.subject {
                    self.found.binders[subject].value = value;
                }
                scan.operand.value = value;
                scan.is_single &= starts_annotation(&operator[0]);
            }
            Takes::Rest(rule) => {
                self.run(rule, right, &mut { scan.place });
                scan.at = scan.terms.len();
            }
            Takes::Term(rule) if right.first().is_some_and(|term| !is_tail(term)) => {
                self.one_term(rule, &right[0], left.value, scan.place);
                scan.at += 1;
            }
            _ => return Next::Operand,
        }
        scan.head = None;
        Next::Operator
    }

    /// The right side of `as` or of `with`. The members that it names are those of `left`.
    fn one_term(&mut self, rule: Context, term: &Term, left: Value, place: Place) {
        if term.as_atom().is_some() {
            let names = if place.pattern_end.is_some() { NamesAre::Bound } else { NamesAre::Used };
            self.run(rule, std::slice::from_ref(term), &mut Place { names, ..place });
            return;
        }
        for group in groups_in(term) {
            let first = self.found.uses.next_id();
            self.groups(rule, [group], place);
            if let Some(member) = self.found.uses.ids_from(first).next()
                && self.found.uses[member].via == Via::Member(Value::Unknown)
            {
                self.found.uses[member].via = Via::Member(left);
            }
        }
    }

    /// Walks the right side of an operator that takes a phrase of the space `rule`.
    fn guest(&mut self, rule: Context, prior: Option<&Precedence>, host: &mut Scan<'_>) -> Value {
        // The names of the pattern in `a matches [b]` are bound for that pattern alone.
        let is_pattern = self.table.rule(rule).role == Role::Binding;
        let place = if is_pattern { self.enter(span(host.rest()), host.place) } else { host.place };
        let Some(mut scan) = self.scan(rule, host.rest(), place) else { return Value::Unknown };
        self.go_on(&mut scan, prior);
        host.at += scan.at;
        if scan.is_single { scan.operand.value } else { Value::Unknown }
    }

    fn member(&mut self, right: &[Term], scan: &mut Scan<'_>) {
        let Some(name) = right.first().filter(|name| words::member(name).is_some()) else { return };
        let spaces = self.space_of(scan.context) | Spaces::NAMESPACE;
        let member = self.refer(name, Via::Member(scan.operand.value), spaces, scan.place);
        scan.operand = Found { value: member.map_or(Value::Unknown, Value::Named), subject: None };
        scan.at += 1;
    }

    /// Walks the brackets of a call or an index.
    fn application(&mut self, brackets: &Term, scan: &mut Scan<'_>) {
        let is_call = bracketed(brackets, Bracket::Parens).is_some();
        let mut place = Place { is_statement: false, ..scan.place };
        let callee = match scan.operand.value {
            Value::Named(callee) | Value::Instance(callee) if is_call => Some(callee),
            _ => None,
        };
        let name = callee.map(|callee| self.found.uses[callee].name.clone()).unwrap_or_default();
        if scan.role == Role::Annotation {
            // The table cannot know every annotation that takes an expression.
            place.fallback = Spaces::VALUE;
            let inner = self.contents(scan.space.arguments, brackets, place);
            if self.naming.transparent.contains(&name.as_str()) {
                scan.operand.value = inner.value;
            }
            return;
        }
        if self.is_in_text && self.naming.shown.contains(&name.as_str()) {
            place = place.trusting(Trust::Unsure);
            place = self.enter(range(brackets), place);
        } else if let Some(depth) = self.naming.sections.iter().position(|word| *word == name)
            && self.is_in_text
        {
            self.section(depth, brackets, scan);
        }
        if place.names == NamesAre::Defined {
            place.names = NamesAre::Bound;
        }
        self.stand(callee, Standing::Called);
        self.contents(scan.space.arguments, brackets, place);
        scan.operand = Found { value: callee.map_or(Value::Unknown, Value::Result), subject: None };
    }

    fn section(&mut self, depth: usize, arguments: &Term, scan: &Scan<'_>) {
        fn add_text(term: &Term, text: &mut String) {
            match term.as_atom() {
                Some(Atom::String(piece)) => text.push_str(piece),
                // In `@rhombus(fun)`, the word is the argument.
                _ => groups_in(term).for_each(|group| match &group.terms[..] {
                    [only] if let Some(word) = identifier(only) => text.push_str(word),
                    terms => terms.iter().for_each(|inner| add_text(inner, text)),
                }),
            }
        }
        let Some(title) = groups_in(arguments).last().and_then(|last| last.terms.last()) else {
            return;
        };
        let mut text = String::new();
        add_text(title, &mut text);
        let name = Vec::from_iter(text.split_whitespace()).join(" ").into();
        let binds = Binds { kind: NameKind::Section(depth as u8), spaces: Spaces::NONE };
        let definition = super::terms::definition(scan.terms);
        self.bind(&name, range(title), Place { binds, definition, ..scan.place });
    }

    /// Walks a bracket that is no operand of its space.
    fn stray(&mut self, term: &Term, place: Place) {
        self.groups(Context::TOP, groups_in(term), place.trusting(Trust::Unsure));
    }
}

/// What a scan looks for.
enum Next {
    Operand,
    Operator,
    Stop,
}
