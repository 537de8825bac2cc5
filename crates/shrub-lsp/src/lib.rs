//! A language server, following version 3.17 of the protocol. `docs/editors.md` lists what it does.
//!
//! It takes one message at a time, in order, so each answer is for the latest text that it has been sent.

mod actions;
mod buffer;
mod capabilities;
mod changes;
mod diagnostics;
mod names;
mod project;
mod reading;
mod renaming;
mod server;
mod tokens;
mod transport;

use std::io::{self, BufRead, Write};

pub use self::server::Ending;
use self::server::Server;
use self::transport::Incoming;

/// Serves one client until it says `exit` or its input ends. Only a failure of the streams is an error.
pub fn serve(mut input: impl BufRead, mut output: impl Write) -> io::Result<Ending> {
    let mut server = Server::default();
    while let Some(incoming) = transport::read(&mut input, || server.distrust_buffers())? {
        match incoming {
            Incoming::Message(lsp_server::Message::Notification(notice))
                if notice.method == "exit" =>
            {
                break;
            }
            Incoming::Message(message) => server.handle(message),
            Incoming::TooLong(reason) => server.complain(reason),
            Incoming::Malformed(refusal) => transport::write_raw(&mut output, &refusal)?,
        }
        server.take_outgoing().into_iter().try_for_each(|message| message.write(&mut output))?;
    }
    Ok(server.ending())
}
