//! Which group or alternative owns a comment. The tree itself keeps trivia outside the nodes they
//! adjoin. The views, the layout model and the editor all ask here.
//!
//! ```text
//! fun grow():
//!   water() // trails `water()`
//!   // has no owner, being further right than `rest()`
//! // leads `rest()`
//! rest()
//! ```

use crate::SyntaxKind::{self, *};
use crate::green::{Element, Node};
use crate::{SyntaxNode, SyntaxToken};

/// The whitespace before a comment, or before the code after some comments.
#[derive(Clone, Copy, Debug, Default)]
pub struct Whitespace {
    /// The number of line ends in it.
    pub line_ends: u32,
    /// Its length after the last of those.
    pub indentation: usize,
}

/// What comes before some comments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Before {
    /// The start of the text.
    Nothing,
    /// A group or an alternative.
    Member,
    /// Other code, such as a `,` or an opener.
    Mark,
}

/// How some comments in a row are shared out. Any between the two lots have no owner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shares {
    /// How many of the first belong to the code before them.
    pub trailing: usize,
    /// How many of the last belong to the code after them.
    pub leading: usize,
}

/// Shares out a row of comments. `spaces` has the whitespace before each and after the last.
pub fn share(before: Before, spaces: &[Whitespace]) -> Shares {
    let count = spaces.len() - 1;
    let ends_line = |at: &usize| spaces[*at].line_ends > 0;
    let starts_line = |at: &usize| ends_line(at) || *at == 0 && before == Before::Nothing;
    let mut line_starts = (0..=count).rev().filter(starts_line);
    let Some(mut first_leading) = line_starts.next() else {
        // f(a /* trails a */, /* leads b */ b)
        let trailing = if before == Before::Member { count } else { 0 };
        return Shares { trailing, leading: count - trailing };
    };
    let margin = spaces[first_leading].indentation;
    for above in line_starts {
        let has_blank_line = spaces[first_leading].line_ends > 1;
        if has_blank_line || spaces[above].indentation > margin {
            break;
        }
        first_leading = above;
    }
    let trailing = (0..=count).find(starts_line).unwrap_or(0);
    Shares { trailing, leading: count - first_leading }
}

/// The owner of the comments that trail `node`: of the groups and alternatives that end with it, the
/// outermost that is on one line, or else the innermost.
pub fn trailing_owner(node: Node<'_>) -> Option<Node<'_>> {
    let mut owner = None;
    for inner in std::iter::successors(Some(node), |node| node.last_node()) {
        if matches!(inner.kind(), Group | Alternative) {
            owner = Some(inner);
            if is_one_line(inner) {
                break;
            }
        }
    }
    owner
}

fn is_one_line(node: Node<'_>) -> bool {
    node.children().all(|child| match child {
        Element::Node(inner) => is_one_line(inner),
        Element::Token(token) => !matches!(token.kind(), LineBreak | TextBreak),
    })
}

/// The comments among `trivia`, with the whitespace before each and after the last.
fn split(trivia: impl Iterator<Item = SyntaxToken>) -> (Vec<SyntaxToken>, Vec<Whitespace>) {
    let (mut comments, mut spaces) = (Vec::new(), vec![Whitespace::default()]);
    for token in trivia {
        if token.kind() == LineBreak {
            let text = token.text().replace("\r\n", "\n");
            spaces[comments.len()] = Whitespace {
                line_ends: text.matches(['\n', '\r']).count() as u32,
                indentation: text.rsplit(['\n', '\r']).next().map_or(0, str::len),
            };
        } else if token.kind().is_comment() {
            comments.push(token);
            spaces.push(Whitespace::default());
        }
    }
    (comments, spaces)
}

fn is_between_code(kind: SyntaxKind) -> bool {
    kind.is_trivia() && kind != Header
}

pub(super) fn leading(node: &SyntaxNode) -> Vec<SyntaxToken> {
    let mut trivia = Vec::new();
    let mut previous = node.first_token().and_then(|first| first.prev_token());
    while let Some(token) = previous.take_if(|token| is_between_code(token.kind())) {
        previous = token.prev_token();
        trivia.push(token);
    }
    let before = match (previous, node.prev_sibling()) {
        (None, _) => Before::Nothing,
        (Some(code), Some(member)) if member.text_range().end() == code.text_range().end() => {
            Before::Member
        }
        _ => Before::Mark,
    };
    let (mut comments, spaces) = split(trivia.into_iter().rev());
    comments.split_off(comments.len() - share(before, &spaces).leading)
}

pub(super) fn trailing(node: &SyntaxNode) -> Vec<SyntaxToken> {
    let Some(last) = node.last_token() else { return Vec::new() };
    let (mut owned, mut next) = (Vec::new(), last.next_token());
    // Once after the node, and once more after its separator.
    for before in [Before::Member, Before::Mark] {
        let mut trivia = Vec::new();
        while let Some(token) = next.take_if(|token| is_between_code(token.kind())) {
            next = token.next_token();
            trivia.push(token);
        }
        let (comments, mut spaces) = split(trivia.into_iter());
        spaces[comments.len()].line_ends += u32::from(next.is_none());
        owned.extend(comments.into_iter().take(share(before, &spaces).trailing));
        let is_same_line = spaces.iter().all(|space| space.line_ends == 0);
        match next.filter(|mark| is_same_line && matches!(mark.kind(), Comma | Semicolon)) {
            Some(separator) => next = separator.next_token(),
            None => break,
        }
    }
    let ends_here = |outer: &SyntaxNode| outer.text_range().end() == last.text_range().end();
    let outermost = node.ancestors().take_while(ends_here).last().unwrap_or_else(|| node.clone());
    let is_node =
        |owner: Node<'_>| (owner.kind(), owner.range()) == (node.kind(), node.text_range());
    if !owned.is_empty() && !trailing_owner(Node::of(&outermost)).is_some_and(is_node) {
        owned.clear();
    }
    owned
}
