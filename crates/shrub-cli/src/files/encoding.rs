//! From bytes to text and back. A byte-order mark stays in the text, so writing restores it.

use std::borrow::Cow;

use shrub_syntax::{ColumnUnit, LineIndex, TextSize};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    Utf16Little,
    Utf16Big,
}

/// Bytes that are not text.
pub(super) struct Undecodable {
    /// The text up to the fault.
    pub(super) start: String,
    reason: String,
}

impl Undecodable {
    /// `line:column: reason`
    pub(super) fn located(&self) -> String {
        let position =
            LineIndex::new(&self.start).position(TextSize::of(&self.start), ColumnUnit::Char);
        format!("{}:{}: {}", position.line + 1, position.column + 1, self.reason)
    }
}

pub(super) fn decode(bytes: Vec<u8>) -> Result<(String, Encoding), Undecodable> {
    let refuse = |reason: &str| {
        Err(Undecodable { start: String::new(), reason: format!("{reason}; save it as UTF-8") })
    };
    match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => refuse("this file is UTF-32"),
        [0xFF, 0xFE, ..] => {
            utf16(&bytes, u16::from_le_bytes).map(|text| (text, Encoding::Utf16Little))
        }
        [0xFE, 0xFF, ..] => {
            utf16(&bytes, u16::from_be_bytes).map(|text| (text, Encoding::Utf16Big))
        }
        [1..=127, 0, 1..=127, 0, ..] | [0, 1..=127, 0, 1..=127, ..] => {
            refuse("this file seems to be UTF-16 without a byte-order mark")
        }
        _ => String::from_utf8(bytes).map(|text| (text, Encoding::Utf8)).map_err(|error| {
            let (valid, invalid) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
            let reason =
                format!("the byte 0x{:02X} is not UTF-8; save the file as UTF-8", invalid[0]);
            Undecodable { start: String::from_utf8_lossy(valid).into(), reason }
        }),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut characters = char::decode_utf16(pairs.iter().map(|&pair| unit(pair))).peekable();
    let text: String = std::iter::from_fn(|| characters.next_if(Result::is_ok)?.ok()).collect();
    if characters.peek().is_some() || !odd_byte.is_empty() {
        return Err(Undecodable {
            start: text,
            reason: "this file starts as UTF-16, but is not valid UTF-16 here".into(),
        });
    }
    Ok(text)
}

impl Encoding {
    pub(crate) fn encode(self, text: &str) -> Cow<'_, [u8]> {
        match self {
            Encoding::Utf8 => text.as_bytes().into(),
            Encoding::Utf16Little => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Big => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}
