//! At-forms: `@`, a command, arguments and texts, with nothing between them.

use super::lexer::{identifier_length, is_operator_character};
use super::text::{self, Fences};
use super::{Parser, group};
use crate::SyntaxKind::*;
use crate::engine::{Gap, Lexicon, Token};
use crate::layout::{self, Body, Delimiters};
use crate::{Code, Diagnostic};

/// What the last term of an at-form or a group is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    Block,
    Other,
}

/// Parses the at-form whose `@`, with any prefix, is the next `length` bytes of text or the next token.
pub(super) fn at_form(p: &mut Parser<'_>, length: usize) -> Ending {
    let node = p.start(AtForm);
    let at = p.bump_at(length);
    let ending = if Fences::opened_by(p.rest()).is_some() {
        Some(arguments_and_texts(p, at, Ending::Other))
    } else {
        command(p, at)
    };
    node.complete(p);
    ending.unwrap_or(Ending::Other)
}

impl Parser<'_> {
    fn bump_at(&mut self, length: usize) -> Token {
        match self.looked_at() {
            Some(at) => {
                self.bump();
                at
            }
            None => self.bump_raw(At, length),
        }
    }
}

/// Parses a command and what follows it. `None` if there is no command.
fn command(p: &mut Parser<'_>, at: Token) -> Option<Ending> {
    let first = p.lexicon.lex_touching(p.text, at);
    let Some(first) = first.filter(|kind| kind.is_atom() || kind.is_opener()) else {
        p.error(at, |p| {
            let invalid = Diagnostic::new(
                Code::InvalidAtForm,
                at.range(),
                "`@` needs a command or `{` directly after it",
            );
            match p.rest().starts_with("//") {
                true => invalid.with_help("`@//` is a comment only in text; in code, write `//`"),
                false => invalid.with_help("in text, write a literal `@` as `@\"@\"`"),
            }
        });
        return None;
    };
    let mut ending = Ending::Other;
    match first {
        OpenParen if p.rest().starts_with("(«") => {
            let ending = closed_splice(p);
            forbid_brackets(p);
            return Some(ending);
        }
        OpenGuillemet => {
            p.peek();
            let node = p.start(AtSplice);
            ending = spliced_group(p);
            node.complete(p);
        }
        Identifier => dotted_name(p),
        _ if first.is_opener() => group::bracketed(p),
        _ => p.bump(),
    }
    p.unpeek();
    forbid_brackets(p);
    Some(arguments_and_texts(p, at, ending))
}

impl super::Today {
    /// The kind of the token that touches the end of `before`.
    fn lex_touching(&self, text: &str, before: Token) -> Option<crate::SyntaxKind> {
        let start = before.end as usize;
        // Lexing a comment here could read far into what is really text.
        let is_code = start < text.len() && !text[start..].starts_with("/*");
        is_code.then(|| self.lex(text, start, before.kind).kind)
    }
}

/// Identifiers with operators between them, as in `@list.first`.
fn dotted_name(p: &mut Parser<'_>) {
    p.bump();
    while p.rest().starts_with(|c| is_operator_character(c) || c == '#')
        && Fences::opened_by(p.rest()).is_none()
    {
        let rest = p.rest();
        if rest.starts_with("/*")
            || rest.starts_with("//")
            || rest.starts_with('#') && !rest[1..].starts_with(['\'', ',', ';', ':', '|'])
        {
            return;
        }
        let operator = p.peek();
        let after = &p.text[operator.end as usize..];
        if operator.kind != Operator
            || identifier_length(after.strip_prefix("#%").unwrap_or(after)).is_none()
        {
            return p.unpeek();
        }
        p.bump();
        p.bump();
    }
}

fn arguments_and_texts(p: &mut Parser<'_>, at: Token, command: Ending) -> Ending {
    let end_of_command = p.offset();
    if p.rest().starts_with('(') {
        layout::bracketed(p, Delimiters { node: AtArguments, body: Body::CommasOrLines });
        p.unpeek();
    }
    text::texts(p);
    if p.offset() == end_of_command {
        return command;
    }
    if command == Ending::Block {
        p.error(at, |_| {
            Diagnostic::new(
                Code::TermAfterBlock,
                at.range(),
                "a command that ends in a block takes no arguments or text",
            )
        });
    }
    Ending::Other
}

/// `(«…»)`, after which nothing belongs to the at-form.
fn closed_splice(p: &mut Parser<'_>) -> Ending {
    let opener = p.peek();
    let node = p.start(AtSplice);
    p.bump();
    let ending = spliced_group(p);
    p.unpeek();
    if p.rest().starts_with(')') {
        p.bump();
    } else {
        p.error(opener, |p| {
            Diagnostic::new(
                Code::UnclosedBracket,
                opener.range(),
                "this `(«` is not closed by `»)`",
            )
            .with_related(text_size::TextRange::empty(p.offset()), "expected `)` here")
        });
    }
    node.complete(p);
    ending
}

/// `«…»` around one group.
fn spliced_group(p: &mut Parser<'_>) -> Ending {
    let opener = p.peek();
    p.lexicon.last_group = Ending::Other;
    if layout::delimited(p, Body::Commas) != 1 {
        p.error(opener, |_| {
            Diagnostic::new(
                Code::InvalidAtForm,
                opener.range(),
                "`«…»` after `@` must hold exactly one group",
            )
        });
    }
    p.lexicon.last_group
}

/// Racket's at-forms take their arguments in brackets, so that is a likely mistake.
fn forbid_brackets(p: &mut Parser<'_>) {
    if p.rest().starts_with('[') {
        let bracket = p.peek();
        debug_assert_eq!(bracket.gap, Gap::SameLine);
        p.error(bracket, |_| {
            Diagnostic::new(
                Code::InvalidAtForm,
                bracket.range(),
                "the arguments of an at-form go in `(…)`, not `[…]`",
            )
        });
        p.unpeek();
    }
}
