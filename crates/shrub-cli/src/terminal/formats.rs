//! Findings in each of the formats.

use std::path::Path;

use serde_json::{Value, json};
use shrub_syntax::Fix;

use super::finding::{Finding, Level};
use super::reporter::Reporter;
use super::stream::Stream;
use super::{github, sarif, snippet};
use crate::files::from_working_folder;
use crate::report::{Record, Report};
use crate::wording::{counted, escaped};

/// More than anyone reads. The formats for programs have them all.
const MOST_SHOWN: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// With the source around each place
    Full,
    /// One line each, starting with `path:line:column:`
    Short,
    /// One JSON array
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// One SARIF 2.1.0 log, for code scanning
    Sarif,
}

impl Reporter<'_> {
    /// Adds `findings`, which are in the file at `path`, to the standard output of `report`.
    pub(crate) fn to_output(
        &self,
        path: &Path,
        findings: &[Finding<'_>],
        format: Format,
        report: &mut Report,
    ) {
        match format {
            Format::Json => report
                .records
                .extend(findings.iter().map(|finding| Record::json(self.json(finding)))),
            Format::Github => {
                let path = from_working_folder(path);
                for finding in findings {
                    report.print(github::annotation(self, &path, finding));
                }
            }
            Format::Sarif => {
                let path = from_working_folder(path);
                let results = findings.iter().map(|finding| sarif::result(self, &path, finding));
                report.records.extend(results.map(Record::Sarif));
            }
            Format::Short => report.print(self.capped(findings, |finding| self.short(finding))),
            Format::Full => report.print(
                self.capped(findings, |finding| snippet::render(self, finding, Stream::Output)),
            ),
        }
    }

    /// Adds `findings` to the standard error of `report`.
    pub(crate) fn to_messages(&self, findings: &[Finding<'_>], report: &mut Report) {
        report.messages +=
            &self.capped(findings, |finding| snippet::render(self, finding, Stream::Messages));
    }

    /// Each level has its own cap, so that warnings cannot crowd out the errors that fail the run.
    fn capped(&self, findings: &[Finding<'_>], render: impl Fn(&Finding<'_>) -> String) -> String {
        let (mut shown, mut counts) = (String::new(), [0; 2]);
        for finding in findings {
            counts[finding.level as usize] += 1;
            if counts[finding.level as usize] <= MOST_SHOWN {
                shown += &render(finding);
            }
        }
        for level in [Level::Error, Level::Warning] {
            if counts[level as usize] > MOST_SHOWN {
                let rest =
                    counted(counts[level as usize] - MOST_SHOWN, &format!("more {}", level.name()));
                shown += &format!("{}: note: {rest} not shown\n", escaped(self.name));
            }
        }
        shown
    }

    fn short(&self, finding: &Finding<'_>) -> String {
        let ((line, column), name) =
            (self.line_and_column(finding.range.start()), escaped(self.name));
        let note =
            finding.note.as_ref().map(|note| format!("{name}: note: {note}\n")).unwrap_or_default();
        format!(
            "{name}:{line}:{column}: {}: {} [{}]\n{note}",
            finding.level.name(),
            escaped(&finding.message),
            escaped(finding.code)
        )
    }

    fn json(&self, finding: &Finding<'_>) -> Value {
        let edits = |fix: &Fix| -> Vec<_> {
            fix.edits
                .iter()
                .map(|edit| json!({ "range": self.json_range(edit.range), "text": edit.text }))
                .collect()
        };
        json!({
            "path": self.name,
            "code": finding.code,
            "message": finding.message,
            "range": self.json_range(finding.range),
            "related": finding.related.map(|(range, message)| json!({ "range": self.json_range(range), "message": message })),
            "help": finding.help,
            "note": finding.note,
            "fix": finding.fix.map(|fix| json!({ "title": fix.title, "edits": edits(fix) })),
            "severity": finding.level.name(),
        })
    }
}
