//! Completion, hover, signatures, the outline, colours and unused names.

use expect_test::expect;
use shrub_ide::{Colour, Symbol};

use crate::Fixture;

/// The completions that are no forms.
fn names(marked: &str) -> String {
    let fixture = Fixture::new(marked);
    let all = fixture.workspace().completions(&fixture.file, fixture.offset);
    Vec::from_iter(all.into_iter().filter(|one| one.colour != Colour::Form).map(|one| one.text))
        .join(" ")
}

#[test]
fn completion_offers_what_is_in_scope() {
    assert_eq!(
        names("def a = 1\nfun f(b):\n  let c = 1\n  $0\n  let d = 1\nfun g(e): e"),
        "a b c f g"
    );
    assert_eq!(names("import \"a.rhm\"\na.$0\n//- a.rhm\nexport: n\ndef n = 1\ndef m = 1"), "n");
    assert_eq!(names("class Bed(rows)\nfun f(b :: Bed): b.r$0"), "rows");
    assert_eq!(names("fun f(~depth = 1, ~gap: g): 1\nf(~gap: 1, ~$0)"), "~depth");
    assert_eq!(names("fun f(~depth): 1\nf($0"), "~depth f");
    let fixture = Fixture::new("ma$0");
    assert!(
        fixture
            .workspace()
            .completions(&fixture.file, fixture.offset)
            .iter()
            .any(|one| one.text == "match")
    );
}

#[test]
fn completion_keeps_out_of_what_is_no_code() {
    for marked in
        ["def a = 1 // a$0", "def a = \"a$0\"", "def a = @str{a$0}", "def a$0", "def a = #'a$0"]
    {
        let fixture = Fixture::new(marked);
        assert_eq!(fixture.workspace().completions(&fixture.file, fixture.offset), [], "{marked}");
    }
}

#[test]
fn a_description_has_the_header_and_the_comment() {
    let describe = |marked| {
        let fixture = Fixture::new(marked);
        let about = fixture.workspace().describe(&fixture.file, fixture.offset).unwrap();
        (about.header, about.comment)
    };
    assert_eq!(
        describe("// Sows\n// a row.\nexport fun sow(n) :: Int:\n  n\n$0sow(1)"),
        ("fun sow(n) :: Int".into(), "Sows\na row.".into())
    );
    assert_eq!(
        describe("/* Both. */\nfun\n| f(): 0\n| f(n): n\n$0f"),
        ("f()\nf(n)".into(), "Both.".into())
    );
    assert_eq!(describe("// Sows.\nfun sow(n :: Int): $0n"), ("n :: Int".into(), String::new()));
}

#[test]
fn a_signature_follows_the_arguments() {
    let active = |call: &str| {
        let fixture = Fixture::new(&format!(
            "fun f(a, ~k = 1, b, more, ...): 1\nclass A(x):\n  nonfinal\nclass B(y):\n  extends A\n{call}"
        ));
        let signature = fixture.workspace().signatures(&fixture.file, fixture.offset).pop()?;
        Some(signature.label[signature.parameters[signature.active?].clone()].to_owned())
    };
    assert_eq!(active("f($0)").unwrap(), "a");
    assert_eq!(active("f(1, ~k: $0)").unwrap(), "~k = 1");
    assert_eq!(active("f(1, ~k: 2, $0").unwrap(), "b");
    assert_eq!(active("f(1, 2, 3, [4$0])").unwrap(), "more");
    assert_eq!(active("B(1, $0)").unwrap(), "y");
    assert_eq!(active("f(1)$0"), None);
}

fn outline(text: &str) -> String {
    fn show(symbols: &[Symbol]) -> String {
        let one = |symbol: &Symbol| match &symbol.children[..] {
            [] => symbol.name.clone(),
            children => format!("{}({})", symbol.name, show(children)),
        };
        Vec::from_iter(symbols.iter().map(one)).join(" ")
    }
    let fixture = Fixture::new(text);
    show(&fixture.workspace().outline(&fixture.file))
}

#[test]
fn the_outline_has_each_definition() {
    assert_eq!(
        outline("def values(a, b) = f()\nlet Posn(x, y) = p\noperator (l <+> r): l"),
        "a b x y <+>"
    );
    assert_eq!(outline("fun\n| f(0): 1\n| f(n):\n    let m = n\n    def k = m\n    k"), "f(k)");
    assert_eq!(
        outline("class Bed(rows):\n  field wet = 0\n  method dig(n): n\nenum Soil | clay | loam"),
        "Bed(rows wet dig) Soil(clay loam)"
    );
    assert_eq!(
        outline("#lang shplait\ntype Tree\n| leaf(n :: Int)\n| fork()"),
        "Tree(leaf(n) fork)"
    );
    assert_eq!(
        outline(
            "#lang rhombus/scribble\n@section{Soil}\n@subsection{Wet @bold{clay}}\n@section(~tag: \"s\"){Seeds}\n"
        ),
        "Soil(Wet clay) Seeds"
    );
}

#[test]
fn symbols_are_found_in_every_file() {
    let fixture = Fixture::new("fun bed_count():\n  def bed = 1\n//- a.rhm\nclass Bed(rows)");
    let found = fixture.workspace().symbols("bed");
    assert_eq!(Vec::from_iter(found.iter().map(|(.., symbol)| &symbol.name)), ["Bed", "bed_count"]);
}

#[test]
fn colours_tell_names_apart() {
    let fixture = Fixture::new(
        "class Bed(rows)\nfun f(b :: Bed, n :: Int):\n  let m = b.rows\n  println(m.abs(), #'a)",
    );
    let colours = fixture.workspace().colours(&fixture.file);
    let shown = colours.iter().map(|one| {
        format!(
            "{} {:?}{}\n",
            &fixture.file.text()[one.range],
            one.colour,
            if one.is_definition { "!" } else { "" }
        )
    });
    expect![[r#"
        class Form
        Bed Name(Class)!
        rows Name(Field)!
        fun Form
        f Name(Function)!
        b Name(Parameter)!
        Bed Name(Class)
        n Name(Parameter)!
        Int Name(Annotation)
        let Form
        m Name(Variable)!
        b Name(Parameter)
        rows Name(Field)
        println Name(Function)
        m Name(Variable)
        abs Name(Method)
        a Symbol
    "#]]
    .assert_eq(&String::from_iter(shown));
}

#[test]
fn only_locals_are_unused() {
    let fixture = Fixture::new(
        "def top = 1\nfun f(a, b, _c):\n  let d = a\n  let d = 2\n  d\ninterface I:\n  method m(e)",
    );
    let unused = Vec::from_iter(
        fixture.workspace().unused(&fixture.file).map(|range| u32::from(range.start())),
    );
    assert_eq!(unused, [21, 35]);
}
