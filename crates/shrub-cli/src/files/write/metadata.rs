//! All that a file is besides its text.

use std::fs::File;
use std::io;
use std::path::Path;

/// Gives `draft` the owner, permissions and extended attributes of `original`. Fails if the draft, put in its
/// place, would differ from it in any of those or in its links.
#[cfg(unix)]
pub(super) fn copy(original: &Path, draft: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    let (wanted, present) = (original.metadata()?, draft.metadata()?);
    if wanted.nlink() > 1 {
        return Err(io::Error::other("its other names would keep the old text"));
    }
    if (wanted.uid(), wanted.gid()) != (present.uid(), present.gid()) {
        fchown(draft, Some(wanted.uid()), Some(wanted.gid()))?;
    }
    copy_attributes(original, draft)?;
    draft.set_permissions(wanted.permissions())
}

/// Elsewhere there is no telling whether a file has other names or streams.
#[cfg(not(unix))]
pub(super) fn copy(_: &Path, _: &File) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(unix)]
fn copy_attributes(original: &Path, draft: &File) -> io::Result<()> {
    use xattr::FileExt;

    let names: Vec<_> = match xattr::list(original) {
        Ok(names) => names.collect(),
        Err(error) if error.kind() == io::ErrorKind::Unsupported => return Ok(()),
        Err(error) => return Err(error),
    };
    // A new file inherits its folder's access list, which the original may not have.
    for inherited in draft.list_xattr()?.filter(|name| !names.contains(name)) {
        draft.remove_xattr(inherited)?;
    }
    for name in &names {
        if let Some(value) = xattr::get(original, name)?
            && draft.get_xattr(name)?.as_ref() != Some(&value)
        {
            draft.set_xattr(name, &value)?;
        }
    }
    Ok(())
}

/// Makes the names beside `file` outlast a loss of power, on the systems that allow it.
pub(super) fn sync_folder_of(file: &Path) {
    if let Some(Ok(folder)) = file.parent().map(File::open) {
        let _ = folder.sync_all();
    }
}
