//! Names by their spelling, which is all that a notation tells. A `Workspace` goes by binding.

use std::fmt;

use shrub_edit::{Editor, Part, visit};
use shrub_syntax::SyntaxKind::{Identifier, Keyword, Operator, Space};
use shrub_syntax::view::{Atom, Term};
use shrub_syntax::{Document, TextEdit, TextRange, TextSize};

use crate::place::tokens_at;

fn namesakes(document: &Document, offset: TextSize) -> Vec<Atom> {
    let names = tokens_at(document, offset)
        .filter(|token| matches!(token.kind(), Identifier | Keyword | Operator));
    let Some(name) = names.min_by_key(|token| token.kind() == Operator) else { return Vec::new() };
    let mut found = Vec::new();
    visit(document, |part| match part {
        Part::Term(Term::Atom(atom)) if atom.text() == name.text() => found.push(atom),
        _ => {}
    });
    found
}

/// Every identifier, keyword or operator that is spelled as the one at `offset`, outside comments.
///
/// ```
/// # use {shrub_ide::*, shrub_syntax::*};
/// let document = Document::parse("oak + oak // oak", Notation::Shrubbery);
/// assert_eq!(occurrences(&document, 0.into()).len(), 2);
/// ```
pub fn occurrences(document: &Document, offset: TextSize) -> Vec<TextRange> {
    namesakes(document, offset).iter().map(|atom| atom.syntax().text_range()).collect()
}

/// Why a name was not changed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RenameError {
    /// There is no name at the offset.
    NoName,
    /// This is not one token of the same kind as the old name.
    InvalidName(String),
    /// The edit could not be made.
    Edit(shrub_edit::Error),
}

impl fmt::Display for RenameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            RenameError::NoName => f.write_str("there is no name here"),
            RenameError::InvalidName(name) => {
                write!(f, "`{name}` is not the same kind of name as the old one")
            }
            RenameError::Edit(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for RenameError {}

/// Edits that respell all the [`occurrences`] of the name at `offset`, and move the lines aligned after them.
///
/// ```
/// # use {shrub_ide::*, shrub_syntax::*};
/// let document = Document::parse("oak + oak", Notation::Shrubbery);
/// let edits = rename(&document, 0.into(), "elm").unwrap();
/// assert_eq!(TextEdit::apply_all(document.text(), &edits).unwrap(), "elm + elm");
/// ```
pub fn rename(
    document: &Document,
    offset: TextSize,
    new: &str,
) -> Result<Vec<TextEdit>, RenameError> {
    let atoms = namesakes(document, offset);
    let kind = atoms.first().ok_or(RenameError::NoName)?.kind();
    if document.notation().first_token(new, Space) != Some((kind, new.len())) {
        return Err(RenameError::InvalidName(new.into()));
    }
    let mut editor = Editor::new(document);
    for atom in &atoms {
        editor.replace(atom, new);
    }
    editor.apply().map(|edited| edited.edits).map_err(RenameError::Edit)
}
