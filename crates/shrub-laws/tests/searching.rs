//! A search finds in a sketch of a text just what it finds in the whole tree.

use std::sync::{Arc, LazyLock};

use shrub_edit::Pattern;
use shrub_laws::{Choices, for_all, generate, samples};
use shrub_syntax::{Document, Notation};

const PATTERNS: &[&str] = &[
    "$f($a, $b)",
    "$f($a, ...)",
    "$f($a, $a)",
    "sow($a, $b)",
    "sow",
    "oak",
    "$a + $b",
    "$a <+> $b",
    "$a * $b",
    "$x.$member",
    "[$a, $b]",
    "'$a'",
    "fun $name($argument, ...): $body",
    "def $name = $value",
    "if $test | $then | $else",
    "$head: $body",
    "$a ... sow $b ...",
    "sow($a, $b)\n$next",
    "\"text\"",
];

/// What changes how other groups are read.
const DECLARATIONS: &[&str] = &[
    "operator (a <+> b):\n  ~weaker_than: *\n  ~stronger_than: +\n  a",
    "operator\n| a <+> b:\n    ~weaker_than: +\n    a\n| <+> a: a",
    "macro 'sow $x': '$x'",
    "export expr.macro\n| 'sow': '1'\n| 'if': '2'",
    "export #{macro}\n| 'sow': '1'",
    "invent\n| 'sow': '1'",
    "import:\n  lib/other\n  lib/garden:\n    as beds",
    "namespace beds:\n  rest",
    "(namespace beds)",
    "defn.macro 'variants $x ...': ''",
    "variants Plant\n| beds(size)\n| twig()",
];

const STATEMENTS: &[&str] = &[
    "rest",
    "rest; rest",
    "sow(1, 2)",
    "sow (1 + 2, 1 + 2) 3",
    "sow 1 + 2",
    "#{sow}(1, [2, 3])",
    "#{|so|w}(1, 2)",
    "@sow(1){text}",
    "f(1, #// 2, 3)",
    "f(1, ;«2»)",
    "rest;« sow(1, 2); rest »",
    "#// sow(1, 2)\nrest",
    "1 <+> 2 * 3 + 4",
    "beds.rows.first",
    "def x = f(fun (y): rest; y + 1, 2)",
    "if rest |« rest » |« sow(1, 2) »",
    "rest:« rest; | sow(1, 2) »",
];

/// Each is followed by an indented block.
const HEADS: &[&str] = &[
    "block:",
    "fun sow(a, b):",
    "class Plot(a, b):",
    "def x = 1 +:",
    "import:",
    "rest\n#// block:",
    "if rest\n| rest\n|",
    "match rest:\n  rest\n| rest:\n    rest\n|",
    "cond\n#//\n| rest\n|",
];

fn lines(choices: &mut Choices<'_>, depth: usize) -> String {
    let line = |choices: &mut Choices<'_>| match choices.below(4) {
        0 => choices.pick(DECLARATIONS).to_owned(),
        1 if depth < 3 => {
            let head = choices.pick(HEADS);
            format!("{head}\n  {}", lines(choices, depth + 1).replace('\n', "\n  "))
        }
        _ => choices.pick(STATEMENTS).to_owned(),
    };
    Vec::from_iter((0..1 + choices.below(6)).map(|_| line(choices))).join("\n")
}

/// Those of [`PATTERNS`] in Rhombus, and some that depend on others.
fn patterns() -> &'static [Pattern] {
    static ALL: LazyLock<Vec<Pattern>> = LazyLock::new(|| {
        let language = Arc::new(generate::language().clone().like("invent", "macro").unwrap());
        let parse =
            |text| Pattern::parse(text, Notation::Shrubbery).unwrap().in_language(language.clone());
        let mut all = Vec::from_iter(PATTERNS.iter().copied().map(parse));
        all.push(parse("$f($a, $b)").inside(parse("block: $body")));
        all.push(parse("$f($a, $b)").not_inside(parse("class $rest")));
        all.push(parse("$f($a, $b)").and(parse("sow($a, $_)")));
        all
    });
    &ALL
}

/// Gives whether the sketch left something out and still had a match.
fn assert_same_matches(document: &Document, patterns: &[&Pattern]) -> bool {
    let sketch =
        Pattern::sketch(patterns.iter().copied(), document.text().into(), document.notation());
    assert_eq!(sketch.diagnostics(), document.diagnostics());
    let mut has_match = false;
    for &pattern in patterns {
        // The summary of a search counts what terms alone would match.
        for pattern in [pattern, &pattern.by_terms().unwrap()] {
            let (whole, sketched) = (pattern.find(document), pattern.find(&sketch));
            assert_eq!(format!("{sketched:?}"), format!("{whole:?}"), "{}", document.text());
            has_match |= whole.is_ok_and(|matches| !matches.is_empty());
        }
    }
    has_match && sketch != *document
}

#[test]
fn in_the_samples() {
    let mut thinned = 0;
    for notation in [Notation::Shrubbery, Notation::Shplait, Notation::ShrubberyText] {
        for sample in ["ok", "err"].into_iter().flat_map(|folder| samples(notation, folder)) {
            let document = Document::parse(sample.text, notation);
            thinned += patterns()
                .iter()
                .filter(|pattern| assert_same_matches(&document, &[pattern]))
                .count();
        }
    }
    assert!(thinned > 10, "only {thinned} searches had a sketch");
}

#[test]
fn among_declarations() {
    for_all(500, |choices| {
        let document = Document::parse(lines(choices, 0), Notation::Shrubbery);
        assert_eq!(document.diagnostics(), [], "{}", document.text());
        for pattern in patterns() {
            assert_same_matches(&document, &[pattern]);
        }
    });
}

#[test]
fn in_any_layout_and_for_several_patterns() {
    for_all(1000, |choices| {
        let document =
            if choices.one_in(2) { generate::program(choices) } else { generate::phrases(choices) };
        let any = |_| &patterns()[choices.below(patterns().len())];
        assert_same_matches(&document, &Vec::from_iter((0..2).map(any)));
    });
}
