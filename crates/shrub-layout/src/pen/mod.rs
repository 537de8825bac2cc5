//! Writes gaps and tokens, and knows the column that it has reached.

mod fusion;
mod indent;
mod role;

use shrub_syntax::SyntaxKind::*;
use shrub_syntax::{ColumnRule, Notation};

use self::fusion::Touching;
pub use self::role::Distance;
pub(crate) use self::role::{Leeway, Place, Role};
use crate::tree::{Gap, Node, Spacing, Token, count_line_ends, last_line_start};

/// The text of a draft as it is being written.
pub struct Pen<'a> {
    pub(crate) notation: Notation,
    pub(crate) unit: &'a str,
    pub(crate) line_end: &'static str,
    /// Whether the code being written is touched. If not, each line stays as far from its anchor as it was,
    /// whatever the rules say, since that is known to read right.
    pub(crate) is_reshaped: bool,
    /// The space or the tab, where a file must be indented with only one of them.
    pub(crate) only_blank: Option<char>,
    /// Whether the later lines of a comment move with its first.
    pub(crate) shifts_comments: bool,
    columns: ColumnRule,
    text: std::string::String,
    /// The first token of this line.
    pub(crate) margin: Place,
    pub(crate) column: u32,
    pub(crate) line: u32,
    pub(crate) so_far: LineSoFar,
    line_start: usize,
    line_has_tab: bool,
    /// Whether each byte of this line is one column.
    line_is_plain: bool,
    /// Whether a token that was not read from the document has been written.
    has_changed: bool,
    /// How far the token that is about to be written has moved.
    shift: i32,
    last_comment: Place,
    /// Whether that is a `#!` comment that ends in a `\`, and so takes in the next line end.
    comment_goes_on: bool,
    touching: Touching,
}

/// What has been written on a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LineSoFar {
    Nothing,
    /// Only what counts as whitespace.
    Comments,
    Code,
    /// Nothing more can be.
    LineComment,
}

impl<'a> Pen<'a> {
    pub(crate) fn new(notation: Notation, unit: &'a str, line_end: &'static str) -> Self {
        Pen {
            notation,
            unit,
            line_end,
            is_reshaped: false,
            only_blank: None,
            shifts_comments: true,
            columns: notation.column_rule(),
            text: std::string::String::with_capacity(2048),
            margin: Place::default(),
            column: 0,
            line: 0,
            so_far: LineSoFar::Nothing,
            line_start: 0,
            line_has_tab: false,
            line_is_plain: true,
            has_changed: false,
            shift: 0,
            last_comment: Place::default(),
            comment_goes_on: false,
            touching: Touching::NONE,
        }
    }

    pub(crate) fn into_text(self) -> std::string::String {
        self.text
    }

    /// Writes the gap before the first token of `root`, whose anchor is the left edge.
    pub(crate) fn begin(&mut self, root: &mut Node<'_>) {
        self.is_reshaped = root.touched;
        let first = root.children[0].first_mut();
        // A Bangra symbol can start with what would be a byte-order mark there.
        if first.kind != ByteOrderMark && first.text.starts_with('\u{feff}') && first.gap.is_empty()
        {
            first.gap = Gap { breaks: 1, spacing: Spacing::Standard(0), ..first.gap };
        }
        self.margin = self.lead(first, Place::default().aligned());
    }

    #[inline]
    pub(crate) fn here(&self) -> Place {
        Place {
            column: self.column,
            shift: self.shift,
            line_start: self.line_start as u32,
            offset: self.text.len() as u32,
            after_tab: self.line_has_tab,
        }
    }

    /// The end of this line's indentation, even if the line starts inside a comment.
    pub(crate) fn indentation_end(&self) -> Place {
        let line = self.current_line();
        let blanks = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
        Place {
            column: self.columns.width(blanks),
            offset: (self.line_start + blanks.len()) as u32,
            after_tab: blanks.contains('\t'),
            ..self.here()
        }
    }

