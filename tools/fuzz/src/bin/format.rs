#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| shrub_laws::fuzz::format(input));
