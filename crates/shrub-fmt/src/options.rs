/// The choices that the standard style leaves open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub(crate) width: u32,
    pub(crate) indent: u32,
}

impl Default for Options {
    fn default() -> Self {
        Options { width: 102, indent: 2 }
    }
}

const WIDEST_INDENT: &str = "                ";

impl Options {
    /// Sets the number of columns past which a line is broken, where it can be. The default is 102.
    pub fn width(self, width: u32) -> Self {
        Options { width, ..self }
    }

    /// Sets the number of spaces by which a block is indented, from 1 to 16. The default is 2.
    pub fn indent(self, indent: u32) -> Self {
        Options { indent: indent.clamp(1, WIDEST_INDENT.len() as u32), ..self }
    }

    pub(crate) fn unit(&self) -> &'static str {
        &WIDEST_INDENT[..self.indent as usize]
    }
}
