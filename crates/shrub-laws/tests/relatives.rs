//! The laws for Sapling, Bangra, Tuplex and formulas, and what is particular to each.

use expect_test::{Expect, expect};
use shrub_edit::{Pattern, Rewrite};
use shrub_enforest::{Expr, Kind, Operators, enforest};
use shrub_fmt::{Error, Layout, Options};
use shrub_group::{Atom, Group, Term, TermKind, lower};
use shrub_laws::generate::{self, relative};
use shrub_laws::{RELATIVES, comments, for_all, laws};
use shrub_syntax::Notation::{self, Bangra, Formula, Sapling, Tuplex};
use shrub_syntax::{Document, MAX_NESTING, SyntaxKind, TextRange, TuplexToken};

fn rewrite(document: &Document, from: &str, to: &str) -> shrub_edit::Rewritten {
    Rewrite::new(Pattern::parse(from, document.notation()).unwrap(), to)
        .unwrap()
        .apply(document)
        .unwrap()
}

#[test]
fn formatting_converting_and_renaming_keep_the_structure() {
    for_all(6000, |choices| {
        let (notation, options) = (choices.pick(&RELATIVES), generate::options(choices));
        let document = laws::prints_back(relative(choices, notation).text(), notation);
        laws::lays_out(&document, &options);
        laws::renames(&document, "a", "acorn");
    });
}

#[test]
fn a_formula_keeps_its_expression_through_its_s_expression() {
    for_all(2000, |choices| {
        let table = Operators::formula();
        let shown = |text: &str| enforest(&Document::parse(text, Formula), &table).to_string();
        let sexp = shown(relative(choices, Formula).text());
        let tree = table.formula_tree(&shrub_group::Sexp::read_all(&sexp).unwrap()[0]).unwrap();
        let printed = shrub_fmt::print(&tree, &Options::default());
        assert_eq!(shown(&printed.unwrap_or_else(|error| panic!("{error}: {sexp}"))), sexp);
    });
}

#[test]
fn a_formula_is_formatted_under_its_own_table() {
    let mut table = Operators::formula();
    table.add(shrub_enforest::Operator::new("_ -> _", 5).last_operand(0)).unwrap();
    table.add(shrub_enforest::Operator::new("_ !", 90)).unwrap();
    let document = Document::parse("  n ! +1\n  rain->\n       flood\n       mud\n", Formula);
    let formatter = shrub_fmt::Formatter::new(&Options::default());
    assert_eq!(formatter.format(&document), Err(shrub_fmt::Error::Syntax));
    let formatted = formatter.with_operators(&table).format(&document);
    assert_eq!(formatted.unwrap(), "n! + 1\nrain->\n     flood\n     mud\n");
}

#[test]
fn any_range_can_be_formatted_alone() {
    for_all(2000, |choices| {
        let (notation, start, length) =
            (choices.pick(&RELATIVES), choices.below(60), choices.below(20));
        let (document, range) = (
            relative(choices, notation),
            TextRange::at((start as u32).into(), (length as u32).into()),
        );
        laws::formats_range(&document, range, &Options::default());
    });
}

/// Replaces each `a` with `with`.
fn substitute(groups: &mut [Group], with: &[Term]) {
    for group in groups {
        for mut term in std::mem::take(&mut group.terms) {
            match &mut term.kind {
                TermKind::Atom(Atom::Identifier(name)) if name == "a" => {
                    group.terms.extend_from_slice(with);
                    continue;
                }
                TermKind::Bracketed(_, inner) | TermKind::Block(inner) => substitute(inner, with),
                TermKind::Alternatives(all) => {
                    all.iter_mut().for_each(|one| substitute(&mut one.groups, with))
                }
                _ => {}
            }
            group.terms.push(term);
        }
    }
}

