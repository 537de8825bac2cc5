//! A rule as its file has it, and the patterns that it stands for.
//!
//! The doc comments of the stored types are what an editor shows: `schema.rs` makes a JSON schema of them.

use std::collections::BTreeMap;

use serde::Deserialize;
use shrub_syntax::Notation;

use crate::{Condition, ConditionError, Pattern, Rewrite};

/// How much a rule's findings weigh.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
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
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(super) enum Matching {
    /// Whole expressions, where the file's language is known.
    #[default]
    Expressions,
    /// Any consecutive terms. The template gets no parentheses.
    Terms,
}

#[derive(Clone, Debug)]
pub(super) enum Compiled {
    Search(Pattern),
    Rewrite(Rewrite),
}

/// Patterns for `shrub search --rules` and `shrub rewrite --rules`, or lints that `shrub.toml` names.
#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(title = "A rule file of Shrub"))]
#[serde(deny_unknown_fields)]
pub(super) struct StoredFile {
    /// The rules.
    #[serde(default)]
    #[cfg_attr(test, schemars(with = "Vec<StoredRule>"))]
    pub(super) rule: Vec<toml::Spanned<StoredRule>>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Rule"))]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct StoredRule {
    /// The rule's name, in its findings and in `// shrub: ignore[…]` comments.
    pub(super) id: String,
    /// The code to match, with holes such as `$x`. A rule needs this, `any` or `all`.
    pattern: Option<String>,
    /// Patterns that must all match the same code.
    all: Option<OneOrMany>,
    /// Patterns of which one must match.
    any: Option<OneOrMany>,
    /// What a match becomes. Without it, the rule only reports.
    pub(super) template: Option<String>,
    /// What `shrub check` and the editor say of a match. `$x` stands for what that hole matched.
    pub(super) message: Option<String>,
    /// Without it, a match is an error in `shrub check` and a warning in the editor.
    pub(super) severity: Option<Severity>,
    /// The notations that the rule is for, by default `shrubbery` and its variants.
    #[cfg_attr(test, schemars(default, schema_with = "super::schema::notations"))]
    pub(super) notations: Option<OneOrMany>,
    /// Whether the patterns match whole expressions, which is the default, or any terms.
    #[serde(default, rename = "match")]
    pub(super) matching: Matching,
    /// Conditions on what the holes match, by the name of the hole.
    #[serde(default, rename = "where")]
    conditions: BTreeMap<String, StoredCondition>,
    /// Patterns that must match some code around the match.
    inside: Option<OneOrMany>,
    /// Patterns that must not match any code around the match.
    not_inside: Option<OneOrMany>,
    /// Tests of the rule, which `shrub rewrite --rules FILE --test` runs.
    #[serde(default)]
    pub(super) example: Vec<Example>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Condition"))]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct StoredCondition {
    /// The hole matches one term of this kind, or of one of these kinds.
    #[cfg_attr(test, schemars(default, schema_with = "super::schema::kinds"))]
    kind: Option<OneOrMany>,
    /// A regular expression that must be found in the code that the hole matches.
    regex: Option<String>,
    /// A regular expression that must not be found there.
    not_regex: Option<String>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged, expecting = "a string or a list of strings")]
pub(super) enum OneOrMany {
    One(String),
    Many(Vec<String>),
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(super) struct Example {
    /// Code to run the rule on.
    pub(super) input: String,
    /// What the template must make of it.
    pub(super) output: Option<String>,
    /// How many matches it must have.
    pub(super) matches: Option<usize>,
}

pub(super) fn each(strings: &Option<OneOrMany>) -> impl Iterator<Item = &str> {
    let strings = match strings {
        Some(OneOrMany::One(one)) => std::slice::from_ref(one),
        Some(OneOrMany::Many(many)) => many,
        None => &[],
    };
    strings.iter().map(String::as_str)
}

impl Compiled {
    pub(super) fn pattern(&self) -> &Pattern {
        match self {
            Compiled::Search(pattern) => pattern,
            Compiled::Rewrite(rewrite) => rewrite.pattern(),
        }
    }

    pub(super) fn rewrite(&self) -> Option<&Rewrite> {
        match self {
            Compiled::Search(_) => None,
            Compiled::Rewrite(rewrite) => Some(rewrite),
        }
    }
}

impl StoredCondition {
    fn compile(&self) -> Result<Vec<Condition>, ConditionError> {
        let kinds = || each(&self.kind).map(str::parse).collect::<Result<Vec<_>, _>>();
        let kind = self.kind.as_ref().map(|_| kinds().map(Condition::kind));
        let regex = self.regex.as_deref().map(Condition::regex);
        let not_regex = self.not_regex.as_deref().map(Condition::not_regex);
        [kind, regex, not_regex].into_iter().flatten().collect()
    }
}

impl StoredRule {
    /// One for each pattern of `any`, or else one.
    pub(super) fn compile(&self, notation: Notation) -> Result<Vec<Compiled>, String> {
        let parse_all = |texts: Vec<&str>| {
            texts
                .into_iter()
                .map(|text| self.pattern(text, notation))
                .collect::<Result<Vec<_>, _>>()
        };
        let all = parse_all(self.pattern.as_deref().into_iter().chain(each(&self.all)).collect())?;
        let any = parse_all(each(&self.any).collect())?;
        if any.is_empty() && (all.is_empty() || self.any.is_some()) {
            return Err("it needs a `pattern`, or some under `all` or `any`".into());
        }
        for name in self.conditions.keys().map(|name| name.trim_start_matches('$')) {
            if !all.iter().chain(&any).any(|pattern| pattern.has_hole(name)) {
                return Err(format!("there is no hole `${name}`"));
            }
        }
        if any.is_empty() {
            return Ok(vec![self.conjunction(&all)?]);
        }
        let with_all = |one: Pattern| self.conjunction(&[&all[..], &[one]].concat());
        any.into_iter().map(with_all).collect()
    }

