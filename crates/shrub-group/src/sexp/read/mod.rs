//! Reads the S-expression of a tree. It does not say which terms touch, so calls and dots are taken to.

mod data;

use shrub_literal::read_datum;
use shrub_syntax::SyntaxKind::{self, Number, Operator, Space};
use shrub_syntax::{Document, Family, Notation};

pub use self::data::{Content, Sexp, SexpError};
use crate::{Alternative, Atom, Bracket, Group, Term, TermKind, Tree, lower};

type Read<T> = Result<T, SexpError>;

impl Tree {
    /// Reads what a tree in `notation` displays as.
    ///
    /// ```
    /// use shrub_group::Tree;
    /// use shrub_syntax::Notation;
    ///
    /// let sexp = "(multi (group oak (op +) (parens (group 1))))";
    /// assert_eq!(Tree::from_sexp(sexp, Notation::Shrubbery).unwrap().to_string(), sexp);
    /// ```
    pub fn from_sexp(text: &str, notation: Notation) -> Result<Tree, SexpError> {
        Tree::of_sexp(&Sexp::read_one(text)?, notation)
    }

    #[doc(hidden)]
    pub fn of_sexp(sexp: &Sexp<'_>, notation: Notation) -> Result<Tree, SexpError> {
        let reader = Reader { notation };
        let groups = match (notation.family(), sexp.tagged()) {
            (Family::Bangra, _) => vec![Group::new([reader.value(sexp)])],
            (Family::Sapling, Some(("#%all", rest))) => reader.sapling_groups(rest)?,
            (Family::Sapling, _) => return Err(sexp.error("expected `(#%all …)`")),
            (_, Some(("multi" | "top" | "brackets", rest))) => reader.groups(rest)?,
            _ => return Err(sexp.error("expected `(multi …)` or `(top …)`")),
        };
        Ok(Tree::new(notation, groups))
    }
}

struct Reader {
    notation: Notation,
}

impl Reader {
    fn groups(&self, all: &[Sexp<'_>]) -> Read<Vec<Group>> {
        let group = |sexp: &Sexp<'_>| match sexp.tagged() {
            Some(("group", terms)) => {
                Ok(spaced(terms.iter().map(|term| self.term(term)).collect::<Read<_>>()?))
            }
            _ => Err(sexp.error("expected `(group …)`")),
        };
        all.iter().map(group).collect()
    }

