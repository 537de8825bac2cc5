//! Writes gaps and tokens, and knows the column that it has reached.

use shrub_syntax::SyntaxKind::*;
use shrub_syntax::{ColumnRule, Notation};

use super::Style;
use crate::read::count_line_ends;
use crate::{Gap, Line, Spacing, Token};

/// Where a token was written.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    pub(crate) column: u32,
    pub(crate) line_start: u32,
    /// `None` for the left edge of the page.
    offset: Option<u32>,
    after_tab: bool,
}

/// Where a line goes: at some distance from an anchor.
#[derive(Clone, Copy)]
pub(crate) struct Role {
    pub(crate) anchor: Place,
    /// The distance in standard layout.
    pub(crate) step: Step,
}

#[derive(Clone, Copy)]
pub(crate) enum Step {
    Spaces(u32),
    /// One unit of indentation.
    Indent,
}

impl Place {
    pub(crate) fn aligned(self) -> Role {
        self.past(0)
    }

    pub(crate) fn past(self, spaces: u32) -> Role {
        Role { anchor: self, step: Step::Spaces(spaces) }
    }

    pub(crate) fn indented(self) -> Role {
        Role { anchor: self, step: Step::Indent }
    }
}

pub(crate) struct Pen<'a> {
    pub(crate) style: Style<'a>,
    pub(crate) text: std::string::String,
    /// The lines that were measured.
    pub(crate) lines: Vec<Line>,
    /// The first token of this line.
    pub(crate) margin: Place,
    pub(crate) column: u32,
    line: u32,
    line_start: usize,
    line_has_tab: bool,
    line_is_plain: bool,
    last_comment: Place,
    in_line_comment: bool,
}

const SPACES: &str = "                                                                ";

impl<'a> Pen<'a> {
    pub(crate) fn new(style: Style<'a>) -> Self {
        Pen {
            style,
            text: std::string::String::with_capacity(style.expected_size + 64),
            lines: Vec::new(),
            margin: Place::default(),
            column: 0,
            line: 0,
            line_start: 0,
            line_has_tab: false,
            line_is_plain: true,
            last_comment: Place::default(),
            in_line_comment: false,
        }
    }

    #[inline]
    pub(crate) fn here(&self) -> Place {
        let offset = Some(self.text.len() as u32);
        Place {
            column: self.column,
            line_start: self.line_start as u32,
            offset,
            after_tab: self.line_has_tab,
        }
    }

    /// The end of this line's indentation, even if the line starts inside a comment.
    pub(crate) fn indentation_end(&self) -> Place {
        let line = self.current_line();
        let blanks = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
        let offset = Some((self.line_start + blanks.len()) as u32);
        Place {
            column: self.style.rules.columns.width(blanks),
            offset,
            after_tab: blanks.contains('\t'),
            ..self.here()
        }
    }

    /// Whether the notation can tell if this column is right of `place`. Today a tab has no width.
    pub(crate) fn is_comparable_to(&self, place: Place) -> bool {
        let has_early_tab =
            || self.current_line().chars().take(place.column as usize).any(|c| c == '\t');
        self.style.rules.columns != ColumnRule::Graphemes
            || place.line_start as usize == self.line_start
            || place.after_tab == (self.line_has_tab && has_early_tab())
    }

    pub(crate) fn current_line(&self) -> &str {
        &self.text[self.line_start..]
    }

    /// Writes the gap before `token`. If that starts a line, `role` places it.
    #[inline(always)]
    pub(crate) fn lead(&mut self, token: &mut Token<'_>, role: Role) -> Place {
        if token.gap.is_line() || self.in_line_comment && token.kind != End {
            self.lead_on_new_line(token, role);
        } else {
            self.gap_within_line(&token.gap);
        }
        self.here()
    }

    fn lead_on_new_line(&mut self, token: &mut Token<'_>, role: Role) {
        let gap = &mut token.gap;
        gap.break_line();
        self.end_lines(gap, token.origin.is_none());
        self.indent(gap, if gap.continues_comment { self.last_comment.aligned() } else { role });
        self.margin = self.here();
    }

