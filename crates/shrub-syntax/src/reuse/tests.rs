//! What a reparse shares with the old tree, and what it must not.

use std::collections::HashSet;

use crate::{Document, MAX_NESTING, Notation, TextEdit, TextRange, TextSize, green};

/// Far fewer nodes than any of the long texts here has.
const FEW: usize = 80;

fn parse(text: &str) -> Document {
    Document::parse(text, Notation::Shrubbery)
}

/// `document` after `edit`, which must equal a fresh parse.
fn edited(document: &Document, edit: &TextEdit) -> Document {
    let edited = document.edit(edit).unwrap();
    assert!(edited == parse(edited.text()), "{edit:?} in {:.200?}", document.text());
    edited
}

/// Replaces the first `old` in the text of `document`.
fn replacement(document: &Document, old: &str, new: &str) -> TextEdit {
    let start = TextSize::new(document.text().find(old).unwrap() as u32);
    TextEdit::replace(TextRange::at(start, TextSize::of(old)), new)
}

fn addresses(node: green::Node<'_>, all: &mut HashSet<usize>) {
    all.insert(std::ptr::from_ref(node.green()).addr());
    node.child_nodes().for_each(|child| addresses(child, all));
}

/// Replaces `old` with `new`, and asserts that nearly all nodes are shared.
#[track_caller]
fn assert_reuses(document: &Document, old: &str, new: &str) -> Document {
    let after = edited(document, &replacement(document, old, new));
    let (mut old_nodes, mut new_nodes) = (HashSet::new(), HashSet::new());
    addresses(document.root(), &mut old_nodes);
    addresses(after.root(), &mut new_nodes);
    let rebuilt = new_nodes.difference(&old_nodes).count();
    assert!(rebuilt <= FEW, "{new:?} for {old:?} rebuilt {rebuilt} nodes");
    after
}

/// Many groups with `margin` before each line, and `prune(oak)` in the middle.
fn long_block(margin: &str) -> String {
    let half = "fun grow(tree):\n  water(tree)\n-1 + sow()\n".repeat(200);
    let text = format!("{half}prune(oak)\n{half}");
    text.lines().map(|line| format!("{margin}{line}\n")).collect()
}

#[test]
fn a_keystroke_at_any_depth_keeps_the_groups_around_it() {
    for (head, margin) in [("", ""), ("a:\n", "  "), ("a:\n  b\n  | c:\n", "      ")] {
        let document = parse(&format!("{head}{}", long_block(margin)));
        for key in ["x", "(", "[", "{", "\"", "'", ":", "|", "@f{", "\n", "\n ", ")"] {
            assert_reuses(&document, "prune", &format!("pru{key}ne"));
            assert_reuses(&document, "prune", &format!("{key}prune"));
        }
        assert_reuses(&document, "oak)", "oak");
    }
}

#[test]
fn lines_that_fall_out_of_their_block_are_kept_until_they_are_back() {
    let whole = parse(&format!("a:\n{}", long_block("  ")));
    let broken = assert_reuses(&whole, "prune", "pru\nne");
    assert_eq!(broken.diagnostics().len(), 1);
    let typed = assert_reuses(&broken, "ne(oak", "ne(oaks");
    assert_eq!(assert_reuses(&typed, "\nne", "\n  ne").diagnostics(), []);
}

#[test]
fn an_opener_left_of_a_long_block_does_not_take_it_in() {
    let document = parse(&format!("a:\n{}", long_block("  ")));
    assert_reuses(&document, "  prune", "(  prune");
}

#[test]
fn groups_in_brackets_and_quotes_are_kept() {
    let entries = "  key(1): value(2),\n".repeat(200);
    let table = parse(&format!("def table = {{\n{entries}  oak,\n{entries}}}\n"));
    assert_reuses(&table, "oak", "oaks");
    for (opener, closer) in [("f(fun ():\n", ")"), ("'\n", "'"), ("@f{@g(h:\n", ")}")] {
        let document = parse(&format!("{opener}{}{closer}", long_block("        ")));
        assert_reuses(&document, "oak", "oaks");
    }
}

#[test]
fn a_long_comment_does_not_hide_the_groups_above_it() {
    let comment = "// remark\n".repeat(100);
    let document = parse(&format!("{}{comment}// elm\nend\n", long_block("")));
    assert_reuses(&document, "elm", "elms");
}

#[test]
fn groups_are_read_again_where_their_setting_changes_them() {
    let cases = [
        // Only a `:` block may hold a lone `#// |`.
        ("a:\n  b\n  c\n  #// | d\n  e\n  f\n  g\n", "a:", "a|"),
        // Quotes do not nest.
        ("(a:\n   b\n   c 'd'\n   e\n   f\n)", "(a", "'a"),
        // Only arguments may leave out commas.
        ("@f (\n  a\n  b\n  c\n  d\n)", "@f", "f"),
        ("@f(\n  a\n  b\n  c\n  d\n)", "@f", "f"),
        ("(\n  a,\n  b,\n  c,\n  d\n)", "(", "x:"),
        ("x:\n  a\n  b\n  c\n  d\n)", "x:", "("),
        // A `«…»` ends the at-form before its text.
        ("(\n  a,\n  b:«c»,\n  d,\n  e\n){t}", "(", "@("),
        // Lines mean nothing in armor.
        ("x:«(\n  a,\n  b\n  c,\n  d,\n  e\n)»", "«", " "),
        // The `;` is compared with the owner of the block.
        ("\t\ta\n\t\tb(\n ); c\n\t\td\n\t\te\n", "\t\ta", "\tx:\n\t\ta"),
    ];
    for (text, old, new) in cases {
        let document = parse(text);
        edited(&document, &replacement(&document, old, new));
    }
}

#[test]
fn groups_that_move_too_deep_are_read_again() {
    let deepest = format!("{}{}", "(".repeat(MAX_NESTING - 1), ")".repeat(MAX_NESTING - 1));
    let document = parse(&format!("a:\n    b\n    {deepest}\n    c\n    d\n"));
    assert!(!document.is_too_deep());
    assert!(edited(&document, &replacement(&document, "a:", "a:\n  x:")).is_too_deep());
}

#[test]
fn reuse_outlasts_any_number_of_moves_into_a_block() {
    let mut document = parse("a:\n  b\n  c\n  d\n  e\n");
    for _ in 0..MAX_NESTING {
        document = edited(&document, &replacement(&document, "a:", "a"));
        document = edited(&document, &replacement(&document, "a", "a:"));
        assert!(document.parsed().nesting_bound < MAX_NESTING);
    }
}
