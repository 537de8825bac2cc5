//! Edits among groups or alternatives: who gets which gap, and which separators stay.

use std::ops::Range;

use shrub_layout::{Gap, Item, Node, Spacing};
use shrub_syntax::SyntaxKind::*;

use super::build::Builder;
use super::entry::{Entry, extent, standardize_line};
use super::locate::Place;
use super::schedule::{Reach, Step};
use crate::Error;
use crate::editor::{Action, Comments};

/// A sequence as it is being put together.
struct List<'s, 'a> {
    original: &'s Node<'a>,
    children: Vec<Item<'a>>,
    /// How far the original's children have been dealt with.
    done: usize,
    /// The gap of a member that has gone, for the next to take if it is the better.
    vacant: Option<Gap<'a>>,
    /// The gap that the next of the original's members takes, because new code has taken its own.
    displaced: Option<Gap<'a>>,
    has_members: bool,
    has_changed: bool,
    has_long_entry: bool,
    is_one_line: bool,
}

impl<'s, 'a> Builder<'_, 's, 'a> {
    pub(super) fn sequence(&mut self, node: &'s Node<'a>) -> Result<Vec<Item<'a>>, Error> {
        let all = 0..node.children.len();
        let mut list = self.list(node, all.clone(), all, Reach::All)?;
        if list.has_changed {
            list.settle_separators();
            list.settle_first_lines();
            list.open_up();
        }
        Ok(list.children)
    }

    /// The members at `place`, each with its comments and without its separator.
    pub(super) fn copied_entries(
        &mut self,
        place: &Place<'s, 'a>,
        reach: Reach,
    ) -> Result<Vec<Entry<'a>>, Error> {
        let is_member = |index| {
            place
                .parent
                .children
                .get(index)
                .is_some_and(|child: &Item<'_>| child.as_node().is_some())
        };
        let whole = if is_member(place.span.start) && is_member(place.span.end - 1) {
            extent(&place.parent.children, place.span.clone())
        } else {
            place.span.clone()
        };
        let mut pieces = self.list(place.parent, place.span.clone(), whole, reach)?.children;
        pieces.retain(|piece| {
            !matches!(piece.kind(), Comma | Semicolon | Backslash | ByteOrderMark | Header)
        });
        pieces.iter_mut().for_each(|piece| standardize_line(piece.gap_mut()));
        let mut ends: Vec<_> = (0..pieces.len())
            .filter(|&index| pieces[index].as_node().is_some())
            .map(|index| extent(&pieces, index..index + 1).end)
            .collect();
        ends.pop();
        let mut entries: Vec<_> =
            ends.into_iter().rev().map(|end| Entry { pieces: pieces.split_off(end) }).collect();
        entries.extend((!pieces.is_empty()).then_some(Entry { pieces }));
        entries.reverse();
        Ok(entries)
    }

    /// Goes through the members in `span`, and the comments and marks around them in `whole`.
    fn list(
        &mut self,
        node: &'s Node<'a>,
        span: Range<usize>,
        whole: Range<usize>,
        reach: Reach,
    ) -> Result<List<'s, 'a>, Error> {
        let mut members =
            node.children[span.clone()].iter().filter(|child| child.as_node().is_some());
        let is_one_line = node.kind != Root && members.all(|member| !member.gap().is_line());
        let mut list = List {
            original: node,
            children: Vec::with_capacity(whole.len()),
            done: whole.start,
            vacant: None,
            displaced: None,
            has_members: false,
            has_changed: false,
            has_long_entry: false,
            is_one_line,
        };
        for step in self.schedule.steps(node, span, reach, &self.running) {
            match step {
                Step::Keep(index) if node.children[index].as_node().is_some() => {
                    self.keep(&mut list, index, whole.end)?
                }
                Step::Keep(_) => {}
                Step::Run(job) => self.run_in(&mut list, job, whole.end)?,
            }
        }
        self.catch_up(&mut list, whole.end);
        Ok(list)
    }

    /// Adds the original's loose comments and marks up to the child `end`.
    fn catch_up(&self, list: &mut List<'s, 'a>, end: usize) {
        for child in list.original.children.get(list.done..end).unwrap_or_default() {
            list.children.push(self.as_is(child));
        }
        list.done = list.done.max(end);
    }

    /// Takes the children that the members in `span` own from the original, and returns them.
    fn claim(&self, list: &mut List<'s, 'a>, span: Range<usize>, limit: usize) -> Range<usize> {
        let owned = extent(&list.original.children, span);
        self.catch_up(list, owned.start);
        let owned = list.done..owned.end.min(limit);
        list.done = owned.end;
        owned
    }

    fn keep(&mut self, list: &mut List<'s, 'a>, index: usize, limit: usize) -> Result<(), Error> {
        let (owned, children) =
            (self.claim(list, index..index + 1, limit), &list.original.children);
        let earlier_orphans = self.orphans.len();
        let mut pieces: Vec<_> =
            children[owned.start..index].iter().map(|child| self.as_is(child)).collect();
        let leading = pieces.len();
        self.item(&children[index], &mut pieces)?;
        let is_gone = pieces.len() == leading;
        self.adopt_orphans(
            list.original,
            &mut pieces,
            leading,
            earlier_orphans,
            children[index].gap(),
        );
        pieces.extend(
            children[index + 1..owned.end]
                .iter()
                .filter(|child| !is_gone || child.kind().is_comment())
                .map(|child| self.as_is(child)),
        );
        if is_gone {
            list.vacate(owned, pieces)
        } else {
            list.push_kept(Entry { pieces })
        }
        Ok(())
    }

    /// Puts the orphans from `first` on before the piece at `at`, which had `gap`, each on a line of its own.
    fn adopt_orphans(
        &mut self,
        list: &Node<'a>,
        pieces: &mut Vec<Item<'a>>,
        at: usize,
        first: usize,
        gap: Gap<'a>,
    ) {
        // A group that is commented out cannot stand among alternatives, and waits for the list around them.
        let adopted: Vec<_> = self
            .orphans
            .extract_if(first.., |orphan| list.kind != Alternatives || orphan.kind() != Group)
            .collect();
        if !adopted.is_empty() {
            pieces.get_mut(at).into_iter().for_each(|member| *member.gap_mut() = Gap::LINE);
            let gaps = std::iter::once(gap).chain(std::iter::repeat(Gap::LINE));
            pieces.splice(
                at..at,
                adopted.into_iter().zip(gaps).map(|(orphan, gap)| orphan.after(gap)),
            );
        }
    }

    fn run_in(&mut self, list: &mut List<'s, 'a>, job: usize, limit: usize) -> Result<(), Error> {
        let (span, action) = (self.schedule.jobs[job].span.clone(), self.schedule.jobs[job].action);
        let (children, earlier_orphans) = (&list.original.children, self.orphans.len());
        let content = self.run(job)?;
        let mut entries = if list.original.kind == Alternatives {
            self.as_alternatives(content)
        } else {
            self.as_groups(content)
        };
        if let Action::Replace(Comments::Keep, _) = action {
            self.collect_orphans(list.original, span.clone(), span.end);
        }
        let mut orphans = Vec::new();
        self.adopt_orphans(list.original, &mut orphans, 0, earlier_orphans, Gap::LINE);
        if let Some(first) = entries.first_mut().filter(|_| !orphans.is_empty()) {
            first.set_gap(Gap::LINE);
            first.pieces.splice(..0, orphans.drain(..));
        }
        list.has_changed = true;
        let sibling = list.gap_between_members(span.start);
        match action {
            Action::Replace(comments, _) => {
                let owned = self.claim(list, span.clone(), limit);
                let stays = |index: usize| {
                    comments == Comments::Keep
                        && !self.is_copied(list.original, span.clone(), index)
                };
                let own = |range: Range<usize>, stays: bool| {
                    children[range]
                        .iter()
                        .filter(move |child| stays || !child.kind().is_comment())
                        .map(|child| self.as_is(child))
                };
                let (mut before, after): (Vec<_>, Vec<_>) = (
                    own(owned.start..span.start, stays(span.start)).collect(),
                    own(span.end..owned.end, stays(span.end - 1)).collect(),
                );
                let Some(first) = entries.first_mut() else {
                    before.extend(
                        orphans
                            .into_iter()
                            .chain(after.into_iter().filter(|piece| piece.kind().is_comment())),
                    );
                    list.vacate(owned, before);
                    return Ok(());
                };
                first.set_gap(children[span.start].gap());
                first.pieces.splice(..0, before);
                if owned.start < span.start {
                    let starts_with_comment = first.pieces[0].kind().is_comment();
                    first.set_gap(if starts_with_comment {
                        children[owned.start].gap()
                    } else {
                        gap_of_place(&children[owned.start..])
                    });
                }
                append_after_member(
                    &mut entries.last_mut().expect("there is a first").pieces,
                    after,
                );
                let mut entries = entries.into_iter();
                entries.next().into_iter().for_each(|first| list.push_kept(first));
                entries.for_each(|entry| list.push_new(entry, sibling, true));
            }
            _ => {
                let next = if action == Action::InsertBefore {
                    extent(children, span.clone()).start
                } else {
                    span.start
                };
                self.catch_up(list, next);
                for (nth, entry) in entries.into_iter().enumerate() {
                    let takes_place =
                        nth == 0 && action == Action::InsertBefore && list.displaced.is_none();
                    if takes_place {
                        let mut entry = entry;
                        entry.set_gap(gap_of_place(&children[list.done..]));
                        let needs_lines = entry.needs_lines();
                        list.push_kept(entry);
                        list.displaced = Some(if needs_lines && !sibling.is_line() {
                            Gap::LINE
                        } else {
                            sibling
                        });
                    } else {
                        list.push_new(entry, sibling, nth > 0);
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether the member at `index` is in a copied run within `span`.
    fn is_copied(&self, parent: &Node<'a>, span: Range<usize>, index: usize) -> bool {
        (span.start..=index).rev().any(|start| {
            self.schedule.copy_at(parent, start, span.end).is_some_and(|end| end > index)
        })
    }
}

/// The gap before the entry that starts `pieces`. A comment above a member need not be in the member's column.
fn gap_of_place<'a>(pieces: &[Item<'a>]) -> Gap<'a> {
    let gap = pieces[0].gap();
    if gap.is_line() && pieces[0].kind().is_comment() { gap.standard() } else { gap }
}

/// Adds a separator and trailing comments to an entry, the separator before any comment of its own.
fn append_after_member<'a>(pieces: &mut Vec<Item<'a>>, after: Vec<Item<'a>>) {
    for piece in after {
        let member = pieces
            .iter()
            .rposition(|piece| piece.as_node().is_some())
            .filter(|_| !piece.kind().is_comment() && !piece.gap().is_line());
        let Some(member) = member else {
            pieces.push(piece);
            continue;
        };
        let comments =
            pieces[member].as_node_mut().map(Node::take_trailing_comments).unwrap_or_default();
        pieces.splice(member + 1..member + 1, [piece].into_iter().chain(comments));
    }
}

