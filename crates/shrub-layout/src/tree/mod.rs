//! The lossless tree in a form that can be changed, with whitespace folded into the token after it.

mod blocks;
mod gap;
mod marks;

use std::borrow::Cow;

use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::{TextRange, TextSize};

pub use self::gap::{Gap, Spacing};
pub(crate) use self::gap::{count_line_ends, last_line_start};
pub(crate) use self::marks::Junction;
pub use self::marks::ends_in_spent_comment;

/// A child of a node.
#[derive(Clone, Debug)]
pub enum Item<'a> {
    /// Code, a comment, or the empty [`End`] that holds the whitespace at the end of the file.
    Token(Token<'a>),
    /// A node.
    Node(Node<'a>),
}

/// A node of the same kind and shape as in the lossless tree, except that a comment that trails a
/// group or closes a block is in the sequence that it belongs to. In text mode, the root is an
/// [`AtText`].
#[derive(Clone, Debug)]
pub struct Node<'a> {
    /// Its kind.
    pub kind: SyntaxKind,
    /// Never empty.
    pub children: Vec<Item<'a>>,
    /// Where it was in the document, unless it is new.
    pub origin: Option<TextRange>,
    /// For a bracket, a text or a block, the anchor of its closer, and of its first line if that is not
    /// the opener's. Later groups follow the first.
    pub hang: Hang,
    /// Whether it or something in it is new, moved or restyled, so that it may need other marks and
    /// line breaks. A name that is only spelled otherwise does not count: lines just move with it.
    pub touched: bool,
    /// What the group tree makes of it.
    pub guise: Guise,
    /// For a text that spans lines.
    pub prose: Option<Box<ProseLayout>>,
}

/// What a node is in the group tree, where its kind does not say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guise {
    /// What it seems.
    Plain,
    /// Nothing. It is the `:` of `match x:⏎| a`.
    OptionalColon,
    /// It is the last group of `a:« b; | c »`, which holds the alternatives of `a`.
    OwnersAlternatives,
    /// Nothing. It is the `#//` of `#//;; a`, which just those marks keep from commenting anything out.
    SpentComment,
    /// A group in a run that has errors. Its layout may be the error, so it stays as it is unless it is touched.
    BesideError,
}

/// The anchor of lines that the notation leaves free.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hang {
    /// The start of a group around the bracket: 0 for the innermost, 1 for the next.
    Group(u8),
    /// The first token on the opener's line.
    Margin,
    /// The opener.
    Opener,
    /// The token after the opener.
    Content,
    /// For a `:` block, the operator that starts the line of the `:`.
    Continuation,
    /// For a block, the name after the first operator of its group.
    ///
    /// ```text
    /// grow = lambda (tree):
    ///          water(tree)
    /// ```
    Operand,
    /// For alternatives that a `\` leads to, the term that so many others part from them.
    ///
    /// ```text
    /// def tree = if wet \
    ///            | alder
    /// ```
    Term(u8),
}

/// How the lines of a text may move without changing its value.
#[derive(Clone, Debug)]
pub struct ProseLayout {
    /// The indentation that the lines shared when they were read.
    pub(crate) margin: u32,
    /// The distance of that from the anchor.
    pub(crate) offset: i32,
    /// The least that the margin may be.
    pub(crate) floor: u32,
    pub(crate) freedom: Freedom,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Freedom {
    /// The indentation is all part of the value.
    Frozen,
    /// The margin is the column of the text on the opener's line.
    UnderFirstLine,
    /// The margin may not pass the text on the opener's line.
    LeftOfFirstLine,
    Free,
}

/// A token that is not whitespace.
#[derive(Clone, Debug)]
pub struct Token<'a> {
    /// Its kind.
    pub kind: SyntaxKind,
    /// Its text.
    pub text: Cow<'a, str>,
    /// The whitespace before it.
    pub gap: Gap<'a>,
    /// Where it started in the document, unless it is new.
    pub origin: Option<TextSize>,
    /// Its line when it was last read or written.
    pub line: u32,
    /// Its column then.
    pub column: u32,
    /// Its offset then.
    pub offset: TextSize,
}

