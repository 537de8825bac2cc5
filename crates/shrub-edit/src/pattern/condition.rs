use std::fmt;
use std::str::FromStr;

use regex::Regex;
use shrub_group::{Atom, Bracket, TermKind};

use super::List;

/// Something that a capture must be.
///
/// ```
/// use shrub_edit::{Condition, Kind, Pattern};
/// use shrub_syntax::{Document, Notation};
///
/// let pattern = Pattern::parse("sow($n)", Notation::Shrubbery)?.require("n", Condition::kind([Kind::Number]))?;
/// assert_eq!(pattern.find(&Document::parse("sow(oak); sow(3)", Notation::Shrubbery))?.len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Condition(Test);

#[derive(Clone, Debug)]
enum Test {
    Kinds(Vec<Kind>),
    Text(Regex),
    NotText(Regex),
}

/// Why a condition is malformed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConditionError(String);

impl Condition {
    /// The capture is one term, of one of `kinds`.
    pub fn kind(kinds: impl IntoIterator<Item = Kind>) -> Condition {
        Condition(Test::Kinds(kinds.into_iter().collect()))
    }

    /// The capture's source text has a match of the regular expression `regex`.
    pub fn regex(regex: &str) -> Result<Condition, ConditionError> {
        compile(regex).map(|regex| Condition(Test::Text(regex)))
    }

    /// The capture's source text has no match of `regex`.
    pub fn not_regex(regex: &str) -> Result<Condition, ConditionError> {
        compile(regex).map(|regex| Condition(Test::NotText(regex)))
    }

    pub(super) fn holds(&self, captured: List<'_>, text: &str) -> bool {
        let source = || captured.target().map_or("", |target| &text[target.range]);
        match (&self.0, captured) {
            (Test::Kinds(kinds), List::Terms([only])) => {
                kinds.iter().any(|kind| kind.includes(&only.kind))
            }
            (Test::Kinds(_), _) => false,
            (Test::Text(regex), _) => regex.is_match(source()),
            (Test::NotText(regex), _) => !regex.is_match(source()),
        }
    }
}

fn compile(regex: &str) -> Result<Regex, ConditionError> {
    Regex::new(regex).map_err(|error| ConditionError(error.to_string()))
}

macro_rules! kinds {
    ($($(#[$doc:meta])* $variant:ident = $name:literal for $terms:pat,)*) => {
        /// A kind of term that a [`Condition`] can ask for. It parses from its name in a rule file.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Kind { $($(#[$doc])* $variant,)* }

        impl Kind {
            pub(crate) const NAMES: &[&str] = &[$($name),*];

            fn includes(self, term: &TermKind) -> bool {
                match self { $(Kind::$variant => matches!(term, $terms),)* }
            }
        }

        impl FromStr for Kind {
            type Err = ConditionError;

            fn from_str(name: &str) -> Result<Kind, ConditionError> {
                match name {
                    $($name => Ok(Kind::$variant),)*
                    _ => Err(ConditionError(format!("unknown kind `{name}`; the kinds are {}", Kind::NAMES.join(", ")))),
                }
            }
        }
    };
}

kinds! {
    /// A name.
    Identifier = "identifier" for TermKind::Atom(Atom::Identifier(_)),
    /// An operator.
    Operator = "operator" for TermKind::Atom(Atom::Operator(_)),
    /// `~name`
    Keyword = "keyword" for TermKind::Atom(Atom::Keyword(_)),
    /// A number, exact or not.
    Number = "number" for TermKind::Atom(Atom::Exact(_) | Atom::Float(_)),
    /// A string.
    String = "string" for TermKind::Atom(Atom::String(_)),
    /// A byte string.
    Bytes = "bytes" for TermKind::Atom(Atom::Bytes(_)),
    /// `#true` or `#false`.
    Boolean = "boolean" for TermKind::Atom(Atom::Boolean(_)),
    /// Any term that has no parts.
    Atom = "atom" for TermKind::Atom(_),
    /// `(…)`
    Parens = "parens" for TermKind::Bracketed(Bracket::Parens, _),
    /// `[…]`
    Brackets = "brackets" for TermKind::Bracketed(Bracket::Brackets, _),
    /// `{…}`
    Braces = "braces" for TermKind::Bracketed(Bracket::Braces, _),
    /// `'…'`
    Quotes = "quotes" for TermKind::Bracketed(Bracket::Quotes, _),
    /// A `:` block.
    Block = "block" for TermKind::Block(_),
    /// A run of `|` alternatives.
    Alternatives = "alts" for TermKind::Alternatives(_),
}

impl fmt::Display for ConditionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for ConditionError {}
