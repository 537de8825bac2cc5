use std::sync::Arc;

use shrub_rhombus::Languages;
use shrub_syntax::{Document, Notation};

use crate::{Code, Error, Match, Pattern, Rewrite, Rewritten, Rule, Template};

fn pattern(text: &str, notation: Notation) -> Pattern {
    Pattern::parse(text, notation).unwrap().in_language(Arc::new(Languages::default()))
}

fn apply(from: &str, to: &str, code: &str) -> Rewritten {
    let rewrite = Rewrite::new(pattern(from, Notation::Shrubbery), to).unwrap();
    rewrite.apply(&Document::parse(code, Notation::Shrubbery)).unwrap()
}

#[track_caller]
fn finds(wanted: &str, code: &str, expected: &[&str]) {
    let document = Document::parse(code, Notation::Shrubbery);
    let matches = pattern(wanted, Notation::Shrubbery).find(&document).unwrap();
    assert_eq!(Vec::from_iter(matches.iter().map(|found| &code[found.range()])), expected);
}

#[track_caller]
fn gives(from: &str, to: &str, code: &str, expected: &str) {
    let result = apply(from, to, code);
    assert_eq!((result.document.text(), &result.refusals[..]), (expected, &[][..]));
}

#[track_caller]
fn refuses(from: &str, to: &str, code: &str, reason: &str) {
    let result = apply(from, to, code);
    assert_eq!(result.document.text(), code);
    let [refusal] = &result.refusals[..] else { panic!("{:?}", result.refusals) };
    assert!(refusal.error == Error::Meaning && refusal.reason.contains(reason), "{refusal}");
}

#[test]
fn a_match_is_a_whole_expression() {
    finds("dig($x)", "bed.dig(1) + dig(2)\nfun dig(x): 3", &["dig(2)"]);
    finds("$a * $b", "p + f(q).r * -s ** 2 * t < u", &["f(q).r * -s ** 2 * t", "f(q).r * -s ** 2"]);
    finds("-$x", "a - b * -c", &["-c"]);
    finds("[$x]", "a[1] ++ [2]", &["[2]"]);
    finds("f($a * $b)", "f(a * b + c)\nf(a.b * c)", &["f(a.b * c)"]);
}

#[test]
fn what_is_no_expression_or_is_not_known_is_no_match() {
    finds("$a / $b", "import garden/beds\n'a / b $(c / d)'", &["c / d"]);
    finds("$a + $b", "a + b <+> c\nsow d + e\nsow: f + g", &["f + g"]);
    finds("$o.$m()", "import a as rkt\nrkt.send (bed).dig()", &[]);
    finds("$a <+> $b", "f(a) <+> b\na <+> b * c", &["f(a) <+> b"]);
    finds("two($a, $r, ...)", "two(x, ...)\ntwo(y, x, ...)", &["two(y, x, ...)"]);
    finds("two($a, $b)", "two(x, ...)\ntwo(x, y)", &["two(x, y)"]);
}

#[test]
fn only_a_pattern_with_a_name_or_an_annotation_matches_bindings_and_annotations() {
    let code = "fun f(Bed(a) :: A || B): Bed(a || b)";
    finds("$a || $b", code, &["a || b"]);
    finds("Bed($a)", code, &["Bed(a)", "Bed(a || b)"]);
    finds("$a :: $b", code, &["Bed(a) :: A || B"]);
}

#[test]
fn a_name_or_what_is_no_expression_matches_terms() {
    finds("dig", "bed.dig\n'dig'", &["dig", "dig"]);
    finds("~depth: $d", "dig(~depth: 1 + 2)", &["~depth: 1 + 2"]);
    finds("sow $x", "a + sow b c", &["sow b c"]);
    finds("dig($x)", "#lang shrubbery\nbed.dig(1)", &["dig(1)"]);
}

#[test]
fn a_hole_takes_a_whole_part_of_a_form() {
    gives("def $x = $e", "let $x = $e", "def a :: Int = b + 1", "let a :: Int = b + 1");
    gives("check $a ~is $b", "same($a, $b)", "check a + 1 ~is b * 2", "same(a + 1, b * 2)");
    gives("when $c | $b", "unless !$c | $b", "when a < 1\n| b\n  c", "unless !(a < 1)\n| b\n  c");
    gives(
        "method $m(): $b",
        "property $m: $b",
        "class A():\n  method a():\n    b\n    c",
        "class A():\n  property a:\n    b\n    c",
    );
}

