//! Patterns: code with holes, matched against group trees, so that layout plays no part.

mod candidates;
mod capture;
mod condition;
mod found;
mod matcher;
mod search;

use std::sync::Arc;

use shrub_enforest::language::Language;
use shrub_group::{Atom, Tree};
use shrub_syntax::{Document, Notation, TextRange};

pub(crate) use self::capture::Source;
pub use self::capture::{Capture, Match};
pub use self::condition::{Condition, ConditionError, Kind};
pub(crate) use self::found::{Found, Held};
use crate::error::{CodeError, Error};
use crate::expression::Surroundings;
use crate::list::List;
use crate::notation::dialect_of;
use crate::origin::Origin;
use crate::shapes::{Form, Holes, Parsed, Shape};
use crate::target::{Level, Target};

/// Code with holes. It matches a run of terms anywhere in a group, or if it has several groups, a run of
/// whole groups.
///
/// | Hole | Matches |
/// |---|---|
/// | `$x` | One term, or the rest of the group if it stands last |
/// | `$x ...` | Any number of terms |
/// | `$x, ...`, or `...` on the line after `$x` | Any number of groups |
/// | `\| $x \| ...` | Any number of alternatives |
/// | `box($x), ...` | Any number of groups of that shape, and likewise of terms or alternatives |
///
/// `$_` binds nothing, and a name that is used twice matches equal trees. `$("$")` and `$("...")` are the
/// operators themselves.
///
/// ```
/// use shrub_edit::Pattern;
/// use shrub_syntax::{Document, Notation};
///
/// let document = Document::parse("graft(oak,\n      elm + ash)", Notation::Shrubbery);
/// let matches = Pattern::parse("graft($_, $scion)", Notation::Shrubbery).unwrap().find(&document).unwrap();
/// assert_eq!(matches[0].get("scion").unwrap().text(), "elm + ash");
/// ```
#[derive(Clone, Debug)]
pub struct Pattern {
    template: Arc<Parsed>,
    /// Each for the hole with that index.
    conditions: Vec<(usize, Condition)>,
    inside: Vec<Pattern>,
    not_inside: Vec<Pattern>,
    /// Those that must match the same code.
    also: Vec<Pattern>,
    /// What every match must lie in.
    under: Option<TextRange>,
    language: Option<Arc<dyn Language>>,
}

impl Pattern {
    /// Reads a pattern for documents in `notation`.
    pub fn parse(text: &str, notation: Notation) -> Result<Pattern, CodeError> {
        let template = Parsed::read(text, notation, Holes::Pattern).map(Arc::new)?;
        if template.shapes.top.is_empty() {
            return Err(template.fragment.error(
                TextRange::default(),
                "a pattern cannot be empty",
                Some("comments are not matched"),
            ));
        }
        Ok(Pattern {
            template,
            conditions: Vec::new(),
            inside: Vec::new(),
            not_inside: Vec::new(),
            also: Vec::new(),
            under: None,
            language: None,
        })
    }

    /// Matches whole expressions in the documents that `language` has a grammar for, and lets its holes take whole
    /// operands. A [`Rewrite`](crate::Rewrite) of it adds the parentheses that keep the meaning. A pattern that is
    /// one name, or is no expression, still matches terms.
    ///
    /// ```
    /// use std::sync::Arc;
    ///
    /// use shrub_edit::{Pattern, Rewrite};
    /// use shrub_rhombus::Languages;
    /// use shrub_syntax::{Document, Notation};
    ///
    /// let pattern = Pattern::parse("$x.half()", Notation::Shrubbery).unwrap();
    /// let rewrite = Rewrite::new(pattern.in_language(Arc::new(Languages::default())), "$x / 2").unwrap();
    /// let result = rewrite.apply(&Document::parse("width(bed).half() ** 2", Notation::Shrubbery)).unwrap();
    /// assert_eq!(result.document.text(), "(width(bed) / 2) ** 2");
    /// ```
    pub fn in_language(mut self, language: Arc<dyn Language>) -> Pattern {
        self.language = Some(language);
        self
    }

    /// The same pattern with no [language](Self::in_language), if it has one.
    #[doc(hidden)]
    pub fn by_terms(&self) -> Option<Pattern> {
        self.language.is_some().then(|| Pattern { language: None, ..self.clone() })
    }

    /// Requires what the hole `name` captures to meet `condition`.
    pub fn require(mut self, name: &str, condition: Condition) -> Result<Pattern, CodeError> {
        let Parsed { fragment, shapes } = self.parsed();
        let index = shapes.index_of(name).ok_or_else(|| {
            fragment.error(TextRange::default(), &format!("there is no hole `${name}`"), None)
        })?;
        self.conditions.push((index, condition));
        Ok(self)
    }

