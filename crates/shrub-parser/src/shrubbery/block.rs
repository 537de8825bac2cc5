//! The end of a group: a `:` block, alternatives, or both.

use super::alternatives::alternatives;
use super::group::{Group, has_ended};
use super::{Parser, Today};
use crate::SyntaxKind::*;
use crate::column::Column;
use crate::engine::{Gap, Token};
use crate::layout::{self, Body, Content, Grammar, Scope};
use crate::{Code, Diagnostic};

/// Parses a `:` with its block and any alternatives. Returns whether terms follow, which is an error.
pub(super) fn block_and_alternatives(p: &mut Parser<'_>, group: &mut Group) -> bool {
    let colon = p.peek();
    let node = p.start(Block);
    let mut is_filled = content(p, group.column, group.scope.bar_line).groups > 0;
    node.complete(p);
    (group.is_empty, group.continuation) = (false, None);
    let lead = Today::lead(p);
    if lead.kind == Bar && !has_ended(p, group) {
        let follows_colon = p.previous() == Colon && p.peek().kind == Bar;
        if follows_colon && lead.gap == Gap::SameLine && !p.layout.armored {
            p.error(lead, |_| {
                Diagnostic::new(
                    Code::MisplacedBar,
                    lead.range(),
                    "a `|` cannot directly follow a `:` on the same line",
                )
                .with_fix("remove the `:`", [crate::TextEdit::replace(colon.range(), " ")])
            });
        }
        if p.lexicon.alternatives_in_armor == Some(p.offset().into()) && opens_armor(p, colon) {
            p.error(lead, |_| {
                let message = "this group already has alternatives, inside its `:«…»`";
                Diagnostic::new(Code::MisplacedBar, lead.range(), message)
            });
        }
        // A `|` that ends a block within a line, as in `a: b; | c`, counts as lined up with its group.
        let column = (!lead.starts_line() && !opens_armor(p, colon)).then_some(group.column);
        is_filled |= alternatives(p, group, column);
    }
    if !is_filled {
        if may_have_empty_block(group) {
            // A `;«…»` far above would forbid it.
            p.forbid_reuse();
        } else {
            empty_block(p, colon, group.column);
        }
    }
    has_terms_after(p, group)
}

/// `:` and `(a):` may be empty, at the top level or directly in brackets.
fn may_have_empty_block(group: &Group) -> bool {
    let Scope { body, follows_splice, .. } = group.scope;
    !(group.has_atom || follows_splice || matches!(body, Body::Block { .. } | Body::Armored))
}

/// Reports any term on the line where a block has just ended, and returns whether there is one.
pub(super) fn has_terms_after(p: &mut Parser<'_>, group: &mut Group) -> bool {
    let next = p.peek();
    let is_on_later_line = p.layout.is_on_later_line(next) && p.previous() != CloseGuillemet;
    let follows_mark = matches!(p.previous(), Semicolon | Colon);
    let starts_line = if follows_mark { Today::lead(p) } else { next }.starts_line();
    if starts_line || is_on_later_line || has_ended(p, group) {
        return false;
    }
    if !next.kind.is_closer() && !matches!(next.kind, Comma | GroupComment) {
        p.error(next, |_| {
            Diagnostic::new(
                Code::TermAfterBlock,
                next.range(),
                "only alternatives may follow a block in its group",
            )
        });
    }
    true
}

/// Takes a `:` or `|` and the groups under it. Guillemets count as one.
pub(super) fn content(p: &mut Parser<'_>, owner: Column, bar_line: Option<u32>) -> Content {
    let mark = p.peek();
    let inside = (mark.kind == Colon).then(|| p.layout.nesting + 1);
    let outside = std::mem::replace(&mut p.lexicon.colon_block, inside);
    let content =
        if opens_armor(p, mark) { armored(p, mark) } else { indented(p, mark, owner, bar_line) };
    p.lexicon.colon_block = outside;
    content
}

#[inline(always)]
fn opens_armor(p: &Parser<'_>, mark: Token) -> bool {
    p.rest_may_hold_guillemet(mark)
        && matches!(p.token_after(mark), Token { kind: OpenGuillemet, gap: Gap::SameLine, .. })
}

fn armored(p: &mut Parser<'_>, mark: Token) -> Content {
    p.bump();
    p.layout.joined &= mark.kind != Bar;
    layout::delimited(p, Body::Armored);
    let lead = Today::lead(p);
    // Rhombus compares the line after a `|«…»` with a column of spaces.
    if mark.kind == Bar
        && lead.starts_line()
        && !layout::ends_sequence(p, lead)
        && p.ruler.prefix(lead.column()).contains('\t')
    {
        p.error(lead, |_| {
            let message = "the line after a `|«…»` cannot be indented with tabs";
            Diagnostic::new(Code::MixedTabs, lead.range(), message)
        });
    }
    Content { groups: 1, is_continued: lead.gap == Gap::Joined }
}

#[inline(always)]
fn indented(p: &mut Parser<'_>, mark: Token, owner: Column, bar_line: Option<u32>) -> Content {
    let parse = |p: &mut Parser<'_>| {
        p.bump();
        let lead = Today::lead(p);
        // A `|` takes up a column as a space does, so a tab cannot stand under it.
        let edge = if mark.kind == Bar { Column { offset: mark.end, ..owner } } else { owner };
        if lead.line_start != edge.line_start
            && !p.layout.armored
            && p.compare(lead.column(), edge).is_none()
            && !layout::ends_sequence(p, lead)
        {
            layout::mixed_tabs(p, lead, edge);
        }
        layout::sequence(p, Body::Block { owner }, bar_line)
    };
    layout::nested(p, parse).unwrap_or(Content { groups: 1, is_continued: false })
}

impl Parser<'_> {
    pub(super) fn is_directly_in_colon_block(&self) -> bool {
        self.lexicon.colon_block == Some(self.layout.nesting)
    }

    /// A cheap test that spares lexing the token after most `:` and `|` twice.
    fn rest_may_hold_guillemet(&self, mark: Token) -> bool {
        let after = self.text.as_bytes()[mark.end as usize..].iter().find(|&&byte| byte != b' ');
        self.layout.armored
            || !after.is_some_and(|byte| byte.is_ascii_alphanumeric() || *byte == b'\n')
    }
}

#[cold]
pub(super) fn empty_block(p: &mut Parser<'_>, mark: Token, owner: Column) {
    let lead = Today::lead(p);
    let could_be_indented = lead.starts_line()
        && !(matches!(lead.kind, End | Bar | Comma) || layout::ends_sequence(p, lead));
    if could_be_indented {
        layout::note_empty_block(p, mark, owner, lead);
    }
    p.error(mark, |p| {
        let mark_text = p.spelling(mark);
        let message = format!("this `{mark_text}` has no group under it");
        let remedy = if could_be_indented { "indent the next line further" } else { "add one" };
        Diagnostic::new(Code::EmptyBlock, mark.range(), message)
            .with_help(format!("{remedy}, or write an empty block as `{mark_text}«»`"))
    });
}
