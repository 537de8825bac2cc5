//! Turns the paths on the command line into a list of inputs.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};
use std::path::Path;

use shrub_config::{Configs, Exclusions, FileId, Settings};

use super::args::{InputArgs, STDIN};
use super::input::{Input, Origin};
use super::walk::walk;

/// An input, or why one cannot be had.
type Listed = Result<Input, String>;

impl InputArgs {
    /// The inputs in the order of the arguments, and within a directory in the order of their paths.
    pub(crate) fn inputs(&self) -> Vec<Listed> {
        let (mut inputs, configs) = (Vec::new(), Configs::default());
        for path in self.paths() {
            if path.as_os_str() == STDIN {
                inputs.push(self.stdin(&configs));
            } else if path.is_dir() {
                inputs.extend(self.folder(path, &configs));
            } else {
                inputs.extend(self.named(path, &configs).transpose());
            }
        }
        // Asking for each file's identity is slow, and one walk can meet a file twice only by a hard link.
        if self.paths().len() == 1 && have_distinct_inodes(&inputs) {
            inputs
        } else {
            each_once(inputs)
        }
    }

    fn stdin(&self, configs: &Configs) -> Listed {
        match &self.stdin_filename {
            Some(path) if self.force_exclude && configs.is_excluded(path)? => Ok(Input {
                path: path.clone(),
                origin: Origin::ExcludedStdin,
                settings: Settings::default(),
                inode: None,
            }),
            Some(path) => Input::new(path, Origin::Stdin, configs),
            None => Input::new(Path::new("<stdin>"), Origin::Stdin, configs),
        }
    }

    fn named(&self, path: &Path, configs: &Configs) -> Result<Option<Input>, String> {
        if self.force_exclude && configs.is_excluded(path)? {
            return Ok(None);
        }
        if self.ignore_unknown {
            let input = Input::new(path, Origin::Walked, configs)?;
            return Ok(self.selection().may_take(&input).then_some(input));
        }
        Input::new(path, Origin::Named, configs).map(Some)
    }

    fn folder(&self, path: &Path, configs: &Configs) -> Vec<Listed> {
        let path = path.strip_prefix(".").unwrap_or(path);
        let exclusions = if self.force_exclude {
            Exclusions::from_outermost(configs, path)
        } else {
            Exclusions::from_nearest(configs, path)
        };
        match exclusions {
            Ok(Some(exclusions)) => walk(path, &exclusions, configs, self.selection()),
            Ok(None) => Vec::new(),
            Err(message) => vec![Err(message)],
        }
    }
}

fn have_distinct_inodes(inputs: &[Listed]) -> bool {
    let mut seen = HashSet::new();
    inputs.iter().flatten().all(|input| seen.insert(input.inode))
}

/// Keeps the first of the inputs that are one file, and the first of equal errors: a broken `shrub.toml` is one
/// error, however many files it governs.
fn each_once(inputs: Vec<Listed>) -> Vec<Listed> {
    let mut kept: Vec<Listed> = Vec::with_capacity(inputs.len());
    let (mut positions, mut errors) = (HashMap::new(), HashSet::new());
    for listed in inputs {
        let input = match listed {
            Ok(input) => input,
            Err(message) => {
                if errors.insert(message.clone()) {
                    kept.push(Err(message));
                }
                continue;
            }
        };
        let file = (!input.is_stdin()).then(|| FileId::of(&input.path));
        match positions.entry(file) {
            Entry::Vacant(position) => {
                position.insert(kept.len());
                kept.push(Ok(input));
            }
            // A walk may yet pass over the file, and one that is named must not be.
            Entry::Occupied(position) => {
                if input.origin == Origin::Named
                    && let Ok(first) = &mut kept[*position.get()]
                {
                    first.origin = Origin::Named;
                }
            }
        }
    }
    kept
}
