//! What the commands do differently in each notation. Nothing else in this crate asks which one it has.

use shrub_group::Sexp;
use shrub_syntax::Notation;

pub(crate) struct Abilities {
    /// Whether its structure, and so some of its errors, come from a table of operators.
    pub(crate) needs_operators: bool,
    /// The options of `shrub convert` that it takes, as they stand in a sentence.
    pub(crate) conversions: Option<&'static str>,
}

impl Abilities {
    pub(crate) fn of(notation: Notation) -> Abilities {
        let plain = Abilities { needs_operators: false, conversions: None };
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
            Notation::Tuplex => converting("`--layout braces` and `--layout indented`"),
            Notation::Formula => Abilities { needs_operators: true, ..plain },
            // `Notation` is `non_exhaustive`, so the test below stands in for the compiler.
            _ => unreachable!("the abilities of `{notation}` are missing"),
        }
    }
}

/// The notation whose S-expression `sexp` is, by its first word. Any list could be a value of Bangra.
pub(crate) fn notation_of(sexp: &Sexp<'_>, wanted: Option<Notation>) -> Option<Notation> {
    match sexp.tagged() {
        _ if wanted == Some(Notation::Bangra) => wanted,
        Some(("multi", _)) => Some(Notation::Shrubbery),
        Some(("top", _)) => Some(Notation::Shrubbery2019),
        Some(("brackets", _)) => Some(Notation::ShrubberyText),
        Some(("#%all", _)) => Some(Notation::Sapling),
        Some(("formula", _)) => Some(Notation::Formula),
        _ => None,
    }
}

#[test]
fn each_notation_has_conversions_exactly_if_it_has_a_layout_or_an_heir() {
    for &notation in Notation::ALL {
        let empty = shrub_syntax::Document::parse("", notation);
        let has_layout = shrub_fmt::Layout::ALL.iter().any(|layout| layout.exists_in(notation));
        let has_heir = shrub_fmt::modernize(&empty, &shrub_fmt::Options::default()).is_ok();
        assert_eq!(
            Abilities::of(notation).conversions.is_some(),
            has_layout || has_heir,
            "{notation}"
        );
    }
}
