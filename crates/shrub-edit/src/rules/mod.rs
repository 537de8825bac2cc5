//! Rule files: many patterns in TOML, each with its message, its template and its examples.

#[cfg(test)]
mod schema;
mod stored;

use std::cmp::Reverse;
use std::fmt;
use std::sync::Arc;

use shrub_enforest::language::Language;
use shrub_syntax::{Document, LineIndex, Notation, TextEdit, TextRange};

pub use self::stored::Severity;
use self::stored::{Compiled, Example, Matching, StoredFile, StoredRule, each};
use crate::ignore::{Silenced, edit_to_silence};
use crate::notation::code_notation;
use crate::rewrite::apply_any;
use crate::{CodeError, Error, Pattern, Rewrite, Rewritten};

/// One rule of a rule file. `docs/rewriting.md` describes the format.
#[derive(Clone, Debug)]
pub struct Rule {
    id: String,
    message: Option<String>,
    severity: Option<Severity>,
    /// For each notation that it applies to, and each pattern of `any`. Its examples are in the first.
    forms: Vec<(Notation, Compiled)>,
    examples: Vec<Example>,
    matching: Matching,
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
        let compile = |notation| {
            let all = stored.compile(notation)?.into_iter();
            Ok::<_, String>(all.map(move |compiled| (notation, compiled)))
        };
        let mut forms = Vec::new();
        for notation in named {
            forms.extend(compile(notation?)?);
        }
        if forms.is_empty() {
            forms.extend(compile(Notation::Shrubbery)?);
            // What a variant cannot read cannot occur in its files.
            forms.extend(compile(Notation::Shplait).into_iter().flatten());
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
        let of_one = |compiled: &Compiled| {
            [
                compiled.pattern().warnings(),
                compiled.rewrite().map_or(Vec::new(), Rewrite::warnings),
            ]
        };
        self.compiled(self.forms[0].0).flat_map(of_one).flatten().collect()
    }

    fn compiled(&self, notation: Notation) -> impl Iterator<Item = &Compiled> {
        let mut notations = self.forms.iter().map(|form| form.0);
        let own = notations.find(|own| [notation, code_notation(notation)].contains(own));
        self.forms.iter().filter(move |form| Some(form.0) == own).map(|form| &form.1)
    }

    /// Its patterns for files in `notation`: one for each of `any`, or else one. None if it does not apply to those.
    pub fn patterns(&self, notation: Notation) -> impl Iterator<Item = &Pattern> {
        self.compiled(notation).map(Compiled::pattern)
    }

    /// The first of its [patterns](Self::patterns).
    pub fn pattern(&self, notation: Notation) -> Option<&Pattern> {
        self.patterns(notation).next()
    }

    /// The rewrite of that pattern, if it has a template.
    pub fn rewrite(&self, notation: Notation) -> Option<&Rewrite> {
        self.compiled(notation).next()?.rewrite()
    }

    /// Whether its findings in a group are the same whatever its siblings are. `heads` has the text of the groups
    /// around that one, up to their blocks.
    #[doc(hidden)]
    pub fn is_within_groups(&self, heads: &str) -> bool {
        self.forms.iter().all(|form| form.1.pattern().is_within_groups(heads))
    }

    /// Whether `text` could hold a match. This is much faster than parsing it.
    pub fn may_match(&self, text: &str, notation: Notation) -> bool {
        self.patterns(notation).any(|pattern| pattern.may_match(text))
    }

    /// Applies its template to the matches whose ranges are `chosen` and that no `// shrub: ignore` comment
    /// silences. `None` if it has no [rewrite](Self::rewrite) for the document's notation.
    pub fn fix_where(
        &self,
        document: &Document,
        chosen: impl Fn(TextRange) -> bool,
    ) -> Option<Result<Rewritten, Error>> {
        let compiled = self.compiled(document.notation());
        let rewrites = Vec::from_iter(compiled.filter_map(Compiled::rewrite));
        (!rewrites.is_empty()).then(|| {
            let silenced = Silenced::new(document, &self.id);
            apply_any(&rewrites, document, &|found| chosen(found) && !silenced.has(found))
        })
    }

    /// The edit that adds a `// shrub: ignore` comment for its finding at `range`, if one can stand there.
    pub fn silence(&self, document: &Document, range: TextRange) -> Option<TextEdit> {
        edit_to_silence(document, &self.id, range)
    }

    /// Each match in `document` that no `// shrub: ignore` comment silences, with the rule's message, in which
    /// `$name` is replaced by the start of what that hole captured.
    pub fn findings(&self, document: &Document) -> Result<Vec<(TextRange, String)>, Error> {
        let mut matches = Vec::new();
        for pattern in self.patterns(document.notation()) {
            matches.extend(pattern.find(document)?);
        }
        matches.sort_by_key(|found| (found.range().start(), Reverse(found.range().end())));
        matches.dedup_by_key(|found| found.target());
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
                match found.get(name) {
                    Ok(captured) => filled + &excerpt(captured.text()) + rest,
                    Err(_) => filled + "$" + piece,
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
