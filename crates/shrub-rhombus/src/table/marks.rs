//! The marks in a form's shape that say what it binds, and where.
//!
//! A name in a pattern, or at a `<name>`, is bound in the scope that the form stands in, as a variable that all of
//! that scope sees. A block of statements is a scope of its own. Marks change that, for the pieces after them:
//!
//! ```text
//! fun @function <name> @scope @parameters (parameter) :body
//! let @let <binding> = @value <expression>
//! ```

use shrub_enforest::names::{NameKind, Spaces};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mark {
    /// `@function`, `@class` and the like: what the names stand for.
    Binds(Binds),
    /// `@use`: the names are uses.
    Use,
    /// `@member`: the name is a member of some object.
    Member,
    /// `@bases`: the names are uses, of what the class inherits from.
    Bases,
    /// `@defines`: a name with dots is added to its namespace, and is no constant to match.
    Defines,
    /// `@named`: the keyword also binds its name.
    Named,
    /// `@value`: the name before holds the value of the next piece.
    Value,
    /// `@override`: the name is that of an inherited member.
    Override,
    /// `@exported`: what the next piece binds is exported.
    Exported,
    /// `@same`: the name has the members of the class that the form stands in.
    Same,
    /// `@private`: a subclass does not see the member.
    Private,
    /// `@constructor`: the parameters of the function are those of the class that the form stands in.
    Constructor,

    /// `@scope`: a new scope.
    Scope,
    /// `@inside`: a new scope, with the members of the name before.
    Inside,
    /// `@opened`: a new scope, whose exports the scope around it sees.
    Opened,
    /// `@options`: a new scope that the next block shares with the cases after it. Those bind their names outside it.
    Options,
    /// `@splice`: the next block is no scope of its own.
    Splice,
    /// `@outer`: the scope around the one that the form stands in.
    Outer,
    /// `@isolated`: the scope that the form stands in sees nothing around it.
    Isolated,
    /// `@meta`: code that runs while the code around it is expanded.
    Meta,
    /// `@back`: the end of `@meta`.
    Back,

    /// `@let`: the names are seen only from `@in` on, or else after the form.
    Let,
    /// `@in`
    In,
    /// `@in-loop`: as `@in`, but after the block's first group if that is a clause.
    InLoop,
    /// `@together`: the names in the next piece are seen only after it.
    Together,
    /// `@throughout`: the code before the names sees them too.
    Throughout,
    /// `@parameters` and `@fields`: each group of the next piece is seen only after itself, and a call gives them.
    Parameters(Binds),
}

/// What a name is bound as.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Binds {
    pub(crate) kind: NameKind,
    pub(crate) spaces: Spaces,
}

impl Binds {
    pub(crate) const VARIABLE: Binds = Binds { kind: NameKind::Variable, spaces: Spaces::VALUE };
    pub(crate) const PARAMETER: Binds = Binds { kind: NameKind::Parameter, spaces: Spaces::VALUE };
    const FIELD: Binds = Binds { kind: NameKind::Field, spaces: Spaces::MEMBER };
}

impl Mark {
    pub(super) fn named(name: &str) -> Mark {
        let binds = |kind, spaces| Mark::Binds(Binds { kind, spaces });
        let (value, annotation, namespace) = (Spaces::VALUE, Spaces::ANNOTATION, Spaces::NAMESPACE);
        match name {
            "parameter" => Mark::Binds(Binds::PARAMETER),
            "capture" => binds(NameKind::Capture, value),
            "function" => binds(NameKind::Function, value),
            "operator" => binds(NameKind::Operator, value),
            "macro" => binds(NameKind::Macro, value),
            "binding-macro" => binds(NameKind::Macro, Spaces::BINDING),
            "annotation-macro" => binds(NameKind::Macro, annotation),
            "other-macro" => binds(NameKind::Macro, Spaces::OTHER),
            "alias" => binds(NameKind::Alias, Spaces::ANY),
            "class" => binds(NameKind::Class, value | Spaces::BINDING | annotation | namespace),
            "interface" => binds(NameKind::Interface, value | annotation | namespace),
            "enum" => binds(NameKind::Enum, annotation | namespace),
            "case" => binds(NameKind::Case, value | Spaces::BINDING),
            "type" => binds(NameKind::Enum, annotation),
            "variant" => binds(NameKind::Case, value | Spaces::BINDING | namespace),
            "annotation" => binds(NameKind::Annotation, annotation),
            "syntax-class" => binds(NameKind::Annotation, Spaces::OTHER),
            "namespace" => binds(NameKind::Namespace, namespace),
            "field" => Mark::Binds(Binds::FIELD),
            "property" => binds(NameKind::Property, Spaces::MEMBER),
            "method" => binds(NameKind::Method, Spaces::MEMBER),
            "use" => Mark::Use,
            "member" => Mark::Member,
            "bases" => Mark::Bases,
            "defines" => Mark::Defines,
            "named" => Mark::Named,
            "value" => Mark::Value,
            "override" => Mark::Override,
            "exported" => Mark::Exported,
            "constructor" => Mark::Constructor,
            "private" => Mark::Private,
            "same" => Mark::Same,
            "scope" => Mark::Scope,
            "inside" => Mark::Inside,
            "opened" => Mark::Opened,
            "options" => Mark::Options,
            "splice" => Mark::Splice,
            "outer" => Mark::Outer,
            "isolated" => Mark::Isolated,
            "meta" => Mark::Meta,
            "back" => Mark::Back,
            "let" => Mark::Let,
            "in" => Mark::In,
            "in-loop" => Mark::InLoop,
            "together" => Mark::Together,
            "throughout" => Mark::Throughout,
            "parameters" => Mark::Parameters(Binds::PARAMETER),
            "fields" => Mark::Parameters(Binds::FIELD),
            _ => panic!("the table has no mark `@{name}`"),
        }
    }
}
