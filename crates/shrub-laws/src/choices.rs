use proptest::prelude::any;
use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};

/// A source of decisions. Generators take the simplest option for a zero, and get zeros once the bytes run
/// out, so shrinking the bytes shrinks whatever was made from them.
pub struct Choices<'a>(std::slice::Iter<'a, u8>);

impl<'a> Choices<'a> {
    /// Decides by `bytes`.
    pub fn new(bytes: &'a [u8]) -> Self {
        Choices(bytes.iter())
    }

    /// A number below `bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        let mut byte = || usize::from(self.0.next().copied().unwrap_or(0));
        let number = if bound > 256 { byte() << 16 | byte() << 8 | byte() } else { byte() };
        number % bound.max(1)
    }

    /// Plenty of bytes for another `Choices`, grown from a few of these.
    pub fn spawn(&mut self) -> Vec<u8> {
        let step = |state: &u64| {
            Some(state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407))
        };
        std::iter::successors(Some(self.below(1 << 24) as u64), step)
            .skip(2)
            .take(600)
            .map(|state| (state >> 56) as u8)
            .collect()
    }

    /// True about once in `odds` times.
    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    /// One of `options`.
    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }
}

/// Runs `property` on `cases` seeded sources, and panics with the smallest failure.
///
/// `SHRUB_SEED` picks other cases, and `SHRUB_CASES` sets their number.
pub fn for_all(cases: u32, property: impl Fn(&mut Choices<'_>)) {
    let setting = |name| std::env::var(name).ok().and_then(|value| value.parse::<u32>().ok());
    // Small cases come first, since they are the easiest to understand.
    for most_bytes in [30, 60, 120, 600] {
        let config = Config {
            cases: setting("SHRUB_CASES").unwrap_or(cases).div_ceil(4),
            rng_seed: RngSeed::Fixed(setting("SHRUB_SEED").unwrap_or(1).into()),
            failure_persistence: None,
            max_shrink_iters: 1500,
            ..Config::default()
        };
        let outcome = TestRunner::new(config).run(
            &proptest::collection::vec(any::<u8>(), 0..most_bytes),
            |bytes| {
                property(&mut Choices::new(&bytes));
                Ok(())
            },
        );
        if let Err(TestError::Fail(reason, _) | TestError::Abort(reason)) = outcome {
            panic!("smallest failure: {reason}");
        }
    }
}
