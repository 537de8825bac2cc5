//! Reads the holes of a pattern or a template out of its group tree.

use std::sync::Arc;

use shrub_group::{Atom, Bracket, Term, TermKind};
use shrub_syntax::{Notation, TextRange};

use crate::error::CodeError;
use crate::fragment::Fragment;
use crate::list::List;
use crate::notation::dialect_of;
use crate::target::{Level, Target};

/// A pattern or a template.
#[derive(Debug)]
pub(crate) struct Parsed {
    pub(crate) fragment: Fragment,
    pub(crate) shapes: Shapes,
}

impl Parsed {
    pub(crate) fn read(
        text: &str,
        notation: Notation,
        holes: Holes,
    ) -> Result<Arc<Parsed>, CodeError> {
        let fragment = Fragment::parse(text, notation)?;
        let shapes = Shapes::read(&fragment, holes)?;
        Ok(Arc::new(Parsed { fragment, shapes }))
    }
}

/// Whether `$` and `...` make holes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Holes {
    Active,
    Literal,
}

#[derive(Debug, Default)]
pub(crate) struct Shapes {
    /// The terms of the only group, or else the groups.
    pub(crate) top: Vec<Shape>,
    pub(crate) count: usize,
    pub(crate) names: Vec<Name>,
    pub(crate) uses_name_twice: bool,
    pub(crate) first_anonymous: Option<TextRange>,
    /// What a template puts in place of each hole and escape.
    pub(crate) fillings: Vec<(Target, Filling)>,
    /// Text that every match has.
    pub(crate) words: Vec<String>,
}

#[derive(Debug)]
pub(crate) struct Name {
    pub(crate) name: String,
    /// Those of its first use.
    pub(crate) range: TextRange,
    pub(crate) shape: usize,
    /// What it repeats, if it does.
    pub(crate) repeats: Option<Level>,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Filling {
    Hole(usize),
    Operator(String),
}

/// A term, a group or an alternative of a pattern, or a hole for some.
#[derive(Debug)]
pub(crate) struct Shape {
    pub(crate) id: usize,
    pub(crate) form: Form,
    pub(crate) inside: Vec<Shape>,
    pub(crate) target: Target,
    pub(crate) touches_previous: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Form {
    Atom(Atom),
    Bracketed(Bracket),
    Block,
    Alternatives,
    /// A group, or one alternative.
    Member,
    /// With the index of its name, unless it is `$_`.
    Hole(Option<usize>, Extent),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Extent {
    One,
    Rest,
    Any,
}

impl Shapes {
    fn read(fragment: &Fragment, holes: Holes) -> Result<Shapes, CodeError> {
        let mut reader = Reader { fragment, shapes: Shapes::default() };
        if holes == Holes::Active {
            let list = match &fragment.groups[..] {
                [only] => List::Terms(&only.terms),
                several => List::Groups(several),
            };
            reader.shapes.top = reader.list(list)?;
        }
        Ok(reader.shapes)
    }

    /// Whether the name at `index` has a hole in `part`, or if that is `None`, anywhere.
    pub(crate) fn uses_hole(&self, index: usize, part: Option<Target>) -> bool {
        self.fillings.iter().any(|(hole, filling)| {
            *filling == Filling::Hole(index)
                && part.is_none_or(|part| part.range.contains_range(hole.range))
        })
    }

    pub(crate) fn index_of(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|hole| hole.name == name)
    }
}

impl Name {
    /// How it has to be written.
    pub(crate) fn spelling(&self) -> String {
        match self.repeats {
            None => format!("`${}`", self.name),
            Some(Level::Terms) => format!("`${} ...`", self.name),
            Some(Level::Groups) => {
                format!("`${0}, ...`, or `${0}` with `...` on the next line", self.name)
            }
            Some(Level::Alternatives) => format!("`| ${} | ...`", self.name),
        }
    }
}

struct Reader<'a> {
    fragment: &'a Fragment,
    shapes: Shapes,
}

fn operator(term: &Term) -> Option<&str> {
    match term.as_atom()? {
        Atom::Operator(name) => Some(name),
        _ => None,
    }
}

/// The name, if `terms` start with a hole.
fn hole_name(terms: &[Term]) -> Option<&str> {
    match terms {
        [dollar, name, ..]
            if operator(dollar) == Some("$")
                && let Some(Atom::Identifier(name)) = name.as_atom() =>
        {
            Some(name)
        }
        _ => None,
    }
}

/// The terms of the member at `index`, if it is a group or an alternative of one group.
fn only_terms(list: List<'_>, index: usize) -> Option<&[Term]> {
    match (index < list.len()).then(|| list.inside(index)).flatten()? {
        List::Terms(terms) => Some(terms),
        List::Groups([only]) => Some(&only.terms),
        _ => None,
    }
}

/// The operator that `("$")` or `('$')` stands for.
fn escaped_operator(term: &Term) -> Option<&str> {
    let TermKind::Bracketed(_, groups) = &term.kind else { return None };
    let [inner] = only_terms(List::Groups(groups), 0).filter(|_| groups.len() == 1)? else {
        return None;
    };
    match &inner.kind {
        TermKind::Atom(Atom::String(name)) => Some(name),
        TermKind::Bracketed(Bracket::Quotes, groups)
            if groups.len() == 1
                && let [only] = &groups[0].terms[..] =>
        {
            operator(only)
        }
        _ => None,
    }
}

impl Reader<'_> {
    fn list(&mut self, list: List<'_>) -> Result<Vec<Shape>, CodeError> {
        let (mut shapes, mut index) = (Vec::new(), 0);
        while index < list.len() {
            let (form, length) = match list {
                List::Terms(terms) => self.term_form(&terms[index..])?,
                _ => self.member_form(list, index)?,
            };
            let target = list.slice(index, index + length).target().unwrap_or(Target::DOCUMENT);
            let id = self.shapes.count;
            self.shapes.count += 1;
            let inside = match &form {
                Form::Hole(name, _) => {
                    self.shapes.fillings.extend(name.map(|name| (target, Filling::Hole(name))));
                    Vec::new()
                }
                Form::Atom(Atom::Operator(name) | Atom::Identifier(name)) if length > 1 => {
                    self.shapes.fillings.push((target, Filling::Operator(name.to_string())));
                    Vec::new()
                }
                _ => list.inside(index).map_or(Ok(Vec::new()), |inner| self.list(inner))?,
            };
            let touches_previous =
                matches!(list, List::Terms(terms) if terms[index].touches_previous);
            shapes.push(Shape { id, form, inside, target, touches_previous });
            index += length;
        }
        Ok(shapes)
    }

