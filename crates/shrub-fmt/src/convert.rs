//! Conversions between the layouts of one notation.

use shrub_layout::{Care, Draft, Item, Node, Run, Within, check};
use shrub_syntax::SyntaxKind::{Group, Splice};
use shrub_syntax::{Document, Notation, SyntaxNode, TextRange};

use crate::dialect::Part;
use crate::format::Formatting;
use crate::notation::dialect_of;
use crate::{Error, Formatter, Layout, Options};

impl Layout {
    /// Every layout.
    pub const ALL: &[Layout] =
        &[Layout::Indented, Layout::Armored, Layout::Braces, Layout::Coated, Layout::Naked];

    /// Whether `notation` has this layout.
    pub fn exists_in(self, notation: Notation) -> bool {
        dialect_of(notation).layouts().contains(&self)
    }
}

/// The text of `document` in `layout` and in the standard style, with no lines broken for their
/// length. A shape that `layout` cannot express stays as it is.
///
/// ```
/// use shrub_fmt::{Layout, Options, convert};
/// use shrub_syntax::{Document, Notation};
///
/// let document = Document::parse("plant { dig; water }", Notation::Shrubbery2019);
/// let converted = convert(&document, Layout::Indented, &Options::default()).unwrap();
/// assert_eq!(converted, "plant:\n  dig\n  water\n");
/// ```
pub fn convert(document: &Document, layout: Layout, options: &Options) -> Result<String, Error> {
    convert_node(document, &document.syntax(), layout, options)
}

/// As [`convert`], for the innermost group or splice of `document` that is or holds `node`. Other
/// lines move only if they are aligned to it. Bangra and Tuplex are converted only as a whole.
pub fn convert_node(
    document: &Document,
    node: &SyntaxNode,
    layout: Layout,
    options: &Options,
) -> Result<String, Error> {
    let dialect = dialect_of(document.notation());
    if !dialect.layouts().contains(&layout) || !dialect.converts_parts() && node.parent().is_some()
    {
        return Err(Error::Unsupported(document.notation()));
    }
    let target = node.ancestors().find(|node| matches!(node.kind(), Group | Splice));
    let target = target.map(|node| node.text_range());
    let formatting = Formatting::new(
        Formatter::new(&options.keeping_lines()),
        document,
        target.as_ref().map(std::slice::from_ref),
    )?;
    // Armor switches off the margins that runs depend on.
    let run = Run::whole(document);
    let mut draft = formatting.draft(&run);
    if target.is_none() {
        // Exempt code is converted too.
        draft.root.touch_all();
    }
    // The optional marks go first, since they may be no longer optional afterwards.
    formatting.mend(&mut draft, Care::Leave);
    if let Some(part) = part_at(&mut draft.root, target, Within::Lines) {
        dialect.convert(part, layout);
    }
    if dialect.is_full() {
        draft.complete();
    }
    let text = formatting.lay_out(&run, &mut draft, Care::Needed);
    let meant = if dialect.layouts_share_tree() { Draft::read(&run, draft.unit) } else { draft };
    check(&run, &meant, &text)?;
    if formatting.scope.is_all_but_exempt() {
        // In the new layout a marker may exempt less. `:« a; b » // shrub: skip` comes to trail only the `b`.
        return crate::format(&Document::parse(text, document.notation()), &formatting.options);
    }
    Ok(text)
}

/// The group or splice under `holder` that was at `target`, or else all that `holder` has. The nodes
/// on the way there are touched.
fn part_at<'p, 'a>(
    holder: &'p mut Node<'a>,
    target: Option<TextRange>,
    outer: Within,
) -> Option<Part<'p, 'a>> {
    let within = outer.inside(holder);
    holder.touched = true;
    let Some(range) = target else {
        return Some(Part { chosen: 0..holder.children.len(), holder, within });
    };
    let holds = |child: &Item<'_>| {
        child
            .as_node()
            .and_then(|node| node.origin)
            .is_some_and(|origin| origin.contains_range(range))
    };
    let at = holder.children.iter().position(holds)?;
    if holder.children[at].origin() == target
        && matches!(holder.children[at].kind(), Group | Splice)
    {
        return Some(Part { holder, chosen: at..at + 1, within });
    }
    part_at(holder.children[at].as_node_mut()?, target, within)
}
