//! Prints a group tree as source text.

mod atom;
mod obstacle;
mod prose;

use shrub_group::{Bracket, Group, Term, TermKind, Tree, lower};
use shrub_layout::{Care, Draft, Gap, Item, Node, Token, rules_of};
use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::{Document, Notation};

pub(crate) use self::obstacle::obstacles;
use crate::dialect::Grammar;
use crate::notation::dialect_of;
use crate::{Error, Formatter, Options};

pub(crate) fn print(formatter: Formatter<'_>, tree: &Tree) -> Result<std::string::String, Error> {
    let options = &formatter.options;
    let grammar = dialect_of(tree.notation)?.grammar().ok_or(Error::Unsupported(tree.notation))?;
    let found = obstacles(tree, grammar);
    if !found.is_empty() {
        return Err(Error::Inexpressible(found));
    }
    let reads_back = |text| {
        Some(Document::parse(text, tree.notation))
            .filter(|read| read.diagnostics().is_empty() && lower(read) == *tree)
    };
    let code =
        |groups: &[Group]| Builder { notation: tree.notation, grammar }.code(groups, options);
    let document = match grammar {
        Grammar::Text => reads_back(prose::natural(tree, &code))
            .or_else(|| reads_back(prose::escaped(tree, &code))),
        Grammar::Today | Grammar::Proposal => reads_back(code(&tree.groups)),
    };
    formatter.format(&document.ok_or(Error::Mismatch)?)
}

/// Chooses lines by shape alone. The formatter then breaks those that are too long.
struct Builder {
    notation: Notation,
    grammar: Grammar,
}

impl Builder {
    fn code(&self, groups: &[Group], options: &Options) -> std::string::String {
        let mut children = self.groups(groups, Gap::NONE, Gap::LINE);
        children.push(Token::new(End, "", Gap::NONE).into());
        let (root, unit) = (Node::new(Root, children), options.unit(self.notation));
        let mut draft = Draft { root, notation: self.notation, unit, line_end: "\n" };
        draft.complete();
        draft.mend(&|_| Care::Needed);
        draft.write()
    }

    /// Mending adds the separators.
    fn groups(
        &self,
        groups: &[Group],
        first: Gap<'static>,
        later: Gap<'static>,
    ) -> Vec<Item<'static>> {
        let gaps = std::iter::once(first).chain(std::iter::repeat(later));
        groups.iter().zip(gaps).map(|(group, gap)| self.group(group).after(gap)).collect()
    }

    fn group(&self, group: &Group) -> Item<'static> {
        Node::new(SyntaxKind::Group, group.terms.iter().map(|term| self.term(term)).collect())
            .into()
    }

    fn term(&self, term: &Term) -> Item<'static> {
        let gap = if term.touches_previous { Gap::NONE } else { Gap::SPACE };
        match &term.kind {
            TermKind::Bracketed(bracket, groups) => self.bracketed(*bracket, groups).after(gap),
            TermKind::Block(groups) => {
                let first = if is_simple(groups) { Gap::SPACE } else { Gap::LINE };
                self.body(Block, Item::mark(Colon, Gap::NONE), groups, first)
            }
            TermKind::Alternatives(all) => {
                let is_word = |groups: &[Group]| matches!(groups, [group] if group.terms.len() == 1 && group.terms[0].as_atom().is_some());
                let gap =
                    if all.iter().all(|one| is_word(&one.groups)) { Gap::SPACE } else { Gap::LINE };
                let all = all.iter().map(|one| {
                    self.body(Alternative, Item::mark(Bar, gap), &one.groups, Gap::SPACE)
                });
                Node::new(Alternatives, all.collect()).into()
            }
            _ => {
                let (kind, text) = atom::spelling(term, self.notation, self.grammar)
                    .unwrap_or((Unknown, "?".into()));
                Token::new(kind, text, gap).into()
            }
        }
    }

    fn body(
        &self,
        kind: SyntaxKind,
        mark: Item<'static>,
        groups: &[Group],
        first: Gap<'static>,
    ) -> Item<'static> {
        let mut node = Node::new(
            kind,
            [mark].into_iter().chain(self.groups(groups, first, Gap::LINE)).collect(),
        );
        rules_of(self.notation).keep_whole(&mut node);
        node.into()
    }

    fn bracketed(&self, bracket: Bracket, groups: &[Group]) -> Item<'static> {
        let (kind, opener, closer) = match bracket {
            Bracket::Brackets => (Brackets, OpenBracket, CloseBracket),
            Bracket::Braces => (Braces, OpenBrace, CloseBrace),
            Bracket::Quotes => (Quotes, OpenQuote, CloseQuote),
            _ => (Parens, OpenParen, CloseParen),
        };
        let is_one_line = groups.iter().all(|group| is_flat(group, is_simple));
        let content =
            self.groups(groups, Gap::NONE, if is_one_line { Gap::SPACE } else { Gap::LINE });
        let children = [Item::mark(opener, Gap::NONE)]
            .into_iter()
            .chain(content)
            .chain([Item::mark(closer, Gap::NONE)]);
        Node::new(kind, children.collect()).into()
    }
}

/// Whether `groups` can follow a `:` on its line.
fn is_simple(groups: &[Group]) -> bool {
    matches!(groups, [only] if is_flat(only, |_| false))
}

/// Whether `group` has no alternatives, and only blocks that `may_hold` allows.
fn is_flat(group: &Group, may_hold: fn(&[Group]) -> bool) -> bool {
    group.terms.iter().all(|term| match &term.kind {
        TermKind::Block(groups) => may_hold(groups),
        TermKind::Alternatives(_) => false,
        _ => true,
    })
}
