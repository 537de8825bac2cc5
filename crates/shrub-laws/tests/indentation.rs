//! What is said about a line in the wrong column, and that all of it is true.

use std::cell::Cell;

use shrub_fmt::Options;
use shrub_ide::Indenter;
use shrub_laws::{Choices, for_all, generate, samples};
use shrub_syntax::{
    Code, Diagnostic, Document, Notation, SyntaxKind, TextEdit, TextRange, TextSize,
};

const GENERATIONS: [Notation; 2] = [Notation::Shrubbery, Notation::Shrubbery2019];

#[test]
fn every_listed_column_and_every_fix_cures_its_error() {
    let (columns_tried, fixes_tried) = (Cell::new(0), Cell::new(0));
    for_all(6000, |choices| {
        let document = match choices.below(6) {
            4 => generate::relative(choices, Notation::Bangra),
            5 => generate::relative(choices, Notation::Tuplex),
            _ => generate::program(choices),
        };
        let Some(slip) = Slip::new(choices, &document) else { return };
        let (text, notation) = (&slip.text, document.notation());
        let errors = Document::check(text, notation);
        for error in errors.iter().filter(|error| is_about_column(error)) {
            let start = error.range.start();
            let own = column_of(text, start, notation);
            for column in listed_columns(error) {
                assert_ne!(column, own, "{error:?} in\n{text}");
                let edit = shift(text, start, column as isize - own as isize).unwrap();
                assert!(errors_after(text, notation, &[edit], start).1, "{error:?} in\n{text}");
                columns_tried.set(columns_tried.get() + 1);
            }
            if let Some(fix) = &error.fix {
                let (count, is_cured) = errors_after(text, notation, &fix.edits, start);
                assert!(is_cured && count < errors.len(), "{error:?} in\n{text}");
                fixes_tried.set(fixes_tried.get() + 1);
            }
        }
    });
    assert!(columns_tried.get() > 0 && fixes_tried.get() > 0);
}

#[test]
fn a_line_that_has_slipped_is_told_its_column_and_gets_a_fix() {
    for_all(6000, |choices| {
        let document = generate::program(choices);
        let Some(slip) = Slip::new(choices, &document) else { return };
        let (text, notation) = (&slip.text, document.notation());
        let errors = Document::check(text, notation);
        let [error] = &errors[..] else { return };
        // An operator can continue a group from any of a range of columns, which is not listed.
        let first = notation.first_token(&text[error.range], SyntaxKind::Space);
        let is_operator = first.is_some_and(|(kind, _)| kind == SyntaxKind::Operator);
        if error.code != Code::WrongIndentation || error.range.start() != slip.first || is_operator
        {
            return;
        }
        let (own, listed) = (column_of(text, slip.first, notation), listed_columns(error));
        let distance = |column: &usize| column.abs_diff(own);
        let nearest = listed.iter().map(distance).min();
        assert!(nearest.is_some_and(|nearest| nearest <= slip.by), "{error:?} in\n{text}");
        assert!(error.fix.is_some(), "{error:?} in\n{text}");
    });
}

#[test]
fn each_line_of_formatted_text_is_in_a_column_that_the_indenter_offers() {
    let check = |document: &Document, step: u32, width: u32| {
        let options = Options::default().indent(step).width(width);
        let text = shrub_fmt::format(document, &options).unwrap();
        let (notation, indenter) = (document.notation(), Indenter::default().step(step));
        let formatted = Document::parse(text.as_str(), notation);
        let lines = (0..).map_while(|line| Some((line, formatted.lines().line_range(line)?)));
        for (line, range) in lines.filter(|(_, range)| !text[*range].trim().is_empty()) {
            let code = text[range].trim_start_matches('\u{feff}').trim_start();
            let start = range.end() - TextSize::of(code);
            let (own, offered) = (
                column_of(&text, start, notation) as u32 - 1,
                indenter.candidates(&formatted, line),
            );
            assert!(offered.contains(&own), "{notation}: {offered:?} for line {line} of\n{text}");
        }
    };
    for_all(600, |choices| {
        let document = match choices.pick(Notation::ALL) {
            Notation::Shrubbery | Notation::Shrubbery2019 => generate::program(choices),
            notation @ (Notation::Shplait | Notation::ShrubberyText) => {
                Document::parse(generate::valid_noise(choices, notation), notation)
            }
            notation => generate::relative(choices, notation),
        };
        check(&document, choices.pick(&[2, 4]), choices.pick(&[102, 30]));
    });
    for &notation in Notation::ALL {
        for sample in samples(notation, "ok") {
            check(&Document::parse(sample.text, notation), 2, 40);
        }
    }
}

