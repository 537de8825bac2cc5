use shrub_group::Tree;

use super::outcome::FormatterArgs;
use crate::batch::{self, Prints};
use crate::files::{InputArgs, Source};
use crate::report::{Report, Status};

/// Print group trees, given as the JSON of `shrub parse`, as source text
#[derive(clap::Args)]
#[command(after_help = "With --notation, each tree is printed in that notation instead of its own.

Examples:
  shrub print tree.json
  shrub parse --format json main.rhm | shrub print --width 60 -")]
#[command(mut_arg("paths", |paths| paths.help("Files of JSON, directories to walk, or `-` for standard input [default: -]")))]
pub(super) struct Print {
    #[command(flatten)]
    style: FormatterArgs,

    #[command(flatten)]
    inputs: InputArgs,
}

impl Print {
    pub(super) fn run(mut self) -> Status {
        self.inputs.content = crate::files::Content::Trees;
        batch::run(&self.inputs, Prints::Facts, |source| self.print(source)).finish()
    }

    fn print(&self, Source { text, file }: Source) -> Report {
        // An input is one tree, however it is laid out, or a tree on each line.
        let trees = Tree::from_json(&text).map(|tree| vec![tree]).or_else(|error| {
            let lines = text.lines().filter(|line| !line.trim().is_empty());
            lines
                .map(Tree::from_json)
                .collect::<Result<Vec<_>, _>>()
                .ok()
                .filter(|trees| !trees.is_empty())
                .ok_or(error)
        });
        let mut report = Report::default();
        for mut tree in trees
            .inspect_err(|error| report.fail(format!("{}: not a tree: {error}", file.name)))
            .unwrap_or_default()
        {
            tree.notation = self.inputs.notation.unwrap_or(tree.notation);
            match self.style.formatter(&file).print(&tree) {
                Ok(printed) => report.print(printed),
                Err(shrub_fmt::Error::Unsupported(notation)) => report.fail(format!("{}: trees can be printed only as shrubbery, not as `{notation}`; choose one with --notation", file.name)),
                Err(error) => report.fail(format!("{}: {error}", file.name)),
            }
        }
        report
    }
}