#[test]
fn parentheses_go_only_where_they_are_needed() {
    gives("half($x)", "$x / 2", "half(a * b) + half(c - d) ** 2", "a * b / 2 + ((c - d) / 2) ** 2");
    gives("half($x)", "$x / 2", "half((a))", "(a) / 2");
    gives("sq($x)", "f($x) * $x", "sq(a + b)", "f(a + b) * (a + b)");
    gives("$a - $b", "$b - $a", "a - b - c", "c - (b - a)");
    gives("id($x)", "$x", "id(id(a + b)) * id(id(c))", "(a + b) * c");
    gives("limit", "top - 1", "limit * 2 + f(limit)", "(top - 1) * 2 + f(top - 1)");
    gives("~gap: $g", "~gap: $g * 2", "f(~gap: a + b)", "f(~gap: (a + b) * 2)");
}

#[test]
fn each_round_of_a_repetition_is_decided_alone() {
    gives(
        "all($x, ...)",
        "[$x * 2, ...]",
        "all(a, b + c, d / e)",
        "[a * 2, (b + c) * 2, d / e * 2]",
    );
    gives("[$k + $v, ...]", "[$v - $k, ...]", "[a + b * c, d + e + f]", "[b * c - a, f - (d + e)]");
}

#[test]
fn an_unknown_order_always_gets_parentheses() {
    gives("half($x)", "$x / 2", "a <+> half(b <+> c)", "a <+> ((b <+> c) / 2)");
    gives("id($x)", "$x", "def a = id(b <+> c + d)", "def a = b <+> c + d");
    gives("my_fun", "private my_fun", "my_fun f(): 1", "private my_fun f(): 1");
}

#[test]
fn a_range_with_no_end_needs_parentheses_unless_it_ends_its_group() {
    gives("id($x)", "$x", "[id(a ..) + b, id(..) + b, id(a ..)]", "[(a ..) + b, (..) + b, a ..]");
}

#[test]
fn a_form_needs_parentheses_unless_it_ends_its_group() {
    gives("id($x)", "$x", "id(if a | b | c) + id(if d | e | f)", "(if a | b | c) + if d | e | f");
    gives("id($x)", "$x", "when id(block: a) | b", "when (block: a) | b");
    gives("or($a, $b)", "if $a\n| #true\n| $b", "or(a, b) && c", "(if a\n | #true\n | b) && c");
}

#[test]
fn what_parentheses_cannot_mend_is_refused() {
    refuses("log($x)", "", "a * log(b)", "without its operand");
    refuses("log($x)", "", "(log(b)) * a", "without its operand");
    refuses("log($x)", "$x +", "log(b)", "without its operand");
    refuses("log($x)", "start(); $x", "f(log(b))", "one argument");
    refuses("log($x)", "start(); $x", "a + log(b)", "one operand");
    refuses("log($x)", "def y = $x", "f(log(b))", "a definition");
    refuses("block: $b", "run($b)", "block: a; b", "several groups");
    refuses("block: $b", "$b", "f(block: a; b)", "several groups");
    refuses("half($x)", "$x / 2", "half(~of: a)", "keyword argument");
    refuses("half($x)", "part(~of: $x)", "half(& all)", "a body");
    refuses("$x.abs($y)", "abs($x, $y)", "math.abs(a)", "namespace");
    refuses("$x.f()", "f($x)", "import a/port\nport.input.f()", "namespace");
    refuses("$x.f()", "f($x)", "import .beds as b\nb.f()", "namespace");
    refuses("$x.$m(1)", "($x).$m(1)", "beds.Plot(1)", "namespace");
    refuses("$x.f()", "f($x)", "alias 'a': 'b'\na.f()", "namespace");
    refuses("$x.f()", "f($x)", "defn.macro 'kinds $x ...': ''\nkinds A | b(f)\nb.f()", "namespace");
    refuses("$x.f()", "f($x)", "import garden open\nRAKE.f()", "namespace");
    refuses("$x.f()", "f($x)", "import garden open\ntools.hand.f()", "namespace");
    refuses("$x.f()", "f($x)", "import garden.tools\ntools.f()", "namespace");
    refuses("$x.f()", "f($x)", "import garden: expose tools\ntools.f()", "namespace");
    refuses("size", "a + b", "bed.size", "a name");
    refuses("$x.f()", "($x).f()", "send bed.f()", "unknown form");
    refuses("all($x, ...)", "[pot($x), ...]", "all(a, ...)", "`...`");
    refuses("$a + $b", "add($a, $b)", "(_ + 1)", "`_`");
    refuses("get($m)", "bed.$m", "get(a + b)", "a name");
    refuses("$a[$i]", "$a.get($i)", "a[0] := 1", "assign");
}

