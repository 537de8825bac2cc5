//! Offers the parser the parts of an old tree that an edit cannot have affected.

use std::ops::Range;

use rowan::NodeOrToken;
use shrub_parser::{ChangedLines, Earlier, Enclosure, Run, Setting};

use crate::SyntaxKind::*;
use crate::parsed::Parsed;
use crate::{SyntaxElement, SyntaxNode, SyntaxToken, TextEdit, TextRange, TextSize, green};

/// How many siblings, trivia aside, are tried as the end of a run. It keeps a reparse linear where none will do.
const MOST_TRIED: usize = 64;

/// The tree from before an edit.
pub(crate) struct OldTree<'a> {
    parsed: &'a Parsed,
    root: SyntaxNode,
    changed: ChangedLines,
}

impl<'a> OldTree<'a> {
    pub(crate) fn new(parsed: &'a Parsed, edit: &TextEdit) -> Self {
        let changed = ChangedLines::new(&parsed.text, std::slice::from_ref(edit));
        let root = SyntaxNode::new_root(parsed.green.clone());
        OldTree { parsed, root, changed: changed.expect("there is an edit") }
    }

    /// The parent of the run at `range` of the new text, and the indices of the run among its children.
    pub(crate) fn siblings(&self, range: TextRange) -> Option<(SyntaxNode, Range<usize>)> {
        let start = self.changed.unchanged_start(range)?.start();
        let (first, last) = (self.outermost_at(start)?, start + range.len() - TextSize::new(1));
        let parent = first.parent()?;
        let last = parent.child_or_token_at_range(TextRange::at(last, 1.into()))?;
        Some((parent, first.index()..last.index() + 1))
    }

    /// The element that starts `within`, a range of the new text, and where the next change or barrier is.
    fn first_and_limit(&self, within: TextRange) -> Option<(SyntaxElement, TextSize)> {
        let unchanged = self.changed.unchanged_start(within)?;
        let barrier = self.parsed.reuse_barrier_from(unchanged.start());
        let limit = barrier.map_or(unchanged.end(), |barrier| barrier.start().min(unchanged.end()));
        if limit <= unchanged.start() {
            return None;
        }
        Some((self.outermost_at(unchanged.start())?, limit))
    }

    /// The largest element, short of the root, that starts at `start`.
    fn outermost_at(&self, start: TextSize) -> Option<SyntaxElement> {
        let (mut parent, byte) = (self.root.clone(), TextRange::at(start, 1.into()));
        loop {
            let child = parent.child_or_token_at_range(byte)?;
            if child.text_range().start() == start {
                return Some(child);
            }
            parent = child.into_node()?;
        }
    }
}

/// The siblings after `first` that end before `limit` and are not trivia, last first.
fn safe_siblings(
    first: &SyntaxElement,
    limit: TextSize,
) -> Option<impl Iterator<Item = SyntaxElement> + use<>> {
    let (parent, index) = (first.parent()?, first.index());
    let last = if limit <= parent.text_range().end() {
        parent
            .child_or_token_at_range(TextRange::new(limit - TextSize::new(1), limit))?
            .prev_sibling_or_token()
    } else {
        parent.last_child_or_token()
    };
    let earlier = std::iter::successors(last, SyntaxElement::prev_sibling_or_token)
        .take_while(move |sibling| sibling.index() > index);
    Some(earlier.filter(|sibling| !sibling.kind().is_trivia()).take(MOST_TRIED))
}

impl Earlier for OldTree<'_> {
    fn groups(&self, within: TextRange, fits: &dyn Fn(Setting) -> bool) -> Option<(Run, Setting)> {
        let (first, limit) = self.first_and_limit(within)?;
        if matches!(line_start(&first)?, Before::Mark) {
            return None;
        }
        let setting = setting_in(&first.parent()?).filter(|&setting| fits(setting))?;
        let last =
            safe_siblings(&first, limit)?.find_map(|sibling| match line_start(&sibling)? {
                Before::Group(group) => Some(group),
                _ => None,
            })?;
        Some((run(&first, &last.last_token()?), setting))
    }

    fn items(&self, within: TextRange) -> Option<Run> {
        let (first, limit) = self.first_and_limit(within)?;
        let starts_line = |item: &SyntaxElement| {
            !item.kind().is_trivia()
                && item.prev_sibling_or_token().is_some_and(|gap| gap.kind() == LineBreak)
        };
        let parent =
            first.parent().filter(|parent| parent.kind() == Group && starts_line(&first))?;
        if !parent.ancestors().all(|node| matches!(node.kind(), Root | Group | NakedList)) {
            return None;
        }
        let after = safe_siblings(&first, limit)?.find(starts_line)?;
        let earlier = std::iter::successors(
            after.prev_sibling_or_token(),
            SyntaxElement::prev_sibling_or_token,
        );
        Some(match { earlier }.find(|item| !item.kind().is_trivia())? {
            NodeOrToken::Node(list) => run(&first, &list.last_token()?),
            NodeOrToken::Token(atom) => run(&first, &atom),
        })
    }

    fn lines(&self, within: TextRange) -> Option<Run> {
        let (first, limit) = self.first_and_limit(within)?;
        if first.parent()?.kind() != Root || first.prev_sibling_or_token()?.kind() != TextBreak {
            return None;
        }
        let last = safe_siblings(&first, limit)?.find(|sibling| sibling.kind() == TextBreak)?;
        Some(run(&first, last.as_token()?))
    }

    fn nesting_bound(&self) -> usize {
        self.parsed.nesting_bound
    }
}

