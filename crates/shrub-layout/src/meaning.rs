//! The last defence: whether a text reads back as what was meant.

use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::{Code, Diagnostic, Document, Notation, SyntaxToken};

use crate::draft::Draft;
use crate::notation::rules_of;
use crate::respaced::is_respaced;
use crate::rules::Rules;
use crate::run::Run;
use crate::tree::{Guise, Item, Node};

/// A text does not say what it was meant to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mismatch {
    /// It nests past the limit.
    TooDeep,
    /// It has a line with tabs after a `|«…»`, which Rhombus refuses wherever that line starts.
    TabsAfterArmor,
    /// It has an operator like `|/` or `:/`, which is one token only directly before a `:/`.
    FragileOperator,
    /// It is read as something else.
    Misread,
}

impl Mismatch {
    /// The limit of the notation that is the cause, if one is.
    pub fn limit(self) -> Option<&'static str> {
        match self {
            Mismatch::TabsAfterArmor => Some("a line after `|«…»` cannot be indented with tabs"),
            Mismatch::FragileOperator => {
                Some("an operator like `|/` or `:/` is read only directly before a `:/`")
            }
            Mismatch::TooDeep | Mismatch::Misread => None,
        }
    }
}

/// Whether `text`, which is to replace `run`, has the groups, the terms and the comments of `meant`,
/// and no error that `run` did not have.
pub fn check(run: &Run<'_>, meant: &Draft<'_>, text: &str) -> Result<(), Mismatch> {
    compare(run, meant, &Document::parse(text, meant.notation))
}

/// As [`check`], where what was meant is what `run` itself says.
pub fn check_restyled(run: &Run<'_>, text: &str) -> Result<(), Mismatch> {
    let (notation, document) =
        (run.document.notation(), Document::parse(text, run.document.notation()));
    if document.diagnostics().is_empty() && is_respaced(run, &document) {
        return Ok(());
    }
    compare(run, &Draft::read(run, rules_of(notation).usual_unit()), &document)
}

fn compare(run: &Run<'_>, meant: &Draft<'_>, document: &Document) -> Result<(), Mismatch> {
    if document.is_too_deep() {
        return Err(Mismatch::TooDeep);
    }
    let is_after_armor =
        |error: &Diagnostic| error.code == Code::MixedTabs && follows_armored_bar(document, error);
    if run.errors().is_empty() && document.diagnostics().iter().any(is_after_armor) {
        return Err(Mismatch::TabsAfterArmor);
    }
    let whole = Run::whole(document);
    let read = Draft::read(&whole, meant.unit);
    let is_right = !has_new_errors(run.errors(), document.diagnostics())
        && facts(&read) == facts(meant)
        && comment_lines(&read.root) == comment_lines(&meant.root);
    if is_right {
        Ok(())
    } else if has_fragile_operator(&meant.root, meant.notation) {
        Err(Mismatch::FragileOperator)
    } else {
        Err(Mismatch::Misread)
    }
}

fn has_fragile_operator(node: &Node<'_>, notation: Notation) -> bool {
    node.children.iter().any(|child| match child {
        Item::Node(inner) => has_fragile_operator(inner, notation),
        Item::Token(token) => {
            token.kind == Operator
                && token.text.ends_with('/')
                && notation.first_token(&token.text, Space) != Some((Operator, token.text.len()))
        }
    })
}

/// Whether the code before `error` is the end of a `|«…»`.
fn follows_armored_bar(document: &Document, error: &Diagnostic) -> bool {
    let tokens =
        std::iter::successors(document.token_at(error.range.start()), SyntaxToken::prev_token);
    let before = tokens.skip(1).find(|token| !token.kind().is_trivia());
    before.is_some_and(|closer| {
        closer.kind() == CloseGuillemet
            && closer.parent().is_some_and(|node| node.kind() == Alternative)
    })
}

/// Whether `after` has an error of some kind more often than `before`.
pub fn has_new_errors(before: &[Diagnostic], after: &[Diagnostic]) -> bool {
    let [before, after] = [before, after].map(|errors| {
        let mut codes: Vec<_> = errors.iter().map(|error| error.code.name()).collect();
        codes.sort_unstable();
        codes
    });
    let mut before = before.into_iter();
    !after.into_iter().all(|code| before.any(|earlier| earlier == code))
}

/// The lines of the comments in `node`, whose indentation and trailing spaces may change.
pub fn comment_lines<'n>(node: &'n Node<'_>) -> Vec<&'n str> {
    let mut lines = Vec::new();
    for child in &node.children {
        match child {
            Item::Node(inner) => lines.extend(comment_lines(inner)),
            Item::Token(comment) if comment.kind.is_comment() => {
                let all = comment.text.split(['\n', '\r']).map(str::trim);
                lines.extend(all.filter(|line| !line.is_empty()));
            }
            Item::Token(_) => {}
        }
    }
    lines
}

