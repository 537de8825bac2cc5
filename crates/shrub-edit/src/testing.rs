//! What the tests of patterns and templates share.

use shrub_syntax::{Document, Notation};

use crate::{Pattern, Rewrite, Rewritten};

pub(crate) fn pattern(text: &str) -> Pattern {
    Pattern::parse(text, Notation::Shrubbery).unwrap()
}

pub(crate) fn document(text: &str) -> Document {
    Document::parse(text, Notation::Shrubbery)
}

pub(crate) fn rewrite(text: &str, from: &str, to: &str) -> Rewritten {
    Rewrite::new(pattern(from), to).unwrap().apply(&document(text)).unwrap()
}

/// Checks rows of a text, a pattern, a template and the result, in which no match may be left.
#[track_caller]
pub(crate) fn assert_rewrites(rows: &[[&str; 4]]) {
    for [text, from, to, expected] in rows {
        let result = rewrite(text, from, to);
        assert_eq!(result.refusals, [], "`{from}` to `{to}`");
        assert_eq!(result.document.text(), *expected, "`{from}` to `{to}`");
    }
}

/// The message and the help for a pattern and a template that cannot be used.
pub(crate) fn complaint(from: &str, to: &str) -> String {
    let rewrite = Pattern::parse(from, Notation::Shrubbery).and_then(|from| Rewrite::new(from, to));
    rewrite.unwrap_err().to_string()
}
