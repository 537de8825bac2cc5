//! Reads the holes and the repetitions of a pattern or a template out of its group tree.

use shrub_group::{Atom, Bracket, Term, TermKind};
use shrub_syntax::TextRange;

use super::computed::{Piece, computed_name};
use super::{Extent, Filling, Form, Holes, Name, Shape, Shapes, Slot, Use};
use crate::error::CodeError;
use crate::fragment::Fragment;
use crate::list::List;
use crate::notation::dialect_of;
use crate::target::{Level, Target};

pub(super) fn read(fragment: &Fragment, holes: Holes) -> Result<Shapes, CodeError> {
    let mut reader = Reader { fragment, holes, shapes: Shapes::default(), within: Vec::new() };
    let list = match &fragment.groups[..] {
        [only] => List::Terms(&only.terms),
        several => List::Groups(several),
    };
    reader.shapes.top = reader.list(list)?;
    Ok(reader.shapes)
}

struct Reader<'a> {
    fragment: &'a Fragment,
    holes: Holes,
    shapes: Shapes,
    /// The ids of the repetitions around what is being read, outermost first.
    within: Vec<usize>,
}

fn operator(term: &Term) -> Option<&str> {
    match term.as_atom()? {
        Atom::Operator(name) => Some(name),
        _ => None,
    }
}

