//! Which files a command takes, and in which notation.

use expect_test::expect;

use crate::Project;

const UNTIDY: &str = "sow( oak )\n";
const TIDY: &str = "sow(oak)\n";

/// A project in which each of `names` holds untidy code.
fn untidy(names: &[&str], others: &[(&str, &str)]) -> Project {
    let project = Project::new(others);
    names.iter().for_each(|name| project.write(name, UNTIDY));
    project
}

#[test]
fn a_name_for_standard_input_is_enough_to_read_it() {
    let project = untidy(&["other.rhm"], &[]);
    for (command, expected) in [
        ("fmt", "sow(elm)\n"),
        ("check --fix", "sow( elm )\n"),
        ("rewrite sow reap", "reap( elm )\n"),
        ("convert --write --layout indented", "sow(elm)\n"),
        ("parse", "(multi (group sow (parens (group elm))))\n"),
        ("search sow", "new.rhm:1:1:sow( elm )\n"),
    ] {
        let args: Vec<_> = command.split(' ').chain(["--stdin-filename", "new.rhm"]).collect();
        assert_eq!(project.filter(&args, "sow( elm )\n").output, expected, "{command}");
        assert_eq!(project.read("other.rhm"), UNTIDY, "{command}");
    }
    let beside_a_path = project.run(&["check", "--stdin-filename", "new.rhm", "other.rhm"]);
    assert!(beside_a_path.messages.starts_with("warning: --stdin-filename has no effect"));
}

#[cfg(unix)]
#[test]
fn a_file_that_is_reached_twice_is_handled_once() {
    let project = Project::new(&[("src/a.rhm", "sow(1)\n")]);
    std::os::unix::fs::symlink("src", project.path("link")).unwrap();
    std::fs::hard_link(project.path("src/a.rhm"), project.path("src/b.rhm")).unwrap();
    let absolute = project.path("src/a.rhm");
    let paths = [
        "src",
        ".",
        "./src/a.rhm",
        "src/../src/a.rhm",
        "link",
        "link/b.rhm",
        absolute.to_str().unwrap(),
    ];
    let run =
        project.run(&[&["rewrite", "--write", "sow($n)", "sow(2 * $n)"], &paths[..]].concat());
    assert_eq!(run.messages, "1 match in 1 file rewritten\n");
    assert_eq!(project.read("src/b.rhm"), "sow(2 * 1)\n");
    assert_eq!(project.run(&["search", "sow"]).output, "src/a.rhm:1:1:sow(2 * 1)\n");
    assert_eq!(project.filter(&["parse", "-", "-"], "a").output, "(top (group a))\n");
}

#[test]
fn a_rule_file_that_is_named_twice_is_applied_once() {
    let rule = "[[rule]]\nid = 'more'\npattern = 'sow($n)'\ntemplate = 'sow(2 * $n)'";
    let project = Project::new(&[("r.toml", rule), ("a.rhm", "sow(1)\n")]);
    project.run(&["rewrite", "--write", "--rules", "r.toml", "--rules", "./r.toml"]);
    assert_eq!(project.read("a.rhm"), "sow(2 * 1)\n");
}

#[test]
fn a_named_file_is_not_passed_over_because_a_walk_met_it_first() {
    let project = Project::new(&[("a.rkt", "#lang racket")]);
    assert_eq!(project.run(&["check", ".", "a.rkt"]).code, 2);
}

#[test]
fn with_no_clue_the_result_suits_each_generation_that_reads_the_input() {
    let project = Project::new(&[]);
    for (command, input, expected) in [
        ("fmt", "def n :: Int =  1\n", "def n :: Int = 1\n"),
        ("fmt", "if wet\n|  wait\n| dig\n", "if wet\n| wait\n| dig\n"),
        ("fmt", "oaks\n    + elms\n", "oaks\n  + elms\n"),
        ("fmt", "if wet:\n |  wait\n", "if wet\n | wait\n"),
        ("fmt --lines 1", "def n :: Int =  1\n", "def n :: Int = 1\n"),
        ("fmt --check", "def n :: Int = 1\n", ""),
        ("convert --layout indented", "def n :: Int =  1\n", "def n :: Int = 1\n"),
        ("convert --layout braces", "bed: oak\n", "bed { oak }\n"),
        ("rewrite n count", "def n :: Int = 1\n", "def count :: Int = 1\n"),
        ("rewrite n count", "n\n  + 'n'\n", "count\n  + 'count'\n"),
    ] {
        let run = project.filter(&command.split(' ').chain(["-"]).collect::<Vec<_>>(), input);
        assert_eq!((run.code, run.output.as_str()), (0, expected), "{command} on {input}");
    }
}

