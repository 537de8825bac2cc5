//! Reads one group by the rules of a table. `fit` fits its terms to a form, `forms` reads the pieces of that, and
//! `operators` groups the runs that are left between the form's fixed pieces.

mod fit;
mod forms;
mod operators;
#[cfg(test)]
mod tests;

use std::ops::Range;

use shrub_enforest::language::{Construct, Context, Phrase, PhraseId, Reading, Role};
use shrub_group::{Bracket, Term};

pub(crate) use self::fit::{Ending, Fit, Fitter};
use crate::table::{Holder, Method};
use crate::vocabulary::Vocabulary;
use crate::words::is_operator;

pub(crate) fn group(vocabulary: &Vocabulary<'_>, terms: &[Term], context: Context) -> Reading {
    let (fitter, reading) =
        (Fitter::new(vocabulary, terms), Reading::new(terms.len(), Context::TOP));
    let mut reader = Reader { vocabulary, terms, fitter, reading };
    match terms {
        [] => {}
        [only] if is_operator(only, "...") => drop(reader.leaf(0, Role::Repetition)),
        _ => drop(reader.run(context, 0..terms.len())),
    }
    reader.reading
}

struct Reader<'a> {
    vocabulary: &'a Vocabulary<'a>,
    terms: &'a [Term],
    fitter: Fitter<'a>,
    reading: Reading,
}

/// Runs `read` with room on the stack for a group of `length` terms, since prefix operators and forms can follow each
/// other without end.
fn deeper<T>(length: usize, read: impl FnOnce() -> T) -> T {
    if length < 24 { read() } else { stacker::maybe_grow(64 * 1024, 1024 * 1024, read) }
}

impl Reader<'_> {
    /// Reads `terms`, of which there are some, by the rule for `context`.
    fn run(&mut self, context: Context, terms: Range<usize>) -> PhraseId {
        let rule = self.vocabulary.table.rule(context);
        deeper(self.terms.len(), || match &rule.method {
            Method::Operators(space) => self.operations(rule, space, terms),
            Method::Opaque { escape } => self.opaque(context, *escape, terms),
            Method::Forms => match self.fitter.innermost(rule, terms.clone()) {
                Some((fit, rule)) => self.form(fit, rule.role),
                None => self.misfit(context, terms),
            },
        })
    }

    /// Terms that fit no form of their place. A macro may have made them, so they are read as any code is.
    fn misfit(&mut self, context: Context, terms: Range<usize>) -> PhraseId {
        let parts = if context == Context::TOP {
            Vec::new()
        } else {
            vec![self.run(Context::TOP, terms.clone())]
        };
        self.add(Construct::Unknown, Role::Part, terms, &parts)
    }

    fn opaque(
        &mut self,
        context: Context,
        escape: Option<(&str, Context)>,
        terms: Range<usize>,
    ) -> PhraseId {
        for index in terms.clone() {
            let is_parens =
                Holder::of(&self.terms[index]) == Some(Holder::Bracket(Bracket::Parens));
            let escape = escape.filter(|(mark, _)| {
                is_parens && index > terms.start && is_operator(&self.terms[index - 1], mark)
            });
            self.reading.set_inside(index, escape.map_or(context, |(_, inside)| inside));
        }
        self.add(Construct::Opaque, Role::Data, terms, &[])
    }

    fn leaf(&mut self, index: usize, role: Role) -> PhraseId {
        self.add(Construct::Term, role, index..index + 1, &[])
    }

    /// The term at `index`, whose groups stand in `inside`.
    fn holder(&mut self, index: usize, role: Role, inside: Context) -> PhraseId {
        self.reading.set_inside(index, inside);
        self.leaf(index, role)
    }

    fn add(
        &mut self,
        construct: Construct,
        role: Role,
        terms: Range<usize>,
        parts: &[PhraseId],
    ) -> PhraseId {
        self.reading.add(Phrase::new(construct, role, terms, parts))
    }
}
