#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| shrub_laws::fuzz::parse(
    input,
    shrub_syntax::Notation::Sapling
));
