//! Decides which captures, and which filled templates, need parentheses.
//!
//! Inner matches come first. The terms that a match becomes are put in their place and that group is read: if they
//! are one phrase there, they need none. Whether they are depends only on the operators beside them, so one
//! reading serves all the places in a group.

use std::collections::{BTreeMap, HashMap};

use shrub_enforest::language::{Construct, Context, Phrase, Reading, Readings};
use shrub_group::Term;

use super::fitting::{Judge, is_annotated_name, role_of};
use super::outline::{GroupOutline, term_for};
use super::parentheses::{Filling, Hole, Parentheses, Placement};
use super::phrases::{hollow, is_open, is_operand, is_operator, is_split, parenthesized};
use crate::list::{List, Span};
use crate::shapes::Shape;
use crate::target::Target;

/// An operand of more terms gets parentheses unread, which keeps the rewrite of a long chain linear.
const MOST_TERMS: usize = 400;

/// For each match in a document, the parentheses that it needs.
#[derive(Default)]
pub(crate) struct Decisions(HashMap<Option<Target>, Parentheses>);

impl Decisions {
    pub(crate) fn of(&self, matched: Span<'_>) -> Parentheses {
        self.0.get(&matched.target()).cloned().unwrap_or_default()
    }
}

/// Takes the matches of a document, each before the one that it is in.
pub(crate) struct Decider<'t> {
    readings: &'t Readings<'t>,
    decisions: Decisions,
    /// The matches that have been filled but not yet put in their place, by their group and their start.
    unplaced: HashMap<*const Term, BTreeMap<usize, Filled<'t>>>,
}

/// What a match becomes.
struct Filled<'t> {
    matched: Span<'t>,
    terms: Vec<Term>,
    /// Whether they must stay one operand.
    is_operand: bool,
}

/// A group of the result. `O` names the owner of an operand.
pub(super) struct Draft<O> {
    pub(super) runs: Vec<Run<O>>,
}

pub(super) struct Run<O> {
    pub(super) terms: Vec<Term>,
    /// If they must stay one operand.
    pub(super) owner: Option<O>,
}

impl<'t> Decider<'t> {
    pub(crate) fn new(readings: &'t Readings<'t>) -> Self {
        Decider { readings, decisions: Decisions::default(), unplaced: HashMap::new() }
    }

    pub(crate) fn finish(mut self) -> Decisions {
        let outermost = self.unplaced.values().filter_map(|group| group.values().next());
        for list in Vec::from_iter(outermost.map(|filled| filled.matched.list)) {
            self.rewritten(Span::all(list));
        }
        self.decisions
    }

    /// Decides on the captures of a match, and keeps what it becomes for the group around it.
    pub(crate) fn add_filling(&mut self, judge: &Judge<'_, 't>, filling: &Filling<'t>) {
        let readings = self.readings;
        let (mut rewritten, mut captures) = (HashMap::new(), HashMap::new());
        for Placement { hole, captured } in &filling.placements {
            rewritten.entry(captured.target()).or_insert_with(|| self.rewritten(*captured));
            captures.insert(hole, *captured);
        }
        let (mut parentheses, mut top) = (Parentheses::default(), None);
        for group in &judge.outline.groups {
            for rounds in rounds_of(group, filling) {
                let run = |(index, shape): (usize, &Shape)| {
                    let hole = Hole { shape: shape.id, rounds: rounds.to_vec() };
                    let Some(&captured) = captures.get(&hole) else {
                        return Run::fixed([term_for(shape)]);
                    };
                    let is_operand = role_of(captured, readings).is_some_and(is_operand)
                        && group.role_at(index).is_some_and(is_operand);
                    Run {
                        terms: rewritten[&captured.target()].clone(),
                        owner: is_operand.then_some(hole),
                    }
                };
                let draft = Draft { runs: group.shapes.iter().enumerate().map(run).collect() };
                let (terms, enclosed) = draft.settle(group.context, readings);
                parentheses.captures.extend(enclosed);
                top.get_or_insert(terms);
            }
        }
        self.decisions.0.insert(filling.matched.target(), parentheses);
        self.add_result(filling.matched, top.unwrap_or_default(), judge.makes_operand());
    }

    /// Keeps the `terms` that `matched` becomes for the group around it.
    pub(super) fn add_result(&mut self, matched: Span<'t>, terms: Vec<Term>, are_operand: bool) {
        let is_operand = are_operand
            && role_of(matched, self.readings).is_some_and(is_operand)
            && !is_annotated_name(matched, self.readings);
        if let List::Terms(group) = matched.list {
            let filled = Filled { matched, terms, is_operand };
            self.unplaced.entry(group.as_ptr()).or_default().insert(matched.start, filled);
        }
    }