impl<'a> List<'_, 'a> {
    /// The gap for a new neighbour of the member at `index`: a line if it or the next has one to itself.
    fn gap_between_members(&self, index: usize) -> Gap<'a> {
        let children = &self.original.children;
        let is_member = |at: &usize| children[*at].as_node().is_some();
        let (previous, next) =
            ((0..index).rfind(is_member), (index + 1..children.len()).find(is_member));
        let gap_of = |at: usize| children[extent(children, at..at + 1).start].gap();
        match previous.map(|_| index).filter(is_member).or(next).map(gap_of) {
            Some(gap) if gap.is_line() => Gap { breaks: gap.breaks, ..Gap::LINE },
            None if self.original.kind == Root
                || children.get(index).is_some_and(|only| only.gap().is_line()) =>
            {
                Gap::LINE
            }
            _ => Gap::SPACE,
        }
    }

    /// Adds an entry that has the gap of a place in the original.
    fn push_kept(&mut self, mut entry: Entry<'a>) {
        let own = entry.pieces[0].gap();
        let inherited =
            self.vacant.take().filter(|vacant| !self.has_members || vacant.breaks > own.breaks);
        entry.set_gap(self.displaced.take().or(inherited).unwrap_or(own));
        self.has_members = true;
        self.children.extend(entry.pieces);
    }

    fn push_new(&mut self, mut entry: Entry<'a>, sibling: Gap<'a>, follows_new: bool) {
        let own = entry.pieces[0].gap();
        let needs_lines = entry.needs_lines();
        self.has_long_entry |= needs_lines;
        let gap = match self.children.last().map(Item::kind) {
            _ if !self.has_members
                && let Some(vacant) = self.vacant.take() =>
            {
                vacant
            }
            None | Some(ByteOrderMark) if self.original.kind == Root => Gap::NONE,
            Some(kind) if kind.is_opener() => Gap::NONE,
            _ if follows_new && own.is_line() && !self.original.takes_commas() => own,
            _ if needs_lines && !sibling.is_line() && self.has_members => Gap::LINE,
            _ => sibling,
        };
        entry.set_gap(gap);
        self.has_members = true;
        self.children.extend(entry.pieces);
    }

    /// Notes that the original's children `owned` have gone, leaving `comments`.
    fn vacate(&mut self, owned: Range<usize>, mut comments: Vec<Item<'a>>) {
        let gone = &self.original.children[owned];
        let gap = if comments.is_empty() { gap_of_place(gone) } else { gone[0].gap() };
        self.has_changed = true;
        if !gap.is_line()
            && gone.iter().all(|child| child.kind() != Semicolon)
            && self.original.kind != Splice
        {
            self.children.pop_if(|last| last.kind() == Semicolon);
        }
        if comments.is_empty() {
            self.vacant = self
                .vacant
                .filter(|vacant| !self.has_members || vacant.breaks >= gap.breaks)
                .or(Some(gap));
            return;
        }
        comments
            .iter_mut()
            .skip(1)
            .filter(|comment| gap.is_line() && !comment.gap().is_line())
            .for_each(|comment| *comment.gap_mut() = Gap::LINE);
        comments.iter_mut().for_each(|comment| comment.gap_mut().continues_comment = false);
        let first = self.vacant.take().filter(|_| !self.has_members).unwrap_or(gap);
        *comments[0].gap_mut() = if first.is_empty()
            && self.children.last().is_some()
            && comments[0].kind() == LineComment
        {
            Gap::SPACE
        } else {
            first
        };
        self.children.extend(comments);
    }

    /// Leaves one `,` after each group that had one, and after the last only if the original had that.
    fn settle_separators(&mut self) {
        if !self.original.takes_commas() {
            return;
        }
        let is_code = |child: &&Item<'_>| child.kind() == Comma || child.as_node().is_some();
        let had_last =
            self.original.children.iter().rfind(is_code).is_some_and(|last| last.kind() == Comma);
        let last_member = self.children.iter().rposition(|child| child.as_node().is_some());
        let (mut may_separate, mut has_last, mut index) = (false, false, 0..);
        self.children.retain(|child| {
            let is_past_last = index.next() > last_member;
            let is_kept = child.kind() != Comma
                || std::mem::take(&mut may_separate) && (had_last || !is_past_last);
            may_separate |= child.as_node().is_some();
            has_last |= child.kind() == Comma && is_kept && is_past_last;
            is_kept
        });
        if had_last
            && !has_last
            && let Some(last) = self.children.iter().rposition(|child| child.as_node().is_some())
        {
            let rest = self.children.split_off(last + 1);
            append_after_member(&mut self.children, vec![Item::mark(Comma, Gap::NONE)]);
            self.children.extend(rest);
        }
    }

    /// The lines up to the first member are measured from the sequence's owner, and later ones from that member.
    fn settle_first_lines(&mut self) {
        let Some(old_first) =
            self.original.children.iter().find(|child| child.as_node().is_some()).map(Item::first)
        else {
            return;
        };
        let new_first = self.children.iter().position(|child| child.as_node().is_some());
        let spacing =
            if old_first.gap.is_line() { old_first.gap.spacing } else { Spacing::Standard(0) };
        let marks = self
            .original
            .children
            .iter()
            .take_while(|child| child.as_node().is_none())
            .filter(|child| !child.kind().is_trivia())
            .last();
        for (index, child) in
            self.children.iter_mut().enumerate().filter(|(_, child)| child.gap().is_line())
        {
            let token = child.first_mut();
            let was_early = token.origin.is_some_and(|origin| origin <= old_first.offset);
            let is_mark = marks.is_some_and(|mark| {
                token.origin.is_some_and(|origin| origin <= mark.first().offset)
            }) || token.kind.is_closer()
                || token.kind == End;
            let is_early = new_first.is_none_or(|first| index <= first);
            if !is_mark && is_early && (!was_early || Some(index) == new_first) {
                token.gap.spacing = spacing;
            } else if !is_mark && !is_early && was_early {
                token.gap.spacing = Spacing::Standard(0);
            }
        }
    }

    /// A block on one line that has been given code of several lines moves to lines of its own.
    fn open_up(&mut self) {
        let mut members =
            self.children.iter_mut().filter(|child| child.as_node().is_some()).peekable();
        if self.is_one_line
            && self.has_long_entry
            && matches!(self.original.kind, Block | Alternatives)
            && !self.original.is_delimited()
            && members.peek().is_some()
        {
            members.for_each(|member| member.gap_mut().break_line());
            self.children.retain(|child| child.kind() != Semicolon);
        }
    }
}
