//! Whole conversations with the server.

mod actions;
mod names;
mod project;
mod script;
mod typing;

use serde_json::json;
use shrub_lsp::{Ending, serve};

use crate::script::{Script, at, edit, range};

#[test]
fn positions_are_in_the_agreed_unit() {
    for (encodings, opener) in [(json!(["utf-16"]), 2), (json!(["utf-16", "utf-8"]), 4)] {
        let mut script = Script::open(
            "untitled:1",
            "🌳(a\n",
            json!({
            "general": { "positionEncodings": encodings },
            "textDocument": { "publishDiagnostics": { "relatedInformation": true } },
            }),
        );
        let diagnostic = &script.last()["params"]["diagnostics"][0];
        assert_eq!(diagnostic["range"], range(0, opener, opener + 1));
        assert_eq!(
            diagnostic["relatedInformation"][0]["location"]["range"],
            range(0, opener + 2, opener + 2)
        );
        assert_eq!(
            script.type_at(0, opener + 2, ")").last()["params"],
            json!({ "uri": "untitled:1", "version": 2, "diagnostics": [] })
        );
    }
}

#[test]
fn nothing_that_a_client_sends_ends_the_server() {
    let mut script = Script::untitled("f( a)\n");
    script
        .frame("{oops")
        .frame("[]")
        .ask("no/such", json!({}))
        .ask("textDocument/rename", json!({}));
    script.bytes += "Content-Length: 99999999999999\r\n\r\nstray bytes";
    script
        .ask("textDocument/documentHighlight", json!({ "position": at(99, 99) }))
        .ask("textDocument/formatting", json!({}));
    let replies = script.replies();
    let codes: Vec<_> =
        replies.iter().filter_map(|reply| reply["error"]["code"].as_i64()).collect();
    assert_eq!(codes, [-32700, -32600, -32601, -32602]);
    assert_eq!(replies.last().unwrap()["result"], json!([edit(range(0, 2, 3), "")]));
}

#[test]
fn no_edit_is_computed_after_a_lost_change() {
    let mut script = Script::untitled("f( a)\n");
    script
        .tell("textDocument/didChange", json!({ "contentChanges": 7 }))
        .ask("textDocument/formatting", json!({}));
    assert_eq!(script.last()["error"]["message"], "`untitled:1` is not open");
}

#[test]
fn nor_after_one_that_is_not_unicode() {
    let mut script = Script::untitled("f( a)\n");
    script.type_at(0, 0, "@@@@@@").ask("textDocument/formatting", json!({}));
    script.bytes = script.bytes.replace("@@@@@@", "\\ud83c");
    assert!(script.last()["error"]["message"].as_str().unwrap().ends_with("reopen it"));
}

#[test]
fn a_request_that_is_cancelled_while_it_waits_is_dropped() {
    let mut script = Script::untitled("f( a)\n");
    script.ask("textDocument/formatting", json!({})).ask("textDocument/formatting", json!({}));
    let replies = script.tell("$/cancelRequest", json!({ "id": 2 })).replies();
    assert_eq!(replies[2]["error"]["code"], -32800);
    assert_eq!(replies[3]["result"], json!([edit(range(0, 2, 3), "")]));
}

#[test]
fn related_places_go_only_to_a_client_that_shows_them() {
    let error = Script::untitled("f(a\n").last()["params"]["diagnostics"][0].take();
    assert_eq!(
        (&error["code"], error.get("relatedInformation")),
        (&json!("unclosed-bracket"), None)
    );
}

#[test]
fn a_document_past_the_limit_is_refused_until_it_is_reopened() {
    let huge = "x".repeat(64 << 20);
    let mut script = Script::untitled("oak");
    script.type_at(0, 0, &huge).ask("textDocument/formatting", json!({}));
    script.tell(
        "textDocument/didOpen",
        json!({ "textDocument": { "languageId": "", "version": 3, "text": "elm\n" } }),
    );
    let replies = script.ask("textDocument/formatting", json!({})).replies();
    let reason = "this file is larger than the limit of 64 MiB; reopen it once it is smaller";
    assert_eq!(replies[2]["params"]["diagnostics"][0]["message"], reason);
    assert_eq!(replies[3]["error"]["message"], reason);
    assert_eq!(replies[5]["result"], json!([]));
}

#[test]
fn a_message_past_the_limit_is_passed_over_and_a_change_in_it_is_not_ignored() {
    // The next header starts at various distances from the end of a piece.
    for length in [10, 65_500, 65_510, 65_515] {
        let mut script = Script::untitled("oak");
        script.bytes += &format!(
            "Content-Length: 999999999\r\n\r\n\"textDocument/didChange\"{}",
            "x".repeat(length)
        );
        let replies = script.ask("textDocument/formatting", json!({})).replies();
        assert_eq!(
            replies[2]["params"]["message"],
            "a message is larger than the limit of 160 MiB"
        );
        assert_eq!(
            replies[4]["error"]["message"],
            "a change that could not be read may have been to this file; reopen it"
        );
    }
}

