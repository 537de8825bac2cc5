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
        for _ in holder.ancestors().skip(1) {
            let last = node.children.iter().rposition(|child| child.as_node().is_some())?;
            node.children.truncate(last + 1);
            node = node.children[last].as_node_mut()?;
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
    let new = match line {
        NewLine::Group => group(),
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
