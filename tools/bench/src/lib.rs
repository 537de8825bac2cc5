//! What the benchmarks read.

mod generated;

use std::path::Path;

use shrub_syntax::{Clues, Detected, Notation};

pub use self::generated::generated_files;

// As in the `shrub` binary. The peer gets it too.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The texts of the files under `folder` with `extension`, in a fixed order.
pub fn files(folder: &Path, extension: &str) -> Vec<String> {
    let walk = ignore::WalkBuilder::new(folder).standard_filters(false).sort_by_file_path(Path::cmp).build();
    let paths = walk.flatten().map(ignore::DirEntry::into_path);
    let texts: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .filter_map(|path| std::fs::read_to_string(path).ok())
        .collect();
    assert!(!texts.is_empty(), "no .{extension} files under {}", folder.display());
    texts
}

/// The Rhombus code in the folder that `SHRUB_CORPUS` names, or else a generated corpus.
pub fn rhombus() -> Vec<String> {
    let Some(folder) = std::env::var_os("SHRUB_CORPUS") else { return generated_files() };
    let is_code = |text: &String| {
        let detected = Clues::default().extension("rhm").detect(text);
        matches!(detected, Detected::Declared(Notation::Shrubbery) | Detected::Guessed(Notation::Shrubbery))
    };
    files(Path::new(&folder), "rhm").into_iter().filter(is_code).collect()
}

/// The Rust source of Shrub itself, for the peer to parse.
pub fn rust() -> Vec<String> {
    files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../crates"), "rs")
}

/// The size of `texts` in bytes.
pub fn size(texts: &[String]) -> u64 {
    texts.iter().map(|text| text.len() as u64).sum()
}

/// Text to lossless tree, as rust-analyzer does it.
pub fn parse_rust(text: &str) -> impl Sized {
    ra_ap_syntax::SourceFile::parse(text, ra_ap_syntax::Edition::Edition2024)
}
