//! Findings in the Static Analysis Results Interchange Format, version 2.1.0.

use std::collections::BTreeSet;
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use serde_json::{Value, json};
use shrub_syntax::{TextEdit, TextRange};

use super::finding::Finding;
use super::reporter::Reporter;
use crate::report::Status;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// The whole log, for a run that ended with `status`.
pub(super) fn log(results: Vec<Value>, status: Status) -> Value {
    let ids: BTreeSet<_> = results.iter().filter_map(|result| result["ruleId"].as_str()).collect();
    let rules: Vec<_> = ids.into_iter().map(|id| json!({ "id": id })).collect();
    json!({
        "$schema": SCHEMA,
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "shrub", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "invocations": [{ "executionSuccessful": status != Status::Failure }],
            "columnKind": "unicodeCodePoints",
            "newlineSequences": ["\r\n", "\n", "\r"],
            "results": results,
        }],
    })
}

pub(super) fn result(source: &Reporter<'_>, path: &Path, finding: &Finding<'_>) -> Value {
    let artifact = json!({ "uri": uri(path) });
    let place = |range| json!({ "artifactLocation": artifact, "region": region(source, range) });
    let mut result = json!({
        "ruleId": finding.code,
        "level": finding.level.name(),
        "message": { "text": finding.full_text() },
        "locations": [{ "physicalLocation": place(finding.range) }],
    });
    if let Some((range, message)) = finding.related {
        result["relatedLocations"] =
            json!([{ "physicalLocation": place(range), "message": { "text": message } }]);
    }
    if let Some(fix) = finding.fix {
        let replacement = |edit: &TextEdit| json!({ "deletedRegion": region(source, edit.range), "insertedContent": { "text": edit.text } });
        let replacements: Vec<_> = fix.edits.iter().map(replacement).collect();
        result["fixes"] = json!([{
            "description": { "text": fix.title },
            "artifactChanges": [{ "artifactLocation": artifact, "replacements": replacements }],
        }]);
    }
    result
}

fn region(source: &Reporter<'_>, range: TextRange) -> Value {
    let (line, column) = source.line_and_column(range.start());
    let (end_line, end_column) = source.line_and_column(range.end());
    json!({ "startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column })
}

fn uri(path: &Path) -> String {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
    let names = path.iter().filter(|&name| name != std::path::MAIN_SEPARATOR_STR);
    let names: Vec<_> =
        names.map(|name| percent_encode(name.as_encoded_bytes(), ESCAPED).to_string()).collect();
    let scheme = if path.is_absolute() { "file:///" } else { "" };
    format!("{scheme}{}", names.join("/"))
}
