//! The changes that an editor can offer at a place.

mod lines;
mod members;

use shrub_edit::Rule;
use shrub_fmt::{Formatter, Layout, Options};
use shrub_syntax::{Diagnostic, Document, SyntaxKind, TextEdit, TextRange, TextSize};

use crate::diff::{edits_between, narrowed};
use crate::place::nodes_at;

/// A change that has been worked out and checked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Action {
    /// What to call it in a menu.
    pub title: String,
    /// Why it is offered.
    pub kind: ActionKind,
    /// Its edits, in order.
    pub edits: Vec<TextEdit>,
}

/// Why an [`Action`] is offered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ActionKind {
    /// It mends an error, or a finding of a rule.
    Fix,
    /// It rearranges code.
    Refactor,
}

impl Action {
    fn new(kind: ActionKind, title: impl Into<String>, edits: Vec<TextEdit>) -> Option<Action> {
        (!edits.is_empty()).then(|| Action { title: title.into(), kind, edits })
    }
}

/// A change that has only been named.
#[doc(hidden)]
pub struct Refactoring<'a> {
    pub title: String,
    /// The code that it is about.
    pub range: TextRange,
    work: Box<dyn FnOnce() -> Option<Vec<TextEdit>> + 'a>,
}

impl<'a> Refactoring<'a> {
    fn new(
        title: impl Into<String>,
        range: TextRange,
        work: impl FnOnce() -> Option<Vec<TextEdit>> + 'a,
    ) -> Self {
        Refactoring { title: title.into(), range, work: Box::new(work) }
    }

    /// There are none if it turns out not to be possible.
    pub fn edits(self) -> Vec<TextEdit> {
        (self.work)().unwrap_or_default()
    }
}

/// The fixes of the diagnostics and `rules` that `range` touches, then what can be done to the code at its
/// start.
///
/// ```
/// # use {shrub_ide::*, shrub_syntax::*};
/// let document = Document::parse("sow(oak", Notation::Shrubbery);
/// let fix = &actions(&document, TextRange::empty(3.into()), &[], &Default::default())[0];
/// assert_eq!(TextEdit::apply_all(document.text(), &fix.edits).unwrap(), "sow(oak)");
/// ```
pub fn actions(
    document: &Document,
    range: TextRange,
    rules: &[Rule],
    options: &Options,
) -> Vec<Action> {
    let mut all: Vec<_> = error_fixes(document, range).map(|(_, fix)| fix).collect();
    all.extend(rules.iter().filter_map(|rule| {
        let title = format!("Apply the rule `{}`", rule.id());
        Action::new(ActionKind::Fix, title, rule_fix(document, range, rule, options.into()))
    }));
    all.extend(refactorings(document, range.start(), options).into_iter().filter_map(
        |refactoring| {
            Action::new(ActionKind::Refactor, refactoring.title.clone(), refactoring.edits())
        },
    ));
    all
}

/// The errors that have a fix and that `range` touches, or whose fix it does.
#[doc(hidden)]
pub fn error_fixes(
    document: &Document,
    range: TextRange,
) -> impl Iterator<Item = (&Diagnostic, Action)> {
    document.diagnostics().iter().filter_map(move |error| {
        let fix = error.fix.as_ref()?;
        let mut places = fix.edits.iter().map(|edit| edit.range).chain([error.range]);
        places.find(|place| place.intersect(range).is_some())?;
        Some((error, Action::new(ActionKind::Fix, capitalized(&fix.title), fix.edits.clone())?))
    })
}

/// The edits that apply `rule` to the matches that `range` touches.
#[doc(hidden)]
pub fn rule_fix(
    document: &Document,
    range: TextRange,
    rule: &Rule,
    formatter: Formatter<'_>,
) -> Vec<TextEdit> {
    let rewritten =
        rule.fix_where(document, |found| found.intersect(range).is_some()).and_then(Result::ok);
    rewritten.map_or(Vec::new(), |it| it.with_long_lines_broken(document, formatter).edits)
}

/// What may well be possible for the code at `offset`. Nothing is worked out yet.
#[doc(hidden)]
pub fn refactorings<'a>(
    document: &'a Document,
    offset: TextSize,
    options: &'a Options,
) -> Vec<Refactoring<'a>> {
    let mut all = lines::refactorings(document, offset, options);
    all.extend(conversions(document, offset, options));
    all.extend(members::refactorings(document, offset));
    all
}

/// The action that moves the lines which were left behind when one line of `before` was edited to give `now`.
///
/// ```
/// # use {shrub_ide::*, shrub_syntax::*};
/// let before = Document::parse("sow(oak,\n    elm)", Notation::Shrubbery);
/// let now = before.edit(&TextEdit::insert(0.into(), "re")).unwrap();
/// let action = realignment(&before, &now).unwrap();
/// assert_eq!(TextEdit::apply_all(now.text(), &action.edits).unwrap(), "resow(oak,\n      elm)");
/// ```
pub fn realignment(before: &Document, now: &Document) -> Option<Action> {
    let edit = narrowed(before.text(), now.text(), TextSize::new(0))?;
    Action::new(
        ActionKind::Fix,
        "Realign the lines after the last edit",
        shrub_edit::realign(before, &[edit]).ok()?,
    )
}

fn conversions<'a>(
    document: &'a Document,
    offset: TextSize,
    options: &'a Options,
) -> Vec<Refactoring<'a>> {
    let has_body = |group: &shrub_syntax::SyntaxNode| {
        group
            .children()
            .any(|term| matches!(term.kind(), SyntaxKind::Block | SyntaxKind::Alternatives))
    };
    let Some(group) = nodes_at(document, offset).find(has_body) else { return Vec::new() };
    let has_delimiters = group.descendants().any(|node| {
        matches!(node.kind(), SyntaxKind::Block | SyntaxKind::Alternative)
            && shrub_syntax::green::Node::of(&node).is_delimited()
    });
    let offers = match has_delimiters {
        true => &[(Layout::Indented, "Unarmor: use indentation")][..],
        false => &[(Layout::Armored, "Armor with `«…»`"), (Layout::Braces, "Armor with `{…}`")],
    };
    let convert = |&(layout, title): &(Layout, &str)| {
        let group = group.clone();
        Refactoring::new(title, group.text_range(), move || {
            let text = shrub_fmt::convert_node(document, &group, layout, options).ok()?;
            Some(edits_between(document.text(), &text))
        })
    };
    offers.iter().filter(|(layout, _)| layout.exists_in(document.notation())).map(convert).collect()
}

fn capitalized(title: &str) -> String {
    let mut characters = title.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

/// The document after `edits`, unless they add an error.
fn without_new_errors(document: &Document, edits: &[TextEdit]) -> Option<Document> {
    let result = Document::parse(TextEdit::apply_all(document.text(), edits)?, document.notation());
    (result.diagnostics().len() <= document.diagnostics().len()).then_some(result)
}
