//! The types of semantic token, which the server announces once and then refers to by number.

use shrub_ide::Highlight;

pub(crate) const TOKEN_TYPES: [&str; 8] =
    ["comment", "macro", "variable", "parameter", "operator", "number", "string", "keyword"];

pub(crate) fn token_type(highlight: Highlight) -> Option<u32> {
    let name = match highlight {
        Highlight::Comment => "comment",
        Highlight::Header => "macro",
        Highlight::Name => "variable",
        Highlight::Keyword => "parameter",
        Highlight::Operator => "operator",
        Highlight::Number => "number",
        Highlight::String | Highlight::Text => "string",
        Highlight::Constant => "keyword",
        _ => return None,
    };
    TOKEN_TYPES.iter().position(|&known| known == name).map(|index| index as u32)
}
