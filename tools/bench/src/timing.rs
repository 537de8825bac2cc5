//! Times work. The least time counts, since whatever else a machine does can only add to it.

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

/// Prints the speed of each entrant, as a multiple of the first's. They take turns, so that a slow spell of
/// the machine falls on all alike.
pub(crate) fn race(rounds: usize, entrants: &[Entrant<'_>]) {
    let mut speeds = vec![0f64; entrants.len()];
    for _ in 0..rounds {
        for (entrant, speed) in entrants.iter().zip(&mut speeds) {
            *speed = speed.max(entrant.bytes as f64 / 1e6 / seconds(1, &entrant.work));
        }
    }
    println!("  {:<46} {:>6.1} MB/s", entrants[0].name, speeds[0]);
    for (entrant, speed) in entrants.iter().zip(&speeds).skip(1) {
        println!("    {:<44} {speed:>6.1} MB/s {:>6.2} times", entrant.name, speed / speeds[0]);
    }
}
