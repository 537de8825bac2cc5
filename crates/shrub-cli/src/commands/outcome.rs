//! What the commands that produce new text do with it, and with the lack of it.

use shrub_syntax::Document;

use crate::files::SourceFile;
use crate::report::{Report, Status};
use crate::terminal::{Finding, Reporter, diff, syntax_findings};

/// Where new text goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Destination {
    /// Into the file, or to standard output for standard input.
    InPlace,
    Output,
    Diff,
}

impl Destination {
    pub(super) fn deliver(self, file: &SourceFile, old: &str, new: &str, report: &mut Report) {
        match (self, &file.path) {
            (Destination::Output, _) | (Destination::InPlace, None) => {
                report.output.extend_from_slice(&file.encoding.encode(new))
            }
            _ if old == new => {}
            (Destination::Diff, _) => report.print(diff(&file.name, old, new)),
            (Destination::InPlace, Some(path)) => {
                if let Err(message) = file.replace(path, old, new) {
                    report.fail(message);
                    report.count = 0;
                }
            }
        }
    }
}

/// The report for a document that the formatter has no result for.
pub(super) fn refusal(file: &SourceFile, document: &Document, error: shrub_fmt::Error) -> Report {
    let findings = match &error {
        shrub_fmt::Error::Syntax => syntax_findings(file, document.text(), document.diagnostics()),
        shrub_fmt::Error::Inexpressible(obstacles) => obstacles
            .iter()
            .map(|obstacle| {
                Finding::new("no-equivalent", obstacle.range.unwrap_or_default(), &obstacle.message)
            })
            .collect(),
        shrub_fmt::Error::Unsupported(notation) => {
            return Report::failure(format!(
                "{}: the `{notation}` notation has no formatter",
                file.name
            ));
        }
        _ => return Report::failure(format!("{}: {error}", file.name)),
    };
    let mut report = Report { status: Status::Findings, ..Report::default() };
    Reporter::new(&file.name, document.text()).to_messages(&findings, &mut report);
    report
}

/// The arguments of the commands that lay code out.
#[derive(clap::Args)]
pub(super) struct StyleArgs {
    /// Break lines longer than this [default: 102]
    #[arg(long, value_name = "COLUMNS", value_parser = clap::value_parser!(u32).range(1..))]
    width: Option<u32>,

    /// Indent blocks by this many spaces [default: 2, or 4 for Tuplex]
    #[arg(long, value_name = "SPACES", value_parser = clap::value_parser!(u32).range(1..=16))]
    indent: Option<u32>,
}

impl StyleArgs {
    pub(super) fn options(&self, file: &SourceFile) -> shrub_fmt::Options {
        let options =
            self.width.map_or(file.config.format, |width| file.config.format.width(width));
        self.indent.map_or(options, |indent| options.indent(indent))
    }
}
