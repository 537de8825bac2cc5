//! Properties of the formatter, the conversions and the printer.

use shrub_fmt::{Error, Options, Style};
use shrub_group::{Tree, lower};
use shrub_laws::generate::{self, Comments, options, program};
use shrub_laws::{for_all, laws, samples};
use shrub_syntax::{Document, MAX_NESTING, Notation, SyntaxKind, TextRange, TextSize};

#[test]
fn formatting_keeps_the_tree_and_the_comments_and_settles() {
    for_all(600, |choices| {
        let options = options(choices);
        laws::formats(&program(choices), &options);
    });
}

#[test]
fn so_does_formatting_a_program_of_known_forms() {
    for_all(400, |choices| {
        let options = options(choices);
        let options = options.width(choices.pick(&[20, 40, 60]));
        laws::formats(&generate::phrases(choices), &options);
    });
}

#[test]
fn the_canonical_style_forgets_the_breaks_of_another_width() {
    for_all(400, |choices| {
        laws::forgets_breaks(&program(choices));
        laws::forgets_breaks(&generate::phrases(choices));
    });
}

#[test]
fn conversions_keep_the_tree_and_the_comments_and_settle() {
    for_all(250, |choices| laws::converts(&program(choices)));
}

#[test]
fn printing_then_parsing_is_the_identity() {
    for_all(400, |choices| {
        let (options, notation) =
            (options(choices), choices.pick(&[Notation::Shrubbery, Notation::Shrubbery2019]));
        laws::prints(&generate::tree(choices, notation), &options);
    });
}

#[test]
fn the_laws_hold_for_whatever_happens_to_be_valid() {
    for_all(10_000, |choices| {
        let (options, notation) = (options(choices), choices.pick(Notation::ALL));
        let document = Document::parse(generate::valid_noise(choices, notation), notation);
        // A formula also has to be an expression.
        if shrub_enforest::check(&document, None).is_empty() {
            laws::lays_out(&document, &options);
        } else {
            assert_eq!(shrub_fmt::format(&document, &options), Err(Error::Syntax));
        }
    });
}

#[test]
fn the_laws_hold_for_the_samples() {
    for &notation in Notation::ALL {
        for sample in samples(notation, "ok") {
            for width in [102, 20] {
                laws::lays_out(
                    &Document::parse(sample.text.as_str(), notation),
                    &Options::default().width(width),
                );
            }
        }
    }
}

#[test]
fn shifted_and_padded_code_formats_to_the_same_text() {
    for_all(300, |choices| {
        let document = program(choices);
        let shifted = document.text().replace("\r\n", "\n").replace('\r', "\n");
        let [plain, shifted] =
            [shifted.clone(), shifted.lines().map(|line| format!("   {line}  \n")).collect()];
        let [plain, shifted] = [plain, shifted].map(|text| {
            shrub_fmt::format(&Document::parse(text, document.notation()), &Options::default())
                .unwrap()
        });
        assert_eq!(plain, shifted, "{}", document.text());
    });
}

#[test]
fn any_range_or_node_can_be_done_alone() {
    for_all(400, |choices| {
        let (options, seed) = (options(choices), [choices.below(4000), choices.below(60)]);
        let document = program(choices);
        let start = TextSize::new((seed[0] % document.text().len()) as u32);
        laws::converts_node(&document, &document.node_at(start), &options);
        laws::formats_range(&document, TextRange::at(start, (seed[1] as u32).into()), &options);
    });
}

/// A `-` that has no operand before it, and touches a number, is the sign of that.
fn join_signs(groups: &mut [shrub_group::Group]) {
    use shrub_group::{Atom, TermKind};
    for group in groups {
        for at in (0..group.terms.len()).rev() {
            match &mut group.terms[at].kind {
                TermKind::Bracketed(_, inner) | TermKind::Block(inner) => join_signs(inner),
                TermKind::Alternatives(all) => {
                    all.iter_mut().for_each(|one| join_signs(&mut one.groups))
                }
                _ => {}
            }
            if let [before @ .., sign, number] = &group.terms[..group.terms.len().min(at + 2)]
                && before.len() == at
                && sign.as_atom() == Some(&Atom::Operator("-".into()))
                && before
                    .last()
                    .is_none_or(|last| matches!(last.as_atom(), Some(Atom::Operator(_))))
                && number.touches_previous
                && let Some(digits @ (Atom::Exact(_) | Atom::Float(_))) = number.as_atom()
            {
                let negative = Atom::from_number(&format!("-{digits}")).unwrap();
                group.terms.splice(at..at + 2, [negative.into()]);
            }
        }
    }
}

