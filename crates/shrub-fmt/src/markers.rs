//! The comments that exempt code from formatting.
//!
//! ```text
//! // shrub: off (a reason)        grid( 1,0 ) // shrub: skip
//! grid( 1,0,
//!       0,1 )                     // shrub: skip
//! // shrub: on                    grid( 0,1 )
//! ```

use shrub_syntax::SyntaxKind::*;
use shrub_syntax::view::comments::trailing_owner;
use shrub_syntax::{Document, SyntaxElement, SyntaxNode, TextRange, TextSize, green};

const NAME: &str = "shrub";

/// A comment that looks like a marker such as `// shrub: off`, but may not do what its author thinks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The comment.
    pub range: TextRange,
    /// What is wrong.
    pub message: &'static str,
}

impl Warning {
    /// Its code among diagnostics.
    pub const CODE: &str = "format-marker";
}

/// The markers in `document` that are misspelt or misplaced, in order.
pub fn marker_warnings(document: &Document) -> Vec<Warning> {
    read(document).1
}

/// The ranges in which the exempt tokens of `document` start, their ends included.
pub(crate) fn exempt(document: &Document) -> Vec<TextRange> {
    read(document).0
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Marker {
    Off,
    On,
    Skip,
    Misspelt,
}

fn read(document: &Document) -> (Vec<TextRange>, Vec<Warning>) {
    let (mut exempt, mut warnings, mut off) = (Vec::new(), Vec::new(), None);
    for comment in candidates(document) {
        let range = comment.text_range();
        let mut warn = |message| warnings.push(Warning { range, message });
        let (before, after) = rest_of_line(document, range);
        match marker(&document.text()[range]) {
            Some(Marker::Off) => {
                if !before.is_empty() && after.is_empty() {
                    warn(
                        "`shrub: off` exempts the lines below, not this one; for one group, write `shrub: skip`",
                    );
                }
                // The marker is exempt too, so that it stays in the column of its code.
                off = off.or(Some(range.start()));
            }
            Some(Marker::On) => match off.take() {
                Some(start) => exempt.push(TextRange::new(start, range.start())),
                None => warn("this `shrub: on` has no `shrub: off` above it"),
            },
            Some(Marker::Skip) => {
                // A mark that formatting may drop is no code to trail.
                let is_code = |c: char| !c.is_whitespace() && !matches!(c, ',' | ';' | '\\');
                let trails = before.contains(is_code) && after.is_empty();
                match if trails { group_before(&comment) } else { group_after(&comment) } {
                    // The gap before its first token is its indentation, which is still formatted.
                    Some(group) => {
                        let start =
                            document.token_at(group.start()).map(|first| first.text_range().end());
                        // What starts at the very end of the group is no part of it.
                        let last = if trails { range.start() } else { group.start() }
                            .max(group.end() - TextSize::new(1));
                        exempt.extend(
                            start
                                .filter(|&start| start <= last)
                                .map(|start| TextRange::new(start, last)),
                        );
                    }
                    None => warn("there is no group here for `shrub: skip` to exempt"),
                }
            }
            Some(Marker::Misspelt) => {
                warn(
                    "this is no marker; they are `shrub: off`, `shrub: on`, `shrub: skip` and `shrub: ignore`",
                );
            }
            None => {}
        }
    }
    exempt.extend(off.map(|start| TextRange::new(start, TextSize::of(document.text()))));
    (exempt, warnings)
}

/// The comments that may be markers, in order. Searching the text is much faster than walking the tree.
fn candidates(document: &Document) -> Vec<SyntaxElement> {
    let text = document.text().as_bytes();
    let follows_mark =
        |&at: &usize| text[at.saturating_sub(24)..at].iter().any(|byte| b"/#".contains(byte));
    let hits =
        ["hrub", "HRUB", ": off", ": skip"].map(|part| memchr::memmem::find_iter(text, part));
    let comment_at = |at: usize| {
        let token = document.token_at(TextSize::new(at as u32))?;
        if token.kind().is_comment() {
            return Some(token.into());
        }
        token.parent()?.parent().filter(|node| node.kind() == AtComment).map(Into::into)
    };
    let mut comments: Vec<SyntaxElement> =
        hits.into_iter().flatten().filter(follows_mark).filter_map(comment_at).collect();
    comments.sort_by_key(|comment| comment.text_range().start());
    comments.dedup();
    comments
}

/// What `comment` starts with.
fn marker(comment: &str) -> Option<Marker> {
    let words = comment.trim_start_matches(|c: char| c.is_ascii_punctuation() || c.is_whitespace());
    let (name, rest) = split_word(words);
    let after_colon = rest.trim_start().strip_prefix(':');
    let (word, reason) = split_word(after_colon.unwrap_or(rest).trim_start());
    if name == NAME && rest.starts_with(':') {
        return match word {
            "off" => Some(Marker::Off),
            "on" => Some(Marker::On),
            "skip" => Some(Marker::Skip),
            // A lint's.
            "ignore" => None,
            _ => Some(Marker::Misspelt),
        };
    }
    let name = name.to_lowercase();
    let is_near_name =
        name.len() <= NAME.len() + 1 && NAME.chars().filter(|&c| name.contains(c)).count() >= 4;
    let is_known_word = ["off", "on", "skip"].contains(&word.to_lowercase().as_str());
    let is_sentence = after_colon.is_none() && reason.contains(char::is_alphabetic);
    (is_near_name && is_known_word && !is_sentence).then_some(Marker::Misspelt)
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_alphanumeric()).unwrap_or(text.len()))
}

