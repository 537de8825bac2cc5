//! What is known of a sequence while it is being written.

use super::Opener;
use crate::pen::{Leeway, Place, Role};

/// The places that the later lines of a sequence depend on.
pub(super) struct Sequence {
    pub(super) start: Place,
    /// The role of the node itself, which its `|` has if a `#//` comes first.
    pub(super) own: Role,
    /// The role of the first group.
    pub(super) first: Role,
    /// Where the first group starts. It is the anchor of the later ones.
    pub(super) level: Option<Place>,
    pub(super) opener: Option<Opener>,
    pub(super) bar: Option<Place>,
    /// A `\` that starts the line of the next group, and stands for it.
    pub(super) backslash: Option<Place>,
    /// Whether the first group does, which puts the level half a column further right.
    pub(super) starts_with_bar: bool,
}

impl Sequence {
    pub(super) fn group_role(&self) -> Role {
        self.level.map_or(self.first, |level| level.aligned().with(Leeway::None))
    }

    /// Where a group may start that follows other code on its line. Further left, its block would take
    /// in the groups after it.
    ///
    /// ```text
    /// a: f(
    /// ); b:
    /// ```
    pub(super) fn inline_role(&self) -> Option<Role> {
        self.level.or(self.owner()).map(|anchor| anchor.aligned().with(Leeway::Right))
    }

    /// For an open block or alternative, the place that all in it must be right of.
    pub(super) fn owner(&self) -> Option<Place> {
        (self.opener.is_none() && self.first.leeway == Leeway::Right).then_some(self.first.anchor)
    }
}
