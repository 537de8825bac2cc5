//! Files that a `shrub.toml` governs.

#![cfg(unix)]

use lsp_server::Message;
use serde_json::{Value, json};
use shrub_lsp::serve;
use tempfile::TempDir;

use crate::script::{Script, applied, at, edit, edits_of, range, with_actions};

const SETTINGS: &str = "indent = 4\nrules = ['r.toml']\nexclude = ['vendor/']";

const RULES: &str = "
[[rule]]
id = 'no-elm'
pattern = 'elm'
template = 'zelkova'

[[rule]]
id = 'no-ash'
pattern = 'ash'
severity = 'error'

[[rule]]
id = 'no-half'
pattern = 'half($x)'
template = '$x / 2'
";

/// Opens `name` in a project that lasts as long as the folder does.
fn open(name: &str, text: &str) -> (TempDir, Script) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir_all(folder.path().join("vendor/lib")).unwrap();
    for (name, content) in [
        ("shrub.toml", SETTINGS),
        ("r.toml", RULES),
        ("vendor/lib/shrub.toml", "rules = ['../../r.toml']"),
    ] {
        std::fs::write(folder.path().join(name), content).unwrap();
    }
    let script =
        Script::open(&format!("file://{}/{name}", folder.path().display()), text, with_actions());
    (folder, script)
}

fn quick_fixes(script: &mut Script, range: Value) -> Vec<Value> {
    let request = json!({ "range": range, "context": { "diagnostics": [], "only": ["quickfix"] } });
    serde_json::from_value(script.ask("textDocument/codeAction", request).last()["result"].take())
        .unwrap()
}

fn after_new_line(script: &mut Script) -> Value {
    let request = json!({ "position": at(1, 0), "ch": "\n", "options": { "tabSize": 2, "insertSpaces": true } });
    script.ask("textDocument/onTypeFormatting", request).last()["result"].take()
}

#[test]
fn a_new_line_is_indented_by_the_projects_step() {
    let (_folder, mut script) = open("a.rhm", "bed:\n");
    assert_eq!(after_new_line(&mut script), json!([edit(range(1, 0, 0), "    ")]));
}

#[test]
fn a_lint_is_a_warning_unless_its_rule_says_otherwise() {
    let (_folder, script) = open("a.rhm", "elm\nash\n");
    let diagnostics = &script.last()["params"]["diagnostics"];
    assert_eq!([&diagnostics[0]["severity"], &diagnostics[1]["severity"]], [2, 1]);
}

#[test]
fn a_quick_fix_adds_the_comment_that_silences_a_lint() {
    let (_folder, mut script) = open("a.rhm", "sow(elm)\n");
    let fixes = quick_fixes(&mut script, range(0, 5, 5));
    let titles: Vec<_> = fixes.iter().map(|fix| &fix["title"]).collect();
    assert_eq!(titles, ["Apply the rule `no-elm`", "Ignore the rule `no-elm` here"]);
    let comment = " // shrub: ignore[no-elm]";
    let edits = fixes[1]["edit"]["changes"].as_object().unwrap().values().next();
    assert_eq!(edits, Some(&json!([edit(range(0, 8, 8), comment)])));

    assert_eq!(script.type_at(0, 8, comment).last()["params"]["diagnostics"], json!([]));
    assert_eq!(quick_fixes(&mut script, range(0, 5, 5)), [] as [Value; 0]);
}

#[test]
fn a_lint_and_its_fix_know_the_language() {
    let text = "bed.half(1) * half(a + b)\n";
    let (_folder, mut script) = open("a.rhm", text);
    assert_eq!(script.last()["params"]["diagnostics"].as_array().unwrap().len(), 1);
    let fixes = quick_fixes(&mut script, range(0, 15, 15));
    let fixed = applied(text, edits_of(&fixes[0]["edit"]));
    assert_eq!(fixed, "bed.half(1) * ((a + b) / 2)\n");
}

#[test]
fn a_fix_in_a_long_file_names_its_finding_and_lands_in_place() {
    let text =
        ["sow(oak)\n".repeat(300), "2 * half(a + b)\n".into(), "sow(oak)\n".repeat(300)].concat();
    let (_folder, mut script) = open("a.rhm", &text);
    let published = script.type_at(0, 0, "").last()["params"]["diagnostics"].take();
    let fixes = quick_fixes(&mut script, range(300, 6, 6));
    assert_eq!([&fixes[0]["diagnostics"], &fixes[1]["diagnostics"]], [&published; 2]);
    assert_eq!(
        applied(&text, edits_of(&fixes[0]["edit"])),
        text.replace("half(a + b)", "((a + b) / 2)")
    );
}

