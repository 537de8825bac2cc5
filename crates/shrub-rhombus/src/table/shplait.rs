//! Shplait's forms and operators. Its types stand where Rhombus has annotations.

use shrub_enforest::language::Role;

use super::source::Takes::{Assignment, Infix, Member, Other, Prefix, Term};
use super::source::{Declares, MethodRow, RuleRow, Source, forms, opaque};

pub(super) const SOURCE: Source = Source {
    rules: &[
        forms("body", Role::Part, &["<definition>", "<option>", "<expression>"]),
        forms(
            "definition",
            Role::Statement,
            &[
                "def mutable? <binding> = <expression>",
                "def mutable? <binding> :body",
                "fun <name> (binding) :: <type> :body",
                "fun <name> (binding) :body",
                "type <name> (type)? = <type>",
                "type <name> (type)? |binding",
                "type <name> (type)? ~opaque",
                "import <data>",
                "module <name> :body",
                "macro <macro>",
            ],
        ),
        forms(
            "option",
            Role::Part,
            &[
                "~is/~raises/~throws/~prints/~catch :body",
                "~is/~raises/~throws <expression>",
                "<keyword>",
            ],
        ),
        forms("macro", Role::Part, &["'data' :body", "|macro"]),
        forms("cond-case", Role::Part, &["~else :body", "<expression> :body"]),
        forms("match-case", Role::Part, &["~else :body", "<binding> :body"]),
        forms("unknown-case", Role::Part, &["<data> :body", "<data>"]),
        forms("entry", Role::Part, &["<expression> :body"]),
        opaque("data", None),
        EXPRESSION,
        BINDING,
        TYPE,
    ],
    statements: &["body"],
    orders: &[("addition", "~weaker_than * / mod")],
    order_sets: &[("arithmetic", "addition * / mod")],
    declarations: &[("macro", Declares::Macro), ("import", Declares::Imports)],
    namespaces: "",
};

const EXPRESSION: RuleRow = RuleRow {
    name: "expression",
    role: Role::Expression,
    forms: &[
        "if <expression> |body",
        "cond |cond-case",
        "match <expression> |match-case",
        "fun (binding) :: <type> :body",
        "fun (binding) :body",
        "let/letrec <binding> = <expression> :body",
        "let_cc <name> :body",
        "trace <expression> :body",
        "block/begin/check/try/time :body",
    ],
    method: MethodRow::Operators {
        operands: &[
            "(expression)",
            "[expression]",
            "{entry}",
            "'data'",
            "#'/Char <term>",
            "MutableMap {entry}",
        ],
        arguments: "expression",
        operators: &[
            (".", Member, "~stronger_than ~other"),
            ("*", Infix, "~same_on_left_as / mod"),
            ("/ mod", Infix, ""),
            ("+ -", Infix, "~order addition"),
            ("-", Prefix, "~order addition"),
            ("< <= > >= == !=", Infix, "~weaker_than arithmetic"),
            ("+&", Infix, ""),
            ("!", Prefix, ""),
            ("&&", Infix, "~weaker_than ~other ~stronger_than ||"),
            ("||", Infix, "~weaker_than ~other"),
            ("is_a", Term("data"), ""),
            ("::", Other("type"), ""),
            (":=", Assignment, "~weaker_than ~other"),
        ],
    },
};

const BINDING: RuleRow = RuleRow {
    name: "binding",
    role: Role::Binding,
    forms: &[],
    method: MethodRow::Operators {
        operands: &["(binding)", "[binding]", "'data'"],
        arguments: "binding",
        operators: &[(".", Member, "~stronger_than ~other"), ("::", Other("type"), "")],
    },
};

const TYPE: RuleRow = RuleRow {
    name: "type",
    role: Role::Annotation,
    forms: &[],
    method: MethodRow::Operators {
        operands: &["(type)"],
        arguments: "type",
        operators: &[
            (".", Member, "~stronger_than ~other"),
            ("?", Prefix, "~stronger_than ~other"),
            ("*", Infix, "~stronger_than ::"),
            ("->", Infix, "~weaker_than * ~stronger_than :: ~associativity ~right"),
        ],
    },
};
