//! A file, and its side table of names.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use shrub_enforest::language::Language;
use shrub_enforest::names::{Binder, Id, Scope, Scopes, Scoping};
use shrub_group::{SmolStr, lower_top};
use shrub_syntax::green::Node;
use shrub_syntax::rowan::GreenNode;
use shrub_syntax::{Document, Notation, TextRange, TextSize};

/// One version of a file. Its tree and its names are found when they are first asked for.
pub struct File {
    path: PathBuf,
    content: Content,
    language: Arc<dyn Language>,
    table: OnceLock<Option<Arc<Table>>>,
    /// That of an earlier version, from which unchanged groups are taken.
    earlier: Option<Arc<Table>>,
}

enum Content {
    Parsed(Document),
    Unparsed { text: String, notation: Notation, document: OnceLock<Document> },
}

/// The names of a file.
pub(super) struct Table {
    /// The first is empty, and stands for the top level itself.
    pub(super) parts: Vec<Placed>,
    pub(super) exports_everything: bool,
    top: OnceLock<Top>,
}

/// A part, where this version of the file has it.
pub(super) struct Placed {
    pub(super) range: TextRange,
    pub(super) part: Arc<Part>,
}

/// The names of one top-level group.
pub(super) struct Part {
    /// Held so that no other group gets its address.
    green: Option<GreenNode>,
    /// Where the group started when it was read, which its ranges go by.
    pub(super) origin: TextSize,
    pub(super) scopes: Scopes,
    /// By their scopes, then their names, then their order.
    sorted: Box<[Id<Binder>]>,
    pub(super) unused: OnceLock<Vec<Id<Binder>>>,
}

/// What the parts have at the top level, each with the index of its part.
#[derive(Default)]
pub(super) struct Top {
    pub(super) binders: FxHashMap<SmolStr, Vec<(u32, Id<Binder>)>>,
    pub(super) importing: Vec<u32>,
    pub(super) exporting: Vec<u32>,
}

impl File {
    /// `path` should be absolute and have no `..` in it, so that imports can lead to it.
    pub fn new(path: impl Into<PathBuf>, document: Document, language: Arc<dyn Language>) -> File {
        File::of(path.into(), Content::Parsed(document), language)
    }

    /// As [`File::new`], for a file that may never have to be parsed.
    pub fn unparsed(
        path: impl Into<PathBuf>,
        text: String,
        notation: Notation,
        language: Arc<dyn Language>,
    ) -> File {
        File::of(
            path.into(),
            Content::Unparsed { text, notation, document: OnceLock::new() },
            language,
        )
    }

    fn of(path: PathBuf, content: Content, language: Arc<dyn Language>) -> File {
        File { path, content, language, table: OnceLock::new(), earlier: None }
    }

    /// The next version. The names of the top-level groups that [`Document::edit`] has kept are not read again.
    pub fn changed_to(&self, document: Document) -> File {
        let earlier = self.table.get().cloned().flatten().or_else(|| self.earlier.clone());
        let earlier = earlier.filter(|_| self.document().notation() == document.notation());
        File { earlier, ..File::new(&self.path, document, self.language.clone()) }
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Its text.
    pub fn text(&self) -> &str {
        match &self.content {
            Content::Parsed(document) => document.text(),
            Content::Unparsed { text, .. } => text,
        }
    }

    /// Its tree.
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
    pub fn has_names(&self) -> bool {
        self.table().is_some()
    }

    pub(super) fn scoping(&self) -> Option<Box<dyn Scoping + '_>> {
        self.language.scoping(self.document())
    }

    pub(super) fn table(&self) -> Option<&Table> {
        let read = || {
            Some(Arc::new(Table::new(self.document(), &*self.scoping()?, self.earlier.as_deref())))
        };
        self.table.get_or_init(read).as_deref()
    }
}

impl fmt::Debug for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.fmt(f)
    }
}

impl Table {
    fn new(document: &Document, scoping: &dyn Scoping, earlier: Option<&Table>) -> Table {
        let earlier = earlier.into_iter().flat_map(|table| &table.parts);
        let known: FxHashMap<_, _> = earlier
            .filter_map(|placed| {
                Some((std::ptr::from_ref(&**placed.part.green.as_ref()?), &placed.part))
            })
            .collect();
        let place = |group: Node<'_>| {
            let read =
                || Arc::new(Part::new(Some(group), scoping.scopes(&lower_top(document, group))));
            let part = known
                .get(&std::ptr::from_ref(group.green()))
                .map_or_else(read, |&part| part.clone());
            Placed { range: group.range(), part }
        };
        let first = Placed {
            range: TextRange::default(),
            part: Arc::new(Part::new(None, Scopes::default())),
        };
        Table {
            parts: std::iter::once(first).chain(document.root().child_nodes().map(place)).collect(),
            exports_everything: scoping.exports_everything(),
            top: OnceLock::new(),
        }
    }

    pub(super) fn top(&self) -> &Top {
        self.top.get_or_init(|| {
            let mut top = Top::default();
            for (index, Placed { part, .. }) in (0..).zip(&self.parts) {
                let Scopes { binders, imports, exports, .. } = &part.scopes;
                for &id in part.sorted.iter().take_while(|&&id| binders[id].scope == Id::TOP) {
                    top.binders.entry(binders[id].name.clone()).or_default().push((index, id));
                }
                top.importing.extend(imports.ids().next().map(|_| index));
                top.exporting.extend(exports.ids().next().map(|_| index));
            }
            top
        })
    }
}

impl Part {
    fn new(group: Option<Node<'_>>, scopes: Scopes) -> Part {
        let mut sorted = Box::from_iter(scopes.binders.ids());
        sorted.sort_by_key(|&id| (scopes.binders[id].scope, &scopes.binders[id].name));
        Part {
            green: group.map(|group| group.green().to_owned()),
            origin: group.map_or(0.into(), |group| group.range().start()),
            scopes,
            sorted,
            unused: OnceLock::new(),
        }
    }

    pub(super) fn binders_named(&self, scope: Id<Scope>, name: &str) -> &[Id<Binder>] {
        let key = |&id: &Id<Binder>| {
            (self.scopes.binders[id].scope, self.scopes.binders[id].name.as_str())
        };
        let rest = &self.sorted[self.sorted.partition_point(|id| key(id) < (scope, name))..];
        &rest[..rest.partition_point(|id| key(id) == (scope, name))]
    }
}
