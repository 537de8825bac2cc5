//! Something found at a place in a source, in each of the formats.

use std::borrow::Cow;
use std::cell::OnceCell;

use serde_json::{Value, json};
use shrub_syntax::{ColumnUnit, Diagnostic, Document, Fix, LineIndex, TextRange, TextSize};

use super::{Stream, counted, escaped, snippet};
use crate::files::SourceFile;
use crate::report::Report;

/// More than anyone reads. JSON has them all.
const MOST_SHOWN: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// With the source around each place
    Full,
    /// One line each, starting with `path:line:column:`
    Short,
    /// One JSON array
    Json,
}

pub(crate) struct Finding<'a> {
    pub(crate) code: &'a str,
    pub(crate) range: TextRange,
    pub(crate) message: Cow<'a, str>,
    pub(crate) related: Option<(TextRange, &'a str)>,
    pub(crate) help: Option<&'a str>,
    /// Something about the whole file, which even the short format shows.
    pub(crate) note: Option<String>,
    pub(crate) fix: Option<&'a Fix>,
}

impl<'a> Finding<'a> {
    pub(crate) fn new(code: &'a str, range: TextRange, message: impl Into<Cow<'a, str>>) -> Self {
        Finding {
            code,
            range,
            message: message.into(),
            related: None,
            help: None,
            note: None,
            fix: None,
        }
    }
}

/// The findings for `diagnostics`. The first says so if the text is valid in the other generation.
pub(crate) fn syntax_findings<'a>(
    file: &SourceFile,
    text: &str,
    diagnostics: &'a [Diagnostic],
) -> Vec<Finding<'a>> {
    let other =
        file.notation.other_generation().filter(|_| file.is_guessed && !diagnostics.is_empty());
    let mut note = other.filter(|&other| Document::check(text, other).is_empty()).map(|other| {
        format!("this was read as `{}`, but it is valid with `--notation {other}`", file.notation)
    });
    let finding = |diagnostic: &'a Diagnostic| Finding {
        code: diagnostic.code.name(),
        range: diagnostic.range,
        message: diagnostic.message.as_str().into(),
        related: diagnostic
            .related
            .as_ref()
            .map(|related| (related.range, related.message.as_str())),
        help: diagnostic.help.as_deref(),
        note: note.take(),
        fix: diagnostic.fix.as_ref(),
    };
    diagnostics.iter().map(finding).collect()
}

/// Shows places in one source.
pub(crate) struct Reporter<'a> {
    pub(super) name: &'a str,
    pub(super) text: &'a str,
    lines: OnceCell<LineIndex>,
}

impl<'a> Reporter<'a> {
    pub(crate) fn new(name: &'a str, text: &'a str) -> Self {
        Reporter { name, text, lines: OnceCell::new() }
    }

    pub(crate) fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(self.text))
    }

    /// The line and the column in characters, both from 1.
    pub(crate) fn line_and_column(&self, offset: TextSize) -> (u32, u32) {
        let position = self.lines().position(offset, ColumnUnit::Char);
        let after_mark =
            position.line == 0 && position.column > 0 && self.text.starts_with('\u{feff}');
        (position.line + 1, position.column + 1 - u32::from(after_mark))
    }

    /// Adds `findings` to the standard output of `report`.
    pub(crate) fn to_output(&self, findings: &[Finding<'_>], format: Format, report: &mut Report) {
        match format {
            Format::Json => {
                report.records.extend(findings.iter().map(|finding| self.json(finding).to_string()))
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

    fn capped(&self, findings: &[Finding<'_>], render: impl Fn(&Finding<'_>) -> String) -> String {
        let mut shown: String = findings.iter().take(MOST_SHOWN).map(render).collect();
        if findings.len() > MOST_SHOWN {
            shown += &format!(
                "{}: note: {} not shown\n",
                escaped(self.name),
                counted(findings.len() - MOST_SHOWN, "more error")
            );
        }
        shown
    }

    fn short(&self, finding: &Finding<'_>) -> String {
        let ((line, column), name) =
            (self.line_and_column(finding.range.start()), escaped(self.name));
        let note =
            finding.note.as_ref().map(|note| format!("{name}: note: {note}\n")).unwrap_or_default();
        format!(
            "{name}:{line}:{column}: error: {} [{}]\n{note}",
            escaped(&finding.message),
            escaped(finding.code)
        )
    }

    pub(crate) fn json_range(&self, range: TextRange) -> Value {
        let place = |offset: TextSize| {
            let (line, column) = self.line_and_column(offset);
            json!({ "offset": u32::from(offset), "line": line, "column": column })
        };
        json!({ "start": place(range.start()), "end": place(range.end()) })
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
        })
    }
}
