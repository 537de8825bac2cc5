//! Properties of edits and rewrites.

use shrub_edit::{Pattern, Rewrite};
use shrub_group::lower;
use shrub_laws::generate::{self, program};
use shrub_laws::rewriting::rewrites_harmlessly;
use shrub_laws::{RELATIVES, batch, comments, for_all, laws};
use shrub_syntax::{Document, Notation, TextEdit};

#[test]
fn a_batch_gives_the_tree_that_it_meant() {
    for_all(1500, |choices| {
        // The batch decides first, so that a large program does not use up the choices.
        let decisions = choices.spawn();
        batch::edits_give_what_they_meant(
            &mut shrub_laws::Choices::new(&decisions),
            &program(choices),
        );
    });
}

#[test]
fn so_does_a_batch_or_a_rewrite_in_any_notation() {
    for_all(6000, |choices| {
        let (decisions, notation) = (choices.spawn(), choices.pick(Notation::ALL));
        let document = if RELATIVES.contains(&notation) {
            generate::relative(choices, notation)
        } else {
            Document::parse(generate::valid_noise(choices, notation), notation)
        };
        rewrites_harmlessly(&document, &mut shrub_laws::Choices::new(&decisions));
        batch::edits_give_what_they_meant(&mut shrub_laws::Choices::new(&decisions), &document);
    });
}

#[test]
fn a_rename_keeps_the_structure() {
    for_all(300, |choices| {
        let (old, new) = choices.pick(&[
            ("a", "a_very_long_name"),
            ("sapling_height", "h"),
            ("note", "annotation"),
        ]);
        laws::renames(&program(choices), old, new);
    });
    for_all(3000, |choices| {
        let notation = choices.pick(Notation::ALL);
        let document = Document::parse(generate::valid_noise(choices, notation), notation);
        laws::renames(&document, "a", "acorn");
        laws::renames(&document, "f", "fell");
    });
}

#[test]
fn realigning_after_a_textual_rename_keeps_the_structure() {
    for_all(400, |choices| {
        let (old, new) =
            choices.pick(&[("a", "a_very_long_name"), ("sapling_height", "h"), ("oak", "oaken")]);
        let document = program(choices);
        let pattern = Pattern::parse(old, document.notation()).unwrap();
        let edits: Vec<_> = pattern
            .find(&document)
            .unwrap()
            .iter()
            .map(|found| TextEdit::replace(found.range(), new))
            .collect();
        let (renamed, further) = (
            TextEdit::apply_all(document.text(), &edits).unwrap(),
            shrub_edit::realign(&document, &edits).unwrap(),
        );
        let expected = Rewrite::new(pattern, new).unwrap().apply(&document).unwrap().document;
        laws::lowers_to(&TextEdit::apply_all(&renamed, &further).unwrap(), &lower(&expected));
    });
}

#[test]
fn a_rewrite_and_its_inverse_give_the_tree_back() {
    let pairs = [
        ("[$x, $y]", "pair($y, $x)"),
        ("($x, ...)", "tuple[first, $x, ...]"),
        ("oak $x", "grown(($x))"),
        ("| $x | ...", "| first | $x | ..."),
        ("x: $body; ...", "y:\n  inner:\n    $body\n    ...\n  last"),
    ];
    for_all(600, |choices| {
        let ((from, to), document) = (choices.pick(&pairs), program(choices));
        let rewrite = |from, to, document: &Document| {
            Rewrite::new(Pattern::parse(from, document.notation()).unwrap(), to)
                .unwrap()
                .apply(document)
                .unwrap()
        };
        assert_eq!(rewrite(from, from, &document).document.text(), document.text());
        let there = rewrite(from, to, &document);
        let back = rewrite(to, from, &there.document);
        assert_eq!((there.left, back.left), (vec![], vec![]), "{from} in\n{}", document.text());
        assert!(
            lower(&back.document) == lower(&document),
            "{from} in\n{}\ngave\n{}",
            document.text(),
            there.document.text()
        );
        // Captures that change places take their comments along.
        let sorted = |document| {
            let mut lines = comments::lines(document);
            lines.sort();
            lines
        };
        assert_eq!(sorted(&there.document), sorted(&document), "{from} in\n{}", document.text());
    });
}

#[test]
fn a_search_finds_the_same_whether_or_not_it_lowers_everything() {
    let patterns = [
        "a",
        "oak $x",
        "$f($x)",
        "($x, $y)",
        "[$x, ...]",
        "'$x'",
        "$x: $y",
        "| $x | $y",
        "+ $x",
        "()",
    ];
    for_all(3000, |choices| {
        let [pattern, nowhere] = [choices.pick(&patterns), "nowhere"]
            .map(|text| Pattern::parse(text, Notation::Shrubbery).unwrap());
        let text = if choices.one_in(4) {
            program(choices).text().into()
        } else {
            generate::valid_noise(choices, Notation::Shrubbery)
        };
        let document = Document::parse(text, Notation::Shrubbery);
        let [sifted, whole] = [pattern.clone(), pattern.not_inside(nowhere)].map(|pattern| {
            pattern.find(&document).unwrap().iter().map(|found| found.range()).collect::<Vec<_>>()
        });
        assert_eq!(sifted, whole, "{}", document.text());
    });
}

#[test]
fn a_rewrite_of_broken_text_adds_no_error() {
    for_all(1500, |choices| {
        let notation = choices.pick(Notation::ALL);
        rewrites_harmlessly(&Document::parse(generate::noise(choices), notation), choices);
    });
}

#[test]
fn rare_shapes_are_rewritten() {
    for (text, from, to, expected) in [
        ("#{oak}(1,\n       2)", "oak", "aspen", "#{aspen}(1,\n         2)"),
        ("#{oak?}", "#{oak?}", "is_oak", "is_oak"),
        (":x;«@f{\n}» |«oak»", "oak", "elm", ":x;«@f{\n}» |«elm»"),
        ("a | b \\\n  (| c)", "b ($x)", "b $x", "a | b\n    | c"),
        ("oak oak:\n| elm", "oak $x", "ash($x)", "ash(ash(| elm))"),
        ("oak:\n| elm", "oak", "ash: yew", "ash: yew\n| elm"),
    ] {
        let rewrite = Rewrite::new(Pattern::parse(from, Notation::Shrubbery).unwrap(), to).unwrap();
        assert_eq!(
            rewrite.apply(&Document::parse(text, Notation::Shrubbery)).unwrap().document.text(),
            expected
        );
    }
}
