use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::view::Term;
use shrub_syntax::{Document, SyntaxElement, TextRange, TextSize};

use crate::place::{clamp, nodes_at, tokens_at};

/// The bracket that pairs with the one after `offset`, or else with the one before it.
///
/// ```
/// # use {shrub_ide::*, shrub_syntax::*};
/// let document = Document::parse("sow(oak)", Notation::Shrubbery);
/// assert_eq!(matching_bracket(&document, 3.into()).unwrap().start(), 7.into());
/// ```
pub fn matching_bracket(document: &Document, offset: TextSize) -> Option<TextRange> {
    tokens_at(document, offset).find_map(|bracket| {
        let siblings =
            || bracket.parent().into_iter().flat_map(|parent| parent.children_with_tokens());
        let partner = match bracket.kind().closer() {
            Some(closer) => siblings().filter(|sibling| sibling.kind() == closer).last(),
            None => siblings().find(|sibling| sibling.kind().closer() == Some(bracket.kind())),
        };
        partner.map(|partner| partner.text_range())
    })
}

/// Ever larger selections around `offset`: a token, then each term, group and sequence that holds it.
///
/// ```
/// # use {shrub_ide::*, shrub_syntax::*};
/// let document = Document::parse("sow(oak, elm)", Notation::Shrubbery);
/// let selected = selection_ranges(&document, 5.into()).into_iter().map(|range| &document.text()[range]);
/// assert_eq!(Vec::from_iter(selected), ["oak", "oak, elm", "(oak, elm)", "sow(oak, elm)"]);
/// ```
pub fn selection_ranges(document: &Document, offset: TextSize) -> Vec<TextRange> {
    let offset = clamp(document, offset);
    let token = tokens_at(document, offset)
        .min_by_key(|token| (token.kind().is_trivia(), !token.kind().is_atom()));
    let mut ranges =
        vec![token.as_ref().map_or(TextRange::empty(offset), |token| token.text_range())];
    for node in token.iter().flat_map(|token| token.parent_ancestors()) {
        let groups =
            node.children().filter(|child| child.kind() == Group).map(|group| group.text_range());
        let inner = ranges[ranges.len() - 1];
        ranges.extend(
            groups.reduce(TextRange::cover).filter(|content| content.contains_range(inner)),
        );
        ranges.push(node.text_range());
    }
    ranges.dedup();
    ranges
}

/// Which way to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Towards the start of the text, or to the left.
    Backward,
    /// Towards the end of the text, or to the right.
    Forward,
}

/// How far to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Over one term, with all that it holds.
    Term,
    /// Over one group.
    Group,
}

/// Where a cursor lands: at the end of the next term or group, or at the start of the one before. It leaves
/// blocks, but `None` means that it would have to leave a bracket or the text.
///
/// ```
/// # use {shrub_ide::*, shrub_syntax::*};
/// let document = Document::parse("sow(oak, elm) + 1", Notation::Shrubbery);
/// assert_eq!(step(&document, 3.into(), Step::Term, Direction::Forward), Some(13.into()));
/// ```
pub fn step(
    document: &Document,
    offset: TextSize,
    step: Step,
    direction: Direction,
) -> Option<TextSize> {
    let offset = clamp(document, offset);
    let is_inside = |range: TextRange| range.start() < offset && offset < range.end();
    let is_stop = |element: &SyntaxElement| match step {
        Step::Term => Term::cast(element.clone()).is_some(),
        Step::Group => element.kind() == Group,
    };
    let is_list = |kind: SyntaxKind| matches!(kind, Group | Alternative | Splice);
    let landing = |element: SyntaxElement| -> Option<TextSize> {
        let range = element.text_range();
        let (edge, is_ahead) = match direction {
            Direction::Forward => (range.end(), range.end() > offset),
            Direction::Backward => (range.start(), range.start() < offset),
        };
        let is_own_block = step == Step::Term && element.as_node().is_some() && is_inside(range);
        (is_ahead && !is_own_block && is_stop(&element)).then_some(edge)
    };
    for node in nodes_at(document, offset)
        .filter(|node| is_inside(node.text_range()) || node.kind() == Root)
    {
        let members = node.children_with_tokens().flat_map(|child| match &child {
            SyntaxElement::Node(list) if is_list(list.kind()) && !is_stop(&child) => {
                list.children_with_tokens().collect()
            }
            _ => vec![child],
        });
        let mut landings = members.filter_map(landing);
        let found = if direction == Direction::Forward { landings.next() } else { landings.last() };
        if found.is_some()
            || node.kind() != Group && shrub_syntax::green::Node::of(&node).is_delimited()
        {
            return found;
        }
    }
    None
}
