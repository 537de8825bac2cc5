//! Conversions between the layouts of one notation, and from the 2019 notation or Sapling to today's.

mod explicit;
mod indented;
mod lists;
mod modern;
mod sapling;

use shrub_layout::{Draft, Item, Node};
use shrub_syntax::{Document, Notation, SyntaxKind, SyntaxNode};

pub use self::modern::modernize;
use crate::format::{pass, settle};
use crate::scope::{Lines, Scope};
use crate::{Error, Options};

/// A way of showing where blocks end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// By indentation.
    Indented,
    /// By `«»` and `;`, which survive any change of indentation. For today's notation.
    Armored,
    /// By `{}` and `;`. For the 2019 notation.
    Braces,
    /// By parentheses. For Bangra.
    Coated,
    /// By indentation, `;` and `\`. For Bangra.
    Naked,
}

impl Layout {
    /// Every layout.
    pub const ALL: &[Layout] =
        &[Layout::Indented, Layout::Armored, Layout::Braces, Layout::Coated, Layout::Naked];

    /// Whether `notation` has this layout.
    pub fn exists_in(self, notation: Notation) -> bool {
        use Notation::*;
        match self {
            Layout::Indented => {
                matches!(notation, Shrubbery | ShrubberyText | Shplait | Shrubbery2019)
            }
            Layout::Armored => matches!(notation, Shrubbery | ShrubberyText | Shplait),
            Layout::Braces => notation == Shrubbery2019,
            Layout::Coated | Layout::Naked => notation == Bangra,
        }
    }
}

/// The text of `document` in `layout` and in the standard style, with no lines broken for their length. A
/// shape that `layout` cannot express stays as it is.
///
/// ```
/// use shrub_fmt::{Layout, Options, convert};
/// use shrub_syntax::{Document, Notation};
///
/// let document = Document::parse("plant { dig; water }", Notation::Shrubbery2019);
/// assert_eq!(convert(&document, Layout::Indented, &Options::default()).unwrap(), "plant:\n  dig\n  water\n");
/// ```
pub fn convert(document: &Document, layout: Layout, options: &Options) -> Result<String, Error> {
    convert_node(document, &document.syntax(), layout, options)
}

/// As [`convert`], for the innermost group or splice of `document` that is or holds `node`. Other lines move
/// only if they are aligned to it. Bangra is converted only as a whole.
pub fn convert_node(
    document: &Document,
    node: &SyntaxNode,
    layout: Layout,
    options: &Options,
) -> Result<String, Error> {
    if !layout.exists_in(document.notation())
        || document.notation() == Notation::Bangra && node.parent().is_some()
    {
        return Err(Error::Unsupported(document.notation()));
    }
    let target = node
        .ancestors()
        .find(|node| matches!(node.kind(), SyntaxKind::Group | SyntaxKind::Splice))
        .map(|node| node.text_range());
    let (options, lines) =
        (options.width(u32::MAX), target.map(|range| Lines::touched_by(document, range)));
    let attempt = |scope_of: fn(&Document, Option<Lines>) -> Scope| {
        let mut is_first_pass = true;
        settle(document, |document| {
            pass(document, &scope_of(document, lines), &options, |draft| match target {
                None if layout == Layout::Coated => lists::coat_all(&mut draft.root),
                None if layout == Layout::Naked => lists::uncoat_all(&mut draft.root),
                None => convert_children(draft, None, layout),
                // Only the first pass sees the offsets that the node had.
                Some(range) if std::mem::take(&mut is_first_pass) => {
                    convert_children(draft, Some(range), layout)
                }
                Some(_) => {}
            })
        })
    };
    match attempt(Scope::new) {
        // Columns that meant nothing between delimiters cannot always be kept without them.
        Err(Error::Mismatch) if !Scope::new(document, None).is_everything() => {
            attempt(Scope::unprotected)
        }
        outcome => outcome,
    }
}

/// Converts the child of some sequence that was at `range`, or else all the children of the root.
fn convert_children(draft: &mut Draft<'_>, range: Option<shrub_syntax::TextRange>, layout: Layout) {
    let (rules, mut is_armored) = (draft.rules, false);
    let mut holder: &mut Node<'_> = &mut draft.root;
    let chosen = loop {
        holder.touched = true;
        is_armored |= holder.is_armor();
        let Some(range) = range else { break 0..holder.children.len() };
        let holds = |child: &Item<'_>| {
            child
                .as_node()
                .and_then(|node| node.origin)
                .is_some_and(|origin| origin.contains_range(range))
        };
        let Some(at) = holder.children.iter().position(holds) else { return };
        if holder.children[at].origin() == Some(range)
            && matches!(holder.children[at].kind(), SyntaxKind::Group | SyntaxKind::Splice)
        {
            break at..at + 1;
        }
        let Item::Node(inner) = &mut holder.children[at] else { return };
        holder = inner;
    };
    match layout {
        // Inside armor that stays, indentation would mean nothing.
        Layout::Indented if is_armored => {}
        Layout::Indented => {
            indented::convert(holder, chosen, rules);
            draft.complete();
        }
        _ => explicit::convert(holder, chosen, rules, is_armored),
    }
}
