//! The files of a project on disk, for the services that follow names across them.
//!
//! Nothing has to report a change. A file is read again when its stamp differs, and the folders are listed again
//! when the stamp of one of them does.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};
use std::{fs, thread};

use shrub_ide::{File, Files};
use shrub_rhombus::Languages;
use shrub_syntax::{Clues, Detected, Notation};

use crate::config::FILE_NAME;
use crate::exclusions::Exclusions;
use crate::limit::read_file;
use crate::lookup::Configs;

/// As much as a main thread has, which is ample for nesting at the limit.
const STACK_SIZE: usize = 8 << 20;

/// Within this time of one change, a file system may give another the same stamp.
const TICK: Duration = Duration::from_secs(2);

/// The code under some folders.
#[derive(Default)]
pub struct Project {
    roots: Mutex<Vec<PathBuf>>,
    configs: Mutex<Arc<Configs>>,
    listing: Mutex<Option<Listing>>,
    files: Mutex<HashMap<PathBuf, Entry>>,
}

struct Listing {
    paths: Vec<PathBuf>,
    folders: Vec<(PathBuf, Option<Stamp>)>,
}

#[derive(Clone)]
struct Entry {
    file: Arc<File>,
    stamp: Option<Stamp>,
    notation: Option<Notation>,
    languages: Arc<Languages>,
}

#[derive(Clone, Copy, PartialEq)]
struct Stamp(SystemTime, u64);

impl Stamp {
    /// `None` if it is too recent to tell the next change by.
    fn of(path: &Path) -> Option<Stamp> {
        let metadata = fs::metadata(path).ok()?;
        let changed = metadata.modified().ok()?;
        let age = changed.elapsed().unwrap_or_else(|ahead| ahead.duration());
        (age > TICK).then_some(Stamp(changed, metadata.len()))
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Project {
    /// The nearest folder above `file` that has a `shrub.toml` or a `.git`.
    pub fn root_above(file: &Path) -> Option<&Path> {
        let is_root =
            |folder: &&Path| [FILE_NAME, ".git"].iter().any(|name| folder.join(name).exists());
        file.ancestors().skip(1).find(is_root)
    }

    /// Takes in the code under `root`, which is absolute.
    pub fn add_root(&self, root: &Path) {
        locked(&self.roots).push(root.into());
        self.reconfigure();
    }

    /// Undoes [`Project::add_root`].
    pub fn remove_root(&self, root: &Path) {
        locked(&self.roots).retain(|own| own != root);
        self.reconfigure();
    }

    /// Whether `path` is under a root.
    pub fn covers(&self, path: &Path) -> bool {
        locked(&self.roots).iter().any(|root| path.starts_with(root))
    }

    /// Reads each `shrub.toml` and each ignore file again when it is next needed.
    pub fn reconfigure(&self) {
        *locked(&self.configs) = Arc::default();
        *locked(&self.listing) = None;
    }

    /// Reads the names of all files on all cores, so that no later question has to. Gives the number of files.
    pub fn index(&self) -> usize {
        let (paths, taken) = (self.paths(), AtomicUsize::new(0));
        let work = || {
            while let Some(path) = paths.get(taken.fetch_add(1, Ordering::Relaxed)) {
                self.file(path).inspect(|file| _ = file.has_names());
            }
        };
        thread::scope(|scope| {
            for _ in 1..thread::available_parallelism().map_or(1, usize::from) {
                // A thread that cannot be had leaves more for the others.
                let _ = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work);
            }
            work();
        });
        paths.len()
    }

    /// Runs [`Project::index`] on a thread of its own.
    pub fn index_in_background(self: &Arc<Self>) -> Option<thread::JoinHandle<usize>> {
        let project = self.clone();
        thread::Builder::new().stack_size(STACK_SIZE).spawn(move || project.index()).ok()
    }

    fn list(&self) -> Listing {
        let (roots, configs) = (locked(&self.roots).clone(), locked(&self.configs).clone());
        let mut listing = Listing { paths: Vec::new(), folders: Vec::new() };
        for root in &roots {
            // The filter is asked about a folder before anything in it.
            let (configs, top) = (configs.clone(), Exclusions::from_nearest(&configs, root));
            let Some(top) = top.unwrap_or_else(|_| Some(Exclusions::default())) else { continue };
            let entered = Mutex::new(HashMap::from([(root.clone(), top)]));
            let is_wanted = move |entry: &ignore::DirEntry| {
                let (path, mut entered) = (entry.path(), locked(&entered));
                let Some(above) = path.parent().and_then(|parent| entered.get(parent)) else {
                    return true;
                };
                if !entry.file_type().is_some_and(|kind| kind.is_dir()) {
                    return !above.has_file(entry.file_name()) && may_be_code(path, &configs);
                }
                // A folder with a broken `shrub.toml` may still use a name.
                let inside = above
                    .enter(&configs, path, entry.file_name())
                    .unwrap_or_else(|_| Some(Exclusions::default()));
                inside.map(|inside| entered.insert(path.into(), inside)).is_some()
            };
            for entry in ignore::WalkBuilder::new(root).filter_entry(is_wanted).build().flatten() {
                match entry.file_type() {
                    Some(kind) if kind.is_dir() => {
                        listing.folders.push((entry.path().into(), Stamp::of(entry.path())))
                    }
                    Some(kind) if kind.is_file() => listing.paths.push(entry.into_path()),
                    _ => {}
                }
            }
        }
        listing.paths.sort_unstable();
        listing.paths.dedup();
        listing
    }
}

impl Files for Project {
    fn file(&self, path: &Path) -> Option<Arc<File>> {
        let configs = locked(&self.configs).clone();
        let settings = configs.settings(path).unwrap_or_default();
        let (stamp, notation, languages) =
            (Stamp::of(path), settings.notation, settings.config.languages.clone());
        let known = locked(&self.files).get(path).cloned();
        let known = known
            .filter(|known| known.notation == notation && known.languages.scopes_like(&languages));
        if let Some(known) = known.as_ref().filter(|known| stamp.is_some() && known.stamp == stamp)
        {
            return Some(known.file.clone());
        }
        let Some(text) = read_text(path) else {
            locked(&self.files).remove(path);
            return None;
        };
        let file = match known {
            Some(known) if known.file.text() == text => known.file,
            _ => Arc::new(file_of(path, text, notation, &languages)),
        };
        locked(&self.files)
            .insert(path.into(), Entry { file: file.clone(), stamp, notation, languages });
        Some(file)
    }

