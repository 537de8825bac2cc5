//! Splits text into lists and atoms, whatever they mean.

use std::fmt;

use shrub_literal::read_datum;
use shrub_syntax::MAX_NESTING;

use crate::Atom;

/// Each level of a tree takes up to three lists, as in `(group (alts (block …)))`.
const MOST_LISTS: usize = 3 * MAX_NESTING + 3;

/// A list or an atom.
#[doc(hidden)]
#[derive(Debug)]
pub struct Sexp<'a> {
    /// Its text, which for a list is only the `(`.
    pub spelling: &'a str,
    pub content: Content<'a>,
    offset: usize,
}

#[doc(hidden)]
#[derive(Debug)]
pub enum Content<'a> {
    Atom(Atom),
    List(Vec<Sexp<'a>>),
}

/// Why some text is not the S-expression of a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SexpError {
    offset: usize,
    message: String,
}

impl SexpError {
    /// Where it went wrong, in bytes.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

impl fmt::Display for SexpError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for SexpError {}

impl<'a> Sexp<'a> {
    /// All the data in `text`. A `'` before one of them is passed over, since Racket prints one there.
    pub fn read_all(text: &'a str) -> Result<Vec<Sexp<'a>>, SexpError> {
        // The lists that are open, with the data before each.
        let (mut open, mut data) = (Vec::new(), Vec::new());
        let mut rest = skip_space(text);
        while !rest.is_empty() {
            let offset = text.len() - rest.len();
            let error = |message: &str| SexpError { offset, message: message.into() };
            let mut length = 1;
            match rest.as_bytes()[0] {
                b'\'' if open.is_empty() => {}
                b'(' if open.len() == MOST_LISTS => return Err(error("the lists nest too deep")),
                b'(' => open.push((offset, std::mem::take(&mut data))),
                b')' => {
                    let (offset, before) =
                        open.pop().ok_or_else(|| error("this `)` closes nothing"))?;
                    let content = Content::List(std::mem::replace(&mut data, before));
                    data.push(Sexp { spelling: "(", content, offset });
                }
                _ => {
                    let atom;
                    (atom, length) = read_atom(rest).map_err(|reason| error(&reason))?;
                    data.push(Sexp {
                        spelling: &rest[..length],
                        content: Content::Atom(atom),
                        offset,
                    });
                }
            }
            rest = skip_space(&rest[length..]);
        }
        match open.pop() {
            Some((offset, _)) => {
                Err(SexpError { offset, message: "this `(` is never closed".into() })
            }
            None => Ok(data),
        }
    }

    pub(super) fn read_one(text: &'a str) -> Result<Sexp<'a>, SexpError> {
        let mut all = Sexp::read_all(text)?.into_iter();
        match (all.next(), all.next()) {
            (Some(only), None) => Ok(only),
            (_, Some(second)) => Err(second.error("expected only one tree")),
            _ => Err(SexpError { offset: 0, message: "expected a tree".into() }),
        }
    }

    /// An error here.
    pub fn error(&self, message: impl Into<String>) -> SexpError {
        SexpError { offset: self.offset, message: message.into() }
    }

    /// Its name, if it is a symbol.
    pub fn symbol(&self) -> Option<&str> {
        match &self.content {
            Content::Atom(Atom::Identifier(name)) => Some(name),
            _ => None,
        }
    }

    /// If it is a list that starts with a symbol, that and the rest.
    pub fn tagged(&self) -> Option<(&str, &[Sexp<'a>])> {
        let Content::List(items) = &self.content else { return None };
        Some((items.first()?.symbol()?, &items[1..]))
    }
}

fn read_atom(text: &str) -> Result<(Atom, usize), String> {
    const VOID: &str = "#<void>";
    if text.starts_with(VOID) {
        return Ok((Atom::Void, VOID.len()));
    }
    read_datum(text).map_err(|error| error.to_string())
}

/// Passes over whitespace and `;` comments.
fn skip_space(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        if !text.starts_with(';') {
            return text;
        }
        text = text.trim_start_matches(|c| c != '\n');
    }
}
