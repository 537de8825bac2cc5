//! An open document, and its positions as the client counts them.

use std::sync::Arc;

use std::io;

use gen_lsp_types::{self as lsp, TextDocumentContentChangeEvent as Change};
use serde_json::{Value, json};
use shrub_config::{Config, Configs, Settings, check_size};
use shrub_edit::Rule;
use shrub_fmt::{Formatter, Options};
use shrub_syntax::{Clues, Detected, Document, Notation, Position, TextEdit, TextRange, TextSize};

use crate::capabilities::Client;
use crate::lints::{Lint, Lints};
use crate::project::path_of;

pub(crate) struct Buffer {
    pub(crate) uri: String,
    pub(crate) version: i32,
    pub(crate) client: Client,
    pub(crate) document: Document,
    /// The document before the latest run of edits within one line, and that line.
    pub(crate) before_line_edits: Option<(Document, u32)>,
    /// The error is what is wrong with `shrub.toml`.
    pub(crate) settings: Result<Settings, String>,
    /// Whether its `#lang` line names a language that has a reader of its own.
    pub(crate) is_foreign: bool,
    /// Whether `exclude` in a `shrub.toml` covers it.
    pub(crate) is_excluded: bool,
    /// Whether it is read as today's shrubbery only for want of any clue.
    pub(crate) has_no_clue: bool,
    /// `None` if no rule applies.
    lints: Option<Lints>,
    /// What the client takes it for, which is the last of the clues.
    language: Option<Notation>,
}

impl Buffer {
    /// Fails if the text is too large.
    pub(crate) fn open(item: lsp::TextDocumentItem, client: Client) -> io::Result<Buffer> {
        check_size(item.text.len())?;
        let language = match json!(item.language_id).as_str() {
            Some("rhombus") => Some(Notation::Shrubbery),
            name => name.and_then(|name| name.parse().ok()),
        };
        let mut buffer = Buffer {
            uri: item.uri.0,
            version: item.version,
            client,
            document: Document::parse(item.text, Notation::Shrubbery),
            before_line_edits: None,
            settings: Ok(Settings::default()),
            is_foreign: false,
            is_excluded: false,
            has_no_clue: false,
            lints: None,
            language,
        };
        buffer.configure();
        Ok(buffer)
    }

    /// Reads the configuration again.
    pub(crate) fn configure(&mut self) {
        if let Some(path) = path_of(&self.uri) {
            let configs = Configs::default();
            let old = std::mem::replace(&mut self.settings, configs.settings(&path));
            // The lints know their configuration by its address.
            if let (Ok(old), Ok(new)) = (old, &mut self.settings)
                && old.config.is_like(&new.config)
            {
                new.config = old.config;
            }
            // A broken `shrub.toml` above the nearest belongs to another project.
            self.is_excluded = configs.is_excluded(&path).unwrap_or(false);
        }
        self.detect_notation();
    }

    /// The error is what is wrong with `shrub.toml`.
    pub(crate) fn config(&self) -> Result<&Config, String> {
        self.settings.as_ref().map(|settings| &*settings.config).map_err(String::clone)
    }

    /// What the user should be told about its `shrub.toml`.
    pub(crate) fn problem(&self) -> Option<String> {
        self.config().err().filter(|_| !self.is_excluded)
    }

    pub(crate) fn options(&self) -> Options {
        self.config().map(|config| config.format).unwrap_or_default()
    }

    /// The one for its lints' fixes. It reads an excerpt as that is read in its place.
    pub(crate) fn formatter(&self) -> Formatter<'_> {
        let own = self.config().map_or(Formatter::new(&Options::default()), Config::formatter);
        self.lints.as_ref().map_or(own, |lints| own.in_language(&*lints.languages))
    }

    /// The `rule` of a lint, knowing the names of the whole buffer as it is now.
    pub(crate) fn rule_for_fix(&self, rule: &Rule) -> Rule {
        let Some(lints) = &self.lints else { return rule.clone() };
        rule.clone().in_language(Arc::new(lints.languages.with_names_of(&self.document)))
    }

    /// Brings [`Buffer::lints`] up to date.
    pub(crate) fn lint(&mut self) {
        let config = self.settings.as_ref().ok().map(|settings| &settings.config);
        let config = config
            .filter(|config| !(config.rules.is_empty() || self.is_excluded || self.is_foreign));
        let earlier = self.lints.take();
        self.lints = config.map(|config| match earlier {
            Some(earlier) => earlier.updated(config, &self.document),
            None => Lints::new(config, &self.document),
        });
    }

    pub(crate) fn lints(&self) -> &[Lint] {
        self.lints.as_ref().map_or(&[], |lints| &lints.all)
    }

    fn detect_notation(&mut self) {
        let extension = self.uri.rsplit_once('.').map_or("", |(_, extension)| extension);
        let configured = self.settings.as_ref().ok().and_then(|settings| settings.notation);
        let detected = Clues::default()
            .extension(extension)
            .configured(configured)
            .detect(self.document.text());
        self.is_foreign = matches!(detected, Detected::Foreign(_));
        self.has_no_clue = detected == Detected::Unknown && self.language.is_none();
        let notation = match detected {
            Detected::Declared(notation) | Detected::Guessed(notation) => notation,
            // A buffer that has never been saved is most likely Rhombus.
            _ => self.language.unwrap_or(Notation::Shrubbery),
        };
        if notation != self.document.notation() {
            (self.document, self.before_line_edits) =
                (Document::parse(self.document.text(), notation), None);
        }
    }

    /// Fails if the text would be too large.
    pub(crate) fn change(&mut self, params: lsp::DidChangeTextDocumentParams) -> io::Result<()> {
        for change in params.content_changes {
            let edit = match change {
                Change::TextDocumentContentChangePartial(part) => {
                    TextEdit::replace(self.text_range(part.range), part.text)
                }
                Change::TextDocumentContentChangeWholeDocument(whole) => TextEdit::replace(
                    TextRange::up_to(TextSize::of(self.document.text())),
                    whole.text,
                ),
            };
            check_size(
                self.document.text().len() - usize::from(edit.range.len()) + edit.text.len(),
            )?;
            let line = self.document.lines().line_of(edit.range.start());
            let is_within_line = ![&self.document.text()[edit.range], &edit.text]
                .iter()
                .any(|text| text.contains(['\n', '\r']));
            let run = self.before_line_edits.take().filter(|&(_, earlier)| earlier == line);
            self.before_line_edits =
                is_within_line.then(|| run.unwrap_or_else(|| (self.document.clone(), line)));
            self.document = self.document.edit(&edit).expect("positions lie between characters");
        }
        self.version = params.text_document.version;
        self.detect_notation();
        Ok(())
    }

    pub(crate) fn offset(&self, position: lsp::Position) -> TextSize {
        self.document
            .lines()
            .offset(Position { line: position.line, column: position.character }, self.client.unit)
    }

    pub(crate) fn text_range(&self, range: lsp::Range) -> TextRange {
        TextRange::empty(self.offset(range.start)).cover_offset(self.offset(range.end))
    }

    pub(crate) fn position(&self, offset: TextSize) -> lsp::Position {
        let Position { line, column } = self.document.lines().position(offset, self.client.unit);
        lsp::Position { line, character: column }
    }

    pub(crate) fn range(&self, range: TextRange) -> lsp::Range {
        lsp::Range { start: self.position(range.start()), end: self.position(range.end()) }
    }

    pub(crate) fn location(&self, range: TextRange) -> Value {
        json!({ "uri": self.uri, "range": self.range(range) })
    }
}
