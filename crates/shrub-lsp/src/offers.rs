//! Quick fixes and refactorings, each with the work that gives its edits.

use std::iter::once;

use serde_json::Value;
use shrub_config::Refusal;
use shrub_ide::Action;
use shrub_syntax::{Document, TextEdit, TextRange, TextSize};

use crate::buffer::Buffer;
use crate::cuts::Cuts;
use crate::excerpt::Excerpt;
use crate::lints::Lint;

/// In so many bytes, an offer is tried out in less time than a user notices.
const QUICK_LENGTH: usize = 16_000;

/// Moving a group takes its neighbour, whose comments are in the run before that.
const NEIGHBOURS: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    QuickFix,
    Refactoring,
    FixAll,
}

impl Kind {
    pub(crate) const ALL: [Kind; 3] = [Kind::QuickFix, Kind::Refactoring, Kind::FixAll];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Kind::QuickFix => "quickfix",
            Kind::Refactoring => "refactor.rewrite",
            Kind::FixAll => "source.fixAll.shrub",
        }
    }
}

/// An entry in the editor's menu.
pub(crate) struct Offer<'a> {
    pub(crate) title: String,
    /// Those that it mends.
    pub(crate) diagnostics: Vec<Value>,
    pub(crate) is_quick: bool,
    /// There are no edits if it turns out not to apply.
    pub(crate) work: Box<dyn FnOnce() -> Vec<TextEdit> + 'a>,
}

impl<'a> Offer<'a> {
    fn ready(Action { title, edits, .. }: Action) -> Self {
        Offer { title, diagnostics: Vec::new(), is_quick: true, work: Box::new(|| edits) }
    }

    fn in_excerpt(
        excerpt: Excerpt,
        title: String,
        work: impl FnOnce(&Document) -> Vec<TextEdit> + 'a,
    ) -> Self {
        let is_quick = excerpt.document.text().len() <= QUICK_LENGTH;
        let work = Box::new(move || excerpt.placed(work(&excerpt.document)));
        Offer { title, diagnostics: Vec::new(), is_quick, work }
    }
}

