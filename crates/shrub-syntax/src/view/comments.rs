//! Which group or alternative owns a comment. The tree itself keeps trivia outside the nodes they adjoin.

use crate::SyntaxKind::{self, *};
use crate::{SyntaxNode, SyntaxToken};

pub(super) fn leading(node: &SyntaxNode) -> Vec<SyntaxToken> {
    let mut before = node.first_token().and_then(|first| first.prev_token());
    let (mut comments, mut owned) = (Vec::new(), 0);
    let mut own_indentation = None;
    loop {
        match before.as_ref().map(|token| (token, token.kind())) {
            Some((_, Space | Backslash)) => {}
            Some((token, kind)) if kind.is_comment() => comments.push(token.clone()),
            Some((token, LineBreak)) => {
                let indentation =
                    token.text().len() - token.text().rfind(['\n', '\r']).unwrap_or(0);
                // A comment that is indented further closes the block above.
                if indentation > *own_indentation.get_or_insert(indentation) {
                    break;
                }
                owned = comments.len();
                if has_blank_line(token.text()) {
                    break;
                }
            }
            // What follows code on an earlier line is that code's.
            Some((_, kind)) if kind != ByteOrderMark && own_indentation.is_some() => break,
            _ => {
                owned = comments.len();
                break;
            }
        }
        before = before.and_then(|token| token.prev_token());
    }
    comments.truncate(owned);
    comments.reverse();
    comments
}

fn has_blank_line(whitespace: &str) -> bool {
    whitespace.replace("\r\n", "\n").matches(['\n', '\r']).count() > 1
}

pub(super) fn trailing(node: &SyntaxNode) -> Vec<SyntaxToken> {
    let Some(last) = node.last_token() else { return Vec::new() };
    let (mut comments, mut before_separator) = (Vec::new(), None);
    for token in std::iter::successors(last.next_token(), SyntaxToken::next_token) {
        match token.kind() {
            Space => {}
            LineBreak => break,
            Comma | Semicolon if before_separator.is_none() => {
                before_separator = Some(comments.len())
            }
            kind if kind.is_comment() => comments.push(token),
            // Those between a separator and more code are that code's.
            _ => {
                comments.truncate(before_separator.unwrap_or(comments.len()));
                break;
            }
        }
    }
    if !comments.is_empty() && owner_of_line_end(&last).as_ref() != Some(node) {
        comments.clear();
    }
    comments
}

fn owner_of_line_end(last: &SyntaxToken) -> Option<SyntaxNode> {
    let ends_here = |node: &SyntaxNode| node.text_range().end() == last.text_range().end();
    let mut owners =
        last.parent_ancestors().take_while(ends_here).filter(|node| can_own(node.kind()));
    let innermost = owners.next()?;
    let is_one_line = |node: &SyntaxNode| {
        node.descendants_with_tokens().all(|part| !matches!(part.kind(), LineBreak | TextBreak))
    };
    Some(owners.take_while(is_one_line).last().unwrap_or(innermost))
}

fn can_own(kind: SyntaxKind) -> bool {
    matches!(kind, Group | Alternative)
}
