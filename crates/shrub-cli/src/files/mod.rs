//! Finding, reading and writing the inputs.

mod encoding;
mod source;
mod walk;
mod write;

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use shrub_config::Settings;
use shrub_syntax::Notation;

pub(crate) use self::source::{Source, SourceFile};

/// The arguments that every command takes.
#[derive(clap::Args)]
pub(crate) struct InputArgs {
    /// Files, directories to walk, or `-` for standard input [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// The notation, whatever `#lang`, `shrub.toml` or the file's name says
    #[arg(long, value_parser = notation_parser())]
    pub(crate) notation: Option<Notation>,

    /// The path that standard input stands for, in messages and in choosing its notation and settings
    #[arg(long, value_name = "PATH")]
    stdin_filename: Option<PathBuf>,

    #[arg(skip)]
    pub(crate) content: Content,
}

/// What a command reads, which decides the files that a walk takes.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Content {
    #[default]
    Code,
    Trees,
}

impl InputArgs {
    /// Puts `paths` before the others.
    pub(crate) fn prepend(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        self.paths.splice(..0, paths);
    }

    /// Whether the only input is standard input.
    pub(crate) fn is_filter(&self) -> bool {
        matches!(&self.paths[..], [only] if only.as_os_str() == "-")
    }
}

pub(crate) fn notation_parser() -> impl TypedValueParser<Value = Notation> {
    PossibleValuesParser::new(Notation::ALL.iter().map(|notation| notation.name()))
        .try_map(|name| name.parse::<Notation>())
}

/// Something to read.
pub(crate) struct Input {
    pub(crate) path: PathBuf,
    pub(crate) origin: Origin,
    pub(crate) settings: Settings,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Stdin,
    /// On the command line, so a file in another language is refused.
    Named,
    /// In a directory, so a file in another language is passed over.
    Walked,
}

impl Input {
    fn extension(&self) -> &str {
        self.path.extension().and_then(|extension| extension.to_str()).unwrap_or_default()
    }
}
