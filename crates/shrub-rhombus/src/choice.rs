//! Chooses the language of a document.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use shrub_enforest::Operators;
use shrub_enforest::language::{Grammar, Habit, Language};
use shrub_enforest::names::Scoping;
use shrub_syntax::sketch::Need;
use shrub_syntax::{Document, Family, Notation, SyntaxKind};

use crate::declared::Declared;
use crate::grammar::FileGrammar;
use crate::names::Names;
use crate::table::{RHOMBUS, SHPLAIT, Table, habit};
use crate::vocabulary::Vocabulary;
use crate::words::Likenesses;

/// Rhombus, Shplait and formulas as one [`Language`], which gives each document the grammar that it calls for.
///
/// | Document | Language |
/// |---|---|
/// | `#lang rhombus…`, or today's shrubbery with no `#lang` | Rhombus |
/// | `#lang shplait` | Shplait |
/// | A formula | Its table of operators |
/// | Any other | None |
#[derive(Clone, Debug, Default)]
pub struct Languages {
    chosen: Option<LanguageName>,
    likenesses: Likenesses,
    formulas: Option<Operators>,
    /// What counts as declared in every document, if they are parts of one file.
    declared: Option<Arc<Declared>>,
    /// That file, as it is now.
    whole: Option<Document>,
}

/// A language that today's shrubbery can be read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LanguageName {
    /// `rhombus`
    Rhombus,
    /// `shplait`
    Shplait,
    /// `none`: the terms of a group are only terms.
    None,
}

/// A name that is no language's, or a word that none has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LanguageError(String);

impl Languages {
    /// Reads all of today's shrubbery as `name`, whatever its `#lang` line says.
    ///
    /// ```
    /// use shrub_enforest::language::Language;
    /// use shrub_rhombus::{LanguageName, Languages};
    /// use shrub_syntax::{Document, Notation};
    ///
    /// let document = Document::parse("#lang garden\n1 + 2", Notation::Shrubbery);
    /// assert!(Languages::default().grammar(&document).is_none());
    /// assert!(Languages::default().choose(LanguageName::Rhombus).grammar(&document).is_some());
    /// ```
    pub fn choose(self, name: LanguageName) -> Languages {
        Languages { chosen: Some(name), ..self }
    }

    /// Reads the form or operator `own` as if it were `known`.
    ///
    /// ```
    /// use shrub_rhombus::Languages;
    ///
    /// assert!(Languages::default().like("provided", "when").is_ok());
    /// assert!(Languages::default().like("provided", "whenever").is_err());
    /// ```
    pub fn like(mut self, own: &str, known: &str) -> Result<Languages, LanguageError> {
        // The tables write `bits.(<<)` without its parentheses.
        let plain = |word: &str| word.replace(['(', ')'], "");
        if own.is_empty() || own.contains(char::is_whitespace) {
            return Err(LanguageError(format!("`{own}` is not one name or operator")));
        } else if !RHOMBUS.knows(&plain(known)) && !SHPLAIT.knows(&plain(known)) {
            return Err(LanguageError(format!(
                "`{own}` cannot be like `{known}`, which is no known form or operator"
            )));
        }
        self.likenesses.insert(plain(own).into(), plain(known).into());
        Ok(self)
    }

    /// Whether `other` finds the same names in every document.
    #[doc(hidden)]
    pub fn scopes_like(&self, other: &Languages) -> bool {
        self.chosen == other.chosen && self.likenesses == other.likenesses
    }

    /// Reads formulas by `operators`, and not by [`Operators::formula`].
    ///
    /// ```
    /// use shrub_enforest::language::{Language, enforest_with};
    /// use shrub_enforest::{Operator, Operators};
    /// use shrub_rhombus::Languages;
    /// use shrub_syntax::{Document, Notation};
    ///
    /// let mut operators = Operators::formula();
    /// operators.add(Operator::new("_ mod _", 1))?;
    /// let (document, languages) = (Document::parse("a + b mod c", Notation::Formula), Languages::default().formulas(operators));
    /// let forest = enforest_with(&document, &*languages.grammar(&document).unwrap());
    /// assert_eq!(forest.to_string(), "(formula (mod (+ a b) c))\n");
    /// # Ok::<(), shrub_enforest::TableError>(())
    /// ```
    pub fn formulas(self, operators: Operators) -> Languages {
        Languages { formulas: Some(operators), ..self }
    }
}

