//! Tuplex's suites and statements.

use shrub_syntax::SyntaxKind::*;
use shrub_syntax::{Document, Notation};

use super::sequence::{Anchors, Owner};
use super::{Between, Relative, each_touched};
use crate::mend::insert_after;
use crate::write::{Pen, Place, Role};
use crate::{Gap, Item, Node, Rules};

pub(super) struct Tuplex;

impl Anchors for Tuplex {
    fn content(holder: &Node<'_>, _: Place, owner: Owner) -> Role {
        if holder.kind == Block { owner.level } else { owner.margin }.indented()
    }

    /// A comment may come between a statement and its line's indentation.
    fn level(holder: &Node<'_>, pen: &Pen<'_>, _: Owner) -> Place {
        if matches!(holder.kind, Root | Block) { pen.indentation_end() } else { pen.here() }
    }
}

impl Relative for Tuplex {
    fn write(&self, pen: &mut Pen<'_>, root: &mut Node<'_>) {
        Tuplex::write_root(pen, root);
    }

    fn mend(&self, root: &mut Node<'_>) {
        each_touched(root, Root, &|node, parent| match node.kind {
            Root | Block => suite(node),
            Group if matches!(parent, Root | Block) => statement(node),
            Parens | Brackets | Braces => bracket(node),
            _ => {}
        });
    }

    /// A line that continues a statement or an argument keeps its distance from the start of that.
    fn standard_gap(&self, node: &Node<'_>, index: usize) -> Option<u32> {
        let is_suite = || {
            node.children[index..]
                .iter()
                .find(|child| !child.kind().is_trivia())
                .is_some_and(is_bare_suite)
        };
        (node.children[index].gap().is_line() && (node.kind != Group || is_suite())).then_some(0)
    }

    fn step(&self) -> &'static str {
        "    "
    }

    /// The first suite decides between tabs and spaces.
    fn unit_of<'a>(&self, document: &'a Document) -> Option<&'a str> {
        let suite = document
            .root()
            .child_nodes()
            .flat_map(|statement| statement.child_nodes())
            .find(|term| term.kind() == Block);
        let first = suite.and_then(|suite| {
            suite.children().find(|child| matches!(child.kind(), Group | Semicolon))
        });
        let line = first.and_then(|first| {
            document.lines().line_range(document.lines().line_of(first.range().start()))
        });
        let line = line.map_or("", |line| &document.text()[line]);
        let indentation = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
        Some(if indentation.is_empty() { self.step() } else { indentation })
    }

    fn comment_mark(&self) -> &'static str {
        "##"
    }
}

/// Whether `term` is the suite of an `else` that has no `:`.
fn is_bare_suite(term: &Item<'_>) -> bool {
    term.as_node().is_some_and(|node| node.kind == Block && node.children[0].kind() != Colon)
}

fn suite(node: &mut Node<'_>) {
    if node.kind == Block
        && node.children.iter().all(|child| child.kind() == Colon || child.kind().is_trivia())
    {
        node.children.push(Item::mark(Semicolon, Gap::LINE));
    }
    for (index, between) in Between::each(&node.children) {
        let kind = node.children[index].kind();
        let needs_line =
            between.previous.map(|previous| &node.children[previous]).is_some_and(|previous| {
                previous.kind() == Colon
                    || previous.kind() == Group && kind == Group
                    || Rules::of(Notation::Tuplex).is_open_ended(previous)
            });
        let starts_line = between.breaks > 0 || between.previous.is_none();
        // The last line of a long comment would count as the indentation.
        if kind != End && if starts_line { between.follows_long_comment } else { needs_line } {
            node.children[index].gap_mut().break_line();
        }
    }
}

/// Only a `,` can end a line within a statement.
fn statement(node: &mut Node<'_>) {
    for (index, between) in Between::each(&node.children) {
        let Some(previous) = between.previous.map(|previous| node.children[previous].last()) else {
            continue;
        };
        let (follows_else, follows_comma) = (previous.text == "else", previous.text == ",");
        let term = &mut node.children[index];
        if is_bare_suite(term) {
            if between.breaks == 0 || between.follows_long_comment {
                term.gap_mut().break_line();
            }
            if let (Item::Node(suite), false) = (term, follows_else) {
                suite.children.insert(0, Item::mark(Colon, Gap::NONE));
            }
        } else if term.gap().is_line() && !follows_comma {
            *term.gap_mut() = if term.kind() == Block { Gap::NONE } else { Gap::SPACE };
        }
    }
}

fn bracket(node: &mut Node<'_>) {
    let separator = if node.kind == Braces { Semicolon } else { Comma };
    let has_statements = node.kind == Braces
        && (node.nodes().nth(1).is_some()
            || node.children.iter().any(|child| child.kind() == Semicolon));
    let lacks_separator = |(index, between): (usize, Between)| {
        let previous =
            between.previous.filter(|&previous| node.children[previous].kind() == Group)?;
        let is_needed = match node.children[index].kind() {
            CloseBrace => has_statements && node.children[previous].last().kind != CloseBrace,
            kind => kind == Group,
        };
        is_needed.then_some((previous, separator, Gap::NONE))
    };
    let missing = Between::each(&node.children).into_iter().filter_map(lacks_separator).collect();
    insert_after(node, missing);
}
