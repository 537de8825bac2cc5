//! Replaces each match of a pattern with a template.

mod at_calls;
mod batch;
mod bind;
mod closures;
mod edits;
mod escapes;
mod fill;
mod likeness;
mod long_lines;
mod nesting;
mod outcome;
mod plan;
mod ways;

use std::sync::Arc;

use shrub_enforest::language::Language;
use shrub_syntax::{Document, TextRange};

pub(crate) use self::batch::apply_any;
use self::bind::{Binding, bind};
use self::edits::{Misfit, Proposal};
use self::fill::Filler;
pub use self::outcome::Rewritten;
use self::ways::Ways;
use crate::error::{CodeError, Error};
use crate::expression::Parentheses;
use crate::pattern::{Found, Pattern};
use crate::template::Template;

/// A pattern and what to turn its matches into.
///
/// ```
/// use shrub_edit::{Pattern, Rewrite};
/// use shrub_syntax::{Document, Notation};
///
/// let pattern = Pattern::parse("graft($stock, $scion)", Notation::Shrubbery).unwrap();
/// let rewrite = Rewrite::new(pattern, "join($scion, ~onto: $stock)").unwrap();
/// let document = Document::parse("graft(graft(a, b), /* new */ c)", Notation::Shrubbery);
/// let result = rewrite.apply(&document).unwrap();
/// assert_eq!(result.document.text(), "join(/* new */ c, ~onto: join(b, ~onto: a))");
/// ```
#[derive(Clone, Debug)]
pub struct Rewrite {
    pattern: Pattern,
    template: Template,
    bindings: Vec<Binding>,
    ways: Arc<Ways>,
}

impl Rewrite {
    /// Reads `template`, which may use the holes of `pattern`. An empty one deletes the matches.
    pub fn new(pattern: Pattern, template: &str) -> Result<Rewrite, CodeError> {
        let template = Template::parse(template, pattern.parsed().fragment.document.notation())?;
        let bound = &pattern.parsed().shapes;
        let bindings = bind(bound, &template.0)?;
        let ways = Arc::new(Ways::new(pattern.parsed(), &template.0, &bindings)?);
        Ok(Rewrite { pattern, template, bindings, ways })
    }

    /// The same rewrite, with its pattern [in `language`](Pattern::in_language).
    pub fn in_language(self, language: Arc<dyn Language>) -> Rewrite {
        Rewrite { pattern: self.pattern.in_language(language), ..self }
    }

    /// The pattern.
    pub fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    /// What the template may say without meaning it, such as a hole inside a string.
    pub fn warnings(&self) -> Vec<CodeError> {
        self.template.0.template_warnings(&self.pattern.parsed().shapes)
    }

    /// Rewrites every match in `document`, those inside captures too.
    pub fn apply(&self, document: &Document) -> Result<Rewritten, Error> {
        self.apply_where(document, |_| true)
    }

    /// Rewrites the matches whose ranges are `chosen`.
    pub fn apply_where(
        &self,
        document: &Document,
        chosen: impl Fn(TextRange) -> bool,
    ) -> Result<Rewritten, Error> {
        apply_any(&[self], document, &chosen)
    }

    /// The edits of the first plan that serves for `found`.
    fn propose<'t>(
        &self,
        document: &Document,
        found: Found<'_, 't>,
        parentheses: &Parentheses,
    ) -> Result<Proposal<'t>, Misfit> {
        self.ways.propose(|| self.filler(document, found, parentheses))
    }

    fn filler<'a, 'm, 't>(
        &'a self,
        document: &'a Document,
        found: Found<'m, 't>,
        parentheses: &'a Parentheses,
    ) -> Filler<'a, 'm, 't> {
        Filler {
            document,
            pattern: &self.pattern.parsed().shapes,
            template: &self.template.0,
            bindings: &self.bindings,
            parentheses,
            found,
            rounds: Vec::new(),
            live: Vec::new(),
            placements: Vec::new(),
        }
    }
}
