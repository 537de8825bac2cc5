//! One version of a file.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use shrub_enforest::language::Language;
use shrub_enforest::names::Scoping;
use shrub_syntax::{Document, Notation};

use super::table::Table;

/// One version of a file. Its tree and its names are found when they are first asked for.
pub struct File {
    path: PathBuf,
    content: Content,
    /// `None` if it is not in a notation of Shrub's.
    language: Option<Arc<dyn Language>>,
    table: OnceLock<Option<Arc<Table>>>,
    /// That of an earlier version, from which unchanged groups are taken.
    earlier: Option<Arc<Table>>,
}

enum Content {
    Parsed(Document),
    Unparsed { text: String, notation: Notation, document: OnceLock<Document> },
}

impl File {
    /// `path` should be absolute and have no `..` in it, so that imports can lead to it.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_rhombus::Languages, shrub_syntax::*, std::sync::Arc};
    /// let document = Document::parse("def rows = 3", Notation::Shrubbery);
    /// let beds = File::new("/beds.rhm", document, Arc::new(Languages::default()));
    /// assert!(beds.has_names());
    /// ```
    pub fn new(path: impl Into<PathBuf>, document: Document, language: Arc<dyn Language>) -> File {
        File::of(path.into(), Content::Parsed(document), Some(language))
    }

    /// As [`File::new`], for a file that may never have to be parsed.
    #[doc(hidden)]
    pub fn unparsed(
        path: impl Into<PathBuf>,
        text: String,
        notation: Notation,
        language: Arc<dyn Language>,
    ) -> File {
        File::of(
            path.into(),
            Content::Unparsed { text, notation, document: OnceLock::new() },
            Some(language),
        )
    }

    /// A file in some other syntax, which may load a module of the project. A rename then asks about its words.
    #[doc(hidden)]
    pub fn foreign(path: impl Into<PathBuf>, text: String) -> File {
        let (notation, document) = (Notation::Shrubbery, OnceLock::new());
        File::of(path.into(), Content::Unparsed { text, notation, document }, None)
    }

    pub(super) fn is_foreign(&self) -> bool {
        self.language.is_none()
    }

    fn of(path: PathBuf, content: Content, language: Option<Arc<dyn Language>>) -> File {
        File { path, content, language, table: OnceLock::new(), earlier: None }
    }

    /// The next version. The names of the top-level groups that [`Document::edit`] has kept are not read again.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_rhombus::Languages, shrub_syntax::*, std::sync::Arc};
    /// # let file = |path: &str, text: &str| Arc::new(File::new(path, Document::parse(text, Notation::Shrubbery), Arc::new(Languages::default())));
    /// let beds = file("/beds.rhm", "def rows = 3");
    /// let edited = beds.document().edit(&TextEdit::insert(12.into(), "0")).unwrap();
    /// assert_eq!(beds.changed_to(edited).text(), "def rows = 30");
    /// ```
    pub fn changed_to(&self, document: Document) -> File {
        let earlier = self.table.get().cloned().flatten().or_else(|| self.earlier.clone());
        let earlier = earlier.filter(|_| self.document().notation() == document.notation());
        File {
            earlier,
            ..File::of(self.path.clone(), Content::Parsed(document), self.language.clone())
        }
    }

    /// Where it is.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_rhombus::Languages, shrub_syntax::*, std::sync::Arc};
    /// # let file = |path: &str, text: &str| Arc::new(File::new(path, Document::parse(text, Notation::Shrubbery), Arc::new(Languages::default())));
    /// let beds = file("/beds.rhm", "def rows = 3");
    /// assert!(beds.path().ends_with("beds.rhm"));
    /// ```
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Its text.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_rhombus::Languages, shrub_syntax::*, std::sync::Arc};
    /// # let file = |path: &str, text: &str| Arc::new(File::new(path, Document::parse(text, Notation::Shrubbery), Arc::new(Languages::default())));
    /// let beds = file("/beds.rhm", "def rows = 3");
    /// assert_eq!(beds.text(), "def rows = 3");
    /// ```
    pub fn text(&self) -> &str {
        match &self.content {
            Content::Parsed(document) => document.text(),
            Content::Unparsed { text, .. } => text,
        }
    }

    /// Its tree.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_rhombus::Languages, shrub_syntax::*, std::sync::Arc};
    /// # let file = |path: &str, text: &str| Arc::new(File::new(path, Document::parse(text, Notation::Shrubbery), Arc::new(Languages::default())));
    /// let beds = file("/beds.rhm", "def rows = 3");
    /// assert_eq!(beds.document().groups().count(), 1);
    /// ```
    pub fn document(&self) -> &Document {
        match &self.content {
            Content::Parsed(document) => document,
            Content::Unparsed { text, notation, document } => {
                document.get_or_init(|| Document::parse(text, *notation))
            }
        }
    }

    /// Whether its language has rules for names. If so, they are read now. If not, a [`Workspace`](super::Workspace)
    /// finds nothing in it.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_rhombus::Languages, shrub_syntax::*, std::sync::Arc};
    /// # let file = |path: &str, text: &str| Arc::new(File::new(path, Document::parse(text, Notation::Shrubbery), Arc::new(Languages::default())));
    /// let beds = file("/beds.rhm", "def rows = 3");
    /// assert!(beds.has_names());
    /// assert!(!file("/data.rhm", "#lang shrubbery\nrows 3").has_names());
    /// ```
    pub fn has_names(&self) -> bool {
        self.table().is_some()
    }

    pub(super) fn scoping(&self) -> Option<Box<dyn Scoping + '_>> {
        self.language.as_ref()?.scoping(self.document())
    }

    pub(super) fn table(&self) -> Option<&Table> {
        let read = || {
            let scoping = self.scoping()?;
            Some(Arc::new(Table::new(self.document(), &*scoping, self.earlier.as_deref())))
        };
        self.table.get_or_init(read).as_deref()
    }
}

impl fmt::Debug for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.fmt(f)
    }
}
