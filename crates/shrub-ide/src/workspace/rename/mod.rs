//! Renames a binding. `doubts` finds the places that may or may not be its own, `edits` respells them all, and
//! `conflicts` checks that every name of either spelling then refers to what it did.

mod conflicts;
mod doubts;
mod edits;

use std::fmt;
use std::sync::Arc;

use shrub_enforest::names::{Binder, NameKind};
use shrub_group::{Atom, SmolStr, lower};
use shrub_syntax::{Document, Notation, SyntaxKind, TextEdit, TextRange, TextSize};

use super::item::{Item, Mention};
use super::references::Family;
use super::{File, Location, Workspace};

/// The edits of a rename.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Renaming {
    /// The files that change.
    pub files: Vec<FileEdits>,
    /// The places that may or may not refer to what is renamed. Someone has to decide about them.
    pub unsure: Vec<Location>,
}

/// What a rename does to one file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FileEdits {
    /// The file.
    pub file: Arc<File>,
    /// The edits if the [unsure](Renaming::unsure) places are left as they are.
    pub sure: Vec<TextEdit>,
    /// The edits if they are renamed too.
    pub all: Vec<TextEdit>,
}

/// Why a name cannot be changed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Refusal {
    /// A sentence for the user.
    pub reason: String,
    /// The place that is in the way.
    pub location: Option<Location>,
}

impl Refusal {
    fn new(reason: impl Into<String>) -> Refusal {
        Refusal { reason: reason.into(), location: None }
    }

    fn at(location: Location, reason: impl Into<String>) -> Refusal {
        Refusal { reason: reason.into(), location: Some(location) }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reason)?;
        self.location.iter().try_for_each(|location| write!(f, ", at {location}"))
    }
}

impl std::error::Error for Refusal {}

