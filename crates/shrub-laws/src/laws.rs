//! Each function panics, showing its input, unless its law holds.

use shrub_edit::{Pattern, Rewrite};
use shrub_enforest::Operators;
use shrub_fmt::{Layout, Options};
use shrub_group::{Atom, Group, TermKind, Tree, lower};
use shrub_syntax::{Document, Notation, SyntaxKind, TextEdit};

use crate::Choices;

/// The tree prints back byte for byte, is well formed, and can be lowered and stored, whatever the text.
pub fn prints_back(text: &str, notation: Notation) -> Document {
    let document = Document::parse(text, notation);
    assert_eq!(document.syntax().to_string(), text, "{notation}");
    assert_eq!(Document::check(text, notation), document.diagnostics(), "{notation}: {text:?}");
    for element in document.syntax().descendants_with_tokens().skip(1) {
        assert!(
            !element.text_range().is_empty(),
            "{notation}: an empty {:?} in {text:?}",
            element.kind()
        );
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
        for range in
            diagnostic.related.iter().map(|related| related.range).chain([diagnostic.range])
        {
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
    let forest = shrub_enforest::enforest(&document, Operators::default_for(notation));
    let is_in_text = |range| text.get(std::ops::Range::<usize>::from(range)).is_some();
    assert!(
        forest.diagnostics().iter().all(|error| is_in_text(error.range)),
        "{notation}: {text:?}"
    );
    assert!(
        !forest.to_string().contains("(error")
            || text.contains("error")
            || !forest.diagnostics().is_empty()
            || !document.diagnostics().is_empty(),
        "{notation}: an unreported error in the expression {text:?}"
    );
    assert_eq!(Tree::from_json(&tree.to_json()).as_ref(), Ok(&tree), "{notation}: {text:?}");
    let (mut sexp, mut json) = (Vec::new(), Vec::new());
    shrub_group::write_sexp(&document, &mut sexp)
        .and(shrub_group::write_json(&document, &mut json))
        .unwrap();
    assert!(
        sexp == tree.to_string().as_bytes() && json == tree.to_json().as_bytes(),
        "{notation}: {text:?}"
    );
    document
}

/// `text` is valid, and lowers to `tree`.
pub fn lowers_to(text: &str, tree: &Tree) {
    let document = Document::parse(text, tree.notation);
    assert_eq!(document.diagnostics(), [], "in\n{text}");
    let lowered = lower(&document);
    assert!(lowered == *tree, "{text}\nlowers to {lowered}\ninstead of {tree}");
}

/// `after` says what `before` does: the same tree, and the same code and comments in the same order.
fn says_the_same(before: &Document, after: &Document) {
    // Beside a group that starts with `|`, a group may have to stay on its line and take in the comments before it.
    let has_leading_bar = before.syntax().descendants().any(|node| {
        node.kind() == SyntaxKind::Alternatives && node.prev_sibling_or_token().is_none()
    });
    let marks = if before.notation() == Notation::Bangra { ";\\()" } else { ":,;\\{}«»" };
    let content = |document: &Document| {
        let mut tokens: Vec<_> = document
            .syntax()
            .descendants_with_tokens()
            .filter_map(|part| part.into_token())
            .collect();
        tokens.sort_by_key(|token| has_leading_bar && token.kind().is_comment());
        let text: String = tokens.iter().map(|token| token.text()).collect();
        text.replace(|c: char| c.is_whitespace() || marks.contains(c), "")
    };
    assert_eq!(after.diagnostics(), [], "{}\nbecame\n{}", before.text(), after.text());
    assert!(
        lower(before) == lower(after) && content(before) == content(after),
        "{}\nbecame\n{}",
        before.text(),
        after.text()
    );
}

/// Runs `step` twice on a valid document: the first run keeps its meaning, and the second changes nothing.
fn settles(
    document: &Document,
    step: impl Fn(&Document) -> Result<String, shrub_fmt::Error>,
) -> Document {
    let run = |document: &Document| {
        step(document).unwrap_or_else(|error| {
            panic!("{error}: {} {:?}", document.notation(), document.text())
        })
    };
    let once = Document::parse(run(document), document.notation());
    says_the_same(document, &once);
    assert_eq!(run(&once), once.text(), "from\n{}", document.text());
    once
}

/// Formatting a valid document keeps its tree and its comments, and a second run changes nothing.
pub fn formats(document: &Document, options: &Options) -> Document {
    let formatted = settles(document, |document| shrub_fmt::format(document, options));
    assert_eq!(
        shrub_fmt::is_formatted(document, options),
        Ok(formatted.text() == document.text()),
        "{}",
        document.text()
    );
    formatted
}

/// The same holds for each conversion of layout, and for the way back.
pub fn converts(document: &Document) {
    let convert = |document: &Document, layout| {
        settles(document, |document| shrub_fmt::convert(document, layout, &Options::default()))
    };
    for &layout in Layout::ALL.iter().filter(|layout| layout.exists_in(document.notation())) {
        let mut converted = convert(document, layout);
        let has_free_lines = |node: SyntaxKind| {
            matches!(node, SyntaxKind::AtText | SyntaxKind::Escape | SyntaxKind::ByteOrderMark)
        };
        if layout == Layout::Armored
            && document.notation() != Notation::ShrubberyText
            && !document.syntax().descendants_with_tokens().any(|part| has_free_lines(part.kind()))
        {
            let lines =
                converted.text().split_inclusive(['\n', '\r']).zip([3, 0, 1].into_iter().cycle());
            let mangled: String = lines
                .map(|(line, indent)| {
                    " ".repeat(indent * usize::from(line != "\n")) + line.trim_start_matches(' ')
                })
                .collect();
            converted = Document::parse(mangled, document.notation());
            says_the_same(document, &converted);
        }
        convert(
            &converted,
            if layout.exists_in(Notation::Bangra) { Layout::Naked } else { Layout::Indented },
        );
    }
}

/// All the laws of layout that the notation of a valid document has commands for.
pub fn lays_out(document: &Document, options: &Options) {
    if document.notation() != Notation::Formula {
        formats(document, options);
    }
    converts(document);
    if document.notation().is_shrubbery() {
        prints(&lower(document), options);
    }
}

/// Printing a tree gives text that lowers to it.
pub fn prints(tree: &Tree, options: &Options) {
    lowers_to(
        &shrub_fmt::print(tree, options).unwrap_or_else(|error| panic!("{error}: {tree}")),
        tree,
    );
}

/// The lines of the comments of `document`, sorted.
pub fn comments(document: &Document) -> Vec<String> {
    let tokens = document.syntax().descendants_with_tokens().filter_map(|part| part.into_token());
    let texts = tokens
        .filter(|token| token.kind().is_comment() || token.kind() == SyntaxKind::GroupComment);
    let mut lines: Vec<_> = texts
        .flat_map(|token| {
            token.text().split(['\n', '\r']).map(|line| line.trim().to_owned()).collect::<Vec<_>>()
        })
        .collect();
    lines.retain(|line| !line.is_empty());
    lines.sort();
    lines
}

/// Whether `after` has every comment of `before`. One such as `#//` that lost its place is in line comments.
pub(crate) fn keeps_comments(before: &Document, after: &Document) -> bool {
    let mut others = comments(after);
    let mut missing = comments(before);
    missing.retain(|comment| others.binary_search(comment).map(|at| others.remove(at)).is_err());
    let quoted =
        || others.iter().filter_map(|line| line.strip_prefix("// ").or(line.strip_prefix("# ")));
    missing
        .iter()
        .all(|comment| may_quote_comments(before) && quoted().any(|line| line.contains(comment)))
}

/// Whether `document` has a comment that is part of the structure, and so can lose its place.
fn may_quote_comments(document: &Document) -> bool {
    ["#//", "@//", "///"].iter().any(|mark| document.text().contains(mark))
}

/// Rewriting the identifier `old` to `new` in a valid document gives the renamed tree and keeps the comments.
pub fn renames(document: &Document, old: &str, new: &str) {
    let rewrite = Rewrite::new(Pattern::parse(old, document.notation()).unwrap(), new).unwrap();
    let result =
        rewrite.apply(document).unwrap_or_else(|error| panic!("{error}: {}", document.text()));
    assert_eq!(result.left, [], "{}: {}", document.notation(), document.text());
    let mut expected = lower(document);
    rename_in(&mut expected.groups, old, new);
    lowers_to(result.document.text(), &expected);
    if document.notation() == Notation::Formula {
        let shape = |document| {
            shrub_enforest::enforest(document, &Operators::formula()).to_string().replace(new, old)
        };
        assert_eq!(shape(&result.document), shape(document), "{}", document.text());
    }
    assert_eq!(comments(&result.document), comments(document));
    assert_eq!(
        TextEdit::apply_all(document.text(), &result.edits).as_deref(),
        Some(result.document.text())
    );
}

fn rename_in(groups: &mut [Group], old: &str, new: &str) {
    for term in groups.iter_mut().flat_map(|group| &mut group.terms) {
        match &mut term.kind {
            TermKind::Atom(Atom::Identifier(name)) if name == old => *name = new.into(),
            TermKind::Bracketed(_, inner) | TermKind::Block(inner) => rename_in(inner, old, new),
            TermKind::Alternatives(all) => {
                all.iter_mut().for_each(|one| rename_in(&mut one.groups, old, new))
            }
            _ => {}
        }
    }
}

/// A rewrite of any text, valid or not, adds no error and loses no comment, and its text edits give its result.
pub fn rewrites_harmlessly(document: &Document, choices: &mut Choices<'_>) {
    let (from, to) = choices.pick(&[
        ("a", "acorn"),
        ("($x)", "[$x, 1]"),
        ("a $x", "b: $x"),
        ("$x", ""),
        ("$x a $y", "$y $x"),
    ]);
    let Ok(rewrite) =
        Pattern::parse(from, document.notation()).and_then(|pattern| Rewrite::new(pattern, to))
    else {
        return;
    };
    let story = format!("{}: `{from}` in {:?}", document.notation(), document.text());
    let outcome =
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| rewrite.apply(document).unwrap()));
    let result = outcome.unwrap_or_else(|_| panic!("{story}"));
    assert!(result.document.diagnostics().len() <= document.diagnostics().len(), "{story}");
    assert_eq!(
        TextEdit::apply_all(document.text(), &result.edits).as_deref(),
        Some(result.document.text()),
        "{story}"
    );
    if document.diagnostics().is_empty() {
        if may_quote_comments(document) {
            assert!(keeps_comments(document, &result.document), "{story}");
        } else {
            assert_eq!(comments(&result.document), comments(document), "{story}");
        }
    }
}

/// Reparsing after `edit` gives what a fresh parse does.
pub fn reparses(document: &Document, edit: &TextEdit) -> Document {
    let edited = document.edit(edit).unwrap();
    let fresh = Document::parse(edited.text(), document.notation());
    assert!(edited == fresh, "{}: {edit:?} in {:?}", document.notation(), document.text());
    edited
}
