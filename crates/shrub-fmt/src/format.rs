//! The steps of formatting, in order.

use shrub_layout::Draft;
use shrub_syntax::SyntaxKind::{Backslash, NakedList, Semicolon};
use shrub_syntax::{Document, Notation, SyntaxNode, TextRange};

use crate::scope::{Lines, Scope};
use crate::{Error, Options, tables, tidy, verify, wrap};

/// One pass can leave work for the next: a `;` becomes idle once the line is broken after it.
const MOST_PASSES: usize = 8;

/// The text of `document` in the standard style.
pub fn format(document: &Document, options: &Options) -> Result<String, Error> {
    format_lines(document, None, options)
}

/// The text of `document` with only the lines that `range` touches formatted. Lines that are aligned to
/// those move with them.
pub fn format_range(
    document: &Document,
    range: TextRange,
    options: &Options,
) -> Result<String, Error> {
    format_lines(document, Some(Lines::touched_by(document, range)), options)
}

fn format_lines(
    document: &Document,
    lines: Option<Lines>,
    options: &Options,
) -> Result<String, Error> {
    match settle(document, |document| pass(document, &Scope::new(document, lines), options, |_| {}))
    {
        Err(Error::Mismatch) if has_spliced_run(document) => Ok(document.text().into()),
        outcome => outcome,
    }
}

/// Whether a Bangra `;` ends a list that a `\` has carried over lines. Which group such a `\` belongs to can
/// hang on a column that the standard style does not keep, and then the file is left as it is.
fn has_spliced_run(document: &Document) -> bool {
    let has =
        |node: &SyntaxNode, kind| node.children_with_tokens().any(|child| child.kind() == kind);
    let is_spliced = |run: SyntaxNode| {
        let mut before = std::iter::successors(run.prev_sibling_or_token(), |element| {
            element.prev_sibling_or_token()
        });
        has(&run, Backslash)
            || run.children().any(|items| has(&items, Backslash))
            || before
                .find(|element| !element.kind().is_whitespace())
                .is_some_and(|mark| mark.kind() == Backslash)
    };
    document.notation() == Notation::Bangra
        && document
            .syntax()
            .descendants()
            .filter(|node| node.kind() == NakedList && has(node, Semicolon))
            .any(is_spliced)
}

/// Whether [`format()`] would change nothing. It is faster, having no result to verify.
pub fn is_formatted(document: &Document, options: &Options) -> Result<bool, Error> {
    can_format(document)?;
    if has_spliced_run(document) {
        return Ok(format(document, options)? == document.text());
    }
    let scope = Scope::new(document, None);
    // Wrapping only adds line breaks, so it cannot undo a change.
    let (mut draft, text) = unwrapped(document, &scope, options, |_| {});
    Ok(text == document.text() && !wrap::break_long_lines(&mut draft, &text, &scope, options))
}

fn can_format(document: &Document) -> Result<(), Error> {
    match document.notation() {
        // Its layout means something else with each table of operators.
        Notation::Formula => Err(Error::Unsupported(Notation::Formula)),
        _ if document.diagnostics().is_empty() => Ok(()),
        _ => Err(Error::Syntax),
    }
}

/// Repeats `pass` until it changes nothing, so that a second run cannot, and verifies the result.
pub(crate) fn settle(
    document: &Document,
    mut pass: impl FnMut(&Document) -> String,
) -> Result<String, Error> {
    can_format(document)?;
    let mut current = document.clone();
    for passes in 0..MOST_PASSES {
        let text = pass(&current);
        if text == current.text() {
            return if passes == 0 || verify::is_same_program(document, &current) {
                Ok(text)
            } else {
                Err(Error::Mismatch)
            };
        }
        current = Document::parse(text, document.notation());
        if !current.diagnostics().is_empty() {
            break;
        }
    }
    Err(Error::Mismatch)
}

/// Formats once, after `change` has had its way with the draft.
pub(crate) fn pass(
    document: &Document,
    scope: &Scope,
    options: &Options,
    change: impl FnOnce(&mut Draft<'_>),
) -> String {
    let (mut draft, mut text) = unwrapped(document, scope, options, change);
    while wrap::break_long_lines(&mut draft, &text, scope, options) {
        text = draft.write_mended();
    }
    text
}

/// All of a pass but the breaking of long lines: the draft, and its text.
fn unwrapped<'a>(
    document: &'a Document,
    scope: &Scope,
    options: &Options,
    change: impl FnOnce(&mut Draft<'_>),
) -> (Draft<'a>, String) {
    let notation = document.notation();
    // One part of a Tuplex file cannot change to spaces while the rest has tabs.
    let keeps_unit = notation == Notation::Tuplex && !scope.is_everything();
    let mut draft = Draft::read(
        document,
        if keeps_unit { Draft::unit_of(document) } else { options.unit(notation) },
    );
    if !scope.is_everything() || !notation.is_shrubbery() {
        draft.measure();
    }
    change(&mut draft);
    let has_wide_gaps = tidy::tidy(&mut draft, scope) && notation.is_shrubbery();
    let tables =
        if has_wide_gaps { tables::Tables::find(&mut draft) } else { tables::Tables::default() };
    let mut text = draft.write_mended();
    for _ in 0..MOST_PASSES {
        if !tables.align(&mut draft) {
            break;
        }
        text = draft.write_mended();
    }
    (draft, text)
}
