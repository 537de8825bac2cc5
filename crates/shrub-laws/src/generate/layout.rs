//! Writes a tree in one of its many valid layouts. It shares no code with the parser or the printer.

use shrub_group::{Alternative, Atom, Bracket, Group, Term, TermKind, Tree};
use shrub_syntax::Notation;

use super::tree::{atoms, prose};
use crate::Choices;

/// How many comments a layout gets.
#[derive(Clone, Copy, PartialEq)]
pub enum Comments {
    /// None.
    None,
    /// In some gaps.
    Some,
    /// In every gap that can take one.
    Everywhere,
}

/// Text that lowers to `tree`.
pub fn layout(choices: &mut Choices<'_>, tree: &Tree, comments: Comments) -> String {
    let line_end = choices.pick(&["\n", "\n", "\n", "\n", "\r\n", "\r"]);
    let mut writer = Writer {
        notation: tree.notation,
        choices,
        comments,
        text: String::new(),
        line_end,
        column: 0,
        comment_count: 0,
        on_bar_line: false,
        armored: false,
    };
    let indentation = writer.choices.pick(&[0, 0, 0, 2]);
    writer.new_line(indentation);
    writer.lines(&tree.groups);
    if !writer.choices.one_in(4) {
        writer.new_line(0);
    }
    writer.text
}

struct Writer<'a, 'b> {
    notation: Notation,
    choices: &'a mut Choices<'b>,
    comments: Comments,
    text: String,
    line_end: &'static str,
    column: usize,
    comment_count: usize,
    /// Whether a `|` here could be taken to end an alternative that started on this line.
    on_bar_line: bool,
    armored: bool,
}

impl Writer<'_, '_> {
    fn is_today(&self) -> bool {
        self.notation != Notation::Shrubbery2019
    }

    fn put(&mut self, text: &str) {
        self.text += text;
        // The one emoji in use is three characters that join into one.
        self.column += text.chars().count() - 2 * text.matches('\u{200d}').count();
    }

    fn pad_to(&mut self, column: usize) {
        self.put(&" ".repeat(column.saturating_sub(self.column)));
    }

    fn comment(&mut self, opener: &str, closer: &str) -> bool {
        let wanted = self.comments == Comments::Everywhere
            || self.comments == Comments::Some && self.choices.one_in(8);
        if wanted {
            self.comment_count += 1;
            self.put(&format!("{opener} c{}{closer}", self.comment_count));
        }
        wanted
    }

    /// A gap that must not be empty.
    fn space(&mut self) {
        let spaces = self.choices.pick(&[" ", " ", " ", " ", "  "]);
        self.put(spaces);
        self.comment("/*", " */ ");
    }

    fn break_line(&mut self) {
        self.text += self.line_end;
        self.column = 0;
    }

    fn new_line(&mut self, column: usize) {
        self.comment(" //", "");
        self.break_line();
        for _ in 0..self.choices.pick(&[0, 0, 0, 0, 1, 3]) {
            let blanks = self.choices.below(3);
            self.pad_to(blanks);
            self.break_line();
        }
        if self.comments != Comments::None {
            let (indentation, (opener, closer)) = (
                self.choices.pick(&[column, column, 0, column + 3]),
                self.choices.pick(&[("//", ""), ("/*", " */")]),
            );
            let before = self.text.len();
            self.pad_to(indentation);
            if self.comment(opener, closer) {
                self.break_line();
            } else {
                self.text.truncate(before);
                self.column = 0;
            }
        }
        self.pad_to(column);
        self.on_bar_line = false;
    }

    /// Groups separated by line breaks or `;`, the first of them here.
    fn lines(&mut self, groups: &[Group]) {
        let level = self.column;
        let (mut is_open, mut began_on_bar_line) = (false, false);
        for (index, group) in groups.iter().enumerate() {
            if index > 0 && (self.armored || !is_open && self.choices.one_in(4)) {
                // After a `;`, a group that spans lines counts as one line.
                self.on_bar_line |= began_on_bar_line;
                self.put(";");
                self.space();
            } else if index > 0 {
                self.new_line(level);
                if self.is_today() && self.comments != Comments::None && self.choices.one_in(10) {
                    self.put("#// unused(1)");
                    self.new_line(level);
                }
            }
            began_on_bar_line = self.on_bar_line;
            is_open = self.group(group, level, false);
        }
    }

