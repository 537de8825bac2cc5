//! The value of a token.

use shrub_literal::{read_datum, unescape_bytes, unescape_string};
use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::green::Token;
use shrub_syntax::{Code, Diagnostic};

use super::dialect::Literals;
use super::{Lowering, located, relatives, unreadable};
use crate::{Atom, Term, TermKind};

impl Lowering<'_> {
    pub(super) fn atom(&self, token: Token<'_>) -> Term {
        let (text, range) = (token.text(), token.range());
        let is_lexical = |error: &Diagnostic| {
            matches!(
                error.code,
                Code::InvalidOperator
                    | Code::InvalidEscape
                    | Code::InvalidDatum
                    | Code::UnclosedString
            )
        };
        if !self.diagnostics.is_empty() && self.errors_in(range).iter().any(is_lexical) {
            return unreadable(text, range);
        }
        let kind = token.kind();
        let (atom, is_spelled) = match self.dialect.literals {
            Literals::Bangra => (relatives::bangra(kind, text), kind == Number),
            Literals::Tuplex => (relatives::tuplex(kind, text), kind == Number),
            Literals::AnyEscape if kind == String => {
                let body = quoted(text).unwrap_or(text);
                (
                    Some(Atom::String(
                        unescape_string(body).map_or_else(|_| body.into(), Into::into),
                    )),
                    true,
                )
            }
            Literals::Racket | Literals::AnyEscape => (value(kind, text), false),
        };
        match atom {
            Some(atom) => Term {
                spelling: is_spelled.then(|| text.into()),
                ..located(TermKind::Atom(atom), range)
            },
            None => unreadable(text, range),
        }
    }
}

fn quoted(text: &str) -> Option<&str> {
    text.strip_prefix('"')?.strip_suffix('"')
}

#[inline]
fn value(kind: SyntaxKind, text: &str) -> Option<Atom> {
    Some(match kind {
        Identifier => Atom::Identifier(text.into()),
        Operator => Atom::Operator(text.into()),
        Keyword => Atom::Keyword(text[1..].into()),
        Number => Atom::from_number(text)?,
        String => Atom::String(unescape_string(quoted(text)?).ok()?.into()),
        ByteString => Atom::Bytes(unescape_bytes(quoted(&text[1..])?).ok()?.into()),
        Boolean => Atom::Boolean(text == "#true"),
        Void => Atom::Void,
        Escape => match read_datum(text.split_once('{')?.1).ok()?.0 {
            Atom::Identifier(name) if text.starts_with('~') => Atom::Keyword(name),
            atom => atom,
        },
        _ => return None,
    })
}
