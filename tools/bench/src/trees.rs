//! The libraries, beside rust-analyzer's parser on Rust. Each builds and drops its trees.

use std::hint::black_box;

use shrub_bench::Corpus;
use shrub_syntax::{Document, Notation};

use crate::parse;
use crate::timing::{Entrant, ROUNDS, race};

fn over<'a, T>(name: &str, corpus: &'a Corpus, work: impl Fn(&str) -> T + 'a) -> Entrant<'a> {
    Entrant::new(name, corpus.size(), move || {
        corpus.texts.iter().for_each(|text| drop(black_box(work(text))))
    })
}

pub(crate) fn run(corpus: &Corpus) {
    let rust = Corpus::rust();
    let entrants = [
        over("ra_ap_syntax on Rust", &rust, |text| drop(black_box(shrub_bench::parse_rust(text)))),
        over("text to diagnostics", corpus, |text| Document::check(text, Notation::Shrubbery)),
        over("text to lossless tree", corpus, parse),
        over("text to lossless tree to group tree", corpus, |text| {
            shrub_group::lower(&parse(text))
        }),
        over("text to formatted text, verified", corpus, |text| {
            shrub_fmt::format(&parse(text), &Default::default())
        }),
    ];
    race(ROUNDS, &entrants);
}
