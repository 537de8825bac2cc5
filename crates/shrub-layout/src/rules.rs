//! What layout has to know about a notation. `notation/` has one implementation for each.

use shrub_syntax::SyntaxKind::{self, Group, Root};
use shrub_syntax::{Document, Notation};

use crate::pen::{Distance, Pen};
use crate::tree::{Item, Node, Token};

/// A notation's rules of layout. The methods that change a tree go only into its touched nodes.
pub trait Rules: Sync {
    /// Writes all of `root` but the gap before it, giving each line its anchor.
    fn write(&self, pen: &mut Pen<'_>, root: &mut Node<'_>);

    /// Adds the delimiters without which new or moved code would be read as another tree.
    fn complete(&self, _root: &mut Node<'_>) {}

    /// Leaves between each two groups and terms the separators and line breaks that they need.
    fn mend(&self, root: &mut Node<'_>, notation: Notation, care: &dyn Fn(&Token<'_>) -> Care);

    /// Sees to it that `new`, which is `old` with other children, is still the same kind of thing.
    fn keep_kind<'a>(&self, _old: &Node<'a>, _new: &mut Node<'a>) {}

    /// The places where `terms` cannot be written as one group, whatever their layout.
    fn obstacles(&self, _terms: &[Item<'_>]) -> Vec<Obstacle> {
        Vec::new()
    }

    /// For a notation whose limits `obstacles` does not all know: what else keeps a tree from being
    /// written.
    fn other_limits(&self) -> Option<&'static str> {
        None
    }

    /// Makes the extent of a block, an alternative or a run of alternatives explicit, unless it is
    /// or the notation has no way to.
    fn delimit(&self, _node: &mut Node<'_>) {}

    /// Keeps a new block or alternative from being read as only a wrapping of what it holds.
    fn keep_whole(&self, _node: &mut Node<'_>) {}

    /// If `node` is only such a wrapping, the node whose content counts as its own.
    fn wrapped<'n, 'a>(&self, _node: &'n Node<'a>) -> Option<&'n Node<'a>> {
        None
    }

    /// How far from the start of its group a line is indented that an operator continues, if the
    /// notation has such lines `within` this kind of sequence.
    fn continuation(&self, _within: Within) -> Option<Distance> {
        None
    }

    /// Whether a line that ends in `last` calls for an indented block, though it has no `:`.
    fn awaits_block(&self, _last: &str) -> bool {
        false
    }

    /// The kind of a draft's root.
    fn root_kind(&self) -> SyntaxKind {
        Root
    }

    /// Whether its sequences can be cut into runs. Otherwise a document is one run.
    fn has_runs(&self) -> bool {
        false
    }

    /// Whether an empty `:` before alternatives adds no block.
    fn has_optional_colons(&self) -> bool {
        false
    }

    /// Whether alternatives that a `\` leads to may stand anywhere right of their group.
    fn has_joined_bars(&self) -> bool {
        false
    }

    /// Whether its style keeps a [`Hang::Operand`](crate::Hang::Operand).
    fn hangs_blocks_from_operands(&self) -> bool {
        false
    }

    /// Whether the group tree says which groups have a `,`.
    fn records_commas(&self) -> bool {
        false
    }

    /// Whether a blank line ends every block.
    fn blank_line_ends_blocks(&self) -> bool {
        false
    }

    /// The usual step of indentation.
    fn usual_unit(&self) -> &'static str {
        "  "
    }

    /// The step by which `document` is indented, if it shows one.
    fn unit_of<'a>(&self, document: &'a Document) -> Option<&'a str> {
        let margin = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let lines = document.text().split(['\n', '\r']).filter(|line| !line.trim().is_empty());
        lines.clone().zip(lines.skip(1)).find_map(|(head, body)| {
            let is_plain_header = head.starts_with(char::is_alphabetic)
                && head.trim_end().ends_with(':')
                && !head.contains(['|', '\'']);
            let step = &body[..margin(body)];
            (is_plain_header && (1..=8).contains(&step.len())).then_some(step)
        })
    }
}

/// What mending may do to the marks before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Care {
    /// Nothing.
    Leave,
    /// What the tree needs. A harmless mark of the author's stays.
    Needed,
    /// Also drop each mark that does nothing.
    Standard,
}

/// The kind of sequence that a group is in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Within {
    /// Line ends and `;` separate its groups.
    #[default]
    Lines,
    /// `,` does.
    Commas,
    /// It is somewhere in `:«…»`, `|«…»` or `;«…»`, where lines and columns mean nothing.
    Armor,
}

impl Within {
    /// What holds for the children of `node`, if `self` holds for `node`.
    #[inline]
    pub fn inside(self, node: &Node<'_>) -> Within {
        match self {
            _ if node.kind == Group => self,
            Within::Armor => self,
            _ if node.takes_commas() => Within::Commas,
            _ if node.is_armor() => Within::Armor,
            _ => Within::Lines,
        }
    }
}

/// Two terms that a notation cannot have in one group.
#[derive(Clone, Copy, Debug)]
pub struct Obstacle {
    /// The index of the term that is in the way, and of the one that it is in the way of.
    pub terms: [usize; 2],
    /// Why.
    pub reason: &'static str,
}

impl Obstacle {
    /// Each of `terms` that has another after it, though it must end its group. `ending` says which kind
    /// of term makes it so, given the next.
    pub(crate) fn in_middle(
        terms: &[Item<'_>],
        ending: impl Fn(&Item<'_>, &Item<'_>) -> Option<SyntaxKind>,
    ) -> Vec<Obstacle> {
        let code = (0..terms.len()).filter(|&at| !terms[at].kind().is_trivia());
        let obstacles = code.clone().zip(code.skip(1)).filter_map(|(at, next)| {
            let reason = match ending(&terms[at], &terms[next])? {
                SyntaxKind::Block => "a block cannot be in the middle of a group",
                _ => "alternatives cannot be in the middle of a group",
            };
            Some(Obstacle { terms: [at, next], reason })
        });
        obstacles.collect()
    }
}