#[test]
fn with_no_clue_and_no_such_result_the_notation_is_asked_for() {
    let rule = "[[rule]]\nid = 'r'\npattern = 'n'\ntemplate = 'm'\nnotations = 'shrubbery-2019'";
    let text = "sow(~n: n :: Int)\n";
    let project =
        Project::new(&[("notes", text), ("shrub.toml", "rules = ['r.toml']"), ("r.toml", rule)]);
    for command in [
        "rewrite --write n count",
        "rewrite --write --rules r.toml",
        "check --fix",
        "convert --write --to shrubbery",
        "convert --write --layout braces",
    ] {
        let run = project.run(&command.split(' ').chain(["notes"]).collect::<Vec<_>>());
        assert!(
            run.code == 2 && run.messages.contains("pass `--notation"),
            "{command}: {}",
            run.messages
        );
        assert_eq!(project.read("notes"), text, "{command}");
    }
}

#[test]
fn with_no_clue_code_that_looks_like_todays_gets_no_fixes_from_2019() {
    let text = "oaks\n  + elms\nsow(ash\n";
    assert_eq!(Project::new(&[]).filter(&["check", "--fix", "-"], text).output, text);
}

#[test]
fn bangra_and_formulas_are_known_by_their_extensions() {
    let project = Project::new(&[("a.b", "bed a:b\n"), ("a.formula", "1 + 2 * 3\n")]);
    assert_eq!(
        project.run(&["parse", "a.b", "a.formula"]).output,
        "(bed a:b)\n(formula (+ 1 (* 2 3)))\n"
    );
    // Other languages use `.b`.
    assert_eq!(project.run(&["parse"]).output, "(formula (+ 1 (* 2 3)))\n");
    assert_eq!(project.run(&["fmt"]).messages, "0 of 1 file reformatted\n");
}

#[test]
fn a_walk_under_a_notation_takes_only_its_files() {
    let project = untidy(
        &["a.rhm", "b.shrb", "c.b", "d.sap", "e.data"],
        &[
            ("f.rhm", "#lang shplait\nsow( oak )\n"),
            ("g.rkt", "#lang rhombus\nsow( oak )\n"),
            ("h.rhm", "#lang rhombus/scribble\n@sow( oak )\n"),
            ("shrub.toml", "[notations]\n'*.data' = 'bangra'"),
        ],
    );
    for (notation, expected) in [
        ("shrubbery", "a.rhm\ng.rkt\n"),
        ("shplait", "a.rhm\nf.rhm\n"),
        ("shrubbery-text", "h.rhm\n"),
        ("shrubbery-2019", "b.shrb\n"),
        ("bangra", "c.b\ne.data\n"),
    ] {
        assert_eq!(project.run(&["fmt", "--check", "--notation", notation]).output, expected);
    }
}

