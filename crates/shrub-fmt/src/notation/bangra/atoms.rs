//! How Bangra spells an atom.

use shrub_group::Atom;

pub(super) fn spellings(atom: &Atom) -> Vec<String> {
    match atom {
        Atom::Identifier(name) => {
            let is_special = |c: char| c.is_whitespace() || "()[]{}\"';#\\".contains(c);
            // No symbol starts with a `\`, so its first character has to stand for itself.
            let (first, rest) = name.split_at(name.ceil_char_boundary(1));
            let symbol = format!("{first}{}", escaped(rest, is_special));
            // `1\x32` is the symbol `12`. A name that is not UTF-8 has its own escapes.
            let (start, last) =
                name.split_at(name.floor_char_boundary(name.len().saturating_sub(1)));
            let no_number = escaped(start, is_special) + &hexadecimal(last.as_bytes());
            vec![symbol, no_number, name.to_string()]
        }
        Atom::String(value) => vec![format!("\"{}\"", escaped(value, |c| "\"\\".contains(c)))],
        Atom::Bytes(bytes) => vec![format!("\"{}\"", hexadecimal(bytes))],
        Atom::Float(float) => vec![format!("{:?}", float.0)],
        _ => vec![atom.to_string()],
    }
}

fn escaped(text: &str, is_special: impl Fn(char) -> bool) -> String {
    let spelling = |c: char| match c {
        '\n' => "\\n".into(),
        '\r' => "\\r".into(),
        '\t' => "\\t".into(),
        _ if c.is_ascii_control() => hexadecimal(&[c as u8]),
        _ if c.is_ascii() && is_special(c) => format!("\\{c}"),
        _ => c.to_string(),
    };
    text.chars().map(spelling).collect()
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("\\x{byte:02x}")).collect()
}