#[test]
fn the_ending_depends_on_a_shutdown() {
    let mut script = Script::untitled("");
    assert_eq!(serve(script.bytes.as_bytes(), Vec::new()).unwrap(), Ending::Abrupt);
    script.ask("shutdown", json!({})).tell("exit", json!({}));
    assert_eq!(serve(script.bytes.as_bytes(), Vec::new()).unwrap(), Ending::Orderly);
}

#[test]
fn a_rename_by_spelling_has_a_version_and_asks_for_confirmation() {
    let capabilities = json!({ "workspace": { "workspaceEdit": { "documentChanges": true, "changeAnnotationSupport": {} } } });
    let mut script = Script::open("untitled:1", "#lang shrubbery\nf(a,\n  b)", capabilities);
    let result = &script
        .ask("textDocument/rename", json!({ "position": at(1, 0), "newName": "gg" }))
        .last()["result"];
    assert_eq!(result["documentChanges"][0]["textDocument"]["version"], 1);
    assert_eq!(result["documentChanges"][0]["edits"].as_array().unwrap().len(), 2);
    assert!(result["changeAnnotations"]["rename"]["label"].as_str().unwrap().contains("spelling"));
    assert_eq!(result["changeAnnotations"]["rename"]["needsConfirmation"], true);
}

#[test]
fn typing_in_a_name_offers_to_realign() {
    let mut script = Script::untitled("f(a,\n  b)");
    let request =
        json!({ "range": range(0, 0, 0), "context": { "diagnostics": [], "only": ["quickfix"] } });
    let actions = &script
        .type_at(0, 1, "e")
        .type_at(0, 2, "w")
        .ask("textDocument/codeAction", request)
        .last()["result"];
    assert_eq!(actions.as_array().unwrap().len(), 1);
    assert_eq!(actions[0]["edit"]["changes"]["untitled:1"], json!([edit(range(1, 2, 2), "  ")]));
}

#[test]
fn the_reading_requests_answer() {
    let answer = |method: &str, params| {
        Script::untitled("fun f():\n  /*\n*/ f")
            .ask(&format!("textDocument/{method}"), params)
            .last()["result"]
            .take()
    };
    let tokens =
        [[0, 0, 3, 7, 0], [0, 4, 1, 8, 3], [1, 2, 2, 0, 0], [1, 0, 2, 0, 0], [0, 3, 1, 8, 0]];
    assert_eq!(answer("semanticTokens/full", json!({}))["data"], json!(tokens.concat()));
    assert_eq!(answer("documentSymbol", json!({}))[0]["name"], "f");
    assert_eq!(
        answer("foldingRange", json!({}))[0],
        json!({ "startLine": 0, "endLine": 2, "kind": "region" })
    );
    assert_eq!(
        answer("selectionRange", json!({ "positions": [at(0, 4)] }))[0]["parent"]["range"]["end"],
        at(2, 4)
    );
    assert_eq!(
        answer("documentHighlight", json!({ "position": at(0, 4) }))[1]["range"],
        range(2, 3, 4)
    );
    assert_eq!(answer("prepareRename", json!({ "position": at(0, 5) })), range(0, 4, 5));
}

#[test]
fn a_new_line_is_indented_and_a_range_is_formatted_alone() {
    let request = json!({ "position": at(1, 0), "ch": "\n", "options": { "tabSize": 2, "insertSpaces": true } });
    assert_eq!(
        Script::untitled("bed:\n").ask("textDocument/onTypeFormatting", request).last()["result"],
        json!([edit(range(1, 0, 0), "  ")])
    );
    let formatted = Script::untitled("f( a)\ng( b)\n")
        .ask("textDocument/rangeFormatting", json!({ "range": range(1, 0, 2) }))
        .last();
    assert_eq!(formatted["result"], json!([edit(range(1, 2, 3), "")]));
}

#[test]
fn with_no_clue_an_edit_must_suit_both_generations() {
    // In 2019, `~n` is an operator and a name.
    let rename = |language| {
        let request = json!({ "position": at(0, 8), "newName": "m" });
        Script::open_as(language, "untitled:1", "fun(~n: n): 1\n", json!({}))
            .ask("textDocument/rename", request)
            .last()
    };
    assert!(rename("plaintext")["error"]["message"].as_str().unwrap().contains("which generation"));
    assert_eq!(
        rename("rhombus")["result"]["changes"]["untitled:1"],
        json!([edit(range(0, 8, 9), "m")])
    );

    let mut script = Script::open_as("plaintext", "untitled:1", "def n ::  Int\n", json!({}));
    assert_eq!(
        script.ask("textDocument/formatting", json!({})).last()["result"],
        json!([edit(range(0, 9, 10), "")])
    );
}

#[test]
fn a_bangra_file_is_known_by_its_extension() {
    let mut script = Script::open_as("", "file:///bed.b", "bed a:b # row\n", json!({}));
    assert_eq!(script.last()["params"]["diagnostics"], json!([]));
    assert_eq!(script.ask("textDocument/formatting", json!({})).last()["result"], json!([]));
}
