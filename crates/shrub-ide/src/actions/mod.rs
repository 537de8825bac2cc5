//! The changes that an editor can offer at a place.

mod lines;
mod members;

use shrub_edit::Rule;
use shrub_fmt::{Layout, Options};
use shrub_syntax::{Document, SyntaxKind, TextEdit, TextRange, TextSize};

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

/// The fixes of the diagnostics and `rules` that `range` touches, then what can be done to the code at its
/// start.
pub fn actions(
    document: &Document,
    range: TextRange,
    rules: &[Rule],
    options: &Options,
) -> Vec<Action> {
    let touches = |other: TextRange| range.intersect(other).is_some();
    let diagnostics = document.diagnostics().iter().filter(|diagnostic| {
        touches(diagnostic.range)
            || diagnostic.fix.iter().flat_map(|fix| &fix.edits).any(|edit| touches(edit.range))
    });
    let fixes = diagnostics.filter_map(|diagnostic| diagnostic.fix.clone());
    let mut all: Vec<_> = fixes
        .filter_map(|fix| Action::new(ActionKind::Fix, capitalized(&fix.title), fix.edits))
        .collect();
    all.extend(rules.iter().filter_map(|rule| {
        let rewritten =
            rule.fix_where(document, touches)?.ok()?.with_long_lines_broken(document, options);
        Action::new(ActionKind::Fix, format!("Apply the rule `{}`", rule.id()), rewritten.edits)
    }));
    all.extend(lines::actions(document, range.start()));
    all.extend(conversions(document, range.start(), options));
    all.extend(members::actions(document, range.start()));
    all
}

/// The action that moves the lines which were left behind when one line of `before` was edited to give `now`.
pub fn realignment(before: &Document, now: &Document) -> Option<Action> {
    let edit = narrowed(before.text(), now.text(), TextSize::new(0))?;
    Action::new(
        ActionKind::Fix,
        "Realign the lines after the last edit",
        shrub_edit::realign(before, &[edit]).ok()?,
    )
}

fn conversions(document: &Document, offset: TextSize, options: &Options) -> Vec<Action> {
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
        let text = layout
            .exists_in(document.notation())
            .then(|| shrub_fmt::convert_node(document, &group, layout, options).ok())??;
        Action::new(ActionKind::Refactor, title, edits_between(document.text(), &text))
    };
    offers.iter().filter_map(convert).collect()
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
