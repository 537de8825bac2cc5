//! Code actions, for each kind of client.

use serde_json::{Value, json};

use crate::script::{Script, applied, edits_of, range};

fn actions(script: &mut Script, line: u32, only: Value) -> Vec<Value> {
    let request =
        json!({ "range": range(line, 3, 3), "context": { "diagnostics": [], "only": only } });
    serde_json::from_value(script.ask("textDocument/codeAction", request).last()["result"].take())
        .unwrap()
}

#[test]
fn kinds_match_at_dots() {
    for (only, count) in
        [("refactor", 2), ("refactor.rewrite", 2), ("refactor.re", 0), ("quickfix", 0)]
    {
        assert_eq!(
            actions(&mut Script::untitled("sow(a, b)\n"), 0, json!([only])).len(),
            count,
            "{only}"
        );
    }
}

#[test]
fn a_fix_names_its_error() {
    let mut script = Script::untitled("sow(a\n");
    let published = script.last()["params"]["diagnostics"].take();
    assert_eq!(actions(&mut script, 0, json!(["quickfix"]))[0]["diagnostics"], published);
}

#[test]
fn an_edit_is_resolved_only_for_the_text_that_it_was_offered_for() {
    let support =
        json!({ "codeActionLiteralSupport": {}, "resolveSupport": { "properties": ["edit"] } });
    let mut script = Script::open(
        "untitled:1",
        "sow(a, b)\n",
        json!({ "textDocument": { "codeAction": support } }),
    );
    let action = actions(&mut script, 0, Value::Null).remove(0);
    assert_eq!(action.get("edit"), None);
    let resolved = script.ask("codeAction/resolve", action.clone()).last();
    assert_eq!(applied("sow(a, b)\n", edits_of(&resolved["result"]["edit"])), "sow(\n  a,\n  b)\n");
    assert_eq!(
        script.type_at(0, 0, "re").ask("codeAction/resolve", action).last()["error"]["code"],
        -32801
    );
}

#[test]
fn a_client_that_takes_no_literals_gets_commands() {
    let mut script =
        Script::open("untitled:1", "sow(a, b)\n", json!({ "workspace": { "applyEdit": true } }));
    let command = actions(&mut script, 0, Value::Null).remove(0);
    let replies = script.ask("workspace/executeCommand", command).replies();
    let request = replies.iter().find(|reply| reply["method"] == "workspace/applyEdit").unwrap();
    assert_eq!(applied("sow(a, b)\n", edits_of(&request["params"]["edit"])), "sow(\n  a,\n  b)\n");
}

#[test]
fn in_a_long_file_they_are_what_they_are_in_a_short_one() {
    for (head, margin) in [("", ""), ("module main:\n", "  ")] {
        let results = |padding: usize| {
            let rest = "rest()\n".repeat(padding);
            let body = format!(
                "{rest}// first\ndig()\n// second\nbed: sow(a,\n         b)\nreap()\n{rest}"
            );
            let lines = body.lines().map(|line| format!("{margin}{line}\n"));
            let text = head.to_owned() + &String::from_iter(lines);
            let line = (head.lines().count() + padding + 3) as u32;
            let all = actions(&mut Script::untitled(&text), line, Value::Null);
            let rest = format!("{margin}rest()\n");
            let result =
                |action: &Value| applied(&text, edits_of(&action["edit"])).replace(&rest, "");
            Vec::from_iter(all.iter().map(|action| (action["title"].clone(), result(action))))
        };
        assert!(results(1).len() >= 4);
        assert_eq!(results(500), results(1));
    }
}

#[test]
fn a_large_block_is_not_joined_for_the_few_of_its_lines_that_are_looked_at() {
    let text = format!("bed:\n{}", "  oak\n".repeat(1000));
    let all = actions(&mut Script::untitled(&text), 500, Value::Null);
    let titles = Vec::from_iter(all.iter().map(|action| &action["title"]));
    assert_eq!(
        titles,
        ["Move this group up", "Move this group down", "Comment this group out with `#//`"]
    );
}

#[test]
fn lines_are_joined_only_if_they_fit() {
    for (length, is_offered) in [(10, true), (60, false)] {
        let text = format!("sow({0},\n    {0})\n", "a".repeat(length));
        let all = actions(&mut Script::untitled(&text), 0, Value::Null);
        assert_eq!(all.iter().any(|action| action["title"] == "Join into one line"), is_offered);
    }
}
