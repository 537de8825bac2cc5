//! Which characters make names and which make operators.

use unicode_properties::{EmojiStatus, GeneralCategoryGroup, UnicodeEmoji, UnicodeGeneralCategory};
use unicode_segmentation::UnicodeSegmentation;

/// The longest emoji sequence, in bytes, with room to grow.
const MAX_EMOJI_LENGTH: usize = 48;

/// The length of the identifier that starts `text`, without any `#%`.
pub(in crate::shrubbery) fn identifier_length(text: &str) -> Option<usize> {
    let starts =
        text.starts_with(|c: char| c.is_alphabetic() || c == '_') || emoji_length(text).is_some();
    starts.then(|| continuation_length(text))
}

/// As [`identifier_length`], but a letter that is also a symbol, such as `ⓐ`, yields to a longer operator.
pub(super) fn leading_length(text: &str) -> Option<usize> {
    let length = identifier_length(text)?;
    let all_symbols = text[..length].chars().all(is_operator_character);
    (!(all_symbols && text[length..].starts_with(is_operator_character))).then_some(length)
}

/// The length of the letters, digits, underscores and emoji that start `text`.
#[inline(always)]
pub(super) fn continuation_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let ascii = crate::swar::name(bytes);
    match bytes[ascii..] {
        // A keycap emoji starts with an ASCII character, perhaps the digit just passed.
        [0x80..=0xFF, ..] | [b'#' | b'*', 0xEF, ..] => {
            unicode_length(text, ascii.saturating_sub(1))
        }
        _ => ascii,
    }
}

#[cold]
fn unicode_length(text: &str, mut length: usize) -> usize {
    loop {
        let rest = &text[length..];
        let letter = || rest.chars().next().filter(|&c| is_alphanumeric(c)).map(char::len_utf8);
        match emoji_length(rest).or_else(letter) {
            Some(more) => length += more,
            None => return length,
        }
    }
}

pub(super) fn is_alphanumeric(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub(super) fn alphanumeric_length(text: &str) -> usize {
    text.find(|c| !is_alphanumeric(c)).unwrap_or(text.len())
}

/// The length of the longest fully qualified emoji sequence that starts `text`.
fn emoji_length(text: &str) -> Option<usize> {
    let first = text.chars().next().filter(|c| c.is_emoji_char())?;
    if first.is_ascii() && !text[1..].starts_with('\u{fe0f}') {
        return None;
    }
    let cluster = text[..text.floor_char_boundary(MAX_EMOJI_LENGTH)].graphemes(true).next()?;
    let mut ends = cluster.char_indices().rev().map(|(at, c)| at + c.len_utf8());
    ends.find(|&end| {
        emojis::get(&cluster[..end]).is_some_and(|emoji| emoji.as_str() == &cluster[..end])
    })
    .or_else(|| is_emoji_alone(first).then(|| first.len_utf8()))
}

fn is_emoji_alone(c: char) -> bool {
    use EmojiStatus::*;
    let presented = matches!(
        c.emoji_status(),
        EmojiPresentation
            | EmojiPresentationAndModifierBase
            | EmojiPresentationAndEmojiComponent
            | EmojiPresentationAndModifierAndEmojiComponent
    );
    presented && !unicode_properties::emoji::is_regional_indicator(c)
}

/// One bit for each ASCII character that operators are made of.
const ASCII_OPERATORS: u128 = {
    let (mut rest, mut bits): (&[u8], _) = (b"!$%&*+-./:<=>?^`|~", 0);
    while let [byte, later @ ..] = rest {
        (rest, bits) = (later, bits | 1 << *byte);
    }
    bits
};

#[inline]
pub(in crate::shrubbery) fn is_operator_character(c: char) -> bool {
    if c.is_ascii() {
        ASCII_OPERATORS >> u32::from(c) & 1 == 1
    } else {
        is_unicode_operator_character(c)
    }
}

#[cold]
fn is_unicode_operator_character(c: char) -> bool {
    matches!(
        c.general_category_group(),
        GeneralCategoryGroup::Symbol | GeneralCategoryGroup::Punctuation
    ) && !matches!(c, '«' | '»')
        && !is_emoji_alone(c)
}
