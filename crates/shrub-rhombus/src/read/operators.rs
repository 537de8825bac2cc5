//! Groups operands by their operators. Precedence is compared only between the two operators beside an operand.
//!
//! Where those two have no order, the operand is in *doubt*, and so is each operation that has a doubtful operand.
//! Such an operation makes no phrase. So in `a <+> b * c ** d`, only `c ** d` is one.

use std::ops::Range;

use shrub_enforest::language::{Construct, Context, Grouping, PhraseId, Precedence, Role};
use shrub_group::{Bracket, SmolStr, TermKind};
use smallvec::{SmallVec, smallvec};

use super::{Reader, deeper};
use crate::table::{Declares, Holder, Method, Operator, Rule, Space, Takes};
use crate::vocabulary::{Word, is_class_name};
use crate::words::{self, identifier, is_keyword, is_operator};

/// Some terms that have been read.
struct Operand {
    terms: Range<usize>,
    /// Its one phrase, or if it is in doubt, those in it that are not.
    phrases: SmallVec<[PhraseId; 2]>,
    is_sure: bool,
}

impl Operand {
    fn doubted(self) -> Operand {
        Operand { is_sure: false, ..self }
    }
}

/// Where operands are being read.
#[derive(Clone, Copy)]
struct Place {
    rule: &'static Rule,
    space: &'static Space,
    end: usize,
    /// Whether it is the right side of another space's operator, which goes on with what does not belong here.
    is_guest: bool,
}

/// The operator before an operand.
#[derive(Clone, Copy)]
enum Prior<'a> {
    None,
    Operator(Option<&'a Precedence>),
}

/// An operator in the code.
struct Written<'a> {
    name: SmolStr,
    /// Where its terms end.
    end: usize,
    takes: Takes<Context>,
    precedence: Option<&'a Precedence>,
    is_known: bool,
}

impl<'a> Reader<'a> {
    /// Reads `terms` as one operation, or else as unknown terms with operations between their separators.
    pub(super) fn operations(
        &mut self,
        rule: &'static Rule,
        space: &'static Space,
        terms: Range<usize>,
    ) -> PhraseId {
        let place = Place { rule, space, end: terms.end, is_guest: false };
        let (mut parts, mut at) = (Vec::new(), terms.start);
        while at < terms.end {
            if !self.starts_operand(place, at) {
                if Holder::of(&self.terms[at]) == Some(Holder::Alternatives) {
                    self.reading.set_inside(at, self.vocabulary.table.unknown_case);
                }
                at += 1;
                continue;
            }
            // A keyword is as an unknown operator is: `~from garden/beds` may be no division.
            let operand = if at > terms.start && is_keyword(&self.terms[at - 1]) {
                let keyword =
                    Operand { terms: at - 1..at, phrases: SmallVec::new(), is_sure: false };
                self.carry_on(place, keyword, Prior::None)
            } else {
                self.operation(place, at, Prior::None)
            };
            if operand.is_sure && operand.terms == terms {
                return operand.phrases[0];
            }
            at = operand.terms.end.max(at + 1);
            parts.extend(operand.phrases);
        }
        if rule.role == Role::Expression {
            self.doubt_parentheses(terms.clone());
        }
        self.add(Construct::Unknown, rule.role, terms, &parts)
    }

    /// If `terms` start as a form does, with a name that no operator follows, its parentheses may hold parameters.
    /// Those of `beds.operator` hold what the ones of `operator` do, which is no code.
    ///
    /// ```text
    /// def_plant sow(depth :: Int): dig(depth)
    /// ```
    fn doubt_parentheses(&mut self, terms: Range<usize>) {
        let (table, own) = (self.vocabulary.table, &self.terms[terms.clone()]);
        let Some(length) = words::name_length(own) else { return };
        let Some(word) = identifier(&own[length - 1]) else { return };
        let is_operator = table.declarations.get(word.as_str()) == Some(&Declares::Operator);
        let inside = if is_operator { table.data } else { table.unknown_argument };
        let head = (terms.start + length..terms.end)
            .take_while(|&at| words::operator(&self.terms[at]).is_none());
        for at in
            head.filter(|&at| Holder::of(&self.terms[at]) == Some(Holder::Bracket(Bracket::Parens)))
        {
            self.reading.set_inside(at, inside);
        }
    }

