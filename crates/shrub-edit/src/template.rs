use std::sync::Arc;

use shrub_syntax::{Notation, TextRange};

use crate::code::{Code, Form, Lines};
use crate::error::CodeError;
use crate::shapes::{Filling, Holes, Parsed, Slot, Use};
use crate::target::Target;

/// Code with holes, written as a [`Pattern`](crate::Pattern) is.
///
/// ```
/// use shrub_edit::{Code, Editor, Template};
/// use shrub_syntax::{Document, Notation};
///
/// let document = Document::parse("water(oak)\n", Notation::Shrubbery);
/// let call = document.groups().next().unwrap();
/// let guarded = Template::parse("when $test\n| $body", Notation::Shrubbery).unwrap();
/// let mut editor = Editor::new(&document);
/// editor.replace(&call, guarded.fill([("test", "is_dry".into()), ("body", Code::copy(&call))]).unwrap());
/// assert_eq!(editor.apply().unwrap().document.text(), "when is_dry\n| water(oak)\n");
/// ```
#[derive(Clone, Debug)]
pub struct Template(pub(crate) Arc<Parsed>);

impl Template {
    /// Reads a template for documents in `notation`.
    pub fn parse(text: &str, notation: Notation) -> Result<Template, CodeError> {
        Ok(Template(Arc::new(Template::read(text, notation)?)))
    }

    pub(crate) fn read(text: &str, notation: Notation) -> Result<Parsed, CodeError> {
        let template = Parsed::read(text, notation, Holes::Template)?;
        match template.shapes.first_anonymous {
            Some(range) => Err(template.fragment.error(
                range,
                "`$_` binds nothing, so a template cannot use it",
                Some("give the hole a name"),
            )),
            None => Ok(template),
        }
    }

    /// The template with code in each hole. Every hole needs some, and every name a hole. A shape that repeats,
    /// such as `box($x), ...`, comes once for each part of the [`Code::join`] that its holes are given.
    pub fn fill<'a>(
        &self,
        fills: impl IntoIterator<Item = (&'a str, Code)>,
    ) -> Result<Code, CodeError> {
        let Parsed { fragment, shapes } = &*self.0;
        let mut filled = vec![None; shapes.names.len()];
        for (name, code) in fills {
            let index = shapes.index_of(name).ok_or_else(|| {
                fragment.error(TextRange::default(), &format!("there is no hole `${name}`"), None)
            })?;
            filled[index] = Some(code);
        }
        let fills = filled.into_iter().zip(&shapes.names).map(|(code, hole)| {
            code.ok_or_else(|| {
                fragment.error(hole.range, &format!("nothing is given for `${}`", hole.name), None)
            })
        });
        self.filled(None, &[], &fills.collect::<Result<Vec<_>, _>>()?)
    }

    /// The `part` of the template that lies `within` those repetitions, with `codes` for its names.
    fn filled(
        &self,
        part: Option<Target>,
        within: &[usize],
        codes: &[Code],
    ) -> Result<Code, CodeError> {
        let fills = self.0.shapes.slots.iter().map(|slot| match &slot.filling {
            _ if slot.within != within => Ok(Code::join([])),
            Filling::Hole(used) => Ok(codes[used.name].clone()),
            Filling::Repetition(body) => self.repeated(slot, *body, codes),
            Filling::Computed(_) => Err(self.0.fragment.error(
                slot.target.range,
                "only a rewrite can compute a name",
                Some("give the whole name as the code of a hole"),
            )),
            Filling::Operator(_) | Filling::Echo(_) | Filling::AtCall { .. } | Filling::Escape => {
                Ok(Code::join([]))
            }
        });
        let fills = fills.collect::<Result<_, _>>()?;
        Ok(Code(Form::Filled { template: self.0.clone(), part, fills }))
    }

    /// The `body` of `repetition`, once for each part of the joined `codes` that it has holes for.
    fn repeated(&self, repetition: &Slot, body: Target, codes: &[Code]) -> Result<Code, CodeError> {
        let Parsed { fragment, shapes } = &*self.0;
        let within = [&repetition.within[..], &[repetition.shape]].concat();
        let inner = shapes.slots.iter().filter(|slot| slot.within.starts_with(&within));
        let joined = |used: Use| match &codes[used.name].0 {
            Form::Joined(parts) => Some((used.name, parts)),
            _ => None,
        };
        let lists: Vec<_> = inner.flat_map(Slot::uses).filter_map(joined).collect();
        let count = lists.first().map_or(1, |(_, parts)| parts.len());
        if lists.iter().any(|(_, parts)| parts.len() != count) {
            let message = "the holes of this repetition are given different numbers of parts";
            return Err(fragment.error(repetition.target.range, message, None));
        }
        let rounds = (0..count).map(|round| {
            let code = |(name, code): (usize, &Code)| {
                let list = lists.iter().find(|list| list.0 == name);
                list.map_or(code, |(_, parts)| &parts[round]).clone()
            };
            self.filled(
                Some(body),
                &within,
                &codes.iter().enumerate().map(code).collect::<Vec<_>>(),
            )
        });
        Ok(Code(Form::Repeated(body.level, Lines::AsAround, rounds.collect::<Result<_, _>>()?)))
    }
}
