//! Which lines belong to a sequence of groups, and where a block ends.

use std::cmp::Ordering::{Equal, Greater, Less};

use text_size::TextRange;

use super::sequence::{Last, Sequence};
use super::{Body, Grammar, bracket, misaligned, mixed_tabs};
use crate::SyntaxKind::*;
use crate::column::Column;
use crate::engine::{Gap, Parser, Token};

impl Sequence {
    /// Whether `lead` is a `,` or a `|` that ends this block from within a line.
    #[inline(always)]
    pub(super) fn is_ended_by_mark<G: Grammar>(
        &self,
        p: &mut Parser<'_, G>,
        lead: Token,
        bar_line: Option<u32>,
    ) -> bool {
        if p.peek().kind == Comma && p.takes_commas() {
            if let Some(level) = self.level
                && !G::IS_2019
                && self.is_under_last_group(p, lead)
                && !p.layout.just_left_block()
            {
                misaligned(p, Token { shifted: false, ..lead }, level);
            }
            return true;
        }
        let is_ended = p.ends_alternative(lead, bar_line);
        // In `a | b: c \⏎ d | e`, the last `|` ends the block but is too late for `a`.
        if is_ended && !G::IS_2019 && self.last_group_was_joined(p, lead) {
            p.layout.logical_line = lead.line_start;
        }
        is_ended
    }

    /// After a `,` that starts a line, a `#//` stands where the group would.
    #[cold]
    pub(super) fn check_comment_after_comma<G: Grammar>(&self, p: &mut Parser<'_, G>) {
        let next = p.peek();
        if next.kind == GroupComment
            && next.gap == Gap::SameLine
            && let Some(level) = self.level
            && p.compare(next.column(), level) != Some(Equal)
        {
            misaligned(p, next, level);
        }
    }

    /// Whether `lead` is outside this block, in today's notation.
    #[inline(always)]
    pub(super) fn leaves_block<G: Grammar>(
        &self,
        p: &mut Parser<'_, G>,
        lead: Token,
        owner: Column,
    ) -> bool {
        if lead.kind == Bar {
            return true;
        }
        if lead.line_start == owner.line_start || p.layout.armored {
            return false;
        }
        match p.compare(lead.column(), owner) {
            Some(Greater) => false,
            Some(_) => p.layout.is_on_later_line(lead) && !self.is_under_last_group(p, lead),
            None => {
                mixed_tabs(p, Token { shifted: false, ..lead }, owner);
                false
            }
        }
    }

    /// Whether `lead` starts a line that is indented under the group before it. Such a line does not leave the
    /// block, even where the block lies to the left of its owner:
    ///
    /// ```text
    ///     f(a
    /// ): b
    ///     c
    /// ```
    #[inline(always)]
    fn is_under_last_group<G: Grammar>(&self, p: &Parser<'_, G>, lead: Token) -> bool {
        self.last == Last::Group
            && lead.starts_line()
            && self.level.is_some_and(|level| p.compare(lead.column(), level) == Some(Greater))
    }

    /// Whether a `\` in the last group led to the line of `lead`, the token after that group.
    #[inline(always)]
    fn last_group_was_joined<G: Grammar>(&self, p: &Parser<'_, G>, lead: Token) -> bool {
        self.last == Last::Group
            && !self.content.is_continued
            && lead.line_start != self.group_line_start
            && p.layout.is_on_joined_line(lead)
    }

    /// Prepares for a `;` on the last line of a group that spans lines. From there on those count as one,
    /// unless a `\` joined the last of them:
    ///
    /// ```text
    /// a | b
    ///       + c; d | e
    /// ```
    #[inline(never)]
    pub(super) fn end_long_group<G: Grammar>(&self, p: &mut Parser<'_, G>) {
        let semicolon = p.peek();
        let is_joined = self.last_group_was_joined(p, semicolon);
        p.layout.logical_line = if is_joined { semicolon.line_start } else { self.group_line };
    }

    /// A `;` on a closer's line, and the group after it, are compared with the owner of their block. Where tabs
    /// keep them from being compared with their own sequence, the result depends on that far line.
    pub(super) fn note_tabs_around<G: Grammar>(&self, p: &mut Parser<'_, G>, semicolon: Token) {
        let Some(level) = self.stray_column.or(self.level) else { return };
        let after = G::lead(p);
        let is_incomparable = |token: Token| p.compare(token.column(), level).is_none();
        if is_incomparable(semicolon) || !after.starts_line() && is_incomparable(after) {
            p.forbid_reuse_across();
        }
    }

