//! What ten times the input costs.

use shrub_edit::{Pattern, Rewrite};
use shrub_syntax::{Document, MAX_NESTING, Notation};

use crate::parse;
use crate::timing::seconds;

fn format(text: &str) {
    shrub_fmt::format(&parse(text), &Default::default()).unwrap();
}

fn rename(text: &str) {
    let rewrite = Rewrite::new(Pattern::parse("a", Notation::Shrubbery).unwrap(), "acorn").unwrap();
    let rewritten = rewrite.apply(&parse(text)).unwrap();
    assert_eq!(rewritten.count, text.matches('a').count());
}

fn check_sapling(text: &str) {
    assert!(!Document::check(text, Notation::Sapling).is_empty());
}

fn compare(name: &str, count: usize, text: impl Fn(usize) -> String, work: fn(&str)) {
    let [small, large] = [count / 10, count].map(text).map(|text| seconds(3, || work(&text)));
    println!("  {name}, {count}: {large:.3} s, {:.1} times a tenth of that", large / small);
}

pub(crate) fn run() {
    let arguments = |count: usize| format!("f({})", "a,".repeat(count));
    let nest = format!("{}x{}\n", "f(y, ".repeat(MAX_NESTING - 1), ")".repeat(MAX_NESTING - 1));
    compare("format, arguments of one call", 200_000, arguments, format);
    compare("format, nests as deep as the limit", 100, |count| nest.repeat(count), format);
    compare("edits that each move a line", 100_000, |count| "a(x,\n  y)\n".repeat(count), rename);
    compare("edits in one call", 100_000, arguments, rename);
    compare(
        "errors, lines of `#{(` in Sapling",
        200_000,
        |count| "#{(\n".repeat(count),
        check_sapling,
    );
}
