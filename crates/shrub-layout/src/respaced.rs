//! Compares lossless trees. Most runs are formatted by whitespace alone, and then checking them takes no draft.

use shrub_syntax::Document;
use shrub_syntax::SyntaxKind::{AtText, Group};
use shrub_syntax::green::Element;

use crate::run::{Run, STAND_IN};

/// Whether `written`, which has the stand-ins of the draft of `run`, has the same nodes and tokens but for
/// whitespace. It never holds of an at-form's text, whose value depends on columns.
pub(crate) fn is_respaced(run: &Run<'_>, written: &Document) -> bool {
    let mut new = without_whitespace(written.root().children());
    crate::rules_of(written.notation()).root_kind() != AtText
        && (run.is_outermost() || new.next().is_some_and(is_stand_in))
        && are_alike(run, run.children(), new)
}

fn are_alike<'a>(
    run: &Run<'_>,
    mut old: impl Iterator<Item = Element<'a>>,
    mut new: impl Iterator<Item = Element<'a>>,
) -> bool {
    while let Some(element) = old.next() {
        let is_matched = if !element.kind().is_whitespace() {
            new.next().is_some_and(|other| is_alike(run, element, other))
        } else if let Some(hidden) = run.hidden_from(element.range().start()) {
            old.find(|last| last.range().end() == hidden.end());
            new.next().is_some_and(is_stand_in)
        } else {
            true
        };
        if !is_matched {
            return false;
        }
    }
    new.next().is_none()
}

fn is_alike(run: &Run<'_>, old: Element<'_>, new: Element<'_>) -> bool {
    old.kind() == new.kind()
        && match (old, new) {
            (Element::Token(old), Element::Token(new)) => old.text() == new.text(),
            (Element::Node(old), Element::Node(new)) if old.kind() != AtText => {
                are_alike(run, old.children(), without_whitespace(new.children()))
            }
            _ => false,
        }
}

fn without_whitespace<'a>(
    all: impl Iterator<Item = Element<'a>>,
) -> impl Iterator<Item = Element<'a>> {
    all.filter(|element| !element.kind().is_whitespace())
}

fn is_stand_in(element: Element<'_>) -> bool {
    matches!(element, Element::Node(node) if node.kind() == Group && node.green().to_string() == STAND_IN)
}

#[cfg(test)]
mod tests {
    use shrub_syntax::Notation;

    use super::*;

    #[test]
    fn whitespace_counts_only_where_it_changes_the_tree() {
        let respaced = |texts: [&str; 2]| {
            let [old, new] = texts.map(|text| Document::parse(text, Notation::Shrubbery));
            is_respaced(&Run::whole(&old), &new)
        };
        assert!(respaced(["a:   b( c ) // d", "a:\n  b(c) // d\n"]));
        assert!(!respaced(["a:\n  b\nc", "a:\n  b\n  c"]));
        assert!(!respaced(["a // b", "a // c"]) && !respaced(["a", "a\nb"]));
        assert!(!respaced(["@a{b\n    c}", "@a{b\n     c}"]));
    }
}
