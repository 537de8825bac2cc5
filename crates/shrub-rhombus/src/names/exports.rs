//! The clauses of `export`.

use shrub_enforest::language::Context;
use shrub_enforest::names::{Export, Exported, Id, Spaces, Use};
use shrub_group::{Bracket, Term, TermKind};

use super::Walker;
use super::place::Place;
use super::terms::{block, bracketed, groups_in, head, mended, spelled};
use crate::table::Modifier;
use crate::words::{identifier, is_operator, name_length};

impl Walker<'_> {
    pub(super) fn exports(&mut self, terms: &[Term], place: Place) {
        if self.is_definition(terms) {
            self.exporting(place, |walker| {
                walker.run(Context::TOP, terms, &mut { place });
            });
        } else {
            self.export_items(terms, self.found.exports.next_id(), place);
        }
    }

    /// Whether `terms` are no list of names, but a definition by a form that is not known.
    fn is_definition(&self, terms: &[Term]) -> bool {
        let modifies = |term: &Term| {
            groups_in(term)
                .all(|line| line.terms.first().and_then(|first| self.modifier(first)).is_some())
        };
        let is_foreign = |term: &Term| match &term.kind {
            TermKind::Block(_) => !modifies(term),
            TermKind::Atom(_) => spelled(term).is_none() || is_operator(term, "="),
            _ => spelled(term).is_none(),
        };
        identifier(&terms[0]).is_some()
            && !head(terms).iter().any(|term| self.modifier(term).is_some())
            && terms.iter().any(is_foreign)
    }

    /// An `except` among `terms` applies to the entries from `first` on.
    fn export_items(&mut self, terms: &[Term], first: Id<Export>, place: Place) {
        let mut rest = terms;
        while let Some(term) = rest.first() {
            let (name, after) = rest.split_at(name_length(rest).unwrap_or(1));
            let (arguments, tail) = after.split_at(head(after).len());
            let modifier = self.modifier(term).filter(|&modifier| {
                name.len() == 1
                    && (!after.is_empty()
                        || matches!(modifier, Modifier::AllDefined | Modifier::Phase))
            });
            rest = match modifier {
                Some(Modifier::AllDefined) => {
                    self.export(Exported::Defined, place);
                    after
                }
                Some(Modifier::AllFrom)
                    if let Some([only]) = bracketed(&after[0], Bracket::Parens) =>
                {
                    let source = self.module_path(&only.terms, place).source;
                    let import = self.add_import(source, place);
                    self.export(Exported::Imported(import), place);
                    &after[1..]
                }
                Some(Modifier::Rename) => {
                    self.export_renamed(arguments, place);
                    tail.iter()
                        .flat_map(groups_in)
                        .for_each(|line| self.export_renamed(&line.terms, place));
                    &[]
                }
                Some(Modifier::Except) if self.found.exports.next_id() != first => {
                    self.export_except(after, first, place);
                    &[]
                }
                Some(Modifier::Aside) if arguments.is_empty() => &[],
                Some(Modifier::Aside) => tail,
                Some(Modifier::Phase) => after,
                Some(Modifier::Names) if arguments.is_empty() => after,
                _ if spelled(term).is_some() => {
                    if let Some(exported) = self.exported_name(name, place) {
                        self.export(Exported::Name(exported), place);
                    }
                    rest = after;
                    continue;
                }
                _ => {
                    // After an item, a block has modifiers for it. Otherwise it has clauses.
                    let has_modifiers =
                        block(term).is_some() && self.found.exports.next_id() != first;
                    for line in groups_in(term) {
                        let first =
                            if has_modifiers { first } else { self.found.exports.next_id() };
                        self.export_items(&mended(&line.terms), first, place);
                    }
                    after
                }
            };
            if modifier.is_some() {
                self.word_of_form(name, Spaces::NONE, place);
            }
        }
    }

    fn exported_name(&mut self, name: &[Term], place: Place) -> Option<Id<Use>> {
        let first = self.found.uses.next_id();
        let last = self.refer_dotted(name, Spaces::ANY, place);
        self.found.uses.ids_from(first).for_each(|id| self.found.uses[id].phase = None);
        last
    }

    /// `inner as outer`
    fn export_renamed(&mut self, terms: &[Term], place: Place) {
        if let [inner @ .., word, outer] = terms
            && self.modifier(word) == Some(Modifier::As)
            && let Some(original) = self.exported_name(inner, place)
            && let Some(alias) = self.bind_alias(outer, original, Spaces::NONE, place)
        {
            self.export(Exported::Binder(alias), place);
        }
    }

    fn export_except(&mut self, terms: &[Term], first: Id<Export>, place: Place) {
        let lines = terms.iter().filter_map(block).flatten().map(|line| &line.terms[..]);
        for term in std::iter::once(head(terms)).chain(lines).flatten() {
            let Some(left_out) = self.exported_name(std::slice::from_ref(term), place) else {
                continue;
            };
            for entry in self.found.exports.ids_from(first) {
                self.found.exports[entry].except.push(self.found.uses[left_out].name.clone());
            }
        }
    }
}
