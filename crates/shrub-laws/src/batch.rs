//! A random batch of edits, made at once through the editor and by hand on the group tree.

use shrub_edit::{Code, Editor, Target};
use shrub_group::{Alternative, Bracket, Group, Term, TermKind, Tree, lower, lower_group};
use shrub_syntax::{Document, SyntaxKind, TextEdit, TextRange, green, view};

use crate::generate::{self, Comments};
use crate::{Choices, laws};

/// Applies a random batch to a valid document. The result must be the tree that the edits meant, with no
/// comment lost, and may be refused only if that tree cannot be printed either.
pub fn edits_give_what_they_meant(choices: &mut Choices<'_>, document: &Document) {
    let mut batch = Batch { choices, document, editor: Editor::new(document), log: Vec::new() };
    let original = lower(document);
    let meant = Tree::new(document.notation(), batch.list(&original.groups));
    let story = || format!("{:?} on\n{}\n", batch.log, document.text());
    match batch.editor.apply() {
        Ok(edited) => {
            let (text, found) = (edited.document.text(), lower(&edited.document));
            assert!(
                edited.document.diagnostics().is_empty() && found == meant,
                "{}{}gave\n{text}",
                difference(&found, &meant),
                story()
            );
            assert!(
                laws::keeps_comments(document, &edited.document),
                "{}lost a comment in\n{text}",
                story()
            );
            assert_eq!(TextEdit::apply_all(document.text(), &edited.edits).as_deref(), Some(text));
        }
        Err(error) => {
            assert!(
                shrub_fmt::print(&meant, &Default::default()).is_err(),
                "refused: {error}\n{}",
                story()
            )
        }
    }
}

/// The two trees around the first place where they differ.
fn difference(found: &Tree, meant: &Tree) -> String {
    let [found, meant] = [found, meant].map(Tree::to_string);
    let alike = found.chars().zip(meant.chars()).take_while(|(a, b)| a == b).count();
    let [found, meant] = [found, meant]
        .map(|tree| tree.chars().skip(alike.saturating_sub(60)).take(140).collect::<String>());
    format!("…{found}\ninstead of\n…{meant}\n")
}

struct Batch<'a, 'c> {
    choices: &'a mut Choices<'c>,
    document: &'a Document,
    editor: Editor<'a>,
    log: Vec<String>,
}

/// A term, a group or an alternative.
trait Member: Clone {
    const KIND: Option<SyntaxKind>;

    fn range(&self) -> Option<TextRange>;

    /// With edits made inside it. `None` if that leaves nothing of it.
    fn edited(&self, batch: &mut Batch<'_, '_>) -> Option<Self>;

    /// New members, as a group that stands for them.
    fn from_group(group: Group) -> Vec<Self>;

    /// A template, and what it makes of this member.
    fn wrapped(self) -> (&'static str, Vec<Self>);

    /// What unwrapping leaves, if it has a simple meaning here.
    fn unwrapped(&self) -> Option<Vec<Self>>;
}

impl Batch<'_, '_> {
    /// `None` for what has no syntax of its own, or only as part of an at-form.
    fn target<M: Member>(&self, member: &M) -> Option<Target> {
        let range = member.range()?;
        let token = self.document.token_at(range.start())?;
        if token.parent_ancestors().any(|node| node.kind() == SyntaxKind::AtForm) {
            return None;
        }
        let mut nodes = token.parent_ancestors().filter(|node| node.text_range() == range);
        match M::KIND {
            Some(SyntaxKind::Group) => {
                nodes.find_map(view::Group::cast).map(|group| (&group).into())
            }
            Some(_) => {
                nodes.find_map(view::Alternative::cast).map(|alternative| (&alternative).into())
            }
            None if token.kind().is_atom() => {
                view::Term::cast(token.into()).map(|term| (&term).into())
            }
            None => nodes.find_map(|node| view::Term::cast(node.into())).map(|term| (&term).into()),
        }
    }

    /// New code from text, from a tree, or from elsewhere in the document.
    fn code(&mut self) -> (Code, Group) {
        let notation = self.document.notation();
        let depth = self.choices.pick(&[4, 4, 2]);
        let group = generate::group(self.choices, notation, depth);
        // One with no edits inside it, which a copy would take along.
        let leaves: Vec<_> = self
            .document
            .groups()
            .take(3)
            .filter(|group| group.terms().count() == 1 && group.syntax().first_child().is_none())
            .collect();
        match self.choices.below(4) {
            0 => (group.clone().into(), group),
            1 if !leaves.is_empty() => {
                let leaf = self.choices.pick(&leaves);
                (
                    Code::copy_from(self.document, &leaf),
                    lower_group(self.document, green::Node::of(leaf.syntax())),
                )
            }
            _ => {
                let text = generate::layout(
                    self.choices,
                    &Tree::new(notation, [group.clone()]),
                    Comments::Some,
                );
                self.log.push(format!("code {text:?}"));
                (Code::text(text), group)
            }
        }
    }

