//! Where a new line would go. The line is put into a draft and written, so an editor's indentation
//! has no rules of its own.

use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::{Document, SyntaxNode};

use crate::draft::Draft;
use crate::run::Run;
use crate::tree::{Gap, Hang, Item, Node, Token, last_line_start};

/// What a new line is to the node that it is added to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NewLine {
    /// The next group of a sequence.
    Group,
    /// The closer of a bracket.
    Closer,
    /// An operator that continues a group.
    Operator,
    /// An alternative of a group.
    Bar,
    /// The first group of a block that has no `:`, at the end of a group.
    Block,
    /// The rest of a group, after a `\`.
    Joined,
    /// In Bangra, the next item of a group.
    Item,
    /// In Bangra, a child of the last item of a group, which makes that a list.
    Child,
}

/// The standard indentation for each of `lines`, whose node reaches to the last code of `document`.
/// One step is `unit`.
pub fn indentations(
    document: &Document,
    unit: &str,
    lines: &[(SyntaxNode, NewLine)],
) -> Vec<std::string::String> {
    let run = Run::outermost(document);
    let original = Draft::measured(&run, unit);
    let indentation = |(holder, line): &(SyntaxNode, NewLine)| {
        let mut draft = original.clone();
        draft.root.children.pop();
        let mut node = &mut draft.root;
        let path: Vec<_> = holder.ancestors().collect();
        for inner in path.iter().rev().skip(1) {
            // The draft may hide earlier siblings.
            let later =
                std::iter::successors(inner.next_sibling(), SyntaxNode::next_sibling).count();
            let mut nodes =
                (0..node.children.len()).filter(|&at| node.children[at].as_node().is_some());
            let at = nodes.nth_back(later)?;
            node.children.truncate(at + 1);
            node = node.children[at].as_node_mut()?;
        }
        add(node, *line);
        let text = draft.write();
        let last_line = &text[last_line_start(&text)?..];
        Some(last_line[..last_line.len() - last_line.trim_start().len()].to_owned())
    };
    lines.iter().map(|line| indentation(line).unwrap_or_default()).collect()
}

fn add(node: &mut Node<'_>, line: NewLine) {
    let token = |kind, text| Item::from(Token::new(kind, text, Gap::LINE));
    let holding = |kind: SyntaxKind, child| Item::from(Node::new(kind, vec![child]));
    let group = || holding(Group, token(Identifier, "_"));
    // The writer keeps an item of Bangra that was at the left edge there.
    let item =
        || Item::from(Token { column: u32::MAX / 2, ..Token::new(Identifier, "_", Gap::LINE) });
    let new = match line {
        NewLine::Item => item(),
        NewLine::Child => {
            let items = node.children.pop().into_iter().chain([item()]);
            holding(NakedList, Node::new(Group, items.collect()).into())
        }
        NewLine::Joined => {
            node.children.push(Item::mark(Backslash, Gap::SPACE));
            token(Identifier, "_")
        }
        NewLine::Group => {
            // fun f()
            //   :: Int:
            //     _
            if node.kind == Block && !node.has_groups() && !node.is_delimited() {
                node.hang = Hang::Continuation;
            }
            group()
        }
        NewLine::Block => holding(Block, group()),
        NewLine::Operator => token(Operator, "+"),
        NewLine::Closer => {
            // f(a,
            //   )
            let content = node.nodes().next();
            if content.is_some_and(|first| !first.first().gap.is_line()) {
                node.hang = Hang::Content;
            }
            token(CloseParen, ")")
        }
        NewLine::Bar => {
            // a: | b        That is an error, but no block has ended on this line.
            if let [.., colon, bars] = &mut node.children[..]
                && bars.kind() == Alternatives
                && colon.kind() == Block
                && colon.last().kind == Colon
            {
                *colon = Token { kind: Operator, ..colon.first().clone() }.into();
            }
            let alternative = holding(Alternative, token(Bar, "|"));
            match node.nodes_mut().next_back().filter(|last| last.kind == Alternatives) {
                Some(bars) => return bars.children.push(alternative),
                None => holding(Alternatives, alternative),
            }
        }
    };
    node.children.push(new);
}

#[cfg(test)]
mod tests {
    use shrub_syntax::Notation;

    use super::*;

    #[test]
    fn a_line_goes_where_the_formatter_would_put_it() {
        let document = Document::parse("row: sow", Notation::Shrubbery2019);
        let nodes: Vec<_> = document.syntax().descendants().collect();
        let lines =
            [(0, NewLine::Group), (1, NewLine::Bar), (2, NewLine::Group), (3, NewLine::Bar)];
        let found =
            indentations(&document, "  ", &lines.map(|(at, line)| (nodes[at].clone(), line)));
        assert_eq!(found.iter().map(|spaces| spaces.len()).collect::<Vec<_>>(), [0, 1, 5, 6]);
    }
}
