//! The third law for rewrites, against a plain rewrite of the group tree.

use shrub_edit::{Error, Pattern, Rewrite, Rewritten};
use shrub_group::{Alternative, Atom, Bracket, Group, Term, TermKind, Tree, lower};
use shrub_syntax::{Document, TextEdit, TextRange};

use crate::Choices;
use crate::comments::Expected;
use crate::meant::{assert_is_meant, assert_may_refuse};

/// How many terms a pattern takes at the start of a list, and what `$x` and `$y` capture.
type Finder = fn(&[Term]) -> Option<(usize, [&[Term]; 2])>;

const REWRITES: [(&str, &str, Finder); 5] = [
    ("a", "acorn", |terms| is_a(&terms[0]).then_some((1, [&[], &[]]))),
    ("($x)", "[1 * $x]", |terms| Some((1, [only_group(&terms[0])?, &[]]))),
    ("a $x", "b: $x", |terms| {
        (terms.len() > 1 && is_a(&terms[0])).then(|| (terms.len(), [&terms[1..], &[]]))
    }),
    ("a", "", |terms| is_a(&terms[0]).then_some((1, [&[], &[]]))),
    ("$x a $y", "$y $x", |terms| {
        (terms.len() > 2 && is_a(&terms[1])).then(|| (terms.len(), [&terms[..1], &terms[2..]]))
    }),
];

/// Rewrites whose template has a part of its pattern again, which is then kept or copied.
const ECHOES: [(&str, &str, Finder); 3] = [
    ("a", "b a", |terms| is_a(&terms[0]).then_some((1, [&[], &[]]))),
    ("a($x)", "[a($x)]", |terms| {
        let inside = only_group(terms.get(1)?).filter(|_| is_a(&terms[0]))?;
        Some((2, [inside, &[]]))
    }),
    ("(a $x)", "b [a $x]", |terms| {
        let inside = only_group(&terms[0]).filter(|inside| inside.len() > 1 && is_a(&inside[0]))?;
        Some((1, [&inside[1..], &[]]))
    }),
];

/// The terms in `term`, if it is parentheses around one group that has some.
fn only_group(term: &Term) -> Option<&[Term]> {
    match &term.kind {
        TermKind::Bracketed(Bracket::Parens, groups) if let [only] = &groups[..] => {
            Some(&only.terms[..]).filter(|terms| !terms.is_empty())
        }
        _ => None,
    }
}

/// The groups in the brackets that parentheses with these groups become.
type Regrouper = fn(&[Group]) -> Vec<Group>;

/// Rewrites of all parentheses, with shapes that repeat.
const REPETITIONS: [(&str, &str, Regrouper); 5] = [
    ("($x, ...)", "[[$x], ...]", |groups| {
        groups.iter().map(|group| listed([group.clone()])).collect()
    }),
    ("($x, ...)", "[a, ($x, ...)]", |groups| {
        let again = Term::bracketed(Bracket::Parens, groups.to_vec());
        vec![Group::new([Term::identifier("a")]), Group::new([again])]
    }),
    ("($x ..., ...)", "[[$x, ...], ...]", |groups| {
        groups.iter().map(|group| listed(group.terms.iter().map(alone))).collect()
    }),
    ("($x $y ..., ...)", "[[$x] [[$y], ...], ...]", |groups| {
        let split = |group: &Group| {
            let rest = group.terms[1..].iter().map(|term| listed([alone(term)]));
            Group::new([listed([alone(&group.terms[0])]).terms, listed(rest).terms].concat())
        };
        groups.iter().map(split).collect()
    }),
    ("($x, ...)", "[a | $x | ...]", |groups| {
        let all = groups.iter().map(|group| Alternative::new([group.clone()]));
        let bars = Some(Term::alternatives(all)).filter(|_| !groups.is_empty());
        vec![Group::new([Term::identifier("a")].into_iter().chain(bars))]
    }),
];

fn alone(term: &Term) -> Group {
    Group::new([term.clone()])
}

fn listed(groups: impl IntoIterator<Item = Group>) -> Group {
    Group::new([Term::bracketed(Bracket::Brackets, groups)])
}

fn is_a(term: &Term) -> bool {
    term.as_atom() == Some(&Atom::Identifier("a".into()))
}

/// A rewrite of any text adds no error, and its text edits give its result. If the text is valid, the
/// result has the tree that was meant and all the comments, and a match is left only for good reason.
pub fn rewrites_harmlessly(document: &Document, choices: &mut Choices<'_>) {
    for (from, to, find) in [choices.pick(&REWRITES), choices.pick(&ECHOES)] {
        let [pattern, template] = [from, to].map(|code| terms_of(code, document));
        check(document, from, to, Rule::Terms { find, pattern, template });
    }
    if document.notation().is_shrubbery() {
        let (from, to, regroup) = choices.pick(&REPETITIONS);
        check(document, from, to, Rule::Parens(regroup));
    }
}

fn check(document: &Document, from: &str, to: &str, rule: Rule) {
    let rewrite = Rewrite::new(Pattern::parse(from, document.notation()).unwrap(), to).unwrap();
    let story = format!("{}: `{from}` to `{to}` in {:?}", document.notation(), document.text());
    let result = match rewrite.apply(document) {
        Ok(result) => result,
        Err(Error::Syntax | Error::TooDeep) if !document.diagnostics().is_empty() => return,
        Err(error) => panic!("{error}: {story}"),
    };
    let text = result.document.text();
    assert!(result.document.diagnostics().len() <= document.diagnostics().len(), "{story}");
    assert_eq!(
        TextEdit::apply_all(document.text(), &result.edits).as_deref(),
        Some(text),
        "{story}"
    );
    if document.diagnostics().is_empty() {
        check_valid(
            document,
            &result,
            Reference { rule, left: Vec::new(), matches: Vec::new() },
            &story,
        );
    }
}

