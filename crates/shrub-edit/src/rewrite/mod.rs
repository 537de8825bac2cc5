//! Replaces each match of a pattern with a template.

mod edits;
mod plan;

use shrub_syntax::{Document, TextEdit, TextRange};

use self::edits::Proposer;
use self::plan::{Plan, Planner};
use crate::apply::apply;
use crate::edit::Change;
use crate::editor::Editor;
use crate::error::{CodeError, Error, Refusal};
use crate::pattern::Pattern;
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
#[derive(Debug)]
pub struct Rewrite {
    pattern: Pattern,
    template: Template,
    /// For each of the template's holes, the index of the pattern's.
    bindings: Vec<usize>,
    /// In the order to try them.
    plans: [Plan; 2],
}

/// The result of a rewrite.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rewritten {
    /// The new document.
    pub document: Document,
    /// The smallest changes to the old text that give the new one, in order.
    pub edits: Vec<TextEdit>,
    /// How many matches were rewritten.
    pub count: usize,
    /// The matches that could not be rewritten safely and are as they were, by their ranges in the old text.
    pub left: Vec<(TextRange, Error)>,
    /// The same matches, each with the reason in words.
    pub refusals: Vec<Refusal>,
}

impl Rewrite {
    /// Reads `template`, which may use the holes of `pattern`. An empty one deletes the matches.
    pub fn new(pattern: Pattern, template: &str) -> Result<Rewrite, CodeError> {
        let template = Template::parse(template, pattern.parsed().fragment.document.notation())?;
        let (bound, fragment) = (&pattern.parsed().shapes, &template.0.fragment);
        let bind = |hole: &crate::shapes::Name| {
            let Some(index) = bound.index_of(&hole.name) else {
                let names: Vec<_> =
                    bound.names.iter().map(|name| format!("`${}`", name.name)).collect();
                let help = if names.is_empty() {
                    "the pattern has no holes".into()
                } else {
                    format!("the pattern binds {}", names.join(", "))
                };
                return Err(fragment.error(
                    hole.range,
                    &format!("`${}` is not bound", hole.name),
                    Some(&help),
                ));
            };
            let help = format!("write it as {}", bound.names[index].spelling());
            let differs = || {
                fragment.error(
                    hole.range,
                    &format!("`${}` repeats differently here than in the pattern", hole.name),
                    Some(&help),
                )
            };
            if bound.names[index].repeats == hole.repeats { Ok(index) } else { Err(differs()) }
        };
        let bindings = template.0.shapes.names.iter().map(bind).collect::<Result<_, _>>()?;
        let planner = Planner { pattern: bound, template: &template.0.shapes };
        let plans = [planner.plan(), planner.wholesale()];
        Ok(Rewrite { pattern, template, bindings, plans })
    }

    /// The pattern.
    pub fn pattern(&self) -> &Pattern {
        &self.pattern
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
        let (changes, mut refusals) = self.changes(document, &chosen)?;
        let (edited, refused) = apply(document, &changes)?;
        let count = changes.len() - refused.len();
        refusals.extend(refused);
        refusals.sort_by_key(|refusal| refusal.range.start());
        let left = refusals.iter().map(|refusal| (refusal.range, refusal.error.clone())).collect();
        Ok(Rewritten { document: edited.document, edits: edited.edits, count, left, refusals })
    }

    /// The changes for the `chosen` matches, outer ones first, and the matches that have none.
    fn changes(
        &self,
        document: &Document,
        chosen: &dyn Fn(TextRange) -> bool,
    ) -> Result<(Vec<Change>, Vec<Refusal>), Error> {
        let (mut changes, mut refusals) = (Vec::new(), Vec::new());
        if !self.pattern.may_match(document.text()) {
            return Ok((changes, refusals));
        }
        let (pattern, template) = (&self.pattern.parsed().shapes, &self.template.0);
        let proposer = Proposer { document, pattern, template, bindings: &self.bindings };
        let mut editor = Editor::new(document);
        self.pattern.search(document, &self.pattern.candidates(document), |found| {
            let range =
                found.whole.target().map(|target| target.range).filter(|&range| chosen(range))?;
            let Some(proposal) = self.plans.iter().find_map(|plan| proposer.propose(plan, &found))
            else {
                let reason = "this is only a part of what an at-form stands for";
                refusals.push(Refusal::new(range, Error::NotSyntax(range), Some(reason)));
                return None;
            };
            match editor.change(range, found.layer, proposal.edits) {
                Ok(change) => changes.push(change),
                Err(refusal) => refusals.push(refusal),
            }
            Some(proposal.live)
        })?;
        Ok((changes, refusals))
    }
}
