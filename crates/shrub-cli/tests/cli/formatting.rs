//! How `shrub fmt` comes to its style and its scope.

use crate::Project;

fn formatted(text: &str, settings: &str, args: &[&str]) -> String {
    let project = Project::new(&[("a.rhm", text), ("shrub.toml", settings)]);
    assert_eq!(project.run(&[&["fmt"], args].concat()).code, 0);
    project.read("a.rhm")
}

#[test]
fn the_style_is_configured_unless_it_is_given() {
    let (text, settings) = ("#lang rhombus\nf(a,\n  b+c)\n", "style = 'canonical'");
    assert_eq!(formatted(text, settings, &[]), "#lang rhombus\nf(a, b + c)\n");
    assert_eq!(formatted(text, settings, &["--style", "default"]), text);
    let run = Project::new(&[("a.rhm", text), ("shrub.toml", "style = 'lush'")]).run(&["fmt"]);
    assert!(run.code == 2 && run.messages.contains("`lush`"), "{}", run.messages);
}

#[test]
fn an_operator_is_spaced_once_the_project_says_what_it_is_like() {
    let (text, canonical) = ("#lang rhombus\na<+>b\n", ["--style", "canonical"]);
    assert_eq!(formatted(text, "", &canonical), text);
    assert_eq!(formatted(text, "[forms]\n'<+>' = '+'", &canonical), "#lang rhombus\na <+> b\n");
}

#[test]
fn ranges_may_come_in_any_order() {
    let text = "#lang rhombus\na( 1 )\nb( 1 )\nc( 1 )\n";
    assert_eq!(
        formatted(text, "", &["--lines", "4", "--lines", "1-2"]),
        "#lang rhombus\na(1)\nb( 1 )\nc(1)\n"
    );
}

#[test]
fn a_misspelt_marker_is_a_warning_and_exempts_nothing() {
    let project = Project::new(&[("a.rhm", "#lang rhombus\n// shrub: of\na( 1 )\n")]);
    let run = project.run(&["fmt"]);
    assert!(run.code == 0 && run.messages.contains("warning[format-marker]"), "{}", run.messages);
    assert!(project.read("a.rhm").ends_with("a(1)\n"));
}
