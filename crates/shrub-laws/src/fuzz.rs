//! What the fuzz targets do with their bytes.
//!
//! An input is a text, then the byte 0xFF, which UTF-8 never has, and then the [`Choices`] of what to do with
//! the text. The first of those is the notation, unless the target has its own.

use shrub_syntax::{Document, Notation};

use crate::{Choices, batch, generate, laws, rewriting};

/// The text of `input`, and its choices.
fn decode(input: &[u8]) -> (String, Choices<'_>) {
    let mut parts = input.splitn(2, |&byte| byte == 0xFF);
    let text = String::from_utf8_lossy(parts.next().unwrap_or_default()).into_owned();
    (text, Choices::new(parts.next().unwrap_or_default()))
}

fn document(input: &[u8]) -> (Document, Choices<'_>) {
    let (text, mut choices) = decode(input);
    (Document::parse(text, choices.pick(Notation::ALL)), choices)
}

fn is_valid(document: &Document) -> bool {
    shrub_enforest::check(document, None).is_empty()
}

/// Most mutations leave a text invalid, so such an input also serves as the choices of a generator.
/// `SHRUB_SHOW=1` shows its text.
fn valid_instead(input: &[u8], notation: Notation) -> Document {
    let mut choices = Choices::new(input);
    let document = match notation {
        Notation::Shrubbery if choices.one_in(4) => generate::phrases(&mut choices),
        Notation::Shrubbery | Notation::Shrubbery2019 if choices.one_in(2) => {
            generate::program(&mut choices)
        }
        _ if notation.is_shrubbery() => {
            Document::parse(generate::valid_noise(&mut choices, notation), notation)
        }
        _ => generate::relative(&mut choices, notation),
    };
    if std::env::var_os("SHRUB_SHOW").is_some() {
        eprintln!("generated {}: {:?}", document.notation(), document.text());
    }
    document
}

/// The first law.
pub fn parse(input: &[u8], notation: Notation) {
    laws::prints_back(&decode(input).0, notation);
}

/// The second law, for the formatter in both styles, the conversions and the printer.
pub fn format(input: &[u8]) {
    let (document, mut choices) = document(input);
    let options = generate::options(&mut choices);
    if is_valid(&document) {
        laws::lays_out(&document, &options);
    } else {
        assert!(shrub_fmt::format(&document, &options).is_err(), "{:?}", document.text());
        laws::lays_out(&valid_instead(input, document.notation()), &options);
    }
}

/// The third law.
pub fn rewrite(input: &[u8]) {
    let (document, mut choices) = document(input);
    let task = choices.below(4);
    if task == 2 {
        return rewriting::rewrites_harmlessly(&document, &mut choices);
    }
    let document =
        if is_valid(&document) { document } else { valid_instead(input, document.notation()) };
    match task {
        0 => laws::renames(&document, "a", "acorn"),
        1 => batch::edits_give_what_they_meant(&mut choices, &document),
        _ => rewriting::rewrites_harmlessly(&document, &mut choices),
    }
}

/// The fourth law.
pub fn reparse(input: &[u8]) {
    let (mut document, mut choices) = document(input);
    for _ in 0..=choices.below(4) {
        document = laws::reparses(&document, &generate::keystroke(&mut choices, document.text()));
    }
}
