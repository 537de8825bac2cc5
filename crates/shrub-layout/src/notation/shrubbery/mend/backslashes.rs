//! Sees to it that a group has a `\` before each of its lines that needs one, and no other.

use shrub_syntax::SyntaxKind::*;

use super::{Generation, Mender, Repairs};
use crate::rules::{Care, Within};
use crate::tree::{Gap, Hang, Item, Node};

impl<G: Generation> Mender<'_, G> {
    /// Also for a run of alternatives, between which no `\` is ever needed.
    pub(super) fn join_terms(&self, node: &mut Node<'_>, within: Within) {
        if is_plain(node) {
            return;
        }
        for index in 1..node.children.len() {
            if node.children[index].kind() == Brackets && expects_arguments(&node.children[..index])
            {
                node.children[index].gap_mut().break_line();
            }
            if node.children[index].gap().is_empty()
                && takes_in(&node.children[index - 1], &node.children[index])
            {
                *node.children[index].gap_mut() = Gap::SPACE;
            }
        }
        let mut repairs = Repairs::default();
        for junction in node.junctions(&[Semicolon]) {
            // A `\` between alternatives may be right only for the lines that the one before it had.
            let is_changed = |at: usize| node.children[at].as_node().is_some_and(|one| one.touched);
            let follows_change =
                node.kind == Alternatives && junction.before.is_some_and(is_changed);
            if self.care_at(node, &junction) == Care::Leave && !follows_change {
                continue;
            }
            let term = junction.before.filter(|&at| node.children[at].kind() != GroupComment);
            let next = node.children.get(junction.after());
            // Without its `;`, the `#//` of `#//; | a` would be that of the first alternative.
            let is_before_bars = next.is_some_and(|next| next.kind() == Alternatives);
            if term.is_none() && is_before_bars && junction.find(node, Semicolon).is_some() {
                continue;
            }
            let hangs_from_term =
                || within == Within::Lines && node.term_above_bars(junction.after()).is_some();
            let next = next.filter(|next| {
                !matches!(next.kind(), Alternatives | Alternative) || hangs_from_term()
            });
            let mut kept = None;
            if let (Some(term), Some(next)) = (term, next)
                && junction.has_line_end()
                && within != Within::Armor
            {
                kept = junction.find(node, Backslash).filter(|&at| junction.is_on_first_line(at));
                let continues = next.kind() == Operator
                    && self.notation.continues_line(&next.first().text)
                    && self.generation.continuation(within).is_some();
                if kept.is_none() && !continues {
                    repairs.lacking.push(term);
                }
            }
            // Bars that lose their `\` start a line, which a `#//` before them cannot share.
            if junction.find(node, Backslash) != kept
                && let Some(Item::Node(bars)) = node.children.get_mut(junction.after())
            {
                bars.touched |= bars.kind == Alternatives;
            }
            repairs.keep_only(node, &junction, kept);
        }
        repairs.make(node, Backslash);
    }
}

/// Whether `form` is an at-form that `next` would be a part of if it touched it. `@f|''{` opens a text, and so
/// does `@(a){`.
fn takes_in(form: &Item<'_>, next: &Item<'_>) -> bool {
    let Some(form) = form.as_node().filter(|form| form.kind == AtForm) else { return false };
    match (&form.children[..], next.kind()) {
        (_, Alternatives) => true,
        ([_, command], Parens | Braces) => command.kind() == Parens,
        _ => false,
    }
}

/// Whether a `[` on the line where `terms` end is an error, as it is after `@f` and after `@f{a} +`.
fn expects_arguments(terms: &[Item<'_>]) -> bool {
    let mut code = terms.iter().rev().filter(|item| !item.kind().is_trivia());
    match code.next() {
        Some(Item::Node(form)) if form.kind == AtForm => {
            !form.nodes().any(|part| matches!(part.kind, AtArguments | AtText))
        }
        Some(term) if term.kind() != Parens => {
            code.next().is_some_and(|form| form.last().kind == CloseText)
        }
        _ => false,
    }
}

/// Whether it is only terms on one line, and perhaps alternatives, as most groups are.
fn is_plain(node: &Node<'_>) -> bool {
    let is_plain = |child: &Item<'_>| match child.kind() {
        Alternatives | Alternative => {
            child.as_node().is_some_and(|bars| !matches!(bars.hang, Hang::Term(_)))
        }
        kind => !kind.is_trivia() && !matches!(kind, Semicolon | AtForm) && !child.gap().is_line(),
    };
    node.children[0].kind() != AtForm && node.children[1..].iter().all(is_plain)
}
