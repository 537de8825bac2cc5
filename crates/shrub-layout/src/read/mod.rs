//! From the lossless tree to a draft.

mod comments;
mod hang;

use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::cut::Siblings;
use shrub_syntax::{ColumnRule, Document, TextRange, TextSize, green};

use crate::rules::Rules;
use crate::run::{Hidden, Run, STAND_IN};
use crate::tree::{Gap, Guise, Item, Node, Spacing, Token, count_line_ends, last_line_start};

/// What the nodes of a draft are at first.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Nodes {
    Touched,
    Untouched,
}

pub(crate) fn read<'a>(
    run: &Run<'a>,
    rules: &'static dyn Rules,
    unit: u32,
    nodes: Nodes,
) -> Node<'a> {
    let (document, range) = (run.document, run.range());
    let (start, text) = (usize::from(range.start()), &document.text()[..range.end().into()]);
    let mut reader = Reader {
        document,
        text,
        rules,
        columns: document.notation().column_rule(),
        hidden: &run.hidden,
        unit,
        nodes,
        has_errors: !run.errors().is_empty(),
        first_odd: first_odd(text, start),
        gap_start: start,
        line: 0,
        line_start: start,
        measured: (start, 0),
        margin: 0,
        groups: Vec::new(),
        last_comment: None,
    };
    let mut root = reader.new_node(rules.root_kind(), range, Vec::with_capacity(32));
    if !run.is_outermost() {
        let margin = run.old_margin(range);
        let gap = Gap { written: margin, spacing: Spacing::Written, ..Gap::NONE };
        let token =
            Token { column: reader.columns.width(margin), ..Token::new(Identifier, STAND_IN, gap) };
        root.children.push(stand_in(token, range.start()));
    }
    reader.children(run.siblings, &mut root);
    root.children.push(reader.token(End, "", range.end()).into());
    root
}

/// A stand-in has the offset of its cut, where no token starts.
fn stand_in(token: Token<'_>, cut: TextSize) -> Item<'_> {
    let token = Token { origin: Some(cut), ..token };
    Node { touched: false, ..Node::new(Group, vec![token.into()]) }.into()
}

struct Reader<'a, 'r> {
    document: &'a Document,
    /// Its text up to the end of the run.
    text: &'a str,
    rules: &'static dyn Rules,
    columns: ColumnRule,
    /// What has yet to be passed over.
    hidden: &'r [Hidden<'a>],
    /// The width of one step of indentation.
    unit: u32,
    nodes: Nodes,
    has_errors: bool,
    /// The first byte, from the start of this line on, that may not be one column wide.
    first_odd: usize,
    /// The end of the last token.
    gap_start: usize,
    line: u32,
    line_start: usize,
    /// The last offset on this line whose column is known, and that column.
    measured: (usize, u32),
    /// The column of this line's first token.
    margin: u32,
    /// The groups that are open, outermost first.
    groups: Vec<GroupStart>,
    /// The line and column of the last token, if that is a comment that followed code or carried on one that did.
    last_comment: Option<(u32, u32)>,
}

#[derive(Clone, Copy)]
struct GroupStart {
    column: u32,
    starts_line: bool,
}

