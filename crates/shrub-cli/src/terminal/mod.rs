//! How things are shown.

mod diff;
mod finding;
mod matches;
mod printer;
mod progress;
mod snippet;

use std::borrow::Cow;
use std::io::IsTerminal;
use std::sync::LazyLock;

use anstream::{AutoStream, ColorChoice};

pub(crate) use self::diff::diff;
pub(crate) use self::finding::{Finding, Format, Reporter, syntax_findings};
pub(crate) use self::matches::show_match;
pub(crate) use self::printer::Printer;
pub(crate) use self::progress::Progress;

#[derive(Clone, Copy)]
pub(crate) enum Stream {
    Output,
    Messages,
}

impl Stream {
    pub(crate) fn is_terminal(self) -> bool {
        static ANSWERS: LazyLock<[bool; 2]> =
            LazyLock::new(|| [std::io::stdout().is_terminal(), std::io::stderr().is_terminal()]);
        ANSWERS[self as usize]
    }

    /// Whether it is a terminal, and neither `NO_COLOR` nor the like objects.
    pub(crate) fn has_colour(self) -> bool {
        static CHOICES: LazyLock<[ColorChoice; 2]> = LazyLock::new(|| {
            [AutoStream::choice(&std::io::stdout()), AutoStream::choice(&std::io::stderr())]
        });
        CHOICES[self as usize] != ColorChoice::Never
    }
}

/// Whether a terminal might obey `c`, or reorder text for it, instead of showing it.
fn is_unsafe(c: char) -> bool {
    c.is_control() && c != '\t' && c != '\n'
        || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with its control characters spelled out.
pub(crate) fn escaped(text: &str) -> Cow<'_, str> {
    // With no early exit, the first test is vectorised.
    if text.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'))
        || !text.contains(is_unsafe)
    {
        return text.into();
    }
    text.chars()
        .map(|c| if is_unsafe(c) { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

/// `1 file`, `2 files`, `2 matches`
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with("ch") || noun.ends_with('x') => "es",
        _ => "s",
    };
    format!("{count} {noun}{ending}")
}
