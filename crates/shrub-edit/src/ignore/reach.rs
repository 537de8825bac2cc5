//! The code that an ignore comment is about.
//!
//! ```text
//! fell(elm) // shrub: ignore      what starts on this line
//!
//! fell(elm,
//!      ash) // shrub: ignore      and what ends on it, within the group that owns the comment
//!
//! // shrub: ignore
//! fun clear():                    what starts on the next line,
//!   fell(elm)                     or in any group that starts on it
//! ```

use std::iter::successors;

use shrub_syntax::SyntaxKind::{Alternative, AtForm, Comma, Group, Semicolon};
use shrub_syntax::{Document, SyntaxNode, SyntaxToken, TextRange, TextSize, view};

use super::directive::{Directive, PREFIX};

/// The places in a document where one rule is silenced.
#[derive(Default)]
pub(crate) struct Silenced {
    /// Where a silenced match may start. In order, and apart from each other.
    starts: Vec<TextRange>,
    /// The groups that end before an ignore comment, in order.
    ends: Vec<GroupEnd>,
}

struct GroupEnd {
    group: TextRange,
    last_line: TextRange,
}

impl Silenced {
    pub(crate) fn new(document: &Document, rule: &str) -> Silenced {
        let mut silenced = Silenced::default();
        for comment in comments_with_prefix(document) {
            let mut directives = Directive::all_in(comment.text(), document.notation());
            if let Some(directive) = directives.find(|directive| directive.silences(rule)) {
                silenced.add(document, &comment, &directive);
            }
        }
        silenced.starts.sort_by_key(|range| range.start());
        silenced.starts.dedup_by(|later, earlier| {
            let overlaps = later.start() <= earlier.end();
            if overlaps {
                *earlier = earlier.cover(*later);
            }
            overlaps
        });
        silenced
    }

    fn add(&mut self, document: &Document, comment: &SyntaxToken, directive: &Directive<'_>) {
        let line = line_at(document, comment.text_range().start());
        let before = &document.text()[TextRange::new(line.start(), comment.text_range().start())];
        if !before.trim_start_matches('\u{feff}').trim_end().is_empty() {
            self.starts.push(line);
            self.ends
                .extend(group_before(comment).map(|group| GroupEnd { group, last_line: line }));
        } else if directive.is_first() {
            // Otherwise a line was commented out with its directive: `// fell(elm) // shrub: ignore`.
            self.starts.extend(code_below(document, comment));
        }
    }

    /// Whether the match at `found` is silenced.
    pub(crate) fn has(&self, found: TextRange) -> bool {
        let next = self.starts.partition_point(|range| range.end() <= found.start());
        if self.starts.get(next).is_some_and(|range| range.contains(found.start())) {
            return true;
        }
        let next = self.ends.partition_point(|end| end.last_line.end() < found.end());
        self.ends.get(next).is_some_and(|end| {
            end.last_line.start() < found.end() && end.group.contains_range(found)
        })
    }
}

fn comments_with_prefix(document: &Document) -> Vec<SyntaxToken> {
    let mut comments: Vec<_> = memchr::memmem::find_iter(document.text().as_bytes(), PREFIX)
        .filter_map(|offset| document.token_at(TextSize::new(offset as u32)))
        .filter(|token| token.kind().is_comment())
        .collect();
    comments.dedup();
    comments
}

/// The group that `comment` trails.
fn group_before(comment: &SyntaxToken) -> Option<TextRange> {
    let last = successors(comment.prev_token(), SyntaxToken::prev_token)
        .find(|token| !token.kind().is_trivia() && !matches!(token.kind(), Comma | Semicolon))?;
    let mut groups = last.parent_ancestors().filter_map(view::Group::cast);
    Some(groups.find(|group| group.trailing_comments().contains(comment))?.range())
}

fn code_below(document: &Document, comment: &SyntaxToken) -> Option<TextRange> {
    let first = successors(comment.next_token(), SyntaxToken::next_token)
        .find(|token| !token.kind().is_trivia())?;
    if let Some(above) = started_by(&first).filter_map(leading_comments).last()
        && !above.contains(comment)
    {
        return None;
    }
    let line = line_at(document, first.text_range().start());
    let on_line = successors(Some(first), SyntaxToken::next_token)
        .take_while(|token| token.text_range().start() < line.end());
    let started = on_line.flat_map(|token| started_by(&token));
    Some(started.fold(line, |reach, node| reach.cover(node.text_range())))
}

