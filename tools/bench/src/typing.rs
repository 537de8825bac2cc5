//! What a key costs the server in a file of 1 MB with ten rules, beside a full parse of that file.

use std::io::{BufRead, BufReader, PipeReader, PipeWriter, Read, Write};

use serde_json::{Value, json};
use shrub_bench::Corpus;

use crate::timing::seconds;
use crate::{in_block, joined, parse};

const SIZE: usize = 1_000_000;
const PLACES: usize = 50;

/// Each with its template.
const RULES: [(&str, &str); 10] = [
    ("$x + 0", "$x"),
    ("$x * 1", "$x"),
    ("$x == #true", "$x"),
    ("$x.length() == 0", "$x == []"),
    ("!($a == $b)", "$a != $b"),
    ("println($x)", "showln($x)"),
    ("List.cons($a, $b)", "[$a, & $b]"),
    ("if $c | #true | #false", "$c"),
    ("$x.reverse().reverse()", "$x"),
    ("to_string($x) +& $y", "$x +& $y"),
];

pub(crate) fn run(corpus: &Corpus) {
    let folder = tempfile::tempdir().unwrap();
    let rule = |(index, (pattern, template))| {
        format!("[[rule]]\nid = 'rule-{index}'\npattern = '{pattern}'\ntemplate = '{template}'\n")
    };
    let rules: String = RULES.into_iter().enumerate().map(rule).collect();
    std::fs::write(folder.path().join("rules.toml"), rules).unwrap();
    std::fs::write(folder.path().join("shrub.toml"), "rules = ['rules.toml']").unwrap();
    let (uri, flat) =
        (format!("file://{}/large.rhm", folder.path().display()), joined(corpus, SIZE));
    measure("flat", &uri, &flat);
    measure("in one block", &uri, &in_block(&flat));
}

fn measure(shape: &str, uri: &str, text: &str) {
    let full = seconds(9, || parse(text));
    let mut editor = Editor::open(uri, text);
    let name_on =
        |(line, code): (usize, &str)| Some((line, code.find(|c: char| c.is_ascii_lowercase())?));
    let names: Vec<_> =
        text.lines().enumerate().filter(|(_, code)| code.is_ascii()).filter_map(name_on).collect();
    let (mut keys, mut with_actions) = (Vec::new(), Vec::new());
    for &(line, column) in names.iter().step_by(names.len() / PLACES) {
        let range = |length| json!({ "start": at(line, column), "end": at(line, column + length) });
        keys.push(seconds(1, || editor.change(range(0), "a")));
        with_actions.push(seconds(1, || {
            editor.change(range(1), "");
            editor.ask(
                "textDocument/codeAction",
                json!({ "range": range(0), "context": { "diagnostics": [] } }),
            );
        }));
    }
    println!("  {shape}: full parse {:.1} ms", full * 1e3);
    for (name, mut times) in
        [("a key and its diagnostics", keys), ("with code actions too", with_actions)]
    {
        times.sort_by(f64::total_cmp);
        let [median, slow] = [50, 90].map(|percent| times[times.len() * percent / 100] / full);
        println!("    {name}: median {median:.2} parses, 90th percentile {slow:.2}");
    }
}

fn at(line: usize, character: usize) -> Value {
    json!({ "line": line, "character": character })
}

/// A client of a server on another thread, with one document.
struct Editor<'a> {
    uri: &'a str,
    version: u32,
    to_server: PipeWriter,
    from_server: BufReader<PipeReader>,
}

impl<'a> Editor<'a> {
    fn open(uri: &'a str, text: &str) -> Self {
        let ((input, to_server), (from_server, output)) =
            (std::io::pipe().unwrap(), std::io::pipe().unwrap());
        std::thread::spawn(|| shrub_lsp::serve(BufReader::new(input), output));
        let mut editor =
            Editor { uri, version: 0, to_server, from_server: BufReader::new(from_server) };
        let actions =
            json!({ "codeActionLiteralSupport": {}, "resolveSupport": { "properties": ["edit"] } });
        editor.ask(
            "initialize",
            json!({ "capabilities": { "textDocument": { "codeAction": actions } } }),
        );
        let params = json!({ "textDocument": { "languageId": "rhombus", "text": text } });
        editor.exchange(json!({ "method": "textDocument/didOpen", "params": params }));
        editor
    }

    fn change(&mut self, range: Value, text: &str) {
        self.version += 1;
        let params = json!({ "contentChanges": [{ "range": range, "text": text }] });
        self.exchange(json!({ "method": "textDocument/didChange", "params": params }));
    }

    fn ask(&mut self, method: &str, params: Value) {
        self.exchange(json!({ "id": 1, "method": method, "params": params }));
    }

    /// Sends `message`, and reads the one that it brings: a result, or the diagnostics.
    fn exchange(&mut self, mut message: Value) {
        message["params"]["textDocument"]["uri"] = self.uri.into();
        message["params"]["textDocument"]["version"] = self.version.into();
        let body = message.to_string();
        self.to_server
            .write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
            .unwrap();
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert_ne!(self.from_server.read_line(&mut header).unwrap(), 0, "the server has ended");
        }
        let length = header.trim().rsplit(' ').next().unwrap().parse().unwrap();
        let mut reply = String::new();
        self.from_server.by_ref().take(length).read_to_string(&mut reply).unwrap();
        assert!(reply.contains("\"result\"") || reply.contains("publishDiagnostics"), "{reply}");
    }
}