#[test]
fn whole_statements_and_arguments_may_go_or_multiply() {
    gives("log($x)", "", "f(log(a), b)", "f(b)");
    gives("block: $b", "$b", "fun f():\n  block:\n    a\n    b\n  c", "fun f():\n  a\n  b\n  c");
    gives("log($x)", "$x, $x", "f(log(a))", "f(a, a)");
    gives("log($x)", "start()\n$x", "block:\n  log(a)", "block:\n  start()\n  a");
}

#[test]
fn a_long_chain_is_rewritten() {
    let chain = vec!["a"; 3000].join(" + ");
    let result = apply("id($x)", "$x", &format!("id({chain}) * 2"));
    assert_eq!(result.document.text(), format!("({chain}) * 2"));
}

#[test]
fn a_formula_goes_by_its_table() {
    let rewrite = Rewrite::new(pattern("$a * $b", Notation::Formula), "$a + $b").unwrap();
    let result = rewrite.apply(&Document::parse("f(a) * b / c = d", Notation::Formula)).unwrap();
    assert_eq!(result.document.text(), "(f(a) + b) / c = d");
}

#[test]
fn a_stack_moves_into_braces() {
    let from = pattern("if $c then $a else $b", Notation::Formula);
    let rewrite = Rewrite::new(from, "if $c { $a } else $b").unwrap();
    let code = Document::parse("if wet then\n  1\n  2\nelse 3", Notation::Formula);
    assert_eq!(rewrite.apply(&code).unwrap().document.text(), "if wet {\n  1\n  2\n} else 3");
}

#[test]
fn the_relatives_have_their_idioms() {
    let (bangra, sapling, tuplex) = (Notation::Bangra, Notation::Sapling, Notation::Tuplex);
    let suites = "if a: b()\nif c:\n    d()\n";
    for (notation, from, to, code, expected) in [
        (bangra, "(sow $a)", "(dig $a)", "sow 1 2\nsow 1\n", "sow 1 2\ndig 1\n"),
        (sapling, "sow($a)", "dig($a)", "sow (a)\nsow(b)", "sow (a)\ndig(b)"),
        (sapling, "sow ($a)", "dig ($a)", "sow (a)\nsow(b)", "dig (a)\nsow(b)"),
        (tuplex, "if $c: $b", "while $c: $b", suites, "while a: b()\nwhile c:\n    d()\n"),
        (
            tuplex,
            "if $c: $b",
            "if $c: {e(); $b;}",
            suites,
            "if a: {e(); b();}\nif c: {e(); d();}\n",
        ),
        (
            tuplex,
            "if $c:\n    $b",
            "if $c:\n    e()\n    $b",
            suites,
            "if a:\n    e()\n    b()\nif c:\n    e()\n    d()\n",
        ),
    ] {
        let rewrite = Rewrite::new(pattern(from, notation), to).unwrap();
        let result = rewrite.apply(&Document::parse(code, notation)).unwrap();
        assert_eq!(result.document.text(), expected);
    }
}

#[test]
fn the_head_of_a_form_matches_terms_and_is_read_as_that_form() {
    gives("for ($x: $e, ...)", "for ($x in $e, ...)", "for (a: b :~ C): a", "for (a in b :~ C): a");
    gives("each $x ...: $e", "each $x ... in $e", "for: each a: b || c", "for: each a in b || c");
    finds("fun($a)", "map(fun(x): x)", &["fun(x)"]);
    finds("class $n()", "class A()\nclass B(): c", &["class A()", "class B()"]);
}

#[test]
fn a_definition_may_be_among_the_arguments_of_a_macro() {
    gives("enum $n: $c; ...", "enum $n | $c | ...", "doc(enum A: b; c)", "doc(enum A | b | c)");
}

#[test]
fn a_rule_may_ask_for_terms() {
    let count = |option: &str| {
        let rule = Rule::parse_all(&format!("[[rule]]\nid = 'r'\npattern = 'dig($x)'\n{option}"))
            .unwrap()
            .remove(0);
        let rule = rule.in_language(Arc::new(Languages::default()));
        rule.findings(&Document::parse("dig(1).dig(2)", Notation::Shrubbery)).unwrap().len()
    };
    assert_eq!((count(""), count("match = 'terms'")), (1, 2));
}

