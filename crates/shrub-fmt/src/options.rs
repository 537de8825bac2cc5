use shrub_layout::rules_of;
use shrub_syntax::Notation;
use unicode_width::UnicodeWidthStr;

/// The choices that the standard style leaves open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub(crate) width: u32,
    indent: Option<u32>,
}

impl Default for Options {
    fn default() -> Self {
        Options { width: 102, indent: None }
    }
}

const WIDEST_INDENT: &str = "                ";

impl Options {
    /// Sets the number of columns past which a line is broken, where it can be. The default is 102.
    pub fn width(self, width: u32) -> Self {
        Options { width, ..self }
    }

    /// Sets the number of spaces by which a block is indented, from 1 to 16. The default is 2, or 4 for
    /// Tuplex. Bangra always has 4.
    pub fn indent(self, indent: u32) -> Self {
        Options { indent: Some(indent.clamp(1, WIDEST_INDENT.len() as u32)), ..self }
    }

    /// Whether `line` is within the width.
    pub fn fits(&self, line: &str) -> bool {
        let width = self.width as usize;
        // No character is narrower than a quarter of its bytes, save a few that have no width.
        line.len() <= width || line.len() <= width.saturating_mul(4) && line.width() <= width
    }

    pub(crate) fn unit(&self, notation: Notation) -> &'static str {
        self.indent
            .map_or(rules_of(notation).usual_unit(), |indent| &WIDEST_INDENT[..indent as usize])
    }
}
