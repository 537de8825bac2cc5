use std::collections::HashMap;

use shrub_group::Tree;
use shrub_syntax::view::{Alternative, Group, Term};
use shrub_syntax::{Document, Notation, SyntaxKind, TextEdit, TextRange};

use crate::code::Form;
use crate::fragment::code_notation;
use crate::pattern::Holes;
use crate::target::Level;
use crate::{Code, Error, Target, Template, apply};

/// A batch of edits to one document. Targets always refer to the document as it was given.
///
/// The methods only record an edit. Whatever is wrong with one is reported by [`apply`](Self::apply).
#[derive(Debug)]
pub struct Editor<'d> {
    document: &'d Document,
    edits: Vec<Edit>,
    /// The texts that have been parsed, since a codemod uses a few many times.
    texts: HashMap<String, Template>,
    error: Option<Error>,
}

/// The result of a batch.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edited {
    /// The new document.
    pub document: Document,
    /// The smallest changes to the old text that give the new one, in order.
    pub edits: Vec<TextEdit>,
}

#[derive(Clone, Debug)]
pub(crate) struct Edit {
    pub(crate) target: Target,
    pub(crate) action: Action,
    pub(crate) code: Code,
    /// How many matches of a rewrite this edit's match is nested in.
    pub(crate) layer: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Action {
    Replace(Comments, Spacing),
    InsertBefore,
    InsertAfter(Spacing),
    /// At the end of the list that the target holds.
    Append,
}

/// What becomes of the comments of code that goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Comments {
    Keep,
    Drop,
}

/// Where the gap before new terms comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Spacing {
    Document,
    Code,
}

impl Action {
    pub(crate) const REPLACE: Action = Action::Replace(Comments::Keep, Spacing::Document);
}

impl<'d> Editor<'d> {
    /// An empty batch for `document`.
    pub fn new(document: &'d Document) -> Self {
        Editor { document, edits: Vec::new(), texts: HashMap::new(), error: None }
    }

    /// Puts `code` in the place of `target`. Comments that `code` does not copy stay behind.
    pub fn replace(&mut self, target: impl Into<Target>, code: impl Into<Code>) -> &mut Self {
        self.record(target.into(), Action::REPLACE, code.into(), 0)
    }

    /// Puts `code` before `target`, and before the comments that it owns.
    pub fn insert_before(&mut self, target: impl Into<Target>, code: impl Into<Code>) -> &mut Self {
        self.record(target.into(), Action::InsertBefore, code.into(), 0)
    }

    /// Puts `code` after `target`. Terms get a space before them, unless they are text that starts with `(`,
    /// `[`, `.` or `:`.
    pub fn insert_after(&mut self, target: impl Into<Target>, code: impl Into<Code>) -> &mut Self {
        let code = code.into();
        let touches = matches!(&code.0, Form::Text(text) if text.starts_with(['(', '[', '.']));
        self.record(
            target.into(),
            Action::InsertAfter(if touches { Spacing::Code } else { Spacing::Document }),
            code,
            0,
        )
    }

    /// Puts `code` at the end of what `holder` holds, even if that is nothing: the groups of a bracket, a
    /// block or an alternative, a run of alternatives, or the terms of a group.
    pub fn append(&mut self, holder: impl Into<Target>, code: impl Into<Code>) -> &mut Self {
        self.record(holder.into(), Action::Append, code.into(), 0)
    }

    /// Puts `code` at the end of the document, even if that has no groups.
    pub fn append_to_document(&mut self, code: impl Into<Code>) -> &mut Self {
        self.record(Target::DOCUMENT, Action::Append, code.into(), 0)
    }

    /// Removes `target`. Its comments stay in its place. A group or a run of alternatives that is left with
    /// nothing goes too.
    pub fn delete(&mut self, target: impl Into<Target>) -> &mut Self {
        self.replace(target, Code::join([]))
    }

    /// Removes `target` with the comments in it and those that it owns.
    pub fn delete_with_comments(&mut self, target: impl Into<Target>) -> &mut Self {
        self.record(
            target.into(),
            Action::Replace(Comments::Drop, Spacing::Document),
            Code::join([]),
            0,
        )
    }

    /// Moves `target` with its comments to just before `place`.
    pub fn move_before(
        &mut self,
        target: impl Into<Target>,
        place: impl Into<Target>,
    ) -> &mut Self {
        let target = target.into();
        self.delete(target).insert_before(place, target)
    }

    /// Moves `target` with its comments to just after `place`.
    pub fn move_after(&mut self, target: impl Into<Target>, place: impl Into<Target>) -> &mut Self {
        let target = target.into();
        self.delete(target).insert_after(place, target)
    }

