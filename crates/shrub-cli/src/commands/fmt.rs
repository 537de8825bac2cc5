use shrub_config::Refusal;
use shrub_fmt::{Warning, marker_warnings};
use shrub_syntax::{Document, TextRange, TextSize};

use super::outcome::{Change, Destination, FormatterArgs, refused, safely};
use crate::batch::{self, Prints};
use crate::files::{Clue, InputArgs, Source, SourceFile};
use crate::report::{Report, Status};
use crate::terminal::{Finding, Level, Reporter};
use crate::wording::{counted, escaped};

/// Format files in place, or standard input to standard output
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shrub fmt
  shrub fmt --check src/
  shrub fmt --diff --width 80 main.rhm
  shrub fmt --stdin-filename main.rhm < main.rhm")]
pub(super) struct Fmt {
    /// Change nothing; list the files that would change, and exit 1 if there are any
    #[arg(long)]
    check: bool,

    /// As --check, showing the changes
    #[arg(long)]
    diff: bool,

    /// Format only these lines, counted from 1; may be repeated
    #[arg(long, value_name = "FIRST-LAST", value_parser = line_span)]
    lines: Vec<(u32, u32)>,

    #[command(flatten)]
    style: FormatterArgs,

    #[command(flatten)]
    inputs: InputArgs,
}

fn line_span(text: &str) -> Result<(u32, u32), &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.parse(), last.parse()) {
        (Ok(first @ 1..), Ok(last)) if first <= last => Ok((first, last)),
        _ => Err("expected line numbers from 1, such as `12` or `12-30`"),
    }
}

impl Fmt {
    pub(super) fn run(self) -> Status {
        let prints = if self.check || self.diff { Prints::Facts } else { Prints::Code };
        let mut printer = batch::run(&self.inputs, prints, |Source { text, file }| {
            let document = Document::parse(text, file.notation);
            let report = self.format(&file, &document);
            if self.inputs.is_filter() {
                // The process is about to end, which frees a large tree faster.
                std::mem::forget(document);
            }
            report.unwrap_or_else(|refusal| refused(&file, refusal))
        });
        if !self.inputs.is_filter() {
            let verb = if self.check || self.diff { "would be reformatted" } else { "reformatted" };
            printer.summary(&format!(
                "{} of {} {verb}",
                printer.count,
                counted(printer.files, "file")
            ));
        }
        printer.finish()
    }

    fn format(&self, file: &SourceFile, document: &Document) -> Result<Report, Refusal<Report>> {
        let mut report = Report::default();
        warn_of_markers(file, document, &mut report);
        if self.check && !self.diff {
            if self.would_change(file, document)? {
                report.count = 1;
                report.print(format!("{}\n", escaped(&file.name)));
            }
        } else {
            let new = self.formatted(file, document)?;
            report.count = usize::from(new != document.text());
            let destination = if self.diff { Destination::Diff } else { Destination::InPlace };
            destination.deliver(file, document.text(), &new, &mut report);
        }
        if report.count > 0 && (self.check || self.diff) {
            report.raise(Status::Findings);
        }
        Ok(report)
    }

    fn would_change(
        &self,
        file: &SourceFile,
        document: &Document,
    ) -> Result<bool, Refusal<Report>> {
        if !self.lines.is_empty() || file.clue == Clue::Missing {
            return Ok(self.formatted(file, document)? != document.text());
        }
        match self.style.formatter(file).is_formatted(document) {
            Ok(is_formatted) => Ok(!is_formatted),
            Err(error) => Err(self.style.refusal(file, document, error)),
        }
    }

    fn formatted(&self, file: &SourceFile, document: &Document) -> Result<String, Refusal<Report>> {
        let formatter = self.style.formatter(file);
        let change = safely(file, document, |document| {
            let ranges = Vec::from_iter(self.lines.iter().map(|&lines| range_of(document, lines)));
            let formatted = match ranges[..] {
                [] => formatter.format(document),
                _ => formatter.format_ranges(document, &ranges),
            };
            formatted.map(Change::from).map_err(|error| self.style.refusal(file, document, error))
        })?;
        Ok(change.text)
    }
}

fn warn_of_markers(file: &SourceFile, document: &Document, report: &mut Report) {
    let finding = |warning: Warning| Finding {
        level: Level::Warning,
        ..Finding::new(Warning::CODE, warning.range, warning.message)
    };
    let findings = Vec::from_iter(marker_warnings(document).into_iter().map(finding));
    Reporter::new(&file.name, document.text()).to_messages(&findings, report);
}

fn range_of(document: &Document, (first, last): (u32, u32)) -> TextRange {
    let line = |number: u32| {
        document
            .lines()
            .line_range(number - 1)
            .unwrap_or(TextRange::empty(TextSize::of(document.text())))
    };
    line(first).cover(line(last))
}
