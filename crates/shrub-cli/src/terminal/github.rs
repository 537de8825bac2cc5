//! A finding as a command to GitHub Actions, which shows it beside the code of a pull request.

use std::path::Path;

use super::finding::Finding;
use super::reporter::Reporter;
use crate::wording::escaped;

pub(super) fn annotation(source: &Reporter<'_>, path: &Path, finding: &Finding<'_>) -> String {
    let (line, column) = source.line_and_column(finding.range.start());
    let (end_line, end_column) = source.line_and_column(finding.range.end());
    // GitHub takes columns only within one line.
    let extent = if line == end_line {
        format!("col={column},endLine={line},endColumn={end_column}")
    } else {
        format!("endLine={end_line}")
    };
    // The job's log shows only the message, so that has the place too.
    let message = format!("{}:{line}:{column}: {}", source.name, finding.full_text());
    format!(
        "::{} title={},file={},line={line},{extent}::{}\n",
        finding.level.name(),
        property(&format!("shrub ({})", finding.code)),
        property(&path.to_string_lossy()),
        data(&message),
    )
}

fn data(text: &str) -> String {
    escaped(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into()
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
