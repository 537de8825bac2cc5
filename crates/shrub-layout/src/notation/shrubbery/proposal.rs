//! The 2019 proposal, where `{}` is a block, and a `:` around nothing but a block adds none.

use shrub_syntax::Notation;
use shrub_syntax::SyntaxKind::*;

use super::context::{touch_code_placed_by_column, touch_dependent_children};
use super::generation::{Generation, enclose};
use super::{mend, write};
use crate::pen::{Distance, Leeway, Pen};
use crate::rules::{Care, Rules, Within};
use crate::tree::{Gap, Item, Node, Token};

pub(crate) struct Proposal;

impl Rules for Proposal {
    fn write(&self, pen: &mut Pen<'_>, root: &mut Node<'_>) {
        write::root(self, pen, root);
    }

    fn complete(&self, root: &mut Node<'_>) {
        touch_code_placed_by_column(root);
        self.add_braces(root);
    }

    fn mend(&self, root: &mut Node<'_>, notation: Notation, care: &dyn Fn(&Token<'_>) -> Care) {
        mend::root(self, root, notation, care);
    }

    fn keep_kind<'a>(&self, old: &Node<'a>, new: &mut Node<'a>) {
        if yields_alternatives(old) && !new.has_groups() {
            // With its alternatives gone, `a { | b }` is `a`.
            new.children.retain(|child| child.kind().is_comment());
        } else if !dissolves(old) {
            self.keep_whole(new);
        }
    }

    /// ```text
    /// a: b  →  a { b }        | b  →  | { b }        a | b  →  a { | b }
    /// ```
    fn delimit(&self, node: &mut Node<'_>) {
        if node.is_delimited() {
            return;
        }
        let comments = node.take_trailing_comments();
        if node.kind == Alternatives {
            let bars = std::mem::replace(node, Node::new(Block, Vec::new()));
            node.children =
                vec![Item::mark(Colon, Gap::SPACE), Node::new(Group, vec![bars.into()]).into()];
        }
        let hangs = node.children.get(1).is_some_and(|first| first.gap().is_line());
        enclose(node, OpenBrace, if hangs { Gap::LINE } else { Gap::SPACE });
        *node.children[1].gap_mut() = Gap::SPACE;
        if node.kind == Alternative {
            let braces = Node::new(Block, node.children.split_off(1));
            node.children.push(Node::new(Group, vec![braces.into()]).into());
        } else {
            let colon = node.children.remove(0);
            let starts_file = colon.first().origin.is_some() && colon.first().column == 0;
            if !colon.gap().is_empty() || starts_file {
                *node.children[0].gap_mut() = colon.gap();
            }
        }
        node.children.extend(comments);
    }

    /// ```text
    /// a: { b }  →  a { { b } }        a: | b  →  a { { | b } }
    /// ```
    fn keep_whole(&self, node: &mut Node<'_>) {
        if dissolves(node) {
            let only_term = node.nodes_mut().flat_map(Node::nodes_mut).next();
            if let Some(bars) = only_term.filter(|term| term.kind == Alternatives) {
                self.delimit(bars);
            }
            self.delimit(node);
        }
    }

    fn wrapped<'n, 'a>(&self, node: &'n Node<'a>) -> Option<&'n Node<'a>> {
        let inner = dissolves(node).then(|| node.only_term())??;
        self.wrapped(inner).or(Some(inner))
    }

    fn continuation(&self, within: Within) -> Option<Distance> {
        (within == Within::Commas).then_some(Distance::Spaces(0))
    }

    fn hangs_blocks_from_operands(&self) -> bool {
        true
    }

    fn has_runs(&self) -> bool {
        true
    }
}

impl Generation for Proposal {
    const BAR_IS_HALF_A_COLUMN_RIGHT: bool = true;
    const BAR_ENDS_INNERMOST: bool = true;
    const BACKSLASH_SETS_COLUMN: bool = true;
    const ANY_COLUMN_AFTER_SEPARATOR: bool = true;
    const CONTINUATION_LEEWAY: Leeway = Leeway::NotRight;

