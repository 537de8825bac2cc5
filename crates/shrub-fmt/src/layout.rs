/// A way of showing where blocks end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// By indentation.
    Indented,
    /// By `«»` and `;`, which survive any change of indentation. For today's notation.
    Armored,
    /// By `{}` and `;`. For the 2019 notation and Tuplex.
    Braces,
    /// By parentheses. For Bangra.
    Coated,
    /// By indentation, `;` and `\`. For Bangra.
    Naked,
}
