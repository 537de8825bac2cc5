//! A *sketch* is a document with a tree for only the groups that its reader needs. Building a tree costs as much as
//! parsing, and a search looks at little of it.
//!
//! The members of the top level, of blocks and of alternatives can be left out. A group is kept if its *head*, which
//! is all before its block and alternatives, has a [`Landmark`] at any depth, or if it holds a group that is kept.
//! With the landmark `sow`, the marked lines are left out:
//!
//! ```text
//! fun plant(bed):
//!   dig(bed)        // out
//!   when sow(bed)
//!   | water(bed)    // out
//! def rows = 2      // out
//! ```
//!
//! Each stretch that is left out is an error node with one token, so the tree still has all of the text.

use std::ops::Range;

use shrub_parser::Event;

use crate::SyntaxKind::{self, *};

/// What can be told from the parser's events.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Landmark<'a> {
    /// A name or an operator.
    Word(&'a str),
    /// Any token or node of a kind.
    Kind(SyntaxKind),
    /// A bracket with this many nodes in it.
    Sized(SyntaxKind, usize),
}

/// How much is needed around a landmark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// The head that it is in.
    Head,
    /// That head, and the cases of each group that is directly in its alternatives.
    Cases,
    /// That head with its block and alternatives.
    Group,
}

/// Something that the reader of a sketch will look at.
pub type Need<'a> = (Landmark<'a>, Reach);

/// The `events` of `text`, which is today's shrubbery with no errors, without the groups that are not needed.
pub(crate) fn thinned(text: &str, mut events: Vec<Event>, needs: &[Need<'_>]) -> Vec<Event> {
    let (needs, gaps) = (Needs::new(needs), Vec::new());
    let mut sketcher = Sketcher { text, events: &events, needs, at: 1, offset: 0, gaps };
    sketcher.members(None);
    // A gap has at least the three events that take its place.
    let (mut read, mut written) = (0, 0);
    for gap in sketcher.gaps {
        events.copy_within(read..gap.events.start, written);
        written += gap.events.start - read;
        let stand_in =
            [Event::Enter(Error), Event::Token(Unknown, gap.text.len() as u32), Event::Exit];
        events[written..written + stand_in.len()].copy_from_slice(&stand_in);
        (read, written) = (gap.events.end, written + stand_in.len());
    }
    events.drain(written..read);
    events
}

struct Sketcher<'a> {
    text: &'a str,
    events: &'a [Event],
    needs: Needs<'a>,
    /// The index of the next event, and where its text starts.
    at: usize,
    offset: usize,
    gaps: Vec<Gap>,
}

/// Neighbouring members that are left out.
struct Gap {
    events: Range<usize>,
    text: Range<usize>,
}

/// Each of the first methods passes the rest of a node that has been entered, and gives the greatest reach in it.
/// The reach of a group is at least `least`.
impl Sketcher<'_> {
    fn members(&mut self, least: Option<Reach>) -> Option<Reach> {
        let (mut reach, mut follows_gap) = (None, false);
        loop {
            let (first, start, earlier_gaps) = (self.at, self.offset, self.gaps.len());
            let own = match self.next() {
                Event::Token(_, length) => {
                    self.offset += length as usize;
                    continue;
                }
                Event::Enter(Alternative) => self.members(least),
                Event::Enter(Group) => self.group(least),
                Event::Enter(kind) => self.term(kind).max(least),
                _ => return reach,
            };
            if own.is_none() {
                self.gaps.truncate(earlier_gaps);
                match self.gaps.last_mut().filter(|_| follows_gap) {
                    Some(gap) => (gap.events.end, gap.text.end) = (self.at, self.offset),
                    None => {
                        self.gaps.push(Gap { events: first..self.at, text: start..self.offset })
                    }
                }
            }
            (reach, follows_gap) = (reach.max(own), own.is_none());
        }
    }

    fn group(&mut self, least: Option<Reach>) -> Option<Reach> {
        let (mut in_head, mut in_tail, earlier_gaps) = (least, None, self.gaps.len());
        loop {
            match self.next() {
                Event::Token(kind, length) => self.token(kind, length, &mut in_head),
                Event::Enter(Block) => in_tail = in_tail.max(self.members(None)),
                Event::Enter(Alternatives) => {
                    let least = in_head.filter(|&reach| reach == Reach::Cases);
                    in_tail = in_tail.max(self.members(least));
                }
                Event::Enter(kind) => in_head = in_head.max(self.term(kind)),
                _ => break,
            }
        }
        if in_head == Some(Reach::Group) {
            self.gaps.truncate(earlier_gaps);
        }
        in_head.max(in_tail)
    }

    fn term(&mut self, kind: SyntaxKind) -> Option<Reach> {
        let (mut reach, mut size) = (None, 0);
        loop {
            match self.next() {
                Event::Token(kind, length) => self.token(kind, length, &mut reach),
                Event::Enter(kind) => (reach, size) = (reach.max(self.term(kind)), size + 1),
                _ => return reach.max(self.needs.of_node(kind, size)),
            }
        }
    }

    #[inline(always)]
    fn next(&mut self) -> Event {
        self.at += 1;
        self.events[self.at - 1]
    }

    /// Passes a token, and raises `reach` to what that needs.
    #[inline(always)]
    fn token(&mut self, kind: SyntaxKind, length: u32, reach: &mut Option<Reach>) {
        let start = self.offset;
        self.offset += length as usize;
        if self.needs.may_want(kind, self.text.as_bytes()[start], length) {
            *reach = self.needs.of_token(kind, &self.text[start..self.offset]).max(*reach);
        }
    }
}

