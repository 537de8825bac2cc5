//! Indentation and formatting, as an editor asks for them.

use serde_json::{Value, json};

use crate::script::{Script, applied, at, range};

fn after(text: &str, method: &str, params: Value) -> String {
    applied(text, &Script::untitled(text).ask(method, params).last()["result"])
}

#[test]
fn the_clients_step_counts_where_no_project_sets_one() {
    let request = json!({ "position": at(1, 0), "ch": "\n", "options": { "tabSize": 3 } });
    assert_eq!(after("bed:\n", "textDocument/onTypeFormatting", request.clone()), "bed:\n   ");
    assert_eq!(after("bed:\n dig\n", "textDocument/formatting", request), "bed:\n   dig\n");
}

#[test]
fn a_second_enter_leaves_a_clean_line_and_a_space_in_the_margin_stays() {
    let key = |line, key| json!({ "position": at(line, 2), "ch": key });
    assert_eq!(
        after("fun f():\n  1\n  \n  ", "textDocument/onTypeFormatting", key(3, "\n")),
        "fun f():\n  1\n\n"
    );
    assert_eq!(after("dig\n  ", "textDocument/onTypeFormatting", key(1, " ")), "dig\n  ");
}

#[test]
fn a_key_that_is_asked_about_late_goes_by_the_line_as_it_was() {
    let (text, method) = ("fun f():\n  1\n\n  dig()\n", "textDocument/onTypeFormatting");
    let mut enter = json!({ "position": at(3, 2), "ch": "\n" });
    assert_eq!(after(text, method, enter.clone()), text);
    enter["content"] = "".into();
    assert_eq!(after(text, method, enter), "fun f():\n  1\n\ndig()\n");
}

#[test]
fn a_line_shifts_and_wraps_but_not_in_a_comment() {
    let shift = |wrap| json!({ "range": range(1, 0, 0), "direction": "backward", "wrap": wrap });
    assert_eq!(after("a: b\nc", "shrub/shift", shift(true)), "a: b\n   c");
    assert_eq!(after("a: b\nc", "shrub/shift", shift(false)), "a: b\nc");
    assert_eq!(
        Script::untitled("/*\n  */").ask("shrub/shift", shift(true)).last()["result"],
        Value::Null
    );
    assert_eq!(after("a:\nb", "shrub/reindent", json!({ "position": at(1, 0) })), "a:\n  b");
}

#[test]
fn the_groups_that_have_no_error_are_formatted() {
    for (text, expected) in [
        ("f( a)\ng( b,\nh( c)\n", "f(a)\ng( b,\nh(c)\n"),
        (
            "f( a):\n    b  )\n    c( d)\ng( e):\n    h\n",
            "f( a):\n    b  )\n    c( d)\ng(e):\n  h\n",
        ),
        (
            "// shrub: off\nf( a))\ng( b)\n// shrub: on\nh( c)\n",
            "// shrub: off\nf( a))\ng( b)\n// shrub: on\nh(c)\n",
        ),
    ] {
        assert_eq!(after(text, "textDocument/formatting", json!({})), expected);
    }
}
