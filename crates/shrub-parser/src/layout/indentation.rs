//! Explains a line that starts in the wrong column, and notes what [`crate::advice`] needs to mend it.

use std::cmp::Ordering::Greater;

use text_size::{TextRange, TextSize};

use super::scan;
use crate::SyntaxKind::{Bar, Colon, Comma, Operator, Semicolon};
use crate::column::Column;
use crate::engine::{Lexicon, Misalignment, Parser, Passed, Token};
use crate::notes::{Cause, StrayLine};
use crate::{Code, Diagnostic};

/// How far a block is indented, where the code around it does not show.
const USUAL_STEP: u32 = 2;

impl Misalignment {
    /// Whether the one line that moved to cause `earlier` would also cause this.
    fn follows_from(self, earlier: Misalignment) -> bool {
        let other_column_of_same_line = self.expected.line_start == earlier.expected.line_start
            && self.expected != earlier.expected;
        self.expected.line_start == earlier.line_start && self.by == -earlier.by
            || other_column_of_same_line && self.by == earlier.by
    }
}

impl Passed {
    pub(crate) fn note(&mut self, bar: Token, column: Column) {
        if std::mem::replace(&mut self.bar, bar.start) != bar.start {
            self.columns.clear();
        }
        self.columns.push(column);
    }
}

/// Reports that `lead` starts a line elsewhere than in the column `expected`.
#[cold]
pub(crate) fn misaligned<L: Lexicon>(p: &mut Parser<'_, L>, lead: Token, expected: Column) {
    let shift = |column: Column| i64::from(column.offset - column.line_start);
    let this = Misalignment {
        line_start: lead.line_start,
        expected,
        by: shift(lead.column()) - shift(expected),
    };
    if let Some(last) = p.layout.last_misalignment.filter(|&last| this.follows_from(last)) {
        // Advice that cured only the earlier error would bring this one to light.
        p.forget_restarts_after(last.line_start);
        return p.quiet_through(lead.start);
    }
    let was_quiet = p.is_quiet(lead);
    p.layout.last_misalignment = Some(this);
    let order = p.compare(lead.column(), expected);
    let is_indented = order == Some(Greater)
        && !matches!(lead.kind, Bar | Comma)
        && !matches!(p.previous(), Comma | Semicolon | Colon | Bar)
        && !p.layout.just_left_block();
    p.note_stray_line(lead, |p| {
        let cause = if is_indented { cause_of_indentation(p, lead, expected) } else { Cause::Slip };
        stray_line(p, lead, expected, cause)
    });
    p.error(lead, |p| {
        let error = |message| Diagnostic::new(Code::WrongIndentation, lead.range(), message);
        if is_indented {
            return error("this line is indented, but no `:` opens a block for it")
                .with_related(line_above(p, expected), "this does not end in `:`");
        }
        let message = match lead.kind {
            _ if order.is_none() => return incomparable(p, lead, expected),
            Bar => "this `|` lines up with neither its group nor the `|` before it",
            _ => "this line does not line up with the groups before it",
        };
        error(message).with_related(character_at(p, expected), "this set the column")
    });
    if !was_quiet {
        scan::suspect_missing_opener(p, lead);
    }
}

/// Reports that `operator` continues a group elsewhere than in the column `expected`.
#[cold]
pub(crate) fn misaligned_operator<L: Lexicon>(
    p: &mut Parser<'_, L>,
    operator: Token,
    expected: Column,
) {
    p.note_stray_line(operator, |p| stray_line(p, operator, expected, Cause::SlipFromFirst));
    p.error(operator, |p| {
        let message = "the operators that continue a group must line up";
        Diagnostic::new(Code::WrongIndentation, operator.range(), message)
            .with_related(character_at(p, expected), "this set the column")
    });
}

/// Notes that `lead` may have been meant for the block of `mark`, which is empty and belongs to `owner`.
#[cold]
pub(crate) fn note_empty_block<L: Lexicon>(
    p: &mut Parser<'_, L>,
    mark: Token,
    owner: Column,
    lead: Token,
) {
    if owner.is_near() {
        p.note_stray_line(lead, |p| StrayLine {
            column: lead.column(),
            candidates: vec![p.ruler.indentation(owner) + &" ".repeat(USUAL_STEP as usize)],
            cause: Cause::SlipFromBlock(mark.start.into()),
        });
    }
}

