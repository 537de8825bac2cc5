//! Runs a command over many inputs in parallel, and prints their reports in order.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;

use crate::files::{InputArgs, Reading, Source};
use crate::report::Report;
use crate::terminal::{Printer, Progress};

/// As much as a main thread has, which is ample for nesting at the limit.
const STACK_SIZE: usize = 8 << 20;

/// Reports that wait for earlier ones. Whichever thread fills the gap prints them, so none has to be woken.
struct Queue {
    printer: Printer,
    waiting: BTreeMap<usize, Option<Report>>,
    next: usize,
}

/// What a command prints for standard input, which decides what becomes of input that is excluded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Prints {
    /// Its new text, so excluded input passes through unchanged.
    Code,
    /// Something about it, so for excluded input nothing.
    Facts,
}

/// Gives each input to `work`. The printer is returned for the command's closing words.
pub(crate) fn run(
    args: &InputArgs,
    prints: Prints,
    work: impl Fn(Source) -> Report + Sync,
) -> Printer {
    let (inputs, mut printer) = (args.inputs(), Printer::new());
    if let Some(warning) = args.warning() {
        printer.warn(warning);
    }
    let (progress, taken) = (Progress::start(inputs.len()), AtomicUsize::new(0));
    let queue = Mutex::new(Queue { printer, waiting: BTreeMap::new(), next: 0 });
    let work_until_done = || loop {
        let index = taken.fetch_add(1, Ordering::Relaxed);
        let Some(input) = inputs.get(index) else { break };
        let report = match input.as_ref().map_err(String::clone).and_then(|input| args.read(input))
        {
            Ok(Reading::Source(source)) => Some(work(source)),
            Ok(Reading::Excluded(output)) if prints == Prints::Code => {
                Some(Report { output, ..Report::default() })
            }
            Ok(Reading::Excluded(_) | Reading::PassedOver) => None,
            Err(message) => Some(Report::failure(message)),
        };
        progress.advance();
        queue.lock().unwrap_or_else(PoisonError::into_inner).add(index, report, &progress);
    };
    let threads = thread::available_parallelism().map_or(1, usize::from).min(inputs.len());
    thread::scope(|scope| {
        for _ in 1..threads {
            // A thread that cannot be had leaves more for the others.
            let _ =
                thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work_until_done);
        }
        work_until_done();
    });
    let mut printer = queue.into_inner().unwrap_or_else(PoisonError::into_inner).printer;
    if printer.files == 0 && !args.is_filter() {
        printer.warn(&args.how_to_choose_files());
    }
    printer
}

impl Queue {
    fn add(&mut self, index: usize, report: Option<Report>, progress: &Progress) {
        self.waiting.insert(index, report);
        while let Some(report) = self.waiting.remove(&self.next) {
            self.next += 1;
            match report {
                Some(report) if report.is_silent() => self.printer.print(report),
                Some(report) => progress.make_way(|| self.printer.print(report)),
                None => {}
            }
        }
    }
}
