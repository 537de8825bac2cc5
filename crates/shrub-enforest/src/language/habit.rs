//! What an editor can expect of the lines that have not been typed yet.

/// How code usually goes on after a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Habit {
    /// It names a value, which is most often one expression: `let`.
    Names,
    /// It defines something by a body that ends in a result, or by alternatives: `fun`.
    Computes,
    /// It defines something by a list of members, or by alternatives: `class`.
    Contains,
    /// It starts another group that cannot end a body, or stands before one: `export`.
    Precedes,
    /// It takes exactly so many alternatives: `if`.
    Branches(usize),
    /// It takes any number of them: `match`.
    Cases,
    /// No alternative follows the one that it starts: `~else`.
    CatchesAll,
    /// Its block goes on up to a word that [ends](Habit::Ends) it: `check`.
    Expects,
    /// Nothing follows its group in a body: `throw`.
    Ends,
    /// An operator whose group has an effect, and no result: `:=`.
    Assigns,
    /// An operator that starts a group, unless a space follows it: `-`.
    Prefix,
    /// An operator that never continues a line: `...`.
    Term,
}
