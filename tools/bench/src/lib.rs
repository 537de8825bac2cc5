//! What the benchmarks read.

mod generated;

use std::path::Path;

use shrub_syntax::{Clues, Detected, Notation};

// As in the `shrub` binary. The peer gets it too.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The texts of some files of one language.
pub struct Corpus {
    pub extension: &'static str,
    pub texts: Vec<String>,
}

impl Corpus {
    /// The UTF-8 files under `folder` with `extension`, in a fixed order, leaving out folders named in `skipped`.
    pub fn read(folder: &Path, extension: &'static str, skipped: &'static [&str]) -> Corpus {
        let walk = ignore::WalkBuilder::new(folder)
            .standard_filters(false)
            .filter_entry(|entry| !skipped.iter().any(|name| entry.file_name() == *name))
            .sort_by_file_path(Path::cmp)
            .build();
        let texts: Vec<_> = (walk.flatten().map(ignore::DirEntry::into_path))
            .filter(|path| path.extension().is_some_and(|found| found == extension))
            .filter_map(|path| std::fs::read_to_string(path).ok())
            .collect();
        assert!(!texts.is_empty(), "no .{extension} files under {}", folder.display());
        Corpus { extension, texts }
    }

    /// The Rhombus code under `folder`, or else a generated corpus.
    pub fn rhombus(folder: Option<&Path>) -> Corpus {
        let Some(folder) = folder else {
            return Corpus { extension: "rhm", texts: generated::generated_files() };
        };
        let mut corpus = Corpus::read(folder, "rhm", &[]);
        corpus.texts.retain(|text| {
            let detected = Clues::default().extension("rhm").detect(text);
            matches!(
                detected,
                Detected::Declared(Notation::Shrubbery) | Detected::Guessed(Notation::Shrubbery)
            )
        });
        corpus
    }

    /// The Rust source of Shrub itself, for the peer to parse.
    pub fn rust() -> Corpus {
        Corpus::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../crates"), "rs", &[])
    }

    /// In bytes.
    pub fn size(&self) -> usize {
        self.texts.iter().map(String::len).sum()
    }
}

/// Text to lossless tree, as rust-analyzer does it.
pub fn parse_rust(text: &str) -> impl Sized {
    ra_ap_syntax::SourceFile::parse(text, ra_ap_syntax::Edition::Edition2024)
}
