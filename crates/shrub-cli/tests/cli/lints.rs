//! Ignore comments, severities, and the formats for continuous integration.

use expect_test::expect;
use serde_json::{Value, json};

use crate::Project;

const RULES: &str = r#"
[[rule]]
id = "no-elm"
pattern = "elm"
template = "zelkova"
message = "elms get sick, 90% of them"

[[rule]]
id = "no-ash"
pattern = "ash($_)"
severity = "warning"
"#;

pub(crate) fn linted(files: &[(&str, &str)]) -> Project {
    Project::new(&[files, &[("shrub.toml", "rules = ['r.toml']"), ("r.toml", RULES)]].concat())
}

#[test]
fn an_ignore_comment_holds_for_check_fix_and_rules() {
    let text = "elm // shrub: ignore[no-ash, no-elm]\n// shrub: ignore\nbed:\n  elm\nelm // shrub: ignore[other]\n";
    let fixed = text.replace("elm // shrub: ignore[other]", "zelkova // shrub: ignore[other]");
    let project = linted(&[("a.rhm", text)]);
    let found = project.run(&["check", "--format", "short"]).output;
    assert_eq!(found, "a.rhm:5:1: error: elms get sick, 90% of them [no-elm]\n");
    for command in [&["check", "--fix"][..], &["rewrite", "--write", "--rules", "r.toml"]] {
        project.write("a.rhm", text);
        assert_eq!((project.run(command).code, project.read("a.rhm")), (0, fixed.clone()));
    }
}

#[test]
fn an_ignore_comment_hides_nothing_from_a_search_or_a_pattern() {
    let project = linted(&[("a.rhm", "elm // shrub: ignore\n")]);
    assert_eq!(project.run(&["search", "--rules", "r.toml"]).code, 0);
    project.run(&["rewrite", "--write", "elm", "oak"]);
    assert_eq!(project.read("a.rhm"), "oak // shrub: ignore\n");
}

#[test]
fn a_syntax_error_cannot_be_silenced() {
    let project =
        linted(&[("a.rhm", "// shrub: ignore\nsow(elm // shrub: ignore[unclosed-bracket]\n")]);
    let run = project.run(&["check", "--format", "short"]);
    assert_eq!((run.code, run.output.lines().count()), (1, 1));
    assert!(run.output.ends_with("[unclosed-bracket]\n"));
}

#[test]
fn warnings_alone_exit_0() {
    let project = linted(&[("a.rhm", "ash(1)\n"), ("b.rhm", "elm\n")]);
    project.run(&["check", "a.rhm"]).is(expect![[r#"
        exit 0
        warning[no-ash]: this matches the rule `no-ash`
         --> a.rhm:1:1
          |
        1 | ash(1)
          | ^^^^^^

        --- messages
        0 errors and 1 warning in 1 file
    "#]]);
    project.run(&["check", "--format", "short"]).is(expect![[r#"
        exit 1
        a.rhm:1:1: warning: this matches the rule `no-ash` [no-ash]
        b.rhm:1:1: error: elms get sick, 90% of them [no-elm]
        --- messages
    "#]]);
    let json = project.run(&["check", "--format", "json", "a.rhm"]).output;
    assert_eq!(serde_json::from_str::<Value>(&json).unwrap()[0]["severity"], "warning");
}

#[test]
fn warnings_do_not_crowd_out_an_error() {
    let project = linted(&[("a.rhm", &("ash(1)\n".repeat(103) + "elm\n"))]);
    let output = project.run(&["check", "--format", "short"]).output;
    assert!(output.ends_with("[no-elm]\na.rhm: note: 3 more warnings not shown\n"), "{output}");
}

#[test]
fn an_unknown_severity_is_an_error_in_the_rule_file() {
    let project = linted(&[("a.rhm", "oak\n")]);
    project.write("r.toml", RULES.replace("warning", "info"));
    project.run(&["check", "--format", "short"]).is(expect![[r#"
        exit 2
        --- messages
        error: r.toml:11: unknown variant `info`, expected `error` or `warning`
    "#]]);
}

#[test]
fn annotations_for_github_are_escaped() {
    let project = linted(&[("a, b.rhm", "é + elm\nash(\n  1)\n")]);
    project.run(&["check", "--format", "github", "./a, b.rhm"]).is(expect![[r#"
        exit 1
        ::error title=shrub (no-elm),file=a%2C b.rhm,line=1,col=5,endLine=1,endColumn=8::./a, b.rhm:1:5: elms get sick, 90%25 of them%0Ahelp: --fix rewrites this
        ::warning title=shrub (no-ash),file=a%2C b.rhm,line=2,endLine=3::./a, b.rhm:2:1: this matches the rule `no-ash`
        --- messages
    "#]]);
}

#[test]
fn a_sarif_log_has_the_places_the_levels_and_the_fixes() {
    let project = linted(&[("é b.rhm", "🌳 + ash(1)\nsow(2]\n")]);
    let run = project.run(&["check", "--format", "sarif"]);
    let log: Value = serde_json::from_str(&run.output).unwrap();
    let (rules, results) = (&log["runs"][0]["tool"]["driver"]["rules"], &log["runs"][0]["results"]);
    assert_eq!((run.code, rules), (1, &json!([{ "id": "mismatched-closer" }, { "id": "no-ash" }])));
    assert_eq!([&results[0]["level"], &results[1]["level"]], ["warning", "error"]);
    assert_eq!(
        results[0]["locations"][0]["physicalLocation"],
        json!({
            "artifactLocation": { "uri": "%C3%A9%20b.rhm" },
            "region": { "startLine": 1, "startColumn": 5, "endLine": 1, "endColumn": 11 },
        })
    );
    let replacement = &results[1]["fixes"][0]["artifactChanges"][0]["replacements"][0];
    assert_eq!(replacement["insertedContent"]["text"], ")");

    let failed: Value =
        serde_json::from_str(&project.run(&["check", "--format", "sarif", "absent.rhm"]).output)
            .unwrap();
    assert_eq!(failed["runs"][0]["invocations"][0]["executionSuccessful"], false);
}
