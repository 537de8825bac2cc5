//! Each function panics, showing its input, unless its law holds.

use shrub_edit::{Pattern, Rewrite};
use shrub_enforest::Operators;
use shrub_fmt::{Formatter, Layout, Options, Style};
use shrub_group::{Atom, Group, TermKind, Tree, lower};
use shrub_syntax::SyntaxKind::{
    Backslash, CloseBrace, CloseGuillemet, CloseParen, Colon, Comma, OpenBrace, OpenGuillemet,
    OpenParen, Semicolon,
};
use shrub_syntax::{Document, Notation, SyntaxKind, SyntaxNode, TextEdit, TextRange};

use crate::meant::has_fragile_operator;
use crate::{comments, generate, suites};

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

/// The marks that formatting may add or drop, since the group tree does not show them.
const OPTIONAL_MARKS: &[SyntaxKind] = &[Colon, Comma, Semicolon, Backslash];

/// Those, and the delimiters that a conversion may.
const MARKS_OF_LAYOUTS: &[SyntaxKind] = &[
    Colon,
    Comma,
    Semicolon,
    Backslash,
    OpenGuillemet,
    CloseGuillemet,
    OpenBrace,
    CloseBrace,
    OpenParen,
    CloseParen,
];

/// `after` says what `before` does: the same tree, and but for `marks`, the same tokens and comments in
/// the same order.
fn says_the_same(before: &Document, after: &Document, marks: &[SyntaxKind]) {
    // In Tuplex, a suite in braces has another tree than an indented one.
    let changes_suites = before.notation() == Notation::Tuplex && marks.contains(&OpenBrace);
    let content = |document: &Document| {
        let mut lines = Vec::new();
        for token in
            document.syntax().descendants_with_tokens().filter_map(|part| part.into_token())
        {
            match token.kind() {
                kind if kind.is_whitespace()
                    || kind == SyntaxKind::TextBreak
                    || marks.contains(&kind)
                    || changes_suites && token.text() == ":" => {}
                // The tree shows whether the spaces around text are part of its value.
                kind if kind.is_comment() || kind == SyntaxKind::Text => {
                    let own = token.text().split(['\n', '\r']).map(str::trim);
                    lines.extend(
                        own.filter(|line| !line.is_empty()).map(|line| (kind, line.to_owned())),
                    );
                }
                kind => lines.push((kind, token.text().to_owned())),
            }
        }
        lines
    };
    assert!(
        after.diagnostics().is_empty()
            && (lower(before) == lower(after) || changes_suites && suites::same(before, after))
            && content(before) == content(after),
        "{}: {:?}\nbecame {:?}",
        before.notation(),
        before.text(),
        after.text()
    );
}

/// Runs `step` twice on a valid document: the first run keeps its meaning, and the second changes nothing.
fn settles(
    document: &Document,
    marks: &[SyntaxKind],
    step: impl Fn(&Document) -> Result<String, shrub_fmt::Error>,
) -> Document {
    let run = |document: &Document| {
        step(document).unwrap_or_else(|error| {
            panic!("{error}: {} {:?}", document.notation(), document.text())
        })
    };
    let once = Document::parse(run(document), document.notation());
    says_the_same(document, &once, marks);
    assert_eq!(run(&once), once.text(), "from {} {:?}", document.notation(), document.text());
    once
}

/// Formatting a valid document keeps its tree and its comments, and a second run changes nothing. That is so with
/// a language, and with none, which gives the result.
pub fn formats(document: &Document, options: &Options) -> Document {
    let format = |formatter: Formatter<'_>| {
        let formatted = settles(document, OPTIONAL_MARKS, |document| formatter.format(document));
        let is_same = formatted.text() == document.text();
        assert_eq!(formatter.is_formatted(document), Ok(is_same), "{}", document.text());
        formatted
    };
    format(Formatter::new(options).in_language(generate::language()));
    format(Formatter::new(options))
}

