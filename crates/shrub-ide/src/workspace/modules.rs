//! What modules and namespaces offer, and what imports take of that.

use std::path::{Component, Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use shrub_enforest::names::{
    Binder, Export, Exported, Filter, Id, Import, ModulePath, NameKind, Scope, ScopeKind, Source,
    Spaces,
};
use shrub_group::SmolStr;

use super::item::Item;
use super::lookup::{Doubt, Meaning};
use super::{File, Workspace};

impl Workspace<'_> {
    /// What `name` is among the names that `import` takes.
    pub(super) fn imported(&self, import: &Item<Import>, name: &str, spaces: Spaces) -> Meaning {
        let is_listed = |names: &[SmolStr]| names.iter().any(|listed| listed == name);
        for filter in import.filters.iter().rev() {
            match filter {
                Filter::Only(names) if !is_listed(names) => return Meaning::default(),
                Filter::Except(names) if is_listed(names) => return Meaning::default(),
                Filter::Rename(all) => {
                    let all = || all.iter().map(|&new| import.to(new));
                    if let Some(new) = all().find(|new| new.name == name) {
                        return Meaning::of(vec![new]);
                    } else if all()
                        .filter_map(|new| new.original)
                        .any(|old| import.to(old).name == name)
                    {
                        return Meaning::default();
                    }
                }
                _ => {}
            }
        }
        let scope = match &import.source {
            Source::File(path) => self.module(&import.file, path).as_ref().and_then(Item::top_of),
            Source::Enclosing(levels) => {
                let is_module = |scope: &Item<Scope>| {
                    matches!(scope.kind, ScopeKind::Module | ScopeKind::Isolated)
                };
                import.to_scope(import.scope).outward().filter(is_module).nth(usize::from(*levels))
            }
            Source::Scope(scope) => Some(import.to_scope(*scope)),
            Source::Named(last) => {
                let mut found = Meaning::default();
                for namespace in self.meaning(&import.to(*last)).binders {
                    found.add(self.inside(&namespace, name, spaces));
                }
                return found;
            }
            Source::Unknown => None,
        };
        scope.map(|scope| self.offered(&scope, name, spaces)).unwrap_or_default()
    }

    /// What the module or the namespace with `scope` offers as `name`.
    pub(super) fn offered(&self, scope: &Item<Scope>, name: &str, spaces: Spaces) -> Meaning {
        if spaces == Spaces::MODULE {
            let all = scope.pieces().into_iter().flat_map(|piece| piece.binders_named(name));
            return Meaning::of(all.collect()).within(spaces).only(NameKind::Module);
        }
        let key = (scope.clone(), SmolStr::new(name));
        if let Some(known) = self.offered.borrow().get(&key) {
            return known.clone().within(spaces);
        }
        // Modules that export all of each other offer nothing by that.
        self.offered.borrow_mut().insert(key.clone(), Meaning::default());
        let mut found = Meaning::default();
        for piece in scope.pieces() {
            for export in piece.exports() {
                found.add(self.deeper(|| self.exported(&export, name)).unwrap_or(Meaning::UNKNOWN));
            }
            if piece.id == Id::TOP && piece.table().exports_everything {
                found.add(defined(&piece, name));
            }
        }
        self.offered.borrow_mut().insert(key, found.clone());
        found.within(spaces)
    }

    fn exported(&self, export: &Item<Export>, name: &str) -> Meaning {
        match export.what {
            _ if export.except.iter().any(|left_out| left_out == name) => Meaning::default(),
            Exported::Name(used) if export.to(used).name == name => self.meaning(&export.to(used)),
            Exported::Binder(binder) if export.to(binder).name == name => match export.to(binder) {
                binder if binder.suspect.is_some() => {
                    Meaning { binders: Vec::new(), doubt: Some(Doubt::Suspect(binder)) }
                }
                binder if binder.qualifier.is_some() => Meaning::default(),
                binder => self.passed_on(vec![binder]),
            },
            Exported::Name(_) | Exported::Binder(_) => Meaning::default(),
            Exported::Defined => defined(&export.to_scope(export.scope), name),
            Exported::Imported(import) => {
                // `all_from` names an import again, and means it with its modifiers.
                let import = export.to(import);
                let is_same = |other: &Item<Import>| {
                    matches!(other.source, Source::File(_))
                        && other.source == import.source
                        && !other.filters.is_empty()
                };
                let original = export.to_scope(export.scope).imports().into_iter().find(is_same);
                self.imported(
                    original.as_ref().filter(|_| !import.is_open).unwrap_or(&import),
                    name,
                    Spaces::ANY,
                )
            }
        }
    }

    /// The file that `from` means by `path`. A library's is the nearest of the project whose path ends so.
    pub(super) fn module(&self, from: &Arc<File>, path: &ModulePath) -> Option<Arc<File>> {
        let key = (Arc::as_ptr(from).addr(), path.clone());
        if let Some(known) = self.modules.borrow().get(&key) {
            return known.clone();
        }
        let file = match path {
            ModulePath::Relative(path) => {
                let folder = from.path().parent().filter(|folder| folder.has_root());
                folder.and_then(|folder| self.file(&normalized(&folder.join(path.as_str()))))
            }
            ModulePath::Library(path) => {
                let name = path.rsplit('/').next().unwrap_or(path);
                let fitting = self.paths().iter().filter(|own| {
                    own.as_os_str().as_encoded_bytes().ends_with(name.as_bytes())
                        && own.ends_with(path.as_str())
                        && *own != from.path()
                });
                let shared = |own: &&PathBuf| {
                    own.iter().zip(from.path()).take_while(|(a, b)| a == b).count()
                };
                fitting.max_by_key(shared).and_then(|own| self.file(own))
            }
        };
        self.modules.borrow_mut().insert(key, file.clone());
        file
    }

    /// Whether `file` is `other`, or imports it in any number of steps.
    pub(super) fn imports(&self, file: &Arc<File>, other: &Arc<File>) -> bool {
        self.with_imported(file).iter().any(|one| Arc::ptr_eq(one, other))
    }

    /// `file`, and each that it imports or that those do.
    pub(super) fn with_imported(&self, file: &Arc<File>) -> Rc<[Arc<File>]> {
        if let Some(known) = self.closures.borrow().get(&Arc::as_ptr(file).addr()) {
            return known.clone();
        }
        let (mut all, mut seen) = (vec![file.clone()], FxHashSet::from_iter([Arc::as_ptr(file)]));
        let mut next = 0;
        while let Some(file) = all.get(next).cloned() {
            for import in Item::<Import>::in_file(&file) {
                if let Source::File(path) = &import.source {
                    all.extend(
                        self.module(&file, path).filter(|other| seen.insert(Arc::as_ptr(other))),
                    );
                }
            }
            next += 1;
        }
        let all = Rc::<[_]>::from(all);
        self.closures.borrow_mut().insert(Arc::as_ptr(file).addr(), all.clone());
        all
    }
}

impl Meaning {
    fn only(mut self, kind: NameKind) -> Meaning {
        self.binders.retain(|binder| binder.kind == kind);
        self
    }
}

/// What `scope` itself defines as `name`, at its end.
fn defined(scope: &Item<Scope>, name: &str) -> Meaning {
    let mut all = scope.binders_named(name);
    let suspect =
        all.iter().find(|binder| binder.suspect.is_some_and(|it| it.is_statement)).cloned();
    let is_defined = |binder: &Item<Binder>| {
        binder.suspect.is_none()
            && binder.qualifier.is_none()
            && binder.phase.is_some()
            && binder.spaces.meets(Spaces::ANY)
    };
    all.retain(is_defined);
    if let Some(last) = all.iter().rfind(|binder| binder.visibility.is_sequential).cloned() {
        all.retain(|other| !other.visibility.is_sequential || last.is_one_with(other));
    }
    let doubt = suspect.filter(|_| all.is_empty()).map(Doubt::Suspect);
    Meaning { binders: all, doubt }
}

/// `path` with no `.` and no `..`.
fn normalized(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                plain.pop();
            }
            _ => plain.push(component),
        }
    }
    plain
}
