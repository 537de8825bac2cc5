//! Today's shrubbery, where `«»` can delimit a block and only such a block can be empty.

use shrub_syntax::Notation;
use shrub_syntax::SyntaxKind::{self, *};

use super::context::{touch_code_placed_by_column, touch_dependent_children};
use super::generation::{Generation, enclose};
use super::{mend, write};
use crate::pen::{Distance, Leeway, Pen};
use crate::rules::{Care, Obstacle, Rules, Within};
use crate::tree::{Gap, Guise, Item, Node, Token};

pub(crate) struct Today {
    pub(crate) root_kind: SyntaxKind,
}

impl Rules for Today {
    fn write(&self, pen: &mut Pen<'_>, root: &mut Node<'_>) {
        write::root(self, pen, root);
    }

    fn complete(&self, root: &mut Node<'_>) {
        touch_code_placed_by_column(root);
        self.add_delimiters(root, Within::Lines);
    }

    fn mend(&self, root: &mut Node<'_>, notation: Notation, care: &dyn Fn(&Token<'_>) -> Care) {
        mend::root(self, root, notation, care);
    }

    fn obstacles(&self, terms: &[Item<'_>]) -> Vec<Obstacle> {
        Obstacle::in_middle(terms, |term, next| match term.kind() {
            Block if next.kind() == Alternatives => None,
            kind => Some(kind).filter(|kind| matches!(kind, Block | Alternatives)),
        })
    }

    fn delimit(&self, node: &mut Node<'_>) {
        if !node.is_delimited() {
            enclose(node, OpenGuillemet, Gap::SPACE);
            // In armor, all that is inside needs other marks.
            node.touch_all();
        }
    }

    fn continuation(&self, within: Within) -> Option<Distance> {
        (within != Within::Armor).then_some(Distance::Indent)
    }

    fn root_kind(&self) -> SyntaxKind {
        self.root_kind
    }

    /// The lines of top-level text share their indentation, so each depends on all.
    fn has_runs(&self) -> bool {
        self.root_kind == Root
    }

    fn has_joined_bars(&self) -> bool {
        true
    }

    fn has_optional_colons(&self) -> bool {
        true
    }
}

impl Generation for Today {
    const BAR_IS_HALF_A_COLUMN_RIGHT: bool = false;
    const BAR_ENDS_INNERMOST: bool = false;
    const BACKSLASH_SETS_COLUMN: bool = false;
    const ANY_COLUMN_AFTER_SEPARATOR: bool = false;
    const CONTINUATION_LEEWAY: Leeway = Leeway::Right;

    fn ends_lines_with_semicolons(_: &Node<'_>) -> bool {
        false
    }

    /// ```text
    /// a:        a
    /// | b   →   | b
    /// ```
    fn drop_optional_colon(group: &mut Node<'_>, index: usize) {
        let is_idle = |colon: &Node<'_>| {
            let mut kinds = colon.children.iter().map(Item::kind);
            colon.guise == Guise::OptionalColon
                && kinds.all(|kind| matches!(kind, Colon | Semicolon) || kind.is_trivia())
        };
        let is_term = |child: &Item<'_>| child.kind().is_atom() || child.as_node().is_some();
        if group.children[index].as_node().is_some_and(is_idle)
            && group.children[..index].iter().any(is_term)
        {
            let mut comments =
                group.children[index].as_node().map_or(Vec::new(), |colon| colon.children.clone());
            comments.retain(|child| child.kind().is_comment());
            group.children.splice(index..=index, comments);
        }
    }

    /// They can between commas, where they line up only with each other, and alone in quotes.
    ///
    /// ```text
    /// [| a,        [a, | b]        '| a'
    ///  | b]
    /// ```
    fn allows_leading_bars(sequence: &Node<'_>, within: Within) -> bool {
        // `#// | a` comments out a whole group there.
        let is_misread = |group: &Node<'_>| {
            let bars = group.nodes().next().filter(|_| group.starts_with_bar());
            bars.is_some_and(|bars| bars.first().kind == GroupComment)
        };
        let is_below_its_mark = |group: &Node<'_>| {
            let first = group.children.iter().skip(1).find(|child| !child.kind().is_trivia());
            group.is_commented_out()
                && first.is_some_and(|first| first.first().line != group.first().line)
        };
        let can_line_up = || {
            within == Within::Armor
                || sequence.nodes().all(Node::starts_with_bar)
                || !sequence.nodes().any(is_below_its_mark)
                    && sequence.junctions(&[Comma]).iter().all(|junction| {
                        let is_group = |at: usize| {
                            sequence.children.get(at).is_some_and(|child| child.as_node().is_some())
                        };
                        !(junction.has_line_end()
                            && junction.before.is_some_and(is_group)
                            && is_group(junction.after()))
                    })
        };
        let is_alone = sequence.kind == Quotes && sequence.nodes().count() == 1;
        (is_alone || sequence.takes_commas() && can_line_up()) && !sequence.nodes().any(is_misread)
    }

    /// ```text
    /// a:« b; | c »        a:
    ///                       b
    ///                       #// | c
    /// ```
    fn allows_leading_bar(sequence_kind: SyntaxKind, group: &Node<'_>) -> bool {
        let is_lone_comment = || match &group.children[..] {
            [mark, Item::Node(bars)] => {
                mark.gap().is_line() && !bars.first().gap.is_line() && bars.nodes().count() == 1
            }
            _ => false,
        };
        group.guise == Guise::OwnersAlternatives
            || sequence_kind == Block && group.is_commented_out() && is_lone_comment()
    }

    /// ```text
    /// | a | b    →    :
    ///                 | a
    ///                 | b
    /// ```
    fn introduce_bars(group: &mut Node<'_>, index: usize) {
        let start = if group.is_commented_out() { index } else { 0 };
        let gap = std::mem::replace(group.children[start].gap_mut(), Gap::SPACE);
        if let Item::Node(bars) = &mut group.children[index] {
            bars.touch_all();
            bars.nodes_mut().for_each(|bar| *bar.children[0].gap_mut() = Gap::LINE);
        }
        let colon = Node::new(Block, vec![Item::mark(Colon, gap)]);
        group.children.insert(start, Node { guise: Guise::OptionalColon, ..colon }.into());
    }
}

