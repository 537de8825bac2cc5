//! A language's forms and operators: as rows in `rhombus` and `shplait`, and here, made ready for looking up.

mod habits;
mod marks;
mod naming;
mod orders;
mod rhombus;
mod shape;
mod shplait;
mod signs;
mod source;

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};
use shrub_enforest::language::{Context, Precedence, Role};
use shrub_group::{SmolStr, Term};

pub(crate) use self::habits::habit;
pub(crate) use self::marks::{Binds, Mark};
pub(crate) use self::naming::{Modifier, Naming, Reads};
use self::orders::Orders;
pub(crate) use self::shape::{Holder, Piece, Shape};
pub(crate) use self::signs::{Signs, WordStarts};
pub(crate) use self::source::{Declares, Takes};
use self::source::{MethodRow, RuleRow, Source};
use crate::words;

pub(crate) static RHOMBUS: LazyLock<Table> = LazyLock::new(|| Table::new(&rhombus::SOURCE));
pub(crate) static SHPLAIT: LazyLock<Table> = LazyLock::new(|| Table::new(&shplait::SOURCE));

#[derive(Debug)]
pub(crate) struct Table {
    /// A [`Context`] is an index of this.
    rules: Vec<Rule>,
    /// Those of all spaces.
    operators: FxHashSet<SmolStr>,
    pub(crate) operator_starts: WordStarts,
    pub(crate) statements: Vec<Context>,
    pub(crate) unknown_case: Context,
    pub(crate) unknown_argument: Context,
    pub(crate) data: Context,
    pub(crate) orders: Orders,
    pub(crate) declarations: FxHashMap<&'static str, Declares>,
    pub(crate) namespaces: Vec<&'static str>,
    pub(crate) naming: Naming,
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub(crate) role: Role,
    pub(crate) forms: Shapes,
    pub(crate) method: Method,
}

