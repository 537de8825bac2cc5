//! The answers that are edits. An error is a message for the user.

use gen_lsp_types as lsp;
use serde_json::{Value, json};
use shrub_config::{Refusal, change_in_either_generation};
use shrub_syntax::{Document, TextEdit, TextRange};

use crate::buffer::Buffer;

const RENAME_LABEL: &str =
    "Rename by spelling: every name in this file that is written the same, whatever it refers to";

const AMBIGUOUS: &str = "nothing says which generation of shrubbery this is, and they need different results; \
                         add a `#lang` line, or save it as `.rhm` or `.shrb`";

/// Edits, and the text that they give.
struct Change {
    edits: Vec<TextEdit>,
    text: String,
}

impl AsRef<str> for Change {
    fn as_ref(&self) -> &str {
        &self.text
    }
}

impl Buffer {
    /// The edits that `change` makes. With no clue to the notation, they must suit both generations.
    pub(crate) fn safe_edits(
        &self,
        change: impl Fn(&Document) -> Result<Vec<TextEdit>, Refusal<String>>,
    ) -> Result<Vec<TextEdit>, String> {
        let applied = |document: &Document| {
            let edits = change(document)?;
            let text =
                TextEdit::apply_all(document.text(), &edits).expect("the edits are for this text");
            Ok(Change { edits, text })
        };
        // The errors that are shown are today's, so the edits that mend them are too.
        let edits = if self.has_no_clue && self.document.diagnostics().is_empty() {
            change_in_either_generation(&self.document, applied).map(|change| change.edits)
        } else {
            change(&self.document)
        };
        edits.map_err(|refusal| match refusal {
            Refusal::Failed(message) | Refusal::Unavailable(message) => message,
            Refusal::Ambiguous => AMBIGUOUS.into(),
        })
    }

    pub(crate) fn edits(&self, edits: &[TextEdit]) -> Vec<Value> {
        edits
            .iter()
            .map(|edit| json!({ "range": self.range(edit.range), "newText": edit.text }))
            .collect()
    }

    /// With a version, a client can refuse edits that typing has overtaken.
    pub(crate) fn workspace_edit(&self, edits: Vec<Value>) -> Value {
        if self.client.checks_versions {
            json!({ "documentChanges": [{ "textDocument": { "uri": self.uri, "version": self.version }, "edits": edits }] })
        } else {
            json!({ "changes": { &self.uri: edits } })
        }
    }

    pub(crate) fn format(&self, range: Option<TextRange>) -> Result<Value, String> {
        if self.is_excluded {
            return Ok(Value::Null);
        }
        let formatter = self.config()?.formatter();
        // Formatting on save should not nag, about errors that are shown already.
        if !self.document.diagnostics().is_empty() {
            return Ok(Value::Null);
        }
        let edits = self.safe_edits(|document| {
            let formatted = match range {
                Some(range) => formatter.format_ranges(document, &[range]),
                None => formatter.format(document),
            };
            match formatted {
                Ok(text) => Ok(shrub_ide::edits_between(document.text(), &text)),
                Err(shrub_fmt::Error::Syntax) => Ok(Vec::new()),
                Err(error) => Err(Refusal::Failed(error.to_string())),
            }
        })?;
        Ok(self.edits(&edits).into())
    }

    pub(crate) fn format_on_type(&self, params: lsp::DocumentOnTypeFormattingParams) -> Value {
        if self.is_excluded {
            return Value::Null;
        }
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
        let edits = self.safe_edits(|document| {
            let renamed = shrub_ide::rename(document, offset, &params.new_name);
            renamed.map_err(|error| Refusal::Failed(error.to_string()))
        })?;
        let mut edits = self.edits(&edits);
        if !(self.client.labels_edits && self.client.checks_versions) {
            return Ok(self.workspace_edit(edits));
        }
        edits.iter_mut().for_each(|edit| edit["annotationId"] = "rename".into());
        let mut labelled = self.workspace_edit(edits);
        labelled["changeAnnotations"] =
            json!({ "rename": { "label": RENAME_LABEL, "needsConfirmation": true } });
        Ok(labelled)
    }
}
