use std::path::Path;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde::Deserialize;
use shrub_fmt::Options;
use shrub_syntax::{LineIndex, Notation};

/// The name of a configuration file.
pub const FILE_NAME: &str = "shrub.toml";

/// The content of one `shrub.toml`.
#[derive(Debug, Default)]
pub struct Config {
    /// The formatter's options.
    pub format: Options,
    pub(crate) exclude: Option<Gitignore>,
    /// The last that matches counts.
    pub(crate) notations: Vec<(Gitignore, Notation)>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    width: Option<u32>,
    indent: Option<u32>,
    #[serde(default)]
    exclude: Vec<String>,
    #[serde(default)]
    notations: toml::Table,
}

impl Config {
    /// Reads the file at `path`. The error is a message that starts with the path.
    pub(crate) fn load(path: &Path) -> Result<Config, String> {
        let text = std::fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?;
        Config::parse(&text).map_err(|message| format!("{}:{message}", path.display()))
    }

    fn parse(text: &str) -> Result<Config, String> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let stored: Stored = toml::from_str(text).map_err(|error| {
            let line =
                error.span().map_or(0, |span| LineIndex::new(text).line_of((span.start as u32).into()));
            format!("{}: {}", line + 1, error.message().replace("unknown field", "unknown key"))
        })?;
        let mut format = Options::default();
        match stored.width {
            Some(0) => return Err(" `width` must be at least 1".into()),
            width => format = width.map_or(format, |width| format.width(width)),
        }
        match stored.indent {
            Some(0 | 17..) => return Err(" `indent` must be from 1 to 16".into()),
            indent => format = indent.map_or(format, |indent| format.indent(indent)),
        }
        let notation = |(pattern, name): (String, toml::Value)| {
            let name =
                name.as_str().ok_or_else(|| format!(" the notation for `{pattern}` must be a string"))?;
            Ok((patterns(&[pattern])?, name.parse().map_err(|error| format!(" {error}"))?))
        };
        let notations = stored.notations.into_iter().map(notation).collect::<Result<_, String>>()?;
        Ok(Config { format, exclude: Some(patterns(&stored.exclude)?), notations })
    }
}

fn patterns(lines: &[String]) -> Result<Gitignore, String> {
    let mut builder = GitignoreBuilder::new("");
    for line in lines {
        builder.add_line(None, line).map_err(|error| format!(" {error}"))?;
    }
    builder.build().map_err(|error| format!(" {error}"))
}
