//! What the commands do differently in each notation. Nothing else in this crate asks which one it has.

use shrub_syntax::Notation;

pub(crate) struct Abilities {
    pub(crate) has_formatter: bool,
    /// Whether its structure, and so some of its errors, come from a table of operators.
    pub(crate) needs_operators: bool,
    /// The options of `shrub convert` that it takes, as they stand in a sentence.
    pub(crate) conversions: Option<&'static str>,
}

impl Abilities {
    pub(crate) fn of(notation: Notation) -> Abilities {
        let plain = Abilities { has_formatter: true, needs_operators: false, conversions: None };
        let converting = |options| Abilities { conversions: Some(options), ..plain };
        match notation {
            Notation::Shrubbery2019 => {
                converting("`--layout braces`, `--layout indented` and `--to shrubbery`")
            }
            Notation::Shrubbery | Notation::ShrubberyText | Notation::Shplait => {
                converting("`--layout armored` and `--layout indented`")
            }
            Notation::Sapling => converting("`--to shrubbery`"),
            Notation::Bangra => converting("`--layout coated` and `--layout naked`"),
            Notation::Tuplex => plain,
            Notation::Formula => Abilities { has_formatter: false, needs_operators: true, ..plain },
            // `Notation` is `non_exhaustive`, so the test below stands in for the compiler.
            _ => unreachable!("the abilities of `{notation}` are missing"),
        }
    }
}

#[test]
fn each_notation_has_a_formatter_exactly_if_the_table_says_so() {
    for &notation in Notation::ALL {
        let empty = shrub_syntax::Document::parse("", notation);
        let formatted = shrub_fmt::format(&empty, &shrub_fmt::Options::default());
        assert_eq!(Abilities::of(notation).has_formatter, formatted.is_ok(), "{notation}");
    }
}
