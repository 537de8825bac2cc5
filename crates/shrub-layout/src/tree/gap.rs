//! The whitespace before a token.

/// The whitespace before a token.
#[derive(Clone, Copy, Debug)]
pub struct Gap<'a> {
    /// As it was read. Standard spacing takes only its line ends from this.
    pub written: &'a str,
    /// The number of line ends.
    pub breaks: u32,
    /// How it is to be written.
    pub spacing: Spacing,
    /// Whether the token is a comment that carries on, in the same column, the one that ends the
    /// line above.
    pub continues_comment: bool,
}

/// How a gap is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    /// As it was read. If it starts a line, writing it makes it `Measured`.
    Written,
    /// As it was read, with the indentation this far from the anchor.
    Measured {
        /// In columns.
        offset: i32,
        /// Whether the indentation had the anchor's tabs, and so gets those of a moved anchor.
        copies_tabs: bool,
    },
    /// It starts a line this many columns from the anchor, whatever was read.
    Placed(i32),
    /// This many spaces, or the standard indentation for the start of a line.
    Standard(u32),
}

impl<'a> Gap<'a> {
    /// No whitespace.
    pub const NONE: Gap<'static> = Gap::spaces(0);
    /// One space.
    pub const SPACE: Gap<'static> = Gap::spaces(1);
    /// A new line with the standard indentation.
    pub const LINE: Gap<'static> = Gap { breaks: 1, ..Gap::NONE };

    /// `count` spaces.
    pub const fn spaces(count: u32) -> Gap<'static> {
        Gap { written: "", breaks: 0, spacing: Spacing::Standard(count), continues_comment: false }
    }

    /// Whether the token starts a line.
    #[inline]
    pub fn is_line(&self) -> bool {
        self.breaks > 0
    }

    /// Whether it is the standard style's, and not the author's.
    pub fn is_standard(&self) -> bool {
        matches!(self.spacing, Spacing::Standard(_))
    }

    /// The number of spaces, for a gap within a line.
    #[inline]
    pub fn width(&self) -> u32 {
        match self.spacing {
            Spacing::Standard(count) => count,
            _ => self.written.len() as u32,
        }
    }

    /// Whether the token touches the one before it.
    #[inline]
    pub fn is_empty(&self) -> bool {
        !self.is_line() && self.width() == 0
    }

    /// Makes the token start a line, unless it does.
    pub fn break_line(&mut self) {
        if !self.is_line() {
            // A line that has been joined gets back its own kind of line end.
            let written = last_line_start(self.written).map_or("", |_| self.written);
            *self = Gap { written, ..Gap::LINE };
        }
    }

    /// If the token starts a line, gives that the standard indentation.
    pub fn standardize_line(&mut self) {
        if self.is_line() {
            self.spacing = Spacing::Standard(0);
        }
    }

    /// The whitespace after the last line end.
    pub fn indentation(&self) -> &'a str {
        &self.written[last_line_start(self.written).unwrap_or(0)..]
    }
}

/// Where the last line of `text` starts, if it has several.
pub(crate) fn last_line_start(text: &str) -> Option<usize> {
    text.bytes().rposition(|byte| byte == b'\n' || byte == b'\r').map(|end| end + 1)
}

pub(crate) fn count_line_ends(text: &str) -> u32 {
    let bytes = text.as_bytes();
    let ends_line = |at: &usize| {
        bytes[*at] == b'\n' || bytes[*at] == b'\r' && bytes.get(at + 1) != Some(&b'\n')
    };
    (0..bytes.len()).filter(ends_line).count() as u32
}
