//! Finds the syntax that a target stands for. One that was made from a group tree may stand for none.

use shrub_enforest::Expr;
use shrub_syntax::SyntaxKind::*;
use shrub_syntax::{Document, SyntaxElement, SyntaxNode, TextRange, TextSize, green};

use crate::error::Error;
use crate::origin::Origin;
use crate::target::{Level, Outline, Target};

/// Neighbouring children of a node of the lossless tree.
#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub(crate) parent: SyntaxNode,
    pub(crate) first: SyntaxElement,
    pub(crate) last: SyntaxElement,
    pub(crate) level: Level,
}

impl Site {
    pub(crate) fn of(document: &Document, target: Target) -> Option<Site> {
        let last_byte = target.range.end().checked_sub(1.into())?;
        let (mut parent, mut found) = (document.syntax(), None);
        if !parent.text_range().contains_range(target.range) {
            return None;
        }
        loop {
            let (first, last) =
                (child_at(&parent, target.range.start())?, child_at(&parent, last_byte)?);
            let is_of_level = |child: &SyntaxElement| match target.level {
                Level::Groups => child.kind() == Group,
                Level::Alternatives => child.kind() == Alternative,
                Level::Terms => {
                    matches!(parent.kind(), Group | AtForm) && !child.kind().is_trivia()
                        || child.kind() == AtForm
                }
            };
            // The brackets that a text stands for, and the group that they are, have no syntax.
            let is_argument = target.level == Level::Groups
                && target.outline == Outline::Run
                && first.text_range().start() == target.range.start();
            let is_brackets = first == last && target.outline == Outline::Brackets;
            if first.kind() == AtText && (is_brackets || is_argument) {
                return None;
            }
            let inner = first.as_node().filter(|_| first == last).cloned();
            let means_content = inner.as_ref().is_some_and(|inner| only_holds(inner, target));
            if is_of_level(&first) && is_of_level(&last) && !means_content {
                let (from, to) = (first.text_range(), last.text_range());
                // The terms that an at-form lowers to leave out its `@`.
                let starts =
                    [from.start(), terms_range(&first).start()].contains(&target.range.start());
                let ends = [to.end(), terms_range(&last).end()].contains(&target.range.end());
                let site = Site { parent: parent.clone(), first, last, level: target.level };
                if from.cover(to) == target.range {
                    return Some(site);
                } else if starts && ends {
                    found = Some(site);
                }
            }
            // The group that a naked list is all of is not the group in that list.
            let is_target = |inner: &SyntaxNode| {
                inner.kind() == NakedList
                    && inner.text_range() == target.range
                    && target.outline != Outline::Run
            };
            let Some(inner) = inner.filter(|inner| !is_target(inner)) else { return found };
            parent = inner;
        }
    }

    /// Whether it means the same wherever it is put, as the text of an at-form does not.
    pub(crate) fn can_be_copied(&self) -> bool {
        let has_command = self.first.index() == 1 && self.first.kind() != AtArguments;
        self.parent.kind() != AtForm || has_command || self.last.kind() != AtText
    }

    /// The at-form that it is the end of, if it is. What comes after the one comes after the other.
    pub(crate) fn at_form_that_it_ends(&self) -> Option<Site> {
        let is_end = self.parent.kind() == AtForm && self.last.next_sibling_or_token().is_none();
        let form = SyntaxElement::from(self.parent.clone());
        let parent = self.parent.parent().filter(|_| is_end)?;
        Some(Site { parent, first: form.clone(), last: form, level: Level::Terms })
    }
}

