use std::io::{self, Write};
use std::sync::mpsc::{self, Sender};
use std::thread;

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
        match serve() {
            Ok(Ending::Orderly) => Status::Clean,
            Ok(_) => Status::Findings,
            Err(error) => {
                eprintln!("error: the connection to the editor failed: {error}");
                Status::Failure
            }
        }
    }
}

/// A client may write without reading. If the server waited for it to read, each would wait for the other, so a
/// thread of its own does the writing.
fn serve() -> io::Result<Ending> {
    let (sender, pieces) = mpsc::channel::<Vec<u8>>();
    let writer = thread::Builder::new().spawn(move || {
        let mut output = io::stdout().lock();
        pieces.iter().try_for_each(|piece| output.write_all(&piece).and_then(|()| output.flush()))
    })?;
    let ending = shrub_lsp::serve(io::stdin().lock(), io::BufWriter::new(Spool(sender)));
    writer.join().expect("writing does not panic").and(ending)
}

struct Spool(Sender<Vec<u8>>);

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0
            .send(bytes.into())
            .map(|()| bytes.len())
            .map_err(|_| io::ErrorKind::BrokenPipe.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
