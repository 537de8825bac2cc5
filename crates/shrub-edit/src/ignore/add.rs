//! Writes the comment that silences one match.

use std::iter::successors;

use shrub_group::lower;
use shrub_syntax::SyntaxKind::{
    At, AtText, Backslash, Group, LineBreak, LineComment, Root, Space, Text,
};
use shrub_syntax::{Document, SyntaxNode, SyntaxToken, TextEdit, TextRange, TextSize};

use super::directive::Directive;
use super::reach::{Silenced, line_at};

/// The edit that silences `rule` for the match at `found`, if its line has room for a comment.
pub(crate) fn edit_to_silence(
    document: &Document,
    rule: &str,
    found: TextRange,
) -> Option<TextEdit> {
    let line = line_at(document, found.start());
    let edit = at_end(document, rule, line).or_else(|| above(document, rule, line))?;
    let edited = document.edit(&edit)?;
    let shift =
        if edit.range.start() <= found.start() { TextSize::of(&edit.text) } else { 0.into() };
    let is_right = Silenced::new(&edited, rule).has(found + shift)
        && edited.diagnostics().len() <= document.diagnostics().len()
        && lower(&edited) == lower(document);
    is_right.then_some(edit)
}

/// A comment at the end of `line`, or one more rule for the comment that is there.
fn at_end(document: &Document, rule: &str, line: TextRange) -> Option<TextEdit> {
    let end = line.start() + TextSize::of(document.text()[line].trim_end());
    let last = document.token_at(end.checked_sub(1.into())?)?;
    if last.kind() == LineComment {
        let mut directives = Directive::all_in(last.text(), document.notation());
        if let Some((_, closer)) = directives.find_map(|directive| directive.list) {
            let closer = last.text_range().start() + TextSize::new(closer as u32);
            return Some(TextEdit::insert(closer, format!(", {rule}")));
        }
    } else if !ends_line_of_code(&last) {
        return None;
    }
    let mark = document.notation().line_comment_mark();
    Some(TextEdit::insert(end, format!(" {mark} shrub: ignore[{rule}]")))
}

/// A comment in text would take the line end with it, and one in a string would be none.
fn ends_line_of_code(last: &SyntaxToken) -> bool {
    let next =
        successors(last.next_token(), SyntaxToken::next_token).find(|next| next.kind() != Space);
    let ends_here = !last.text().contains(['\n', '\r']) && last.kind() != Backslash;
    let is_code_after = match next {
        Some(next) => next.kind() == LineBreak,
        // The top level of a text-mode document has no groups.
        None => last.parent_ancestors().last().is_some_and(has_groups),
    };
    ends_here && is_code_after
}

fn has_groups(root: SyntaxNode) -> bool {
    root.children().any(|child| child.kind() == Group)
}

/// A comment on a line of its own above `line`.
fn above(document: &Document, rule: &str, line: TextRange) -> Option<TextEdit> {
    let text = document.text();
    let whole = text[line].trim_start_matches('\u{feff}');
    let content = whole.trim_start();
    let indentation = &whole[..whole.len() - content.len()];
    let start = line.end() - TextSize::of(content);
    let at = if is_in_text(&document.token_at(start)?) { "@" } else { "" };
    let mark = document.notation().line_comment_mark();
    let line_end = match text.find(['\n', '\r']).map(|first| &text[first..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) => &rest[..1],
        None => "\n",
    };
    let comment = format!("{at}{mark} shrub: ignore[{rule}]{line_end}{indentation}");
    Some(TextEdit::insert(start, comment))
}

/// Whether `token` is text, or is part of an at-form that stands in text.
fn is_in_text(token: &SyntaxToken) -> bool {
    let holder = token.parent_ancestors().nth(usize::from(token.kind() == At));
    token.kind() == Text || holder.is_some_and(|holder| matches!(holder.kind(), AtText | Root))
}

#[cfg(test)]
mod tests {
    use shrub_syntax::Notation::{self, Bangra, Shrubbery, ShrubberyText, Tuplex};

    use super::*;

    /// `text` with the rule `r` silenced at its `elm`.
    fn silenced(notation: Notation, text: &str) -> Option<String> {
        let found = TextRange::at(TextSize::new(text.find("elm")? as u32), 3.into());
        let edit = edit_to_silence(&Document::parse(text, notation), "r", found)?;
        TextEdit::apply_all(text, &[edit])
    }

    #[test]
    fn the_comment_goes_at_the_end_of_the_line() {
        for (notation, text, expected) in [
            (Shrubbery, "elm", "elm // shrub: ignore[r]"),
            (Shrubbery, "f(elm,\r\n  b)", "f(elm, // shrub: ignore[r]\r\n  b)"),
            (Shrubbery, "elm // old\n", "elm // old // shrub: ignore[r]\n"),
            (Shrubbery, "elm // shrub: ignore[q] old\n", "elm // shrub: ignore[q, r] old\n"),
            (Bangra, "fell elm\n", "fell elm # shrub: ignore[r]\n"),
            (Tuplex, "fell(elm)\n", "fell(elm) ## shrub: ignore[r]\n"),
        ] {
            assert_eq!(silenced(notation, text).as_deref(), Some(expected));
        }
    }

    #[test]
    fn where_the_line_ends_in_text_it_goes_above() {
        for (notation, text, expected) in [
            (
                Shrubbery,
                "f:\r\n  @elm{a\r\n  b}",
                "f:\r\n  // shrub: ignore[r]\r\n  @elm{a\r\n  b}",
            ),
            (Shrubbery, "elm /* a\n*/", "// shrub: ignore[r]\nelm /* a\n*/"),
            (Shrubbery, "@p{\n  an @elm\n}", "@p{\n  @// shrub: ignore[r]\n  an @elm\n}"),
            (ShrubberyText, "a\n@elm{b}\n", "a\n@// shrub: ignore[r]\n@elm{b}\n"),
            (ShrubberyText, "@elm{b}", "@// shrub: ignore[r]\n@elm{b}"),
        ] {
            assert_eq!(silenced(notation, text).as_deref(), Some(expected));
        }
    }

    #[test]
    fn there_is_no_edit_where_a_comment_would_change_a_string() {
        assert_eq!(silenced(Bangra, "f \"a\nb\" elm \"c\nd\"\n"), None);
    }
}
