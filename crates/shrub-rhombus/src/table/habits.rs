//! How code goes on after each word. Shplait's words are among Rhombus's.

use shrub_enforest::language::Habit;

const ROWS: &[(Habit, &str)] = &[
    (Habit::Names, "def let"),
    (Habit::Computes, "fun method override constructor reconstructor property operator macro"),
    (Habit::Contains, "class interface veneer enum type syntax_class namespace module"),
    (Habit::Precedes, "import export meta private protected final abstract"),
    (Habit::Precedes, "each keep_when skip_when break_when final_when"),
    (Habit::Branches(1), "when unless guard guard.let"),
    (Habit::Branches(2), "if"),
    (Habit::Cases, "match cond ~catch"),
    (Habit::CatchesAll, "~else _"),
    (Habit::Expects, "check"),
    (Habit::Ends, "throw error"),
    (Habit::Ends, "~is ~is_a ~is_now ~matches ~prints ~prints_like ~throws ~raises ~completes"),
    (Habit::Assigns, "= :="),
    (Habit::Prefix, "- ! .. ..="),
    (Habit::Term, "... .... $ #'"),
];

/// `expr.macro` goes by `macro`, since it has no row of its own.
pub(crate) fn habit(word: &str) -> Option<Habit> {
    let of = |word: &str| ROWS.iter().find(|row| row.1.split_whitespace().any(|own| own == word));
    let last_name = word.rsplit('.').next().filter(|name| ["macro", "let", "def"].contains(name));
    of(word).or_else(|| of(last_name?)).map(|row| row.0)
}
