//! Comparisons with other programs. These tests are ignored unless asked for, as `.ci/run` does once it has
//! installed what they need.

#![cfg(unix)]

use std::io::Write;
use std::process::Command;

use crate::Project;
use crate::lints::linted;
use crate::manual::{blocks, pages, steps};

/// Runs a shell command in `project`, and gives its output if it succeeds.
fn shell(project: &Project, command: &str, input: &str) -> Result<String, String> {
    let mut shell = Command::new("sh");
    project.isolate(shell.args(["-c", command]));
    let mut child = shell.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let done = child.wait_with_output().unwrap();
    let said = String::from_utf8_lossy(&[done.stdout, done.stderr].concat()).into_owned();
    if done.status.success() { Ok(said) } else { Err(said) }
}

#[test]
#[ignore = "needs git and patch"]
fn every_diff_applies() {
    let names = [
        "a.rhm",
        "b c.rhm",
        "d e/é.rhm",
        "\"f\".rhm",
        "g\th.rhm",
        "i\\j.rhm",
        " k.rhm",
        "l\nm.rhm",
    ];
    let texts = [
        "sow( oak )\n",
        "sow( oak )",
        "a\r\nsow( oak )\r\nb\r\n",
        "\u{feff}sow( oak )\n",
        "a\rsow( oak )\nb\r\nc\r",
        "\n\n",
        "\n\n\na\nb\nc\nd\ne\nf\ng\nh\n\n\n\n\n-- i\nsow( oak )\n\n\n",
    ];
    for apply in ["patch --batch -p0", "git init -q . && git apply -p0"] {
        for text in texts {
            let [patched, formatted] =
                [(); 2].map(|()| Project::new(&names.map(|name| (name, text))));
            std::os::unix::fs::symlink("d e", patched.path("link")).unwrap();
            let absolute = patched.path("b c.rhm");
            let diff = patched
                .run(&["fmt", "--diff", "./a.rhm", absolute.to_str().unwrap(), "link/é.rhm", "."])
                .output;
            shell(&patched, apply, &diff).unwrap_or_else(|said| panic!("{apply}: {said}\n{diff}"));
            formatted.run(&["fmt"]);
            assert_eq!(
                names.map(|name| patched.read(name)),
                names.map(|name| formatted.read(name)),
                "{apply}"
            );
        }
    }
}

#[test]
#[ignore = "needs git"]
fn a_walk_takes_the_files_that_git_lists() {
    let lines = [
        "*",
        "*.rhm",
        "!*.rhm",
        "a",
        "a/",
        "/a",
        "!a",
        "!*/",
        "a/*",
        "a/**",
        "**/b",
        "a/**/x.rhm",
        "!a/b/",
        "!x.rhm",
        "/x.rhm",
        "b/x.rhm",
        "[xy].rhm",
        "[!x].rhm",
        "[[:alpha:]].rhm",
        "{x,y}.rhm",
        "[x",
        "x\\",
        "x.rhm ",
        "?.rhm",
        "a**",
        "***/x.rhm",
        "# x.rhm",
        "\\#z.rhm",
        "!",
        "/",
        "*/*/*",
    ];
    let project = Project::new(&[]);
    for folder in ["", "a/", "b/", "a/a/", "a/b/", "a/b/c/"] {
        for name in ["x", "y", "#z", "{x,y}", "[x"] {
            project.write(&format!("{folder}{name}.rhm"), "sow( oak )\n");
        }
    }
    shell(&project, "git init -q .", "").unwrap();
    let mut state = 1usize;
    let mut next_line = || {
        state = state.wrapping_mul(1_103_515_245).wrapping_add(12_345) % (1 << 31);
        lines[(state >> 16) % lines.len()]
    };
    for _ in 0..300 {
        let files = [
            ".config/git/ignore",
            ".git/info/exclude",
            ".gitignore",
            "a/.gitignore",
            "a/b/.gitignore",
        ];
        let contents = files.map(|_| [next_line(), next_line()].join("\n"));
        files.iter().zip(&contents).for_each(|(file, content)| project.write(file, content));
        let listed = shell(&project, "git ls-files -co --exclude-standard -- '*.rhm'", "").unwrap();
        let walked = project.run(&["fmt", "--check"]).output;
        let [mut listed, mut walked] =
            [&listed, &walked].map(|names| names.lines().collect::<Vec<_>>());
        listed.sort_unstable();
        walked.sort_unstable();
        assert_eq!(walked, listed, "{contents:?}");
    }
}

