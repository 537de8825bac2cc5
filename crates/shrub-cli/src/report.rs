//! What the work on one input has to say, held until it is that input's turn to print.

use std::fmt::Display;
use std::io::{self, Write};

use serde_json::Value;

use crate::wording::escaped;

/// The exit code. Of several, the worst counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    #[default]
    Clean = 0,
    Findings = 1,
    Failure = 2,
}

pub(crate) type Writing = dyn FnOnce(&mut dyn Write) -> io::Result<()> + Send;

/// Part of a document on standard output that all the reports share.
pub(crate) enum Record {
    /// An element of a JSON array, which is printed as it comes.
    Json(String),
    /// A result in a SARIF log, which is printed at the end.
    Sarif(Value),
}

impl Record {
    pub(crate) fn json(value: Value) -> Record {
        Record::Json(value.to_string())
    }
}

#[derive(Default)]
pub(crate) struct Report {
    pub(crate) status: Status,
    /// For standard output, byte for byte.
    pub(crate) output: Vec<u8>,
    /// Writes what follows `output` and is too much to hold.
    pub(crate) rest: Option<Box<Writing>>,
    pub(crate) records: Vec<Record>,
    /// For standard error.
    pub(crate) messages: String,
    /// How many of what the command counts: errors, matches, changed files.
    pub(crate) count: usize,
    /// Boxed, since a report is also the error of many results.
    pub(crate) others: Box<OtherCounts>,
}

/// What a summary tells besides the main count.
#[derive(Default)]
pub(crate) struct OtherCounts {
    pub(crate) warnings: usize,
    /// The matches that were already as the template has them.
    pub(crate) unchanged: usize,
    /// The files that `--fix` has changed.
    pub(crate) fixed: usize,
    /// The further matches that `--match terms` would have.
    pub(crate) passed_over: usize,
}

impl Report {
    pub(crate) fn failure(message: impl Display) -> Report {
        let mut report = Report::default();
        report.fail(message);
        report
    }

    pub(crate) fn fail(&mut self, message: impl Display) {
        self.messages += &format!("error: {}\n", escaped(&message.to_string()));
        self.raise(Status::Failure);
    }

    pub(crate) fn note(&mut self, message: impl Display) {
        self.messages += &format!("note: {}\n", escaped(&message.to_string()));
    }

    pub(crate) fn is_silent(&self) -> bool {
        self.output.is_empty()
            && self.rest.is_none()
            && self.records.is_empty()
            && self.messages.is_empty()
    }

    pub(crate) fn raise(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    pub(crate) fn print(&mut self, text: impl AsRef<str>) {
        self.output.extend_from_slice(text.as_ref().as_bytes());
    }
}
