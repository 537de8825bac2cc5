//! From the S-expression of a formula back to its groups, with the parentheses that its table calls for.

use shrub_group::{Atom, Bracket, Content, Group, Sexp, SexpError, Term, Tree};
use shrub_syntax::Notation;
use shrub_syntax::SyntaxKind::{Identifier, Space};

use crate::operator::{Part, power};
use crate::{Associativity, Operator, Operators};

type Read<T> = Result<T, SexpError>;

/// The terms of an expression, and how well they hold together at each end.
struct Flat {
    terms: Vec<Term>,
    /// The power of the loosest operator that has its left edge in an operand.
    left: u32,
    /// The least power with which a later operator would be taken into its last operand.
    right: u32,
    /// Whether a later word could be taken as part of it, as `else` would be by `if a then b`.
    may_go_on: bool,
}

impl Flat {
    fn closed(term: Term) -> Flat {
        Flat { terms: vec![term], left: u32::MAX, right: u32::MAX, may_go_on: false }
    }

    fn in_parentheses_if(self, is_needed: impl Fn(&Flat) -> bool) -> Flat {
        if is_needed(&self) {
            Flat::closed(Term::bracketed(Bracket::Parens, [Group::new(self.terms)]))
        } else {
            self
        }
    }
}

impl Operators {
    /// The group tree of `(formula …)`. It is for `shrub-cli` alone.
    #[doc(hidden)]
    pub fn formula_tree(&self, sexp: &Sexp<'_>) -> Result<Tree, SexpError> {
        match sexp.tagged() {
            Some(("formula", [])) => Ok(Tree::new(Notation::Formula, [])),
            Some(("formula", [whole])) => Ok(Tree::new(Notation::Formula, self.entries(whole)?)),
            _ => Err(sexp.error("expected `(formula …)` with one expression")),
        }
    }

    /// A group for each entry of a stack, or for the one expression.
    fn entries(&self, mut sexp: &Sexp<'_>) -> Read<Vec<Group>> {
        let mut groups = Vec::new();
        while let Some(("¶", [first, rest])) = sexp.tagged() {
            groups.push(Group::new(self.flat(first)?.terms));
            sexp = rest;
        }
        groups.push(Group::new(self.flat(sexp)?.terms));
        Ok(groups)
    }

