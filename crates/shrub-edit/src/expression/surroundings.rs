//! Finds where the groups stand that a search has picked from a document, by reading only those around them.

use shrub_enforest::language::{Grammar, Language, Readings, Standing};
use shrub_group::{Group, Term, Tree, lower_head, lower_outline};
use shrub_syntax::green::Node;
use shrub_syntax::{Document, SyntaxKind};

pub(crate) struct Surroundings<'l> {
    grammar: Box<dyn Grammar + 'l>,
    /// For each picked group.
    standings: Vec<Standing>,
}

impl<'l> Surroundings<'l> {
    /// `picked` has the top-level groups of `document`, or some groups from any depth, each whole or as its
    /// [head](head_of). `None` if there is no language.
    pub(crate) fn new(
        language: &'l dyn Language,
        document: &Document,
        picked: &Tree,
    ) -> Option<Self> {
        if picked.groups.is_empty() {
            return None;
        }
        let grammar = language.grammar(document)?;
        let mut walk =
            Walk { document, grammar: &*grammar, picked: &picked.groups, standings: Vec::new() };
        walk.inside(document.root(), Standing::TOP);
        let standings = walk.standings;
        Some(Surroundings { grammar, standings })
    }

    pub(crate) fn readings<'a>(&'a self, picked: &'a Tree) -> Readings<'a> {
        Readings::new(&*self.grammar, &picked.groups).standing_in(&self.standings)
    }
}

struct Walk<'a> {
    document: &'a Document,
    grammar: &'a dyn Grammar,
    picked: &'a [Group],
    /// Of the picked groups that have been passed.
    standings: Vec<Standing>,
}

impl Walk<'_> {
    /// Whether the next picked group lies in `node`.
    fn holds_next(&self, node: Node<'_>) -> bool {
        let next = self.picked.get(self.standings.len()).and_then(|group| group.range);
        next.is_some_and(|range| node.range().contains_range(range))
    }

    fn inside(&mut self, node: Node<'_>, standing: Standing) {
        for child in node.child_nodes() {
            if !self.holds_next(child) {
                continue;
            }
            match child.kind() {
                SyntaxKind::Group => self.group(child, standing),
                _ => self.inside(child, standing),
            }
        }
    }

    fn group(&mut self, node: Node<'_>, standing: Standing) {
        let (next, mut head) = (&self.picked[self.standings.len()], None);
        let terms = if next.range == Some(node.range()) {
            self.standings.push(standing);
            &next.terms
        } else {
            &head.insert(with_empty_tail(lower_outline(self.document, node), node)).terms
        };
        if !self.holds_next(node) {
            return;
        }
        let reading = self.grammar.read(terms, standing.context);
        for child in node.child_nodes() {
            if self.holds_next(child) {
                let start = Some(child.range().start());
                let before = terms.partition_point(|term| term.range.map(|at| at.start()) <= start);
                let inner = before.checked_sub(1).map(|at| Standing::inside(terms, at, &reading));
                self.inside(child, inner.unwrap_or(Standing::TOP));
            }
        }
    }
}

/// `group` with nothing in its block and its alternatives. A form is known by those too.
pub(crate) fn head_of(document: &Document, group: Node<'_>) -> Group {
    with_empty_tail(lower_head(document, group), group)
}

fn with_empty_tail(mut head: Group, group: Node<'_>) -> Group {
    for child in group.child_nodes() {
        let is_idle_colon =
            || child.child_nodes().next().is_none() && child.range().end() < group.range().end();
        let mut term = match child.kind() {
            SyntaxKind::Block if !is_idle_colon() => Term::block([]),
            SyntaxKind::Alternatives => Term::alternatives([]),
            _ => continue,
        };
        term.range = Some(child.range());
        head.terms.push(term);
    }
    head
}
