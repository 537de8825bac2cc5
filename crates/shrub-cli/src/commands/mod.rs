//! The commands and their arguments.

mod check;
mod completions;
mod convert;
mod enforest;
mod fmt;
mod indent;
mod init;
mod lsp;
mod outcome;
mod parse;
mod print;
mod query;
mod rename;
mod rewrite;
mod rewriting;
mod schema;
mod search;
mod table;

use crate::report::Status;

/// A lossless syntax toolkit for shrubbery notation, the reader under Rhombus, and its relatives
#[derive(clap::Parser)]
#[command(name = "shrub", version, max_term_width = 110)]
#[command(after_help = "Examples:
  shrub check
  shrub fmt src/
  shrub search 'println($_)'
  shrub rewrite --write old_name new_name

Exit codes: 0 clean, 1 findings, 2 bad usage or an input that could not be handled.")]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Parse(parse::Parse),
    Check(check::Check),
    Fmt(fmt::Fmt),
    Convert(convert::Convert),
    Print(print::Print),
    Search(search::Search),
    Rewrite(rewrite::Rewrite),
    Rename(rename::Rename),
    Enforest(enforest::Enforest),
    Indent(indent::Indent),
    Lsp(lsp::Lsp),
    Init(init::Init),
    Schema(schema::Schema),
    Completions(completions::Completions),
}

impl Cli {
    pub(crate) fn run(self) -> Status {
        match self.command {
            Command::Parse(command) => command.run(),
            Command::Check(command) => command.run(),
            Command::Fmt(command) => command.run(),
            Command::Convert(command) => command.run(),
            Command::Print(command) => command.run(),
            Command::Search(command) => command.run(),
            Command::Rewrite(command) => command.run(),
            Command::Rename(command) => command.run(),
            Command::Enforest(command) => command.run(),
            Command::Indent(command) => command.run(),
            Command::Lsp(command) => command.run(),
            Command::Init(command) => command.run(),
            Command::Schema(command) => command.run(),
            Command::Completions(command) => command.run::<Cli>(),
        }
    }
}
