//! Syntax errors and lints.

use serde_json::{Value, json};
use shrub_edit::{Rule, Severity};
use shrub_syntax::{Diagnostic, TextRange};

use crate::buffer::Buffer;

/// More than an editor can show to any purpose.
const MOST_DIAGNOSTICS: usize = 500;

const ERROR: u32 = 1;
const WARNING: u32 = 2;

impl Buffer {
    pub(crate) fn diagnostics(&self) -> Vec<Value> {
        if self.is_foreign || self.is_excluded {
            return Vec::new();
        }
        let operators =
            self.settings.as_ref().ok().and_then(|settings| settings.config.operators.as_ref());
        let errors = shrub_enforest::check(&self.document, operators);
        let errors = errors.iter().map(|diagnostic| self.syntax_error(diagnostic));
        let lints = self
            .lints()
            .iter()
            .flat_map(|lint| lint.findings.iter().map(|found| self.finding(&lint.rule, found)));
        errors.chain(lints).chain(self.marker_warnings()).take(MOST_DIAGNOSTICS).collect()
    }

    fn marker_warnings(&self) -> impl Iterator<Item = Value> {
        shrub_fmt::marker_warnings(&self.document).into_iter().map(|warning| {
            json!({
                "range": self.range(warning.range),
                "severity": WARNING,
                "source": "shrub",
                "code": shrub_fmt::Warning::CODE,
                "message": warning.message,
            })
        })
    }

    pub(crate) fn finding(&self, rule: &Rule, (range, message): &(TextRange, String)) -> Value {
        json!({
            "range": self.range(*range),
            "severity": if rule.severity() == Some(Severity::Error) { ERROR } else { WARNING },
            "source": "shrub",
            "code": rule.id(),
            "message": message,
        })
    }

    pub(crate) fn syntax_error(&self, diagnostic: &Diagnostic) -> Value {
        let related = diagnostic
            .related
            .iter()
            .map(|related| json!({ "location": self.location(related.range), "message": related.message }));
        let message: Vec<_> =
            [&diagnostic.message].into_iter().chain(&diagnostic.help).map(String::as_str).collect();
        let mut error = json!({
            "range": self.range(diagnostic.range),
            "severity": ERROR,
            "source": "shrub",
            "code": diagnostic.code.name(),
            "message": message.join("\n"),
        });
        if self.client.shows_related {
            error["relatedInformation"] = related.collect();
        }
        error
    }
}
