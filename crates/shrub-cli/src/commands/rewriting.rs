//! Applies a rewrite or some rules to one input, for `rewrite` and `check --fix`.

use shrub_config::Refusal;
use shrub_edit::{Pattern, Rewritten, Rule};
use shrub_syntax::Document;

use super::outcome::{Change, refused, safely};
use super::query::{Compiled, Matching, Query, passed_over};
use crate::files::SourceFile;
use crate::report::{Report, Status};
use crate::terminal::{Finding, Reporter};

pub(super) fn apply_query(
    query: &Query,
    matching: Matching,
    file: &SourceFile,
    document: &Document,
) -> Result<Change, Report> {
    let change = safely(file, document, |document| {
        let mut progress = Progress::new(file, document);
        if let Compiled::Rewrite(rewrite) =
            query.compiled(document.notation()).map_err(Refusal::Unavailable)?
        {
            let rewrite = matching.rewrite(rewrite, file);
            progress.count_passed_over(rewrite.pattern());
            progress.record(rewrite.apply(document));
        }
        Ok(progress.into_change())
    });
    change.map_err(|refusal| refused(file, refusal))
}

/// Applies each of `rules` to the result of the one before.
pub(super) fn apply_rules(
    rules: &[Rule],
    file: &SourceFile,
    document: &Document,
) -> Result<Change, Report> {
    let change = safely(file, document, |document| {
        if !any_rewrites(rules, document) {
            return Err(Refusal::Unavailable(Report::default()));
        }
        let mut progress = Progress::new(file, document);
        for rule in rules {
            if let Some(outcome) = rule.fix_where(&progress.document, |_| true) {
                let patterns = rule.patterns(document.notation());
                patterns.for_each(|pattern| progress.count_passed_over(pattern));
                progress.record(outcome);
            }
        }
        Ok(progress.into_change())
    });
    match change {
        Err(Refusal::Unavailable(_)) => Ok(document.text().to_owned().into()),
        change => change.map_err(|refusal| refused(file, refusal)),
    }
}

/// Whether any of `rules` has a template for the notation of `document`.
pub(super) fn any_rewrites(rules: &[Rule], document: &Document) -> bool {
    rules.iter().any(|rule| rule.rewrite(document.notation()).is_some())
}

struct Progress<'a> {
    file: &'a SourceFile,
    document: Document,
    report: Report,
}

impl<'a> Progress<'a> {
    fn new(file: &'a SourceFile, document: &Document) -> Self {
        Progress { file, document: document.clone(), report: Report::default() }
    }

    fn count_passed_over(&mut self, pattern: &Pattern) {
        self.report.others.passed_over += passed_over(pattern, &self.document);
    }

    /// Takes on the outcome of one rewrite, counting its matches and reporting those that are left.
    fn record(&mut self, outcome: Result<Rewritten, shrub_edit::Error>) {
        let rewritten = match outcome {
            Ok(rewritten) => {
                rewritten.with_long_lines_broken(&self.document, self.file.config.formatter())
            }
            Err(error) => return self.report.fail(format!("{}: {error}", self.file.name)),
        };
        let left: Vec<_> = rewritten
            .refusals
            .iter()
            .map(|refusal| {
                let message = format!("this match is left as it is: {}", refusal.reason);
                Finding::new("not-rewritten", refusal.range, message)
            })
            .collect();
        if !left.is_empty() {
            Reporter::new(&self.file.name, self.document.text())
                .to_messages(&left, &mut self.report);
            self.report.raise(Status::Failure);
        }
        self.report.count += rewritten.count;
        self.report.others.unchanged += rewritten.unchanged;
        self.document = rewritten.document;
    }

    fn into_change(self) -> Change {
        Change { text: self.document.text().into(), report: self.report }
    }
}
