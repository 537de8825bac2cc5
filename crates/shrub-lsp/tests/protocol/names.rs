//! The requests that go by binding, in a project of several files.

use std::io::Read;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::script::{Script, at, edit, range};

const BEDS: &str = "export: Bed count\n// How many.\ndef count = 2\nclass Bed(rows)\n";

/// Opens `text` as `main.rhm`, beside `beds.rhm`.
fn open(text: &str, capabilities: Value) -> (TempDir, Script) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("beds.rhm"), BEDS).unwrap();
    let script = Script::open(&uri(&folder, "main.rhm"), text, capabilities);
    (folder, script)
}

fn uri(folder: &TempDir, name: &str) -> String {
    format!("file://{}/{name}", folder.path().display())
}

fn ask(script: &mut Script, method: &str, line: u32, column: u32) -> Value {
    let params = json!({ "position": at(line, column), "newName": "n" });
    script.ask(&format!("textDocument/{method}"), params).last()
}

#[test]
fn a_name_is_followed_into_a_file_that_is_not_open() {
    let (folder, mut script) = open("import \"beds.rhm\"\nbeds.count\nbeds.Bed()", json!({}));
    let beds = uri(&folder, "beds.rhm");
    assert_eq!(
        ask(&mut script, "definition", 1, 6)["result"],
        json!([{ "uri": beds, "range": range(2, 4, 9) }])
    );
    assert_eq!(ask(&mut script, "references", 1, 6)["result"].as_array().unwrap().len(), 3);
    assert_eq!(
        ask(&mut script, "hover", 1, 6)["result"]["contents"]["value"],
        "def count = 2\n\nHow many."
    );
    assert_eq!(ask(&mut script, "completion", 1, 5)["result"][1]["label"], "count");
    assert_eq!(
        ask(&mut script, "signatureHelp", 2, 9)["result"]["signatures"][0]["label"],
        "Bed(rows)"
    );
    assert_eq!(
        ask(&mut script, "rename", 1, 6)["result"]["changes"][&beds],
        json!([edit(range(0, 12, 17), "n"), edit(range(2, 4, 9), "n")])
    );
    let symbols = script.ask("workspace/symbol", json!({ "query": "cnt" })).last();
    assert_eq!(symbols["result"][0]["location"]["uri"], beds);
}

#[test]
fn an_unsaved_buffer_counts_in_place_of_its_file() {
    let (folder, mut script) = open("import \"beds.rhm\"\nbeds.count", json!({}));
    let document = json!({ "uri": uri(&folder, "beds.rhm"), "languageId": "rhombus", "version": 1, "text": format!("\n{BEDS}") });
    script.frame(
        &json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } })
            .to_string(),
    );
    assert_eq!(ask(&mut script, "definition", 1, 6)["result"][0]["range"], range(3, 4, 9));
}

#[test]
fn a_change_on_disk_needs_no_notice() {
    let (folder, mut script) = open("export def gap = 1", json!({}));
    ask(&mut script, "references", 0, 12);
    let before = std::mem::take(&mut script.bytes);
    script.ask("textDocument/references", json!({ "position": at(0, 12) }));
    let write = crate::project::Then(|| {
        std::fs::write(folder.path().join("new.rhm"), "import \"main.rhm\" open\ngap").unwrap()
    });
    let mut output = Vec::new();
    let input = before.as_bytes().chain(write).chain(script.bytes.as_bytes());
    shrub_lsp::serve(std::io::BufReader::new(input), &mut output).unwrap();
    assert_eq!(String::from_utf8(output).unwrap().matches("new.rhm").count(), 1);
}

#[test]
fn an_unsure_place_is_put_to_the_user_or_refuses_the_rename() {
    let text = "class Pot(size)\nfun f(p): p.size";
    let refusal = ask(&mut open(text, json!({})).1, "rename", 0, 10);
    assert_eq!(
        refusal["error"]["message"],
        "it is not known whether the same thing is meant at main.rhm:2:13"
    );

    let asks = json!({ "workspace": { "workspaceEdit": { "documentChanges": true, "changeAnnotationSupport": {} } } });
    let change = ask(&mut open(text, asks).1, "rename", 0, 10)["result"].take();
    let edits = &change["documentChanges"][0]["edits"];
    assert_eq!(
        [&edits[0]["annotationId"], &edits[1]["annotationId"]],
        [&Value::Null, &json!("unsure")]
    );
    assert_eq!(change["changeAnnotations"]["unsure"]["needsConfirmation"], true);
}

#[test]
fn an_unused_local_is_faded() {
    let hints = Script::untitled("fun f(a, b): a").last()["params"]["diagnostics"].take();
    assert_eq!(
        (&hints[0]["range"], &hints[0]["tags"], &hints[1]),
        (&range(0, 9, 10), &json!([1]), &Value::Null)
    );
}
