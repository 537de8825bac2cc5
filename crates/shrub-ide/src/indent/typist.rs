//! Indentation as it follows the keys of an author.

use shrub_enforest::language::{Habit, Language};
use shrub_syntax::SyntaxKind::*;
use shrub_syntax::{Diagnostic, Document, TextEdit, TextRange, TextSize};

use super::Indenter;
use super::above::Above;
use super::forms::Forms;
use super::likeliest::Guess;
use super::stops::{Line, Stop};
use crate::place::{clamp, column, margin};

/// Chooses among the columns of a line, by the habits of a language if it has one.
///
/// ```
/// use shrub_syntax::{Document, Notation};
///
/// let (document, languages) =
///     (Document::parse("if dry\n| let can = fill()\n", Notation::Shrubbery), shrub_rhombus::Languages::default());
/// assert_eq!(shrub_ide::Indenter::default().in_language(&languages).likeliest(&document, 2), Some(2));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Typist<'a> {
    pub(super) indenter: Indenter,
    pub(super) language: Option<&'a dyn Language>,
}

/// Where the author is in a line that is being placed.
#[derive(Clone, Copy, PartialEq)]
enum Cursor {
    BeforeCode,
    Elsewhere,
}

impl<'a> Typist<'a> {
    /// The column that the author of `line` most likely wants.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_syntax::*};
    /// # let languages = shrub_rhombus::Languages::default();
    /// # let typist = Indenter::default().in_language(&languages);
    /// let document = Document::parse("fun water():\n  let can = fill()\n", Notation::Shrubbery);
    /// assert_eq!(typist.likeliest(&document, 2), Some(2));
    /// ```
    pub fn likeliest(self, document: &Document, line: u32) -> Option<u32> {
        Some(self.stop(document, margin(document, line)?, Cursor::Elsewhere).column)
    }

    /// The edit that moves `line` to its likeliest column, unless it has code that is already in a valid one.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_syntax::*};
    /// # let languages = shrub_rhombus::Languages::default();
    /// # let typist = Indenter::default().in_language(&languages);
    /// let document = Document::parse("fun water():\nfill()", Notation::Shrubbery);
    /// assert_eq!(typist.reindent(&document, 1), Some(TextEdit::insert(13.into(), "  ")));
    /// ```
    pub fn reindent(self, document: &Document, line: u32) -> Option<TextEdit> {
        let (margin, content) = (margin(document, line)?, document.lines().line_range(line)?);
        let own = column(document, margin.end());
        // Moving a line that has no error could give it, or one below it, another meaning.
        let is_near = |error: &Diagnostic| {
            (line.saturating_sub(1)..=line).contains(&document.lines().line_of(error.range.start()))
        };
        let is_valid = || {
            !document.diagnostics().iter().any(is_near)
                || self.indenter.candidates(document, line).contains(&own)
        };
        let stays = margin.end() < content.end() && is_valid();
        if stays { None } else { self.place(document, margin, Cursor::Elsewhere) }
    }

    /// The edit that places the line of `cursor`, now that `key` has been typed before that. It must be a line
    /// end, or complete the `|`, closer or operator that starts the line.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_syntax::*};
    /// # let languages = shrub_rhombus::Languages::default();
    /// # let typist = Indenter::default().in_language(&languages);
    /// let document = Document::parse("if dry\n| water()\n  |", Notation::Shrubbery);
    /// let edit = typist.after_key(&document, TextSize::of(document.text()), '|').unwrap();
    /// assert_eq!(document.edit(&edit).unwrap().text(), "if dry\n| water()\n|");
    /// ```
    pub fn after_key(self, document: &Document, cursor: TextSize, key: char) -> Option<TextEdit> {
        let cursor = clamp(document, cursor);
        let line = document.lines().line_of(cursor);
        let own = margin(document, line)?;
        if cursor <= own.end() {
            let above =
                document.lines().line_range(line.checked_sub(1).filter(|_| key == '\n')?)?;
            // Enter at the start of a line only pushes it down.
            if document.text()[above].trim().is_empty() {
                return self.reindent(document, line);
            }
            return self.place(document, own, Cursor::BeforeCode);
        }
        let first = document.token_at(own.end())?;
        let typed = &document.text()[TextRange::new(own.end(), cursor)];
        let is_alone = typed == first.text();
        let moves = match (first.kind(), self.forms(document).habit(first.text())) {
            (Operator, Some(Habit::Prefix)) => typed.strip_suffix(' ') == Some(first.text()),
            // Its first character has moved the line as an operator.
            (Operator, Some(Habit::Term)) => is_alone && typed.len() > 1,
            // It may be the start of a comment.
            (Operator, _) if first.text() == "/" => typed == "/ ",
            (Operator | Bar, _) => is_alone,
            (kind, _) => kind.is_closer() && is_alone,
        };
        if moves { self.place(document, own, Cursor::Elsewhere) } else { None }
    }

    fn place(self, document: &Document, margin: TextRange, cursor: Cursor) -> Option<TextEdit> {
        let whitespace = self.stop(document, margin, cursor).whitespace;
        (whitespace != document.text()[margin]).then(|| TextEdit::replace(margin, whitespace))
    }

    fn stop(self, document: &Document, margin: TextRange, cursor: Cursor) -> Stop {
        let Some(mut line) = Line::new(document, margin) else {
            return Stop::new(document, document.text()[margin].into());
        };
        let forms = self.forms(document);
        if let Some(first) = line.first() {
            let is_spaced = first.next_token().is_some_and(|next| next.kind() == Space);
            match forms.habit(first.text()) {
                Some(Habit::Term) => line.lead = Identifier,
                Some(Habit::Prefix) if !is_spaced => line.lead = Identifier,
                _ => {}
            }
        }
        // sow(fun ():        The editor has put in the closer, and the line is for what comes before that.
        //       ‸)
        let goes_on =
            |above: Above<'_>| !above.is_in_hanging_bracket() || above.last.kind() == Colon;
        if cursor == Cursor::BeforeCode
            && line.lead.is_closer()
            && line.above().is_some_and(goes_on)
        {
            (line.lead, line.is_blank) = (Identifier, true);
        }
        let stops = line.stops(&self.indenter.unit(document));
        let guess = line.above().map(|above| Guess { above, stops: &stops, forms });
        let likeliest =
            guess.and_then(|guess| guess.likeliest(line.lead, column(document, margin.end())));
        likeliest.unwrap_or(&stops[stops.len() - 1]).clone()
    }

    fn forms(self, document: &'a Document) -> Forms<'a> {
        Forms { document, language: self.language }
    }
}
