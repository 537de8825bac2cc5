//! Lowers the lossless tree to the group tree. It walks the green tree, which allocates nothing to do so.

mod at_form;
mod atom;
mod dialect;
mod proposal;
mod relatives;

use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::green::{Element, Node};
use shrub_syntax::prose::{Piece, Prose};
use shrub_syntax::{Code, Diagnostic, Document, TextRange};

use self::dialect::{Dialect, RootKind};
use crate::{Alternative, Atom, Bracket, Group, SmolStr, Term, TermKind, Tree};

/// The group tree of `document`. Where it has errors, the broken parts are [`TermKind::Error`].
pub fn lower(document: &Document) -> Tree {
    Tree::new(document.notation(), top_groups(document))
}

/// The top-level groups of `document`, each lowered only when it is about to be asked for.
pub(crate) fn top_groups(document: &Document) -> impl Iterator<Item = Group> {
    let (lowering, root) = (Lowering::new(document), document.root());
    let is_text = lowering.dialect.root == RootKind::Text;
    let mut pieces = is_text.then(|| Prose::new(document, root).pieces).into_iter().flatten();
    let (mut children, mut ready) = (root.children().filter(move |_| !is_text), Vec::new());

    let mut fallback = (lowering.dialect.root == RootKind::Value)
        .then(|| Group::new([Term::bracketed(Bracket::Parens, [])]));
    let batches = std::iter::from_fn(move || {
        // The last group is held back, since a `,` may yet follow it.
        while ready.len() <= BATCH {
            match (children.next(), pieces.next()) {
                (Some(child), _) => lowering.add_member(child, &mut ready),
                (_, Some(piece)) => ready.extend(lowering.piece(piece)),
                _ if ready.is_empty() => return fallback.take().map(|value| vec![value]),
                _ => break,
            }
        }
        fallback = None;
        let held = ready.split_off(ready.len().min(BATCH));
        Some(std::mem::replace(&mut ready, held))
    });
    batches.flatten()
}

/// How many top-level groups are lowered at a time.
const BATCH: usize = 64;

/// Lowers one group of `document`, even one that is commented out.
pub fn lower_group(document: &Document, group: Node<'_>) -> Group {
    Lowering::new(document).group(group)
}

/// As [`lower_group`], but only up to any block or alternatives. It is for Shrub's own crates.
#[doc(hidden)]
pub fn lower_head(document: &Document, group: Node<'_>) -> Group {
    Lowering::new(document).head(group)
}

/// As [`lower_head`], but a bracket with several terms in it may be left empty. How a language reads the terms of
/// the group does not depend on those.
#[doc(hidden)]
pub fn lower_outline(document: &Document, group: Node<'_>) -> Group {
    let lowering = Lowering::new(document);
    Lowering { skips_insides: lowering.is_plain, ..lowering }.head(group)
}

/// The groups that one child of the root stands for. It is for `shrub-ide` alone.
#[doc(hidden)]
pub fn lower_top(document: &Document, child: Node<'_>) -> Vec<Group> {
    let (lowering, mut groups) = (Lowering::new(document), Vec::new());
    match child.kind() {
        AtForm => groups.extend(lowering.piece(Piece::Escape(child))),
        AtComment => {}
        _ => lowering.add_groups(child, &mut groups),
    }
    groups
}

struct Lowering<'a> {
    dialect: Dialect,
    document: &'a Document,
    diagnostics: &'a [Diagnostic],
    /// Whether it is shrubbery with no errors, where every name is its own spelling.
    is_plain: bool,
    /// See [`lower_outline`].
    skips_insides: bool,
}

impl<'a> Lowering<'a> {
    fn new(document: &'a Document) -> Self {
        let (notation, diagnostics) = (document.notation(), document.diagnostics());
        Lowering {
            dialect: Dialect::of(notation),
            document,
            diagnostics,
            is_plain: notation.is_shrubbery() && diagnostics.is_empty(),
            skips_insides: false,
        }
    }

    fn head(&self, group: Node<'_>) -> Group {
        let mut terms = Vec::with_capacity(group.children().len());
        let head =
            group.children().take_while(|child| !matches!(child.kind(), Block | Alternatives));
        self.extend_terms(head, &mut terms);
        located_group(terms, group.range())
    }

    #[inline(always)]
    fn sequence(&self, node: Node<'_>) -> Vec<Group> {
        // Most groups are followed by a separator and a space.
        let mut groups = Vec::with_capacity(node.children().len().div_ceil(3));
        node.children().for_each(|child| self.add_member(child, &mut groups));
        groups
    }

