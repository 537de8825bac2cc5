//! Formats the top-level groups that have no syntax error. While that is done, a name stands in for each other one.

use shrub_group::lower;
use shrub_syntax::{Document, SyntaxKind, TextEdit, TextRange, TextSize};

const STAND_IN: &str = "x";

/// A stretch of whole lines that has an error.
struct Masked {
    /// In the document.
    original: TextRange,
    /// In the text that is formatted.
    stand_in: TextRange,
}

/// The edits that `format` makes in the sound parts of `range`. It is given a document with no errors, and the
/// ranges to format in that.
pub(crate) fn format_sound_parts(
    document: &Document,
    range: TextRange,
    format: impl FnOnce(&Document, &[TextRange]) -> Option<String>,
) -> Option<Vec<TextEdit>> {
    let (mut text, mut masked, mut ranges, mut done) =
        (String::new(), Vec::new(), Vec::new(), TextSize::new(0));
    let end = TextRange::empty(TextSize::of(document.text()));
    for original in damaged_lines(document).into_iter().chain([end]) {
        let sound = TextRange::new(done, original.start());
        ranges.extend(sound.intersect(range).map(|wanted| wanted - done + TextSize::of(&text)));
        text += &document.text()[sound];
        if !original.is_empty() {
            masked.push(Masked {
                original,
                stand_in: TextRange::at(TextSize::of(&text), TextSize::of(STAND_IN)),
            });
            text += STAND_IN;
        }
        done = original.end();
    }
    let formatted = format(&Document::parse(text.as_str(), document.notation()), &ranges)?;
    let restore = |mut edit: TextEdit| {
        let next = masked.partition_point(|it| it.stand_in.end() < edit.range.start());
        if masked.get(next).is_some_and(|it| it.stand_in.start() <= edit.range.end()) {
            return None;
        }
        if let Some(above) = masked[..next].last() {
            edit.range = edit.range - above.stand_in.end() + above.original.end();
        }
        Some(edit)
    };
    let edits: Vec<_> =
        shrub_ide::edits_between(&text, &formatted).into_iter().filter_map(restore).collect();
    let result =
        Document::parse(TextEdit::apply_all(document.text(), &edits)?, document.notation());
    let is_same = result.diagnostics().len() == document.diagnostics().len()
        && lower(&result) == lower(document);
    is_same.then_some(edits)
}

/// The lines of each top-level group that has an error, or that an error has kept quiet about. In order, and apart.
fn damaged_lines(document: &Document) -> Vec<TextRange> {
    let lines = document.lines();
    let whole_lines = |range: TextRange| {
        let line = |offset| lines.line_range(lines.line_of(offset)).unwrap_or(range);
        line(range.start()).cover(line(range.end()))
    };
    let is_damaged = |part: &TextRange| {
        let text = &document.text()[*part];
        text.starts_with([' ', '\t'])
            || document
                .diagnostics()
                .iter()
                .any(|error| part.contains_inclusive(error.range.start()))
            || !Document::check(text, document.notation()).is_empty()
    };
    let code = document
        .root()
        .children()
        .filter(|child| matches!(child.kind(), SyntaxKind::Group | SyntaxKind::Error));
    let errors = document.diagnostics().iter().map(|error| whole_lines(error.range));
    let mut all: Vec<_> =
        code.map(|group| whole_lines(group.range())).filter(is_damaged).chain(errors).collect();
    all.sort_by_key(|range| range.start());
    all.dedup_by(|later, earlier| {
        let overlaps = later.start() <= earlier.end();
        *earlier = if overlaps { earlier.cover(*later) } else { *earlier };
        overlaps
    });
    all
}