/// A part of what a draft says, whatever its layout and its optional marks. Unlike the group tree,
/// facts tell spellings apart, and include code that is commented out.
#[derive(PartialEq)]
enum Fact<'n> {
    Enter(SyntaxKind),
    Exit,
    Token(SyntaxKind, &'n str),
    /// In text: so many line ends, then so much indentation beyond what is shared.
    Lines(u32, u32),
}

fn facts<'n>(draft: &'n Draft<'_>) -> Vec<Fact<'n>> {
    let mut facts = Facts { rules: draft.rules(), all: Vec::new() };
    facts.node(&draft.root);
    facts.all
}

struct Facts<'n> {
    rules: &'static dyn Rules,
    all: Vec<Fact<'n>>,
}

impl<'n> Facts<'n> {
    fn node(&mut self, node: &'n Node<'_>) {
        if node.kind == Splice || node.guise == Guise::OptionalColon {
            return self.code(node);
        } else if node.kind == AtSplice {
            return node.nodes().for_each(|group| {
                if group.kind == Group && group.is_live() {
                    self.code(group)
                } else {
                    self.node(group)
                }
            });
        }
        let content = self.rules.wrapped(node).unwrap_or(node);
        self.all.push(Fact::Enter(match node.kind {
            _ if node.guise == Guise::OwnersAlternatives => Alternatives,
            NakedList => Parens,
            Block => content.kind,
            kind => kind,
        }));
        if node.kind == AtText {
            self.text(node)
        } else {
            self.code(content)
        }
        self.all.push(Fact::Exit);
    }

    fn code(&mut self, node: &'n Node<'_>) {
        for child in &node.children {
            match child {
                Item::Node(inner) => self.node(inner),
                Item::Token(token) => {
                    // The kind of `node` tells what its other marks are.
                    let counts = token.kind.is_atom()
                        || matches!(token.kind, GroupComment | Header | ByteOrderMark)
                        || token.kind == Comma && self.rules.records_commas()
                        || node.kind == Error;
                    if counts {
                        self.all.push(Fact::Token(token.kind, &token.text));
                    }
                }
            }
        }
    }

    fn text(&mut self, node: &'n Node<'_>) {
        let margin = node.prose.as_ref().map_or(0, |prose| prose.margin);
        let mut is_first = true;
        for (index, child) in node.children.iter().enumerate() {
            let gap = child.gap();
            match child.kind() {
                // A last line end is no part of the value.
                End => self.all.push(Fact::Lines(gap.breaks.max(1), 0)),
                CloseText => self.all.push(Fact::Lines(gap.breaks, 0)),
                // `@//` takes the indentation after it along.
                _ if gap.is_line()
                    && index > 0
                    && ends_in_line_comment(&node.children[index - 1]) =>
                {
                    self.all.push(Fact::Lines(gap.breaks, 0))
                }
                _ if gap.is_line() => {
                    let width = gap.indentation().chars().count() as u32;
                    self.all.push(Fact::Lines(gap.breaks, width.saturating_sub(margin)));
                }
                _ => {}
            }
            let ends_line = node.children.get(index + 1).is_some_and(|next| next.gap().is_line());
            match child {
                Item::Node(escape) => self.node(escape),
                Item::Token(token) if token.kind.is_comment() => {}
                // Nor are spaces at the end of a line, or a blank first line.
                Item::Token(token) if token.kind == Text && ends_line => {
                    let words = token.text.trim_end();
                    if !(is_first && words.is_empty()) {
                        self.all.push(Fact::Token(Text, words));
                    }
                }
                Item::Token(token) => self.all.push(Fact::Token(token.kind, &token.text)),
            }
            is_first &= child.kind().is_trivia() || child.kind() == OpenText;
        }
    }
}

fn ends_in_line_comment(piece: &Item<'_>) -> bool {
    piece
        .as_node()
        .and_then(|comment| comment.children.last())
        .is_some_and(|last| last.kind() == LineComment)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn says_the_same(meant: &str, text: &str) -> bool {
        let document = Document::parse(meant, Notation::Shrubbery);
        let run = Run::whole(&document);
        check(&run, &Draft::read(&run, "  "), text).is_ok()
    }

    #[test]
    fn layout_and_optional_marks_do_not_count() {
        assert!(says_the_same("a:\n| b; c // d ", ";« a |« b;\nc » » // d"));
    }

    #[test]
    fn structure_spelling_text_comments_and_errors_do() {
        for (meant, text) in [
            ("a:\n  b\nc", "a:\n  b\n  c"),
            ("0xFF", "255"),
            ("@a{b\n    c}", "@a{b\n     c}"),
            ("/* a */ /* b */", "/* b */ /* a */"),
            ("#// a", "#// b"),
            ("(a,\n b)", "(a\n b)"),
        ] {
            assert!(!says_the_same(meant, text), "{text}");
        }
    }
}
