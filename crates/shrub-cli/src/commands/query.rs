//! What `search` and `rewrite` look for: a pattern from the command line, or the rules of some files.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use shrub_edit::{CodeError, Pattern, Rewrite, Rule};
use shrub_enforest::language::{Grammar, Language};
use shrub_syntax::{Document, Notation};

use crate::files::{Clue, SourceFile};
use crate::report::{Report, Status};
use crate::terminal::{Finding, Level, Printer, Reporter};

/// What the patterns of `search` and `rewrite` match.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Matching {
    /// Whole expressions, where the file's language is known
    Expressions,
    /// Any run of terms, and a template gets no parentheses
    Terms,
}

impl Matching {
    pub(super) fn pattern(self, pattern: &Pattern, file: &SourceFile) -> Pattern {
        match self {
            Matching::Expressions => pattern.clone().in_language(file.config.languages.clone()),
            Matching::Terms => pattern.clone(),
        }
    }

    pub(super) fn rewrite(self, rewrite: &Rewrite, file: &SourceFile) -> Rewrite {
        match self {
            Matching::Expressions => rewrite.clone().in_language(language_of(file)),
            Matching::Terms => rewrite.clone(),
        }
    }

    pub(super) fn rules<'r>(self, rules: &'r [Rule], file: &SourceFile) -> Cow<'r, [Rule]> {
        let in_language = |rule: &Rule| rule.clone().in_language(language_of(file));
        match self {
            Matching::Expressions => rules.iter().map(in_language).collect(),
            Matching::Terms => rules.into(),
        }
    }
}

/// How many places in `document` only `--match terms` would take for `pattern`.
pub(super) fn passed_over(pattern: &Pattern, document: &Document) -> usize {
    let Some(by_terms) = pattern.by_terms() else { return 0 };
    let taken = pattern.find(document).unwrap_or_default();
    let mut taken: Vec<_> = taken.iter().map(|found| found.range()).collect();
    taken.dedup_by(|later, earlier| earlier.contains_range(*later));
    let is_new = |found: &&shrub_edit::Match| {
        let next = taken.partition_point(|range| range.end() <= found.range().start());
        taken.get(next).is_none_or(|range| range.start() >= found.range().end())
    };
    by_terms.find(document).unwrap_or_default().iter().filter(is_new).count()
}

fn language_of(file: &SourceFile) -> Arc<dyn Language> {
    let languages = file.config.languages.clone();
    if file.clue == Clue::Missing { Arc::new(EitherGeneration(languages)) } else { languages }
}

/// Text with no clue to its generation has today's language in both, unless only the other can read it. Otherwise
/// each rewrite that needs parentheses would differ between them.
#[derive(Debug)]
struct EitherGeneration(Arc<dyn Language>);

impl Language for EitherGeneration {
    fn grammar(&self, document: &Document) -> Option<Box<dyn Grammar + '_>> {
        self.0.grammar(document).or_else(|| {
            let other = Document::parse(document.text(), document.notation().other_generation()?);
            let may_be_other = other.diagnostics().is_empty() || !document.diagnostics().is_empty();
            may_be_other.then(|| self.0.grammar(&other))?
        })
    }
}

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

/// Prints what the patterns and the templates may say without meaning it.
pub(super) fn warn(query: Option<&Query>, rules: &[Rule], notation: Option<Notation>) {
    let mut report = Report::default();
    let mut add = |name: &str, warnings: Vec<CodeError>| {
        for warning in warnings {
            let finding = Finding {
                level: Level::Warning,
                help: warning.help.as_deref(),
                ..Finding::new("doubtful-hole", warning.range, &warning.message)
            };
            Reporter::new(name, &warning.text).to_messages(&[finding], &mut report);
        }
    };
    match query.map(|query| query.compiled(notation.unwrap_or(Notation::Shrubbery))) {
        Some(Ok(Compiled::Search(pattern))) => add("<pattern>", pattern.warnings()),
        Some(Ok(Compiled::Rewrite(rewrite))) => {
            add("<pattern>", rewrite.pattern().warnings());
            add("<template>", rewrite.warnings());
        }
        _ => {}
    }
    rules.iter().for_each(|rule| add(&format!("<rule {}>", rule.id()), rule.warnings()));
    Printer::only(report);
}

pub(super) fn load_rules(files: &[PathBuf]) -> Result<Vec<Rule>, Report> {
    shrub_config::load_rules(files.iter().cloned()).map_err(Report::failure)
}
