//! Finds the children of a draft that a target stands for.

use std::ops::Range;

use shrub_layout::{Draft, Item, Node, Rules};
use shrub_syntax::SyntaxKind::*;
use shrub_syntax::{Document, TextRange, TextSize};

use crate::Target;
use crate::target::{Level, Outline};

/// Some children of one node.
#[derive(Clone, Debug)]
pub(super) struct Place<'s, 'a> {
    pub(super) parent: &'s Node<'a>,
    pub(super) span: Range<usize>,
    pub(super) level: Level,
}

/// Answers whether targets stand for syntax, which those made from a group tree need not.
pub(crate) struct Locator<'a>(Draft<'a>);

impl<'a> Locator<'a> {
    pub(crate) fn new(document: &'a Document) -> Self {
        Locator(Draft::read(document, "  "))
    }

    pub(crate) fn finds(&self, target: Target) -> bool {
        locate(&self.0.root, target, |_| {}).is_some()
    }

    /// Whether `target` means the same wherever it is put, as the text of an at-form does not.
    pub(crate) fn can_copy(&self, target: Target) -> bool {
        locate(&self.0.root, target, |_| {}).is_some_and(|place| {
            let has_command = place.parent.children[place.span.start].kind() != AtArguments
                && place.span.start == 1;
            place.parent.kind != AtForm
                || has_command
                || place.parent.children[place.span].iter().all(|part| part.kind() != AtText)
        })
    }
}

/// Where `target` is under `root`. `passed` is shown each node on the way there.
pub(super) fn locate<'s, 'a>(
    root: &'s Node<'a>,
    target: Target,
    mut passed: impl FnMut(&'s Node<'a>),
) -> Option<Place<'s, 'a>> {
    let (mut parent, mut found) = (root, None);
    loop {
        passed(parent);
        let (first, last) = (
            child_at(parent, target.range.start())?,
            child_at(parent, target.range.end().checked_sub(1.into())?)?,
        );
        let [start, end] = [first, last].map(|index| &parent.children[index]);
        let is_of_level = |child: &Item<'_>| match target.level {
            Level::Groups => child.kind() == Group,
            Level::Alternatives => child.kind() == Alternative,
            Level::Terms => {
                matches!(parent.kind, Group | AtForm) && !child.kind().is_trivia()
                    || child.kind() == AtForm
            }
        };
        if is_of_level(start) && is_of_level(end) && !(first == last && only_holds(start, target)) {
            let (from, to) = (start.origin()?, end.origin()?);
            let place = Place { parent, span: first..last + 1, level: target.level };
            if from.cover(to) == target.range {
                return Some(place);
            }
            // The terms that an at-form lowers to leave out its `@`.
            let starts =
                [from.start(), terms_range(start)?.start()].contains(&target.range.start());
            if starts && [to.end(), terms_range(end)?.end()].contains(&target.range.end()) {
                found = Some(place);
            }
        }
        match start.as_node().filter(|_| first == last) {
            Some(inner) => parent = inner,
            None => return found,
        }
    }
}

/// Whether `item` has no marks of its own, so that `target` may have its range and still be meant for its content.
fn only_holds(item: &Item<'_>, target: Target) -> bool {
    item.as_node().is_some_and(|node| match (node.kind, &node.children[..]) {
        (Block, [first, ..]) => first.kind() == Group && target.outline != Outline::Block,
        (NakedList, _) => target.outline == Outline::Run,
        (Group, [Item::Node(list)]) => {
            list.kind == NakedList && list.children[0].origin() == list.origin
        }
        _ => false,
    })
}

fn child_at(parent: &Node<'_>, offset: TextSize) -> Option<usize> {
    parent.children.partition_point(|child| child.first().origin <= Some(offset)).checked_sub(1)
}

/// From the first term that `item` lowers to, to the last.
fn terms_range(item: &Item<'_>) -> Option<TextRange> {
    let Some(node) = item.as_node().filter(|node| matches!(node.kind, AtForm | AtSplice | Group))
    else {
        return item.origin();
    };
    let mut terms = node.children.iter().filter(|child| {
        child.kind().is_atom() || child.as_node().is_some_and(|inner| !inner.is_commented_out())
    });
    let Some(first) = terms.next() else { return item.origin() };
    let last = terms.next_back();
    let first = terms_range(first)?;
    Some(first.cover(last.map_or(Some(first), terms_range)?))
}

/// The end of the list that the item at `place` holds.
pub(super) fn end_of<'s, 'a>(
    place: &Place<'s, 'a>,
    rules: Rules,
    mut passed: impl FnMut(&'s Node<'a>),
) -> Option<Place<'s, 'a>> {
    let mut holder =
        place.parent.children[place.span.start].as_node().filter(|_| place.span.len() == 1)?;
    while rules.dissolves(holder) {
        passed(holder);
        holder.nodes().for_each(&mut passed);
        holder = holder.only_term()?;
    }
    passed(holder);
    end_of_list(holder)
}

/// The last member of `holder`, or if it has none, an empty span where the first would go.
pub(super) fn end_of_list<'s, 'a>(holder: &'s Node<'a>) -> Option<Place<'s, 'a>> {
    let level = match holder.kind {
        Group => Level::Terms,
        Alternatives => Level::Alternatives,
        AtForm | AtText | Error => return None,
        _ => Level::Groups,
    };
    let is_member = |child: &Item<'_>| {
        if level == Level::Terms { !child.kind().is_trivia() } else { child.as_node().is_some() }
    };
    let span = match holder.children.iter().rposition(is_member) {
        Some(last) => last..last + 1,
        None => {
            let end = holder
                .children
                .iter()
                .position(|child| child.kind().is_closer() || child.kind() == End)
                .unwrap_or(holder.children.len());
            end..end
        }
    };
    Some(Place { parent: holder, span, level })
}