#[test]
fn a_missing_colon_is_blamed_on_the_line_that_lacks_it() {
    let tuplex = [Notation::Tuplex];
    for &notation in GENERATIONS.iter().chain(&tuplex) {
        let text = "rake\nsow(2)\n  water\n  wait\n";
        let [error] = &Document::check(text, notation)[..] else { panic!("{notation}") };
        assert_eq!(&text[error.related.as_ref().unwrap().range], "sow(2)");
        assert_eq!(fixed(text, notation).unwrap(), "rake\nsow(2):\n  water\n  wait\n");
    }
}

#[test]
fn the_fix_is_the_likeliest_one() {
    for (text, expected) in [
        ("bed // dry\n  dig", "bed: // dry\n  dig"),
        ("bed: dig\n       sow", "bed: dig:\n       sow"),
        ("let depth =\n  3", "let depth = \\\n  3"),
        ("bed:\n  dig\n   sow", "bed:\n  dig\n  sow"),
        ("bed:\n    dig\n      sow", "bed:\n    dig\n    sow"),
        ("bed:\n    dig\n   sow", "bed:\n    dig\n    sow"),
        ("bed:\n    dig\n sow", "bed:\n    dig\nsow"),
        ("bed:\n  dig\n sow\n  rake", "bed:\n  dig\n  sow\n  rake"),
        ("bed:\n   dig\n  sow\n  rake", "bed:\n  dig\n  sow\n  rake"),
        ("\u{feff} dig\nsow\nrake", "\u{feff}dig\nsow\nrake"),
        (" dig\nsow\nrake", "dig\nsow\nrake"),
        ("dig\n sow\n rake\nrest", "dig\nsow\nrake\nrest"),
        ("bed:\n    soil\n  | wet\n  | dry\n  dig", "bed:\n  soil\n  | wet\n  | dry\n  dig"),
        ("soil | wet\n      | dry", "soil | wet\n     | dry"),
        ("bed:\r\n  dig\r\n   sow\r\n", "bed:\r\n  dig\r\n  sow\r\n"),
    ] {
        for notation in GENERATIONS {
            assert_eq!(fixed(text, notation).as_deref(), Some(expected), "{notation}");
        }
    }
    for (notation, text, expected) in [
        (Notation::Shrubbery, "sum\n  + a\n + b", "sum\n  + a\n  + b"),
        (Notation::Shrubbery, "soil\n|\n a\n  |\n c", "soil\n|\n a\n|\n c"),
        (Notation::Shrubbery, "pot(a,\n  b)", "pot(a,\n    b)"),
        (Notation::Shrubbery, "bed:\n  dig\n\tsow\n  rake", "bed:\n  dig\n  sow\n  rake"),
        (Notation::Shrubbery2019, "a |\n   cow | d\n    |\n     e", "a |\n   cow | d\n  |\n     e"),
        (Notation::Shrubbery2019, "sum\n  + a", "sum \\\n  + a"),
        (Notation::Bangra, "bed\n   dig", "bed\n    dig"),
        (Notation::Tuplex, "if a:\n    dig\n   sow\n", "if a:\n    dig\n    sow\n"),
    ] {
        assert_eq!(fixed(text, notation).as_deref(), Some(expected), "{notation}");
    }
}