impl<'a> Token<'a> {
    /// A token that was not read from the document.
    pub fn new(kind: SyntaxKind, text: impl Into<Cow<'a, str>>, gap: Gap<'a>) -> Self {
        Token { kind, text: text.into(), gap, origin: None, line: 0, column: 0, offset: 0.into() }
    }

    /// The line on which it ended when it was last read or written.
    pub fn last_line(&self) -> u32 {
        self.line + count_line_ends(&self.text)
    }

    /// Whether its text holds a line end.
    #[inline]
    pub fn spans_lines(&self) -> bool {
        matches!(
            self.kind,
            BlockComment | LineComment | Escape | String | Unknown | Header | GroupComment
        ) && memchr::memchr2(b'\n', b'\r', self.text.as_bytes()).is_some()
    }
}

impl<'a> Node<'a> {
    /// A node that was not read from the document.
    pub fn new(kind: SyntaxKind, children: Vec<Item<'a>>) -> Self {
        Node {
            kind,
            children,
            origin: None,
            hang: Hang::Group(0),
            touched: true,
            guise: Guise::Plain,
            prose: None,
        }
    }

    /// A node like this one, with other children.
    pub fn with_children(&self, children: Vec<Item<'a>>) -> Self {
        Node { children, prose: self.prose.clone(), ..*self }
    }