impl Today {
    fn add_delimiters(&self, node: &mut Node<'_>, outer: Within) {
        if !node.touched {
            return;
        }
        match node.kind {
            // a:«»    x:« a:« b »; c »
            Block | Alternative
                if node.guise == Guise::Plain && (outer == Within::Armor || !node.has_groups()) =>
            {
                self.delimit(node)
            }
            // '«'a'»'
            Quotes if shows_quote(node) => add_quote_guillemets(node),
            Group => {
                node.nodes_mut().filter(|term| term.kind == AtForm).for_each(drop_escape_prefix)
            }
            _ if node.takes_commas() => split_splices(node),
            _ => {}
        }
        let within = outer.inside(node);
        touch_dependent_children(node, within);
        node.nodes_mut().for_each(|inner| self.add_delimiters(inner, within));
        // @(a:«b»){c}    →    @«(a:«b»)»{c}
        if let [_, command, _, ..] = &mut node.children[..]
            && node.kind == AtForm
            && command.kind() == Parens
            && command.has(OpenGuillemet)
        {
            let parens = std::mem::replace(command, Item::mark(OpenGuillemet, Gap::NONE));
            let inside = [
                command.clone(),
                Node::new(Group, vec![parens]).into(),
                Item::mark(CloseGuillemet, Gap::NONE),
            ];
            *command = Node::new(AtSplice, inside.into()).into();
        }
    }
}

/// Out of its `|{…}|`, the escape `|@f` is `@f`.
fn drop_escape_prefix(form: &mut Node<'_>) {
    if form.first().text != "@" {
        form.children[0] = Item::Token(Token::new(At, "@", form.first().gap));
    }
}

/// Whether a `'` in `node` would be taken for the closer of plain quotes around it.
fn shows_quote(node: &Node<'_>) -> bool {
    node.nodes().any(|inner| {
        inner.kind == Quotes || !inner.is_delimited() && inner.kind != AtText && shows_quote(inner)
    })
}

fn add_quote_guillemets(quotes: &mut Node<'_>) {
    if quotes.children.iter().all(|child| child.kind() != OpenGuillemet) {
        let closer = quotes.children.len() - 1;
        let gap = std::mem::replace(quotes.children[closer].gap_mut(), Gap::NONE);
        quotes.children.insert(closer, Item::mark(CloseGuillemet, gap));
        quotes.children.insert(1, Item::mark(OpenGuillemet, Gap::NONE));
    }
}

/// Between commas a splice holds one group, so each further group gets a splice of its own.
///
/// ```text
/// f(;«a; b»)    →    f(;«a» ;«b»)
/// ```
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
            let is_group = piece.as_node().is_some_and(Node::is_live);
            if is_group && has_group {
                let opening =
                    vec![Item::mark(Semicolon, Gap::SPACE), Item::mark(OpenGuillemet, Gap::NONE)];
                let mut full = std::mem::replace(&mut splice, Node::new(Splice, opening));
                full.children.push(Item::mark(CloseGuillemet, Gap::NONE));
                holder.children.push(full.into());
            }
            has_group |= is_group;
            splice.children.push(piece);
        }
        holder.children.push(splice.into());
    }
}
