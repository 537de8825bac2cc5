//! What a rename changes, asks about and refuses.

use shrub_syntax::TextEdit;

use crate::Fixture;

/// The files that change, then the unsure places, or else the refusal.
#[track_caller]
fn check(marked: &str, new: &str, expected: &str) {
    let fixture = Fixture::new(marked);
    let outcome = match fixture.workspace().rename(&fixture.file, fixture.offset, new) {
        Ok(renaming) => {
            let texts = renaming
                .files
                .iter()
                .map(|edits| TextEdit::apply_all(edits.file.text(), &edits.sure).unwrap());
            texts.chain(renaming.unsure.iter().map(|place| format!("\nunsure: {place}"))).collect()
        }
        Err(refusal) => refusal.to_string(),
    };
    assert_eq!(outcome, expected);
}

#[test]
fn only_the_binding_changes_and_aligned_lines_move() {
    check(
        "fun f($0n): g(n, [n,\n                b.n, #'n])\nfun g(n): n",
        "rows",
        "fun f(rows): g(rows, [rows,\n                      b.n, #'n])\nfun g(n): n",
    );
    check("operator a $0<+> b: a\n1 <+> 2", "+++", "operator a +++ b: a\n1 +++ 2");
    check("def $0n = 1\nn", "#{a-b}", "def #{a-b} = 1\n#{a-b}");
}

#[test]
fn a_class_and_a_constructor_of_its_name_change_together() {
    let renamed = "class Row(n):\n  constructor Row(): super(1)\nRow()";
    check("class Bed(n):\n  constructor $0Bed(): super(1)\nBed()", "Row", renamed);
    check("class $0Bed(n):\n  constructor Bed(): super(1)\nBed()", "Row", renamed);
    check(
        "class $0Bed(n):\n  constructor\n  | Bed(): super(1)\n  | Bed(n): super(n)",
        "Row",
        "class Row(n):\n  constructor\n  | Row(): super(1)\n  | Row(n): super(n)",
    );
}

#[test]
fn a_keyword_stays() {
    check("fun f(~scale): $0scale\nf(~scale: 1)", "k", "fun f(~scale: k): k\nf(~scale: 1)");
    check("fun f(~scale = 1 + 2, n): $0scale", "k", "fun f(~scale: k = 1 + 2, n): k");
    check("class Bed(~$0rows)\nBed(~rows: 1).rows", "n", "class Bed(~rows: n)\nBed(~rows: 1).n");
}

#[test]
fn it_reaches_every_file_that_imports_the_name() {
    check(
        "import \"a.rhm\"\na.$0n\n//- a.rhm\nexport: n\ndef n = 1\n//- b.rhm\nimport \"a.rhm\" expose: n as m\ndef n = m\n",
        "k",
        "import \"a.rhm\"\na.k\nexport: k\ndef k = 1\nimport \"a.rhm\" expose: k as m\ndef n = m\n",
    );
}

#[test]
fn what_one_export_or_one_override_joins_is_renamed_together() {
    check(
        "export: n\ndef $0n = 1\nannot.macro 'n': 'Int'",
        "k",
        "export: k\ndef k = 1\nannot.macro 'k': 'Int'",
    );
    check(
        "interface Wet:\n  method water()\nclass Bed():\n  implements Wet\n  override $0water(): 1",
        "soak",
        "interface Wet:\n  method soak()\nclass Bed():\n  implements Wet\n  override soak(): 1",
    );
}

#[test]
fn a_name_that_is_taken_is_refused() {
    check("class Bed()\nfun f($0a): a", "Bed", "`Bed` is already defined, at main.rhm:1:7");
    check("fun f($0a): a", "List", "`List` has a meaning in the language");
    check("fun area($0w, h): 1", "h", "`h` is already defined, at main.rhm:1:13");
    check("def $0a = 1\nfun b(): 2", "b", "`b` is already defined, at main.rhm:2:5");
    check("let [$0a, b] = c", "b", "`b` is already defined, at main.rhm:1:9");
    check("let $0a = 1\nlet b = a", "b", "let b = 1\nlet b = b");
    check(
        "class A($0n):\n  nonfinal\nclass B(m):\n  extends A",
        "m",
        "`m` is already defined, at main.rhm:3:9",
    );
    check(
        "export def $0a = 1\n//- b.rhm\nexport def b = 1\n//- c.rhm\nimport:\n  \"main.rhm\" open\n  \"b.rhm\" open",
        "b",
        "`b` is already defined, at b.rhm:1:12",
    );
}

#[test]
fn a_capture_is_refused() {
    check(
        "class $0A()\nfun f(b): b",
        "b",
        "this `b` would refer to something else, at main.rhm:2:7",
    );
    check(
        "def $0a = 1\nfun f(b): a + b",
        "b",
        "this `a` would refer to another `b`, at main.rhm:2:11",
    );
    check(
        "fun f($0a): println(a)",
        "println",
        "this `println` would refer to something else, at main.rhm:1:11",
    );
    check(
        "fun f($0a): a :: Any",
        "Any",
        "this `Any` would refer to something else, at main.rhm:1:16",
    );
    check(
        "export def $0a = 1\n//- b.rhm\nimport \"main.rhm\" open\nprint(1)",
        "print",
        "this `print` would refer to something else, at b.rhm:2:1",
    );
}

#[test]
fn what_is_not_the_projects_own_is_refused() {
    check(
        "$0println(1)",
        "say",
        "`println` is not defined in the project; it comes from the language, a library or a macro",
    );
    check("import \"a.rhm\"\n$0a.n", "b", "`a` is part of a module's path");
    check(
        "class A():\n  implements Printable\n  override $0describe(m, r): 1",
        "b",
        "`describe` overrides a member of the language or a library, at main.rhm:3:12",
    );
    check("def $0a = 1", "match", "`match` has a meaning in the language");
    check("def $0a = 1", "b c", "`b c` is not a name");
}

#[test]
fn what_may_or_may_not_be_meant_is_listed() {
    check(
        "fun $0f(v): v\nimmediate_callee.macro 'f': '1'\n1 |> f",
        "g",
        "fun g(v): v\nimmediate_callee.macro 'f': '1'\n1 |> f\nunsure: main.rhm:3:6",
    );
    check(
        "class A($0n)\nfun f(p :: Pair): p.first.n",
        "m",
        "class A(m)\nfun f(p :: Pair): p.first.n\nunsure: main.rhm:2:27",
    );
    check(
        "class A($0pi)\n[math.pi, it.pi]",
        "m",
        "class A(m)\n[math.pi, it.pi]\nunsure: main.rhm:2:14",
    );
    check(
        "class Bed($0rows)\nfun f(b :: Bed, c, d :: List): [b.rows, c.rows, d.rows]",
        "n",
        "class Bed(n)\nfun f(b :: Bed, c, d :: List): [b.n, c.rows, d.rows]\nunsure: main.rhm:2:43",
    );
    check(
        "def $0n = 1\nwith_bed n = 2: n",
        "m",
        "def m = 1\nwith_bed n = 2: n\nunsure: main.rhm:2:10\nunsure: main.rhm:2:17",
    );
    check("enum Soil | $0clay\n#'clay", "loam", "enum Soil | loam\n#'clay\nunsure: main.rhm:2:3");
}