impl Workspace<'_> {
    /// The name at `offset`, if it is one that [`rename`](Self::rename) takes. A keyword's `~` is not part of it.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_rhombus::Languages, shrub_syntax::*, std::sync::Arc};
    /// # let file = |path: &str, text: &str| Arc::new(File::new(path, Document::parse(text, Notation::Shrubbery), Arc::new(Languages::default())));
    /// let files = [file("/beds.rhm", "fun show(n): println(n)")];
    /// let workspace = Workspace::new(&files);
    /// assert_eq!(&files[0].text()[workspace.renamable(&files[0], 4.into()).unwrap()], "show");
    /// // The project does not define `println`.
    /// assert!(workspace.renamable(&files[0], 13.into()).is_err());
    /// ```
    pub fn renamable(&self, file: &Arc<File>, offset: TextSize) -> Result<TextRange, Refusal> {
        let (mention, _) = self.to_rename(file, offset)?;
        let range = mention.range();
        let mark = if file.text()[range].starts_with('~') { 1 } else { 0 };
        Ok(TextRange::new(range.start() + TextSize::new(mark), range.end()))
    }

    /// Respells the name at `offset` as `new`, wherever it is bound and used, and moves the lines aligned after it.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_rhombus::Languages, shrub_syntax::*, std::sync::Arc};
    /// # let file = |path: &str, text: &str| Arc::new(File::new(path, Document::parse(text, Notation::Shrubbery), Arc::new(Languages::default())));
    /// let files = [file("/beds.rhm", "fun a(n): n\nfun b(n): n")];
    /// let renaming = Workspace::new(&files).rename(&files[0], 6.into(), "rows").unwrap();
    /// let renamed = TextEdit::apply_all(files[0].text(), &renaming.files[0].sure).unwrap();
    /// assert_eq!(renamed, "fun a(rows): rows\nfun b(n): n");
    /// ```
    pub fn rename(
        &self,
        file: &Arc<File>,
        offset: TextSize,
        new: &str,
    ) -> Result<Renaming, Refusal> {
        let (mention, binders) = self.to_rename(file, offset)?;
        let value = value_of(new, &mention)?;
        if value == *mention.name() {
            return Ok(Renaming { files: Vec::new(), unsure: Vec::new() });
        } else if file.scoping().is_some_and(|scoping| scoping.reserves(&value)) {
            return Err(Refusal::new(format!("`{new}` has a meaning in the language")));
        }
        let family = self.family(&mention, binders);
        family.binders.iter().try_for_each(|binder| self.check_own(binder, file))?;
        let (sure, unsure) = self.places(&family, mention.name())?;
        self.check_collisions(&family, &value)?;
        let files = edits::respell(&sure, &unsure, new)?;
        self.check_captures(&family, [mention.name(), &value], &files, &unsure)?;
        Ok(Renaming { files, unsure })
    }

    fn to_rename(
        &self,
        file: &Arc<File>,
        offset: TextSize,
    ) -> Result<(Mention, Vec<Item<Binder>>), Refusal> {
        let mention = self
            .mention_at(file, offset)
            .ok_or_else(|| Refusal::new("there is no name here that is bound"))?;
        let (name, meaning) = (mention.name(), self.meaning_at(&mention));
        if meaning.doubt.is_some() {
            return Err(Refusal::new(format!(
                "it is not known what `{name}` refers to here; if you know, rename it where it is defined"
            )));
        } else if !meaning.is_bound() {
            return Err(from_elsewhere(name));
        }
        meaning.binders.iter().try_for_each(|binder| self.check_own(binder, file))?;
        Ok((mention, meaning.binders))
    }

    /// Whether the project is free to choose the name of `binder`.
    fn check_own(&self, binder: &Item<Binder>, asking: &Arc<File>) -> Result<(), Refusal> {
        let name = &binder.name;
        let inherited = binder.original.filter(|_| binder.kind.is_member());
        if matches!(binder.kind, NameKind::Module | NameKind::Path) {
            Err(Refusal::new(format!("`{name}` is part of a module's path")))
        } else if binder.passes_on().is_some() {
            Err(from_elsewhere(name))
        } else if inherited.is_some_and(|inherited| !self.meaning(&binder.to(inherited)).is_bound())
        {
            Err(Refusal::at(
                binder.location(),
                format!("`{name}` overrides a member of the language or a library"),
            ))
        } else if !binder.is_in(asking)
            && !self.paths().iter().any(|path| path == binder.file.path())
        {
            Err(Refusal::at(binder.location(), format!("`{name}` is defined outside the project")))
        } else {
            Ok(())
        }
    }
}

impl Family {
    fn any(&self, is_so: impl Fn(&Item<Binder>) -> bool) -> bool {
        self.binders.iter().any(is_so)
    }
}

fn from_elsewhere(name: &str) -> Refusal {
    Refusal::new(format!(
        "`{name}` is not defined in the project; it comes from the language, a library or a macro"
    ))
}

/// The name that `new` spells, if it is one token that can stand for the one at `old`.
fn value_of(new: &str, old: &Mention) -> Result<SmolStr, Refusal> {
    let token = old.file().document().token_at(old.range().start());
    let is_operator = token.is_some_and(|token| token.kind() == SyntaxKind::Operator);
    let notation = match old.file().document().notation() {
        Notation::ShrubberyText => Notation::Shrubbery,
        notation => notation,
    };
    let is_one_token =
        notation.first_token(new, SyntaxKind::Space).is_some_and(|(_, length)| length == new.len());
    let tree = lower(&Document::parse(new, notation));
    match tree.groups.first().and_then(|group| group.terms.first()?.as_atom()) {
        Some(Atom::Operator(name)) if is_one_token && is_operator => Ok(name.clone()),
        Some(Atom::Identifier(name)) if is_one_token && !is_operator => Ok(name.clone()),
        _ => Err(Refusal::new(format!(
            "`{new}` is not {}",
            if is_operator { "an operator" } else { "a name" }
        ))),
    }
}
