//! Rule files: many patterns in TOML, each with its message, its template and its examples.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use serde::Deserialize;
use shrub_enforest::language::Language;
use shrub_syntax::{Document, LineIndex, Notation, TextEdit, TextRange};

use crate::ignore::{Silenced, edit_to_silence};
use crate::notation::code_notation;
use crate::{CodeError, Condition, Error, Pattern, Rewrite, Rewritten};

/// One rule of a rule file. `docs/rewriting.md` describes the format.
#[derive(Clone, Debug)]
pub struct Rule {
    id: String,
    message: Option<String>,
    severity: Option<Severity>,
    /// For each notation that it applies to. Its examples are in the first.
    forms: Vec<(Notation, Compiled)>,
    examples: Vec<Example>,
    matching: Matching,
}

/// How much a rule's findings weigh.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// They fail a check.
    Error,
    /// They are only shown.
    Warning,
}

/// What a rule's patterns match in a language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Matching {
    #[default]
    Expressions,
    Terms,
}

#[derive(Clone, Debug)]
enum Compiled {
    Search(Pattern),
    Rewrite(Rewrite),
}

/// What is wrong with a rule file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RulesError {
    /// The line, from 1.
    pub line: u32,
    /// What is wrong.
    pub message: String,
}

impl fmt::Display for RulesError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.line, self.message)
    }
}

