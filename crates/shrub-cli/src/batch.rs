//! Runs a command over many inputs in parallel, and prints their reports in order.

use std::collections::BTreeMap;
use std::sync::mpsc;

use rayon::iter::{ParallelBridge, ParallelIterator};

use crate::files::{Input, InputArgs, Source};
use crate::report::Report;
use crate::terminal::Printer;

/// As much as a main thread has, which is ample for nesting at the limit.
const STACK_SIZE: usize = 8 << 20;

/// Gives each input to `work`. The printer is returned for the command's closing words.
pub(crate) fn run(args: &InputArgs, work: impl Fn(Source) -> Report + Sync) -> Printer {
    let mut printer = Printer::new();
    let inputs = args.inputs();
    let report = |input: &Result<Input, String>| match input
        .as_ref()
        .map_err(String::clone)
        .and_then(|input| args.read(input))
    {
        Ok(source) => source.map(&work),
        Err(message) => Some(Report::failure(message)),
    };
    let threads = std::thread::available_parallelism().map_or(1, usize::from).min(inputs.len());
    let pool = (threads > 1)
        .then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_SIZE).build());
    let Some(Ok(pool)) = pool else {
        inputs.iter().filter_map(report).for_each(|report| printer.print(report));
        return printer;
    };
    let (sender, receiver) = mpsc::channel();
    pool.in_place_scope(|scope| {
        scope.spawn(|_| {
            inputs.iter().enumerate().par_bridge().for_each_with(sender, |sender, (index, input)| {
                sender.send((index, report(input))).expect("the receiver outlives the senders");
            });
        });
        let (mut waiting, mut next) = (BTreeMap::new(), 0);
        for (index, report) in receiver {
            waiting.insert(index, report);
            while let Some(report) = waiting.remove(&next) {
                report.into_iter().for_each(|report| printer.print(report));
                next += 1;
            }
        }
    });
    printer
}
