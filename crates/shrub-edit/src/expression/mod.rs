//! Patterns and templates that know a language's expressions.
//!
//! Both halves rest on one fact: putting a name in the place of a whole phrase leaves the rest of a group's
//! reading as it was.
//!
//! - So where a match and each of its captures is a whole phrase, the code is grouped as the pattern is.
//! - And a rewrite keeps the meaning where each capture, and the filled template, is a whole phrase again. What is
//!   not gets parentheses.

mod assembled;
mod decisions;
mod fitting;
mod guide;
mod outline;
mod parentheses;
mod phrases;
mod surroundings;
#[cfg(test)]
mod tests;

pub(crate) use self::assembled::Assembly;
pub(crate) use self::decisions::{Decider, Decisions};
pub(crate) use self::fitting::{Judge, Vacancies};
pub(crate) use self::guide::{Guide, Takes};
pub(crate) use self::parentheses::{Filling, Parentheses, Placement, enclose};
pub(crate) use self::surroundings::{Surroundings, head_of};
