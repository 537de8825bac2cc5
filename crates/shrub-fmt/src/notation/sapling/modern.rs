//! What a Sapling tree is in shrubbery, whose blocks need no braces and whose brackets always have commas.

use shrub_group::{Bracket, Group, Term, TermKind, Tree};
use shrub_layout::{Gap, Item, Node};
use shrub_syntax::SyntaxKind::*;

use super::Sapling;
use crate::Obstacle;
use crate::dialect::Ancestor;

impl Ancestor for Sapling {
    fn translate_tree(&self, tree: &mut Tree) -> Vec<Obstacle> {
        let mut found = Vec::new();
        translate(&mut tree.groups, &mut found);
        found
    }

    fn translate_draft(&self, root: &mut Node<'_>) {
        translate_draft(root);
    }
}

/// Changes `groups`, which are not in parentheses or square brackets, to what they mean in shrubbery.
fn translate(groups: &mut Vec<Group>, found: &mut Vec<Obstacle>) {
    for mut group in std::mem::take(groups) {
        if group.has_comma {
            let message =
                "in `shrubbery`, a `,` can stand only in parentheses or square brackets".into();
            found.push(Obstacle { range: group.range, message });
        }
        match &mut group.terms[..] {
            [] => {}
            // Braces only make one group of several.
            [Term { kind: TermKind::Bracketed(Bracket::Braces, inner), .. }] => {
                translate(inner, found);
                groups.append(inner);
            }
            terms => {
                translate_terms(terms, found);
                groups.push(group);
            }
        }
    }
}

fn translate_terms(terms: &mut [Term], found: &mut Vec<Obstacle>) {
    for at in 0..terms.len() {
        let TermKind::Bracketed(Bracket::Braces, inner) = &mut terms[at].kind else {
            translate_term(&mut terms[at], found);
            continue;
        };
        translate(inner, found);
        let inner = std::mem::take(inner);
        if inner.len() > 1 && (at == 0 || at + 1 < terms.len()) {
            let message = "in `shrubbery`, braces around several groups can become a block only after the other terms of their group".into();
            found.push(Obstacle { range: terms[at].range, message });
        }
        terms[at].kind = match inner.len() {
            0 | 1 => TermKind::Bracketed(Bracket::Parens, inner),
            _ if at + 1 < terms.len() => TermKind::Bracketed(Bracket::Braces, inner),
            _ => TermKind::Block(inner),
        };
    }
    if let [Term { kind: TermKind::Alternatives(_), range, .. }] = terms {
        found.push(Obstacle {
            range: *range,
            message: "in `shrubbery`, alternatives belong to the terms before them".into(),
        });
    }
}

fn translate_term(term: &mut Term, found: &mut Vec<Obstacle>) {
    match &mut term.kind {
        TermKind::Bracketed(_, groups) => {
            for group in groups {
                group.has_comma = false;
                translate_terms(&mut group.terms, found);
            }
        }
        TermKind::Block(groups) => {
            // A `:` before alternatives only introduces them.
            if let [Group { terms, .. }] = &mut groups[..]
                && let [bars @ Term { kind: TermKind::Alternatives(_), .. }] = &mut terms[..]
            {
                translate_term(bars, found);
                *term = bars.clone();
            } else {
                translate(groups, found);
            }
        }
        TermKind::Alternatives(all) => {
            all.iter_mut().for_each(|one| translate(&mut one.groups, found))
        }
        _ => {}
    }
}

fn translate_draft(node: &mut Node<'_>) {
    node.nodes_mut().for_each(translate_draft);
    if node.kind == Group {
        let holds_bars = |term: &Item<'_>| {
            term.as_node().is_some_and(|block| {
                block.kind == Block && block.only_term_kind() == Some(Alternatives)
            })
        };
        if let Some(at) = node.children.iter().position(holds_bars) {
            node.hoist_only_term(at);
        }
        return;
    }
    let mut follows_braces = false;
    for mut child in std::mem::take(&mut node.children) {
        match &mut child {
            Item::Node(group)
                if is_only_braces(group) && !matches!(node.kind, Parens | Brackets) =>
            {
                let inside =
                    std::mem::take(&mut group.children).into_iter().flat_map(|part| match part {
                        Item::Node(braces) => braces.children,
                        comment => vec![comment],
                    });
                let kept = inside.filter(|part| part.kind() == Group || part.kind().is_comment());
                node.children.extend(kept.map(on_own_line));
                follows_braces = true;
            }
            Item::Token(mark)
                if mark.kind == Semicolon
                    && (follows_braces || matches!(node.kind, Parens | Brackets)) => {}
            Item::Node(group) if group.kind == Group => {
                group.nodes_mut().filter(|term| term.kind == Braces).for_each(replace_braces);
                node.children.push(child);
            }
            _ => node.children.push(child),
        }
    }
    if follows_braces
        && node.kind == Alternative
        && let Some(first) = node.children.get_mut(1)
    {
        *first.gap_mut() = Gap::SPACE;
    }
}

fn is_only_braces(group: &Node<'_>) -> bool {
    let terms = group.children.iter().map(Item::kind).filter(|kind| !kind.is_trivia());
    group.kind == Group && terms.eq([Braces])
}

/// ```text
/// a {b}  →  a (b)        a {b; c}  →  a:
///                                       b
///                                       c
/// ```
fn replace_braces(braces: &mut Node<'_>) {
    braces.remove_where(|_, child| child.kind() == Semicolon);
    let (gap, last) = (braces.first().gap, braces.children.len() - 1);
    if braces.nodes().count() > 1 {
        braces.kind = Block;
        braces.children[0] = Item::mark(Colon, Gap::NONE);
        braces.children.pop();
        braces.nodes_mut().for_each(|group| group.children[0].gap_mut().break_line());
    } else {
        braces.kind = Parens;
        braces.children[0] = Item::mark(OpenParen, gap);
        braces.children[last] = Item::mark(CloseParen, braces.children[last].gap());
    }
}

fn on_own_line(mut part: Item<'_>) -> Item<'_> {
    if part.kind() == Group {
        part.gap_mut().break_line();
    }
    part
}
