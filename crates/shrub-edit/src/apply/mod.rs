//! Makes a batch of edits on a draft, writes it, and checks that the text reads back as the draft.

mod at_form;
mod build;
mod diff;
mod entry;
mod group;
mod locate;
mod orphans;
mod schedule;
mod sequence;
mod sources;
mod verify;

use shrub_layout::{Draft, Node, Spacing};
use shrub_syntax::Document;

use self::build::Builder;
pub(crate) use self::diff::narrowed;
pub(crate) use self::locate::Locator;
use self::schedule::Schedule;
use self::sources::Sources;
use crate::editor::Edit;
use crate::error::check_depth;
use crate::{Edited, Error};

/// How much may be changed to make the text read back as it should. The least that works is used.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Effort {
    /// Lines move with their anchors.
    Shift,
    /// Separators, delimiters and line breaks are added.
    Mend,
    /// New and moved code also gets the standard indentation.
    IndentNew,
    /// So do the lines of the code around it, and all of that code may be mended.
    IndentAround,
}

pub(crate) fn apply(document: &Document, edits: &[Edit]) -> Result<Edited, Error> {
    if edits.is_empty() {
        return Ok(Edited { document: document.clone(), edits: Vec::new() });
    }
    check_depth(document)?;
    let sources = Sources::read(document, edits);
    let schedule = Schedule::new(&sources, edits)?;
    for effort in [Effort::Shift, Effort::Mend, Effort::IndentNew, Effort::IndentAround] {
        let original = sources.document();
        let root = Builder::new(&schedule, original.rules, effort).document(&original.root)?;
        let mut draft =
            Draft { root, rules: original.rules, unit: original.unit, line_end: original.line_end };
        let text = if effort == Effort::Shift {
            draft.write()
        } else {
            if effort == Effort::IndentAround {
                draft.root.nodes_mut().filter(|group| group.touched).for_each(open_to_mending);
                draft.drop_liberties();
            }
            draft.complete();
            draft.write_mended()
        };
        let result = Document::parse(text, document.notation());
        if verify::has_no_new_errors(document, &result) && verify::reads_as(&result, &draft) {
            let edits = diff::between(document.text(), result.text(), &mut draft.root);
            return Ok(Edited { document: result, edits });
        }
    }
    Err(Error::Inexpressible)
}

/// A line that is left of its anchor may depend on a column that the layout model does not follow.
fn open_to_mending(group: &mut Node<'_>) {
    group.touch_all();
    group.each_token(&mut |token| {
        if matches!(token.gap.spacing, Spacing::Measured { offset: ..0, .. }) {
            token.gap = token.gap.standard();
        }
    });
}
