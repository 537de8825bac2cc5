//! Each function panics, showing its input, unless its law holds.

use shrub_group::{Tree, lower};
use shrub_syntax::{Document, Notation, SyntaxKind, TextEdit};

/// The tree prints back byte for byte, is well formed, and can be lowered and stored, whatever the text.
pub fn prints_back(text: &str, notation: Notation) -> Document {
    let document = Document::parse(text, notation);
    assert_eq!(document.syntax().to_string(), text, "{notation}");
    for element in document.syntax().descendants_with_tokens().skip(1) {
        assert!(!element.text_range().is_empty(), "{notation}: an empty {:?} in {text:?}", element.kind());
        if let Some(group) = element.into_node().filter(|node| node.kind() == SyntaxKind::Group) {
            let ends = [group.first_child_or_token(), group.last_child_or_token()];
            assert!(
                !ends.iter().flatten().any(|end| end.kind().is_trivia()),
                "{notation}: trivia end a group in {text:?}"
            );
        }
    }
    let has_error_node = document
        .syntax()
        .descendants_with_tokens()
        .any(|part| matches!(part.kind(), SyntaxKind::Error | SyntaxKind::Unknown));
    assert!(
        !has_error_node || !document.diagnostics().is_empty(),
        "{notation}: an unreported error in {text:?}"
    );
    for diagnostic in document.diagnostics() {
        for range in diagnostic.related.iter().map(|related| related.range).chain([diagnostic.range]) {
            assert!(
                text.get(std::ops::Range::<usize>::from(range)).is_some(),
                "{notation}: {diagnostic:?} in {text:?}"
            );
        }
        assert!(
            diagnostic.fix.iter().all(|fix| TextEdit::apply_all(text, &fix.edits).is_some()),
            "{diagnostic:?} in {text:?}"
        );
    }
    let tree = lower(&document);
    assert_eq!(Tree::from_json(&tree.to_json()).as_ref(), Ok(&tree), "{notation}: {text:?}");
    document
}

/// `text` is valid, and lowers to `tree`.
pub fn lowers_to(text: &str, tree: &Tree) {
    let document = Document::parse(text, tree.notation);
    assert_eq!(document.diagnostics(), [], "in\n{text}");
    let lowered = lower(&document);
    assert!(lowered == *tree, "{text}\nlowers to {lowered}\ninstead of {tree}");
}
