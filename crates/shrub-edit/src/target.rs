use shrub_syntax::view::{Alternative, Alternatives, AtForm, Atom, Block, Bracketed, Group, Term};
use shrub_syntax::{SyntaxElement, SyntaxKind, SyntaxNode, TextRange, TextSize};

use crate::origin::Origin;

/// What an edit acts on: a term, a group or an alternative, or a run of neighbouring ones. It serves for any
/// document that has the text of the one that it was made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Target {
    pub(crate) range: TextRange,
    pub(crate) level: Level,
    pub(crate) outline: Outline,
    pub(crate) origin: Origin,
}

/// What tells a term that has no marks of its own from its content, which has the same range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Outline {
    Block,
    /// The brackets that an at-form puts around a text have the range of its parentheses.
    Brackets,
    OtherTerm,
    /// Several terms, or what is no term.
    Run,
}

/// What a list is a list of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Level {
    Terms,
    Groups,
    Alternatives,
}

impl Target {
    /// The top-level sequence, as something to append to. No syntax has an empty range.
    pub(crate) const DOCUMENT: Target = Target {
        range: TextRange::empty(TextSize::new(0)),
        level: Level::Groups,
        outline: Outline::Run,
        origin: Origin::Implied,
    };

    /// The group, alternative or term that `node` is, if it is one. A token is a term, or nothing.
    pub fn of_node(node: impl Into<SyntaxElement>) -> Option<Target> {
        let element = node.into();
        let node = element.as_node().cloned();
        (node.clone().and_then(Group::cast).as_ref().map(Target::from))
            .or_else(|| node.and_then(Alternative::cast).as_ref().map(Target::from))
            .or_else(|| Term::cast(element).as_ref().map(Target::from))
    }

    /// Whether it may be used for the document of `origin`.
    pub(crate) fn is_from(self, origin: Origin) -> bool {
        self.origin == origin || self.origin == Origin::Implied
    }

    /// The run from this target through `last`, which must be of the same kind and in the same list.
    pub fn through(self, last: impl Into<Target>) -> Target {
        let last = last.into();
        let range = self.range.cover(last.range);
        Target {
            range,
            origin: if last.origin == self.origin { self.origin } else { Origin::Mixed },
            outline: if range == self.range { self.outline } else { Outline::Run },
            ..self
        }
    }

    /// If it is terms, the group that they may be all of.
    pub(crate) fn as_group(self) -> Option<Target> {
        (self.level == Level::Terms).then_some(Target { level: Level::Groups, ..self })
    }

    /// From its first token to its last.
    pub fn range(self) -> TextRange {
        self.range
    }
}

/// Such a group has the range of the group in that list.
fn is_one_naked_list(group: SyntaxElement) -> bool {
    let list = group.as_node().and_then(SyntaxNode::first_child);
    list.is_some_and(|list| {
        list.kind() == SyntaxKind::NakedList && list.text_range() == group.text_range()
    })
}

macro_rules! targets {
    ($($view:ty => $level:ident),*) => {$(
        impl From<&$view> for Target {
            fn from(view: &$view) -> Target {
                let outline = match (Level::$level, view.syntax().kind()) {
                    (Level::Terms, SyntaxKind::Block) => Outline::Block,
                    (Level::Terms, _) => Outline::OtherTerm,
                    (Level::Groups, _) if is_one_naked_list(view.syntax().clone().into()) => Outline::OtherTerm,
                    _ => Outline::Run,
                };
                let element = SyntaxElement::from(view.syntax().clone());
                let origin = element.parent().map_or(Origin::Implied, |parent| Origin::of_node(&parent));
                Target { range: view.range(), level: Level::$level, outline, origin }
            }
        }
    )*};
}

targets!(Term => Terms, Bracketed => Terms, Block => Terms, Alternatives => Terms, AtForm => Terms, Group => Groups, Alternative => Alternatives);

impl From<&Atom> for Target {
    fn from(atom: &Atom) -> Target {
        Target {
            range: atom.syntax().text_range(),
            level: Level::Terms,
            outline: Outline::OtherTerm,
            origin: atom.syntax().parent().map_or(Origin::Implied, |group| Origin::of_node(&group)),
        }
    }
}
