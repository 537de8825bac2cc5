//! What the parsers say about invalid text.

use std::fmt;

use text_size::{TextRange, TextSize};

/// One syntax error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The kind of error.
    pub code: Code,
    /// Where it is.
    pub range: TextRange,
    /// What is wrong, in one line. The wording may change between releases.
    pub message: String,
    /// The other place that the error involves, such as the opener or the line that set the column.
    pub related: Option<Related>,
    /// Advice that is not tied to a place.
    pub help: Option<String>,
    /// The likeliest repair, where there is one.
    pub fix: Option<Fix>,
}

impl Diagnostic {
    /// A diagnostic with no related place, help or fix.
    pub fn new(code: Code, range: TextRange, message: impl Into<String>) -> Self {
        Diagnostic { code, range, message: message.into(), related: None, help: None, fix: None }
    }

    /// Adds the related place.
    pub fn with_related(self, range: TextRange, message: impl Into<String>) -> Self {
        Diagnostic { related: Some(Related { range, message: message.into() }), ..self }
    }

    /// Adds advice.
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Diagnostic { help: Some(help.into()), ..self }
    }

    /// Adds a repair.
    pub fn with_fix(self, title: impl Into<String>, edits: impl Into<Vec<TextEdit>>) -> Self {
        Diagnostic {
            fix: Some(Fix { title: title.into(), edits: edits.into(), is_guess: false }),
            ..self
        }
    }
}

/// A second place that explains a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Related {
    /// Where it is.
    pub range: TextRange,
    /// What it has to do with the error.
    pub message: String,
}

/// Edits that repair an error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What the edits do, as a command.
    pub title: String,
    /// The edits, in the order of the text and not overlapping.
    pub edits: Vec<TextEdit>,
    /// Whether another repair, with another meaning, is as likely. A person should then choose.
    pub is_guess: bool,
}

/// The replacement of one range of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    /// The bytes to remove, as offsets into the text before any edit.
    pub range: TextRange,
    /// What to put there.
    pub text: String,
}

impl TextEdit {
    /// Replaces `range` with `text`.
    pub fn replace(range: TextRange, text: impl Into<String>) -> Self {
        TextEdit { range, text: text.into() }
    }

    /// Inserts `text` at `offset`.
    pub fn insert(offset: TextSize, text: impl Into<String>) -> Self {
        Self::replace(TextRange::empty(offset), text)
    }

    /// Removes `range`.
    pub fn delete(range: TextRange) -> Self {
        Self::replace(range, "")
    }

    /// The result of making `edits` in `text`, or `None` if they are out of order, overlap, lie outside
    /// the text or split a character.
    pub fn apply_all(text: &str, edits: &[TextEdit]) -> Option<String> {
        let mut result = String::with_capacity(text.len());
        let mut copied = 0;
        for edit in edits {
            result.push_str(text.get(copied..edit.range.start().into())?);
            result.push_str(&edit.text);
            copied = edit.range.end().into();
        }
        result.push_str(text.get(copied..)?);
        Some(result)
    }
}

macro_rules! codes {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// The kind of a [`Diagnostic`]. Its name never changes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code { $($(#[$doc])* $variant,)* }

        impl Code {
            /// Every code.
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            /// The name that the command line prints, such as `empty-block`.
            pub fn name(self) -> &'static str {
                match self { $(Code::$variant => $name,)* }
            }
        }
    };
}

codes! {
    /// A character or a `#` form that starts no token.
    InvalidToken = "invalid-token",
    /// A number that runs into a letter or a point.
    InvalidNumber = "invalid-number",
    /// An operator that the notation does not have.
    InvalidOperator = "invalid-operator",
    /// A part of a string that stands for no character.
    InvalidEscape = "invalid-escape",
    /// A `#{…}` that does not hold exactly one Racket atom.
    InvalidDatum = "invalid-datum",
    /// A string with no closing quote.
    UnclosedString = "unclosed-string",
    /// A block comment with no end.
    UnclosedComment = "unclosed-comment",
    /// An opener, a quote or an at-form's text with no closer.
    UnclosedBracket = "unclosed-bracket",
    /// A closer with no opener.
    StrayCloser = "stray-closer",
    /// A closer of another shape than its opener.
    MismatchedCloser = "mismatched-closer",
    /// A line that starts in a column where nothing can.
    WrongIndentation = "wrong-indentation",
    /// Columns that cannot be compared because of tabs.
    MixedTabs = "mixed-tabs",
    /// A `:` or `|` with no group under it.
    EmptyBlock = "empty-block",
    /// Groups in brackets with no `,` between them.
    MissingComma = "missing-comma",
    /// A `,` outside brackets, or with no group before it.
    MisplacedComma = "misplaced-comma",
    /// A `;` where groups are separated by `,`.
    MisplacedSemicolon = "misplaced-semicolon",
    /// A `|` that belongs to no group.
    MisplacedBar = "misplaced-bar",
    /// A `«` that does not directly follow `:`, `|`, `;`, `'` or `@`.
    MisplacedGuillemet = "misplaced-guillemet",
    /// A `\` with more code after it on its line.
    MisplacedBackslash = "misplaced-backslash",
    /// A `#//` with no group or alternative to comment out.
    MisplacedGroupComment = "misplaced-group-comment",
    /// A term after the block that must end its group.
    TermAfterBlock = "term-after-block",
    /// An `@` that is not followed by the parts of an at-form.
    InvalidAtForm = "invalid-at-form",
    /// In Tuplex, a `:` that starts a line.
    MisplacedColon = "misplaced-colon",
    /// In Tuplex, a statement in braces with no `;` after it.
    MissingSemicolon = "missing-semicolon",
    /// In an expression, an operator or a bracket with nothing to act on.
    MissingOperand = "missing-operand",
    /// In an expression, two operands with nothing between them.
    MissingOperator = "missing-operator",
    /// In an expression, an operator that the table does not have.
    UnknownOperator = "unknown-operator",
    /// In an expression, a mixfix operator that lacks one of its later parts.
    IncompleteForm = "incomplete-form",
    /// In an expression, a chain of operators that do not associate.
    ChainedOperator = "chained-operator",
    /// Nesting past [`MAX_NESTING`](crate::MAX_NESTING).
    TooDeep = "too-deep",
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