#[test]
fn a_field_with_its_annotation_is_matched_as_a_binding_is() {
    let class =
        "class A(a :: Int, mutable b :: Int = 0):\n  field c :: Int: 1\nlet mutable d :: Int = 2";
    gives("$x :: Int", "$x :~ Nat", class, &class.replace(":: Int", ":~ Nat"));
    gives("$x :: Int", "$x", class, &class.replace(" :: Int", ""));
    gives(
        "$x :: Int",
        "mutable $x :: Int",
        "class A(a :: Int = 0)",
        "class A(mutable a :: Int = 0)",
    );
    refuses("$x :: Int", "($x :: Int)", "class A(a :: Int)", "a name and its annotation");
}

#[test]
fn a_hole_takes_any_reducer() {
    for reducer in ["List", "List.of(Int)", "values(sum = 0)"] {
        let [old, new] = [":", " in"].map(|word| format!("for {reducer} (a{word} b): a"));
        gives("for $r ($x: $e, ...)", "for $r ($x in $e, ...)", &old, &new);
        gives("for $r ($x: $e): $b", "for $r ($x in $e): $b", &old, &new);
    }
    gives("for $r ($x: $e)", "for $r ($x in $e)", "'for Set (a: b): a'", "'for Set (a in b): a'");
}

#[test]
fn a_match_that_is_left_is_not_counted_on_for_the_parentheses_of_others() {
    let result = apply("$a * $b", "f(get_$a) + $b", "(p) * q * r");
    assert_eq!((result.document.text(), result.left.len()), ("(p) * q * r", 2));
    let result = apply("$a ** $b", "get_$a + $b", "(p) ** q ** r");
    assert_eq!((result.document.text(), result.left.len()), ("(p) ** (get_q + r)", 1));
}

#[test]
fn the_patterns_of_any_are_decided_together() {
    let rule = "[[rule]]\nid = 'r'\nany = ['half($x)', '$x.half()']\ntemplate = '$x / 2'";
    let rule = Rule::parse_all(rule).unwrap().remove(0).in_language(Arc::new(Languages::default()));
    let code = Document::parse("half(a + b).half() * half(c.half())", Notation::Shrubbery);
    let fixed = rule.fix_where(&code, |_| true).unwrap().unwrap();
    assert_eq!(fixed.document.text(), "(a + b) / 2 / 2 * (c / 2 / 2)");
}

#[test]
fn the_code_of_a_closure_gets_parentheses_too() {
    let rewritten = |code: &str, template: &dyn Fn(&Match) -> Code| {
        let (from, document) =
            (pattern("id($x)", Notation::Shrubbery), Document::parse(code, Notation::Shrubbery));
        let result = from.rewrite_with(&document, |found| Ok(Some(template(found)))).unwrap();
        (result.document.text().to_owned(), result.left.len())
    };
    let filled = |template: &str, code: Code| {
        Template::parse(template, Notation::Shrubbery).unwrap().fill([("x", code)]).unwrap()
    };
    let copy = |found: &Match| found.code("x");
    let double = |found: &Match| filled("$x * 2", copy(found));
    assert_eq!(rewritten("id(id(a + b)) * id(c)", &copy), ("(a + b) * c".into(), 0));
    assert_eq!(rewritten("id(id(a + b)) ** 3", &double), ("((a + b) * 2 * 2) ** 3".into(), 0));
    assert_eq!(
        rewritten("f(id(a), id(b) * c)", &|_| "1 + 2".into()),
        ("f(1 + 2, (1 + 2) * c)".into(), 0)
    );
    let nested = |found: &Match| filled("[-$x]", filled("$x - 1", copy(found)));
    assert_eq!(rewritten("id(a || b)", &nested), ("[-((a || b) - 1)]".into(), 0));
    let each = |found: &Match| filled("[$x * 2, ...]", Code::join([copy(found), "c - d".into()]));
    assert_eq!(rewritten("id(a)", &each), ("[a * 2, (c - d) * 2]".into(), 0));
    assert_eq!(rewritten("id(~of: a)", &double), ("id(~of: a)".into(), 1));
    assert_eq!(rewritten("a * id(b)", &|_| Code::join([])), ("a * id(b)".into(), 1));
}

#[test]
fn an_expression_matches_no_mere_terms_where_its_operator_is_redefined() {
    finds("$a is_a $b", "expr.macro '$x is_a $y': '1'\nf(bed) is_a Plot", &[]);
    finds("sow $a", "expr.macro 'sow $x': '1'\nsow oak", &["sow $x", "sow oak"]);
}

