//! Today's shrubbery, and its armor.
//!
//! ```text
//! a:         ;«
//!   b          a:«
//!   c            b;
//!                c »
//!            »
//! ```

use std::ops::Range;

use shrub_layout::{Gap, Guise, Item, Node, Run, Within, ends_in_spent_comment, rules_of};
use shrub_syntax::Notation;
use shrub_syntax::SyntaxKind::*;

use super::indented::{self, must_keep_armor};
use super::{gaps, settled};
use crate::dialect::{Dialect, Grammar, Part};
use crate::{Layout, Options};

pub(crate) struct Today(pub(crate) Grammar);

impl Dialect for Today {
    fn spaces_before(&self, node: &Node<'_>, index: usize) -> Option<u32> {
        Some(gaps::spaces_before(node, index))
    }

    fn is_full(&self) -> bool {
        true
    }

    fn is_settled(&self, run: &Run<'_>, options: &Options) -> bool {
        let indent = options.unit(Notation::Shrubbery).len();
        self.0 == Grammar::Today && settled::is_settled(run, indent, options.width as usize)
    }

    fn layouts(&self) -> &'static [Layout] {
        &[Layout::Indented, Layout::Armored]
    }

    fn convert(&self, Part { holder, chosen, within }: Part<'_, '_>, layout: Layout) {
        if layout == Layout::Indented {
            // Inside armor that stays, indentation would mean nothing.
            if within != Within::Armor && !ends_in_spent_comment(&holder.children[..chosen.start]) {
                indented::convert(holder, chosen, &remove_armor);
            }
            return;
        }
        holder.children[chosen.clone()]
            .iter_mut()
            .filter_map(Item::as_node_mut)
            .for_each(add_armor);
        let has_lines =
            chosen.len() == holder.children.len() || holder.children[chosen.start].spans_lines();
        if has_lines && within != Within::Armor && !matches!(holder.kind, AtText | AtSplice) {
            splice(holder, chosen);
        }
    }

    fn grammar(&self) -> Grammar {
        self.0
    }
}

fn add_armor(node: &mut Node<'_>) {
    node.touched = true;
    node.nodes_mut().for_each(add_armor);
    if node.guise == Guise::OptionalColon {
        // Guillemets would make it a block. A `;` ends the groups that are commented out in it.
        let last = node.children.iter().rposition(|child| !child.kind().is_trivia());
        let group = last.filter(|&at| node.children[at].as_node().is_some());
        node.insert_after(Semicolon, group.as_slice());
    } else if matches!(node.kind, Block | Alternative) && !node.is_delimited() {
        rules_of(Notation::Shrubbery).delimit(node);
    }
}

/// Wraps the groups among the `chosen` children in `;«…»`, which switches off the lines between them
/// too.
fn splice(holder: &mut Node<'_>, chosen: Range<usize>) {
    let is_group = |index: &usize| holder.children[*index].as_node().is_some();
    let (Some(first), Some(last)) = (chosen.clone().find(is_group), chosen.clone().rfind(is_group))
    else {
        return;
    };
    // Between commas, a splice has to hold a group that counts.
    let is_idle = |only: &Node<'_>| only.kind == Splice || holder.takes_commas() && !only.is_live();
    if first == last && holder.children[first].as_node().is_some_and(is_idle) {
        return;
    }
    let gap = std::mem::replace(holder.children[first].gap_mut(), Gap::LINE);
    let mut children = vec![Item::mark(Semicolon, gap), Item::mark(OpenGuillemet, Gap::NONE)];
    let is_spent = ends_in_spent_comment(&holder.children[..=last]);
    let trails = |child: &&Item<'_>| {
        child.kind().is_comment() && (!child.gap().is_line() || child.gap().continues_comment)
            || is_spent && child.kind() != End && !child.kind().is_closer()
    };
    let end = last + 1 + holder.children[last + 1..chosen.end].iter().take_while(trails).count();
    children.extend(holder.children.drain(first..end));
    children.push(Item::mark(CloseGuillemet, Gap::LINE));
    holder.children.insert(first, Node::new(Splice, children).into());
}

/// Removes the armor of `node`, whose children have lost theirs, and were `within` such a sequence.
fn remove_armor(node: &mut Node<'_>, within: Within) {
    if node.kind == Group && within == Within::Armor {
        join_lines(node);
    }
    unwrap_splices(node);
    if node.kind != Splice && node.is_armor() {
        indented::strip_delimiters(node);
    }
}

fn unwrap_splices(node: &mut Node<'_>) {
    if node.position_of(Splice).is_none() {
        return;
    }
    for child in std::mem::take(&mut node.children) {
        match child {
            // Its `;` stays for now, and hands on the line that it starts.
            Item::Node(mut splice)
                if splice.kind == Splice
                    && splice.children.len() == 3
                    && !node.takes_commas()
                    && !ends_in_spent_comment(&node.children) =>
            {
                node.children.push(splice.children.swap_remove(0))
            }
            Item::Node(mut splice)
                if splice.kind == Splice
                    && !ends_in_spent_comment(&node.children)
                    && !must_keep_armor(&splice) =>
            {
                splice
                    .remove_where(|_, part| part.as_node().is_none() && !part.kind().is_comment());
                if !node.takes_commas() {
                    splice
                        .nodes_mut()
                        .skip(1)
                        .for_each(|group| group.children[0].gap_mut().break_line());
                }
                node.children.extend(splice.children);
            }
            other => node.children.push(other),
        }
    }
}

/// In armor a group may go on to a new line anywhere. Outside, that takes a `\`, so it is joined if it
/// can be.
fn join_lines(group: &mut Node<'_>) {
    for index in 1..group.children.len() {
        let (previous, child) = (group.children[index - 1].kind(), &mut group.children[index]);
        let may_lead = matches!(child.kind(), Alternatives | Operator) || child.kind().is_comment();
        if child.gap().is_line() && !may_lead && !previous.is_comment() && previous != GroupComment
        {
            *child.gap_mut() = Gap::SPACE;
        }
    }
}
