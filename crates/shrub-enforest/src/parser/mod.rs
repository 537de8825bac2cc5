//! A Pratt parser with vertical stacking. It keeps its own stack, so a chain of operators may be any length.
//!
//! An expression of precedence zero that starts a line leaves a *mark* at its column, if that is right of the
//! mark around it. No operator that starts a line at or left of the active mark continues an expression, and an
//! expression that starts a line at the mark is stacked under the one before.

mod errors;
mod form;
mod terms;

use shrub_group::Bracket;
use shrub_syntax::{TextRange, TextSize};

use self::form::Form;
pub(crate) use self::terms::Builder;
use crate::forest::Id;
use crate::item::Item;
use crate::operator::{Part, power};
use crate::{Associativity, Kind, Operator};

/// The expression of `items`, of which there must be some. `mark` is the one that is active around them.
fn expression(builder: &mut Builder<'_>, items: &[Item<'_>], mark: Option<u32>) -> Id {
    let mut parser = Parser { builder, items, at: 0, frames: Vec::new(), last_error: None };
    let mut state = parser.open(None, 0, mark);
    loop {
        state = match state {
            State::Operand => parser.operand(),
            State::Within(form) => parser.carry_on(form),
            State::After(left) => parser.after(left),
            State::Done(whole) => return whole,
        };
    }
}

struct Parser<'p, 'a> {
    builder: &'p mut Builder<'a>,
    items: &'p [Item<'p>],
    at: usize,
    /// The whole expression, then each operand that is being read within it.
    frames: Vec<Frame<'a>>,
    /// The index of the item at which the last error was found.
    last_error: Option<usize>,
}

struct Frame<'a> {
    /// The form that this is an operand of.
    form: Option<Form<'a>>,
    /// The power that an operator must exceed to be part of it.
    floor: u32,
    mark: Option<u32>,
    owns_mark: bool,
    /// The entries of its stack so far.
    stacked: Vec<Operand>,
    /// The nearest frame whose form may have a further part, which then is not an operator.
    awaiting: Option<usize>,
    /// What came before an error in the current entry.
    stranded: Vec<Operand>,
}

#[derive(Clone, Copy)]
struct Operand {
    id: Id,
    /// With any parentheses around it.
    start: TextSize,
    /// The precedence of its operator, if that does not associate.
    unchainable: Option<u16>,
}

enum State<'a> {
    Operand,
    Within(Form<'a>),
    After(Operand),
    Done(Id),
}

impl<'p, 'a> Parser<'p, 'a> {
    fn next(&self) -> Option<&'p Item<'p>> {
        self.items.get(self.at)
    }

    /// The end of the last item taken.
    fn end(&self) -> TextSize {
        self.items[..self.at].last().map_or(self.items[0].range.start(), |last| last.range.end())
    }

