//! The spelling of a path that other tools accept.

use std::env;
use std::path::{Component, Path, PathBuf};

/// `path` with no link, `.` or `..` in it: from the working folder if it lies there, and otherwise absolute.
pub(crate) fn from_working_folder(path: &Path) -> PathBuf {
    let Ok(working) = env::current_dir().and_then(|working| working.canonicalize()) else {
        return path.into();
    };
    let resolved = path.canonicalize().unwrap_or_else(|_| resolve_missing(&working, path));
    resolved.strip_prefix(&working).unwrap_or(&resolved).into()
}

/// The name of standard input need not be that of a file.
fn resolve_missing(working: &Path, path: &Path) -> PathBuf {
    let mut resolved = working.to_path_buf();
    for component in path.components() {
        if component == Component::ParentDir {
            resolved.pop();
        } else if component != Component::CurDir {
            resolved.push(component);
        }
        resolved = resolved.canonicalize().unwrap_or(resolved);
    }
    resolved
}
