//! Rhombus's forms and operators. To add a form, add a line to the rule for the place where it stands.

use shrub_enforest::language::Role;

use super::source::Takes::{
    Assignment, Infix, Member, Nothing, Other, Postfix, Prefix, Rest, Suffix, Term,
};
use super::source::{Declares, MethodRow, RuleRow, Source, forms, opaque};

pub(super) const SOURCE: Source = Source {
    rules: &[
        forms("body", Role::Part, &["<definition>", "<option>", "<expression>"]),
        DEFINITION,
        OPTION,
        EXPRESSION,
        BINDING,
        ANNOTATION,
        CLASS_CLAUSE,
        FOR_CLAUSE,
        opaque("data", None),
        opaque("template", Some(("$", "expression"))),
        // Calls and collections.
        forms("argument", Role::Part, &["&/~& <expression>", "<keyword> :body", "<expression>"]),
        forms("entry", Role::Part, &["& <expression>", "<expression> :body?"]),
        forms("update", Role::Part, &["<name> = <expression>"]),
        forms("element", Role::Part, &["&/~& <binding>", "<keyword> :binding?", "<binding>"]),
        forms(
            "binding-entry",
            Role::Part,
            &["& <binding>", "<expression> :parameter", "<expression>"],
        ),
        forms(
            "annotation-argument",
            Role::Part,
            &["&/~& <annotation>", "<keyword> :annotation", "<annotation>"],
        ),
        // Functions.
        forms(
            "parameter",
            Role::Part,
            &[
                "&/~& <binding>",
                "<keyword> = <expression>",
                "<keyword> :parameter?",
                "<binding> = <expression>",
                "<binding> :body?",
            ],
        ),
        forms(
            "function",
            Role::Part,
            &[
                "<name>? (parameter) ::/:~ <annotation> :body?",
                "<name>? (parameter) :body?",
                "<name>? ::/:~ <annotation> :body? |function",
                "<name>? :body? |function",
            ],
        ),
        forms(
            "operator",
            Role::Part,
            &["(data) ::/:~ <annotation> :body", "<data>? :body? |operator", "<data> :body"],
        ),
        forms("macro", Role::Part, &["'data' :body", "<data>? :body? |macro"]),
        // Cases.
        forms(
            "cond-case",
            Role::Part,
            &["~else :body", "~else <expression>", "<expression> :body"],
        ),
        forms("match-case", Role::Part, &["~else :body", "~else <expression>", "<binding> :body"]),
        forms("syntax-case", Role::Part, &["<data> :syntax-body", "<data>"]),
        forms(
            "syntax-body",
            Role::Part,
            &[
                "field/default/match_def <data> = <expression>",
                "field/default/match_def <data> :body",
                "match_when/match_unless/description :body",
                "match_when/match_unless/description <expression>",
                "kind/fields/root_swap/error_mode <data>",
                "<body>",
            ],
        ),
        forms("each", Role::Part, &["<binding> in <expression>", "<binding> :body"]),
        forms("unknown-case", Role::Part, &["<data> :body", "<data>"]),
        forms("naming", Role::Part, &[":naming", "<binding> = <expression>", "<binding> :body"]),
        forms("reducer", Role::Part, &["values/fold (parameter)", "<annotation>"]),
        // Classes.
        forms(
            "field",
            Role::Part,
            &[
                "private/protected/mutable/immutable/field <field>",
                "<keyword> :field",
                "<name> ::/:~ <annotation> = <expression>",
                "<name> ::/:~ <annotation> :body?",
                "<name> = <expression>",
                "<name> :body?",
                "<parameter>",
            ],
        ),
        forms(
            "property",
            Role::Part,
            &[
                "<name> := <binding> :body",
                "<name> ::/:~ <annotation> :body?",
                "<name> :body?",
                "|property",
            ],
        ),
        forms("class-body", Role::Part, &["<class-clause>", "<body>"]),
        forms("for-body", Role::Part, &["<for-clause>", "<body>"]),
        forms("export", Role::Part, &["meta <data>", "<definition>", "<data>"]),
        // Tests.
        forms("check-body", Role::Part, &["<expectation>", "<definition>", "<checked>", "<body>"]),
        forms(
            "checked",
            Role::Part,
            &[
                "<expression> ~is/~is_now/~prints_like/~prints/~throws <expected>",
                "<expression> ~is_a <annotation>",
                "<expression> ~matches <binding>",
                "<expression> ~completes",
            ],
        ),
        forms("expected", Role::Part, &[":body", "<checked>", "<expression>"]),
        forms(
            "expectation",
            Role::Part,
            &[
                "~is/~is_now/~prints_like/~prints/~throws <expected>",
                "~is_a :annotation",
                "~is_a <annotation>",
                "~matches :binding",
                "~matches <binding>",
            ],
        ),
    ],
    statements: &["body", "class-body", "for-body"],
    orders: &[
        ("member_access", "~stronger_than ~other"),
        ("exponentiation", "~stronger_than comparison ~associativity ~right"),
        ("multiplication", "~weaker_than exponentiation ~stronger_than comparison"),
        (
            "integer_division",
            "~weaker_than multiplication exponentiation ~stronger_than comparison",
        ),
        (
            "addition",
            "~weaker_than integer_division multiplication exponentiation ~stronger_than comparison",
        ),
        ("enumeration", "~weaker_than arithmetic ~stronger_than equivalence ~associativity ~none"),
        ("order_comparison", "~associativity ~none"),
        ("equivalence", "~associativity ~none"),
        ("concatenation", "~weaker_than comparison enumeration arithmetic"),
        ("logical_negation", "~stronger_than equivalence"),
        (
            "logical_conjunction",
            "~weaker_than comparison concatenation enumeration arithmetic logical_negation",
        ),
        (
            "logical_disjunction",
            "~weaker_than comparison concatenation enumeration arithmetic logical_negation \
             logical_conjunction",
        ),
        // Rhombus does this, though its reference has shifts and comparisons elsewhere.
        ("bitwise_negation", "~stronger_than comparison"),
        ("bitwise_shift", "~stronger_than comparison ~weaker_than bitwise_negation"),
        (
            "bitwise_conjunction",
            "~stronger_than comparison ~weaker_than bitwise_negation bitwise_shift",
        ),
        (
            "bitwise_disjunction",
            "~stronger_than comparison ~weaker_than bitwise_negation bitwise_shift bitwise_conjunction",
        ),
        (
            "bitwise_test",
            "~stronger_than equivalence ~weaker_than bitwise_negation bitwise_shift \
             bitwise_conjunction bitwise_disjunction",
        ),
        ("pipeline", "~weaker_than ~other"),
        ("assignment", "~weaker_than ~other"),
    ],
    order_sets: &[
        ("comparison", "equivalence order_comparison"),
        ("arithmetic", "addition integer_division multiplication exponentiation"),
    ],
    declarations: &[
        ("operator", Declares::Operator),
        ("macro expr.macro defn.macro decl.macro decl.nestable_macro", Declares::Macro),
        ("namespace class interface veneer enum", Declares::Namespace),
        ("import", Declares::Imports),
        ("export meta", Declares::Nothing),
    ],
    namespaces: "super math bits system filesystem error annot_meta assign_meta bind_meta class_meta \
                 decl_meta defn_meta entry_point_meta expo_meta expr_meta impo_meta interface_meta \
                 module_path_meta namespace_meta operator_order_meta reducer_meta repet_meta space_meta \
                 statinfo_meta syntax_meta syntax_parameter_meta unquote_bind_meta veneer_meta \
                 TCP UDP str.X str.b str.d str.e str.f str.g str.o str.s str.x",
};

