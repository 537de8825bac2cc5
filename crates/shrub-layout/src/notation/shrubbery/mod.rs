//! Both generations of shrubbery. `mend` and `write` serve both, and ask a `Generation` where they
//! differ.

mod context;
mod generation;
mod mend;
mod proposal;
mod today;
mod write;

pub(super) use self::proposal::Proposal;
pub(super) use self::today::Today;
