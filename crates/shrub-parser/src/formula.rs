//! Formulas with vertical stacking.
//!
//! The tree holds what the default operators make of the layout: each entry of a stack is a group, and a
//! stack within an expression is a block with no `:`. Operators stay flat, so a chain of any length adds no
//! depth. `shrub-enforest` groups them, and says what is wrong with them.

use std::cmp::Ordering::{Equal, Greater, Less};

use crate::SyntaxKind::{self, *};
use crate::column::{Column, ColumnRule};
use crate::definition::Definition;
use crate::engine::{Input, Lexeme, Lexicon, Strings, Token};
use crate::shrubbery2019::{is_operator_character, lex_with};
use crate::{Code, Output, layout};

type Parser<'t> = crate::engine::Parser<'t, Formula>;

pub(crate) const FORMULA: Definition = Definition {
    name: "formula",
    extension: Some("formula"),
    columns: Formula::COLUMNS,
    lex: |text, previous| Formula.lex(text, 0, previous),
    parse,
};

struct Formula;

impl Lexicon for Formula {
    const COLUMNS: ColumnRule = ColumnRule::TabStops;
    const HAS_HEADER: bool = false;

    fn lex(&self, text: &str, start: usize, _: SyntaxKind) -> Lexeme {
        match lex_with(&text[start..], Strings::EndWithLine, is_operator_character) {
            mark @ Lexeme { kind: Colon | Bar | Semicolon | Backslash, .. } => {
                Lexeme { kind: Operator, ..mark }
            }
            other => other,
        }
    }
}

fn parse(input: Input<'_>) -> Output {
    Parser::run(input, Formula, |p| sequence(p, None, Holder::Delimited))
}

#[derive(Clone, Copy, PartialEq)]
enum Holder {
    /// The file or a bracket, which must take in whatever comes before its end.
    Delimited,
    Block,
}

/// The mark that `first` leaves, if an expression of precedence zero starts with it.
fn mark(p: &Parser<'_>, first: Token, active: Option<Column>) -> Option<Column> {
    let is_further = active.is_none_or(|active| p.compare(first.column(), active) == Some(Greater));
    (first.starts_line() && is_further).then(|| first.column())
}

fn ends_stack(p: &Parser<'_>, next: Token) -> bool {
    next.kind == Comma || layout::ends_sequence(p, next)
}

/// Whether `token` can only carry on an `if`.
fn is_branch(p: &Parser<'_>, token: Token) -> bool {
    matches!(p.spelling(token), "then" | "else" | "{")
}

fn sequence(p: &mut Parser<'_>, outer: Option<Column>, holder: Holder) {
    while let first = p.peek()
        && !layout::ends_sequence(p, first)
    {
        if first.kind == Comma {
            if p.layout.nesting == 0 {
                p.reject(
                    first,
                    Code::MisplacedComma,
                    "a `,` separates expressions only inside brackets",
                );
            } else {
                p.bump();
            }
            continue;
        }
        let own = mark(p, first, outer);
        loop {
            if own.is_none() || !layout::skip_groups(p) {
                group(p, own, own.or(outer), holder);
            }
            let next = p.peek();
            let is_stacked = next.starts_line()
                && own.is_some_and(|own| p.compare(next.column(), own) == Some(Equal));
            if !is_stacked || ends_stack(p, next) || is_branch(p, next) {
                break;
            }
        }
        if holder == Holder::Block {
            return;
        }
    }
}

/// What the terms so far call for.
#[derive(Clone, Copy, PartialEq)]
enum Awaited {
    Nothing,
    Operand,
    /// An expression of precedence zero, which may leave a mark.
    Expression,
}

/// How far an `if` has come.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Condition,
    Consequent,
}

/// `own` is the mark of the stack that the group is an entry of.
fn group(p: &mut Parser<'_>, own: Option<Column>, active: Option<Column>, holder: Holder) {
    let (node, mut ifs) = (p.start(Group), Vec::new());
    let mut awaited = term(p, active, &mut ifs);
    while let next = p.peek()
        && !ends_stack(p, next)
    {
        let side = own.filter(|_| next.starts_line()).and_then(|own| p.compare(next.column(), own));
        let has_ended = match p.spelling(next) {
            _ if awaited != Awaited::Nothing => false,
            "then" | "{" => holder == Holder::Block && !ifs.contains(&Part::Condition),
            "else" => {
                holder == Holder::Block
                    && (ifs.last() != Some(&Part::Consequent) || side == Some(Less))
            }
            _ => side == Some(Equal) || side == Some(Less) && holder == Holder::Block,
        };
        if has_ended {
            break;
        } else if awaited == Awaited::Expression
            && !is_branch(p, next)
            && mark(p, next, active).is_some()
        {
            let block = p.start(Block);
            layout::nested(p, |p| sequence(p, active, Holder::Block));
            block.complete(p);
            awaited = Awaited::Nothing;
        } else {
            awaited = term(p, active, &mut ifs);
        }
    }
    node.complete(p);
}

fn term(p: &mut Parser<'_>, active: Option<Column>, ifs: &mut Vec<Part>) -> Awaited {
    let next = p.peek();
    let spelling = p.spelling(next);
    match spelling {
        "if" => ifs.push(Part::Condition),
        "then" | "{" => {
            while ifs.pop() == Some(Part::Consequent) {}
            ifs.push(Part::Consequent);
        }
        "else" => drop(ifs.pop()),
        _ => {}
    }
    match next.kind {
        kind if kind.is_opener() => {
            layout::free_bracket(p, |p| sequence(p, active, Holder::Delimited))
        }
        kind if kind.is_closer() => layout::stray_closer(p, next),
        _ => p.bump(),
    }
    if spelling == "{"
        && let next = p.peek()
        && p.spelling(next) != "else"
    {
        ifs.pop();
    }
    match spelling {
        "if" | "then" | "else" | ":" => Awaited::Expression,
        // A pattern's `...` is not waiting for anything.
        _ if next.kind == Operator && spelling != "..." => Awaited::Operand,
        _ => Awaited::Nothing,
    }
}
