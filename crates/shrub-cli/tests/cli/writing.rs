//! The commands that change files.

use expect_test::expect;

use crate::Project;

const UNTIDY: &str = "grow( oak,elm ):\n      slowly   \n";
const TIDY: &str = "grow(oak, elm):\n  slowly\n";

#[test]
fn fmt_writes_in_place_and_leaves_broken_files() {
    let project = Project::new(&[("a.rhm", UNTIDY), ("b.rhm", "grow( oak\n")]);
    assert_eq!(project.run(&["fmt", "--check", "a.rhm"]).code, 1);
    assert_eq!(project.read("a.rhm"), UNTIDY);
    assert_ne!(project.run(&["fmt", "."]).code, 0);
    assert_eq!([project.read("a.rhm"), project.read("b.rhm")], [TIDY, "grow( oak\n"]);
    assert_eq!(project.run(&["fmt", "--check", "a.rhm"]).code, 0);
}

#[test]
fn fmt_shows_a_diff() {
    Project::new(&[("a.rhm", UNTIDY)]).run(&["fmt", "--diff", "a.rhm"]).is(expect![[r#"
        exit 1
        --- a.rhm
        +++ a.rhm
        @@ -1,2 +1,2 @@
        -grow( oak,elm ):
        -      slowly   
        +grow(oak, elm):
        +  slowly
        --- messages
        1 of 1 file would be reformatted
    "#]]);
}

#[test]
fn writing_keeps_the_encoding_and_the_line_ends() {
    let utf16 = |text: &str| -> Vec<u8> {
        format!("\u{feff}{}", text.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect()
    };
    let project = Project::new(&[]);
    project.write("é a.rhm", utf16(UNTIDY));
    project.run(&["fmt", "."]);
    assert_eq!(std::fs::read(project.path("é a.rhm")).unwrap(), utf16(TIDY));
    project.run(&["rewrite", "--write", "oak", "ash", "."]);
    assert_eq!(std::fs::read(project.path("é a.rhm")).unwrap(), utf16(&TIDY.replace("oak", "ash")));
}

#[cfg(unix)]
#[test]
fn writing_keeps_permissions_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let project = Project::new(&[("real.rhm", UNTIDY)]);
    std::fs::set_permissions(project.path("real.rhm"), PermissionsExt::from_mode(0o751)).unwrap();
    symlink("real.rhm", project.path("link.rhm")).unwrap();
    project.run(&["fmt", "link.rhm"]);
    assert!(project.path("link.rhm").is_symlink());
    assert_eq!(project.read("real.rhm"), TIDY);
    assert_eq!(project.path("real.rhm").metadata().unwrap().permissions().mode() & 0o777, 0o751);
}

#[cfg(unix)]
#[test]
fn writing_keeps_hard_links() {
    let project = Project::new(&[("a.rhm", UNTIDY)]);
    std::fs::hard_link(project.path("a.rhm"), project.path("copy.txt")).unwrap();
    project.run(&["fmt"]);
    assert_eq!(project.read("copy.txt"), TIDY);
    project.run(&["rewrite", "--write", "oak", "holm_oak"]);
    assert_eq!(project.read("copy.txt"), TIDY.replace("oak", "holm_oak"));
    assert_eq!(std::fs::read_dir(project.path("")).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn writing_keeps_extended_attributes() {
    let project = Project::new(&[("a.rhm", UNTIDY)]);
    match xattr::set(project.path("a.rhm"), "user.planted", b"1990") {
        Err(error) if error.kind() == std::io::ErrorKind::Unsupported => return,
        outcome => outcome.unwrap(),
    }
    project.run(&["fmt"]);
    assert_eq!(project.read("a.rhm"), TIDY);
    assert_eq!(xattr::get(project.path("a.rhm"), "user.planted").unwrap().unwrap(), b"1990");
}

#[cfg(unix)]
#[test]
fn a_write_that_runs_out_of_room_leaves_the_file() {
    let text = "oak\n".repeat(100);
    let project = Project::new(&[("alone.rhm", &text), ("linked.rhm", &text)]);
    std::fs::hard_link(project.path("linked.rhm"), project.path("copy.txt")).unwrap();
    // Past the limit on a file's size, a process is killed, or if it ignores that its write fails.
    for trap in ["", "trap '' XFSZ;"] {
        for name in ["alone.rhm", "linked.rhm"] {
            let script = format!(
                "{trap} ulimit -c 0; ulimit -f 1; exec \"$0\" rewrite --write oak a_much_longer_name {name}"
            );
            let mut shell = std::process::Command::new("sh");
            project.isolate(shell.args(["-c", &script, env!("CARGO_BIN_EXE_shrub")]));
            assert!(!shell.output().unwrap().status.success());
            assert_eq!(project.read(name), text);
        }
    }
}

#[test]
fn a_diff_names_the_file_from_the_working_folder() {
    let project = Project::new(&[("src/a b.rhm", UNTIDY)]);
    for path in ["./src/a b.rhm", "src/../src", project.path("src").to_str().unwrap()] {
        let diff = project.run(&["rewrite", "oak", "ash", path]).output;
        assert!(diff.starts_with("--- src/a b.rhm\t\n+++ src/a b.rhm\t\n@@"), "{diff}");
    }
}

#[test]
fn a_file_that_no_diff_applies_to_is_said_to_differ() {
    let project = Project::new(&[("cr.rhm", &UNTIDY.replace('\n', "\r"))]);
    let wide: Vec<_> =
        format!("\u{feff}{UNTIDY}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    project.write("wide.rhm", wide);
    project.run(&["fmt", "--diff"]).is(expect![[r#"
        exit 1
        --- messages
        note: cr.rhm differs, but a diff cannot be applied to lines that end in CR
        note: wide.rhm differs, but a diff cannot be applied to UTF-16
        2 of 2 files would be reformatted
    "#]]);
}

#[test]
fn the_nearest_configuration_counts() {
    let project = Project::new(&[
        ("shrub.toml", "\u{feff}indent = 4\r\nexclude = [\"old/\"]\r\n"),
        ("a.rhm", UNTIDY),
        ("old/b.rhm", UNTIDY),
        ("inner/shrub.toml", "indent = 3\n"),
        ("inner/c.rhm", UNTIDY),
    ]);
    assert_eq!(project.run(&["fmt"]).code, 0);
    assert_eq!(project.read("a.rhm"), TIDY.replace("  ", "    "));
    assert_eq!(project.read("old/b.rhm"), UNTIDY);
    assert_eq!(project.read("inner/c.rhm"), TIDY.replace("  ", "   "));
}

#[test]
fn an_unknown_key_is_named() {
    let run = Project::new(&[("shrub.toml", "widht = 80\n"), ("a.rhm", UNTIDY)]).run(&["fmt"]);
    assert_eq!(run.code, 2);
    assert!(run.messages.contains("unknown key `widht`"), "{}", run.messages);
}

#[test]
fn print_reads_what_parse_writes() {
    let project = Project::new(&[("a.rhm", UNTIDY)]);
    let json = project.run(&["parse", "--format", "json", "a.rhm"]).output;
    assert_eq!(project.filter(&["print", "-"], &json).output, "grow(oak, elm): slowly\n");
}

#[test]
fn search_reports_captures_and_fails_without_a_match() {
    let project = Project::new(&[("a.rhm", TIDY)]);
    project.run(&["search", "--format", "json", "grow($a, $_)"]).is(expect![[r#"
        exit 0
        [
        {"path":"a.rhm","rule":null,"text":"grow(oak, elm)","range":{"start":{"offset":0,"line":1,"column":1},"end":{"offset":14,"line":1,"column":15}},"captures":{"a":{"text":"oak","range":{"start":{"offset":5,"line":1,"column":6},"end":{"offset":8,"line":1,"column":9}}}}}
        ]
        --- messages
    "#]]);
    assert_eq!(project.run(&["search", "fell($a)"]).code, 1);
}

#[test]
fn another_tools_hole_is_explained() {
    Project::new(&[("a.rhm", TIDY)]).run(&["search", "f($$$ARGS)"]).is(expect![[r#"
        exit 2
        --- messages
        error[invalid-pattern]: `$$$ARGS` is not how a repetition is written here
         --> <pattern>:1:3
          |
        1 | f($$$ARGS)
          |   ^^^
          |
          = help: write any arguments as `$ARGS, ...`, and any terms as `$ARGS ...`
          = note: the pattern was read as `shrubbery`

    "#]]);
}

#[test]
fn a_match_that_cannot_be_rewritten_is_left() {
    let project = Project::new(&[("a.rhm", "oak tall\nfell oak\n")]);
    assert_eq!(project.run(&["rewrite", "--write", "oak", "tree: old", "."]).code, 2);
    assert_eq!(project.read("a.rhm"), "oak tall\nfell tree: old\n");
}

#[test]
fn a_fix_that_is_a_guess_is_not_applied() {
    let project = Project::new(&[("a.rhm", "bed\n  dig\n"), ("b.rhm", "bed:\n  dig\n sow\n")]);
    let run = project.run(&["check", "--fix"]);
    assert_eq!((run.code, run.messages.as_str()), (1, "1 file fixed\n1 error in 2 files\n"));
    assert_eq!(project.read("a.rhm"), "bed:\n  dig\n");
    assert_eq!(project.read("b.rhm"), "bed:\n  dig\n sow\n");
}

#[test]
fn rules_are_lints_that_can_be_fixed_and_tested() {
    let rules = "[[rule]]\nid = \"no-elm\"\npattern = \"elm\"\ntemplate = \"zelkova\"\nmessage = \"elms get sick\"\n\
                 [[rule.example]]\ninput = \"elm\"\noutput = \"zelkova\"\n";
    let project = Project::new(&[
        ("shrub.toml", "rules = [\"r.toml\"]"),
        ("r.toml", rules),
        ("a.rhm", "sow(elm\n"),
    ]);
    project.run(&["check", "--format", "short"]).is(expect![[r#"
        exit 1
        a.rhm:1:4: error: this `(` is never closed [unclosed-bracket]
        a.rhm:1:5: error: elms get sick [no-elm]
        --- messages
    "#]]);
    assert_eq!(project.run(&["check", "--fix"]).code, 0);
    assert_eq!(project.read("a.rhm"), "sow(zelkova)\n");
    assert_eq!(project.run(&["rewrite", "--rules", "r.toml", "--test"]).code, 0);
    project.write("r.toml", rules.replace("output = \"zelkova\"", "output = \"ash\""));
    assert_eq!(project.run(&["rewrite", "--rules", "r.toml", "--test"]).code, 1);
}

#[test]
fn a_command_that_a_notation_lacks_is_a_usage_error() {
    let project = Project::new(&[
        ("a.tx", "a\n"),
        ("b.sap", "b\n"),
        ("c", "c\n"),
        ("d.formula", "d\n"),
        ("e.sexp", "(multi (group (op |:|)))\n(plot)"),
    ]);
    let commands: [&[&str]; 3] = [
        &["convert", "--layout", "naked", "a.tx", "b.sap", "c", "d.formula"],
        &["print", "e.sexp"],
        &["enforest", "--operators", "c", "c"],
    ];
    let runs = commands.map(|command| project.run(command));
    assert!(runs.iter().all(|run| run.code == 2 && run.output.is_empty()));
    expect![[r#"
        error: a.tx: the `tuplex` notation can be converted only with `--layout braces` and `--layout indented`
        error: b.sap: the `sapling` notation can be converted only with `--to shrubbery`
        error: c: the `shrubbery-2019` notation can be converted only with `--layout braces`, `--layout indented` and `--to shrubbery`
        error: d.formula: the `formula` notation has no conversions
        error: e.sexp: not a tree: line 2: expected JSON, or what `shrub parse` prints; a Bangra value needs `--notation bangra`
        error: invalid value 'c' for '--operators <FILE>': c:1: key with no value, expected `=`

        For more information, try '--help'.
    "#]].assert_eq(&runs.map(|run| run.messages).concat());
}

#[test]
fn a_rewrite_warns_of_a_hole_in_a_string_and_counts_idle_matches() {
    let project = Project::new(&[("a.rhm", "#lang rhombus\nsay(\"$x\")\nsay(oak)\n")]);
    project.run(&["rewrite", "--write", "say($x)", "say(\"$x\")"]).is(expect![[r#"
        exit 0
        --- messages
        warning[doubtful-hole]: `$x` is inside a string, so it stays as it is written
         --> <template>:1:5
          |
        1 | say("$x")
          |     ^^^^
          |
          = help: join the string and the capture with an operator, as in `"…" +& $x`

        2 matches in 1 file rewritten
        1 match changed nothing
    "#]]);
}

#[test]
fn a_rewrite_breaks_the_lines_that_it_makes_wider_than_the_project_allows() {
    let project = Project::new(&[
        ("shrub.toml", "width = 20\n"),
        ("a.rhm", "#lang rhombus\nsow(alder, birch)\n"),
    ]);
    project.run(&["rewrite", "sow($a, $b)", "transplant($a, $b)"]).is(expect![[r#"
        exit 0
        --- a.rhm
        +++ a.rhm
        @@ -1,2 +1,3 @@
         #lang rhombus
        -sow(alder, birch)
        +transplant(alder,
        +           birch)
        --- messages
        1 match in 1 file to rewrite; --write applies them
    "#]]);
}

#[test]
fn json_lists_each_capture_of_a_shape_that_repeats() {
    let project = Project::new(&[("a.rhm", "#lang rhombus\n[f(a), f(b)]\n")]);
    project.run(&["search", "--format", "json", "[f($x), ...]"]).is(expect![[r#"
        exit 0
        [
        {"path":"a.rhm","rule":null,"text":"[f(a), f(b)]","range":{"start":{"offset":14,"line":2,"column":1},"end":{"offset":26,"line":2,"column":13}},"captures":{"x":{"text":"a), f(b","range":{"start":{"offset":17,"line":2,"column":4},"end":{"offset":24,"line":2,"column":11}},"each":[{"text":"a","range":{"start":{"offset":17,"line":2,"column":4},"end":{"offset":18,"line":2,"column":5}}},{"text":"b","range":{"start":{"offset":23,"line":2,"column":10},"end":{"offset":24,"line":2,"column":11}}}]}}}
        ]
        --- messages
    "#]]);
}
