//! How the commands come to a file's language.

use crate::Project;

const CODE: &str = "#lang rhombus\nbed.half(1) + half(a + b)\n";
const RULE: &str = "[[rule]]\nid = 'half'\npattern = 'half($x)'\ntemplate = '$x / 2'\n";

#[test]
fn the_summary_counts_what_only_terms_would_match() {
    let project = Project::new(&[("a.rhm", CODE)]);
    let rewrite = project.run(&["rewrite", "half($x)", "$x / 2", "a.rhm"]);
    assert!(
        rewrite.messages.ends_with("`--match terms` would take 1 more place\n"),
        "{}",
        rewrite.messages
    );
    let search = project.run(&["search", "half(1)", "a.rhm"]);
    assert_eq!((search.code, &*search.messages), (1, "`--match terms` would take 1 more place\n"));
    assert_eq!(project.run(&["search", "--match", "terms", "half(1)", "a.rhm"]).code, 0);
}

#[test]
fn the_summary_counts_for_rules_too() {
    let run =
        Project::new(&[("a.rhm", CODE), ("r.toml", RULE)]).run(&["rewrite", "--rules", "r.toml"]);
    assert!(run.messages.ends_with("would take 1 more place\n"), "{}", run.messages);
}

#[test]
fn text_with_no_clue_to_its_generation_keeps_its_meaning_as_rhombus() {
    let project = Project::new(&[("plain", "half(a + b)\n")]);
    assert_eq!(project.run(&["rewrite", "--write", "half($x)", "$x / 2", "plain"]).code, 0);
    assert_eq!(project.read("plain"), "(a + b) / 2\n");
}

#[test]
fn so_does_text_that_neither_generation_reads() {
    let project = Project::new(&[("plain", "half(a + b)\nsow(]\n")]);
    project.run(&["rewrite", "--write", "half($x)", "$x / 2", "plain"]);
    assert_eq!(project.read("plain"), "(a + b) / 2\nsow(]\n");
}

#[test]
fn rules_go_by_the_language_that_is_configured() {
    let fixed = |settings: &str, args: &[&str]| {
        let project = Project::new(&[("a.rhm", CODE), ("r.toml", RULE), ("shrub.toml", settings)]);
        project.run(args);
        project.read("a.rhm").replace("#lang rhombus\n", "")
    };
    let (as_code, as_terms) = ("bed.half(1) + (a + b) / 2\n", "bed.1 / 2 + a + b / 2\n");
    let rewrite = ["rewrite", "--write", "--rules", "r.toml"];
    assert_eq!(fixed("rules = ['r.toml']", &["check", "--fix"]), as_code);
    assert_eq!(fixed("", &rewrite), as_code);
    assert_eq!(fixed("language = 'none'", &rewrite).replace(". 1", ".1"), as_terms);
}

#[test]
fn an_unknown_language_or_form_is_named() {
    for (settings, word) in [("language = 'oak'", "`oak`"), ("[forms]\nsow = 'elm'", "`elm`")] {
        let run = Project::new(&[("a.rhm", CODE), ("shrub.toml", settings)]).run(&["check"]);
        assert!(run.code == 2 && run.messages.contains(word), "{}", run.messages);
    }
}
