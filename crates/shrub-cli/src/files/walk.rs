//! Turns the paths on the command line into a list of inputs.

use std::path::Path;
use std::sync::mpsc;

use ignore::{WalkBuilder, WalkState};
use shrub_config::Configs;
use shrub_syntax::{Clues, Notation};

use super::{Content, Input, InputArgs, Origin};

impl InputArgs {
    /// The inputs in the order of the arguments, and within a directory in the order of their paths. What
    /// cannot be listed is there as a message.
    pub(crate) fn inputs(&self) -> Vec<Result<Input, String>> {
        let (mut inputs, configs) = (Vec::new(), Configs::default());
        let default = [if self.content == Content::Trees { "-" } else { "." }.into()];
        for path in if self.paths.is_empty() { &default[..] } else { &self.paths } {
            if path.as_os_str() == "-" {
                inputs.push(input(
                    self.stdin_filename.as_deref().unwrap_or(Path::new("<stdin>")),
                    Origin::Stdin,
                    &configs,
                ));
            } else if path.is_dir() {
                inputs.extend(self.walk(path, &configs));
            } else {
                inputs.push(input(path, Origin::Named, &configs));
            }
        }
        // A broken `shrub.toml` is one error, however many files it governs.
        inputs.dedup_by(|a, b| a.is_err() && a.as_ref().err() == b.as_ref().err());
        inputs
    }

    fn walk(&self, directory: &Path, configs: &Configs) -> Vec<Result<Input, String>> {
        let (sender, receiver) = mpsc::channel();
        WalkBuilder::new(directory).require_git(false).build_parallel().run(|| {
            let sender = sender.clone();
            Box::new(move |entry| {
                let found = match entry {
                    Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_file()) => {
                        let path = entry.path().strip_prefix("./").unwrap_or(entry.path());
                        Some(input(path, Origin::Walked, configs)).filter(|found| {
                            found.as_ref().map_or(true, |input| may_be_ours(input, self.content))
                        })
                    }
                    Ok(_) => None,
                    Err(error) => Some(Err(error.to_string())),
                };
                if let Some(found) = found {
                    sender.send(found).expect("the receiver outlives the senders");
                }
                WalkState::Continue
            })
        });
        drop(sender);
        let mut found: Vec<_> = receiver.into_iter().collect();
        found.sort_by_cached_key(|found| {
            found.as_ref().map(|input| sort_key(&input.path)).map_err(String::clone)
        });
        found
    }
}

/// Orders paths by their components, as `Path` does, but much faster.
fn sort_key(path: &Path) -> Vec<u8> {
    let bytes = path.as_os_str().as_encoded_bytes().iter();
    bytes.map(|&byte| if std::path::is_separator(byte.into()) { 0 } else { byte }).collect()
}

fn input(path: &Path, origin: Origin, configs: &Configs) -> Result<Input, String> {
    Ok(Input { path: path.into(), origin, settings: configs.settings(path)? })
}

fn may_be_ours(input: &Input, content: Content) -> bool {
    let extension = input.extension();
    if content == Content::Trees {
        return extension == "json" && !input.settings.is_excluded;
    }
    let has_clue = Notation::from_extension(extension).is_some()
        || Clues::RACKET_EXTENSIONS.contains(&extension);
    !input.settings.is_excluded && (has_clue || input.settings.notation.is_some())
}
