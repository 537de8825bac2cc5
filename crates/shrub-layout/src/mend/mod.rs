//! Adds what a changed tree needs so that its text reads back as that tree: line breaks, separators, `\`.
//!
//! Everything here follows from the structure alone. What depends on columns is left to the writer.

mod delimiters;
mod fusion;
mod leading_bars;
mod liberties;
mod separators;

use shrub_syntax::SyntaxKind::{self, *};

pub(crate) use self::delimiters::delimit_where_needed;
pub(crate) use self::fusion::part_fused;
pub(crate) use self::liberties::drop_liberties;
pub(crate) use self::separators::add_commas;
use crate::{Gap, Item, Node, Rules, Token};

pub(crate) fn mend(root: &mut Node<'_>, rules: Rules) {
    let mut mender = Mender {
        rules,
        armored: false,
        on_bar_line: false,
        line_has_code: false,
        in_line_comment: false,
        follows_byte_order_mark: false,
        follows_slash: false,
        breaks: 0,
    };
    if rules.notation == shrub_syntax::Notation::ShrubberyText {
        mender.prose(root)
    } else {
        mender.sequence(root)
    }
}

struct Mender {
    rules: Rules,
    armored: bool,
    /// Whether a `|` here would end an alternative around it instead of starting a new run.
    on_bar_line: bool,
    line_has_code: bool,
    in_line_comment: bool,
    follows_byte_order_mark: bool,
    /// Whether the last token is an operator whose end would start a comment that touched it.
    follows_slash: bool,
    /// The number of line ends so far.
    breaks: usize,
}

impl Mender {
    /// Passes the gap before `item`, and returns whether the notation sees a new line start there.
    #[inline(always)]
    fn lead(&mut self, item: &mut Item<'_>, is_touched: bool) -> bool {
        let token = item.first_mut();
        let is_code = !token.kind.is_trivia() && token.kind != End;
        // A comment before the first code of a line would set that code's column.
        let sets_column = is_code || token.kind == Backslash && self.rules.is_proposal();
        let follows_comment = !self.line_has_code
            && sets_column
            && is_touched
            && !self.armored
            && !token.kind.is_closer();
        if self.in_line_comment && token.kind != End
            || follows_comment && !self.follows_byte_order_mark
        {
            token.gap.break_line();
        }
        if self.follows_slash
            && token.kind.is_comment()
            && token.text.starts_with('/')
            && token.gap.is_empty()
        {
            token.gap = Gap::SPACE;
        }
        if token.gap.is_line() {
            self.breaks += 1;
            self.line_has_code = false;
        }
        self.in_line_comment = false;
        is_code && !self.line_has_code
    }

    #[inline(always)]
    fn token(&mut self, token: &Token<'_>) {
        self.in_line_comment = token.kind == LineComment;
        self.follows_byte_order_mark = token.kind == ByteOrderMark;
        self.follows_slash = token.kind == Operator && token.text.ends_with('/');
        self.line_has_code |= !token.kind.is_trivia() || token.kind == Backslash;
        if token.spans_lines() {
            self.breaks += 1;
            self.line_has_code &= !token.kind.is_comment();
        }
    }

    #[inline(always)]
    fn item(&mut self, item: &mut Item<'_>, in_commas: bool) {
        match item {
            Item::Token(token) => self.token(token),
            Item::Node(node) => match node.kind {
                Group => match node.only_atom() {
                    Some(atom) => self.token(atom),
                    None => self.group(node, in_commas),
                },
                Alternatives => self.alternatives(node),
                AtForm | AtComment | AtText => self.prose(node),
                _ => self.sequence(node),
            },
        }
    }

    /// Nothing may be added to an at-form itself, only to the code in its brackets.
    fn prose(&mut self, node: &mut Node<'_>) {
        for (index, child) in node.children.iter_mut().enumerate() {
            self.breaks += usize::from(index > 0 && child.gap().is_line());
            self.item(child, false);
            (self.line_has_code, self.in_line_comment) = (true, false);
        }
    }

    fn sequence(&mut self, node: &mut Node<'_>) {
        let (was_armored, was_on_bar_line) = (self.armored, self.on_bar_line);
        let (is_delimited, in_commas) = (node.is_delimited(), node.takes_commas());
        self.armored |= is_delimited && node.is_armor();
        if node.touched && (self.armored || !separators::is_settled(node)) {
            separators::separate(node, self.rules, self.armored);
        }
        for (index, child) in node.children.iter_mut().enumerate() {
            if index > 0 && self.lead(child, node.touched) {
                self.on_bar_line = false;
            }
            match child.kind() {
                Bar => self.on_bar_line = true,
                Colon if self.rules.is_proposal() => self.on_bar_line = false,
                kind if kind.is_opener() || kind == Comma => self.on_bar_line = false,
                _ => {}
            }
            self.item(child, in_commas);
        }
        self.armored = was_armored;
        if is_delimited {
            self.on_bar_line = was_on_bar_line;
        }
    }

