//! Finds what a file declares that changes how it is read: operators, macros and namespaces.
//!
//! A declaration counts for the whole file. So where one in a block hides a known operator, or two disagree, that
//! operator's order is unknown everywhere.

use rustc_hash::{FxHashMap, FxHashSet};
use shrub_group::{Atom, Bracket, Group, SmolStr, Term, TermKind, lower_group, lower_head};
use shrub_syntax::green::{Element, Node};
use shrub_syntax::sketch::{Landmark, Need, Reach};
use shrub_syntax::{Document, SyntaxKind};

use crate::table::{Declares, Operator, Table, Takes};
use crate::words::{self, Likenesses, identifier, is_keyword, is_operator, only_group};

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Declared {
    pub(crate) operators: FxHashMap<SmolStr, Vec<Operator>>,
    /// What a macro takes is not known, even if the table has its name.
    pub(crate) macros: FxHashSet<SmolStr>,
    pub(crate) namespaces: FxHashSet<SmolStr>,
    /// The macros whose uses are definitions.
    pub(crate) definers: FxHashSet<SmolStr>,
}

struct Scanner<'a> {
    document: &'a Document,
    table: &'a Table,
    likenesses: &'a Likenesses,
    /// Where the text has a word that may declare something, in order.
    mentions: Vec<usize>,
    declared: Declared,
}

#[derive(Clone, Copy, PartialEq)]
enum Depth {
    Top,
    Nested,
}

impl Declared {
    pub(crate) fn in_file(document: &Document, table: &Table, likenesses: &Likenesses) -> Declared {
        let mentions = mentions(document.text(), table, likenesses);
        let declared = Declared::default();
        let mut scanner = Scanner { document, table, likenesses, mentions, declared };
        scanner.inside(document.root(), Depth::Top);
        scanner.declared
    }

    /// All that [`Declared::in_file`] looks at.
    pub(crate) fn needs<'a>(table: &'a Table, likenesses: &'a Likenesses) -> Vec<Need<'a>> {
        let need = |(word, declares): (&'a str, Declares)| {
            let last = word.rsplit('.').next()?;
            Some(match declares {
                Declares::Nothing => return None,
                Declares::Namespace => (Landmark::Word(last), Reach::Head),
                Declares::Macro | Declares::DefiningMacro => (Landmark::Word(last), Reach::Cases),
                Declares::Operator | Declares::Imports => (Landmark::Word(last), Reach::Group),
            })
        };
        let mut needs = Vec::from_iter(declaring_words(table, likenesses).filter_map(need));
        needs.sort_unstable();
        needs.dedup();
        needs
    }
}

