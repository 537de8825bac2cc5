//! Adds scopes, binders and uses to the table.

use shrub_enforest::names::{
    Binder, Export, Exported, Id, NameKind, Reach, Scope, ScopeKind, Spaces, Standing, Use, Value,
    Via, Visibility,
};
use shrub_group::{SmolStr, Term};
use shrub_syntax::TextRange;

use super::Walker;
use super::place::{NamesAre, Place, Seen, Trust};
use super::terms::{HOLE, is_mark, spelled};

impl Walker<'_> {
    pub(super) fn open(&mut self, kind: ScopeKind, range: TextRange, place: Place) -> Id<Scope> {
        let parent = Some(place.scope);
        self.found.scopes.add(Scope { parent, kind, owner: None, bases: Vec::new(), range })
    }

    /// A new scope for code, and the place at its start. If a member is being defined, it is that member's.
    pub(super) fn enter(&mut self, range: TextRange, place: Place) -> Place {
        let kind = if place.binds.kind.is_member() { ScopeKind::Method } else { ScopeKind::Block };
        place.within(self.open(kind, range, place))
    }

    /// Binds the name or the operator that `term` is.
    pub(super) fn bind_term(&mut self, term: &Term, place: Place) -> Option<Id<Binder>> {
        let (name, range) = spelled(term)?;
        // In `class Bed(): constructor Bed(): …`, the second `Bed` has to be the name of the class.
        let class = self.found.scopes[place.target].owner.map(|owner| &self.found.binders[owner]);
        let is_class = |class: &Binder| class.kind == NameKind::Class && class.name == *name;
        if place.binds.kind == NameKind::Function && class.is_some_and(is_class) {
            self.refer(term, Via::Scope, Spaces::VALUE, place);
            return None;
        }
        self.bind(name, range, place)
    }

    pub(super) fn bind(
        &mut self,
        name: &SmolStr,
        range: TextRange,
        place: Place,
    ) -> Option<Id<Binder>> {
        if name == HOLE {
            self.note_bound_escape(place);
        }
        // A veneer has `this` for its field.
        if is_mark(name) || place.binds.kind.is_member() && self.receiver(name).is_some() {
            return None;
        }
        let up_to = |end| {
            let start = place.pattern_end.unwrap_or(range.end());
            TextRange::new(start, start.max(end))
        };
        let visibility = match place.seen {
            Seen::Everywhere => Visibility::default(),
            Seen::From(start) => Visibility { is_sequential: true, except: up_to(start) },
            Seen::ExceptUpTo(end) => Visibility { is_sequential: false, except: up_to(end) },
        };
        Some(self.found.binders.add(Binder {
            name: name.clone(),
            range,
            kind: place.binds.kind,
            spaces: place.binds.spaces,
            scope: place.target,
            phase: Some(place.phase),
            visibility,
            definition: place.definition,
            qualifier: None,
            original: None,
            inside: None,
            import: None,
            value: Value::Unknown,
            parameters: None,
            reach: Reach::Nowhere,
            is_private: false,
            is_quoted: place.template.is_some(),
            suspect: None,
        }))
    }

    /// An escape stands where a name is bound, so the macro around it may bind a name of its input.
    pub(super) fn note_bound_escape(&mut self, place: Place) {
        let reach = match place.template {
            Some(outermost) if outermost == place.target => Reach::Around,
            Some(_) => Reach::Inside,
            None => return,
        };
        self.reach = self.reach.max(Some(reach));
    }

    pub(super) fn receiver(&self, name: &str) -> Option<Value> {
        self.naming.receivers.iter().find(|(word, _)| *word == name).map(|&(_, value)| value)
    }

    /// Records the name or the operator that `term` is as a use.
    pub(super) fn refer(
        &mut self,
        term: &Term,
        via: Via,
        spaces: Spaces,
        place: Place,
    ) -> Option<Id<Use>> {
        let (name, range) = spelled(term).filter(|(name, _)| !is_mark(name))?;
        Some(self.found.uses.add(Use {
            name: name.clone(),
            range,
            scope: place.scope,
            phase: Some(place.phase),
            spaces,
            // A clause or a reducer stands where the table expects an expression or an annotation.
            fallback: if spaces == Spaces::VALUE || spaces == Spaces::ANNOTATION {
                place.fallback | Spaces::OTHER
            } else {
                place.fallback
            },
            via,
            standing: if place.trust == Trust::Unsure { Standing::Unsure } else { Standing::Plain },
            is_quoted: place.template.is_some(),
            is_in_unknown_form: place.trust != Trust::Known,
        }))
    }

    /// Records each part of a name with dots, and gives the last, which is looked up in `spaces`.
    pub(super) fn refer_dotted(
        &mut self,
        name: &[Term],
        spaces: Spaces,
        place: Place,
    ) -> Option<Id<Use>> {
        let before_dot = if spaces.meets(Spaces::VALUE) { Spaces::VALUE } else { Spaces::NONE };
        let (mut via, mut last) = (Via::Scope, None);
        for (index, part) in name.iter().enumerate().step_by(2) {
            let is_last = index + 1 == name.len();
            let spaces = if is_last { spaces } else { before_dot | Spaces::NAMESPACE };
            last = self.refer(part, via, spaces, place);
            let receiver =
                spelled(part).filter(|_| index == 0).and_then(|(word, _)| self.receiver(word));
            if receiver.is_some() {
                self.stand(last, Standing::Form);
            }
            via = Via::Member(receiver.or(last.map(Value::Named)).unwrap_or(Value::Unknown));
        }
        last
    }

    /// Records a name that counts by its spelling alone, as a symbol does.
    pub(super) fn literal(&mut self, term: &Term, place: Place) {
        if let Some(literal) = self.refer(term, Via::Scope, Spaces::NONE, place) {
            self.found.uses[literal].standing = Standing::Literal;
        }
    }

    /// Says what a use stands as, unless more is known already.
    pub(super) fn stand(&mut self, id: Option<Id<Use>>, standing: Standing) {
        if let Some(id) = id
            && self.found.uses[id].standing == Standing::Plain
        {
            self.found.uses[id].standing = standing;
        }
    }

    /// Records a name with its dots as `place` asks. Gives its binder, if it is bound.
    pub(super) fn name(&mut self, name: &[Term], place: Place) -> Option<Id<Binder>> {
        let (last, before) = name.split_last()?;
        match place.names {
            NamesAre::Used => {
                self.refer_dotted(name, Spaces::ANY, place);
                return None;
            }
            NamesAre::Members => {
                self.refer(last, Via::Member(Value::Unknown), Spaces::NONE, place);
                return None;
            }
            NamesAre::Bases => {
                let base = self.refer_dotted(name, Spaces::ANNOTATION, place);
                self.found.scopes[place.scope].bases.extend(base);
                return None;
            }
            _ => {}
        }
        let namespace = before.split_last().map(|(_dot, namespace)| namespace);
        let qualifier = namespace.map(|name| self.refer_dotted(name, Spaces::NAMESPACE, place));
        if qualifier == Some(None) {
            return None;
        }
        let binder = self.bind_term(last, place)?;
        self.found.binders[binder].qualifier = qualifier.flatten();
        match place.names {
            NamesAre::Overriding => {
                let inherited = self.refer(last, Via::Member(Value::Base), Spaces::NONE, place);
                self.found.binders[binder].original = inherited;
            }
            NamesAre::AlsoFor(class) => self.found.binders[binder].inside = Some(class),
            _ => {}
        }
        Some(binder)
    }

    pub(super) fn export(&mut self, what: Exported, place: Place) {
        self.found.exports.add(Export { scope: place.scope, what, except: Vec::new() });
    }

    /// Exports what `walk` binds and opens in the scope of `place`.
    pub(super) fn exporting(&mut self, place: Place, walk: impl FnOnce(&mut Self)) {
        let (binder, import) = (self.found.binders.next_id(), self.found.imports.next_id());
        walk(self);
        for id in self.found.binders.ids_from(binder) {
            let binder = &self.found.binders[id];
            if binder.scope == place.scope && binder.spaces != Spaces::NONE {
                self.export(Exported::Binder(id), place);
            }
        }
        for id in self.found.imports.ids_from(import) {
            let import = &self.found.imports[id];
            if import.scope == place.scope && import.is_open {
                self.export(Exported::Imported(id), place);
            }
        }
    }
}