    pub(crate) fn current_line(&self) -> &str {
        &self.text[self.line_start..]
    }

    /// The column that `token` would be in if it stayed on this line.
    fn column_of(&self, token: &Token<'_>) -> u32 {
        match token.gap.spacing {
            Spacing::Standard(count) => self.column + count,
            _ => self.columns.advance(token.gap.written, 0, self.column),
        }
    }

    /// Whether `token`, if it stayed on this line, would be in a column that `role` allows.
    pub(crate) fn fits(&self, token: &Token<'_>, role: Role) -> bool {
        let column = self.column_of(token);
        role.allows(column as i32 - role.anchor.column as i32)
            && (role.leeway == Leeway::Any || self.is_comparable(token, role.anchor))
    }

    /// Today a tab has no width, so columns compare only if they have their tabs alike. Whether that of `token`,
    /// if it stayed on this line, would compare with `anchor`.
    pub(crate) fn is_comparable(&self, token: &Token<'_>, anchor: Place) -> bool {
        let has_tabs = || self.line_has_tab || anchor.after_tab || token.gap.written.contains('\t');
        if self.columns != ColumnRule::Graphemes
            || anchor.line_start as usize == self.line_start
            || !has_tabs()
        {
            return true;
        }
        let mut line = self.columns.indentation(self.current_line());
        match token.gap.spacing {
            Spacing::Standard(count) => line += &" ".repeat(count as usize),
            _ => line += token.gap.written,
        }
        let above = self.indentation_of(anchor);
        line.chars().zip(above.chars()).all(|(own, other)| (own == '\t') == (other == '\t'))
    }

    /// Writes spaces until `token`, if it stayed on this line, would be right of `anchor`. It writes none if they
    /// would stand under a tab.
    pub(crate) fn pad_past(&mut self, token: &Token<'_>, anchor: Place) {
        let count = (anchor.column + 1).saturating_sub(self.column_of(token));
        let padded =
            Token::new(Space, "", Gap::spaces(count + self.column_of(token) - self.column));
        if count > 0 && self.is_comparable(&padded, anchor) {
            self.spaces(count);
            self.touching.part(token);
        }
    }

    /// Whether `token`, if it stayed on this line, would be as far from `anchor` as it was before. Among tabs, the
    /// same distance means the same only if the two still compare.
    pub(crate) fn keeps_distance(&self, token: &Token<'_>, anchor: Place) -> bool {
        self.column_of(token) as i32 - token.column as i32 == anchor.shift
            && (!self.has_changed || self.is_comparable(token, anchor))
    }

    /// Writes the gap before `token`. If that starts a line, `role` places it.
    #[inline(always)]
    pub(crate) fn lead(&mut self, token: &mut Token<'_>, role: Role) -> Place {
        let starts_line =
            token.gap.is_line() || self.so_far == LineSoFar::LineComment && token.kind != End;
        if starts_line {
            self.gap_to_new_line(token, role);
        } else {
            self.gap_within_line(token);
        }
        self.shift = self.column as i32 - token.column as i32;
        self.here()
    }

    fn gap_to_new_line(&mut self, token: &mut Token<'_>, role: Role) {
        token.gap.break_line();
        self.touching.part(token);
        if std::mem::take(&mut self.comment_goes_on) {
            self.end_lines(&Gap::LINE);
        }
        let is_under_comment = self.last_comment.line_start as usize == self.line_start;
        self.end_lines(&token.gap);
        let role = if token.gap.continues_comment && is_under_comment {
            self.last_comment.aligned()
        } else {
            role
        };
        self.indent(&mut token.gap, role);
        self.margin = self.here();
    }

