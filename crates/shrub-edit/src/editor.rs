use std::collections::HashMap;
use std::sync::Arc;

use shrub_group::Tree;
use shrub_syntax::view::{Alternative, Group, Term};
use shrub_syntax::{Document, SyntaxKind, TextRange};

use crate::apply::apply;
use crate::code::{Code, Form};
use crate::edit::{Action, Change, Comments, Edit, Edited, GapFrom};
use crate::error::{EditName, Error, Refusal};
use crate::notation::{code_notation, is_alike};
use crate::origin::Origin;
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
    origin: Origin,
    /// The edit that is being recorded.
    current: Option<EditName>,
    refusal: Option<Refusal>,
}

impl<'d> Editor<'d> {
    /// An empty batch for `document`.
    pub fn new(document: &'d Document) -> Self {
        Editor {
            document,
            changes: Vec::new(),
            texts: HashMap::new(),
            origin: Origin::of(document),
            current: None,
            refusal: None,
        }
    }

    /// Puts `code` in the place of `target`. Comments that `code` does not copy stay behind.
    pub fn replace(&mut self, target: impl Into<Target>, code: impl Into<Code>) -> &mut Self {
        self.begin("replace");
        self.record(target.into(), Action::REPLACE, code.into())
    }

    /// Puts `code` before `target`, and before the comments that it owns.
    pub fn insert_before(&mut self, target: impl Into<Target>, code: impl Into<Code>) -> &mut Self {
        self.begin("insert_before");
        self.record(target.into(), Action::InsertBefore, code.into())
    }

    /// Puts `code` after `target`. Terms get a space before them, unless they are text that starts with `(`,
    /// `[`, `.` or `:`.
    pub fn insert_after(&mut self, target: impl Into<Target>, code: impl Into<Code>) -> &mut Self {
        self.begin("insert_after");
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
        self.begin("append");
        self.record(holder.into(), Action::Append, code.into())
    }

    /// Puts `code` at the end of the document, even if that has no groups.
    pub fn append_to_document(&mut self, code: impl Into<Code>) -> &mut Self {
        self.begin("append_to_document");
        self.record(Target::DOCUMENT, Action::Append, code.into())
    }

    /// Removes `target`. Its comments stay in its place. A group or a run of alternatives that is left with
    /// nothing goes too.
    pub fn delete(&mut self, target: impl Into<Target>) -> &mut Self {
        self.begin("delete");
        self.record(target.into(), Action::REPLACE, Code::join([]))
    }

    /// Removes `target` with the comments in it and those that it owns.
    pub fn delete_with_comments(&mut self, target: impl Into<Target>) -> &mut Self {
        self.begin("delete_with_comments");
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
        self.begin("move_before");
        let target = target.into();
        self.record(target, Action::REPLACE, Code::join([]));
        self.record(place.into(), Action::InsertBefore, target.into())
    }

    /// Moves `target` with its comments to just after `place`.
    pub fn move_after(&mut self, target: impl Into<Target>, place: impl Into<Target>) -> &mut Self {
        self.begin("move_after");
        let target = target.into();
        self.record(target, Action::REPLACE, Code::join([]));
        self.record(place.into(), Action::InsertAfter(GapFrom::Document), target.into())
    }

