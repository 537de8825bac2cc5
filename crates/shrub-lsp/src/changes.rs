//! The answers that are edits. An error is a message for the user.

use gen_lsp_types as lsp;
use serde::Deserialize;
use serde_json::{Value, json};
use shrub_config::{Refusal, change_in_either_generation};
use shrub_fmt::Formatter;
use shrub_syntax::{Document, TextEdit, TextRange, TextSize};

use crate::buffer::Buffer;
use crate::damaged::format_sound_parts;

const RENAME_LABEL: &str =
    "Rename by spelling: every name in this file that is written the same, whatever it refers to";

const AMBIGUOUS: &str = "nothing says which generation of shrubbery this is, and they need different results; \
                         add a `#lang` line, or save it as `.rhm` or `.shrb`";

/// The part of a client's formatting options that counts.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct ClientStyle {
    tab_size: Option<u32>,
}

/// The parameters for formatting a document, or a range.
#[derive(Deserialize)]
pub(crate) struct FormatParams {
    range: Option<lsp::Range>,
    #[serde(default)]
    options: ClientStyle,
}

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

    /// The step of indentation that `shrub.toml` sets, or else the client.
    pub(crate) fn step(&self, style: ClientStyle) -> Option<u32> {
        let own = self.config().ok().and_then(|config| config.indent);
        own.or(style.tab_size.filter(|size| (1..=16).contains(size)))
    }

    pub(crate) fn format(&self, params: FormatParams) -> Result<Value, String> {
        // Formatting on save should not nag, about a `shrub.toml` or errors that have been reported.
        let Some(config) = self.config().ok().filter(|_| !self.is_excluded) else {
            return Ok(Value::Null);
        };
        let options =
            self.step(params.options).map_or(config.format, |step| config.format.indent(step));
        let formatter = Formatter::new(&options).in_language(&*config.languages);
        let range = params.range.map(|range| self.text_range(range));
        if !self.document.diagnostics().is_empty() {
            // With no clue, the errors may be those of the wrong generation.
            if self.has_no_clue {
                return Ok(Value::Null);
            }
            let range = range.unwrap_or(TextRange::up_to(TextSize::of(self.document.text())));
            let edits = format_sound_parts(&self.document, range, |sound, ranges| {
                formatter.format_ranges(sound, ranges).ok()
            });
            return Ok(edits.map(|edits| self.edits(&edits)).into());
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
