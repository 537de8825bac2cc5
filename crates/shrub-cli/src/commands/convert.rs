use shrub_config::Refusal;
use shrub_syntax::{Document, Notation};

use super::outcome::{Change, Destination, StyleArgs, formatter_refusal, refused, safely};
use crate::batch::{self, Prints};
use crate::files::{InputArgs, Source, SourceFile};
use crate::notations::Abilities;
use crate::report::{Report, Status};

/// Convert to another layout, or to today's shrubbery
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shrub convert --layout armored main.rhm
  shrub convert --layout indented --write pasted.rhm
  shrub convert --to shrubbery old.shrb > new.rhm
  shrub convert --layout naked data.b")]
pub(super) struct Convert {
    /// The layout to convert to
    #[arg(long, value_enum, required_unless_present = "to", conflicts_with = "to")]
    layout: Option<Layout>,

    /// The notation to convert to
    #[arg(long, value_name = "NOTATION", value_parser = [Notation::Shrubbery.name()])]
    to: Option<String>,

    /// Change the files instead of printing the result
    #[arg(long)]
    write: bool,

    #[command(flatten)]
    style: StyleArgs,

    #[command(flatten)]
    inputs: InputArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Layout {
    /// Blocks by indentation
    Indented,
    /// Today's shrubbery with `«»` and `;`, which survives any change of indentation
    Armored,
    /// The 2019 notation or Tuplex with `{}` and `;`
    Braces,
    /// Bangra with every list in parentheses
    Coated,
    /// Bangra with lists by indentation
    Naked,
}

impl Convert {
    pub(super) fn run(self) -> Status {
        batch::run(&self.inputs, Prints::Code, |source| self.convert(source)).finish()
    }

    fn convert(&self, Source { text, file }: Source) -> Report {
        let document = Document::parse(text, file.notation);
        match safely(&file, &document, |document| self.converted(&file, document)) {
            Ok(Change { text, mut report }) => {
                let destination =
                    if self.write { Destination::InPlace } else { Destination::Output };
                destination.deliver(&file, document.text(), &text, &mut report);
                report
            }
            Err(refusal) => refused(&file, refusal),
        }
    }

    fn converted(&self, file: &SourceFile, document: &Document) -> Result<Change, Refusal<Report>> {
        let options = self.style.options(file);
        let to_layout = |layout| shrub_fmt::convert(document, layout, &options);
        let converted = match self.layout {
            Some(Layout::Indented) => to_layout(shrub_fmt::Layout::Indented),
            Some(Layout::Armored) => to_layout(shrub_fmt::Layout::Armored),
            Some(Layout::Braces) => to_layout(shrub_fmt::Layout::Braces),
            Some(Layout::Coated) => to_layout(shrub_fmt::Layout::Coated),
            Some(Layout::Naked) => to_layout(shrub_fmt::Layout::Naked),
            None => shrub_fmt::modernize(document, &options),
        };
        match converted {
            Ok(text) => Ok(text.into()),
            Err(shrub_fmt::Error::Unsupported(notation)) => {
                let message = format!("{}: {}", file.name, conversions_of(notation));
                Err(Refusal::Unavailable(Report::failure(message)))
            }
            Err(error) => Err(formatter_refusal(file, document, error)),
        }
    }
}

fn conversions_of(notation: Notation) -> String {
    match Abilities::of(notation).conversions {
        Some(options) => format!("the `{notation}` notation can be converted only with {options}"),
        None => format!("the `{notation}` notation has no conversions"),
    }
}
