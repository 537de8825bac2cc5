//! What a table says about names, beyond the [marks](super::marks) in its forms.

use rustc_hash::{FxHashMap, FxHashSet};
use shrub_enforest::language::Context;
use shrub_enforest::names::Value;

/// Each string is some words with spaces between them.
pub(super) struct NamingRow {
    /// The rules for statements.
    pub(super) bodies: &'static str,
    /// The rules whose words no variable can hide.
    pub(super) clauses: &'static str,
    /// The rule for annotations.
    pub(super) annotation: &'static str,
    /// A rule, and the one in its place before a `...`. In `{key: value, ...}` the key is a pattern too.
    pub(super) repeated: Option<(&'static str, &'static str)>,
    /// The opaque rules that have names in them.
    pub(super) opaque: &'static [(&'static str, Reads)],
    /// The words that those know.
    pub(super) modifiers: &'static [(&'static str, Modifier)],
    /// The rules for the block and for the alternatives of a syntax class.
    pub(super) syntax_cases: Option<(&'static str, &'static str)>,
    /// The words for the object of a method.
    pub(super) receivers: &'static [(&'static str, Value)],
    /// The forms that are the same after any prefix.
    pub(super) qualified: &'static str,
    /// The forms of a document that show their arguments as code.
    pub(super) shown: &'static str,
    /// The forms of a document that start a section, the outermost first.
    pub(super) sections: &'static str,
    /// The annotations that no object of a program's own class fits.
    pub(super) built_in: &'static str,
    /// The other words that a pattern takes for a constructor, and so cannot bind.
    pub(super) constructors: &'static str,
    /// The annotations whose values have the members of their one argument.
    pub(super) transparent: &'static str,
    /// That of a library's file.
    pub(super) extension: &'static str,
    pub(super) exports_everything: bool,
}

/// What the names are in terms that hold no expression.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Reads {
    /// Nothing.
    Data,
    /// `'sow($seed)'`: code for later, and escapes.
    Template,
    /// `'$seed, $(row :: Int)'`: each escape binds.
    SyntaxPattern,
    /// `'$a <> $b'`: the same, and the name of the macro.
    MacroPattern,
    /// `'$bed . rows'`: the same, and the name of a member.
    MemberPattern,
    /// `whole | '$a' | '$a $b'`: a syntax class with no name.
    InlineClass,
    /// `'$row: digit+'`
    Regexp,
    /// `a <> b`: an operator and its parameters.
    Operands,
    /// Each is a use.
    Uses,
    /// Each is bound.
    Binders,
    /// Each is a member of some object.
    Members,
    Imports,
    Exports,
    /// `~early test ~lang rhombus`
    ModuleName,
}

/// A word of imports, of exports or of syntax patterns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Modifier {
    As,
    Open,
    Expose,
    Rename,
    Only,
    Except,
    Names,
    AllFrom,
    AllDefined,
    /// It may take a number, and changes no name.
    Phase,
    /// It takes some names, and changes none.
    Aside,
    /// It takes a module, and then the names to import with their types.
    Typed,
    Library,
    File,
    Own,
    Parent,
    Language,
    InlineClass,
    BoundAs,
    /// An annotation follows.
    Annotation,
}

/// As [`NamingRow`], made ready for looking up.
#[derive(Debug)]
pub(crate) struct Naming {
    pub(crate) bodies: Vec<Context>,
    pub(crate) clauses: Vec<Context>,
    /// By [`Context`].
    reads: Vec<Reads>,
    pub(crate) modifiers: FxHashMap<&'static str, Modifier>,
    pub(crate) syntax_cases: Option<(Context, Context)>,
    pub(crate) receivers: &'static [(&'static str, Value)],
    pub(crate) qualified: Vec<&'static str>,
    pub(crate) shown: Vec<&'static str>,
    pub(crate) sections: Vec<&'static str>,
    pub(crate) built_in: FxHashSet<&'static str>,
    pub(crate) constructors: Vec<&'static str>,
    pub(crate) transparent: Vec<&'static str>,
    pub(crate) extension: &'static str,
    pub(crate) exports_everything: bool,
    pub(crate) expression: Context,
    pub(crate) repeated: Option<(Context, Context)>,
    pub(crate) binding: Context,
    pub(crate) annotation: Context,
    pub(crate) definition: Context,
}

impl Naming {
    pub(super) fn new(row: &NamingRow, rules: usize, context: &impl Fn(&str) -> Context) -> Naming {
        let mut reads = vec![Reads::Data; rules];
        for &(rule, how) in row.opaque {
            reads[usize::from(context(rule).0)] = how;
        }
        let modifiers = row.modifiers.iter().flat_map(|&(words, modifier)| {
            words.split_whitespace().map(move |word| (word, modifier))
        });
        Naming {
            bodies: row.bodies.split_whitespace().map(context).collect(),
            clauses: row.clauses.split_whitespace().map(context).collect(),
            reads,
            modifiers: modifiers.collect(),
            syntax_cases: row.syntax_cases.map(|(block, cases)| (context(block), context(cases))),
            receivers: row.receivers,
            qualified: row.qualified.split_whitespace().collect(),
            shown: row.shown.split_whitespace().collect(),
            sections: row.sections.split_whitespace().collect(),
            built_in: row.built_in.split_whitespace().collect(),
            constructors: row.constructors.split_whitespace().collect(),
            transparent: row.transparent.split_whitespace().collect(),
            extension: row.extension,
            exports_everything: row.exports_everything,
            expression: context("expression"),
            repeated: row.repeated.map(|(plain, repeated)| (context(plain), context(repeated))),
            binding: context("binding"),
            annotation: context(row.annotation),
            definition: context("definition"),
        }
    }

    pub(crate) fn reads(&self, context: Context) -> Reads {
        self.reads[usize::from(context.0)]
    }
}
