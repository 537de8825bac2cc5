//! Asks the language about the groups of a draft. It is shown each group's terms without their insides.

use std::cell::LazyCell;
use std::ops::Range;

use shrub_enforest::language::{
    Construct, Context, Conventions, Grammar, Language, Phrase, Reading, Role,
};
use shrub_group::{Bracket, Group, Term, lower_outline};
use shrub_layout::{Guise, Item, Node, Run};
use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::{Document, SyntaxNode, green};

/// The language of one document. Its grammar is made only when a group is first read.
pub(crate) struct Outliner<'a> {
    document: &'a Document,
    grammar: Box<dyn LazyGrammar + 'a>,
}

/// It hides a cell, which would make the lifetime of all that holds it invariant.
trait LazyGrammar {
    fn get(&self) -> Option<&dyn Grammar>;
}

impl<'a, F: FnOnce() -> Option<Box<dyn Grammar + 'a>>> LazyGrammar
    for LazyCell<Option<Box<dyn Grammar + 'a>>, F>
{
    fn get(&self) -> Option<&dyn Grammar> {
        LazyCell::force(self).as_deref()
    }
}

/// Where a group stands.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    /// `None` in quotes that hold no code of the language.
    context: Option<Context>,
    pub(crate) is_quoted: bool,
    /// Whether it is among the arguments of an at-form, which often shows them as they are spelled.
    pub(crate) is_in_at_form: bool,
}

impl Place {
    const TOP: Place =
        Place { context: Some(Context::TOP), is_quoted: false, is_in_at_form: false };
    pub(crate) const AT_FORM: Place = Place { is_in_at_form: true, ..Place::TOP };
}

/// The terms of a group, with their phrases if the language has any.
pub(crate) struct Outline {
    place: Place,
    /// For each term, its children in the group. In quotes, an escape is one term with its mark.
    pub(crate) spans: Vec<Range<usize>>,
    pub(crate) terms: Vec<Term>,
    pub(crate) reading: Option<Reading>,
}

impl<'a> Outliner<'a> {
    pub(crate) fn new(document: &'a Document, language: Option<&'a dyn Language>) -> Self {
        Outliner { document, grammar: Box::new(LazyCell::new(move || language?.grammar(document))) }
    }

    fn grammar(&self) -> Option<&dyn Grammar> {
        self.grammar.get()
    }

    pub(crate) fn conventions(&self) -> Option<&dyn Conventions> {
        self.grammar()?.conventions()
    }

    /// Where the groups of `run` stand.
    pub(crate) fn place_of(&self, run: &Run<'_>) -> Place {
        let Some(grammar) = self.grammar().filter(|_| run.depth() > 0) else { return Place::TOP };
        // Only blocks and alternatives are around a run.
        let around: Vec<SyntaxNode> =
            self.document.node_at(run.range().start()).ancestors().collect();
        let mut context = Context::TOP;
        for pair in around.windows(2).rev().filter(|pair| pair[1].kind() == SyntaxKind::Group) {
            let group = green::Node::of(&pair[1]);
            let (mut terms, mut holder) = (lower_outline(self.document, group).terms, 0);
            for tail in group.child_nodes().filter(|tail| tail.child_nodes().next().is_some()) {
                if tail.range() == pair[0].text_range() {
                    holder = terms.len();
                }
                match tail.kind() {
                    Block => terms.push(Term::block([])),
                    Alternatives => terms.push(Term::alternatives([])),
                    _ => {}
                }
            }
            if holder < terms.len() {
                context = grammar.read(&terms, context).inside(holder);
            }
        }
        Place { context: Some(context), ..Place::TOP }
    }