impl std::error::Error for RulesError {}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredFile {
    #[serde(default)]
    rule: Vec<toml::Spanned<StoredRule>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct StoredRule {
    id: String,
    pattern: String,
    template: Option<String>,
    message: Option<String>,
    severity: Option<Severity>,
    notations: Option<OneOrMany>,
    #[serde(default, rename = "match")]
    matching: Matching,
    #[serde(default, rename = "where")]
    conditions: BTreeMap<String, StoredCondition>,
    inside: Option<OneOrMany>,
    not_inside: Option<OneOrMany>,
    #[serde(default)]
    example: Vec<Example>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredCondition {
    kind: Option<OneOrMany>,
    regex: Option<String>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a string or a list of strings")]
enum OneOrMany {
    One(String),
    Many(Vec<String>),
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Example {
    input: String,
    output: Option<String>,
    matches: Option<usize>,
}

fn each(strings: &Option<OneOrMany>) -> impl Iterator<Item = &str> {
    let strings = match strings {
        Some(OneOrMany::One(one)) => std::slice::from_ref(one),
        Some(OneOrMany::Many(many)) => many,
        None => &[],
    };
    strings.iter().map(String::as_str)
}

impl Rule {
    /// Reads the rules of a rule file.
    ///
    /// ```
    /// let rules = shrub_edit::Rule::parse_all("[[rule]]\nid = 'twice'\npattern = '$x + $x'").unwrap();
    /// assert_eq!(rules[0].id(), "twice");
    /// ```
    pub fn parse_all(text: &str) -> Result<Vec<Rule>, RulesError> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n");
        let error = |offset: usize, message: String| RulesError {
            line: LineIndex::new(&text).line_of((offset as u32).into()) + 1,
            message,
        };
        let stored: StoredFile = toml::from_str(&text).map_err(|fault| {
            error(
                fault.span().map_or(0, |span| span.start),
                fault.message().replace("unknown field", "unknown key"),
            )
        })?;
        let mut rules: Vec<Rule> = Vec::new();
        for rule in stored.rule {
            let (offset, rule) = (rule.span().start, rule.into_inner());
            let id = rule.id.clone();
            let unique = if rules.iter().any(|earlier| earlier.id == id) {
                Err("another rule has this id".into())
            } else {
                Rule::compile(rule)
            };
            rules.push(unique.map_err(|message| error(offset, format!("rule `{id}`: {message}")))?);
        }
        if rules.is_empty() { Err(error(0, "there is no `[[rule]]`".into())) } else { Ok(rules) }
    }

    fn compile(stored: StoredRule) -> Result<Rule, String> {
        let named =
            each(&stored.notations).map(|name| name.parse().map_err(|error| format!("{error}")));
        let mut forms = named
            .map(|notation| notation.and_then(|notation| Ok((notation, stored.compile(notation)?))))
            .collect::<Result<Vec<_>, _>>()?;
        if forms.is_empty() {
            forms.push((Notation::Shrubbery, stored.compile(Notation::Shrubbery)?));
            // What a variant cannot read cannot occur in its files.
            forms.extend(
                stored.compile(Notation::Shplait).map(|compiled| (Notation::Shplait, compiled)),
            );
        }
        if stored
            .example
            .iter()
            .any(|example| example.output.is_some() && stored.template.is_none())
        {
            return Err("an example has an `output`, but the rule has no `template`".into());
        }
        Ok(Rule {
            id: stored.id,
            message: stored.message,
            severity: stored.severity,
            forms,
            examples: stored.example,
            matching: stored.matching,
        })
    }

    /// The same rule with its patterns [in `language`](Pattern::in_language), unless it says `match = "terms"`.
    pub fn in_language(mut self, language: Arc<dyn Language>) -> Rule {
        if self.matching == Matching::Expressions {
            let convert = |(notation, compiled)| match compiled {
                Compiled::Search(pattern) => {
                    (notation, Compiled::Search(pattern.in_language(language.clone())))
                }
                Compiled::Rewrite(rewrite) => {
                    (notation, Compiled::Rewrite(rewrite.in_language(language.clone())))
                }
            };
            self.forms = self.forms.into_iter().map(convert).collect();
        }
        self
    }

    /// Its name, which `shrub check` shows as the code of its findings.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Its severity, if the rule file gives one.
    pub fn severity(&self) -> Option<Severity> {
        self.severity
    }

    /// The [warnings](Rewrite::warnings) for its pattern and its template.
    pub fn warnings(&self) -> Vec<CodeError> {
        match &self.forms[0].1 {
            Compiled::Search(pattern) => pattern.warnings(),
            Compiled::Rewrite(rewrite) => {
                [rewrite.pattern().warnings(), rewrite.warnings()].concat()
            }
        }
    }

    fn compiled(&self, notation: Notation) -> Option<&Compiled> {
        self.forms
            .iter()
            .find(|form| [notation, code_notation(notation)].contains(&form.0))
            .map(|form| &form.1)
    }

    /// Its pattern for files in `notation`, if it applies to those.
    pub fn pattern(&self, notation: Notation) -> Option<&Pattern> {
        self.compiled(notation).map(|compiled| match compiled {
            Compiled::Search(pattern) => pattern,
            Compiled::Rewrite(rewrite) => rewrite.pattern(),
        })
    }

    /// Its rewrite for files in `notation`, if it applies to those and has a template.
    pub fn rewrite(&self, notation: Notation) -> Option<&Rewrite> {
        match self.compiled(notation)? {
            Compiled::Search(_) => None,
            Compiled::Rewrite(rewrite) => Some(rewrite),
        }
    }

    /// Applies its template to the matches whose ranges are `chosen` and that no `// shrub: ignore` comment
    /// silences. `None` if it has no [rewrite](Self::rewrite) for the document's notation.
    pub fn fix_where(
        &self,
        document: &Document,
        chosen: impl Fn(TextRange) -> bool,
    ) -> Option<Result<Rewritten, Error>> {
        let rewrite = self.rewrite(document.notation())?;
        let silenced = Silenced::new(document, &self.id);
        Some(rewrite.apply_where(document, |found| chosen(found) && !silenced.has(found)))
    }

    /// The edit that adds a `// shrub: ignore` comment for its finding at `range`, if one can stand there.
    pub fn silence(&self, document: &Document, range: TextRange) -> Option<TextEdit> {
        edit_to_silence(document, &self.id, range)
    }

    /// Each match in `document` that no `// shrub: ignore` comment silences, with the rule's message, in which
    /// `$name` is replaced by the start of what that hole captured.
    pub fn findings(&self, document: &Document) -> Result<Vec<(TextRange, String)>, Error> {
        let mut matches = self
            .pattern(document.notation())
            .map_or(Ok(Vec::new()), |pattern| pattern.find(document))?;
        if !matches.is_empty() {
            let silenced = Silenced::new(document, &self.id);
            matches.retain(|found| !silenced.has(found.range()));
        }
        let message = |found: &crate::Match| {
            let Some(message) = &self.message else {
                return format!("this matches the rule `{}`", self.id);
            };
            let mut pieces = message.split('$');
            let first = pieces.next().unwrap_or_default().to_owned();
            pieces.fold(first, |filled, piece| {
                let (name, rest) = piece.split_at(
                    piece.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(piece.len()),
                );
                match found.captures().find(|capture| capture.0 == name) {
                    Some((_, captured)) => {
                        filled
                            + &excerpt(
                                captured.map_or("", |target| &document.text()[target.range()]),
                            )
                            + rest
                    }
                    None => filled + "$" + piece,
                }
            })
        };
        Ok(matches.iter().map(|found| (found.range(), message(found))).collect())
    }

    /// Runs its examples, and gives for each what went wrong, if anything did.
    pub fn test(&self) -> Vec<Result<(), String>> {
        self.examples.iter().map(|example| self.run(example)).collect()
    }

    fn run(&self, example: &Example) -> Result<(), String> {
        let document = Document::parse(example.input.as_str(), self.forms[0].0);
        if let Some(error) = document.diagnostics().first() {
            return Err(format!("the input is not valid: {}", error.message));
        }
        let found = self.findings(&document).map_err(|error| error.to_string())?.len();
        match example.matches {
            Some(expected) if found != expected => {
                return Err(format!("expected {expected} matches, found {found}"));
            }
            None if found == 0 && example.output.as_ref() != Some(&example.input) => {
                return Err("nothing matches".into());
            }
            _ => {}
        }
        let Some(expected) = &example.output else { return Ok(()) };
        let Some(result) = self.fix_where(&document, |_| true) else { return Ok(()) };
        let result = result.map_err(|error| error.to_string())?;
        if result.document.text() == expected {
            Ok(())
        } else {
            Err(format!("expected\n{expected}\nbut the result is\n{}", result.document.text()))
        }
    }
}

fn excerpt(code: &str) -> String {
    let line = code[..code.floor_char_boundary(60)].split(['\n', '\r']).next().unwrap_or_default();
    if line.len() < code.len() { format!("{line}…") } else { line.into() }
}

impl StoredRule {
    fn compile(&self, notation: Notation) -> Result<Compiled, String> {
        let parse = |text| Pattern::parse(text, notation).map_err(|error| error.to_string());
        let mut pattern = parse(&self.pattern)?;
        for (name, stored) in &self.conditions {
            let kind = stored.kind.as_ref().map(|_| {
                each(&stored.kind)
                    .map(str::parse)
                    .collect::<Result<Vec<_>, _>>()
                    .map(Condition::kind)
            });
            for condition in kind.into_iter().chain(stored.regex.as_deref().map(Condition::regex)) {
                pattern = pattern
                    .require(
                        name.trim_start_matches('$'),
                        condition.map_err(|error| error.to_string())?,
                    )
                    .map_err(|error| error.to_string())?;
            }
        }
        pattern = each(&self.inside)
            .try_fold(pattern, |pattern, outer| parse(outer).map(|outer| pattern.inside(outer)))?;
        pattern = each(&self.not_inside).try_fold(pattern, |pattern, outer| {
            parse(outer).map(|outer| pattern.not_inside(outer))
        })?;
        match &self.template {
            Some(template) => Rewrite::new(pattern, template)
                .map(Compiled::Rewrite)
                .map_err(|error| error.to_string()),
            None => Ok(Compiled::Search(pattern)),
        }
    }
}
