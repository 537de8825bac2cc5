//! Precedence parsing. Shrubbery leaves the grouping of operators to a later parser, and this is that parser.
//!
//! ```
//! use shrub_enforest::{Associativity, Operator, Operators, enforest};
//! use shrub_syntax::{Document, Notation};
//!
//! let mut operators = Operators::standard();
//! operators.add(Operator::new("_ ?? _", 5).associativity(Associativity::Right))?;
//! let document = Document::parse("height(oak) * 2 ?? -rows[0]", Notation::Shrubbery);
//! let forest = enforest(&document, &operators);
//! assert_eq!(forest.to_string(), "(?? (* (call height oak) 2) (- (index rows 0)))\n");
//! # Ok::<(), shrub_enforest::TableError>(())
//! ```

mod flatten;
mod forest;
mod item;
pub mod language;
#[doc(hidden)]
pub mod names;
mod operator;
mod parser;
mod sexp;
mod stored;
mod table;

pub use forest::{Expr, Forest, Kind};
pub use operator::{Associativity, Operator};
use shrub_group::{Group, lower};
use shrub_syntax::{Diagnostic, Document, Notation};
pub use table::{Operators, TableError};

use crate::parser::Builder;

/// The expression of each top-level group of `document`. A formula is one expression, or none if it is empty.
///
/// The forest's diagnostics do not repeat those of `document`.
pub fn enforest(document: &Document, operators: &Operators) -> Forest {
    let (tree, notation) = (lower(document), document.notation());
    let mut builder =
        Builder::new(operators, notation, (notation == Notation::Formula).then_some(document));
    let roots = builder.sequence(&tree.groups, None);
    builder.finish(roots)
}

/// The expression of one group, from a tree in `notation`. Layout plays no part, so nothing is stacked.
pub fn enforest_group(group: &Group, notation: Notation, operators: &Operators) -> Forest {
    let mut builder = Builder::new(operators, notation, None);
    let roots = builder.sequence(std::slice::from_ref(group), None);
    builder.finish(roots)
}

/// All that makes `document` invalid in its notation, in the order of the text. For a formula that includes
/// the errors in its expression under `operators`, or without them, under [`Operators::formula`].
pub fn check(document: &Document, operators: Option<&Operators>) -> Vec<Diagnostic> {
    let mut all = document.diagnostics().to_vec();
    if document.notation() == Notation::Formula && !document.is_too_deep() {
        let forest =
            enforest(document, operators.unwrap_or(Operators::default_for(Notation::Formula)));
        all.extend_from_slice(forest.diagnostics());
        all.sort_by_key(|diagnostic| diagnostic.range.start());
    }
    all
}
