//! Something found at a place in a source.

use std::borrow::Cow;

use shrub_edit::{Rule, Severity};
use shrub_syntax::{Diagnostic, Document, Fix, TextRange};

use crate::files::{Clue, SourceFile};
use crate::wording::counted;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Level {
    Error,
    /// It is shown, but does not change the exit code.
    Warning,
}

impl Level {
    pub(crate) fn of(rule: &Rule) -> Level {
        if rule.severity() == Some(Severity::Warning) { Level::Warning } else { Level::Error }
    }

    /// Its name, which is the same in every format.
    pub(super) fn name(self) -> &'static str {
        match self {
            Level::Error => "error",
            Level::Warning => "warning",
        }
    }
}

/// `2 errors`, or `0 errors and 1 warning`
pub(crate) fn tally(errors: usize, warnings: usize) -> String {
    match warnings {
        0 => counted(errors, "error"),
        _ => format!("{} and {}", counted(errors, "error"), counted(warnings, "warning")),
    }
}

pub(crate) struct Finding<'a> {
    pub(crate) level: Level,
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
            level: Level::Error,
            code,
            range,
            message: message.into(),
            related: None,
            help: None,
            note: None,
            fix: None,
        }
    }

    /// The message, then any help and note on lines of their own, for the formats that have no field for those.
    pub(super) fn full_text(&self) -> String {
        let help = self.help.map(|help| format!("\nhelp: {help}")).unwrap_or_default();
        let note = self.note.as_ref().map(|note| format!("\nnote: {note}")).unwrap_or_default();
        format!("{}{help}{note}", self.message)
    }
}

/// The findings for `diagnostics`. The first says so if the text is valid in the other generation.
pub(crate) fn syntax_findings<'a>(
    file: &SourceFile,
    text: &str,
    diagnostics: &'a [Diagnostic],
) -> Vec<Finding<'a>> {
    let other = file
        .notation
        .other_generation()
        .filter(|_| file.clue != Clue::Declared && !diagnostics.is_empty());
    let mut note = other.filter(|&other| Document::check(text, other).is_empty()).map(|other| {
        format!("this was read as `{}`, but it is valid with `--notation {other}`", file.notation)
    });
    let finding = |diagnostic: &'a Diagnostic| Finding {
        level: Level::Error,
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