/// Some needs, with sets of bits that rule out nearly every token and node.
struct Needs<'a> {
    all: &'a [Need<'a>],
    /// Those that are no words, which are few.
    by_kind: Vec<Need<'a>>,
    kinds: u64,
    /// For each first byte of a word, the lengths modulo 32.
    lengths: [u32; 256],
}

impl<'a> Needs<'a> {
    fn new(all: &'a [Need<'a>]) -> Self {
        let mut needs =
            Needs { all, by_kind: Vec::new(), kinds: 1 << Escape as u8, lengths: [0; 256] };
        for &(landmark, reach) in all {
            match landmark {
                Landmark::Word(word) => {
                    let first = word.bytes().next().unwrap_or_default();
                    needs.lengths[usize::from(first)] |= 1 << (word.len() % 32);
                }
                Landmark::Kind(kind) | Landmark::Sized(kind, _) => {
                    needs.kinds |= 1 << kind as u8;
                    needs.by_kind.push((landmark, reach));
                }
            }
        }
        needs
    }

    #[inline(always)]
    fn has_kind(&self, kind: SyntaxKind) -> bool {
        self.kinds >> kind as u8 & 1 == 1
    }

    #[inline(always)]
    fn may_want(&self, kind: SyntaxKind, first_byte: u8, length: u32) -> bool {
        self.has_kind(kind) | (self.lengths[usize::from(first_byte)] >> (length % 32) & 1 == 1)
    }

    #[cold]
    fn of_token(&self, kind: SyntaxKind, text: &str) -> Option<Reach> {
        let spelling = if kind == Escape { plain_spelling(text) } else { Some(text) };
        greatest(self.all, |landmark| match landmark {
            Landmark::Word(word) => spelling.is_none_or(|spelling| spelling == word),
            Landmark::Kind(own) => own == kind,
            Landmark::Sized(..) => false,
        })
    }

    #[inline(always)]
    fn of_node(&self, kind: SyntaxKind, size: usize) -> Option<Reach> {
        if !self.has_kind(kind) {
            return None;
        }
        greatest(&self.by_kind, |landmark| match landmark {
            Landmark::Word(_) => false,
            Landmark::Kind(own) => own == kind,
            Landmark::Sized(own, wanted) => own == kind && wanted == size,
        })
    }
}

fn greatest(needs: &[Need<'_>], is_met: impl Fn(Landmark<'_>) -> bool) -> Option<Reach> {
    needs.iter().filter(|(landmark, _)| is_met(*landmark)).map(|&(_, reach)| reach).max()
}

/// `sow` for `#{sow}`. `None` if it takes a reader to tell, as with `#{|so|w}`.
fn plain_spelling(escape: &str) -> Option<&str> {
    let inside = escape.trim_start_matches('~').strip_prefix("#{")?.strip_suffix('}')?;
    let is_plain =
        |byte: u8| byte.is_ascii_graphic() && !matches!(byte, b'\\' | b'|' | b'#' | b';');
    inside.bytes().all(is_plain).then_some(inside)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Document, Notation};

    const GARDEN: &str =
        "fun plant(bed):\n  dig(bed)\n  rake()\n  when [sow(bed)]\n  | water(bed, 2)\ndef rows = 2";

    fn left_out(text: &str, need: Need<'_>) -> Vec<std::string::String> {
        let sketch = Document::sketch(text.into(), Notation::Shrubbery, &[need]);
        assert_eq!(sketch.syntax().to_string(), text);
        let gaps = sketch.syntax().descendants().filter(|node| node.kind() == Error);
        gaps.map(|gap| gap.to_string()).collect()
    }

    #[test]
    fn a_head_is_kept_with_those_around_it() {
        let gaps = left_out(GARDEN, (Landmark::Word("sow"), Reach::Head));
        assert_eq!(gaps, ["dig(bed)\n  rake()", "| water(bed, 2)", "def rows = 2"]);
        let gaps = left_out(GARDEN, (Landmark::Sized(Parens, 2), Reach::Head));
        assert_eq!(gaps, ["dig(bed)\n  rake()", "def rows = 2"]);
    }

    #[test]
    fn a_greater_reach_keeps_more() {
        assert_eq!(left_out(GARDEN, (Landmark::Word("plant"), Reach::Group)), ["def rows = 2"]);
    }

    #[test]
    fn the_heads_of_cases_are_kept_without_their_blocks() {
        let text = "plant:\n  dig\n| oak: sow\n| elm\n  | ash: water";
        let gaps = left_out(text, (Landmark::Word("plant"), Reach::Cases));
        assert_eq!(gaps, ["dig", "sow", "water"]);
    }

    #[test]
    fn an_escape_may_spell_a_word() {
        let gaps = left_out("#{sow}\n#{reap}\n#{|so|w}", (Landmark::Word("sow"), Reach::Head));
        assert_eq!(gaps, ["#{reap}"]);
    }

    #[test]
    fn nothing_is_left_out_of_a_text_with_errors() {
        assert_eq!(left_out("dig\nsow(", (Landmark::Word("sow"), Reach::Head)), [""; 0]);
    }
}