#[test]
fn all_rules_are_applied_on_request() {
    let text = "elm\nhalf(ash)\n";
    let (_folder, mut script) = open("a.rhm", text);
    let request = json!({ "range": range(0, 0, 0), "context": { "only": ["source.fixAll"] } });
    let actions = script.ask("textDocument/codeAction", request).last()["result"].take();
    assert_eq!(applied(text, edits_of(&actions[0]["edit"])), "zelkova\nash / 2\n");
}

#[test]
fn each_spelling_of_a_files_address_finds_its_settings() {
    let (folder, _) = open("a.rhm", "");
    for start in ["file:", "file://", "file://localhost"] {
        let uri = format!("{start}{}/a.rhm", folder.path().display());
        assert_eq!(
            Script::open(&uri, "elm\n", json!({})).last()["params"]["diagnostics"][0]["code"],
            "no-elm"
        );
    }
}

#[test]
fn a_broken_configuration_is_reported_once() {
    let (folder, mut script) = open("a.rhm", "sow( oak )\n");
    std::fs::write(folder.path().join("shrub.toml"), "width = ").unwrap();
    for _ in 0..2 {
        script
            .type_at(0, 0, "a")
            .ask("textDocument/formatting", json!({}))
            .tell("textDocument/didSave", json!({}));
    }
    let is_report =
        |reply: &&Value| reply["method"] == "window/showMessage" || reply["error"].is_object();
    assert_eq!(script.replies().iter().filter(is_report).count(), 1);
}

#[test]
fn an_excluded_file_is_neither_formatted_nor_linted() {
    for name in ["vendor/a.rhm", "vendor/lib/a.rhm"] {
        let (_folder, mut script) = open(name, "sow( elm )\n");
        assert_eq!(script.last()["params"]["diagnostics"], json!([]));
        assert!(quick_fixes(&mut script, range(0, 6, 6)).is_empty());
        for method in ["textDocument/formatting", "textDocument/rangeFormatting"] {
            let reply = script.ask(method, json!({ "range": range(0, 0, 9) })).last();
            assert_eq!(reply.get("result"), Some(&Value::Null));
        }
        let (_folder, mut script) = open(name, "bed:\n");
        assert_eq!(after_new_line(&mut script), Value::Null);
    }
}

/// Input that does something once it has all been read.
pub(crate) struct Then<F: FnMut()>(pub(crate) F);

impl<F: FnMut()> std::io::Read for Then<F> {
    fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
        (self.0)();
        Ok(0)
    }
}

#[test]
fn a_change_to_the_configuration_is_noticed() {
    use std::io::{BufReader, Read};
    let folder = tempfile::Builder::new().prefix("my orchard").tempdir().unwrap();
    let uri = format!("file://{}/a.rhm", folder.path().display()).replace(' ', "%20");
    let mut script = Script::open(&uri, "elm\n", json!({}));
    let opening = std::mem::take(&mut script.bytes);
    let configure = Then(|| {
        std::fs::write(folder.path().join("shrub.toml"), "rules = ['r.toml']").unwrap();
        std::fs::write(folder.path().join("r.toml"), "[[rule]]\nid = 'no-elm'\npattern = 'elm'")
            .unwrap();
    });
    script.tell("workspace/didChangeWatchedFiles", json!({}));
    let mut output = Vec::new();
    serve(
        BufReader::new(opening.as_bytes().chain(configure).chain(script.bytes.as_bytes())),
        &mut output,
    )
    .unwrap();
    let mut output = output.as_slice();
    let codes: Vec<_> = std::iter::from_fn(|| Message::read(&mut output).unwrap())
        .filter_map(|message| {
            if let Message::Notification(notice) = message {
                Some(notice.params["diagnostics"][0]["code"].clone())
            } else {
                None
            }
        })
        .collect();
    assert_eq!(codes, [Value::Null, "no-elm".into()]);
}

#[test]
fn formatting_has_the_projects_style_and_language_and_warns_of_markers() {
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join("shrub.toml"), "style = 'canonical'").unwrap();
    let uri = format!("file://{}/a.rhm", folder.path().display());
    let mut script = Script::open(&uri, "a +b // shrub: of\n", json!({}));
    assert_eq!(script.last()["params"]["diagnostics"][0]["code"], "format-marker");
    let reply = script.ask("textDocument/formatting", json!({})).last();
    assert_eq!(reply["result"], json!([{ "range": range(0, 3, 3), "newText": " " }]));
}
