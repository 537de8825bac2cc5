//! Lists the files under a folder. `docs/files.md` says what is passed over.

use std::ffi::OsString;
use std::fs::{self, FileType};
use std::io;
use std::path::Path;

use shrub_config::{Configs, Exclusions};

use super::ignore_files::{IgnoreFiles, Verdict};
use super::input::{Input, Origin, Selection};

/// The inputs under `folder`, in the order of their paths. What cannot be listed is there as a message.
pub(super) fn walk(
    folder: &Path,
    exclusions: &Exclusions,
    configs: &Configs,
    selection: Selection,
) -> Vec<Result<Input, String>> {
    let mut walk = Walk { configs, selection, found: Vec::new() };
    match IgnoreFiles::down_to(openable(folder)) {
        Ok(ignore_files) => walk.folder(folder, exclusions, &ignore_files),
        Err(error) => walk.fail(folder, error),
    }
    walk.found
}

struct Walk<'a> {
    configs: &'a Configs,
    selection: Selection,
    found: Vec<Result<Input, String>>,
}

impl Walk<'_> {
    fn folder(&mut self, folder: &Path, exclusions: &Exclusions, ignore_files: &IgnoreFiles) {
        let entries = match sorted_entries(openable(folder)) {
            Ok(entries) => entries,
            Err(error) => return self.fail(folder, error),
        };
        for Entry { name, kind, inode } in entries {
            let is_wanted = match ignore_files.verdict(&name, kind) {
                Some(Verdict::Ignored) => false,
                Some(Verdict::Included) => name != ".git",
                None => !name.as_encoded_bytes().starts_with(b"."),
            };
            let path = folder.join(&name);
            if is_wanted && kind.is_dir() {
                match exclusions.enter(self.configs, &path, &name) {
                    Ok(Some(inside)) => self.folder(&path, &inside, &ignore_files.enter(&name)),
                    Ok(None) => {}
                    Err(message) => self.found.push(Err(message)),
                }
            } else if is_wanted && kind.is_file() && !exclusions.has_file(&name) {
                match Input::new(&path, Origin::Walked, self.configs) {
                    Ok(input) if !self.selection.may_take(&input) => {}
                    Ok(input) => self.found.push(Ok(Input { inode, ..input })),
                    Err(message) => self.found.push(Err(message)),
                }
            }
        }
    }

    fn fail(&mut self, folder: &Path, error: io::Error) {
        self.found.push(Err(format!("{}: {error}", openable(folder).display())));
    }
}

/// The working folder is walked as the empty path, so that no name starts with `./`.
fn openable(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}

struct Entry {
    name: OsString,
    kind: FileType,
    inode: Option<u64>,
}

fn sorted_entries(folder: &Path) -> io::Result<Vec<Entry>> {
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        #[cfg(unix)]
        let inode = Some(std::os::unix::fs::DirEntryExt::ino(&entry));
        #[cfg(not(unix))]
        let inode = None;
        entries.push(Entry { name: entry.file_name(), kind: entry.file_type()?, inode });
    }
    entries.sort_unstable_by(|a, b| a.name.cmp(&b.name));
    Ok(entries)
}
