//! Where a line may start. That depends on the text above it, and on its own first token.

mod above;
mod forms;
mod likeliest;
mod stops;
mod typist;

use shrub_enforest::language::Language;
use shrub_fmt::Options;
use shrub_layout::rules_of;
use shrub_syntax::{Document, TextEdit, TextRange, TextSize};

use self::stops::{Line, Stop};
pub use self::typist::Typist;
use crate::Direction;
use crate::place::{clamp, column, margin};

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
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_syntax::*};
    /// let document = Document::parse("bed:\n", Notation::Shrubbery);
    /// assert_eq!(Indenter::default().step(3).candidates(&document, 1), [3]);
    /// ```
    pub fn step(self, spaces: u32) -> Self {
        Indenter { step: Some(spaces.clamp(1, 16)) }
    }

    /// The services that go by the habits of `language`.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_syntax::*};
    /// let document = Document::parse("fun water():\n", Notation::Shrubbery);
    /// let languages = shrub_rhombus::Languages::default();
    /// assert_eq!(Indenter::default().in_language(&languages).likeliest(&document, 1), Some(2));
    /// ```
    pub fn in_language(self, language: &dyn Language) -> Typist<'_> {
        Typist { indenter: self, language: Some(language) }
    }

    /// As [`indentation_candidates`].
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_syntax::*};
    /// let document = Document::parse("bed:\n  sow()\n", Notation::Shrubbery);
    /// assert_eq!(Indenter::default().candidates(&document, 2), [0, 2]);
    /// ```
    pub fn candidates(self, document: &Document, line: u32) -> Vec<u32> {
        self.stops(document, line).into_iter().map(|stop| stop.column).collect()
    }

    /// As [`reindent`].
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_syntax::*};
    /// let document = Document::parse("bed:\n", Notation::Shrubbery);
    /// assert_eq!(Indenter::default().step(4).reindent(&document, 1), Some(TextEdit::insert(5.into(), "    ")));
    /// ```
    pub fn reindent(self, document: &Document, line: u32) -> Option<TextEdit> {
        Typist { indenter: self, language: None }.reindent(document, line)
    }

    /// As [`shift`].
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_syntax::*};
    /// let document = Document::parse("bed:\n  sow()\nrest()", Notation::Shrubbery);
    /// let edits = Indenter::default().shift(&document, TextRange::empty(13.into()), Direction::Forward);
    /// assert_eq!(TextEdit::apply_all(document.text(), &edits).unwrap(), "bed:\n  sow()\n  rest()");
    /// ```
    pub fn shift(
        self,
        document: &Document,
        range: TextRange,
        direction: Direction,
    ) -> Vec<TextEdit> {
        self.move_lines(document, range, |stops, current| next(stops, current, direction))
    }

    /// As [`shift`], but the first column follows the last.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_syntax::*};
    /// let document = Document::parse("bed:\n  sow()\n  rest()", Notation::Shrubbery);
    /// let edits = Indenter::default().cycle(&document, TextRange::empty(15.into()), Direction::Forward);
    /// assert_eq!(TextEdit::apply_all(document.text(), &edits).unwrap(), "bed:\n  sow()\nrest()");
    /// ```
    pub fn cycle(
        self,
        document: &Document,
        range: TextRange,
        direction: Direction,
    ) -> Vec<TextEdit> {
        self.move_lines(document, range, |stops, current| {
            let other_end =
                if direction == Direction::Forward { stops.first() } else { stops.last() };
            next(stops, current, direction).or(other_end.filter(|stop| stop.column != current))
        })
    }

    /// Moves the first line of `range` to the stop that `choose` finds from its column, and the others by as much.
    fn move_lines(
        self,
        document: &Document,
        range: TextRange,
        choose: impl Fn(&[Stop], u32) -> Option<&Stop>,
    ) -> Vec<TextEdit> {
        let (lines, end) = (document.lines(), clamp(document, range.end()));
        let (first, mut last) = (lines.line_of(range.start()), lines.line_of(end));
        last -= u32::from(
            last > first && lines.line_range(last).is_some_and(|line| line.start() == end),
        );
        let Some(old) = margin(document, first) else { return Vec::new() };
        let stops = self.stops(document, first);
        let Some(Stop { whitespace: new, .. }) = choose(&stops, column(document, old.end())) else {
            return Vec::new();
        };
        let old = &document.text()[old];
        let move_line = |line| {
            let margin = margin(document, line)?;
            let is_blank = lines.line_range(line)?.end() == margin.end();
            let is_inside_token = document
                .token_at(margin.end())
                .is_some_and(|token| token.text_range().start() < margin.end());
            let may_move = line == first
                || !is_blank && !is_inside_token && document.text()[margin].starts_with(old);
            may_move
                .then(|| TextEdit::replace(TextRange::at(margin.start(), TextSize::of(old)), new))
        };
        (first..=last).filter_map(move_line).collect()
    }

    /// Ascending, and each column once.
    fn stops(self, document: &Document, line: u32) -> Vec<Stop> {
        let Some(margin) = margin(document, line) else { return Vec::new() };
        let own = Stop::new(document, document.text()[margin].into());
        let Some(mut stops) =
            Line::new(document, margin).map(|line| line.stops(&self.unit(document)))
        else {
            return vec![own];
        };
        stops.dedup_by_key(|stop| stop.column);
        if let Err(at) = stops.binary_search_by_key(&own.column, |stop| stop.column)
            && self.is_formatted(document, line)
        {
            stops.insert(at, own);
        }
        stops
    }

    /// The formatter leaves some choices to the author, such as what a bracket hangs from. A `line` that it would
    /// leave as it is has made one of them.
    fn is_formatted(self, document: &Document, line: u32) -> bool {
        const ANY_WIDTH: u32 = 1 << 20;
        let options = Options::default().width(ANY_WIDTH);
        let options = self.step.map_or(options, |step| options.indent(step));
        let code = document
            .lines()
            .line_range(line)
            .filter(|&range| !document.text()[range].trim().is_empty());
        let is_kept = |code| {
            shrub_fmt::format_range(document, code, &options)
                .is_ok_and(|text| text == document.text())
        };
        // With the lines around it, a line may be laid out otherwise than alone.
        code.is_some_and(|code| {
            is_kept(code) || shrub_fmt::is_formatted(document, &options).unwrap_or(false)
        })
    }

    fn unit(self, document: &Document) -> String {
        let usual = || rules_of(document.notation()).usual_unit().into();
        self.step.map_or_else(usual, |step| " ".repeat(step as usize))
    }
}

