use shrub_syntax::{Document, TextRange, TextSize};

use super::outcome::{Destination, StyleArgs, refusal};
use crate::batch;
use crate::files::{InputArgs, Source};
use crate::report::{Report, Status};
use crate::terminal::{counted, escaped};

/// Format files in place, or standard input to standard output
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shrub fmt
  shrub fmt --check src/
  shrub fmt --diff --width 80 main.rhm
  shrub fmt --stdin-filename main.rhm - < main.rhm")]
pub(super) struct Fmt {
    /// Change nothing; list the files that would change, and exit 1 if there are any
    #[arg(long)]
    check: bool,

    /// As --check, showing the changes
    #[arg(long)]
    diff: bool,

    /// Format only these lines, counted from 1
    #[arg(long, value_name = "FIRST-LAST", value_parser = line_span)]
    lines: Option<(u32, u32)>,

    #[command(flatten)]
    style: StyleArgs,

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
        let mut printer = batch::run(&self.inputs, |source| self.format(source));
        if !self.inputs.is_filter() {
            let verb = if self.check || self.diff { "would be reformatted" } else { "reformatted" };
            printer.message(&format!(
                "{} of {} {verb}\n",
                printer.count,
                counted(printer.files, "file")
            ));
        }
        printer.finish()
    }

    fn format(&self, Source { text, file }: Source) -> Report {
        let (document, options) = (Document::parse(text, file.notation), self.style.options(&file));
        // `None` where only the answer is wanted, and it is that the text would change.
        let formatted = match self.lines {
            Some(lines) => {
                shrub_fmt::format_range(&document, range_of(&document, lines), &options).map(Some)
            }
            None if self.check && !self.diff => {
                match shrub_fmt::is_formatted(&document, &options) {
                    Ok(true) => return Report::default(),
                    answer => answer.map(|_| None),
                }
            }
            None => shrub_fmt::format(&document, &options).map(Some),
        };
        let formatted = match formatted {
            Ok(formatted) => formatted,
            Err(error) => return refusal(&file, &document, error),
        };
        let would_change = formatted.as_deref() != Some(document.text());
        let mut report = Report { count: usize::from(would_change), ..Report::default() };
        match &formatted {
            Some(new) if self.diff => {
                Destination::Diff.deliver(&file, document.text(), new, &mut report)
            }
            Some(new) if !self.check => {
                Destination::InPlace.deliver(&file, document.text(), new, &mut report)
            }
            _ if would_change => report.print(format!("{}\n", escaped(&file.name))),
            _ => {}
        }
        if would_change && (self.check || self.diff) {
            report.raise(Status::Findings);
        }
        report
    }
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
