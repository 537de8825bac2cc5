//! The drafts that a batch takes its code from: the document, templates, and other documents.

use std::collections::HashMap;

use shrub_layout::{Draft, Item, Node};
use shrub_syntax::Document;
use shrub_syntax::SyntaxKind::*;

use super::entry::standardize_line;
use crate::Code;
use crate::code::Form;
use crate::editor::Edit;

pub(super) struct Sources<'a> {
    document: Draft<'a>,
    /// By the address of their text.
    others: HashMap<*const u8, Draft<'a>>,
}

impl<'a> Sources<'a> {
    pub(super) fn read(document: &'a Document, edits: &'a [Edit]) -> Self {
        let mut sources = Sources { document: prepared(document), others: HashMap::new() };
        edits.iter().for_each(|edit| sources.add(&edit.code));
        sources
    }

    pub(super) fn document(&self) -> &Draft<'a> {
        &self.document
    }

    pub(super) fn other(&self, document: &Document) -> &Draft<'a> {
        &self.others[&document.text().as_ptr()]
    }

    fn add(&mut self, code: &'a Code) {
        let (other, parts) = match &code.0 {
            Form::Foreign(document, _) => (Some(document), &[][..]),
            Form::Filled { template, fills, .. } => {
                (Some(&template.0.fragment.document), &fills[..])
            }
            Form::Joined(parts) => (None, &parts[..]),
            _ => (None, &[][..]),
        };
        if let Some(other) = other {
            self.others
                .entry(other.text().as_ptr())
                .or_insert_with(|| adopted(other, &self.document));
        }
        parts.iter().for_each(|part| self.add(part));
    }
}

pub(super) fn prepared(document: &Document) -> Draft<'_> {
    let mut draft = Draft::read(document, Draft::unit_of(document));
    draft.measure();
    pull_comments_to_bars(&mut draft.root);
    draft
}

/// The draft of `other`, in the habits of `host`.
fn adopted<'a>(other: &'a Document, host: &Draft<'_>) -> Draft<'a> {
    let mut draft = prepared(other);
    let is_indented_alike = draft.unit == host.unit;
    draft.root.each_token(&mut |token| {
        if token.gap.is_line() && !is_indented_alike {
            token.gap = token.gap.standard();
        }
        if token.kind == BlockComment && token.spans_lines() {
            token.text =
                token.text.replace("\r\n", "\n").replace(['\r', '\n'], host.line_end).into();
        }
    });
    draft
}

/// Puts the comments above a first alternative in its run, where those of later alternatives are.
fn pull_comments_to_bars(node: &mut Node<'_>) {
    node.nodes_mut().for_each(pull_comments_to_bars);
    if let Some(bars) = node.children.iter().position(|child| child.kind() == Alternatives) {
        let is_above = |child: &&Item<'_>| {
            child.kind().is_comment() && child.gap().is_line() && !child.gap().continues_comment
        };
        let first = bars - node.children[..bars].iter().rev().take_while(is_above).count();
        let comments: Vec<_> = node.children.drain(first..bars).collect();
        node.children[first]
            .as_node_mut()
            .into_iter()
            .for_each(|run| drop(run.children.splice(..0, comments.iter().cloned())));
    }
}

/// Undoes [`pull_comments_to_bars`], since a node must start with code.
pub(super) fn push_comments_from_bars(node: &mut Node<'_>) {
    node.nodes_mut().for_each(push_comments_from_bars);
    let starts_with_comment = |inner: &Node<'_>| {
        matches!(inner.kind, Alternatives | Group | NakedList)
            && inner.children[0].kind().is_comment()
    };
    if node.nodes().any(starts_with_comment) {
        for mut child in std::mem::take(&mut node.children) {
            if let Some(inner) = child.as_node_mut().filter(|inner| starts_with_comment(inner)) {
                let code =
                    inner.children.iter().position(|part| !part.kind().is_comment()).unwrap_or(0);
                node.children.extend(inner.children.drain(..code));
                // Its line was measured from the start of the group, which it now is.
                if inner.kind == Group && inner.origin.is_some() {
                    standardize_line(inner.children[0].gap_mut());
                }
            }
            node.children.push(child);
        }
    }
}
