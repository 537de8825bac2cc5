//! Explicit delimiters, for what layout alone cannot express.

use shrub_syntax::SyntaxKind::*;

use crate::{Gap, Item, Node, Rules};

pub(crate) fn delimit_where_needed(root: &mut Node<'_>, rules: Rules) {
    visit(root, rules, false);
}

fn visit(node: &mut Node<'_>, rules: Rules, is_armored: bool) {
    if !node.touched {
        return;
    }
    if node.kind == Group {
        delimit_terms(node, rules, is_armored);
    } else if node.kind == Quotes
        && node.children.get(1).is_some_and(|second| second.kind() != OpenGuillemet)
        && shows_quote(node)
    {
        let closer = node.children.len() - 1;
        let gap = std::mem::replace(node.children[closer].gap_mut(), Gap::NONE);
        node.children.insert(closer, Item::mark(CloseGuillemet, gap));
        node.children.insert(1, Item::mark(OpenGuillemet, Gap::NONE));
    }
    let is_armored = is_armored || node.is_armor();
    node.nodes_mut().for_each(|inner| visit(inner, rules, is_armored));
}

fn delimit_terms(group: &mut Node<'_>, rules: Rules, is_armored: bool) {
    let last = group.children.iter().rposition(|child| !child.kind().is_trivia());
    let has_alternatives = group.nodes().any(|term| term.kind == Alternatives && term.has_groups());
    for (index, term) in group.children.iter_mut().enumerate() {
        let Some(term) = term.as_node_mut().filter(|term| matches!(term.kind, Block | Alternatives)) else {
            continue;
        };
        if rules.is_proposal() {
            if Some(index) != last {
                rules.delimit(term);
            }
        } else if term.kind == Alternatives {
            term.nodes_mut().filter(|one| is_armored || !one.has_groups()).for_each(|one| rules.delimit(one));
        } else {
            // An empty `:` that was written before alternatives is only a mark.
            let is_mark = has_alternatives && !term.touched;
            if if term.has_groups() { is_armored } else { !is_mark && (term.touched || index > 0) } {
                rules.delimit(term);
            }
        }
    }
}

/// Whether a `'` in `node` would be taken for the closer of plain quotes around it.
fn shows_quote(node: &Node<'_>) -> bool {
    node.nodes().any(|inner| {
        inner.kind == Quotes || !inner.is_delimited() && inner.kind != AtText && shows_quote(inner)
    })
}

impl Rules {
    /// Makes the extent of a block, an alternative or a run of alternatives explicit, unless it is.
    pub fn delimit(self, node: &mut Node<'_>) {
        let (opener, closer) = self.block_delimiters();
        if node.is_delimited() {
            return;
        }
        let comments = node.take_trailing_comments();
        let mark = node.children.iter().position(|child| matches!(child.kind(), Colon | Bar));
        let mut content = node.children.split_off(mark.map_or(0, |mark| mark + 1));
        let closer_gap = match content.first().map(Item::gap) {
            None => Gap::NONE,
            Some(_)
                if self.is_proposal()
                    && content.iter().any(|item| item.gap().is_line())
                    && content[0].gap().is_line() =>
            {
                Gap::LINE
            }
            Some(_) => Gap::SPACE,
        };
        if let Some(first) = content.first_mut().filter(|first| first.gap().is_empty()) {
            *first.gap_mut() = Gap::SPACE;
        }
        let delimited = |gap, content: Vec<_>| {
            std::iter::once(Item::mark(opener, gap))
                .chain(content)
                .chain([Item::mark(closer, closer_gap)])
                .collect::<Vec<_>>()
        };
        match node.kind {
            _ if !self.is_proposal() => node.children.extend(delimited(Gap::NONE, content)),
            Block => {
                let gap = Some(node.first().gap)
                    .filter(|gap| !gap.is_empty() || node.first().column == 0 && node.origin.is_some());
                node.children = delimited(gap.unwrap_or(Gap::SPACE), content);
            }
            Alternative => node
                .children
                .push(Node::new(Group, vec![Node::new(Block, delimited(Gap::SPACE, content)).into()]).into()),
            _ => {
                let bars = Node::new(Group, vec![Node::new(Alternatives, content).into()]);
                *node = Node::new(Block, delimited(Gap::SPACE, vec![bars.into()]));
            }
        }
        node.touched = true;
        node.children.extend(comments);
    }

    /// Keeps a 2019 block or alternative that [would dissolve](Self::dissolves) from doing so.
    pub fn keep_whole(self, node: &mut Node<'_>) {
        if !self.dissolves(node) {
            return;
        }
        let term = node.nodes_mut().flat_map(Node::nodes_mut).next();
        term.filter(|term| term.kind == Alternatives).into_iter().for_each(|bars| self.delimit(bars));
        self.delimit(node);
    }
}
