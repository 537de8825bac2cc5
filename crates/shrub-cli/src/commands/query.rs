//! What `search` and `rewrite` look for: a pattern from the command line, or the rules of some files.

use std::path::PathBuf;
use std::sync::OnceLock;

use shrub_edit::{CodeError, Pattern, Rewrite, Rule};
use shrub_syntax::Notation;

use crate::report::{Report, Status};
use crate::terminal::{Finding, Reporter};

/// A pattern and perhaps a template, read in each notation when a file first calls for it.
pub(super) struct Query {
    pattern: String,
    template: Option<String>,
    compiled: Vec<OnceLock<Result<Compiled, (&'static str, CodeError)>>>,
}

pub(super) enum Compiled {
    Search(Pattern),
    Rewrite(Rewrite),
}

impl Compiled {
    pub(super) fn pattern(&self) -> &Pattern {
        match self {
            Compiled::Search(pattern) => pattern,
            Compiled::Rewrite(rewrite) => rewrite.pattern(),
        }
    }
}

impl Query {
    /// Fails unless the query is valid in `notation`, or without one, in some notation.
    pub(super) fn new(
        pattern: String,
        template: Option<String>,
        notation: Option<Notation>,
    ) -> Result<Query, Report> {
        let query = Query {
            pattern,
            template,
            compiled: Notation::ALL.iter().map(|_| OnceLock::new()).collect(),
        };
        let first = query.compiled(notation.unwrap_or(Notation::Shrubbery)).err();
        match first {
            Some(report)
                if notation.is_some()
                    || Notation::ALL.iter().all(|&other| query.compiled(other).is_err()) =>
            {
                Err(report)
            }
            _ => Ok(query),
        }
    }

    pub(super) fn compiled(&self, notation: Notation) -> Result<&Compiled, Report> {
        let compile = || {
            let pattern =
                Pattern::parse(&self.pattern, notation).map_err(|error| ("pattern", error))?;
            match &self.template {
                Some(template) => Rewrite::new(pattern, template)
                    .map(Compiled::Rewrite)
                    .map_err(|error| ("template", error)),
                None => Ok(Compiled::Search(pattern)),
            }
        };
        let slot = Notation::ALL.iter().position(|&known| known == notation).unwrap_or(0);
        self.compiled[slot].get_or_init(compile).as_ref().map_err(|(what, error)| {
            let (mut report, code) = (
                Report { status: Status::Failure, ..Report::default() },
                format!("invalid-{what}"),
            );
            let note = Some(format!("the {what} was read as `{notation}`"));
            let finding = Finding {
                help: error.help.as_deref(),
                note,
                ..Finding::new(&code, error.range, &error.message)
            };
            Reporter::new(&format!("<{what}>"), &error.text).to_messages(&[finding], &mut report);
            report
        })
    }
}

pub(super) fn load_rules(files: &[PathBuf]) -> Result<Vec<Rule>, Report> {
    shrub_config::load_rules(files.iter().cloned()).map_err(Report::failure)
}
