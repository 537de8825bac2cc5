//! Lists of text edits that are made one after the other.

use shrub_syntax::{TextEdit, TextRange, TextSize};

/// Where the text of each of `edits` is once all are made.
pub(crate) fn ranges_after(edits: &[TextEdit]) -> impl Iterator<Item = TextRange> {
    edits.iter().scan((TextSize::new(0), TextSize::new(0)), |(old_end, new_end), edit| {
        let new =
            TextRange::at(*new_end + (edit.range.start() - *old_end), TextSize::of(&edit.text));
        (*old_end, *new_end) = (edit.range.end(), new.end());
        Some(new)
    })
}

/// The edits that do what `first` and then `second` do. `between` is the text after `first`.
pub(crate) fn composed(first: &[TextEdit], second: &[TextEdit], between: &str) -> Vec<TextEdit> {
    let mut stretches: Vec<_> =
        ranges_after(first).chain(second.iter().map(|edit| edit.range)).collect();
    stretches.sort_by_key(|range| range.start());
    stretches.dedup_by(|later, earlier| {
        let meets = later.start() <= earlier.end();
        *earlier = if meets { earlier.cover(*later) } else { *earlier };
        meets
    });
    let mut first = first.iter().zip(ranges_after(first)).peekable();
    let mut second = second.iter().peekable();
    let (mut old_end, mut new_end) = (TextSize::new(0), TextSize::new(0));
    let mut edits = Vec::new();
    for stretch in stretches {
        let start = old_end + (stretch.start() - new_end);
        while let Some((edit, new)) = first.next_if(|(_, new)| new.end() <= stretch.end()) {
            (old_end, new_end) = (edit.range.end(), new.end());
        }
        let (mut text, mut done) = (String::new(), stretch.start());
        while let Some(edit) = second.next_if(|edit| edit.range.end() <= stretch.end()) {
            text.extend([&between[TextRange::new(done, edit.range.start())], &edit.text]);
            done = edit.range.end();
        }
        text += &between[TextRange::new(done, stretch.end())];
        edits.push(TextEdit::replace(
            TextRange::new(start, old_end + (stretch.end() - new_end)),
            text,
        ));
    }
    edits
}