    #[inline(always)]
    fn gap_within_line(&mut self, gap: &Gap<'_>) {
        match gap.spacing {
            Spacing::Standard(count) => self.spaces(count),
            _ => self.put(gap.written),
        }
    }

    pub(crate) fn is_in_line_comment(&self) -> bool {
        self.in_line_comment
    }

    /// Writes `token`, which stays on this line, with the gap before it.
    #[inline(always)]
    pub(crate) fn follow(&mut self, token: &mut Token<'_>) {
        self.gap_within_line(&token.gap);
        self.token(token);
    }

    /// Writes `token` itself.
    #[inline(always)]
    pub(crate) fn token(&mut self, token: &mut Token<'_>) {
        if token.kind.is_trivia() || token.spans_lines() {
            return self.unusual_token(token);
        }
        (token.line, token.column, token.offset) =
            (self.line, self.column, (self.text.len() as u32).into());
        self.put(&token.text);
        self.in_line_comment = false;
    }

    fn unusual_token(&mut self, token: &mut Token<'_>) {
        if token.kind.is_comment() {
            // At the end of a file, such a comment is still waiting for the line that it carries on to.
            if self.style.mends
                && self.style.rules.has_guillemets()
                && token.text.starts_with("#!")
                && token.text.ends_with('\\')
            {
                token.text.to_mut().push_str(self.style.line_end);
            }
            self.last_comment = self.here();
        }
        let read_at = std::mem::replace(&mut token.column, self.column);
        (token.line, token.offset) = (self.line, (self.text.len() as u32).into());
        if token.spans_lines() {
            // In a formula, what follows a comment may leave a mark.
            if token.kind == BlockComment
                && read_at != self.column
                && self.style.rules.notation != Notation::Formula
            {
                token.text =
                    shift_later_lines(&token.text, self.column as i32 - read_at as i32).into();
            }
            let last_line = token.text.rfind(['\n', '\r']).map_or(0, |end| end + 1);
            self.text += &token.text[..last_line];
            self.start_line(count_line_ends(&token.text));
            self.put(&token.text[last_line..]);
        } else if token.kind == ByteOrderMark {
            self.text += &token.text;
            self.start_line(0);
        } else {
            self.put(&token.text);
        }
        self.in_line_comment = token.kind == LineComment;
    }

    /// Writes text that has no line end.
    #[inline(always)]
    pub(crate) fn put(&mut self, text: &str) {
        match *text.as_bytes() {
            [byte @ b' '..=b'~'] if self.line_is_plain => {
                self.text.push(byte.into());
                self.column += 1;
            }
            _ => self.put_any(text),
        }
    }