    /// Adds the groups that a child of a sequence stands for.
    #[inline(always)]
    fn add_member(&self, child: Element<'_>, groups: &mut Vec<Group>) {
        match child {
            Element::Node(node) => self.add_groups(node, groups),
            _ if child.kind() == Comma && self.dialect.records_commas => {
                record_comma(groups, child.range())
            }
            _ => {}
        }
    }

    fn add_groups(&self, node: Node<'_>, groups: &mut Vec<Group>) {
        match node.kind() {
            Splice => node.children().for_each(|child| self.add_member(child, groups)),
            Error => groups.push(located_group(vec![self.error_node(node)], node.range())),
            _ if node.is_commented_out() => {}
            _ => {
                let group = self.group(node);
                if !group.terms.is_empty() {
                    groups.push(group);
                }
            }
        }
    }

    #[inline(always)]
    fn group(&self, node: Node<'_>) -> Group {
        // Most terms have a space between them, or else are a name and its bracket.
        let mut terms = Vec::with_capacity(
            node.children().len() * 2 / 3 + usize::from(node.children().len() != 3),
        );
        self.extend_terms(node.children(), &mut terms);
        let is_misplaced = |error: &Diagnostic| {
            matches!(error.code, Code::WrongIndentation | Code::MixedTabs | Code::MissingComma)
        };
        if !self.is_plain
            && self
                .errors_in(TextRange::at(node.range().start(), 1.into()))
                .iter()
                .any(is_misplaced)
        {
            terms = vec![located(TermKind::Error(terms), node.range())];
        }
        located_group(terms, node.range())
    }