impl Buffer {
    pub(crate) fn offers(&self, kind: Kind, range: TextRange) -> Vec<Offer<'_>> {
        match kind {
            Kind::QuickFix => {
                let errors = shrub_ide::error_fixes(&self.document, range).map(|(error, fix)| {
                    Offer { diagnostics: vec![self.syntax_error(error)], ..Offer::ready(fix) }
                });
                let lints = self.lints().iter().flat_map(|lint| self.lint_fixes(lint, range));
                self.realignment().into_iter().chain(errors).chain(lints).collect()
            }
            Kind::Refactoring => self.refactorings(range.start()),
            Kind::FixAll => Vec::from_iter(self.fix_all()),
        }
    }

    fn excerpt(&self, range: TextRange) -> Excerpt {
        // Where the generations agree is known only for the whole.
        if self.has_no_clue {
            return Excerpt::whole(&self.document);
        }
        let cuts = Cuts::at(&self.document, range);
        Excerpt::new(&self.document, &cuts.heads, cuts.around(range, NEIGHBOURS))
    }

    /// The edits that `change` makes in `part`, which is the document of an excerpt.
    fn if_safe(
        &self,
        part: &Document,
        change: impl Fn(&Document) -> Vec<TextEdit>,
    ) -> Vec<TextEdit> {
        if !self.has_no_clue {
            return change(part);
        }
        let nonempty =
            |document: &Document| Some(change(document)).filter(|edits| !edits.is_empty());
        self.safe_edits(|document| nonempty(document).ok_or(Refusal::Unavailable(String::new())))
            .unwrap_or_default()
    }

    fn realignment(&self) -> Option<Offer<'_>> {
        let (before, line) = self.before_line_edits.as_ref()?;
        let line = before.lines().line_range(*line)?;
        let cuts = Cuts::at(before, line);
        let old = cuts.around(line, 0);
        let rest = TextSize::of(before.text()) - old.end();
        let new = TextRange::new(old.start(), TextSize::of(self.document.text()) - rest);
        let [before, now] = if Excerpt::is_worthwhile(before, old) {
            [(before, old), (&self.document, new)]
                .map(|(whole, runs)| Excerpt::exactly(whole, &cuts.heads, runs))
        } else {
            [before, &self.document].map(Excerpt::whole)
        };
        let mut action = shrub_ide::realignment(&before.document, &now.document)?;
        action.edits = now.placed(action.edits);
        Some(Offer::ready(action))
    }

    /// The rule's own fix for the findings that `range` touches, and the comment that silences the innermost.
    fn lint_fixes<'a>(
        &'a self,
        Lint { rule, findings }: &'a Lint,
        range: TextRange,
    ) -> Vec<Offer<'a>> {
        let touched = || findings.iter().filter(|(found, _)| found.intersect(range).is_some());
        let Some(innermost) = touched().min_by_key(|(found, _)| found.len()) else {
            return Vec::new();
        };
        let excerpt = Some(self.excerpt(range)).filter(|it| rule.is_within_groups(&it.heads));
        let excerpt = excerpt.unwrap_or_else(|| Excerpt::whole(&self.document));
        let (range, found) = (excerpt.inward(range), excerpt.inward(innermost.0));

        let title = format!("Apply the rule `{}`", rule.id());
        let mut apply = Offer::in_excerpt(excerpt.clone(), title, move |part| {
            let rule = self.rule_for_fix(rule);
            self.if_safe(part, |part| shrub_ide::rule_fix(part, range, &rule, self.formatter()))
        });
        apply.diagnostics = touched().map(|finding| self.finding(rule, finding)).collect();

        let title = format!("Ignore the rule `{}` here", rule.id());
        let mut ignore = Offer::in_excerpt(excerpt, title, move |part| {
            Vec::from_iter(rule.silence(part, found))
        });
        ignore.diagnostics = vec![self.finding(rule, innermost)];

        rule.rewrite(self.document.notation())
            .map(|_| apply)
            .into_iter()
            .chain(once(ignore))
            .collect()
    }

    fn refactorings(&self, offset: TextSize) -> Vec<Offer<'_>> {
        let (excerpt, options) = (self.excerpt(TextRange::empty(offset)), self.options());
        let offset = excerpt.inward(TextRange::empty(offset)).start();
        let offer = |title: String| {
            Offer::in_excerpt(excerpt.clone(), title.clone(), move |part| {
                self.if_safe(part, |part| {
                    let mut all = shrub_ide::refactorings(part, offset, &options).into_iter();
                    all.find(|own| own.title == title).map_or(Vec::new(), |own| own.edits())
                })
            })
        };
        let all = shrub_ide::refactorings(&excerpt.document, offset, &options);
        let in_runs = all.into_iter().filter(|it| excerpt.outward(it.range).is_some());
        in_runs.map(|refactoring| offer(refactoring.title)).collect()
    }

    /// Each rule in turn. What mends a syntax error is too much of a guess to be done at every save.
    fn fix_all(&self) -> Option<Offer<'_>> {
        let has_fix = |lint: &Lint| {
            !lint.findings.is_empty() && lint.rule.rewrite(self.document.notation()).is_some()
        };
        let config = self.config().ok()?;
        let fix = move |document: &Document| {
            let fixed = config.rules.iter().fold(document.clone(), |so_far, rule| {
                let rewritten = rule.fix_where(&so_far, |_| true).and_then(Result::ok);
                rewritten.map_or(so_far.clone(), |it| {
                    it.with_long_lines_broken(&so_far, config.formatter()).document
                })
            });
            shrub_ide::edits_between(document.text(), fixed.text())
        };
        (self.document.diagnostics().is_empty() && self.lints().iter().any(has_fix)).then(|| {
            let whole = Excerpt::whole(&self.document);
            Offer::in_excerpt(whole, "Apply all rules".into(), move |part| self.if_safe(part, fix))
        })
    }
}