    fn put_any(&mut self, text: &str) {
        let from = self.text.len() - self.line_start;
        self.text.push_str(text);
        if self.line_is_plain && text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            self.column += text.len() as u32;
        } else {
            self.line_is_plain = false;
            self.line_has_tab |= text.contains('\t');
            self.column = self.style.rules.columns.advance(self.current_line(), from, self.column);
        }
    }

    #[inline]
    fn spaces(&mut self, count: u32) {
        match count {
            0 => {}
            1 => self.text.push(' '),
            _ => (0..count as usize)
                .step_by(SPACES.len())
                .for_each(|done| self.text += &SPACES[..SPACES.len().min(count as usize - done)]),
        }
        self.column += count;
    }

    fn start_line(&mut self, lines_ended: u32) {
        self.line += lines_ended;
        (self.line_start, self.column) = (self.text.len(), 0);
        (self.line_has_tab, self.line_is_plain, self.in_line_comment) = (false, true, false);
    }

    /// Writes the line ends of `gap`, but not the indentation after them. New code gets the file's own.
    pub(crate) fn end_lines(&mut self, gap: &Gap<'_>, is_new: bool) {
        if is_new
            || matches!(gap.spacing, Spacing::Standard(_))
            || gap.written.len() == gap.indentation().len()
        {
            let mut written = if is_new { "" } else { gap.written };
            for _ in 0..gap.breaks {
                written = written.trim_start_matches(|c| c != '\n' && c != '\r');
                let own = ["\n", "\r\n", "\r"].into_iter().find(|end| written.starts_with(end));
                written = &written[own.map_or(0, str::len)..];
                // With the blanks between them gone, a CR and an LF would be one line end.
                let end = own.unwrap_or(self.style.line_end);
                self.text += if end == "\n" && self.text.ends_with('\r') { "\r" } else { end };
            }
        } else {
            self.text += &gap.written[..gap.written.len() - gap.indentation().len()];
        }
        self.start_line(gap.breaks);
    }

    fn indent(&mut self, gap: &mut Gap<'_>, Role { anchor, step }: Role) {
        let copies_any_tabs = self.style.rules.columns == ColumnRule::Graphemes;
        match gap.spacing {
            Spacing::Standard(_) => {
                self.copy_indentation(anchor);
                match step {
                    Step::Spaces(count) => self.spaces(count),
                    Step::Indent => self.put(self.style.unit),
                }
            }
            Spacing::Written => {
                self.put(gap.indentation());
                let offset = self.column as i32 - anchor.column as i32;
                let copies_tabs =
                    copies_any_tabs && offset >= 0 && self.has_tabs_of(gap.indentation(), anchor);
                self.lines.push(Line {
                    start: (self.line_start as u32).into(),
                    first_token: (self.text.len() as u32).into(),
                    anchor: anchor.offset.map(Into::into),
                });
                gap.spacing = Spacing::Measured { offset, copies_tabs };
            }
            Spacing::Measured { offset, copies_tabs } => {
                let (written, target) =
                    (gap.indentation(), anchor.column.saturating_add_signed(offset));
                let is_in_place = self.style.rules.columns.width(written) == target;
                if copies_tabs && !(is_in_place && self.has_tabs_of(written, anchor)) {
                    self.copy_indentation(anchor);
                    let own = written
                        .char_indices()
                        .rev()
                        .take(offset as usize)
                        .last()
                        .map_or(written.len(), |(at, _)| at);
                    self.put(&written[own..]);
                    self.spaces(target.saturating_sub(self.column));
                } else {
                    self.indent_like(written, target, self.style.rules.columns);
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
        self.spaces(target - width);
    }

    fn before(&self, place: Place) -> &str {
        &self.text[place.line_start as usize..place.offset.unwrap_or(place.line_start) as usize]
    }

    fn copy_indentation(&mut self, anchor: Place) {
        if anchor.after_tab {
            self.put(&self.style.rules.columns.indentation(self.before(anchor)));
        } else {
            self.spaces(anchor.column);
        }
    }

    /// Whether `indentation` has tabs exactly where the line of `anchor` has them, up to the anchor.
    fn has_tabs_of(&self, indentation: &str, anchor: Place) -> bool {
        let own = indentation.chars().take(anchor.column as usize).map(|c| c == '\t');
        if !anchor.after_tab {
            return !{ own }.any(|is_tab| is_tab);
        }
        own.eq(self.style.rules.columns.indentation(self.before(anchor)).chars().map(|c| c == '\t'))
    }
}

/// `comment` with the lines after its first moved `by` columns, as far as their indentation allows.
fn shift_later_lines(comment: &str, by: i32) -> std::string::String {
    let mut lines = comment.split_inclusive(['\n', '\r']);
    let mut shifted = lines.next().unwrap_or_default().to_owned();
    for line in lines {
        let text = line.trim_start_matches([' ', '\t']);
        let indentation = &line[..line.len() - text.len()];
        if text.starts_with(['\n', '\r']) {
            shifted += indentation;
        } else {
            shifted +=
                &indentation[..indentation.len().saturating_sub(by.min(0).unsigned_abs() as usize)];
            shifted.extend(std::iter::repeat_n(' ', by.max(0) as usize));
        }
        shifted += text;
    }
    shifted
}
