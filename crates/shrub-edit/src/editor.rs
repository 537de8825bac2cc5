use std::collections::HashMap;
use std::sync::Arc;

use shrub_group::Tree;
use shrub_syntax::view::{Alternative, Group, Term};
use shrub_syntax::{Document, SyntaxKind, TextRange};

use crate::apply::apply;
use crate::code::{Code, Form};
use crate::edit::{Action, Change, Comments, Edit, Edited, GapFrom};
use crate::error::{Error, Refusal};
use crate::notation::{code_notation, is_alike};
use crate::shapes::{Holes, Parsed};
use crate::target::{Level, Target};
use crate::template::Template;

/// A batch of edits to one document. Targets always refer to the document as it was given.
///
/// The methods only record an edit. Whatever is wrong with one is reported by [`apply`](Self::apply).
#[derive(Debug)]
pub struct Editor<'d> {
    document: &'d Document,
    changes: Vec<Change>,
    /// The texts that have been parsed, since a codemod uses a few many times.
    texts: HashMap<String, Arc<Parsed>>,
    refusal: Option<Refusal>,
}

impl<'d> Editor<'d> {
    /// An empty batch for `document`.
    pub fn new(document: &'d Document) -> Self {
        Editor { document, changes: Vec::new(), texts: HashMap::new(), refusal: None }
    }

    /// Puts `code` in the place of `target`. Comments that `code` does not copy stay behind.
    pub fn replace(&mut self, target: impl Into<Target>, code: impl Into<Code>) -> &mut Self {
        self.record(target.into(), Action::REPLACE, code.into())
    }

    /// Puts `code` before `target`, and before the comments that it owns.
    pub fn insert_before(&mut self, target: impl Into<Target>, code: impl Into<Code>) -> &mut Self {
        self.record(target.into(), Action::InsertBefore, code.into())
    }

    /// Puts `code` after `target`. Terms get a space before them, unless they are text that starts with `(`,
    /// `[`, `.` or `:`.
    pub fn insert_after(&mut self, target: impl Into<Target>, code: impl Into<Code>) -> &mut Self {
        let code = code.into();
        let touches = matches!(&code.0, Form::Text(text) if text.starts_with(['(', '[', '.']));
        self.record(
            target.into(),
            Action::InsertAfter(if touches { GapFrom::Code } else { GapFrom::Document }),
            code,
        )
    }

    /// Puts `code` at the end of what `holder` holds, even if that is nothing: the groups of a bracket, a
    /// block or an alternative, a run of alternatives, or the terms of a group.
    pub fn append(&mut self, holder: impl Into<Target>, code: impl Into<Code>) -> &mut Self {
        self.record(holder.into(), Action::Append, code.into())
    }

    /// Puts `code` at the end of the document, even if that has no groups.
    pub fn append_to_document(&mut self, code: impl Into<Code>) -> &mut Self {
        self.record(Target::DOCUMENT, Action::Append, code.into())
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
            Action::Replace(Comments::Drop, GapFrom::Document),
            Code::join([]),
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
            Err(error) => self.fail(Refusal::new(target.range, error.into(), None)),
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
            None => self.fail(Refusal::new(target.range, Error::NotSyntax(target.range), None)),
        }
    }

    /// Makes all the edits, or none.
    pub fn apply(&self) -> Result<Edited, Error> {
        self.apply_or_explain().map_err(|refusal| refusal.error)
    }

    /// As [`apply`](Self::apply), with an error that says which edit cannot be made, and why.
    pub fn apply_or_explain(&self) -> Result<Edited, Refusal> {
        if let Some(refusal) = &self.refusal {
            return Err(refusal.clone());
        }
        let everything = self.document.root().range();
        let (edited, refusals) = apply(self.document, &self.changes)
            .map_err(|error| Refusal::new(everything, error, None))?;
        refusals.into_iter().next().map_or(Ok(edited), Err)
    }

    fn record(&mut self, target: Target, action: Action, code: Code) -> &mut Self {
        match self.change(target.range, 0, vec![Edit { target, action, code }]) {
            Ok(change) => self.changes.push(change),
            Err(refusal) => return self.fail(refusal),
        }
        self
    }

    fn fail(&mut self, refusal: Refusal) -> &mut Self {
        self.refusal.get_or_insert(refusal);
        self
    }

    /// The change at `range` that `edits` make up, ready to be applied.
    pub(crate) fn change(
        &mut self,
        range: TextRange,
        layer: u32,
        edits: Vec<Edit>,
    ) -> Result<Change, Refusal> {
        let parsed = |edit: Edit| Ok(Edit { code: self.parsed(edit.code, range)?, ..edit });
        Ok(Change { range, layer, edits: edits.into_iter().map(parsed).collect::<Result<_, _>>()? })
    }

    fn all_parsed(&mut self, parts: Vec<Code>, range: TextRange) -> Result<Vec<Code>, Refusal> {
        parts.into_iter().map(|part| self.parsed(part, range)).collect()
    }

    /// `code` with its texts and trees turned into templates without holes. It is for the edit at `range`.
    fn parsed(&mut self, code: Code, range: TextRange) -> Result<Code, Refusal> {
        let notation = code_notation(self.document.notation());
        let text = match code.0 {
            Form::Text(text) => text,
            Form::Tree(groups) => print(Tree::new(notation, groups), range)?,
            Form::Joined(parts) => return Ok(Code::join(self.all_parsed(parts, range)?)),
            Form::Repeated(level, lines, parts) => {
                return Ok(Code(Form::Repeated(level, lines, self.all_parsed(parts, range)?)));
            }
            Form::Filled { template, part, fills }
                if !fills.iter().all(|fill| matches!(fill.0, Form::Copy { .. })) =>
            {
                let fills = self.all_parsed(fills.to_vec(), range)?.into();
                return Ok(Code(Form::Filled { template, part, fills }));
            }
            Form::Foreign(document, _) if !is_alike(document.notation(), notation) => {
                return Err(Refusal::new(
                    range,
                    Error::Unsupported,
                    Some("the code is in another notation"),
                ));
            }
            other => return Ok(Code(other)),
        };
        let template = match self.texts.get(&text) {
            Some(template) => template.clone(),
            None => {
                let template = Parsed::read(&text, notation, Holes::Literal)
                    .map_err(|error| Refusal::new(range, error.into(), None))?;
                self.texts.entry(text).or_insert(Arc::new(template)).clone()
            }
        };
        Ok(Code(Form::Filled { template, part: None, fills: [].into() }))
    }
}

/// Alternatives alone are no document, but they are code.
fn print(mut tree: Tree, range: TextRange) -> Result<String, Refusal> {
    let is_bars =
        |term: &shrub_group::Term| matches!(term.kind, shrub_group::TermKind::Alternatives(_));
    let is_bare = matches!(&tree.groups[..], [only] if only.terms.first().is_some_and(is_bars));
    if is_bare {
        tree.groups[0].terms.insert(0, shrub_group::Term::identifier("_"));
    }
    let text = shrub_fmt::print(&tree, &shrub_fmt::Options::default().width(u32::MAX)).map_err(
        |error| {
            let kind = match error {
                shrub_fmt::Error::Inexpressible(_) => Error::Inexpressible,
                shrub_fmt::Error::Unsupported(_) => Error::Unsupported,
                _ => Error::Fault,
            };
            Refusal::new(range, kind, Some(&error.to_string()))
        },
    )?;
    Ok(if is_bare { text[1..].trim_start_matches('\n').into() } else { text })
}