    /// Whether `lead` belongs to this sequence. If it does but is out of line, that is reported.
    #[inline(always)]
    pub(super) fn admits<G: Grammar>(
        &mut self,
        p: &mut Parser<'_, G>,
        lead: Token,
        level: Column,
    ) -> bool {
        if !lead.starts_line() && (self.last != Last::LeadingComma || G::IS_2019) {
            return true;
        }
        let (column, last_line) = (lead.column(), self.last_line.replace(lead.column()));
        let order = p.compare(column, level);
        let lacks_comma =
            self.body == Body::Commas && self.last == Last::Group && lead.kind != Comma;
        if let Some(stray) = self.stray_column {
            if lead.starts_line()
                && p.compare(column, stray) == Some(Equal)
                && !lead.kind.is_closer()
            {
                p.note_following_strays(TextRange::empty(lead.start.into()));
                return true;
            }
            p.forbid_reuse_across();
            self.stray_column = None;
        }
        order == Some(Equal) && !lacks_comma
            || self.admits_out_of_line(
                p,
                Token { shifted: column.shifted, has_idle_backslash: false, ..lead },
                level,
                last_line,
            )
    }

    #[inline(never)]
    fn admits_out_of_line<G: Grammar>(
        &mut self,
        p: &mut Parser<'_, G>,
        lead: Token,
        level: Column,
        last_line: Option<Column>,
    ) -> bool {
        let (column, order) = (lead.column(), p.compare(lead.column(), level));
        let separated = matches!(self.last, Last::Comma | Last::LeadingComma | Last::Semicolon);
        let is_free = match lead.kind {
            Comma if self.body.takes_commas() => {
                order != Some(Greater)
                    || p.layout.just_left_block()
                    || p.previous() == Colon && !G::IS_2019
            }
            Semicolon if G::IS_2019 => order == Some(Greater) && p.layout.just_left_block(),
            _ => {
                self.last == Last::Splice && lead.kind != Bar && p.peek().starts_line()
                    || G::IS_2019 && separated && order == Some(Greater)
            }
        };
        let lacks_comma =
            self.body == Body::Commas && self.last == Last::Group && lead.kind != Comma;
        // The column of a free line is no excuse for the next. In the 2019 `a;⏎ b⏎ c`, only the `b` is free.
        if G::IS_2019 && (is_free || separated) {
            self.last_line = last_line;
        }
        if is_free && !lacks_comma {
            if !G::IS_2019 {
                self.last_line = None;
            }
            return true;
        }
        match self.body {
            Body::Top => {}
            Body::Block { owner } => {
                let is_outer = |outer: &Column| p.compare(column, *outer) == Some(Equal);
                let outer_levels = p.layout.levels_in_bracket(p.layout.open_levels - 1);
                let is_outside_owner =
                    p.compare(column, owner).is_some_and(|order| order != Greater);
                if order == Some(Less) && (is_outside_owner || lead.kind == Bar) {
                    return false;
                }
                if order == Some(Less) && outer_levels.iter().rev().any(is_outer) {
                    // That sequence may start far above.
                    p.forbid_reuse_across();
                    return false;
                }
            }
            _ if G::IS_2019 && separated => return true,
            _ if bracket::has_ended_before(p, lead) => return false,
            _ if order == Some(Equal) => return true,
            _ => {}
        }
        p.forbid_reuse();
        let is_known =
            last_line.is_some_and(|last_line| p.compare(column, last_line) == Some(Equal));
        if !(is_known || lead.kind.is_closer() || G::IS_2019 && separated) {
            misaligned(p, lead, level);
        }
        let can_hold_strays = match self.body {
            Body::Top => true,
            Body::Block { owner } => p.compare(column, owner) == Some(Greater),
            // In a bracket, each such line may be the one before which the closer is missing.
            _ => false,
        };
        if can_hold_strays && !G::IS_2019 && lead.kind != Bar {
            self.stray_column = Some(column);
        }
        true
    }
}
