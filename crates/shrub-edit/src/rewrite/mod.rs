//! Replaces each match of a pattern with a template.

mod edits;
mod plan;

use shrub_syntax::{Document, TextEdit, TextRange};

use self::edits::{Candidate, Proposer};
use self::plan::{Plan, Planner};
use crate::{CodeError, Edited, Editor, Error, Pattern, Template};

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
}

/// Singling out the matches that fail may cost this many bytes of edited text.
const SEARCH_BUDGET: usize = 8 << 20;

impl Rewrite {
    /// Reads `template`, which may use the holes of `pattern`. An empty one deletes the matches.
    pub fn new(pattern: Pattern, template: &str) -> Result<Rewrite, CodeError> {
        let template = Template::parse(template, pattern.parsed().fragment.document.notation())?;
        let (bound, fragment) = (&pattern.parsed().shapes, &template.0.fragment);
        let bind = |hole: &crate::pattern::Name| {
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
        let mut left = Vec::new();
        let candidates = if self.pattern.may_match(document.text()) {
            Proposer::propose(self, document, &chosen, &mut left)?
        } else {
            Vec::new()
        };
        let mut accepted: Vec<_> = candidates.iter().collect();
        let edited = match attempt(document, &accepted) {
            Ok(edited) => edited,
            Err(_) => {
                let mut sieve = Sieve {
                    document,
                    accepted: Vec::new(),
                    left: &mut left,
                    tries: (SEARCH_BUDGET / (document.text().len() + 1)).clamp(8, 4096),
                };
                sieve.sift(&accepted);
                accepted = sieve.accepted;
                attempt(document, &accepted)?
            }
        };
        left.sort_by_key(|(range, _)| range.start());
        Ok(Rewritten {
            document: edited.document,
            edits: edited.edits,
            count: accepted.len(),
            left,
        })
    }
}

fn attempt(document: &Document, candidates: &[&Candidate]) -> Result<Edited, Error> {
    let mut editor = Editor::new(document);
    for edit in candidates.iter().flat_map(|candidate| &candidate.edits) {
        editor.record(edit.target, edit.action, edit.code.clone(), edit.layer);
    }
    editor.apply()
}

/// Finds the matches that cannot be rewritten, by halving.
struct Sieve<'a, 'c> {
    document: &'a Document,
    accepted: Vec<&'c Candidate>,
    left: &'a mut Vec<(TextRange, Error)>,
    tries: usize,
}

impl<'c> Sieve<'_, 'c> {
    fn sift(&mut self, candidates: &[&'c Candidate]) {
        let outcome = self.tries.checked_sub(1).ok_or(Error::Inexpressible).and_then(|tries| {
            self.tries = tries;
            attempt(self.document, &[&self.accepted, candidates].concat())
        });
        match outcome {
            Ok(_) => self.accepted.extend(candidates),
            Err(error) if candidates.len() == 1 || self.tries == 0 => self
                .left
                .extend(candidates.iter().map(|candidate| (candidate.range, error.clone()))),
            Err(_) => {
                candidates.chunks(candidates.len().div_ceil(2)).for_each(|half| self.sift(half))
            }
        }
    }
}
