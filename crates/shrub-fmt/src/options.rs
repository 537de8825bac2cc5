use shrub_layout::rules_of;
use shrub_syntax::Notation;
use unicode_width::UnicodeWidthStr;

/// The choices that the formatter leaves open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub(crate) width: u32,
    indent: Option<u32>,
    pub(crate) style: Style,
}

/// How much of a layout is left to the author.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// Line breaks, tables and the spaces around operators stay.
    #[default]
    Default,
    /// The text depends only on the tree, the comments, single blank lines between groups, and trailing commas.
    /// The relatives of shrubbery have only one style.
    Canonical,
}

impl Default for Options {
    fn default() -> Self {
        Options { width: 102, indent: None, style: Style::Default }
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

    /// Sets the style of formatting and printing. Conversions keep the author's lines in either.
    pub fn style(self, style: Style) -> Self {
        Options { style, ..self }
    }

    /// The same indentation, with no line broken or joined.
    pub(crate) fn keeping_lines(self) -> Self {
        Options { width: u32::MAX, style: Style::Default, ..self }
    }

    /// Whether `line` is within the width.
    #[doc(hidden)]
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
