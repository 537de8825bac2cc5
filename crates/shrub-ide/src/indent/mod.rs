//! Where a line may start. That depends on the text above it, and on its own first token.

mod above;
mod bangra;

use shrub_layout::{NewLine, indentations, rules_of};
use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::{Document, Family, SyntaxToken, TextEdit, TextRange, TextSize};

use self::above::{Above, alternatives};
use crate::Direction;
use crate::place::{clamp, column, margin};

/// A column in which a line may start.
#[derive(Clone)]
struct Stop {
    whitespace: std::string::String,
    column: u32,
    /// Whether it is that of an earlier `|`.
    is_under_bar: bool,
}

impl Stop {
    fn new(document: &Document, whitespace: std::string::String) -> Stop {
        let column = document.notation().column_rule().width(&whitespace);
        Stop { whitespace, column, is_under_bar: false }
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
        stops(document, line, self).into_iter().map(|stop| stop.column).collect()
    }

    /// As [`reindent`].
    pub fn reindent(self, document: &Document, line: u32) -> Option<TextEdit> {
        let (margin, content) = (margin(document, line)?, document.lines().line_range(line)?);
        let is_valid = self.candidates(document, line).contains(&column(document, margin.end()));
        let whitespace = best(document, line, self)
            .filter(|_| !is_valid || margin.end() == content.end())?
            .whitespace;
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
    best(document, line, Indenter::default()).map(|stop| stop.column)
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
        Direction::Forward => stops.find(|stop| stop.column > current),
        Direction::Backward => stops.rfind(|stop| stop.column < current),
    };
    let Some(new) = target.map(|stop| stop.whitespace) else { return Vec::new() };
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
    let stops = stops(document, line, indenter);
    let under_bar = stops.iter().rfind(|stop| stop.is_under_bar);
    // In Bangra any line may have children, but a sibling is likelier.
    let sibling =
        stops.iter().nth_back(1).filter(|_| document.notation().family() == Family::Bangra);
    under_bar.or(sibling).or(stops.last()).cloned()
}

fn stops(document: &Document, line: u32, indenter: Indenter) -> Vec<Stop> {
    let Some(margin) = margin(document, line) else { return Vec::new() };
    let before = margin.start().checked_sub(1.into()).and_then(|end| document.token_at(end));
    if before.is_some_and(|token| {
        !matches!(token.kind(), LineBreak | ByteOrderMark)
            || token.parent().is_some_and(|parent| parent.kind() == AtComment)
    }) {
        return vec![Stop::new(document, document.text()[margin].into())];
    }
    // The line's own wrong column must not affect how the text above it is read.
    let rest = TextRange::new(margin.start(), TextSize::of(document.text()));
    let above = document.edit(&TextEdit::delete(rest)).unwrap_or_else(|| document.clone());
    let lead = first_code(document, margin.end());
    let mut stops =
        Above::new(&above).map_or(Vec::new(), |above| stops_after(&above, lead, indenter));
    if stops.is_empty() {
        stops.push(Stop::new(document, "".into()));
    }
    stops.sort_by_key(|stop| (stop.column, !stop.is_under_bar));
    stops.dedup_by_key(|stop| stop.column);
    stops
}

fn stops_after(above: &Above<'_>, lead: SyntaxKind, indenter: Indenter) -> Vec<Stop> {
    let (document, notation) = (above.document, above.document.notation());
    if notation.family() == Family::Bangra
        && let Some(all) = bangra::indentations(above)
    {
        return all.into_iter().map(|whitespace| Stop::new(document, whitespace)).collect();
    }
    let own_unit = indenter.step.map(|step| " ".repeat(step as usize));
    let unit = own_unit.as_deref().unwrap_or(rules_of(notation).usual_unit());
    let openings = above.openings(lead);
    let all = indentations(document, unit, &openings).into_iter().zip(&openings);
    all.map(|(whitespace, (group, line))| Stop {
        is_under_bar: *line == NewLine::Bar && alternatives(group).is_some(),
        ..Stop::new(document, whitespace)
    })
    .collect()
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
