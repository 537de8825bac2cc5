//! What may be typed at a place. A letter is typed there in a copy of the file, and the place is what that is.

use std::collections::BTreeSet;
use std::sync::Arc;

use shrub_enforest::names::{Binder, NameKind, Spaces, Standing, Via};
use shrub_syntax::{Notation, SyntaxKind, SyntaxToken, TextEdit, TextRange, TextSize};

use super::item::{Item, Mention};
use super::{Colour, File, Workspace};
use crate::place::clamp;

const PROBE: &str = "z";

/// Something to type.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// As it is written.
    pub text: String,
    /// The start of it that has been typed.
    pub replaces: TextRange,
    /// What it is. A keyword is a [`NameKind::Parameter`].
    pub colour: Colour,
    /// The first line of its definition.
    pub detail: Option<String>,
}

impl Workspace<'_> {
    /// The names, forms and keywords that can stand at `offset`, whatever has been typed of them.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_rhombus::Languages, shrub_syntax::*, std::sync::Arc};
    /// # let file = |path: &str, text: &str| Arc::new(File::new(path, Document::parse(text, Notation::Shrubbery), Arc::new(Languages::default())));
    /// let files = [file("/beds.rhm", "def rows = 3\nprintln(ro)")];
    /// let offered = Workspace::new(&files).completions(&files[0], 23.into());
    /// assert!(offered.iter().any(|completion| completion.text == "rows"));
    /// ```
    pub fn completions(&self, file: &Arc<File>, offset: TextSize) -> Vec<Completion> {
        let offset = clamp(file.document(), offset);
        let Some(probed) = file.document().edit(&TextEdit::insert(offset, PROBE)) else {
            return Vec::new();
        };
        let Some(token) = probed.token_at(offset) else { return Vec::new() };
        let file = Arc::new(file.changed_to(probed));
        let replaces = TextRange::new(token.text_range().start(), offset);
        // What this workspace remembers is of the file as it is.
        let workspace = Workspace::new(self.files);
        workspace.adopt(&file);
        match token.kind() {
            SyntaxKind::Identifier => {
                let mut all = workspace.keywords(&file, &token, replaces);
                all.extend(workspace.names(&file, replaces));
                all
            }
            SyntaxKind::Keyword => workspace.keywords(&file, &token, replaces),
            _ => Vec::new(),
        }
    }

    fn names(&self, file: &Arc<File>, replaces: TextRange) -> Vec<Completion> {
        let Some(Mention::Use(probe)) = Mention::at(file, replaces.end()) else {
            return Vec::new();
        };
        if probe.standing == Standing::Literal {
            return Vec::new();
        }
        // Each spelling that could be meant is tried there, so what is offered is what a lookup finds.
        let mut spellings = BTreeSet::new();
        for other in self.with_imported(file).iter() {
            let is_near =
                |binder: &Item<Binder>| !binder.scope().is_local() || binder.is_beside(&probe);
            spellings.extend(
                Item::<Binder>::in_file(other).filter(is_near).map(|binder| binder.name.clone()),
            );
        }
        let mut all = Vec::new();
        for name in &spellings {
            // The next thing typed may be a dot.
            let found = self.meaning_in(&probe, name, probe.spaces | Spaces::NAMESPACE).binders;
            let Some((binder, text)) = found.first().zip(written(name, file)) else { continue };
            let binder = &self.ultimate(binder)[0];
            let detail = binder.header().lines().next().map(String::from);
            all.push(Completion { text, replaces, colour: Colour::Name(binder.kind), detail });
        }
        if let Some(scoping) =
            file.scoping().filter(|_| probe.via == Via::Scope && probe.spaces.meets(Spaces::VALUE))
        {
            let forms =
                scoping.forms().into_iter().filter(|form| !all.iter().any(|own| own.text == *form));
            let forms = Vec::from_iter(forms.map(|form| Completion {
                text: form.into(),
                replaces,
                colour: Colour::Form,
                detail: None,
            }));
            all.extend(forms);
        }
        all
    }

    /// If `token` starts an argument of a known function, the keywords that the call does not have yet.
    fn keywords(
        &self,
        file: &Arc<File>,
        token: &SyntaxToken,
        replaces: TextRange,
    ) -> Vec<Completion> {
        let argument =
            token.parent().filter(|group| group.text_range().start() == replaces.start());
        let Some(call) = argument.and_then(|group| group.parent()) else { return Vec::new() };
        let Some(callee) = self.callee(file, &call) else { return Vec::new() };
        let given = Vec::from_iter(
            call.children()
                .filter_map(|argument| argument.first_token())
                .filter(|first| first != token),
        );
        let mut all = Vec::<Completion>::new();
        for function in self.callable(&callee) {
            for (owner, parameter) in self.parameters(&function) {
                let Some(name) = parameter.keyword.as_ref().and_then(|name| written(name, file))
                else {
                    continue;
                };
                let text = format!("~{name}");
                if !given.iter().any(|first| first.text() == text)
                    && !all.iter().any(|own| own.text == text)
                {
                    let detail = Some(owner.text(parameter.range).into());
                    all.push(Completion {
                        text,
                        replaces,
                        colour: Colour::Name(NameKind::Parameter),
                        detail,
                    });
                }
            }
        }
        all
    }
}

/// How `file` writes `name`, unless that is an operator.
fn written(name: &str, file: &File) -> Option<String> {
    let notation = Some(file.document().notation()).filter(|&own| own != Notation::ShrubberyText);
    match notation.unwrap_or(Notation::Shrubbery).first_token(name, SyntaxKind::Space) {
        Some((SyntaxKind::Identifier, length)) if length == name.len() => Some(name.into()),
        Some((SyntaxKind::Operator, length)) if length == name.len() => None,
        _ => Some(format!("#{{{name}}}")),
    }
}
