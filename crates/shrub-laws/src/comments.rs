//! What an edit may do to comments.

use shrub_syntax::SyntaxKind::*;
use shrub_syntax::{Document, SyntaxNode, TextRange, green};

/// A line of a comment, or the mark of code that is commented out.
#[derive(Clone, Debug)]
pub(crate) struct Comment {
    pub(crate) text: std::string::String,
    pub(crate) range: TextRange,
    /// Whether it is in a `#//` alternative, an `@//` or a `///` list. Those cannot stand among groups,
    /// so they are put in line comments if what holds them goes.
    may_be_quoted: bool,
}

/// In order.
pub(crate) fn of(document: &Document) -> Vec<Comment> {
    let is_tied_to_place = |node: SyntaxNode| match node.kind() {
        Alternative => green::Node::of(&node).is_commented_out(),
        Group => node
            .first_token()
            .is_some_and(|mark| mark.kind() == GroupComment && mark.text() != "#//"),
        kind => kind == AtComment,
    };
    let mut comments = Vec::new();
    for token in document.syntax().descendants_with_tokens().filter_map(|part| part.into_token()) {
        let is_mark = token.kind() == GroupComment
            || token.prev_sibling_or_token().is_none()
                && token.parent().is_some_and(|parent| parent.kind() == AtComment);
        if token.kind().is_comment() || is_mark {
            let (range, may_be_quoted) =
                (token.text_range(), token.parent_ancestors().any(is_tied_to_place));
            let lines =
                token.text().split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
            comments.extend(lines.map(|line| Comment { text: line.into(), range, may_be_quoted }));
        }
    }
    comments
}

/// The lines of the comments of `document`, in order.
pub fn lines(document: &Document) -> Vec<std::string::String> {
    of(document).into_iter().map(|comment| comment.text).collect()
}

/// What the edits of a batch have to do with comments.
#[derive(Default)]
pub(crate) struct Expected {
    /// The code that has gone or moved. Its comments, and those that it owns, may be anywhere.
    pub(crate) disturbed: Vec<TextRange>,
    /// The comments of new code.
    pub(crate) added: Vec<Comment>,
    /// The code that is copied, with the comments that it may own. Each may come once more.
    pub(crate) may_repeat: Vec<TextRange>,
}

impl Expected {
    /// Why the comments of `after` are not those of `before` and the added ones, each once, with the
    /// undisturbed ones in order.
    pub(crate) fn fault(&self, before: &Document, after: &Document) -> Option<std::string::String> {
        let (old, new) = (of(before), lines(after));
        let mut unmatched = new.clone();
        let mut all: Vec<_> = old.iter().chain(&self.added).collect();
        all.sort_by_key(|comment| comment.may_be_quoted);
        let mut quoted = Vec::new();
        for comment in all {
            match unmatched.iter().position(|line| *line == comment.text) {
                Some(at) => drop(unmatched.remove(at)),
                None if comment.may_be_quoted => quoted.push(&comment.text),
                None => return Some(format!("`{}` is lost", comment.text)),
            }
        }
        // Copies within copies double what they hold.
        let mut may_quote = !quoted.is_empty();
        for comment in &old {
            let copies =
                self.may_repeat.iter().filter(|range| range.contains_range(comment.range)).count();
            may_quote |= copies > 0 && comment.may_be_quoted;
            for _ in 1..1_u32 << copies.min(16) {
                let Some(at) = unmatched.iter().position(|line| *line == comment.text) else {
                    break;
                };
                unmatched.remove(at);
            }
        }
        if let Some(lost) = quoted.iter().find(|text| !new.iter().any(|line| line.contains(**text)))
        {
            return Some(format!("`{lost}` is lost"));
        } else if !may_quote && !unmatched.is_empty() {
            return Some(format!("{unmatched:?} are too many"));
        }
        let is_disturbed = |comment: &&Comment| {
            self.disturbed.iter().any(|range| range.contains_range(comment.range))
        };
        let mut in_order = new.iter();
        let mut undisturbed =
            old.iter().filter(|comment| !comment.may_be_quoted && !is_disturbed(comment));
        let moved = undisturbed.find(|comment| !in_order.any(|line| *line == comment.text));
        moved.map(|comment| format!("`{}` at {:?} is out of order", comment.text, comment.range))
    }

    /// Notes that the code at `range` goes or moves.
    pub(crate) fn disturb(&mut self, document: &Document, range: TextRange) {
        self.disturbed.push(with_neighbouring_comments(document, range));
    }
}

/// `range`, and the comments and marks from there to the next code on each side.
pub(crate) fn with_neighbouring_comments(document: &Document, range: TextRange) -> TextRange {
    let is_filler = |token: &shrub_syntax::SyntaxToken| {
        token.kind().is_trivia() || matches!(token.kind(), Comma | Semicolon)
    };
    let before = document.token_at(range.start()).and_then(|first| first.prev_token());
    let before = std::iter::successors(before, |token| token.prev_token()).take_while(is_filler);
    let after = std::iter::successors(document.token_at(range.end()), |token| token.next_token());
    before
        .chain(after.take_while(is_filler))
        .fold(range, |range, token| range.cover(token.text_range()))
}
