//! Drops the `:`, `\`, `;` and `,` that do nothing.

use shrub_layout::{Gap, Item, Node, Rules};
use shrub_syntax::SyntaxKind::{self, *};

use crate::scope::Scope;

/// For a group, or for a run of alternatives, between which a `\` may also stand.
pub(super) fn drop_from_group(node: &mut Node<'_>, rules: Rules, scope: &Scope, is_armored: bool) {
    let has = |wanted: fn(SyntaxKind) -> bool| {
        node.children.iter().fold(false, |any, child| any | wanted(child.kind()))
    };
    if !has(|kind| matches!(kind, Alternatives | Backslash | Semicolon)) && !rules.is_proposal() {
        return;
    }
    if has(|kind| kind == Block) {
        if rules.is_proposal() {
            drop_colon_before_block(node, rules, scope)
        } else {
            drop_colon_before_bars(node, scope)
        }
    }
    if !node.children.iter().any(|child| matches!(child.kind(), Backslash | Semicolon)) {
        return;
    }
    let mut keep = vec![true; node.children.len()];
    // The first `\` on the line of the last term, and whether a line has ended since that term.
    let (mut candidate, mut has_break, mut has_terms) = (None, false, false);
    for (index, child) in node.children.iter().enumerate() {
        has_break |= index > 0 && child.gap().is_line();
        match child.kind() {
            Backslash | Semicolon => {
                keep[index] = !scope.has(child.first());
                candidate =
                    candidate.or(Some(index).filter(|_| !has_break && child.kind() == Backslash));
            }
            kind if kind.is_comment() => has_break |= child.spans_lines(),
            kind => {
                // a \
                //   b
                let joins = has_break
                    && has_terms
                    && !is_armored
                    && !matches!(kind, Alternatives | Alternative);
                candidate.take().into_iter().for_each(|at| keep[at] |= joins);
                (has_break, has_terms) = (false, has_terms || kind != GroupComment);
            }
        }
    }
    remove(node, &keep);
}

/// `a:⏎| b` is `a⏎| b`.
fn drop_colon_before_bars(group: &mut Node<'_>, scope: &Scope) {
    let is_bare = |block: &Node<'_>| {
        block.kind == Block
            && block
                .children
                .iter()
                .all(|child| matches!(child.kind(), Colon | Semicolon | Backslash))
    };
    let Some(at) = group.children.iter().position(|child| child.as_node().is_some_and(is_bare))
    else {
        return;
    };
    let has_terms = group.children[..at].iter().any(|child| {
        !child.kind().is_trivia() && !matches!(child.kind(), GroupComment | Semicolon)
    });
    if has_terms
        && scope.has_ends_of(&group.children[at])
        && group.nodes().any(|term| term.kind == Alternatives && term.has_groups())
    {
        group.children.remove(at);
    }
}

/// In 2019, `a: { b }` is `a { b }`, and `a: | b` is `a | b`.
fn drop_colon_before_block(group: &mut Node<'_>, rules: Rules, scope: &Scope) {
    let Some(at) = group.children.iter().rposition(|child| child.kind() == Block) else { return };
    if !scope.has_ends_of(&group.children[at]) {
        return;
    }
    let Some(block) = group.children[at].as_node_mut().filter(|block| !block.is_delimited()) else {
        return;
    };
    drop_inner_colons(block, rules);
    let can_join = match block.only_term().map(|term| term.kind) {
        Some(Alternatives) => at > 0,
        Some(Block) => {
            !block.children[1..].iter().take_while(|child| child.kind() != Group).any(|child| {
                child.gap().is_line() || child.spans_lines() || child.kind() == LineComment
            }) && block.nodes().all(|inner| !inner.first().gap.is_line())
        }
        _ => false,
    };
    if can_join {
        hoist_only_term(group, at);
    }
}

/// In 2019, `a: : b` is `a: b`, and `| : b` is `| b`.
fn drop_inner_colons(node: &mut Node<'_>, rules: Rules) {
    while rules.is_proposal()
        && !node.is_delimited()
        && node.only_term().is_some_and(|term| term.kind == Block && !term.is_delimited())
    {
        absorb_only_block(node);
    }
}

/// Replaces the only group of `node`, which is only a `:` block, with the content of that block.
pub(crate) fn absorb_only_block(node: &mut Node<'_>) {
    let is_first_group = |child: &Item<'_>| child.kind() == Group;
    let Some(at) = node.children.iter().position(is_first_group) else { return };
    unwrap_child(node, at);
    let Some(block) = node.children[at..].iter().position(|child| child.kind() == Block) else {
        return;
    };
    unwrap_child(node, at + block);
    let keep: Vec<_> = (0..node.children.len()).map(|index| index != at + block).collect();
    remove(node, &keep);
}