fn next(stops: &[Stop], current: u32, direction: Direction) -> Option<&Stop> {
    match direction {
        Direction::Forward => stops.iter().find(|stop| stop.column > current),
        Direction::Backward => stops.iter().rfind(|stop| stop.column < current),
    }
}

/// The columns in which `line` may start, ascending, with both counted from zero. There are none if there is
/// no such line. A line inside a text, a string or a comment has only the column that it is in.
///
/// ```
/// # use {shrub_ide::*, shrub_syntax::*};
/// let document = Document::parse("bed:\n  row:\n    sow()\n", Notation::Shrubbery);
/// assert_eq!(indentation_candidates(&document, 3), [0, 2, 4]);
/// ```
pub fn indentation_candidates(document: &Document, line: u32) -> Vec<u32> {
    Indenter::default().candidates(document, line)
}

/// Whether `line` exists, and does not start inside a text, a string or a comment.
#[doc(hidden)]
pub fn is_layout_line(document: &Document, line: u32) -> bool {
    margin(document, line).is_some_and(|margin| stops::is_layout(document, margin))
}

/// The column that the author of `line` most likely wants. A [`Typist`] with a language knows better.
///
/// ```
/// # use {shrub_ide::*, shrub_syntax::*};
/// let document = Document::parse("sow(oak,\n", Notation::Shrubbery);
/// assert_eq!(best_indentation(&document, 1), Some(4));
/// ```
pub fn best_indentation(document: &Document, line: u32) -> Option<u32> {
    Typist { indenter: Indenter::default(), language: None }.likeliest(document, line)
}

/// The edit that moves `line` to its best column, unless it has code that is already in a valid one.
///
/// ```
/// # use {shrub_ide::*, shrub_syntax::*};
/// let document = Document::parse("sow(oak,\nelm)", Notation::Shrubbery);
/// assert_eq!(reindent(&document, 1), Some(TextEdit::insert(9.into(), "    ")));
/// ```
pub fn reindent(document: &Document, line: u32) -> Option<TextEdit> {
    Indenter::default().reindent(document, line)
}

/// Edits that move the first line of `range` to its next valid column, and the other lines by as much.
///
/// ```
/// # use {shrub_ide::*, shrub_syntax::*};
/// let document = Document::parse("bed:\n  sow()\n  rest()", Notation::Shrubbery);
/// let edits = shift(&document, TextRange::empty(15.into()), Direction::Backward);
/// assert_eq!(TextEdit::apply_all(document.text(), &edits).unwrap(), "bed:\n  sow()\nrest()");
/// ```
pub fn shift(document: &Document, range: TextRange, direction: Direction) -> Vec<TextEdit> {
    Indenter::default().shift(document, range, direction)
}