    /// Its first token.
    pub fn first(&self) -> &Token<'a> {
        self.children[0].first()
    }

    /// Its opener, which can follow only a `#//` and a `:`, `|` or `;`.
    fn opener(&self) -> Option<SyntaxKind> {
        let code = self.children.iter().map(Item::kind).filter(|kind| !kind.is_trivia());
        code.take(3).find(|kind| kind.is_opener())
    }

    /// Whether an opener marks where its groups start, as in `(…)` and `:«…»`.
    pub fn is_delimited(&self) -> bool {
        self.opener().is_some()
    }

    /// Whether its groups are separated by commas.
    pub fn takes_commas(&self) -> bool {
        matches!(self.kind, Parens | Brackets | Braces | AtArguments | AtSplice)
    }

    /// Whether it is `:«…»`, `|«…»` or `;«…»`, in which lines and columns mean nothing.
    pub fn is_armor(&self) -> bool {
        matches!(self.kind, Block | Alternative | Splice) && self.opener() == Some(OpenGuillemet)
    }

    /// Its only child, if that is an atom. Most groups are no more, and no rule of layout concerns their inside.
    #[inline]
    pub fn only_atom(&mut self) -> Option<&mut Token<'a>> {
        match &mut self.children[..] {
            [Item::Token(token)] if token.kind.is_atom() => Some(token),
            _ => None,
        }
    }

    /// For a group, the name after its first operator, if both are on its first line.
    pub(crate) fn first_operand(&self) -> Option<&Token<'a>> {
        let name = self.children.get(self.position_of(Operator)? + 1)?.first();
        (name.kind == Identifier && name.line == self.first().line).then_some(name)
    }

    /// Whether a `#//` comments it out.
    pub fn is_commented_out(&self) -> bool {
        self.children[0].kind() == GroupComment
    }

    /// Whether it is a group whose first term is alternatives, be it commented out or not.
    pub fn starts_with_bar(&self) -> bool {
        let mut kinds = self.children.iter().map(Item::kind);
        kinds.find(|&kind| !kind.is_trivia() && kind != GroupComment) == Some(Alternatives)
    }

    /// The index of its first child of `kind`.
    pub fn position_of(&self, kind: SyntaxKind) -> Option<usize> {
        self.children.iter().position(|child| child.kind() == kind)
    }

    /// Its children that are nodes.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = &Node<'a>> + Clone {
        self.children.iter().filter_map(Item::as_node)
    }

    /// Its children that are nodes.
    pub fn nodes_mut(&mut self) -> impl DoubleEndedIterator<Item = &mut Node<'a>> {
        self.children.iter_mut().filter_map(Item::as_node_mut)
    }

    /// Whether it holds a group that is not commented out.
    pub fn has_groups(&self) -> bool {
        self.nodes().any(Node::is_live)
    }

    /// Whether it is a group that is not commented out, or a splice of one.
    pub fn is_live(&self) -> bool {
        if self.kind == Splice { self.has_groups() } else { !self.is_commented_out() }
    }

    /// Its last child that is not a comment or a `\`.
    pub fn last_code(&self) -> Option<&Item<'a>> {
        self.children.iter().rfind(|child| !child.kind().is_trivia())
    }

    /// The only term of its only group.
    pub fn only_term(&self) -> Option<&Node<'a>> {
        let mut groups = self.nodes();
        let (Some(group), None) = (groups.next(), groups.next()) else { return None };
        let mut terms = group.children.iter().filter(|child| !child.kind().is_trivia());
        terms.next().filter(|_| terms.next().is_none())?.as_node()
    }

    /// The kind of that term.
    pub fn only_term_kind(&self) -> Option<SyntaxKind> {
        self.only_term().map(|term| term.kind)
    }

    /// Whether it is a group whose alternatives at `index` could stand under one of its terms. It has to start a
    /// line, and have all that comes before them on that line.
    pub fn can_hang_bars_from_term(&self, index: usize) -> bool {
        self.starts_line() && self.is_one_line_up_to_bars(index)
    }

    fn starts_line(&self) -> bool {
        let first = self.first();
        first.gap.is_line() || first.origin == Some(TextSize::of(first.gap.written))
    }

    fn is_one_line_up_to_bars(&self, index: usize) -> bool {
        let mut head =
            self.children[..index].iter().filter(|child| child.kind() != Backslash).enumerate();
        let is_plain = |(nth, term): (usize, &Item<'_>)| {
            (term.kind().is_atom() || term.as_node().is_some_and(|term| term.kind != Block))
                && (nth == 0 || !term.gap().is_line())
                && !term.spans_lines()
        };
        self.children[index].first().kind == Bar && head.all(is_plain)
    }

    /// For a group whose alternatives at `index` do start a line under a term, the first token of that.
    pub fn term_above_bars(&self, index: usize) -> Option<&Token<'a>> {
        self.term_chosen_for_bars(index).filter(|_| self.starts_line())
    }

    /// The same, for a group that is known to start a line.
    pub(crate) fn term_chosen_for_bars(&self, index: usize) -> Option<&Token<'a>> {
        let bars = self.children.get(index)?.as_node()?;
        let Hang::Term(between) = bars.hang else { return None };
        let head = self.children.get(1..index)?.iter().filter(|child| child.kind() != Backslash);
        let term = head.rev().nth(between.into())?;
        (bars.first().gap.breaks == 1 && self.is_one_line_up_to_bars(index)).then(|| term.first())
    }

    /// If it is a text that may move, puts its lines under the text on its first line, or if there is none, `step`
    /// columns from the start of its group.
    pub fn standardize_prose(&mut self, step: u32) {
        let has_lines = self.children[1..]
            .iter()
            .any(|child| child.gap().is_line() && child.kind() != CloseText);
        // The line after a `@//` has no part in the margin, and would move on each time.
        let has_comment = self.position_of(AtComment).is_some();
        let Some(prose) = &mut self.prose else { return };
        match prose.freedom {
            Freedom::Free => {
                (self.hang, prose.offset) =
                    (Hang::Group(0), if has_lines { step as i32 } else { 0 })
            }
            Freedom::LeftOfFirstLine if !has_comment => prose.freedom = Freedom::UnderFirstLine,
            _ => {}
        }
    }

    /// Marks it and every node in it as touched.
    pub fn touch_all(&mut self) {
        self.touched = true;
        self.nodes_mut().for_each(Node::touch_all);
    }

    /// Calls `visit` on each of its tokens in order.
    pub fn each_token(&mut self, visit: &mut impl FnMut(&mut Token<'a>)) {
        for child in &mut self.children {
            match child {
                Item::Token(token) => visit(token),
                Item::Node(node) => node.each_token(visit),
            }
        }
    }

    /// Whether there is a line end after its first token.
    pub fn spans_lines(&self) -> bool {
        let mut children = self.children.iter().enumerate();
        children.any(|(index, child)| index > 0 && child.gap().is_line() || child.spans_lines())
    }
}

