//! Where a line may start. That depends on the text above it, and on its own first token.

mod above;
mod relatives;

use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::{Document, Notation, SyntaxNode, SyntaxToken, TextEdit, TextRange, TextSize};

use self::above::Above;
use crate::Direction;
use crate::place::{clamp, column, indentation_to, margin};

/// A column, as so many spaces past something above, whose tabs it then shares.
#[derive(Clone, Copy)]
struct Stop {
    anchor: TextSize,
    spaces: u32,
}

impl Stop {
    fn at(node: &SyntaxNode) -> Stop {
        Stop { anchor: node.text_range().start(), spaces: 0 }
    }

    fn past(self, spaces: u32) -> Stop {
        Stop { spaces: self.spaces + spaces, ..self }
    }

    fn column(self, document: &Document) -> u32 {
        column(document, self.anchor) + self.spaces
    }

    fn whitespace(self, document: &Document) -> std::string::String {
        indentation_to(document, self.anchor) + &" ".repeat(self.spaces as usize)
    }
}

/// The indentation services, for a project that may have its own step.
///
/// ```
/// use shrub_syntax::{Document, Notation};
///
/// let document = Document::parse("bed:\n", Notation::Shrubbery);
/// assert_eq!(shrub_ide::Indenter::default().step(4).candidates(&document, 1), [4]);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Indenter {
    step: Option<u32>,
}

impl Indenter {
    /// Sets the number of spaces by which a block is indented, from 1 to 16. The default is 2, or 4 for
    /// Tuplex. Bangra always has 4.
    pub fn step(self, spaces: u32) -> Self {
        Indenter { step: Some(spaces.clamp(1, 16)) }
    }

    /// As [`indentation_candidates`].
    pub fn candidates(self, document: &Document, line: u32) -> Vec<u32> {
        stops(document, line, self).into_iter().map(|stop| stop.column(document)).collect()
    }

    /// As [`reindent`].
    pub fn reindent(self, document: &Document, line: u32) -> Option<TextEdit> {
        let (margin, content) = (margin(document, line)?, document.lines().line_range(line)?);
        let is_valid = self.candidates(document, line).contains(&column(document, margin.end()));
        let whitespace = best(document, line, self)
            .filter(|_| !is_valid || margin.end() == content.end())?
            .whitespace(document);
        (whitespace != document.text()[margin]).then(|| TextEdit::replace(margin, whitespace))
    }
}

/// The columns in which `line` may start, ascending, with both counted from zero. There are none if there is
/// no such line. A line inside a text, a string or a comment has only the column that it is in.
pub fn indentation_candidates(document: &Document, line: u32) -> Vec<u32> {
    Indenter::default().candidates(document, line)
}

/// The column for a new `line`: the innermost, or for a `|`, that of the innermost run of alternatives.
pub fn best_indentation(document: &Document, line: u32) -> Option<u32> {
    best(document, line, Indenter::default()).map(|stop| stop.column(document))
}

/// The edit that moves `line` to its best column, unless it has code that is already in a valid one.
pub fn reindent(document: &Document, line: u32) -> Option<TextEdit> {
    Indenter::default().reindent(document, line)
}

/// Edits that move the first line of `range` to its next valid column, and the other lines by as much.
pub fn shift(document: &Document, range: TextRange, direction: Direction) -> Vec<TextEdit> {
    let (lines, end) = (document.lines(), clamp(document, range.end()));
    let (first, mut last) = (lines.line_of(range.start()), lines.line_of(end));
    last -=
        u32::from(last > first && lines.line_range(last).is_some_and(|line| line.start() == end));
    let Some(old) = margin(document, first) else { return Vec::new() };
    let (current, mut stops) =
        (column(document, old.end()), stops(document, first, Indenter::default()).into_iter());
    let target = match direction {
        Direction::Forward => stops.find(|stop| stop.column(document) > current),
        Direction::Backward => stops.rfind(|stop| stop.column(document) < current),
    };
    let Some(new) = target.map(|stop| stop.whitespace(document)) else { return Vec::new() };
    let old = &document.text()[old];
    let move_line = |line| {
        let margin = margin(document, line)?;
        let is_blank = lines.line_range(line)?.end() == margin.end();
        let is_inside_token = document
            .token_at(margin.end())
            .is_some_and(|token| token.text_range().start() < margin.end());
        let may_move = line == first
            || !is_blank && !is_inside_token && document.text()[margin].starts_with(old);
        may_move.then(|| TextEdit::replace(TextRange::at(margin.start(), TextSize::of(old)), &new))
    };
    (first..=last).filter_map(move_line).collect()
}

fn best(document: &Document, line: u32, indenter: Indenter) -> Option<Stop> {
    let (stops, start) = (stops(document, line, indenter), margin(document, line)?.end());
    let rest = &document.text()[start.into()..];
    let is_bar = |stop: &&Stop| document.text()[stop.anchor.into()..].starts_with('|');
    let under_bar = stops.iter().rfind(is_bar).filter(|_| rest.starts_with('|'));
    // In Bangra any line may have children, but a sibling is likelier.
    let sibling = stops.iter().nth_back(1).filter(|_| document.notation() == Notation::Bangra);
    under_bar.or(sibling).or(stops.last()).copied()
}

fn stops(document: &Document, line: u32, indenter: Indenter) -> Vec<Stop> {
    let Some(margin) = margin(document, line) else { return Vec::new() };
    let before = margin.start().checked_sub(1.into()).and_then(|end| document.token_at(end));
    if before.is_some_and(|token| {
        !matches!(token.kind(), LineBreak | ByteOrderMark)
            || token.parent().is_some_and(|parent| parent.kind() == AtComment)
    }) {
        return vec![Stop { anchor: margin.end(), spaces: 0 }];
    }
    // The line's own wrong column must not affect how the text above it is read.
    let rest = TextRange::new(margin.start(), TextSize::of(document.text()));
    let above = document.edit(&TextEdit::delete(rest)).unwrap_or_else(|| document.clone());
    let last = std::iter::successors(above.syntax().last_token(), SyntaxToken::prev_token)
        .find(|token| !token.kind().is_trivia());
    let mut stops = match last {
        Some(last) => {
            let (above, lead) =
                (Above::new(document, last, indenter.step), first_code(document, margin.end()));
            if document.notation().is_shrubbery() {
                above.stops(lead)
            } else {
                relatives::stops(&above, lead, margin.start())
            }
        }
        None => Vec::new(),
    };
    if stops.is_empty() {
        stops.push(Stop { anchor: margin.start(), spaces: 0 });
    }
    stops.sort_by_cached_key(|stop| stop.column(document));
    stops.dedup_by_key(|stop| stop.column(document));
    stops
}

/// The kind of the token that places the line whose content is at `start`. A comment goes by the code after
/// it, and an empty line is about to get a term.
fn first_code(document: &Document, start: TextSize) -> SyntaxKind {
    let first = document.token_at(start).filter(|token| token.kind() != LineBreak);
    let mut code = std::iter::successors(first.clone(), SyntaxToken::next_token)
        .filter(|token| !token.kind().is_trivia());
    match code.find(|token| token.kind() != GroupComment) {
        Some(token) if token.kind().is_closer() && Some(&token) != first.as_ref() => Identifier,
        Some(token)
            if token.kind() == Operator && !document.notation().continues_line(token.text()) =>
        {
            Identifier
        }
        token => token.map_or(Identifier, |token| token.kind()),
    }
}
