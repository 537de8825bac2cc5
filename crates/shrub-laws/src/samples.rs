use std::path::{Path, PathBuf};

use shrub_syntax::Notation;

/// An input from `test_data/`.
pub struct Sample {
    /// Where it is. Its snapshots are beside it, under other extensions.
    pub path: PathBuf,
    /// Its content.
    pub text: String,
}

const SNAPSHOT_EXTENSIONS: [&str; 3] = ["tree", "errors", "out"];

/// The inputs in `test_data/<notation>/<folder>`, in the order of their names.
///
/// # Panics
///
/// If there are none.
pub fn samples(notation: Notation, folder: &str) -> Vec<Sample> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../test_data")
        .join(notation.name())
        .join(folder);
    let entries =
        std::fs::read_dir(&folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<_> =
        entries.map(|entry| entry.expect("the folder can be listed").path()).collect();
    paths.retain(|path| {
        path.extension()
            .is_some_and(|extension| SNAPSHOT_EXTENSIONS.iter().all(|other| extension != *other))
    });
    paths.sort();
    assert!(!paths.is_empty(), "{} holds no inputs", folder.display());
    paths
        .into_iter()
        .map(|path| Sample {
            text: std::fs::read_to_string(&path).expect("samples are UTF-8"),
            path,
        })
        .collect()
}
