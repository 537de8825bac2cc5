//! A sequence of groups: its groups, and what separates them.

use std::cmp::Ordering::Equal;

use text_size::TextRange;

use super::skip::{skip_groups, skip_groups_of};
use super::{Body, Grammar, ends_sequence, scan};
use crate::SyntaxKind::*;
use crate::column::Column;
use crate::engine::{Gap, Lexicon, Parser, Token};
use crate::{Code, Diagnostic, TextEdit};

/// What a group needs to know about the sequence that it is in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scope {
    pub(crate) body: Body,
    /// The column of the sequence's first group.
    pub(crate) level: Column,
    /// Whether no group or separator comes before this group.
    pub(crate) first: bool,
    /// Whether a `;«…»` comes before this group.
    pub(crate) follows_splice: bool,
    /// The logical line on which another `|` ends the alternative around the sequence.
    pub(crate) bar_line: Option<u32>,
}

impl Scope {
    /// Whether the group may start with a `|`, in today's notation.
    pub(crate) fn allows_bar(self) -> bool {
        self.body.takes_commas() || self.body == Body::Lines && self.first
    }
}

impl<L: Lexicon> Parser<'_, L> {
    /// Whether `lead` is a `|` that ends the alternative whose own `|` is on `bar_line`.
    #[inline(always)]
    pub(crate) fn ends_alternative(&self, lead: Token, bar_line: Option<u32>) -> bool {
        lead.kind == Bar
            && !lead.starts_line()
            && bar_line == Some(self.layout.logical_line)
            && !(lead.gap == Gap::Joined
                && self.join_skips_line(self.looked_at().unwrap_or(lead).start))
    }

    /// Whether a `,` here would end groups up to the innermost bracket.
    pub(crate) fn takes_commas(&self) -> bool {
        self.layout.brackets.last().is_some_and(|bracket| bracket.body.takes_commas())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Last {
    Nothing,
    Group,
    Comma,
    /// A `,` that starts a line. It counts as whitespace there, so the group after it must line up.
    LeadingComma,
    Semicolon,
    Splice,
}

pub(super) struct Sequence {
    pub(super) body: Body,
    pub(super) level: Option<Column>,
    /// The column of the last line that started a group. A run of lines in one wrong column is one error.
    pub(super) last_line: Option<Column>,
    /// The column of the current line, if it is a wrong one. The groups there are read as if their sequence
    /// stood in it, so they get no errors that moving them would cure, and a reparse can reuse them.
    pub(super) stray_column: Option<Column>,
    pub(super) last: Last,
    has_splice: bool,
    /// The logical line on which the last group started.
    pub(super) group_line: u32,
    /// The start of the line on which it started.
    pub(super) group_line_start: u32,
    pub(super) content: Content,
}

/// What a sequence turned out to hold.
#[derive(Clone, Copy, Default)]
pub(crate) struct Content {
    /// The groups that are not commented out.
    pub(crate) groups: usize,
    /// Whether its last line is one that a `\` between its groups leads to, as in `a; \⏎b`.
    pub(crate) is_continued: bool,
}

/// Parses a sequence.
pub(crate) fn sequence<G: Grammar>(
    p: &mut Parser<'_, G>,
    body: Body,
    bar_line: Option<u32>,
) -> Content {
    let mut seq = Sequence {
        body,
        level: None,
        last_line: None,
        stray_column: None,
        last: Last::Nothing,
        has_splice: false,
        group_line: 0,
        group_line_start: 0,
        content: Content::default(),
    };
    let in_block = matches!(body, Body::Block { .. });
    loop {
        if body == Body::Commas && seq.lone_atom(p) {
            continue;
        }
        let mut lead = G::lead(p);
        let next = p.peek();
        if lead.gap == Gap::Joined && seq.last != Last::Group {
            seq.content.is_continued = true;
        }
        if ends_sequence(p, next) || in_block && seq.is_ended_by_mark(p, lead, bar_line) {
            break;
        }
        if !G::IS_2019 {
            // What follows a `\` is placed by the block's owner, which may lie far away.
            if lead.gap == Gap::Joined || p.layout.joined && !lead.starts_line() {
                p.forbid_reuse();
            }
            // With no term before it, a `\` is only whitespace.
            if lead.gap == Gap::Joined
                && matches!(seq.last, Last::Nothing | Last::Comma | Last::LeadingComma)
            {
                lead.gap = Gap::NewLine;
            }
            if let Body::Block { owner } = body
                && seq.leaves_block(p, lead, owner)
            {
                break;
            }
            if seq.last == Last::LeadingComma {
                seq.check_comment_after_comma(p);
            }
        }
        let placed = Token { shifted: lead.shifted || lead.kind == Bar && !G::IS_2019, ..lead };
        let level = *seq.level.get_or_insert_with(|| {
            let column =
                if next.gap == Gap::SameLine && next.kind == GroupComment && lead.kind != Bar {
                    next
                } else {
                    placed
                }
                .column();
            p.layout.open_level(column);
            column
        });
        if !seq.admits(p, placed, level) {
            break;
        }
        if !G::IS_2019
            && next.kind == Semicolon
            && seq.last == Last::Group
            && next.line_start != seq.group_line_start
            && !(next.starts_line() || p.layout.armored)
        {
            seq.end_long_group(p);
        }
        p.layout.joined = false;
        match next.kind {
            Comma if body.takes_commas() => seq.comma(p),
            Semicolon => seq.semicolon(p),
            _ => seq.group(p, lead, seq.stray_column.unwrap_or(level), bar_line),
        }
    }
    p.layout.open_levels -= usize::from(seq.level.is_some());
    seq.content
}

impl Sequence {
    /// Skips the next groups, if they stand in `level` and an earlier parse has read them.
    #[inline(never)]
    fn skip_run<G: Grammar>(&self, p: &mut Parser<'_, G>, level: Column) -> bool {
        let lead = G::lead(p);
        if lead.start != p.peek().start || p.compare(lead.column(), level) != Some(Equal) {
            return false;
        }
        let has_skipped = if G::IS_2019 { skip_groups(p) } else { skip_groups_of(p, self.body) };
        if has_skipped && self.stray_column.is_some() {
            p.note_following_strays(TextRange::new(lead.start.into(), p.offset()));
        }
        has_skipped
    }

    /// Takes an argument like those of `f(a, b)`, with its `,`, if one is next. A third of all groups are such, and
    /// no rule of layout concerns them.
    #[inline(always)]
    fn lone_atom<G: Grammar>(&mut self, p: &mut Parser<'_, G>) -> bool {
        let atom = p.peek();
        let after = p.text.as_bytes().get(atom.end as usize);
        let is_plain = atom.kind.is_atom() && atom.gap == Gap::SameLine && !p.layout.joined;
        let is_last = || {
            after == Some(&b')')
                && p.layout.brackets.last().is_some_and(|open| open.opener.kind == OpenParen)
        };
        if !(is_plain
            && matches!(self.last, Last::Nothing | Last::Comma)
            && (after == Some(&b',') || is_last()))
        {
            return false;
        }
        if self.level.is_none() {
            self.level = Some(atom.column());
            p.layout.open_level(atom.column());
        }
        let group = p.start(Group);
        G::only_atom(p);
        group.complete(p);
        (self.content.groups, self.last) = (self.content.groups + 1, Last::Group);
        if after == Some(&b',') {
            self.comma(p);
        }
        true
    }

    /// Parses the group that `lead` places.
    #[inline(always)]
    fn group<G: Grammar>(
        &mut self,
        p: &mut Parser<'_, G>,
        lead: Token,
        level: Column,
        bar_line: Option<u32>,
    ) {
        let (body, next) = (self.body, p.peek());
        if matches!(self.last, Last::Group | Last::Splice)
            && (body == Body::Commas
                || body.takes_commas()
                    && !lead.starts_line()
                    && (self.last == Last::Group || lead.kind == Bar))
        {
            missing_comma(p);
        }
        if body == Body::Top
            && next.starts_line()
            && self.stray_column.is_none()
            // Advice that cured an earlier error could bring to light one that it keeps back.
            && !p.is_quiet(next)
            && p.compare(lead.column(), level) == Some(Equal)
        {
            p.note_restart(next.line_start, next.start);
        }
        let scope = Scope {
            body,
            level,
            first: self.last == Last::Nothing,
            follows_splice: self.has_splice,
            bar_line,
        };
        // The group directly after a `;«…»` counts as lined up, wherever it stands.
        let column = if self.last == Last::Splice { level } else { lead.column() };
        self.group_line = if lead.starts_line() { lead.line_start } else { p.layout.logical_line };
        self.group_line_start = lead.line_start;
        self.content.groups += usize::from(
            p.earlier.is_some() && self.skip_run(p, level) || G::group(p, column, scope),
        );
        self.last = Last::Group;
    }

    #[inline(always)]
    fn comma<G: Grammar>(&mut self, p: &mut Parser<'_, G>) {
        let starts_line = p.peek().starts_line();
        if matches!(self.last, Last::Nothing | Last::Comma | Last::LeadingComma) {
            comma_without_group(p);
        } else {
            p.bump();
        }
        self.last = if starts_line { Last::LeadingComma } else { Last::Comma };
    }

    #[inline(never)]
    fn semicolon<G: Grammar>(&mut self, p: &mut Parser<'_, G>) {
        let semicolon = p.peek();
        let misplaced =
            |message| Diagnostic::new(Code::MisplacedSemicolon, semicolon.range(), message);
        if let Some(groups) = G::splice(p) {
            if self.body.takes_commas() && groups != 1 {
                p.error(semicolon, |_| {
                    misplaced("where `,` separates groups, `;«…»` must hold exactly one")
                });
            }
            // It changes how every later group is read.
            p.forbid_reuse();
            self.content.groups += groups;
            (self.last, self.has_splice) = (Last::Splice, true);
        } else if self.body.takes_commas() {
            let comma = if self.last == Last::Group { "," } else { "" };
            p.error(semicolon, |_| {
                misplaced("groups in these brackets are separated by `,`, not `;`").with_fix(
                    "separate the groups with one `,`",
                    [TextEdit::replace(semicolon.range(), comma)],
                )
            });
            p.bump_as_error();
            self.last = Last::Semicolon;
        } else {
            p.bump();
            if !G::IS_2019 {
                self.note_tabs_around(p, semicolon);
            }
            self.last = Last::Semicolon;
        }
    }
}

#[cold]
fn comma_without_group<G: Grammar>(p: &mut Parser<'_, G>) {
    let comma = p.peek();
    p.error(comma, |_| {
        Diagnostic::new(Code::MisplacedComma, comma.range(), "this `,` has no group before it")
            .with_fix("remove the `,`", [TextEdit::delete(comma.range())])
    });
    p.bump_as_error();
}

#[cold]
fn missing_comma<G: Grammar>(p: &mut Parser<'_, G>) {
    let lead = G::lead(p);
    if lead.kind.is_closer() {
        return;
    }
    p.error(lead, |p| {
        let missing =
            Diagnostic::new(Code::MissingComma, lead.range(), "a `,` is missing before this group");
        let missing = match p.layout.brackets.last() {
            Some(bracket) => missing.with_related(
                bracket.opener.range(),
                "groups in these brackets need `,` between them",
            ),
            None => missing,
        };
        if lead.kind == Operator {
            return missing
                .with_help("to continue the group above instead, indent this line further");
        }
        missing.with_fix("insert a `,`", [TextEdit::insert(p.offset(), ",")])
    });
}

/// Takes a `,` that is in no bracket that has them.
#[cold]
pub(crate) fn misplaced_comma<G: Grammar>(p: &mut Parser<'_, G>, comma: Token) {
    if !p.is_quiet(comma) {
        p.error(comma, |_| {
            let (message, help) = if G::IS_2019 {
                (
                    "a `,` separates groups only directly inside `()` and `[]`",
                    "in `{}` and elsewhere, separate groups with `;` or a line break",
                )
            } else {
                (
                    "a `,` separates groups only directly inside brackets",
                    "elsewhere, separate groups with `;` or a line break",
                )
            };
            Diagnostic::new(Code::MisplacedComma, comma.range(), message).with_help(help)
        });
        scan::suspect_missing_opener(p, comma);
    }
    p.bump_as_error();
}
