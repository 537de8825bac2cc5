//! How things are shown.

mod diff;
mod finding;
mod formats;
mod github;
mod matches;
mod printer;
mod progress;
mod reporter;
mod sarif;
mod snippet;
mod stream;

pub(crate) use self::diff::show_diff;
pub(crate) use self::finding::{Finding, Level, syntax_findings, tally};
pub(crate) use self::formats::Format;
pub(crate) use self::matches::show_match;
pub(crate) use self::printer::Printer;
pub(crate) use self::progress::Progress;
pub(crate) use self::reporter::Reporter;
pub(crate) use self::stream::Stream;
