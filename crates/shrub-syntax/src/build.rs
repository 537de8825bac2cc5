//! Builds the green tree from a parser's events.

use std::cell::RefCell;

use rowan::{GreenNode, GreenToken, Language, NodeOrToken};
use shrub_parser::Event;

use crate::reuse::OldTree;
use crate::{Shrub, SyntaxKind, TextRange};

pub(crate) fn green_tree(text: &str, events: &[Event], old: Option<&OldTree<'_>>) -> GreenNode {
    thread_local! {
        static TOKENS: RefCell<TokenCache> = RefCell::new(TokenCache::new());
    }
    TOKENS.with_borrow_mut(|tokens| {
        let mut children: Vec<NodeOrToken<GreenNode, GreenToken>> = Vec::with_capacity(256);
        let mut open = Vec::with_capacity(64);
        let mut offset = 0;
        let mut rest = events;
        while let [event, later @ ..] = rest {
            rest = later;
            match *event {
                Event::Enter(SyntaxKind::Group)
                    if let [Event::Token(kind, length), Event::Exit, later @ ..] = later =>
                {
                    children.push(NodeOrToken::Node(tokens.group(
                        *kind,
                        text,
                        offset,
                        *length as usize,
                    )));
                    (rest, offset) = (later, offset + *length as usize);
                }
                Event::Enter(kind) => open.push((kind, children.len())),
                Event::Token(kind, length) => {
                    children.push(NodeOrToken::Token(tokens.token(
                        kind,
                        text,
                        offset,
                        length as usize,
                    )));
                    offset += length as usize;
                }
                Event::Reused(length) => {
                    let range = TextRange::at((offset as u32).into(), length.into());
                    let (parent, run) =
                        old.and_then(|old| old.siblings(range)).expect("the run was offered");
                    let siblings = parent.green().children().skip(run.start).take(run.len());
                    children.extend(siblings.map(NodeOrToken::to_owned));
                    offset += length as usize;
                }
                _ => {
                    let (kind, first) = open.pop().expect("events are balanced");
                    let node = GreenNode::new(Shrub::kind_to_raw(kind), children.drain(first..));
                    children.push(NodeOrToken::Node(node));
                }
            }
        }
        children.pop().and_then(NodeOrToken::into_node).expect("the last event leaves the root")
    })
}

/// Shares short tokens within a tree and between trees, and likewise groups of one such token, which most groups
/// are. Each has one slot, where it replaces the last, so the cache never grows as rowan's own does.
struct TokenCache {
    slots: Box<[Slot; 1 << SLOT_BITS]>,
}

#[derive(Clone)]
struct Slot {
    key: [u64; 2],
    token: GreenToken,
    group: Option<GreenNode>,
}

const SLOT_BITS: u32 = 13;

/// A key is this many bytes of text, then the length and the kind.
const KEY_TEXT: usize = 14;

impl TokenCache {
    fn new() -> Self {
        // No token is empty, so this key is never asked for.
        let vacant = Slot { key: [0; 2], token: new_token(SyntaxKind::End, ""), group: None };
        TokenCache {
            slots: vec![vacant; 1 << SLOT_BITS].try_into().ok().expect("the lengths agree"),
        }
    }

    #[inline(always)]
    fn token(&mut self, kind: SyntaxKind, text: &str, start: usize, length: usize) -> GreenToken {
        match self.slot(kind, text, start, length) {
            Some(slot) => slot.token.clone(),
            None => new_token(kind, &text[start..start + length]),
        }
    }

    #[inline(always)]
    fn group(&mut self, kind: SyntaxKind, text: &str, start: usize, length: usize) -> GreenNode {
        match self.slot(kind, text, start, length) {
            Some(Slot { token, group, .. }) => {
                group.get_or_insert_with(|| new_group(token.clone())).clone()
            }
            None => new_group(new_token(kind, &text[start..start + length])),
        }
    }

    #[inline(always)]
    fn slot(
        &mut self,
        kind: SyntaxKind,
        text: &str,
        start: usize,
        length: usize,
    ) -> Option<&mut Slot> {
        let key = key(kind, &text.as_bytes()[start..], length)?;
        let hash = (key[0] ^ key[1].rotate_left(29)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let slot = &mut self.slots[(hash >> (64 - SLOT_BITS)) as usize];
        if (slot.key[0] ^ key[0]) | (slot.key[1] ^ key[1]) != 0 {
            *slot = Slot { key, token: new_token(kind, &text[start..start + length]), group: None };
        }
        Some(slot)
    }
}

#[inline(never)]
fn new_token(kind: SyntaxKind, text: &str) -> GreenToken {
    GreenToken::new(Shrub::kind_to_raw(kind), text)
}

#[inline(never)]
fn new_group(token: GreenToken) -> GreenNode {
    GreenNode::new(Shrub::kind_to_raw(SyntaxKind::Group), [NodeOrToken::Token(token)])
}

/// What identifies the token of `length` bytes that starts `rest`, if it is worth sharing.
#[inline(always)]
fn key(kind: SyntaxKind, rest: &[u8], length: usize) -> Option<[u64; 2]> {
    const MASKS: [u128; KEY_TEXT + 1] = {
        let (mut masks, mut length) = ([0; KEY_TEXT + 1], 0);
        while length <= KEY_TEXT {
            masks[length] = (1 << (8 * length)) - 1;
            length += 1;
        }
        masks
    };
    // A deep indentation is told by its start and its length.
    let is_indentation = || length < 256 && rest[KEY_TEXT..length].iter().all(|&byte| byte == b' ');
    if length > KEY_TEXT && !is_indentation() {
        return None;
    }
    let text = u128::from_le_bytes(*rest.first_chunk()?) & MASKS[length.min(KEY_TEXT)];
    Some([text as u64, (text >> 64) as u64 | (length as u64) << 48 | (kind as u64) << 56])
}
