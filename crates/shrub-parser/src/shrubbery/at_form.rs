//! At-forms: `@`, a command, arguments and texts, with nothing between them.

use super::Parser;
use super::group::{self, Group};
use super::lexer::{identifier_length, is_operator_character};
use super::text::{self, Fences};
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

/// The part that an at-form ends with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LastPart {
    Command(Ending),
    Arguments,
    Text,
}

impl LastPart {
    pub(super) fn ending(self) -> Ending {
        match self {
            LastPart::Command(ending) => ending,
            LastPart::Arguments | LastPart::Text => Ending::Other,
        }
    }
}

/// Where an at-form stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// Its `@` is the next token.
    Code,
    /// Its `@`, with any prefix, is the next `escape_length` bytes.
    Text { escape_length: usize },
}

pub(super) fn at_form(p: &mut Parser<'_>, place: Place) -> LastPart {
    let node = p.start(AtForm);
    let at = match place {
        Place::Code => {
            let at = p.peek();
            p.bump();
            at
        }
        Place::Text { escape_length } => p.bump_raw(At, escape_length),
    };
    let last = if Fences::opened_by(p.rest()).is_some() {
        Some(arguments_and_texts(p, at, Ending::Other))
    } else {
        command(p, at, place)
    };
    node.complete(p);
    last.unwrap_or(LastPart::Command(Ending::Other))
}

/// Parses the terms after an at-form in code that Rhombus still holds to the rules of arguments: a bracket on
/// the line of a bare command, as in `@f (a⏎b)`, and one after a text and at most one term, as in `@f{a} + [b]`.
pub(super) fn terms_after(p: &mut Parser<'_>, group: &mut Group, last: LastPart) {
    match last {
        LastPart::Command(Ending::Other) => {}
        LastPart::Text if group::has_ended(p, group) => return,
        LastPart::Text => match p.peek().kind {
            OpenBracket | OpenBrace | OpenQuote => group::bracketed(p),
            kind if kind.is_atom() => {
                p.bump();
                group.has_atom = true;
            }
            _ => {}
        },
        LastPart::Command(Ending::Block) | LastPart::Arguments => return,
    }
    let next = p.peek();
    match next.kind {
        _ if next.line_start != p.cursor().line_start => {}
        OpenParen => {
            layout::bracketed(p, Delimiters { node: Parens, body: Body::CommasOrLines });
        }
        OpenBracket => p.error(next, |_| {
            let message = "a `[` this close after an at-form is taken for its arguments";
            Diagnostic::new(Code::InvalidAtForm, next.range(), message)
                .with_help("put the at-form in parentheses")
        }),
        _ => {}
    }
}

/// Parses a command and what follows it. `None` if there is no command.
fn command(p: &mut Parser<'_>, at: Token, place: Place) -> Option<LastPart> {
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
            return Some(LastPart::Command(closed_splice(p)));
        }
        OpenGuillemet => {
            p.peek();
            let node = p.start(AtSplice);
            ending = spliced_group(p);
            node.complete(p);
        }
        Identifier => dotted_name(p),
        OpenQuote if place == Place::Code && closes_quotes(p) => {
            let message = "`@` needs a command or `{` directly after it";
            p.error(at, |_| Diagnostic::new(Code::InvalidAtForm, at.range(), message));
            return None;
        }
        OpenParen => {
            group::bracketed(p);
            // With any `»` directly inside, as in `@(a:«b»)`, the at-form ends as `@(«…»)` does.
            if p.layout.last_held_guillemets {
                return Some(LastPart::Command(Ending::Other));
            }
        }
        _ if first.is_opener() => group::bracketed(p),
        _ => p.bump(),
    }
    p.unpeek();
    forbid_brackets(p);
    let last = arguments_and_texts(p, at, ending);
    if first == Escape && matches!(last, LastPart::Command(_)) {
        token_after_datum(p, place);
    }
    Some(last)
}

fn closes_quotes(p: &mut Parser<'_>) -> bool {
    let quote = p.peek();
    layout::ends_sequence(p, quote)
}

/// Rhombus reads what touches a bare `@#{…}` as one token of code, outside any bracket.
fn token_after_datum(p: &mut Parser<'_>, place: Place) {
    if p.rest().is_empty() || p.lexicon.lex(p.text, p.offset().into(), Escape).kind.is_trivia() {
        return;
    }
    let next = p.peek();
    let in_text = place != Place::Code;
    let is_named_escape = next.kind == At && !p.rest()[1..].starts_with(['(', '[', '{', '«']);
    if next.kind.is_closer()
        || next.kind == OpenQuote && closes_quotes(p)
        || in_text && (next.kind == OpenQuote || is_named_escape || next.flaw.is_some())
    {
        p.error(next, |_| {
            Diagnostic::new(Code::InvalidAtForm, next.range(), "this cannot touch `@#{…}`")
                .with_help("write the at-form as `@(«#{…}»)`")
        });
    } else if in_text && next.kind.is_atom() {
        p.bump();
    }
    p.unpeek();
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

fn arguments_and_texts(p: &mut Parser<'_>, at: Token, command: Ending) -> LastPart {
    let end_of_command = p.offset();
    if p.rest().starts_with('(') {
        layout::bracketed(p, Delimiters { node: AtArguments, body: Body::CommasOrLines });
        p.unpeek();
    }
    let end_of_arguments = p.offset();
    text::texts(p);
    if p.offset() == end_of_command {
        return LastPart::Command(command);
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
    if p.offset() == end_of_arguments { LastPart::Arguments } else { LastPart::Text }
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