    fn term(&self, sexp: &Sexp<'_>) -> Read<Term> {
        let alternative = |one: &Sexp<'_>| match one.tagged() {
            Some(("block", groups)) => self.groups(groups).map(Alternative::new),
            _ => Err(one.error("expected `(block …)`")),
        };
        Ok(match sexp.tagged() {
            Some(("op", [name])) if let Some(name) = name.symbol() => Term::operator(name),
            Some(("parens", rest)) => Term::bracketed(Bracket::Parens, self.groups(rest)?),
            Some(("brackets", rest)) => Term::bracketed(Bracket::Brackets, self.groups(rest)?),
            Some(("braces", rest)) => Term::bracketed(Bracket::Braces, self.groups(rest)?),
            Some(("quotes", rest)) => Term::bracketed(Bracket::Quotes, self.groups(rest)?),
            Some(("block", rest)) => Term::block(self.groups(rest)?),
            Some(("alts", rest)) => {
                Term::alternatives(rest.iter().map(alternative).collect::<Read<Vec<_>>>()?)
            }
            _ => self.atom(sexp)?,
        })
    }

    fn atom(&self, sexp: &Sexp<'_>) -> Read<Term> {
        let shows_spellings = matches!(self.notation.family(), Family::Proposal | Family::Sapling);
        match &sexp.content {
            Content::Atom(Atom::Identifier(text) | Atom::String(text))
                if shows_spellings && let Some(term) = self.spelled(sexp, text) =>
            {
                Ok(term)
            }
            Content::Atom(atom) => Ok(atom.clone().into()),
            Content::List(items)
                if items.is_empty()
                    && let Ok((empty, _)) = read_datum("()") =>
            {
                Ok(empty.into())
            }
            Content::List(_) => Err(sexp.error("this list is no kind of term")),
        }
    }

    /// Where an operator is a plain symbol, and a string holds its own quotes.
    fn spelled(&self, sexp: &Sexp<'_>, text: &str) -> Option<Term> {
        self.token(text, if sexp.symbol().is_some() { Operator } else { SyntaxKind::String })
    }

    /// The term that `text` is, if it is one token of `kind`.
    fn token(&self, text: &str, kind: SyntaxKind) -> Option<Term> {
        if self.notation.first_token(text, Space) != Some((kind, text.len())) {
            return None;
        } else if kind == Operator {
            return Some(Term::operator(text));
        }
        let term = lower(&Document::parse(text, self.notation)).groups.pop()?.terms.pop()?;
        Some(Term { range: None, ..term })
    }

    /// In Bangra, a number is as it was spelled, and `[` or `{` heads a list of that shape.
    fn value(&self, sexp: &Sexp<'_>) -> Term {
        let items = match &sexp.content {
            Content::List(items) => items,
            Content::Atom(atom) => {
                let symbol = || match atom {
                    Atom::String(_) | Atom::Bytes(_) | Atom::Identifier(_) => atom.clone().into(),
                    _ => Term::identifier(sexp.spelling),
                };
                return self.token(sexp.spelling, Number).unwrap_or_else(symbol);
            }
        };
        let (bracket, items) = match sexp.tagged() {
            Some(("[", rest)) => (Bracket::Brackets, rest),
            Some(("{", rest)) => (Bracket::Braces, rest),
            _ => (Bracket::Parens, &items[..]),
        };
        let group = Group::new(items.iter().map(|item| self.value(item)));
        Term::bracketed(bracket, (!items.is_empty()).then_some(group))
    }

    fn sapling_groups(&self, all: &[Sexp<'_>]) -> Read<Vec<Group>> {
        let mut groups: Vec<Group> = Vec::new();
        for sexp in all {
            match (sexp.tagged(), sexp.symbol(), groups.last_mut()) {
                (Some(("#%grp", terms)), ..) => groups.push(self.sapling_group(terms)?),
                (_, Some(","), Some(last)) if !last.has_comma => last.has_comma = true,
                (_, Some(","), _) => groups.push(Group { has_comma: true, ..Group::new([]) }),
                _ => return Err(sexp.error("expected `(#%grp …)` or `|,|`")),
            }
        }
        Ok(groups)
    }

    /// A `:` stands before its subgroups, and each `|` before the groups up to the next.
    fn sapling_group(&self, mut rest: &[Sexp<'_>]) -> Read<Group> {
        let mut terms = Vec::new();
        while let [first, later @ ..] = rest {
            rest = later;
            terms.push(match (first.tagged(), first.symbol()) {
                (Some(("#%paren", all)), _) => {
                    Term::bracketed(Bracket::Parens, self.sapling_groups(all)?)
                }
                (Some(("#%bracket", all)), _) => {
                    Term::bracketed(Bracket::Brackets, self.sapling_groups(all)?)
                }
                (Some(("#%grp", all)), _) => {
                    Term::bracketed(Bracket::Braces, self.sapling_groups(all)?)
                }
                (_, Some(":")) => {
                    let Some(("#%grp", all)) = rest.split_off_first().and_then(Sexp::tagged) else {
                        return Err(first.error("expected `(#%grp …)` after this `:`"));
                    };
                    Term::block(self.sapling_groups(all)?)
                }
                (_, Some("|")) => {
                    let all = std::mem::take(&mut rest).split(|sexp| sexp.symbol() == Some("|"));
                    Term::alternatives(
                        all.map(|one| self.sapling_alternative(one)).collect::<Read<Vec<_>>>()?,
                    )
                }
                _ => self.atom(first)?,
            });
        }
        Ok(spaced(terms))
    }

    /// An empty one is shown with an empty group.
    fn sapling_alternative(&self, all: &[Sexp<'_>]) -> Read<Alternative> {
        let groups = self.sapling_groups(all)?.into_iter();
        Ok(Alternative::new(groups.filter(|group| !group.terms.is_empty() || group.has_comma)))
    }
}

/// The group of `terms`, spaced as `rows(1)[2].top` is.
fn spaced(mut terms: Vec<Term>) -> Group {
    let is_dot = |term: &Term| term.as_atom() == Some(&Atom::Operator(".".into()));
    let is_arguments = |term: &Term| {
        matches!(term.kind, TermKind::Bracketed(Bracket::Parens | Bracket::Brackets, _))
    };
    for at in 1..terms.len() {
        let (before, term) = (&terms[at - 1], &terms[at]);
        let is_operand =
            is_arguments(before) || matches!(before.as_atom(), Some(Atom::Identifier(_)));
        terms[at].touches_previous =
            is_dot(before) || is_operand && (is_dot(term) || is_arguments(term));
    }
    Group::new(terms)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_notation_reads_what_it_shows() {
        for (notation, text) in [
            (Notation::Shrubbery, "f(#void, #{()}, ~k) + '{\"s\"}':\n  a\n| [1.5]"),
            (Notation::ShrubberyText, "Sow @b{oak}."),
            (Notation::Shrubbery2019, "f(\"a\\n\" + 1) { b } | c"),
            (Notation::Sapling, "f(a,, b) {c; d}:\n  e\n  | \"s\"\n  |"),
            (Notation::Bangra, "plot 010 0x1F 1/2 [a] {}\n    a\\ b \"s\" ()"),
            (Notation::Tuplex, "if a <= 'c':\n    f(c\"b\", 2)"),
        ] {
            let tree = lower(&Document::parse(text, notation));
            assert_eq!(Tree::from_sexp(&tree.to_string(), notation), Ok(tree), "{text}");
        }
    }

    #[test]
    fn an_error_has_its_place() {
        let deep = "(".repeat(100_000);
        for (text, offset) in [
            ("", 0),
            ("(multi (group a)", 0),
            ("(multi a)", 7),
            ("(top (group (a)))", 12),
            ("(top) (top)", 6),
            (&deep, 903),
        ] {
            let error = Tree::from_sexp(text, Notation::Shrubbery).unwrap_err();
            assert_eq!(error.offset(), offset, "{error}");
        }
    }
}
