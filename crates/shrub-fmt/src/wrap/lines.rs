//! Where the code of each line starts and ends.

use shrub_layout::{Item, Node, Token};
use shrub_syntax::ColumnRule;
use shrub_syntax::SyntaxKind::*;
use unicode_width::UnicodeWidthStr;

use crate::scope::Scope;

pub(super) struct Lines(Vec<Extent>);

#[derive(Clone, Copy, Default)]
struct Extent {
    margin: u32,
    /// The display column after its code. A comment or prose after that is no reason to break.
    end: u32,
    /// How much wider it is on a display than the notation counts it.
    wider: u32,
    /// Whether some of it is out of scope.
    is_exempt: bool,
}

impl Lines {
    /// For a draft that has just been written.
    pub(super) fn measure(root: &Node<'_>, scope: &Scope, rule: ColumnRule) -> Lines {
        let mut measurer = Measurer { lines: Vec::new(), scope, rule };
        measurer.node(root, Root);
        Lines(measurer.lines)
    }

    pub(super) fn margin(&self, line: u32) -> u32 {
        self.0[line as usize].margin
    }

    /// Whether code comes after `token` on its last line.
    pub(super) fn has_code_after(&self, token: &Token<'_>) -> bool {
        if token.spans_lines() {
            return self.0.get(token.last_line() as usize).is_some_and(|last| last.end > 0);
        }
        let extent = self.0[token.line as usize];
        token.column + extent.wider < extent.end
    }

    /// Whether any line from `first` through `last` would pass `width` if it moved right by `shift`.
    pub(super) fn pass(&self, first: u32, last: u32, shift: i32, width: u32) -> bool {
        let lines = self.0.iter().take(last as usize + 1).skip(first as usize);
        lines
            .filter(|line| !line.is_exempt)
            .any(|line| line.end.saturating_add_signed(shift) > width)
    }
}

struct Measurer<'a> {
    lines: Vec<Extent>,
    scope: &'a Scope,
    rule: ColumnRule,
}

impl Measurer<'_> {
    /// `holder` is the kind of the nearest node around `node` that is no at-form.
    fn node(&mut self, node: &Node<'_>, holder: shrub_syntax::SyntaxKind) {
        let is_prose = is_prose(node, holder);
        for child in &node.children {
            match child {
                Item::Node(inner) => {
                    self.node(inner, if node.kind == AtForm { holder } else { node.kind })
                }
                Item::Token(token) => self.token(token, if is_prose { Text } else { node.kind }),
            }
        }
    }

    fn token(&mut self, token: &Token<'_>, holder: shrub_syntax::SyntaxKind) {
        if self.lines.len() <= token.line as usize {
            let extent = Extent { margin: token.column, ..Extent::default() };
            self.lines.resize(token.line as usize + 1, extent);
        }
        let line = &mut self.lines[token.line as usize];
        line.is_exempt |= !self.scope.has(token);
        if token.spans_lines() {
            return;
        }
        let width = width_of(&token.text);
        if (!token.kind.is_trivia() || token.kind == Backslash)
            && token.kind != End
            && holder != Text
        {
            line.end = token.column + line.wider + width;
        }
        if !token.text.is_ascii() {
            line.wider += width.saturating_sub(self.rule.width(&token.text));
        }
    }
}

/// Whether `node` is a text that does not count as code: all but one on a single line in a group.
pub(super) fn is_prose(node: &Node<'_>, holder: shrub_syntax::SyntaxKind) -> bool {
    node.kind == AtText
        && (holder != Group
            || node.first().line != node.children[node.children.len() - 1].last().line)
}

/// On a display.
pub(crate) fn width_of(text: &str) -> u32 {
    (if text.is_ascii() { text.len() } else { text.width() }) as u32
}