impl Scanner<'_> {
    fn inside(&mut self, node: Node<'_>, depth: Depth) {
        for child in node.child_nodes() {
            if !self.has_mention(child)
                || child.kind() == SyntaxKind::Quotes
                || child.is_commented_out()
            {
                continue;
            }
            if child.kind() == SyntaxKind::Group && self.may_declare(child) {
                self.group(child, depth);
            }
            self.inside(child, Depth::Nested);
        }
    }

    fn has_mention(&self, node: Node<'_>) -> bool {
        let range = std::ops::Range::<usize>::from(node.range());
        let next = self.mentions.partition_point(|&offset| offset < range.start);
        self.mentions.get(next).is_some_and(|offset| range.contains(offset))
    }

    /// A test of the first tokens, which spares most groups their lowering.
    fn may_declare(&self, group: Node<'_>) -> bool {
        let mut tokens = group.children().map(|child| match child {
            Element::Token(token) => token.text(),
            Element::Node(_) => "",
        });
        match (tokens.next(), tokens.next(), tokens.next()) {
            (Some(first), Some("."), Some(second)) => {
                self.declares(&SmolStr::from_iter([first, ".", second])).is_some()
            }
            (Some(first), Some(_), _) => self.declares(first).is_some(),
            _ => false,
        }
    }

    fn declares(&self, word: &str) -> Option<Declares> {
        let known = self.likenesses.get(word).map_or(word, SmolStr::as_str);
        self.table.declarations.get(known).copied()
    }

    fn group(&mut self, node: Node<'_>, depth: Depth) {
        let head = lower_head(self.document, node).terms;
        let mut at = 0;
        while let Some((word, length)) = self.table.word(&head[at..])
            && let Some(declares) = self.declares(&word)
        {
            at += length;
            // A misplaced group is one error term, and declares nothing.
            let whole =
                || Vec::from_iter(lower_group(self.document, node).terms.into_iter().skip(at));
            match declares {
                Declares::Nothing => continue,
                Declares::Operator => self.operator(&whole(), &[], depth),
                Declares::Macro | Declares::DefiningMacro => {
                    let names = if at < head.len() {
                        macro_names(&head[at..])
                    } else {
                        macro_names(&whole())
                    };
                    if declares == Declares::DefiningMacro {
                        self.declared.definers.extend(names.iter().cloned());
                    }
                    self.declared.macros.extend(names);
                }
                Declares::Imports => self.import(&whole()),
                Declares::Namespace => {
                    let name = unquoted(&head[at..]).first().and_then(identifier);
                    self.declared.namespaces.extend(name.cloned());
                }
            }
            break;
        }
    }

    /// `terms` follow `operator`, or are one of its cases, to which the `shared` options apply.
    fn operator(&mut self, terms: &[Term], shared: &[SmolStr], depth: Depth) {
        let (head, block, cases) = split(terms);
        let mut options = shared.to_vec();
        for line in block.iter().take_while(|line| line.terms.first().is_some_and(is_keyword)) {
            add_words(&line.terms, &mut options);
        }
        for case in &cases {
            self.operator(case, &options, depth);
        }
        let Some((name, takes)) = operator_head(head).filter(|_| cases.is_empty()) else { return };
        let options = Vec::from_iter(options.iter().map(SmolStr::as_str));
        let hides_known = depth == Depth::Nested && self.table.knows(&name);
        let precedence = self.table.orders.precedence(&name, &options).filter(|_| !hides_known);
        let siblings = self.declared.operators.entry(name).or_default();
        match siblings.iter_mut().find(|sibling| sibling.takes == takes) {
            Some(same) if same.precedence != precedence => same.precedence = None,
            Some(_) => {}
            None => siblings.push(Operator { takes, precedence }),
        }
    }

    /// A module has the last part of its path for a prefix, unless it is `open` or has an `as`.
    fn import(&mut self, terms: &[Term]) {
        let (head, block, _) = split(terms);
        let is_phase = head.first().and_then(identifier).is_some_and(|name| name == "meta")
            && head.len() <= 2
            && !block.is_empty();
        if head.is_empty() || is_phase {
            return block.iter().for_each(|clause| self.import(&clause.terms));
        }
        // The `as` of `expose: a as b` is not the module's.
        let mut modifiers = Vec::new();
        for line in std::iter::once(head).chain(block.iter().map(|line| split(&line.terms).0)) {
            let names = line.iter().filter_map(identifier);
            modifiers
                .extend(names.take_while(|name| !matches!(name.as_str(), "expose" | "rename")));
        }
        let prefix = match modifiers.windows(2).find(|pair| pair[0] == "as") {
            Some(pair) => Some(pair[1].clone()),
            None if modifiers.iter().any(|word| *word == "open") => None,
            None => default_prefix(head),
        };
        self.declared.namespaces.extend(prefix);
    }
}

/// The words of the language and of the project that start a declaration.
fn declaring_words<'a>(
    table: &'a Table,
    likenesses: &'a Likenesses,
) -> impl Iterator<Item = (&'a str, Declares)> {
    let own = likenesses
        .iter()
        .filter_map(|(own, known)| Some((own.as_str(), *table.declarations.get(known.as_str())?)));
    table.declarations.iter().map(|(&word, &declares)| (word, declares)).chain(own)
}

/// Searching the text is much faster than walking all of the tree.
fn mentions(text: &str, table: &Table, likenesses: &Likenesses) -> Vec<usize> {
    let all =
        declaring_words(table, likenesses).filter(|&(_, declares)| declares != Declares::Nothing);
    let words: FxHashSet<_> = all.filter_map(|(word, _)| word.rsplit('.').next()).collect();
    let mut offsets: Vec<_> = words
        .into_iter()
        .flat_map(|word| memchr::memmem::find_iter(text.as_bytes(), word))
        .collect();
    offsets.sort_unstable();
    offsets
}

