//! `shrub init`, and the options that the commit hooks pass.

use expect_test::expect;

use crate::Project;

#[test]
fn init_writes_a_file_that_changes_nothing_until_it_is_edited() {
    let project = Project::new(&[("a.rhm", "bed:\n  sow()\n")]);
    project.run(&["init"]).is(expect![[r#"
        exit 0
        --- messages
        wrote shrub.toml
    "#]]);
    assert_eq!(project.run(&["fmt", "--check"]).code, 0);

    project.write("shrub.toml", project.read("shrub.toml").replace("#indent = 2", "indent = 3"));
    project.run(&["fmt"]);
    assert_eq!(project.read("a.rhm"), "bed:\n   sow()\n");
}

#[test]
fn init_names_the_schema_that_it_writes() {
    let project = Project::new(&[("garden/a.rhm", "a")]);
    project.run(&["init", "--schema", "garden"]).is(expect![[r#"
        exit 0
        --- messages
        wrote garden/shrub.toml
        wrote garden/shrub.schema.json
    "#]]);
    assert!(project.read("garden/shrub.toml").starts_with("#:schema ./shrub.schema.json\n"));
    assert_eq!(project.read("garden/shrub.schema.json"), project.run(&["schema", "config"]).output);
    assert_eq!(project.run(&["check"]).code, 0);
}

#[test]
fn init_replaces_nothing() {
    let project = Project::new(&[("a/shrub.toml", "width = 9"), ("b/shrub.schema.json", "mine")]);
    project.run(&["init", "--schema", "a"]).is(expect![[r#"
        exit 2
        --- messages
        error: a/shrub.toml already exists, so nothing was written
    "#]]);
    assert_eq!(project.run(&["init", "--schema", "b"]).code, 2);
    assert_eq!(project.read("a/shrub.toml"), "width = 9");
    assert_eq!(project.read("b/shrub.schema.json"), "mine");
    assert!(
        !project.path("a/shrub.schema.json").exists() && !project.path("b/shrub.toml").exists()
    );

    project.run(&["init", "absent"]).is(expect![[r#"
        exit 2
        --- messages
        error: there is no folder absent
    "#]]);
}

#[test]
fn init_says_when_it_hides_the_settings_above() {
    let project = Project::new(&[("shrub.toml", "width = 9"), ("inner/a.rhm", "a")]);
    let run = project.run(&["init", "inner"]);
    assert_eq!(run.code, 0);
    assert!(run.messages.contains("shrub.toml no longer apply"), "{}", run.messages);
}

#[test]
fn ignore_unknown_takes_the_named_files_that_a_walk_would() {
    let files = [
        ("shrub.toml", "[notations]\n'own.txt' = 'shrubbery'"),
        ("a.rhm", "sow( oak )\n"),
        ("b.rkt", "#lang rhombus\nsow( oak )\n"),
        ("c.rkt", "#lang racket\n( sow )\n"),
        ("d.b", "sow   oak\n"),
        ("notes.txt", "sow( oak )\n"),
        ("own.txt", "sow( oak )\n"),
    ];
    let project = Project::new(&files);
    let mut args = vec!["fmt", "--check", "--ignore-unknown"];
    args.extend(files.map(|(name, _)| name));
    project.run(&args).is(expect![[r#"
        exit 1
        a.rhm
        b.rkt
        own.txt
        --- messages
        3 of 3 files would be reformatted
    "#]]);
    assert_eq!(project.run(&args).output, project.run(&["fmt", "--check"]).output);

    assert_eq!(project.run(&["check", "--ignore-unknown", "c.rkt"]).code, 0);
    assert_eq!(project.run(&["check", "--ignore-unknown", "absent.rhm"]).code, 2);
}
