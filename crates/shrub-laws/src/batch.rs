//! A random batch of edits, made at once through the editor and by hand on the group tree.

use shrub_edit::{Code, Editor, Target};
use shrub_group::{Alternative, Bracket, Group, Term, TermKind, Tree, lower, lower_group};
use shrub_syntax::{Document, Family, Notation, SyntaxKind, TextEdit, TextRange, green, view};

use crate::Choices;
use crate::comments::{self, Expected};
use crate::generate::{self, Comments};
use crate::meant::{assert_is_meant, assert_may_refuse};

/// Applies a random batch to a valid document. The result must be the tree that the edits meant, with
/// every comment, and may be refused only if the notation cannot express that tree.
pub fn edits_give_what_they_meant(choices: &mut Choices<'_>, document: &Document) {
    let (editor, comments) = (Editor::new(document), Expected::default());
    let mut batch = Batch { choices, document, editor, comments, copies: 0, log: Vec::new() };
    let meant = Tree::new(document.notation(), batch.list(&lower(document).groups));
    let story = format!("{:?} on {} {:?}", batch.log, document.notation(), document.text());
    match batch.editor.apply_or_explain() {
        Ok(edited) => {
            let text = edited.document.text();
            assert_is_meant(&edited.document, meant, &story);
            if let Some(fault) = batch.comments.fault(document, &edited.document) {
                panic!("{fault}: {story}\ngave {text:?}");
            }
            assert_eq!(TextEdit::apply_all(document.text(), &edited.edits).as_deref(), Some(text));
        }
        Err(refusal) => {
            assert_may_refuse(document, refusal.range, &refusal.error, &[meant], &story)
        }
    }
}

struct Batch<'a, 'c> {
    choices: &'a mut Choices<'c>,
    document: &'a Document,
    editor: Editor<'a>,
    comments: Expected,
    copies: usize,
    log: Vec<String>,
}

/// Each copy inside another doubles the result.
const MOST_COPIES: usize = 8;

/// A term, a group or an alternative.
trait Member: Clone {
    const KIND: Option<SyntaxKind>;

    fn range(&self) -> Option<TextRange>;

    fn is_atom(&self) -> bool {
        false
    }

    fn is_block(&self) -> bool {
        false
    }

    /// With edits made inside it. `None` if that leaves nothing of it.
    fn edited(&self, batch: &mut Batch<'_, '_>) -> Option<Self>;

    /// New members, as a group that stands for them.
    fn from_group(group: Group) -> Vec<Self>;

    /// A template, and what it makes of this member.
    fn wrapped(self, notation: Notation) -> (&'static str, Vec<Self>);

    /// What unwrapping leaves, if it has a simple meaning here.
    fn unwrapped(&self) -> Option<Vec<Self>>;
}

impl Batch<'_, '_> {
    /// `None` for what has no syntax of its own: the pieces of a text, the brackets that an at-form puts
    /// around them, and the one group of a Bangra list.
    fn target<M: Member>(&self, member: &M) -> Option<Target> {
        let range = member.range()?;
        let token = self.document.token_at(range.start())?;
        let mut nodes = token.parent_ancestors().filter(|node| node.text_range() == range);
        match M::KIND {
            Some(_) if self.document.notation() == Notation::Bangra => None,
            Some(SyntaxKind::Group) => {
                nodes.filter_map(view::Group::cast).last().map(|group| (&group).into())
            }
            Some(_) => nodes.find_map(view::Alternative::cast).map(|one| (&one).into()),
            None if member.is_atom() => view::Term::cast(token.clone().into())
                .filter(|_| token.text_range() == range)
                .map(|term| (&term).into()),
            // A stack or a bare suite may be no more than its only term.
            None => nodes
                .filter(|node| (node.kind() == SyntaxKind::Block) == member.is_block())
                .find_map(|node| view::Term::cast(node.into()))
                .map(|term| (&term).into()),
        }
    }

    /// New code from text, from a tree, or from elsewhere in the document.
    fn code(&mut self) -> (Code, Group) {
        let notation = match self.document.notation().family() {
            Family::Today | Family::Text => Notation::Shrubbery,
            Family::Proposal => Notation::Shrubbery2019,
            _ => return self.code_of_relative(),
        };
        let depth = self.choices.pick(&[4, 4, 2]);
        let group = generate::group(self.choices, notation, depth);
        let is_leaf = |group: &view::Group| {
            group.syntax().children_with_tokens().count() == 1
                && group.syntax().first_child().is_none()
        };
        let leaves: Vec<_> = self.document.groups().take(3).filter(is_leaf).collect();
        match self.choices.below(4) {
            0 => (group.clone().into(), group),
            1 if !leaves.is_empty() => {
                let leaf = self.choices.pick(&leaves);
                self.comments
                    .may_repeat
                    .push(comments::with_neighbouring_comments(self.document, leaf.range()));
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
                self.comments.added.extend(comments::of(&Document::parse(text.as_str(), notation)));
                (Code::text(text), group)
            }
        }
    }

    fn code_of_relative(&mut self) -> (Code, Group) {
        let notation = self.document.notation();
        let text = self.choices.pick(match notation {
            Notation::Bangra => &["n", "(n m)", "[n\n m]", "(n (m))"],
            Notation::Sapling => &["n", "n(m,\n  m)", "n:\n  m", "n | m"],
            Notation::Tuplex => &["n", "n(m,\n  m)", "n:\n    m", "n { m; }"],
            _ => &["n", "n(m, m)", "n:\n  m\n  m", "n + m"],
        });
        self.log.push(format!("code {text:?}"));
        (Code::text(text), lower(&Document::parse(text, notation)).groups.remove(0))
    }