    fn group(&mut self, node: &mut Node<'_>, in_commas: bool) {
        let may_mend = node.touched && !self.armored;
        let (mut last_term, mut is_joined, mut is_continued) = (None, false, false);
        let mut needs_backslash = Vec::new();
        for index in 0..node.children.len() {
            let kind = node.children[index].kind();
            if kind == Alternatives && may_mend {
                let follows_block =
                    last_term.is_some_and(|at: usize| self.rules.is_open_ended(&node.children[at]));
                if self.on_bar_line || is_continued && !self.rules.is_proposal() || follows_block {
                    break_before_bar(&mut node.children[index]);
                }
            }
            if kind == Brackets && node.touched && expects_arguments(&node.children[..index]) {
                node.children[index].gap_mut().break_line();
            }
            let child = &mut node.children[index];
            if index > 0 && self.lead(child, node.touched) && !is_joined {
                let continues = self.rules.continues_group(child.first(), in_commas)
                    && child.as_node().is_none();
                match last_term.filter(|_| !continues && kind != Alternatives && may_mend) {
                    Some(term) => needs_backslash.push(term),
                    None => self.on_bar_line = false,
                }
                is_continued |= continues;
            }
            if kind == Backslash {
                // One that a comment has pushed to a line of its own joins nothing.
                needs_backslash
                    .extend(last_term.filter(|_| may_mend && !is_joined && child.gap().is_line()));
                is_joined |= may_mend || !child.gap().is_line();
            } else if !kind.is_trivia() && !matches!(kind, GroupComment | Semicolon) {
                (last_term, is_joined) = (Some(index), false);
            }
            self.item(child, false);
        }
        if !needs_backslash.is_empty() {
            insert_after(
                node,
                needs_backslash.into_iter().map(|index| (index, Backslash, Gap::SPACE)).collect(),
            );
        }
    }

    fn alternatives(&mut self, node: &mut Node<'_>) {
        let mut needs_line = false;
        for (index, child) in node.children.iter_mut().enumerate() {
            if child.kind() == Alternative && needs_line && node.touched && !self.armored {
                break_before_bar(child);
            }
            if index > 0 {
                self.lead(child, node.touched);
            }
            let breaks = self.breaks;
            self.item(child, false);
            if let Item::Node(alternative) = child {
                // In 2019 a `|` ends only the alternative that it is directly in.
                let ends_in_block =
                    || alternative.last_code().is_some_and(|last| self.rules.is_open_ended(last));
                needs_line = self.breaks != breaks || self.rules.is_proposal() && ends_in_block();
                keep_comment_with_bar(alternative);
            }
        }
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
            code.next().is_some_and(|form| form.kind() == AtForm && form.last().kind == CloseText)
        }
        _ => false,
    }
}

fn break_before_bar(item: &mut Item<'_>) {
    item.gap_mut().break_line();
    match item {
        Item::Node(node) if node.kind == Alternatives => break_before_bar(&mut node.children[0]),
        Item::Node(node) => keep_comment_with_bar(node),
        Item::Token(_) => {}
    }
}

/// A `#//` and its `|` either share a line with earlier code, or each start one.
fn keep_comment_with_bar(alternative: &mut Node<'_>) {
    if alternative.touched
        && alternative.is_commented_out()
        && let Some(bar) = alternative.children.iter().position(|child| child.kind() == Bar)
    {
        let has_break = alternative.children[..=bar].iter().any(|child| child.gap().is_line());
        for at in [0, bar].into_iter().filter(|_| has_break) {
            alternative.children[at].gap_mut().break_line();
        }
    }
}

/// Puts each mark directly after the code of the child at its index, before any comment that trails it.
pub(crate) fn insert_after(node: &mut Node<'_>, marks: Vec<(usize, SyntaxKind, Gap<'static>)>) {
    if marks.is_empty() {
        return;
    }
    let mut marks = marks.into_iter().peekable();
    for (index, mut child) in std::mem::take(&mut node.children).into_iter().enumerate() {
        let mark = marks.next_if(|mark| mark.0 == index);
        let comments =
            child.as_node_mut().filter(|_| mark.is_some()).map(Node::take_trailing_comments);
        node.children.push(child);
        node.children.extend(mark.map(|(_, kind, gap)| Item::mark(kind, gap)));
        node.children.extend(comments.into_iter().flatten());
    }
}

fn ends_in_comment_lines(items: &[Item<'_>]) -> bool {
    let (code, comments) = items.split_at(
        items.iter().rposition(|item| !item.kind().is_comment()).map_or(0, |last| last + 1),
    );
    comments.iter().any(|comment| {
        comment.kind() == LineComment || comment.gap().is_line() || comment.spans_lines()
    }) || code
        .last()
        .and_then(Item::as_node)
        .is_some_and(|last| ends_in_comment_lines(&last.children))
}
