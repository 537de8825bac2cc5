//! The ways to ask for formatting.

use shrub_enforest::Operators;
use shrub_enforest::language::Language;
use shrub_group::Tree;
use shrub_syntax::{Document, TextEdit, TextRange};

use crate::format::Formatting;
use crate::{Error, Options};

/// Options together with a language, whose expressions show where a line is best broken. The functions of the
/// same names have no language, and go by terms.
///
/// ```
/// use shrub_fmt::{Formatter, Options};
/// use shrub_rhombus::Languages;
/// use shrub_syntax::{Document, Notation};
///
/// let document = Document::parse("rows * gap + margin * 2", Notation::Shrubbery);
/// let languages = Languages::default();
/// let formatter = Formatter::new(&Options::default().width(20)).in_language(&languages);
/// assert_eq!(formatter.format(&document).unwrap(), "rows * gap\n  + margin * 2\n");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Formatter<'a> {
    pub(crate) options: Options,
    pub(crate) language: Option<&'a dyn Language>,
    pub(crate) operators: Option<&'a Operators>,
}

impl<'a> Formatter<'a> {
    /// One that has no language.
    pub fn new(options: &Options) -> Self {
        Formatter { options: *options, language: None, operators: None }
    }

    /// Sets the language.
    pub fn in_language(self, language: &'a dyn Language) -> Self {
        Formatter { language: Some(language), ..self }
    }

    /// Sets the table by which formulas are read, in place of [`Operators::formula`].
    pub fn with_operators(self, operators: &'a Operators) -> Self {
        Formatter { operators: Some(operators), ..self }
    }

    /// As [`format()`].
    pub fn format(&self, document: &Document) -> Result<String, Error> {
        Formatting::new(*self, document, None)?.format()
    }

    /// As [`format_range`], for any number of ranges in any order.
    pub fn format_ranges(
        &self,
        document: &Document,
        ranges: &[TextRange],
    ) -> Result<String, Error> {
        Formatting::new(*self, document, Some(ranges))?.format()
    }

    /// As [`is_formatted`].
    pub fn is_formatted(&self, document: &Document) -> Result<bool, Error> {
        Ok(Formatting::new(*self, document, None)?.is_formatted())
    }

    /// As [`print()`].
    pub fn print(&self, tree: &Tree) -> Result<String, Error> {
        crate::print::print(*self, tree)
    }

    /// Its options.
    pub fn options(&self) -> &Options {
        &self.options
    }
}

impl From<&Options> for Formatter<'_> {
    fn from(options: &Options) -> Self {
        Formatter::new(options)
    }
}

/// The text of `document` in the standard style.
pub fn format(document: &Document, options: &Options) -> Result<String, Error> {
    Formatter::new(options).format(document)
}

/// The text of `document` with only the lines that `range` touches formatted. Lines that are aligned
/// to those move with them.
pub fn format_range(
    document: &Document,
    range: TextRange,
    options: &Options,
) -> Result<String, Error> {
    Formatter::new(options).format_ranges(document, &[range])
}

/// Whether [`format()`] would change nothing. It is faster, having no result to verify.
pub fn is_formatted(document: &Document, options: &Options) -> Result<bool, Error> {
    Formatter::new(options).is_formatted(document)
}

/// Text in the standard style that parses back to `tree`, in the tree's notation.
///
/// A term has a space before it unless it is [`touching`](shrub_group::Term::touching).
///
/// ```
/// use shrub_fmt::{Options, print};
/// use shrub_group::{Group, Term, Tree};
/// use shrub_syntax::Notation;
///
/// let body = [Group::new([Term::string("tall\n")]), Group::new([Term::identifier("done?")])];
/// let tree = Tree::new(Notation::Shrubbery, [Group::new([Term::identifier("oak"), Term::block(body)])]);
/// assert_eq!(print(&tree, &Options::default()).unwrap(), "oak:\n  \"tall\\n\"\n  #{done?}\n");
/// ```
pub fn print(tree: &Tree, options: &Options) -> Result<String, Error> {
    Formatter::new(options).print(tree)
}

/// The edits that break those of `lines` that are too long, and move the lines that are aligned to them. Nothing
/// else is formatted. It is for `shrub-edit` alone.
pub fn break_lines<'a>(
    document: &Document,
    lines: &[TextRange],
    formatter: impl Into<Formatter<'a>>,
) -> Result<Vec<TextEdit>, Error> {
    if lines.is_empty() {
        return Ok(Vec::new());
    }
    Formatting::new(formatter.into(), document, Some(lines))?.break_lines(lines)
}
