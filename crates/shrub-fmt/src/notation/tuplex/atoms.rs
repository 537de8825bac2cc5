//! How Tuplex spells an atom.

use shrub_group::Atom;

pub(super) fn spellings(atom: &Atom) -> Vec<String> {
    match atom {
        Atom::Identifier(name) | Atom::Operator(name) => vec![name.to_string()],
        Atom::String(value) => vec![format!("\"{}\"", escaped(value))],
        Atom::Bytes(bytes) => vec![format!("c\"{}\"", escaped(&String::from_utf8_lossy(bytes)))],
        // Only a number with a radix has a sign.
        Atom::Exact(exact) => vec![exact.to_string(), format!("10#{exact}")],
        Atom::Float(float) => vec![format!("{:?}", float.0)],
        // A character, which is one byte. Most are written as themselves after `#\`.
        _ => {
            let likeliest = atom.to_string().pop();
            let all = likeliest.into_iter().chain('\0'..=' ').chain(['\x7f']);
            all.map(|c| format!("'{}'", escaped(&c.to_string()))).collect()
        }
    }
}

fn escaped(text: &str) -> String {
    let spelling = |c: char| match c {
        '\n' => "\\n".into(),
        '\r' => "\\r".into(),
        '\t' => "\\t".into(),
        '\0' => "\\0".into(),
        '"' | '\\' => format!("\\{c}"),
        _ => c.to_string(),
    };
    text.chars().map(spelling).collect()
}
