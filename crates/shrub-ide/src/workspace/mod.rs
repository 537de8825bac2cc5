//! The services that go by binding, and may reach into other files.
//!
//! - `table` holds a file's side table, by top-level group. `lookup`, `modules` and `members` find what a name refers
//!   to, on demand. The other modules are the services.
//! - No word of a language is spelled here.
//! - A name is bound at places that are known, or comes from elsewhere, or its [`Meaning`] is not sure.

#![expect(clippy::mutable_key_type, reason = "an item is hashed by the address of its file")]

mod colours;
mod complete;
mod describe;
mod file;
mod item;
mod lookup;
mod members;
mod modules;
mod references;
mod rename;
mod symbols;
mod table;
mod unused;

use std::cell::{Cell, OnceCell, RefCell};
use std::fmt;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use shrub_enforest::names::{ModulePath, Scope, Use};
use shrub_group::SmolStr;
use shrub_syntax::{ColumnUnit, TextRange};

pub use self::colours::{Colour, Coloured};
pub use self::complete::Completion;
pub use self::describe::{Description, Signature};
pub use self::file::File;
use self::item::Item;
use self::lookup::Meaning;
pub use self::references::{Access, Reference};
pub use self::rename::{FileEdits, Refusal, Renaming};

/// The files of a project.
pub trait Files {
    /// The file at `path`, which is absolute and has no `..` in it. It need not be among the [`paths`](Self::paths).
    fn file(&self, path: &Path) -> Option<Arc<File>>;

    /// Those that are searched for uses, and that a rename may change.
    fn paths(&self) -> Vec<PathBuf>;
}

impl<T: AsRef<[Arc<File>]>> Files for T {
    fn file(&self, path: &Path) -> Option<Arc<File>> {
        self.as_ref().iter().find(|file| file.path() == path).cloned()
    }

    fn paths(&self) -> Vec<PathBuf> {
        self.as_ref().iter().map(|file| file.path().into()).collect()
    }
}

/// Answers questions about the names in some [`Files`]. It remembers what it has read, so make a new one after a
/// change. That is cheap, since each [`File`] keeps its own table.
///
/// The examples of its methods make their files with this `file`.
///
/// ```
/// use std::sync::Arc;
///
/// use shrub_ide::{File, Workspace};
/// use shrub_rhombus::Languages;
/// use shrub_syntax::{Document, Notation, TextRange};
///
/// let file = |path: &str, text: &str| {
///     Arc::new(File::new(path, Document::parse(text, Notation::Shrubbery), Arc::new(Languages::default())))
/// };
/// let files = [file("/beds.rhm", "let n = 1\nlet n = n + 1")];
/// let found = Workspace::new(&files).definition(&files[0], 18.into());
/// assert_eq!(found[0].range, TextRange::new(4.into(), 5.into()));
/// ```
pub struct Workspace<'a> {
    files: &'a dyn Files,
    paths: OnceCell<Vec<PathBuf>>,
    loaded: RefCell<FxHashMap<PathBuf, Option<Arc<File>>>>,
    /// By the address of the file that names the module.
    modules: Memo<(usize, ModulePath), Option<Arc<File>>>,
    /// By the address of a file, those that it imports in any number of steps.
    closures: Memo<usize, Rc<[Arc<File>]>>,
    meanings: Memo<Item<Use>, Meaning>,
    offered: Memo<(Item<Scope>, SmolStr), Meaning>,
    /// How many questions wait for the current one.
    depth: Cell<u32>,
}

type Memo<K, V> = RefCell<FxHashMap<K, V>>;

/// A range of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Location {
    /// The file.
    pub file: Arc<File>,
    /// The range.
    pub range: TextRange,
}

impl<'a> Workspace<'a> {
    /// Reads nothing yet.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_rhombus::Languages, shrub_syntax::*, std::sync::Arc};
    /// # let file = |path: &str, text: &str| Arc::new(File::new(path, Document::parse(text, Notation::Shrubbery), Arc::new(Languages::default())));
    /// let files = [file("/beds.rhm", "export: rows\ndef rows = 3"), file("/main.rhm", "import: \"beds.rhm\"\nbeds.rows")];
    /// let workspace = Workspace::new(&files);
    /// assert_eq!(workspace.definition(&files[1], 24.into())[0].to_string(), "beds.rhm:2:5");
    /// ```
    pub fn new(files: &'a dyn Files) -> Self {
        Workspace {
            files,
            paths: OnceCell::new(),
            loaded: RefCell::default(),
            modules: Memo::default(),
            closures: Memo::default(),
            meanings: Memo::default(),
            offered: Memo::default(),
            depth: Cell::new(0),
        }
    }

    fn paths(&self) -> &[PathBuf] {
        self.paths.get_or_init(|| self.files.paths())
    }

    /// The same file for the same path each time, so that files can be compared by their addresses.
    fn file(&self, path: &Path) -> Option<Arc<File>> {
        if let Some(known) = self.loaded.borrow().get(path) {
            return known.clone();
        }
        let file = self.files.file(path);
        self.loaded.borrow_mut().insert(path.into(), file.clone());
        file
    }

    /// Makes `file` the one at its path.
    fn adopt(&self, file: &Arc<File>) {
        self.loaded.borrow_mut().insert(file.path().into(), Some(file.clone()));
    }

    /// All files of the project.
    fn all(&self) -> impl Iterator<Item = Arc<File>> {
        self.paths().iter().filter_map(|path| self.file(path))
    }
}

impl Location {
    /// Its line and its column in characters, both from 1.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_rhombus::Languages, shrub_syntax::*, std::sync::Arc};
    /// # let file = |path: &str, text: &str| Arc::new(File::new(path, Document::parse(text, Notation::Shrubbery), Arc::new(Languages::default())));
    /// let files = [file("/beds.rhm", "rows\ndef rows = 3")];
    /// assert_eq!(Workspace::new(&files).definition(&files[0], 0.into())[0].line_and_column(), (2, 5));
    /// ```
    pub fn line_and_column(&self) -> (u32, u32) {
        let position = self.file.document().lines().position(self.range.start(), ColumnUnit::Char);
        (position.line + 1, position.column + 1)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.line_and_column();
        let name = self.file.path().file_name().unwrap_or_default();
        write!(f, "{}:{line}:{column}", name.display())
    }
}
