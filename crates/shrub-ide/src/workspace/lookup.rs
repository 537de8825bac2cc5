//! What a name refers to, by the scopes around it.

use shrub_enforest::names::{
    Binder, NameKind, Phase, Reach, Scope, ScopeKind, Source, Spaces, Standing, Use, Via,
};
use shrub_syntax::TextSize;

use super::Workspace;
use super::item::{Item, Mention};

/// Chains of aliases, members and base classes are followed no further than this.
const DEEPEST: u32 = 64;

/// What a name refers to. With no binders it comes from the language or a library, or if in doubt from anywhere.
#[derive(Clone, Default)]
pub(super) struct Meaning {
    /// The places that bind it. The first is its definition.
    pub(super) binders: Vec<Item<Binder>>,
    pub(super) doubt: Option<Doubt>,
}

#[derive(Clone)]
pub(super) enum Doubt {
    /// An unknown form may bind it at this place.
    Suspect(Item<Binder>),
    /// It is a member of something that is not known.
    Receiver,
}

impl Meaning {
    pub(super) const UNKNOWN: Meaning =
        Meaning { binders: Vec::new(), doubt: Some(Doubt::Receiver) };

    pub(super) fn of(binders: Vec<Item<Binder>>) -> Meaning {
        Meaning { binders, doubt: None }
    }

    pub(super) fn is_bound(&self) -> bool {
        !self.binders.is_empty()
    }

    pub(super) fn add(&mut self, other: Meaning) {
        for binder in other.binders {
            if !self.binders.contains(&binder) {
                self.binders.push(binder);
            }
        }
        self.doubt = self.doubt.take().or(other.doubt);
    }

    /// Without the binders that no use in `spaces` can refer to.
    pub(super) fn within(mut self, spaces: Spaces) -> Meaning {
        self.binders.retain(|binder| binder.kind == NameKind::Alias || binder.spaces.meets(spaces));
        self
    }
}

/// A name, as if it stood at some place.
#[derive(Clone, Copy)]
pub(super) struct Query<'a> {
    pub(super) name: &'a str,
    pub(super) spaces: Spaces,
    pub(super) phase: Option<Phase>,
    pub(super) offset: TextSize,
    /// Whether it is a [`Standing::Path`].
    pub(super) is_path: bool,
}

