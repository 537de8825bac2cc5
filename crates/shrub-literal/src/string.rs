//! Racket's string escapes, which shrubbery shares.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

/// A part of a string's body that stands for no character.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EscapeError {
    /// Where it is, in bytes from the start of the body.
    pub range: Range<usize>,
    reason: &'static str,
}

impl fmt::Display for EscapeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.reason)
    }
}

impl std::error::Error for EscapeError {}

/// Decodes the text between a string's quotes.
pub fn unescape_string(body: &str) -> Result<Cow<'_, str>, EscapeError> {
    if !body.contains('\\') {
        return Ok(Cow::Borrowed(body));
    }
    let mut value = String::with_capacity(body.len());
    for piece in (Pieces { body, at: 0 }) {
        value.push(piece?.0);
    }
    Ok(Cow::Owned(value))
}

/// Decodes the text between a byte string's quotes.
pub fn unescape_bytes(body: &str) -> Result<Vec<u8>, EscapeError> {
    let byte = |(c, range): (char, Range<usize>)| {
        let spelling = &body[range.clone()];
        if spelling.starts_with("\\u") || spelling.starts_with("\\U") {
            return Err(EscapeError { range, reason: "a byte string has no Unicode escapes" });
        }
        u8::try_from(c)
            .map_err(|_| EscapeError { range, reason: "this character does not fit in a byte" })
    };
    Pieces { body, at: 0 }.map(|piece| byte(piece?)).collect()
}

/// The characters of a body, each with the range that spells it.
struct Pieces<'a> {
    body: &'a str,
    at: usize,
}

impl Iterator for Pieces<'_> {
    type Item = Result<(char, Range<usize>), EscapeError>;

    fn next(&mut self) -> Option<Self::Item> {
        // Racket drops an escaped line break. Only a string inside `#{…}` can hold one.
        while let Some(gap) =
            ["\\\r\n", "\\\n", "\\\r"].iter().find(|gap| self.rest().starts_with(**gap))
        {
            self.at += gap.len();
        }
        let start = self.at;
        let value = match self.take()? {
            '\\' => self.escape(),
            c => Ok(c),
        };
        let range = start..self.at;
        Some(value.map(|c| (c, range.clone())).map_err(|reason| EscapeError { range, reason }))
    }
}

impl Pieces<'_> {
    fn rest(&self) -> &str {
        &self.body[self.at..]
    }

    fn take(&mut self) -> Option<char> {
        let c = self.rest().chars().next()?;
        self.at += c.len_utf8();
        Some(c)
    }

    fn digits(&mut self, radix: u32, most: usize) -> Result<u32, &'static str> {
        let count = self.rest().chars().take(most).take_while(|c| c.is_digit(radix)).count();
        let value = u32::from_str_radix(&self.rest()[..count], radix);
        self.at += count;
        value.map_err(|_| "this escape needs a hexadecimal digit")
    }

    fn escape(&mut self) -> Result<char, &'static str> {
        let code = match self.take().ok_or("a `\\` needs a character after it")? {
            'a' => 7,
            'b' => 8,
            't' => 9,
            'n' => 10,
            'v' => 11,
            'f' => 12,
            'r' => 13,
            'e' => 27,
            c @ ('"' | '\'' | '\\') => c.into(),
            '0'..='7' => {
                self.at -= 1;
                Some(self.digits(8, 3)?)
                    .filter(|&code| code < 256)
                    .ok_or("an octal escape stops at `\\377`")?
            }
            'x' => self.digits(16, 2)?,
            'u' => self.utf16()?,
            'U' => self.digits(16, 8)?,
            _ => return Err("unknown escape; a backslash itself is `\\\\`"),
        };
        char::from_u32(code).ok_or("this escape is not a Unicode character")
    }

    fn utf16(&mut self) -> Result<u32, &'static str> {
        let high = self.digits(16, 4)?;
        if !(0xD800..0xDC00).contains(&high) || !self.rest().starts_with("\\u") {
            return Ok(high);
        }
        self.at += 2;
        match self.digits(16, 4)? {
            low @ 0xDC00..0xE000 => Ok(0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00)),
            _ => Err("this surrogate pair is incomplete"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_take_only_as_many_digits_as_they_may() {
        assert_eq!(unescape_string(r"\1011\x414\u00e9f\e").unwrap(), "A1A4éf\x1b");
        assert_eq!(unescape_string(r"\ud83c\udf33\U1F333").unwrap(), "🌳🌳");
        assert_eq!(unescape_bytes(r"é\377\0").unwrap(), [0xE9, 0xFF, 0]);
    }

    #[test]
    fn a_bad_escape_is_located() {
        for (body, range) in [(r"ab\q", 2..4), (r"\400", 0..4), (r"\xg", 0..2), (r"\ud800", 0..6)] {
            assert_eq!(unescape_string(body).unwrap_err().range, range, "{body}");
        }
        assert_eq!(unescape_bytes(r"a\u41").unwrap_err().range, 1..5);
        assert_eq!(unescape_bytes("aλ").unwrap_err().range, 1..3);
    }
}
