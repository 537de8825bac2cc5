//! The project as the user sees it: the files on disk, with the open buffers in place of theirs.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread::JoinHandle;

use serde_json::Value;
use shrub_config::{Config, Project};
use shrub_ide::{File, Files};
use url::Url;

use crate::buffer::Buffer;

#[derive(Default)]
pub(crate) struct Sources {
    disk: Arc<Project>,
    /// By their URIs.
    open: BTreeMap<String, Open>,
    indexing: Option<JoinHandle<usize>>,
}

struct Open {
    file: Arc<File>,
    version: i32,
    config: Arc<Config>,
}

impl Sources {
    /// Starts on the folders in the parameters of `initialize`.
    pub(crate) fn start(&mut self, params: &Value) {
        let mut roots = folders(&params["workspaceFolders"]);
        if roots.is_empty() {
            let root = params["rootUri"].as_str().and_then(path_of);
            roots.extend(root.or_else(|| params["rootPath"].as_str().map(PathBuf::from)));
        }
        roots.iter().for_each(|root| self.disk.add_root(root));
        self.index();
    }

    /// Takes the parameters of `workspace/didChangeWorkspaceFolders`.
    pub(crate) fn change_folders(&mut self, params: &Value) {
        folders(&params["event"]["removed"]).iter().for_each(|root| self.disk.remove_root(root));
        folders(&params["event"]["added"]).iter().for_each(|root| self.disk.add_root(root));
        self.index();
    }

    /// Catches up with the disk before a request has to.
    pub(crate) fn refresh(&mut self) {
        self.disk.reconfigure();
        self.index();
    }

    fn index(&mut self) {
        if self.indexing.as_ref().is_none_or(JoinHandle::is_finished) {
            self.indexing = self.disk.index_in_background();
        }
    }

    /// Makes the project reach around `file`, if the client has named no folder that holds it.
    pub(crate) fn surround(&self, file: &File) {
        let path = file.path();
        if path.has_root() && !self.disk.covers(path) {
            let root = Project::root_above(path).or(path.parent());
            root.filter(|root| root.parent().is_some()).inspect(|root| self.disk.add_root(root));
        }
    }

    /// Takes in the current text of `buffer`. Gives its file if that has names.
    pub(crate) fn update(&mut self, buffer: &Buffer) -> Option<Arc<File>> {
        let config =
            buffer.settings.as_ref().map(|settings| settings.config.clone()).unwrap_or_default();
        let known = self
            .open
            .get(&buffer.uri)
            .filter(|known| known.config.languages.scopes_like(&config.languages));
        let document = buffer.document.clone();
        let file = match known {
            // The file holds its document, so no other can have that address.
            Some(known)
                if std::ptr::eq(known.file.text(), document.text())
                    && !document.text().is_empty() =>
            {
                known.file.clone()
            }
            Some(known) => Arc::new(known.file.changed_to(document)),
            None => {
                let path = path_of(&buffer.uri).unwrap_or_else(|| buffer.uri.as_str().into());
                Arc::new(File::new(path, document, config.languages.clone()))
            }
        };
        self.open.insert(
            buffer.uri.clone(),
            Open { file: file.clone(), version: buffer.version, config },
        );
        Some(file).filter(|file| !buffer.is_foreign && !buffer.has_no_clue && file.has_names())
    }

    pub(crate) fn close(&mut self, uri: &str) {
        self.open.remove(uri);
    }

    /// The URI of `file`, and its version if it is open.
    pub(crate) fn identify(&self, file: &File) -> (String, Option<i32>) {
        if let Some((uri, open)) =
            self.open.iter().find(|(_, open)| open.file.path() == file.path())
        {
            return (uri.clone(), Some(open.version));
        }
        (uri_of(file.path()).unwrap_or_else(|| file.path().to_string_lossy().into()), None)
    }
}

/// Clients compare URIs as text, and escape marks such as `+`, which `url` leaves as they are.
fn uri_of(path: &Path) -> Option<String> {
    let mut uri = Url::from_file_path(path).ok()?;
    let escaped = |byte: u8| {
        let is_plain = byte.is_ascii_alphanumeric() || b"-._~/%".contains(&byte);
        if is_plain { char::from(byte).to_string() } else { format!("%{byte:02X}") }
    };
    uri.set_path(&uri.path().bytes().map(escaped).collect::<String>());
    Some(uri.into())
}

impl Files for Sources {
    fn file(&self, path: &Path) -> Option<Arc<File>> {
        let open = self.open.values().find(|open| open.file.path() == path);
        open.map(|open| open.file.clone()).or_else(|| self.disk.file(path))
    }

    fn paths(&self) -> Vec<PathBuf> {
        let mut paths = self.disk.paths();
        let on_disk = paths.len();
        for path in self.open.values().map(|open| open.file.path()) {
            if paths[..on_disk].binary_search_by(|own| own.as_path().cmp(path)).is_err() {
                paths.push(path.into());
            }
        }
        paths
    }
}

fn folders(list: &Value) -> Vec<PathBuf> {
    list.as_array()
        .into_iter()
        .flatten()
        .filter_map(|folder| path_of(folder["uri"].as_str()?))
        .collect()
}

pub(crate) fn path_of(uri: &str) -> Option<PathBuf> {
    Url::parse(uri).ok().filter(|url| url.scheme() == "file")?.to_file_path().ok()
}

#[cfg(unix)]
#[test]
fn a_uri_has_every_mark_escaped() {
    let uri = uri_of(Path::new("/oak+elm/a (1)%.rhm"));
    assert_eq!(uri.as_deref(), Some("file:///oak%2Belm/a%20%281%29%25.rhm"));
}
