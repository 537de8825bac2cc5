//! Properties of the parsers and of lowering.

use shrub_group::lower;
use shrub_laws::generate::{self, Comments};
use shrub_laws::{for_all, laws};
use shrub_syntax::{Code, Document, MAX_NESTING, Notation};

const GENERATIONS: [Notation; 2] = [Notation::Shrubbery, Notation::Shrubbery2019];

#[test]
fn any_string_prints_back() {
    for_all(3000, |choices| {
        let text = generate::noise(choices);
        for &notation in Notation::ALL {
            laws::prints_back(&text, notation);
        }
    });
}

#[test]
fn damaged_programs_print_back() {
    for_all(600, |choices| {
        let notation = choices.pick(&GENERATIONS);
        let tree = generate::tree(choices, notation);
        let text = generate::layout(choices, &tree, Comments::Some);
        laws::prints_back(&generate::damaged(choices, text), notation);
    });
}

#[test]
fn a_tree_in_any_layout_lowers_to_itself() {
    for_all(1500, |choices| {
        let (notation, comments) = (
            choices.pick(&GENERATIONS),
            choices.pick(&[Comments::None, Comments::Some, Comments::Everywhere]),
        );
        let tree = generate::tree(choices, notation);
        laws::lowers_to(&generate::layout(choices, &tree, comments), &tree);
    });
}

#[test]
fn one_broken_line_is_one_error_and_leaves_later_groups_alone() {
    let slips = [
        "pot(soil, sand",
        "pot[",
        "pot \"soil",
        "pot]",
        "pot(soil]",
        "pot, soil",
        "pot\n   soil",
        "pot:\n    a\n  b",
    ];
    let today = ["pot 'soil", "pot:", "pot |", "pot:« soil", "pot #{soil", "@pot|<{soil"];
    for_all(800, |choices| {
        let notation = choices.pick(&GENERATIONS);
        let slip = if notation == Notation::Shrubbery && choices.one_in(2) {
            choices.pick(&today)
        } else {
            choices.pick(&slips)
        };
        let tree = generate::tree(choices, notation);
        let text = generate::layout(choices, &tree, Comments::Some);
        let first =
            Document::parse(text.as_str(), notation).groups().next().unwrap().range().start();
        // In 2019 a string may span lines, so the slip and an escaped quote could make valid text.
        let may_be_valid =
            notation == Notation::Shrubbery2019 && slip.contains('"') && text.contains('"');
        if may_be_valid || text[..first.into()].ends_with(' ') {
            return;
        }
        let document = Document::parse(format!("{slip}\nfirst\n{text}"), notation);
        assert_eq!(
            document.diagnostics().len(),
            1,
            "{:?} in\n{}",
            document.diagnostics(),
            document.text()
        );
        assert!(lower(&document).groups.ends_with(&tree.groups), "{}", document.text());
    });
}

#[test]
fn nesting_is_accepted_up_to_the_limit_and_one_error_past_it() {
    for (opener, closer) in [
        ("(", ")"),
        ("a: ", ""),
        ("a:«", "»"),
        ("@a{", "}"),
        ("'«", "»'"),
        ("a |«", "»"),
        ("@a(", ")"),
    ] {
        let nest = |depth| format!("{}x{}\nafter", opener.repeat(depth), closer.repeat(depth));
        assert_eq!(
            laws::prints_back(&nest(MAX_NESTING), Notation::Shrubbery).diagnostics(),
            [],
            "{opener}"
        );
        for depth in [MAX_NESTING + 1, 20 * MAX_NESTING] {
            let document = laws::prints_back(&nest(depth), Notation::Shrubbery);
            let codes: Vec<_> =
                document.diagnostics().iter().map(|diagnostic| diagnostic.code).collect();
            assert_eq!(codes, [Code::TooDeep], "{opener}");
            assert_eq!(document.groups().last().unwrap().to_string(), "after");
        }
    }
}

#[test]
fn unclosed_brackets_past_the_limit_are_too_deep_once_and_are_not_rewritten() {
    for notation in [Notation::Sapling, Notation::Bangra, Notation::Tuplex, Notation::Formula] {
        let document = laws::prints_back(&"a(\n".repeat(4 * MAX_NESTING), notation);
        let too_deep = document.diagnostics().iter().filter(|error| error.code == Code::TooDeep);
        assert_eq!(too_deep.count(), 1, "{notation}");
        let pattern = shrub_edit::Pattern::parse("a", notation).unwrap();
        assert_eq!(pattern.find(&document).err(), Some(shrub_edit::Error::TooDeep), "{notation}");
    }
}
