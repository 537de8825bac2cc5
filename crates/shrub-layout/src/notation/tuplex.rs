//! Tuplex's suites and statements.

use std::ops::Range;

use shrub_syntax::SyntaxKind::*;
use shrub_syntax::{Document, Notation};

use super::anchors::{Anchors, Owner, each_touched, leads_code};
use crate::pen::{Leeway, Pen, Place, Role};
use crate::rules::{Care, Obstacle, Rules};
use crate::tree::{Gap, Item, Junction, Node, Token};

pub(super) struct Tuplex;

impl Anchors for Tuplex {
    fn content(holder: &Node<'_>, _: Place, owner: Owner) -> Role {
        match holder.kind {
            Block => owner.level.indented().with(Leeway::Right),
            _ => owner.margin.indented(),
        }
    }

    fn leeway(holder: &Node<'_>) -> Leeway {
        if matches!(holder.kind, Root | Block) { Leeway::None } else { Leeway::Any }
    }

    fn continuation(term: &Item<'_>, _: &Item<'_>, owner: Owner) -> Role {
        owner.level.indented().with(if term.kind() == Block { Leeway::Right } else { Leeway::Any })
    }

    /// A comment may come between a statement and its line's indentation.
    fn level(holder: &Node<'_>, pen: &Pen<'_>) -> Place {
        if matches!(holder.kind, Root | Block) { pen.indentation_end() } else { pen.here() }
    }
}

impl Rules for Tuplex {
    fn write(&self, pen: &mut Pen<'_>, root: &mut Node<'_>) {
        pen.only_blank = pen.unit.chars().next();
        Tuplex::write_root(pen, root);
    }

    fn mend(&self, root: &mut Node<'_>, _: Notation, _: &dyn Fn(&Token<'_>) -> Care) {
        lift_stranded_comments(root);
        each_touched(root, Root, &|node, parent| match node.kind {
            Root | Block => suite(node),
            Group if matches!(parent, Root | Block) => statement(node),
            Parens | Brackets | Braces => bracket(node),
            _ => {}
        });
    }

    /// A suite with no `:` and no statement would not be there at all.
    fn keep_kind<'a>(&self, _: &Node<'a>, new: &mut Node<'a>) {
        if new.kind == Block
            && new.children.iter().all(|child| child.kind() == Colon || child.kind().is_trivia())
        {
            new.children.push(Item::mark(Semicolon, Gap::LINE));
        }
    }

    fn obstacles(&self, terms: &[Item<'_>]) -> Vec<Obstacle> {
        Obstacle::in_middle(terms, |term, _| Some(term.kind()).filter(|&kind| kind == Block))
    }

    fn other_limits(&self) -> Option<&'static str> {
        Some(
            "in Tuplex, a suite cannot be in brackets, and `:`, `else`, `,`, `;` and `%` go by their place",
        )
    }

    fn awaits_block(&self, last: &str) -> bool {
        last == "else"
    }

    fn usual_unit(&self) -> &'static str {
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
        Some(if indentation.is_empty() { self.usual_unit() } else { indentation })
    }
}

/// A suite that is only a `;` has no comments at its end.
fn lift_stranded_comments(node: &mut Node<'_>) {
    if node.touched {
        node.nodes_mut().for_each(lift_stranded_comments);
        node.lift_stranded_comments();
    }
}

/// Whether `term` is the suite of an `else` that has no `:`.
fn is_bare_suite(term: &Item<'_>) -> bool {
    term.as_node().is_some_and(|node| node.kind == Block && node.children[0].kind() != Colon)
}

fn suite(node: &mut Node<'_>) {
    lift_comments_from_statements(node);
    // What followed a `;` may have come to start the file.
    let first = usize::from(node.children[0].kind() == ByteOrderMark);
    if node.kind == Root
        && !node.children[first].gap().is_line()
        && leads_code(&node.children[first..])
    {
        *node.children[first].gap_mut() = Gap::NONE;
    }
    for junction in node.junctions(&[]) {
        let Some(kind) = node.children.get(junction.after()).map(Item::kind) else { continue };
        let needs_line = junction.before.map(|at| &node.children[at]).is_some_and(|before| {
            before.kind() == Colon
                || before.kind() == Group && kind == Group
                || before.is_open_ended()
        });
        let mut gaps =
            node.children[junction.between.start..=junction.after()].iter().map(Item::gap);
        let starts_line = gaps.any(|gap| gap.is_line()) || junction.before.is_none();
        // The last line of a long comment would count as the indentation.
        if kind != End && if starts_line { junction.follows_long_comment } else { needs_line } {
            node.children[junction.after()].gap_mut().break_line();
        }
    }
}

