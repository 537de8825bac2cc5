//! The smallest text edits for a change, found from the tokens that survive it.

use shrub_layout::Node;
use shrub_syntax::{TextEdit, TextRange, TextSize};

/// A token that is in both texts.
#[derive(Clone, Copy)]
struct Survivor {
    old: usize,
    new: usize,
    length: usize,
}

/// The edits from `old` to `new`, which `root` was written as.
pub(super) fn between(old: &str, new: &str, root: &mut Node<'_>) -> Vec<TextEdit> {
    let mut survivors = Vec::new();
    root.each_token(&mut |token| {
        if let Some(origin) =
            token.origin.map(usize::from).filter(|&origin| old[origin..].starts_with(&*token.text))
        {
            survivors.push(Survivor {
                old: origin,
                new: token.offset.into(),
                length: token.text.len(),
            });
        }
    });
    let (mut edits, mut old_end, mut new_end) = (Vec::new(), 0, 0);
    for survivor in in_order(survivors).into_iter().chain([Survivor {
        old: old.len(),
        new: new.len(),
        length: 0,
    }]) {
        edits.extend(narrowed(
            &old[old_end..survivor.old],
            &new[new_end..survivor.new],
            TextSize::new(old_end as u32),
        ));
        (old_end, new_end) = (survivor.old + survivor.length, survivor.new + survivor.length);
    }
    edits
}

/// The most survivors that have kept their order. The others have been moved or copied.
fn in_order(survivors: Vec<Survivor>) -> Vec<Survivor> {
    if survivors.is_sorted_by(|a, b| a.old < b.old) {
        return survivors;
    }
    // The last survivor of the best run of each length, and the one before each survivor in its run.
    let (mut ends, mut previous) = (Vec::<usize>::new(), Vec::with_capacity(survivors.len()));
    for (index, survivor) in survivors.iter().enumerate() {
        let length = ends.partition_point(|&end| survivors[end].old < survivor.old);
        previous.push(length.checked_sub(1).map(|shorter| ends[shorter]));
        if length == ends.len() { ends.push(index) } else { ends[length] = index }
    }
    let mut run: Vec<_> = std::iter::successors(ends.last().copied(), |&index| previous[index])
        .map(|index| survivors[index])
        .collect();
    run.reverse();
    run
}

/// The edit that turns `old`, which is at `start`, into `new`, without what they start and end with alike.
pub(crate) fn narrowed(old: &str, new: &str, start: TextSize) -> Option<TextEdit> {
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