/// As [`MethodRow`].
#[derive(Debug)]
pub(crate) enum Method {
    Forms,
    Operators(Space),
    Opaque { escape: Option<(&'static str, Context)> },
}

/// The operands and operators of expressions, of bindings or of annotations.
#[derive(Debug)]
pub(crate) struct Space {
    pub(crate) operands: Shapes,
    pub(crate) arguments: Context,
    pub(crate) operators: FxHashMap<SmolStr, Vec<Operator>>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Operator {
    pub(crate) takes: Takes<Context>,
    /// `None` if it is not known.
    pub(crate) precedence: Option<Precedence>,
}

#[derive(Debug)]
pub(crate) struct Shapes {
    by_first_word: FxHashMap<&'static str, Vec<(Signs, Shape)>>,
    pub(crate) starts: WordStarts,
    /// Like the others, each is beside what the terms have that fit it.
    wordless: Vec<(Signs, Shape)>,
}

impl Table {
    fn new(source: &Source) -> Table {
        let context = |name: &str| {
            let index = source.rules.iter().position(|rule| rule.name == name);
            Context(index.unwrap_or_else(|| panic!("the table has no rule `{name}`")) as u16)
        };
        let orders = Orders::new(source.orders, source.order_sets);
        let declarations = source.declarations.iter().flat_map(|&(words, declares)| {
            words.split_whitespace().map(move |word| (word, declares))
        });
        let rules =
            Vec::from_iter(source.rules.iter().map(|row| Rule::new(row, &orders, &context)));
        let operators = rules.iter().filter_map(Rule::space).flat_map(|it| it.operators.keys());
        Table {
            operator_starts: WordStarts::new(operators.clone().map(SmolStr::as_str)),
            operators: operators.cloned().collect(),
            rules,
            statements: source.statements.iter().map(|name| context(name)).collect(),
            unknown_case: context("unknown-case"),
            unknown_argument: context("unknown-argument"),
            data: context("data"),
            orders,
            declarations: declarations.collect(),
            namespaces: source.namespaces.split_whitespace().collect(),
            naming: Naming::new(&source.naming, source.rules.len(), &context),
        }
    }

    /// The rule for `context`, or for the top level if that is another grammar's.
    pub(crate) fn rule(&self, context: Context) -> &Rule {
        self.rules.get(usize::from(context.0)).unwrap_or(&self.rules[0])
    }

    /// As [`words::word`], but in `import .beds` the dot starts a path.
    pub(crate) fn word(&self, terms: &[Term]) -> Option<(SmolStr, usize)> {
        let is_import =
            |word: &SmolStr| self.declarations.get(word.as_str()) == Some(&Declares::Imports);
        let is_apart = |dot: &Term| !dot.touches_previous && words::is_operator(dot, ".");
        let has_path = terms.get(1).is_some_and(is_apart)
            && words::identifier(&terms[0]).is_some_and(is_import);
        words::word(if has_path { &terms[..1] } else { terms })
    }

    /// Whether `word` starts a form or is an operator.
    pub(crate) fn knows(&self, word: &str) -> bool {
        self.shapes().any(|shapes| shapes.has_word(word)) || self.has_operator(word)
    }

    /// The forms of each rule and of each space.
    pub(crate) fn shapes(&self) -> impl Iterator<Item = &Shapes> {
        let forms = self.rules.iter().map(|rule| &rule.forms);
        forms.chain(self.rules.iter().filter_map(Rule::space).map(|space| &space.operands))
    }

    pub(crate) fn has_operator(&self, word: &str) -> bool {
        self.operators.contains(word)
    }

    /// The operands and operators of expressions.
    pub(crate) fn expressions(&self) -> Option<&Space> {
        self.rules.iter().filter(|rule| rule.role == Role::Expression).find_map(Rule::space)
    }
}

impl Rule {
    fn space(&self) -> Option<&Space> {
        match &self.method {
            Method::Operators(space) => Some(space),
            _ => None,
        }
    }

    fn new(row: &RuleRow, orders: &Orders, context: &impl Fn(&str) -> Context) -> Rule {
        let method = match row.method {
            MethodRow::Forms => Method::Forms,
            MethodRow::Opaque { escape } => {
                Method::Opaque { escape: escape.map(|(mark, rule)| (mark, context(rule))) }
            }
            MethodRow::Operators { operands, arguments, operators: rows } => {
                let mut operators = FxHashMap::<_, Vec<_>>::default();
                for &(names, takes, options) in rows {
                    let options = Vec::from_iter(options.split_whitespace());
                    for name in names.split_whitespace() {
                        let precedence = orders.precedence(name, &options);
                        assert!(precedence.is_some(), "the table lacks the order of `{name}`");
                        let operator = Operator { takes: resolve(takes, context), precedence };
                        operators.entry(name.into()).or_default().push(operator);
                    }
                }
                let operands = Shapes::new(operands, context);
                Method::Operators(Space { operands, arguments: context(arguments), operators })
            }
        };
        Rule { role: row.role, forms: Shapes::new(row.forms, context), method }
    }
}

fn resolve(takes: Takes<&str>, context: &impl Fn(&str) -> Context) -> Takes<Context> {
    match takes {
        Takes::Prefix => Takes::Prefix,
        Takes::Nothing => Takes::Nothing,
        Takes::Infix => Takes::Infix,
        Takes::Postfix => Takes::Postfix,
        Takes::Suffix => Takes::Suffix,
        Takes::Member => Takes::Member,
        Takes::Assignment => Takes::Assignment,
        Takes::Other(rule) => Takes::Other(context(rule)),
        Takes::Rest(rule) => Takes::Rest(context(rule)),
        Takes::Term(rule) => Takes::Term(context(rule)),
    }
}

impl Shapes {
    fn new(forms: &[&'static str], context: &impl Fn(&str) -> Context) -> Shapes {
        let (mut by_first_word, mut wordless) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for shape in forms.iter().flat_map(|form| shape::shapes(form, context)) {
            let signs = Signs::of_pieces(&shape.pieces);
            let Some(Piece::Word(words)) = shape.pieces.first() else {
                wordless.push((signs, shape));
                continue;
            };
            for &word in words {
                by_first_word.entry(word).or_default().push((signs, shape.clone()));
            }
        }
        Shapes { starts: WordStarts::new(by_first_word.keys().copied()), by_first_word, wordless }
    }

    pub(crate) fn has_word(&self, word: &str) -> bool {
        self.by_first_word.contains_key(word)
    }

    /// The words that start one.
    pub(crate) fn words(&self) -> impl Iterator<Item = &'static str> {
        self.by_first_word.keys().copied()
    }

    /// Those that terms which start with `word` and have `signs` may fit, in the order to try them.
    pub(crate) fn starting_with(
        &self,
        word: Option<&str>,
        signs: Signs,
    ) -> impl Iterator<Item = &Shape> + use<'_> {
        let worded = word.and_then(|word| self.by_first_word.get(word));
        let all = worded.map_or(&[][..], Vec::as_slice).iter().chain(&self.wordless);
        all.filter(move |(needed, _)| signs.includes(*needed)).map(|(_, shape)| shape)
    }
}
