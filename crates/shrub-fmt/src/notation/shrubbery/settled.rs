//! Recognises the runs that are plainly in the default style already, so that they need no draft.
//!
//! It decides nothing. It knows only the commonest shapes, and a run with any other is formatted in full, as is
//! one with a long line, a wide gap or a character that is not printable ASCII. A debug build formats the settled
//! runs too, and panics if one changes, so every test of the formatter also tests this.

use shrub_layout::Run;
use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::green::{Element, Node};

use super::gaps::spaces_between;
use crate::tidy::MOST_BREAKS;

/// Whether formatting is sure to leave `run` as it is, with a step of `indent` columns and lines of `width`.
pub(super) fn is_settled(run: &Run<'_>, indent: usize, width: usize) -> bool {
    let (text, range) = (run.document().text(), std::ops::Range::<usize>::from(run.range()));
    let mut scan = Scan { run, text, indent, width, line_start: range.start, margin: 0 };
    let outcome = if run.is_outermost() { scan.file() } else { scan.inner_run(range.end) };
    outcome.is_ok()
}

/// Something may not be standard.
struct Unsure;

fn require(condition: bool) -> Result<(), Unsure> {
    if condition { Ok(()) } else { Err(Unsure) }
}

struct Scan<'a> {
    run: &'a Run<'a>,
    text: &'a str,
    indent: usize,
    width: usize,
    line_start: usize,
    /// The column of this line's first token.
    margin: usize,
}

/// A child that is not whitespace, with the standard spaces before it unless it starts a line.
#[derive(Clone, Copy)]
struct Child<'a> {
    element: Element<'a>,
    kind: SyntaxKind,
    column: usize,
    starts_line: bool,
}

/// The children of one node that have yet to be scanned.
struct Children<I> {
    rest: I,
    previous: Option<SyntaxKind>,
}

impl<'a, I: Iterator<Item = Element<'a>>> Children<I> {
    fn new(rest: I) -> Self {
        Children { rest, previous: None }
    }
}

impl<'a> Scan<'a> {
    /// A file starts with its first token and ends with one line end.
    fn file(&mut self) -> Result<(), Unsure> {
        let code = self.text.trim_ascii();
        require(matches!(self.text.strip_prefix(code), Some("\n" | "\r\n")) && !code.is_empty())?;
        self.lines_of_groups(Children::new(self.run.children()), 0, 0)
    }

    fn inner_run(&mut self, end: usize) -> Result<(), Unsure> {
        require(!self.run.has_moved())?;
        let level = self.run.old_margin(self.run.range()).len();
        self.lines_of_groups(Children::new(self.run.children()), level, 0)?;
        self.end_line(end)
    }

    /// The groups of a file, a block or an alternative. The first is in the column `below` if it starts a line, and
    /// otherwise in `least` or further right.
    fn lines_of_groups(
        &mut self,
        mut children: Children<impl Iterator<Item = Element<'a>>>,
        below: usize,
        least: usize,
    ) -> Result<(), Unsure> {
        let mut level = None;
        while let Some(child) = self.next(&mut children)? {
            require(!child.starts_line || child.column == level.unwrap_or(below))?;
            match child.element {
                Element::Node(group) if child.kind == Group => {
                    require(child.starts_line || level.is_none() && child.column >= least)?;
                    level = Some(child.column);
                    self.group(group, child.column)?;
                }
                _ => require(matches!(child.kind, Colon | Bar | LineComment | Header))?,
            }
        }
        // An empty `:` may be optional.
        require(level.is_some())
    }

    /// ```text
    /// match sum(rows)        fun age(tree)
    ///   + spare                :: Int:
    /// | 0: sow()                 rings(tree)
    /// ```
    fn group(&mut self, group: Node<'a>, start: usize) -> Result<(), Unsure> {
        if group.children().len() == 1 && group.children().all(|only| only.kind().is_atom()) {
            return Ok(());
        }
        let mut children = Children::new(group.children());
        // What a block is indented from, and the column of the comments since the last code.
        let (mut header, mut comments) = (start, None);
        while let Some(child) = self.next(&mut children)? {
            if child.starts_line {
                require(comments.take().is_none_or(|column| column == child.column))?;
                match child.kind {
                    LineComment => comments = Some(child.column),
                    Alternatives => require(child.column == start)?,
                    _ => {
                        header = start + self.indent;
                        require(child.kind == Operator && child.column == header)?;
                    }
                }
            }
            let Element::Node(term) = child.element else {
                require(child.kind.is_atom() || child.kind == LineComment)?;
                continue;
            };
            match child.kind {
                Block => {
                    let groups = Children::new(term.children());
                    self.lines_of_groups(groups, header + self.indent, start + 1)?;
                }
                Alternatives => {
                    require(child.starts_line || child.column > start && header == start)?;
                    self.alternatives(term, child.column)?;
                }
                Parens | Brackets | Braces | Quotes => self.bracket(term, start)?,
                _ => return Err(Unsure),
            }
        }
        Ok(())
    }

