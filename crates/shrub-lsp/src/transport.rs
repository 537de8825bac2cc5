//! Reads frames. `lsp-server` gives up at a malformed one, where this finds the next.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, RequestId};
use serde_json::{Value, json};

/// Room for the largest file and its escapes.
const LONGEST_MESSAGE: u64 = 160 << 20;

/// What is not a message is passed over in pieces of this size.
const PIECE: u64 = 64 << 10;

const LENGTH_HEADER: &str = "content-length:";

pub(crate) enum Incoming {
    Message(Message),
    /// With the response that says so.
    Malformed(Value),
    /// A message that is not read, with the reason.
    TooLong(String),
}

/// The next frame, or `None` at the end of the input. `on_lost_change` is shown what has to be passed over on
/// the way, if that holds a change to a document.
pub(crate) fn read(
    input: &mut impl BufRead,
    mut on_lost_change: impl FnMut(&str),
) -> io::Result<Option<Incoming>> {
    let mut pass_over = |bytes: &[u8]| {
        let text = String::from_utf8_lossy(bytes);
        if text.contains("didChange\"") || text.contains("didOpen\"") {
            on_lost_change(&text);
        }
    };
    let (mut length, mut line) = (None::<u64>, Vec::new());
    let length = loop {
        // A header may straddle two pieces.
        let kept = if line.ends_with(b"\n") { 0 } else { 64 };
        line.drain(..line.len().saturating_sub(kept));
        if input.take(PIECE).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        // After a frame of the wrong length, the header follows the rest of its body on one line.
        let header = String::from_utf8_lossy(&line).to_ascii_lowercase();
        pass_over(&line);
        match (header.rsplit_once(LENGTH_HEADER), length) {
            (Some((_, value)), _) if line.ends_with(b"\n") => length = value.trim().parse().ok(),
            (None, Some(length)) if header.trim().is_empty() => break length,
            _ => {}
        }
    };
    // The length may be what is wrong, so the body is left for the search for the next header.
    if length > LONGEST_MESSAGE {
        return Ok(Some(Incoming::TooLong(format!(
            "a message is larger than the limit of {} MiB",
            LONGEST_MESSAGE >> 20
        ))));
    }
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    let mut refusal = |id: Value, code: ErrorCode, error: serde_json::Error| {
        pass_over(&body);
        Incoming::Malformed(
            json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": error.to_string() } }),
        )
    };
    Ok(Some(match serde_json::from_slice::<Value>(&body) {
        Ok(value) => {
            let id = value["id"].clone();
            serde_json::from_value(value).map_or_else(
                |error| refusal(id, ErrorCode::InvalidRequest, error),
                Incoming::Message,
            )
        }
        Err(error) => refusal(Value::Null, ErrorCode::ParseError, error),
    }))
}

/// Whether the `waiting` input has a message that cancels the request `id`.
pub(crate) fn cancels(mut waiting: &[u8], id: &RequestId) -> bool {
    let cancels = |incoming| {
        matches!(incoming, Incoming::Message(Message::Notification(notice))
            if notice.method == "$/cancelRequest" && notice.params["id"] == json!(id))
    };
    String::from_utf8_lossy(waiting).contains("cancelRequest")
        && std::iter::from_fn(|| read(&mut waiting, |_| {}).ok()?).any(cancels)
}

/// Writes what `lsp-server` has no type for: a response whose id may be null.
pub(crate) fn write_raw(output: &mut impl Write, message: &Value) -> io::Result<()> {
    let body = message.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
