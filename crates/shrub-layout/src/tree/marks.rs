//! Puts marks such as `,` and `\` into a node and takes them out, and says what lies between its code.

use std::ops::Range;

use shrub_syntax::SyntaxKind::{self, *};

use super::{Gap, Guise, Item, Node};

/// The comments and marks between two children that are code.
pub(crate) struct Junction {
    /// The index of the code before them, if there is any.
    pub(crate) before: Option<usize>,
    /// Their own indices.
    pub(crate) between: Range<usize>,
    /// The most line ends in a row. A line comment counts as one.
    pub(crate) breaks: u32,
    /// Whether a comment that spans lines ends on the line of the code after them.
    pub(crate) follows_long_comment: bool,
    /// How many of them are on the line of the code before.
    on_first_line: usize,
}

impl Junction {
    /// The index of the code after them, or the number of children if there is none.
    pub(crate) fn after(&self) -> usize {
        self.between.end
    }

    pub(crate) fn has_line_end(&self) -> bool {
        self.breaks > 0 || self.follows_long_comment
    }

    /// The index of the first mark of `kind`.
    pub(crate) fn find(&self, node: &Node<'_>, kind: SyntaxKind) -> Option<usize> {
        self.between.clone().find(|&at| node.children[at].kind() == kind)
    }

    pub(crate) fn is_on_first_line(&self, index: usize) -> bool {
        index < self.between.start + self.on_first_line
    }
}

impl<'a> Node<'a> {
    /// What comes before each child that is code, and after the last. Trivia are not code, and nor
    /// are `separators`.
    pub(crate) fn junctions(&self, separators: &[SyntaxKind]) -> Vec<Junction> {
        let start = |before: Option<usize>| Junction {
            before,
            between: before.map_or(0..0, |at| at + 1..at + 1),
            breaks: before.map_or(0, |at| self.children[at].ends_in_comment_line().into()),
            follows_long_comment: false,
            on_first_line: 0,
        };
        let (mut all, mut junction) = (Vec::new(), start(None));
        for (index, child) in self.children.iter().enumerate() {
            if index > 0 && child.gap().is_line() {
                junction.breaks = junction.breaks.max(child.gap().breaks);
                junction.follows_long_comment = false;
            }
            if !child.kind().is_trivia() && !separators.contains(&child.kind()) {
                all.push(std::mem::replace(&mut junction, start(Some(index))));
                continue;
            }
            junction.between.end += 1;
            junction.on_first_line += usize::from(!junction.has_line_end());
            match child.kind() {
                LineComment => junction.breaks = junction.breaks.max(1),
                _ => junction.follows_long_comment |= child.spans_lines(),
            }
        }
        all.push(junction);
        all
    }

    /// Puts a mark of `kind` directly after the code of the child at each of `places`, which are in
    /// order.
    ///
    /// ```text
    /// a // note    →    a, // note
    /// ```
    pub fn insert_after(&mut self, kind: SyntaxKind, places: &[usize]) {
        if places.is_empty() {
            return;
        }
        let gap = if kind == Backslash { Gap::SPACE } else { Gap::NONE };
        for (index, mut child) in std::mem::take(&mut self.children).into_iter().enumerate() {
            if places.binary_search(&index).is_err() {
                self.children.push(child);
                continue;
            }
            let comments = child.as_node_mut().map(Node::take_trailing_comments);
            self.children.extend([child, Item::mark(kind, gap)]);
            self.children.extend(comments.unwrap_or_default());
        }
    }

    /// Whether there is a mark between each two of its groups.
    pub(crate) fn has_all_separators(&self) -> bool {
        let code = self.children.iter().map(Item::kind).filter(|kind| !kind.is_trivia());
        code.clone().zip(code.skip(1)).all(|pair| pair != (Group, Group))
    }

    /// Puts a `,` between each two of its groups that have nothing between them.
    pub(crate) fn add_commas(&mut self) {
        let is_group = |at: usize| self.children.get(at).is_some_and(|child| child.kind() == Group);
        let junctions = self.junctions(&[]).into_iter().filter(|at| is_group(at.after()));
        let places: Vec<_> =
            junctions.filter_map(|junction| junction.before).filter(|&at| is_group(at)).collect();
        self.insert_after(Comma, &places);
    }