    /// Replaces `target` with `template`, whose holes are all filled with it: `wrap(term, "check($x)")`.
    pub fn wrap(&mut self, target: impl Into<Target>, template: &str) -> &mut Self {
        self.begin("wrap");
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
            Ok(code) => self.record(target, Action::REPLACE, code),
            Err(error) => self.fail(Refusal::new(target.range, error.into(), None)),
        }
    }

    /// Replaces a bracket or a block with its content. For a group, that is the content of its last term;
    /// for an alternative, its content replaces the group that it is in.
    pub fn unwrap(&mut self, target: impl Into<Target>) -> &mut Self {
        self.begin("unwrap");
        let target = target.into();
        if let Err(refusal) = check_origin(target, self.origin) {
            return self.fail(refusal);
        }
        let nodes = self.document.node_at(target.range.start()).ancestors();
        let mut nodes = nodes.filter(|node| node.text_range() == target.range);
        let content_of = |term: Term| match term {
            Term::Bracketed(bracketed) => Some(bracketed.groups().collect::<Vec<_>>()),
            Term::Block(block) => Some(block.groups().collect()),
            _ => None,
        };
        let counts =
            |term: &Term| !matches!(term, Term::Alternatives(all) if all.iter().next().is_none());
        let found = match target.level {
            Level::Terms => nodes
                .find_map(|node| content_of(Term::cast(node.into())?))
                .map(|groups| (target, groups)),
            Level::Groups => nodes
                .find_map(|node| content_of(Group::cast(node)?.terms().filter(counts).last()?))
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
                self.record(target, Action::REPLACE, Code::join(groups.iter().map(Code::copy)))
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

    fn begin(&mut self, method: &'static str) {
        let number = self.current.map_or(1, |last| last.number + 1);
        self.current = Some(EditName { number, method });
    }

    fn record(&mut self, target: Target, action: Action, code: Code) -> &mut Self {
        match self.change(target.range, 0, vec![Edit { target, action, code }]) {
            Ok(change) => self.changes.push(change),
            Err(refusal) => return self.fail(refusal),
        }
        self
    }

    fn fail(&mut self, refusal: Refusal) -> &mut Self {
        self.refusal.get_or_insert(refusal.of_edit(self.current));
        self
    }

    /// The change at `range` that `edits` make up, ready to be applied.
    pub(crate) fn change(
        &mut self,
        range: TextRange,
        layer: u32,
        edits: Vec<Edit>,
    ) -> Result<Change, Refusal> {
        let name = self.current;
        let parsed = |edit: Edit| {
            check_origin(edit.target, self.origin)?;
            Ok(Edit { code: self.parsed(edit.code, range)?, ..edit })
        };
        Ok(Change {
            range,
            layer,
            name,
            edits: edits.into_iter().map(parsed).collect::<Result<_, _>>()?,
        })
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
            Form::Filled { template, part, fills } => {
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
            Form::Foreign(ref document, target) => {
                return check_origin(target, Origin::of_node(&document.syntax())).map(|()| code);
            }
            Form::Copy { target, .. } => return check_origin(target, self.origin).map(|()| code),
            Form::Invalid(error) => return Err(Refusal::new(range, Error::Code(*error), None)),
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

fn check_origin(target: Target, origin: Origin) -> Result<(), Refusal> {
    if target.is_from(origin) {
        Ok(())
    } else {
        Err(Refusal::new(target.range, Error::OtherDocument(target.range), None))
    }
}

/// Alternatives alone are no document, but they are code.
pub(crate) fn print(mut tree: Tree, range: TextRange) -> Result<String, Refusal> {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::document;

    fn first_term(document: &Document) -> Target {
        Target::from(&document.groups().next().unwrap().terms().next().unwrap())
    }

    #[test]
    fn a_target_from_another_document_is_an_error() {
        let (own, other) = (document("oak"), document("elm"));
        let (here, there) = (first_term(&own), first_term(&other));
        let editor = || Editor::new(&own);
        let filled =
            Template::parse("f($x)", own.notation()).unwrap().fill([("x", there.into())]).unwrap();
        for outcome in [
            editor().replace(there, "ash").apply(),
            editor().unwrap(there).apply(),
            editor().delete(here.through(there)).apply(),
            editor().insert_after(here, there).apply(),
            editor().replace(here, filled).apply(),
            editor().replace(here, Code::copy_from(&other, here)).apply(),
        ] {
            assert_eq!(outcome.unwrap_err(), Error::OtherDocument(here.range()));
        }
        let copied =
            Editor::new(&own.clone()).replace(here, Code::copy_from(&other, there)).apply();
        assert_eq!(copied.unwrap().document.text(), "elm");
    }

    #[test]
    fn a_target_serves_for_another_parse_of_its_text() {
        let oak = first_term(&document("oak + elm"));
        let again = document("oak + elm");
        assert_eq!(oak, first_term(&again));
        let edited = Editor::new(&again).replace(oak, "ash").apply().unwrap();
        assert_eq!(edited.document.text(), "ash + elm");
        let outcome = Editor::new(&document("oak + yew")).replace(oak, "ash").apply();
        assert_eq!(outcome.unwrap_err(), Error::OtherDocument(oak.range()));
    }

    #[test]
    fn a_refusal_names_its_edit() {
        let document = document("oak + elm");
        let oak = first_term(&document);
        let explained =
            |editor: &mut Editor<'_>| editor.apply_or_explain().unwrap_err().to_string();
        assert_eq!(
            explained(Editor::new(&document).append_to_document("ash").wrap(oak, "row: $x")),
            "edit 2 (`wrap`) at 0..3: a block cannot be in the middle of a group"
        );
        let malformed = explained(Editor::new(&document).insert_after(oak, "(").delete(oak));
        assert!(malformed.starts_with("edit 1 (`insert_after`) at 0..3"), "{malformed}");
    }
}
