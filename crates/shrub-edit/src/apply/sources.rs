//! The drafts that a batch takes its code from: a run of the document, templates, and other documents.

use std::collections::HashMap;

use shrub_layout::{Draft, Item, Node, Run};
use shrub_syntax::Document;
use shrub_syntax::SyntaxKind::*;

use crate::code::{Code, Form};
use crate::edit::Change;

pub(super) fn run_draft<'a>(run: &'a Run<'a>, unit: &'a str) -> Draft<'a> {
    let mut draft = Draft::measured(run, unit);
    pull_comments_to_bars(&mut draft.root);
    draft
}

/// The templates and other documents of a batch, in the habits of the document that it changes.
pub(super) struct OtherDrafts<'a> {
    /// By the address of their text.
    roots: HashMap<*const u8, Node<'a>>,
    unit: &'a str,
    line_end: &'static str,
}

impl<'a> OtherDrafts<'a> {
    pub(super) fn read(changes: &'a [Change], host: &Document, unit: &'a str) -> Self {
        let mut others =
            OtherDrafts { roots: HashMap::new(), unit, line_end: Draft::line_end_of(host) };
        changes.iter().flat_map(|change| &change.edits).for_each(|edit| others.add(&edit.code));
        others
    }

    pub(super) fn root_of(&self, document: &Document) -> &Node<'a> {
        &self.roots[&document.text().as_ptr()]
    }

    fn add(&mut self, code: &'a Code) {
        let other = match &code.0 {
            Form::Foreign(document, _) => Some(document),
            Form::Filled { template, .. } => Some(&template.fragment.document),
            _ => None,
        };
        if let Some(other) = other.filter(|other| !self.roots.contains_key(&other.text().as_ptr()))
        {
            self.roots.insert(other.text().as_ptr(), self.adopt(other));
        }
        code.parts().iter().for_each(|part| self.add(part));
    }

    fn adopt(&self, other: &'a Document) -> Node<'a> {
        let Draft { mut root, unit, .. } = Draft::whole(other);
        pull_comments_to_bars(&mut root);
        root.each_token(&mut |token| {
            // Its line ends are to be the host's.
            token.gap.written = token.gap.indentation();
            if unit != self.unit {
                token.gap.standardize_line();
            }
            if token.kind == BlockComment && token.spans_lines() {
                let text = token.text.replace("\r\n", "\n");
                token.text = text.replace(['\r', '\n'], self.line_end).into();
            }
        });
        root
    }
}

/// Puts the comments above a first alternative in its run, where those of later alternatives are.
///
/// ```text
/// match x
/// // in the group, but about the alternative
/// | a
/// ```
fn pull_comments_to_bars(node: &mut Node<'_>) {
    node.nodes_mut().for_each(pull_comments_to_bars);
    let Some(bars) = node.position_of(Alternatives) else { return };
    let is_above = |child: &&Item<'_>| {
        child.kind().is_comment() && child.gap().is_line() && !child.gap().continues_comment
    };
    let first = bars - node.children[..bars].iter().rev().take_while(is_above).count();
    let comments: Vec<_> = node.children.drain(first..bars).collect();
    if let Item::Node(run) = &mut node.children[first] {
        run.children.splice(..0, comments);
    }
}

/// Undoes [`pull_comments_to_bars`], since a node must start with code.
pub(super) fn push_comments_from_bars(node: &mut Node<'_>) {
    node.nodes_mut().for_each(push_comments_from_bars);
    let starts_with_comment = |inner: &Node<'_>| {
        matches!(inner.kind, Alternatives | Group | NakedList)
            && inner.children[0].kind().is_comment()
    };
    if !node.nodes().any(starts_with_comment) {
        return;
    }
    for mut child in std::mem::take(&mut node.children) {
        if let Some(inner) = child.as_node_mut().filter(|inner| starts_with_comment(inner)) {
            let code = inner.children.iter().position(|part| !part.kind().is_comment());
            node.children.extend(inner.children.drain(..code.unwrap_or(0)));
        }
        node.children.push(child);
    }
}
