//! What a name refers to after a dot: in a namespace, or of an object whose class an annotation or a call tells.

use shrub_enforest::names::{
    Binder, NameKind, Scope, ScopeKind, Spaces, Standing, Use, Value, Via,
};

use super::Workspace;
use super::item::Item;
use super::lookup::{Meaning, Query};

/// What is known of the class of an object.
enum Class {
    Unknown,
    /// The language has it built in.
    BuiltIn,
    /// It is the class with this scope, or inherits from it.
    Own(Item<Scope>),
}

impl Workspace<'_> {
    /// What `query` refers to after the dot of `receiver`, which is a value in the table of `used`.
    pub(super) fn member(&self, used: &Item<Use>, receiver: Value, query: Query<'_>) -> Meaning {
        match receiver {
            Value::Base => {
                let Some(class) = class_around(&used.scope()) else { return Meaning::default() };
                return self.inherited(&class, query.name);
            }
            Value::Named(before) => {
                if let Some(found) = self.qualified(used, &used.to(before), query) {
                    return found;
                }
            }
            _ => {}
        }
        match self.class_of(&used.scope(), used, receiver) {
            Class::Unknown => Meaning::UNKNOWN,
            Class::BuiltIn => Meaning::default(),
            // If its class lacks the member, it may be of a subclass.
            Class::Own(class) => Some(self.class_member(&class, query.name))
                .filter(Meaning::is_bound)
                .unwrap_or(Meaning::UNKNOWN),
        }
    }

    /// What `query` refers to in the namespace `before`. `None` if that is a value.
    fn qualified(&self, used: &Item<Use>, before: &Item<Use>, query: Query<'_>) -> Option<Meaning> {
        let namespaces = self.meaning(before);
        let is_namespace = |binder: &&Item<Binder>| self.is_namespace(binder);
        if namespaces.is_bound() && !namespaces.binders.iter().any(|binder| is_namespace(&binder)) {
            return None;
        }
        let added = used.scope().outward().map(|scope| self.added_in(&scope, before, query));
        let mut found =
            Meaning::of(added.into_iter().find(|added| !added.is_empty()).unwrap_or_default());
        if !found.is_bound() {
            for namespace in namespaces.binders.iter().filter(is_namespace) {
                found.add(self.inside(namespace, query.name, query.spaces));
            }
        }
        (found.is_bound() || self.names_namespace(before)).then_some(found)
    }

    fn is_namespace(&self, binder: &Item<Binder>) -> bool {
        self.ultimate(binder).iter().any(|last| last.inside.is_some() || last.import.is_some())
    }

    /// Whether `name` is a namespace of the project, or a path into a library, which has no object of the project.
    fn names_namespace(&self, name: &Item<Use>) -> bool {
        let meaning = self.meaning(name);
        match name.via {
            _ if meaning.is_bound() => {
                meaning.binders.iter().any(|binder| self.is_namespace(binder))
            }
            _ if meaning.doubt.is_some() => false,
            Via::Member(Value::Named(outer)) => {
                self.deeper(|| self.names_namespace(&name.to(outer))) == Some(true)
            }
            Via::Member(_) => false,
            _ => name.standing != Standing::Plain || !name.spaces.meets(Spaces::VALUE),
        }
    }

    /// The definitions of `scope` that add the name to the namespace `before`, as `def beds.count` does.
    fn added_in(
        &self,
        scope: &Item<Scope>,
        before: &Item<Use>,
        query: Query<'_>,
    ) -> Vec<Item<Binder>> {
        let mut added = scope.binders_named(query.name);
        added.retain(|binder| {
            binder.spaces.meets(query.spaces)
                && query.sees(binder)
                && binder.qualifier.is_some_and(|own| {
                    let own = binder.to(own);
                    let (ours, theirs) = (self.meaning(before).binders, self.meaning(&own).binders);
                    ours.first() == theirs.first() && (!ours.is_empty() || own.name == before.name)
                })
        });
        added
    }

    /// What `name` is in the namespace, the class, the module or the import that `namespace` names.
    pub(super) fn inside(&self, namespace: &Item<Binder>, name: &str, spaces: Spaces) -> Meaning {
        let find = || {
            let mut found = Meaning::default();
            if let Some(import) = namespace.import {
                return self.imported(&namespace.to(import), name, spaces);
            } else if let Some(inside) = namespace.inside.map(|inside| namespace.to_scope(inside)) {
                found = self.offered(&inside, name, spaces);
                if inside.kind == ScopeKind::Class && !found.is_bound() {
                    found = self.class_member(&inside, name);
                }
            } else if let Some(original) = namespace.original {
                for other in self.meaning(&namespace.to(original)).binders {
                    found.add(self.inside(&other, name, spaces));
                }
            }
            // What is added to a namespace beside its definition goes wherever that does.
            let mut added = namespace.scope().binders_named(name);
            added.retain(|binder| {
                let qualifier = binder.qualifier.map(|own| self.meaning(&binder.to(own)));
                binder.spaces.meets(spaces)
                    && qualifier.is_some_and(|own| own.binders.contains(namespace))
            });
            if added.is_empty() { found } else { Meaning::of(added) }
        };
        self.deeper(find).unwrap_or(Meaning::UNKNOWN)
    }

    /// The member that a bare name refers to in a method of `class`.
    pub(super) fn bare_member(&self, class: &Item<Scope>, query: Query<'_>) -> Meaning {
        let mut found = Meaning::default();
        if query.spaces.meets(Spaces::VALUE) {
            found.binders = self.class_member(class, query.name).binders;
            found.binders.retain(|member| {
                if member.scope() == *class { query.sees(member) } else { !member.is_private }
            });
        }
        found
    }

    pub(super) fn class_member(&self, class: &Item<Scope>, name: &str) -> Meaning {
        let own = own_members(class, name);
        if own.is_empty() { self.inherited(class, name) } else { Meaning::of(own) }
    }

    /// The nearest members called `name` along each line of inheritance.
    pub(super) fn inherited(&self, class: &Item<Scope>, name: &str) -> Meaning {
        let (mut found, mut classes, mut next) = (Meaning::default(), vec![class.clone()], 0);
        while let Some(class) = classes.get(next).cloned() {
            let own = if next == 0 { Vec::new() } else { own_members(&class, name) };
            for &base in class.bases.iter().filter(|_| own.is_empty()) {
                let Meaning { binders, doubt } = self.meaning(&class.to(base));
                found.add(Meaning { binders: Vec::new(), doubt });
                for base in binders.iter().flat_map(|binder| self.ultimate(binder)) {
                    let inside = base.inside.map(|inside| base.to_scope(inside));
                    classes.extend(inside.filter(|inside| !classes.contains(inside)));
                }
            }
            found.add(Meaning::of(own));
            next += 1;
        }
        if found.is_bound() { Meaning::of(found.binders) } else { found }
    }

    /// The class of `value`, which stands in `scope` and is in the table of `near`.
    fn class_of<T>(&self, scope: &Item<Scope>, near: &Item<T>, value: Value) -> Class {
        let (Value::Named(name) | Value::Result(name) | Value::Instance(name)) = value else {
            return match value {
                Value::BuiltIn => Class::BuiltIn,
                Value::This => class_around(scope).map_or(Class::Unknown, Class::Own),
                _ => Class::Unknown,
            };
        };
        let name = near.to(name);
        let meaning = self.meaning(&name);
        let found = meaning.binders.first().filter(|_| meaning.doubt.is_none());
        let Some(binder) = found.map(|binder| self.ultimate(binder).swap_remove(0)) else {
            return match (value, name.via) {
                _ if name.standing == Standing::BuiltInType && meaning.doubt.is_none() => {
                    Class::BuiltIn
                }
                // `Bed.of(Int)`
                (Value::Instance(_), Via::Member(Value::Named(outer))) => self
                    .deeper(|| self.class_of(scope, near, Value::Instance(outer)))
                    .unwrap_or(Class::Unknown),
                _ => Class::Unknown,
            };
        };
        let is_called = matches!(binder.kind, NameKind::Function | NameKind::Method);
        let holds_it = match (value, binder.kind) {
            (Value::Result(_) | Value::Instance(_), NameKind::Class | NameKind::Interface) => {
                return binder
                    .inside
                    .map_or(Class::Unknown, |inside| Class::Own(binder.to_scope(inside)));
            }
            (Value::Instance(_), kind) => kind == NameKind::Annotation,
            // The cases of a function may differ in what they return.
            (Value::Result(_), _) => is_called && meaning.binders.len() == 1,
            _ => !is_called,
        };
        let class =
            holds_it.then(|| self.deeper(|| self.class_of(&binder.scope(), &binder, binder.value)));
        class.flatten().unwrap_or(Class::Unknown)
    }
}

fn own_members(class: &Item<Scope>, name: &str) -> Vec<Item<Binder>> {
    let mut all = class.binders_named(name);
    all.retain(|binder| binder.kind.is_member());
    all
}

/// The class that `scope` is, or whose method it is in.
pub(super) fn class_around(scope: &Item<Scope>) -> Option<Item<Scope>> {
    scope.outward().find(|scope| scope.kind == ScopeKind::Class)
}
