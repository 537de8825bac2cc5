use std::num::NonZeroU32;

use shrub_syntax::Document;

use crate::batch::{self, Prints};
use crate::files::{InputArgs, Source};
use crate::report::{Report, Status};

/// Print the columns in which a line may start, from 0, ascending
#[derive(clap::Args)]
#[command(after_help = "Example:
  shrub indent --line 12 main.rhm")]
pub(super) struct Indent {
    /// The line, from 1
    #[arg(long, value_name = "N")]
    line: NonZeroU32,

    #[command(flatten)]
    inputs: InputArgs,
}

impl Indent {
    pub(super) fn run(self) -> Status {
        batch::run(&self.inputs, Prints::Facts, |source| self.columns(source)).finish()
    }

    fn columns(&self, Source { text, file }: Source) -> Report {
        let columns = file
            .config
            .indenter
            .candidates(&Document::parse(text, file.notation), self.line.get() - 1);
        if columns.is_empty() {
            return Report::failure(format!("{}: there is no line {}", file.name, self.line));
        }
        let columns: Vec<_> = columns.iter().map(u32::to_string).collect();
        Report { output: (columns.join(" ") + "\n").into(), ..Report::default() }
    }
}
