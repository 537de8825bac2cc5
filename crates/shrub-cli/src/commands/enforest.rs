use shrub_enforest::language::{Language, enforest_with};
use shrub_rhombus::{LanguageName, Languages};
use shrub_syntax::{Code, Document, Notation};

use super::table::TableArgs;
use crate::batch::{self, Prints};
use crate::files::{Clue, InputArgs, Source, SourceFile};
use crate::report::{Report, Status};
use crate::terminal::{Reporter, syntax_findings};

/// Group operators by their precedence, and print the expression of each group
#[derive(clap::Args)]
#[command(after_help = "Examples:
  echo '1 + 2 * f(x)' | shrub enforest -
  shrub enforest --language rhombus main.rhm
  shrub enforest --operators operators.toml main.rhm")]
pub(super) struct Enforest {
    /// Print the expressions even if there are errors, with the broken parts as `(error …)`
    #[arg(long)]
    recover: bool,

    /// Read the forms and operators of `rhombus` or `shplait`, in place of a table
    #[arg(long, value_name = "NAME", conflicts_with = "operators")]
    language: Option<LanguageName>,

    #[command(flatten)]
    table: TableArgs,

    #[command(flatten)]
    inputs: InputArgs,
}

impl Enforest {
    pub(super) fn run(self) -> Status {
        batch::run(&self.inputs, Prints::Facts, |source| self.enforest(source)).finish()
    }

    fn enforest(&self, Source { text, mut file }: Source) -> Report {
        if file.clue == Clue::Missing
            && self.language.is_some_and(|name| name != LanguageName::None)
        {
            file.notation = Notation::Shrubbery;
        }
        let (document, mut report) = (Document::parse(text, file.notation), Report::default());
        let forest = match self.language {
            None | Some(LanguageName::None) => {
                shrub_enforest::enforest(&document, self.table.operators(&file))
            }
            Some(name) => {
                let languages = Languages::clone(&file.config.languages).choose(name);
                let grammar = languages.grammar(&document);
                let Some(grammar) = grammar.filter(|_| file.notation.is_shrubbery()) else {
                    let notation = file.notation;
                    return Report::failure(format!(
                        "{}: `--language` is for today's shrubbery, and this is {notation}",
                        file.name
                    ));
                };
                enforest_with(&document, &*grammar)
            }
        };
        let mut errors = [document.diagnostics(), forest.diagnostics()].concat();
        errors.sort_by_key(|error| error.range.start());
        for error in errors.iter_mut().filter(|error| error.code == Code::UnknownOperator) {
            error.help = Some("name a table that has it with `--operators FILE`".into());
        }
        if !errors.is_empty() {
            // An error in an expression says nothing about which generation the file is in.
            let clue = if document.diagnostics().is_empty() { Clue::Declared } else { file.clue };
            let file = SourceFile { clue, ..file };
            Reporter::new(&file.name, document.text())
                .to_messages(&syntax_findings(&file, document.text(), &errors), &mut report);
            report.raise(Status::Findings);
        }
        if errors.is_empty() || self.recover {
            report.print(forest.to_string());
        }
        report
    }
}
