//! Replaces a file so that, whatever happens, it holds either all of its old text or all of its new.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use super::SourceFile;

impl SourceFile {
    /// Replaces the file, which was read as `old`, with `new` in the same encoding.
    pub(crate) fn replace(&self, path: &Path, old: &str, new: &str) -> Result<(), String> {
        replace(path, &self.encoding.encode(old), &self.encoding.encode(new))
            .map_err(|error| format!("{}: left unchanged: {error}", self.name))
    }
}

fn replace(path: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    // Renaming over a symbolic link would replace the link.
    let target = path.canonicalize()?;
    let metadata = fs::metadata(&target)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    } else if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let folder = target.parent().unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new().prefix(".shrub-").tempfile_in(folder)?;
    draft.write_all(new)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, and only root needs to.
        let _ = fchown(draft.as_file(), Some(metadata.uid()), Some(metadata.gid()));
    }
    draft.as_file().set_permissions(metadata.permissions())?;
    draft.as_file().sync_data()?;
    match fs::read(&target)? {
        current if current == old => draft.persist(&target).map(drop).map_err(|error| error.error),
        // The same file was named twice.
        current if current == new => Ok(()),
        _ => Err(io::Error::other("it has changed since it was read")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_has_changed_is_not_overwritten() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.rhm");
        fs::write(&path, "saved meanwhile").unwrap();
        assert_eq!(
            replace(&path, b"as read", b"formatted").unwrap_err().to_string(),
            "it has changed since it was read"
        );
        assert_eq!(fs::read_to_string(&path).unwrap(), "saved meanwhile");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
