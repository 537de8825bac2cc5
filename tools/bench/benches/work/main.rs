//! Formatting, editing, reparsing and the server, each beside its own baseline from the same run.
//!
//! An argument runs only the parts whose names hold it.

mod growth;
mod keystrokes;
mod server;

use std::time::Instant;

use shrub_fmt::Options;
use shrub_syntax::{Document, Notation};

fn main() {
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let parts: [(&str, fn()); 4] = [
        ("server", server::run),
        ("format", format),
        ("growth", growth::run),
        ("keystrokes", keystrokes::run),
    ];
    for (name, run) in parts.into_iter().filter(|(name, _)| name.contains(&wanted)) {
        println!("{name}");
        run();
    }
}

/// The least time that `work` takes in `runs` runs.
fn seconds<T>(runs: usize, mut work: impl FnMut() -> T) -> f64 {
    let once = |_| {
        let start = Instant::now();
        drop(std::hint::black_box(work()));
        start.elapsed().as_secs_f64()
    };
    (0..runs).map(once).fold(f64::INFINITY, f64::min)
}

fn parse(text: &str) -> Document {
    Document::parse(text, Notation::Shrubbery)
}

fn format() {
    let (texts, options) = (shrub_bench::rhombus(), Options::default());
    let speed = |work: &dyn Fn(&str)| {
        shrub_bench::size(&texts) as f64 / 1e6 / seconds(5, || texts.iter().for_each(|text| work(text)))
    };
    let parsing = speed(&|text| drop(parse(text)));
    println!("  parse: {parsing:.1} MB/s");
    let checking = speed(&|text| drop(shrub_fmt::is_formatted(&parse(text), &options)));
    println!("  parse and check the format: {checking:.1} MB/s, {:.1} times as long", parsing / checking);
    let formatting = speed(&|text| drop(shrub_fmt::format(&parse(text), &options)));
    println!("  parse, format and verify: {formatting:.1} MB/s, {:.1} times as long", parsing / formatting);
}
