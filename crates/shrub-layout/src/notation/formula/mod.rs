//! A formula's stacks, and the lines and commas that tell them from arguments.

mod write;

use shrub_syntax::Notation;
use shrub_syntax::SyntaxKind::*;

use super::anchors::each_touched;
use crate::pen::Pen;
use crate::rules::{Care, Rules};
use crate::tree::{Item, Node, Token};

pub(super) struct Formula;

impl Rules for Formula {
    fn write(&self, pen: &mut Pen<'_>, root: &mut Node<'_>) {
        // The column of the code after a comment may be what keeps it in its stack.
        pen.shifts_comments = false;
        write::sequence(pen, root, None);
    }

    fn mend(&self, root: &mut Node<'_>, _: Notation, care: &dyn Fn(&Token<'_>) -> Care) {
        each_touched(root, Root, &|node, _| {
            bring_to_front(node, care);
            if node.kind == Group { entry(node) } else { stack(node, care) }
        });
    }

    fn keep_kind<'a>(&self, old: &Node<'a>, new: &mut Node<'a>) {
        if old.position_of(Comma).is_some() && old.has_all_separators() {
            new.add_commas();
        }
    }

    fn other_limits(&self) -> Option<&'static str> {
        Some("in a formula, only a whole expression can be stacked, or have a stack in it")
    }

    fn awaits_block(&self, last: &str) -> bool {
        matches!(last, ":" | "if" | "then" | "else")
    }

    fn records_commas(&self) -> bool {
        true
    }
}

/// Code that follows a comment at the start of a line has a column that no anchor sets.
fn bring_to_front(node: &mut Node<'_>, care: &dyn Fn(&Token<'_>) -> Care) {
    for junction in node.junctions(&[]) {
        let starts_line = junction.has_line_end() || junction.before.is_none();
        let last = junction.between.clone().next_back().map(|at| node.children[at].kind());
        if let Some(code) = node.children.get_mut(junction.after())
            && starts_line
            && last == Some(BlockComment)
            && code.kind() != End
            && care(code.first()) != Care::Leave
        {
            code.gap_mut().break_line();
        }
    }
}

/// A stack starts a line. So does the `else` after it, if an `if` in the stack would take that.
///
/// ```text
/// if wet then
///   dig
///   if cold then wait
/// else water
/// ```
fn entry(node: &mut Node<'_>) {
    let mut follows_open_if = false;
    for term in node.children.iter_mut().filter(|term| !term.kind().is_trivia()) {
        if term.kind() == Block || follows_open_if && is_word(term, "else") {
            term.gap_mut().break_line();
        }
        follows_open_if = ends_in_open_if(term);
    }
}

fn ends_in_open_if(term: &Item<'_>) -> bool {
    let stack = term.as_node().filter(|stack| stack.kind == Block);
    let Some(last) = stack.and_then(|stack| stack.nodes().next_back()) else { return false };
    let count = |word| last.children.iter().filter(|term| is_word(term, word)).count();
    count("then") > count("else") || last.last_code().is_some_and(ends_in_open_if)
}

fn is_word(term: &Item<'_>, word: &str) -> bool {
    matches!(term, Item::Token(token) if token.text == word)
}

/// Several groups in a bracket are arguments if they have commas or share a line, and otherwise a stack.
fn stack(node: &mut Node<'_>, care: &dyn Fn(&Token<'_>) -> Care) {
    let junctions = node.junctions(&[]);
    let has_commas = node.children.iter().any(|child| child.kind() == Comma);
    let is_one_line = junctions.iter().all(|junction| !junction.has_line_end());
    if matches!(node.kind, Parens | Brackets) && (has_commas || is_one_line) {
        // A line end that the author put in place of a `,` means something else, and stays.
        let is_group = |at: usize| node.children.get(at).is_some_and(|child| child.kind() == Group);
        let on_one_line = junctions.iter().filter(|at| !at.has_line_end() && is_group(at.after()));
        let lacking: Vec<_> =
            on_one_line.filter_map(|at| at.before).filter(|&at| is_group(at)).collect();
        return node.insert_after(Comma, &lacking);
    }
    let is_stack = node.nodes().nth(1).is_some();
    for junction in
        junctions.iter().filter(|at| is_stack && at.before.is_some() && !at.has_line_end())
    {
        if let Some(Item::Node(entry)) = node.children.get_mut(junction.after())
            && care(entry.first()) != Care::Leave
        {
            entry.children[0].gap_mut().break_line();
        }
    }
}
