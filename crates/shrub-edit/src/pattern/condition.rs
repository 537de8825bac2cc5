use regex::Regex;
use shrub_group::{Atom, Term, TermKind};

use super::List;

/// Something that a capture must be.
#[derive(Clone, Debug)]
pub struct Condition(Test);

#[derive(Clone, Debug)]
enum Test {
    Kinds(Vec<&'static str>),
    Text(Regex),
}

const KINDS: [&str; 14] = [
    "identifier",
    "operator",
    "keyword",
    "number",
    "string",
    "bytes",
    "boolean",
    "atom",
    "parens",
    "brackets",
    "braces",
    "quotes",
    "block",
    "alts",
];

impl Condition {
    /// The capture is one term, of one of `kinds`: `identifier`, `operator`, `keyword`, `number`, `string`,
    /// `bytes`, `boolean`, `atom`, `parens`, `brackets`, `braces`, `quotes`, `block` or `alts`. The error is
    /// a message.
    pub fn kind<'a>(kinds: impl IntoIterator<Item = &'a str>) -> Result<Condition, String> {
        let known = |kind| {
            KINDS
                .into_iter()
                .find(|known| *known == kind)
                .ok_or_else(|| format!("unknown kind `{kind}`; the kinds are {}", KINDS.join(", ")))
        };
        Ok(Condition(Test::Kinds(kinds.into_iter().map(known).collect::<Result<_, _>>()?)))
    }

    /// The capture's source text has a match of the regular expression `regex`. The error is a message.
    pub fn regex(regex: &str) -> Result<Condition, String> {
        Regex::new(regex).map(|regex| Condition(Test::Text(regex))).map_err(|error| error.to_string())
    }

    pub(super) fn holds(&self, captured: List<'_>, text: &str) -> bool {
        match (&self.0, captured) {
            (Test::Kinds(kinds), List::Terms([only])) => {
                kinds.iter().any(|&kind| kind == kind_of(only) || kind == "atom" && only.as_atom().is_some())
            }
            (Test::Kinds(_), _) => false,
            (Test::Text(regex), _) => {
                regex.is_match(captured.target().map_or("", |target| &text[target.range]))
            }
        }
    }
}

fn kind_of(term: &Term) -> &'static str {
    match &term.kind {
        TermKind::Atom(Atom::Identifier(_)) => "identifier",
        TermKind::Atom(Atom::Operator(_)) => "operator",
        TermKind::Atom(Atom::Keyword(_)) => "keyword",
        TermKind::Atom(Atom::Exact(_) | Atom::Float(_)) => "number",
        TermKind::Atom(Atom::String(_)) => "string",
        TermKind::Atom(Atom::Bytes(_)) => "bytes",
        TermKind::Atom(Atom::Boolean(_)) => "boolean",
        TermKind::Bracketed(bracket, _) => bracket.name(),
        TermKind::Block(_) => "block",
        TermKind::Alternatives(_) => "alts",
        _ => "",
    }
}