const DEFINITION: RuleRow = forms(
    "definition",
    Role::Statement,
    &[
        "def/let/Closeable.let <binding> = <expression>",
        "def/let/Closeable.let <binding> :body",
        "fun <name> (parameter) ::/:~ <annotation> :body",
        "fun <name> (parameter) :body",
        "fun <name> ::/:~ <annotation> :body? |function",
        "fun <name> :body? |function",
        "Parameter.def/runtime_path.def <field>",
        "guard <expression> |body",
        "guard.let <binding> = <expression> |body",
        "guard.let <binding> :body |body",
        "operator <operator>",
        "class/veneer <name> (field) :class-body?",
        "interface <name> :class-body?",
        "class.together/syntax_class.together :body",
        "enum <name> :data? |data?",
        "annot/annot.def <name> = <annotation>",
        "annot/annot.def/annot.delayed_complete <name> :annotation",
        "syntax_class <name> (parameter)? :syntax-body? |syntax-case?",
        "version_meta.if_at_least/version_meta.if_racket_at_least <data> |body",
        "version_meta.when_at_least/version_meta.when_racket_at_least <data> :body",
        "namespace/module <data> :body",
        "namespace/annot.delayed_declare <name>",
        "import/alias/operator_order.def/operator_order.def_set <data>",
        "export :export",
        "export <export>",
        "meta :body",
        "meta <body>",
        "meta.bridge/syntax_parameter.bridge/syntax_parameter.relet <name> :body",
        "space.enforest/space.transform <name> :body",
        "macro/expr.macro/defn.macro/decl.macro/bind.macro/annot.macro/repet.macro/dot.macro <macro>",
        "defn.sequence_macro/decl.nestable_macro/assign.macro/statinfo.macro/reducer.macro <macro>",
        "impo.macro/impo.modifier/expo.macro/expo.modifier/entry_point.macro <macro>",
        "class_clause.macro/interface_clause.macro/class_and_interface_clause.macro <macro>",
        "veneer_clause.macro/for_clause.macro/immediate_callee.macro/unquote_bind.macro <macro>",
        "pattern_clause.macro/syntax_class_clause.macro <macro>",
        "bind.infoer/bind.oncer/bind.matcher/bind.committer/bind.binder <macro>",
    ],
);

