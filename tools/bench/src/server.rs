//! The server's resident memory as it takes edits. Only Linux tells it.

use std::io::{BufReader, Write};

use serde_json::{Value, json};

const EDITS: usize = 100_000;
const SAMPLES: usize = 5;

fn resident() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().find_map(|line| line.strip_prefix("VmRSS:")).map_or("unknown", str::trim).into()
}

pub(crate) fn run() {
    let (input, mut client) = std::io::pipe().unwrap();
    let server = std::thread::spawn(|| shrub_lsp::serve(BufReader::new(input), std::io::sink()));
    let mut send = |message: Value| {
        let body = message.to_string();
        client
            .write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
            .unwrap();
    };
    let (uri, lines) = ("untitled:1", 1000);
    send(json!({ "id": 1, "method": "initialize", "params": {} }));
    let document = json!({ "uri": uri, "languageId": "rhombus", "version": 0, "text": "def name_0000000 = grow(tree)\n".repeat(lines) });
    send(json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }));
    for version in 1..=EDITS {
        // Each edit brings a name that has not been seen, and some break the line until the next pass.
        let at = |character: u32| json!({ "line": version % lines, "character": character });
        let text = format!("{version:06}{}", if version % 97 == 0 { '(' } else { '_' });
        let change = json!({ "range": { "start": at(9), "end": at(16) }, "text": text });
        let params = json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": [change] });
        send(json!({ "method": "textDocument/didChange", "params": params }));
        if version % (EDITS / SAMPLES) == 0 {
            println!("  after {version} edits: {}", resident());
        }
    }
    drop(client);
    server.join().unwrap().unwrap();
}