#[test]
fn a_misplaced_declaration_is_no_obstacle() {
    finds("sow($x)", "beds = :rows\n  export import a/b\nsow(1)", &["sow(1)"]);
}

#[test]
fn what_a_file_binds_itself_is_a_value_whatever_it_imports() {
    let code = |calls| format!("import garden open\nfun dig(bed): [{calls}]");
    let (old, new) = ("bed.f(), this.f(), rake().f()", "f(bed), f(this), f(rake())");
    gives("$x.f()", "f($x)", &code(old), &code(new));
}

#[test]
fn an_operand_is_not_split_by_the_form_around_it() {
    gives("id($x)", "$x", "{id(fun (a): a)}", "{(fun (a): a)}");
    gives("id($x)", "$x", "[id(fun (a): a)]", "[fun (a): a]");
    refuses("all($x, ...)", "{$x, ...}", "all(fun (a): a, b)", "a key");
    gives("id($x)", "$x", "def a = id(bind b = c: d)", "def a = (bind b = c: d)");
    gives("id($x)", "$x", "Closeable.let a = id(block: b)", "Closeable.let a = (block: b)");
    gives("has($x)", "$x in all", "for (a in has(b)): a", "for (a in (b in all)): a");
}

#[test]
fn a_blank_stays_a_parameter_of_the_same_call() {
    gives("sow($x, $y)", "bed.plant($y, $x)", "sow(_, 2)", "bed.plant(2, _)");
    gives("sow($x, ...)", "plant(0, $x, ...)", "sow(_, _)", "plant(0, _, _)");
    for template in ["$x", "[$x, $y]", "sow(wet($x), $y)", "sow($x, $x)", "sow($y)"] {
        refuses("sow($x, $y)", template, "sow(_, 2)", "`_`");
    }
    refuses("sow($x, $y)", "sow($y, $x)", "sow(_, _)", "`_`");
    refuses("($x)", "$x", "f((_ + 1))", "`_`");
    gives("f(($x))", "g(0, ($x))", "f((_ + 1))", "g(0, (_ + 1))");
}

#[test]
fn what_is_no_value_stays_in_a_list_that_can_have_it() {
    gives("all($x, ...)", "[$x, ...]", "all(a, & b, c, ...)", "[a, & b, c, ...]");
    gives("old($x)", "new($x)", "old(~k: 1); old(& a)", "new(~k: 1); new(& a)");
    gives("Old($x)", "New($x)", "def Old(~k) = a", "def New(~k) = a");
    refuses("all($x, ...)", "[$x, ...]", "all(a, ~k: 1)", "an element");
    refuses("all($x, ...)", "[pot($x), ...]", "all(a, & b)", "an element");
    refuses("all($x, ...)", "block: $x; ...", "all(a, ...)", "a body");
    refuses("id($x)", "($x)", "id(& a)", "an element");
    refuses("id($x)", "a[$x]", "id(& a)", "an element");
    refuses("id($x)", "$x", "id(~k: 1)", "a body");
    refuses("twice($x)", "$x, $x", "[twice(a), ...]", "repeats");
    refuses("twice($x)", "$x, $x", "b[twice(a)]", "one operand");
}

#[test]
fn a_binding_or_an_annotation_stays_one() {
    gives("Bed($x)", "Plot($x, ~wet: _)", "def Bed(a) = b", "def Plot(a, ~wet: _) = b");
    refuses("Bed($x)", "Plot($x + 1)", "def Bed(a) = b", "a binding");
    refuses("Many($x)", "$x * 2", "a :: Many(B)", "an annotation");
}

#[test]
fn a_block_keeps_its_last_expression() {
    gives("log($x)", "", "when a | log(a); dig()", "when a | dig()");
    refuses("log($x)", "", "when a | log(a)", "nothing in it");
    refuses("log($x)", "", "sow(~depth: log(a))", "nothing in it");
    let result = apply("log($x)", "", "fun f():\n  log(a)\n  log(b)\n");
    assert_eq!((result.document.text(), result.refusals.len()), ("fun f():\n  log(b)\n", 1));
}

#[test]
fn a_hole_takes_the_keyword_of_a_case() {
    let (cases, code) = ("match $v | $p: $b | ...", "match a | 1: b | ~else: c");
    gives(cases, "match -$v | $p: $b | ...", code, "match -a | 1: b | ~else: c");
    refuses(cases, "cond | $v == $p: $b | ...", code, "an operand");
}
