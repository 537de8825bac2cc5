use shrub_lsp::Ending;

use crate::report::Status;

/// Serve an editor over standard input and output, by the Language Server Protocol
#[derive(clap::Args)]
#[command(after_help = "An editor starts this itself. For example, in Emacs:
  (add-to-list 'eglot-server-programs '(rhombus-mode \"shrub\" \"lsp\"))")]
pub(super) struct Lsp {
    /// Accepted because some editors pass it
    #[arg(long, hide = true)]
    stdio: bool,
}

impl Lsp {
    pub(super) fn run(self) -> Status {
        match shrub_lsp::serve(std::io::stdin().lock(), std::io::stdout().lock()) {
            Ok(Ending::Orderly) => Status::Clean,
            Ok(_) => Status::Findings,
            Err(error) => {
                eprintln!("error: the connection to the editor failed: {error}");
                Status::Failure
            }
        }
    }
}
