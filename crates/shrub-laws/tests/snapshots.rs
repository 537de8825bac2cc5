//! The trees and diagnostics of `test_data/<notation>/{ok,err}`. `UPDATE_EXPECT=1` rewrites them.

use std::fmt::Write;

use expect_test::expect_file;
use shrub_enforest::{Operators, check, enforest};
use shrub_group::lower;
use shrub_laws::{laws, samples};
use shrub_syntax::{Code, ColumnUnit, Document, Notation, TextEdit, TextRange};

#[test]
fn valid_samples() {
    for &notation in Notation::ALL {
        for sample in samples(notation, "ok") {
            let document = laws::prints_back(&sample.text, notation);
            assert_eq!(check(&document, None), [], "{}", sample.path.display());
            expect_file![sample.path.with_extension("tree")].assert_eq(&format!(
                "{}\n{}",
                lowered(&document),
                document.outline()
            ));
        }
    }
}

#[test]
fn broken_samples() {
    // These two have tests of their own.
    let mut seen = vec![Code::TooDeep, Code::ChainedOperator];
    for &notation in Notation::ALL {
        for sample in samples(notation, "err") {
            let document = laws::prints_back(&sample.text, notation);
            assert_ne!(check(&document, None), [], "{}", sample.path.display());
            seen.extend(check(&document, None).iter().map(|diagnostic| diagnostic.code));
            expect_file![sample.path.with_extension("errors")].assert_eq(&format!(
                "{}\n{}",
                diagnostics(&document),
                lowered(&document)
            ));
        }
    }
    assert_eq!(Code::ALL.iter().find(|code| !seen.contains(code)), None, "every code has a sample");
}

#[test]
fn every_fix_removes_its_error() {
    for &notation in Notation::ALL {
        for sample in samples(notation, "err") {
            let errors = Document::check(&sample.text, notation);
            for fix in errors.iter().filter_map(|error| error.fix.as_ref()) {
                let fixed = TextEdit::apply_all(&sample.text, &fix.edits).unwrap();
                assert_eq!(
                    Document::check(&fixed, notation).len(),
                    errors.len() - 1,
                    "{fix:?} gives\n{fixed}"
                );
            }
        }
    }
}

#[test]
fn every_code_is_documented() {
    let page = include_str!("../../../docs/diagnostics.md");
    assert_eq!(Code::ALL.iter().find(|code| !page.contains(&format!("| `{code}` |"))), None);
}

/// The S-expression, with a line for each top-level group.
fn lowered(document: &Document) -> String {
    if document.notation() == Notation::Formula {
        return enforest(document, &Operators::formula()).to_string();
    }
    let tree = lower(document);
    tree.groups
        .iter()
        .map(|group| format!("{}\n", shrub_group::Tree::new(tree.notation, [group.clone()])))
        .collect()
}

fn diagnostics(document: &Document) -> String {
    let place = |range: TextRange| {
        let position = document.lines().position(range.start(), ColumnUnit::Char);
        format!("{}:{} {:?}", position.line + 1, position.column + 1, &document.text()[range])
    };
    let mut shown = String::new();
    for error in check(document, None) {
        writeln!(shown, "{} {}: {}", place(error.range), error.code, error.message).unwrap();
        error.related.iter().for_each(|related| {
            writeln!(shown, "  see {}: {}", place(related.range), related.message).unwrap()
        });
        error.help.iter().for_each(|help| writeln!(shown, "  help: {help}").unwrap());
        error.fix.iter().for_each(|fix| writeln!(shown, "  fix: {}", fix.title).unwrap());
    }
    shown
}