    /// The terms of `span` once the matches among them are rewritten, on whose parentheses this decides.
    pub(super) fn rewritten(&mut self, span: Span<'t>) -> Vec<Term> {
        let List::Terms(terms) = span.list else { return Vec::new() };
        let (mut runs, mut at) = (Vec::new(), span.start);
        let inner = self.unplaced.entry(terms.as_ptr()).or_default();
        for (start, filled) in inner.extract_if(span.start..span.end, |_, _| true) {
            runs.push(Run::fixed(terms[at.min(start)..start].iter().map(hollow)));
            runs.push(Run {
                terms: filled.terms,
                owner: filled.is_operand.then_some(filled.matched),
            });
            at = filled.matched.end;
        }
        runs.push(Run::fixed(terms[at.min(span.end)..span.end].iter().map(hollow)));
        let readings = self.readings;
        let own = readings.of(terms).filter(|_| span.members().len() == terms.len());
        let context = own.map_or(Context::TOP, |(standing, _)| standing.context);
        let (terms, enclosed) = Draft { runs }.settle(context, readings);
        for matched in enclosed {
            self.decisions.0.entry(matched.target()).or_default().is_around_all = true;
        }
        terms
    }
}

/// The rounds in which `group` of the template is filled. One with no hole of its own is taken once.
fn rounds_of<'f>(group: &GroupOutline<'_>, filling: &'f Filling<'_>) -> Vec<&'f [usize]> {
    let is_own = |hole: &&Hole| group.shapes.iter().any(|shape| shape.id == hole.shape);
    let holes = filling.placements.iter().map(|placement| &placement.hole);
    let mut rounds: Vec<_> = holes.filter(is_own).map(|hole| &hole.rounds[..]).collect();
    rounds.dedup();
    if rounds.is_empty() { vec![&[]] } else { rounds }
}

/// The indices of the words that part the pieces of the forms in `reading`, as `=` and `in` do.
fn inner_words(reading: &Reading) -> Vec<usize> {
    let is_form =
        |phrase: &&Phrase| matches!(phrase.construct, Construct::Form(_) | Construct::Clause);
    let terms_of = |part: usize| &reading.phrases()[part].terms;
    let neighbours =
        reading.phrases().iter().filter(is_form).flat_map(|form| form.parts().windows(2));
    neighbours.flat_map(|pair| terms_of(pair[0]).end..terms_of(pair[1]).start).collect()
}

impl<O> Run<O> {
    pub(super) fn fixed(terms: impl IntoIterator<Item = Term>) -> Self {
        Run { terms: terms.into_iter().collect(), owner: None }
    }

    fn enclose(&mut self, enclosed: &mut Vec<O>) {
        self.terms = vec![parenthesized()];
        enclosed.extend(self.owner.take());
    }
}

impl<O> Draft<O> {
    /// Its terms, with parentheses for each operand that needs them, and the owners of those.
    pub(super) fn settle(
        mut self,
        context: Context,
        readings: &Readings<'_>,
    ) -> (Vec<Term>, Vec<O>) {
        self.runs.retain(|run| !run.terms.is_empty());
        let (count, mut enclosed) = (self.runs.len(), Vec::new());
        for (index, run) in self.runs.iter_mut().enumerate() {
            let is_whole = count == 1 && !is_split(&run.terms, context, readings);
            // The range `..` is one term, but takes what follows for its operand.
            let is_closed = matches!(&run.terms[..], [only] if !is_operator(only));
            run.owner.take_if(|_| is_whole || is_closed);
            let takes_in_next = index + 1 < count && is_open(&run.terms);
            if run.owner.is_some() && (takes_in_next || run.terms.len() > MOST_TERMS) {
                run.enclose(&mut enclosed);
            }
        }
        if self.runs.iter().any(|run| run.owner.is_some()) {
            let terms: Vec<_> =
                self.runs.iter().flat_map(|run| run.terms.iter().cloned()).collect();
            let reading = readings.grammar().read(&terms, context);
            let (words, mut place) = (inner_words(&reading), 0..0);
            for run in &mut self.runs {
                place = place.end..place.end + run.terms.len();
                let is_phrase =
                    reading.phrase_of(place.clone()).is_some_and(|phrase| is_operand(phrase.role));
                // A form cannot tell its own `=` from a second one: `def a = (bind b = c: d)`.
                let is_repeated =
                    |&at: &usize| !place.contains(&at) && run.terms.contains(&terms[at]);
                if run.owner.is_some() && (!is_phrase || words.iter().any(is_repeated)) {
                    run.enclose(&mut enclosed);
                }
            }
        }
        (self.runs.into_iter().flat_map(|run| run.terms).collect(), enclosed)
    }
}