    fn arguments(&self, bracket: Bracket, all: &[Sexp<'_>]) -> Read<Term> {
        let mut groups: Vec<Group> = Vec::new();
        for argument in all {
            if let Some(last) = groups.last_mut() {
                last.has_comma = true;
            }
            groups.extend(self.entries(argument)?);
        }
        Ok(Term::bracketed(bracket, groups))
    }

    fn flat(&self, sexp: &Sexp<'_>) -> Read<Flat> {
        if let Content::Atom(atom) = &sexp.content {
            return Ok(Flat::closed(atom.clone().into()));
        }
        let (name, operands) = sexp.tagged().ok_or_else(|| sexp.error("expected an operation"))?;
        let (bracket, callee, arguments) = match (name, operands) {
            ("¶", [_, _]) => (Bracket::Parens, None, std::slice::from_ref(sexp)),
            ("call", [callee, rest @ ..]) => (Bracket::Parens, Some(callee), rest),
            ("index", [callee, rest @ ..]) => (Bracket::Brackets, Some(callee), rest),
            ("parens", _) => (Bracket::Parens, None, operands),
            ("brackets", _) => (Bracket::Brackets, None, operands),
            _ => {
                let operator = self.operator_for(name, operands).ok_or_else(|| {
                    sexp.error(format!(
                        "the table has no `{name}` with {} operands",
                        operands.len()
                    ))
                })?;
                return self.operation(operator, operands);
            }
        };
        let arguments = self.arguments(bracket, arguments)?;
        let Some(callee) = callee else { return Ok(Flat::closed(arguments)) };
        let call = power(Operator::CALL_PRECEDENCE);
        let mut flat = self.flat(callee)?.in_parentheses_if(|callee| callee.right < call);
        flat.terms.push(arguments.touching());
        Ok(Flat { left: flat.left.min(call), right: u32::MAX, may_go_on: false, ..flat })
    }

    fn forms(&self) -> impl Iterator<Item = &Operator> {
        self.leading.values().chain(self.following.values()).flatten()
    }

    /// Of the forms that fit, the one with the most words.
    fn operator_for(&self, name: &str, operands: &[Sexp<'_>]) -> Option<&Operator> {
        let fits = |form: &Operator| {
            let places = form.parts.iter().filter(|part| !matches!(part, Part::Word(_)));
            // Braces are no expression of their own.
            let takes = |(place, operand): (&Part, &Sexp<'_>)| {
                *place != Part::Hole || !matches!(operand.tagged(), Some(("braces", _)))
            };
            places.clone().count() == operands.len() && places.zip(operands).all(takes)
        };
        self.forms()
            .filter(|form| form.name() == name && fits(form))
            .max_by_key(|form| (form.parts.len(), form.form()))
    }

    fn operation(&self, operator: &Operator, operands: &[Sexp<'_>]) -> Read<Flat> {
        let own = power(operator.precedence);
        let may_go_on = self.forms().any(|other| {
            other.parts.len() > operator.parts.len() && other.parts.starts_with(&operator.parts)
        });
        let mut whole = Flat { terms: Vec::new(), left: u32::MAX, right: u32::MAX, may_go_on };
        let mut operands = operands.iter();
        for (index, part) in operator.parts.iter().enumerate() {
            if let Part::Word(word) = part {
                whole.terms.push(word_term(word));
                continue;
            }
            let operand = operands.next().expect("the operator was chosen by their number");
            let is_last = index + 1 == operator.parts.len();
            let floor = if is_last && !may_go_on { operator.floor() } else { 0 };
            let flat = match part {
                // if a { b, c }
                Part::Bracket(bracket)
                    if let Some((name, all)) = operand.tagged()
                        && name == bracket.name() =>
                {
                    Flat::closed(self.arguments(*bracket, all)?)
                }
                Part::Bracket(bracket) => {
                    Flat::closed(Term::bracketed(*bracket, self.entries(operand)?))
                }
                _ if index == 0 => {
                    let may_chain = operator.associativity != Associativity::None;
                    let flat = self.flat(operand)?.in_parentheses_if(|left| {
                        left.right < own || left.right == own && !may_chain
                    });
                    whole.left = own.min(flat.left);
                    flat
                }
                _ if floor == 0 && is_stack(operand) && takes_stack(&operator.parts[index - 1]) => {
                    Flat { right: 0, ..Flat::closed(Term::block(self.entries(operand)?)) }
                }
                _ if is_last => self.flat(operand)?.in_parentheses_if(|right| right.left <= floor),
                _ => self.flat(operand)?.in_parentheses_if(|middle| middle.may_go_on),
            };
            if is_last && *part == Part::Hole {
                whole.right = floor.min(flat.right);
                whole.may_go_on |= flat.may_go_on;
            }
            whole.terms.extend(flat.terms);
        }
        Ok(whole)
    }
}

fn is_stack(sexp: &Sexp<'_>) -> bool {
    matches!(sexp.tagged(), Some(("¶", [_, _])))
}

/// Whether the group tree shows a stack after `part` as a block. Elsewhere it gets parentheses.
fn takes_stack(part: &Part) -> bool {
    matches!(part, Part::Word(word) if matches!(word.as_str(), ":" | "if" | "then" | "else"))
}

fn word_term(word: &str) -> Term {
    match Notation::Formula.first_token(word, Space) {
        Some((Identifier, _)) => Term::identifier(word),
        _ => Atom::Operator(word.into()).into(),
    }
}
