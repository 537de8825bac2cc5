//! Whether a text reads back as the draft that it was written from.

use shrub_layout::{Draft, Item, Node};
use shrub_syntax::Document;
use shrub_syntax::SyntaxKind::{self, *};

/// An error elsewhere in the file does not prevent an edit, but an edit may not add one.
pub(super) fn has_no_new_errors(before: &Document, after: &Document) -> bool {
    let mut old: Vec<_> = before.diagnostics().iter().map(|error| error.code.name()).collect();
    let mut new: Vec<_> = after.diagnostics().iter().map(|error| error.code.name()).collect();
    old.sort_unstable();
    new.sort_unstable();
    let mut old = old.into_iter();
    new.into_iter().all(|code| old.any(|earlier| earlier == code))
}

/// Whether `document` has the nodes, the terms, the comments and the text that `meant` has.
pub(super) fn reads_as(document: &Document, meant: &Draft<'_>) -> bool {
    let read = Draft::read(document, meant.unit);
    let [read, meant] = [&read, meant].map(|draft| {
        let mut facts = Facts::default();
        facts.node(&draft.root, draft.rules.notation == shrub_syntax::Notation::ShrubberyText);
        facts
    });
    read == meant
}

#[derive(PartialEq)]
enum Fact<'a> {
    Enter(SyntaxKind),
    Exit,
    Token(SyntaxKind, &'a str),
    /// In text: so many line ends, then so much indentation beyond what is shared.
    Lines(u32, u32),
}

/// Comments are kept apart, because which node holds one depends on its column.
#[derive(Default, PartialEq)]
struct Facts<'a> {
    code: Vec<Fact<'a>>,
    comments: Vec<&'a str>,
}

impl<'a> Facts<'a> {
    fn node(&mut self, node: &'a Node<'_>, is_text: bool) {
        self.code.push(Fact::Enter(node.kind));
        for (index, child) in node.children.iter().enumerate() {
            if is_text && child.gap().is_line() && (index > 0 || node.kind == Root) {
                let is_last = matches!(child.kind(), CloseText | End);
                self.code.push(Fact::Lines(
                    child.gap().breaks,
                    if is_last { 0 } else { node.text_indentation(child) },
                ));
            }
            match child {
                Item::Node(inner) => self.node(inner, inner.kind == AtText),
                Item::Token(token) if token.kind.is_comment() => self.comments.extend(
                    token.text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty()),
                ),
                Item::Token(token)
                    if matches!(token.kind, Comma | Semicolon | Backslash)
                        && node.kind != Error => {}
                Item::Token(token) => self.code.push(Fact::Token(token.kind, &token.text)),
            }
        }
        self.code.push(Fact::Exit);
    }
}
