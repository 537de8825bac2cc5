use serde::Deserialize;
use serde_json::Value;
use shrub_literal::read_datum;
use shrub_syntax::{MAX_NESTING, Notation, TextRange};

use super::{JsonError, VERSION};
use crate::{Alternative, Atom, Bracket, Float, Group, Term, TermKind, Tree};

/// One level of code is at most this many arrays and objects, which is reached by an at-form's text.
const MAX_JSON_DEPTH: usize = 8 * MAX_NESTING + 16;

type Range = Option<[u32; 2]>;

#[derive(Deserialize)]
struct StoredTree {
    version: Option<u64>,
    notation: Option<String>,
    groups: Vec<StoredGroup>,
}

#[derive(Deserialize)]
struct StoredGroup {
    terms: Vec<StoredTerm>,
    #[serde(default)]
    comma: bool,
    range: Range,
}

#[derive(Deserialize)]
struct StoredAlternative {
    groups: Vec<StoredGroup>,
    range: Range,
}

#[derive(Deserialize)]
struct StoredTerm {
    kind: String,
    #[serde(default)]
    value: Value,
    groups: Option<Vec<StoredGroup>>,
    alternatives: Option<Vec<StoredAlternative>>,
    terms: Option<Vec<StoredTerm>>,
    spelling: Option<Box<str>>,
    #[serde(default)]
    touching: bool,
    range: Range,
}

pub(super) fn tree(json: &str) -> Result<Tree, JsonError> {
    let json = json.strip_prefix('\u{feff}').unwrap_or(json);
    if depth(json) > MAX_JSON_DEPTH {
        return Err(JsonError(format!("the tree is nested more than {MAX_NESTING} levels deep")));
    }
    let mut reader = serde_json::Deserializer::from_str(json);
    reader.disable_recursion_limit();
    let stored = StoredTree::deserialize(serde_stacker::Deserializer::new(&mut reader))
        .and_then(|stored| reader.end().map(|()| stored))
        .map_err(|error| JsonError(error.to_string()))?;
    if let Some(version) = stored.version.filter(|&version| version > VERSION) {
        return Err(JsonError(format!(
            "this tree has format version {version}; the newest known here is {VERSION}"
        )));
    }
    let notation = stored.notation.map_or(Ok(Notation::Shrubbery), |name| name.parse());
    Ok(Tree {
        notation: notation.map_err(|error| JsonError(format!("{error}")))?,
        groups: groups(stored.groups)?,
    })
}

fn depth(json: &str) -> usize {
    let (mut depth, mut deepest, mut in_string) = (0usize, 0, false);
    let mut bytes = json.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => (depth, deepest) = (depth + 1, deepest.max(depth + 1)),
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    deepest
}

/// Converts each of `stored`, growing the stack if the nesting calls for it.
fn each<S, T>(stored: Vec<S>, convert: fn(S) -> Result<T, JsonError>) -> Result<Vec<T>, JsonError> {
    stacker::maybe_grow(64 << 10, 1 << 20, || stored.into_iter().map(convert).collect())
}

fn groups(stored: Vec<StoredGroup>) -> Result<Vec<Group>, JsonError> {
    each(stored, |group| {
        Ok(Group {
            terms: each(group.terms, term)?,
            has_comma: group.comma,
            range: range(group.range),
        })
    })
}

fn range(stored: Range) -> Option<TextRange> {
    stored
        .filter(|[start, end]| start <= end)
        .map(|[start, end]| TextRange::new(start.into(), end.into()))
}

fn term(stored: StoredTerm) -> Result<Term, JsonError> {
    let missing = |field| JsonError(format!("a term of kind `{}` needs `{field}`", stored.kind));
    let brackets = [Bracket::Parens, Bracket::Brackets, Bracket::Braces, Bracket::Quotes];
    let kind = match stored.kind.as_str() {
        "block" => TermKind::Block(groups(stored.groups.ok_or_else(|| missing("groups"))?)?),
        "error" => TermKind::Error(each(stored.terms.ok_or_else(|| missing("terms"))?, term)?),
        "alts" => TermKind::Alternatives(each(
            stored.alternatives.ok_or_else(|| missing("alternatives"))?,
            |one| Ok(Alternative { groups: groups(one.groups)?, range: range(one.range) }),
        )?),
        name => match brackets.into_iter().find(|bracket| bracket.name() == name) {
            Some(bracket) => TermKind::Bracketed(
                bracket,
                groups(stored.groups.ok_or_else(|| missing("groups"))?)?,
            ),
            None => TermKind::Atom(atom(name, &stored.value)?),
        },
    };
    Ok(Term {
        kind,
        range: range(stored.range),
        touches_previous: stored.touching,
        spelling: stored.spelling,
    })
}

fn atom(kind: &str, value: &Value) -> Result<Atom, JsonError> {
    let text = value.as_str();
    let datum = || {
        text.and_then(|text| read_datum(text).ok().filter(|read| read.1 == text.len()))
            .map(|read| read.0)
    };
    let atom = match kind {
        "identifier" => text.map(|name| Atom::Identifier(name.into())),
        "operator" => text.map(|name| Atom::Operator(name.into())),
        "keyword" => text.map(|name| Atom::Keyword(name.into())),
        "string" => text.map(|value| Atom::String(value.into())),
        "bytes" => Box::<[u8]>::deserialize(value).ok().map(Atom::Bytes),
        "boolean" => value.as_bool().map(Atom::Boolean),
        "void" => Some(Atom::Void),
        "exact" => match value.as_i64() {
            Some(small) => Some(Atom::Exact(small.into())),
            None => text.and_then(Atom::from_number).filter(|atom| matches!(atom, Atom::Exact(_))),
        },
        "float" => match value.as_f64() {
            Some(finite) => Some(Atom::Float(Float(finite))),
            None => datum().filter(|atom| matches!(atom, Atom::Float(_))),
        },
        "datum" => datum(),
        _ => return Err(JsonError(format!("unknown kind of term `{kind}`"))),
    };
    atom.ok_or_else(|| {
        JsonError(format!("{value} is not a `value` that a term of kind `{kind}` can have"))
    })
}
