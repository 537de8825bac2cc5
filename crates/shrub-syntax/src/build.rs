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
        for &event in events {
            match event {
                Event::Enter(kind) => open.push((kind, children.len())),
                Event::Token(kind, length) => {
                    children.push(NodeOrToken::Token(tokens.get(kind, text, offset, length as usize)));
                    offset += length as usize;
                }
                Event::Reused(length) => {
                    let range = TextRange::at((offset as u32).into(), length.into());
                    let (parent, run) = old.and_then(|old| old.siblings(range)).expect("the run was offered");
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

/// Shares short tokens within a tree and between trees. Each has one slot, where it replaces the last, so
/// the cache never grows as rowan's own does.
struct TokenCache {
    slots: Box<[Slot]>,
}

#[derive(Clone, Default)]
struct Slot {
    key: [u64; 2],
    token: Option<GreenToken>,
}

const SLOT_BITS: u32 = 13;

/// A key is this many bytes of text, then the length and the kind.
const KEY_TEXT: usize = 14;

impl TokenCache {
    fn new() -> Self {
        TokenCache { slots: vec![Slot::default(); 1 << SLOT_BITS].into() }
    }

    #[inline]
    fn get(&mut self, kind: SyntaxKind, text: &str, start: usize, length: usize) -> GreenToken {
        let make = || GreenToken::new(Shrub::kind_to_raw(kind), &text[start..start + length]);
        let Some(key) = key(kind, &text.as_bytes()[start..], length) else { return make() };
        let hash = (key[0] ^ key[1].rotate_left(29)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let slot = &mut self.slots[(hash >> (64 - SLOT_BITS)) as usize];
        match &slot.token {
            Some(token) if slot.key == key => token.clone(),
            _ => {
                slot.key = key;
                slot.token.insert(make()).clone()
            }
        }
    }
}

/// What identifies the token of `length` bytes that starts `rest`, if it is worth sharing.
#[inline]
fn key(kind: SyntaxKind, rest: &[u8], length: usize) -> Option<[u64; 2]> {
    // A deep indentation is told by its start and its length.
    let is_indentation = || length < 256 && rest[KEY_TEXT..length].iter().all(|&byte| byte == b' ');
    if length > KEY_TEXT && !is_indentation() {
        return None;
    }
    let text = u128::from_le_bytes(*rest.first_chunk()?) & ((1 << (8 * length.min(KEY_TEXT))) - 1);
    Some([text as u64, (text >> 64) as u64 | (length as u64) << 48 | (kind as u64) << 56])
}
