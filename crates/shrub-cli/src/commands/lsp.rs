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

    /// End when this process does
    #[arg(long = "clientProcessId", value_name = "ID")]
    client_process_id: Option<u32>,
}

impl Lsp {
    pub(super) fn run(self) -> Status {
        if let Some(id) = self.client_process_id {
            end_with(id);
        }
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
    let ending =
        shrub_lsp::serve_process(io::stdin().lock(), io::BufWriter::new(Spool(sender)), end_with);
    writer.join().expect("writing does not panic").and(ending)
}

/// Ends the server once the process `id` is gone. Another process may hold the input open.
#[cfg(unix)]
fn end_with(id: u32) {
    use rustix::process::{Pid, test_kill_process};

    let Some(client) = i32::try_from(id).ok().and_then(Pid::from_raw) else { return };
    thread::spawn(move || {
        loop {
            thread::sleep(std::time::Duration::from_secs(1));
            if test_kill_process(client) == Err(rustix::io::Errno::SRCH) {
                eprintln!("error: the editor's process {id} has ended");
                std::process::exit(1);
            }
        }
    });
}

#[cfg(not(unix))]
fn end_with(_: u32) {}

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
