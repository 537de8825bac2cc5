//! A language server, following version 3.17 of the protocol. `docs/editors.md` lists what it does.
//!
//! It takes one message at a time, in order, so each answer is for the latest text that it has been sent.

mod actions;
mod buffer;
mod capabilities;
mod changes;
mod cuts;
mod damaged;
mod diagnostics;
mod excerpt;
mod lints;
mod names;
mod offers;
mod project;
mod reading;
mod renaming;
mod server;
mod tokens;
mod transport;
mod typing;

use std::io::{self, BufRead, BufReader, Write};

use lsp_server::Message;

pub use self::server::Ending;
use self::server::Server;
use self::transport::Incoming;

/// How much of what has arrived is read ahead, to find the requests that have been cancelled.
const READ_AHEAD: usize = 64 << 10;

/// Serves one client until it says `exit` or its input ends. Only a failure of the streams is an error.
pub fn serve(input: impl BufRead, output: impl Write) -> io::Result<Ending> {
    serve_process(input, output, |_| {})
}

/// As [`serve`]. If the client names its process, `watch` is told the id, since the server should not outlive that.
#[doc(hidden)]
pub fn serve_process(
    input: impl BufRead,
    mut output: impl Write,
    mut watch: impl FnMut(u32),
) -> io::Result<Ending> {
    let (mut server, mut input) = (Server::default(), BufReader::with_capacity(READ_AHEAD, input));
    while let Some(incoming) = transport::read(&mut input, |lost| server.distrust_buffers(lost))? {
        match incoming {
            Incoming::Message(Message::Notification(notice)) if notice.method == "exit" => break,
            Incoming::Message(Message::Request(request))
                if transport::cancels(input.buffer(), &request.id) =>
            {
                server.cancel(request);
            }
            Incoming::Message(message) => {
                if let Some(id) = client_process(&message) {
                    watch(id);
                }
                server.handle(message);
            }
            Incoming::TooLong(reason) => server.complain(reason),
            Incoming::Malformed(refusal) => transport::write_raw(&mut output, &refusal)?,
        }
        server.take_outgoing().into_iter().try_for_each(|message| message.write(&mut output))?;
    }
    Ok(server.ending())
}

fn client_process(message: &Message) -> Option<u32> {
    let Message::Request(request) = message else { return None };
    request.params["processId"].as_u64().filter(|_| request.method == "initialize")?.try_into().ok()
}
