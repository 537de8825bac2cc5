//! Reads one input and chooses its notation.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use shrub_config::Config;
use shrub_syntax::{Clues, Detected, Notation};

use super::encoding::{self, Encoding};
use super::{Content, Input, InputArgs, Origin};

const DRRACKET_FORMAT: &str = "#reader(lib\"read.ss\"\"wxme\")";

/// An input that has been read.
pub(crate) struct Source {
    pub(crate) text: String,
    pub(crate) file: SourceFile,
}

/// What is known about a source besides its text.
pub(crate) struct SourceFile {
    pub(crate) name: String,
    /// `None` for standard input.
    pub(crate) path: Option<PathBuf>,
    pub(crate) config: Arc<Config>,
    pub(crate) encoding: Encoding,
    pub(crate) notation: Notation,
    /// Whether nothing but a file name, or not even that, spoke for the notation.
    pub(crate) is_guessed: bool,
}

impl InputArgs {
    /// `None` for a file in another language that a walk came across.
    pub(crate) fn read(&self, input: &Input) -> Result<Option<Source>, String> {
        let name = input.path.display().to_string();
        let bytes = read_bytes(input).map_err(|error| format!("{name}: {error}"))?;
        let decoded = encoding::decode(bytes);
        let start = decoded.as_ref().map_or_else(|fault| &fault.start, |(text, _)| text);
        let detected = Clues::default()
            .extension(input.extension())
            .configured(input.settings.notation)
            .detect(start);
        let (notation, is_guessed) = match (self.notation, detected) {
            (_, Detected::Foreign(_) | Detected::Unknown)
                if input.origin == Origin::Walked && self.content == Content::Code =>
            {
                return Ok(None);
            }
            _ if start.trim_start_matches('\u{feff}').starts_with(DRRACKET_FORMAT) => {
                return Err(format!(
                    "{name}: this file is in DrRacket's editor format; in DrRacket, remove any images and comment \
                     boxes, then save it as text (File > Save Other > Save Definitions As Text)"
                ));
            }
            (Some(notation), _) | (None, Detected::Declared(notation)) => (notation, false),
            (None, Detected::Guessed(notation)) => (notation, true),
            (None, Detected::Foreign(language)) => {
                return Err(format!(
                    "{name}: `#lang {language}` is not known to use shrubbery; if it does, pass --notation"
                ));
            }
            (None, _) => (Notation::Shrubbery2019, true),
        };
        let (text, encoding) = decoded.map_err(|fault| format!("{name}:{}", fault.located()))?;
        let (path, config) = (
            (input.origin != Origin::Stdin).then(|| input.path.clone()),
            input.settings.config.clone(),
        );
        Ok(Some(Source {
            text,
            file: SourceFile { name, path, config, encoding, notation, is_guessed },
        }))
    }
}

fn read_bytes(input: &Input) -> io::Result<Vec<u8>> {
    match input.origin {
        Origin::Stdin => shrub_config::read_stream(io::stdin(), 0),
        Origin::Named | Origin::Walked => shrub_config::read_file(&input.path),
    }
}
