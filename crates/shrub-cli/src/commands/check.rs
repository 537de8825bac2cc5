use shrub_edit::Rule;
use shrub_syntax::{Diagnostic, Document, Fix, TextEdit};

use super::outcome::{Change, Destination};
use super::rewriting::{any_rewrites, apply_rules};
use super::table::TableArgs;
use crate::batch::{self, Prints};
use crate::files::{Clue, InputArgs, Source, SourceFile};
use crate::notations::Abilities;
use crate::report::{Report, Status};
use crate::terminal::{Finding, Format, Level, Reporter, syntax_findings, tally};
use crate::wording::counted;

/// Report syntax errors, and matches of the rules that `shrub.toml` names
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shrub check
  shrub check --format short src/ main.rhm
  shrub check --fix
  shrub check --format sarif > shrub.sarif

`// shrub: ignore[id]`, at the end of a line or above a group, silences a rule there.
Exits 1 if there is an error. Warnings alone exit 0.")]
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
        let prints = if self.fix { Prints::Code } else { Prints::Facts };
        let mut printer = batch::run(&self.inputs, prints, |source| {
            if self.fix { self.fix(source) } else { self.check(source, Report::default()) }
        });
        match self.format {
            _ if self.fix && self.inputs.is_filter() => {}
            Format::Json => printer.close_records(),
            Format::Sarif => printer.print_sarif_log(),
            Format::Short | Format::Github => {}
            Format::Full => {
                if printer.fixed > 0 {
                    printer.summary(&format!("{} fixed", counted(printer.fixed, "file")));
                }
                let left = tally(printer.count, printer.warnings);
                printer.summary(&format!("{left} in {}", counted(printer.files, "file")));
            }
        }
        printer.finish()
    }

    fn check(&self, Source { text, file }: Source, report: Report) -> Report {
        let may_match = |rule: &&Rule| rule.may_match(&text, file.notation);
        let rules: Vec<_> = file.config.rules.iter().filter(may_match).collect();
        if rules.is_empty() && !Abilities::of(file.notation).needs_operators {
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
                    level: Level::of(rule),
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
        report.count = findings.iter().filter(|finding| finding.level == Level::Error).count();
        report.others.warnings = findings.len() - report.count;
        if !findings.is_empty() {
            let source = Reporter::new(&file.name, text);
            // As a filter, standard output is for the text.
            if self.fix && file.is_stdin {
                source.to_messages(&findings, &mut report)
            } else {
                source.to_output(&file.path, &findings, self.format, &mut report)
            }
        }
        if report.count > 0 {
            report.raise(Status::Findings);
        }
        report
    }

    fn fix(&self, Source { text, file }: Source) -> Report {
        let mut document = Document::parse(text.as_str(), file.notation);
        if !document.is_too_deep() && !is_misread(&file, &document) {
            for _ in 0..MOST_FIX_ROUNDS {
                let Some(fixed) = with_fixes(&document) else { break };
                document = fixed;
            }
        }
        // With no clue, a rule for today's notation alone is not reported, so it must not be applied either.
        let change = if any_rewrites(&file.config.rules, &document) {
            apply_rules(&file.config.rules, &file, &document)
        } else {
            Ok(document.text().to_owned().into())
        };
        match change {
            Ok(Change { text: new, mut report }) => {
                Destination::InPlace.deliver(&file, &text, &new, &mut report);
                report.others.fixed = usize::from(new != text && report.status != Status::Failure);
                self.check(Source { text: new, file }, report)
            }
            Err(report) => report,
        }
    }
}

/// Whether the errors of `document` seem to come from reading it in the wrong generation, so that their fixes
/// would do harm.
fn is_misread(file: &SourceFile, document: &Document) -> bool {
    let errors = document.diagnostics().len();
    let Some(other) = file.notation.other_generation().filter(|_| errors > 0) else { return false };
    match file.clue {
        Clue::Declared => false,
        Clue::Guessed => Document::check(document.text(), other).is_empty(),
        Clue::Missing => Document::check(document.text(), other).len() < errors,
    }
}

/// `document` after the fixes of its diagnostics, if there are any and they leave fewer errors.
fn with_fixes(document: &Document) -> Option<Document> {
    let fixes =
        document.diagnostics().iter().filter_map(|diagnostic: &Diagnostic| diagnostic.fix.as_ref());
    let fixes = fixes.filter(|fix| !fix.is_guess);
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