fn check_valid(document: &Document, result: &Rewritten, mut reference: Reference, story: &str) {
    let left: Vec<_> = result.left.iter().map(|(range, _)| *range).collect();
    let tree = lower(document);
    for (range, error) in &result.left {
        // With only the matches around it that were made, and perhaps the other matches that were left.
        let mut meant = |left: Vec<TextRange>| {
            reference.left = left;
            Tree::new(tree.notation, reference.groups(&tree.groups))
        };
        let alone = meant(left.iter().copied().filter(|other| other != range).collect());
        let together = meant(
            left.iter()
                .copied()
                .filter(|other| other.contains_range(*range) && other != range)
                .collect(),
        );
        assert_may_refuse(document, *range, error, &[alone, together], story);
    }
    (reference.left, reference.matches) = (left, Vec::new());
    let meant = Tree::new(tree.notation, reference.groups(&tree.groups));
    assert_is_meant(&result.document, meant, story);
    let mut comments = Expected::default();
    reference.matches.iter().for_each(|&range| comments.disturb(document, range));
    if let Some(fault) = comments.fault(document, &result.document) {
        panic!("{fault}: {story} gave {:?}", result.document.text());
    }
}

fn terms_of(code: &str, document: &Document) -> Vec<Term> {
    let notation = if document.notation().is_shrubbery() {
        shrub_syntax::Notation::Shrubbery
    } else {
        document.notation()
    };
    let tree = lower(&Document::parse(format!("({code})"), notation));
    let TermKind::Bracketed(_, groups) = &tree.groups[0].terms[0].kind else {
        panic!("{code} is in parentheses")
    };
    groups.iter().flat_map(|group| group.terms.clone()).collect()
}

#[derive(Clone)]
enum Rule {
    Terms { find: Finder, pattern: Vec<Term>, template: Vec<Term> },
    Parens(Regrouper),
}

/// Rewrites a group tree.
struct Reference {
    rule: Rule,
    /// The matches to leave.
    left: Vec<TextRange>,
    /// Those that have been rewritten.
    matches: Vec<TextRange>,
}

impl Reference {
    fn groups(&mut self, groups: &[Group]) -> Vec<Group> {
        let rewritten = groups.iter().map(|group| Group::new(self.terms(&group.terms)));
        rewritten.filter(|group| !group.terms.is_empty()).collect()
    }

    fn terms(&mut self, terms: &[Term]) -> Vec<Term> {
        match self.rule.clone() {
            Rule::Terms { find, pattern, template } => self.runs(terms, find, &pattern, &template),
            Rule::Parens(regroup) => terms.iter().map(|term| self.parens(term, regroup)).collect(),
        }
    }

    fn parens(&mut self, term: &Term, regroup: Regrouper) -> Term {
        let inside = map_groups(term, &mut |groups| self.groups(groups));
        match (&inside.kind, term.range) {
            (TermKind::Bracketed(Bracket::Parens, groups), Some(range))
                if !self.left.contains(&range) =>
            {
                self.matches.push(range);
                Term::bracketed(Bracket::Brackets, regroup(groups))
            }
            _ => inside,
        }
    }

    fn runs(
        &mut self,
        mut terms: &[Term],
        find: Finder,
        pattern: &[Term],
        template: &[Term],
    ) -> Vec<Term> {
        let mut result = Vec::new();
        while !terms.is_empty() {
            let Some((length, captures)) = find(terms) else {
                result.push(map_groups(&terms[0], &mut |groups| self.groups(groups)));
                terms = &terms[1..];
                continue;
            };
            let range = terms[0].range.unwrap().cover(terms[length - 1].range.unwrap());
            let captures = captures.map(|capture| self.terms(capture));
            if self.left.contains(&range) {
                result.extend(filled(pattern, &captures));
            } else {
                self.matches.push(range);
                result.extend(filled(template, &captures));
            }
            terms = &terms[length..];
        }
        result
    }
}

fn map_groups(term: &Term, map: &mut dyn FnMut(&[Group]) -> Vec<Group>) -> Term {
    match &term.kind {
        TermKind::Bracketed(bracket, groups) => Term::bracketed(*bracket, map(groups)),
        TermKind::Block(groups) => Term::block(map(groups)),
        TermKind::Alternatives(all) => {
            Term::alternatives(all.iter().map(|one| Alternative::new(map(&one.groups))))
        }
        _ => term.clone(),
    }
}

fn filled(template: &[Term], captures: &[Vec<Term>; 2]) -> Vec<Term> {
    let fill = |term: &Term| match term.as_atom() {
        Some(Atom::Operator(name)) if name == "$" => Vec::new(),
        Some(Atom::Identifier(name)) if matches!(name.as_str(), "x" | "$x") => captures[0].clone(),
        Some(Atom::Identifier(name)) if matches!(name.as_str(), "y" | "$y") => captures[1].clone(),
        _ => vec![map_groups(term, &mut |groups| {
            groups.iter().map(|group| Group::new(filled(&group.terms, captures))).collect()
        })],
    };
    template.iter().flat_map(fill).collect()
}
