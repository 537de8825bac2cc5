use std::borrow::Borrow;
use std::io;

use serde::ser::{Serialize, SerializeMap, Serializer};
use shrub_syntax::{Notation, TextRange};

use super::VERSION;
use crate::{Alternative, Atom, Group, Term, TermKind};

/// Keeps serde out of the public types.
struct Json<'a, T>(&'a T);

struct List<'a, T>(&'a [T]);

impl<'a, T> Serialize for List<'a, T>
where
    Json<'a, T>: Serialize,
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(Json))
    }
}

/// Writes a tree, taking its top-level groups one at a time.
pub(super) fn tree(
    mut output: impl io::Write,
    notation: Notation,
    groups: impl IntoIterator<Item: Borrow<Group>>,
) -> io::Result<()> {
    write!(output, r#"{{"version":{VERSION},"notation":"{notation}","groups":["#)?;
    for (index, group) in groups.into_iter().enumerate() {
        output.write_all(if index == 0 { b"" } else { b"," })?;
        serde_json::to_writer(&mut output, &Json::<Group>(group.borrow()))?;
    }
    output.write_all(b"]}")
}

impl Serialize for Json<'_, Group> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("terms", &List(&self.0.terms))?;
        if self.0.has_comma {
            map.serialize_entry("comma", &true)?;
        }
        end_with_range(map, self.0.range)
    }
}

impl Serialize for Json<'_, Alternative> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("groups", &List(&self.0.groups))?;
        end_with_range(map, self.0.range)
    }
}

impl Serialize for Json<'_, Term> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        let out = &mut map;
        match &self.0.kind {
            TermKind::Atom(atom) => write_atom(out, atom),
            TermKind::Bracketed(bracket, groups) => {
                entries(out, bracket.name(), "groups", &List(groups))
            }
            TermKind::Block(groups) => entries(out, "block", "groups", &List(groups)),
            TermKind::Alternatives(all) => entries(out, "alts", "alternatives", &List(all)),
            TermKind::Error(terms) => entries(out, "error", "terms", &List(terms)),
        }?;
        if let Some(spelling) = &self.0.spelling {
            map.serialize_entry("spelling", spelling)?;
        }
        if self.0.touches_previous {
            map.serialize_entry("touching", &true)?;
        }
        end_with_range(map, self.0.range)
    }
}

fn write_atom<M: SerializeMap>(map: &mut M, atom: &Atom) -> Result<(), M::Error> {
    match atom {
        Atom::Identifier(name) => entries(map, "identifier", "value", name.as_str()),
        Atom::Operator(name) => entries(map, "operator", "value", name.as_str()),
        Atom::Keyword(name) => entries(map, "keyword", "value", name.as_str()),
        Atom::String(value) => entries(map, "string", "value", value.as_str()),
        Atom::Bytes(bytes) => entries(map, "bytes", "value", bytes),
        Atom::Boolean(value) => entries(map, "boolean", "value", value),
        Atom::Void => map.serialize_entry("kind", "void"),
        Atom::Exact(exact) => entries(map, "exact", "value", exact.as_str()),
        Atom::Float(float) if float.0.is_finite() => entries(map, "float", "value", &float.0),
        Atom::Float(_) => entries(map, "float", "value", &atom.to_string()),
        _ => entries(map, "datum", "value", &atom.to_string()),
    }
}

fn entries<M: SerializeMap, T: Serialize + ?Sized>(
    map: &mut M,
    kind: &str,
    key: &str,
    value: &T,
) -> Result<(), M::Error> {
    map.serialize_entry("kind", kind)?;
    map.serialize_entry(key, value)
}

fn end_with_range<M: SerializeMap>(
    mut map: M,
    range: Option<TextRange>,
) -> Result<M::Ok, M::Error> {
    if let Some(range) = range {
        map.serialize_entry("range", &[u32::from(range.start()), u32::from(range.end())])?;
    }
    map.end()
}
