//! Explains a line that starts in the wrong column.

use std::cmp::Ordering::Greater;

use text_size::{TextRange, TextSize};

use super::scan;
use crate::SyntaxKind::{Bar, Comma, Semicolon};
use crate::column::Column;
use crate::engine::{Lexicon, Parser, Token, describe};
use crate::header::line_length;
use crate::{Code, Diagnostic, TextEdit};

/// Columns further out than this many bytes are not counted for a message, which would take too long.
const FURTHEST_COUNTED: usize = 2000;

/// A line that was found in the wrong column.
#[derive(Clone, Copy)]
pub(super) struct Misalignment {
    line_start: u32,
    expected: Column,
    by: i64,
}

impl Misalignment {
    /// Whether the one line that moved to cause `earlier` would also cause this.
    fn follows_from(self, earlier: Misalignment) -> bool {
        let other_column_of_same_line = self.expected.line_start == earlier.expected.line_start
            && self.expected != earlier.expected;
        self.expected.line_start == earlier.line_start && self.by == -earlier.by
            || other_column_of_same_line && self.by == earlier.by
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
    if p.layout.last_misalignment.is_some_and(|last| this.follows_from(last)) {
        return p.quiet_through(lead.start);
    }
    let was_quiet = p.is_quiet(lead);
    p.layout.last_misalignment = Some(this);
    p.error(lead, |p| {
        let setter = character_at(p, expected);
        let Some(order) = p.compare(lead.column(), expected) else {
            return incomparable(p, lead, expected);
        };
        let valid = match lead.kind {
            Bar => &[expected],
            _ => p
                .layout
                .levels_in_bracket(p.layout.open_levels_at_last_token.max(p.layout.open_levels)),
        };
        let message = match lead.kind {
            Bar => "this `|` lines up with neither its group nor the `|` before it",
            _ if order == Greater && !p.layout.just_left_block() => {
                "this line is indented, but no `:` opens a block for it"
            }
            _ => "this line does not line up with the groups before it",
        };
        let mut diagnostic = Diagnostic::new(Code::WrongIndentation, lead.range(), message)
            .with_related(setter, "this set the column");
        diagnostic.help = unusual_space(p, lead).or_else(|| list_columns(p, lead, valid));
        let may_lack_colon =
            order == Greater && lead.kind != Bar && !matches!(p.previous(), Comma | Semicolon);
        match valid {
            [only] if !may_lack_colon && can_move_alone(p, lead, *only) => {
                let indentation = TextRange::new(lead.line_start.into(), lead.start.into());
                diagnostic.with_fix(
                    "line it up",
                    [TextEdit::replace(indentation, p.ruler.indentation(*only))],
                )
            }
            _ => diagnostic,
        }
    });
    if !was_quiet {
        scan::suspect_missing_opener(p, lead);
    }
}

/// Reports that tabs keep the column of `token` from being compared with `other`.
#[cold]
pub(crate) fn mixed_tabs<L: Lexicon>(p: &mut Parser<'_, L>, token: Token, other: Column) {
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

fn is_near<L>(p: &Parser<'_, L>, column: Column) -> bool {
    p.ruler.prefix(column).len() <= FURTHEST_COUNTED
}

fn unusual_space<L>(p: &Parser<'_, L>, lead: Token) -> Option<String> {
    let unusual = p
        .ruler
        .prefix(lead.column())
        .chars()
        .take_while(|c| c.is_whitespace())
        .find(|c| !matches!(c, ' ' | '\t'))?;
    Some(format!("its indentation holds {}, which counts as one column", describe(unusual)))
}

fn list_columns<L>(p: &Parser<'_, L>, lead: Token, valid: &[Column]) -> Option<String> {
    const MOST_LISTED: usize = 12;
    let valid = &valid[valid.len().saturating_sub(MOST_LISTED)..];
    let number = |&column: &Column| is_near(p, column).then(|| p.ruler.number(column).to_string());
    let mut numbers = valid.iter().map(number).collect::<Option<Vec<_>>>()?;
    numbers.dedup();
    let (actual, last) = (number(&lead.column())?, numbers.pop()?);
    let choices =
        if numbers.is_empty() { last } else { format!("{} or {last}", numbers.join(", ")) };
    Some(format!("it starts in column {actual}, but may start only in column {choices}"))
}

/// Whether the line of `lead` holds nothing before it, and no later line depends on it.
fn can_move_alone<L: Lexicon>(p: &Parser<'_, L>, lead: Token, to: Column) -> bool {
    let rest = &p.text[lead.start as usize..];
    let next = p.text.len() - rest[line_length(rest)..].trim_start().len();
    let next_line = p.text[..next].rfind(['\n', '\r']).map_or(0, |at| at + 1) as u32;
    let is_under = |column| p.compare(p.ruler.margin(next_line), column) == Some(Greater);
    let is_beside =
        p.compare(p.ruler.margin(next_line), lead.column()).is_some_and(|order| order.is_eq());
    p.ruler.margin(lead.line_start).offset == lead.start
        && is_near(p, to)
        && (next == p.text.len() || !(is_under(lead.column()) || is_under(to) || is_beside))
}
