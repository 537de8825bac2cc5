//! Keeps deletions from leaving a block with nothing in it.
//!
//! ```text
//! when verbose | log(bed)    →    when verbose |«»
//! ```

use std::collections::HashMap;

use shrub_syntax::SyntaxKind::{Alternative, Block, Group};
use shrub_syntax::{Document, SyntaxNode, green};

use super::Reason;
use crate::list::{List, Span};
use crate::locate::Site;

/// How many groups are left in each block that some have been deleted from.
#[derive(Default)]
pub(crate) struct Vacancies(HashMap<SyntaxNode, usize>);

impl Vacancies {
    /// Notes that `deleted` goes, unless it is all that its block still has.
    pub(super) fn add(&mut self, document: &Document, deleted: Span<'_>) -> Result<(), Reason> {
        let count = match deleted.members() {
            List::Terms(terms) if terms.len() == deleted.list.len() => 1,
            List::Groups(groups) => groups.len(),
            _ => return Ok(()),
        };
        let site = deleted.target().and_then(|target| Site::of(document, target));
        let holder = site.and_then(|site| site.parent.ancestors().find(|it| it.kind() != Group));
        let Some(block) = holder.filter(|it| matches!(it.kind(), Block | Alternative)) else {
            return Ok(());
        };
        let left = self.0.entry(block).or_insert_with_key(|block| {
            green::Node::of(block).child_nodes().filter(|group| !group.is_commented_out()).count()
        });
        if *left <= count {
            return Err("that would leave a block with nothing in it");
        }
        *left -= count;
        Ok(())
    }
}