#[test]
fn where_two_repairs_are_as_likely_the_fix_is_a_guess() {
    let is_guess =
        |text| Document::check(text, Notation::Shrubbery)[0].fix.clone().unwrap().is_guess;
    for (text, expected) in [
        ("bed:\n  dig\n sow", "bed:\n  dig\n  sow"),
        ("bed:\n  dig\n\n sow", "bed:\n  dig\n\nsow"),
        ("bed:\ndig", "bed:\n  dig"),
    ] {
        assert_eq!(fixed(text, Notation::Shrubbery).as_deref(), Some(expected));
        assert!(is_guess(text), "{text}");
    }
    assert!(!is_guess("bed:\n    dig\n   sow") && !is_guess("bed\n  dig"));
}

#[test]
fn a_column_that_would_still_be_wrong_is_not_listed() {
    for (text, columns) in [("'| oak\n elm'", vec![4]), ("pot(oak\n     elm)", vec![])] {
        assert_eq!(listed_columns(&Document::check(text, Notation::Shrubbery)[0]), columns);
    }
}

#[test]
fn a_fix_does_not_bring_to_light_a_closer_that_its_error_explains() {
    let errors = Document::check("oak\n elm\n}", Notation::Shrubbery2019);
    let [error] = &errors[..] else { panic!("{errors:?}") };
    assert!(error.fix.is_none(), "{error:?}");
}

/// A valid text with one line moved by a space or two.
struct Slip {
    text: String,
    /// Where the code of that line starts.
    first: TextSize,
    by: usize,
}

impl Slip {
    fn new(choices: &mut Choices<'_>, document: &Document) -> Option<Slip> {
        let text = document.text();
        let starts_line = |start: &TextSize| line_before(text, *start).bytes().all(|b| b == b' ');
        let tokens = document.syntax().descendants_with_tokens();
        let code = tokens.filter(|part| part.as_token().is_some() && !part.kind().is_trivia());
        let starts: Vec<_> =
            code.map(|token| token.text_range().start()).filter(starts_line).collect();
        let start = *starts.get(choices.below(starts.len()))?;
        let by: isize = choices.pick(&[1, -1, 2, -2]);
        let edit = shift(text, start, by)?;
        let first = edit.range.start() + TextSize::of(&edit.text);
        Some(Slip { text: TextEdit::apply_all(text, &[edit])?, first, by: by.unsigned_abs() })
    }
}

fn is_about_column(error: &Diagnostic) -> bool {
    matches!(error.code, Code::WrongIndentation | Code::MixedTabs | Code::EmptyBlock)
}

fn line_before(text: &str, offset: TextSize) -> &str {
    text[..offset.into()].rsplit(['\n', '\r']).next().unwrap().trim_start_matches('\u{feff}')
}

fn column_of(text: &str, offset: TextSize, notation: Notation) -> usize {
    1 + notation.column_rule().width(line_before(text, offset)) as usize
}

/// Indents the line of `offset` by `by` more spaces.
fn shift(text: &str, offset: TextSize, by: isize) -> Option<TextEdit> {
    let line = line_before(text, offset);
    let blank = &line[..line.len() - line.trim_start().len()];
    let range = TextRange::at(offset - TextSize::of(line), TextSize::of(blank));
    Some(TextEdit::replace(range, " ".repeat(blank.chars().count().checked_add_signed(by)?)))
}

fn listed_columns(error: &Diagnostic) -> Vec<usize> {
    let list = error.help.as_deref().and_then(|help| help.split_once("only in column"));
    let words = list.map_or("", |(_, list)| list).split([' ', ',']);
    words.filter_map(|word| word.parse().ok()).collect()
}

/// The number of errors after `edits`, and whether the token that was at `start` then has none.
fn errors_after(
    text: &str,
    notation: Notation,
    edits: &[TextEdit],
    start: TextSize,
) -> (usize, bool) {
    let earlier = edits.iter().filter(|edit| edit.range.end() <= start);
    let start =
        earlier.fold(start, |start, edit| start + TextSize::of(&edit.text) - edit.range.len());
    let errors = Document::check(&TextEdit::apply_all(text, edits).unwrap(), notation);
    (errors.len(), errors.iter().all(|error| error.range.start() != start))
}

fn fixed(text: &str, notation: Notation) -> Option<String> {
    TextEdit::apply_all(text, &Document::check(text, notation)[0].fix.as_ref()?.edits)
}
