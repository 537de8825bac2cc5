//! Changes a file so that a kill or a full disk loses nothing.
//!
//! The new text first goes to a draft beside the file, and reaches the disk. If the draft can stand in for the
//! file, one rename puts it there. If not, as when the file has hard links, the file is overwritten in place
//! while the draft is its spare copy.

mod in_place;
mod metadata;

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use self::in_place::{Failure, overwrite};
use super::encoding::Encoding;
use super::source::SourceFile;

impl SourceFile {
    /// Replaces the file, which was read as `old`, with `new` in the same encoding.
    pub(crate) fn replace(&self, old: &str, new: &str) -> Result<(), String> {
        replace(&self.path, old, new, self.encoding)
            .map_err(|error| format!("{}: {error}", self.name))
    }
}

fn replace(path: &Path, old: &str, new: &str, encoding: Encoding) -> Result<(), String> {
    let unchanged = |error: io::Error| format!("left unchanged: {error}");
    let (old, new) = (encoding.encode(old), encoding.encode(new));
    // Renaming over a symbolic link would replace the link.
    let target = path.canonicalize().map_err(unchanged)?;
    let draft = write_draft(&target, &new).map_err(unchanged)?;
    let can_stand_in = metadata::copy(&target, draft.as_file()).is_ok();
    draft.as_file().sync_all().map_err(unchanged)?;
    if fs::read(&target).map_err(unchanged)? != *old {
        return Err(unchanged(io::Error::other("it has changed since it was read")));
    }
    if can_stand_in {
        return draft.persist(&target).map(drop).map_err(|failure| unchanged(failure.error));
    }
    let mut file = fs::OpenOptions::new().write(true).open(&target).map_err(unchanged)?;
    metadata::sync_folder_of(&target);
    match overwrite(&mut file, &old, &new, &encoding.encode("\n")) {
        Ok(()) => Ok(()),
        Err(Failure::Restored(error)) => Err(unchanged(error)),
        Err(Failure::Damaged(error)) => {
            let mut spare = draft.into_temp_path();
            spare.disable_cleanup(true);
            Err(format!(
                "only partly written: {error}; all of the new text is in {}",
                spare.display()
            ))
        }
    }
}

fn write_draft(target: &Path, content: &[u8]) -> io::Result<NamedTempFile> {
    /// Leaves room in a file name for the rest of the draft's.
    const LONGEST_NAME: usize = 100;
    let metadata = fs::metadata(target)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    } else if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let name = target.file_name().unwrap_or_default().to_string_lossy();
    let prefix = format!(".shrub-{}-", &name[..name.floor_char_boundary(LONGEST_NAME)]);
    let folder = target.parent().unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new().prefix(&prefix).tempfile_in(folder)?;
    draft.as_file_mut().write_all(content)?;
    Ok(draft)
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
            replace(&path, "as read", "formatted", Encoding::Utf8).unwrap_err(),
            "left unchanged: it has changed since it was read"
        );
        assert_eq!(fs::read_to_string(&path).unwrap(), "saved meanwhile");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
