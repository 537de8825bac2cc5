//! Text to tree, beside rust-analyzer's parser on Rust. Both build and drop a rowan tree for each file.

use std::hint::black_box;
use std::path::PathBuf;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use shrub_bench::Corpus;
use shrub_syntax::{Document, Notation};

fn parse(criterion: &mut Criterion) {
    let folder = std::env::var_os("SHRUB_CORPUS").map(PathBuf::from);
    let (rhombus, rust) = (Corpus::rhombus(folder.as_deref()), Corpus::rust());
    let mut group = criterion.benchmark_group("parse");
    let mut over = |name: &str, corpus: &Corpus, work: fn(&str)| {
        group.throughput(Throughput::BytesDecimal(corpus.size() as u64));
        group.bench_function(name, |bencher| {
            bencher.iter(|| corpus.texts.iter().for_each(|text| work(text)))
        });
    };
    over("ra_ap_syntax", &rust, |text| drop(black_box(shrub_bench::parse_rust(text))));
    over("diagnostics", &rhombus, |text| {
        drop(black_box(Document::check(text, Notation::Shrubbery)))
    });
    over("lossless tree", &rhombus, |text| {
        drop(black_box(Document::parse(text, Notation::Shrubbery)))
    });
    over("group tree", &rhombus, |text| {
        drop(black_box(shrub_group::lower(&Document::parse(text, Notation::Shrubbery))))
    });
    group.finish();
}

criterion_group!(benches, parse);
criterion_main!(benches);
