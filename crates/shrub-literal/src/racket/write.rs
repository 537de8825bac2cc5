//! Writes atoms so that Racket reads the same values back.

use std::fmt::{self, Write};

use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use super::{is_delimiter, number};
use crate::Atom;

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_atom(f, self)
    }
}

fn write_atom(out: &mut impl Write, atom: &Atom) -> fmt::Result {
    match atom {
        Atom::Identifier(name) | Atom::Operator(name) => {
            let misread = matches!(name.as_str(), "" | ".")
                || name.starts_with('#') && !name.starts_with("#%")
                || number::read(name).is_some();
            if misread { write_quoted(out, name) } else { write_name(out, name) }
        }
        Atom::Keyword(name) => {
            out.write_str("#:")?;
            write_name(out, name)
        }
        Atom::String(value) => {
            out.write_char('"')?;
            value.chars().try_for_each(|c| write_character(out, c))?;
            out.write_char('"')
        }
        Atom::Bytes(bytes) => {
            out.write_str("#\"")?;
            bytes.iter().try_for_each(|&byte| match byte {
                7..=13 | 27 | 32..=126 => write_character(out, byte.into()),
                _ => write!(out, "\\{byte:03o}"),
            })?;
            out.write_char('"')
        }
        Atom::Boolean(true) => out.write_str("#t"),
        Atom::Boolean(false) => out.write_str("#f"),
        Atom::Void => out.write_str("#<void>"),
        Atom::Exact(exact) => out.write_str(exact.as_str()),
        Atom::Float(float) => match float.0 {
            f64::INFINITY => out.write_str("+inf.0"),
            f64::NEG_INFINITY => out.write_str("-inf.0"),
            value if value.is_nan() => out.write_str("+nan.0"),
            value => write!(out, "{value:?}"),
        },
        Atom::Datum(datum) => out.write_str(datum.as_str()),
    }
}

fn needs_quoting(c: char) -> bool {
    is_delimiter(c) || c == '|' || c == '\\'
}

fn write_name(out: &mut impl Write, name: &str) -> fmt::Result {
    if name.contains(needs_quoting) { write_quoted(out, name) } else { out.write_str(name) }
}

fn write_quoted(out: &mut impl Write, name: &str) -> fmt::Result {
    if !name.contains('|') {
        return write!(out, "|{name}|");
    }
    name.chars().try_for_each(|c| {
        if needs_quoting(c) || c == '#' { write!(out, "\\{c}") } else { out.write_char(c) }
    })
}

fn write_character(out: &mut impl Write, c: char) -> fmt::Result {
    match c {
        '"' | '\\' => write!(out, "\\{c}"),
        '\x07'..='\r' => write!(out, "\\{}", char::from(b"abtnvfr"[c as usize - 7])),
        '\x1b' => out.write_str("\\e"),
        _ if c == ' ' || is_graphic(c) => out.write_char(c),
        ..='\u{ffff}' => write!(out, "\\u{:04X}", u32::from(c)),
        _ => write!(out, "\\U{:08X}", u32::from(c)),
    }
}

pub(super) fn is_graphic(c: char) -> bool {
    use GeneralCategoryGroup::{Other, Separator};
    if c.is_ascii() {
        c.is_ascii_graphic()
    } else {
        !matches!(c.general_category_group(), Other | Separator)
    }
}

#[cfg(test)]
mod tests {
    use crate::{Atom, Float, read_datum};

    #[test]
    fn what_is_written_reads_back() {
        let names =
            ["", ".", "a b", "a|b c", "#x", "#|", "#%x", "1e3", "+i", "-", "1/0", "'", "\\"];
        let mut atoms: Vec<_> = names
            .iter()
            .flat_map(|&n| [Atom::Identifier(n.into()), Atom::Keyword(n.into())])
            .collect();
        atoms.push(Atom::String("\"\\\n\0a\u{a0}\u{e0001}1é".into()));
        atoms.push(Atom::Bytes([0, b'1', b'"', 10, 255].into()));
        atoms.extend(
            [1e21, -0.0, 1.5e-9, f64::NAN, f64::NEG_INFINITY]
                .map(|value| Atom::Float(Float(value))),
        );
        for atom in atoms {
            let written = atom.to_string();
            assert_eq!(read_datum(&written), Ok((atom, written.len())), "{written}");
        }
    }
}
