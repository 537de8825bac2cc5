//! Finds where the groups stand that a search has picked from a document, by reading only those around them.

use shrub_enforest::language::{Context, Grammar, Language, Readings};
use shrub_group::{Group, Term, Tree, lower, lower_group, lower_head};
use shrub_syntax::green::Node;
use shrub_syntax::{Document, SyntaxKind};

use crate::notation::dialect_of;

pub(crate) struct Surroundings<'l> {
    grammar: Box<dyn Grammar + 'l>,
    /// For each picked group.
    contexts: Vec<Context>,
}

impl<'l> Surroundings<'l> {
    /// `picked` has the top-level groups of `document`, or some groups from any depth, perhaps without their
    /// blocks. Those get empty ones, since a form is known by its block too. `None` if there is no language.
    pub(crate) fn new(
        language: &'l dyn Language,
        document: &Document,
        picked: &mut Tree,
    ) -> Option<Self> {
        if picked.groups.is_empty() {
            return None;
        }
        let grammar = language.grammar(document)?;
        let mut walk =
            Walk { document, grammar: &*grammar, picked: &mut picked.groups, contexts: Vec::new() };
        walk.inside(document.root(), Context::TOP);
        let mut contexts = walk.contexts;
        contexts.resize(picked.groups.len(), Context::TOP);
        Some(Surroundings { grammar, contexts })
    }

    /// As [`new`](Self::new), but `picked` becomes the top-level groups that its groups lie in.
    pub(crate) fn whole(
        language: &'l dyn Language,
        document: &Document,
        picked: &mut Tree,
    ) -> Option<Self> {
        let starts: Vec<_> =
            picked.groups.iter().filter_map(|group| Some(group.range?.start())).collect();
        let grammar = starts.first().and_then(|_| language.grammar(document))?;
        let holds_one = |node: &Node<'_>| {
            let next = starts.partition_point(|&start| start < node.range().start());
            starts.get(next).is_some_and(|&start| node.range().contains(start))
        };
        let outermost: Vec<_> = document.root().child_nodes().filter(holds_one).collect();
        let is_plain = dialect_of(document.notation()).mirrors_group_tree()
            && document.diagnostics().is_empty()
            && outermost.iter().all(|node| node.kind() == SyntaxKind::Group);
        if is_plain {
            picked.groups = outermost.into_iter().map(|node| lower_group(document, node)).collect();
        } else {
            *picked = lower(document);
        }
        Some(Surroundings { grammar, contexts: Vec::new() })
    }

    pub(crate) fn readings<'a>(&'a self, picked: &'a Tree) -> Readings<'a> {
        Readings::new(&*self.grammar, &picked.groups).standing_in(&self.contexts)
    }
}

struct Walk<'a> {
    document: &'a Document,
    grammar: &'a dyn Grammar,
    picked: &'a mut [Group],
    /// Of the picked groups that have been passed.
    contexts: Vec<Context>,
}

impl Walk<'_> {
    /// Whether the next picked group lies in `node`.
    fn holds_next(&self, node: Node<'_>) -> bool {
        let next = self.picked.get(self.contexts.len()).and_then(|group| group.range);
        next.is_some_and(|range| node.range().contains_range(range))
    }

    fn inside(&mut self, node: Node<'_>, context: Context) {
        for child in node.child_nodes() {
            if !self.holds_next(child) {
                continue;
            }
            match child.kind() {
                SyntaxKind::Group => self.group(child, context),
                _ => self.inside(child, context),
            }
        }
    }

    fn group(&mut self, node: Node<'_>, context: Context) {
        let (index, mut head) = (self.contexts.len(), None);
        if self.picked[index].range == Some(node.range()) {
            self.contexts.push(context);
            add_empty_blocks(node, &mut self.picked[index].terms);
        } else {
            add_empty_blocks(node, &mut head.insert(lower_head(self.document, node)).terms);
        }
        if !self.holds_next(node) {
            return;
        }
        let terms = &head.as_ref().unwrap_or(&self.picked[index]).terms;
        let reading = self.grammar.read(terms, context);
        let starts: Vec<_> =
            terms.iter().map(|term| term.range.unwrap_or_default().start()).collect();
        for child in node.child_nodes() {
            let before = starts.partition_point(|&start| start <= child.range().start());
            if self.holds_next(child) {
                self.inside(child, reading.inside(before.saturating_sub(1)));
            }
        }
    }
}

/// Adds a term with nothing in it for the block and the alternatives of `group`, if `terms` end before them.
fn add_empty_blocks(group: Node<'_>, terms: &mut Vec<Term>) {
    let end =
        terms.last().and_then(|last| last.range).map_or(group.range().start(), |last| last.end());
    for child in group.child_nodes().filter(|child| child.range().start() >= end) {
        let is_idle_colon =
            || child.child_nodes().next().is_none() && child.range().end() < group.range().end();
        let mut term = match child.kind() {
            SyntaxKind::Block if !is_idle_colon() => Term::block([]),
            SyntaxKind::Alternatives => Term::alternatives([]),
            _ => continue,
        };
        term.range = Some(child.range());
        terms.push(term);
    }
}
