//! Turns the paths on the command line into a list of inputs.

use std::path::Path;
use std::sync::mpsc;

use ignore::{WalkBuilder, WalkState};
use shrub_syntax::{Clues, Notation};

use super::{Input, InputArgs, Origin};

impl InputArgs {
    /// The inputs in the order of the arguments, and within a directory in the order of their paths. What
    /// cannot be listed is there as a message.
    pub(crate) fn inputs(&self) -> Vec<Result<Input, String>> {
        let mut inputs = Vec::new();
        for path in &self.paths {
            if path.as_os_str() == "-" {
                let path = self.stdin_filename.clone().unwrap_or_else(|| "<stdin>".into());
                inputs.push(Ok(Input { path, origin: Origin::Stdin }));
            } else if path.is_dir() {
                inputs.extend(self.walk(path));
            } else {
                inputs.push(Ok(Input { path: path.clone(), origin: Origin::Named }));
            }
        }
        inputs
    }

    fn walk(&self, directory: &Path) -> Vec<Result<Input, String>> {
        let (sender, receiver) = mpsc::channel();
        WalkBuilder::new(directory).require_git(false).build_parallel().run(|| {
            let sender = sender.clone();
            Box::new(move |entry| {
                let found = match entry {
                    Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_file()) => {
                        let path = entry.path().strip_prefix("./").unwrap_or(entry.path()).to_owned();
                        Some(Input { path, origin: Origin::Walked })
                            .filter(|input| self.may_be_ours(input))
                            .map(Ok)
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
        found.sort_by(|a, b| a.as_ref().map(|input| &input.path).cmp(&b.as_ref().map(|input| &input.path)));
        found
    }

    fn may_be_ours(&self, input: &Input) -> bool {
        Notation::from_extension(input.extension()).is_some()
            || Clues::RACKET_EXTENSIONS.contains(&input.extension())
    }
}
