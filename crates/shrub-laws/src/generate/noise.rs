//! Text that is probably not valid.

use shrub_syntax::{Document, Notation, TextEdit, TextRange, TextSize};

use crate::Choices;

/// Whatever means something in some notation, and characters that trip up careless code.
#[rustfmt::skip]
const SPLINTERS: &[&str] = &[
    "a", " ", "\n", "\n  ", "\n    ", "\n\n", ":", ": ", "|", "| ", " | ", "(", ")", "[", "]", "{", "}", ",", ", ", ";",
    "'", "«", "»", ":«", ";«", "'«", "»'", "\\", "\\\n", "\"", "\"s\"", "//", "/*", "*/", "#//", "#{", "#{x}", "~", "~k",
    "@", "@f", "@f{", "@(«", "|{", "}|", "|@", "@//", "#", "#!", "#! ", "#lang x\n", "#true", "#\"", "+", "-", ".", "/",
    "$", "...", "&", "=", "1", "0x", "e", "\t", "\r", "\r\n", "\u{feff}", "\u{a0}", "\u{301}", "é", "🌳", "\u{200d}",
    "1\u{fe0f}\u{20e3}", "\0", "##", "///", "%", "if ", " then ", "else",
];

/// A few characters.
pub fn splinter(choices: &mut Choices<'_>) -> &'static str {
    // The commonest marks come first, and are favoured.
    let pool = if choices.one_in(2) { SPLINTERS } else { &SPLINTERS[..20] };
    choices.pick(pool)
}

/// Splinters in no order.
pub fn noise(choices: &mut Choices<'_>) -> String {
    (0..choices.below(48)).map(|_| splinter(choices)).collect()
}

/// Odd but valid text, grown by putting in splinters and pairs of them wherever that keeps it valid.
pub fn valid_noise(choices: &mut Choices<'_>, notation: Notation) -> String {
    const PAIRS: [&str; 12] = [
        "(a)", "[a, a]", "{a}", "'a'", ":«a»", " |«a»", ";«a»", "@f{a}", "@«a»", "/* c */", ": a",
        " | a",
    ];
    let mut text = String::new();
    for _ in 0..choices.below(40) {
        let mut grown = text.clone();
        let at = grown.floor_char_boundary(text.len() - choices.below(text.len() + 1));
        grown.insert_str(
            at,
            if choices.one_in(3) { choices.pick(&PAIRS) } else { splinter(choices) },
        );
        if Document::check(&grown, notation).is_empty() {
            text = grown;
        }
    }
    text
}

/// `text` after a few slips.
pub fn damaged(choices: &mut Choices<'_>, mut text: String) -> String {
    for _ in 0..=choices.below(3) {
        let start = text.floor_char_boundary(choices.below(text.len() + 1));
        let end = text.floor_char_boundary(start + choices.below(3));
        text.replace_range(start..end, if choices.one_in(3) { "" } else { splinter(choices) });
    }
    text
}

/// Something typed or deleted in `text`.
pub fn keystroke(choices: &mut Choices<'_>, text: &str) -> TextEdit {
    let start = text.floor_char_boundary(choices.below(text.len() + 1));
    let end = text.floor_char_boundary(start + choices.pick(&[0, 0, 0, 1, 1, 2, 5, 30]));
    let typed = match choices.below(4) {
        0 => "",
        1 => choices.pick(&[" ", "\n", "x", ":", "\n  "]),
        _ => splinter(choices),
    };
    TextEdit::replace(TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32)), typed)
}
