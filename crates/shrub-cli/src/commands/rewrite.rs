use std::path::PathBuf;

use shrub_edit::Rule;
use shrub_syntax::Document;

use super::outcome::{Change, Destination};
use super::query::{Matching, Query, load_rules, warn};
use super::rewriting::{apply_query, apply_rules};
use crate::batch::{self, Prints};
use crate::files::{Clue, InputArgs, Source};
use crate::report::{Report, Status};
use crate::terminal::Printer;
use crate::wording::{counted, escaped};

/// Replace code by its structure, keeping layout and comments
#[derive(clap::Args)]
#[command(
    after_help = "Shows a diff, unless --write is given or the input is `-`. See `shrub search --help` for holes.
Exits 1 if there is no match, and 2 if one could not be rewritten.

Examples:
  shrub rewrite old_name new_name
  shrub rewrite --write 'graft($a, $b)' 'join($b, ~onto: $a)' src/
  shrub rewrite --rules upgrade.toml --write
  shrub rewrite --rules upgrade.toml --test"
)]
pub(super) struct Rewrite {
    /// Code with holes, in the notation of the files
    #[arg(required_unless_present_any = ["rules", "test"])]
    pattern: Option<String>,

    /// What each match becomes. Empty to delete it
    #[arg(required_unless_present_any = ["rules", "test"])]
    template: Option<String>,

    /// Apply the rules of a rule file instead, one after the other
    #[arg(long, value_name = "FILE")]
    rules: Vec<PathBuf>,

    /// Change the files
    #[arg(long)]
    write: bool,

    /// Run the examples of the rules, or without --rules, of those that `shrub.toml` names
    #[arg(long, conflicts_with_all = ["write", "pattern"])]
    test: bool,

    /// What a pattern matches
    #[arg(long = "match", value_enum, value_name = "WHAT", default_value_t = Matching::Expressions)]
    matching: Matching,

    #[command(flatten)]
    inputs: InputArgs,
}

impl Rewrite {
    pub(super) fn run(mut self) -> Status {
        let query = match (self.pattern.take(), self.template.take()) {
            (Some(pattern), template) if self.rules.is_empty() => {
                Query::new(pattern, template, self.inputs.notation).map(Some)
            }
            (first, second) => {
                self.inputs.prepend(first.into_iter().chain(second).map(PathBuf::from));
                Ok(None)
            }
        };
        let (query, rules) = match query.and_then(|query| Ok((query, load_rules(&self.rules)?))) {
            Ok(loaded) => loaded,
            Err(report) => return Printer::only(report),
        };
        warn(query.as_ref(), &rules, self.inputs.notation);
        if self.test {
            return Printer::only(
                match shrub_config::Configs::default().settings("any".as_ref()) {
                    _ if !rules.is_empty() && self.matching == Matching::Terms => test(&rules),
                    settings if !rules.is_empty() => {
                        let languages = settings
                            .map(|settings| settings.config.languages.clone())
                            .unwrap_or_default();
                        test(&Vec::from_iter(
                            rules.into_iter().map(|rule| rule.in_language(languages.clone())),
                        ))
                    }
                    Ok(settings) => test(&settings.config.rules),
                    Err(message) => Report::failure(message),
                },
            );
        }
        let mut printer = batch::run(&self.inputs, Prints::Code, |source| {
            self.rewrite(source, query.as_ref(), &rules).unwrap_or_else(|report| report)
        });
        let verb = if self.write || self.inputs.is_filter() {
            "rewritten"
        } else {
            "to rewrite; --write applies them"
        };
        match printer.count {
            0 => printer.summary("0 matches in 0 files"),
            count => printer.summary(&format!(
                "{} in {} {verb}",
                counted(count, "match"),
                counted(printer.files_counted, "file")
            )),
        }
        if printer.unchanged > 0 {
            printer.summary(&format!("{} changed nothing", counted(printer.unchanged, "match")));
        }
        printer.summarize_passed_over();
        if printer.count == 0 && !self.inputs.is_filter() {
            printer.status = printer.status.max(Status::Findings);
        }
        printer.finish()
    }

    fn rewrite(
        &self,
        Source { text, file }: Source,
        query: Option<&Query>,
        rules: &[Rule],
    ) -> Result<Report, Report> {
        // With no clue, the patterns of the other generation count too.
        if !file.is_stdin && file.clue != Clue::Missing {
            let may_match = match query {
                Some(query) => query.compiled(file.notation)?.pattern().may_match(&text),
                None => rules.iter().any(|rule| {
                    rule.rewrite(file.notation).is_some() && rule.may_match(&text, file.notation)
                }),
            };
            if !may_match {
                return Ok(Report::default());
            }
        }
        let document = Document::parse(text, file.notation);
        let Change { text, mut report } = match query {
            Some(query) => apply_query(query, self.matching, &file, &document)?,
            None => apply_rules(&self.matching.rules(rules, &file), &file, &document)?,
        };
        let destination =
            if self.write || file.is_stdin { Destination::InPlace } else { Destination::Diff };
        destination.deliver(&file, document.text(), &text, &mut report);
        Ok(report)
    }
}

fn test(rules: &[Rule]) -> Report {
    let (mut report, mut passed, mut failed) = (Report::default(), 0, 0);
    for rule in rules {
        let outcomes = rule.test();
        if outcomes.is_empty() {
            report.print(format!("{}: has no examples\n", escaped(rule.id())));
        }
        for (number, outcome) in (1..).zip(outcomes) {
            match outcome {
                Ok(()) => passed += 1,
                Err(why) => {
                    report.print(format!(
                        "{}, example {number}: {}\n",
                        escaped(rule.id()),
                        escaped(&why)
                    ));
                    failed += 1;
                }
            }
        }
    }
    report.print(format!("{passed} passed, {failed} failed\n"));
    match (passed, failed) {
        (0, 0) => report.fail("there are no examples to run"),
        (_, 1..) => report.raise(Status::Findings),
        _ => {}
    }
    report
}
