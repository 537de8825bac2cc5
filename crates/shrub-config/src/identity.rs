//! Tells whether two paths lead to one file.

use std::path::{Path, PathBuf};

/// Equal for all the spellings of a file, and for all links to it.
#[derive(Debug, PartialEq, Eq, Hash)]
pub enum FileId {
    /// The numbers of its device and its inode.
    Inode(u64, u64),
    /// Its path, if it does not exist or the system has no inodes.
    Path(PathBuf),
}

impl FileId {
    /// The identity of the file at `path`.
    pub fn of(path: &Path) -> FileId {
        #[cfg(unix)]
        if let Ok(metadata) = path.metadata() {
            use std::os::unix::fs::MetadataExt;
            return FileId::Inode(metadata.dev(), metadata.ino());
        }
        FileId::Path(path.canonicalize().unwrap_or_else(|_| path.into()))
    }
}
