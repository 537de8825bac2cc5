//! Writes the whitespace at the start of a line.

use shrub_syntax::ColumnRule;

use super::{Distance, Leeway, Pen, Place, Role};
use crate::tree::{Gap, Spacing};

impl Pen<'_> {
    /// Writes the line ends of `gap`. New ones are like the file's own.
    pub(crate) fn end_lines(&mut self, gap: &Gap<'_>) {
        let mut written = &gap.written[..gap.written.len() - gap.indentation().len()];
        if matches!(gap.spacing, Spacing::Written | Spacing::Measured { .. }) && !written.is_empty()
        {
            self.text += written;
        } else {
            for _ in 0..gap.breaks {
                written = written.trim_start_matches(|c| c != '\n' && c != '\r');
                let own = ["\n", "\r\n", "\r"].into_iter().find(|end| written.starts_with(end));
                written = &written[own.map_or(0, str::len)..];
                // With the blanks between them gone, a CR and an LF would be one line end.
                let end = own.unwrap_or(self.line_end);
                self.text += if end == "\n" && self.text.ends_with('\r') { "\r" } else { end };
            }
        }
        self.start_line(gap.breaks);
    }

    /// Indents a line. This is the one place where a line follows its anchor.
    pub(super) fn indent(&mut self, gap: &mut Gap<'_>, role: Role) {
        let (anchor, counts_tabs) = (role.anchor, self.columns == ColumnRule::Graphemes);
        let tabs_do_not_matter = |offset: i32| match offset {
            _ if !counts_tabs => true,
            ..0 => !self.would_pad_under_tab(gap.indentation(), anchor, offset),
            // Tabs that are not the anchor's may no longer compare with it once that has moved.
            _ => role.leeway == Leeway::Any && anchor.shift == 0,
        };
        let is_allowed = |offset: i32| {
            let is_pure = |blank| gap.indentation().chars().all(|c| c == blank);
            role.allows(offset)
                && (role.leeway == Leeway::Any || self.only_blank.is_none_or(is_pure))
        };
        match gap.spacing {
            // The first writing measures.
            Spacing::Written => {
                self.put(gap.indentation());
                let offset = self.column as i32 - anchor.column as i32;
                let copies_tabs =
                    counts_tabs && offset >= 0 && self.has_tabs_of(gap.indentation(), anchor);
                gap.spacing = Spacing::Measured { offset, copies_tabs };
            }
            // A later one goes as far from where the anchor is now.
            Spacing::Measured { offset, copies_tabs }
                if is_allowed(offset) && (copies_tabs || tabs_do_not_matter(offset)) =>
            {
                let (written, target) =
                    (gap.indentation(), anchor.column.saturating_add_signed(offset));
                let is_in_place = self.columns.width(written) == target;
                if copies_tabs && !(is_in_place && self.has_tabs_of(written, anchor)) {
                    self.copy_indentation(anchor);
                    let own = written.char_indices().rev().take(offset as usize).last();
                    self.put(own.map_or("", |(at, _)| &written[at..]));
                    self.pad_indentation(target.saturating_sub(self.column));
                } else {
                    self.indent_like(written, target, self.columns);
                }
            }
            // A line that is free to be anywhere, and had no tab, stays short of the anchor's first.
            Spacing::Measured { offset: offset @ ..0, .. }
                if role.leeway == Leeway::Any && !gap.indentation().contains('\t') =>
            {
                let first_tab = self.indentation_of(anchor).find('\t').unwrap_or(0) as u32;
                self.spaces(anchor.column.saturating_add_signed(offset).min(first_tab));
            }
            Spacing::Placed(offset) if role.allows(offset) => match u32::try_from(offset) {
                Ok(further) => {
                    self.copy_indentation(anchor);
                    self.spaces(further);
                }
                Err(_) => self.spaces(anchor.column.saturating_add_signed(offset)),
            },
            // A new line, and one whose distance would now mean something else.
            _ => {
                self.copy_indentation(anchor);
                match role.step {
                    Distance::Spaces(count) => self.spaces(count),
                    Distance::Indent => self.put(self.unit),
                }
            }
        }
    }

    /// Indents to `target` with as much of `written` as fits, then with spaces.
    pub(crate) fn indent_like(&mut self, written: &str, target: u32, columns: ColumnRule) {
        let (mut kept, mut width) = (0, 0);
        for (at, c) in written.char_indices() {
            let next = columns.advance(&written[..at + c.len_utf8()], at, width);
            if next > target {
                break;
            }
            (kept, width) = (at + c.len_utf8(), next);
        }
        self.put(&written[..kept]);
        self.pad_indentation(target - width);
    }

    fn pad_indentation(&mut self, count: u32) {
        if self.only_blank == Some('\t') {
            self.put(&"\t".repeat(count as usize))
        } else {
            self.spaces(count)
        }
    }

    /// Whitespace that reaches `place`, with tabs where its line has them.
    pub(super) fn indentation_of(&self, place: Place) -> String {
        self.columns.indentation(&self.text[place.line_start as usize..place.offset as usize])
    }

    fn copy_indentation(&mut self, anchor: Place) {
        if anchor.after_tab {
            self.put(&self.indentation_of(anchor));
        } else {
            self.spaces(anchor.column);
        }
    }

    /// Whether the spaces that bring `indentation` to `offset` from `anchor` would stand under a tab.
    fn would_pad_under_tab(&self, indentation: &str, anchor: Place, offset: i32) -> bool {
        let padded =
            indentation.chars().count()..anchor.column.saturating_add_signed(offset) as usize;
        anchor.after_tab
            && self.indentation_of(anchor).get(padded).is_some_and(|above| above.contains('\t'))
    }

    /// Whether `indentation` has tabs exactly where the line of `anchor` has them, up to the anchor.
    fn has_tabs_of(&self, indentation: &str, anchor: Place) -> bool {
        let mut own = indentation.chars().take(anchor.column as usize).map(|c| c == '\t');
        if anchor.after_tab {
            own.eq(self.indentation_of(anchor).chars().map(|c| c == '\t'))
        } else {
            !own.any(|is_tab| is_tab)
        }
    }
}

/// `comment` with the lines after its first moved `by` columns, as far as their indentation allows.
pub(super) fn shift_later_lines(comment: &str, by: i32) -> String {
    let mut lines = comment.split_inclusive(['\n', '\r']);
    let mut shifted = lines.next().unwrap_or_default().to_owned();
    for line in lines {
        let text = line.trim_start_matches([' ', '\t']);
        let indentation = &line[..line.len() - text.len()];
        let is_blank = text.starts_with(['\n', '\r']);
        let width = indentation.len().saturating_add_signed(if is_blank { 0 } else { by as isize });
        shifted.extend(indentation.chars().chain(std::iter::repeat(' ')).take(width));
        shifted += text;
    }
    shifted
}