    /// A later `|` is under the first, or follows an alternative of one line.
    fn alternatives(&mut self, bars: Node<'a>, first: usize) -> Result<(), Unsure> {
        let mut children = Children::new(bars.children());
        let mut line_of_last = self.line_start;
        while let Some(child) = self.next(&mut children)? {
            if child.starts_line {
                require(child.column == first)?;
            } else {
                require(child.kind == LineComment || line_of_last == self.line_start)?;
            }
            if let Element::Node(alternative) = child.element {
                line_of_last = self.line_start;
                let groups = Children::new(alternative.children());
                self.lines_of_groups(groups, child.column + self.indent, 0)?;
            } else {
                require(child.kind == LineComment)?;
            }
        }
        Ok(())
    }

    /// It hangs from its group, which starts in the column `start`, or from the start of its line.
    ///
    /// ```text
    /// sow(oak,        a: sow(        a: sow(
    ///     elm)             oak         oak
    ///                    )           )
    /// ```
    fn bracket(&mut self, bracket: Node<'a>, start: usize) -> Result<(), Unsure> {
        let mut children = Children::new(bracket.children());
        let (mut anchors, mut level, mut last) = ([start, self.margin], None, OpenParen);
        while let Some(child) = self.next(&mut children)? {
            if child.starts_line && child.kind.is_closer() {
                require(anchors.contains(&child.column))?;
            } else if child.starts_line {
                if level.is_none() {
                    let anchor = child.column.checked_sub(self.indent).ok_or(Unsure)?;
                    require(anchors.contains(&anchor))?;
                    anchors = [anchor; 2];
                }
                require(child.kind != Comma && child.column == *level.get_or_insert(child.column))?;
            }
            match child.element {
                Element::Node(group) if child.kind == Group => {
                    require(child.column >= *level.get_or_insert(child.column))?;
                    self.group(group, child.column)?;
                }
                _ => match child.kind {
                    OpenGuillemet => return Err(Unsure),
                    // f(a,)
                    kind if kind.is_closer() => require(child.starts_line || last != Comma)?,
                    kind => require(kind.is_opener() || matches!(kind, Comma | LineComment))?,
                },
            }
            last = child.kind;
        }
        Ok(())
    }

    /// The next of `children` that the run shows, if the whitespace before it is standard.
    #[inline(always)]
    fn next(
        &mut self,
        children: &mut Children<impl Iterator<Item = Element<'a>>>,
    ) -> Result<Option<Child<'a>>, Unsure> {
        let (mut spaces, mut starts_line) = (0, false);
        while let Some(element) = children.rest.next() {
            let (kind, range) = (element.kind(), element.range());
            match kind {
                Space => {
                    require(
                        &self.text.as_bytes()[range.start().into()..range.end().into()] == b" ",
                    )?;
                    spaces = 1;
                }
                LineBreak => {
                    self.end_line(range.start().into())?;
                    if let Some(hidden) = self.run.hidden_from(range.start()) {
                        children.rest.find(|element| element.range().end() == hidden.end());
                        self.line_start = hidden.end().into();
                    } else {
                        self.start_line(&self.text[range], range.end().into())?;
                        starts_line = true;
                    }
                }
                _ => {
                    let column = usize::from(range.start()) - self.line_start;
                    if let Some(previous) = children.previous.replace(kind) {
                        let is_spaced = spaces == spaces_between(previous, kind, spaces);
                        require(starts_line || is_spaced && previous != Header)?;
                    }
                    return Ok(Some(Child { element, kind, column, starts_line }));
                }
            }
        }
        Ok(None)
    }

    /// The line fits, and each of its bytes is one column.
    fn end_line(&self, end: usize) -> Result<(), Unsure> {
        let line = &self.text.as_bytes()[self.line_start..end];
        // With no early exit, this is vectorised.
        let is_plain = line.iter().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
        require(is_plain && line.len() <= self.width && !line.ends_with(b" "))
    }

    /// `line_break`, which ends at `end`, is a few line ends and then spaces.
    fn start_line(&mut self, line_break: &str, end: usize) -> Result<(), Unsure> {
        let (mut indentation, mut breaks) = (line_break.as_bytes(), 0);
        while let [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] = indentation {
            (indentation, breaks) = (rest, breaks + 1);
        }
        (self.margin, self.line_start) = (indentation.len(), end - indentation.len());
        require(breaks <= MOST_BREAKS && indentation.iter().all(|&byte| byte == b' '))
    }
}

#[cfg(test)]
mod tests {
    use shrub_syntax::{Document, Notation};

    use super::*;

    fn settled(text: &str) -> bool {
        let document = Document::parse(text, Notation::Shrubbery);
        assert_eq!(document.diagnostics(), []);
        is_settled(&Run::whole(&document), 2, 20)
    }

    #[test]
    fn the_common_shapes_are_recognised() {
        for text in [
            "#lang rhombus\n\n// 1\nsow(oak, elm) // 2\n",
            "fun age(tree)\n  :: Int:\n    rings(tree)\n",
            "match tree\n| oak: 1\n// 3\n| elm:\n    2\n",
            "a: sow(\n  oak,\n)\nsow(oak,\n    elm)\n",
        ] {
            assert!(settled(text), "{text}");
        }
    }

    #[test]
    fn what_may_change_is_not() {
        for text in [
            "sow",
            "sow( oak)\n",
            "sow(oak,)\n",
            "sow:\n   oak\n",
            "sow(\n  oak\n )\n",
            "sow // oak \n",
            "match tree:\n| oak\n",
            "sow(oak, elm, ash, yew)\n",
        ] {
            assert!(!settled(text), "{text}");
        }
    }
}
