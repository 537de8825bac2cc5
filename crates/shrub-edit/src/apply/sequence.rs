//! Edits among groups or alternatives. Each member comes and goes with the comments that it owns.

use std::ops::Range;

use shrub_layout::{Gap, Item, Node};
use shrub_syntax::SyntaxKind::*;

use super::build::Builder;
use super::child_span::ChildSpan;
use super::entry::{Entry, extent};
use super::list::{After, List, append_after_member, gap_of_place};
use super::schedule::{Job, Reach, Task};
use crate::edit::{Action, Comments};

impl<'s, 'a> Builder<'_, 's, 'a> {
    pub(super) fn sequence(&mut self, node: &'s Node<'a>) -> Vec<Item<'a>> {
        let all = 0..node.children.len();
        self.list(List::new(node, all.clone()), all, Reach::All).finish()
    }

    /// The members at `place`, each with its comments and without its separator.
    pub(super) fn copied_entries(
        &mut self,
        place: &ChildSpan<'s, 'a>,
        reach: Reach,
    ) -> Vec<Entry<'a>> {
        let whole = match place.children() {
            [Item::Node(_)] | [Item::Node(_), .., Item::Node(_)] => {
                extent(&place.parent.children, place.span.clone())
            }
            _ => place.span.clone(),
        };
        let pieces = self.list(List::new(place.parent, whole), place.span.clone(), reach).children;
        Entry::split(pieces)
    }

    /// Puts the members in `span` into `list`, and the comments and marks around them.
    fn list(&mut self, mut list: List<'s, 'a>, span: Range<usize>, reach: Reach) -> List<'s, 'a> {
        for task in self.schedule.tasks(list.original, span, reach, &self.running) {
            match task {
                Task::Keep(index) if list.original.children[index].as_node().is_some() => {
                    self.keep(&mut list, index)
                }
                Task::Keep(_) => {}
                Task::Job(job) => self.run_in(&mut list, job),
            }
        }
        let end = list.remaining.end;
        self.catch_up(&mut list, end);
        list
    }

    /// Adds the original's loose comments and marks up to the child `end`.
    fn catch_up(&self, list: &mut List<'s, 'a>, end: usize) {
        let loose = list.original.children.get(list.remaining.start..end).unwrap_or_default();
        list.children.extend(loose.iter().map(|child| self.as_is(child)));
        list.remaining.start += loose.len();
    }

    /// Takes the children that the members in `span` own from the original, and returns them.
    fn claim(&self, list: &mut List<'s, 'a>, span: Range<usize>) -> Range<usize> {
        let owned = extent(&list.original.children, span);
        self.catch_up(list, owned.start);
        let owned = list.remaining.start..owned.end.min(list.remaining.end);
        list.remaining.start = owned.end;
        owned
    }

    /// Adds the member at `index`, with the edits inside it.
    fn keep(&mut self, list: &mut List<'s, 'a>, index: usize) {
        let (owned, children) = (self.claim(list, index..index + 1), &list.original.children);
        let (earlier_orphans, mut member) = (self.orphans.len(), Vec::new());
        self.item(&children[index], &mut member);
        let is_gone = member.is_empty();
        let mut pieces: Vec<_> =
            children[owned.start..index].iter().map(|child| self.as_is(child)).collect();
        pieces.extend(self.with_orphans(
            list.original,
            member,
            earlier_orphans,
            children[index].gap(),
        ));
        let after = children[index + 1..owned.end]
            .iter()
            .filter(|child| !is_gone || child.kind().is_comment());
        pieces.extend(after.map(|child| self.as_is(child)));
        if is_gone { list.vacate(owned, pieces) } else { list.push_kept(Entry { pieces }) }
    }

    /// `pieces` under the orphans from `first` on, each on a line of its own and the first after `gap`.
    fn with_orphans(
        &mut self,
        holder: &Node<'a>,
        mut pieces: Vec<Item<'a>>,
        first: usize,
        gap: Gap<'a>,
    ) -> Vec<Item<'a>> {
        // A group that is commented out cannot stand among alternatives, and waits for the list around
        // them.
        let can_stand =
            |orphan: &mut Item<'_>| holder.kind != Alternatives || orphan.kind() != Group;
        let gaps = std::iter::once(gap).chain(std::iter::repeat(Gap::LINE));
        let orphans = self.orphans.extract_if(first.., can_stand);
        let mut all: Vec<_> = orphans.zip(gaps).map(|(orphan, gap)| orphan.after(gap)).collect();
        if let Some(first) = pieces.first_mut().filter(|_| !all.is_empty()) {
            *first.gap_mut() = Gap::LINE;
        }
        all.append(&mut pieces);
        all
    }

    fn run_in(&mut self, list: &mut List<'s, 'a>, job: usize) {
        let (span, action) = (self.schedule.jobs[job].span.clone(), self.schedule.jobs[job].action);
        let earlier_orphans = self.orphans.len();
        let content = self.run_job(job);
        let mut entries = match list.original.kind {
            Alternatives => content.into_alternatives(self.rules),
            _ => content.into_groups(),
        };
        if let Action::Replace(Comments::Keep, _) = action {
            self.collect_orphans(list.original, span.clone(), self.schedule.jobs[job].layer);
        }
        let has_code = !entries.is_empty();
        let first = if has_code { entries.remove(0).pieces } else { Vec::new() };
        let first =
            Entry { pieces: self.with_orphans(list.original, first, earlier_orphans, Gap::LINE) };
        let sibling = list.gap_between_members(span.start);
        list.has_changed = true;
        match action {
            Action::Replace(comments, _) => {
                let owned = self.claim(list, span.clone());
                let [before, mut after] = self.left_around(list.original, job, &owned, comments);
                if !has_code {
                    after.retain(|piece| piece.kind().is_comment());
                    return list.vacate(owned, [before, first.pieces, after].concat());
                }
                entries.insert(
                    0,
                    under_comments(
                        first,
                        before,
                        &list.original.children[owned.start..=span.start],
                    ),
                );
                let last = entries.len() - 1;
                for piece in after {
                    append_after_member(&mut entries[last].pieces, piece);
                }
                list.push_kept(entries.remove(0));
            }
            _ if first.pieces.is_empty() => {}
            Action::InsertBefore => {
                self.catch_up(list, extent(&list.original.children, span).start);
                list.push_in_place_of_next(first, sibling);
            }
            _ => {
                self.catch_up(list, span.start);
                list.push_new(first, sibling, After::Original);
            }
        }
        let is_hole = self.schedule.jobs[job].change.is_none();
        let after = if is_hole { After::SameCapture } else { After::SameCode };
        for entry in entries {
            list.push_new(entry, sibling, after);
        }
    }

    /// What stays of the children that the members that `job` replaces have `owned` before and after them: a
    /// separator, and the comments that are neither dropped nor taken along by a copy.
    fn left_around(
        &self,
        holder: &Node<'a>,
        job: usize,
        owned: &Range<usize>,
        comments: Comments,
    ) -> [Vec<Item<'a>>; 2] {
        let Job { span, layer, .. } = &self.schedule.jobs[job];
        [(owned.start..span.start, span.start), (span.end..owned.end, span.end - 1)].map(
            |(side, member)| {
                let is_copied = (span.start..=member).rev().any(|start| {
                    self.schedule
                        .copy_at(holder, start..span.end, *layer)
                        .is_some_and(|end| end > member)
                });
                let keeps_comments = comments == Comments::Keep && !is_copied;
                let left = holder.children[side]
                    .iter()
                    .filter(|child| keeps_comments || !child.kind().is_comment());
                left.map(|child| self.as_is(child)).collect()
            },
        )
    }
}

/// `entry` in the place of the member that ends `old`, under what is left of the `comments` above that.
fn under_comments<'a>(
    mut entry: Entry<'a>,
    comments: Vec<Item<'a>>,
    old: &[Item<'a>],
) -> Entry<'a> {
    entry.set_gap(old[old.len() - 1].gap());
    entry.pieces.splice(..0, comments);
    let is_comment = entry.pieces[0].kind().is_comment();
    entry.set_gap(if is_comment { old[0].gap() } else { gap_of_place(&old[0]) });
    entry
}