/// In the canonical style, having been formatted at 50 columns leaves no trace at 102.
pub fn forgets_breaks(document: &Document) {
    let format = |text: &str, width| {
        let options = Options::default().style(Style::Canonical).width(width);
        let formatter = Formatter::new(&options).in_language(generate::language());
        formatter.format(&Document::parse(text, document.notation())).unwrap()
    };
    let (text, narrow) = (document.text(), format(document.text(), 50));
    assert_eq!(format(&narrow, 102), format(text, 102), "from {text:?} by way of {narrow:?}");
}

/// Formatting a range keeps the tree and the comments. It restyles nothing above the lines that
/// it touches.
pub fn formats_range(document: &Document, range: TextRange, options: &Options) {
    let story = format!("{range:?} of {} {:?}", document.notation(), document.text());
    let text = Formatter::new(options)
        .in_language(generate::language())
        .format_ranges(document, &[range])
        .unwrap_or_else(|error| panic!("{error}: {story}"));
    says_the_same(document, &Document::parse(text.as_str(), document.notation()), OPTIONAL_MARKS);
    let first_line = document.lines().line_range(document.lines().line_of(range.start()));
    let above = &document.text()[..first_line.unwrap_or_default().start().into()];
    let mut rest = text.as_str();
    // An optional mark may have to come or go, as a `,` does from the start of the first line.
    for piece in above.split(['\n', '\r', ':', ',', ';', '\\', '|', '/']).map(str::trim) {
        let at = rest.find(piece).unwrap_or_else(|| panic!("{story}\nbecame {text:?}"));
        rest = &rest[at + piece.len()..];
    }
}

/// The same holds for each conversion of one node.
pub fn converts_node(document: &Document, node: &SyntaxNode, options: &Options) {
    for &layout in Layout::ALL.iter().filter(|layout| layout.exists_in(document.notation())) {
        let text =
            shrub_fmt::convert_node(document, node, layout, options).unwrap_or_else(|error| {
                panic!("{error}: {layout:?} for {node:?} of {:?}", document.text())
            });
        says_the_same(document, &Document::parse(text, document.notation()), MARKS_OF_LAYOUTS);
    }
}

/// The same holds for each conversion of layout, and for the way back.
pub fn converts(document: &Document) {
    let convert = |document: &Document, layout| {
        settles(document, MARKS_OF_LAYOUTS, |document| {
            shrub_fmt::convert(document, layout, &Options::default())
        })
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
            says_the_same(document, &converted, MARKS_OF_LAYOUTS);
        }
        convert(
            &converted,
            if layout.exists_in(Notation::Bangra) { Layout::Naked } else { Layout::Indented },
        );
    }
}

/// All the laws of layout that the notation of a valid document has commands for.
pub fn lays_out(document: &Document, options: &Options) {
    if document.notation().is_shrubbery() && has_fragile_operator(&document.syntax()) {
        match shrub_fmt::format(document, options) {
            Ok(text) => lowers_to(&text, &lower(document)),
            Err(error) => assert!(matches!(error, shrub_fmt::Error::Inexpressible(_)), "{error}"),
        }
        return;
    }
    formats(document, options);
    converts(document);
    prints(&lower(document), options);
}

/// Printing a tree gives text that lowers to it.
pub fn prints(tree: &Tree, options: &Options) {
    lowers_to(
        &Formatter::new(options)
            .in_language(generate::language())
            .print(tree)
            .unwrap_or_else(|error| panic!("{error}: {tree}")),
        tree,
    );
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
    assert_eq!(comments::lines(&result.document), comments::lines(document));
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

/// Reparsing after `edit` gives what a fresh parse does.
pub fn reparses(document: &Document, edit: &TextEdit) -> Document {
    let edited = document.edit(edit).unwrap();
    let fresh = Document::parse(edited.text(), document.notation());
    assert!(edited == fresh, "{}: {edit:?} in {:?}", document.notation(), document.text());
    edited
}
