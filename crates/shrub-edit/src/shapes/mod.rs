//! What a pattern or a template is made of: shapes to match, and slots to fill.

mod computed;
mod read;
mod warnings;

use std::ops::RangeInclusive;

use shrub_group::{Atom, Bracket};
use shrub_syntax::{Notation, SyntaxToken, TextRange};

pub(crate) use self::computed::Piece;
use crate::error::CodeError;
use crate::fragment::Fragment;
use crate::target::{Level, Target};

/// A pattern or a template.
#[derive(Debug)]
pub(crate) struct Parsed {
    pub(crate) fragment: Fragment,
    pub(crate) shapes: Shapes,
}

impl Parsed {
    pub(crate) fn read(text: &str, notation: Notation, holes: Holes) -> Result<Parsed, CodeError> {
        let fragment = match holes {
            Holes::Literal => Fragment::parse(text, notation)?,
            Holes::Pattern | Holes::Template => Fragment::parse_with_holes(text, notation)?,
        };
        let shapes = read::read(&fragment, holes)?;
        Ok(Parsed { fragment, shapes })
    }

    pub(crate) fn comments(&self) -> Vec<SyntaxToken> {
        let all = self.fragment.document.syntax().descendants_with_tokens();
        all.filter_map(|element| element.into_token())
            .filter(|token| token.kind().is_comment())
            .collect()
    }
}

/// Whether `$` and `...` make holes, and what for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Holes {
    Pattern,
    Template,
    Literal,
}

#[derive(Debug, Default)]
pub(crate) struct Shapes {
    /// The terms of the only group, or else the groups.
    pub(crate) top: Vec<Shape>,
    pub(crate) count: usize,
    pub(crate) names: Vec<Name>,
    pub(crate) uses_name_twice: bool,
    pub(crate) first_anonymous: Option<TextRange>,
    pub(crate) slots: Vec<Slot>,
    /// Text that every match has.
    pub(crate) words: Vec<String>,
}

#[derive(Debug)]
pub(crate) struct Name {
    pub(crate) name: String,
    /// Those of its first use.
    pub(crate) range: TextRange,
    pub(crate) shape: usize,
    /// The ids of the repetitions around it, outermost first.
    pub(crate) within: Vec<usize>,
    /// What it repeats, if `...` follows it directly.
    pub(crate) repeats: Option<Level>,
}

/// A part of a template that stands for other code.
#[derive(Debug)]
pub(crate) struct Slot {
    /// The id of its shape.
    pub(crate) shape: usize,
    pub(crate) target: Target,
    /// The ids of the repetitions around it, outermost first.
    pub(crate) within: Vec<usize>,
    pub(crate) filling: Filling,
}

#[derive(Debug)]
pub(crate) enum Filling {
    Hole(Use),
    /// This part of the template, once for each round.
    Repetition(Target),
    Operator(String),
    Computed(Vec<Piece<Use>>),
    /// What the pattern's shapes from the one id to the other have matched.
    Echo(RangeInclusive<usize>),
    /// An at-form with this head, and with what the pattern's shape `text` has matched.
    AtCall {
        head: String,
        text: usize,
    },
    /// An escape of a text that is written anew.
    Escape,
}

/// One use of a name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Use {
    /// Its index among the names.
    pub(crate) name: usize,
    /// What it repeats, if `...` follows it directly.
    pub(crate) repeats: Option<Level>,
}

/// A term, a group or an alternative of a pattern, or a hole for some.
#[derive(Debug)]
pub(crate) struct Shape {
    pub(crate) id: usize,
    pub(crate) form: Form,
    pub(crate) inside: Vec<Shape>,
    pub(crate) target: Target,
    pub(crate) touches_previous: bool,
    pub(crate) spans_lines: bool,
    /// The text of an atom.
    pub(crate) spelling: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Form {
    Atom(Atom),
    Bracketed(Bracket),
    Block,
    Alternatives,
    /// A group, or one alternative.
    Member,
    /// With the index of its name, unless it is `$_`.
    Hole(Option<usize>, Extent),
    /// Any number of members that each have the one shape inside it, as in `box($a), ...`.
    Repetition,
    /// A name that a template puts together.
    Computed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Extent {
    One,
    Rest,
    Any,
}

impl Shapes {
    /// The shape with this id.
    pub(crate) fn get(&self, id: usize) -> Option<&Shape> {
        let mut list = &self.top;
        loop {
            let shape = list.iter().rfind(|shape| shape.id <= id)?;
            if shape.id == id {
                return Some(shape);
            }
            list = &shape.inside;
        }
    }

    /// The bracket that the shape with this id is directly in, as groups or as all of one.
    pub(crate) fn bracket_around(&self, id: usize) -> Option<Bracket> {
        let is_it = |member: &Shape| {
            member.id == id || matches!(&member.inside[..], [only] if only.id == id)
        };
        (0..id).filter_map(|outer| self.get(outer)).find_map(|outer| match outer.form {
            Form::Bracketed(bracket) if outer.inside.iter().any(is_it) => Some(bracket),
            _ => None,
        })
    }

    pub(crate) fn index_of(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|hole| hole.name == name)
    }
}

impl Shape {
    /// Whether it stands for any number of members.
    pub(crate) fn repeats(&self) -> bool {
        matches!(self.form, Form::Hole(_, Extent::Any) | Form::Repetition)
    }

    /// Whether it stands for exactly one member of its list.
    pub(crate) fn is_one(&self) -> bool {
        !self.repeats() && !matches!(self.form, Form::Hole(_, Extent::Rest))
    }

    pub(crate) fn has_hole(&self) -> bool {
        matches!(self.form, Form::Hole(..) | Form::Computed)
            || self.inside.iter().any(Shape::has_hole)
    }
}

impl Slot {
    /// Whether it lies in `part` of its template. `None` is all of that.
    pub(crate) fn is_in(&self, part: Option<Target>) -> bool {
        part.is_none_or(|part| part.range.contains_range(self.target.range))
    }

    /// The names that it is filled from, leaving aside the slots inside it.
    pub(crate) fn uses(&self) -> Vec<Use> {
        match &self.filling {
            Filling::Hole(used) => vec![*used],
            Filling::Computed(pieces) => {
                let used = |piece: &Piece<Use>| match piece {
                    Piece::Hole(used) => Some(*used),
                    _ => None,
                };
                pieces.iter().filter_map(used).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Name {
    /// The ids of the shapes that make it repeat, outermost first.
    pub(crate) fn lists(&self) -> Vec<usize> {
        self.within.iter().copied().chain(self.repeats.map(|_| self.shape)).collect()
    }

    /// How it has to be written.
    pub(crate) fn spelling(&self) -> String {
        match self.repeats {
            None => format!("`${}`", self.name),
            Some(Level::Terms) => format!("`${} ...`", self.name),
            Some(Level::Groups) => {
                format!("`${0}, ...`, or `${0}` with `...` on the next line", self.name)
            }
            Some(Level::Alternatives) => format!("`| ${} | ...`", self.name),
        }
    }
}
