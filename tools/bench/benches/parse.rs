//! Text to tree, beside rust-analyzer's parser on Rust. Both build and drop a rowan tree for each file.

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use shrub_syntax::{Document, Notation};

fn parse(criterion: &mut Criterion) {
    let (rhombus, rust) = (shrub_bench::rhombus(), shrub_bench::rust());
    let mut group = criterion.benchmark_group("parse");
    let mut over = |name: &str, texts: &[String], work: fn(&str)| {
        group.throughput(Throughput::BytesDecimal(shrub_bench::size(texts)));
        group.bench_function(name, |bencher| bencher.iter(|| texts.iter().for_each(|text| work(text))));
    };
    over("ra_ap_syntax", &rust, |text| drop(black_box(shrub_bench::parse_rust(text))));
    over("events", &rhombus, |text| drop(black_box(Document::check(text, Notation::Shrubbery))));
    over("lossless tree", &rhombus, |text| drop(black_box(Document::parse(text, Notation::Shrubbery))));
    over("group tree", &rhombus, |text| {
        drop(black_box(shrub_group::lower(&Document::parse(text, Notation::Shrubbery))))
    });
    group.finish();
}

criterion_group!(benches, parse);
criterion_main!(benches);
