//! Incremental reparsing: that it is right, and that it is incremental.

use std::collections::HashSet;

use shrub_laws::generate::{self, keystroke, program};
use shrub_laws::{Choices, RELATIVES, for_all, laws, samples};
use shrub_syntax::{Document, Notation, TextEdit, TextSize, green};

fn type_into(choices: &mut Choices<'_>, start: &Document) {
    let mut document = start.clone();
    for _ in 0..12 {
        let from = if choices.one_in(4) { start } else { &document };
        document = laws::reparses(from, &keystroke(choices, from.text()));
    }
}

#[test]
fn a_reparse_of_a_program_equals_a_fresh_parse() {
    for_all(400, |choices| {
        let (keys, one) = (choices.spawn(), program(choices));
        type_into(
            &mut Choices::new(&keys),
            &Document::parse([one.text(); 3].join("\n"), one.notation()),
        );
    });
}

#[test]
fn a_reparse_of_a_relative_equals_a_fresh_parse() {
    for_all(4000, |choices| {
        let (keys, notation) = (choices.spawn(), choices.pick(&RELATIVES));
        let one = generate::relative(choices, notation);
        type_into(&mut Choices::new(&keys), &Document::parse([one.text(); 3].join("\n"), notation));
    });
}

#[test]
fn a_reparse_of_odd_lines_equals_a_fresh_parse() {
    for_all(4000, |choices| {
        let (keys, notation) = (choices.spawn(), choices.pick(Notation::ALL));
        let (mut keys, mut text, mut indentation) =
            (Choices::new(&keys), String::new(), String::new());
        for _ in 0..16 {
            let line = match choices.below(8) {
                0..3 => "a".into(),
                3 => generate::noise(choices).chars().take(6).collect(),
                4 => generate::valid_noise(&mut keys, notation),
                5 => choices
                    .pick(&["b:", "b\n|", "@f{c}", "d;", "e \\", "+ f", "#// g", "\"h\""])
                    .into(),
                6 => "b:".into(),
                _ => {
                    indentation.truncate(indentation.len().saturating_sub(2));
                    "c".into()
                }
            };
            text.extend(line.split('\n').map(|line| format!("{indentation}{line}\n")));
            indentation += if line.ends_with([':', '|']) { "  " } else { "" };
        }
        let keys = choices.spawn();
        type_into(&mut Choices::new(&keys), &Document::parse(text, notation));
    });
}

#[test]
fn a_reparse_of_a_sample_equals_a_fresh_parse() {
    let of = |&notation| {
        ["ok", "err"]
            .into_iter()
            .flat_map(move |folder| samples(notation, folder))
            .map(move |sample| Document::parse(sample.text.repeat(2), notation))
    };
    let documents: Vec<_> = Notation::ALL.iter().flat_map(of).collect();
    for_all(1000, |choices| {
        let keys = choices.spawn();
        type_into(&mut Choices::new(&keys), &choices.pick(&documents));
    });
}

/// The number of nodes of `new` that it does not share with `old`.
fn rebuilt(old: &Document, new: &Document) -> usize {
    fn addresses(node: green::Node<'_>, all: &mut HashSet<usize>) {
        all.insert(std::ptr::from_ref(node.green()).addr());
        node.child_nodes().for_each(|child| addresses(child, all));
    }
    let [old, new] = [old, new].map(|document| {
        let mut all = HashSet::new();
        addresses(document.root(), &mut all);
        all
    });
    new.difference(&old).count()
}

#[test]
fn only_the_neighbourhood_of_an_edit_is_rebuilt() {
    let flat = "fun grow(tree):\n  water(tree)\n  wait()\n".repeat(500);
    let wrapped = format!(
        "class Orchard():\n{}",
        flat.lines().map(|line| format!("  {line}\n")).collect::<String>()
    );
    let mut cases = vec![(Notation::ShrubberyText, "Now @emph{water(them)}.\n".repeat(500))];
    for notation in [Notation::Shrubbery, Notation::Shrubbery2019, Notation::Shplait] {
        cases.extend(
            [flat.clone(), wrapped.clone(), format!("broken)\n{wrapped}")]
                .map(|text| (notation, text)),
        );
    }
    cases.extend([
        (Notation::Sapling, flat.replace("wait()\n", "wait()\n\n")),
        (Notation::Tuplex, wrapped.clone()),
        (Notation::Formula, wrapped.replace("class ", "").replace("fun ", "")),
        (Notation::Bangra, wrapped.replace("  ", "    ")),
    ]);
    for (notation, text) in cases {
        let middle = text.match_indices("water").nth(250).unwrap().0;
        let document = Document::parse(text, notation);
        for typed in ["x", "(", "// ", ")", "[1] "] {
            let edited =
                laws::reparses(&document, &TextEdit::insert(TextSize::new(middle as u32), typed));
            let count = rebuilt(&document, &edited);
            assert!(count <= 60, "{notation}: {typed:?} rebuilt {count} nodes");
        }
    }
}

#[test]
fn an_edit_outside_the_text_or_inside_a_character_is_refused() {
    let document = Document::parse("é", Notation::Shrubbery);
    assert_eq!([1, 3].map(|at| document.edit(&TextEdit::insert(at.into(), "x"))), [None, None]);
}
