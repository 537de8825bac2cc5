//! A client that says its part and then reads the replies.

use serde_json::{Value, json};
use shrub_lsp::serve;

/// What a client sends.
pub(crate) struct Script {
    pub(crate) bytes: String,
    uri: String,
    requests: i32,
}

impl Script {
    pub(crate) fn open(uri: &str, text: &str, capabilities: Value) -> Script {
        Script::open_as("rhombus", uri, text, capabilities)
    }

    pub(crate) fn open_as(language: &str, uri: &str, text: &str, capabilities: Value) -> Script {
        let mut script = Script { bytes: String::new(), uri: uri.into(), requests: 0 };
        script.ask("initialize", json!({ "capabilities": capabilities }));
        script.tell(
            "textDocument/didOpen",
            json!({ "textDocument": { "languageId": language, "version": 1, "text": text } }),
        );
        script
    }

    pub(crate) fn untitled(text: &str) -> Script {
        Script::open("untitled:1", text, with_actions())
    }

    pub(crate) fn frame(&mut self, body: &str) -> &mut Self {
        self.bytes += &format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self
    }

    pub(crate) fn send(&mut self, mut message: Value) -> &mut Self {
        message["params"]["textDocument"]["uri"] = self.uri.as_str().into();
        self.frame(&message.to_string())
    }

    pub(crate) fn tell(&mut self, method: &str, params: Value) -> &mut Self {
        self.send(json!({ "method": method, "params": params }))
    }

    pub(crate) fn ask(&mut self, method: &str, params: Value) -> &mut Self {
        self.requests += 1;
        self.send(json!({ "id": self.requests, "method": method, "params": params }))
    }

    pub(crate) fn type_at(&mut self, line: u32, column: u32, text: &str) -> &mut Self {
        let change = json!({ "range": range(line, column, column), "text": text });
        self.tell(
            "textDocument/didChange",
            json!({ "textDocument": { "version": 2 }, "contentChanges": [change] }),
        )
    }

    pub(crate) fn replies(&self) -> Vec<Value> {
        let mut output = Vec::new();
        serve(self.bytes.as_bytes(), &mut output).unwrap();
        let output = String::from_utf8(output).unwrap();
        output
            .split("Content-Length")
            .skip(1)
            .map(|frame| serde_json::from_str(frame.split_once("\r\n\r\n").unwrap().1).unwrap())
            .collect()
    }

    pub(crate) fn last(&self) -> Value {
        self.replies().pop().unwrap()
    }
}

pub(crate) fn at(line: u32, character: u32) -> Value {
    json!({ "line": line, "character": character })
}

pub(crate) fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": at(line, start), "end": at(line, end) })
}

pub(crate) fn edit(range: Value, text: &str) -> Value {
    json!({ "range": range, "newText": text })
}

/// The capabilities of a client that takes a code action with its edit.
pub(crate) fn with_actions() -> Value {
    json!({ "textDocument": { "codeAction": { "codeActionLiteralSupport": {} } } })
}

/// `text`, which is ASCII, after `edits`.
pub(crate) fn applied(text: &str, edits: &Value) -> String {
    let offset = |place: &Value| {
        let [line, column] = ["line", "character"].map(|key| place[key].as_u64().unwrap() as usize);
        text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
    };
    let mut result = text.to_owned();
    for edit in edits.as_array().unwrap().iter().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        result.replace_range(range, edit["newText"].as_str().unwrap());
    }
    result
}

/// The text edits of a workspace edit that is for one file.
pub(crate) fn edits_of(edit: &Value) -> &Value {
    edit["changes"].as_object().unwrap().values().next().unwrap()
}
