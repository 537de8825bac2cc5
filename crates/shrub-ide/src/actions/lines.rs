//! Breaks a form into lines, or joins them.

use shrub_fmt::Options;
use shrub_group::lower;
use shrub_syntax::SyntaxKind::*;
use shrub_syntax::{Document, Notation, SyntaxNode, TextEdit, TextRange, TextSize};

use super::{Refactoring, without_new_errors};
use crate::place::{indentation_to, line_end, nodes_at, spans_lines};

pub(super) fn refactorings<'a>(
    document: &'a Document,
    offset: TextSize,
    options: &Options,
) -> Vec<Refactoring<'a>> {
    let is_form = |node: &SyntaxNode| {
        matches!(node.kind(), Parens | Brackets | Braces | Quotes | Block | Alternatives)
            && node.first_child().is_some()
    };
    let mut around = nodes_at(document, offset).filter_map(|node| match node.kind() {
        Group => node.last_child().filter(is_form),
        _ => Some(node).filter(is_form),
    });
    let Some(form) = around.next() else { return Vec::new() };
    let gaps = gaps(&form);
    let is_broken = |gap: &TextRange| spans_lines(document, *gap);
    let offers = [
        (
            "Break into lines",
            (!gaps.iter().all(is_broken)).then(|| broken(document, &form, &gaps)).flatten(),
        ),
        (
            "Join into one line",
            gaps.iter()
                .any(is_broken)
                .then(|| joined(document, &form, &gaps))
                .flatten()
                .filter(|edits| fits(document, edits, options)),
        ),
    ];
    let keeps_tree = move |edits: &Vec<_>| {
        without_new_errors(document, edits).is_some_and(|result| lower(&result) == lower(document))
    };
    let checked = |(title, edits): (_, Option<_>)| {
        edits.map(|edits| {
            Refactoring::new(title, form.text_range(), move || Some(edits).filter(keeps_tree))
        })
    };
    offers.into_iter().filter_map(checked).collect()
}

/// Whether the lines that `edits` change come within the width.
fn fits(document: &Document, edits: &[TextEdit], options: &Options) -> bool {
    let lines = document.lines();
    let ends = edits.iter().flat_map(|edit| [edit.range.start(), edit.range.end()]);
    let changed =
        ends.filter_map(|end| lines.line_range(lines.line_of(end))).reduce(TextRange::cover);
    let result = changed.and_then(|changed| {
        let within = |edit: &TextEdit| TextEdit::replace(edit.range - changed.start(), &edit.text);
        TextEdit::apply_all(&document.text()[changed], &Vec::from_iter(edits.iter().map(within)))
    });
    result.is_some_and(|text| text.lines().all(|line| options.fits(line)))
}

/// The whitespace before each member of `form`, with any `;` that is directly before that.
fn gaps(form: &SyntaxNode) -> Vec<TextRange> {
    let gap = |member: SyntaxNode| {
        let before =
            std::iter::successors(member.first_token()?.prev_token(), |token| token.prev_token());
        let blank =
            before.take_while(|token| matches!(token.kind(), Space | LineBreak | Semicolon));
        Some(blank.fold(TextRange::empty(member.text_range().start()), |gap, token| {
            gap.cover(token.text_range())
        }))
    };
    form.children().filter_map(gap).collect()
}

fn broken(document: &Document, form: &SyntaxNode, gaps: &[TextRange]) -> Option<Vec<TextEdit>> {
    let step = match (form.kind(), document.notation()) {
        (Alternatives, Notation::Shrubbery2019) => " ",
        (Alternatives, _) => "",
        _ => "  ",
    };
    let group = indentation_to(document, form.parent()?.text_range().start());
    let line_start = [line_end(document), &group, step].concat();
    Some(gaps.iter().map(|&gap| TextEdit::replace(gap, &line_start)).collect())
}

fn joined(document: &Document, form: &SyntaxNode, gaps: &[TextRange]) -> Option<Vec<TextEdit>> {
    let has_line_comment =
        form.descendants_with_tokens().any(|element| element.kind() == LineComment);
    if has_line_comment || form.children().any(|member| spans_lines(document, member.text_range()))
    {
        return None;
    }
    let (first, later) = match form.kind() {
        Alternatives => (" ", " "),
        Block => (" ", "; "),
        Quotes => ("", "; "),
        _ => ("", " "),
    };
    let fillers = std::iter::once(first).chain(std::iter::repeat(later));
    let mut edits: Vec<_> =
        gaps.iter().zip(fillers).map(|(&gap, filler)| TextEdit::replace(gap, filler)).collect();
    if let Some(closer) = form.last_child_or_token().filter(|last| last.kind().is_closer()) {
        let tail =
            TextRange::new(form.last_child()?.text_range().end(), closer.text_range().start());
        let is_idle = document.text()[tail].chars().all(|c| c == ',' || c.is_whitespace());
        edits.extend((is_idle && !tail.is_empty()).then(|| TextEdit::replace(tail, first)));
    }
    Some(edits)
}
