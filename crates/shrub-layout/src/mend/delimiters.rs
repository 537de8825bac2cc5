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
    if node.kind == Quotes
        && node.children.len() > 1
        && node.children.iter().all(|child| child.kind() != OpenGuillemet)
        && shows_quote(node)
    {
        let closer = node.children.len() - 1;
        let gap = std::mem::replace(node.children[closer].gap_mut(), Gap::NONE);
        node.children.insert(closer, Item::mark(CloseGuillemet, gap));
        node.children.insert(1, Item::mark(OpenGuillemet, Gap::NONE));
    }
    if node.takes_commas() {
        split_splices(node);
    }
    let is_armored = is_armored || node.is_armor();
    let in_block = matches!(node.kind, Block | Alternative | Splice);
    let shares_lines = !node.takes_commas() && node.nodes().nth(1).is_some();
    let leading_bars =
        if node.takes_commas() { usize::MAX } else { usize::from(node.kind == Quotes) };
    for (index, inner) in node.nodes_mut().enumerate() {
        if inner.kind == Group && inner.touched && index >= leading_bars && !rules.is_proposal() {
            introduce_bars(inner);
        }
        // A 2019 group that starts with `|` lines up with no other.
        if let Item::Node(bars) = &mut inner.children[0]
            && bars.kind == Alternatives
            && shares_lines
            && rules.is_proposal()
        {
            rules.delimit(bars);
            inner.touched = true;
        }
        if inner.kind == Group && inner.touched {
            delimit_terms(inner, rules, is_armored, in_block);
        }
        visit(inner, rules, is_armored);
    }
}

/// Between commas a splice holds one group, so each further group gets a splice of its own.
fn split_splices(holder: &mut Node<'_>) {
    if !holder.nodes().any(|node| node.kind == Splice && node.touched) {
        return;
    }
    for child in std::mem::take(&mut holder.children) {
        let mut splice = match child {
            Item::Node(splice) if splice.kind == Splice && splice.touched => splice,
            other => {
                holder.children.push(other);
                continue;
            }
        };
        split_splices(&mut splice);
        let mut has_group = false;
        for piece in std::mem::take(&mut splice.children) {
            if piece.as_node().is_some_and(Node::is_live) && std::mem::replace(&mut has_group, true)
            {
                let opening =
                    vec![Item::mark(Semicolon, Gap::SPACE), Item::mark(OpenGuillemet, Gap::NONE)];
                let mut full = std::mem::replace(&mut splice, Node::new(Splice, opening));
                full.children.pop_if(|last| last.kind() == Semicolon);
                full.children.push(Item::mark(CloseGuillemet, Gap::NONE));
                holder.children.push(full.into());
            }
            splice.children.push(piece);
        }
        holder.children.push(splice.into());
    }
}

/// Today a group outside brackets can start with alternatives only after an optional `:`.
pub(super) fn introduce_bars(group: &mut Node<'_>) {
    let first = group
        .children
        .iter()
        .position(|child| !child.kind().is_trivia() && child.kind() != GroupComment);
    let Some(at) = first.filter(|&at| group.children[at].kind() == Alternatives) else { return };
    let start = if group.is_commented_out() { at } else { 0 };
    let gap = std::mem::replace(group.children[start].gap_mut(), Gap::SPACE);
    let mut mark = Node::new(Block, vec![Item::mark(Colon, gap)]);
    // Without an origin, it would be completed to an empty block.
    mark.origin = Some(Default::default());
    if let Item::Node(bars) = &mut group.children[at] {
        bars.nodes_mut().for_each(|bar| *bar.children[0].gap_mut() = Gap::LINE);
    }
    group.children.insert(start, mark.into());
}

fn delimit_terms(group: &mut Node<'_>, rules: Rules, is_armored: bool, in_block: bool) {
    let last = group.children.iter().rposition(|child| !child.kind().is_trivia());
    let has_alternatives = group.nodes().any(|term| term.kind == Alternatives && term.has_groups());
    for (index, term) in group.children.iter_mut().enumerate() {
        let Some(term) =
            term.as_node_mut().filter(|term| matches!(term.kind, Block | Alternatives))
        else {
            continue;
        };
        if rules.is_proposal() {
            if Some(index) != last {
                peel_redundant_colons(term);
                rules.delimit(term);
            }
        } else if term.kind == Alternatives {
            term.nodes_mut()
                .filter(|one| is_armored || !one.has_groups())
                .for_each(|one| rules.delimit(one));
        } else {
            // An empty `:` that was written before alternatives is only a mark.
            let is_mark = has_alternatives && term.origin.is_some();
            if if term.has_groups() {
                is_armored
            } else {
                !is_mark && (has_alternatives || in_block || index > 0)
            } {
                rules.delimit(term);
            }
        }
    }
}

/// Replaces a 2019 `:` that holds only a block with that block. In braces, the two would be distinct.
fn peel_redundant_colons(block: &mut Node<'_>) {
    while block.kind == Block
        && !block.is_delimited()
        && block.only_term().is_some_and(|only| only.kind == Block)
    {
        let (gap, mut comments, mut inner) = (block.first().gap, [Vec::new(), Vec::new()], None);
        let flattened =
            std::mem::take(&mut block.children).into_iter().flat_map(|child| match child {
                Item::Node(group) => group.children,
                token => vec![token],
            });
        for child in flattened {
            match child {
                Item::Node(only) => inner = Some(only),
                comment if comment.kind().is_comment() => {
                    comments[usize::from(inner.is_some())].push(comment)
                }
                _ => {}
            }
        }
        let ([before, after], Some(inner)) = (comments, inner) else { return };
        *block = inner;
        block.children.splice(1..1, before);
        block.children.extend(after);
        (*block.children[0].gap_mut(), block.touched) =
            (if block.is_delimited() { Gap::SPACE } else { gap }, true);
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
                let gap = Some(node.first().gap).filter(|gap| {
                    !gap.is_empty() || node.first().column == 0 && node.origin.is_some()
                });
                node.children = delimited(gap.unwrap_or(Gap::SPACE), content);
            }
            Alternative => node.children.push(
                Node::new(Group, vec![Node::new(Block, delimited(Gap::SPACE, content)).into()])
                    .into(),
            ),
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
        term.filter(|term| term.kind == Alternatives)
            .into_iter()
            .for_each(|bars| self.delimit(bars));
        self.delimit(node);
    }
}
