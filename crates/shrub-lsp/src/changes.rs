//! The answers that are edits. An error is a message for the user.

use gen_lsp_types as lsp;
use serde_json::{Value, json};
use shrub_config::Config;
use shrub_ide::{Action, ActionKind};
use shrub_syntax::{TextEdit, TextRange};

use crate::buffer::Buffer;

const RENAME_LABEL: &str =
    "Rename by spelling: every name in this file that is written the same, whatever it refers to";

impl Buffer {
    fn config(&self) -> Result<&Config, String> {
        self.settings.as_ref().map(|settings| &*settings.config).map_err(String::clone)
    }

    fn edits(&self, edits: &[TextEdit]) -> Vec<Value> {
        edits
            .iter()
            .map(|edit| json!({ "range": self.range(edit.range), "newText": edit.text }))
            .collect()
    }

    /// With a version, a client can refuse edits that typing has overtaken.
    fn workspace_edit(&self, edits: Vec<Value>) -> Value {
        if self.client.checks_versions {
            json!({ "documentChanges": [{ "textDocument": { "uri": self.uri, "version": self.version }, "edits": edits }] })
        } else {
            json!({ "changes": { &self.uri: edits } })
        }
    }

    pub(crate) fn format(&self, range: Option<TextRange>) -> Result<Value, String> {
        let options = &self.config()?.format;
        let formatted = match range {
            Some(range) => shrub_fmt::format_range(&self.document, range, options),
            None => shrub_fmt::format(&self.document, options),
        };
        match formatted {
            Ok(text) => {
                Ok(self.edits(&shrub_ide::edits_between(self.document.text(), &text)).into())
            }
            // Formatting on save should not nag, about errors that are shown already or about a formula.
            Err(shrub_fmt::Error::Syntax | shrub_fmt::Error::Unsupported(_)) => Ok(Value::Null),
            Err(error) => Err(error.to_string()),
        }
    }

    pub(crate) fn format_on_type(&self, params: lsp::DocumentOnTypeFormattingParams) -> Value {
        let (offset, lines) = (self.offset(params.position), self.document.lines());
        let line = lines.line_of(offset);
        let typed = lines
            .line_range(line)
            .map_or("", |range| self.document.text()[range.start().into()..offset.into()].trim());
        let starts_line = typed == params.ch.trim();
        let indenter = self.config().map(|config| config.indenter).unwrap_or_default();
        let edit = if starts_line { indenter.reindent(&self.document, line) } else { None };
        self.edits(edit.as_slice()).into()
    }

    pub(crate) fn rename(&self, params: lsp::RenameParams) -> Result<Value, String> {
        let offset = self.offset(params.text_document_position_params.position);
        let mut edits = self.edits(
            &shrub_ide::rename(&self.document, offset, &params.new_name)
                .map_err(|error| error.to_string())?,
        );
        if !(self.client.labels_edits && self.client.checks_versions) {
            return Ok(self.workspace_edit(edits));
        }
        edits.iter_mut().for_each(|edit| edit["annotationId"] = "rename".into());
        let mut labelled = self.workspace_edit(edits);
        labelled["changeAnnotations"] = json!({ "rename": { "label": RENAME_LABEL } });
        Ok(labelled)
    }

    pub(crate) fn code_actions(&self, params: lsp::CodeActionParams) -> Value {
        let default = Config::default();
        let config = self.config().unwrap_or(&default);
        let realignment = self
            .before_line_edits
            .as_ref()
            .and_then(|(before, _)| shrub_ide::realignment(before, &self.document));
        let others = shrub_ide::actions(
            &self.document,
            self.text_range(params.range),
            &config.rules,
            &config.format,
        );
        let wanted: Option<Vec<String>> =
            serde_json::from_value(json!(params.context.only)).unwrap_or_default();
        let encode = |action: Action| {
            let kind = if action.kind == ActionKind::Fix { "quickfix" } else { "refactor.rewrite" };
            let is_wanted = wanted
                .as_ref()
                .is_none_or(|wanted| wanted.iter().any(|prefix| kind.starts_with(prefix)));
            is_wanted.then(|| json!({ "title": action.title, "kind": kind, "edit": self.workspace_edit(self.edits(&action.edits)) }))
        };
        realignment.into_iter().chain(others).filter_map(encode).collect()
    }
}