    /// Whether the term at `at` belongs to no operation: `=`, a keyword, a block or alternatives.
    fn is_separator(&self, place: Place, at: usize) -> bool {
        self.terms[..place.end].get(at).is_none_or(|term| {
            is_operator(term, "=")
                || is_keyword(term)
                || matches!(Holder::of(term), Some(Holder::Block | Holder::Alternatives))
        })
    }

    fn starts_operand(&self, place: Place, at: usize) -> bool {
        !self.is_separator(place, at)
            || self.fit_operand(&place.space.operands, at..place.end).is_some()
    }

    /// The operand at `at`, with every operator after it that binds more tightly than `prior`.
    fn operation(&mut self, place: Place, at: usize, prior: Prior<'_>) -> Operand {
        let first = deeper(self.terms.len(), || self.operand(place, at));
        self.carry_on(place, first, prior)
    }

    fn carry_on(&mut self, place: Place, mut left: Operand, prior: Prior<'_>) -> Operand {
        // Whether `left` ends with an operator, as `a ..` does, which might take a call or a dot for its own.
        let mut is_open = self.is_operation(&left);
        while !self.is_separator(place, left.terms.end) {
            if let Some(construct) = self.application(left.terms.end) {
                left.is_sure &= !is_open && !self.may_be_imported_macro(place, &left);
                // With a space, `args (count :: Int)` is more likely a form than a call.
                let may_be_form = place.rule.role == Role::Expression
                    && left.terms == (0..1)
                    && !self.terms[1].touches_previous
                    && construct == Construct::Call;
                let inside = if may_be_form {
                    self.vocabulary.table.unknown_argument
                } else {
                    place.space.arguments
                };
                let role = if construct == Construct::Call { Role::Arguments } else { Role::Index };
                let bracket = self.holder(left.terms.end, role, inside);
                let bracket = self.sure(bracket);
                left = self.join(
                    place.rule.role,
                    construct,
                    left.terms.start..bracket.terms.end,
                    [left, bracket],
                );
                continue;
            }
            let next = self.following(place, left.terms.end);
            let is_tight = matches!(next.takes, Takes::Member | Takes::Suffix);
            left.is_sure &= !(is_open && is_tight);
            is_open = !is_tight;
            let grouping = match (prior, next.precedence) {
                _ if is_tight => Some(Grouping::Right),
                (Prior::None, _) => Some(Grouping::Right),
                (Prior::Operator(Some(prior)), Some(next)) => prior.before(next),
                (Prior::Operator(_), _) => None,
            };
            match grouping {
                Some(Grouping::Left) => break,
                _ if place.is_guest
                    && !next.is_known
                    && self.vocabulary.is_operator(&next.name) =>
                {
                    break;
                }
                Some(Grouping::Right) => {
                    left = deeper(self.terms.len(), || self.extend(place, left, next))
                }
                None => return left.doubted(),
            }
        }
        left
    }

    /// Whether `callee` is as `rkt.send` in `rkt.send (bed).dig()`: a module's member, apart from parentheses
    /// that a dot follows.
    fn may_be_imported_macro(&self, place: Place, callee: &Operand) -> bool {
        !self.terms[callee.terms.end].touches_previous
            && self.has_dot(place, callee.terms.end + 1)
            && callee.terms.len() == 3
            && self.vocabulary.starts_with_namespace(&self.terms[callee.terms.clone()])
    }

    fn is_operation(&self, operand: &Operand) -> bool {
        matches!(operand.phrases[..], [only] if matches!(self.reading.phrases()[only].construct, Construct::Operation(_)))
    }

    fn application(&self, at: usize) -> Option<Construct> {
        match Holder::of(&self.terms[at])? {
            Holder::Bracket(Bracket::Parens) => Some(Construct::Call),
            Holder::Bracket(Bracket::Brackets) => Some(Construct::Index),
            _ => None,
        }
    }