#[test]
fn a_rewrite_to_several_terms_gives_the_tree_that_it_meant() {
    for_all(4000, |choices| {
        let notation = choices.pick(&RELATIVES);
        let document = relative(choices, notation);
        let template =
            if notation == Bangra { "(oak (elm ash) yew)" } else { "(oak(elm, ash) * yew)" };
        let TermKind::Bracketed(_, inner) =
            lower(&Document::parse(template, notation)).groups.remove(0).terms.remove(0).kind
        else {
            panic!("the template is in parentheses")
        };
        let (result, mut meant) =
            (rewrite(&document, "a", &template[1..template.len() - 1]), lower(&document));
        assert_eq!(result.left, [], "{notation}: {:?}", document.text());
        // A Bangra file of one item becomes the list of several.
        if meant.to_string() != "a" {
            substitute(&mut meant.groups, &inner[0].terms);
            laws::lowers_to(result.document.text(), &meant);
        }
        assert_eq!(comments::lines(&result.document), comments::lines(&document));
    });
}

#[test]
fn the_stacks_in_a_formulas_tree_are_those_of_its_expression() {
    fn entries(expression: Expr<'_>) -> usize {
        let own =
            if *expression.kind() == Kind::Stack { expression.operands().len() - 1 } else { 0 };
        own + expression.operands().map(entries).sum::<usize>()
    }
    for_all(3000, |choices| {
        let document = relative(choices, Formula);
        let is_stacked = |group: &shrub_syntax::SyntaxNode| {
            let mut before = std::iter::successors(group.prev_sibling_or_token(), |element| {
                element.prev_sibling_or_token()
            });
            before
                .find(|element| !element.kind().is_trivia())
                .is_some_and(|element| element.kind() == SyntaxKind::Group)
        };
        let groups = document
            .syntax()
            .descendants()
            .filter(|node| node.kind() == SyntaxKind::Group)
            .filter(is_stacked);
        let forest = enforest(&document, &Operators::formula());
        assert_eq!(
            groups.count(),
            forest.expressions().map(entries).sum::<usize>(),
            "{}",
            document.text()
        );
    });
}

#[test]
fn sapling_is_carried_over_or_told_why_not() {
    for_all(3000, |choices| {
        let document = relative(choices, Sapling);
        match shrub_fmt::modernize(&document, &Options::default()) {
            Ok(text) => assert_eq!(
                comments::lines(&Document::parse(text, Notation::Shrubbery)),
                comments::lines(&document)
            ),
            Err(Error::Inexpressible(obstacles)) => {
                assert!(obstacles.iter().all(|obstacle| obstacle.range.is_some()))
            }
            Err(error) => panic!("{error}: {:?}", document.text()),
        }
    });
}

#[test]
fn tuplexs_token_stream_has_an_indent_for_each_suite() {
    for_all(2000, |choices| {
        let document = relative(choices, Tuplex);
        let tokens = shrub_syntax::tuplex_tokens(document.text());
        let count = |kind| tokens.iter().filter(|token| token.0 == kind).count();
        let suites =
            document.syntax().descendants().filter(|node| node.kind() == SyntaxKind::Block).count();
        assert_eq!(
            [count(TuplexToken::Indent), count(TuplexToken::Dedent)],
            [suites; 2],
            "{:?}",
            document.text()
        );
    });
    let text = "if a,\n b: ## c\n\n  (d\n); e;\nf";
    let shown: Vec<_> =
        (shrub_syntax::tuplex_tokens(text).into_iter())
            .map(|(kind, range)| {
                if let TuplexToken::Code(_) = kind {
                    text[range].into()
                } else {
                    format!("{kind:?}")
                }
            })
            .collect();
    assert_eq!(shown.join(" "), "if a , b : Newline Indent ( d ) ; e ; Dedent f Newline");
}

