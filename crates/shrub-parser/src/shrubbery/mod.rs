//! Today's shrubbery: the reader of Rhombus.

mod alternatives;
mod at_form;
mod block;
mod group;
mod group_comment;
mod lexer;
mod text;

use crate::Output;
use crate::SyntaxKind::{Bar, GroupComment, OpenGuillemet, Splice};
use crate::column::Column;
use crate::definition::Definition;
use crate::engine::{Gap, Input, Lexicon, Token};
use crate::layout::{self, Body, Grammar, Scope};

type Parser<'t> = crate::engine::Parser<'t, Today>;

pub(crate) const SHRUBBERY: Definition = Definition {
    name: "shrubbery",
    extension: Some("rhm"),
    columns: Today::COLUMNS,
    lex: |text, previous| Today::new(Variant::STANDARD).lex(text, 0, previous),
    parse: |input| parse_code(input, Variant::STANDARD),
};

pub(crate) const SHRUBBERY_TEXT: Definition = Definition {
    name: "shrubbery-text",
    extension: None,
    parse: |input| Parser::run(input, Today::new(Variant::STANDARD), text::document),
    ..SHRUBBERY
};

pub(crate) const SHPLAIT: Definition = Definition {
    name: "shplait",
    extension: None,
    lex: |text, previous| Today::new(Variant::SHPLAIT).lex(text, 0, previous),
    parse: |input| parse_code(input, Variant::SHPLAIT),
    ..SHRUBBERY
};

fn parse_code(input: Input<'_>, variant: Variant) -> Output {
    Parser::run(input, Today::new(variant), |p| _ = layout::sequence(p, Body::Top, None))
}

/// The choices that a language may make about operators.
#[derive(Clone, Copy)]
pub(crate) struct Variant {
    allows_operator: fn(&str) -> bool,
    pub(crate) continues_line: fn(&str) -> bool,
}

impl Variant {
    pub(crate) const STANDARD: Variant =
        Variant { allows_operator: |_| true, continues_line: |_| true };

    pub(crate) const SHPLAIT: Variant = Variant {
        allows_operator: |name| name == "||" || !name.starts_with('|'),
        continues_line: |name| !matches!(name, "$" | "..."),
    };
}

pub(crate) struct Today {
    variant: Variant,
    /// How the last group that counts has ended.
    last_group: at_form::Ending,
    /// The nesting directly inside the innermost block, if a `:` opened it.
    colon_block: Option<usize>,
    /// The end of the last `:«…»` that held the alternatives of its group.
    alternatives_in_armor: Option<u32>,
}

impl Today {
    pub(crate) fn new(variant: Variant) -> Self {
        Today {
            variant,
            last_group: at_form::Ending::Other,
            colon_block: None,
            alternatives_in_armor: None,
        }
    }
}

impl Grammar for Today {
    const IS_2019: bool = false;

    /// A `#//` at the end of a line, or before a `|` within a line, has no column of its own.
    #[inline(always)]
    fn lead(p: &mut Parser<'_>) -> Token {
        let next = p.peek();
        if next.kind == GroupComment {
            Token { shifted: false, ..lead_after_comment(p) }
        } else {
            next
        }
    }

    #[inline(always)]
    fn group(p: &mut Parser<'_>, column: Column, scope: Scope) -> bool {
        group::group(p, column, scope)
    }

    #[inline(always)]
    fn only_atom(p: &mut Parser<'_>) {
        p.bump();
        p.lexicon.last_group = at_form::Ending::Other;
    }

    fn splice(p: &mut Parser<'_>) -> Option<usize> {
        let semicolon = p.peek();
        let after = p.token_after(semicolon);
        (after.kind == OpenGuillemet && after.gap == Gap::SameLine).then(|| {
            let splice = p.start(Splice);
            p.bump();
            let groups = layout::delimited(p, Body::Armored);
            splice.complete(p);
            groups
        })
    }
}

#[cold]
fn lead_after_comment(p: &mut Parser<'_>) -> Token {
    let comment = p.peek();
    match p.token_after(comment) {
        after if after.starts_line() && !after.kind.is_closer() && after.start < after.end => after,
        after if after.kind == Bar && !(comment.starts_line() && after.gap == Gap::SameLine) => {
            Token { gap: comment.gap, ..after }
        }
        _ => comment,
    }
}
