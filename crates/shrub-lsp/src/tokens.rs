//! The types of semantic token, which the server announces once and then refers to by number.

use shrub_ide::{Colour, Coloured, Highlight, NameKind};
use shrub_syntax::TextRange;

pub(crate) const TOKEN_TYPES: [&str; 18] = [
    "comment",
    "macro",
    "variable",
    "parameter",
    "operator",
    "number",
    "string",
    "keyword",
    "function",
    "class",
    "interface",
    "enum",
    "enumMember",
    "type",
    "property",
    "method",
    "namespace",
    "decorator",
];

/// A definition has both, since themes know one or the other.
pub(crate) const TOKEN_MODIFIERS: [&str; 2] = ["declaration", "definition"];

/// The type and the modifiers of the token at `range`. `names` are those of its file, if it has a language.
pub(crate) fn token(
    range: TextRange,
    highlight: Highlight,
    names: Option<&[Coloured]>,
) -> Option<[u32; 2]> {
    let name = names.and_then(|all| {
        Some(all[all.binary_search_by_key(&range.start(), |name| name.range.start()).ok()?])
    });
    let name = name.filter(|_| {
        !matches!(highlight, Highlight::String | Highlight::Text | Highlight::Punctuation)
    });
    let kind = match (highlight, name) {
        (Highlight::Keyword, None) if names.is_some() => "decorator",
        (Highlight::Operator, _) | (_, None) => by_notation(highlight)?,
        (_, Some(name)) => by_language(name.colour),
    };
    let index = TOKEN_TYPES.iter().position(|&known| known == kind)?;
    Some([index as u32, if name.is_some_and(|name| name.is_definition) { 0b11 } else { 0 }])
}

fn by_notation(highlight: Highlight) -> Option<&'static str> {
    Some(match highlight {
        Highlight::Comment => "comment",
        Highlight::Header => "macro",
        Highlight::Name => "variable",
        Highlight::Keyword => "parameter",
        Highlight::Operator => "operator",
        Highlight::Number => "number",
        Highlight::String | Highlight::Text => "string",
        Highlight::Constant => "keyword",
        _ => return None,
    })
}

fn by_language(colour: Colour) -> &'static str {
    match colour {
        Colour::Form => "keyword",
        Colour::Symbol | Colour::Name(NameKind::Case) => "enumMember",
        Colour::Name(NameKind::Parameter) => "parameter",
        Colour::Name(NameKind::Function) => "function",
        Colour::Name(NameKind::Operator) => "operator",
        Colour::Name(NameKind::Macro) => "macro",
        Colour::Name(NameKind::Class) => "class",
        Colour::Name(NameKind::Interface) => "interface",
        Colour::Name(NameKind::Enum) => "enum",
        Colour::Name(NameKind::Annotation) => "type",
        Colour::Name(NameKind::Field | NameKind::Property) => "property",
        Colour::Name(NameKind::Method) => "method",
        Colour::Name(
            NameKind::Namespace | NameKind::Module | NameKind::Prefix | NameKind::Path,
        ) => "namespace",
        _ => "variable",
    }
}
