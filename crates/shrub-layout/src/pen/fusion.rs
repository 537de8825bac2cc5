//! Finds the tokens that would be read as others if they touched.
//!
//! ```text
//! -  1  →  -1        1  /  2  →  1/2        /  /* c */  →  //* c */        @f  (x)  →  @f(x)
//! ```

use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::{Notation, TextSize};

use crate::tree::Token;

/// How many tokens before a new one can become part of the same token.
const REACH: usize = 3;

/// The tokens at the end of the text that touch each other.
pub(super) struct Touching {
    /// The kinds and offsets of the last few, by their number modulo the length.
    recent: [(SyntaxKind, u32); REACH + 1],
    count: usize,
    /// The number up to which a token is near a *seam*, where tokens touch that did not in the
    /// source or the reverse. Elsewhere nothing can have changed.
    near_seam_until: usize,
    /// Where the last one ended in the source, unless it is new.
    source_end: Option<TextSize>,
    /// Whether they are the end of an at-form, and perhaps an operator that it could take in.
    follow_at_form: bool,
    /// The offset at which a `|` would start the opener of an at-form's text, as in `@f|>({`.
    text_may_open: Option<usize>,
}

impl Touching {
    pub(super) const NONE: Touching = Touching {
        recent: [(Space, 0); REACH + 1],
        count: 0,
        near_seam_until: 0,
        source_end: None,
        follow_at_form: false,
        text_may_open: None,
    };

    /// Notes that `token` is written at `offset`.
    #[inline(always)]
    pub(super) fn add(&mut self, token: &Token<'_>, offset: usize) {
        self.recent[self.count % (REACH + 1)] = (token.kind, offset as u32);
        self.count += 1;
        self.source_end = token.origin.map(|start| start + TextSize::new(token.text.len() as u32));
        self.follow_at_form &= matches!(token.kind, Operator | Bar);
    }

    /// Notes that whitespace is written before `token`.
    #[inline(always)]
    pub(super) fn part(&mut self, token: &Token<'_>) {
        // After `a` or `»`, `-1` is two tokens. After a space it would be one.
        let could_start_number = matches!(*token.text.as_bytes(), [b'+' | b'-' | b'.']);
        let is_seam = could_start_number || token.origin == self.source_end;
        self.near_seam_until = if is_seam { REACH } else { 0 };
        (self.count, self.follow_at_form) = (0, false);
    }

    /// Notes that what has been written is no code, or the inside of an at-form.
    pub(super) fn forget(&mut self) {
        (self.count, self.near_seam_until, self.follow_at_form) = (0, 0, false);
    }

    /// Notes that a part of an at-form ends `text`.
    pub(super) fn await_text(&mut self, text: &str) {
        if !self.ends_in_opener_prefix(text) {
            self.text_may_open = Some(text.len());
        }
    }

    pub(super) fn ends_in_opener_prefix(&self, text: &str) -> bool {
        let is_prefix = |byte: u8| byte.is_ascii_punctuation() && byte != b'{';
        let marks = self.text_may_open.and_then(|start| text[start..].strip_prefix('|'));
        marks.is_some_and(|marks| marks.bytes().all(is_prefix))
    }

    pub(super) fn end_at_form(&mut self) {
        self.recent[0] = self.recent[(self.count + REACH) % (REACH + 1)];
        (self.count, self.follow_at_form) = (self.count.min(1), true);
    }

    /// Whether `token` needs a space between it and `text`.
    #[inline(always)]
    pub(super) fn would_fuse(&mut self, token: &Token<'_>, text: &str, notation: Notation) -> bool {
        if token.origin.is_none() || token.origin != self.source_end {
            self.near_seam_until = self.count + REACH;
        }
        self.count < self.near_seam_until && self.reads_otherwise(token, text, notation)
            || token.kind == OpenBrace && self.ends_in_opener_prefix(text)
    }

    #[inline(never)]
    fn reads_otherwise(&mut self, token: &Token<'_>, text: &str, notation: Notation) -> bool {
        if self.count == 0 || token.kind == End {
            return false;
        }
        let recent = self.recent;
        let nth = |number: usize| recent[number % (REACH + 1)];
        let is_seam = token.origin.is_none() || token.origin != self.source_end;
        // The name after `#lang` would take in whatever came to touch it.
        if nth(self.count - 1).0 == Header {
            return is_seam;
        }
        // No closer may touch `@#{…}`.
        let is_barred = token.kind.is_closer() && nth(self.count - 1).0 == Escape;
        let is_closed =
            matches!(nth(self.count - 1).0, CloseText | CloseParen) && !token.text.starts_with('|');
        if self.follow_at_form && token.kind == Operator && is_closed {
            // `@f{a}.b` is a member of the at-form, where `@f.b` is one command.
            self.follow_at_form = false;
        }
        if self.follow_at_form && (token.kind.is_opener() || token.kind.is_atom() || is_barred) {
            return is_seam;
        }
        // Tuplex's `1#` would take in a name after it, even one that stands apart.
        if token.text == "#" && nth(self.count - 1).0 == Number && token.origin.is_none() {
            return true;
        }
        let first = self.count.saturating_sub(REACH);
        let base = nth(first).1 as usize;
        let joined = [&text[base..], &token.text].concat();
        let mut before = first.checked_sub(1).map_or(Space, |number| nth(number).0);
        let length = |text, before| notation.first_token(text, before).map(|(_, length)| length);
        for number in first..self.count {
            let end = if number + 1 < self.count { nth(number + 1).1 as usize } else { text.len() };
            let (kind, start) = nth(number);
            let own = &text[start as usize..end];
            // A token that is no good even alone, such as the end of a text, tells nothing.
            if length(own, before) == Some(own.len())
                && length(&joined[start as usize - base..], before) != Some(own.len())
            {
                return true;
            }
            before = kind;
        }
        // After a name, `-1` is two tokens.
        token.kind == Number && length(&token.text, before).is_some_and(|n| n != token.text.len())
    }
}
