//! Precedence parsing, through the public interface.

use expect_test::{Expect, expect};
use shrub_enforest::{Associativity, Kind, Operator, Operators, enforest, enforest_group};
use shrub_group::{Group, Term};
use shrub_syntax::{Document, Notation};

/// Each of `texts` with its expressions and its errors.
fn shows(notation: Notation, operators: &Operators, texts: &[&str], expected: Expect) {
    let show = |text: &&str| {
        let forest = enforest(&Document::parse(*text, notation), operators);
        let errors = forest
            .diagnostics()
            .iter()
            .map(|error| format!("    {} at {:?}: {}\n", error.code, error.range, error.message));
        format!(
            "{text:?}\n    {}\n{}",
            forest.to_string().trim_end().replace('\n', " "),
            errors.collect::<String>()
        )
    };
    expected.assert_eq(&texts.iter().map(show).collect::<String>());
}

fn with(forms: impl IntoIterator<Item = Operator>, mut operators: Operators) -> Operators {
    forms.into_iter().for_each(|form| operators.add(form).unwrap());
    operators
}

#[test]
fn the_standard_table() {
    let texts = [
        "a - b - c * - d ** e ** f",
        "!a.ripe(now)[0] && (b || c) == d",
        "plant (1, 2); [(), (a, b), {c}]",
        "row + 1: sow(); 'x y'\n| a\n| b: c",
    ];
    shows(
        Notation::Shrubbery,
        &Operators::standard(),
        &texts,
        expect![[r#"
        "a - b - c * - d ** e ** f"
            (- (- a b) (* c (- (** d (** e f)))))
        "!a.ripe(now)[0] && (b || c) == d"
            (&& (! (index (call (|.| a ripe) now) 0)) (== (\|\| b c) d))
        "plant (1, 2); [(), (a, b), {c}]"
            (call plant 1 2) (brackets (parens) (parens a b) (braces c))
        "row + 1: sow(); 'x y'\n| a\n| b: c"
            (clause (clause (+ row 1) (block (call sow) (quotes (group x y)))) (alts (block a) (block (clause b (block c)))))
    "#]],
    );
}

#[test]
fn postfix_and_mixfix_operators() {
    let forms = [
        Operator::new("_ !", 80).named("factorial"),
        Operator::new("_ ? _ else _", 5).associativity(Associativity::Right),
        Operator::new("_ ..", 35),
        Operator::new("_ .. _", 35),
        Operator::new("match _ <alts>", 1),
        Operator::new("_ is not _", 30).named("is_not"),
    ];
    let texts = [
        "- n! + 1",
        "a ? b + 1 else c ? d else e",
        "f(1 .., 1 .. n + 1)",
        "1 + match x | a | b",
        "a is not b",
        "a is b",
        "a ? b",
    ];
    shows(
        Notation::Shrubbery,
        &with(forms, Operators::standard()),
        &texts,
        expect![[r#"
        "- n! + 1"
            (+ (- (factorial n)) 1)
        "a ? b + 1 else c ? d else e"
            (? a (+ b 1) (? c d e))
        "f(1 .., 1 .. n + 1)"
            (call f (.. 1) (.. 1 (+ n 1)))
        "1 + match x | a | b"
            (+ 1 (match x (alts (block a) (block b))))
        "a is not b"
            (is_not a b)
        "a is b"
            (error (error a) b)
            incomplete-form at 5..6: expected `not`
        "a ? b"
            (error a b)
            incomplete-form at 5..5: expected `else`
    "#]],
    );
}

#[test]
fn errors_do_not_stop_it() {
    let texts = ["a b + c d", "f(1 +, * 2) <> 3\nfine", "a < b < c", "a + 3rd 4"];
    shows(
        Notation::Shrubbery,
        &Operators::standard(),
        &texts,
        expect![[r#"
        "a b + c d"
            (error a (+ b c) d)
            missing-operator at 2..3: an operator is missing before this
            missing-operator at 8..9: an operator is missing before this
        "f(1 +, * 2) <> 3\nfine"
            (error (call f (+ 1 (error)) (* (error) 2)) 3) fine
            missing-operand at 4..5: an operand is missing after `+`
            missing-operand at 7..8: an operand is missing before `*`
            unknown-operator at 12..14: there is no operator `<>`
        "a < b < c"
            (< (< a b) c)
            chained-operator at 6..7: this operator cannot follow another of its precedence
        "a + 3rd 4"
            (error (+ a (error)) 4)
    "#]],
    );
    shows(
        Notation::Sapling,
        &Operators::standard(),
        &["f(x) + g (y)"],
        expect![[r#"
        "f(x) + g (y)"
            (error (+ (call f x) g) y)
            missing-operator at 9..12: an operator is missing before this
    "#]],
    );
}

#[test]
fn formulas_are_stacked_by_their_marks() {
    let texts = [
        "",
        "sun\n- rain*-2\n  + dew",
        "soil:\n  clay:\nsand\n  silt",
        "if wet then\n  if cold then\n    wait\nelse\n  sow\n  rest",
        "mix(\n  a\n  b,\n  c\n)",
        "(\na\nb)",
        "1 + (\n    a\n  b\n    c)\n* d\nif e",
    ];
    shows(
        Notation::Formula,
        &Operators::formula(),
        &texts,
        expect![[r#"
        ""
            (formula)
        "sun\n- rain*-2\n  + dew"
            (formula (¶ sun (+ (- (* rain (- 2))) dew)))
        "soil:\n  clay:\nsand\n  silt"
            (formula (: soil (¶ (: clay sand) silt)))
        "if wet then\n  if cold then\n    wait\nelse\n  sow\n  rest"
            (formula (if wet (if cold wait) (¶ sow rest)))
        "mix(\n  a\n  b,\n  c\n)"
            (formula (call mix (¶ a b) c))
        "(\na\nb)"
            (formula (error a b))
            missing-operator at 4..5: an operator is missing before this
        "1 + (\n    a\n  b\n    c)\n* d\nif e"
            (formula (¶ (+ 1 (¶ (error a b) c)) (¶ d (error e))))
            missing-operator at 14..15: an operator is missing before this
            missing-operand at 23..24: an operand is missing before `*`
            incomplete-form at 31..31: expected `then` or `<braces>`
    "#]],
    );
}

#[test]
fn a_table_changes_where_a_formula_is_complete() {
    let forms = [
        Operator::new("_ !", 80),
        Operator::new("_ and _", 20),
        Operator::new("while _ do _", 1).last_operand(0),
    ];
    let texts = ["n!\nm and\nk", "while dry do\n  pump\n  wait\ndone"];
    shows(
        Notation::Formula,
        &with(forms, Operators::formula()),
        &texts,
        expect![[r#"
        "n!\nm and\nk"
            (formula (¶ (! n) (and m k)))
        "while dry do\n  pump\n  wait\ndone"
            (formula (¶ (while dry (¶ pump wait)) done))
    "#]],
    );
}

#[test]
fn nothing_is_too_long_for_a_small_stack() {
    const COUNT: usize = 100_000;
    let work = || {
        for (link, last) in [
            ("a\n", "a"),
            ("a + ", "a"),
            ("a: ", "a"),
            ("- ", "a"),
            ("if a then a else ", "a"),
            ("a:\n", "a"),
        ] {
            let forest = enforest(
                &Document::parse(link.repeat(COUNT) + last, Notation::Formula),
                &Operators::formula(),
            );
            assert_eq!(forest.diagnostics(), []);
            assert_eq!(forest.clone().to_string().matches('(').count(), COUNT + 1, "{link}");
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn ranges_cover_the_operands_with_their_parentheses() {
    let text = "(a + b) * c";
    let forest = enforest(&Document::parse(text, Notation::Shrubbery), &Operators::standard());
    let product = forest.expressions().next().unwrap();
    let parts: Vec<_> =
        [product].into_iter().chain(product.operands()).map(|part| &text[part.range()]).collect();
    assert_eq!(parts, [text, "a + b", "c"]);
}

#[test]
fn a_group_can_be_built_by_hand() {
    let group = Group::new([Term::integer(1), Term::operator("+"), Term::integer(2)]);
    let forest = enforest_group(&group, Notation::Shrubbery, &Operators::standard());
    assert_eq!(*forest.expressions().next().unwrap().kind(), Kind::Operation("+".into()));
}

#[test]
fn a_bad_table_is_refused_at_its_line() {
    let entry = |rest: &str| format!("\u{feff}extends = 'standard'\r\n[[operator]]\r\n{rest}\r\n");
    let refusals = [
        "form = '_ _'\nprecedence = 1",
        "form = '_ + _'\nprecedence = 40",
        "form = '_ +'\nprecedence = 3",
        "form = '_ ~ _'\nprecedence = 0",
        "form = 'x'\nprecedence = 1\nside = 1",
        "form = 'x'",
    ]
    .map(|rest| Operators::from_toml(&entry(rest)).map(drop).unwrap_err())
    .map(|error| format!("{:?}: {error}\n", error.line()));
    expect![[r#"
        Some(3): the form `_ _` has two operands with nothing between them
        Some(3): the form `_ + _` is in the table twice
        Some(3): the form `_ +` starts as `_ + _` does, so it needs the same precedence
        Some(3): the form `_ ~ _` needs a precedence of at least 1
        Some(5): unknown key `side`, expected one of `form`, `precedence`, `associativity`, `name`, `last-operand`
        Some(2): missing key `precedence`
    "#]].assert_eq(&refusals.concat());
}
