//! The columns in which a line may start.

use shrub_layout::indentations;
use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::{Document, Family, SyntaxToken, TextEdit, TextRange, TextSize};

use super::above::{Above, Opening};

/// A column in which a line may start.
#[derive(Clone)]
pub(super) struct Stop {
    pub(super) whitespace: std::string::String,
    pub(super) column: u32,
    /// What the line is there, if that is known from the text above.
    pub(super) opening: Option<Opening>,
}

/// A line, and the text above it.
pub(super) struct Line<'a> {
    pub(super) document: &'a Document,
    pub(super) margin: TextRange,
    /// The line's own wrong column must not affect how this is read.
    above: Document,
    /// The kind of the token that places it.
    pub(super) lead: SyntaxKind,
    /// Whether it is yet to get its first term.
    pub(super) is_blank: bool,
}

impl<'a> Line<'a> {
    /// `None` if the line starts inside a text, a string or a comment.
    pub(super) fn new(document: &'a Document, margin: TextRange) -> Option<Self> {
        if !is_layout(document, margin) {
            return None;
        }
        let rest = TextRange::new(margin.start(), TextSize::of(document.text()));
        let above = document.edit(&TextEdit::delete(rest))?;
        let is_blank =
            document.token_at(margin.end()).is_none_or(|first| first.kind() == LineBreak);
        Some(Line { document, margin, above, lead: first_code(document, margin.end()), is_blank })
    }

    pub(super) fn above(&self) -> Option<Above<'_>> {
        Above::new(&self.above, self.lead)
    }

    /// Its first token, if it has one.
    pub(super) fn first(&self) -> Option<SyntaxToken> {
        self.document.token_at(self.margin.end()).filter(|token| token.kind() != LineBreak)
    }

    /// Ascending. A column is there once for each thing that the line may be in it. One step is `unit`.
    pub(super) fn stops(&self, unit: &str) -> Vec<Stop> {
        let openings = self.above().map_or(Vec::new(), |above| self.openings(&above));
        let all = indentations(&self.above, unit, &openings).into_iter().zip(openings);
        let mut stops: Vec<_> = all
            .map(|(whitespace, opening)| Stop {
                opening: Some(opening),
                ..Stop::new(self.document, whitespace)
            })
            .collect();
        if stops.is_empty() {
            stops.push(Stop::new(self.document, "".into()));
        }
        stops.sort_by_key(|stop| stop.column);
        stops
    }

    fn openings(&self, above: &Above<'_>) -> Vec<Opening> {
        let mut openings = above.openings(self.lead);
        // For a line with code after a `\`, today's columns are those of Rhombus's own indenter.
        if self.is_blank || self.document.notation().family() != Family::Today {
            openings.extend(above.joined());
        }
        openings.extend(above.unfinished().filter(|_| self.is_blank));
        openings
    }
}

impl Stop {
    pub(super) fn new(document: &Document, whitespace: std::string::String) -> Stop {
        let column = document.notation().column_rule().width(&whitespace);
        Stop { whitespace, column, opening: None }
    }
}

/// Whether `margin` is outside every text, string and comment.
pub(super) fn is_layout(document: &Document, margin: TextRange) -> bool {
    let before = margin.start().checked_sub(1.into()).and_then(|end| document.token_at(end));
    before.is_none_or(|token| {
        matches!(token.kind(), LineBreak | ByteOrderMark)
            && token.parent().is_none_or(|parent| parent.kind() != AtComment)
    })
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
