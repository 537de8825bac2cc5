//! Reads a pattern or a template as code, with a name in the place of each hole.

use shrub_enforest::language::{Construct, Context, Grammar, Phrase, Reading, Role};
use shrub_group::{Atom, Group, Term};

use super::phrases::{is_known, stand_in};
use crate::shapes::{Form, Shape, Shapes};
use crate::target::Level;

pub(super) struct Outline<'s> {
    /// Every group, those at the top first.
    pub(super) groups: Vec<GroupOutline<'s>>,
    /// How many are at the top.
    top: usize,
}

pub(super) struct GroupOutline<'s> {
    pub(super) shapes: &'s [Shape],
    /// The bracket, block or alternatives that it is in.
    pub(super) holder: Option<&'s Shape>,
    pub(super) context: Context,
    /// Of one term for each shape.
    pub(super) reading: Reading,
    /// Whether it is a form that lacks only its block, as `for ($x: $e)` is. The reading has that block.
    is_head: bool,
}

impl<'s> Outline<'s> {
    pub(super) fn of(shapes: &'s Shapes, grammar: &dyn Grammar) -> Outline<'s> {
        Outline::in_one_of(grammar.statement_contexts(), shapes, grammar)
    }

    /// Each of its top groups stands in the first of `contexts` that knows it, or else in the first of all.
    pub(super) fn in_one_of(
        contexts: &[Context],
        shapes: &'s Shapes,
        grammar: &dyn Grammar,
    ) -> Outline<'s> {
        let mut groups = Vec::new();
        for shapes in groups_in(&shapes.top) {
            // A method, say, is known only in a class.
            let read = |&context: &Context| GroupOutline::read(shapes, None, context, grammar);
            let mut all = contexts.iter().map(read);
            let known = all.find(|group| group.reading.whole().is_some_and(is_known));
            groups.push(known.unwrap_or_else(|| read(contexts.first().unwrap_or(&Context::TOP))));
        }
        let (top, mut next) = (groups.len(), 0);
        while let Some(outer) = groups.get(next) {
            let mut inner = Vec::new();
            for (index, holder) in outer.shapes.iter().enumerate() {
                let context = outer.reading.inside(index);
                let read = |shapes| GroupOutline::read(shapes, Some(holder), context, grammar);
                inner.extend(groups_in(&holder.inside).into_iter().map(read));
            }
            groups.extend(inner);
            next += 1;
        }
        Outline { groups, top }
    }

    pub(super) fn top(&self) -> &[GroupOutline<'s>] {
        &self.groups[..self.top]
    }

    /// Whether the language knows how all of it is grouped if each hole is one operand.
    pub(super) fn is_read(&self) -> bool {
        self.groups.iter().all(GroupOutline::is_read)
    }

    /// Its one group, if that is a form that lacks only its block.
    pub(super) fn head(&self) -> Option<&GroupOutline<'s>> {
        self.top().first().filter(|only| self.top == 1 && only.is_head)
    }

    /// Whether each of its groups is an expression or a statement, and it is more than one atom or quotation.
    pub(super) fn is_code(&self) -> bool {
        let is_one_term =
            matches!(self.top(), [only] if matches!(only.shapes, [shape] if !is_collection(shape)));
        let is_code = |group: &GroupOutline<'_>| {
            group.is_known() && matches!(group.role(), Role::Expression | Role::Statement)
        };
        !is_one_term && !self.top().is_empty() && self.top().iter().all(is_code)
    }

    /// Whether it has a name or an annotation of its own at its top, as `Posn($x, $y)` and `$x :: $t` do.
    pub(super) fn is_specific(&self) -> bool {
        self.top().iter().any(|group| {
            group.shapes.iter().any(|shape| matches!(shape.form, Form::Atom(Atom::Identifier(_))))
                || group.reading.phrases().iter().any(|phrase| phrase.role == Role::Annotation)
        })
    }
}

fn is_collection(shape: &Shape) -> bool {
    matches!(shape.form, Form::Bracketed(bracket) if bracket != shrub_group::Bracket::Quotes)
}

impl<'s> GroupOutline<'s> {
    fn read(
        shapes: &'s [Shape],
        holder: Option<&'s Shape>,
        context: Context,
        grammar: &dyn Grammar,
    ) -> Self {
        let mut terms: Vec<_> = shapes.iter().map(term_for).collect();
        let reading = grammar.read(&terms, context);
        if holder.is_none() && shapes.last().is_some_and(is_collection) {
            terms.push(Term::block([]));
            let reading = grammar.read(&terms, context);
            let is_form = |whole: &Phrase| matches!(whole.construct, Construct::Form(_));
            if reading.whole().is_some_and(is_form) && reading.phrases().iter().all(is_known) {
                return GroupOutline { shapes, holder, context, reading, is_head: true };
            }
        }
        GroupOutline { shapes, holder, context, reading, is_head: false }
    }

    /// Whether the language knows how it is grouped, whatever its holes take.
    pub(super) fn is_known(&self) -> bool {
        let has_any_terms = self.shapes.iter().any(Shape::repeats);
        self.is_read() && !has_any_terms && !self.is_head
    }

    /// Whether the language knows how it is grouped if each hole is one operand.
    pub(super) fn is_read(&self) -> bool {
        self.reading.phrases().iter().all(is_known)
    }

    pub(super) fn role(&self) -> Role {
        self.reading.whole().map_or(Role::Data, |whole| whole.role)
    }

    /// What the shape at `index` stands as, if it is a phrase by itself.
    pub(super) fn role_at(&self, index: usize) -> Option<Role> {
        let phrase = self.reading.phrase_of(index..index + 1)?;
        (phrase.construct == Construct::Term || phrase.role == Role::Name).then_some(phrase.role)
    }
}

/// The terms of each group among `shapes`, which are terms, groups or alternatives.
fn groups_in(shapes: &[Shape]) -> Vec<&[Shape]> {
    match shapes.first() {
        None => Vec::new(),
        Some(first) if first.target.level == Level::Terms => vec![shapes],
        Some(_) => shapes.iter().flat_map(|member| groups_in(&member.inside)).collect(),
    }
}

/// The term that `shape` is read as.
pub(super) fn term_for(shape: &Shape) -> Term {
    let mut term = match &shape.form {
        Form::Atom(atom) => atom.clone().into(),
        Form::Bracketed(bracket) => match groups_in(&shape.inside)[..] {
            [[only]] if only.inside.is_empty() => {
                Term::bracketed(*bracket, [Group::new([term_for(only)])])
            }
            _ => Term::bracketed(*bracket, []),
        },
        Form::Block => Term::block([]),
        Form::Alternatives => Term::alternatives([]),
        _ => stand_in(),
    };
    term.touches_previous = shape.touches_previous;
    term
}
