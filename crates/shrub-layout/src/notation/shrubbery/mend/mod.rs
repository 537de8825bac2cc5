//! Gives the touched nodes the marks that their lines call for, and takes away those that would
//! mislead the reader. All of it follows from the structure. What depends on columns is the writer's.
//!
//! ```text
//! f(a b)  →  f(a, b)        a: b; c  →  a: b        a      →  a \
//!                                       c             b           b
//! ```

mod backslashes;
mod separators;

use shrub_syntax::Notation;
use shrub_syntax::SyntaxKind::*;

use super::generation::Generation;
use crate::rules::{Care, Within};
use crate::tree::{Gap, Item, Junction, Node, Token};

pub(super) fn root<G: Generation>(
    generation: &G,
    root: &mut Node<'_>,
    notation: Notation,
    care: &dyn Fn(&Token<'_>) -> Care,
) {
    if root.touched {
        Mender { generation, notation, care }.node(root, Within::Lines);
    }
}

struct Mender<'m, G> {
    generation: &'m G,
    notation: Notation,
    care: &'m dyn Fn(&Token<'_>) -> Care,
}

impl<G: Generation> Mender<'_, G> {
    fn node(&self, node: &mut Node<'_>, outer: Within) {
        let within = outer.inside(node);
        // Nothing may be added to an at-form itself, only to the code in its brackets.
        let is_code = !matches!(node.kind, AtForm | AtText | AtComment | Error);
        let is_sequence = is_code && !matches!(node.kind, Group | Alternatives);
        if is_sequence {
            if within == Within::Armor && outer != Within::Armor {
                bring_opener_to_mark(node);
            }
            if node.nodes().any(Node::starts_with_bar) && !G::allows_leading_bars(node, within) {
                introduce_leading_bars::<G>(node);
            }
        } else if is_code {
            self.drop_optional_colons(node);
        }
        for inner in node.nodes_mut() {
            if inner.touched && inner.only_atom().is_none() {
                self.node(inner, within);
            }
        }
        if is_code {
            node.lift_stranded_comments();
        }
        if is_sequence {
            lift_comments_before_closer(node);
            self.separate_groups(node, within);
        } else if is_code {
            self.join_terms(node, within);
        }
    }

    fn drop_optional_colons(&self, node: &mut Node<'_>) {
        for index in (0..node.children.len()).rev() {
            let child = &node.children[index];
            if matches!(child.kind(), Block | Alternative)
                && (self.care)(node.children[index.saturating_sub(1)].last()) == Care::Standard
                && (self.care)(child.first()) == Care::Standard
                && (self.care)(child.last()) == Care::Standard
            {
                G::drop_optional_colon(node, index);
            }
        }
    }

    /// What may be done to the marks of `junction`, or if it has none, before the code after it.
    fn care_at(&self, node: &Node<'_>, junction: &Junction) -> Care {
        let care = |child: &Item<'_>| (self.care)(child.first());
        let marks = node.children[junction.between.clone()]
            .iter()
            .filter(|child| !child.kind().is_comment());
        marks
            .map(care)
            .min()
            .or(node.children.get(junction.after()).map(care))
            .unwrap_or(Care::Leave)
    }
}

/// Only in armor can a `«` be on a later line than its `:`, `|` or `;`.
fn bring_opener_to_mark(node: &mut Node<'_>) {
    let Some(opener) = node.position_of(OpenGuillemet) else { return };
    let mark = node.children[..opener].iter().rposition(|child| !child.kind().is_trivia());
    let after_mark = mark.map_or(0, |mark| mark + 1);
    let ends_line = |child: &Item<'_>| child.gap().is_line() || child.spans_lines();
    if node.children[after_mark..=opener].iter().any(ends_line) {
        let opener = node.children.remove(opener);
        node.children.insert(after_mark, opener.after(Gap::NONE));
    }
}

/// A comment is not in a block if the closer around that block follows it on its line.
fn lift_comments_before_closer(node: &mut Node<'_>) {
    let is_on_line = |child: &&Item<'_>| {
        (child.kind().is_comment() || child.kind().is_closer()) && !child.gap().is_line()
    };
    let after = node.children.len() - node.children.iter().rev().take_while(is_on_line).count();
    if node.children[after..].iter().any(|child| child.kind().is_closer())
        && let Some(group) = node.children[..after]
            .last_mut()
            .filter(|last| last.is_open_ended())
            .and_then(Item::as_node_mut)
    {
        let comments = group.take_trailing_comments();
        node.children.splice(after..after, comments);
    }
}

/// A group that starts with `|` has no column of its own, so it gets an optional `:` to stand there.
fn introduce_leading_bars<G: Generation>(sequence: &mut Node<'_>) {
    let kind = if sequence.is_delimited() { Splice } else { sequence.kind };
    for group in sequence
        .nodes_mut()
        .filter(|group| group.starts_with_bar() && !G::allows_leading_bar(kind, group))
    {
        if let Some(index) = group.position_of(Alternatives) {
            group.touched = true;
            G::introduce_bars(group, index);
        }
    }
}

/// Changes to the marks of one node. They are made together, so that indices hold until then.
#[derive(Default)]
struct Repairs {
    /// The marks that go.
    idle: Vec<usize>,
    /// The children that get a mark after them.
    lacking: Vec<usize>,
}

impl Repairs {
    /// Drops all the marks of `junction` but `kept`.
    fn keep_only(&mut self, node: &Node<'_>, junction: &Junction, kept: Option<usize>) {
        let is_mark =
            |&at: &usize| matches!(node.children[at].kind(), Comma | Semicolon | Backslash);
        self.idle.extend(junction.between.clone().filter(is_mark).filter(|&at| Some(at) != kept));
    }

    fn make(mut self, node: &mut Node<'_>, mark: shrub_syntax::SyntaxKind) {
        if !self.idle.is_empty() {
            node.remove_where(|index, _: &Item<'_>| self.idle.binary_search(&index).is_ok());
            for index in &mut self.lacking {
                *index -= self.idle.partition_point(|idle| idle < index);
            }
        }
        node.insert_after(mark, &self.lacking);
    }
}

#[cfg(test)]
mod tests {
    use shrub_syntax::Document;

    use super::*;
    use crate::{Draft, Run};

    fn mended(text: &str, care: Care, change: impl FnOnce(&mut Node<'_>)) -> std::string::String {
        let document = Document::parse(text, Notation::Shrubbery);
        let run = Run::whole(&document);
        let mut draft = Draft::measured(&run, "  ");
        draft.root.touch_all();
        change(&mut draft.root);
        draft.mend(&|_| care);
        draft.write()
    }

    #[test]
    fn a_harmless_mark_goes_only_in_the_standard_style() {
        assert_eq!(mended("f(a,);\nb", Care::Needed, |_| {}), "f(a,);\nb");
        assert_eq!(mended("f(a,);\nb", Care::Standard, |_| {}), "f(a)\nb");
    }

    #[test]
    fn a_term_that_comes_to_start_a_line_gets_a_backslash_unless_it_is_an_operator() {
        let break_all = |root: &mut Node<'_>| {
            root.each_token(&mut |token| {
                if matches!(&*token.text, "b" | "+") {
                    token.gap.break_line();
                }
            })
        };
        assert_eq!(mended("a b + c", Care::Needed, break_all), "a \\\n  b\n  + c");
    }
}