    /// The form that `terms` start with, and how many terms it is written with.
    fn term_form(&mut self, terms: &[Term]) -> Result<(Form, usize), CodeError> {
        let (term, range) = (&terms[0], terms[0].range.unwrap_or_default());
        if let Some(name) = hole_name(terms) {
            let range = range.cover(terms[1].range.unwrap_or(range));
            return Ok(match terms.get(2) {
                Some(next) if operator(next) == Some("...") => {
                    (Form::Hole(self.name(name, range, Some(Level::Terms))?, Extent::Any), 3)
                }
                Some(_) => (Form::Hole(self.name(name, range, None)?, Extent::One), 2),
                None => (Form::Hole(self.name(name, range, None)?, Extent::Rest), 2),
            });
        }
        let error =
            |message: &str, help: &str| Err(self.fragment.error(range, message, Some(help)));
        let touching_name =
            terms.get(1).filter(|next| next.touches_previous).and_then(Term::as_atom);
        let form = match (&term.kind, operator(term)) {
            (_, Some("$")) if let Some(name) = terms.get(1).and_then(escaped_operator) => {
                return Ok((
                    Form::Atom(dialect_of(self.fragment.document.notation()).escaped(name)),
                    2,
                ));
            }
            (_, Some("$")) => {
                return error(
                    "this `$` has no name after it",
                    "write a hole as `$x`, and the operator itself as `$(\"$\")`",
                );
            }
            (_, Some("...")) => {
                return error(
                    "this `...` does not follow a hole",
                    "only a hole repeats, as in `$x ...` or `$x, ...`; write the operator itself as `$(\"...\")`",
                );
            }
            (_, Some(name))
                if let (Some(before), Some(Atom::Identifier(hole))) =
                    (name.strip_suffix('$'), touching_name) =>
            {
                return error(
                    &format!("`{name}` is one operator, so `${hole}` is not a hole"),
                    &format!("put a space before the `$`, as in `{before} ${hole}`"),
                );
            }
            (TermKind::Atom(atom), _) => {
                if let Atom::Identifier(word) | Atom::Operator(word) | Atom::Keyword(word) = atom {
                    self.shapes.words.push(word.to_string());
                }
                Form::Atom(atom.clone())
            }
            (TermKind::Bracketed(bracket, _), _) => Form::Bracketed(*bracket),
            (TermKind::Alternatives(_), _) => Form::Alternatives,
            _ => Form::Block,
        };
        Ok((form, 1))
    }

    fn member_form(&mut self, list: List<'_>, index: usize) -> Result<(Form, usize), CodeError> {
        let repeats =
            matches!(only_terms(list, index + 1), Some([only]) if operator(only) == Some("..."));
        match only_terms(list, index)
            .filter(|terms| terms.len() == 2 && repeats)
            .and_then(hole_name)
        {
            Some(name) => Ok((
                Form::Hole(
                    self.name(name, list.range_of(index).unwrap_or_default(), Some(list.level()))?,
                    Extent::Any,
                ),
                2,
            )),
            None => Ok((Form::Member, 1)),
        }
    }

    fn name(
        &mut self,
        name: &str,
        range: TextRange,
        repeats: Option<Level>,
    ) -> Result<Option<usize>, CodeError> {
        let shapes = &mut self.shapes;
        if name == "_" {
            shapes.first_anonymous.get_or_insert(range);
            return Ok(None);
        }
        let Some(index) = shapes.index_of(name) else {
            shapes.names.push(Name { name: name.into(), range, shape: shapes.count, repeats });
            return Ok(Some(shapes.names.len() - 1));
        };
        shapes.uses_name_twice = true;
        if shapes.names[index].repeats != repeats {
            let help = format!("write it as {} each time", shapes.names[index].spelling());
            return Err(self.fragment.error(
                range,
                &format!("`${name}` repeats differently here than before"),
                Some(&help),
            ));
        }
        Ok(Some(index))
    }
}
