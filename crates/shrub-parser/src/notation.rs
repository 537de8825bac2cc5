//! The notations, and how a file's is chosen.

use std::fmt;
use std::str::FromStr;

use crate::definition::Definition;
use crate::shrubbery::Variant;
use crate::{
    ColumnRule, SyntaxKind, bangra, formula, header, sapling, shrubbery, shrubbery2019, tuplex,
};

/// A way of writing group trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// Shrubbery as the 2019 proposal (Racket RFC 122) defines it.
    Shrubbery2019,
    /// Shrubbery as Rhombus reads it today.
    Shrubbery,
    /// Today's shrubbery, starting inside the text of an at-form.
    ShrubberyText,
    /// Today's shrubbery with the restrictions of `#lang shplait`.
    Shplait,
    /// Sapling (Racket RFC 119), in which lines matter and indentation does not.
    Sapling,
    /// The Bangra interchange format: lists in brackets or by indentation.
    Bangra,
    /// The tokens and the layout of the Tuplex language.
    Tuplex,
    /// Expressions with vertical stacking. `shrub-enforest` gives their structure and checks their operators.
    Formula,
}

impl Notation {
    /// Every notation.
    pub const ALL: &[Notation] = &[
        Self::Shrubbery2019,
        Self::Shrubbery,
        Self::ShrubberyText,
        Self::Shplait,
        Self::Sapling,
        Self::Bangra,
        Self::Tuplex,
        Self::Formula,
    ];

    pub(crate) fn definition(self) -> &'static Definition {
        match self {
            Self::Shrubbery2019 => &shrubbery2019::SHRUBBERY_2019,
            Self::Shrubbery => &shrubbery::SHRUBBERY,
            Self::ShrubberyText => &shrubbery::SHRUBBERY_TEXT,
            Self::Shplait => &shrubbery::SHPLAIT,
            Self::Sapling => &sapling::SAPLING,
            Self::Bangra => &bangra::BANGRA,
            Self::Tuplex => &tuplex::TUPLEX,
            Self::Formula => &formula::FORMULA,
        }
    }

    /// The name that the command line and configuration files use.
    pub fn name(self) -> &'static str {
        self.definition().name
    }

    /// The notation that a file name's extension, without its dot and in either case, stands for.
    pub fn from_extension(extension: &str) -> Option<Notation> {
        Self::ALL.iter().copied().find(|notation| {
            notation.definition().extension.is_some_and(|own| own.eq_ignore_ascii_case(extension))
        })
    }

    /// Whether it is shrubbery of either generation, as opposed to one of its relatives.
    pub fn is_shrubbery(self) -> bool {
        matches!(self, Self::Shrubbery2019 | Self::Shrubbery | Self::ShrubberyText | Self::Shplait)
    }

    /// The other generation of shrubbery, which text that fails in this one may have been written in.
    pub fn other_generation(self) -> Option<Notation> {
        match self {
            Self::Shrubbery2019 => Some(Self::Shrubbery),
            Self::Shrubbery => Some(Self::Shrubbery2019),
            _ => None,
        }
    }

    /// Whether its extension alone shows that a file is written in it. Other languages use `.b` too.
    #[doc(hidden)]
    pub fn owns_extension(self) -> bool {
        match self {
            Self::Shrubbery2019
            | Self::Shrubbery
            | Self::Sapling
            | Self::Tuplex
            | Self::Formula => true,
            Self::ShrubberyText | Self::Shplait | Self::Bangra => false,
        }
    }

    /// The notation that is guessed for a file in this one, when nothing but its name tells.
    #[doc(hidden)]
    pub fn guessed_as(self) -> Notation {
        match self {
            Self::Shplait => Self::Shrubbery,
            Self::Shrubbery2019
            | Self::Shrubbery
            | Self::ShrubberyText
            | Self::Sapling
            | Self::Bangra
            | Self::Tuplex
            | Self::Formula => self,
        }
    }

    /// What starts a comment that runs to the end of a line of code.
    #[doc(hidden)]
    pub fn line_comment_mark(self) -> &'static str {
        match self {
            Self::Shrubbery2019
            | Self::Shrubbery
            | Self::ShrubberyText
            | Self::Shplait
            | Self::Sapling
            | Self::Formula => "//",
            Self::Bangra => "#",
            Self::Tuplex => "##",
        }
    }

    /// How it counts columns.
    #[doc(hidden)]
    pub fn column_rule(self) -> ColumnRule {
        self.definition().columns
    }

    /// Whether its variant lets `operator` start a line that continues a group.
    #[doc(hidden)]
    pub fn continues_line(self, operator: &str) -> bool {
        self != Self::Shplait || (Variant::SHPLAIT.continues_line)(operator)
    }

    /// The kind and length of the token that starts `text`, directly after one of kind `previous`. `None`
    /// if there is none or it is malformed.
    #[doc(hidden)]
    pub fn first_token(self, text: &str, previous: SyntaxKind) -> Option<(SyntaxKind, usize)> {
        let lexeme = (!text.is_empty()).then(|| (self.definition().lex)(text, previous))?;
        lexeme.flaw.is_none().then_some((lexeme.kind, lexeme.length))
    }

    fn from_language(language: &str) -> Option<Notation> {
        let mut parts = language.split('/');
        match language {
            // The language that Shplait itself is written in has Rhombus's reader.
            "shplait/private/core" => Some(Self::Shrubbery),
            _ if parts.clone().next() == Some("shplait") => Some(Self::Shplait),
            "shrubbery" => Some(Self::Shrubbery),
            "shrubbery/text" => Some(Self::ShrubberyText),
            _ if !parts.clone().any(|part| part.starts_with("rhombus")) => None,
            _ if parts.any(|part| part == "scribble") => Some(Self::ShrubberyText),
            _ => Some(Self::Shrubbery),
        }
    }
}