/// Replaces the block of `group` at `at`, which holds only one term, with that term.
pub(crate) fn hoist_only_term(group: &mut Node<'_>, at: usize) {
    let gap = group.children[at].gap();
    let Some(block) = group.children[at].as_node_mut() else { return };
    block.children.retain(|child| child.kind() == Group || child.kind().is_comment());
    if let Some(inner) = block.children.iter().position(|child| child.kind() == Group) {
        unwrap_child(block, inner);
    }
    let first = block.children[0].gap_mut();
    if at == 0 || gap.is_line() {
        *first = gap;
    } else if first.is_empty() {
        *first = Gap::SPACE;
    }
    unwrap_child(group, at);
}

fn unwrap_child(node: &mut Node<'_>, at: usize) {
    let inner = node.children[at].as_node_mut().map(|inner| std::mem::take(&mut inner.children));
    node.children.splice(at..=at, inner.into_iter().flatten());
    node.touched = true;
}

pub(super) fn drop_from_sequence(
    node: &mut Node<'_>,
    rules: Rules,
    scope: &Scope,
    is_armored: bool,
) {
    if node.kind == Alternative && node.children.iter().all(|child| scope.has_ends_of(child)) {
        drop_inner_colons(node, rules);
    }
    let last = node.children.len() - 1;
    let may_be_idle = |(index, child): (usize, &Item<'_>)| match child.kind() {
        Comma => child.gap().is_line() || index == last || node.children[index + 1].kind() != Group,
        kind => matches!(kind, Backslash | Semicolon),
    };
    // In 2019, these marks let a group that starts with `|` line up with others, and keep it from joining one.
    let has_bare_bar = || {
        rules.is_proposal()
            && node.nodes().nth(1).is_some()
            && node.nodes().any(Node::starts_with_bar)
    };
    if !node.children.iter().enumerate().any(may_be_idle) || has_bare_bar() && !node.takes_commas()
    {
        return;
    }
    let mut keep = vec![true; node.children.len()];
    // The separator that may be needed, and whether a line has ended since the last group.
    let (mut candidate, mut has_break, mut after_group) = (None::<usize>, false, false);
    let end_in_armor =
        node.children.iter().rposition(|child| is_armored && !child.kind().is_trivia());
    let keeps_at_line_end =
        is_armored || node.takes_commas() || rules.is_proposal() && node.is_delimited();
    for (index, child) in node.children.iter().enumerate() {
        has_break |= child.gap().is_line();
        let needed = match child.kind() {
            Semicolon if node.kind == Splice && index == 0 => continue,
            kind @ (Backslash | Semicolon | Comma) => {
                keep[index] = !scope.has(child.first());
                // One that starts a line goes, and mending puts another after the group.
                // That would not restore a last one in armor.
                let is_last_in_armor = Some(index) == end_in_armor;
                if kind != Backslash && after_group && (!has_break || is_last_in_armor) {
                    (candidate, after_group) = (Some(index), false);
                }
                continue;
            }
            // a; b    f(a,⏎  b)
            Group => !has_break || keeps_at_line_end,
            Splice => node.takes_commas(),
            // f(a,⏎)
            kind if kind.is_closer() => has_break && node.takes_commas(),
            End => false,
            _ => {
                has_break |= child.spans_lines();
                continue;
            }
        };
        candidate.take().into_iter().for_each(|at| keep[at] |= needed);
        (has_break, after_group) = (false, true);
    }
    // In armor, a last `;` is all that ends a block without delimiters.
    candidate.into_iter().for_each(|at| keep[at] |= is_armored);
    remove(node, &keep);
}

/// Removes the children not to `keep`. A line that one of them started is started by the next instead.
pub(crate) fn remove(node: &mut Node<'_>, keep: &[bool]) {
    let (mut keep, mut pending, mut is_first) = (keep.iter(), None::<Gap<'_>>, true);
    node.children.retain_mut(|child| {
        let parts_terms = !is_first && child.kind() == Backslash;
        // A comment that came to touch an operator could become part of it.
        let parts_comment = !is_first && pending.is_some() && child.kind().is_comment();
        let (is_kept, gap) = (keep.next() == Some(&true), child.gap_mut());
        let merged = match pending.take() {
            Some(earlier)
                if is_first
                    || earlier.breaks > gap.breaks
                    || !earlier.is_empty() && gap.is_empty() =>
            {
                earlier
            }
            _ => *gap,
        };
        if is_kept {
            (*gap, is_first) =
                (if parts_comment && merged.is_empty() { Gap::SPACE } else { merged }, false);
        } else {
            pending = Some(if parts_terms && merged.is_empty() { Gap::SPACE } else { merged });
        }
        is_kept
    });
}