/// The lines that start with a keyword, in the body of `fun`, `try` and others.
const OPTION: RuleRow = forms(
    "option",
    Role::Part,
    &[
        "~catch |match-case",
        "~catch <binding> :body",
        "~order/~stronger_than/~weaker_than/~same_as/~same_on_left_as/~same_on_right_as <data>",
        "~associativity/~name/~who/~op_stx/~all_stx/~doc <data>",
        "~is/~is_now/~prints_like/~prints/~throws <expected>",
        "~into <reducer>",
        "<keyword> :body?",
    ],
);

const CLASS_CLAUSE: RuleRow = forms(
    "class-clause",
    Role::Statement,
    &[
        "private/protected/final/abstract/override <class-clause>",
        "private/protected/final/abstract/override/method/constructor/reconstructor <function>",
        "private/protected/final/abstract/override/method <name> ::/:~ <annotation>",
        "private/protected/final/abstract/override/method/constructor/reconstructor <name>? :body",
        "abstract/method <name>",
        "constructor/reconstructor/expression/binding/annotation ~none/~error",
        "property <property>",
        "field/immutable <field>",
        "extends/implements/internal <data>",
        "expression/binding/annotation/dot <macro>",
        "primitive_property <expression> :body",
    ],
);

const FOR_CLAUSE: RuleRow = forms(
    "for-clause",
    Role::Statement,
    &[
        "each :each",
        "each <each>",
        "keep_when/skip_when/break_when/final_when :body",
        "keep_when/skip_when/break_when/final_when <expression>",
        "keep_let <naming>",
    ],
);

const EXPRESSION: RuleRow = RuleRow {
    name: "expression",
    role: Role::Expression,
    forms: &[
        "if/when/unless <expression> |body",
        "cond |cond-case",
        "match <expression> :body? |match-case",
        "block/try/delay/thread/Continuation.barrier :body",
        "measure.time/measure.memory/measure.time_and_memory :body",
        "fun (parameter) ::/:~ <annotation> :body",
        "fun (parameter) :body",
        "fun ::/:~ <annotation> :body? |function",
        "fun :body? |function",
        "try ~escape_as <name> :body",
        "macro <macro>",
        "for values/fold (parameter) (each)? :for-body",
        "for (each)? :for-body",
        "for <reducer> (each)? :for-body",
        "while <expression> :for-body",
        "recur <name> (parameter) ::/:~ <annotation> :body",
        "recur <name> (parameter) :body",
        "parameterize {entry} :body",
        "check :check-body",
        "check <checked>",
        "Continuation.prompt/Continuation.in <expression>? :body",
        "Continuation.with_mark <expression> = <expression> :body",
        "Port.Input.using/Port.Output.using ~file? <expression> :body",
    ],
    method: MethodRow::Operators {
        operands: &[
            "(expression)",
            "[argument]",
            "{entry}",
            "'template'",
            "#'/Char/Byte <term>",
            "List/PairList/MutableList [argument]",
            "Map/MutableMap/WeakMutableMap/Set/MutableSet/WeakMutableSet {entry}",
            "Map.by/MutableMap.by/WeakMutableMap.by (data) {entry}",
            "Set.by/MutableSet.by/WeakMutableSet.by (data) {entry}",
            "rx/rx_in/ModulePath 'data'",
            "Syntax.literal/Syntax.literal_term/Syntax.literal_group/Syntax.literal_local <term>",
            "Syntax.literal_local_term/Syntax.literal_local_group <term>",
        ],
        arguments: "argument",
        operators: &[
            (". ?. !!.", Member, "~order member_access"),
            ("!!", Suffix, "~order member_access"),
            ("** flonum.**", Infix, "~order exponentiation"),
            ("* / fixnum.* flonum.* flonum./ fixnum.wraparound.*", Infix, "~order multiplication"),
            ("-", Prefix, "~order multiplication"),
            ("fixnum.- flonum.- fixnum.wraparound.-", Prefix, ""),
            ("div mod rem fixnum.div fixnum.mod fixnum.rem", Infix, "~order integer_division"),
            ("+ - fixnum.+ fixnum.- flonum.+ flonum.-", Infix, "~order addition"),
            ("fixnum.wraparound.+ fixnum.wraparound.-", Infix, "~order addition"),
            (".. ..= <.. <..= >.. >..= >=.. >=..=", Infix, "~order enumeration"),
            (".. <.. >.. >=..", Postfix, "~order enumeration"),
            (".. ..=", Prefix, "~order enumeration"),
            ("..", Nothing, "~order enumeration"),
            ("< <= > >= .< .<= .> .>= .= .!=", Infix, "~order order_comparison"),
            ("compare_to compares_equal compares_unequal", Infix, "~order order_comparison"),
            (
                "fixnum.< fixnum.<= fixnum.== fixnum.!= fixnum.>= fixnum.>",
                Infix,
                "~order order_comparison",
            ),
            (
                "flonum.< flonum.<= flonum.== flonum.!= flonum.>= flonum.>",
                Infix,
                "~order order_comparison",
            ),
            ("== != === is_now is_same_number_or_object", Infix, "~order equivalence"),
            ("in !in !is_now", Infix, "~order equivalence ~associativity ~left"),
            ("is_a !is_a", Other("annotation"), "~order equivalence"),
            ("matches !matches", Other("binding"), "~order equivalence"),
            ("++ +&", Infix, "~order concatenation"),
            ("+/", Infix, "~weaker_than ++"),
            ("!", Prefix, "~order logical_negation"),
            ("&&", Infix, "~order logical_conjunction"),
            ("||", Infix, "~order logical_disjunction"),
            ("bits.not fixnum.bits.not", Prefix, "~order bitwise_negation"),
            ("bits.and fixnum.bits.and", Infix, "~order bitwise_conjunction"),
            (
                "bits.or bits.xor fixnum.bits.or fixnum.bits.xor",
                Infix,
                "~order bitwise_disjunction",
            ),
            ("bits.<< bits.>> fixnum.bits.<< fixnum.bits.>>", Infix, "~order bitwise_shift"),
            ("fixnum.bits.logical.>> fixnum.wraparound.bits.<<", Infix, "~order bitwise_shift"),
            ("bits.?", Infix, "~order bitwise_test"),
            ("compose ∘ compose_values", Infix, ""),
            ("with", Term("update"), "~weaker_than ~other"),
            ("|> ?> <|", Infix, "~order pipeline"),
            (":: :~", Other("annotation"), "~weaker_than ~other"),
            (":=", Assignment, "~order assignment"),
            ("throw", Prefix, "~weaker_than ~other"),
        ],
    },
};

