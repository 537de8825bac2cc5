//! How the column of each line depends on a token in an earlier one, modelled once for every tool.
//!
//! All work that changes text goes the same way:
//!
//! 1. [`change_runs`] cuts the document into [`Run`]s, which depend on the text around them only
//!    through their margin.
//! 2. A run that is to change is read into a [`Draft`], a tree whose columns are worked out as it is
//!    written. Each line has an *anchor*, a token that follows from the line's place in the tree, and
//!    a first writing measures the distance between the two.
//! 3. The tool changes the draft. The notation's [`Rules`] then add the marks that it needs.
//! 4. Writing the draft again keeps those distances, so a line moves exactly when its anchor does.
//! 5. The text is read back and compared with what was meant, by [`check`].
//!
//! ```text
//! sow(oak,         `elm` is 0 columns from its anchor, `oak`.          transplant(oak,
//!     elm)         When `sow` gets longer, `oak` moves, and so:                   elm)
//! ```
//!
//! This crate is an implementation detail of Shrub's other crates. Any release may change it.

mod changes;
mod draft;
mod meaning;
mod notation;
mod pen;
mod probe;
mod read;
mod respaced;
mod rules;
mod run;
mod tree;

pub use changes::narrowed;
pub use draft::Draft;

pub use meaning::{Mismatch, check, check_restyled, comment_lines, has_new_errors};
pub use notation::{coat, rules_of};
pub use pen::Distance;
pub use probe::{NewLine, indentations};
pub use rules::{Care, Obstacle, Rules, Within};
pub use run::{Run, Written, change_runs};
pub use tree::{Gap, Guise, Hang, Item, Node, Spacing, Token, ends_in_spent_comment};