    /// Adds the terms among `children`.
    fn extend_terms<'n>(&self, children: impl Iterator<Item = Element<'n>>, terms: &mut Vec<Term>) {
        let mut touches = false;
        let mut bare_colon = None;
        for child in children {
            let first = terms.len();
            match child {
                Element::Token(token)
                    if self.is_plain && matches!(token.kind(), Identifier | Operator) =>
                {
                    // Filled in where it lies, since moving a term that has just been written is slow.
                    let term = terms.push_mut(Term {
                        touches_previous: touches,
                        ..located(VACANT, token.range())
                    });
                    let name = SmolStr::new(token.text());
                    let atom = if token.kind() == Identifier {
                        Atom::Identifier(name)
                    } else {
                        Atom::Operator(name)
                    };
                    term.kind = TermKind::Atom(atom);
                    touches = true;
                    continue;
                }
                Element::Token(token) if token.kind().is_atom() => terms.push(self.atom(token)),
                Element::Token(_) => {}
                Element::Node(node) => match node.kind() {
                    AtForm => self.at_form(node, terms),
                    AtSplice => {
                        terms.extend(self.sequence(node).into_iter().flat_map(|group| group.terms))
                    }
                    AtArguments | AtText => {}
                    Error => terms.push(self.error_node(node)),
                    _ => {
                        let Some(mut term) = self.compound(node) else { continue };
                        if let Some(alternatives) = self.alternatives_in_armor(node, &mut term) {
                            if !matches!(&term.kind, TermKind::Block(groups) if groups.is_empty()) {
                                terms.push(term);
                            }
                            terms.push(alternatives);
                            continue;
                        }
                        // An empty `:` before alternatives is only a mark.
                        if node.kind() == Alternatives
                            && bare_colon == first.checked_sub(1)
                            && first > 0
                        {
                            terms.pop();
                        } else if matches!(&term.kind, TermKind::Block(groups) if groups.is_empty())
                            && !node.is_delimited()
                        {
                            bare_colon = Some(first);
                        }
                        terms.push(term);
                    }
                },
            }
            if let Some(term) = terms.get_mut(first) {
                term.touches_previous = touches;
            }
            touches = terms.len() > first;
        }
    }

    /// A bracket, a block or alternatives. `None` if all of it is commented out.
    #[inline(always)]
    fn compound(&self, node: Node<'_>) -> Option<Term> {
        if self.dialect.root == RootKind::Value && node.child_nodes().any(Node::is_commented_out) {
            return None;
        }
        let bracketed = |bracket| {
            let is_left_out = self.skips_insides && has_several_terms(node);
            TermKind::Bracketed(bracket, if is_left_out { Vec::new() } else { self.sequence(node) })
        };
        let kind = match node.kind() {
            Brackets => bracketed(Bracket::Brackets),
            Braces => bracketed(Bracket::Braces),
            Quotes => bracketed(Bracket::Quotes),
            Block if self.dialect.braces_are_blocks => proposal::block(node, self.sequence(node)),
            Block => TermKind::Block(self.sequence(node)),
            Alternatives => {
                let counted = node.child_nodes().filter(|child| !child.is_commented_out());
                let alternatives: Vec<_> = counted.map(|child| self.alternative(child)).collect();
                (!alternatives.is_empty()).then_some(TermKind::Alternatives(alternatives))?
            }
            _ => bracketed(Bracket::Parens),
        };
        let kind = if self.has_broken_mark(node) {
            TermKind::Error(vec![located(kind, node.range())])
        } else {
            kind
        };
        Some(located(kind, node.range()))
    }

    /// Takes from `block`, which `node` was lowered to, the alternatives that end it. In `a:« b; | c »` they are
    /// those of `a`.
    #[inline(always)]
    fn alternatives_in_armor(&self, node: Node<'_>, block: &mut Term) -> Option<Term> {
        let TermKind::Block(groups) = &mut block.kind else { return None };
        let first_term = groups.last()?.terms.first()?;
        if !matches!(first_term.kind, TermKind::Alternatives(_))
            || !self.is_plain
            || self.dialect.braces_are_blocks
        {
            return None;
        }
        let first_bar =
            node.child_nodes().find(|group| first_kind(*group) == Some(Alternatives))?;
        let is_before = |group: &Group| {
            group.range.is_some_and(|range| range.start() < first_bar.range().start())
        };
        let range = first_bar.range().cover(first_term.range?);
        let mut all = Vec::new();
        for term in groups.drain(groups.partition_point(is_before)..).flat_map(|group| group.terms)
        {
            if let TermKind::Alternatives(alternatives) = term.kind {
                all.extend(alternatives);
            }
        }
        (!all.is_empty()).then(|| located(TermKind::Alternatives(all), range))
    }

    fn alternative(&self, node: Node<'_>) -> Alternative {
        let mut groups = self.sequence(node);
        if self.dialect.braces_are_blocks {
            groups = proposal::alternative(groups);
        }
        if self.has_broken_mark(node) {
            let error = TermKind::Error(vec![located(TermKind::Block(groups), node.range())]);
            groups = vec![located_group(vec![located(error, node.range())], node.range())];
        }
        Alternative { groups, range: Some(node.range()) }
    }

    fn errors_in(&self, range: TextRange) -> &[Diagnostic] {
        let before =
            |offset| self.diagnostics.partition_point(|error| error.range.start() < offset);
        &self.diagnostics[before(range.start())..before(range.end())]
    }

    /// Whether an error is at one of the node's own openers, closers, `:` or `|`.
    fn has_broken_mark(&self, node: Node<'_>) -> bool {
        let is_broken = |child: Element<'_>| {
            let is_mark = matches!(child, Element::Token(_))
                && !child.kind().is_trivia()
                && !child.kind().is_atom();
            is_mark
                && self
                    .errors_in(child.range())
                    .iter()
                    .any(|error| error.code != Code::MissingComma)
        };
        !self.diagnostics.is_empty() && node.children().any(is_broken)
    }

    fn error_node(&self, node: Node<'_>) -> Term {
        unreadable(&node.green().to_string(), node.range())
    }
}

const VACANT: TermKind = TermKind::Atom(Atom::Void);

#[inline(always)]
fn located(kind: TermKind, range: TextRange) -> Term {
    Term { range: Some(range), ..kind.into() }
}

fn located_group(terms: Vec<Term>, range: TextRange) -> Group {
    Group { terms, range: Some(range), has_comma: false }
}

/// A `,` that has no group of its own to follow gets an empty one.
fn record_comma(groups: &mut Vec<Group>, comma: TextRange) {
    match groups.last_mut().filter(|last| !last.has_comma) {
        Some(last) => last.has_comma = true,
        None => groups.push(Group { has_comma: true, ..located_group(Vec::new(), comma) }),
    }
}

fn unreadable(text: &str, range: TextRange) -> Term {
    located(TermKind::Error(vec![located(TermKind::Atom(Atom::String(text.into())), range)]), range)
}

/// Whether `bracket` plainly holds more than one term.
fn has_several_terms(bracket: Node<'_>) -> bool {
    let groups =
        bracket.child_nodes().filter(|group| group.kind() == Group && !group.is_commented_out());
    let is_term = |child: &Element<'_>| child.kind().is_atom() || child.kind() == Parens;
    groups.flat_map(Node::children).filter(is_term).nth(1).is_some()
}

fn first_kind(node: Node<'_>) -> Option<SyntaxKind> {
    node.children().next().map(|first| first.kind())
}
