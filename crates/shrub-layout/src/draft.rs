use shrub_syntax::{Document, Notation, TextSize};

use crate::write::{Style, Writer};
use crate::{Node, Rules, mend, read, relatives};

/// A document that can be changed and written again.
#[derive(Clone, Debug)]
pub struct Draft<'a> {
    /// The tree. Its last child is the [`End`](shrub_syntax::SyntaxKind::End).
    pub root: Node<'a>,
    /// The notation's rules.
    pub rules: Rules,
    /// One step of standard indentation.
    pub unit: &'a str,
    /// What ends a new line.
    pub line_end: &'static str,
}

/// A line that starts with a token, and the token that it depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line {
    /// Where the line starts.
    pub start: TextSize,
    /// Where its first token starts.
    pub first_token: TextSize,
    /// Where the token that it is aligned to or indented from starts. `None` for the left edge.
    pub anchor: Option<TextSize>,
}

impl<'a> Draft<'a> {
    /// Reads `document`, in which one step of indentation is taken to be `unit`. Before anything is changed
    /// that keeps its written spacing, the draft must be [measured](Self::measure).
    pub fn read(document: &'a Document, unit: &'a str) -> Self {
        let (text, rules) = (document.text(), Rules::of(document.notation()));
        let line_end = match memchr::memchr2(b'\n', b'\r', text.as_bytes()).map(|at| &text[at..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        };
        Draft { root: read::read(document, rules, unit.len() as u32), rules, unit, line_end }
    }

    /// The step by which `document` indents its first indented block, or else its notation's usual one.
    pub fn unit_of(document: &Document) -> &str {
        if let Some(unit) =
            relatives::of(document.notation()).and_then(|relative| relative.unit_of(document))
        {
            return unit;
        }
        let margin = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let lines = document.text().split(['\n', '\r']).filter(|line| !line.trim().is_empty());
        let mut steps = lines.clone().zip(lines.skip(1)).filter_map(|(head, body)| {
            let is_plain = head.trim_end().ends_with(':')
                && margin(head) == 0
                && head.starts_with(char::is_alphabetic);
            body.get(..margin(body)).filter(|step| {
                is_plain && !head.contains(['|', '\'']) && (1..=8).contains(&step.len())
            })
        });
        steps.next().unwrap_or(Draft::usual_unit(document.notation()))
    }

    /// The step by which `notation` is usually indented.
    pub fn usual_unit(notation: Notation) -> &'static str {
        relatives::of(notation).map_or("  ", |relative| relative.step())
    }

    /// What starts a line comment in `notation`.
    pub fn comment_mark(notation: Notation) -> &'static str {
        relatives::of(notation).map_or("//", |relative| relative.comment_mark())
    }

    /// For one of shrubbery's relatives, the spaces that its standard style has before the child of `node` at
    /// `index`. For a line, any number asks for the standard indentation. `None` leaves the gap as it is.
    pub fn standard_gap(notation: Notation, node: &Node<'_>, index: usize) -> Option<u32> {
        relatives::of(notation)?.standard_gap(node, index)
    }

    /// Records the distance of each line from its anchor, and returns the lines.
    pub fn measure(&mut self) -> Vec<Line> {
        self.written(self.style()).into_lines()
    }

    /// The text as the gaps say, whether or not that is valid. Each token is told its line and column.
    pub fn write(&mut self) -> String {
        self.written(self.style()).into_text()
    }

    /// As [`write`](Self::write), after adding to the touched nodes whatever line breaks and marks the
    /// notation needs to read them as they are.
    pub fn write_mended(&mut self) -> String {
        loop {
            match relatives::of(self.rules.notation) {
                Some(relative) => relative.mend(&mut self.root),
                None => mend::mend(&mut self.root, self.rules),
            }
            let writer = self.written(Style { mends: true, ..self.style() });
            if !writer.has_added_breaks() {
                return writer.into_text();
            }
        }
    }

    /// Adds to the touched nodes what new or moved code may lack: the delimiters of a block or of quotes that
    /// could not be read without, and a space between tokens that would fuse.
    pub fn complete(&mut self) {
        match relatives::of(self.rules.notation) {
            Some(relative) => relative.complete(&mut self.root),
            None => mend::delimit_where_needed(&mut self.root, self.rules),
        }
        mend::part_fused(&mut self.root, self.rules);
    }

    /// Removes from the touched nodes the `\` marks and free columns that depend on their neighbours.
    pub fn drop_liberties(&mut self) {
        if self.rules.notation.is_shrubbery() {
            mend::drop_liberties(&mut self.root, self.rules);
        }
    }

    fn written(&mut self, style: Style<'a>) -> Writer<'a> {
        let mut writer = Writer::new(style);
        writer.start(&mut self.root);
        match relatives::of(self.rules.notation) {
            Some(relative) => relative.write(writer.pen(), &mut self.root),
            None => writer.shrubbery(&mut self.root),
        }
        writer
    }

    fn style(&self) -> Style<'a> {
        let size = self.root.origin.map_or(0, |origin| origin.len().into());
        Style {
            rules: self.rules,
            unit: self.unit,
            line_end: self.line_end,
            mends: false,
            expected_size: size,
        }
    }
}