/// A line comment in the middle of a statement would end it. It goes back to the last `,`, or else above.
fn lift_comments_from_statements(suite: &mut Node<'_>) {
    for mut child in std::mem::take(&mut suite.children) {
        if let Some(statement) = child.as_node_mut().filter(|statement| statement.touched) {
            while let Some(span) = misplaced_comments(statement) {
                // The term after them keeps its own gap, since theirs may end in any column.
                let comments = Vec::from_iter(statement.children.drain(span.clone()));
                let earlier = &mut statement.children[..span.start];
                if let Some(comma) = earlier.iter().rposition(|term| term.last().text == ",") {
                    let next = earlier[comma + 1..].iter().take_while(|at| at.kind().is_comment());
                    let place = comma + 1 + next.count();
                    statement.children.splice(place..place, comments);
                } else {
                    for comment in comments {
                        let gap = std::mem::replace(earlier[0].gap_mut(), Gap::LINE);
                        suite.children.push(comment.after(gap));
                    }
                }
            }
        }
        suite.children.push(child);
    }
}

/// The first row of comments in `statement` that ends a line where none may end.
fn misplaced_comments(statement: &Node<'_>) -> Option<Range<usize>> {
    statement.junctions(&[]).into_iter().find_map(|junction| {
        let previous = &statement.children[junction.before?].last().text;
        let next = statement.children.get(junction.after())?;
        let may_end_line = previous == "," || previous == "else" && is_bare_suite(next);
        (junction.find(statement, LineComment).is_some() && !may_end_line)
            .then_some(junction.between)
    })
}

/// Only a `,` can end a line within a statement.
fn statement(node: &mut Node<'_>) {
    for junction in node.junctions(&[]).into_iter().rev() {
        let Some(previous) = junction.before.map(|at| node.children[at].last()) else { continue };
        let (follows_else, follows_comma) = (previous.text == "else", previous.text == ",");
        let Some(term) = node.children.get_mut(junction.after()) else { continue };
        if is_bare_suite(term) {
            if junction.breaks == 0 || junction.follows_long_comment {
                term.gap_mut().break_line();
            }
            if !follows_else {
                let comments: Vec<_> = node.children.drain(junction.between.clone()).collect();
                if let Item::Node(suite) = &mut node.children[junction.between.start] {
                    suite
                        .children
                        .splice(..0, [Item::mark(Colon, Gap::NONE)].into_iter().chain(comments));
                }
            }
        } else if !follows_comma {
            let parts = node.children[junction.between.start..=junction.after()].iter_mut();
            for part in parts.filter(|part| part.gap().is_line()) {
                *part.gap_mut() = if part.kind() == Block { Gap::NONE } else { Gap::SPACE };
            }
        }
    }
}

fn bracket(node: &mut Node<'_>) {
    let separator = if node.kind == Braces { Semicolon } else { Comma };
    // A `,` needs a group before it.
    let mut follows_group = false;
    node.remove_where(|_, child| {
        let is_idle = child.kind() == Comma && !follows_group;
        if !child.kind().is_trivia() {
            follows_group = child.kind() == Group;
        }
        is_idle
    });
    let has_statements = node.kind == Braces
        && (node.nodes().nth(1).is_some()
            || node.children.iter().any(|child| child.kind() == Semicolon));
    let lacks_separator = |junction: Junction| {
        let group = junction.before.filter(|&at| node.children[at].kind() == Group)?;
        let is_needed = match node.children.get(junction.after())?.kind() {
            CloseBrace => has_statements && node.children[group].last().kind != CloseBrace,
            kind => kind == Group,
        };
        is_needed.then_some(group)
    };
    let lacking: Vec<_> = node.junctions(&[]).into_iter().filter_map(lacks_separator).collect();
    node.insert_after(separator, &lacking);
}
