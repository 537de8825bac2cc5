//! The nearest configuration for each file.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use shrub_syntax::Notation;

use crate::{Config, FILE_NAME};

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
    /// Whether a walk should pass over the file.
    pub is_excluded: bool,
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
        Ok(Settings { notation, is_excluded: config.exclude.as_ref().is_some_and(matches), config })
    }

    fn folder(&self, folder: &Path) -> Found {
        let cache = || self.folders.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(found) = cache().get(folder) {
            return found.clone();
        }
        let file = folder.join(FILE_NAME);
        let found = match folder.components().next_back() {
            _ if file.is_file() => {
                Config::load(&file).map(|config| (Arc::new(config), PathBuf::new()))
            }
            Some(Component::Normal(name)) => self
                .folder(folder.parent().unwrap_or(folder))
                .map(|(config, above)| (config, above.join(name))),
            Some(Component::RootDir | Component::Prefix(_)) => Ok(Default::default()),
            // `.` or `..`, whose parent only the file system knows.
            _ => folder
                .join(".")
                .canonicalize()
                .map_or(Ok(Default::default()), |absolute| self.folder(&absolute)),
        };
        cache().entry(folder.into()).or_insert(found).clone()
    }
}
