//! The nearest configuration for each file.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use shrub_syntax::Notation;

use crate::config::{Config, FILE_NAME};

/// Reads each `shrub.toml` once. To see changes, make a new one.
#[derive(Default)]
pub struct Configs {
    /// For each folder asked about, its configuration and its path from there.
    folders: Mutex<HashMap<PathBuf, Found>>,
}

type Found = Result<(Arc<Config>, PathBuf), String>;

/// What applies to one file.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The nearest configuration, or the defaults.
    pub config: Arc<Config>,
    /// The notation that it gives for the file.
    pub notation: Option<Notation>,
}

impl Configs {
    /// The settings for the file at `path`, which need not exist. The error says what is wrong with the
    /// nearest `shrub.toml`.
    pub fn settings(&self, path: &Path) -> Result<Settings, String> {
        let (config, folder) = self.folder(path.parent().unwrap_or(path))?;
        let relative = folder.join(path.file_name().unwrap_or_default());
        let matches = |patterns: &ignore::gitignore::Gitignore| {
            patterns.matched_path_or_any_parents(&relative, false).is_ignore()
        };
        let notation = config
            .notations
            .iter()
            .rfind(|(patterns, _)| matches(patterns))
            .map(|&(_, notation)| notation);
        Ok(Settings { notation, config })
    }

    pub(crate) fn folder(&self, folder: &Path) -> Found {
        let cache = || self.folders.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(found) = cache().get(folder) {
            return found.clone();
        }
        let found = if has_config(folder) {
            Config::load(&folder.join(FILE_NAME)).map(|config| (Arc::new(config), PathBuf::new()))
        } else if let Some((parent, name)) = parent_and_name(folder) {
            self.folder(&parent).map(|(config, above)| (config, above.join(name)))
        } else {
            Ok(Default::default())
        };
        cache().entry(folder.into()).or_insert(found).clone()
    }
}

pub(crate) fn has_config(folder: &Path) -> bool {
    folder.join(FILE_NAME).is_file()
}

/// The folder above `folder`, and the name of `folder` in it.
pub(crate) fn parent_and_name(folder: &Path) -> Option<(PathBuf, OsString)> {
    match folder.components().next_back() {
        Some(Component::Normal(name)) => Some((folder.parent()?.into(), name.into())),
        Some(Component::RootDir | Component::Prefix(_)) => None,
        // `.` or `..`, whose parent only the file system knows.
        _ => parent_and_name(&folder.join(".").canonicalize().ok()?),
    }
}