    /// The first operator at `at` that `fits`. It is given whether an operand comes after the operator.
    fn known_operator(
        &self,
        place: Place,
        at: usize,
        word: Option<Word>,
        fits: impl Fn(Takes<Context>, bool) -> bool,
    ) -> Option<Written<'a>> {
        let word = word?;
        let operators = self.vocabulary.operators(&word, place.space, place.rule.role);
        let end = at + word.length;
        // `..` goes without its right operand only if nothing follows, so `a .. + b` is not `(a ..) + b`.
        let has = |takes| operators.iter().any(|operator| operator.takes == takes);
        let takes_anything = has(Takes::Infix) && has(Takes::Postfix);
        let has_operand = !operators.is_empty() && self.has_operand(place, end)
            || takes_anything && !self.is_separator(place, end);
        let Operator { takes, precedence } =
            operators.iter().find(|operator| fits(operator.takes, has_operand))?;
        let precedence = precedence.as_ref();
        Some(Written { name: word.spelling, end, takes: *takes, precedence, is_known: true })
    }

    /// Whether an operand starts at `at`, and not an operator that needs one before it.
    fn has_operand(&self, place: Place, at: usize) -> bool {
        if !self.starts_operand(place, at) {
            return false;
        }
        let Some(word) = self.vocabulary.operator_word(&self.terms[at..place.end]) else {
            return true;
        };
        let operators = self.vocabulary.operators(&word, place.space, place.rule.role);
        operators.is_empty()
            || identifier(&self.terms[at]).is_some()
            || operators
                .iter()
                .any(|operator| matches!(operator.takes, Takes::Prefix | Takes::Nothing))
    }

    /// The operator after an operand. Where another operand comes at once, it is an unknown one of no terms.
    fn following(&self, place: Place, at: usize) -> Written<'a> {
        let fits = |takes, has_operand| match takes {
            Takes::Prefix | Takes::Nothing => false,
            Takes::Infix | Takes::Assignment => has_operand,
            _ => true,
        };
        let terms = &self.terms[at..place.end];
        let word = self.vocabulary.compound_operator(terms).or_else(|| self.vocabulary.word(terms));
        let name = word.as_ref().map(|word| word.spelling.clone());
        self.known_operator(place, at, word, fits).unwrap_or_else(|| {
            let end = at + usize::from(words::operator(&self.terms[at]).is_some());
            let takes = if end == at || self.has_operand(place, end) {
                Takes::Infix
            } else {
                Takes::Postfix
            };
            Written {
                name: name.unwrap_or_default(),
                end,
                takes,
                precedence: None,
                is_known: false,
            }
        })
    }

    fn operand(&mut self, place: Place, at: usize) -> Operand {
        let (terms, role) = (at..place.end, place.rule.role);
        let fit = self.fit_form(&place.rule.forms, terms.clone());
        if let Some(fit) = fit.or_else(|| self.fit_operand(&place.space.operands, terms)) {
            let form = self.form(fit, role);
            return self.sure(form);
        }
        let fits =
            |takes, has_operand| takes == Takes::Prefix && has_operand || takes == Takes::Nothing;
        let word = self.vocabulary.operator_word(&self.terms[at..place.end]);
        if let Some(operator) =
            self.known_operator(place, at, word, fits).or_else(|| self.unknown_prefix(place, at))
        {
            let right = (operator.takes == Takes::Prefix)
                .then(|| self.operation(place, operator.end, Prior::Operator(operator.precedence)));
            let end = right.as_ref().map_or(operator.end, |right| right.terms.end);
            return self.operate(place, operator, at..end, right);
        }
        let term = &self.terms[at];
        let role = match identifier(term) {
            Some(name) if name == "_" && role == Role::Expression => Role::Placeholder,
            Some(_) if self.vocabulary.starts_with_namespace(&self.terms[at..place.end]) => {
                Role::Namespace
            }
            _ => role,
        };
        // A macro takes what it likes. Only with parentheses is it taken for a call.
        let is_macro = identifier(term).is_some_and(|name| self.vocabulary.is_macro(name))
            && !self.is_separator(place, at + 1)
            && self.application(at + 1).is_none();
        let is_operand = !is_macro
            && words::operator(term).is_none()
            && !matches!(term.kind, TermKind::Error(_));
        Operand { terms: at..at + 1, phrases: smallvec![self.leaf(at, role)], is_sure: is_operand }
    }

    fn unknown_prefix(&self, place: Place, at: usize) -> Option<Written<'a>> {
        let name = words::operator(&self.terms[at]).filter(|_| self.has_operand(place, at + 1))?;
        Some(Written {
            name: name.clone(),
            end: at + 1,
            takes: Takes::Prefix,
            precedence: None,
            is_known: false,
        })
    }

    fn has_dot(&self, place: Place, at: usize) -> bool {
        self.terms[..place.end].get(at).is_some_and(|term| is_operator(term, "."))
    }

    /// Carries `left` on with `operator` and what that takes.
    fn extend(&mut self, place: Place, mut left: Operand, operator: Written<'_>) -> Operand {
        let (start, at) = (left.terms.start, operator.end);
        let prior = Prior::Operator(operator.precedence);
        let right = match operator.takes {
            Takes::Member => return self.member(place, left, operator),
            Takes::Postfix | Takes::Suffix => None,
            Takes::Other(rule) => self.guest(place, rule, at, prior),
            Takes::Rest(rule) if at < place.end => {
                Some(self.run(rule, at..place.end)).map(|rest| self.sure(rest))
            }
            Takes::Term(rule) if !self.is_separator(place, at) => {
                Some(self.holder(at, Role::Part, rule)).map(|term| self.sure(term))
            }
            Takes::Rest(_) | Takes::Term(_) => None,
            _ => Some(self.operation(place, at, prior)),
        };
        let is_juxtaposed = at == left.terms.end;
        let lacks_operand =
            right.is_none() && !matches!(operator.takes, Takes::Postfix | Takes::Suffix);
        if is_juxtaposed
            || lacks_operand
            || operator.takes == Takes::Assignment && !self.is_assignable(&left)
        {
            left = left.doubted();
        }
        let end = right.as_ref().map_or(at, |right| right.terms.end);
        self.operate(place, operator, start..end, std::iter::once(left).chain(right))
    }

    /// The right side of an operator that takes a phrase of another space.
    fn guest(
        &mut self,
        host: Place,
        rule: Context,
        at: usize,
        prior: Prior<'_>,
    ) -> Option<Operand> {
        let rule = self.vocabulary.table.rule(rule);
        let Method::Operators(space) = &rule.method else { return None };
        let place = Place { rule, space, end: host.end, is_guest: true };
        self.starts_operand(place, at).then(|| self.operation(place, at, prior))
    }

    fn is_assignable(&self, left: &Operand) -> bool {
        let [phrase] = left.phrases[..] else { return false };
        match self.reading.phrases()[phrase].construct {
            Construct::Term => identifier(&self.terms[left.terms.start]).is_some(),
            Construct::Member(_) | Construct::Index => true,
            _ => false,
        }
    }

    fn member(&mut self, place: Place, left: Operand, dot: Written<'_>) -> Operand {
        let (start, at) = (left.terms.start, dot.end);
        let Some(name) = self.terms[..place.end].get(at).and_then(words::member) else {
            return Operand { terms: start..at, ..left.doubted() };
        };
        // A module may hold namespaces, as in `port.input.limit(…)`. A class holds classes, but `Color.red` is a value.
        let is_qualified = matches!(left.phrases[..], [only] if self.reading.phrases()[only].role == Role::Namespace);
        let is_in_class =
            identifier(&self.terms[left.terms.end - 1]).is_some_and(|outer| is_class_name(outer));
        let is_namespace =
            is_qualified && self.has_dot(place, at + 1) && (!is_in_class || is_class_name(name));
        let name = self.leaf(at, Role::Name);
        let parts = [left, self.sure(name)];
        let role = if is_namespace { Role::Namespace } else { place.rule.role };
        self.join(role, Construct::Member(dot.name), start..at + 1, parts)
    }

    fn operate(
        &mut self,
        place: Place,
        operator: Written<'_>,
        terms: Range<usize>,
        operands: impl IntoIterator<Item = Operand>,
    ) -> Operand {
        // A known operator that lacks an operand is no new one.
        let is_misused = !operator.is_known && self.vocabulary.is_operator(&operator.name);
        let operands = operands
            .into_iter()
            .map(|operand| if is_misused { operand.doubted() } else { operand });
        self.join(place.rule.role, Construct::Operation(operator.name), terms, operands)
    }

    /// The phrase of `operands`, unless one of them is in doubt.
    fn join(
        &mut self,
        role: Role,
        construct: Construct,
        terms: Range<usize>,
        operands: impl IntoIterator<Item = Operand>,
    ) -> Operand {
        let mut operands = operands.into_iter();
        let (mut phrases, mut is_sure) =
            operands.next().map_or((SmallVec::new(), true), |first| (first.phrases, first.is_sure));
        for operand in operands {
            phrases.extend(operand.phrases);
            is_sure &= operand.is_sure;
        }
        if is_sure {
            phrases = smallvec![self.add(construct, role, terms.clone(), &phrases)];
        }
        Operand { terms, phrases, is_sure }
    }

    fn sure(&self, phrase: PhraseId) -> Operand {
        Operand {
            terms: self.reading.phrases()[phrase].terms.clone(),
            phrases: smallvec![phrase],
            is_sure: true,
        }
    }
}
