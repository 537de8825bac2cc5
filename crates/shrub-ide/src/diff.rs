use std::time::{Duration, Instant};

use shrub_syntax::{TextEdit, TextRange, TextSize};
use similar::{Algorithm, DiffTag};

/// After this, the search for the smallest edits settles for larger ones.
const PATIENCE: Duration = Duration::from_millis(500);

/// Small edits that turn `old` into `new`, in order, so that an editor's cursors and marks stay in place.
///
/// ```
/// # use {shrub_ide::*, shrub_syntax::*};
/// assert_eq!(edits_between("sow(oak,elm)", "sow(oak, elm)"), [TextEdit::insert(8.into(), " ")]);
/// ```
pub fn edits_between(old: &str, new: &str) -> Vec<TextEdit> {
    let [old_lines, new_lines] =
        [old, new].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    // Lines are paired whatever their indentation, which is what changes most.
    let [old_keys, new_keys] = [&old_lines, &new_lines]
        .map(|lines| lines.iter().map(|line| line.trim()).collect::<Vec<_>>());
    let steps = similar::capture_diff_slices_deadline(
        Algorithm::Myers,
        &old_keys,
        &new_keys,
        Some(Instant::now() + PATIENCE),
    );
    let (mut edits, mut start) = (Vec::new(), TextSize::new(0));
    let mut change = |before: &str, after: &str| {
        edits.extend(narrowed(before, after, start));
        start += TextSize::of(before);
    };
    for (tag, gone, come) in steps.iter().map(similar::DiffOp::as_tag_tuple) {
        if tag == DiffTag::Equal || gone.len() == come.len() {
            old_lines[gone]
                .iter()
                .zip(&new_lines[come])
                .for_each(|(before, after)| change(before, after));
        } else {
            change(&old_lines[gone].concat(), &new_lines[come].concat());
        }
    }
    edits
}

/// The one edit that turns `old`, which is at `start`, into `new`. It never splits a CRLF.
pub(crate) fn narrowed(old: &str, new: &str, start: TextSize) -> Option<TextEdit> {
    let shared = |(old, new): (char, char)| (old == new).then(|| old.len_utf8());
    let mut prefix: usize = old.chars().zip(new.chars()).map_while(shared).sum();
    prefix -= usize::from(old[..prefix].ends_with('\r'));
    let (gone, come) = (&old[prefix..], &new[prefix..]);
    let mut suffix: usize = gone.chars().rev().zip(come.chars().rev()).map_while(shared).sum();
    suffix -= usize::from(
        suffix > 0
            && gone[..gone.len() - suffix].ends_with('\r')
            && gone[gone.len() - suffix..].starts_with('\n'),
    );
    let range = TextRange::at(
        start + TextSize::of(&old[..prefix]),
        TextSize::of(&gone[..gone.len() - suffix]),
    );
    (old != new).then(|| TextEdit::replace(range, &come[..come.len() - suffix]))
}
