//! `.gitignore` and its kin, read as git reads them. A line that is malformed matches nothing.

use std::ffi::OsStr;
use std::fs::{self, FileType};
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use gix_ignore::glob::pattern::Case;
use gix_ignore::glob::{Pattern, wildmatch};

#[derive(Clone, Copy)]
pub(super) enum Verdict {
    Ignored,
    /// By a `!` line.
    Included,
}

/// The ignore files that apply to the entries of one folder.
#[derive(Clone, Default)]
pub(super) struct IgnoreFiles {
    folder: PathBuf,
    /// The folder's path from the repository's root, with a `/` after each name.
    prefix: Vec<u8>,
    /// Git's files, from the weakest to the strongest.
    git: Vec<Rc<IgnoreFile>>,
    /// The `.ignore` files in the same order. They come before all of git's.
    plain: Vec<Rc<IgnoreFile>>,
}

struct IgnoreFile {
    patterns: Vec<Pattern>,
    /// How much of a path from the root leads to the folder that the patterns are relative to.
    prefix_length: usize,
}

impl IgnoreFiles {
    /// Those for `folder`, from the root of its repository on, or outside one from that of the file system.
    pub(super) fn down_to(folder: &Path) -> io::Result<IgnoreFiles> {
        let folder = folder.canonicalize()?;
        let is_top = |above: &&Path| is_repository(above) || above.parent().is_none();
        let root = folder.ancestors().find(is_top).unwrap_or(&folder);
        let below_root = folder.iter().skip(root.iter().count());
        Ok(below_root.fold(IgnoreFiles::at_root(root), |above, name| above.enter(name)))
    }

    fn at_root(root: &Path) -> IgnoreFiles {
        let mut files = IgnoreFiles { folder: root.into(), ..IgnoreFiles::default() };
        let personal = ignore::gitignore::gitconfig_excludes_path();
        for path in personal.into_iter().chain([git_folder(root).join("info/exclude")]) {
            files.git.extend(IgnoreFile::read(&path, 0));
        }
        files.with_own()
    }

    /// Those for the folder `name` in this one. A repository inside another starts afresh.
    pub(super) fn enter(&self, name: &OsStr) -> IgnoreFiles {
        let folder = self.folder.join(name);
        if is_repository(&folder) {
            return IgnoreFiles::at_root(&folder);
        }
        let prefix = [&self.prefix, name.as_encoded_bytes(), b"/"].concat();
        IgnoreFiles { folder, prefix, git: self.git.clone(), plain: self.plain.clone() }.with_own()
    }

    fn with_own(mut self) -> IgnoreFiles {
        for (name, files) in [(".gitignore", &mut self.git), (".ignore", &mut self.plain)] {
            let path = self.folder.join(name);
            // Git follows no link to an ignore file.
            if path.symlink_metadata().is_ok_and(|metadata| metadata.is_file()) {
                files.extend(IgnoreFile::read(&path, self.prefix.len()));
            }
        }
        self
    }

    /// What the last line that matches the entry `name` says.
    pub(super) fn verdict(&self, name: &OsStr, kind: FileType) -> Option<Verdict> {
        let path = [&self.prefix, name.as_encoded_bytes()].concat();
        self.git.iter().chain(&self.plain).rev().find_map(|file| file.verdict(&path, kind))
    }
}

impl IgnoreFile {
    fn read(path: &Path, prefix_length: usize) -> Option<Rc<IgnoreFile>> {
        let bytes = shrub_config::read_file(path).ok()?;
        let patterns = gix_ignore::parse(&bytes, false).map(|(pattern, ..)| pattern).collect();
        Some(Rc::new(IgnoreFile { patterns, prefix_length }))
    }

    fn verdict(&self, path_from_root: &[u8], kind: FileType) -> Option<Verdict> {
        let path = &path_from_root[self.prefix_length..];
        let name_start = path.iter().rposition(|&byte| byte == b'/').map(|slash| slash + 1);
        let last = self.patterns.iter().rfind(|pattern| {
            pattern.matches_repo_relative_path(
                path.into(),
                name_start,
                Some(kind.is_dir()),
                Case::Sensitive,
                wildmatch::Mode::NO_MATCH_SLASH_LITERAL,
            )
        })?;
        Some(if last.is_negative() { Verdict::Included } else { Verdict::Ignored })
    }
}

fn is_repository(folder: &Path) -> bool {
    folder.join(".git").exists()
}

/// In a submodule or a linked work tree, `.git` is a file that points elsewhere.
fn git_folder(root: &Path) -> PathBuf {
    let pointer = fs::read_to_string(root.join(".git")).unwrap_or_default();
    let own = root.join(pointer.strip_prefix("gitdir:").map_or(".git", str::trim));
    match fs::read_to_string(own.join("commondir")) {
        Ok(common) => own.join(common.trim()),
        Err(_) => own,
    }
}
