//! Each service on small texts, in which `‸` is the cursor.

use expect_test::{Expect, expect};
use shrub_fmt::Options;
use shrub_ide::*;
use shrub_syntax::{Document, Notation, TextEdit, TextRange, TextSize};

fn at(marked: &str) -> (Document, TextSize) {
    let offset = marked.find('‸').unwrap_or(0) as u32;
    (Document::parse(marked.replace('‸', ""), Notation::Shrubbery), offset.into())
}

fn after(document: &Document, edits: &[TextEdit]) -> String {
    TextEdit::apply_all(document.text(), edits).unwrap()
}

fn texts(document: &Document, ranges: impl IntoIterator<Item = TextRange>) -> Vec<&str> {
    ranges.into_iter().map(|range| &document.text()[range]).collect()
}

#[test]
fn highlights_cover_commented_groups_and_text() {
    let (document, _) = at("#// old: 1\n@say{hi @who} ~to");
    let shown: Vec<_> = highlights(&document)
        .iter()
        .map(|(range, kind)| format!("{kind:?} {}", &document.text()[*range]))
        .collect();
    expect![[r#"
        Comment #// old: 1
        Punctuation @
        Name say
        Punctuation {
        Text hi 
        Punctuation @
        Name who
        Punctuation }
        Keyword ~to"#]]
    .assert_eq(&shown.join("\n"));
}

#[test]
fn folds_take_forms_and_runs_of_comments() {
    let (document, _) = at("// one\n// two\nf(a,\n  b): c\nmatch x\n| y:\n    z\n| w");
    let expected = ["// one\n// two", "f(a,\n  b): c", "match x\n| y:\n    z\n| w", "| y:\n    z"];
    assert_eq!(texts(&document, folds(&document).iter().map(|fold| fold.range)), expected);
}

#[test]
fn the_outline_nests_and_can_be_configured() {
    fn show(symbols: &[Symbol]) -> String {
        symbols
            .iter()
            .map(|symbol| format!("{} {}[{}]", symbol.keyword, symbol.name, show(&symbol.children)))
            .collect::<Vec<_>>()
            .join(" ")
    }
    let (document, _) = at(
        "class Tree(:\nclass Bed():\n  private method dig(): 1\nfun\n| Bed.size(0): 0\nexpr.macro '$a ++ $b': a\nrule r: 1",
    );
    assert_eq!(
        show(&outline(&document, &Definitions::default())),
        "class Tree[] class Bed[method dig[]] fun Bed.size[] macro ++[]"
    );
    assert_eq!(show(&outline(&document, &Definitions::new(["rule"]))), "rule r[]");
}

#[test]
fn brackets_match_both_ways_unless_unclosed() {
    let partner = |marked| {
        let (document, offset) = at(marked);
        matching_bracket(&document, offset).map(|range| u32::from(range.start()))
    };
    assert_eq!(
        ["‸(a [b])", "(a [b]‸ c)", "‸'a'", "‸(a", "a‸"].map(partner),
        [Some(6), Some(3), Some(2), None, None]
    );
}

#[test]
fn a_selection_grows_by_syntax() {
    let (document, offset) = at("x: f(a‸ b, c)");
    let expected = ["a", "a b", "a b, c", "(a b, c)", "f(a b, c)", ": f(a b, c)", "x: f(a b, c)"];
    assert_eq!(texts(&document, selection_ranges(&document, offset)), expected);
}

#[test]
fn the_cursor_moves_by_term_and_by_group() {
    let moved = |marked, unit, direction| {
        let (document, offset) = at(marked);
        step(&document, offset, unit, direction).map(u32::from)
    };
    assert_eq!(moved("f‸(a, b) c", Step::Term, Direction::Forward), Some(7));
    assert_eq!(moved("f(a, b)‸ c", Step::Term, Direction::Backward), Some(1));
    assert_eq!(moved("f(a‸, b) c", Step::Term, Direction::Forward), Some(6));
    assert_eq!(moved("f(a, b‸) c", Step::Term, Direction::Forward), None);
    assert_eq!(moved("a b‸\nc: d\ne", Step::Group, Direction::Forward), Some(8));
    assert_eq!(moved("a b\n‸c: d", Step::Group, Direction::Backward), Some(0));
}

#[test]
fn a_line_may_start_under_what_is_open() {
    for (marked, expected) in [
        ("bed:\n  row: seed\n‸hole", &[0, 2, 7][..]),
        ("bed:\n‸", &[2]),
        ("bed: sow(oak,\n‸elm", &[9]),
        ("bed: sow(\n‸elm", &[7]),
        ("bed: sow(\n       elm\n‸)", &[5]),
        ("bed: age\n‸+ 1", &[0, 5, 7]),
        ("when dry\n| water\n‸| wait", &[0, 2]),
        ("🧑‍🌾: sow\n‸reap", &[0, 3]),
        ("@p{\n     ‸text}", &[5]),
    ] {
        let (document, offset) = at(marked);
        assert_eq!(
            indentation_candidates(&document, document.lines().line_of(offset)),
            expected,
            "{marked}"
        );
    }
    assert!(indentation_candidates(&at("a").0, 1).is_empty());
}

#[test]
fn reindenting_keeps_tabs_and_valid_lines() {
    let reindented = |text, line| after(&at(text).0, reindent(&at(text).0, line).as_slice());
    assert_eq!(reindented("a:\n\tb:\n", 2), "a:\n\tb:\n\t  ");
    assert_eq!(reindented("a: b\nc", 1), "a: b\nc");
    assert_eq!(reindented("a:\n  if b\n  | c\n     |", 3), "a:\n  if b\n  | c\n  |");
    assert_eq!(best_indentation(&at("a: b\n").0, 1), Some(0));
}

#[test]
fn a_selection_shifts_as_a_whole() {
    let (document, offset) = at("a: b\n‸c:\n\n  d\ne");
    let right =
        after(&document, &shift(&document, TextRange::at(offset, 8.into()), Direction::Forward));
    assert_eq!(right, "a: b\n   c:\n\n     d\ne");
    let moved = at(&right).0;
    assert_eq!(
        after(&moved, &shift(&moved, TextRange::at(offset, 14.into()), Direction::Backward)),
        document.text()
    );
}

#[test]
fn renaming_goes_by_spelling_and_keeps_the_layout() {
    let (document, offset) = at("f‸(a, // f\n  \"f\", f)\nbroken)");
    assert_eq!(occurrences(&document, offset).len(), 2);
    assert_eq!(
        after(&document, &rename(&document, offset, "fell").unwrap()),
        "fell(a, // f\n     \"f\", fell)\nbroken)"
    );
    assert_eq!(rename(&document, offset, "a b"), Err(RenameError::InvalidName("a b".into())));
    assert_eq!(rename(&document, 7.into(), "g"), Err(RenameError::NoName));
}

fn offers(marked: &str, expected: Expect) {
    let (document, offset) = at(marked);
    let all = actions(&document, TextRange::empty(offset), &[], &Options::default());
    expected.assert_eq(
        &all.iter()
            .map(|action| format!("## {}\n{}\n", action.title, after(&document, &action.edits)))
            .collect::<String>(),
    );
}

#[test]
fn actions_on_an_argument() {
    offers(
        "sow(oak, ‸elm, ash)",
        expect![[r#"
        ## Break into lines
        sow(
          oak,
          elm,
          ash)
        ## Move this group up
        sow(elm, oak, ash)
        ## Move this group down
        sow(oak, ash, elm)
        ## Comment this group out with `#//`
        sow(oak, #// elm, ash)
    "#]],
    );
}

#[test]
fn actions_on_an_alternative() {
    offers(
        "when dry\n| water // now\n‸| wait",
        expect![[r#"
        ## Armor with `«…»`
        ;«
          when dry
          |« water » // now
          |« wait »
        »

        ## Move this alternative up
        when dry
        | wait
        | water // now
        ## Comment this alternative out with `#//`
        when dry
        | water // now
        #//
        | wait
    "#]],
    );
}

#[test]
fn actions_on_a_block() {
    offers(
        "‸bed:\n  dig\n  sow",
        expect![[r#"
        ## Join into one line
        bed: dig; sow
        ## Armor with `«…»`
        ;«
          bed:«
            dig;
            sow »
        »

        ## Comment this group out with `#//`
        #//
        bed:
          dig
          sow
    "#]],
    );
    offers(
        "‸bed:« dig; sow »",
        expect![[r#"
        ## Unarmor: use indentation
        bed:
          dig
          sow

        ## Comment this group out with `#//`
        #//
        bed:« dig; sow »
    "#]],
    );
}

#[test]
fn lines_left_behind_are_realigned() {
    let now = at("fell(a,\n  b)").0;
    assert_eq!(
        after(&now, &realignment(&at("f(a,\n  b)").0, &now).unwrap().edits),
        "fell(a,\n     b)"
    );
}
