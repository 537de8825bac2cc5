//! A sequence as it is put together again: who gets which gap, and which separators stay.
//!
//! A gap belongs to a place, not to a member. When the first member goes, the next takes its gap:
//!
//! ```text
//! sow(oak,    →    sow(elm)
//!     elm)
//! ```

use std::ops::Range;

use shrub_layout::{Gap, Item, Node, Spacing};
use shrub_syntax::SyntaxKind::*;

use super::entry::{Entry, extent};

pub(super) struct List<'s, 'a> {
    pub(super) original: &'s Node<'a>,
    pub(super) children: Vec<Item<'a>>,
    /// The children of the original that have yet to be dealt with.
    pub(super) remaining: Range<usize>,
    /// The gap of a member that has gone, for the next to take if it is the better.
    vacant: Option<Gap<'a>>,
    /// The gap that the next of the original's members takes, because new code has taken its own.
    displaced: Option<Gap<'a>>,
    has_members: bool,
    pub(super) has_changed: bool,
    has_long_entry: bool,
}

/// What a new entry comes after.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum After {
    Original,
    /// An entry of the same code, whose gap from it still means something.
    SameCode,
    /// Likewise, of a capture, whose lines stay lines even between commas.
    SameCapture,
}

impl<'s, 'a> List<'s, 'a> {
    pub(super) fn new(original: &'s Node<'a>, remaining: Range<usize>) -> Self {
        List {
            original,
            children: Vec::with_capacity(remaining.len()),
            remaining,
            vacant: None,
            displaced: None,
            has_members: false,
            has_changed: false,
            has_long_entry: false,
        }
    }