    /// Returns whether anything more on the line would join the group's last block.
    fn group(&mut self, group: &Group, level: usize, in_commas: bool) -> bool {
        let column = self.column;
        let (mut terms, mut is_open, mut continuation) = (&group.terms[..], false, None);
        while let [term, rest @ ..] = terms {
            let is_first = terms.len() == group.terms.len();
            match &term.kind {
                TermKind::Block(groups) => is_open = self.block(groups, column, rest.is_empty()),
                TermKind::Alternatives(all) => {
                    is_open = self.alternatives(all, column, is_open || continuation.is_some())
                }
                _ if is_first => {}
                TermKind::Atom(Atom::Operator(_))
                    if !self.armored
                        && self.choices.one_in(4)
                        && (self.is_today() || in_commas) =>
                {
                    let indentation = if self.is_today() {
                        column.max(level) + 1 + self.choices.below(3)
                    } else {
                        column
                    };
                    self.new_line(*continuation.get_or_insert(indentation));
                }
                _ if self.armored && self.choices.one_in(8) => {
                    let anywhere = self.choices.below(6);
                    self.new_line(anywhere);
                }
                _ if !self.on_bar_line && self.choices.one_in(14) => {
                    self.put(" \\");
                    let indentation = column.max(level) + 1 + self.choices.below(3);
                    self.new_line(indentation);
                }
                TermKind::Bracketed(..)
                    if !self.choices.one_in(3) && !self.text.ends_with(['}', '\'']) => {}
                _ if !self.is_today() && self.choices.one_in(14) => self.put(" \\ "),
                _ => self.space(),
            }
            terms = match &term.kind {
                _ if terms.starts_with(&prose())
                    && !looks_like_arguments(&rest[1..])
                    && !self.choices.one_in(4) =>
                {
                    self.prose(column.max(level));
                    &rest[1..]
                }
                TermKind::Atom(atom) => {
                    let known = atoms(self.notation).into_iter().find(|(value, _)| value == atom);
                    self.put(
                        &known.map_or_else(|| atom.to_string(), |(_, spelling)| spelling.into()),
                    );
                    rest
                }
                TermKind::Bracketed(bracket, groups) => {
                    self.bracketed(*bracket, groups, column.max(level));
                    rest
                }
                _ => rest,
            };
        }
        is_open
    }

    fn prose(&mut self, column: usize) {
        self.put("@note{");
        let characters =
            self.text.rsplit(['\n', '\r']).next().map_or(0, |line| line.chars().count());
        let margin =
            if self.choices.one_in(2) { characters } else { column + self.choices.below(4) };
        if margin != characters {
            self.break_line();
            self.pad_to(margin);
        }
        self.put("tall");
        self.break_line();
        self.pad_to(margin + 1);
        self.put("and old}");
    }

    fn bracketed(&mut self, bracket: Bracket, groups: &[Group], column: usize) {
        let (opener, closer) = match bracket {
            Bracket::Parens => ("(", ")"),
            Bracket::Brackets => ("[", "]"),
            Bracket::Braces => ("{", "}"),
            _ if groups.iter().any(shows_quotes) || self.choices.one_in(6) => ("'«", "»'"),
            _ => ("'", "'"),
        };
        self.delimited(opener, closer, column, |this| {
            if bracket == Bracket::Quotes {
                return this.lines(groups);
            }
            let level = this.column;
            for (index, group) in groups.iter().enumerate() {
                if index > 0 {
                    this.put(",");
                    if this.choices.one_in(3) { this.new_line(level) } else { this.space() }
                }
                this.on_bar_line = false;
                this.group(group, level, true);
            }
            if !groups.is_empty() && this.choices.one_in(6) {
                this.put(",");
            }
        });
    }

