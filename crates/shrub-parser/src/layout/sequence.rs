//! A sequence of groups: which lines belong to it, and what separates its groups.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::{Grammar, bracket, ends_sequence, misaligned, mixed_tabs, scan, skip_groups};
use crate::SyntaxKind::*;
use crate::column::Column;
use crate::engine::{Gap, Lexicon, Parser, Token};
use crate::{Code, Diagnostic, TextEdit};

/// What a sequence is the content of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Body {
    Top,
    /// What follows a `:` or a `|`. Its lines are indented more than `owner`.
    Block {
        owner: Column,
    },
    /// Brackets whose groups are separated by `,`.
    Commas,
    /// The same, where a line break will also do.
    CommasOrLines,
    /// Brackets whose groups are separated by `;` or line breaks.
    Lines,
    /// Guillemets, in which only `;` separates.
    Armored,
}

impl Body {
    pub(crate) fn takes_commas(self) -> bool {
        matches!(self, Body::Commas | Body::CommasOrLines)
    }
}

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
    #[inline]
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
enum Last {
    Nothing,
    Group,
    Comma,
    /// A `,` that starts a line. It counts as whitespace there, so the group after it must line up.
    LeadingComma,
    Semicolon,
    Splice,
}

struct Sequence {
    body: Body,
    level: Option<Column>,
    /// The column of the last line that started a group. A run of lines in one wrong column is one error.
    last_line: Option<Column>,
    last: Last,
    has_splice: bool,
    /// The logical line on which the last group started.
    group_line: u32,
    /// The start of the line on which it started.
    group_line_start: u32,
    content: Content,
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
        if ends_sequence(p, next) {
            break;
        }
        if in_block && next.kind == Comma && p.takes_commas() {
            if let Some(level) = seq.level
                && !G::SEPARATOR_FREES_COLUMN
                && seq.is_under_last_group(p, lead)
                && !p.layout.just_left_block()
            {
                misaligned(p, lead, level);
            }
            break;
        }
        if in_block && p.ends_alternative(lead, bar_line) {
            // In `a | b: c \⏎ d | e`, the last `|` ends the block but is too late for `a`.
            if !G::SEPARATOR_FREES_COLUMN && seq.last_group_was_joined(p, lead) {
                p.layout.logical_line = lead.line_start;
            }
            break;
        }
        if !G::SEPARATOR_FREES_COLUMN {
            // What follows a `\` is placed by the block's owner, which may lie far away.
            if lead.gap == Gap::Joined || p.layout.joined && !lead.starts_line() {
                p.note_trouble();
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
            // After a `,` that starts a line, a `#//` stands where the group would.
            if seq.last == Last::LeadingComma
                && next.kind == GroupComment
                && next.gap == Gap::SameLine
                && let Some(level) = seq.level
                && p.compare(next.column(), level) != Some(Equal)
            {
                misaligned(p, next, level);
            }
        }
        let placed = Token {
            shifted: lead.shifted || lead.kind == Bar && !G::SEPARATOR_FREES_COLUMN,
            ..lead
        };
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
        if !G::SEPARATOR_FREES_COLUMN
            && next.kind == Semicolon
            && seq.last == Last::Group
            && next.line_start != seq.group_line_start
            && !(next.starts_line() || p.layout.armored)
        {
            seq.end_long_group(p, next);
        }
        p.layout.joined = false;
        match next.kind {
            Comma if body.takes_commas() => seq.comma(p),
            Semicolon => seq.semicolon(p),
            _ => {
                if matches!(seq.last, Last::Group | Last::Splice)
                    && (body == Body::Commas
                        || body.takes_commas()
                            && !lead.starts_line()
                            && (seq.last == Last::Group || lead.kind == Bar))
                {
                    missing_comma(p);
                }
                if body == Body::Top
                    && next.starts_line()
                    && p.compare(lead.column(), level) == Some(Equal)
                {
                    p.note_restart(next);
                }
                let scope = Scope {
                    body,
                    level,
                    first: seq.last == Last::Nothing,
                    follows_splice: seq.has_splice,
                    bar_line,
                };
                // The group directly after a `;«…»` counts as lined up, wherever it stands.
                let column = if seq.last == Last::Splice { level } else { lead.column() };
                seq.group_line =
                    if lead.starts_line() { lead.line_start } else { p.layout.logical_line };
                seq.group_line_start = lead.line_start;
                seq.content.groups += usize::from(
                    p.earlier.is_some() && skip_run(p, level) || G::group(p, column, scope),
                );
                seq.last = Last::Group;
            }
        }
    }
    p.layout.open_levels -= usize::from(seq.level.is_some());
    seq.content
}

