//! The places that bind a name.

use std::ops::BitOr;

use shrub_group::SmolStr;
use shrub_syntax::{TextRange, TextSize};

use super::{Id, Import, Phase, Scope, Use, Value};

/// A place that binds a name. Several may bind one thing, as the cases of a function do.
#[derive(Debug)]
pub struct Binder {
    /// Its value, so `#{a-b}` and the keyword `~a` are there without their marks.
    pub name: SmolStr,
    /// Its token.
    pub range: TextRange,
    /// What it names.
    pub kind: NameKind,
    /// The kinds of use that can refer to it. With none, only an import or an export leads to it.
    pub spaces: Spaces,
    /// Where it is bound.
    pub scope: Id<Scope>,
    /// `None` if it holds in any, as an import does.
    pub phase: Option<Phase>,
    /// The part of its scope that sees it.
    pub visibility: Visibility,
    /// The code that defines it.
    pub definition: Definition,
    /// The namespace that it is added to, as in `def beds.count`.
    pub qualifier: Option<Id<Use>>,
    /// The name that it stands for: what an import exposes or renames, or the method that it overrides.
    pub original: Option<Id<Use>>,
    /// The scope of its members.
    pub inside: Option<Id<Scope>>,
    /// The import that it is the prefix of.
    pub import: Option<Id<Import>>,
    /// What it holds, or for a function what that returns.
    pub value: Value,
    /// The parameters of a function, or the fields that a class is made from.
    pub parameters: Option<Box<[Parameter]>>,
    /// For a macro, where it may bind the names of its input.
    pub reach: Reach,
    /// Whether it is a member that a subclass does not see.
    pub is_private: bool,
    /// Whether it stands in a template.
    pub is_quoted: bool,
    /// Set if it only may be a binder.
    pub suspect: Option<Suspect>,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NameKind {
    /// A value that a definition or a pattern names.
    Variable,
    /// A parameter of a function or an operator.
    Parameter,
    /// A variable of a syntax pattern that is also a field of its syntax class.
    Capture,
    /// A function.
    Function,
    /// An operator.
    Operator,
    /// A macro of any space.
    Macro,
    /// A class or a veneer.
    Class,
    /// An interface.
    Interface,
    /// An enumeration, or a type with variants.
    Enum,
    /// A case of an enumeration, or a variant.
    Case,
    /// An annotation, a type or a syntax class.
    Annotation,
    /// A field of a class.
    Field,
    /// A property of a class.
    Property,
    /// A method of a class.
    Method,
    /// A namespace.
    Namespace,
    /// A submodule.
    Module,
    /// The prefix of an import, where `as` names it.
    Prefix,
    /// The prefix of an import, where its module's path names it.
    Path,
    /// A name that an import or an export gives to something else.
    Alias,
    /// The title of a section in a document. The outermost have the depth 0.
    Section(u8),
}

impl NameKind {
    /// Whether it is a title, which no use can refer to.
    pub fn is_section(self) -> bool {
        matches!(self, NameKind::Section(_))
    }

    /// Whether it is reached through an object.
    pub fn is_member(self) -> bool {
        matches!(self, NameKind::Field | NameKind::Property | NameKind::Method)
    }
}

/// A set of the kinds of place that each have bindings of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Spaces(u8);

impl Spaces {
    /// No place.
    pub const NONE: Spaces = Spaces(0);
    /// Expressions and definitions.
    pub const VALUE: Spaces = Spaces(1);
    /// Patterns.
    pub const BINDING: Spaces = Spaces(2);
    /// Annotations and types.
    pub const ANNOTATION: Spaces = Spaces(4);
    /// Before a dot.
    pub const NAMESPACE: Spaces = Spaces(8);
    /// Syntax classes, clauses, and the spaces that a program adds.
    pub const OTHER: Spaces = Spaces(16);
    /// After the dot of an object.
    pub const MEMBER: Spaces = Spaces(32);
    /// The submodules in a module's path.
    pub const MODULE: Spaces = Spaces(64);
    /// All in which a name can be imported or exported.
    pub const ANY: Spaces = Spaces(31);

    /// Whether the two have a space in common.
    pub fn meets(self, other: Spaces) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Spaces {
    type Output = Spaces;

    fn bitor(self, other: Spaces) -> Spaces {
        Spaces(self.0 | other.0)
    }
}

/// The part of its scope that sees a binder.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Visibility {
    /// Whether only the code after it does. It then hides the earlier ones of its name.
    pub is_sequential: bool,
    /// Code that does not, such as the right side of its `let`.
    pub except: TextRange,
}

/// The form that a binder belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Definition {
    /// All of it.
    pub range: TextRange,
    /// Where the terms before its block and its alternatives end.
    pub header_end: TextSize,
}

impl Definition {
    /// No form.
    pub const NONE: Definition =
        Definition { range: TextRange::empty(TextSize::new(0)), header_end: TextSize::new(0) };
}

/// One parameter, as a call sees it.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// All of it.
    pub range: TextRange,
    /// Without its mark.
    pub keyword: Option<SmolStr>,
    /// Whether it takes all further arguments that have no keyword.
    pub is_rest: bool,
}

/// Where a macro may bind the names of its input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// It binds none.
    Nowhere,
    /// In the rest of that input, as a loop does.
    Inside,
    /// Also in the scope around it, as a definition does.
    Around,
}

/// A name in the input of an unknown form, at a place where a pattern could stand.
#[derive(Clone, Copy, Debug)]
pub struct Suspect {
    /// The name that starts the form. The form's code is the binder's [`Definition`].
    pub form: Id<Use>,
    /// Whether the form looks as one that binds does, with a block or an `=`.
    pub is_likely: bool,
    /// Whether the form stands where a definition may.
    pub is_statement: bool,
}
