//! Edits in at-forms, whose command has to keep a shape that can follow an `@`.

use shrub_layout::{Gap, Item, Node};
use shrub_syntax::SyntaxKind::*;

use super::build::Builder;
use super::schedule::{Reach, Step};
use crate::Error;
use crate::editor::{Action, Comments};

/// An at-form after its edits.
struct Parts<'a> {
    at: Item<'a>,
    command: Vec<Item<'a>>,
    /// Its arguments and its texts.
    tail: Vec<Item<'a>>,
}

impl<'s, 'a> Builder<'_, 's, 'a> {
    fn parts(&mut self, node: &'s Node<'a>) -> Result<Parts<'a>, Error> {
        let mut command = self.terms(node, 1..node.children.len(), Reach::All)?;
        let mut tail = command.split_off(
            command
                .iter()
                .rposition(|part| !matches!(part.kind(), AtArguments | AtText))
                .map_or(0, |last| last + 1),
        );
        tail.iter_mut().for_each(|part| *part.gap_mut() = Gap::NONE);
        Ok(Parts { at: self.as_is(&node.children[0]), command, tail })
    }

    /// In code, an at-form that has no text does without its `@` rather than get guillemets.
    pub(super) fn at_form_in_code(
        &mut self,
        node: &'s Node<'a>,
        built: &mut Vec<Item<'a>>,
    ) -> Result<(), Error> {
        let parts = self.parts(node)?;
        if parts.is_plain() || parts.tail.iter().any(|part| part.kind() == AtText) {
            built.push(self.assemble(node, parts, self.orphans.len(), false));
        } else {
            let mut terms =
                self.detached_from_at_form(parts.command.into_iter().chain(parts.tail).collect());
            terms.iter_mut().take(1).for_each(|first| *first.gap_mut() = node.first().gap);
            built.extend(terms);
        }
        Ok(())
    }

    /// The children of a text, in which only escapes can be edited.
    pub(super) fn text(&mut self, node: &'s Node<'a>) -> Result<Vec<Item<'a>>, Error> {
        let mut children = Vec::with_capacity(node.children.len());
        for step in self.schedule.steps(node, 0..node.children.len(), Reach::All, &self.running) {
            let orphans = self.orphans.len();
            let (index, parts) = match step {
                Step::Keep(index) => match node.children[index]
                    .as_node()
                    .filter(|escape| escape.kind == AtForm && self.schedule.is_edited(escape))
                {
                    Some(escape) => (index, self.parts(escape)?),
                    None => {
                        self.item(&node.children[index], &mut children)?;
                        continue;
                    }
                },
                Step::Run(job) => {
                    let (span, action) =
                        (self.schedule.jobs[job].span.clone(), self.schedule.jobs[job].action);
                    let (Action::Replace(comments, _), Item::Node(escape), 1) =
                        (action, &node.children[span.start], span.len())
                    else {
                        return Err(Error::Inexpressible);
                    };
                    let content = self.run(job)?;
                    let command = self.as_terms(content)?;
                    if comments == Comments::Keep {
                        self.collect_orphans(node, span.clone(), span.end);
                    }
                    (
                        span.start,
                        Parts { at: self.as_is(&escape.children[0]), command, tail: Vec::new() },
                    )
                }
            };
            let (Item::Node(escape), next) = (&node.children[index], node.children.get(index + 1))
            else {
                continue;
            };
            let is_apart = next.is_none_or(|next| {
                next.gap().is_line()
                    || next.kind() != Text
                    || next.first().text.starts_with(char::is_whitespace)
            });
            let is_still_name = node.children[index].last().kind == Identifier
                && parts.command.last().is_some_and(|last| last.kind() == Identifier);
            let old_end = node.children[index].last().origin;
            let ends_as_before = parts.is_plain()
                && parts.command.last().is_some_and(|last| last.last().origin == old_end);
            let needs_closing =
                parts.tail.is_empty() && !is_apart && !is_still_name && !ends_as_before;
            children.push(self.assemble(escape, parts, orphans, needs_closing));
        }
        Ok(children)
    }

    /// The orphans from `orphans` on go in the command. `needs_closing` says that text would run into it.
    fn assemble(
        &mut self,
        node: &Node<'a>,
        mut parts: Parts<'a>,
        orphans: usize,
        needs_closing: bool,
    ) -> Item<'a> {
        parts.command.iter_mut().take(1).for_each(|first| *first.gap_mut() = Gap::NONE);
        let is_closed = |command: &[Item<'_>]| matches!(command, [only] if only.kind() == AtSplice && only.first().kind == OpenParen);
        if !parts.command.is_empty()
            && (!parts.is_plain()
                || needs_closing && !is_closed(&parts.command)
                || self.orphans.len() > orphans)
        {
            let mut inside: Vec<_> =
                self.orphans.drain(orphans..).map(|orphan| orphan.after(Gap::SPACE)).collect();
            inside.push(Node::new(Group, self.detached_from_at_form(parts.command)).into());
            let (openers, closers) = if parts.tail.is_empty() && needs_closing {
                (&[OpenParen, OpenGuillemet][..], &[CloseGuillemet, CloseParen][..])
            } else {
                (&[OpenGuillemet][..], &[CloseGuillemet][..])
            };
            let marks = |kinds: &[_]| {
                kinds.iter().map(|&kind| Item::mark(kind, Gap::NONE)).collect::<Vec<_>>()
            };
            parts.command =
                vec![Node::new(AtSplice, [marks(openers), inside, marks(closers)].concat()).into()];
        }
        node.with_children([parts.at].into_iter().chain(parts.command).chain(parts.tail).collect())
            .into()
    }

    /// Parts of an at-form as terms that mean the same elsewhere.
    pub(super) fn detached_from_at_form(&mut self, parts: Vec<Item<'a>>) -> Vec<Item<'a>> {
        if parts.iter().any(|part| part.kind() == AtText) {
            let form = [Item::Token(shrub_layout::Token::new(At, "@", Gap::SPACE))]
                .into_iter()
                .chain(parts);
            return vec![Node::new(AtForm, form.collect()).into()];
        }
        let mut terms = Vec::new();
        for part in parts {
            match part {
                Item::Node(arguments) if arguments.kind == AtArguments => {
                    terms.push(Node::new(Parens, arguments.children).into())
                }
                Item::Node(splice) if splice.kind == AtSplice => {
                    for inner in splice.children {
                        match inner {
                            Item::Node(group) if !group.is_commented_out() => {
                                terms.extend(group.children)
                            }
                            comment if comment.kind().is_comment() || comment.kind() == Group => {
                                self.orphans.push(comment)
                            }
                            _ => {}
                        }
                    }
                }
                other => terms.push(other),
            }
        }
        terms
    }
}

impl Parts<'_> {
    /// Whether the command can follow the `@` as it is.
    fn is_plain(&self) -> bool {
        let is_dotted = |(index, part): (usize, &Item<'_>)| {
            part.kind() == if index % 2 == 0 { Identifier } else { Operator }
                && (index == 0 || part.gap().is_empty())
        };
        match &self.command[..] {
            [] => self.tail.first().is_some_and(|first| first.kind() == AtText),
            [only] => {
                only.kind().is_atom()
                    || matches!(only.kind(), Parens | Brackets | Quotes | AtSplice)
            }
            several => several.len() % 2 == 1 && several.iter().enumerate().all(is_dotted),
        }
    }
}
