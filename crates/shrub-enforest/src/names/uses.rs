//! The places where a name stands and is not bound.

use shrub_group::SmolStr;
use shrub_syntax::TextRange;

use super::{Id, Import, Phase, Scope, Spaces};

/// A name or an operator that refers to something.
#[derive(Debug)]
pub struct Use {
    /// Its value, so `#{a-b}` is there without its marks.
    pub name: SmolStr,
    /// Its token.
    pub range: TextRange,
    /// The innermost scope around it.
    pub scope: Id<Scope>,
    /// `None` if it may be of any, as an export may.
    pub phase: Option<Phase>,
    /// Where it is looked up.
    pub spaces: Spaces,
    /// Where it is looked up if that finds nothing.
    pub fallback: Spaces,
    /// What it is looked up in.
    pub via: Via,
    /// What it stands as.
    pub standing: Standing,
    /// Whether it stands in a template.
    pub is_quoted: bool,
    /// Whether it stands in a form that is not known.
    pub is_in_unknown_form: bool,
}

/// What a name is looked up in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Via {
    /// The scopes around it.
    Scope,
    /// The namespace or the object before its dot.
    Member(Value),
    /// What an import's module offers.
    Import(Id<Import>),
}

/// What is known of the value of an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    /// Nothing.
    Unknown,
    /// It is of a type that the language has built in.
    BuiltIn,
    /// It is what this name stands for.
    Named(Id<Use>),
    /// It comes from a call of this name.
    Result(Id<Use>),
    /// It fits the annotation of this name.
    Instance(Id<Use>),
    /// It is the object of the method around it.
    This,
    /// It is that object, as its class inherits it.
    Base,
}

/// What a use stands as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// An operand or an operator.
    Plain,
    /// The name before the arguments of a call.
    Called,
    /// The target of an assignment.
    Assigned,
    /// A word of a form or an operator of the language, unless a binding hides it.
    Form,
    /// An annotation that no object of a program's own class fits, unless a binding hides it.
    BuiltInType,
    /// A name before a dot that is spelled as a namespace is.
    Qualifier,
    /// The start of a form that is not known.
    UnknownForm,
    /// A name before a block or an `=`, which a form around it may take as a mere label.
    Label,
    /// A name in code that is only shown, or that is too broken to tell.
    Unsure,
    /// A part of what an import takes from. It sees only the imports before it.
    Path,
    /// A symbol, or a name that a syntax pattern matches by its spelling. It refers to nothing.
    Literal,
}