impl Language for Languages {
    fn grammar(&self, document: &Document) -> Option<Box<dyn Grammar + '_>> {
        if document.notation() == Notation::Formula {
            let default = Operators::default_for(Notation::Formula);
            return self.formulas.as_ref().unwrap_or(default).grammar(document);
        }
        let table = self.table(document)?;
        let own = || Arc::new(Declared::in_file(document, table, &self.likenesses));
        let declared = self.declared.clone().unwrap_or_else(own);
        let vocabulary = Vocabulary::new(table, &self.likenesses, declared);
        Some(Box::new(FileGrammar::new(vocabulary, self.whole.as_ref().unwrap_or(document))))
    }

    fn needs(&self, notation: Notation) -> Option<Vec<Need<'_>>> {
        let usual = if notation == Notation::Shplait {
            LanguageName::Shplait
        } else {
            LanguageName::Rhombus
        };
        let table = self.chosen.unwrap_or(usual).table();
        Some(table.map_or_else(Vec::new, |table| Declared::needs(table, &self.likenesses)))
    }

    fn scoping(&self, document: &Document) -> Option<Box<dyn Scoping + '_>> {
        let vocabulary = Vocabulary::common(self.table(document)?, &self.likenesses);
        Some(Box::new(Names { vocabulary, notation: document.notation() }))
    }

    /// A wrong guess costs only a key, and a `#lang` that is not known is most often built on Rhombus.
    fn habit(&self, document: &Document, word: &str) -> Option<Habit> {
        let is_today = matches!(document.notation().family(), Family::Today | Family::Text);
        let known_as = self.likenesses.get(word).map_or(word, |known| known);
        habit(known_as).filter(|_| is_today && self.chosen != Some(LanguageName::None))
    }
}

/// For work on a few groups of a file, as a document of their own.
#[doc(hidden)]
impl Languages {
    /// Reads every document in the language of `file`, and with what that declares.
    pub fn as_in(&self, file: &Document) -> Languages {
        let declared =
            self.table(file).map(|table| Declared::in_file(file, table, &self.likenesses));
        Languages {
            chosen: Some(self.name(file)),
            declared: declared.map(Arc::new),
            ..self.clone()
        }
    }

    /// The same, for a rewrite, which may ask about any name of `file`.
    pub fn with_names_of(&self, file: &Document) -> Languages {
        Languages { whole: Some(file.clone()), ..self.clone() }
    }

    /// Whether it has the language that `original` chooses for `file`.
    pub fn is_for(&self, original: &Languages, file: &Document) -> bool {
        self.name(file) == original.name(file)
    }

    /// Whether the rest of the file reads the same with either of two parts.
    pub fn declare_alike(&self, one: &Document, other: &Document) -> bool {
        let declared = |part| Some(Declared::in_file(part, self.table(part)?, &self.likenesses));
        declared(one) == declared(other)
    }
}

impl Languages {
    fn name(&self, document: &Document) -> LanguageName {
        match document.notation() {
            Notation::Shplait => self.chosen.unwrap_or(LanguageName::Shplait),
            Notation::Shrubbery | Notation::ShrubberyText => {
                self.chosen.unwrap_or_else(|| named_by_header(document))
            }
            _ => LanguageName::None,
        }
    }

    fn table(&self, document: &Document) -> Option<&'static Table> {
        self.name(document).table()
    }
}

impl LanguageName {
    fn table(self) -> Option<&'static Table> {
        match self {
            LanguageName::Rhombus => Some(&RHOMBUS),
            LanguageName::Shplait => Some(&SHPLAIT),
            LanguageName::None => None,
        }
    }
}

fn named_by_header(document: &Document) -> LanguageName {
    let mut trivia = document.root().children().take_while(|child| child.kind().is_trivia());
    let Some(header) = trivia.find(|child| child.kind() == SyntaxKind::Header) else {
        return LanguageName::Rhombus;
    };
    let module = document.text()[header.range()].split_whitespace().nth(1).unwrap_or_default();
    if module.split('/').any(|part| part.starts_with("rhombus")) {
        LanguageName::Rhombus
    } else {
        LanguageName::None
    }
}

impl FromStr for LanguageName {
    type Err = LanguageError;

    fn from_str(name: &str) -> Result<Self, LanguageError> {
        match name {
            "rhombus" => Ok(LanguageName::Rhombus),
            "shplait" => Ok(LanguageName::Shplait),
            "none" => Ok(LanguageName::None),
            _ => Err(LanguageError(format!(
                "there is no language `{name}`; the choices are `rhombus`, `shplait` and `none`"
            ))),
        }
    }
}

impl fmt::Display for LanguageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for LanguageError {}

#[cfg(test)]
mod tests {
    use super::*;

    fn has_grammar(languages: &Languages, text: &str, notation: Notation) -> bool {
        languages.grammar(&Document::parse(text, notation)).is_some()
    }

    #[test]
    fn the_header_chooses_unless_a_language_is_named() {
        let by_header = Languages::default();
        for text in ["a", "#lang rhombus\na", "; note\n#lang rhombus/static\na"] {
            assert!(has_grammar(&by_header, text, Notation::Shrubbery), "{text}");
        }
        assert!(has_grammar(&by_header, "#lang scribble/rhombus\na", Notation::ShrubberyText));
        assert!(!has_grammar(&by_header, "#lang shrubbery\na", Notation::Shrubbery));
        assert!(!has_grammar(&by_header, "#lang garden\na", Notation::Shrubbery));
        assert!(!has_grammar(&by_header, "a", Notation::Shrubbery2019));

        let named = |name| Languages::default().choose(name);
        assert!(has_grammar(&named(LanguageName::Rhombus), "#lang garden\na", Notation::Shrubbery));
        assert!(!has_grammar(&named(LanguageName::None), "a", Notation::Shrubbery));
        assert!(has_grammar(&named(LanguageName::None), "a", Notation::Formula));
    }
}