impl<'a> Query<'a> {
    pub(super) fn at(used: &Item<Use>, name: &'a str) -> Query<'a> {
        let (offset, is_path) = (used.placed(used.range).start(), used.standing == Standing::Path);
        Query { name, spaces: used.spaces, phase: used.phase, offset, is_path }
    }

    pub(super) fn sees(&self, binder: &Item<Binder>) -> bool {
        let is_after = binder.placed(binder.range).end() <= self.offset;
        let is_import = binder.phase.is_none();
        let is_export = self.phase.is_none() && !self.is_path;
        self.phase.zip(binder.phase).is_none_or(|(own, other)| own == other)
            && !binder.placed(binder.visibility.except).contains(self.offset)
            && (is_after || !binder.visibility.is_sequential || is_export)
            && !(self.is_path
                && is_import
                && self.offset < binder.placed(binder.definition.range).end())
    }
}

impl Workspace<'_> {
    /// What `work` finds, unless too many questions wait already.
    pub(super) fn deeper<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        let depth = self.depth.get();
        (depth < DEEPEST).then(|| {
            self.depth.set(depth + 1);
            let found = work();
            self.depth.set(depth);
            found
        })
    }

    pub(super) fn meaning(&self, used: &Item<Use>) -> Meaning {
        if let Some(known) = self.meanings.borrow().get(used) {
            return known.clone();
        }
        // A name that depends on itself is bound nowhere.
        self.meanings.borrow_mut().insert(used.clone(), Meaning::default());
        let meaning = self
            .deeper(|| self.meaning_in(used, &used.name, used.spaces))
            .unwrap_or(Meaning::UNKNOWN);
        self.meanings.borrow_mut().insert(used.clone(), meaning.clone());
        meaning
    }

    /// What `name` would refer to in place of `used`, and in `spaces`.
    pub(super) fn meaning_in(&self, used: &Item<Use>, name: &str, spaces: Spaces) -> Meaning {
        let query = Query::at(used, name);
        let find = |spaces| match used.via {
            _ if used.standing == Standing::Literal => Meaning::default(),
            Via::Scope => self.look_up(&used.scope(), Query { spaces, ..query }),
            Via::Member(receiver) => self.member(used, receiver, Query { spaces, ..query }),
            Via::Import(import) => self.imported(&used.to(import), name, spaces),
        };
        let meaning = find(spaces);
        if meaning.is_bound() || used.fallback == Spaces::NONE {
            meaning
        } else {
            find(used.fallback)
        }
    }

    /// What the name at `mention` refers to. For a binder that is itself, with the other places that bind the same.
    pub(super) fn meaning_at(&self, mention: &Mention) -> Meaning {
        let binder = match mention {
            Mention::Use(used) => return self.meaning(used),
            Mention::Binder(binder) => binder,
        };
        if let Some(pattern) = self.binding_macro(binder) {
            return pattern;
        }
        let mut namesakes = binder.scope().binders_named(&binder.name);
        namesakes.retain(|other| binder.is_one_with(other));
        self.passed_on(namesakes)
    }

    /// A name in a pattern binds nothing if it is a macro for patterns.
    pub(super) fn binding_macro(&self, binder: &Item<Binder>) -> Option<Meaning> {
        if !matches!(binder.kind, NameKind::Variable | NameKind::Parameter)
            || binder.qualifier.is_some()
        {
            return None;
        }
        let found = self.in_patterns(binder, &binder.name);
        let is_macro = |found: &Item<Binder>| {
            self.ultimate(found)
                .iter()
                .any(|last| last.kind == NameKind::Macro && last.spaces.meets(Spaces::BINDING))
        };
        found.iter().any(is_macro).then(|| Meaning::of(found))
    }

    /// What `name` means to a pattern at the place of `binder`.
    pub(super) fn in_patterns(&self, binder: &Item<Binder>, name: &str) -> Vec<Item<Binder>> {
        let offset = binder.placed(binder.range).start();
        let query =
            Query { name, spaces: Spaces::BINDING, phase: binder.phase, offset, is_path: false };
        self.look_up(&binder.scope(), query).binders
    }

    pub(super) fn look_up(&self, innermost: &Item<Scope>, query: Query<'_>) -> Meaning {
        let (mut doubt, mut is_in_method) = (None, false);
        for scope in innermost.outward().take_while(|_| query.spaces != Spaces::NONE) {
            let mut found = Meaning::default();
            if scope.kind == ScopeKind::Class && std::mem::take(&mut is_in_method) {
                found = self.bare_member(&scope, query);
            }
            if !found.is_bound() {
                found = self.bound_in(&scope, query);
            }
            doubt = doubt.or(found.doubt);
            if !found.binders.is_empty() {
                return Meaning { binders: found.binders, doubt };
            }
            is_in_method |= scope.kind == ScopeKind::Method;
            if scope.kind == ScopeKind::Isolated && query.spaces != Spaces::MODULE {
                break;
            }
        }
        Meaning { binders: Vec::new(), doubt }
    }

    /// What `scope` itself binds or imports.
    fn bound_in(&self, scope: &Item<Scope>, query: Query<'_>) -> Meaning {
        let pieces = scope.pieces();
        let namesakes = pieces.iter().flat_map(|piece| piece.binders_named(query.name));
        let (mut suspects, mut binders): (Vec<_>, Vec<_>) = namesakes
            .filter(|binder| {
                binder.qualifier.is_none()
                    && binder.spaces.meets(query.spaces)
                    && query.sees(binder)
            })
            .partition(|binder| binder.suspect.is_some());
        binders.retain(|binder| self.binding_macro(binder).is_none());
        let mut meaning = self.passed_on(strongest(binders, query));
        let latest = meaning.binders.first().filter(|binder| binder.is_in(&scope.file));
        suspects.sort_by_key(|suspect| {
            !suspect.placed(suspect.definition.range).contains(query.offset)
        });
        meaning.doubt = suspects
            .into_iter()
            .find(|suspect| self.may_bind(suspect, latest, query))
            .map(Doubt::Suspect);
        if meaning.is_bound() {
            return meaning;
        }
        for import in pieces.iter().flat_map(Item::imports).filter(|import| import.is_open) {
            let is_later = match import.source {
                Source::Named(last) => import.placed(import.to(last).range).end() > query.offset,
                _ => false,
            };
            if !(query.is_path && is_later) {
                let Meaning { binders, doubt } = self.imported(&import, query.name, query.spaces);
                meaning.add(Meaning {
                    binders,
                    doubt: doubt.filter(|doubt| matches!(doubt, Doubt::Suspect(_))),
                });
            }
        }
        meaning
    }

    /// Whether the unknown form around `suspect` may bind it for `query`. Its scope also has the binder `known`.
    fn may_bind(
        &self,
        suspect: &Item<Binder>,
        known: Option<&Item<Binder>>,
        query: Query<'_>,
    ) -> bool {
        let Some(details) = suspect.suspect else { return false };
        let (form, input) = (suspect.to(details.form), suspect.placed(suspect.definition.range));
        if form.placed(form.range).start() == query.offset {
            return false;
        }
        // A scope cannot define a name twice, but a later `let` can hide one.
        let could_be_defined = known.is_none_or(|known| {
            known.visibility.is_sequential
                && known.placed(known.range).end() <= input.start()
                && input.end() <= query.offset
        });
        let needed = if input.contains(query.offset) {
            Reach::Inside
        } else if details.is_statement && could_be_defined {
            Reach::Around
        } else {
            return false;
        };
        match self.reach(&form) {
            Some(reach) => reach >= needed,
            None => details.is_likely,
        }
    }

    /// Where the form that starts with `form` may bind the names of its input, if its definition is known.
    pub(super) fn reach(&self, form: &Item<Use>) -> Option<Reach> {
        let binders = self.meaning(form).binders;
        let known = binders
            .iter()
            .flat_map(|binder| self.ultimate(binder))
            .filter(|last| last.kind != NameKind::Alias);
        known.map(|binder| binder.reach).max()
    }

    /// `binders`, with each that only passes a name on replaced by the binders of that name, if they are known.
    pub(super) fn passed_on(&self, binders: Vec<Item<Binder>>) -> Meaning {
        let mut meaning = Meaning::default();
        for binder in binders {
            let original = binder.passes_on().map(|original| self.meaning(&original));
            meaning.add(
                original.filter(Meaning::is_bound).unwrap_or_else(|| Meaning::of(vec![binder])),
            );
        }
        meaning
    }

    /// What `binder` stands for under any other name.
    pub(super) fn ultimate(&self, binder: &Item<Binder>) -> Vec<Item<Binder>> {
        let original = binder.original.filter(|_| binder.kind == NameKind::Alias);
        let follow = |original| {
            let binders = self.meaning(&binder.to(original)).binders;
            self.deeper(|| {
                Vec::from_iter(
                    binders
                        .iter()
                        .take(1)
                        .flat_map(|next| self.ultimate(next))
                        .chain(binders.iter().skip(1).cloned()),
                )
            })
        };
        original
            .and_then(follow)
            .filter(|all| !all.is_empty())
            .unwrap_or_else(|| vec![binder.clone()])
    }
}

/// Of the binders that one scope has for a name, those that hide the others.
fn strongest(mut binders: Vec<Item<Binder>>, query: Query<'_>) -> Vec<Item<Binder>> {
    let is_before = |binder: &&Item<Binder>| binder.placed(binder.range).end() <= query.offset;
    let sequential = || binders.iter().filter(|binder| binder.visibility.is_sequential);
    if let Some(latest) =
        sequential().rfind(is_before).or_else(|| sequential().next_back()).cloned()
    {
        let is_export = query.spaces == Spaces::ANY;
        binders.retain(|other| {
            latest.is_one_with(other) || is_export && !other.spaces.meets(latest.spaces)
        });
    }
    let mut prefer = |is_preferred: &dyn Fn(&Item<Binder>) -> bool| {
        if binders.iter().any(is_preferred) {
            binders.retain(is_preferred);
        }
    };
    if query.spaces == Spaces::VALUE | Spaces::NAMESPACE {
        prefer(&|binder| binder.spaces.meets(Spaces::NAMESPACE));
    }
    // A definition hides an import.
    prefer(&|binder| binder.phase.is_some());
    binders
}
