//! `shrub.toml` as it is written.
//!
//! The doc comments here are what an editor shows: a test makes the JSON schema that `shrub schema config` prints,
//! and `UPDATE_EXPECT=1` rewrites it. A new key also goes into `template.toml` and `docs/configuration.md`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;
use shrub_rhombus::{LanguageError, Languages};

/// Shrub's settings for the files in this folder and below it.
#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(title = "shrub.toml"))]
#[serde(deny_unknown_fields)]
pub(crate) struct Stored {
    /// The formatter breaks lines that are longer. The default is 102.
    #[cfg_attr(test, schemars(range(min = 1)))]
    pub(crate) width: Option<u32>,
    /// The spaces by which a block is indented. The default is 2, or 4 for Tuplex.
    #[cfg_attr(test, schemars(range(min = 1, max = 16)))]
    pub(crate) indent: Option<u32>,
    /// `default` keeps the author's line breaks, and `canonical` chooses them all.
    #[cfg_attr(test, schemars(extend("enum" = ["default", "canonical"])))]
    pub(crate) style: Option<String>,
    /// Files and folders to leave alone, written as in `.gitignore`.
    #[serde(default)]
    pub(crate) exclude: Vec<String>,
    /// The notation of the files that match each pattern. The last match counts.
    #[serde(default)]
    #[cfg_attr(test, schemars(schema_with = "tests::notations"))]
    pub(crate) notations: toml::Table,
    /// Rule files, whose rules are lints in `shrub check` and in the editor.
    #[serde(default)]
    pub(crate) rules: Vec<PathBuf>,
    /// The words that start a definition in the editor's outline, in place of the language's own.
    pub(crate) definitions: Option<Vec<String>>,
    /// A file with a table of operators, for formulas and `shrub enforest`.
    pub(crate) operators: Option<PathBuf>,
    /// The language of all files in today's shrubbery, whatever their `#lang` lines say.
    #[cfg_attr(test, schemars(extend("enum" = ["rhombus", "shplait", "none"])))]
    language: Option<String>,
    /// For each of the project's own forms and operators, a known one that it is read like.
    #[serde(default)]
    forms: BTreeMap<String, String>,
}

impl Stored {
    pub(crate) fn languages(&self) -> Result<Languages, LanguageError> {
        let mut languages = Languages::default();
        if let Some(name) = &self.language {
            languages = languages.choose(name.parse()?);
        }
        self.forms.iter().try_fold(languages, |languages, (own, known)| languages.like(own, known))
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect_file;
    use schemars::generate::SchemaSettings;
    use schemars::{Schema, SchemaGenerator, json_schema};
    use shrub_fmt::Options;
    use shrub_syntax::Notation;

    use super::Stored;
    use crate::{Config, TEMPLATE};

    pub(super) fn notations(_: &mut SchemaGenerator) -> Schema {
        let names = Vec::from_iter(Notation::ALL.iter().map(|notation| notation.name()));
        json_schema!({ "type": "object", "additionalProperties": { "enum": names } })
    }

    fn schema() -> Schema {
        SchemaSettings::draft07().into_generator().into_root_schema_for::<Stored>()
    }

    #[test]
    fn the_schema_is_current() {
        expect_file!["../../shrub-cli/schemas/config.json"]
            .assert_eq(&format!("{:#}\n", schema().as_value()));
    }

    #[test]
    fn each_choice_that_the_schema_offers_is_taken() {
        for key in ["style", "language"] {
            for choice in schema().as_value()["properties"][key]["enum"].as_array().unwrap() {
                Config::parse(&format!("{key} = {choice}")).unwrap();
            }
        }
    }

    #[test]
    fn the_template_sets_nothing_and_shows_every_key() {
        assert!(TEMPLATE.parse::<toml::Table>().unwrap().is_empty());

        // A setting touches its `#`, and a sentence does not.
        let lines = TEMPLATE.lines().filter(|line| !line.starts_with("# "));
        let settings = Vec::from_iter(lines.map(|line| line.trim_start_matches('#'))).join("\n");
        let (config, ..) = Config::parse(&settings).unwrap();
        assert_eq!(config.format, Options::default().indent(2));

        let shown: toml::Table = settings.parse().unwrap();
        for key in schema().as_value()["properties"].as_object().unwrap().keys() {
            assert!(shown.contains_key(key), "{key}");
        }
    }
}
