//! What each way of breaking costs. The cheapest layout wins, so this table is the order of preference.

pub(super) type Cost = u64;

/// For passing the width at all. It outweighs the breaks that a line needs, unless those are many and poor.
pub(super) const OVERFLOW: Cost = 200;
/// For each column past it. A break that cannot make a line fit has to shorten it by enough to pay for itself.
pub(super) const EXCESS_COLUMN: Cost = 8;
pub(super) const NEW_LINE: Cost = 2;

/// After a `:`, or before each `|`.
pub(super) const BODY: Cost = 6;
/// As many members on each line as fit.
pub(super) const FILL: Cost = 8;
/// Each argument, operand or call on a line of its own.
pub(super) const SPREAD: Cost = 10;
/// The same for an operator whose precedence is not known, and for all such operators at once.
pub(super) const UNKNOWN_OPERATOR: Cost = 14;
pub(super) const ALL_OPERATORS: Cost = 30;
/// Before the annotation of a function's result.
pub(super) const RESULT: Cost = 25;
/// Alternatives under a later term, which takes a `\`.
pub(super) const BARS_UNDER_TERM: Cost = 25;
/// After an opener and before its closer.
pub(super) const HANG: Cost = 30;
/// Before an operator that is a name, which takes a `\`.
pub(super) const NAMED_OPERATOR: Cost = 40;
/// Between a keyword and its argument.
pub(super) const KEYWORD: Cost = 45;
/// Before the `=` of a definition.
pub(super) const INTRODUCER: Cost = 50;
/// Between a name and its annotation.
pub(super) const ANNOTATION: Cost = 54;
/// Before the dot of a chain's first call.
pub(super) const FIRST_DOT: Cost = 60;
/// Any other break that takes a `\`, and one before an escape.
pub(super) const BACKSLASH: Cost = 70;
/// Alternatives under the start of their group, where they seem to belong to another form.
pub(super) const STRAY_BARS: Cost = 120;
/// After the opener of an escape.
pub(super) const HANG_ESCAPE: Cost = 2 * OVERFLOW;

/// Besides, for hanging a bracket that holds only one group.
pub(super) const LONE_GROUP: Cost = 25;
/// Besides, for an operator in the operand of another, since the lines of both are in one column.
pub(super) const INNER_OPERATOR: Cost = 20;
/// For a break inside a short binding before an `=`.
pub(super) const INSIDE_BINDING: Cost = 45;
/// For a break inside an operand or a call that shares its line with one other.
pub(super) const INSIDE_FEW: Cost = 6;
/// The same with more of them.
pub(super) const INSIDE_MANY: Cost = 70;
/// For a break inside the annotation of a result, which is better moved to a line of its own first.
pub(super) const INSIDE_RESULT: Cost = 20;
/// For a break inside a long escape.
pub(super) const INSIDE_ESCAPE: Cost = 70;
/// For a break inside a body that stays beside its `:`.
pub(super) const INSIDE_BODY: Cost = 25;
/// For a break in a line that is not itself too long.
pub(super) const SHORT_LINE: Cost = 25;