    pub(crate) fn outline(&self, group: &Node<'_>, place: Place) -> Outline {
        let mark = self.conventions().filter(|_| place.is_quoted).map(Conventions::escape_mark);
        let length = group.children.len();
        let (mut spans, mut terms) = (Vec::with_capacity(length), Vec::with_capacity(length));
        let mut index = 0;
        while let Some(child) = group.children.get(index) {
            let is_escape = child.kind() == Operator
                && mark == Some(&child.first().text)
                && group
                    .children
                    .get(index + 1)
                    .is_some_and(|next| matches!(next.kind(), Identifier | Parens));
            let end = index + 1 + usize::from(is_escape);
            if let Some(mut term) = if is_escape { Some(any_name()) } else { term_of(child) } {
                // The reading must not depend on a space that formatting may take away.
                term.touches_previous = child.kind() == Parens;
                spans.push(index..end);
                terms.push(term);
            }
            index = end;
        }
        let reading = self
            .grammar()
            .zip(place.context)
            .map(|(grammar, context)| grammar.read(&terms, context));
        Outline { place, spans, terms, reading }
    }

    /// Where the groups stand that are inside the term of `outline` at `index`, whose last child is of `kind`.
    pub(crate) fn inside(&self, outline: &Outline, index: usize, kind: SyntaxKind) -> Place {
        let context = outline.reading.as_ref().map(|reading| reading.inside(index));
        match kind {
            AtForm => Place::AT_FORM,
            _ if outline.is_escape(index) => {
                Place { is_in_at_form: outline.place.is_in_at_form, ..Place::TOP }
            }
            Quotes => {
                let is_template = self
                    .conventions()
                    .zip(context)
                    .is_some_and(|(all, inside)| all.is_template(inside));
                Place {
                    context: is_template.then_some(Context::TOP),
                    is_quoted: true,
                    ..outline.place
                }
            }
            _ => Place { context, ..outline.place },
        }
    }
}

impl Outline {
    pub(crate) fn is_escape(&self, index: usize) -> bool {
        self.spans[index].len() > 1
    }

    pub(crate) fn last_phrases(&self) -> impl Iterator<Item = &Phrase> {
        self.reading.iter().flat_map(last_phrases)
    }

    pub(crate) fn late_form(&self) -> Option<usize> {
        late_form(self.reading.as_ref()?)
    }
}

/// The phrases that end with the group, outermost first.
fn last_phrases(reading: &Reading) -> impl Iterator<Item = &Phrase> {
    std::iter::successors(reading.whole(), |phrase| {
        Some(&reading.phrases()[*phrase.parts().last()?])
            .filter(|last| last.terms.end == phrase.terms.end)
    })
}

/// The first term of an expression form that ends the group but does not start it.
///
/// ```text
/// def tree = if wet | alder | pine
///            ^^
/// ```
pub(crate) fn late_form(reading: &Reading) -> Option<usize> {
    let is_form = |phrase: &&Phrase| {
        matches!(phrase.construct, Construct::Form(_)) && phrase.role == Role::Expression
    };
    Some(last_phrases(reading).filter(is_form).last()?.terms.start).filter(|&start| start > 0)
}

/// A name that means nothing to any language.
fn any_name() -> Term {
    Term::identifier("x")
}

fn term_of(item: &Item<'_>) -> Option<Term> {
    let node = match item {
        Item::Node(node) => node,
        Item::Token(token) => {
            return match token.kind {
                Identifier => Some(Term::identifier(&*token.text)),
                Operator => Some(Term::operator(&*token.text)),
                Keyword => Some(Term::keyword(&token.text[1..])),
                Escape if token.text.starts_with('~') => Some(Term::keyword("x")),
                Escape => Some(any_name()),
                kind => kind.is_atom().then(|| Term::integer(0)),
            };
        }
    };
    Some(match node.kind {
        Block if node.guise == Guise::OptionalColon => return None,
        Block => Term::block([]),
        Alternatives => Term::alternatives([]),
        // An operator in parentheses is a name, as in `bits.(<<)`.
        Parens => match &node.children[..] {
            [_, Item::Node(only), _]
                if only.children.len() == 1 && only.children[0].kind() == Operator =>
            {
                Term::bracketed(Bracket::Parens, [Group::new(term_of(&only.children[0]))])
            }
            _ => Term::bracketed(Bracket::Parens, []),
        },
        Brackets => Term::bracketed(Bracket::Brackets, []),
        Braces => Term::bracketed(Bracket::Braces, []),
        Quotes => Term::bracketed(Bracket::Quotes, []),
        _ => any_name(),
    })
}
