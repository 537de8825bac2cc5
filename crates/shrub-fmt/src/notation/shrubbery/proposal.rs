//! The 2019 proposal, its braces, and the way from it to today's notation.
//!
//! ```text
//! a:         a {
//!   b          b;
//!   c          c
//!            }
//! ```

use shrub_group::{Bracket, Term, TermKind};
use shrub_layout::{Gap, Item, Node, Within, rules_of};
use shrub_syntax::Notation;
use shrub_syntax::SyntaxKind::*;

use super::{gaps, indented};
use crate::Layout;
use crate::dialect::{Ancestor, Dialect, Grammar, Part};

pub(crate) struct Proposal;

impl Dialect for Proposal {
    fn spaces_before(&self, node: &Node<'_>, index: usize) -> Option<u32> {
        Some(gaps::spaces_before(node, index))
    }

    fn is_full(&self) -> bool {
        true
    }

    fn bar_offset(&self) -> u32 {
        1
    }

    fn layouts(&self) -> &'static [Layout] {
        &[Layout::Indented, Layout::Braces]
    }

    fn convert(&self, Part { holder, chosen, .. }: Part<'_, '_>, layout: Layout) {
        if layout == Layout::Indented {
            indented::convert(holder, chosen, &open_last_braces);
        } else {
            holder.children[chosen].iter_mut().filter_map(Item::as_node_mut).for_each(add_braces);
        }
    }

    fn ancestor(&self) -> Option<&dyn Ancestor> {
        Some(self)
    }

    fn grammar(&self) -> Grammar {
        Grammar::Proposal
    }

    fn has_shape(&self, term: &Term) -> bool {
        !matches!(term.kind, TermKind::Bracketed(Bracket::Braces | Bracket::Quotes, _))
    }
}

fn add_braces(node: &mut Node<'_>) {
    let rules = rules_of(Notation::Shrubbery2019);
    node.touched = true;
    node.nodes_mut().for_each(add_braces);
    match node.kind {
        Group if !node.starts_with_bar() => {
            node.nodes_mut()
                .filter(|term| term.kind == Alternatives)
                .for_each(|bars| rules.delimit(bars));
        }
        // Around nothing but another block, braces would add one.
        Block | Alternative if node.only_term_kind() != Some(Block) => {
            end_groups_with_semicolons(node);
            rules.delimit(node);
        }
        _ => {}
    }
}

fn end_groups_with_semicolons(block: &mut Node<'_>) {
    block.remove_where(|_, child| child.kind() == Semicolon);
    let mut groups: Vec<_> =
        (0..block.children.len()).filter(|&at| block.children[at].kind() == Group).collect();
    groups.pop();
    block.insert_after(Semicolon, &groups);
}

fn open_last_braces(group: &mut Node<'_>, within: Within) {
    let is_whole = group.children.iter().filter(|child| !child.kind().is_trivia()).count() == 1;
    // [{a; b}]
    if is_whole && within == Within::Commas {
        return;
    }
    let last = group.children.iter_mut().rfind(|child| !child.kind().is_trivia());
    // Around nothing but another block, a `:` would dissolve.
    if let Some(Item::Node(block)) = last
        && block.kind == Block
        && block.is_delimited()
        && block.only_term_kind() != Some(Block)
    {
        let starts_on_line = block.nodes().next().is_some_and(|first| !first.first().gap.is_line());
        open_braces(block);
        // | { a;    →    | a
        //     b }          b
        if is_whole
            && starts_on_line
            && let Some(first) = block.nodes_mut().next()
        {
            *first.children[0].gap_mut() = Gap::SPACE;
        }
    }
}

fn open_braces(block: &mut Node<'_>) {
    let gap = block.first().gap;
    block.children.insert(0, Item::mark(Colon, gap));
    indented::strip_delimiters(block);
}

impl Ancestor for Proposal {
    /// Makes every block a `:` block, with none that the 2019 rules would dissolve.
    fn translate_draft(&self, node: &mut Node<'_>) {
        let takes_commas = node.takes_commas();
        for at in (0..node.children.len()).rev() {
            let Item::Node(inner) = &mut node.children[at] else { continue };
            let holds_bars = inner.only_term_kind() == Some(Alternatives);
            self.translate_draft(inner);
            if inner.kind == Group && takes_commas {
                // Whether a `|` starts a line is seen between the groups, so the comment of `: /* c */ | a` goes there.
                let count = inner.children.iter().take_while(|it| it.kind().is_comment()).count();
                let comments = Vec::from_iter(inner.children.drain(..count));
                node.children.splice(at..at, comments);
                continue;
            } else if !matches!(inner.kind, Block | Alternative) {
                continue;
            }
            let has_braces = inner.is_delimited();
            if has_braces {
                open_braces(inner);
            }
            match inner.only_term_kind() {
                Some(Block) if !has_braces => inner.absorb_only_block(),
                Some(Alternatives) if inner.kind == Block && (holds_bars || !has_braces) => {
                    node.hoist_only_term(at)
                }
                _ => {}
            }
        }
    }
}
