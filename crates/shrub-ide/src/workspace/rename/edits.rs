//! Respells tokens through the editor, which moves the lines that are aligned after them.

use std::sync::Arc;

use shrub_edit::{Code, Editor, Error, Target, Template};
use shrub_syntax::view::{Atom, Group};
use shrub_syntax::{Document, SyntaxKind, TextEdit, TextRange};

use super::{FileEdits, Refusal};
use crate::workspace::Location;

pub(super) fn respell(
    sure: &[Location],
    unsure: &[Location],
    new: &str,
) -> Result<Vec<FileEdits>, Refusal> {
    let mut files = Vec::<FileEdits>::new();
    for first in sure.iter().chain(unsure) {
        let file = &first.file;
        if files.iter().any(|done| Arc::ptr_eq(&done.file, file)) {
            continue;
        }
        let own = |all: &[Location]| {
            Vec::from_iter(
                all.iter().filter(|one| Arc::ptr_eq(&one.file, file)).map(|one| one.range),
            )
        };
        let edits = |ranges: &[TextRange]| {
            if file.is_foreign() {
                return Ok(ranges.iter().map(|&range| TextEdit::replace(range, new)).collect());
            }
            edits(file.document(), ranges, new)
                .map_err(|error| Refusal::at(first.clone(), error.to_string()))
        };
        let (certain, uncertain) = (own(sure), own(unsure));
        let sure = edits(&certain)?;
        let all = if uncertain.is_empty() {
            sure.clone()
        } else {
            edits(&[certain, uncertain].concat())?
        };
        files.push(FileEdits { file: file.clone(), sure, all });
    }
    Ok(files)
}

fn edits(document: &Document, names: &[TextRange], new: &str) -> Result<Vec<TextEdit>, Error> {
    let mut editor = Editor::new(document);
    for atom in names.iter().filter_map(|name| Atom::cast(document.token_at(name.start())?)) {
        let group = atom.syntax().parent().and_then(Group::cast);
        let Some(group) = group.filter(|_| atom.kind() == SyntaxKind::Keyword) else {
            editor.replace(&atom, new);
            continue;
        };
        // Callers know the keyword, so `~scale = 2` becomes `~scale: new = 2`.
        let rest = Vec::from_iter(
            group.terms().skip_while(|term| term.range() != atom.syntax().text_range()).skip(1),
        );
        let code = match rest.first().zip(rest.last()) {
            Some((first, last)) => {
                let template =
                    Template::parse(&format!("{}: {new} $rest", atom.text()), document.notation())?;
                template.fill([("rest", Code::copy(Target::from(first).through(last)))])?
            }
            None => Code::text(format!("{}: {new}", atom.text())),
        };
        match rest.last() {
            Some(last) => editor.replace(Target::from(&atom).through(last), code),
            None => editor.replace(&atom, code),
        };
    }
    Ok(editor.apply()?.edits)
}