    #[inline(always)]
    fn gap_within_line(&mut self, token: &mut Token<'_>) {
        if token.gap.width() == 0 {
            if !self.touching.would_fuse(token, &self.text, self.notation) {
                return;
            }
            token.gap = Gap::SPACE;
        }
        self.touching.part(token);
        match token.gap.spacing {
            Spacing::Standard(count) => self.spaces(count),
            _ => self.put(token.gap.written),
        }
    }

    /// Writes `token` with the gap before it and returns true, if it simply follows code on this line.
    #[inline(always)]
    pub(crate) fn follow(&mut self, token: &mut Token<'_>) -> bool {
        let follows = !token.gap.is_line() && self.so_far == LineSoFar::Code;
        if follows {
            self.gap_within_line(token);
            self.token(token);
        }
        follows
    }

    /// Notes that the next token is not lexed as the code before it is, being text or in an at-form.
    pub(crate) fn leave_code(&mut self) {
        self.touching.forget();
        self.touching.await_text(&self.text);
    }

    /// Whether punctuation and a `{` here would open a text for an at-form before them, as after `@f|`.
    pub(crate) fn may_open_text(&self) -> bool {
        self.touching.ends_in_opener_prefix(&self.text)
    }

    /// Notes that an at-form has ended, which would take in a term that touched it.
    pub(crate) fn end_at_form(&mut self) {
        self.touching.end_at_form();
        self.touching.await_text(&self.text);
    }

    /// Writes `token` itself.
    #[inline(always)]
    pub(crate) fn token(&mut self, token: &mut Token<'_>) {
        self.touching.add(token, self.text.len());
        self.has_changed |= token.origin.is_none();
        let old_column = std::mem::replace(&mut token.column, self.column);
        (token.line, token.offset) = (self.line, (self.text.len() as u32).into());
        if token.kind.is_trivia() || token.spans_lines() {
            return self.unusual_token(token, old_column);
        }
        self.put(&token.text);
        self.so_far = LineSoFar::Code;
    }

    fn unusual_token(&mut self, token: &mut Token<'_>, old_column: u32) {
        if token.kind.is_comment() {
            self.last_comment = self.here();
            self.comment_goes_on = token.text.starts_with("#!")
                && token.text.ends_with('\\')
                && self.notation.first_token(&format!("{}\n", token.text), Space)
                    == Some((LineComment, token.text.len() + 1));
        }
        let has_moved = old_column != self.column && self.shifts_comments;
        if token.kind == BlockComment && has_moved && token.spans_lines() {
            let by = self.column as i32 - old_column as i32;
            token.text = indent::shift_later_lines(&token.text, by).into();
        }
        // A byte-order mark is in no column.
        let last_line = match token.kind {
            ByteOrderMark => Some(token.text.len()),
            _ => last_line_start(&token.text),
        };
        if let Some(last_line) = last_line {
            self.text += &token.text[..last_line];
            self.start_line(count_line_ends(&token.text));
        }
        self.put(&token.text[last_line.unwrap_or(0)..]);
        if token.kind == ByteOrderMark {
            self.touching.forget();
        }
        self.so_far = match token.kind {
            ByteOrderMark => LineSoFar::Nothing,
            LineComment => LineSoFar::LineComment,
            BlockComment | Header if self.so_far != LineSoFar::Code => LineSoFar::Comments,
            _ => LineSoFar::Code,
        };
    }

    /// Writes text that has no line end.
    #[inline(always)]
    fn put(&mut self, text: &str) {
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
            self.column = self.columns.advance(self.current_line(), from, self.column);
        }
    }

    #[inline]
    fn spaces(&mut self, count: u32) {
        match count {
            1 => self.text.push(' '),
            _ => self.text.extend(std::iter::repeat_n(' ', count as usize)),
        }
        self.column += count;
    }

    fn start_line(&mut self, lines_ended: u32) {
        self.line += lines_ended;
        (self.line_start, self.column) = (self.text.len(), 0);
        (self.line_has_tab, self.line_is_plain, self.so_far) = (false, true, LineSoFar::Nothing);
    }
}