    /// Removes the children for which `is_gone` holds, given their index. A line that one of them
    /// started is started by the next instead.
    pub fn remove_where(&mut self, mut is_gone: impl FnMut(usize, &Item<'a>) -> bool) {
        // The gap of what has just been removed, and the kind of the last child that stays.
        let (mut freed, mut last_kept) = (None::<Gap<'a>>, None::<SyntaxKind>);
        let mut index = 0;
        self.children.retain_mut(|child| {
            let mut gap = child.gap();
            if let Some(earlier) = freed.take() {
                let hugs_opener = last_kept.is_some_and(SyntaxKind::is_opener)
                    && !gap.is_line()
                    && child.kind() != LineComment;
                let is_wider = earlier.breaks > gap.breaks || gap.is_empty();
                if last_kept.is_none() || hugs_opener || is_wider {
                    gap = earlier;
                }
            }
            index += 1;
            if is_gone(index - 1, child) {
                // a\b    →    a b
                let parts_terms = last_kept.is_some() && child.kind() == Backslash;
                freed = Some(if parts_terms && gap.is_empty() { Gap::SPACE } else { gap });
                return false;
            }
            (*child.gap_mut(), last_kept) = (gap, Some(child.kind()));
            true
        });
    }

    /// Takes from its children the comments at their ends that are in no open block, and so not theirs.
    ///
    /// ```text
    /// a:« b »
    ///     // was in the block before that got its guillemets
    /// ```
    #[inline]
    pub(crate) fn lift_stranded_comments(&mut self) {
        let strands_comments = |node: &Node<'_>| {
            let is_open = || {
                matches!(node.kind, Block | Alternative | NakedList)
                    && !node.is_delimited()
                    && node.nodes().next().is_some()
            };
            node.children.last().is_some_and(|last| last.kind().is_comment()) && !is_open()
        };
        if !self.nodes().any(strands_comments) {
            return;
        }
        for mut child in std::mem::take(&mut self.children) {
            let mut comments = Vec::new();
            if let Some(inner) = child.as_node_mut().filter(|inner| strands_comments(inner)) {
                let last_code = inner.children.iter().rposition(|part| !part.kind().is_comment());
                comments = inner.children.split_off(last_code.map_or(0, |at| at + 1));
            }
            self.children.push(child);
            self.children.extend(comments);
        }
    }

    /// Removes and returns the comments after its last code.
    pub fn take_trailing_comments(&mut self) -> Vec<Item<'a>> {
        if self.kind == AtComment {
            return Vec::new();
        }
        let last_code = self.children.iter().rposition(|child| !child.kind().is_comment());
        let own = self.children.split_off(last_code.map_or(0, |at| at + 1));
        let mut comments = match self.children.last_mut() {
            Some(Item::Node(last)) => last.take_trailing_comments(),
            _ => Vec::new(),
        };
        comments.extend(own);
        comments
    }
}

/// Whether what follows `children` is what keeps a `#//` from commenting something out.
pub fn ends_in_spent_comment(children: &[Item<'_>]) -> bool {
    let last =
        children.iter().rfind(|child| !child.kind().is_trivia() && child.kind() != Semicolon);
    last.and_then(Item::as_node).is_some_and(|last| last.guise == Guise::SpentComment)
}

impl Item<'_> {
    /// Whether there is a token of `kind` anywhere in it.
    pub(crate) fn has(&self, kind: SyntaxKind) -> bool {
        self.as_node()
            .map_or(self.kind() == kind, |node| node.children.iter().any(|child| child.has(kind)))
    }

    /// Its first character that could not stand between the `|` and the `{` of an opener like `|<<{`.
    pub fn after_opener_prefix(&self) -> Option<char> {
        match self {
            Item::Token(token) if !token.gap.is_empty() => Some(' '),
            Item::Token(token) => {
                token.text.chars().find(|&c| c == '{' || !c.is_ascii_punctuation())
            }
            Item::Node(node) => node.children.iter().find_map(Item::after_opener_prefix),
        }
    }

    /// Whether it ends in comments that keep whatever follows off the line of its last code.
    fn ends_in_comment_line(&self) -> bool {
        let Some(node) = self.as_node().filter(|node| node.kind != AtComment) else { return false };
        let mut comments = node.children.iter().rev().take_while(|last| last.kind().is_comment());
        comments
            .any(|last| last.kind() == LineComment || last.gap().is_line() || last.spans_lines())
            || node.last_code().is_some_and(Item::ends_in_comment_line)
    }
}