#[test]
fn nesting_past_the_limit_is_an_error() {
    let staircase = |header: &str, depth: usize| {
        (0..=depth)
            .map(|level| "    ".repeat(level) + if level < depth { header } else { "a\n" })
            .collect::<String>()
    };
    for (notation, header) in
        [(Sapling, "a:\n"), (Tuplex, "a:\n"), (Formula, "a:\n"), (Bangra, "a;\n")]
    {
        for (depth, errors) in [(MAX_NESTING, 0), (MAX_NESTING + 1, 1)] {
            for text in [staircase(header, depth), "(".repeat(depth) + "a" + &")".repeat(depth)] {
                assert_eq!(
                    laws::prints_back(&text, notation).diagnostics().len(),
                    errors,
                    "{notation} at {depth}"
                );
            }
        }
    }
}

fn formats(notation: Notation, text: &str, expected: Expect) {
    expected.assert_eq(
        &shrub_fmt::format(&Document::parse(text, notation), &Options::default()).unwrap(),
    );
}

#[test]
fn sapling_gets_its_standard_indentation() {
    let text = "sow( oak,\nelm\n+ ash )\npick |a\nb\n| c:\nd\n\nrow:   e\nf\n\nrow\n: g\nh\n\nbed { i\nj }\nbed {\nk\n}\nbed: { // l\nm\n}\n\nn \\\no\n& p:\nq";
    formats(
        Sapling,
        text,
        expect![[r#"
        sow(oak,
            elm
            + ash)
        pick | a
               b
             | c:
                 d

        row: e
             f

        row
        : g
          h

        bed {i
             j}
        bed {
          k
        }
        bed: { // l
          m
        }

        n \
          o
        & p:
          q
    "#]],
    );
}

#[test]
fn tuplex_gets_one_step_of_indentation() {
    formats(
        Tuplex,
        "if a:  \n\tsow( b,\n\tc\n\t  + d )\n\t## e\n\tif f: {\ng;\n\t\t}\nelse\n\t\t\th",
        expect![[r#"
        if a:
            sow( b,
                 c
              + d )
            ## e
            if f: {
                g;
            }
        else
            h
    "#]],
    );
}

#[test]
fn bangra_gets_four_spaces() {
    formats(
        Bangra,
        "  bed \n  row ( a\n b ) ;\n   \\ c d\n        # e\n  (f \\ g h\n i)\n\n\n\n\n  j \\\nk",
        expect![[r#"
        bed
        row (a
            b);
            \ c d
            # e
        (f \ g h
           i)


        j \
            k
    "#]],
    );
}

#[test]
fn bangra_is_coated_and_uncoated() {
    let convert = |text: &str, layout| {
        shrub_fmt::convert(&Document::parse(text, Bangra), layout, &Options::default()).unwrap()
    };
    let coated = convert(
        "bed one\n    row a; row b # c\n    rest;\n    \\ d e\n    (f g) h\n        # i\n        j k\n",
        Layout::Coated,
    );
    expect![[r#"
        (bed one
            (row a) (row b) # c
            (rest)
            d e
            ((f g) h
                # i
                (j k)))
        bed one
            row a
            row b # c
            rest;
            \ d e
            (f g) h
                # i
                j k
    "#]]
    .assert_eq(&format!("{coated}{}", convert(&coated, Layout::Naked)));
}

#[test]
fn sapling_becomes_shrubbery() {
    let text = "def tend(a\nb): { // c\nweed:\nd\n\ne; f\n}\n\ntype Tree:\n| Oak\n| Elm\n\nrecord\n& mutable\n";
    expect![[r#"
        def tend(a,
                 b): // c
          weed:
            d

          e
          f

        type Tree
        | Oak
        | Elm

        record
          & mutable
    "#]]
    .assert_eq(
        &shrub_fmt::modernize(&Document::parse(text, Sapling), &Options::default()).unwrap(),
    );
}

#[test]
fn bangras_atoms_have_their_values() {
    let json = lower(&Document::parse(
        "010 -0x10 18446744073709551616 0x1.8p1 08 1e a\\x41 'b' \"\\xff\"",
        Bangra,
    ))
    .to_json();
    let values: Vec<_> = json
        .split("{\"kind\":")
        .skip(2)
        .filter_map(|term| {
            term.split([','])
                .take(2)
                .map(|part| part.replace("\"value\":", " "))
                .reduce(|a, b| a + &b)
        })
        .collect();
    expect![[r#"
        "exact" "8"
        "exact" "-16"
        "float" 1.8446744073709552e+19
        "float" 3.0
        "float" 8.0
        "identifier" "1e"
        "identifier" "aA"
        "string" "b"
        "bytes" [255]"#]]
    .assert_eq(&values.join("\n"));
}

#[test]
fn patterns_rewrite_each_relative() {
    let cases = [
        (Sapling, "sow(oak,\n    elm)\nsow()\n", "sow($x, ...)", "plant($x, ..., deep)"),
        (Sapling, "rest\nwater(bed)\nrest\n", "water($x)", "when dry:\nwater($x)"),
        (Tuplex, "if a:\n\tsow( b ) ## c\n\trest()\n", "sow($x)", "if wet:\n    plant($x, 1)"),
        (Tuplex, "if a:\n    sow()\nf: { sow(); g; }\n", "sow()", ""),
        (
            Bangra,
            "bed\nsow oak # a\n    deep 2\n(sow elm (deep 3))\n",
            "(sow $x $y)",
            "(plant $y $x)",
        ),
        (Bangra, "bed\nrow\n    sow oak\n    sow \\\n        elm\n", "sow", ""),
        (Bangra, "bed\nsow oak\n", "sow $x", "rest"),
        (Tuplex, "else\n    sow\nelse\n    (rest)\n", "else $x", "if dry $x"),
        (Bangra, "bed $x [a b]\n", "$(\"$x\") [$y ...]", "{$y ...} $(\"...\")"),
        (Formula, "a = sun * 2\nb:\n  c = rain\n  d\n", "$x = $y", "$x = half($y)"),
    ];
    let shown = cases.map(|(notation, text, from, to)| {
        let result = rewrite(&Document::parse(text, notation), from, to);
        format!("{notation}, {} left\n{}\n", result.left.len(), result.document.text())
    });
    expect![[r#"
        sapling, 0 left
        plant(oak,
              elm,
              deep)
        plant(deep)

        sapling, 0 left
        rest
        when dry:
        water(bed)

        rest

        tuplex, 0 left
        if a:
        	if wet:
        		plant(b, 1) ## c
        	rest()

        tuplex, 0 left
        if a:
            ;
        f: { g; }

        bangra, 0 left
        bed
        plant
            deep 2 # a
            oak
        (plant (deep 3) elm)

        bangra, 0 left
        bed
        row
            (oak)
            (elm)

        bangra, 0 left
        bed
        (rest)

        tuplex, 0 left
        if dry:
            sow
        if dry:
            (rest)

        bangra, 0 left
        bed {a b} ...

        formula, 0 left
        a = half(sun * 2)
        b:
          c = half(rain)
          d

    "#]]
    .assert_eq(&shown.concat());
}

#[test]
fn each_relative_has_columns_for_a_new_line() {
    for (notation, text, columns) in [
        (Sapling, "a:\n  b | c\n", &[6][..]),
        (Sapling, "a:\n  b | c\n|", &[4]),
        (Sapling, "a:\n  b\n\n", &[0]),
        (Tuplex, "a:\n    else\n", &[8]),
        (Tuplex, "a:\n    b\n", &[0, 4]),
        (Bangra, "a\nb\n    c (d\ne)\n", &[0, 4, 8]),
        (Formula, "a:\n   b\n", &[0, 3]),
    ] {
        let document = Document::parse(text, notation);
        assert_eq!(
            shrub_ide::indentation_candidates(&document, document.lines().line_count() - 1),
            columns,
            "{text:?}"
        );
    }
}
