//! Sees to it that exactly one thing separates each two groups of a sequence.

use shrub_syntax::SyntaxKind::{self, *};

use super::{Generation, Mender, Repairs};
use crate::rules::{Care, Within};
use crate::tree::{Guise, Item, Junction, Node};

/// What a junction calls for.
#[derive(Clone, Copy, PartialEq)]
enum Call {
    Nothing,
    /// A separator that is there does no harm, and stays.
    NoChange,
    Separator,
    /// A new line and no separator.
    LineEnd,
}

impl<G: Generation> Mender<'_, G> {
    pub(super) fn separate_groups(&self, node: &mut Node<'_>, within: Within) {
        let separator = if node.takes_commas() { Comma } else { Semicolon };
        if is_plain(node, within) {
            return;
        }
        let mut repairs = Repairs::default();
        for junction in node.junctions(&[Comma, Semicolon]) {
            let mut care = self.care_at(node, &junction);
            if care == Care::Leave
                && junction.before.is_some_and(|at| may_end_by_column(&node.children[at]))
            {
                let own =
                    junction.find(node, separator).map(|at| (self.care)(node.children[at].first()));
                care = own.unwrap_or(Care::Leave).max(Care::Needed);
            }
            let is_splice_mark = node.kind == Splice && junction.before.is_none();
            let is_broken = [junction.before, Some(junction.after())].into_iter().any(|at| {
                at.and_then(|at| node.children.get(at)).is_some_and(|child| child.kind() == Error)
            });
            if care == Care::Leave || is_splice_mark || is_broken {
                continue;
            }
            let group = junction.before.filter(|&at| node.children[at].as_node().is_some());
            if group
                .and_then(|at| node.children[at].as_node())
                .is_some_and(|group| group.guise == Guise::SpentComment)
            {
                // It is spent by the very marks that follow it. Only a `\` within a line is none of those.
                let is_idle = |&at: &usize| {
                    node.children[at].kind() == Backslash
                        && node.children.get(at + 1).is_some_and(|next| !next.gap().is_line())
                };
                repairs.idle.extend(junction.between.clone().filter(is_idle));
                continue;
            }
            let call = match group {
                None => Call::Nothing,
                Some(at) if separator == Comma => {
                    comma_call(node, &node.children[at], &junction, care, within)
                }
                Some(at) => semicolon_call::<G>(node, &node.children[at], &junction, care, within),
            };
            let found = junction.find(node, separator);
            let kept = found.filter(|&at| {
                // [a        An author may start lines with commas, and in armor a `;` can be anywhere.
                // ,b]
                let may_lead =
                    node.children[at].gap().is_line() && care == Care::Needed && separator == Comma
                        || within == Within::Armor && junction.after() == node.children.len();
                matches!(call, Call::NoChange | Call::Separator)
                    && (junction.is_on_first_line(at) || may_lead)
            });
            repairs.keep_only(node, &junction, kept);
            if call == Call::LineEnd && !junction.has_line_end() {
                node.children[junction.after()].gap_mut().break_line();
            } else if call == Call::Separator && kept.is_none() {
                repairs.lacking.extend(group);
            }
        }
        repairs.make(node, separator);
    }
}

/// Whether the code after `group` may be out of its block only by a column that is about to change.
fn may_end_by_column(group: &Item<'_>) -> bool {
    let is_touched = group.as_node().is_some_and(|group| group.touched);
    group.is_open_ended() && (is_touched || group.has(Backslash))
}

fn comma_call(
    node: &Node<'_>,
    group: &Item<'_>,
    junction: &Junction,
    care: Care,
    within: Within,
) -> Call {
    match node.children.get(junction.after()).and_then(Item::as_node) {
        // f(a ;«b»)        @f(a⏎ b)
        Some(next) if next.kind == Splice && !group.is_open_ended() => Call::NoChange,
        Some(next)
            if node.kind == AtArguments
                && junction.has_line_end()
                && junction.find(node, Comma).is_none()
                && !next.starts_with_bar()
                && within != Within::Armor =>
        {
            Call::NoChange
        }
        Some(_) => Call::Separator,
        // f(a,⏎)
        None if junction.has_line_end() || care == Care::Needed => Call::NoChange,
        None => Call::Nothing,
    }
}

fn semicolon_call<G: Generation>(
    node: &Node<'_>,
    group: &Item<'_>,
    junction: &Junction,
    care: Care,
    within: Within,
) -> Call {
    let next = node.children.get(junction.after()).map(Item::kind);
    // After a `\`, a `;` could end another block than the line end does.
    let is_harmless = || !group.is_open_ended() && !group.has(Backslash);
    match next {
        // `a:«b: c; | d»` gives the alternative to `b`.
        None if within == Within::Armor => Call::NoChange,
        Some(Group) if within == Within::Armor => Call::Separator,
        // In `a: b; c`, the `c` would be in the block.
        Some(Group | Splice)
            if within != Within::Armor && (group.is_open_ended() || group.kind() == Splice) =>
        {
            Call::LineEnd
        }
        // A splice has its own `;`.
        Some(Splice) => Call::Nothing,
        Some(Group) if !junction.has_line_end() => Call::Separator,
        Some(Group) if G::ends_lines_with_semicolons(node) => Call::NoChange,
        _ if care == Care::Needed && junction.find(node, Semicolon).is_some() && is_harmless() => {
            Call::NoChange
        }
        _ => Call::Nothing,
    }
}

/// Whether its groups are simply each on a line or each after a `,`, as they mostly are.
fn is_plain(node: &Node<'_>, within: Within) -> bool {
    let ends_in_code = |group: &Item<'_>| {
        let last = group.as_node().and_then(|group| group.children.last());
        last.is_some_and(|last| {
            !matches!(last.kind(), Block | Alternatives) && !last.kind().is_comment()
        })
    };
    let is_mark = |kind: SyntaxKind| kind.is_opener() || matches!(kind, Colon | Bar);
    node.children.windows(2).all(|pair| match (pair[0].kind(), pair[1].kind()) {
        (Group, Group) => within == Within::Lines && pair[1].gap().is_line(),
        (Group, Comma) => ends_in_code(&pair[0]) && !pair[1].gap().is_line(),
        (before, Group) => before == Comma || is_mark(before),
        (before, end) => (before == Group || is_mark(before)) && (end.is_closer() || end == End),
    })
}
