//! Programs typed key by key, with no indentation by hand.

use shrub_ide::{Direction, Indenter};
use shrub_rhombus::Languages;
use shrub_syntax::{Document, Notation, TextEdit, TextRange, TextSize};

/// The text after `keys`, in which `⇤` goes back a column.
fn typed(keys: &str, notation: Notation) -> String {
    let (languages, indenter, mut text) =
        (Languages::default(), Indenter::default(), String::new());
    for key in keys.chars() {
        text.extend(Some(key).filter(|&key| key != '⇤'));
        let (document, end) = (Document::parse(text.as_str(), notation), TextSize::of(&text));
        let edits = match key {
            '⇤' => indenter.shift(&document, TextRange::empty(end), Direction::Backward),
            _ => Vec::from_iter(indenter.in_language(&languages).after_key(&document, end, key)),
        };
        text = TextEdit::apply_all(&text, &edits).unwrap();
    }
    text.lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
}

fn assert_types_itself(notation: Notation, programs: &[&str]) {
    for &program in programs {
        let keys: Vec<_> = program.lines().map(str::trim_start).collect();
        assert_eq!(typed(&keys.join("\n"), notation), program);
    }
}

#[test]
fn enter_leaves_what_is_finished() {
    assert_types_itself(
        Notation::Shrubbery,
        &[
            "fun f(x): x + 1\nfun g(y): y * 2",
            "fun f(x):\n  let y:\n    sow(x)\n  water(y)\n  y\n\nfun g(): 2",
            "fun f(x):\n  let y = 1\n\n  y",
            "class Bed(w):\n  method area():\n    w * w\n  method dig():\n    w := 0\n    rest()\n\n  method rest(): 0",
            "import:\n  soil open\n  seed\n\ndef a = 1",
            "def a = sow(oak,\n            elm)\ndef b = sow(\n  ash\n)\nb",
            "check: 1 + 1\n       ~is 2\ncheck: 2 ~is 2\ndone",
            "fun f()\n  :: Int:\n    1",
        ],
    );
}

#[test]
fn a_bar_joins_the_run_that_has_room() {
    assert_types_itself(
        Notation::Shrubbery,
        &[
            "match x\n| 0: \"zero\"\n| 1:\n    a\n    b\n| ~else: c\nnext",
            "match x\n| 0:\n    if a\n    | b\n    | c\n| 1: if a | b | c\n| 2: d",
            "if a\n| let b = 1\n  when b\n  | c\n| if d\n  | e\n  | f",
            "cond\n| a:\n    match b\n    | 1: c\n    | _: d\n| e: f",
            "export syntax_class Seed:\n  kind: ~term\n| 'oak'\n| 'elm'",
            "fun\n| size([]): 0\n| size(l): 1",
        ],
    );
    let outer = "match a\n| 1:\n    match b\n    | 2: c\n| 3: d";
    assert_eq!(typed("match a\n| 1:\nmatch b\n| 2: c\n⇤⇤| 3: d", Notation::Shrubbery), outer);
}

#[test]
fn an_operator_continues_the_line_above_unless_it_starts_a_term() {
    assert_types_itself(
        Notation::Shrubbery,
        &[
            "def a = bed\n  .dig()\n  .sow()\ndef b = a\n  + 1\n  - 2\n  / 3",
            "fun f(a):\n  dig()\n  // why\n  -a",
            "if a\n  || b\n| c\n    |> d\n| e",
            "'block:\n   $a\n   ...'",
            "sow(a\n      && b,\n    c)",
            "def a = \\\n  b",
        ],
    );
}

#[test]
fn enter_before_a_closer_makes_room_unless_the_bracket_hangs() {
    let languages = Languages::default();
    for (above, expected) in
        [("sow(fun ():\n", Some(6)), ("sow(a,\n", Some(4)), ("sow(\n  a\n", None)]
    {
        let document = Document::parse([above, ")"].concat(), Notation::Shrubbery);
        let edit = Indenter::default().in_language(&languages).after_key(
            &document,
            TextSize::of(above),
            '\n',
        );
        assert_eq!(edit.map(|edit| edit.text.len()), expected, "{above}");
    }
}

#[test]
fn a_quote_that_has_just_been_typed_is_the_only_error() {
    let below = "\n\nmacro 'one $x':\n  '1 + $x'\nfun g(): 2\nexpr.macro 'two':\n  '2'\n";
    for typed in ["'", "def a = '", "macro '", "macro 'a $x", "macro 'a':\n  '", "macro\n| '"] {
        let document = Document::parse([typed, below].concat(), Notation::Shrubbery);
        let errors: Vec<usize> =
            Vec::from_iter(document.diagnostics().iter().map(|error| error.range.start().into()));
        assert_eq!(errors, [typed.rfind('\'').unwrap()], "{typed}");
        let names =
            shrub_ide::outline(&document, &Default::default()).into_iter().map(|it| it.name);
        assert!(
            Vec::from_iter(names).ends_with(&["one".into(), "g".into(), "two".into()]),
            "{typed}"
        );
    }
    let elsewhere = Document::parse("def a = '\nb\n'\nf(", Notation::Shrubbery);
    assert_eq!(elsewhere.diagnostics().len(), 1);
}

#[test]
fn valid_lines_are_not_reindented_whatever_their_step() {
    let document = Document::parse("a:\n    b:\n        c\n    d\nf(", Notation::Shrubbery);
    assert!((0..4).all(|line| shrub_ide::reindent(&document, line).is_none()));
}

#[test]
fn in_bangra_a_line_is_a_sibling_of_the_last() {
    assert_eq!(typed("bed a\nrow b", Notation::Bangra), "bed a\nrow b");
    let document = Document::parse("bed\n    row a\n", Notation::Bangra);
    assert_eq!(shrub_ide::indentation_candidates(&document, 2), [0, 4, 8]);
    assert_eq!(shrub_ide::best_indentation(&document, 2), Some(4));
}

#[test]
fn a_selection_cycles_through_the_columns_of_its_first_line() {
    let mut text = "a:\n  b: c\nd:\n  e".to_owned();
    for expected in ["  d:\n    e", "     d:\n       e", "d:\n  e"] {
        let document = Document::parse(text.as_str(), Notation::Shrubbery);
        let selection = TextRange::new(10.into(), TextSize::of(&text));
        let edits = Indenter::default().cycle(&document, selection, Direction::Forward);
        text = TextEdit::apply_all(&text, &edits).unwrap();
        assert_eq!(&text[10..], expected);
    }
}