    /// `text`, with the conditions that concern it.
    fn pattern(&self, text: &str, notation: Notation) -> Result<Pattern, String> {
        let parse = |text| Pattern::parse(text, notation).map_err(|error| error.to_string());
        let mut pattern = parse(text)?;
        for (name, stored) in &self.conditions {
            let name = name.trim_start_matches('$');
            for condition in stored.compile().map_err(|error| error.to_string())? {
                if pattern.has_hole(name) {
                    pattern =
                        pattern.require(name, condition).map_err(|error| error.to_string())?;
                }
            }
        }
        for outer in each(&self.inside) {
            pattern = pattern.inside(parse(outer)?);
        }
        for outer in each(&self.not_inside) {
            pattern = pattern.not_inside(parse(outer)?);
        }
        Ok(pattern)
    }

    /// What matches where all of `patterns` do. Its captures are those of the first that can fill the template.
    fn conjunction(&self, patterns: &[Pattern]) -> Result<Compiled, String> {
        let led_by = |lead: usize| {
            let others = patterns.iter().enumerate().filter(|(at, _)| *at != lead);
            let pattern =
                others.fold(patterns[lead].clone(), |all, (_, other)| all.and(other.clone()));
            match &self.template {
                Some(template) => Rewrite::new(pattern, template).map(Compiled::Rewrite),
                None => Ok(Compiled::Search(pattern)),
            }
        };
        let first_error = |_| led_by(0).map_err(|error| error.to_string());
        (0..patterns.len()).find_map(|lead| led_by(lead).ok()).ok_or(()).or_else(first_error)
    }
}

#[cfg(test)]
mod tests {
    use shrub_syntax::TextEdit;

    use crate::Rule;
    use crate::testing::document;

    fn rule(keys: &str) -> Result<Rule, String> {
        let rules = Rule::parse_all(&format!("[[rule]]\nid = 'r'\n{keys}"));
        rules.map(|mut rules| rules.remove(0)).map_err(|error| error.message)
    }

    /// The number of findings, and the fixed text.
    fn run(keys: &str, text: &str) -> (usize, String) {
        let (rule, document) = (rule(keys).unwrap(), document(text));
        let fixed = rule.fix_where(&document, |_| true).unwrap().unwrap();
        assert_eq!(TextEdit::apply_all(text, &fixed.edits).unwrap(), fixed.document.text());
        (rule.findings(&document).unwrap().len(), fixed.document.text().into())
    }

    #[test]
    fn not_regex_leaves_out_the_captures_that_it_finds() {
        let keys = "pattern = 'f($x)'\ntemplate = 'g($x)'\nwhere.x.not-regex = '^old_'";
        assert_eq!(run(keys, "f(old_a); f(a)"), (1, "f(old_a); g(a)".into()));
    }

    #[test]
    fn any_takes_the_matches_of_each_pattern_once() {
        let keys = "any = ['dig($x)', 'sow($x, $_)', 'dig($x ...)']\ntemplate = 'plant()'";
        assert_eq!(run(keys, "sow(a, 1); dig(b); c"), (2, "plant(); plant(); c".into()));
        let keys = "any = ['dig($x)', 'sow($x)']\ntemplate = 'try(sow($x))'";
        assert_eq!(run(keys, "dig(sow(a))"), (2, "try(sow(try(sow(a))))".into()));
    }

    #[test]
    fn no_pattern_of_any_matches_what_another_has_written() {
        assert_eq!(run("any = ['f', 'g']\ntemplate = 'f + g'", "f; g"), (2, "f + g; f + g".into()));
        let keys = "any = ['dig($x)', 'sow(1)']\ntemplate = '1'";
        assert_eq!(run(keys, "sow(dig(a))"), (1, "sow(1)".into()));
    }

    #[test]
    fn each_pattern_of_any_is_chosen_and_refused_by_its_place_in_the_old_text() {
        let rule = rule("any = ['a', 'b']\ntemplate = 'long: c'").unwrap();
        let fixed = rule.fix_where(&document("a\nb + 1\nb\nb"), |at| at.start() < 9.into());
        let fixed = fixed.unwrap().unwrap();
        assert_eq!(fixed.document.text(), "long: c\nb + 1\nlong: c\nb");
        assert_eq!(fixed.left[0].0.start(), 2.into());
    }

    #[test]
    fn all_takes_what_every_pattern_matches_with_the_same_captures() {
        let keys = "all = ['f($x, $_)', '$g($_, $x)']\ntemplate = 'twice($g, $x)'";
        assert_eq!(
            run(keys, "f(a, a); f(a, b); h(a, a)"),
            (1, "twice(f, a); f(a, b); h(a, a)".into())
        );
    }

    #[test]
    fn a_rule_needs_a_pattern_and_a_condition_needs_its_hole() {
        assert!(rule("any = []").unwrap_err().contains("needs a `pattern`"));
        assert!(rule("any = ['f($x)']\nwhere.y.regex = 'a'").unwrap_err().contains("no hole `$y`"));
    }
}
