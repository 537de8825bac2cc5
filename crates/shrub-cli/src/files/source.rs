//! Reads one input and chooses its notation.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use shrub_config::{Config, Configs};
use shrub_syntax::{Clues, Detected, Notation};

use super::args::InputArgs;
use super::encoding::{self, Encoding};
use super::input::{Input, Origin};

const DRRACKET_FORMAT: &str = "#reader(lib\"read.ss\"\"wxme\")";

/// What came of reading an input.
pub(crate) enum Reading {
    Source(Source),
    /// A walk came across it, and it is in another language or notation.
    PassedOver,
    /// Standard input that `--force-exclude` leaves out, which need not even be text.
    Excluded(Vec<u8>),
}

/// An input that has been read.
pub(crate) struct Source {
    pub(crate) text: String,
    pub(crate) file: SourceFile,
}

/// What is known about a source besides its text.
pub(crate) struct SourceFile {
    pub(crate) name: String,
    /// For standard input, the path that it stands for.
    pub(crate) path: PathBuf,
    pub(crate) is_stdin: bool,
    pub(crate) config: Arc<Config>,
    pub(crate) encoding: Encoding,
    pub(crate) notation: Notation,
    pub(crate) clue: Clue,
}

/// What spoke for a source's notation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Clue {
    /// `--notation`, `#lang` or `shrub.toml` names it.
    Declared,
    /// The extension suggests it, or a `#lang` that is not known.
    Guessed,
    /// Nothing, so it is read as the 2019 proposal.
    Missing,
}

impl Source {
    /// Reads the file at `path` as if it were named on the command line.
    pub(crate) fn of_file(path: &Path) -> Result<Source, String> {
        match InputArgs::default().read(&Input::new(path, Origin::Named, &Configs::default())?)? {
            Reading::Source(source) => Ok(source),
            Reading::PassedOver | Reading::Excluded(_) => {
                unreachable!("a named file is always read")
            }
        }
    }
}

impl InputArgs {
    pub(crate) fn read(&self, input: &Input) -> Result<Reading, String> {
        let name = input.path.display().to_string();
        let bytes = read_bytes(input).map_err(|error| format!("{name}: {error}"))?;
        if input.origin == Origin::ExcludedStdin {
            return Ok(Reading::Excluded(bytes));
        }
        let decoded = encoding::decode(bytes);
        let start = decoded.as_ref().map_or_else(|fault| &fault.start, |(text, _)| text);
        let detected = Clues::default()
            .extension(input.extension())
            .configured(input.settings.notation)
            .detect(start);
        if input.origin == Origin::Walked && !self.selection().takes(detected) {
            return Ok(Reading::PassedOver);
        }
        if start.trim_start_matches('\u{feff}').starts_with(DRRACKET_FORMAT) {
            return Err(format!(
                "{name}: this file is in DrRacket's editor format; in DrRacket, remove any images and comment \
                 boxes, then save it as text (File > Save Other > Save Definitions As Text)"
            ));
        }
        let (notation, clue) = match (self.notation, detected) {
            (Some(notation), _) | (None, Detected::Declared(notation)) => {
                (notation, Clue::Declared)
            }
            (None, Detected::Guessed(notation)) => (notation, Clue::Guessed),
            (None, Detected::Foreign(language)) => {
                return Err(format!(
                    "{name}: `#lang {language}` is not known to use shrubbery; if it does, pass --notation"
                ));
            }
            (None, _) => (Notation::Shrubbery2019, Clue::Missing),
        };
        let (text, encoding) = decoded.map_err(|fault| format!("{name}:{}", fault.located()))?;
        let file = SourceFile {
            name,
            path: input.path.clone(),
            is_stdin: input.is_stdin(),
            config: input.settings.config.clone(),
            encoding,
            notation,
            clue,
        };
        Ok(Reading::Source(Source { text, file }))
    }
}

fn read_bytes(input: &Input) -> io::Result<Vec<u8>> {
    if input.is_stdin() {
        shrub_config::read_stream(io::stdin(), 0)
    } else {
        shrub_config::read_file(&input.path)
    }
}