    fn frame(&mut self) -> &mut Frame<'a> {
        self.frames.last_mut().expect("the whole expression has a frame")
    }

    fn mark(&self) -> Option<u32> {
        self.frames.last().and_then(|frame| frame.mark)
    }

    /// A node from `start` through the last item taken.
    fn node(
        &mut self,
        kind: Kind,
        start: TextSize,
        operands: impl IntoIterator<Item = Id>,
    ) -> Operand {
        let range = TextRange::new(start, self.end().max(start));
        Operand { id: self.builder.forest.add(kind, range, operands), start, unchainable: None }
    }

    /// Takes the next item as a term of its own.
    fn term(&mut self, item: &Item<'_>) -> Operand {
        self.at += 1;
        Operand {
            id: self.builder.term(item.term, self.mark()),
            start: item.range.start(),
            unchainable: None,
        }
    }

    /// Starts on an operand of `form`, or on the whole expression.
    fn open(&mut self, form: Option<Form<'a>>, floor: u32, outer_mark: Option<u32>) -> State<'a> {
        let own_mark = self
            .next()
            .and_then(|first| first.column)
            .filter(|&column| floor == 0 && Some(column) > outer_mark);
        let may_go_on = form.as_ref().is_some_and(|form| form.later_parts().next().is_some());
        let awaiting = if may_go_on {
            Some(self.frames.len())
        } else {
            self.frames.last().and_then(|outer| outer.awaiting)
        };
        let (mark, owns_mark) = (own_mark.or(outer_mark), own_mark.is_some());
        self.frames.push(Frame {
            form,
            floor,
            mark,
            owns_mark,
            stacked: Vec::new(),
            awaiting,
            stranded: Vec::new(),
        });
        State::Operand
    }

    fn can_start(&self, item: &Item<'_>) -> bool {
        match &item.part {
            Some(part) if self.builder.operators.leading.contains_key(part) => true,
            Some(Part::Word(_)) => false,
            Some(Part::Bracket(Bracket::Braces)) => !self.builder.is_formula(),
            _ => true,
        }
    }

    /// Whether `item` can follow an operand.
    fn is_operator(&self, item: &Item<'_>) -> bool {
        item.part.as_ref().is_some_and(|part| self.builder.operators.following.contains_key(part))
    }

    /// Whether the active mark keeps `item` from continuing an expression.
    fn is_cut_off(&self, item: &Item<'_>) -> bool {
        item.column.is_some_and(|column| Some(column) <= self.mark())
    }

    fn is_awaited(&self, item: &Item<'_>) -> bool {
        let form = self.frames.last().and_then(|frame| self.frames[frame.awaiting?].form.as_ref());
        form.is_some_and(|form| form.later_parts().any(|part| Some(part) == item.part.as_ref()))
    }

    fn operand(&mut self) -> State<'a> {
        let Some(item) = self.next().filter(|item| self.can_start(item)) else {
            return self.missing_operand();
        };
        match item.part.as_ref().and_then(|part| self.builder.operators.leading.get(part)) {
            Some(forms) => State::Within(Form::new(forms, item.range.start(), None)),
            None => State::After(self.term(item)),
        }
    }

    fn after(&mut self, left: Operand) -> State<'a> {
        let next = self.next();
        if let Some(item) = next.filter(|item| !self.is_cut_off(item) && !self.is_awaited(item))
            && let Some(state) = self.extend(left, item)
        {
            return state;
        }
        let is_stacked = next.is_some_and(|item| {
            item.column.is_some()
                && item.column == self.mark()
                && (self.can_start(item) || self.is_operator(item) && !self.is_awaited(item))
        }) && self.frame().owns_mark;
        if let Some(item) = next.filter(|_| !is_stacked && self.frames.len() == 1) {
            return self.leftover(left, item);
        }
        let stranded = std::mem::take(&mut self.frame().stranded);
        let entry = self.joined(Kind::Error, stranded, left);
        if is_stacked {
            self.frame().stacked.push(entry);
            return State::Operand;
        }
        let Frame { form, stacked, .. } =
            self.frames.pop().expect("the whole expression has a frame");
        let whole = self.joined(Kind::Stack, stacked, entry);
        form.map_or(State::Done(whole.id), |form| State::Within(form.with_operand(whole.id)))
    }

    /// `last` alone, or a node of `kind` with `earlier` and `last`.
    fn joined(&mut self, kind: Kind, earlier: Vec<Operand>, last: Operand) -> Operand {
        earlier.first().map_or(last, |first| {
            self.node(kind, first.start, earlier.iter().chain([&last]).map(|one| one.id))
        })
    }

    /// Carries `left` on with `item`, if that binds tightly enough.
    fn extend(&mut self, left: Operand, item: &Item<'_>) -> Option<State<'a>> {
        let (part, floor) = (item.part.as_ref()?, self.frame().floor);
        if let Some(forms) = self.builder.operators.following.get(part) {
            let Operator { precedence, associativity, .. } = forms[0];
            if power(precedence) <= floor {
                return None;
            } else if left.unchainable == Some(precedence) && associativity == Associativity::None {
                self.chained(item);
            }
            return Some(State::Within(Form::new(forms, left.start, Some(left.id))));
        }
        // Only shrubbery lets a space come before the arguments.
        let applies = power(Operator::CALL_PRECEDENCE) > floor
            && (item.term.touches_previous || self.builder.forest.notation.is_shrubbery());
        let (kind, rest) = match part {
            Part::Bracket(bracket @ (Bracket::Parens | Bracket::Brackets)) if applies => {
                self.at += 1;
                (
                    if *bracket == Bracket::Parens { Kind::Call } else { Kind::Index },
                    self.builder.content(item.term, self.mark()),
                )
            }
            Part::Block | Part::Alternatives if self.frames.len() == 1 => {
                (Kind::Clause, vec![self.term(item).id])
            }
            _ => return None,
        };
        Some(State::After(self.node(kind, left.start, [left.id].into_iter().chain(rest))))
    }
}
