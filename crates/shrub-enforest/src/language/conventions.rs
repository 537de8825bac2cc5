//! What a formatter has to know of a language besides its phrases.

use shrub_group::Term;

use super::{Context, Reading};

/// How the code of a language is usually written.
pub trait Conventions {
    /// What stands before each of `terms`, of which `reading` has the phrases.
    fn spacing(&self, terms: &[Term], reading: &Reading) -> Vec<Spacing>;

    /// Whether two infix operators bind equally tightly, as `+` and `-` do.
    fn are_peers(&self, one: &str, other: &str) -> bool;

    /// Whether the body of `form` usually stays on the form's own line, where that has room.
    fn is_one_liner(&self, form: &str) -> bool;

    /// The operator that, in quotes, takes the term after it out of them.
    fn escape_mark(&self) -> &str;

    /// Whether quotes whose groups stand in `inside` hold code of the language itself.
    fn is_template(&self, inside: Context) -> bool;
}

/// What stands between a term and the one before it on its line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    /// Nothing.
    Tight,
    /// One space.
    Apart,
    /// The language cannot say, so it is up to the author.
    Unknown,
}
