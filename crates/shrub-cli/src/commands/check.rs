use shrub_syntax::Document;

use crate::batch;
use crate::files::{InputArgs, Source};
use crate::report::{Report, Status};
use crate::terminal::{Format, Reporter, counted, syntax_findings};

/// Report syntax errors
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shrub check
  shrub check --format short src/ main.rhm")]
pub(super) struct Check {
    /// How to report
    #[arg(long, value_enum, default_value_t = Format::Full)]
    format: Format,

    #[command(flatten)]
    inputs: InputArgs,
}

impl Check {
    pub(super) fn run(self) -> Status {
        let mut printer = batch::run(&self.inputs, |source| self.check(source));
        match self.format {
            Format::Json => printer.close_records(),
            Format::Short => {}
            Format::Full => {
                printer.message(&format!(
                    "{} in {}\n",
                    counted(printer.count, "error"),
                    counted(printer.files, "file")
                ));
            }
        }
        printer.finish()
    }

    fn check(&self, Source { text, file }: Source) -> Report {
        let diagnostics = Document::check(&text, file.notation);
        let findings = syntax_findings(&file, &text, &diagnostics);
        let mut report = Report { count: findings.len(), ..Report::default() };
        if !findings.is_empty() {
            Reporter::new(&file.name, &text).to_output(&findings, self.format, &mut report);
            report.raise(Status::Findings);
        }
        report
    }
}