fn run(first: &SyntaxElement, last: &SyntaxToken) -> Run {
    Run { length: last.text_range().end() - first.text_range().start(), last: last.kind() }
}

/// The setting of the groups in `sequence`. There is none in armor, or where a `,` may be left out.
fn setting_in(sequence: &SyntaxNode) -> Option<Setting> {
    let mut setting = Setting { nesting: 0, enclosure: Enclosure::None };
    for node in sequence.ancestors() {
        let is_direct = setting.nesting == 0;
        let enclosure = match node.kind() {
            Root | Group | Alternatives | AtForm => continue,
            Block | Alternative if !green::Node::of(&node).is_delimited() => Enclosure::None,
            Parens | Brackets | Braces if is_direct && !may_be_arguments(&node) => {
                Enclosure::Commas
            }
            Parens | Brackets | Braces | AtArguments | AtText if !is_direct => Enclosure::Other,
            Quotes if has_guillemets(&node) => Enclosure::Other,
            Quotes => Enclosure::Quotes,
            _ => return None,
        };
        setting.nesting += 1;
        if setting.enclosure == Enclosure::None {
            setting.enclosure = enclosure;
        }
    }
    Some(setting)
}

/// Whether `bracket` is close enough after an at-form to be read as its arguments are, as in `@f (a⏎b)`.
fn may_be_arguments(bracket: &SyntaxNode) -> bool {
    let earlier = std::iter::successors(
        bracket.prev_sibling_or_token(),
        SyntaxElement::prev_sibling_or_token,
    );
    earlier.filter(|term| !term.kind().is_trivia()).take(2).any(|term| term.kind() == AtForm)
}

fn has_guillemets(quotes: &SyntaxNode) -> bool {
    let mut marks = green::Node::of(quotes).children().filter(|child| !child.kind().is_trivia());
    marks.nth(1).is_some_and(|second| second.kind() == OpenGuillemet)
}

/// A `#//` may have no column of its own, and a `|` may belong to the group above.
pub(crate) fn is_placed_by_first_token(group: green::Node<'_>) -> bool {
    group
        .children()
        .next()
        .is_some_and(|first| !matches!(first.kind(), GroupComment | Alternatives))
}

enum Before {
    /// The group is the first of its sequence.
    Nothing,
    /// A group, with its `,` if it is in brackets.
    Group(SyntaxNode),
    /// After a `;` or a `\`, a group need not stand in the column of its sequence.
    Mark,
}

/// What comes before `element`, if it is a group that starts a line and is placed by its first token.
fn line_start(element: &SyntaxElement) -> Option<Before> {
    let group = element.as_node().filter(|node| node.kind() == Group)?;
    if element.prev_sibling_or_token()?.kind() != LineBreak
        || !is_placed_by_first_token(green::Node::of(group))
    {
        return None;
    }
    let mut earlier = std::iter::successors(
        element.prev_sibling_or_token(),
        SyntaxElement::prev_sibling_or_token,
    );
    let is_in_brackets = matches!(group.parent()?.kind(), Parens | Brackets | Braces);
    Some(match earlier.find(|sibling| !sibling.kind().is_trivia() || sibling.kind() == Backslash) {
        Some(NodeOrToken::Node(node)) if node.kind() == Group => Before::Group(node),
        Some(comma) if comma.kind() == Comma && is_in_brackets => {
            match comma.prev_sibling_or_token() {
                Some(NodeOrToken::Node(node)) if node.kind() == Group => Before::Group(node),
                _ => Before::Mark,
            }
        }
        Some(mark) if !(matches!(mark.kind(), Colon | Bar) || mark.kind().is_opener()) => {
            Before::Mark
        }
        _ => Before::Nothing,
    })
}

#[cfg(test)]
mod tests;