impl<'a> Reader<'a, '_> {
    fn node(&mut self, green: green::Node<'a>) -> Node<'a> {
        let (kind, outer_groups) = (green.kind(), self.groups.len());
        // A splice, and an escape in top-level text, are in no group and stand for one.
        if matches!(kind, Group | Splice) || kind == AtForm && outer_groups == 0 {
            let start = self.peek_start(green.range().start());
            self.groups.push(start);
        }
        let mut node =
            self.new_node(kind, green.range(), Vec::with_capacity(green.children().len().min(64)));
        let opener_margin = self.children(Siblings::all_of(green), &mut node);
        if node.first().line != self.line {
            match opener_margin {
                Some(margin) if kind == AtText => {
                    self.choose_prose_layout(&mut node, green, margin)
                }
                Some(margin) => self.choose_hang(&mut node, margin),
                None if kind == Group => {
                    hang::choose_for_block(&mut node);
                    if self.rules.hangs_blocks_from_operands() {
                        self.choose_operand(&mut node);
                    }
                    if self.rules.has_joined_bars() {
                        hang::choose_for_bars(&mut node);
                    }
                }
                None => {}
            }
        }
        self.groups.truncate(outer_groups);
        node
    }

    #[inline(always)]
    fn new_node(&self, kind: SyntaxKind, range: TextRange, children: Vec<Item<'a>>) -> Node<'a> {
        let touched = self.nodes == Nodes::Touched;
        Node { origin: Some(range), touched, ..Node::new(kind, children) }
    }

    /// Adds `siblings` to `node`, and returns the indentation of the line of their opener.
    #[inline(always)]
    fn children(&mut self, siblings: Siblings<'a>, node: &mut Node<'a>) -> Option<u32> {
        let (mut opener_margin, mut above) = (None, None);
        let mut siblings = siblings.iter();
        while let Some(child) = siblings.next() {
            if usize::from(child.range().start()) < self.gap_start {
                continue;
            }
            match child {
                green::Element::Node(inner) => {
                    let mut read = match only_atom(inner) {
                        Some(atom) => {
                            let atom = self.green_token(atom);
                            self.new_node(Group, inner.range(), vec![atom.into()])
                        }
                        None => self.node(inner),
                    };
                    self.find_guises(node, &mut read);
                    node.children.push(read.into());
                    above = Some(inner);
                }
                green::Element::Token(token) => match token.kind() {
                    Space | TextBreak => {}
                    LineBreak => node.children.extend(self.pass_hidden(token)),
                    LineComment | BlockComment if node.kind != AtComment => {
                        let comment = self.green_token(token);
                        self.place_comment(&mut node.children, comment, above, siblings.clone());
                    }
                    kind => {
                        node.children.push(self.green_token(token).into());
                        if kind.is_opener() || kind == OpenText {
                            opener_margin = Some(self.margin);
                        }
                    }
                },
            }
        }
        opener_margin
    }

    /// Notes what `next` is in the group tree, and what it makes of the last child of `holder`.
    #[inline]
    fn find_guises(&self, holder: &mut Node<'_>, next: &mut Node<'_>) {
        match (next.kind, &next.children[..]) {
            (Alternatives, _) if self.rules.has_optional_colons() && next.has_groups() => {
                let last = holder.children.iter_mut().rfind(|child| !child.kind().is_trivia());
                if let Some(Item::Node(block)) = last
                    && block.kind == Block
                    && !block.is_delimited()
                    && !block.has_groups()
                {
                    block.guise = Guise::OptionalColon;
                }
            }
            (Group, [Item::Node(bars)])
                if bars.kind == Alternatives && holder.kind == Block && holder.is_armor() =>
            {
                next.guise = Guise::OwnersAlternatives
            }
            (Group, [Item::Token(mark)]) if mark.kind == GroupComment && mark.text == "#//" => {
                next.guise = Guise::SpentComment
            }
            (Group, _) if self.has_errors => next.guise = Guise::BesideError,
            _ => {}
        }
    }

    /// If hidden groups start at `line_break`, passes over them and returns their stand-in.
    #[inline]
    fn pass_hidden(&mut self, line_break: green::Token<'a>) -> Option<Item<'a>> {
        let (hidden, later) = self.hidden.split_first()?;
        if hidden.range.start() != line_break.range().start() {
            return None;
        }
        let token = self.token(Identifier, STAND_IN, line_break.range().end());
        (self.hidden, self.gap_start) = (later, hidden.range.end().into());
        Some(stand_in(token, hidden.range.start()))
    }

    #[inline(always)]
    fn green_token(&mut self, token: green::Token<'a>) -> Token<'a> {
        self.token(token.kind(), token.text(), token.range().start())
    }

    /// Where the token at `start`, which is the next one, stands.
    fn peek_start(&mut self, start: TextSize) -> GroupStart {
        let start = usize::from(start);
        match last_line_start(&self.text[self.gap_start..start]) {
            Some(line) => {
                let indentation = &self.text[self.gap_start + line..start];
                GroupStart { column: self.columns.width(indentation), starts_line: true }
            }
            None => {
                GroupStart { column: self.column(start), starts_line: start == self.line_start }
            }
        }
    }

    #[inline(always)]
    fn token(&mut self, kind: SyntaxKind, text: &'a str, origin: TextSize) -> Token<'a> {
        let start = usize::from(origin);
        let written = &self.text[self.gap_start..start];
        let breaks = if matches!(written.as_bytes(), [] | [b' ']) {
            0
        } else {
            self.pass_lines(written, self.gap_start)
        };
        let column = self.column(start);
        if breaks > 0 || start == written.len() {
            self.margin = column;
        }
        let mut gap = Gap { written, breaks, spacing: Spacing::Written, continues_comment: false };
        if kind.is_comment() {
            gap.continues_comment =
                breaks == 1 && self.last_comment == Some((self.line - 1, column));
            let follows_code = self.gap_start > self.line_start;
            self.last_comment =
                (follows_code || gap.continues_comment).then_some((self.line, column));
        } else {
            self.last_comment = None;
        }
        let token = Token {
            kind,
            text: text.into(),
            gap,
            origin: Some(origin),
            line: self.line,
            column,
            offset: origin,
        };
        self.gap_start = start + text.len();
        if kind == ByteOrderMark {
            (self.line_start, self.measured) = (self.gap_start, (self.gap_start, 0));
        } else if token.spans_lines() {
            self.pass_lines(text, start);
        }
        token
    }

    /// Counts the line ends in `text`, which starts at `start`.
    #[inline(never)]
    fn pass_lines(&mut self, text: &str, start: usize) -> u32 {
        let Some(last_line) = last_line_start(text) else { return 0 };
        let count = count_line_ends(&text[..last_line]);
        self.line += count;
        self.line_start = start + last_line;
        self.measured = (self.line_start, 0);
        if self.first_odd < self.line_start {
            self.first_odd = first_odd(self.text, self.line_start);
        }
        count
    }

    #[inline]
    fn column(&mut self, offset: usize) -> u32 {
        if offset < self.first_odd {
            (offset - self.line_start) as u32
        } else {
            self.odd_column(offset)
        }
    }

    fn odd_column(&mut self, offset: usize) -> u32 {
        let line = &self.text[self.line_start..offset];
        self.measured = (
            offset,
            self.columns.advance(line, self.measured.0 - self.line_start, self.measured.1),
        );
        self.measured.1
    }
}

#[inline(always)]
fn only_atom(group: green::Node<'_>) -> Option<green::Token<'_>> {
    let mut children = group.children();
    match children.next().filter(|_| children.len() == 0 && group.kind() == Group)? {
        green::Element::Token(token) if token.kind().is_atom() => Some(token),
        _ => None,
    }
}

/// The first tab or byte outside ASCII from `start` on.
fn first_odd(text: &str, start: usize) -> usize {
    let is_odd = |byte: &u8| !byte.is_ascii() | (*byte == b'\t');
    // With no early exit within a chunk, this is vectorised.
    let chunks = text.as_bytes()[start..].chunks(64);
    let from = start
        + 64 * chunks
            .take_while(|chunk| !chunk.iter().fold(false, |any, byte| any | is_odd(byte)))
            .count();
    text.bytes().skip(from).position(|byte| is_odd(&byte)).map_or(usize::MAX, |at| from + at)
}
