use std::sync::Arc;

use shrub_syntax::{Notation, TextRange};

use crate::code::{Code, Form};
use crate::error::CodeError;
use crate::shapes::{Holes, Parsed};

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
        let template = Template(Parsed::read(text, notation, Holes::Active)?);
        match template.0.shapes.first_anonymous {
            Some(range) => Err(template.0.fragment.error(
                range,
                "`$_` binds nothing, so a template cannot use it",
                Some("give the hole a name"),
            )),
            None => Ok(template),
        }
    }

    /// The template with code in each hole. Every hole needs some, and every name a hole.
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
        Ok(Code(Form::Filled {
            template: self.0.clone(),
            part: None,
            fills: fills.collect::<Result<_, _>>()?,
        }))
    }
}