#[test]
fn a_run_that_finds_no_file_says_how_to_choose_some() {
    let project = Project::new(&[("a.b", "a"), ("b.rkt", "#lang racket")]);
    project.run(&["check"]).is(expect![[r#"
        exit 0
        --- messages
        warning: no files were found
          = note: a walk goes by extension and `#lang`, and passes over what is hidden, ignored or excluded
          = help: name the files, pass --notation, or give their pattern under `[notations]` in shrub.toml
    "#]]);
    for command in ["fmt", "parse", "search a", "rewrite a b", "check --format json"] {
        let run = project.run(&command.split(' ').collect::<Vec<_>>());
        assert!(run.messages.starts_with("warning: no files were found"), "{command}");
    }
}

#[test]
fn no_ignore_file_above_a_repositorys_root_counts() {
    let project = untidy(
        &["repo/a.rhm", "repo/old.rhm", "repo/sub/mine.rhm", "repo/inner/old.rhm"],
        &[
            (".gitignore", "*"),
            (".ignore", "*"),
            ("repo/.git/info/exclude", "mine.rhm"),
            ("repo/.gitignore", "old.rhm"),
            ("repo/inner/.git", "gitdir: elsewhere"),
        ],
    );
    assert_eq!(project.run(&["fmt", "--check", "repo"]).output, "repo/a.rhm\nrepo/inner/old.rhm\n");
    assert_eq!(project.run(&["fmt", "--check", "repo/sub"]).output, "");
}

#[test]
fn ignore_patterns_are_gits_from_every_folder() {
    let lines = "\u{feff}first.rhm\r\n[z-a\nbad\\\n{a,b}.rhm\n[[:digit:]].rhm\n/src/top.rhm\nbuilt/\n!built/a.rhm\n";
    let names = ["first", "a", "{a,b}", "1", "top", "deep/top", "built/a"];
    let project = Project::new(&[(".git/HEAD", ""), (".gitignore", lines)]);
    names.iter().for_each(|name| project.write(&format!("src/{name}.rhm"), UNTIDY));
    for (folder, path, prefix) in
        [(".", ".", "src/"), (".", "src", "src/"), ("src", ".", ""), ("src/deep", "..", "../")]
    {
        let done = project
            .command(&["fmt", "--check", path])
            .current_dir(project.path(folder))
            .output()
            .unwrap();
        let expected = format!("{prefix}a.rhm\n{prefix}deep/top.rhm\n");
        assert_eq!(
            (done.status.code(), String::from_utf8(done.stdout).unwrap()),
            (Some(1), expected)
        );
    }
}

fn with_exclusions() -> Project {
    untidy(
        &[
            "a.rhm",
            "a.old.rhm",
            "gen/keep.rhm",
            "vendor/lib/a.rhm",
            "copies/a.rhm",
            "copies/mine.rhm",
        ],
        &[
            (
                "shrub.toml",
                "exclude = ['*.old.rhm', 'gen/', '!gen/keep.rhm', 'vendor', 'copies/*', '!mine.rhm']",
            ),
            ("vendor/lib/shrub.toml", "width = 80"),
            ("vendor/broken/shrub.toml", "not TOML"),
            ("copies/shrub.toml", ""),
        ],
    )
}

#[test]
fn an_excluded_folder_is_pruned_with_all_that_it_holds() {
    let project = with_exclusions();
    let run = project.run(&["fmt", "--check"]);
    assert_eq!((run.code, run.output.as_str()), (1, "a.rhm\ncopies/mine.rhm\n"));
    assert_eq!(project.run(&["fmt", "--check", "gen"]).output, "");
    assert_eq!(project.run(&["fmt", "--check", "vendor/lib"]).output, "vendor/lib/a.rhm\n");
}

#[test]
fn force_exclude_applies_to_what_is_named() {
    let project = with_exclusions();
    let absolute = project.path("gen/keep.rhm");
    let excluded = [
        "a.old.rhm",
        "./gen/keep.rhm",
        "copies/../copies/a.rhm",
        "vendor/lib/a.rhm",
        absolute.to_str().unwrap(),
    ];
    let run =
        project.run(&[&["fmt", "--force-exclude", "a.rhm", "vendor/lib"], &excluded[..]].concat());
    assert_eq!((run.code, run.messages.as_str()), (0, "1 of 1 file reformatted\n"));
    assert_eq!(project.read("a.rhm"), TIDY);
    assert!(excluded.iter().all(|name| project.read(name) == UNTIDY));
    project.run(&["fmt", "a.old.rhm"]);
    assert_eq!(project.read("a.old.rhm"), TIDY);
}

#[cfg(unix)]
#[test]
fn force_exclude_sees_through_a_link() {
    let project = with_exclusions();
    std::os::unix::fs::symlink("gen", project.path("link")).unwrap();
    let run = project.run(&["fmt", "--force-exclude", "link/keep.rhm"]);
    assert_eq!((run.code, project.read("gen/keep.rhm").as_str()), (0, UNTIDY));
}

#[test]
fn excluded_standard_input_passes_through() {
    let (project, text) = (with_exclusions(), "#lang racket\r\n(sow  oak");
    for (command, expected) in [
        ("fmt", text),
        ("check --fix", text),
        ("rewrite sow reap", text),
        ("convert --layout armored", text),
        ("fmt --check", ""),
        ("fmt --diff", ""),
        ("check --format short", ""),
    ] {
        let excluded = ["--force-exclude", "--stdin-filename", "vendor/broken/new.rhm"];
        let run = project.filter(&command.split(' ').chain(excluded).collect::<Vec<_>>(), text);
        assert_eq!((run.code, run.output.as_str()), (0, expected), "{command}");
    }
}
