//! The indentation of a line: its width, and the one character that a file may indent with.

use text_size::{TextRange, TextSize};

use super::Parser;
use crate::engine::Token;
use crate::notes::{Cause, StrayLine, margins_above};
use crate::{Code, Diagnostic, Run, layout};

/// The whitespace that starts the line of `token`.
pub(super) fn margin(p: &Parser<'_>, token: Token) -> TextRange {
    TextRange::new(token.line_start.into(), p.ruler.margin(token.line_start).offset.into())
}

/// The width of the indentation of the line of `token`, unless it has the character that the file does not use.
pub(super) fn width(p: &mut Parser<'_>, token: Token) -> Option<TextSize> {
    let (margin, text) = (margin(p, token), p.text.as_bytes());
    if margin.is_empty() {
        return Some(margin.len());
    }
    let first = *p.lexicon.first_indentation.get_or_insert(margin.start());
    p.text[margin].bytes().all(|byte| byte == text[usize::from(first)]).then(|| margin.len())
}

#[cold]
pub(super) fn report_mixed(p: &mut Parser<'_>, token: Token) {
    note_stray_line(p, token, Cause::Slip);
    p.error(token, |p| {
        let first = TextRange::at(p.lexicon.first_indentation.unwrap_or_default(), 1.into());
        let (used, other) =
            if &p.text[first] == "\t" { ("tabs", "spaces") } else { ("spaces", "tabs") };
        Diagnostic::new(
            Code::MixedTabs,
            token.range(),
            format!("this line is indented with {other}"),
        )
        .with_related(first, format!("the file is indented with {used} from here on"))
    });
}

/// Reports a line that leaves a suite for no suite that is open. `first` starts the one that it is put in.
#[cold]
pub(super) fn report_unmatched(p: &mut Parser<'_>, token: Token, first: Option<Token>) {
    note_stray_line(p, token, Cause::Slip);
    p.error(token, |_| {
        let message = "this line's indentation matches no suite that is open";
        let error = Diagnostic::new(Code::WrongIndentation, token.range(), message);
        match first {
            Some(first) => error.with_related(first.range(), "this set the indentation"),
            None => error,
        }
    });
}

/// Reports a line that is indented past `level` with no header above it.
#[cold]
pub(super) fn report_indented(p: &mut Parser<'_>, token: Token, level: TextSize) {
    let above = (!p.previous().is_trivia())
        .then(|| layout::line_above(p, p.ruler.margin(p.cursor().line_start)));
    let is_one_liner = above.is_some_and(|above| p.text[above].contains(": "));
    let is_slip = &p.text[margin(p, token)][level.into()..] == " ";
    let cause = match above {
        _ if is_one_liner => Cause::NoRoomForBlock,
        Some(above) if !is_slip => Cause::NoColon(above.end()),
        _ => Cause::Slip,
    };
    note_stray_line(p, token, cause);
    p.error(token, |_| {
        let message = "this line is indented, but no header opens a suite for it";
        let mut error = Diagnostic::new(Code::WrongIndentation, token.range(), message);
        if is_one_liner {
            error = error.with_help("a one-liner can have no indented body");
        }
        match above {
            Some(above) => error.with_related(above, "this does not end in `:` or `else`"),
            None => error,
        }
    });
}

fn note_stray_line(p: &mut Parser<'_>, token: Token, cause: Cause) {
    p.note_stray_line(token, |p| {
        let candidates = margins_above(p.text, token.line_start);
        StrayLine { column: token.column(), candidates, cause }
    });
}

/// Skips statements that an earlier parse has read, unless the file's way of indenting could matter to them.
pub(super) fn skip_statements(p: &mut Parser<'_>) -> bool {
    let start = p.peek().start;
    let Some(run) = (start >= p.lexicon.reread_until).then(|| layout::offered_groups(p)).flatten()
    else {
        return false;
    };
    match first_doubt(p, start, run) {
        Some(at) => p.lexicon.reread_until = start + at as u32,
        None => p.skip(start, run),
    }
    start >= p.lexicon.reread_until
}

/// Where `run` has a line that starts with a character that the file is not known to indent with.
fn first_doubt(p: &Parser<'_>, start: u32, run: Run) -> Option<usize> {
    let text = p.text[TextRange::at(start.into(), run.length)].as_bytes();
    let known = p.lexicon.first_indentation.map(|first| p.text.as_bytes()[usize::from(first)]);
    let starts_line = |at: &usize| *at > 0 && matches!(text[at - 1], b'\n' | b'\r');
    match known {
        Some(b' ') => memchr::memchr_iter(b'\t', text).find(starts_line),
        Some(_) => memchr::memchr_iter(b' ', text).find(starts_line),
        None => memchr::memchr2_iter(b' ', b'\t', text).find(starts_line),
    }
}
