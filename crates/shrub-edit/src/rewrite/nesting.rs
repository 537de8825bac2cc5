//! Which of the matches inside another are rewritten: those in the code that the outer one keeps.

use std::cmp::Reverse;

use shrub_syntax::TextRange;

/// The order in which to take matches: that of the text, and outer ones first.
pub(super) fn outer_first(range: TextRange) -> impl Ord {
    (range.start(), Reverse(range.end()))
}

/// The matches that are being rewritten around the next one, outermost first.
#[derive(Default)]
pub(super) struct Nesting(Vec<Outer>);

struct Outer {
    range: TextRange,
    /// In order, and none inside another.
    kept: Vec<TextRange>,
}

impl Nesting {
    /// How many matches the one at `range` is nested in. `None` if it goes with one of those.
    pub(super) fn layer_of(&mut self, range: TextRange) -> Option<u32> {
        while self.0.pop_if(|outer| outer.range.end() <= range.start()).is_some() {}
        let is_kept = |Outer { kept, .. }: &Outer| {
            let before = &kept[..kept.partition_point(|kept| kept.start() <= range.start())];
            before.last().is_some_and(|kept| kept.contains_range(range))
        };
        self.0.last().is_none_or(is_kept).then_some(self.0.len() as u32)
    }

    /// Notes that the match at `range` is rewritten, and that the code at `kept` is still there afterwards.
    pub(super) fn enter(&mut self, range: TextRange, mut kept: Vec<TextRange>) {
        kept.sort_by_key(|&kept| outer_first(kept));
        kept.dedup_by(|later, earlier| earlier.contains_range(*later));
        self.0.push(Outer { range, kept });
    }
}
