//! The rows that a language's table is written in.

use shrub_enforest::language::Role;

use super::naming::NamingRow;

pub(super) struct Source {
    /// The first is for the top level, and for the blocks of forms that are not known. `unknown-case` is for
    /// their alternatives, which are more often variants or patterns than code. `unknown-argument` is for their
    /// parentheses, where `size :: Int` may well be a parameter.
    pub(super) rules: &'static [RuleRow],
    /// The rules that code which comes alone may be read by.
    pub(super) statements: &'static [&'static str],
    /// Each with its options.
    pub(super) orders: &'static [(&'static str, &'static str)],
    pub(super) order_sets: &'static [(&'static str, &'static str)],
    /// The words that start a group which changes how the rest of its file is read.
    pub(super) declarations: &'static [(&'static str, Declares)],
    /// Those that need no import, and whose names do not tell. One that is also a common name of a variable is
    /// listed with each of its members. `*` stands for any start.
    pub(super) namespaces: &'static str,
    pub(super) naming: NamingRow,
}

/// A way to read a run of terms. [`shape`](super::shape) says how its forms are written.
pub(super) struct RuleRow {
    pub(super) name: &'static str,
    pub(super) role: Role,
    /// Each takes all that is left of the run. The first that fits is used.
    pub(super) forms: &'static [&'static str],
    pub(super) method: MethodRow,
}

pub(super) enum MethodRow {
    /// The run is one of the forms.
    Forms,
    /// The run is operands with operators between them, and a form is an operand.
    Operators {
        /// Forms that end by themselves, so that an operator may follow.
        operands: &'static [&'static str],
        /// The rule for the groups of a call and of an index.
        arguments: &'static str,
        /// Each has some names, what they take, and their options.
        operators: &'static [(&'static str, Takes<&'static str>, &'static str)],
    },
    /// The run is not taken apart, nor is what it holds, but for the parentheses after this operator, which are
    /// read by this rule.
    Opaque { escape: Option<(&'static str, &'static str)> },
}

/// The operands of an operator. `R` names a rule.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Takes<R> {
    /// `-a`
    Prefix,
    /// `..`
    Nothing,
    /// `a + b`
    Infix,
    /// `a ..`
    Postfix,
    /// `a!!`, which binds as a call does.
    Suffix,
    /// `a.b`, which binds as a call does.
    Member,
    /// `a := b`, whose left side is a name, a member or an index.
    Assignment,
    /// `a is_a B`, whose right side goes on as long as the operators of this rule bind more tightly.
    Other(R),
    /// `a when b`, whose right side is all the rest.
    Rest(R),
    /// `a with (b = 1)`, whose right side is one term.
    Term(R),
}

/// What a group declares.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Declares {
    Operator,
    Macro,
    /// A macro whose uses are definitions.
    DefiningMacro,
    Namespace,
    Imports,
    /// Whatever the terms after this word do.
    Nothing,
}

pub(super) const fn forms(
    name: &'static str,
    role: Role,
    forms: &'static [&'static str],
) -> RuleRow {
    RuleRow { name, role, forms, method: MethodRow::Forms }
}

pub(super) const fn opaque(
    name: &'static str,
    escape: Option<(&'static str, &'static str)>,
) -> RuleRow {
    RuleRow { name, role: Role::Data, forms: &[], method: MethodRow::Opaque { escape } }
}
