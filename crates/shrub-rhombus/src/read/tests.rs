use shrub_enforest::language::{Context, Language, Role, enforest_with};
use shrub_syntax::{Document, Notation};

use crate::{LanguageName, Languages};

/// Checks the tree of the last group of each text.
#[track_caller]
fn check_with(languages: &Languages, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let document = Document::parse(*text, Notation::Shrubbery);
        let forest = enforest_with(&document, &*languages.grammar(&document).unwrap());
        assert_eq!(forest.expressions().last().unwrap().to_string(), *expected, "{text}");
    }
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    check_with(&Languages::default(), cases);
}

#[test]
fn operators_group_by_their_orders() {
    check(&[
        ("a - b - c ** d ** e", "(- (- a b) (** c (** d e)))"),
        ("-a!!(b) + c", "(+ (- (call (!! a) b)) c)"),
        ("a mod b / c", "(mod a (/ b c))"),
        ("-a.b(c)[d] * e", "(* (- (index (call (|.| a b) c) d)) e)"),
        ("a ++ b != c", "(++ a (!= b c))"),
        ("a bits.or b bits.(<<) 2 == c", "(== (bits.or a (bits.<< b 2)) c)"),
        ("a !in b && !c", "(&& (!in a b) (! c))"),
        ("f(a .., .. b, ..)", "(call f (.. a) (.. b) (..))"),
        ("a[0] := b + @c{d}", r#"(:= (index a 0) (+ b (call c (brackets "d"))))"#),
    ]);
}

#[test]
fn operators_with_no_order_are_unknown_but_keep_what_is_sure() {
    check(&[
        ("a <= b <= c", "(unknown a <= b <= c)"),
        ("!a * b", "(unknown ! a * b)"),
        ("a <+> f(b)", "(<+> a (call f b))"),
        ("a <+> b * c ** d", "(unknown a <+> b * (** c d))"),
        ("sow a + b", "(unknown sow a + b)"),
        ("sow a = b + c: d - e", "(unknown sow a = (+ b c) (block (- d e)))"),
        ("a && b.c := 1", "(unknown (&& a (|.| b c)) := 1)"),
        ("sow ~from a / b ~to f(c)", "(unknown sow #:from a / b #:to (call f c))"),
        (
            "kind A | B(c :: D): e + f",
            "(unknown kind A (alts (block (clause (terms B (parens (terms c :: D))) (block (+ e f))))))",
        ),
        ("a .. .b", "(unknown a .. |.| b)"),
        ("a *", "(unknown a *)"),
        ("* a", "(unknown * a)"),
    ]);
}

#[test]
fn the_parentheses_of_an_unknown_form_may_hold_parameters() {
    check(&[
        ("sow bed(a :: B, c + d): e", "(unknown sow (call bed (clause a :: B) (+ c d)) (block e))"),
        ("args (a :: B = c)", "(call args (clause (clause a :: B) = c))"),
        (
            "beds.operator ((a :~ B) < c): d",
            "(unknown (call (|.| beds operator) (terms (parens (terms a :~ B)) < c)) (block d))",
        ),
        ("sow(a :: B)", "(call sow (:: a B))"),
    ]);
}

#[test]
fn an_annotation_ends_where_its_own_operators_do() {
    check(&[
        ("a + b :: List.of(C) * d", "(* (:: (+ a b) (call (|.| List of) C)) d)"),
        ("a :: B && C", "(:: a (&& B C))"),
        ("a is_a B && c", "(&& (is_a a B) c)"),
        ("a matches [b] && c", "(&& (matches a (brackets b)) c)"),
    ]);
}

#[test]
fn forms_have_their_parts() {
    check(&[
        ("let a :: B = c + 1", "(form let (:: a B) = (+ c 1))"),
        ("1 + if a < b | c | d", "(+ 1 (form if (< a b) (alts (block c) (block d))))"),
        (
            "fun f(~k: a = 1 + 2): a",
            "(form fun f (parens (clause #:k (block (clause a = (+ 1 2))))) (block a))",
        ),
        (
            "match a | b when b > 1: c",
            "(form match a (alts (block (clause (when b (> b 1)) (block c)))))",
        ),
        ("for List (a in b ++ c): a", "(form for List (parens (clause a in (++ b c))) (block a))"),
        ("check a + b ~is c", "(form check (clause (+ a b) #:is c))"),
        ("def mutable a :~ B = c", "(form def (form mutable (clause a :~ B)) = c)"),
        (
            "export: meta 1: all_from(a/b)",
            "(form export (block (form meta (terms 1 (block (terms all_from (parens (terms a / b))))))))",
        ),
        ("import garden/beds", "(form import (terms garden / beds))"),
        (
            "class A(b :: C): private field d = -e",
            "(form class A (parens (clause b :: C)) (block (form private (form field (clause d = (- e))))))",
        ),
    ]);
}

#[test]
fn a_file_declares_operators() {
    let after =
        |declaration: &str, expected| check(&[(&format!("{declaration}\na <+> b * c"), expected)]);
    after("operator (x <+> y):\n  ~weaker_than: *\n  x", "(<+> a (* b c))");
    after("operator (x :: X) <+> y:\n  ~order: exponentiation\n  x", "(* (<+> a b) c)");
    after(
        "export operator <+>:\n  ~stronger_than arithmetic\n| (x <+> y) :: X: x",
        "(* (<+> a b) c)",
    );
    after("operator x <+> y: x", "(unknown a <+> b * c)");
    after("operator x <+> y:\n  ~order: mine\n  x", "(unknown a <+> b * c)");
    check(&[
        ("operator x under y: x\na under b under c", "(under (under a b) c)"),
        ("operator (x %): x\noperator √ x: x\nf(a %, √ b)", "(call f (% a) (√ b))"),
    ]);
}

#[test]
fn a_known_word_that_a_file_redefines_is_unknown() {
    check(&[
        ("block: operator x + y: x\na + b * c", "(unknown a + b * c)"),
        ("expr.macro '$x + $y': x\na + b * c", "(unknown a + b * c)"),
        ("macro 'when $x': x\nwhen a | b", "(unknown when a (alts (block b)))"),
        ("macro 'sow $x': x\nsow == a", "(unknown sow == a)"),
    ]);
}

#[test]
fn a_projects_form_is_read_like_a_known_one() {
    let languages =
        Languages::default().like("my.provided", "when").unwrap().like("<+>", "+").unwrap();
    check_with(
        &languages,
        &[(
            "my.provided a <+> b * c | d",
            "(form my |.| provided (<+> a (* b c)) (alts (block d)))",
        )],
    );
}

#[test]
fn shplait_has_its_own_table() {
    check_with(
        &Languages::default().choose(LanguageName::Shplait),
        &[
            ("let a = b + 1: a", "(form let a = (+ b 1) (block a))"),
            ("type F = A * B -> C", "(form type F = (-> (* A B) C))"),
            ("a +& b + c", "(unknown a +& b + c)"),
        ],
    );
}

#[test]
fn a_qualifier_is_no_value() {
    let role_of_first_term = |text: &str| {
        let document = Document::parse(text, Notation::Shrubbery);
        let last = shrub_group::lower(&document).groups.pop().unwrap();
        let reading =
            Languages::default().grammar(&document).unwrap().read(&last.terms, Context::TOP);
        reading.phrases()[0].role
    };
    for text in [
        "math.pi",
        "List.of",
        "_Bed.a",
        "bed_meta.pack",
        "import: \"../beds.rhm\"\nbeds.a",
        "import a/b as c\nc.d",
        "str.s",
        "import \"a.rhm\"!c\nc.d",
        "import: a/b: expose: e as f\nb.d",
        "import: meta -1: a as c: rename: e as f\nc.d",
    ] {
        assert_eq!(role_of_first_term(text), Role::Namespace, "{text}");
    }
    for text in ["beds.a", "import a/beds open\nbeds.a", "M.rows", "str.length"] {
        assert_eq!(role_of_first_term(text), Role::Expression, "{text}");
    }
}

#[test]
fn long_chains_do_not_overflow_the_stack() {
    for link in ["a + ", "a ** ", "- ", "a.", "a <+> ", "a "] {
        let document = Document::parse(link.repeat(30_000) + "z", Notation::Shrubbery);
        let forest = enforest_with(&document, &*Languages::default().grammar(&document).unwrap());
        assert_eq!(
            forest.expressions().next().unwrap().range().len(),
            (document.text().len() as u32).into()
        );
    }
}
