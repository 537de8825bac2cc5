//! Valid text in shrubbery's relatives, made of the lines that each is known for.

use shrub_syntax::{Document, Notation};

use super::splinter;
use crate::Choices;

#[rustfmt::skip]
fn pieces(notation: Notation) -> &'static [&'static str] {
    match notation {
        Notation::Sapling => &[
            "a", "\nf", " a", ":", ":\n", " | ", "\n| ", "\n\n", "(a)", "(f, a)", "[a\n+ f]", ": {\n}", "{a}", ";", ",", "\n& ",
            " \\\n", "\n: ", " // c\n", "\n// c\n", " /* c */", "/* c\n*/", "\n   ", "\"s\nt\"",
        ],
        Notation::Bangra => &[
            "a", " f", "\na", "\n    a", "\n        f", "\n    f a", " (a f)", "(a)", "[f]", ";", "; a", " \\\n", "\n    \\ a f",
            "\n\\ a", " \\ a f", "\n", "\n    ", " # c\n", "\n    # c", "\n/// a", " \"s\nt\"", " (\n)", " 1", "é", "\n  ",
        ],
        Notation::Tuplex => &[
            "a", "\nf", " a", ":\n    a", "\n    f", ":\n        f", "\n        a", ":\n\ta", "\nelse\n  a", ": a", "(a, f)",
            "{a; f;}", "{\n}", ";", ",\n ", "\n", " ## c\n", "\n  ## c", " /* c */", "/* c\n*/", " 1", "\"s\nt\"", "\n;",
        ],
        _ => &[
            "a", "\nf", " + a", "\n- f", "\n  * a", ":\n  a", "\n  f", ": f", ":\n    a", "\n    a", " + (a)", " * (\n  a\n)",
            "(a, f)", "if a then ", "if a then\n  ", " else a", "\nelse\n  f", "\nif f { a }", " // c\n", " /* c */", "\n", " ",
        ],
    }
}

/// A document in `notation` with no error of any kind, grown by putting in pieces wherever it stays so.
pub fn relative(choices: &mut Choices<'_>, notation: Notation) -> Document {
    let mut document = Document::parse("", notation);
    for _ in 0..choices.below(60) {
        let mut text = document.text().to_owned();
        let back = if choices.one_in(2) { choices.below(text.len() + 1) } else { 0 };
        let piece =
            if choices.one_in(12) { splinter(choices) } else { choices.pick(pieces(notation)) };
        text.insert_str(text.floor_char_boundary(text.len() - back), piece);
        let grown = Document::parse(text, notation);
        if shrub_enforest::check(&grown, None).is_empty() {
            document = grown;
        }
    }
    document
}