/// Skips the next groups that an earlier parse has read in the same setting, if there are any.
#[inline(never)]
fn skip_run<G: Grammar>(p: &mut Parser<'_, G>, level: Column) -> bool {
    let lead = G::lead(p);
    lead.start == p.peek().start && p.compare(lead.column(), level) == Some(Equal) && skip_groups(p)
}

impl Sequence {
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

    /// Whether `lead` is outside this block, in today's notation.
    #[inline(always)]
    fn leaves_block<G: Grammar>(&self, p: &mut Parser<'_, G>, lead: Token, owner: Column) -> bool {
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
                mixed_tabs(p, lead, owner);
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
    fn end_long_group<G: Grammar>(&self, p: &mut Parser<'_, G>, semicolon: Token) {
        let is_joined = self.last_group_was_joined(p, semicolon);
        p.layout.logical_line = if is_joined { semicolon.line_start } else { self.group_line };
    }

    /// Whether `lead` belongs to this sequence. If it does but is out of line, that is reported.
    #[inline(always)]
    fn admits<G: Grammar>(&mut self, p: &mut Parser<'_, G>, lead: Token, level: Column) -> bool {
        if !lead.starts_line() && (self.last != Last::LeadingComma || G::SEPARATOR_FREES_COLUMN) {
            return true;
        }
        let (column, last_line) = (lead.column(), self.last_line.replace(lead.column()));
        let order = p.compare(column, level);
        let lacks_comma =
            self.body == Body::Commas && self.last == Last::Group && lead.kind != Comma;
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
                    || p.previous() == Colon && !G::SEPARATOR_FREES_COLUMN
            }
            Semicolon if G::SEPARATOR_FREES_COLUMN => {
                order == Some(Greater) && p.layout.just_left_block()
            }
            _ => {
                self.last == Last::Splice && lead.kind != Bar && p.peek().starts_line()
                    || G::SEPARATOR_FREES_COLUMN && separated && order == Some(Greater)
            }
        };
        let lacks_comma =
            self.body == Body::Commas && self.last == Last::Group && lead.kind != Comma;
        if is_free && !lacks_comma {
            if !G::SEPARATOR_FREES_COLUMN {
                self.last_line = None;
            }
            return true;
        }
        match self.body {
            Body::Top => {}
            Body::Block { owner } => {
                let is_outer = |outer: &Column| p.compare(column, *outer) == Some(Equal);
                let outer_levels = p.layout.levels_in_bracket(p.layout.open_levels - 1);
                let leaves = p.compare(column, owner).is_some_and(|order| order != Greater)
                    || matches!(lead.kind, Bar)
                    || outer_levels.iter().rev().any(is_outer);
                if order == Some(Less) && leaves {
                    return false;
                }
            }
            _ if G::SEPARATOR_FREES_COLUMN && separated => return true,
            _ if bracket::has_ended_before(p, lead) => return false,
            _ if order == Some(Equal) => return true,
            _ => {}
        }
        p.note_trouble();
        let is_known =
            last_line.is_some_and(|last_line| p.compare(column, last_line) == Some(Equal));
        if !(is_known || lead.kind.is_closer() || G::SEPARATOR_FREES_COLUMN && separated) {
            misaligned(p, lead, level);
        }
        true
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
            p.note_trouble();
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
            Diagnostic::new(
                Code::MisplacedComma,
                comma.range(),
                "a `,` separates groups only directly inside brackets",
            )
            .with_help("elsewhere, separate groups with `;` or a line break")
        });
        scan::suspect_missing_opener(p, comma);
    }
    p.bump_as_error();
}
