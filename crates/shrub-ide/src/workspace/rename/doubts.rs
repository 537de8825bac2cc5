//! Sorts the places with a name's spelling into its own, those that may be, and the others.

use std::sync::Arc;

use shrub_enforest::names::{
    ModulePath, NameKind, Reach, Scope, ScopeKind, Spaces, Standing, Use, Via,
};
use shrub_syntax::{SyntaxKind, TextRange};

use super::Refusal;
use crate::workspace::item::{Item, Mention};
use crate::workspace::lookup::Meaning;
use crate::workspace::references::Family;
use crate::workspace::{File, Location, Workspace};

impl Workspace<'_> {
    /// The places that are the family's for sure, and those that may be.
    pub(super) fn places(
        &self,
        family: &Family,
        name: &str,
    ) -> Result<(Vec<Location>, Vec<Location>), Refusal> {
        let (mut sure, mut unsure) = (Vec::<Location>::new(), Vec::new());
        // A macro may look for this very spelling in its input.
        let is_matched = family.namesakes.iter().any(|(mention, _)| {
            matches!(mention, Mention::Use(used) if used.standing == Standing::Literal && used.phase > Some(0))
        });
        for (mention, meaning) in &family.namesakes {
            let location = mention.location();
            let is_taken = sure.last().is_some_and(|last| is_same(last, &location));
            match mention {
                Mention::Use(_) if is_taken && !family.has(meaning) => {
                    return Err(Refusal::at(
                        location,
                        format!("`{name}` is also the name of a field"),
                    ));
                }
                _ if is_taken => {}
                Mention::Binder(_) => sure.extend(family.has(meaning).then_some(location)),
                Mention::Use(used) if self.is_torn(used, meaning, family) => unsure.push(location),
                Mention::Use(used) if !family.has(meaning) => {
                    unsure.extend(self.may_be_own(used, meaning, family).then_some(location));
                }
                Mention::Use(used)
                    if self.is_sure(used, meaning) && !(is_matched && used.is_in_unknown_form) =>
                {
                    sure.push(location);
                }
                Mention::Use(_) => unsure.push(location),
            }
        }
        for file in family.files.iter().filter(|file| !file.has_names()) {
            if family.any(|binder| !binder.kind.is_member() && self.may_load(file, &binder.file)) {
                unsure.extend(
                    spelled(file, name)
                        .into_iter()
                        .map(|range| Location { file: file.clone(), range }),
                );
            }
        }
        unsure.dedup_by(|next, last| is_same(next, last));
        Ok((sure, unsure))
    }

    /// Whether `file`, whose names are not known, may get names from `module`.
    fn may_load(&self, file: &Arc<File>, module: &Arc<File>) -> bool {
        let name = module.path().file_name().and_then(|name| name.to_str());
        name.is_some_and(|name| file.text().contains(name))
            || !file.is_foreign() && self.is_in_language_of(module, file)
    }

    /// Whether the project has the language of `file`, and that imports `module`.
    fn is_in_language_of(&self, module: &Arc<File>, file: &Arc<File>) -> bool {
        let (Some(language), Some(extension)) = (language_of(file), module.path().extension())
        else {
            return false;
        };
        let main = if language.contains('/') { "" } else { "/main" };
        let path = ModulePath::Library(format!("{language}{main}.{}", extension.display()).into());
        self.module(file, &path).is_some_and(|language| self.imports(&language, module))
    }

    /// Whether `used` could also be a macro of another space, such as a reducer, and only one of the two is renamed.
    fn is_torn(&self, used: &Item<Use>, meaning: &Meaning, family: &Family) -> bool {
        if !used.fallback.meets(Spaces::OTHER) {
            return false;
        }
        let mut other = self.meaning_in(used, &used.name, Spaces::OTHER);
        other.binders.retain(|binder| binder.kind == NameKind::Macro);
        other.is_bound() && family.has(&other) != family.has(meaning)
    }

    /// Whether a use that leads to the family is surely a use.
    fn is_sure(&self, used: &Item<Use>, meaning: &Meaning) -> bool {
        let starts_form =
            |last: &_| matches!(last, NameKind::Macro | NameKind::Alias | NameKind::Namespace);
        // Quotes outside a macro are more often data than code.
        let is_data = used.phase.is_some_and(|phase| phase < 0);
        meaning.doubt.is_none()
            && !is_data
            && !self.is_given_to_binding_macro(used)
            && match used.standing {
                Standing::Unsure => false,
                Standing::Label => meaning.binders.iter().any(|binder| starts_form(&binder.kind)),
                _ => true,
            }
    }

    /// Whether `used` is an argument by itself of what looks like a call, but is a macro that binds.
    fn is_given_to_binding_macro(&self, used: &Item<Use>) -> bool {
        let Some(token) = used.file.document().token_at(used.placed(used.range).start()) else {
            return false;
        };
        let parens = token
            .parent()
            .filter(|group| group.text_range() == token.text_range())
            .and_then(|group| group.parent());
        let callee = parens.and_then(|parens| self.callee(&used.file, &parens));
        callee.is_some_and(|callee| self.reach(&callee) > Some(Reach::Nowhere))
    }

    /// Whether a use that does not lead to the family might yet be its own.
    fn may_be_own(&self, used: &Item<Use>, meaning: &Meaning, family: &Family) -> bool {
        if meaning.is_bound() {
            return false;
        }
        let is_near = || {
            family.any(|binder| {
                self.imports(&used.file, &binder.file) || self.imports(&binder.file, &used.file)
            })
        };
        match (used.via, used.standing) {
            // The case of an enumeration is a symbol.
            (_, Standing::Literal) => {
                family.any(|binder| binder.kind == NameKind::Case && binder.inside.is_none())
                    && is_near()
            }
            (Via::Member(_), _) if meaning.doubt.is_some() => {
                family.any(|binder| binder.kind.is_member() || binder.kind == NameKind::Capture)
                    && is_near()
            }
            // Something may have been added to a namespace on its way here.
            (Via::Member(_) | Via::Import(_), _) => {
                let extends = |scope: Item<Scope>| {
                    scope.kind == ScopeKind::Namespace && scope.owner.is_none()
                };
                family.any(|binder| binder.qualifier.is_some() || extends(binder.scope()))
                    && is_near()
            }
            (Via::Scope, Standing::Form | Standing::BuiltInType) => false,
            (Via::Scope, _) => family.any(|binder| {
                if !binder.is_in(&used.file) {
                    return !binder.kind.is_member()
                        && binder.kind != NameKind::Capture
                        && self.is_in_language_of(&binder.file, &used.file);
                }
                // A form that is not known may have moved it to another phase, space or scope.
                let could_stray = if binder.kind.is_member() {
                    used.is_in_unknown_form
                        && used.scope().outward().any(|scope| scope == binder.scope())
                } else {
                    !binder.scope().is_local() || binder.kind == NameKind::Capture
                };
                let is_data = used.phase < Some(0) && !binder.is_quoted;
                let is_broken = !used.file.document().diagnostics().is_empty();
                (could_stray || binder.is_quoted && used.is_quoted || is_broken)
                    && !is_data
                    && outermost(&used.scope()) == outermost(&binder.scope())
            }),
        }
    }
}

fn is_same(one: &Location, other: &Location) -> bool {
    one.range == other.range && Arc::ptr_eq(&one.file, &other.file)
}

/// The outermost scope that `scope` sees into.
fn outermost(scope: &Item<Scope>) -> Option<Item<Scope>> {
    scope.outward().find(|scope| scope.kind == ScopeKind::Isolated)
}

/// The path of the module that the header of `file` names.
fn language_of(file: &File) -> Option<&str> {
    let mut trivia = file.document().root().children().take_while(|child| child.kind().is_trivia());
    let header = trivia.find(|child| child.kind() == SyntaxKind::Header)?;
    file.text()[header.range()].split_whitespace().nth(1)
}

fn spelled(file: &File, name: &str) -> Vec<TextRange> {
    let tokens = file
        .document()
        .syntax()
        .descendants_with_tokens()
        .filter_map(|element| element.into_token());
    let names = tokens
        .filter(|token| matches!(token.kind(), SyntaxKind::Identifier | SyntaxKind::Operator));
    names.filter(|token| token.text() == name).map(|token| token.text_range()).collect()
}
