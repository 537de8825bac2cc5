//! Prints a group tree as source text.

mod atom;
mod obstacle;
mod prose;

use shrub_enforest::language::{self, Context, Role};
use shrub_group::{Bracket, Group, Term, TermKind, Tree, lower};
use shrub_layout::{Care, Draft, Gap, Hang, Item, Node, Token, rules_of};
use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::{Document, Notation};

use self::obstacle::beyond_limits;
pub(crate) use self::obstacle::obstacles;
use crate::dialect::Grammar;
use crate::notation::dialect_of;
use crate::outline::late_form;
use crate::{Error, Formatter, Options};

pub(crate) fn print(formatter: Formatter<'_>, tree: &Tree) -> Result<std::string::String, Error> {
    let options = &formatter.options;
    let grammar = dialect_of(tree.notation).grammar();
    let found = obstacles(tree);
    if !found.is_empty() {
        return Err(Error::Inexpressible(found));
    }
    let reads_back = |text| {
        Some(Document::parse(text, tree.notation))
            .filter(|read| read.diagnostics().is_empty() && lower(read) == *tree)
    };
    // What the tree declares for itself has no bearing on its shape.
    let empty = Document::parse("", tree.notation);
    let language = formatter
        .language
        .filter(|_| grammar == Grammar::Today)
        .and_then(|language| language.grammar(&empty));
    let builder = Builder { notation: tree.notation, grammar, language: language.as_deref() };
    let code = |groups: &[Group]| builder.code(groups, options);
    let document = match grammar {
        Grammar::Text => reads_back(prose::natural(tree, &code))
            .or_else(|| reads_back(prose::escaped(tree, &code))),
        _ => reads_back(code(&tree.groups)),
    };
    match document.map(|document| formatter.format(&document)) {
        // In a formula, the operators have yet to be read.
        None | Some(Err(Error::Syntax)) => Err(beyond_limits(tree)),
        Some(formatted) => formatted,
    }
}

/// Chooses lines by shape alone. The formatter then breaks those that are too long.
struct Builder<'a> {
    notation: Notation,
    grammar: Grammar,
    language: Option<&'a dyn language::Grammar>,
}

impl Builder<'_> {
    fn code(&self, groups: &[Group], options: &Options) -> std::string::String {
        let first = if self.language.is_some() { Gap::LINE } else { Gap::NONE };
        let mut children = self.groups(groups, Context::TOP, first, Gap::LINE);
        let stands_apart = Vec::from_iter(groups.iter().map(|group| self.is_definition(group)));
        for (child, pair) in children.iter_mut().skip(1).zip(stands_apart.windows(2)) {
            child.gap_mut().breaks += u32::from(pair.contains(&true));
        }
        children.push(Token::new(End, "", Gap::NONE).into());
        let (root, unit) = (Node::new(Root, children), options.unit(self.notation));
        let mut draft = Draft { root, notation: self.notation, unit, line_end: "\n" };
        dialect_of(self.notation).arrange(&mut draft.root);
        draft.complete();
        draft.mend(&|_| Care::Needed);
        draft.write()
    }

    fn is_definition(&self, group: &Group) -> bool {
        let reading = self.language.map(|language| language.read(&group.terms, Context::TOP));
        reading.is_some_and(|reading| {
            reading.whole().is_some_and(|whole| whole.role == Role::Statement)
        })
    }

    /// Mending adds the separators that the tree does not record.
    fn groups(
        &self,
        groups: &[Group],
        context: Context,
        first: Gap<'static>,
        later: Gap<'static>,
    ) -> Vec<Item<'static>> {
        let gaps = std::iter::once(first).chain(std::iter::repeat(later));
        let mut children = Vec::new();
        for (group, gap) in groups.iter().zip(gaps) {
            if !group.terms.is_empty() {
                children.push(self.group(group, context).after(gap));
            }
            children.extend(group.has_comma.then(|| Item::mark(Comma, Gap::NONE)));
        }
        children
    }

    fn group(&self, group: &Group, context: Context) -> Item<'static> {
        let reading = self.language.map(|language| language.read(&group.terms, context));
        let late = reading.as_ref().and_then(late_form);
        let term = |(index, term): (usize, &Term)| {
            let inside = reading.as_ref().map_or(context, |reading| reading.inside(index));
            match &term.kind {
                TermKind::Alternatives(all) => self.alternatives(
                    all,
                    inside,
                    late.and_then(|form| index.checked_sub(form + 1)),
                ),
                _ => self.term(term, inside),
            }
        };
        Node::new(SyntaxKind::Group, group.terms.iter().enumerate().map(term).collect()).into()
    }

    fn term(&self, term: &Term, inside: Context) -> Item<'static> {
        let gap = if term.touches_previous { Gap::NONE } else { Gap::SPACE };
        match &term.kind {
            TermKind::Bracketed(bracket, groups) => {
                self.bracketed(*bracket, groups, inside).after(gap)
            }
            TermKind::Block(groups) => {
                let first = if is_simple(groups) { Gap::SPACE } else { Gap::LINE };
                self.body(
                    Block,
                    Item::mark(Colon, Gap::NONE),
                    self.groups(groups, inside, first, Gap::LINE),
                )
            }
            _ => {
                let (kind, text) = atom::spelling(term, self.notation, self.grammar)
                    .unwrap_or((Unknown, "?".into()));
                Token::new(kind, text, gap).into()
            }
        }
    }

    /// If they belong to a form that starts late in its group, so many terms lie `between` its first and them. They
    /// then go beside or under that form.
    fn alternatives(
        &self,
        all: &[shrub_group::Alternative],
        inside: Context,
        between: Option<usize>,
    ) -> Item<'static> {
        let is_word = |groups: &[Group]| matches!(groups, [group] if group.terms.len() == 1 && group.terms[0].as_atom().is_some());
        let is_inline = all
            .iter()
            .all(|one| is_word(&one.groups) || between.is_some() && is_simple(&one.groups));
        let gap = if is_inline { Gap::SPACE } else { Gap::LINE };
        let all = all.iter().map(|one| {
            self.body(
                Alternative,
                Item::mark(Bar, gap),
                self.groups(&one.groups, inside, Gap::SPACE, Gap::LINE),
            )
        });
        let hang =
            between.and_then(|count| count.try_into().ok()).map_or(Hang::Group(0), Hang::Term);
        Node { hang, ..Node::new(Alternatives, all.collect()) }.into()
    }

    fn body(
        &self,
        kind: SyntaxKind,
        mark: Item<'static>,
        groups: Vec<Item<'static>>,
    ) -> Item<'static> {
        let mut node = Node::new(kind, [mark].into_iter().chain(groups).collect());
        rules_of(self.notation).keep_whole(&mut node);
        node.into()
    }

    fn bracketed(&self, bracket: Bracket, groups: &[Group], inside: Context) -> Item<'static> {
        let (kind, opener, closer) = match bracket {
            Bracket::Brackets => (Brackets, OpenBracket, CloseBracket),
            Bracket::Braces => (Braces, OpenBrace, CloseBrace),
            Bracket::Quotes => (Quotes, OpenQuote, CloseQuote),
            _ => (Parens, OpenParen, CloseParen),
        };
        let is_one_line = groups.iter().all(|group| is_flat(group, is_simple));
        let content = self.groups(
            groups,
            inside,
            Gap::NONE,
            if is_one_line { Gap::SPACE } else { Gap::LINE },
        );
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
