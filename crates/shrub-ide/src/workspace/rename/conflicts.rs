//! The reasons that a new name will not do: it is taken, or some name would then refer to something else.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use shrub_enforest::names::{Binder, Import, NameKind, Reach, Spaces, Standing, Via};
use shrub_group::SmolStr;
use shrub_syntax::{Document, TextEdit};

use super::{FileEdits, Refusal};
use crate::workspace::item::{Item, Mention};
use crate::workspace::lookup::Query;
use crate::workspace::references::Family;
use crate::workspace::{File, Files, Location, Workspace};

/// The project after a rename.
struct Renamed<'a> {
    before: &'a Workspace<'a>,
    changed: Vec<Arc<File>>,
}

impl Files for Renamed<'_> {
    fn file(&self, path: &Path) -> Option<Arc<File>> {
        self.changed.file(path).or_else(|| self.before.file(path))
    }

    fn paths(&self) -> Vec<PathBuf> {
        self.before.paths().to_vec()
    }
}

impl Workspace<'_> {
    /// Refuses `new` if it is bound already where the family is, even if nothing uses it.
    pub(super) fn check_collisions(&self, family: &Family, new: &str) -> Result<(), Refusal> {
        let binders = family.namesakes.iter().filter(|(_, meaning)| family.has(meaning));
        let mut rivals = binders.flat_map(|(mention, _)| match mention {
            Mention::Binder(binder) => self.rivals(binder, new),
            // An export of the name.
            Mention::Use(used) if used.phase.is_none() => {
                self.offered(&used.scope(), new, Spaces::ANY).binders
            }
            Mention::Use(_) => Vec::new(),
        });
        match rivals.next().or_else(|| self.distant_rival(family, new)) {
            Some(rival) => {
                Err(Refusal::at(rival.location(), format!("`{new}` is already defined")))
            }
            None => Ok(()),
        }
    }

    fn rivals(&self, binder: &Item<Binder>, new: &str) -> Vec<Item<Binder>> {
        let scope = binder.scope();
        let mut rivals =
            Vec::from_iter(scope.pieces().iter().flat_map(|piece| piece.binders_named(new)));
        // One `let` may hide another.
        let is_let =
            |one: &Item<Binder>| one.kind == NameKind::Variable && one.visibility.is_sequential;
        let hides = |rival: &Item<Binder>| {
            let ends = [rival, binder].map(|one| one.placed(one.visibility.except).end());
            is_let(rival) && is_let(binder) && ends[0] != ends[1]
        };
        let is_bound = |rival: &Item<Binder>| match rival.suspect {
            Some(suspect) => {
                suspect.is_statement
                    && self
                        .reach(&rival.to(suspect.form))
                        .is_some_and(|reach| reach == Reach::Around)
            }
            None => rival.spaces != Spaces::MODULE && !rival.kind.is_section(),
        };
        rivals.retain(|rival| {
            is_bound(rival)
                && !hides(rival)
                && rival.qualifier.is_some() == binder.qualifier.is_some()
        });
        // In a pattern, the name of a class would be its constructor.
        if matches!(binder.kind, NameKind::Variable | NameKind::Parameter) {
            rivals.extend(self.in_patterns(binder, new));
        }
        if binder.kind.is_member() {
            rivals.extend(self.inherited(&scope, new).binders);
        } else if let Some(namespace) = binder.qualifier {
            for namespace in self.meaning(&binder.to(namespace)).binders {
                rivals.extend(self.inside(&namespace, new, Spaces::ANY).binders);
            }
        } else if !scope.is_local() && self.is_offered(binder) {
            rivals.extend(self.offered(&scope, new, Spaces::ANY).binders);
        }
        rivals
    }

    /// A member of a subclass that has the new name, or what another import opens beside the family.
    fn distant_rival(&self, family: &Family, new: &str) -> Option<Item<Binder>> {
        let old = &family.binders.iter().find(|binder| self.is_offered(binder))?.name;
        let mentions = self
            .all()
            .filter(|file| file.text().contains(new))
            .flat_map(|file| Mention::all(&file, |name| name == new));
        let namesakes = Vec::from_iter(mentions.filter_map(|mention| match mention {
            Mention::Binder(binder) if self.is_offered(&binder) => Some(binder),
            _ => None,
        }));
        let inherits = |binder: &&Item<Binder>| {
            binder.kind.is_member() && family.has(&self.inherited(&binder.scope(), old))
        };
        if let Some(member) = namesakes.iter().find(inherits) {
            return Some(member.clone());
        }
        let files = self.all().filter(|_| !namesakes.is_empty());
        let imports = files.flat_map(|file| Vec::from_iter(Item::<Import>::in_file(&file)));
        let opening = imports.filter(|import| {
            import.is_open && family.has(&self.imported(import, old, Spaces::ANY))
        });
        let beside = opening.flat_map(|import| import.to_scope(import.scope).imports());
        beside
            .filter(|other| other.is_open)
            .find_map(|other| self.imported(&other, new, Spaces::ANY).binders.pop())
    }

    /// Refuses `edits` unless each name with the old or the new spelling refers to the same binders after them.
    pub(super) fn check_captures(
        &self,
        family: &Family,
        spellings: [&SmolStr; 2],
        edits: &[FileEdits],
        unsure: &[Location],
    ) -> Result<(), Refusal> {
        let changed = edits.iter().filter(|edits| edits.file.has_names()).map(
            |FileEdits { file, all, .. }| {
                let text =
                    TextEdit::apply_all(file.text(), all).expect("the edits are for this text");
                Arc::new(file.changed_to(Document::parse(text, file.document().notation())))
            },
        );
        let renamed = Renamed { before: self, changed: changed.collect() };
        let after = Workspace::new(&renamed);
        let mut files = family.files.clone();
        if family.any(|binder| self.is_offered(binder)) {
            let is_new =
                |file: &Arc<File>| !family.files.iter().any(|known| Arc::ptr_eq(known, file));
            files.extend(
                self.all()
                    .filter(|file| file.text().contains(spellings[1].as_str()) && is_new(file)),
            );
        }
        // A rename keeps the order of names, so the two lists pair up.
        let mut pairs = Vec::new();
        for file in &files {
            let list = |file: &Arc<File>| {
                Mention::all(file, |name| spellings.iter().any(|one| *one == name))
            };
            let (old, new) =
                (list(file), after.file(file.path()).map(|file| list(&file)).unwrap_or_default());
            let differs = |index: &usize| {
                new.get(*index).map(std::mem::discriminant)
                    != old.get(*index).map(std::mem::discriminant)
            };
            if let Some(index) = (0..old.len().max(new.len())).find(differs) {
                let reason = format!(
                    "with `{}` there, the code would be read as another form",
                    spellings[1]
                );
                return Err(Refusal {
                    reason,
                    location: old.get(index).or(old.last()).map(Mention::location),
                });
            }
            pairs.extend(old.into_iter().zip(new));
        }
        let earlier: FxHashMap<_, _> = pairs
            .iter()
            .filter_map(|pair| match pair {
                (Mention::Binder(old), Mention::Binder(new)) => Some((new, old)),
                _ => None,
            })
            .collect();
        let as_before =
            |binder: &Item<Binder>| earlier.get(binder).map_or(binder, |&old| old).clone();
        for (old, new) in &pairs {
            if unsure
                .iter()
                .any(|place| place.range == old.range() && Arc::ptr_eq(&place.file, old.file()))
            {
                continue;
            }
            let (was, is) = (self.meaning_at(old), after.meaning_at(new));
            let is_ours = family.has(&was);
            let is_kept = is.binders.iter().map(as_before).eq(was.binders.iter().cloned())
                && (is.doubt.is_none() || was.doubt.is_some());
            let hides = || {
                after
                    .in_any_space(new)
                    .iter()
                    .any(|binder| family.binders.contains(&as_before(binder)))
            };
            if !is_kept || !is_ours && old.name() == spellings[1] && hides() {
                let [old_name, new_name] = spellings;
                let reason = if is_ours {
                    format!("this `{old_name}` would refer to another `{new_name}`")
                } else {
                    format!("this `{}` would refer to something else", old.name())
                };
                return Err(Refusal::at(old.location(), reason));
            }
        }
        Ok(())
    }

    /// The nearest binders of a bare name in any space. A variable spoils an annotation of its name further out.
    fn in_any_space(&self, mention: &Mention) -> Vec<Item<Binder>> {
        match mention {
            // A pattern cannot bind the name of a class.
            Mention::Binder(binder)
                if matches!(binder.kind, NameKind::Variable | NameKind::Parameter) =>
            {
                self.in_patterns(binder, &binder.name)
            }
            Mention::Use(used) if used.via == Via::Scope && used.standing != Standing::Literal => {
                self.look_up(
                    &used.scope(),
                    Query { spaces: Spaces::ANY, ..Query::at(used, &used.name) },
                )
                .binders
            }
            _ => Vec::new(),
        }
    }
}
