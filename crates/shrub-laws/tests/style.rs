//! What the formatter and the conversions make of `test_data/<notation>/<command>`, where each file
//! shows one rule. `UPDATE_EXPECT=1` rewrites the `.out` files beside them.

use expect_test::expect_file;
use shrub_fmt::{Error, Formatter, Layout, Options, Style, convert, modernize};
use shrub_laws::samples;
use shrub_rhombus::Languages;
use shrub_syntax::Document;
use shrub_syntax::Notation::{self, *};

fn check(
    folder: &str,
    notations: &[Notation],
    command: impl Fn(&Document) -> Result<String, Error>,
) {
    for &notation in notations {
        for sample in samples(notation, folder) {
            let result = command(&Document::parse(sample.text, notation))
                .unwrap_or_else(|error| panic!("{}: {error}", sample.path.display()));
            expect_file![sample.path.with_extension("out")].assert_eq(&result);
        }
    }
}

fn format(document: &Document, options: Options) -> Result<String, Error> {
    Formatter::new(&options).in_language(&Languages::default()).format(document)
}

#[test]
fn the_default_style() {
    let notations = [Shrubbery, ShrubberyText, Shrubbery2019, Sapling, Tuplex, Bangra, Formula];
    check("format", &notations, |document| format(document, Options::default()));
}

#[test]
fn long_lines() {
    let narrow = Options::default().width(36);
    check("narrow", &[Shrubbery, Shrubbery2019, Sapling, Tuplex, Bangra], |document| {
        format(document, narrow)
    });
}

#[test]
fn the_canonical_style() {
    let options = Options::default().width(60).style(Style::Canonical);
    check("canonical", &[Shrubbery, ShrubberyText], |document| format(document, options));
}

#[test]
fn printed_trees() {
    let (options, languages) = (Options::default().width(36), Languages::default());
    let formatter = Formatter::new(&options).in_language(&languages);
    check("printed", &[Shrubbery, Sapling, Tuplex, Bangra, Formula], |document| {
        formatter.print(&shrub_group::lower(document))
    });
}

#[test]
fn conversions_of_layout() {
    for (folder, layout, notations) in [
        ("armored", Layout::Armored, &[Shrubbery][..]),
        ("braces", Layout::Braces, &[Shrubbery2019, Tuplex]),
        ("indented", Layout::Indented, &[Shrubbery, Shrubbery2019, Tuplex]),
        ("coated", Layout::Coated, &[Bangra]),
        ("naked", Layout::Naked, &[Bangra]),
    ] {
        check(folder, notations, |document| convert(document, layout, &Options::default()));
    }
}

#[test]
fn conversions_to_todays_notation() {
    let notations = [Shrubbery2019, Sapling];
    check("modern", &notations, |document| modernize(document, &Options::default()));
}