impl Target {
    /// The terms of `document` that `range` covers exactly, or else the groups, or else the alternatives.
    ///
    /// ```
    /// use shrub_edit::{Editor, Target};
    /// use shrub_syntax::{Document, Notation, TextRange};
    ///
    /// let document = Document::parse("sow(oak, elm, ash)", Notation::Shrubbery);
    /// let trees = Target::of_range(&document, TextRange::new(4.into(), 12.into()))?;
    /// assert_eq!(Editor::new(&document).delete(trees).apply()?.document.text(), "sow(ash)");
    /// # Ok::<(), shrub_edit::Error>(())
    /// ```
    pub fn of_range(document: &Document, range: TextRange) -> Result<Target, Error> {
        let origin = Origin::of_node(&document.syntax());
        let at = |level| Target { range, level, outline: Outline::Run, origin };
        let all = [Level::Terms, Level::Groups, Level::Alternatives].map(at);
        let mut found =
            all.into_iter().filter_map(|target| Some((target, Site::of(document, target)?)));
        let (run, site) = found.next().ok_or(Error::NotSyntax(range))?;
        let only = Target::of_node(site.first)
            .filter(|only| only.range == range && only.level == run.level);
        Ok(only.unwrap_or(run))
    }

    /// The code of `expression`, which is from `document`.
    pub fn of_expression(document: &Document, expression: Expr<'_>) -> Result<Target, Error> {
        Target::of_range(document, expression.range())
    }
}

fn child_at(parent: &SyntaxNode, offset: TextSize) -> Option<SyntaxElement> {
    parent.child_or_token_at_range(TextRange::at(offset, 1.into()))
}

/// Whether `node` has no marks of its own, so that `target` may have its range and still be meant for
/// its content.
fn only_holds(node: &SyntaxNode, target: Target) -> bool {
    let Some(first) = node.first_child_or_token() else { return false };
    let is_all = |inner: &SyntaxElement| inner.text_range() == node.text_range();
    match node.kind() {
        Block => first.kind() == Group && target.outline != Outline::Block,
        NakedList => target.outline == Outline::Run,
        Group if target.outline == Outline::Run && first.kind() == NakedList && is_all(&first) => {
            first
                .as_node()
                .and_then(SyntaxNode::first_child_or_token)
                .is_some_and(|items| is_all(&items))
        }
        _ => false,
    }
}

/// From the first term that `element` lowers to, to the last.
fn terms_range(element: &SyntaxElement) -> TextRange {
    let Some(node) =
        element.as_node().filter(|node| matches!(node.kind(), AtForm | AtSplice | Group))
    else {
        return element.text_range();
    };
    let is_term = |child: &SyntaxElement| match child.as_node() {
        Some(inner) => !green::Node::of(inner).is_commented_out(),
        None => child.kind().is_atom(),
    };
    let mut backwards =
        std::iter::successors(node.last_child_or_token(), SyntaxElement::prev_sibling_or_token);
    match (node.children_with_tokens().find(is_term), backwards.find(is_term)) {
        (Some(first), Some(last)) if first == last => terms_range(&first),
        (Some(first), Some(last)) => terms_range(&first).cover(terms_range(&last)),
        _ => element.text_range(),
    }
}

#[cfg(test)]
mod tests {
    use shrub_enforest::{Operators, enforest};

    use super::*;
    use crate::Editor;
    use crate::testing::document;

    #[test]
    fn a_target_is_made_from_a_node_a_range_or_an_expression() {
        let document = document("oak + elm * 2");
        let replaced =
            |target| Editor::new(&document).replace(target, "x").apply().unwrap().document;
        let group = document.groups().next().unwrap();
        assert_eq!(replaced(Target::of_node(group.syntax().clone()).unwrap()).text(), "x");
        let oak = document.token_at(0.into()).unwrap();
        assert_eq!(replaced(Target::of_node(oak.clone()).unwrap()).text(), "x + elm * 2");
        assert_eq!(Target::of_range(&document, oak.text_range()).ok(), Target::of_node(oak));
        assert_eq!(Target::of_node(document.token_at(3.into()).unwrap()), None);

        let forest = enforest(&document, Operators::default_for(document.notation()));
        let product = forest.expressions().next().unwrap().operands().last().unwrap();
        assert_eq!(replaced(Target::of_expression(&document, product).unwrap()).text(), "oak + x");
    }

    #[test]
    fn a_range_that_cuts_a_term_is_no_target() {
        for (start, end) in [(1, 3), (0, 6), (2, 2), (0, 99)] {
            let range = TextRange::new(start.into(), end.into());
            assert_eq!(
                Target::of_range(&document("sow(a, b)"), range),
                Err(Error::NotSyntax(range))
            );
        }
    }
}