    /// Matches only inside a match of `outer`.
    pub fn inside(mut self, outer: Pattern) -> Pattern {
        self.inside.push(outer);
        self
    }

    /// Matches only outside every match of `outer`.
    pub fn not_inside(mut self, outer: Pattern) -> Pattern {
        self.not_inside.push(outer);
        self
    }

    /// Matches only code that `other` matches too. A name that both have must match equal trees.
    pub fn and(mut self, other: Pattern) -> Pattern {
        self.also.push(other);
        self
    }

    /// What it may say without meaning it, such as `get_$x` for the names that start with `get_`.
    pub fn warnings(&self) -> Vec<CodeError> {
        self.parsed().pattern_warnings()
    }

    /// Whether `text` could hold a match. This is much faster than parsing it.
    pub fn may_match(&self, text: &str) -> bool {
        let has = |needle: &str| memchr::memmem::find(text.as_bytes(), needle.as_bytes()).is_some();
        // Inside `#{…}`, a name can be spelled with escapes.
        let may_be_disguised = || {
            memchr::memmem::find_iter(text.as_bytes(), "#{").any(|at| {
                text.bytes()
                    .skip(at + 2)
                    .find(|byte| b"}\\|#".contains(byte))
                    .is_some_and(|byte| byte != b'}')
            })
        };
        // So can any Bangra symbol.
        let has_escapes = || {
            dialect_of(self.parsed().fragment.document.notation()).has_escapes_in_names()
                && has("\\")
        };
        self.parsed().shapes.words.iter().all(|word| has(word))
            || may_be_disguised()
            || has_escapes()
    }

    /// The matches in `document`, in order. They do not overlap, except that one may lie in another's capture.
    pub fn find(&self, document: &Document) -> Result<Vec<Match>, Error> {
        if !self.may_match(document.text()) {
            return Ok(Vec::new());
        }
        let (tree, surroundings) = self.prepare(document);
        let tree = Arc::new(tree);
        let readings = surroundings.as_ref().map(|surroundings| surroundings.readings(&tree));
        let source = Arc::new(Source::new(document, self, &tree));
        let mut matches = Vec::new();
        self.search(document, &tree, readings.as_ref(), |found| {
            matches.extend(Match::new(&source, found));
            None
        })?;
        matches
            .sort_by_key(|found| (found.range().start(), std::cmp::Reverse(found.range().end())));
        Ok(matches)
    }

    /// The matches in `document` that lie in `target`, or are all of it.
    pub fn find_in(
        &self,
        document: &Document,
        target: impl Into<Target>,
    ) -> Result<Vec<Match>, Error> {
        let target = target.into();
        if !target.is_from(Origin::of(document)) {
            return Err(Error::OtherDocument(target.range));
        }
        Pattern { under: Some(target.range), ..self.clone() }.find(document)
    }

    /// The groups to search, and where they stand if the document is in the pattern's language.
    pub(crate) fn prepare(&self, document: &Document) -> (Tree, Option<Surroundings<'_>>) {
        let tree = self.candidates(document);
        let surroundings = self.surroundings(document, &tree);
        (tree, surroundings)
    }

    /// Where the groups of `tree` stand, if the document is in the pattern's language.
    pub(crate) fn surroundings(
        &self,
        document: &Document,
        tree: &Tree,
    ) -> Option<Surroundings<'_>> {
        Surroundings::new(self.language.as_deref()?, document, tree)
    }

    /// Whether it and the patterns that it depends on each match within one group, and can take the block of no
    /// group whose other terms are in `heads`.
    pub(crate) fn is_within_groups(&self, heads: &str) -> bool {
        let top = &self.parsed().shapes.top;
        let may_be_in_heads = |shape: &Shape| match &shape.form {
            Form::Atom(Atom::Identifier(word) | Atom::Operator(word)) => {
                heads.contains(word.as_str()) || heads.contains("#{")
            }
            _ => true,
        };
        let may_take_block = !heads.is_empty()
            && matches!(top[top.len() - 1].form, Form::Block | Form::Hole(..) | Form::Repetition)
            && top.iter().all(may_be_in_heads);
        let mut others = self.inside.iter().chain(&self.not_inside).chain(&self.also);
        top[0].target.level != Level::Groups
            && !may_take_block
            && others.all(|other| other.is_within_groups(heads))
    }

    pub(crate) fn has_hole(&self, name: &str) -> bool {
        self.parsed().shapes.index_of(name).is_some()
    }

    pub(crate) fn parsed(&self) -> &Parsed {
        &self.template
    }
}
