//! Both generations of shrubbery, which are spaced alike.

mod gaps;
mod indented;
mod proposal;
mod settled;
mod today;

pub(super) use self::proposal::Proposal;
pub(super) use self::today::Today;
