//! What `exclude` leaves out. It is decided from the top down, as git does for its ignore files, so nothing
//! inside an excluded folder has a say: neither a `!` pattern for it, nor a `shrub.toml` in it.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::Gitignore;

use crate::config::{Config, FILE_NAME};
use crate::lookup::{Configs, has_config, parent_and_name};

/// The patterns that apply to the entries of one folder, which is not itself excluded.
#[derive(Clone, Default)]
pub struct Exclusions {
    config: Arc<Config>,
    /// The folder's path from that of `config`.
    folder: PathBuf,
}

impl Exclusions {
    /// Those in `folder`, going by every `shrub.toml` above it. `None` if it is excluded.
    pub fn from_outermost(configs: &Configs, folder: &Path) -> Result<Option<Self>, String> {
        let Some((parent, name)) = parent_and_name(folder) else {
            return Exclusions::default().or_own(configs, folder).map(Some);
        };
        match Exclusions::from_outermost(configs, &parent)? {
            Some(above) => above.enter(configs, folder, &name),
            None => Ok(None),
        }
    }

    /// Those in `folder`, going by the nearest `shrub.toml` alone. `None` if it is excluded.
    pub fn from_nearest(configs: &Configs, folder: &Path) -> Result<Option<Self>, String> {
        let (config, path) = configs.folder(folder)?;
        let top = Exclusions { config, folder: PathBuf::new() };
        Ok(path.iter().try_fold(top, |above, name| above.below(name)))
    }

    /// Those in `folder`, which is the entry `name` of this one. `None` if it is excluded.
    pub fn enter(
        &self,
        configs: &Configs,
        folder: &Path,
        name: &OsStr,
    ) -> Result<Option<Self>, String> {
        self.below(name).map(|inside| inside.or_own(configs, folder)).transpose()
    }

    /// Whether the file `name` in this folder is excluded.
    pub fn has_file(&self, name: &OsStr) -> bool {
        self.patterns()
            .is_some_and(|patterns| patterns.matched(self.folder.join(name), false).is_ignore())
    }

    fn below(&self, name: &OsStr) -> Option<Self> {
        let folder = self.folder.join(name);
        let is_excluded =
            self.patterns().is_some_and(|patterns| patterns.matched(&folder, true).is_ignore());
        (!is_excluded).then(|| Exclusions { config: self.config.clone(), folder })
    }

    /// A folder's own `shrub.toml` takes over, unless it is excluded itself, as by `vendor/*`.
    fn or_own(self, configs: &Configs, folder: &Path) -> Result<Self, String> {
        if !has_config(folder) || self.has_file(FILE_NAME.as_ref()) {
            return Ok(self);
        }
        let (config, folder) = configs.folder(folder)?;
        Ok(Exclusions { config, folder })
    }

    fn patterns(&self) -> Option<&Gitignore> {
        self.config.exclude.as_ref().filter(|patterns| !patterns.is_empty())
    }
}

impl Configs {
    /// Whether a walk from the outermost `shrub.toml` would leave out the file at `path`, which need not
    /// exist. A link to an excluded file is excluded too.
    pub fn is_excluded(&self, path: &Path) -> Result<bool, String> {
        if self.is_name_excluded(path)? {
            return Ok(true);
        }
        match path.canonicalize() {
            Ok(target) if path.ancestors().any(Path::is_symlink) => self.is_name_excluded(&target),
            _ => Ok(false),
        }
    }

    fn is_name_excluded(&self, path: &Path) -> Result<bool, String> {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
            return Ok(false);
        };
        let exclusions = Exclusions::from_outermost(self, folder)?;
        Ok(exclusions.is_none_or(|exclusions| exclusions.has_file(name)))
    }
}
