//! Moves a group or an alternative among its siblings, or comments it out.

use shrub_edit::{Editor, Target};
use shrub_syntax::view::{Alternative, Group};
use shrub_syntax::{Document, SyntaxKind, SyntaxNode, TextEdit, TextSize, green};

use super::{Refactoring, without_new_errors};
use crate::diff::edits_between;
use crate::place::{indentation_to, line_end, nodes_at, starts_line};

pub(super) fn refactorings(document: &Document, offset: TextSize) -> Vec<Refactoring<'_>> {
    let members = || nodes_at(document, offset).filter(|node| target(node).is_some());
    let noun =
        |node: &SyntaxNode| if node.kind() == SyntaxKind::Group { "group" } else { "alternative" };
    let mut all = Vec::new();
    if let Some(member) =
        members().find(|node| node.prev_sibling().or_else(|| node.next_sibling()).is_some())
    {
        for (way, pair) in [
            ("up", member.prev_sibling().zip(Some(member.clone()))),
            ("down", Some(member.clone()).zip(member.next_sibling())),
        ] {
            let title = format!("Move this {} {way}", noun(&member));
            all.extend(pair.map(|(upper, lower)| {
                Refactoring::new(title, member.text_range(), move || {
                    swapped(document, &upper, &lower)
                })
            }));
        }
    }
    let has_marks = document.notation().first_token("#//", SyntaxKind::Space)
        == Some((SyntaxKind::GroupComment, 3));
    let can_go =
        |member: &SyntaxNode| !green::Node::of(member).is_commented_out() && !is_needed(member);
    all.extend(members().take(3).find(can_go).filter(|_| has_marks).map(|member| {
        let title = format!("Comment this {} out with `#//`", noun(&member));
        Refactoring::new(title, member.text_range(), move || commented_out(document, &member))
    }));
    all
}

/// Whether `member` is the only group of a block or an alternative, which cannot be empty.
fn is_needed(member: &SyntaxNode) -> bool {
    member.parent().is_some_and(|holder| {
        matches!(holder.kind(), SyntaxKind::Block | SyntaxKind::Alternative)
            && !green::Node::of(&holder).is_delimited()
            && holder.children().nth(1).is_none()
    })
}

fn target(node: &SyntaxNode) -> Option<Target> {
    let group = Group::cast(node.clone()).map(|group| Target::from(&group));
    group.or_else(|| Alternative::cast(node.clone()).map(|alternative| Target::from(&alternative)))
}

fn swapped(document: &Document, upper: &SyntaxNode, lower: &SyntaxNode) -> Option<Vec<TextEdit>> {
    let (upper, lower) = (target(upper)?, target(lower)?);
    Some(Editor::new(document).replace(upper, lower).replace(lower, upper).apply().ok()?.edits)
}

fn commented_out(document: &Document, member: &SyntaxNode) -> Option<Vec<TextEdit>> {
    let start = member.text_range().start();
    let edits = if starts_line(document, start) {
        vec![TextEdit::insert(
            start,
            ["#//", line_end(document), &indentation_to(document, start)].concat(),
        )]
    } else {
        let mark = [TextEdit::insert(start, "#// ")];
        let marked = TextEdit::apply_all(document.text(), &mark)?;
        let aligned = TextEdit::apply_all(&marked, &shrub_edit::realign(document, &mark).ok()?)?;
        edits_between(document.text(), &aligned)
    };
    // The lossless tree keeps commented code as it was, so nothing else may have joined or left it.
    let nodes = |document: &Document| {
        document
            .syntax()
            .descendants()
            .map(|node| (node.kind(), node.children().count()))
            .collect::<Vec<_>>()
    };
    without_new_errors(document, &edits)
        .filter(|result| nodes(result) == nodes(document))
        .map(|_| edits)
}
