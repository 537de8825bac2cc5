//! Writes reports to the standard streams, and keeps their totals.

use std::collections::HashSet;
use std::io::{self, BufWriter, ErrorKind, Stdout, Write};

use serde_json::Value;

use super::sarif;
use super::stream::Stream;
use crate::report::{Record, Report, Status};

pub(crate) struct Printer {
    /// `None` once writing has failed.
    output: Option<BufWriter<Stdout>>,
    records: usize,
    said: HashSet<String>,
    pub(crate) status: Status,
    /// The inputs that were worked on.
    pub(crate) files: usize,
    /// The sum of the reports' counts, and the number of reports that had any.
    pub(crate) count: usize,
    pub(crate) files_counted: usize,
    pub(crate) warnings: usize,
    pub(crate) unchanged: usize,
    pub(crate) fixed: usize,
    passed_over: usize,
    sarif_results: Vec<Value>,
}

impl Printer {
    pub(crate) fn new() -> Self {
        let output = Some(BufWriter::with_capacity(1 << 16, io::stdout()));
        Printer {
            output,
            records: 0,
            said: HashSet::new(),
            status: Status::Clean,
            files: 0,
            count: 0,
            files_counted: 0,
            warnings: 0,
            unchanged: 0,
            fixed: 0,
            passed_over: 0,
            sarif_results: Vec::new(),
        }
    }

    /// Prints the one thing that a command has to say.
    pub(crate) fn only(report: Report) -> Status {
        let mut printer = Printer::new();
        printer.print(report);
        printer.finish()
    }

    pub(crate) fn print(&mut self, report: Report) {
        self.status = self.status.max(report.status);
        self.files += 1;
        self.count += report.count;
        self.files_counted += usize::from(report.count > 0);
        self.warnings += report.others.warnings;
        self.unchanged += report.others.unchanged;
        self.fixed += report.others.fixed;
        self.passed_over += report.others.passed_over;
        // A pattern that does not suit a notation is one error, however many files are in that.
        if !report.messages.is_empty() && self.said.insert(report.messages.clone()) {
            self.message(&report.messages);
        }
        self.write(|output| output.write_all(&report.output));
        if let Some(rest) = report.rest {
            self.write(|output| rest(output));
        }
        for record in report.records {
            match record {
                Record::Json(element) => {
                    let before = if self.records == 0 { "[" } else { "," };
                    self.write(|output| write!(output, "{before}\n{element}"));
                    self.records += 1;
                }
                Record::Sarif(result) => self.sarif_results.push(result),
            }
        }
        if Stream::Output.is_terminal() {
            self.write(Write::flush);
        }
    }

    /// Ends the array of records.
    pub(crate) fn close_records(&mut self) {
        let closer = if self.records == 0 { "[]" } else { "\n]" };
        self.write(|output| writeln!(output, "{closer}"));
    }

    pub(crate) fn print_sarif_log(&mut self) {
        let log = sarif::log(std::mem::take(&mut self.sarif_results), self.status);
        self.write(|output| writeln!(output, "{log:#}"));
    }

    /// The command's closing words, unless it had nothing to work on.
    pub(crate) fn summary(&mut self, text: &str) {
        if self.files > 0 {
            self.message(&format!("{text}\n"));
        }
    }

    pub(crate) fn summarize_passed_over(&mut self) {
        if self.passed_over > 0 {
            let places = crate::wording::counted(self.passed_over, "more place");
            self.summary(&format!("`--match terms` would take {places}"));
        }
    }

    pub(crate) fn warn(&mut self, text: &str) {
        self.message(&format!("warning: {text}\n"));
    }

    /// Writes to standard error, after all the output so far.
    fn message(&mut self, text: &str) {
        if !text.is_empty() {
            self.write(Write::flush);
            // There is nowhere left to report this failing.
            let _ = io::stderr().write_all(text.as_bytes());
        }
    }

    pub(crate) fn finish(mut self) -> Status {
        self.write(Write::flush);
        self.status
    }

    fn write(&mut self, action: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>) {
        let Some(Err(error)) = self.output.as_mut().map(action) else { return };
        self.output = None;
        // A reader that has seen enough, as `head` does, is no failure.
        if error.kind() != ErrorKind::BrokenPipe {
            self.status = Status::Failure;
            self.message(&format!("error: cannot write to standard output: {error}\n"));
        }
    }
}
