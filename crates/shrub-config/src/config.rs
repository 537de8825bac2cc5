use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use shrub_edit::Rule;
use shrub_enforest::Operators;
use shrub_fmt::{Formatter, Options, Style};
use shrub_ide::Indenter;
use shrub_rhombus::Languages;
use shrub_syntax::{LineIndex, Notation};

use crate::identity::FileId;
use crate::limit::read_file;
use crate::stored::Stored;

/// The name of a configuration file.
pub const FILE_NAME: &str = "shrub.toml";

/// What `shrub init` writes: every key, explained and commented out.
pub const TEMPLATE: &str = include_str!("template.toml");

/// The content of one `shrub.toml`.
#[derive(Debug, Default)]
pub struct Config {
    /// The formatter's options.
    pub format: Options,
    /// Places new lines with the same step as the formatter.
    pub indenter: Indenter,
    /// That step, if it sets one.
    pub indent: Option<u32>,
    /// The rules of its rule files, which are lints.
    pub rules: Vec<Rule>,
    /// The words that start a definition in an outline, if not Rhombus's.
    pub definitions: Option<Vec<String>>,
    /// The table for formulas and for `shrub enforest`, if not the default one.
    pub operators: Option<Operators>,
    /// Finds the expressions of each file.
    pub languages: Arc<Languages>,
    /// The texts of the files that it was read from.
    sources: Vec<String>,
    pub(crate) exclude: Option<Gitignore>,
    /// The last that matches counts.
    pub(crate) notations: Vec<(Gitignore, Notation)>,
}

impl Config {
    /// The formatter with its options and its language.
    pub fn formatter(&self) -> Formatter<'_> {
        let formatter = Formatter::new(&self.format).in_language(&*self.languages);
        self.operators.as_ref().map_or(formatter, |table| formatter.with_operators(table))
    }

    /// Whether `other` was read from the same texts.
    pub fn is_like(&self, other: &Config) -> bool {
        self.sources == other.sources
    }

    /// Reads the file at `path`. The error is a message that starts with the path.
    pub(crate) fn load(path: &Path) -> Result<Config, String> {
        let (mut config, rule_files, operators) = Config::parse(&read(path)?)
            .map_err(|message| format!("{}:{message}", path.display()))?;
        for file in rule_files.iter().chain(&operators) {
            config.sources.push(read(&path.with_file_name(file))?);
        }
        config.rules = load_rules(rule_files.iter().map(|file| path.with_file_name(file)))?;
        config.operators =
            operators.map(|file| load_operators(&path.with_file_name(file))).transpose()?;
        if let Some(operators) = config.operators.clone() {
            config.languages = Arc::new(Arc::unwrap_or_clone(config.languages).formulas(operators));
        }
        let in_language = |rule: Rule| rule.in_language(config.languages.clone());
        config.rules = config.rules.into_iter().map(in_language).collect();
        Ok(config)
    }

    /// Also returns the rule files and the table of operators that it names.
    pub(crate) fn parse(text: &str) -> Result<(Config, Vec<PathBuf>, Option<PathBuf>), String> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let stored: Stored = toml::from_str(text).map_err(|error| {
            let line = error
                .span()
                .map_or(0, |span| LineIndex::new(text).line_of((span.start as u32).into()));
            format!("{}: {}", line + 1, error.message().replace("unknown field", "unknown key"))
        })?;
        let languages = stored.languages().map_err(|error| format!(" {error}"))?;
        let mut format = Options::default();
        match stored.width {
            Some(0) => return Err(" `width` must be at least 1".into()),
            width => format = width.map_or(format, |width| format.width(width)),
        }
        match stored.style.as_deref() {
            None | Some("default") => {}
            Some("canonical") => format = format.style(Style::Canonical),
            Some(other) => {
                return Err(format!(
                    " there is no style `{other}`; the choices are `default` and `canonical`"
                ));
            }
        }
        let mut indenter = Indenter::default();
        match stored.indent {
            Some(0 | 17..) => return Err(" `indent` must be from 1 to 16".into()),
            Some(step) => (format, indenter) = (format.indent(step), indenter.step(step)),
            None => {}
        }
        let notation = |(pattern, name): (String, toml::Value)| {
            let name = name
                .as_str()
                .ok_or_else(|| format!(" the notation for `{pattern}` must be a string"))?;
            Ok((patterns(&[pattern])?, name.parse().map_err(|error| format!(" {error}"))?))
        };
        let notations =
            stored.notations.into_iter().map(notation).collect::<Result<_, String>>()?;
        let exclude = Some(patterns(&stored.exclude)?);
        Ok((
            Config {
                format,
                indenter,
                indent: stored.indent,
                sources: vec![text.into()],
                rules: Vec::new(),
                definitions: stored.definitions,
                operators: None,
                languages: Arc::new(languages),
                exclude,
                notations,
            },
            stored.rules,
            stored.operators,
        ))
    }
}

/// Reads the rule files at `paths`, each once. The error is a message that starts with a path.
pub fn load_rules(paths: impl IntoIterator<Item = PathBuf>) -> Result<Vec<Rule>, String> {
    let (mut rules, mut seen) = (Vec::new(), HashSet::new());
    for path in paths {
        if seen.insert(FileId::of(&path)) {
            let parsed = Rule::parse_all(&read(&path)?);
            rules.extend(parsed.map_err(|error| format!("{}:{error}", path.display()))?);
        }
    }
    Ok(rules)
}

/// Reads the table of operators at `path`. The error is a message that starts with the path.
pub fn load_operators(path: &Path) -> Result<Operators, String> {
    Operators::from_toml(&read(path)?)
        .map_err(|error| format!("{}:{}: {error}", path.display(), error.line().unwrap_or(1)))
}

fn read(path: &Path) -> Result<String, String> {
    let bytes = read_file(path).map_err(|error| format!("{}: {error}", path.display()))?;
    String::from_utf8(bytes)
        .map_err(|_| format!("{}: TOML must be UTF-8; save the file as UTF-8", path.display()))
}

fn patterns(lines: &[String]) -> Result<Gitignore, String> {
    let mut builder = GitignoreBuilder::new("");
    for line in lines {
        builder.add_line(None, line).map_err(|error| format!(" {error}"))?;
    }
    builder.build().map_err(|error| format!(" {error}"))
}
