//! To `«»` and `;`, or in the 2019 notation to `{}` and `;`.

use std::ops::Range;

use shrub_layout::{Gap, Item, Node, Rules};
use shrub_syntax::Notation;
use shrub_syntax::SyntaxKind::*;

pub(super) fn convert(holder: &mut Node<'_>, chosen: Range<usize>, rules: Rules, is_armored: bool) {
    let is_whole = chosen.len() == holder.children.len();
    holder.children[chosen.clone()]
        .iter_mut()
        .filter_map(Item::as_node_mut)
        .for_each(|node| delimit_all(node, rules));
    let is_text = holder.kind == Root && rules.notation == Notation::ShrubberyText;
    if !(rules.is_proposal() || is_armored || is_text)
        && (is_whole || holder.children[chosen.start].spans_lines())
    {
        splice(holder, chosen);
    }
}

fn delimit_all(node: &mut Node<'_>, rules: Rules) {
    node.touched = true;
    node.nodes_mut().for_each(|inner| delimit_all(inner, rules));
    match node.kind {
        Group if rules.is_proposal() => {
            let is_bare = node.starts_with_bar();
            node.nodes_mut()
                .filter(|term| term.kind == Alternatives && !is_bare)
                .for_each(|bars| rules.delimit(bars));
        }
        Group => {
            let has_alternatives =
                node.nodes().any(|term| term.kind == Alternatives && term.has_groups());
            for block in node.nodes_mut().filter(|term| term.kind == Block && !term.is_delimited())
            {
                if block.has_groups() || !has_alternatives {
                    rules.delimit(block);
                } else if block.nodes().next().is_some() {
                    // Guillemets would make a block of what is only a mark. A `;` ends its commented groups.
                    let comments = block.take_trailing_comments();
                    block.children.extend(
                        block
                            .children
                            .last()
                            .filter(|last| last.kind() != Semicolon)
                            .map(|_| Item::mark(Semicolon, Gap::NONE)),
                    );
                    block.children.extend(comments);
                }
            }
        }
        Block | Alternative
            if rules.is_proposal()
                && !rules.dissolves(node)
                && node.only_term().is_none_or(|only| only.kind != Block) =>
        {
            end_groups_with_semicolons(node, rules);
            rules.delimit(node);
        }
        Alternative if !rules.is_proposal() => rules.delimit(node),
        _ => {}
    }
}

fn end_groups_with_semicolons(block: &mut Node<'_>, rules: Rules) {
    let mut later_groups = block.nodes().count();
    // A `;` after bare alternatives would be in the last of them.
    if later_groups > 1 {
        let bare = block.nodes_mut().filter(|group| group.starts_with_bar());
        bare.flat_map(Node::nodes_mut).for_each(|bars| rules.delimit(bars));
    }
    for mut child in
        std::mem::take(&mut block.children).into_iter().filter(|child| child.kind() != Semicolon)
    {
        let group = child.as_node_mut().inspect(|_| later_groups -= 1).filter(|_| later_groups > 0);
        let comments = group.map(Node::take_trailing_comments);
        block.children.push(child);
        block.children.extend(
            comments.into_iter().flat_map(|comments| {
                [Item::mark(Semicolon, Gap::NONE)].into_iter().chain(comments)
            }),
        );
    }
}

/// Wraps the groups among the `chosen` children in `;«…»`, which switches off the lines between them too.
fn splice(holder: &mut Node<'_>, chosen: Range<usize>) {
    let is_group = |index: &usize| holder.children[*index].as_node().is_some();
    let (Some(first), Some(last)) = (chosen.clone().find(is_group), chosen.clone().rfind(is_group))
    else {
        return;
    };
    if first == last && holder.children[first].kind() == Splice {
        return;
    }
    let gap = std::mem::replace(holder.children[first].gap_mut(), Gap::LINE);
    let mut children = vec![Item::mark(Semicolon, gap), Item::mark(OpenGuillemet, Gap::NONE)];
    let trails = |child: &&Item<'_>| child.kind().is_comment() && !child.gap().is_line();
    let end = last + 1 + holder.children[last + 1..chosen.end].iter().take_while(trails).count();
    children.extend(holder.children.drain(first..end));
    children.push(Item::mark(CloseGuillemet, Gap::LINE));
    holder.children.insert(first, Node::new(Splice, children).into());
}
