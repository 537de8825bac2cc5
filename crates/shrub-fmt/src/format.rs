//! The steps of formatting, in order.

use shrub_layout::Draft;
use shrub_syntax::{Document, TextRange};

use crate::scope::{Lines, Scope};
use crate::{Error, Options, tables, tidy, verify, wrap};

/// One pass can leave work for the next: a `;` becomes idle once the line is broken after it.
const MOST_PASSES: usize = 8;

/// The text of `document` in the standard style.
pub fn format(document: &Document, options: &Options) -> Result<String, Error> {
    settle(document, None, |document, scope| pass(document, scope, options, |_| {}))
}

/// The text of `document` with only the lines that `range` touches formatted. Lines that are aligned to
/// those move with them.
pub fn format_range(document: &Document, range: TextRange, options: &Options) -> Result<String, Error> {
    settle(document, Some(Lines::touched_by(document, range)), |document, scope| {
        pass(document, scope, options, |_| {})
    })
}

/// Whether [`format()`] would change nothing. It is faster, having no result to verify.
pub fn is_formatted(document: &Document, options: &Options) -> Result<bool, Error> {
    if !document.diagnostics().is_empty() {
        return Err(Error::Syntax);
    }
    Ok(pass(document, &Scope::new(document, None), options, |_| {}) == document.text())
}

/// Repeats `pass` until it changes nothing, so that a second run cannot, and verifies the result.
pub(crate) fn settle(
    document: &Document,
    lines: Option<Lines>,
    mut pass: impl FnMut(&Document, &Scope) -> String,
) -> Result<String, Error> {
    if !document.diagnostics().is_empty() {
        return Err(Error::Syntax);
    }
    let mut current = document.clone();
    for passes in 0..MOST_PASSES {
        let text = pass(&current, &Scope::new(&current, lines));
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
    let mut draft = Draft::read(document, options.unit());
    if !scope.is_everything() {
        draft.measure();
    }
    change(&mut draft);
    let has_wide_gaps = tidy::tidy(&mut draft, scope);
    let tables = if has_wide_gaps { tables::Tables::find(&mut draft) } else { tables::Tables::default() };
    let mut text = draft.write_mended();
    for _ in 0..MOST_PASSES {
        if !tables.align(&mut draft) {
            break;
        }
        text = draft.write_mended();
    }
    while wrap::break_long_lines(&mut draft, &text, scope, options) {
        text = draft.write_mended();
    }
    text
}