fn is_keyword(term: &Term) -> bool {
    matches!(term.as_atom(), Some(Atom::Keyword(_)))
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

/// Whether the member at `index` is `...` and nothing else.
fn is_ellipsis(list: List<'_>, index: usize) -> bool {
    let terms = match list {
        List::Terms(terms) => terms.get(index..=index),
        _ => only_terms(list, index),
    };
    matches!(terms, Some([only]) if operator(only) == Some("..."))
}

fn target_of(list: List<'_>, length: usize) -> Target {
    list.slice(0, length).target().unwrap_or(Target::DOCUMENT)
}

impl Reader<'_> {
    fn list(&mut self, mut list: List<'_>) -> Result<Vec<Shape>, CodeError> {
        let mut shapes = Vec::new();
        while list.len() > 0 {
            let (shape, length) = self.first(list)?;
            shapes.push(shape);
            list = list.slice(length, list.len());
        }
        Ok(shapes)
    }

    /// The shape that `list` starts with, and how many of its members that is written with.
    fn first(&mut self, list: List<'_>) -> Result<(Shape, usize), CodeError> {
        let id = self.shapes.count;
        let computed = match list {
            List::Terms(terms) if self.holes == Holes::Template => computed_name(terms),
            _ => None,
        };
        let (form, length) = match list {
            _ if let Some((_, length)) = computed => (Form::Computed, length),
            List::Terms(terms) if self.holes == Holes::Literal => (self.plain_form(&terms[0]), 1),
            List::Terms(terms) => self.term_form(terms)?,
            _ if self.holes == Holes::Literal => (Form::Member, 1),
            _ => self.member_form(list)?,
        };
        self.shapes.count += 1;
        let target = target_of(list, length);
        let (filling, inside) = match &form {
            _ if let Some((pieces, _)) = computed => (Some(self.computed(pieces)?), Vec::new()),
            &Form::Hole(name, extent) => {
                let repeats = (extent == Extent::Any).then_some(list.level());
                (name.map(|name| Filling::Hole(Use { name, repeats })), Vec::new())
            }
            Form::Repetition => {
                let body = self.body(id, list)?;
                (Some(Filling::Repetition(body.target)), vec![body])
            }
            Form::Atom(Atom::Operator(name) | Atom::Identifier(name)) if length > 1 => {
                (Some(Filling::Operator(name.to_string())), Vec::new())
            }
            _ => (None, list.inside(0).map_or(Ok(Vec::new()), |inner| self.list(inner))?),
        };
        if let Some(filling) = filling {
            self.shapes.slots.push(Slot {
                shape: id,
                target,
                within: self.within.clone(),
                filling,
            });
        }
        let touches_previous = matches!(list, List::Terms(terms) if terms[0].touches_previous);
        let text = self.fragment.document.text();
        let spelling = matches!(form, Form::Atom(_)).then(|| text[target.range].to_owned());
        let spans_lines = text[target.range].contains('\n');
        Ok((Shape { id, form, inside, target, touches_previous, spans_lines, spelling }, length))
    }

    /// What the repetition `id`, which `list` starts with, repeats.
    fn body(&mut self, id: usize, list: List<'_>) -> Result<Shape, CodeError> {
        // It may match no time at all, so a match need not have its words.
        let words = self.shapes.words.len();
        self.within.push(id);
        let (body, _) = self.first(list.slice(0, 1))?;
        self.within.pop();
        self.shapes.words.truncate(words);
        if body.has_hole() { Ok(body) } else { Err(self.stray_ellipsis(list.range_of(1))) }
    }

    fn computed(&mut self, pieces: Vec<Piece<&Term>>) -> Result<Filling, CodeError> {
        let mut read = Vec::new();
        for piece in pieces {
            match piece {
                Piece::Word(word) => read.push(Piece::Word(word)),
                Piece::Keyword(word) => read.push(Piece::Keyword(word)),
                Piece::Hole(term) if let Some(Atom::Identifier(name)) = term.as_atom() => {
                    let name = self.name(name, term.range.unwrap_or_default(), None)?;
                    read.extend(name.map(|name| Piece::Hole(Use { name, repeats: None })));
                }
                Piece::Hole(_) => {}
            }
        }
        Ok(Filling::Computed(read))
    }

    fn stray_ellipsis(&self, range: Option<TextRange>) -> CodeError {
        self.fragment.error(
            range.unwrap_or_default(),
            "this `...` does not follow a hole",
            Some(
                "write any arguments as `f($args, ...)`, any terms as `$x ...`, and the operator itself as `$(\"...\")`",
            ),
        )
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
        let form = match operator(term) {
            Some("$") if let Some(name) = terms.get(1).and_then(escaped_operator) => {
                let dialect = dialect_of(self.fragment.document.notation());
                return Ok((Form::Atom(dialect.escaped(name)), 2));
            }
            Some("$") => {
                return error(
                    "this `$` has no name after it",
                    "write a hole as `$x`, and the operator itself as `$(\"$\")`",
                );
            }
            Some("...") => return Err(self.stray_ellipsis(term.range)),
            // f($$$ARGS)
            Some("$$$") if let Some(Atom::Identifier(name)) = touching_name => {
                return error(
                    &format!("`$$${name}` is not how a repetition is written here"),
                    &format!(
                        "write any arguments as `${name}, ...`, and any terms as `${name} ...`"
                    ),
                );
            }
            Some(name)
                if let (Some(before), Some(Atom::Identifier(hole))) =
                    (name.strip_suffix('$'), touching_name) =>
            {
                return error(
                    &format!("`{name}` is one operator, so `${hole}` is not a hole"),
                    &format!("write the hole as `${hole}`, or put a space in `{before} ${hole}`"),
                );
            }
            _ if &self.fragment.document.text()[range] == "~" && is_keyword(term) => {
                return error(
                    "a `~` and a hole make a keyword only in a template, and only of one term",
                    "match a keyword with a hole, and give that `kind = \"keyword\"` in a rule",
                );
            }
            _ if is_ellipsis(List::Terms(terms), 1) => return Ok((Form::Repetition, 2)),
            _ => self.plain_form(term),
        };
        Ok((form, 1))
    }

    /// The form of a term that stands for itself.
    fn plain_form(&mut self, term: &Term) -> Form {
        match &term.kind {
            TermKind::Atom(atom) => {
                if let Atom::Identifier(word) | Atom::Operator(word) | Atom::Keyword(word) = atom {
                    self.shapes.words.push(word.to_string());
                }
                Form::Atom(atom.clone())
            }
            TermKind::Bracketed(bracket, _) => Form::Bracketed(*bracket),
            TermKind::Alternatives(_) => Form::Alternatives,
            _ => Form::Block,
        }
    }

    fn member_form(&mut self, list: List<'_>) -> Result<(Form, usize), CodeError> {
        if !is_ellipsis(list, 1) {
            return Ok((Form::Member, 1));
        }
        match only_terms(list, 0).filter(|terms| terms.len() == 2).and_then(hole_name) {
            Some(name) => {
                let range = list.range_of(0).unwrap_or_default();
                Ok((Form::Hole(self.name(name, range, Some(list.level()))?, Extent::Any), 2))
            }
            None => Ok((Form::Repetition, 2)),
        }
    }

    /// The index of the name of the hole that is being read, unless it is `$_`.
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
            let (shape, within) = (shapes.count, self.within.clone());
            shapes.names.push(Name { name: name.into(), range, shape, within, repeats });
            return Ok(Some(shapes.names.len() - 1));
        };
        shapes.uses_name_twice = true;
        let first = &shapes.names[index];
        let help = match self.holes {
            Holes::Pattern if first.repeats != repeats => {
                format!("write it as {} each time", first.spelling())
            }
            Holes::Pattern if !self.within.starts_with(&first.within) => {
                "a name from a repetition can be used again only in that repetition".into()
            }
            _ => return Ok(Some(index)),
        };
        let message = format!("`${name}` repeats differently here than before");
        Err(self.fragment.error(range, &message, Some(&help)))
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{assert_rewrites, complaint};

    #[test]
    fn a_hole_may_touch_an_operator() {
        assert_rewrites(&[
            ["f(!wet)", "!$x", "not($x)", "f(not(wet))"],
            ["not(wet)", "not($x)", "!$x", "!wet"],
            ["get(bed, size)", "get($o, $m)", "$o.$m", "bed.size"],
            ["a + b", "$x+$y", "[$y,-$x]", "[b,-a]"],
            ["f(a)", "f($x)", "g(\"!$x\", $x)", "g(\"!$x\", a)"],
        ]);
    }

    #[test]
    fn other_tools_repetitions_are_told_our_spelling() {
        assert!(complaint("f($$$ARGS)", "").contains("`$ARGS, ...`"));
        assert!(complaint("f(...)", "").contains("`f($args, ...)`"));
        assert!(complaint("f(a, ...)", "").contains("`f($args, ...)`"));
    }

    #[test]
    fn a_name_from_a_repetition_stays_in_it() {
        assert!(complaint("f([$x], ..., $x)", "").contains("only in that repetition"));
        assert_rewrites(&[
            ["[a = a, b = b]; [a = b]", "[$x = $x, ...]", "same", "same; [a = b]"],
            ["f(k, [k], [k]); f(k, [j])", "f($x, [$x], ...)", "same", "same; f(k, [j])"],
        ]);
    }
}