#[test]
fn old_code_is_carried_over_or_told_why_not() {
    for_all(500, |choices| {
        let text = if choices.one_in(2) {
            generate::valid_noise(choices, Notation::Shrubbery2019)
        } else {
            let tree = generate::tree(choices, Notation::Shrubbery2019);
            generate::layout(choices, &tree, Comments::Some)
        };
        let document = Document::parse(text, Notation::Shrubbery2019);
        let mut meant = Tree::new(Notation::Shrubbery, lower(&document).groups);
        join_signs(&mut meant.groups);
        match shrub_fmt::modernize(&document, &Options::default()) {
            Ok(text) => laws::lowers_to(&text, &meant),
            Err(Error::Inexpressible(obstacles)) => {
                let is_printable = shrub_fmt::print(&meant, &Options::default()).is_ok();
                for obstacle in obstacles {
                    let first = document.token_at(obstacle.range.unwrap().start()).unwrap();
                    let touches_name = first
                        .next_token()
                        .is_some_and(|next| next.kind() == SyntaxKind::Identifier);
                    let has_other_reading = first.kind() == SyntaxKind::BlockComment
                        || first.kind() == SyntaxKind::Number && touches_name;
                    assert!(
                        has_other_reading || !is_printable,
                        "{obstacle:?} in {}",
                        document.text()
                    );
                }
            }
            Err(error) => panic!("{error}:\n{}", document.text()),
        }
    });
}

#[test]
fn nesting_at_the_limit_is_formatted() {
    for (opener, closer) in [("f(a, ", ")"), ("a: ", ""), ("@a{", "}"), ("a |«", "»")] {
        let document = Document::parse(
            format!("{}x{}", opener.repeat(MAX_NESTING), closer.repeat(MAX_NESTING)),
            Notation::Shrubbery,
        );
        laws::formats(&document, &Options::default());
    }
}

#[test]
fn a_huge_line_is_broken_all_at_once() {
    let chain = format!("row{}\n", ".sow(oak, elm)".repeat(2000));
    let list = format!("row([{}ash])\n", "sow(oak, elm), ".repeat(2000));
    let sum = format!("{}ash\n", "oak * elm + ".repeat(2000));
    for text in [chain, list, sum] {
        let formatted =
            laws::formats(&Document::parse(text, Notation::Shrubbery), &Options::default());
        assert!(formatted.text().lines().all(|line| line.len() <= 102));
    }
}

#[test]
fn the_laws_hold_for_rare_shapes() {
    let texts = [
        "' /* why */ « oak 'elm' »'",
        ":\n| oak",
        "ash: @«| oak»",
        "\u{feff}oak",
        ";«a»-1",
        "#//;;«a»;b",
        "a /*\n*/+ b:\n  c",
        "[\n]\ra | b",
        ";«a #//\n| b»",
        "a #//| ;«b»c",
        ": a{a}: :@«a\n» ;«a\n |«a»\n»",
    ];
    for text in texts {
        for style in [Style::Default, Style::Canonical] {
            laws::lays_out(
                &Document::parse(text, Notation::Shrubbery),
                &Options::default().style(style),
            );
        }
    }
    let hung_from_closer =
        Document::parse("() {\n   }:{\nsow(the_oak, elm): dig deep }", Notation::Shrubbery2019);
    laws::formats(&hung_from_closer, &Options::default().width(30));
    laws::lays_out(&Document::parse("oak\\elm", Notation::Shrubbery2019), &Options::default());
}

#[test]
fn a_line_outside_the_range_lines_up_with_a_new_continuation() {
    let document =
        Document::parse("first_ring + second_ring\n     + third_ring\n", Notation::Shrubbery);
    let formatted =
        shrub_fmt::format_range(&document, TextRange::default(), &Options::default().width(20));
    assert_eq!(formatted.unwrap(), "first_ring\n  + second_ring\n  + third_ring\n");
}