const BINDING: RuleRow = RuleRow {
    name: "binding",
    role: Role::Binding,
    forms: &["pattern <data>", "mutable <name> ::/:~ <annotation>", "mutable <name>"],
    method: MethodRow::Operators {
        operands: &[
            "(binding)",
            "[element]",
            "{binding-entry}",
            "'data'",
            "#'/Char/Byte/is_now <term>",
            "List/PairList/MutableList [element]",
            "Map/ReadableMap/Set/ReadableSet {binding-entry}",
            "Map.by/Set.by (data) {binding-entry}",
            "rx/rx_in 'data'",
        ],
        arguments: "element",
        operators: &[
            (".", Member, "~order member_access"),
            ("!!", Suffix, "~order member_access"),
            ("!", Prefix, "~order logical_negation"),
            ("&&", Infix, "~order logical_conjunction"),
            ("||", Infix, "~order logical_disjunction"),
            (".. ..= <.. <..=", Infix, "~order enumeration ~weaker_than matches"),
            (".. <..", Postfix, "~order enumeration"),
            (".. ..=", Prefix, "~order enumeration"),
            (":: :~", Other("annotation"), "~weaker_than ~other"),
            ("as", Term("data"), "~weaker_than ~other"),
            ("when unless", Rest("expression"), "~weaker_than ~other :: :~ as"),
            ("where", Rest("naming"), "~weaker_than ~other :: :~ as"),
            ("described_as", Rest("data"), "~weaker_than ~other :: :~ as"),
        ],
    },
};

const ANNOTATION: RuleRow = RuleRow {
    name: "annotation",
    role: Role::Annotation,
    forms: &[],
    method: MethodRow::Operators {
        operands: &[
            "(annotation-argument)",
            "[annotation-argument]",
            "#' <term>",
            "~any",
            "matching (binding)",
            "satisfying/converting/Any.of/Any.to_boolean (argument)",
            "Int.in/Real.in/Real.at_least/Real.at_most/Real.above/Real.below (argument)",
        ],
        arguments: "annotation-argument",
        operators: &[
            (".", Member, "~order member_access"),
            ("!", Prefix, "~order logical_negation"),
            ("&&", Infix, "~order logical_conjunction"),
            ("||", Infix, "~order logical_disjunction"),
            ("->", Infix, "~stronger_than && || :: :~ ~associativity ~right"),
        ],
    },
};