/// Why `lead` is indented past `level`, the column of the group above it.
fn cause_of_indentation<L: Lexicon>(p: &Parser<'_, L>, lead: Token, level: Column) -> Cause {
    let width = |column: Column| L::COLUMNS.width(p.ruler.prefix(column));
    let step = match p.layout.levels_in_bracket(p.layout.open_levels) {
        [.., outer, _]
            if outer.is_near() && p.ruler.margin(level.line_start).offset == level.offset =>
        {
            width(level).saturating_sub(width(*outer))
        }
        _ => USUAL_STEP,
    };
    let extra = width(lead.column()).saturating_sub(width(level));
    let is_by_tab = p.ruler.prefix(lead.column()).ends_with('\t');
    // Less than a block's indentation, by at most two spaces, is a slip.
    if extra < step.clamp(2, 3) && !is_by_tab {
        return Cause::Slip;
    }
    let lacks_operand = p.previous() == Operator && !p.text[..p.offset().into()].ends_with("...");
    if lacks_operand || lead.kind == Operator {
        Cause::NoBackslash(p.offset())
    } else {
        Cause::NoColon(p.offset())
    }
}

/// The line of `lead`, which might belong in any sequence that was open, or in a group that it has left.
fn stray_line<L: Lexicon>(
    p: &Parser<'_, L>,
    lead: Token,
    expected: Column,
    cause: Cause,
) -> StrayLine {
    let open = p.layout.open_levels_at_last_token.max(p.layout.open_levels);
    let mut columns = vec![expected];
    columns.extend(p.layout.levels_in_bracket(open));
    if p.layout.passed.bar == lead.start {
        columns.extend(&p.layout.passed.columns);
    }
    columns.retain(|column| column.is_near());
    let mut candidates: Vec<_> =
        columns.into_iter().map(|column| p.ruler.indentation(column)).collect();
    // It may also be the first line of a block that was read as empty.
    let cursor = p.cursor();
    let owner = match p.previous() {
        Bar => Some(Column {
            line_start: cursor.line_start,
            offset: cursor.offset - 1,
            shifted: false,
        }),
        Colon => p.layout.levels_in_bracket(open).last().copied(),
        _ => None,
    };
    if let Some(owner) = owner.filter(|owner| owner.is_near()) {
        candidates.extend([" ", "  "].map(|step| p.ruler.indentation(owner) + step));
    }
    StrayLine { column: lead.column(), candidates, cause }
}

/// The code that ends with the last token taken, from the start of its line or from `level` in that line.
pub(crate) fn line_above<L: Lexicon>(p: &Parser<'_, L>, level: Column) -> TextRange {
    let line_start = p.cursor().line_start;
    let first = if level.line_start == line_start { level } else { p.ruler.margin(line_start) };
    TextRange::new(p.offset().min(first.offset.into()), p.offset())
}

/// Reports that tabs keep the column of `token` from being compared with `other`.
#[cold]
pub(crate) fn mixed_tabs<L: Lexicon>(p: &mut Parser<'_, L>, token: Token, other: Column) {
    p.note_stray_line(token, |p| stray_line(p, token, other, Cause::Slip));
    p.error(token, |p| incomparable(p, token, other));
}

fn incomparable<L>(p: &Parser<'_, L>, token: Token, other: Column) -> Diagnostic {
    let message = "this line's tabs and spaces do not match those above";
    Diagnostic::new(Code::MixedTabs, token.range(), message)
        .with_related(character_at(p, other), "its column cannot be compared with this one")
}

fn character_at<L>(p: &Parser<'_, L>, column: Column) -> TextRange {
    let first = p.text.get(column.offset as usize..).and_then(|rest| rest.chars().next());
    TextRange::at(column.offset.into(), first.map_or(TextSize::new(0), TextSize::of))
}
