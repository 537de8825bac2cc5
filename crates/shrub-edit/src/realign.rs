use shrub_layout::{Draft, Spacing};
use shrub_syntax::{Document, TextEdit, TextRange, TextSize, green};

use crate::Error;
use crate::apply::narrowed;

/// The changes of indentation that keep the structure of `document` once `edits` have been made to it.
///
/// `edits` are plain text edits in order, none of which adds or removes a line end. The result is for the
/// text *after* them. It adds a line break where no indentation would do.
///
/// ```
/// use shrub_syntax::{Document, Notation, TextEdit, TextRange};
///
/// let document = Document::parse("f(a,\n  b)", Notation::Shrubbery);
/// let renamed = [TextEdit::replace(TextRange::up_to(1.into()), "fell")];
/// let further = shrub_edit::realign(&document, &renamed).unwrap();
/// assert_eq!(TextEdit::apply_all("fell(a,\n  b)", &further).unwrap(), "fell(a,\n     b)");
/// ```
pub fn realign(document: &Document, edits: &[TextEdit]) -> Result<Vec<TextEdit>, Error> {
    let old = document.text();
    if let Some(pair) = edits.windows(2).find(|pair| pair[0].range.end() > pair[1].range.start()) {
        return Err(Error::Overlap(pair[1].range));
    }
    let is_within_line = |edit: &&TextEdit| {
        old.get(std::ops::Range::from(edit.range))
            .is_some_and(|gone| ![gone, &edit.text].iter().any(|text| text.contains(['\n', '\r'])))
    };
    if let Some(edit) = edits.iter().find(|edit| !is_within_line(edit)) {
        return Err(Error::NotSyntax(edit.range));
    }
    let new = TextEdit::apply_all(old, edits).ok_or(Error::Inexpressible)?;
    let mut draft = Draft::read(document, Draft::unit_of(document));
    draft.measure();
    let (mut offsets, mut previous_end, mut after_atom) = (Offsets { edits, shift: 0 }, 0, false);
    draft.root.each_token(&mut |token| {
        let range = TextRange::at(token.offset, TextSize::of(&*token.text));
        // Text typed between touching tokens lengthens a name before it, and otherwise starts the next token.
        let start =
            offsets.map(range.start(), after_atom && token.gap.is_empty()).max(previous_end);
        let start = start
            + new[start..offsets.peek(range.start()).max(start)]
                .bytes()
                .take_while(|byte| matches!(byte, b' ' | b'\t'))
                .count();
        let keeps_insertion =
            !token.kind.is_opener() || old[range.end().into()..].starts_with(char::is_whitespace);
        let end = if range.is_empty() {
            new.len()
        } else if keeps_insertion {
            offsets.peek(range.end())
        } else {
            offsets.map(range.end(), false)
        }
        .max(start);
        let gap = shrub_layout::Gap { written: &new[previous_end..start], ..token.gap };
        let spacing = if gap.indentation() == token.gap.indentation() {
            gap.spacing
        } else {
            Spacing::Written
        };
        (token.gap, token.text) = (shrub_layout::Gap { spacing, ..gap }, new[start..end].into());
        (previous_end, after_atom) = (end, token.kind.is_atom());
    });
    let (shifted, notation) = (draft.write(), document.notation());
    let result = Document::parse(shifted.as_str(), notation);
    if has_same_nodes(document.root(), result.root())
        && result.diagnostics().len() <= document.diagnostics().len()
    {
        return Ok(changes_by_line(&new, &shifted));
    }
    // What follows the closer of a text that spans lines can only move right by starting a new line.
    draft.root.touch_all();
    let mended = Document::parse(draft.write_mended(), notation);
    if has_same_nodes(document.root(), mended.root())
        && mended.diagnostics().len() <= document.diagnostics().len()
    {
        return Ok(narrowed(&new, mended.text(), TextSize::new(0)).into_iter().collect());
    }
    // The edits have themselves changed the structure.
    if result.diagnostics().len() > Document::check(&new, notation).len() {
        return Err(Error::Inexpressible);
    }
    Ok(changes_by_line(&new, &shifted))
}

fn has_same_nodes(old: green::Node<'_>, new: green::Node<'_>) -> bool {
    old.kind() == new.kind()
        && old.child_nodes().count() == new.child_nodes().count()
        && old.child_nodes().zip(new.child_nodes()).all(|(old, new)| has_same_nodes(old, new))
}

fn changes_by_line(old: &str, new: &str) -> Vec<TextEdit> {
    let mut end = TextSize::new(0);
    let lines = old.split_inclusive(['\n', '\r']).zip(new.split_inclusive(['\n', '\r']));
    let change = |(before, after)| {
        let start = end;
        end += TextSize::of(before);
        narrowed(before, after, start)
    };
    lines.filter_map(change).collect()
}

/// Maps offsets from before some edits to after them. They must be asked for in order.
#[derive(Clone, Copy)]
struct Offsets<'a> {
    edits: &'a [TextEdit],
    shift: isize,
}

impl Offsets<'_> {
    /// An offset inside a replaced range goes to its end. `is_after` says on which side of an insertion.
    fn map(&mut self, offset: TextSize, is_after: bool) -> usize {
        while let [edit, later @ ..] = self.edits {
            if edit.range.end() > offset || edit.range == TextRange::empty(offset) && !is_after {
                let is_inside = edit.range.start() < offset;
                return usize::from(offset.min(edit.range.start()))
                    .saturating_add_signed(self.shift)
                    + if is_inside { edit.text.len() } else { 0 };
            }
            (self.edits, self.shift) = (
                later,
                self.shift + edit.text.len() as isize - usize::from(edit.range.len()) as isize,
            );
        }
        usize::from(offset).saturating_add_signed(self.shift)
    }

    /// As `map` after any insertion, without moving on.
    fn peek(mut self, offset: TextSize) -> usize {
        self.map(offset, true)
    }
}
