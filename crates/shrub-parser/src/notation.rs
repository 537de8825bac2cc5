//! The notations, and how a file's is chosen.

use std::fmt;
use std::str::FromStr;

use crate::engine::Lexicon;
use crate::shrubbery::{Today, Variant};
use crate::shrubbery2019::Proposal;
use crate::{ColumnRule, SyntaxKind, header};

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
}

impl Notation {
    /// Every notation.
    pub const ALL: &[Notation] = &[Self::Shrubbery2019, Self::Shrubbery, Self::ShrubberyText, Self::Shplait];

    /// The name that the command line and configuration files use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Shrubbery2019 => "shrubbery-2019",
            Self::Shrubbery => "shrubbery",
            Self::ShrubberyText => "shrubbery-text",
            Self::Shplait => "shplait",
        }
    }

    /// The notation that a file name's extension, without its dot, stands for.
    pub fn from_extension(extension: &str) -> Option<Notation> {
        match extension {
            "rhm" => Some(Self::Shrubbery),
            "shrb" => Some(Self::Shrubbery2019),
            _ => None,
        }
    }

    /// The other generation of shrubbery, which text that fails in this one may have been written in.
    pub fn other_generation(self) -> Option<Notation> {
        match self {
            Self::Shrubbery2019 => Some(Self::Shrubbery),
            Self::Shrubbery => Some(Self::Shrubbery2019),
            _ => None,
        }
    }

    /// How it counts columns.
    pub fn column_rule(self) -> ColumnRule {
        match self {
            Self::Shrubbery2019 => Proposal::COLUMNS,
            Self::Shrubbery | Self::ShrubberyText | Self::Shplait => Today::COLUMNS,
        }
    }

    /// Whether its variant lets `operator` start a line that continues a group.
    pub fn continues_line(self, operator: &str) -> bool {
        self != Self::Shplait || (Variant::SHPLAIT.continues_line)(operator)
    }

    /// The kind and length of the token that starts `text`, directly after one of kind `previous`. `None`
    /// if there is none or it is malformed.
    pub fn first_token(self, text: &str, previous: SyntaxKind) -> Option<(SyntaxKind, usize)> {
        let lexeme = match self {
            _ if text.is_empty() => return None,
            Self::Shrubbery2019 => Proposal::STANDARD.lex(text, 0, previous),
            Self::Shrubbery | Self::ShrubberyText => Today::new(Variant::STANDARD).lex(text, 0, previous),
            Self::Shplait => Today::new(Variant::SHPLAIT).lex(text, 0, previous),
        };
        lexeme.flaw.is_none().then_some((lexeme.kind, lexeme.length))
    }

    fn from_language(language: &str) -> Option<Notation> {
        let mut parts = language.split('/');
        match language {
            "shplait" => Some(Self::Shplait),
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

    /// Chooses the notation of `text`: by its `#lang` line, then the configuration, then the extension.
    pub fn detect<'t>(self, text: &'t str) -> Detected<'t> {
        let language = header::scan(text).map(|header| header.language);
        let is_foreign =
            |language: &str| language.split('/').next().is_some_and(|root| FOREIGN_LANGUAGES.contains(&root));
        match (language, self.configured, Notation::from_extension(self.extension)) {
            (Some(language), ..) if let Some(notation) = Notation::from_language(language) => {
                Detected::Declared(notation)
            }
            (Some(language), ..) if is_foreign(language) => Detected::Foreign(language),
            (_, Some(notation), _) => Detected::Declared(notation),
            (.., Some(notation)) => Detected::Guessed(notation),
            (Some(language), ..) if Self::RACKET_EXTENSIONS.contains(&self.extension) => {
                Detected::Foreign(language)
            }
            (Some(_), ..) => Detected::Guessed(Notation::Shrubbery),
            (None, ..) => Detected::Unknown,
        }
    }
}
