//! Shplait's forms and operators. Its types stand where Rhombus has annotations.

use shrub_enforest::language::Role;

use super::naming::{Modifier, NamingRow, Reads};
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
                "fun @function <name> @scope @parameters (binding) :: <type> :body",
                "fun @function <name> @scope @parameters (binding) :body",
                "type @annotation <name> (type)? = <type>",
                "type @type <name> (type)? |variant",
                "type @annotation <name> (type)? ~opaque",
                "import <imports>",
                "module <module-name> @splice :body",
                "macro @macro <macro>",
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
        forms("macro", Role::Part, &["'macro-pattern' @meta :body", "|macro"]),
        forms("cond-case", Role::Part, &["~else :body", "<expression> :body"]),
        forms("match-case", Role::Part, &["~else :body", "@scope <binding> :body"]),
        forms("unknown-case", Role::Part, &["<data> :body", "<data>"]),
        forms("unknown-argument", Role::Part, &["<expression>"]),
        forms("entry", Role::Part, &["<expression> :body"]),
        forms("variant", Role::Part, &["@variant <name> @inside @fields (binding)", "<binding>"]),
        opaque("data", None),
        opaque("template", None),
        opaque("syntax-pattern", None),
        opaque("macro-pattern", None),
        opaque("uses", None),
        opaque("imports", None),
        opaque("module-name", None),
        EXPRESSION,
        BINDING,
        TYPE,
    ],
    statements: &["body"],
    orders: &[("addition", "~weaker_than * / mod")],
    order_sets: &[("arithmetic", "addition * / mod")],
    declarations: &[("macro", Declares::Macro), ("import", Declares::Imports)],
    namespaces: "",
    naming: NAMING,
};

const NAMING: NamingRow = NamingRow {
    bodies: "body",
    clauses: "",
    annotation: "type",
    repeated: None,
    opaque: &[
        ("template", Reads::Template),
        ("syntax-pattern", Reads::SyntaxPattern),
        ("macro-pattern", Reads::MacroPattern),
        ("uses", Reads::Uses),
        ("imports", Reads::Imports),
        ("module-name", Reads::ModuleName),
    ],
    modifiers: &[
        ("open", Modifier::Open),
        ("typed", Modifier::Typed),
        ("~as", Modifier::As),
        ("lib", Modifier::Library),
        ("file", Modifier::File),
    ],
    syntax_cases: None,
    receivers: &[],
    qualified: "",
    shown: "",
    sections: "",
    built_in: "",
    constructors: "values",
    transparent: "",
    extension: "rhm",
    exports_everything: true,
};

const EXPRESSION: RuleRow = RuleRow {
    name: "expression",
    role: Role::Expression,
    forms: &[
        "if <expression> |body",
        "cond |cond-case",
        "match <expression> |match-case",
        "fun @scope @parameters (binding) :: <type> :body",
        "fun @scope @parameters (binding) :body",
        "let @scope @let <binding> = <expression> @in :body",
        "letrec @scope <binding> = <expression> :body",
        "let_cc @scope <name> :body",
        "trace <expression> :body",
        "block/begin/check/try/time :body",
    ],
    method: MethodRow::Operators {
        operands: &[
            "(expression)",
            "[expression]",
            "{entry}",
            "'template'",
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
            ("is_a", Term("uses"), ""),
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
        operands: &["(binding)", "[binding]", "'syntax-pattern'", "mutable <name>"],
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
