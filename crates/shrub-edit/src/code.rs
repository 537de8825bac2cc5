use std::sync::Arc;

use shrub_group::Group;
use shrub_syntax::{Document, TextRange};

use crate::error::CodeError;
use crate::shapes::Parsed;
use crate::target::{Level, Target};

/// New syntax for an edit to put somewhere. Text converts to it, and so do group trees and targets.
///
/// It adapts to its place: one group serves as terms, and terms as a group or as an alternative.
#[derive(Clone, Debug)]
pub struct Code(pub(crate) Form);

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Text(String),
    Tree(Vec<Group>),
    /// From the document being edited. With a layer, it takes the edits of deeper layers instead of those
    /// strictly inside it.
    Copy {
        target: Target,
        layer: Option<u32>,
    },
    Foreign(Document, Target),
    /// A part of a template or all of it, with code for each of its slots.
    Filled {
        template: Arc<Parsed>,
        part: Option<Target>,
        fills: Arc<[Code]>,
    },
    Joined(Vec<Code>),
    /// No edit can be made with it.
    Invalid(Box<CodeError>),
    /// Each part as terms, as groups or as an alternative of its own.
    Repeated(Level, Lines, Vec<Code>),
}

/// Whether the members of a list start lines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Lines {
    /// Each after the first does.
    Own,
    /// They do as their neighbours do.
    AsAround,
}

impl Code {
    /// Source text in the document's notation: groups on lines, groups between commas, or `|` alternatives.
    pub fn text(text: impl Into<String>) -> Code {
        Code(Form::Text(text.into()))
    }

    /// Groups that were built by hand or lowered.
    pub fn tree(groups: impl IntoIterator<Item = Group>) -> Code {
        Code(Form::Tree(groups.into_iter().collect()))
    }

    /// Syntax of the document being edited, with its comments and with the batch's edits inside it.
    pub fn copy(target: impl Into<Target>) -> Code {
        Code(Form::Copy { target: target.into(), layer: None })
    }

    /// Syntax of another document in the same notation, with its comments.
    pub fn copy_from(document: &Document, target: impl Into<Target>) -> Code {
        Code(Form::Foreign(document.clone(), target.into()))
    }

    /// Each of `parts` in turn.
    pub fn join(parts: impl IntoIterator<Item = Code>) -> Code {
        Code(Form::Joined(parts.into_iter().collect()))
    }

    /// The code that it is made of or filled with.
    pub(crate) fn parts(&self) -> &[Code] {
        match &self.0 {
            Form::Filled { fills, .. } => fills,
            Form::Joined(parts) | Form::Repeated(.., parts) => parts,
            _ => &[],
        }
    }

    /// Makes its copies those of a match in `layer`, and adds their ranges to `copied`.
    pub(crate) fn put_in_layer(&mut self, layer: u32, copied: &mut Vec<TextRange>) {
        let parts = match &mut self.0 {
            Form::Copy { target, layer: own } => {
                *own = Some(layer);
                return copied.push(target.range);
            }
            Form::Filled { fills, .. } => Arc::make_mut(fills),
            Form::Joined(parts) | Form::Repeated(.., parts) => parts,
            _ => return,
        };
        parts.iter_mut().for_each(|part| part.put_in_layer(layer, copied));
    }

    /// `range`, widened to all that this copies from the document being edited.
    pub(crate) fn cover_copies(&self, range: TextRange) -> TextRange {
        match &self.0 {
            Form::Copy { target, .. } => range.cover(target.range),
            _ => self.parts().iter().fold(range, |range, part| part.cover_copies(range)),
        }
    }
}

impl From<&str> for Code {
    fn from(text: &str) -> Code {
        Code::text(text)
    }
}

impl From<String> for Code {
    fn from(text: String) -> Code {
        Code::text(text)
    }
}

impl From<Group> for Code {
    fn from(group: Group) -> Code {
        Code::tree([group])
    }
}

impl From<Target> for Code {
    fn from(target: Target) -> Code {
        Code::copy(target)
    }
}
