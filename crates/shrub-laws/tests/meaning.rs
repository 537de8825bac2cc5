//! The fifth law: where the language is known, a rewrite gives the expression tree that it meant.
//!
//! The meant tree is made by substituting in a generated one, so no parser has a part in it.

use std::sync::Arc;

use shrub_edit::{Pattern, Rewrite};
use shrub_enforest::language::{Language, enforest_with};
use shrub_enforest::{Expr, Kind};
use shrub_group::Bracket;
use shrub_laws::{Choices, for_all};
use shrub_rhombus::Languages;
use shrub_syntax::{Document, Notation};

/// The last two are declared by the program, and not at all.
const INFIX: &[&str] =
    &["+", "-", "*", "**", "div", "++", "==", "<", "&&", "||", "|>", "<*>", "<?>"];
const DECLARATION: &str = "operator (a <*> b):\n  ~weaker_than: *\n  ~stronger_than: +\n  a\n";

#[derive(Clone, Debug, PartialEq)]
enum Tree {
    Name(&'static str),
    Node(Head, Vec<Tree>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Head {
    Infix(&'static str),
    Prefix(&'static str),
    Call(&'static str),
    Member,
    Index,
    If,
}

impl Head {
    fn any(choices: &mut Choices<'_>) -> Head {
        match choices.below(10) {
            0..=4 => Head::Infix(choices.pick(INFIX)),
            5 => Head::Prefix(choices.pick(&["-", "!"])),
            6 | 7 => Head::Call(choices.pick(&["f", "g"])),
            _ => choices.pick(&[Head::Member, Head::Index, Head::If]),
        }
    }

    fn arity(self) -> usize {
        match self {
            Head::Prefix(_) | Head::Member | Head::Call("f") => 1,
            Head::If => 3,
            _ => 2,
        }
    }
}

impl Tree {
    /// One of `names` at each leaf. `common` is a likely head.
    fn any(choices: &mut Choices<'_>, depth: usize, names: &[&'static str], common: Head) -> Tree {
        if depth == 0 || choices.below(5) == 0 {
            return Tree::Name(choices.pick(names));
        }
        let head = if choices.one_in(3) { common } else { Head::any(choices) };
        Tree::Node(
            head,
            (0..head.arity()).map(|_| Tree::any(choices, depth - 1, names, common)).collect(),
        )
    }

    /// Its text. `encloses` is asked about each operand in turn.
    fn write(&self, encloses: &mut dyn FnMut() -> bool) -> String {
        let (head, operands) = match self {
            Tree::Name(name) => return name.to_string(),
            Tree::Node(head, operands) => (head, operands),
        };
        let operand = |operand: &Tree| match operand {
            Tree::Node(..) if encloses() => format!("({})", operand.write(encloses)),
            _ => operand.write(encloses),
        };
        let parts: Vec<_> = operands.iter().map(operand).collect();
        match head {
            Head::Infix(name) => parts.join(&format!(" {name} ")),
            Head::Prefix(name) => format!("{name} {}", parts[0]),
            Head::Call(name) => format!("{name}({})", parts.join(", ")),
            Head::Member => format!("{}.size", parts[0]),
            Head::Index => format!("{}[{}]", parts[0], parts[1]),
            Head::If => format!("if {}", parts.join(" | ")),
        }
    }

    /// Its text, without those parentheses that `drops` picks and that it is read the same without.
    fn text(&self, drops: &mut dyn FnMut() -> bool) -> String {
        let written = |kept: &[bool]| {
            let mut kept = kept.iter().copied();
            self.write(&mut || kept.next().unwrap_or(true))
        };
        let enclosed = written(&[]);
        let (meant, mut kept) = (meaning(&enclosed), vec![true; enclosed.matches('(').count()]);
        for index in 0..kept.len() {
            kept[index] = !drops();
            if meaning(&written(&kept)) != meant {
                kept[index] = true;
            }
        }
        written(&kept)
    }

    /// With each node that has the head `old` made into `new`, whose holes are its operands.
    fn rewritten(&self, old: Head, new: &Tree) -> Tree {
        let Tree::Node(head, operands) = self else { return self.clone() };
        let operands: Vec<_> = operands.iter().map(|operand| operand.rewritten(old, new)).collect();
        if *head == old { new.filled(&operands) } else { Tree::Node(*head, operands) }
    }

    fn filled(&self, captures: &[Tree]) -> Tree {
        match self {
            Tree::Name(name) => {
                HOLES.iter().position(|hole| hole == name).map_or(self, |at| &captures[at]).clone()
            }
            Tree::Node(head, operands) => {
                Tree::Node(*head, operands.iter().map(|one| one.filled(captures)).collect())
            }
        }
    }
}

const HOLES: [&str; 3] = ["$x", "$y", "$z"];

/// The tree of the last group of `code`, without parentheses. `None` if it is not valid.
fn meaning(code: &str) -> Option<String> {
    fn write(expression: Expr<'_>) -> String {
        let operands: Vec<_> = expression.operands().map(write).collect();
        match (expression.kind(), &operands[..]) {
            (Kind::Bracketed(Bracket::Parens), [only]) => only.clone(),
            (kind, _) => format!("{kind:?}[{}]", operands.join(" ")),
        }
    }
    let document =
        Document::parse(format!("{DECLARATION}{}", code.replace('$', "")), Notation::Shrubbery);
    let forest = enforest_with(&document, &*Languages::default().grammar(&document)?);
    forest.expressions().last().map(write).filter(|_| document.diagnostics().is_empty())
}

#[test]
fn a_rewrite_gives_the_expression_that_it_meant() {
    let changed = std::cell::Cell::new(0);
    for_all(1200, |choices| {
        let old = Head::any(choices);
        let holes = &HOLES[..old.arity()];
        let pattern = Tree::Node(old, holes.iter().map(|hole| Tree::Name(hole)).collect());
        let template = Tree::any(choices, 2, &[holes, &["k"]].concat(), Head::Infix("*"));
        let tree = Tree::any(choices, 3, &["a", "b", "c"], old);
        let (before, after) =
            choices.pick(&[("", ""), ("def v = ", ""), ("run(~with: ", ")"), ("check ", " ~is 1")]);
        let place = |text: String| {
            // A form would take in the words after it.
            let is_open = text.contains("if ") && !after.is_empty();
            if is_open {
                format!("{before}({text}){after}")
            } else {
                format!("{before}{text}{after}")
            }
        };
        let code = place(tree.text(&mut || !choices.one_in(4)));
        let (pattern, text) = (pattern.text(&mut || true), template.text(&mut || true));

        let compiled = Pattern::parse(&pattern, Notation::Shrubbery).unwrap();
        let rewrite =
            Rewrite::new(compiled.in_language(Arc::new(Languages::default())), &text).unwrap();
        let document = Document::parse(format!("{DECLARATION}{code}"), Notation::Shrubbery);
        let result = rewrite.apply(&document).unwrap();
        let result_code = &result.document.text()[DECLARATION.len()..];
        let story = format!("`{pattern}` to `{text}` in `{code}` gave `{result_code}`");
        assert_eq!(result.refusals, [], "{story}");
        let meant = place(tree.rewritten(old, &template).write(&mut || true));
        assert!(meaning(&meant).is_some_and(|tree| !tree.contains("Unknown")), "{meant}");
        assert_eq!(meaning(result_code), meaning(&meant), "{story}");
        changed.set(changed.get() + usize::from(result.count > 0));
    });
    assert!(changed.get() > 0, "no case had a match");
}
