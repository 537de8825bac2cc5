use shrub_syntax::{Document, Notation};

use super::outcome::{Destination, StyleArgs, refusal};
use crate::batch;
use crate::files::{InputArgs, Source};
use crate::report::{Report, Status};

/// Convert to another layout, or to today's shrubbery
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shrub convert --layout armored main.rhm
  shrub convert --layout indented --write pasted.rhm
  shrub convert --to shrubbery old.shrb > new.rhm
  shrub convert --layout naked --notation bangra data.b")]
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
    /// The 2019 notation with `{}` and `;`
    Braces,
    /// Bangra with every list in parentheses
    Coated,
    /// Bangra with lists by indentation
    Naked,
}

impl Convert {
    pub(super) fn run(self) -> Status {
        batch::run(&self.inputs, |source| self.convert(source)).finish()
    }

    fn convert(&self, Source { text, file }: Source) -> Report {
        let (document, options) = (Document::parse(text, file.notation), self.style.options(&file));
        let to_layout = |layout| shrub_fmt::convert(&document, layout, &options);
        let converted = match self.layout {
            Some(Layout::Indented) => to_layout(shrub_fmt::Layout::Indented),
            Some(Layout::Armored) => to_layout(shrub_fmt::Layout::Armored),
            Some(Layout::Braces) => to_layout(shrub_fmt::Layout::Braces),
            Some(Layout::Coated) => to_layout(shrub_fmt::Layout::Coated),
            Some(Layout::Naked) => to_layout(shrub_fmt::Layout::Naked),
            None => shrub_fmt::modernize(&document, &options),
        };
        let mut report = Report::default();
        match converted {
            Ok(new) if self.write => {
                Destination::InPlace.deliver(&file, document.text(), &new, &mut report)
            }
            Ok(new) => Destination::Output.deliver(&file, document.text(), &new, &mut report),
            Err(shrub_fmt::Error::Unsupported(notation)) => {
                return Report::failure(format!("{}: {}", file.name, conversions_of(notation)));
            }
            Err(error) => return refusal(&file, &document, error),
        }
        report
    }
}

fn conversions_of(notation: Notation) -> String {
    let options = match notation {
        Notation::Shrubbery2019 => "`--layout braces`, `--layout indented` and `--to shrubbery`",
        Notation::Sapling => "`--to shrubbery`",
        Notation::Bangra => "`--layout coated` and `--layout naked`",
        _ if notation.is_shrubbery() => "`--layout armored` and `--layout indented`",
        _ => return format!("the `{notation}` notation has no conversions"),
    };
    format!("the `{notation}` notation can be converted only with {options}")
}