#[test]
#[ignore = "needs `jsonschema`, and the path of SARIF's schema in SARIF_SCHEMA"]
fn a_sarif_log_is_valid_by_its_schema() {
    let project = linted(&[("a.rhm", "elm + ash(1)\nsow(2]\nbed\n  row\nsow(3"), ("b.rhm", "oak")]);
    let validate = |log: &str| shell(&project, r#"jsonschema "$SARIF_SCHEMA""#, log);
    let absolute = project.path("a.rhm");
    for path in ["a.rhm", "b.rhm", "absent.rhm", absolute.to_str().unwrap()] {
        validate(&project.run(&["check", "--format", "sarif", path]).output).unwrap();
    }
    let log = project.run(&["check", "--format", "sarif"]).output;
    for (right, wrong) in [
        ("\"warning\"", "\"mild\""),
        ("\"startLine\": 1", "\"startLine\": 0"),
        ("deletedRegion", "deleted"),
    ] {
        assert!(validate(&log.replace(right, wrong)).is_err(), "{wrong}");
    }
}

/// Validates `toml` by what `shrub schema KIND` prints.
fn validate_toml(kind: &str, toml: &str) -> Result<String, String> {
    let project = Project::new(&[]);
    project.write("schema.json", project.run(&["schema", kind]).output);
    let data: serde_json::Value = toml::from_str(toml).unwrap();
    shell(&project, "jsonschema schema.json", &data.to_string())
}

#[test]
#[ignore = "needs `jsonschema`"]
fn the_schemas_accept_the_examples_of_the_manual() {
    let mut kinds = Vec::new();
    for (path, page) in pages() {
        let files = blocks(&page, "console").flat_map(steps).filter_map(|step| {
            let name = step.command.strip_prefix("cat ")?;
            (name == "shrub.toml" || step.shown.contains("[[rule]]")).then_some(step.shown)
        });
        let fenced = blocks(&page, "toml").filter(|block| !block.contains("[dependencies]"));
        for example in files.chain(fenced.map(String::from)) {
            let kind = if example.contains("[[rule]]") { "rules" } else { "config" };
            assert_eq!(validate_toml(kind, &example).err(), None, "{}", path.display());
            kinds.push(kind);
        }
    }
    assert!(kinds.contains(&"config") && kinds.contains(&"rules"));
}

#[test]
#[ignore = "needs `jsonschema`"]
fn the_schemas_reject_what_shrub_rejects() {
    let configs = ["widht = 9", "width = 0", "indent = 17", "style = 'neat'", "notations.a = 'c'"];
    for config in configs {
        assert!(validate_toml("config", config).is_err(), "{config}");
        assert_eq!(Project::new(&[("shrub.toml", config)]).run(&["check"]).code, 2, "{config}");
    }
    let keys = ["mesage = ''", "severity = 'mild'", "notations = ['c']", "where.x.kind = 'name'"];
    for key in keys {
        let rules = format!("[[rule]]\nid = 'r'\npattern = 'f($x)'\n{key}");
        assert!(validate_toml("rules", &rules).is_err(), "{key}");
        let run = Project::new(&[("rules.toml", &rules)]).run(&["search", "--rules", "rules.toml"]);
        assert_eq!(run.code, 2, "{key}");
    }
}