/// What is on the line before `range`, and on the line after it, without spaces.
fn rest_of_line(document: &Document, range: TextRange) -> (&str, &str) {
    let (before, after) =
        (&document.text()[..range.start().into()], &document.text()[range.end().into()..]);
    let before = before.rsplit(['\n', '\r', '\u{feff}']).next().unwrap_or_default();
    (before.trim(), after.split(['\n', '\r']).next().unwrap_or_default().trim())
}

/// The group that `comment` trails, or in whose middle it is.
fn group_before(comment: &SyntaxElement) -> Option<TextRange> {
    let comment = outermost(comment);
    let mut earlier = std::iter::successors(
        comment.prev_sibling_or_token(),
        SyntaxElement::prev_sibling_or_token,
    );
    let code =
        earlier.find(|part| !part.kind().is_trivia() && !matches!(part.kind(), Comma | Semicolon));
    match code.and_then(SyntaxElement::into_node) {
        Some(form) if form.kind() == AtForm => Some(form.text_range()),
        Some(node) if matches!(node.kind(), Group | Alternative) => {
            trailing_owner(green::Node::of(&node)).map(green::Node::range)
        }
        _ => group_around(&comment),
    }
}

/// The group that `comment` leads, or in whose middle it is.
fn group_after(comment: &SyntaxElement) -> Option<TextRange> {
    let comment = outermost(comment);
    let mut later = std::iter::successors(
        comment.next_sibling_or_token(),
        SyntaxElement::next_sibling_or_token,
    );
    let code = later.find(|part| !part.kind().is_trivia() && part.kind() != TextBreak)?;
    match code.kind() {
        Group | Alternative | AtForm | NakedList => Some(code.text_range()),
        Alternatives | Splice => Some(code.into_node()?.first_child()?.text_range()),
        kind if kind.is_closer() || kind == Text => None,
        _ => group_around(&comment),
    }
}

/// In text, a line comment is in a node of its own.
fn outermost(comment: &SyntaxElement) -> SyntaxElement {
    comment.parent().filter(|node| node.kind() == AtComment).map_or(comment.clone(), Into::into)
}

fn group_around(comment: &SyntaxElement) -> Option<TextRange> {
    let is_group = |node: &SyntaxNode| matches!(node.kind(), Group | AtForm | NakedList);
    Some(comment.ancestors().find(is_group)?.text_range())
}

#[cfg(test)]
mod tests {
    use shrub_syntax::Notation;

    use super::*;

    #[test]
    fn a_marker_opens_its_comment_and_may_have_a_reason() {
        for off in ["// shrub: off", "/* shrub:off */", "@//{shrub: off}", "# shrub: off, a grid"] {
            assert_eq!(marker(off), Some(Marker::Off), "{off}");
        }
        for near in
            ["// shrub: of", "// shrub: offf", "// Shrub: OFF", "// shrub off", "// shurb: skip"]
        {
            assert_eq!(marker(near), Some(Marker::Misspelt), "{near}");
        }
        for other in
            ["// see shrub: off", "// shrub on a hill", "// Shrub: a tool", "// shrub: ignore[a]"]
        {
            assert_eq!(marker(other), None, "{other}");
        }
    }

    #[test]
    fn a_misplaced_marker_gets_a_warning() {
        let warned = |text: &'static str| {
            let warnings = marker_warnings(&Document::parse(text, Notation::Shrubbery));
            warnings.iter().map(|warning| &text[warning.range]).collect::<Vec<_>>()
        };
        assert_eq!(warned("a // shrub: off\nb\n// shrub: on"), ["// shrub: off"]);
        assert_eq!(warned("// shrub: on\na\n// shrub: skip"), ["// shrub: on", "// shrub: skip"]);
        assert_eq!(warned("f(/* shrub: off */ a, /* shrub: on */ \"// shrub: of\")"), [""; 0]);
    }
}
