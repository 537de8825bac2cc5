//! `shrub rename`.

use expect_test::expect;

use crate::Project;

const BEDS: &str = "#lang rhombus\nexport: Bed\nclass Bed(rows)\n";
const MAIN: &str = "#lang rhombus\nimport \"lib/beds.rhm\" open\nfun f(b): Bed(b.rows).rows\n";

fn project() -> Project {
    Project::new(&[("lib/beds.rhm", BEDS), ("main.rhm", MAIN)])
}

#[test]
fn only_write_changes_the_files() {
    let project = project();
    assert!(project.run(&["rename", "main.rhm:3:11", "Plot"]).output.contains("+class Plot(rows)"));
    assert_eq!(project.read("lib/beds.rhm"), BEDS);
    assert_eq!(project.run(&["rename", "--write", "lib/beds.rhm:3:7", "Plot"]).code, 0);
    assert_eq!(project.read("lib/beds.rhm"), BEDS.replace("Bed", "Plot"));
    assert_eq!(project.read("main.rhm"), MAIN.replace("Bed", "Plot"));
}

#[test]
fn unsure_places_need_a_decision() {
    let project = project();
    project.run(&["rename", "--write", "lib/beds.rhm:3:11", "n"]).is(expect![[r#"
        exit 1
        --- messages
        error: 1 place may or may not mean the same thing; decide with `--unsure rename` or `--unsure keep`
        note: main.rhm:3:17
    "#]]);
    assert_eq!(project.read("main.rhm"), MAIN);
    project.run(&["rename", "--write", "--unsure", "keep", "lib/beds.rhm:3:11", "n"]);
    assert!(project.read("main.rhm").ends_with("Bed(b.rows).n\n"));
}

#[test]
fn a_file_that_cannot_be_written_back_stops_the_whole_rename() {
    let project = project();
    project.write("main.rhm", [MAIN.as_bytes(), b"// \xff\n"].concat());
    assert_eq!(project.run(&["rename", "--write", "lib/beds.rhm:3:7", "Plot"]).code, 2);
    assert_eq!(project.read("lib/beds.rhm"), BEDS);
}

#[test]
fn a_bad_place_is_an_error() {
    let project = project();
    project.write("plain.rhm", "#lang shrubbery\na\n");
    for place in [
        "main.rhm",
        "main.rhm:0:1",
        "main.rhm:9:1",
        "main.rhm:3:99",
        "gone.rhm:1:1",
        "plain.rhm:2:1",
    ] {
        assert_eq!(project.run(&["rename", place, "n"]).code, 2, "{place}");
    }
}

#[test]
fn a_racket_file_that_loads_the_module_is_asked_about() {
    let project = project();
    project.write("use.rkt", "#lang racket/base\n(require \"lib/beds.rhm\")\n(Bed 1)\n");
    let refused = project.run(&["rename", "lib/beds.rhm:3:7", "Plot"]);
    assert!(
        refused.code == 1 && refused.messages.ends_with("use.rkt:3:2\n"),
        "{}",
        refused.messages
    );
}
