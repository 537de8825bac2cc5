use clap::CommandFactory;
use clap_complete::Shell;

use crate::report::{Report, Status};
use crate::terminal::Printer;

/// Print a script that completes `shrub` commands in a shell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shrub completions bash > ~/.local/share/bash-completion/completions/shrub
  shrub completions zsh > ~/.zfunc/_shrub
  shrub completions fish > ~/.config/fish/completions/shrub.fish")]
pub(super) struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub(super) fn run<Cli: CommandFactory>(self) -> Status {
        let mut report = Report::default();
        clap_complete::generate(self.shell, &mut Cli::command(), "shrub", &mut report.output);
        Printer::only(report)
    }
}