    fn paths(&self) -> Vec<PathBuf> {
        let mut listing = locked(&self.listing);
        let is_current = |listing: &Listing| {
            listing.folders.iter().all(|(path, stamp)| stamp.is_some() && *stamp == Stamp::of(path))
        };
        let current = listing.take().filter(is_current).unwrap_or_else(|| self.list());
        listing.insert(current).paths.clone()
    }
}

fn extension(path: &Path) -> &str {
    path.extension().and_then(|extension| extension.to_str()).unwrap_or_default()
}

fn may_be_code(path: &Path, configs: &Configs) -> bool {
    Notation::from_extension(extension(path)) == Some(Notation::Shrubbery)
        || Clues::default().extension(extension(path)).has_racket_extension()
        || configs.settings(path).is_ok_and(|settings| settings.notation.is_some())
}

/// A file that is not UTF-8 is still searched, so that a rename does not pass over it in silence.
fn read_text(path: &Path) -> Option<String> {
    // Opening a pipe would wait for ever.
    let bytes = path.is_file().then(|| read_file(path).ok())??;
    let unit: fn([u8; 2]) -> u16 = match bytes[..] {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => {
            return Some(
                String::from_utf8(bytes)
                    .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into()),
            );
        }
    };
    Some(String::from_utf16_lossy(&Vec::from_iter(bytes.as_chunks().0.iter().copied().map(unit))))
}

fn file_of(
    path: &Path,
    text: String,
    configured: Option<Notation>,
    languages: &Arc<Languages>,
) -> File {
    match Clues::default().extension(extension(path)).configured(configured).detect(&text) {
        Detected::Declared(notation) | Detected::Guessed(notation) => {
            File::unparsed(path, text, notation, languages.clone())
        }
        _ => File::foreign(path, text),
    }
}
