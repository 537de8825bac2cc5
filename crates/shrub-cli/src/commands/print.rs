use shrub_enforest::Operators;
use shrub_group::{Sexp, Tree};
use shrub_syntax::Notation;

use super::outcome::FormatterArgs;
use crate::batch::{self, Prints};
use crate::files::{InputArgs, Source, SourceFile};
use crate::notations::notation_of;
use crate::report::{Report, Status};

/// Print group trees, given as `shrub parse` prints them, as source text
#[derive(clap::Args)]
#[command(after_help = "With --notation, each tree is printed in that notation instead of its own.

Examples:
  shrub print tree.json
  echo '(top (group sow (block (group oak))))' | shrub print
  shrub parse --format json main.rhm | shrub print --width 60 -")]
#[command(mut_arg("paths", |paths| paths.help("Files of JSON or S-expressions, directories to walk for JSON, or `-` for standard input [default: -]")))]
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
        let is_json = text.trim_start_matches('\u{feff}').trim_start().starts_with('{');
        let trees = if is_json { from_json(&text) } else { self.read_sexps(&text, &file) };
        let mut report = Report::default();
        for mut tree in trees
            .inspect_err(|error| report.fail(format!("{}: not a tree: {error}", file.name)))
            .unwrap_or_default()
        {
            tree.notation = self.inputs.notation.unwrap_or(tree.notation);
            match self.style.formatter(&file).print(&tree) {
                Ok(printed) => report.print(printed),
                Err(error) => report.fail(format!("{}: {error}", file.name)),
            }
        }
        report
    }

    fn read_sexps(&self, text: &str, file: &SourceFile) -> Result<Vec<Tree>, String> {
        let tree = |sexp: &Sexp<'_>| {
            match notation_of(sexp, self.inputs.notation) {
            Some(Notation::Formula) => {
                let default = Operators::default_for(Notation::Formula);
                self.style.table.own(file).unwrap_or(default).formula_tree(sexp)
            }
            Some(notation) => Tree::of_sexp(sexp, notation),
            None => Err(sexp.error("expected JSON, or what `shrub parse` prints; a Bangra value needs `--notation bangra`")),
        }
        };
        let trees = Sexp::read_all(text)
            .and_then(|all| all.iter().map(tree).collect::<Result<Vec<_>, _>>());
        match trees {
            Ok(trees) if trees.is_empty() => Err("the input is empty".into()),
            Ok(trees) => Ok(trees),
            Err(error) => {
                Err(format!("line {}: {error}", text[..error.offset()].matches('\n').count() + 1))
            }
        }
    }
}

/// An input is one tree, however it is laid out, or a tree on each line.
fn from_json(text: &str) -> Result<Vec<Tree>, String> {
    Tree::from_json(text).map(|tree| vec![tree]).or_else(|error| {
        let lines = text.lines().filter(|line| !line.trim().is_empty());
        lines.map(Tree::from_json).collect::<Result<_, _>>().map_err(|_| error.to_string())
    })
}
