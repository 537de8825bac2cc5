//! `parse` and `check`, and how every command finds and reads its inputs.

use expect_test::expect;

use crate::Project;

#[test]
fn a_walk_is_ordered_and_passes_over_what_is_not_ours() {
    let project = Project::new(&[
        ("b/two.shrb", "two { 2 }"),
        ("a é/one.rhm", "one"),
        ("c.scrbl", "#lang rhombus/scribble/manual\nthree"),
        ("racket.rkt", "#lang racket\n(("),
        ("notes.txt", "(("),
        ("built/skipped.rhm", "(("),
        (".gitignore", "built/"),
    ]);
    project.run(&["parse"]).is(expect![[r#"
        exit 0
        (multi (group one))
        (top (group two (block (group 2))))
        (brackets (group "three"))
        --- messages
    "#]]);
}

#[test]
fn one_bad_file_does_not_stop_the_others() {
    let project = Project::new(&[
        ("broken.rhm", "f(a"),
        ("racket.rkt", "#lang racket"),
        ("boxes.rhm", "#reader(lib\"read.ss\"\"wxme\")WXME0109 ## "),
    ]);
    project.write("latin.rhm", b"a\ncaf\xe9");
    let run = project.run(&[
        "check",
        "--format",
        "short",
        "racket.rkt",
        "latin.rhm",
        "boxes.rhm",
        "broken.rhm",
    ]);
    run.is(expect![[r#"
        exit 2
        broken.rhm:1:2: error: this `(` is never closed [unclosed-bracket]
        --- messages
        error: racket.rkt: `#lang racket` is not known to use shrubbery; if it does, pass --notation
        error: latin.rhm:2:4: the byte 0xE9 is not UTF-8; save the file as UTF-8
        error: boxes.rhm: this file is in DrRacket's editor format; in DrRacket, remove any images and comment boxes, then save it as text (File > Save Other > Save Definitions As Text)
    "#]]);
    assert_eq!(project.run(&["check", "absent.rhm"]).code, 2);
}

#[test]
fn check_shows_the_source_and_escapes_control_characters() {
    let input = "shed:\n    rake\n  hoe // \x1b[31m\u{9b}\n";
    Project::new(&[]).filter(&["check", "--stdin-filename", "shed.rhm", "-"], input).is(expect![[
        r#"
        exit 1
        error[wrong-indentation]: this line does not line up with the groups before it
         --> shed.rhm:3:3
          |
        2 |     rake
          |     - this set the column
        3 |   hoe // ␛[31m¤
          |   ^^^
          |
          = help: it starts in column 3, but may start only in column 1 or 5
          = help: move the line to column 5

        --- messages
        1 error in 1 file
    "#
    ]]);
}

#[test]
fn check_as_json_is_one_array() {
    let project = Project::new(&[("a.rhm", "é(a]"), ("b.rhm", "b")]);
    project.run(&["check", "--format", "json"]).is(expect![[r#"
        exit 1
        [
        {"path":"a.rhm","code":"mismatched-closer","message":"expected `)`, found `]`","range":{"start":{"offset":4,"line":1,"column":4},"end":{"offset":5,"line":1,"column":5}},"related":{"range":{"start":{"offset":2,"line":1,"column":2},"end":{"offset":3,"line":1,"column":3}},"message":"to close this"},"help":null,"note":null,"fix":{"title":"replace it with `)`","edits":[{"range":{"start":{"offset":4,"line":1,"column":4},"end":{"offset":5,"line":1,"column":5}},"text":")"}]},"severity":"error"}
        ]
        --- messages
    "#]]);
    assert_eq!(project.run(&["check", "--format", "json", "b.rhm"]).output, "[]\n");
}

#[test]
fn the_other_generation_is_suggested_only_after_a_guess() {
    let project = Project::new(&[]);
    project.filter(&["check", "--format", "short", "-"], "a\n  + b\n").is(expect![[r#"
        exit 1
        <stdin>:2:3: error: this line is indented, but no `:` opens a block for it [wrong-indentation]
        <stdin>: note: this was read as `shrubbery-2019`, but it is valid with `--notation shrubbery`
        --- messages
    "#]]);
    let chosen = project.filter(&["check", "--notation", "shrubbery-2019", "-"], "a\n  + b\n");
    assert!(chosen.code == 1 && !chosen.output.contains("valid with"), "{}", chosen.output);
}

#[test]
fn parse_prints_a_broken_tree_only_on_request() {
    let project = Project::new(&[("a.rhm", "f(1\ng // c\n")]);
    let refused = project.run(&["parse", "a.rhm"]);
    assert!(
        refused.code == 1
            && refused.output.is_empty()
            && refused.messages.contains("unclosed-bracket")
    );
    assert_eq!(
        project.run(&["parse", "--recover"]).output,
        "(multi (group f (error (parens (group 1)))) (group g))\n"
    );
    assert_eq!(project.run(&["parse", "--recover", "--format", "source"]).output, "f(1\ng // c\n");
}

#[test]
fn every_encoding_and_line_end_gives_the_same_tree() {
    let text = "#lang rhombus\nshed:\n  @p{é\n     🌳}\n  hoe";
    let project = Project::new(&[
        ("plain", text),
        ("marked", &format!("\u{feff}{text}\n")),
        ("crlf", &text.replace('\n', "\r\n")),
    ]);
    project.write("cr", text.replace('\n', "\r"));
    project.write(
        "little",
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    project.write(
        "big",
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>(),
    );
    let all = project.run(&["parse", "plain", "marked", "crlf", "cr", "little", "big"]);
    assert_eq!((all.code, all.output), (0, project.run(&["parse", "plain"]).output.repeat(6)));
}

#[test]
fn errors_are_capped_and_huge_lines_cut() {
    let project = Project::new(&[("a.rhm", &("3rd ".repeat(5000)))]);
    let output = project.run(&["check"]).output;
    assert_eq!(output.matches("error[").count(), 100);
    assert!(
        output.ends_with("a.rhm: note: 4900 more errors not shown\n")
            && output.lines().all(|line| line.len() < 300)
    );
}

#[test]
fn a_closed_pipe_is_quiet() {
    let project = Project::new(&[("a.rhm", &"a b c\n".repeat(50_000))]);
    let mut child = project.command(&["parse"]).spawn().unwrap();
    drop(child.stdout.take());
    let done = child.wait_with_output().unwrap();
    assert_eq!((done.status.code(), done.stderr), (Some(0), vec![]));
}

#[test]
fn source_text_stays_text_in_a_page() {
    let page = Project::new(&[("a.rhm", "\"</pre><script>&\"")])
        .run(&["parse", "--format", "html", "a.rhm"])
        .output;
    assert!(page.contains(">\"&lt;/pre&gt;&lt;script&gt;&amp;\"</span>"), "{page}");
    assert_eq!(page.matches("<script>").count(), 1);
}

#[test]
fn indent_prints_the_columns_of_a_line_that_exists() {
    let project = Project::new(&[("a.rhm", "bed: row\n      seed")]);
    assert_eq!(project.run(&["indent", "--line", "2", "a.rhm"]).output, "0 5\n");
    assert_eq!(project.run(&["indent", "--line", "3", "a.rhm"]).code, 2);
}

#[test]
fn indent_follows_the_step_in_the_settings() {
    let project = Project::new(&[
        ("shrub.toml", "indent = 3"),
        ("block.rhm", "bed:\n"),
        ("bracket.rhm", "sow(\n"),
        ("operator.rhm", "oaks\n+ elms"),
        ("block.sap", "bed:\n"),
        ("block.tx", "if tall:\n"),
    ]);
    assert_eq!(project.run(&["indent", "--line", "2"]).output, "3\n3\n3\n3\n0 3\n");
}

#[test]
fn a_file_past_the_limit_is_refused_by_every_command() {
    let project = Project::new(&[("a.rhm", "")]);
    std::fs::File::create(project.path("a.rhm")).unwrap().set_len((64 << 20) + 1).unwrap();
    let commands = [
        "parse",
        "check",
        "fmt",
        "convert --layout armored",
        "print",
        "search a",
        "rewrite a b",
        "enforest",
        "indent --line 1",
    ];
    for command in commands {
        let run = project.run(&command.split(' ').chain(["a.rhm"]).collect::<Vec<_>>());
        assert_eq!(run.code, 2, "{command}");
        assert!(
            run.messages.starts_with("error: a.rhm: larger than the limit of 64 MiB\n"),
            "{}",
            run.messages
        );
    }
}

#[test]
fn the_tree_of_a_large_file_comes_in_its_turn() {
    let project = Project::new(&[
        ("a.rhm", "ash"),
        ("b.rhm", &"birch\n".repeat(200_000)),
        ("c.rhm", "cedar"),
    ]);
    let expected = format!(
        "(multi (group ash))\n(multi{})\n(multi (group cedar))\n",
        " (group birch)".repeat(200_000)
    );
    assert!(project.run(&["parse"]).output == expected);
}

#[test]
fn completions_know_the_commands_and_the_notations() {
    let script = Project::new(&[]).run(&["completions", "bash"]).output;
    assert!(
        ["rewrite", "--stdin-filename", "shrubbery-2019"].iter().all(|word| script.contains(word))
    );
}