impl<'a> Item<'a> {
    /// New punctuation.
    pub fn mark(kind: SyntaxKind, gap: Gap<'a>) -> Self {
        Item::Token(Token::new(kind, kind.spelling().unwrap_or_default(), gap))
    }

    /// Its kind.
    #[inline]
    pub fn kind(&self) -> SyntaxKind {
        match self {
            Item::Token(token) => token.kind,
            Item::Node(node) => node.kind,
        }
    }

    /// Itself, if it is a node.
    pub fn as_node(&self) -> Option<&Node<'a>> {
        match self {
            Item::Node(node) => Some(node),
            Item::Token(_) => None,
        }
    }

    /// Itself, if it is a node.
    pub fn as_node_mut(&mut self) -> Option<&mut Node<'a>> {
        match self {
            Item::Node(node) => Some(node),
            Item::Token(_) => None,
        }
    }

    /// Its first token.
    #[inline]
    pub fn first(&self) -> &Token<'a> {
        let mut item = self;
        loop {
            match item {
                Item::Token(token) => return token,
                Item::Node(node) => item = &node.children[0],
            }
        }
    }

    /// Its first token.
    #[inline]
    pub fn first_mut(&mut self) -> &mut Token<'a> {
        let mut item = self;
        loop {
            match item {
                Item::Token(token) => return token,
                Item::Node(node) => item = &mut node.children[0],
            }
        }
    }

    /// Its last token that is not a comment.
    pub fn last(&self) -> &Token<'a> {
        match self {
            Item::Token(token) => token,
            Item::Node(node) => node
                .children
                .iter()
                .rfind(|child| !child.kind().is_comment())
                .unwrap_or(&node.children[0])
                .last(),
        }
    }

    /// Whether its last token is a comment.
    pub fn ends_in_comment(&self) -> bool {
        match self {
            Item::Token(token) => token.kind.is_comment(),
            Item::Node(node) => node.children.last().is_some_and(Item::ends_in_comment),
        }
    }

    /// The whitespace before it.
    #[inline]
    pub fn gap(&self) -> Gap<'a> {
        self.first().gap
    }

    /// The whitespace before it.
    #[inline]
    pub fn gap_mut(&mut self) -> &mut Gap<'a> {
        &mut self.first_mut().gap
    }

    /// The same item after `gap`.
    pub fn after(mut self, gap: Gap<'a>) -> Self {
        *self.gap_mut() = gap;
        self
    }

    /// Where it was in the document, unless it is new.
    pub fn origin(&self) -> Option<TextRange> {
        match self {
            Item::Token(token) => {
                token.origin.map(|start| TextRange::at(start, TextSize::of(&*token.text)))
            }
            Item::Node(node) => node.origin,
        }
    }

    /// Whether it is to keep its layout, be that right or wrong.
    #[inline]
    pub(crate) fn is_left_alone(&self) -> bool {
        self.as_node().is_some_and(|node| node.guise == Guise::BesideError && !node.touched)
    }

    /// Whether there is a line end after its first token.
    pub fn spans_lines(&self) -> bool {
        match self {
            Item::Token(token) => token.spans_lines(),
            Item::Node(node) => node.spans_lines(),
        }
    }

    /// Whether it ends in a block or an alternative that more code on its line would join, as `a: b`
    /// does.
    pub fn is_open_ended(&self) -> bool {
        self.as_node().is_some_and(|node| match node.kind {
            Block | Alternative => !node.is_delimited(),
            Group | Alternatives => node.last_code().is_some_and(Item::is_open_ended),
            _ => false,
        })
    }

    /// Calls `visit` on each of its tokens in order.
    pub fn each_token(&mut self, visit: &mut impl FnMut(&mut Token<'a>)) {
        match self {
            Item::Token(token) => visit(token),
            Item::Node(node) => node.each_token(visit),
        }
    }
}

impl<'a> From<Node<'a>> for Item<'a> {
    fn from(node: Node<'a>) -> Self {
        Item::Node(node)
    }
}

impl<'a> From<Token<'a>> for Item<'a> {
    fn from(token: Token<'a>) -> Self {
        Item::Token(token)
    }
}