    fn list<M: Member>(&mut self, members: &[M]) -> Vec<M> {
        let mut result = Vec::new();
        let mut members = members.iter().peekable();
        while let Some(member) = members.next() {
            let target = self.target(member);
            let choice = target.and_then(|_| self.choices.below(64).checked_sub(64 - KINDS.len()));
            let (Some(target), Some(kind)) = (target, choice.map(|choice| KINDS[choice])) else {
                result.extend(member.edited(self));
                continue;
            };
            self.log.push(format!("{kind:?} {:?} {:?}", M::KIND, target.range()));
            if !matches!(kind, Kind::InsertBefore | Kind::InsertAfter | Kind::Copy) {
                self.comments.disturb(self.document, target.range());
            }
            match kind {
                Kind::Replace => {
                    let (code, group) = self.code();
                    self.editor.replace(target, code);
                    result.extend(M::from_group(group));
                }
                Kind::InsertBefore => {
                    let (code, group) = self.code();
                    self.editor.insert_before(target, code);
                    result.extend(M::from_group(group).into_iter().chain(member.edited(self)));
                }
                Kind::InsertAfter => {
                    let ((code, group), old) = (self.code(), member.edited(self));
                    self.editor.insert_after(target, code);
                    result.extend(old.into_iter().chain(M::from_group(group)));
                }
                Kind::Delete => _ = self.editor.delete(target),
                Kind::Wrap => {
                    let (template, wrapped) = member.clone().wrapped(self.document.notation());
                    self.editor.wrap(target, template);
                    result.extend(wrapped);
                }
                Kind::Unwrap
                    if let Some(content) =
                        member.unwrapped().filter(|_| self.is_written_as_bracket(target)) =>
                {
                    self.editor.unwrap(target);
                    result.extend(content);
                }
                Kind::Move
                    if let Some(next) = members.peek().copied()
                        && let Some(place) = self.target(next) =>
                {
                    self.editor.move_after(target, place);
                    members.next();
                    result.extend([next.edited(self), member.edited(self)].into_iter().flatten());
                }
                Kind::Copy if self.copies < MOST_COPIES => {
                    self.copies += 1;
                    self.editor.insert_after(target, Code::copy(target));
                    self.comments
                        .may_repeat
                        .push(comments::with_neighbouring_comments(self.document, target.range()));
                    let (added, repeated) =
                        (self.comments.added.len(), self.comments.may_repeat.len());
                    result.extend(
                        member.edited(self).into_iter().flat_map(|edited| [edited.clone(), edited]),
                    );
                    self.comments.added.extend_from_within(added..);
                    self.comments.may_repeat.extend_from_within(repeated..);
                }
                _ => result.extend(member.edited(self)),
            }
        }
        result
    }

    /// Whether `target` ends in a bracket of its own, and not in one that an at-form stands for.
    fn is_written_as_bracket(&self, target: Target) -> bool {
        let last = self.document.token_at(target.range().end() - shrub_syntax::TextSize::new(1));
        let bracket =
            last.filter(|last| last.kind().is_closer()).and_then(|closer| closer.parent());
        bracket
            .and_then(|bracket| bracket.parent())
            .is_some_and(|holder| holder.kind() == SyntaxKind::Group)
    }
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    Replace,
    InsertBefore,
    InsertAfter,
    Delete,
    Wrap,
    Unwrap,
    Move,
    Copy,
}

/// Each is chosen for one member in 64.
const KINDS: [Kind; 8] = {
    use Kind::*;
    [Replace, InsertBefore, InsertAfter, Delete, Wrap, Unwrap, Move, Copy]
};

impl Member for Term {
    const KIND: Option<SyntaxKind> = None;

    fn range(&self) -> Option<TextRange> {
        self.range
    }

    fn is_atom(&self) -> bool {
        self.as_atom().is_some()
    }

    fn is_block(&self) -> bool {
        matches!(self.kind, TermKind::Block(_))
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

    fn wrapped(self, notation: Notation) -> (&'static str, Vec<Self>) {
        let (template, groups) = match notation {
            Notation::Bangra => ("[w $x]", vec![Group::new([Term::identifier("w"), self])]),
            _ => ("[w, $x]", vec![Group::new([Term::identifier("w")]), Group::new([self])]),
        };
        (template, vec![Term::bracketed(Bracket::Brackets, groups)])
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

    fn wrapped(self, notation: Notation) -> (&'static str, Vec<Self>) {
        let body = Term::block([self, Group::new([Term::identifier("w")])]);
        // A formula's `:` is an operator, which a stack follows.
        let colon = (notation == Notation::Formula).then(|| Term::operator(":"));
        (
            "w:\n  $x\n  w",
            vec![Group::new([Term::identifier("w")].into_iter().chain(colon).chain([body]))],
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

    fn wrapped(self, notation: Notation) -> (&'static str, Vec<Self>) {
        let w = Term::identifier("w");
        match notation {
            // Its alternatives do not nest.
            Notation::Sapling => {
                ("| w | $x | ...", vec![Alternative::new([Group::new([w])]), self])
            }
            _ => (
                "| w\n  | $x\n  | ...",
                vec![Alternative::new([Group::new([w, Term::alternatives([self])])])],
            ),
        }
    }

    fn unwrapped(&self) -> Option<Vec<Self>> {
        None
    }
}