/// The groups, alternatives and at-forms that start with `token`, innermost first.
fn started_by(token: &SyntaxToken) -> impl Iterator<Item = SyntaxNode> + use<> {
    let start = token.text_range().start();
    token
        .parent_ancestors()
        .take_while(move |node| node.text_range().start() == start)
        .filter(|node| matches!(node.kind(), Group | Alternative | AtForm))
}

fn leading_comments(node: SyntaxNode) -> Option<Vec<SyntaxToken>> {
    match view::Group::cast(node.clone()) {
        Some(group) => Some(group.leading_comments()),
        None => Some(view::Alternative::cast(node)?.leading_comments()),
    }
}

/// The line that holds `offset`, without its line end.
pub(super) fn line_at(document: &Document, offset: TextSize) -> TextRange {
    let lines = document.lines();
    lines.line_range(lines.line_of(offset)).unwrap_or(TextRange::empty(offset))
}

#[cfg(test)]
mod tests {
    use shrub_syntax::Notation;

    use super::*;

    /// Checks that the rule is silenced at each `quiet` of `text`, and at no `loud`.
    #[track_caller]
    fn check(notation: Notation, text: &str) {
        for text in [text.into(), format!("\u{feff}{}", text.replace('\n', "\r\n"))] {
            let silenced = Silenced::new(&Document::parse(text.as_str(), notation), "elm");
            for (word, expected) in [("quiet", true), ("loud", false)] {
                for (start, _) in text.match_indices(word) {
                    let found = TextRange::at(TextSize::new(start as u32), TextSize::of(word));
                    assert_eq!(silenced.has(found), expected, "at {start} in {text:?}");
                }
            }
        }
    }

    #[test]
    fn after_code_it_is_about_its_line() {
        check(Notation::Shrubbery, "loud\nquiet; quiet // shrub: ignore\nloud");
        check(Notation::Shrubbery, "quiet: // shrub: ignore[elm]\n  loud");
        check(Notation::Shrubbery, "loud(loud,\n     quiet) // shrub: ignore");
        check(Notation::Shrubbery, "quiet(/* shrub: ignore */ quiet)\nloud");
        check(Notation::Shrubbery, "loud // shrub: ignore[oak]");
    }

    #[test]
    fn after_a_group_it_is_also_about_a_match_that_ends_there() {
        let text = "bed:\n  fell(elm,\n       ash) // shrub: ignore\n";
        let silenced = Silenced::new(&Document::parse(text, Notation::Shrubbery), "elm");
        let is_silenced = |first: &str, last: &str| {
            let (start, end) = (text.find(first).unwrap(), text.find(last).unwrap() + last.len());
            silenced.has(TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32)))
        };
        assert!(is_silenced("fell", ")"));
        assert!(!is_silenced("bed", ")") && !is_silenced("elm", "elm"));
    }

    #[test]
    fn above_code_it_is_about_the_whole_group() {
        check(Notation::Shrubbery, "// shrub: ignore\n// why\nquiet:\n  quiet\n\n  quiet\nloud");
        check(Notation::Shrubbery, "loud(\n  // shrub: ignore\n  quiet, f(\n    quiet),\n  loud)");
        check(Notation::Shrubbery, "loud\n// shrub: ignore\n| quiet\n  quiet\n| loud");
        check(Notation::Shrubbery, "loud\n  // shrub: ignore\n  + quiet\n  + loud");
        check(Notation::Shrubbery, "// shrub: ignore\nf:\n  quiet // shrub: ignore\n  quiet");
    }

    #[test]
    fn a_stray_comment_silences_nothing() {
        check(Notation::Shrubbery, "// shrub: ignore\n\nloud");
        check(Notation::Shrubbery, "f:\n  loud\n  // shrub: ignore\nloud");
        check(Notation::Shrubbery, "// fell() // shrub: ignore\nloud");
        check(Notation::Shrubbery, "loud(\"// shrub: ignore\")\n@p{@loud // shrub: ignore}");
    }

    #[test]
    fn each_notation_has_its_own_comments() {
        let text =
            "@// shrub: ignore\nsee @quiet{a\n@quiet}\n@loud\n@quiet @// shrub: ignore\n@loud";
        check(Notation::ShrubberyText, text);
        check(
            Notation::Bangra,
            "loud\n# shrub: ignore\nquiet a\n    quiet\nloud\nquiet # shrub: ignore\n",
        );
        check(
            Notation::Tuplex,
            "## shrub: ignore\nif quiet:\n    quiet\nloud\nquiet ## shrub: ignore\n",
        );
        for notation in [Notation::Shrubbery2019, Notation::Sapling, Notation::Formula] {
            check(notation, "// shrub: ignore\nquiet(\n  quiet)\nloud\nquiet // shrub: ignore\n");
        }
    }
}
