//! What the commands that produce new text do with it, and with the lack of it.

use shrub_config::{Refusal, change_in_either_generation};
use shrub_syntax::Document;

use super::table::TableArgs;
use crate::files::{Clue, SourceFile};
use crate::report::{Report, Status};
use crate::terminal::{Finding, Reporter, show_diff, syntax_findings};

/// New text, with what there is to say about it.
pub(super) struct Change {
    pub(super) text: String,
    pub(super) report: Report,
}

impl From<String> for Change {
    fn from(text: String) -> Change {
        Change { text, report: Report::default() }
    }
}

impl AsRef<str> for Change {
    fn as_ref(&self) -> &str {
        &self.text
    }
}

/// What `change` makes of `document`. With no clue to the notation, that must suit both generations.
pub(super) fn safely(
    file: &SourceFile,
    document: &Document,
    change: impl Fn(&Document) -> Result<Change, Refusal<Report>>,
) -> Result<Change, Refusal<Report>> {
    match file.clue {
        Clue::Declared | Clue::Guessed => change(document),
        Clue::Missing => change_in_either_generation(document, change),
    }
}

pub(super) fn refused(file: &SourceFile, refusal: Refusal<Report>) -> Report {
    match refusal {
        Refusal::Failed(report) | Refusal::Unavailable(report) => report,
        Refusal::Ambiguous => Report::failure(format!(
            "{}: nothing says which generation of shrubbery this is, and no result is right for both; pass \
             `--notation shrubbery` for today's, or `--notation shrubbery-2019`",
            file.name
        )),
    }
}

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
        if self == Destination::Output || self == Destination::InPlace && file.is_stdin {
            report.output.extend_from_slice(&file.encoding.encode(new));
        } else if old == new {
            // Not even the time of its last change is touched.
        } else if self == Destination::Diff {
            show_diff(file, old, new, report);
        } else if let Err(message) = file.replace(old, new) {
            report.fail(message);
            report.count = 0;
        }
    }
}

/// Why the formatter has no result for `document`.
pub(super) fn formatter_refusal(
    file: &SourceFile,
    document: &Document,
    error: shrub_fmt::Error,
) -> Refusal<Report> {
    let findings = match &error {
        shrub_fmt::Error::Syntax => syntax_findings(file, document.text(), document.diagnostics()),
        shrub_fmt::Error::Inexpressible(obstacles) => obstacles
            .iter()
            .map(|obstacle| {
                Finding::new("no-equivalent", obstacle.range.unwrap_or_default(), &obstacle.message)
            })
            .collect(),
        _ => return Refusal::Failed(Report::failure(format!("{}: {error}", file.name))),
    };
    refusal_for(file, document, &findings)
}

fn refusal_for(file: &SourceFile, document: &Document, findings: &[Finding]) -> Refusal<Report> {
    let mut report = Report { status: Status::Findings, ..Report::default() };
    Reporter::new(&file.name, document.text()).to_messages(findings, &mut report);
    Refusal::Failed(report)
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

/// The arguments of the commands that choose line breaks.
#[derive(clap::Args)]
pub(super) struct FormatterArgs {
    #[command(flatten)]
    sizes: StyleArgs,

    /// How much of the layout is left to the author [default: default]
    #[arg(long, value_enum)]
    style: Option<Style>,

    #[command(flatten)]
    pub(super) table: TableArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Style {
    /// Line breaks, tables and the spaces around operators stay
    Default,
    /// The text depends only on the tree, comments, blank lines and trailing commas
    Canonical,
}

impl FormatterArgs {
    pub(super) fn formatter<'a>(&'a self, file: &'a SourceFile) -> shrub_fmt::Formatter<'a> {
        let options = self.sizes.options(file);
        let options = match self.style {
            Some(Style::Default) => options.style(shrub_fmt::Style::Default),
            Some(Style::Canonical) => options.style(shrub_fmt::Style::Canonical),
            None => options,
        };
        let formatter = shrub_fmt::Formatter::new(&options).in_language(&*file.config.languages);
        self.table.own(file).map_or(formatter, |table| formatter.with_operators(table))
    }

    /// As [`formatter_refusal`], with the errors in a formula's expression.
    pub(super) fn refusal(
        &self,
        file: &SourceFile,
        document: &Document,
        error: shrub_fmt::Error,
    ) -> Refusal<Report> {
        if error != shrub_fmt::Error::Syntax {
            return formatter_refusal(file, document, error);
        }
        let errors = shrub_enforest::check(document, self.table.own(file));
        refusal_for(file, document, &syntax_findings(file, document.text(), &errors))
    }
}
