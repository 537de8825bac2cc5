//! Whether the outcome of an edit is what was meant.

use shrub_edit::Error;
use shrub_group::{Bracket, Group, Term, TermKind, Tree, lower};
use shrub_syntax::SyntaxKind::{
    Alternatives, AtForm, AtText, Block, CloseGuillemet, GroupComment, Number, Operator, Root,
    Space,
};
use shrub_syntax::{Document, Family, Notation, SyntaxNode, SyntaxToken, TextRange};

use crate::writable::is_writable;

/// `result` is valid and has the tree that was `meant`.
pub(crate) fn assert_is_meant(result: &Document, meant: Tree, story: &str) {
    let [found, meant] = [lower(result), meant].map(as_edits_see_it);
    assert!(
        result.diagnostics().is_empty() && found == meant,
        "{}{story}\ngave {:?}",
        difference(&found, &meant),
        result.text()
    );
}

/// The edit at `range` may be refused with `error`, if it was to give one of the trees that were `meant`.
pub(crate) fn assert_may_refuse(
    document: &Document,
    range: TextRange,
    error: &Error,
    meant: &[Tree],
    story: &str,
) {
    let is_impossible = meant.iter().any(|tree| !is_writable(tree));
    let is_near = |wanted: fn(&SyntaxNode) -> bool| {
        document
            .syntax()
            .descendants()
            .any(|node| wanted(&node) && node.text_range().intersect(range).is_some())
    };
    let is_justified = match error {
        Error::Inexpressible => is_impossible,
        Error::Unsupported => {
            is_impossible
                || is_near(is_in_text_or_has_one)
                || is_near(has_quirk)
                || is_near(|node| node.kind() != Root && has_fragile_operator(node))
                    && document.notation().is_shrubbery()
                || needs_armor_among_tabs(document, range, meant)
                || is_near(has_open_token) && document.notation().family() == Family::Tuplex
        }
        // Some of what an at-form stands for has no syntax of its own.
        Error::NotSyntax(_) | Error::Overlap(_) => {
            is_near(|node| node.children().any(|term| term.kind() == AtForm)) || is_near(has_quirk)
        }
        _ => false,
    };
    assert!(is_justified, "{error:?} at {range:?}: {story}\nmeant {}", meant[0]);
}

/// Rhombus refuses a line with tabs after a `|«…»`, which new alternatives may have or need. That takes a tab
/// in the top-level groups at `range`, or in what indents them or the first group of the file.
fn needs_armor_among_tabs(document: &Document, range: TextRange, meant: &[Tree]) -> bool {
    let tops = || document.root().child_nodes().map(|top| top.range());
    let groups = tops().filter(|top| top.intersect(range).is_some()).fold(range, TextRange::cover);
    let first_line = document.lines().line_range(document.lines().line_of(groups.start()));
    let before_first = TextRange::up_to(tops().next().unwrap_or_default().start());
    let has_tab = |lines: TextRange| document.text()[lines].contains('\t');
    document.notation().is_shrubbery()
        && (has_tab(first_line.unwrap_or(groups).cover(groups)) || has_tab(before_first))
        && meant.iter().any(|tree| tree.to_string().contains("(alts"))
}

/// `:/:/` is the operator `:/` and a block with a `/`. No other layout has that operator.
pub(crate) fn has_fragile_operator(node: &SyntaxNode) -> bool {
    let mut all = node.descendants_with_tokens().filter_map(|part| part.into_token());
    let is_fragile = |token: SyntaxToken| {
        let alone = Notation::Shrubbery.first_token(token.text(), Space);
        token.kind() == Operator
            && token.text().ends_with('/')
            && alone.is_none_or(|(_, length)| length < token.text().len())
    };
    all.any(is_fragile)
}

/// In Tuplex, `% d` and `1# n` are each one token, however many spaces they have.
fn has_open_token(node: &SyntaxNode) -> bool {
    let mut tokens = node.children_with_tokens().filter_map(|part| part.into_token());
    let follows_number =
        |token: &SyntaxToken| token.prev_token().is_some_and(|it| it.kind() == Number);
    tokens.any(|token| token.text() == "%" || token.text() == "#" && follows_number(&token))
}

/// Such an at-form cannot do without its command.
fn is_in_text_or_has_one(node: &SyntaxNode) -> bool {
    let is_escape = node.parent().is_some_and(|parent| matches!(parent.kind(), AtText | Root));
    node.kind() == AtForm && (is_escape || node.children().any(|part| part.kind() == AtText))
}

/// Whether it is a group like `a:« b; | c »`, whose alternatives are written inside its block, or has a
/// `#//` that comments out nothing. A Bangra file is a list or its one item by the lists that `///`
/// has commented out.
fn has_quirk(group: &SyntaxNode) -> bool {
    let is_mark =
        |token: SyntaxToken| token.kind() == GroupComment && token.text().starts_with("///");
    let file =
        group.first_child().filter(|_| group.kind() == Root).and_then(|all| all.first_child());
    let items = file.iter().flat_map(SyntaxNode::children).flat_map(|items| items.children());
    if items.filter_map(|list| list.first_child()?.first_token()).any(is_mark) {
        return true;
    }
    let is_spent = |inner: SyntaxNode| inner.text() == "#//";
    if group.children().any(|child| is_spent(child.clone()) || child.children().any(is_spent)) {
        return true;
    }
    let blocks = group.children().filter(|block| {
        block.kind() == Block
            && block.last_token().is_some_and(|last| last.kind() == CloseGuillemet)
    });
    let mut inner = blocks.flat_map(|block| block.children());
    inner.any(|inner| {
        let mut kinds = inner.children_with_tokens().map(|child| child.kind());
        kinds.find(|&kind| !kind.is_trivia() && kind != GroupComment) == Some(Alternatives)
    })
}

/// An edit does not say which groups have a `,`, a stack that is left with no entry goes, and the
/// items of a Bangra file are one list.
fn as_edits_see_it(mut tree: Tree) -> Tree {
    drop_commas(&mut tree.groups, tree.notation.family());
    if tree.notation.family() == Family::Bangra {
        let items: Vec<_> = tree.groups.drain(..).flat_map(|group| group.terms).collect();
        let list = |items: Vec<Term>| {
            Term::bracketed(Bracket::Parens, (!items.is_empty()).then(|| Group::new(items)))
        };
        tree.groups = vec![Group::new(if items.len() == 1 { items } else { vec![list(items)] })];
    }
    tree
}

fn drop_commas(groups: &mut Vec<Group>, family: Family) {
    for group in groups.iter_mut() {
        group.has_comma = false;
        for term in &mut group.terms {
            match &mut term.kind {
                TermKind::Bracketed(_, inner) | TermKind::Block(inner) => {
                    drop_commas(inner, family)
                }
                TermKind::Alternatives(all) => {
                    all.iter_mut().for_each(|one| drop_commas(&mut one.groups, family))
                }
                _ => {}
            }
        }
        group
            .terms
            .retain(|term| family != Family::Formula || term.kind != TermKind::Block(Vec::new()));
    }
    groups.retain(|group| !group.terms.is_empty());
}

/// The two trees around the first place where they differ.
fn difference(found: &Tree, meant: &Tree) -> String {
    let [found, meant] = [found, meant].map(Tree::to_string);
    let alike = found.chars().zip(meant.chars()).take_while(|(a, b)| a == b).count();
    let [found, meant] = [found, meant]
        .map(|tree| tree.chars().skip(alike.saturating_sub(60)).take(140).collect::<String>());
    format!("…{found}\ninstead of\n…{meant}\n")
}
