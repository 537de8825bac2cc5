//! Character constants: what follows `#\`.

use super::write::is_graphic;

/// The first name of each character is the one that is written.
const NAMES: [(&str, char); 11] = [
    ("nul", '\0'),
    ("null", '\0'),
    ("backspace", '\x08'),
    ("tab", '\t'),
    ("newline", '\n'),
    ("linefeed", '\n'),
    ("vtab", '\x0b'),
    ("page", '\x0c'),
    ("return", '\r'),
    ("space", ' '),
    ("rubout", '\x7f'),
];

/// The character at the start of `text`, and the length of its spelling.
pub(super) fn read(text: &str) -> Option<(char, usize)> {
    let first = text.chars().next()?;
    let rest = &text[first.len_utf8()..];
    let digits =
        |text: &str, radix, most| text.chars().take(most).take_while(|c| c.is_digit(radix)).count();
    let coded = |digits: &str, radix| char::from_u32(u32::from_str_radix(digits, radix).ok()?);
    match (first, digits(rest, 16, if first == 'u' { 4 } else { 8 })) {
        ('u' | 'U', count @ 1..) => return Some((coded(&rest[..count], 16)?, 1 + count)),
        ('0'..='7', _) if digits(text, 8, 3) > 1 => {
            return Some((coded(text.get(..3)?, 8).filter(|&c| c <= '\u{ff}')?, 3));
        }
        _ => {}
    }
    let word = &text[..text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len())];
    if word.len() <= first.len_utf8() {
        return Some((first, first.len_utf8()));
    }
    NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|&(_, c)| (c, word.len()))
}

pub(super) fn written(c: char) -> String {
    match NAMES.iter().find(|&&(_, named)| named == c) {
        Some((name, _)) => format!("#\\{name}"),
        None if is_graphic(c) => format!("#\\{c}"),
        None if c <= '\u{ffff}' => format!("#\\u{:04X}", u32::from(c)),
        None => format!("#\\U{:08X}", u32::from(c)),
    }
}
