//! One thing to read, and whether a walk wants it.

use std::path::{Path, PathBuf};

use shrub_config::{Configs, Settings};
use shrub_syntax::{Clues, Detected, Notation};

/// Something to read.
pub(crate) struct Input {
    pub(super) path: PathBuf,
    pub(super) origin: Origin,
    pub(super) settings: Settings,
    /// The number of its inode, if the listing of its folder gave that.
    pub(super) inode: Option<u64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Stdin,
    /// Standard input that `--force-exclude` leaves out.
    ExcludedStdin,
    /// On the command line, so a file in another language is refused.
    Named,
    /// In a directory, or named under `--ignore-unknown`, so a file in another language is passed over.
    Walked,
}

impl Input {
    pub(super) fn new(path: &Path, origin: Origin, configs: &Configs) -> Result<Input, String> {
        Ok(Input { path: path.into(), origin, settings: configs.settings(path)?, inode: None })
    }

    pub(super) fn is_stdin(&self) -> bool {
        matches!(self.origin, Origin::Stdin | Origin::ExcludedStdin)
    }

    pub(super) fn extension(&self) -> &str {
        self.path.extension().and_then(|extension| extension.to_str()).unwrap_or_default()
    }
}

/// What a command reads, which decides the files that a walk takes.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Content {
    #[default]
    Code,
    Trees,
}

/// The files that a walk takes.
#[derive(Clone, Copy)]
pub(super) struct Selection {
    pub(super) content: Content,
    /// From `--notation`.
    pub(super) notation: Option<Notation>,
}

impl Selection {
    /// Whether `input` is worth opening.
    pub(super) fn may_take(self, input: &Input) -> bool {
        let extension = input.extension();
        if self.content == Content::Trees {
            return extension.eq_ignore_ascii_case("json");
        }
        let is_ours =
            |notation: Notation| notation.owns_extension() || self.notation == Some(notation);
        input.settings.notation.is_some()
            || Notation::from_extension(extension).is_some_and(is_ours)
            || Clues::default().extension(extension).has_racket_extension()
    }

    /// Whether to take a file that has been opened, and `detected` as this.
    pub(super) fn takes(self, detected: Detected<'_>) -> bool {
        if self.content == Content::Trees {
            return true;
        }
        match (detected, self.notation) {
            (Detected::Declared(found), Some(wanted)) => found == wanted,
            (Detected::Guessed(found), Some(wanted)) => found == wanted.guessed_as(),
            (Detected::Declared(_) | Detected::Guessed(_), None) => true,
            _ => false,
        }
    }
}