    fn list<M: Member>(&mut self, members: &[M]) -> Vec<M> {
        let mut result = Vec::new();
        let mut members = members.iter().peekable();
        while let Some(member) = members.next() {
            let Some(target) = self.target(member) else {
                result.push(member.clone());
                continue;
            };
            let choice = self.choices.below(64);
            if choice >= 56 && (choice != 61 || member.unwrapped().is_some()) {
                self.log.push(format!(
                    "{} {target:?}",
                    ["replace", "before", "after", "delete", "wrap", "unwrap", "move", "copy"]
                        [choice - 56]
                ));
            }
            match choice {
                56..=58 => {
                    let (code, group) = self.code();
                    let (old, new) = (
                        if choice == 56 { None } else { member.edited(self) },
                        M::from_group(group),
                    );
                    match choice {
                        56 => self.editor.replace(target, code),
                        57 => self.editor.insert_before(target, code),
                        _ => self.editor.insert_after(target, code),
                    };
                    result.extend(if choice == 57 {
                        new.into_iter().chain(old).collect::<Vec<_>>()
                    } else {
                        old.into_iter().chain(new).collect()
                    });
                }
                59 => _ = self.editor.delete(target),
                60 => {
                    let (template, wrapped) = member.clone().wrapped();
                    self.editor.wrap(target, template);
                    result.extend(wrapped);
                }
                61 if let Some(content) = member
                    .unwrapped()
                    .filter(|_| !self.document.text()[target.range()].contains('@')) =>
                {
                    self.editor.unwrap(target);
                    result.extend(content);
                }
                62 if let Some(next) = members.peek().copied()
                    && let Some(place) = self.target(next) =>
                {
                    self.editor.move_after(target, place);
                    members.next();
                    result.extend([next.edited(self), member.edited(self)].into_iter().flatten());
                }
                63 => {
                    self.editor.insert_after(target, Code::copy(target));
                    result.extend(
                        member.edited(self).into_iter().flat_map(|edited| [edited.clone(), edited]),
                    );
                }
                _ => result.extend(member.edited(self)),
            }
        }
        result
    }
}

impl Member for Term {
    const KIND: Option<SyntaxKind> = None;

    fn range(&self) -> Option<TextRange> {
        self.range
    }

    fn edited(&self, batch: &mut Batch<'_, '_>) -> Option<Self> {
        Some(match &self.kind {
            TermKind::Bracketed(bracket, groups) => Term::bracketed(*bracket, batch.list(groups)),
            TermKind::Block(groups) => Term::block(batch.list(groups)),
            TermKind::Alternatives(all) => {
                Term::alternatives(Some(batch.list(all)).filter(|all| !all.is_empty())?)
            }
            _ => self.clone(),
        })
    }

    fn from_group(group: Group) -> Vec<Self> {
        group.terms
    }

    fn wrapped(self) -> (&'static str, Vec<Self>) {
        (
            "[w, $x]",
            vec![Term::bracketed(
                Bracket::Brackets,
                [Group::new([Term::identifier("w")]), Group::new([self])],
            )],
        )
    }

    fn unwrapped(&self) -> Option<Vec<Self>> {
        match &self.kind {
            TermKind::Bracketed(_, groups) if groups.len() == 1 => Some(groups[0].terms.clone()),
            _ => None,
        }
    }
}

impl Member for Group {
    const KIND: Option<SyntaxKind> = Some(SyntaxKind::Group);

    fn range(&self) -> Option<TextRange> {
        self.range
    }

    fn edited(&self, batch: &mut Batch<'_, '_>) -> Option<Self> {
        Some(Group::new(batch.list(&self.terms))).filter(|group| !group.terms.is_empty())
    }

    fn from_group(group: Group) -> Vec<Self> {
        vec![group]
    }

    fn wrapped(self) -> (&'static str, Vec<Self>) {
        (
            "w:\n  $x\n  w",
            vec![Group::new([
                Term::identifier("w"),
                Term::block([self, Group::new([Term::identifier("w")])]),
            ])],
        )
    }

    fn unwrapped(&self) -> Option<Vec<Self>> {
        match &self.terms.last()?.kind {
            TermKind::Bracketed(_, groups) => Some(groups.clone()),
            _ => None,
        }
    }
}

impl Member for Alternative {
    const KIND: Option<SyntaxKind> = Some(SyntaxKind::Alternative);

    fn range(&self) -> Option<TextRange> {
        self.range
    }

    fn edited(&self, batch: &mut Batch<'_, '_>) -> Option<Self> {
        Some(Alternative::new(batch.list(&self.groups)))
    }

    fn from_group(group: Group) -> Vec<Self> {
        vec![Alternative::new([group])]
    }

    fn wrapped(self) -> (&'static str, Vec<Self>) {
        (
            "| w\n  | $x\n  | ...",
            vec![Alternative::new([Group::new([
                Term::identifier("w"),
                Term::alternatives([self]),
            ])])],
        )
    }

    fn unwrapped(&self) -> Option<Vec<Self>> {
        None
    }
}
