//! What a name would be at one place of a walk.

use shrub_enforest::names::{Definition, Id, Phase, Scope, Spaces};
use shrub_syntax::TextSize;

use crate::table::Binds;

#[derive(Clone, Copy)]
pub(super) struct Place {
    /// Where uses are looked up.
    pub(super) scope: Id<Scope>,
    /// Where names are bound.
    pub(super) target: Id<Scope>,
    pub(super) phase: Phase,
    pub(super) names: NamesAre,
    pub(super) binds: Binds,
    pub(super) seen: Seen,
    /// Where the outermost pattern around it ends.
    pub(super) pattern_end: Option<TextSize>,
    pub(super) definition: Definition,
    /// Where a use is looked up if its own space has no such name.
    pub(super) fallback: Spaces,
    /// Whether a definition could start here.
    pub(super) is_statement: bool,
    /// The outermost scope of the template around it.
    pub(super) template: Option<Id<Scope>>,
    pub(super) trust: Trust,
}

/// What a name in a form's `<name>` or in a pattern is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum NamesAre {
    Bound,
    /// Bound, and in a namespace if it has dots.
    Defined,
    /// Bound as the member that it inherits.
    Overriding,
    /// Bound as another name for the class with this scope.
    AlsoFor(Id<Scope>),
    Used,
    Members,
    Bases,
}

/// Which code of its scope sees a name.
#[derive(Clone, Copy)]
pub(super) enum Seen {
    Everywhere,
    /// The rest of its pattern, and the code from here on.
    From(TextSize),
    /// The code before it too.
    ExceptUpTo(TextSize),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Trust {
    Known,
    InUnknownForm,
    /// The names may be no code at all.
    Unsure,
}

impl Place {
    pub(super) const TOP: Place = Place {
        scope: Id::TOP,
        target: Id::TOP,
        phase: 0,
        names: NamesAre::Bound,
        binds: Binds::VARIABLE,
        seen: Seen::Everywhere,
        pattern_end: None,
        definition: Definition::NONE,
        fallback: Spaces::NONE,
        is_statement: true,
        template: None,
        trust: Trust::Known,
    };

    /// At the start of code in `scope`, where the marks of the forms around it no longer count.
    pub(super) fn within(self, scope: Id<Scope>) -> Place {
        Place {
            scope,
            target: scope,
            phase: self.phase,
            definition: self.definition,
            is_statement: false,
            template: self.template,
            trust: self.trust,
            ..Place::TOP
        }
    }

    /// As [`Place::within`], in the same scope.
    pub(super) fn afresh(self) -> Place {
        self.within(self.scope)
    }

    pub(super) fn trusting(self, trust: Trust) -> Place {
        Place { trust: self.trust.max(trust), ..self }
    }

    pub(super) fn shifted(self, phases: Phase) -> Place {
        Place { phase: self.phase.saturating_add(phases), ..self }
    }
}
