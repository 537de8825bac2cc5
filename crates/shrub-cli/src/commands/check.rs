use shrub_edit::Rule;
use shrub_syntax::{Diagnostic, Document, Fix, Notation, TextEdit};

use super::enforest::TableArgs;
use super::outcome::Destination;
use super::rewrite::apply_in_turn;
use crate::batch;
use crate::files::{InputArgs, Source, SourceFile};
use crate::report::{Report, Status};
use crate::terminal::{Finding, Format, Reporter, counted, syntax_findings};

/// Report syntax errors, and matches of the rules that `shrub.toml` names
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shrub check
  shrub check --format short src/ main.rhm
  shrub check --fix")]
pub(super) struct Check {
    /// How to report
    #[arg(long, value_enum, default_value_t = Format::Full)]
    format: Format,

    /// Apply the clear fixes and the rules' templates, and report what remains
    #[arg(long)]
    fix: bool,

    #[command(flatten)]
    table: TableArgs,

    #[command(flatten)]
    inputs: InputArgs,
}

/// One fix can uncover the next.
const MOST_FIX_ROUNDS: usize = 10;

impl Check {
    pub(super) fn run(self) -> Status {
        let mut printer = batch::run(&self.inputs, |source| {
            if self.fix { self.fix(source) } else { self.check(source, Report::default()) }
        });
        match self.format {
            _ if self.fix && self.inputs.is_filter() => {}
            Format::Json => printer.close_records(),
            Format::Short => {}
            Format::Full => printer.message(&format!(
                "{} in {}\n",
                counted(printer.count, "error"),
                counted(printer.files, "file")
            )),
        }
        printer.finish()
    }

    fn check(&self, Source { text, file }: Source, report: Report) -> Report {
        let may_match = |rule: &&Rule| {
            rule.pattern(file.notation).is_some_and(|pattern| pattern.may_match(&text))
        };
        let rules: Vec<_> = file.config.rules.iter().filter(may_match).collect();
        if rules.is_empty() && file.notation != Notation::Formula {
            return self.report(
                &file,
                &text,
                syntax_findings(&file, &text, &Document::check(&text, file.notation)),
                report,
            );
        }
        let (document, mut report) = (Document::parse(text, file.notation), report);
        let errors = shrub_enforest::check(&document, Some(self.table.operators(&file)));
        let mut findings = syntax_findings(&file, document.text(), &errors);
        for rule in rules {
            let help = rule.rewrite(file.notation).map(|_| "--fix rewrites this");
            match rule.findings(&document) {
                Ok(found) => findings.extend(found.into_iter().map(|(range, message)| Finding {
                    help,
                    ..Finding::new(rule.id(), range, message)
                })),
                Err(error) => report.fail(format!("{}: rule `{}`: {error}", file.name, rule.id())),
            }
        }
        findings.sort_by_key(|finding| finding.range.start());
        self.report(&file, document.text(), findings, report)
    }

    fn report(
        &self,
        file: &SourceFile,
        text: &str,
        findings: Vec<Finding<'_>>,
        mut report: Report,
    ) -> Report {
        report.count = findings.len();
        if !findings.is_empty() {
            let source = Reporter::new(&file.name, text);
            // As a filter, standard output is for the text.
            if self.fix && file.path.is_none() {
                source.to_messages(&findings, &mut report)
            } else {
                source.to_output(&findings, self.format, &mut report)
            }
            report.raise(Status::Findings);
        }
        report
    }

    fn fix(&self, Source { text, file }: Source) -> Report {
        let mut document = Document::parse(text.as_str(), file.notation);
        // Text that is valid in the other generation is not broken, only misread.
        let is_misread = syntax_findings(&file, &text, document.diagnostics())
            .iter()
            .any(|finding| finding.note.is_some());
        let is_too_deep = document.is_too_deep();
        for _ in (0..MOST_FIX_ROUNDS).filter(|_| !is_misread && !is_too_deep) {
            let Some(fixed) = with_fixes(&document) else { break };
            document = fixed;
        }
        let mut report = Report::default();
        let rewrites = file.config.rules.iter().filter_map(|rule| rule.rewrite(file.notation));
        let document = apply_in_turn(rewrites, &file, document, &mut report);
        Destination::InPlace.deliver(&file, &text, document.text(), &mut report);
        self.check(Source { text: document.text().into(), file }, report)
    }
}

/// `document` after the fixes of its diagnostics, if there are any and they leave fewer errors.
fn with_fixes(document: &Document) -> Option<Document> {
    let fixes =
        document.diagnostics().iter().filter_map(|diagnostic: &Diagnostic| diagnostic.fix.as_ref());
    // Of two closers that go in one place, the later opener's comes first.
    let mut edits: Vec<TextEdit> = fixes.rev().flat_map(|fix: &Fix| fix.edits.clone()).collect();
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    edits.dedup_by(|later, earlier| later.range.start() < earlier.range.end());
    let fixed = Document::parse(
        TextEdit::apply_all(document.text(), &edits).filter(|_| !edits.is_empty())?,
        document.notation(),
    );
    (fixed.diagnostics().len() < document.diagnostics().len()).then_some(fixed)
}
