use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use serde_json::{Value, json};
use shrub_edit::{Match, Pattern, Rule};
use shrub_syntax::TextRange;

use super::query::{Matching, Query, load_rules, passed_over, warn};
use crate::batch::{self, Prints};
use crate::files::{InputArgs, Source};
use crate::report::{Record, Report, Status};
use crate::terminal::{Printer, Reporter, Stream, show_match};

/// Find code by its structure, whatever its layout
#[derive(clap::Args)]
#[command(
    after_help = "Holes: in an expression, `$x` is a whole operand. Elsewhere it is one term, or the rest of its \
group if it stands last. `$x ...` is any number of \
terms, `$x, ...` of groups, and `| $x | ...` of alternatives. Any shape repeats, as in `[box($x), ...]`. \
`$_` binds nothing.
Exits 1 if there is no match.

Examples:
  shrub search 'println($_)' src/
  shrub search --format json 'fun $name($arg, ...): $body'
  shrub search --rules lints.toml"
)]
pub(super) struct Search {
    /// Code with holes, in the notation of the files
    #[arg(required_unless_present = "rules")]
    pattern: Option<String>,

    /// Search for the patterns of a rule file instead
    #[arg(long, value_name = "FILE")]
    rules: Vec<PathBuf>,

    /// How to show the matches
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    /// What a pattern matches
    #[arg(long = "match", value_enum, value_name = "WHAT", default_value_t = Matching::Expressions)]
    matching: Matching,

    #[command(flatten)]
    inputs: InputArgs,

    #[arg(skip)]
    has_found: AtomicBool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// `path:line:column:` and the lines of the match
    Text,
    /// One JSON array, with the captures and their ranges
    Json,
}

impl Search {
    pub(super) fn run(mut self) -> Status {
        let query = match self.pattern.take() {
            Some(pattern) if self.rules.is_empty() => {
                Query::new(pattern, None, self.inputs.notation).map(Some)
            }
            first_path => {
                self.inputs.prepend(first_path.map(PathBuf::from));
                Ok(None)
            }
        };
        let (query, rules) = match query.and_then(|query| Ok((query, load_rules(&self.rules)?))) {
            Ok(loaded) => loaded,
            Err(report) => return Printer::only(report),
        };
        warn(query.as_ref(), &rules, self.inputs.notation);
        let mut printer = batch::run(&self.inputs, Prints::Facts, |source| {
            self.search(source, query.as_ref(), &rules).unwrap_or_else(|report| report)
        });
        if self.format == Format::Json {
            printer.close_records();
        }
        if printer.count == 0 || Stream::Messages.is_terminal() {
            printer.summarize_passed_over();
        }
        if printer.count == 0 {
            printer.status = printer.status.max(Status::Findings);
        }
        printer.finish()
    }

    fn search(
        &self,
        Source { text, file }: Source,
        query: Option<&Query>,
        rules: &[Rule],
    ) -> Result<Report, Report> {
        let own = query
            .map(|query| query.compiled(file.notation))
            .transpose()?
            .map(|compiled| compiled.pattern());
        let in_language = own.map(|pattern| self.matching.pattern(pattern, &file));
        let rules = self.matching.rules(rules, &file);
        let of_rules = rules.iter().flat_map(|rule| {
            rule.patterns(file.notation).map(|pattern| (Some(rule.id()), pattern))
        });
        let patterns: Vec<(Option<&str>, &Pattern)> = in_language
            .iter()
            .map(|pattern| (None, pattern))
            .chain(of_rules)
            .filter(|(_, pattern)| pattern.may_match(&text))
            .collect();
        if patterns.is_empty() {
            return Ok(Report::default());
        }
        let document =
            Pattern::sketch(patterns.iter().map(|&(_, pattern)| pattern), text, file.notation);
        let mut matches = Vec::new();
        for &(rule, pattern) in &patterns {
            let found = pattern
                .find(&document)
                .map_err(|error| Report::failure(format!("{}: {error}", file.name)))?;
            matches.extend(found.into_iter().map(|found| (rule, found)));
        }
        // Several patterns of one rule may match the same code.
        let mut seen = HashSet::new();
        matches.retain(|(rule, found)| rule.is_none() || seen.insert((*rule, found.target())));
        matches.sort_by_key(|(_, found)| found.range().start());
        let (source, mut report) = (
            Reporter::new(&file.name, document.text()),
            Report { count: matches.len(), ..Report::default() },
        );
        // Counting takes a second search, which a script that has found something is spared.
        self.has_found.fetch_or(!matches.is_empty(), Relaxed);
        if !self.has_found.load(Relaxed) || Stream::Messages.is_terminal() {
            let counts = patterns.iter().map(|(_, pattern)| passed_over(pattern, &document));
            report.others.passed_over = counts.sum();
        }
        for (rule, found) in &matches {
            match self.format {
                Format::Text => show_match(&source, found.range(), *rule, &mut report.output),
                Format::Json => report.records.push(Record::json(record(
                    &source,
                    &file.name,
                    document.text(),
                    *rule,
                    found,
                ))),
            }
        }
        Ok(report)
    }
}

fn record(
    source: &Reporter<'_>,
    name: &str,
    text: &str,
    rule: Option<&str>,
    found: &Match,
) -> Value {
    // Nested matches would repeat the same text without end.
    const LONGEST_TEXT: usize = 4096;
    let code = |range: TextRange| Some(&text[range]).filter(|code| code.len() <= LONGEST_TEXT);
    let place = |range: Option<TextRange>| json!({ "text": range.map_or(Some(""), code), "range": range.map(|range| source.json_range(range)) });
    let capture = |(name, target): (&str, Option<shrub_edit::Target>)| {
        let all = found.get(name).ok();
        let mut record = place(all.and_then(|all| all.range()));
        // A hole in a shape that repeats has several captures, and so no one target.
        if let Some(all) = all.filter(|all| target.is_none() && all.range().is_some()) {
            record["each"] = all.each().map(|one| place(one.range())).collect();
        }
        (name.to_owned(), record)
    };
    let captures: serde_json::Map<_, _> = found.captures().map(capture).collect();
    json!({ "path": name, "rule": rule, "text": code(found.range()), "range": source.json_range(found.range()), "captures": captures })
}