    fn delimited(
        &mut self,
        opener: &str,
        closer: &str,
        column: usize,
        content: impl FnOnce(&mut Self),
    ) {
        self.put(opener);
        let on_bar_line = std::mem::take(&mut self.on_bar_line);
        match self.choices.below(6) {
            0..=2 => {}
            3 => self.space(),
            _ => {
                let indentation = self.choices.pick(&[column + 2, column + 2, column + 5, 0]);
                self.new_line(indentation);
            }
        }
        content(self);
        match self.choices.below(8) {
            0..=4 => {}
            5 => self.space(),
            _ => self.new_line(column),
        }
        self.put(closer);
        self.on_bar_line = on_bar_line;
        self.pad_to(column + 1);
    }

    /// Groups in `«»`, or in 2019 in `{}`.
    fn explicit_block(&mut self, groups: &[Group], column: usize) {
        let (opener, closer) = if self.is_today() { ("«", "»") } else { (" {", "}") };
        let is_today = self.is_today();
        let outer = std::mem::replace(&mut self.armored, is_today);
        self.delimited(opener, closer, column, |this| this.lines(groups));
        self.armored = outer;
    }

    fn block(&mut self, groups: &[Group], column: usize, is_last: bool) -> bool {
        let is_explicit = groups.is_empty()
            || self.armored
            || self.choices.one_in(6)
            || !self.is_today() && !is_last;
        if self.is_today() || !is_explicit {
            self.put(if self.text.ends_with(':') { " :" } else { ":" });
        }
        if is_explicit {
            self.explicit_block(groups, column);
            return false;
        }
        let mut owner = column;
        if !self.is_today() && self.choices.one_in(8) {
            self.put(" ");
            owner = self.column;
            self.put(":");
        }
        self.body(groups, owner);
        true
    }

    fn body(&mut self, groups: &[Group], owner: usize) {
        if self.choices.one_in(2) {
            let indentation = owner + self.choices.pick(&[2, 1, 4]);
            self.new_line(indentation);
        } else {
            self.space();
            self.pad_to(owner + 1);
        }
        self.lines(groups);
    }

    fn alternatives(&mut self, all: &[Alternative], column: usize, needs_line: bool) -> bool {
        if !self.armored && (needs_line || self.on_bar_line || self.choices.one_in(2)) {
            if !needs_line
                && !self.text.trim_end().ends_with(['»', '}', ':'])
                && self.choices.one_in(6)
            {
                self.put(":");
            }
            let shift = if self.is_today() { 0 } else { self.choices.below(3) };
            self.new_line(column + shift);
        } else {
            self.space();
        }
        let (bars, mut is_open) = (self.column, false);
        let mut may_share_line = false;
        for (index, alternative) in all.iter().enumerate() {
            if index > 0 && (self.armored || may_share_line && self.choices.one_in(2)) {
                self.space();
            } else if index > 0 {
                self.new_line(bars);
            }
            let (bar, start) = (self.column, self.text.len());
            self.put("|");
            self.on_bar_line = true;
            is_open = !(alternative.groups.is_empty() || self.armored || self.choices.one_in(8));
            if is_open {
                self.body(&alternative.groups, bar)
            } else {
                self.explicit_block(&alternative.groups, column)
            }
            may_share_line = !self.text[start..].contains(['\n', '\r'])
                && (self.is_today() || !self.text[start..].contains(':'));
        }
        is_open || !self.is_today()
    }
}

/// Whether a `'` of the group's would be taken for the closer of quotes around it.
fn shows_quotes(group: &Group) -> bool {
    let shows = |term: &Term| match &term.kind {
        TermKind::Bracketed(bracket, _) => *bracket == Bracket::Quotes,
        TermKind::Block(groups) => groups.iter().any(shows_quotes),
        TermKind::Alternatives(all) => all.iter().flat_map(|one| &one.groups).any(shows_quotes),
        _ => false,
    };
    group.terms.iter().any(shows)
}

/// Whether Rhombus would refuse `terms` after the text of an at-form, as it does the `+ [b]` of `@f{a} + [b]`.
fn looks_like_arguments(terms: &[Term]) -> bool {
    matches!(terms, [first, second, ..] if !matches!(first.kind, TermKind::Bracketed(Bracket::Parens, _))
        && matches!(second.kind, TermKind::Bracketed(Bracket::Brackets, _)))
}