    /// The gap for a new neighbour of the member at `index`: a line if it or the next has one to itself.
    pub(super) fn gap_between_members(&self, index: usize) -> Gap<'a> {
        let children = &self.original.children;
        let is_member =
            |at: &usize| children.get(*at).is_some_and(|child| child.as_node().is_some());
        let is_later_member = is_member(&index) && (0..index).rev().any(|at| is_member(&at));
        let later =
            if is_later_member { Some(index) } else { (index + 1..children.len()).find(is_member) };
        match later.map(|at| children[extent(children, at..at + 1).start].gap()) {
            Some(gap) if gap.is_line() => Gap { breaks: gap.breaks, ..Gap::LINE },
            None if self.original.kind == Root => Gap::LINE,
            None if children.get(index).is_some_and(|only| only.gap().is_line()) => Gap::LINE,
            _ => Gap::SPACE,
        }
    }

    /// Adds an entry that has the gap of a place in the original.
    pub(super) fn push_kept(&mut self, entry: Entry<'a>) {
        let own = entry.gap();
        let inherited =
            self.vacant.take().filter(|gap| !self.has_members || gap.breaks > own.breaks);
        let gap = self.displaced.take().or(inherited).unwrap_or(own);
        self.push(entry, gap);
    }

    /// Adds a new entry in the place of the next member, which will follow it after `sibling`.
    pub(super) fn push_in_place_of_next(&mut self, mut entry: Entry<'a>, sibling: Gap<'a>) {
        if self.displaced.is_some() {
            return self.push_new(entry, sibling, After::Original);
        }
        entry.set_gap(gap_of_place(&self.original.children[self.remaining.start]));
        let needs_line = entry.needs_lines() && !sibling.is_line();
        self.push_kept(entry);
        self.displaced = Some(if needs_line { Gap::LINE } else { sibling });
    }

    pub(super) fn push_new(&mut self, entry: Entry<'a>, sibling: Gap<'a>, after: After) {
        let keeps_line = after == After::SameCapture && entry.gap().is_line();
        self.has_long_entry |= entry.needs_lines() || keeps_line;
        let gap = match self.children.last().map(Item::kind) {
            _ if !self.has_members
                && let Some(vacant) = self.vacant.take() =>
            {
                vacant
            }
            None | Some(ByteOrderMark) if self.original.kind == Root => Gap::NONE,
            Some(kind) if kind.is_opener() => Gap::NONE,
            _ if after == After::SameCode
                && entry.gap().is_line()
                && !self.original.takes_commas() =>
            {
                entry.gap()
            }
            _ if keeps_line => entry.gap(),
            _ if entry.needs_lines() && !sibling.is_line() && self.has_members => Gap::LINE,
            _ => sibling,
        };
        self.push(entry, gap);
    }

    fn push(&mut self, mut entry: Entry<'a>, gap: Gap<'a>) {
        entry.set_gap(gap);
        self.has_members = true;
        self.children.extend(entry.pieces);
    }

    /// Notes that the original's children `owned` have gone, leaving `comments`.
    pub(super) fn vacate(&mut self, owned: Range<usize>, mut comments: Vec<Item<'a>>) {
        let gone = &self.original.children[owned];
        let mut gap = if comments.is_empty() { gap_of_place(&gone[0]) } else { gone[0].gap() };
        self.has_changed = true;
        // a; b    →    a
        let took_semicolon = gone.iter().any(|child| child.kind() == Semicolon);
        if !gap.is_line() && !took_semicolon && self.original.kind != Splice {
            let semicolon = self.children.pop_if(|last| last.kind() == Semicolon);
            gap = semicolon.map(|mark| mark.gap()).filter(Gap::is_line).unwrap_or(gap);
        }
        if comments.is_empty() {
            let earlier =
                self.vacant.filter(|vacant| !self.has_members || vacant.breaks >= gap.breaks);
            self.vacant = earlier.or(Some(gap));
            return;
        }
        for comment in &mut comments {
            if gap.is_line() {
                comment.gap_mut().break_line();
            }
            comment.gap_mut().continues_comment = false;
        }
        let first = self.vacant.take().filter(|_| !self.has_members).unwrap_or(gap);
        let would_touch =
            first.is_empty() && !self.children.is_empty() && comments[0].kind() == LineComment;
        *comments[0].gap_mut() = if would_touch { Gap::SPACE } else { first };
        self.children.extend(comments);
    }

    /// The children of the whole new sequence.
    pub(super) fn finish(mut self) -> Vec<Item<'a>> {
        if self.has_changed {
            // No `\` is needed between alternatives, and none can come before the first.
            if self.original.kind == Alternatives {
                self.children.retain(|child| child.kind() != Backslash);
            }
            self.keep_last_comma();
            self.keep_first_lines();
            self.open_up();
        }
        self.children
    }

    /// There is a `,` after the last group only if the original had one.
    fn keep_last_comma(&mut self) {
        let is_code = |child: &Item<'_>| child.kind() == Comma || child.as_node().is_some();
        let had_one = self
            .original
            .children
            .iter()
            .rfind(|child| is_code(child))
            .is_some_and(|last| last.kind() == Comma);
        let Some(last) = self.children.iter().rposition(is_code) else { return };
        match (had_one, self.children[last].kind() == Comma) {
            (false, true) => drop(self.children.remove(last)),
            (true, false) => {
                let rest = self.children.split_off(last + 1);
                append_after_member(&mut self.children, Item::mark(Comma, Gap::NONE));
                self.children.extend(rest);
            }
            _ => {}
        }
    }

    /// The lines up to the first member are measured from the sequence's owner, and later ones from that
    /// member. A line that has gone from one lot to the other takes the distance of its new lot.
    fn keep_first_lines(&mut self) {
        let is_member = |child: &Item<'_>| child.as_node().is_some();
        let Some(old_first) = self.original.children.iter().position(is_member) else { return };
        let early = &self.original.children[..=old_first];
        let first_gap = early[old_first].gap();
        let first_spacing =
            if first_gap.is_line() { first_gap.spacing } else { Spacing::Standard(0) };
        let new_first = self.children.iter().position(is_member).unwrap_or(self.children.len());
        for (index, child) in self.children.iter_mut().enumerate() {
            let is_content = is_member(child) || child.kind().is_comment();
            let token = child.first_mut();
            let was_early =
                token.origin.is_some() && token.origin <= early[old_first].first().origin;
            if !is_content || !token.gap.is_line() {
                continue;
            } else if index == new_first || index < new_first && !was_early {
                token.gap.spacing = first_spacing;
            } else if index > new_first && was_early {
                token.gap.standardize_line();
            }
        }
    }

    /// A block on one line that has been given code of several lines moves to lines of its own.
    fn open_up(&mut self) {
        let original = self.original;
        let was_one_line = original.nodes().all(|member| !member.first().gap.is_line());
        if was_one_line
            && self.has_long_entry
            && matches!(original.kind, Block | Alternatives)
            && !original.is_delimited()
        {
            self.children.retain(|child| child.kind() != Semicolon);
            for member in self.children.iter_mut().filter(|child| child.as_node().is_some()) {
                member.gap_mut().break_line();
            }
            if let [_colon, comment, ..] = &mut self.children[..]
                && original.kind == Block
                && comment.kind() == LineComment
            {
                comment.gap_mut().break_line();
            }
        }
    }
}

/// The gap of the place where an entry starts with `first`. A comment above a member need not be in the
/// member's column.
pub(super) fn gap_of_place<'a>(first: &Item<'a>) -> Gap<'a> {
    let mut gap = first.gap();
    if first.kind().is_comment() {
        gap.standardize_line();
    }
    gap
}

/// Adds a separator or a trailing comment to an entry, a separator before any comment of its own.
pub(super) fn append_after_member<'a>(pieces: &mut Vec<Item<'a>>, piece: Item<'a>) {
    let member = pieces.iter().rposition(|piece| piece.as_node().is_some());
    let Some(member) = member.filter(|_| !piece.kind().is_comment() && !piece.gap().is_line())
    else {
        return pieces.push(piece);
    };
    let comments =
        pieces[member].as_node_mut().map(Node::take_trailing_comments).unwrap_or_default();
    pieces.splice(member + 1..member + 1, [piece].into_iter().chain(comments));
}
