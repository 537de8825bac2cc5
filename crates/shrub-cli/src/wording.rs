//! Pieces of messages.

use std::borrow::Cow;

/// Whether a terminal might obey `c`, or reorder text for it, instead of showing it.
pub(crate) fn is_unsafe(c: char) -> bool {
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
