//! What is at an offset, and in which column.

use shrub_syntax::{Document, SyntaxNode, SyntaxToken, TextRange, TextSize};

pub(crate) fn clamp(document: &Document, offset: TextSize) -> TextSize {
    TextSize::new(document.text().floor_char_boundary(offset.into()) as u32)
}

/// The tokens that touch `offset`: the one after it, then the one before.
pub(crate) fn tokens_at(
    document: &Document,
    offset: TextSize,
) -> impl Iterator<Item = SyntaxToken> {
    let offset = clamp(document, offset);
    [Some(offset), offset.checked_sub(1.into())]
        .into_iter()
        .flatten()
        .filter_map(|at| document.token_at(at))
}

/// The nodes around the code that touches `offset`, innermost first.
pub(crate) fn nodes_at(document: &Document, offset: TextSize) -> impl Iterator<Item = SyntaxNode> {
    let token = tokens_at(document, offset).min_by_key(|token| token.kind().is_trivia());
    token.into_iter().flat_map(|token| token.parent_ancestors())
}

/// The text of the line before `offset`.
fn line_before(document: &Document, offset: TextSize) -> &str {
    let before = &document.text()[..offset.into()];
    before
        .rfind(['\n', '\r'])
        .map_or(before.trim_start_matches('\u{feff}'), |end| &before[end + 1..])
}

pub(crate) fn column(document: &Document, offset: TextSize) -> u32 {
    document.notation().column_rule().width(line_before(document, offset))
}

/// Whitespace that reaches the column of `offset`, with tabs where its line has them.
pub(crate) fn indentation_to(document: &Document, offset: TextSize) -> String {
    document.notation().column_rule().indentation(line_before(document, offset))
}

pub(crate) fn starts_line(document: &Document, offset: TextSize) -> bool {
    line_before(document, offset).trim_end().is_empty()
}

/// The whitespace that starts a line.
pub(crate) fn margin(document: &Document, line: u32) -> Option<TextRange> {
    let range = document.lines().line_range(line)?;
    let text = document.text()[range].trim_start_matches('\u{feff}');
    let from_end = |rest: &str| range.end() - TextSize::of(rest);
    Some(TextRange::new(from_end(text), from_end(text.trim_start())))
}

pub(crate) fn spans_lines(document: &Document, range: TextRange) -> bool {
    document.text()[range].contains(['\n', '\r'])
}

/// The line end that the document uses first.
pub(crate) fn line_end(document: &Document) -> &'static str {
    let text = document.text();
    let first = text.find(['\n', '\r']).map_or("", |at| &text[at..]);
    ["\r\n", "\r"].into_iter().find(|end| first.starts_with(end)).unwrap_or("\n")
}
