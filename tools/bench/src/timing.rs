//! Times work.

use std::time::Instant;

/// The least time that `work` takes in `runs` runs.
pub(crate) fn seconds<T>(runs: usize, mut work: impl FnMut() -> T) -> f64 {
    let once = |_| {
        let start = Instant::now();
        drop(std::hint::black_box(work()));
        start.elapsed().as_secs_f64()
    };
    (0..runs).map(once).fold(f64::INFINITY, f64::min)
}

/// Some work on a number of bytes.
pub(crate) struct Entrant<'a> {
    name: String,
    bytes: usize,
    work: Box<dyn Fn() + 'a>,
}

impl<'a> Entrant<'a> {
    pub(crate) fn new(name: impl Into<String>, bytes: usize, work: impl Fn() + 'a) -> Self {
        Entrant { name: name.into(), bytes, work: Box::new(work) }
    }
}

/// Every sample lasts at least this many seconds, so that short work cannot slip between a machine's slow spells.
const SAMPLE: f64 = 0.8;

/// Enough for a steady median on a shared machine.
pub(crate) const ROUNDS: usize = 21;

impl Entrant<'_> {
    /// In MB/s.
    fn sample(&self) -> f64 {
        let (start, mut runs) = (Instant::now(), 0);
        while start.elapsed().as_secs_f64() < SAMPLE {
            (self.work)();
            runs += 1;
        }
        (runs * self.bytes) as f64 / 1e6 / start.elapsed().as_secs_f64()
    }
}

/// The least, the median and the greatest.
fn spread(values: impl Iterator<Item = f64>) -> [f64; 3] {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    [0, values.len() / 2, values.len() - 1].map(|index| values[index])
}

/// Lets the entrants take turns, and prints for each its median speed and its ratio to the first within a round.
pub(crate) fn race(rounds: usize, entrants: &[Entrant<'_>]) {
    let rounds: Vec<Vec<_>> =
        (0..rounds).map(|_| entrants.iter().map(Entrant::sample).collect()).collect();
    let speed = |index: usize| spread(rounds.iter().map(|round| round[index]))[1];
    println!("  {:<46} {:>6.1} MB/s", entrants[0].name, speed(0));
    for (index, entrant) in entrants.iter().enumerate().skip(1) {
        let [least, ratio, most] = spread(rounds.iter().map(|round| round[index] / round[0]));
        println!(
            "    {:<44} {:>6.1} MB/s {ratio:>6.2} times ({least:.2} to {most:.2})",
            entrant.name,
            speed(index)
        );
    }
}
