//! The parentheses that one match gets.

use std::collections::HashSet;
use std::sync::{LazyLock, OnceLock};

use shrub_syntax::{Document, Notation};

use crate::code::Code;
use crate::list::{List, Span};
use crate::template::Template;

#[derive(Clone, Debug, Default)]
pub(crate) struct Parentheses {
    pub(super) captures: HashSet<Hole>,
    pub(super) is_around_all: bool,
}

/// A hole of the template, in one round of each repetition around it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Hole {
    /// The id of its shape.
    pub(super) shape: usize,
    pub(super) rounds: Vec<usize>,
}

/// A match, with what each hole of the template gets from it.
pub(crate) struct Filling<'t> {
    pub(crate) matched: Span<'t>,
    /// Those of the pattern, in order.
    pub(crate) captures: Vec<Span<'t>>,
    pub(crate) placements: Vec<Placement<'t>>,
}

/// A capture in a hole of the template.
pub(crate) struct Placement<'t> {
    pub(super) hole: Hole,
    pub(super) captured: Span<'t>,
}

impl<'t> Placement<'t> {
    /// `rounds` has each repetition around the hole `shape` with the number of its round.
    pub(crate) fn new(shape: usize, rounds: &[(usize, usize)], captured: Span<'t>) -> Self {
        let rounds = rounds.iter().map(|&(_, number)| number).collect();
        Placement { hole: Hole { shape, rounds }, captured: captured.as_terms() }
    }

    pub(crate) fn has_several_groups(&self) -> bool {
        matches!(self.captured.members(), List::Groups([_, _, ..]))
    }
}

impl Parentheses {
    /// `code`, which is that of `placement`, with any parentheses that it needs.
    pub(crate) fn around_capture(
        &self,
        placement: &Placement<'_>,
        code: Code,
        document: &Document,
    ) -> Code {
        if self.captures.contains(&placement.hole) { enclose(code, document) } else { code }
    }

    /// Whether `placements` has every capture that needs parentheses.
    pub(crate) fn are_among(&self, placements: &[Placement<'_>]) -> bool {
        let enclosed =
            placements.iter().filter(|placement| self.captures.contains(&placement.hole));
        enclosed.count() == self.captures.len()
    }

    pub(crate) fn go_around_all(&self) -> bool {
        self.is_around_all
    }
}

/// `code` in parentheses.
pub(crate) fn enclose(code: Code, document: &Document) -> Code {
    // The editor reads each template that it meets once, so all matches share one.
    static TEMPLATES: LazyLock<Vec<OnceLock<Template>>> =
        LazyLock::new(|| Notation::ALL.iter().map(|_| OnceLock::new()).collect());
    let notation = document.notation();
    let index = Notation::ALL.iter().position(|&known| known == notation).unwrap_or(0);
    let template = TEMPLATES[index].get_or_init(|| {
        Template::parse("($x)", notation).expect("a notation that has a language has parentheses")
    });
    template.fill([("x", code)]).expect("its hole is `$x`")
}
