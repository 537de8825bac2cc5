//! Random inputs, and the laws that must hold for them, as assertions. Property tests, fuzz targets and
//! benchmarks all use this crate, which sits below every other and is not published.

pub mod batch;
mod choices;
pub mod comments;
pub mod fuzz;
pub mod generate;
pub mod laws;
mod meant;
pub mod rewriting;
mod samples;
mod suites;
mod writable;

pub use choices::{Choices, for_all};
pub use samples::{Sample, samples};
use shrub_syntax::Notation;

/// The notations that are not shrubbery.
pub const RELATIVES: [Notation; 4] =
    [Notation::Sapling, Notation::Bangra, Notation::Tuplex, Notation::Formula];

/// Runs the Rust examples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/rewriting.md")]
struct Manual;

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;