impl fmt::Display for Notation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Notation {
    type Err = UnknownNotation;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        Self::ALL
            .iter()
            .copied()
            .find(|notation| notation.name() == name)
            .ok_or_else(|| UnknownNotation(name.into()))
    }
}

/// A name that is no notation's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownNotation(String);

impl fmt::Display for UnknownNotation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = Notation::ALL.iter().map(|notation| notation.name()).collect();
        write!(f, "unknown notation `{}`; the notations are {}", self.0, names.join(", "))
    }
}

impl std::error::Error for UnknownNotation {}

/// What is known about a file besides its text.
///
/// ```
/// use shrub_parser::{Clues, Detected, Notation};
///
/// let clues = Clues::default().extension("rhm");
/// assert_eq!(clues.detect("#lang shplait\n1"), Detected::Declared(Notation::Shplait));
/// assert_eq!(clues.detect("1"), Detected::Guessed(Notation::Shrubbery));
/// assert_eq!(clues.detect("#lang racket\n1"), Detected::Foreign("racket"));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Clues<'a> {
    configured: Option<Notation>,
    extension: &'a str,
}

/// The outcome of [`Clues::detect`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detected<'t> {
    /// The `#lang` line or the configuration names the notation.
    Declared(Notation),
    /// The file's extension, or a `#lang` that is not known, suggests the notation.
    Guessed(Notation),
    /// The file is in this Racket language, which is not written in any of the notations.
    Foreign(&'t str),
    /// Nothing points to a notation.
    Unknown,
}

/// Racket languages, by the first part of their names, that are known to have readers of their own.
const FOREIGN_LANGUAGES: &[&str] = &[
    "at-exp",
    "br",
    "datalog",
    "eopl",
    "htdp",
    "info",
    "lazy",
    "mzscheme",
    "plai",
    "plait",
    "pollen",
    "r5rs",
    "r6rs",
    "r7rs",
    "racket",
    "reader",
    "s-exp",
    "scheme",
    "scribble",
    "setup",
    "sicp",
    "slideshow",
    "typed",
];

impl<'a> Clues<'a> {
    /// The extensions of files that hold any Racket language, so that only their `#lang` line tells.
    pub const RACKET_EXTENSIONS: &'static [&'static str] = &["rkt", "scrbl"];

    /// Adds the notation that the user's configuration gives for the file.
    pub fn configured(self, configured: Option<Notation>) -> Self {
        Clues { configured, ..self }
    }

    /// Adds the extension of the file's name, without its dot.
    pub fn extension(self, extension: &'a str) -> Self {
        Clues { extension, ..self }
    }

    /// Whether the extension is one of [`RACKET_EXTENSIONS`](Self::RACKET_EXTENSIONS), in either case.
    #[doc(hidden)]
    pub fn has_racket_extension(self) -> bool {
        Self::RACKET_EXTENSIONS.iter().any(|racket| racket.eq_ignore_ascii_case(self.extension))
    }

    /// Chooses the notation of `text`: by its `#lang` line, then the configuration, then the extension.
    pub fn detect<'t>(self, text: &'t str) -> Detected<'t> {
        let language = header::scan(text).map(|header| header.language);
        let is_foreign = |language: &str| {
            language.split('/').next().is_some_and(|root| FOREIGN_LANGUAGES.contains(&root))
        };
        match (language, self.configured, Notation::from_extension(self.extension)) {
            (Some(language), ..) if let Some(notation) = Notation::from_language(language) => {
                Detected::Declared(notation)
            }
            (Some(language), ..) if is_foreign(language) => Detected::Foreign(language),
            (_, Some(notation), _) => Detected::Declared(notation),
            (.., Some(notation)) => Detected::Guessed(notation),
            (Some(language), ..) if self.has_racket_extension() => Detected::Foreign(language),
            (Some(_), ..) => Detected::Guessed(Notation::Shrubbery),
            (None, ..) => Detected::Unknown,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shplaits_relatives_get_the_reader_that_they_use() {
        let detect = |text| Clues::default().extension("rkt").detect(text);
        assert_eq!(detect("#lang shplait/lazy\n"), Detected::Declared(Notation::Shplait));
        assert_eq!(detect("#lang shplait/private/core\n"), Detected::Declared(Notation::Shrubbery));
        assert_eq!(detect("#lang shplaiter\n"), Detected::Foreign("shplaiter"));
    }

    #[test]
    fn an_extension_may_be_in_capitals() {
        assert_eq!(
            Clues::default().extension("RHM").detect("a"),
            Detected::Guessed(Notation::Shrubbery)
        );
        assert_eq!(
            Clues::default().extension("Rkt").detect("#lang mine"),
            Detected::Foreign("mine")
        );
    }

    #[test]
    fn each_notations_comment_mark_starts_a_comment() {
        for notation in Notation::ALL {
            let comment = format!("{} note", notation.line_comment_mark());
            let token = notation.first_token(&comment, SyntaxKind::Space);
            assert_eq!(token, Some((SyntaxKind::LineComment, comment.len())), "{notation}");
        }
    }
}