    fn ends_lines_with_semicolons(sequence: &Node<'_>) -> bool {
        sequence.is_delimited()
    }

    /// ```text
    /// a: { b }  →  a { b }        a: | b  →  a | b
    /// ```
    fn drop_optional_colon(holder: &mut Node<'_>, index: usize) {
        let Item::Node(node) = &mut holder.children[index] else { return };
        drop_inner_colons(node);
        let starts_on_line = || {
            let mut before = node.children[1..].iter().take_while(|child| child.kind() != Group);
            before.all(|child| {
                !child.gap().is_line() && !child.spans_lines() && child.kind() != LineComment
            }) && node.nodes().all(|group| !group.first().gap.is_line())
        };
        let can_join = match node.only_term_kind() {
            Some(Alternatives) => index > 0,
            Some(Block) => starts_on_line(),
            _ => false,
        };
        if can_join && node.kind == Block && !node.is_delimited() {
            holder.hoist_only_term(index);
        }
    }

    /// Half a column out, such a group lines up with no other. After a `,` it need not.
    fn allows_leading_bars(sequence: &Node<'_>, _: Within) -> bool {
        sequence.takes_commas() || sequence.nodes().count() == 1
    }

    /// ```text
    /// | a    →    : | a
    /// ```
    fn introduce_bars(group: &mut Node<'_>, index: usize) {
        let gap = std::mem::replace(group.children[index].gap_mut(), Gap::SPACE);
        let mut bars = Node::new(Group, group.children.split_off(index));
        bars.touch_all();
        group.children.push(Node::new(Block, vec![Item::mark(Colon, gap), bars.into()]).into());
    }
}

impl Proposal {
    /// A block in the middle of a group needs braces: `a { b } c`.
    fn add_braces(&self, node: &mut Node<'_>) {
        if !node.touched {
            return;
        }
        touch_dependent_children(node, Within::Lines);
        let last = node.children.iter().rposition(|child| !child.kind().is_trivia());
        for index in (0..last.filter(|_| node.kind == Group).unwrap_or(0)).rev() {
            let Item::Node(term) = &mut node.children[index] else { continue };
            drop_inner_colons(term);
            if term.kind == Block && !term.is_delimited() && term.only_term_kind() == Some(Block) {
                // In braces of their own, the braces inside would be another block.
                node.hoist_only_term(index);
            } else if matches!(term.kind, Block | Alternatives) {
                self.delimit(term);
            }
        }
        node.nodes_mut().for_each(|inner| self.add_braces(inner));
    }
}

/// Whether the `:` of `node`, or the one that its `|` implies, adds no block because all that it
/// holds is a block or alternatives.
fn dissolves(node: &Node<'_>) -> bool {
    match node.kind {
        Block if node.is_delimited() => node.only_term_kind() == Some(Alternatives),
        Block => matches!(node.only_term_kind(), Some(Block | Alternatives)),
        Alternative => {
            node.only_term().is_some_and(|only| only.kind == Block && !yields_alternatives(only))
        }
        _ => false,
    }
}

/// Whether `block` is only a wrapping of alternatives.
fn yields_alternatives(block: &Node<'_>) -> bool {
    block.kind == Block && Proposal.wrapped(block).is_some_and(|inner| inner.kind == Alternatives)
}

/// `a: : b` is `a: b`, and `| : b` is `| b`.
fn drop_inner_colons(node: &mut Node<'_>) {
    let is_colon = |inner: &Node<'_>| inner.kind == Block && !inner.is_delimited();
    while (is_colon(node) || node.kind == Alternative)
        && node.only_term().is_some_and(|inner| {
            is_colon(inner) && !(node.kind == Alternative && yields_alternatives(inner))
        })
    {
        node.absorb_only_block();
    }
}
