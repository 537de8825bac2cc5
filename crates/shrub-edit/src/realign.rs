use shrub_layout::{Draft, Gap, Spacing, Token, narrowed};
use shrub_syntax::{Document, TextEdit, TextRange, TextSize};

use crate::error::Error;

/// The changes of indentation that keep the structure of `document` once `edits` have been made to it.
///
/// `edits` are plain text edits in order, none of which adds or removes a line end. The result is for the
/// text *after* them. It adds a line break where no indentation would do.
///
/// It is for edits that were made elsewhere. An [`Editor`](crate::Editor) or a [`Rewrite`](crate::Rewrite) moves
/// lines by itself.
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
    let new = TextEdit::apply_all(old, edits).ok_or(Error::TooLarge)?;
    let mut draft = Draft::whole(document);
    let mut retyping = Retyping {
        old,
        new: &new,
        offsets: Offsets { edits, shift: 0 },
        previous_end: 0,
        after_atom: false,
    };
    draft.root.each_token(&mut |token| retyping.retype(token));
    let (shifted, notation) = (draft.write(), document.notation());
    // The edits may themselves have changed the structure, so all that can be asked is no new error.
    if Document::check(&shifted, notation).len()
        > Document::check(&new, notation).len().max(document.diagnostics().len())
    {
        return Err(Error::Syntax);
    }
    let count_lines = |text: &str| text.matches(['\n', '\r']).count();
    if count_lines(&shifted) == count_lines(&new) {
        Ok(changes_by_line(&new, &shifted))
    } else {
        Ok(narrowed(&new, &shifted, TextSize::new(0)).into_iter().collect())
    }
}

/// Gives the tokens of a draft, in order, the text and the gaps that they have after some edits.
struct Retyping<'a> {
    old: &'a str,
    new: &'a str,
    offsets: Offsets<'a>,
    previous_end: usize,
    after_atom: bool,
}

impl<'a> Retyping<'a> {
    fn retype(&mut self, token: &mut Token<'a>) {
        let range = TextRange::at(token.origin.unwrap_or_default(), TextSize::of(&*token.text));
        // Text typed between touching tokens lengthens a name before it, and otherwise starts the next.
        let side = if self.after_atom && token.gap.is_empty() { Side::After } else { Side::Before };
        let mut start = self.offsets.map(range.start(), side).max(self.previous_end);
        let typed = &self.new[start..self.offsets.peek(range.start()).max(start)];
        start += typed.len() - typed.trim_start_matches([' ', '\t']).len();
        let keeps_insertion = !token.kind.is_opener()
            || self.old[range.end().into()..].starts_with(char::is_whitespace);
        let end = match () {
            _ if range.is_empty() => self.new.len(),
            _ if keeps_insertion => self.offsets.peek(range.end()).max(start),
            _ => self.offsets.map(range.end(), Side::Before).max(start),
        };
        let mut gap = Gap { written: &self.new[self.previous_end..start], ..token.gap };
        if gap.indentation() != token.gap.indentation() {
            gap.spacing = Spacing::Written;
        }
        (token.gap, token.text) = (gap, self.new[start..end].into());
        token.origin = Some(TextSize::new(start as u32));
        (self.previous_end, self.after_atom) = (end, token.kind.is_atom());
    }
}

/// A side of some inserted text.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Before,
    After,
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
    /// An offset inside a replaced range goes to its end.
    fn map(&mut self, offset: TextSize, side: Side) -> usize {
        while let [edit, later @ ..] = self.edits {
            if edit.range.end() > offset
                || edit.range == TextRange::empty(offset) && side == Side::Before
            {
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
        self.map(offset, Side::After)
    }
}
