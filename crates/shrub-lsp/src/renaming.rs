//! A rename by binding. The places that it is not sure of are put to the user, or else refuse it.

use gen_lsp_types as lsp;
use serde_json::{Map, Value, json};
use shrub_ide::{FileEdits, Location};
use shrub_syntax::{TextEdit, TextSize};

use crate::names::{Names, range_in};

const UNSURE: &str = "unsure";

/// A refusal names no more places than this.
const MOST_NAMED: usize = 5;

impl Names<'_> {
    pub(crate) fn renamable(&self, offset: TextSize) -> Result<Value, String> {
        if self.workspace.occurrences(&self.file, offset).is_empty() {
            return Ok(Value::Null);
        }
        self.sources.surround(&self.file);
        let name = self.workspace.renamable(&self.file, offset);
        Ok(json!(self.buffer.range(name.map_err(|refusal| refusal.to_string())?)))
    }

    pub(crate) fn rename(&self, params: lsp::RenameParams) -> Result<Value, String> {
        let (client, offset) =
            (self.buffer.client, self.buffer.offset(params.text_document_position_params.position));
        self.sources.surround(&self.file);
        let renaming = self.workspace.rename(&self.file, offset, &params.new_name);
        let renaming = renaming.map_err(|refusal| refusal.to_string())?;
        let can_ask = client.labels_edits && client.checks_versions;
        if !renaming.unsure.is_empty() && !can_ask {
            return Err(format!(
                "it is not known whether the same thing is meant at {}",
                listed(&renaming.unsure)
            ));
        }
        let files = renaming
            .files
            .iter()
            .map(|edits| (self.sources.identify(&edits.file), self.file_edits(edits)));
        if !client.checks_versions {
            return Ok(
                json!({ "changes": Map::from_iter(files.map(|((uri, _), edits)| (uri, edits))) }),
            );
        }
        let versioned = |((uri, version), edits)| {
            let document = json!({ "uri": uri, "version": version });
            json!({ "textDocument": document, "edits": edits })
        };
        let mut change = json!({ "documentChanges": Value::from_iter(files.map(versioned)) });
        if !renaming.unsure.is_empty() {
            change["changeAnnotations"] = json!({ UNSURE: {
                "label": "Places that may mean something else",
                "description": listed(&renaming.unsure),
                "needsConfirmation": true,
            } });
        }
        Ok(change)
    }

    fn file_edits(&self, FileEdits { file, sure, all, .. }: &FileEdits) -> Value {
        let is_in = |edits: &[TextEdit], edit: &TextEdit| {
            let first = edits.partition_point(|other| other.range.start() < edit.range.start());
            edits[first..].iter().take(2).any(|other| other == edit)
        };
        // If a line moves with both kinds of place, the file's edits can only be taken together.
        let are_apart = sure.iter().all(|edit| is_in(all, edit));
        let encode = |edit: &TextEdit| {
            let range = range_in(file, edit.range, self.buffer.client);
            let mut encoded = json!({ "range": range, "newText": edit.text });
            if !(are_apart && is_in(sure, edit)) {
                encoded["annotationId"] = UNSURE.into();
            }
            encoded
        };
        all.iter().map(encode).collect()
    }
}

fn listed(places: &[Location]) -> String {
    let named = Vec::from_iter(places.iter().take(MOST_NAMED).map(Location::to_string)).join(", ");
    match places.len().saturating_sub(MOST_NAMED) {
        0 => named,
        more => format!("{named} and {more} more"),
    }
}