    /// Replaces `target` with `template`, whose holes are all filled with it: `wrap(term, "check($x)")`.
    pub fn wrap(&mut self, target: impl Into<Target>, template: &str) -> &mut Self {
        let target = target.into();
        let wrapped = Template::parse(template, self.document.notation()).and_then(|template| {
            let (fragment, names) = (&template.0.fragment, &template.0.shapes.names);
            if names.is_empty() {
                return Err(fragment.error(
                    TextRange::default(),
                    "a wrapper needs a hole",
                    Some("write `$x` where the code goes"),
                ));
            }
            template.fill(names.iter().map(|hole| (hole.name.as_str(), Code::copy(target))))
        });
        match wrapped {
            Ok(code) => self.replace(target, code),
            Err(error) => self.fail(error.into()),
        }
    }

    /// Replaces a bracket or a block with its content. For a group, that is the content of its last term;
    /// for an alternative, its content replaces the group that it is in.
    pub fn unwrap(&mut self, target: impl Into<Target>) -> &mut Self {
        let target = target.into();
        let nodes = self.document.node_at(target.range.start()).ancestors();
        let mut nodes = nodes.filter(|node| node.text_range() == target.range);
        let content_of = |term: Term| match term {
            Term::Bracketed(bracketed) => Some(bracketed.groups().collect::<Vec<_>>()),
            Term::Block(block) => Some(block.groups().collect()),
            _ => None,
        };
        let found = match target.level {
            Level::Terms => nodes
                .find_map(|node| content_of(Term::cast(node.into())?))
                .map(|groups| (target, groups)),
            Level::Groups => nodes
                .find_map(|node| content_of(Group::cast(node)?.terms().last()?))
                .map(|groups| (target, groups)),
            Level::Alternatives => nodes.find_map(Alternative::cast).and_then(|alternative| {
                let group = alternative
                    .syntax()
                    .ancestors()
                    .find(|node| node.kind() == SyntaxKind::Group)
                    .and_then(Group::cast)?;
                Some((Target::from(&group), alternative.groups().collect()))
            }),
        };
        match found {
            Some((target, groups)) => {
                self.replace(target, Code::join(groups.iter().map(Code::copy)))
            }
            None => self.fail(Error::NotSyntax(target.range)),
        }
    }

    /// Makes all the edits, or none.
    pub fn apply(&self) -> Result<Edited, Error> {
        self.error.clone().map_or_else(|| apply::apply(self.document, &self.edits), Err)
    }

    pub(crate) fn record(
        &mut self,
        target: Target,
        action: Action,
        code: Code,
        layer: u32,
    ) -> &mut Self {
        match self.parsed(code) {
            Ok(code) => self.edits.push(Edit { target, action, code, layer }),
            Err(error) => return self.fail(error),
        }
        self
    }

    fn fail(&mut self, error: Error) -> &mut Self {
        self.error.get_or_insert(error);
        self
    }

    /// `code` with its texts and trees turned into templates without holes.
    fn parsed(&mut self, code: Code) -> Result<Code, Error> {
        let notation = code_notation(self.document.notation());
        let text = match code.0 {
            Form::Text(text) => text,
            Form::Tree(groups) => print(Tree::new(notation, groups))?,
            Form::Joined(parts) => {
                return Ok(Code::join(
                    parts
                        .into_iter()
                        .map(|part| self.parsed(part))
                        .collect::<Result<Vec<_>, _>>()?,
                ));
            }
            Form::Filled { template, part, fills }
                if !fills.iter().all(|fill| matches!(fill.0, Form::Copy { .. })) =>
            {
                let fills =
                    fills.iter().map(|fill| self.parsed(fill.clone())).collect::<Result<_, _>>()?;
                return Ok(Code(Form::Filled { template, part, fills }));
            }
            Form::Foreign(document, _)
                if !is_alike(code_notation(document.notation()), notation) =>
            {
                return Err(Error::Inexpressible);
            }
            other => return Ok(Code(other)),
        };
        let template = match self.texts.get(&text) {
            Some(template) => template.clone(),
            None => {
                let template = Template::read(&text, notation, Holes::Literal)?;
                self.texts.entry(text).or_insert(template).clone()
            }
        };
        Ok(Code(Form::Filled { template, part: None, fills: [].into() }))
    }
}

/// Whether code means the same in both.
fn is_alike(a: Notation, b: Notation) -> bool {
    a == b
        || [a, b].iter().all(|notation| matches!(notation, Notation::Shrubbery | Notation::Shplait))
}

/// Alternatives alone are no document, but they are code.
fn print(mut tree: Tree) -> Result<String, Error> {
    let is_bare = matches!(&tree.groups[..], [only] if matches!(only.terms.first().map(|term| &term.kind), Some(shrub_group::TermKind::Alternatives(_))));
    if is_bare {
        tree.groups[0].terms.insert(0, shrub_group::Term::identifier("_"));
    }
    let text = shrub_fmt::print(&tree, &shrub_fmt::Options::default().width(u32::MAX))
        .map_err(|_| Error::Inexpressible)?;
    Ok(if is_bare { text[1..].trim_start_matches('\n').into() } else { text })
}