/// The names in `'name …'`, `'$left name …'`, a bare name, or alternatives of these.
fn macro_names(terms: &[Term]) -> Vec<SmolStr> {
    let (head, _, cases) = split(terms);
    let named = match unquoted(head) {
        [dollar, _, rest @ ..] if is_operator(dollar, "$") => rest,
        all => all,
    };
    let own = words::word(named).map(|(name, _)| name);
    cases.into_iter().flat_map(macro_names).chain(own).collect()
}

/// The terms in the quotes that `terms` start with, or else `terms`.
fn unquoted(terms: &[Term]) -> &[Term] {
    terms.first().and_then(|first| only_group(first, Bracket::Quotes)).unwrap_or(terms)
}

/// The terms before any block, the groups of that block, and the terms of each alternative.
fn split(terms: &[Term]) -> (&[Term], &[Group], Vec<&[Term]>) {
    let (mut head, mut block, mut cases) = (terms, &[][..], Vec::new());
    if let Some((Term { kind: TermKind::Alternatives(all), .. }, rest)) = head.split_last() {
        cases.extend(all.iter().flat_map(|one| &one.groups).map(|group| &group.terms[..]));
        head = rest;
    }
    if let Some((Term { kind: TermKind::Block(groups), .. }, rest)) = head.split_last() {
        (head, block) = (rest, groups);
    }
    (head, block, cases)
}

/// Adds the words among `terms` and in their block.
fn add_words(mut terms: &[Term], all: &mut Vec<SmolStr>) {
    while let Some(first) = terms.first() {
        if let TermKind::Block(groups) = &first.kind {
            groups.iter().for_each(|group| add_words(&group.terms, all));
        }
        let word = words::word(terms);
        terms = &terms[word.as_ref().map_or(1, |&(_, length)| length)..];
        all.extend(word.map(|(word, _)| word));
    }
}

/// The name and the operands in `a <> b`, `<> a` or `a <>`, which may stand in parentheses.
fn operator_head(head: &[Term]) -> Option<(SmolStr, Takes<shrub_enforest::language::Context>)> {
    let has_result = |rest: &[Term]| {
        rest.first().is_none_or(|next| is_operator(next, "::") || is_operator(next, ":~"))
    };
    let (first, rest) = head.split_first()?;
    let head = only_group(first, Bracket::Parens).filter(|_| has_result(rest)).unwrap_or(head);
    let after_operand = words::word(head.get(1..)?);
    match (words::word(head), after_operand) {
        (_, Some((name, length))) if head.len() == length + 2 && name != "." => {
            Some((name, Takes::Infix))
        }
        (Some(_), Some((name, _)))
            if head.len() == 2
                && words::operator(&head[0]).is_none()
                && words::operator(&head[1]).is_some() =>
        {
            Some((name, Takes::Postfix))
        }
        (Some((name, length)), _) if head.len() == length + 1 => Some((name, Takes::Prefix)),
        (_, Some((name, length))) if head.len() == length + 1 => Some((name, Takes::Postfix)),
        _ => None,
    }
}

/// `draw` for `rhombus/draw`, `beds` for `"../beds.rhm"` and `lib("garden/beds.rkt")`, and `test` for `"a.rhm"!test`.
fn default_prefix(path: &[Term]) -> Option<SmolStr> {
    let inner = path.get(1).and_then(|second| only_group(second, Bracket::Parens));
    let steps = &path[1 + usize::from(inner.is_some())..];
    let is_step = |pair: &&[Term]| ["/", "!", "."].iter().any(|mark| is_operator(&pair[0], mark));
    let last = steps.chunks_exact(2).take_while(is_step).last().map(|pair| &pair[1]);
    match last.or(inner.unwrap_or(path).first())?.as_atom()? {
        Atom::String(file) => file.rsplit('/').next()?.split('.').next().map(SmolStr::new),
        Atom::Identifier(name) => Some(name.clone()),
        _ => None,
    }
}
