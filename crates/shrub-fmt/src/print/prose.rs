//! Prints a tree in text mode, where each group is a piece of text or an escape.

use shrub_group::{Atom, Group, Tree};
use shrub_syntax::Notation;

/// Prints groups as code.
type Code<'a> = &'a dyn Fn(&[Group]) -> String;

/// With strings as literal text. That can lose whitespace at the edges of lines, so it has to be checked.
pub(super) fn natural(tree: &Tree, code: Code<'_>) -> String {
    let (mut text, mut after_words) = (String::new(), false);
    for group in &tree.groups {
        // Two runs of words in a row would be read as one, but indentation is read as its own.
        let literal = string_of(group).filter(|value| {
            *value == "\n"
                || !after_words && !value.is_empty() && !value.contains(['@', '\n', '\r'])
        });
        after_words = literal.is_some_and(|value| !value.trim().is_empty());
        match literal {
            Some(value) => text += value,
            None => escape(&mut text, group, code),
        }
    }
    text
}

/// With an escape for every piece. No line is indented, since a `#{…}` may have a line end in its name.
pub(super) fn escaped(tree: &Tree, code: Code<'_>) -> String {
    let escape = |group| match code(std::slice::from_ref(group)) {
        lines if lines.contains('\n') => format!("@(«\n{lines}»)"),
        line => format!("@(«{line}»)"),
    };
    tree.groups.iter().map(escape).collect()
}

fn string_of(group: &Group) -> Option<&str> {
    match &group.terms[..] {
        [term] if let Some(Atom::String(value)) = term.as_atom() => Some(value),
        _ => None,
    }
}

fn escape(text: &mut String, group: &Group, code: Code<'_>) {
    let line = &text[text.rfind('\n').map_or(0, |end| end + 1)..];
    let code = code(std::slice::from_ref(group));
    let indentation = if code.contains('\n') {
        Notation::Shrubbery.column_rule().indentation(line)
    } else {
        String::new()
    };
    *text += &format!("@(«{}»)", code.replace('\n', &format!("\n{indentation}   ")));
}
