//! Rewriting with captures: its cost at two sizes, and whether impossible matches spoil the others.

use shrub_bench::Corpus;
use shrub_edit::{Pattern, Rewrite};
use shrub_syntax::Notation;

use crate::timing::seconds;
use crate::{joined, parse};

const SIZE: usize = 1_000_000;

fn rewrite(from: &str, to: &str) -> Rewrite {
    Rewrite::new(Pattern::parse(from, Notation::Shrubbery).unwrap(), to).unwrap()
}

pub(crate) fn run(corpus: &Corpus) {
    let swap = rewrite("$f($a, $b)", "$f($b, $a)");
    for size in [SIZE, 10 * SIZE] {
        let text = joined(corpus, size);
        let (document, parsing) = (parse(&text), seconds(3, || parse(&text)));
        let count = swap.apply(&document).unwrap().count;
        let time = seconds(3, || swap.apply(&document));
        println!(
            "  swapping arguments at {count} calls in {} MB: {:.1} times a parse",
            size / SIZE,
            time / parsing
        );
    }
    beside_impossible_matches(corpus);
}

/// A block cannot be followed by `+ 1`, so one match in fifty is impossible.
fn beside_impossible_matches(corpus: &Corpus) {
    let tenth = joined(corpus, SIZE / 10);
    let marked = |index: usize| match index % 50 {
        0 => "transplant(oak) + 1\n",
        _ => "transplant(oak)\n",
    };
    let text = (tenth + &(0..100).map(marked).collect::<String>()).repeat(10);
    let result = rewrite("transplant($tree)", "row: $tree").apply(&parse(&text)).unwrap();
    println!(
        "  of 980 possible matches beside 20 impossible ones: {} rewritten, {} left",
        result.count,
        result.left.len()
    );
}
