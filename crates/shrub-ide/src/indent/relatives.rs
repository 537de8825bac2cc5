//! The columns in which a line may start in shrubbery's relatives.

use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::{Notation, TextRange, TextSize};

use super::Stop;
use super::above::{Above, level};
use crate::place::{margin, starts_line};

/// For the line that starts at `line_start` with a token of kind `lead`.
pub(super) fn stops(above: &Above<'_>, lead: SyntaxKind, line_start: TextSize) -> Vec<Stop> {
    let bracket = above.open.last().filter(|outermost| outermost.kind() != Root);
    match (above.document.notation(), bracket) {
        (_, Some(bracket)) if lead.is_closer() => {
            vec![line_of(above, bracket.text_range().start())]
        }
        (Notation::Sapling, _) => sapling(above, lead, line_start).into_iter().collect(),
        (Notation::Bangra, Some(bracket)) => {
            vec![line_of(above, bracket.text_range().start()).past(4)]
        }
        (Notation::Bangra, None) => bangra(above),
        (Notation::Tuplex, _) => by_levels(above, &[":", "else"], above.step.unwrap_or(4)),
        _ => by_levels(above, &[":", "if", "then", "else"], above.step.unwrap_or(2)),
    }
}

/// The indentation of the line that holds `offset`.
fn line_of(above: &Above<'_>, offset: TextSize) -> Stop {
    let margin = margin(above.document, above.document.lines().line_of(offset));
    Stop { anchor: margin.map_or(offset, TextRange::end), spaces: 0 }
}

/// One `step` in after an opener or one of `headers`, and otherwise with any open sequence.
fn by_levels(above: &Above<'_>, headers: &[&str], step: u32) -> Vec<Stop> {
    let last = &above.last;
    match above.groups().next().map(|group| group.text_range().start()) {
        Some(header) if headers.contains(&last.text()) => vec![line_of(above, header).past(step)],
        _ if last.kind().is_opener() => vec![line_of(above, last.text_range().start()).past(step)],
        _ => above.open.iter().filter_map(level).collect(),
    }
}

/// Sapling ignores columns, so only the standard one is offered.
fn sapling(above: &Above<'_>, lead: SyntaxKind, line_start: TextSize) -> Option<Stop> {
    let (last, lines) = (&above.last, above.document.lines());
    let mut between = lines.line_of(last.text_range().end()) + 1..lines.line_of(line_start);
    let is_blank = |line| {
        lines.line_range(line).is_some_and(|range| above.document.text()[range].trim().is_empty())
    };
    let (mark, innermost) =
        (Stop { anchor: last.text_range().start(), spaces: 0 }, above.open.iter().find_map(level));
    let bars = above.open.iter().find(|node| node.kind() == Alternatives);
    match last.kind() {
        OpenParen | OpenBracket => Some(mark.past(1)),
        OpenBrace => Some(line_of(above, mark.anchor).past(above.step.unwrap_or(2))),
        _ if between.any(is_blank) => above.open.last().and_then(level),
        _ if lead == Bar && bars.is_some() => bars.map(Stop::at),
        Bar => Some(mark.past(2)),
        Colon => Some(above.groups().next().map_or(mark, Stop::at).past(above.step.unwrap_or(2))),
        _ => innermost,
    }
}

/// Every fourth column from the file's first, up to that of a child of the last child line.
fn bangra(above: &Above<'_>) -> Vec<Stop> {
    let Some(first) = above.open.last().and_then(level) else { return Vec::new() };
    let around = above
        .last
        .parent_ancestors()
        .filter(|node| matches!(node.kind(), Parens | Brackets | Braces))
        .last();
    let item = around.map_or(above.last.text_range(), |list| list.text_range()).start();
    let lists = above
        .open
        .iter()
        .filter(|node| node.kind() == NakedList)
        .map(|list| list.text_range().start());
    let line = [item]
        .into_iter()
        .chain(lists)
        .find(|&start| starts_line(above.document, start))
        .unwrap_or(first.anchor);
    let depth = Stop { anchor: line, spaces: 0 }
        .column(above.document)
        .saturating_sub(first.column(above.document))
        / 4;
    (0..=depth + 1).map(|steps| first.past(4 * steps)).collect()
}
