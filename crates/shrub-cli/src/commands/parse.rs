use std::io::{self, Write};

use shrub_syntax::Document;

use super::table::TableArgs;
use crate::batch::{self, Prints};
use crate::files::{InputArgs, Source};
use crate::notations::Abilities;
use crate::report::{Report, Status};
use crate::terminal::{Reporter, syntax_findings};

/// Print the tree of each input
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shrub parse main.rhm
  shrub parse --format cst --recover broken.rhm
  echo 'f(x): y' | shrub parse --notation shrubbery --format json -")]
pub(super) struct Parse {
    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Sexp)]
    format: Format,

    /// Print a tree even if there are errors, with the broken parts as `(error …)`
    #[arg(long)]
    recover: bool,

    #[command(flatten)]
    table: TableArgs,

    #[command(flatten)]
    inputs: InputArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// The group tree as an S-expression, one line for each input
    Sexp,
    /// The group tree as JSON, one line for each input
    Json,
    /// The lossless tree, one line for each node and token
    Cst,
    /// The text of the lossless tree, which is the input
    Source,
    /// A page with the source and both trees side by side
    Html,
}

impl Parse {
    pub(super) fn run(self) -> Status {
        let prints = if self.format == Format::Source { Prints::Code } else { Prints::Facts };
        batch::run(&self.inputs, prints, |source| self.parse(source)).finish()
    }

    fn parse(&self, Source { text, file }: Source) -> Report {
        let mut report = Report::default();
        let document = Document::parse(text, file.notation);
        let operators = self.table.operators(&file);
        let errors = shrub_enforest::check(&document, Some(operators));
        let findings = syntax_findings(&file, document.text(), &errors);
        if !findings.is_empty() {
            Reporter::new(&file.name, document.text()).to_messages(&findings, &mut report);
            report.raise(Status::Findings);
            if !self.recover {
                return report;
            }
        }
        let format = self.format;
        match format {
            Format::Sexp if Abilities::of(file.notation).needs_operators => {
                report.print(shrub_enforest::enforest(&document, operators).to_string())
            }
            Format::Html if document.text().len() > LARGEST_HELD => report.fail(format!(
                "{}: larger than the limit of {} MiB for a page",
                file.name,
                LARGEST_HELD >> 20
            )),
            Format::Html => report.print(crate::page::render(&file.name, &document)),
            Format::Source => {
                report.output = file.encoding.encode(&document.root().green().to_string()).into()
            }
            _ if document.text().len() > LARGEST_HELD => {
                report.rest = Some(Box::new(move |output| write_tree(&document, format, output)))
            }
            _ => write_tree(&document, format, &mut report.output)
                .expect("a vector can be written to"),
        }
        report
    }
}

/// The tree of a larger input is written straight to the output, though no other input's can be meanwhile.
/// Its page would be more than a browser can show.
const LARGEST_HELD: usize = 1 << 20;

fn write_tree(document: &Document, format: Format, mut output: impl Write) -> io::Result<()> {
    match format {
        Format::Cst => return write!(output, "{}", document.outline()),
        Format::Json => shrub_group::write_json(document, &mut output)?,
        _ => shrub_group::write_sexp(document, &mut output)?,
    }
    writeln!(output)
}
