//! The arguments that say what to read.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use shrub_syntax::Notation;

use super::input::{Content, Selection};

pub(super) const STDIN: &str = "-";

/// The arguments that every command takes.
#[derive(Default, clap::Args)]
pub(crate) struct InputArgs {
    /// Files, directories to walk, or `-` for standard input [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// The notation, whatever `#lang`, `shrub.toml` or the file's name says. A walk takes only its files
    #[arg(long, value_parser = notation_parser())]
    pub(crate) notation: Option<Notation>,

    /// The path that standard input stands for, in messages and in choosing its notation and settings. With no
    /// PATH, standard input is read
    #[arg(long, value_name = "PATH")]
    pub(super) stdin_filename: Option<PathBuf>,

    /// Apply `exclude` in `shrub.toml` to named files and to standard input too
    #[arg(long)]
    pub(super) force_exclude: bool,

    /// Skip a named file that is not known to be in one of Shrub's notations, as in a directory
    #[arg(long)]
    pub(super) ignore_unknown: bool,

    #[arg(skip)]
    pub(crate) content: Content,
}

impl InputArgs {
    /// Puts `paths` before the others.
    pub(crate) fn prepend(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        self.paths.splice(..0, paths);
    }

    /// The paths that were given, or else the one that is meant.
    pub(super) fn paths(&self) -> Vec<&Path> {
        if !self.paths.is_empty() {
            self.paths.iter().map(PathBuf::as_path).collect()
        } else if self.stdin_filename.is_some() || self.content == Content::Trees {
            vec![Path::new(STDIN)]
        } else {
            vec![Path::new(".")]
        }
    }

    pub(super) fn selection(&self) -> Selection {
        Selection { content: self.content, notation: self.notation }
    }

    /// Whether the only input is standard input.
    pub(crate) fn is_filter(&self) -> bool {
        self.paths().iter().all(|path| path.as_os_str() == STDIN)
    }

    /// What to say about an argument that has no effect.
    pub(crate) fn warning(&self) -> Option<&'static str> {
        let reads_stdin = self.paths().iter().any(|path| path.as_os_str() == STDIN);
        (self.stdin_filename.is_some() && !reads_stdin)
            .then_some("--stdin-filename has no effect, since `-` is not among the paths")
    }

    /// What to say when there was nothing to read.
    pub(crate) fn how_to_choose_files(&self) -> String {
        let wanted = match (self.content, self.notation) {
            (Content::Trees, _) => "`.json` files".into(),
            (_, Some(notation)) => format!("files in the `{notation}` notation"),
            (_, None) => "files".into(),
        };
        let advice = if self.force_exclude {
            "--force-exclude leaves out what `exclude` in shrub.toml covers, even if it is named"
        } else if self.ignore_unknown {
            "--ignore-unknown leaves out what a walk would not know, even if it is named"
        } else if self.content == Content::Trees {
            "name the files"
        } else if self.notation.is_some() {
            "name the files, or give their pattern under `[notations]` in shrub.toml"
        } else {
            "name the files, pass --notation, or give their pattern under `[notations]` in shrub.toml"
        };
        format!(
            "no {wanted} were found\n  \
             = note: a walk goes by extension and `#lang`, and passes over what is hidden, ignored or excluded\n  \
             = help: {advice}"
        )
    }
}

fn notation_parser() -> impl TypedValueParser<Value = Notation> {
    PossibleValuesParser::new(Notation::ALL.iter().map(|notation| notation.name()))
        .try_map(|name| name.parse::<Notation>())
}
