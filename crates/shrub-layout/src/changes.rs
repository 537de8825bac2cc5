//! The smallest text edits for a change to a run, found from the tokens that survive it.

use std::ops::Range;

use shrub_syntax::{TextEdit, TextRange, TextSize};

use crate::run::{Run, Written};
use crate::tree::{Node, last_line_start};

/// A token that is in both texts, or a stand-in and what it stands for.
#[derive(Clone)]
struct Survivor {
    old: Range<usize>,
    new: Range<usize>,
}

/// What has become of `run`, whose draft `root` was written as `new`.
pub(crate) fn between(run: &Run<'_>, new: &str, root: &mut Node<'_>) -> Written {
    let (old, whole) = (run.document.text(), Range::<usize>::from(run.range()));
    let (mut survivors, mut margins) = (Vec::new(), Vec::new());
    let (mut hidden, mut previous_end) = (run.hidden.iter().peekable(), 0);
    // Where the last hidden groups that have been passed end.
    let mut floor = run.range().start();
    root.each_token(&mut |token| {
        let (start, length) = (usize::from(token.offset), token.text.len());
        let gap_start = std::mem::replace(&mut previous_end, start + length);
        let Some(origin) = token.origin else { return };
        if let Some(hidden) = hidden.next_if(|hidden| hidden.range.start() == origin) {
            margins.push(new[last_line_start(&new[..start]).unwrap_or(0)..start].into());
            survivors.push(Survivor { old: hidden.range.into(), new: gap_start..start + length });
            floor = hidden.range.end();
        } else if !run.is_outermost() && origin == run.range().start() {
            debug_assert_eq!(gap_start, 0, "nothing is written above the groups above a run");
            survivors.push(Survivor { old: whole.start..whole.start, new: 0..start + length });
        } else if origin < floor || hidden.peek().is_some_and(|next| next.range.start() < origin) {
            // It has moved past hidden groups. Those must count as staying, since only their stand-in is written.
        } else if length > 0 && old[origin.into()..].starts_with(&*token.text) {
            let origin = usize::from(origin);
            survivors.push(Survivor { old: origin..origin + length, new: start..start + length });
        }
    });
    let end = Survivor { old: whole.end..whole.end, new: new.len()..new.len() };
    let (mut edits, mut old_end, mut new_end) = (Vec::new(), whole.start, 0);
    for next in in_order(survivors).into_iter().chain([end]) {
        let (gone, come) = (&old[old_end..next.old.start], &new[new_end..next.new.start]);
        edits.extend(narrowed(gone, come, TextSize::new(old_end as u32)));
        (old_end, new_end) = (next.old.end, next.new.end);
    }
    Written { edits, margins }
}

/// The most survivors that have kept their order. The others have been moved or copied.
fn in_order(survivors: Vec<Survivor>) -> Vec<Survivor> {
    if survivors.is_sorted_by(|a, b| a.old.start < b.old.start) {
        return survivors;
    }
    // The last survivor of the best run of each length, and the one before each survivor in its run.
    let (mut ends, mut previous) = (Vec::<usize>::new(), Vec::with_capacity(survivors.len()));
    for (index, survivor) in survivors.iter().enumerate() {
        let length = ends.partition_point(|&end| survivors[end].old.start < survivor.old.start);
        previous.push(length.checked_sub(1).map(|shorter| ends[shorter]));
        if length == ends.len() { ends.push(index) } else { ends[length] = index }
    }
    let mut run: Vec<_> = std::iter::successors(ends.last().copied(), |&index| previous[index])
        .map(|index| survivors[index].clone())
        .collect();
    run.reverse();
    run
}

/// The edit that turns `old`, which is at `start`, into `new`, without what they start and end with alike.
pub fn narrowed(old: &str, new: &str, start: TextSize) -> Option<TextEdit> {
    if old == new {
        return None;
    }
    // Editors have no position between a CR and its LF.
    let can_cut = |text: &str, at: usize| {
        text.is_char_boundary(at) && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
    };
    let alike = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    let prefix = (0..=alike).rfind(|&at| can_cut(old, at) && can_cut(new, at)).unwrap_or(0);
    let alike = old[prefix..]
        .bytes()
        .rev()
        .zip(new[prefix..].bytes().rev())
        .take_while(|(a, b)| a == b)
        .count();
    let suffix = (0..=alike)
        .rfind(|&length| can_cut(old, old.len() - length) && can_cut(new, new.len() - length))
        .unwrap_or(0);
    let range =
        TextRange::new(TextSize::new(prefix as u32), TextSize::new((old.len() - suffix) as u32))
            + start;
    Some(TextEdit::replace(range, &new[prefix..new.len() - suffix]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_is_not_cut_inside_a_character_or_a_line_end() {
        let narrow =
            |old, new| narrowed(old, new, 0.into()).map(|edit| (edit.range.into(), edit.text));
        assert_eq!(narrow("sé", "sè"), Some((1..3, "è".into())));
        assert_eq!(narrow("a\r\n", "a\r"), Some((1..3_usize, "\r".into())));
    }
}
