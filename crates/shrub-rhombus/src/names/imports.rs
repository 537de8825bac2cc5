//! The clauses of `import`: a module's path, and the modifiers around it.

use shrub_enforest::names::{
    Binder, Filter, Id, Import, ModulePath, NameKind, Source, Spaces, Standing, Use, Value, Via,
};
use shrub_group::{Atom, Bracket, SmolStr, Term};

use super::Walker;
use super::place::{NamesAre, Place, Trust};
use super::terms::{self, block, groups_in, head, mended, range, spelled};
use crate::table::{Binds, Modifier};
use crate::words::{identifier, is_operator, only_group, starts_annotation};

/// A module's path that has been walked.
pub(super) struct Path<'t> {
    pub(super) source: Source,
    /// The term that gives the prefix, unless `as` does.
    last: Option<&'t Term>,
    /// The use of its last name, if that follows a dot.
    member: Option<Id<Use>>,
    rest: &'t [Term],
}

/// An import whose modifiers are being walked.
struct Clause<'t> {
    /// With no modifier applied.
    plain: Id<Import>,
    import: Id<Import>,
    /// What follows `as`.
    prefix: Option<&'t Term>,
    place: Place,
}

impl Walker<'_> {
    /// Walks a clause, or a block of them. The modifiers in `outer` apply too.
    pub(super) fn imports(&mut self, terms: &[Term], outer: &[Term], place: Place) {
        let (before, tail) = terms.split_at(head(terms).len());
        let starts_with = before.first().and_then(|first| self.modifier(first));
        let is_modified =
            matches!(starts_with, Some(Modifier::Open | Modifier::Phase | Modifier::Aside));
        if before.is_empty() || is_modified && !tail.is_empty() {
            let outer = [before, outer].concat();
            for clause in tail.iter().flat_map(groups_in) {
                self.imports(&mended(&clause.terms), &outer, place);
            }
            return;
        } else if let Some(inner) = only_group(&terms[0], Bracket::Parens) {
            return self.imports(inner, &[&terms[1..], outer].concat(), place);
        }
        let is_typed = starts_with == Some(Modifier::Typed) && before.len() > 1;
        let place = Place { definition: terms::definition(terms), ..place.afresh() };
        let path = self.module_path(&terms[usize::from(is_typed)..], place);
        let plain = self.add_import(path.source.clone(), place);
        let import = self.add_import(path.source.clone(), place);
        let mut clause = Clause { plain, import, prefix: None, place };
        if is_typed {
            for line in tail.iter().flat_map(groups_in) {
                let length = line.terms.iter().position(starts_annotation);
                let (name, annotation) = line.terms.split_at(length.unwrap_or(line.terms.len()));
                self.import_names(Modifier::Expose, name, &clause);
                self.each_name(annotation, place);
            }
            return;
        }
        self.import_modifiers(path.rest, &mut clause);
        self.import_modifiers(outer, &mut clause);
        self.bind_prefix(&path, &clause);
    }

    pub(super) fn add_import(&mut self, source: Source, place: Place) -> Id<Import> {
        self.found.imports.add(Import {
            scope: place.scope,
            source,
            filters: Vec::new(),
            is_open: false,
        })
    }

    /// Walks the path that `terms` start with: a file or a module, then any submodules, then any members.
    pub(super) fn module_path<'t>(&mut self, terms: &'t [Term], place: Place) -> Path<'t> {
        let (mut source, length) = self.module(terms);
        let (mut last, mut rest) = (terms[..length].last(), &terms[length..]);
        let mut member = None;
        while let [mark, name, after @ ..] = rest
            && (is_operator(mark, "!") || is_operator(mark, "."))
            && spelled(name).is_some()
        {
            let via = if length == 0 && last.is_none() {
                Via::Scope
            } else if let Source::Named(outer) = source {
                Via::Member(Value::Named(outer))
            } else {
                Via::Import(self.add_import(source, place))
            };
            let is_member = is_operator(mark, ".");
            let step =
                self.refer(name, via, if is_member { Spaces::ANY } else { Spaces::MODULE }, place);
            if let Some(step) = step {
                self.found.uses[step].phase = None;
                self.found.uses[step].standing = Standing::Path;
            }
            source = step.map_or(Source::Unknown, Source::Named);
            (last, member, rest) = (Some(name), step.filter(|_| is_member), after);
        }
        Path { source, last, member, rest }
    }

    /// The file or the module that `terms` start with, and its number of terms.
    fn module(&self, terms: &[Term]) -> (Source, usize) {
        let Some(first) = terms.first() else { return (Source::Unknown, 0) };
        let argument = terms.get(1).and_then(file_name);
        let file = |path| Source::File(path);
        match (self.modifier(first), argument) {
            (Some(Modifier::Library), Some(path)) => (file(ModulePath::Library(path.clone())), 2),
            (Some(Modifier::File), Some(path)) => (file(ModulePath::Relative(path.clone())), 2),
            (Some(Modifier::Own), _) => (Source::Enclosing(0), 1),
            (Some(Modifier::Parent), _) => {
                // In `parent ! ! beds`, the last mark belongs to the submodule.
                let marks = terms[1..].iter().take_while(|term| is_operator(term, "!")).count();
                let is_followed = terms.get(1 + marks).is_some_and(|next| {
                    identifier(next).is_some() && self.modifier(next).is_none()
                });
                let levels = marks.saturating_sub(usize::from(is_followed));
                (Source::Enclosing(u8::try_from(levels + 1).unwrap_or(u8::MAX)), 1 + levels)
            }
            _ if let Some(path) = file_name(first) => (file(ModulePath::Relative(path.clone())), 1),
            _ if identifier(first).is_some() => {
                let is_step =
                    |pair: &&[Term]| is_operator(&pair[0], "/") && identifier(&pair[1]).is_some();
                let length = 1 + 2 * terms[1..].chunks_exact(2).take_while(is_step).count();
                let parts = Vec::from_iter(
                    terms[..length].iter().filter_map(identifier).map(SmolStr::as_str),
                );
                let main = if length == 1 { "/main" } else { "" };
                let path = format!("{}{main}.{}", parts.join("/"), self.naming.extension);
                (file(ModulePath::Library(path.into())), length)
            }
            _ => (Source::Unknown, 0),
        }
    }

    fn import_modifiers<'t>(&mut self, terms: &'t [Term], clause: &mut Clause<'t>) {
        let mut rest = terms;
        while let Some((first, after)) = rest.split_first() {
            rest = after;
            let modifier = self.modifier(first);
            if modifier.is_some() {
                self.word_of_form(std::slice::from_ref(first), Spaces::NONE, clause.place);
            }
            match modifier {
                Some(Modifier::Open) => self.found.imports[clause.import].is_open = true,
                Some(Modifier::As) => {
                    clause.prefix = after.first();
                    rest = after.get(1..).unwrap_or_default();
                }
                Some(Modifier::Aside) => rest = &after[head(after).len().max(1).min(after.len())..],
                Some(
                    modifier @ (Modifier::Expose
                    | Modifier::Rename
                    | Modifier::Only
                    | Modifier::Except),
                ) => {
                    // Its names are those after it, or else those in its block.
                    let (names, after) = after.split_at(head(after).len().max(1).min(after.len()));
                    match names.first().and_then(block) {
                        Some(lines) => {
                            let names =
                                Vec::from_iter(lines.iter().flat_map(|line| line.terms.clone()));
                            self.import_names(modifier, &names, clause);
                        }
                        None => self.import_names(modifier, names, clause),
                    }
                    rest = after;
                }
                Some(_) => {}
                None if block(first).is_some() => {
                    groups_in(first).for_each(|line| self.import_modifiers(&line.terms, clause));
                }
                None => {
                    let unsure =
                        Place { names: NamesAre::Used, ..clause.place.trusting(Trust::Unsure) };
                    self.each_name(std::slice::from_ref(first), unsure);
                }
            }
        }
    }

    /// Walks the names of one modifier, each of which may have an `as`.
    fn import_names(&mut self, modifier: Modifier, terms: &[Term], clause: &Clause<'_>) {
        let (mut rest, mut listed, mut renamed) = (terms, Vec::new(), Vec::new());
        while let Some(old) = rest.first() {
            let new = match rest {
                [_, word, new, ..] if self.modifier(word) == Some(Modifier::As) => new,
                _ => old,
            };
            let is_renamed = !std::ptr::eq(old, new);
            rest = &rest[if is_renamed { 3 } else { 1 }..];
            let Some(original) = self.imported_name(old, clause) else { continue };
            listed.extend(spelled(new).map(|(name, _)| name.clone()));
            if modifier == Modifier::Expose || is_renamed {
                let spaces = if modifier == Modifier::Expose { Spaces::ANY } else { Spaces::NONE };
                let alias = self.bind_alias(new, original, spaces, clause.place);
                renamed.extend(alias.filter(|_| is_renamed));
            }
        }
        let filters = &mut self.found.imports[clause.import].filters;
        filters.push(Filter::Rename(renamed));
        match modifier {
            Modifier::Only => filters.push(Filter::Only(listed)),
            Modifier::Except => filters.push(Filter::Except(listed)),
            _ => {}
        }
    }

    /// Records a name in a modifier: the module's own, or one that an earlier modifier has given.
    fn imported_name(&mut self, term: &Term, clause: &Clause<'_>) -> Option<Id<Use>> {
        let (name, _) = spelled(term)?;
        let gives_it = |filter: &Filter| match filter {
            Filter::Rename(all) => all.iter().any(|&new| self.found.binders[new].name == *name),
            _ => false,
        };
        let is_given = self.found.imports[clause.import].filters.iter().any(gives_it);
        let import = if is_given { clause.import } else { clause.plain };
        self.refer(term, Via::Import(import), Spaces::ANY, clause.place)
    }

    pub(super) fn bind_alias(
        &mut self,
        name: &Term,
        original: Id<Use>,
        spaces: Spaces,
        place: Place,
    ) -> Option<Id<Binder>> {
        let alias = self
            .bind_term(name, Place { binds: Binds { kind: NameKind::Alias, spaces }, ..place })?;
        self.found.binders[alias].original = Some(original);
        self.found.binders[alias].phase = None;
        Some(alias)
    }

    fn bind_prefix(&mut self, path: &Path<'_>, clause: &Clause<'_>) {
        let binding =
            |kind| Place { binds: Binds { kind, spaces: Spaces::NAMESPACE }, ..clause.place };
        let is_open = self.found.imports[clause.import].is_open;
        let prefix = match (clause.prefix, path.last, path.member) {
            (None, ..) if is_open => None,
            (Some(name), _, Some(member)) | (None, Some(name), Some(member)) => {
                self.bind_alias(name, member, Spaces::ANY, clause.place)
            }
            (Some(name), ..) => self.bind_term(name, binding(NameKind::Prefix)),
            (None, Some(last), _) => match file_name(last) {
                Some(file) => self.bind(&stem(file), range(last), binding(NameKind::Path)),
                None => self.bind_term(last, binding(NameKind::Path)),
            },
            (None, None, _) => None,
        };
        if let Some(prefix) = prefix {
            self.found.binders[prefix].import = Some(clause.import);
            self.found.binders[prefix].phase = None;
        }
    }
}

/// The string that `term` is, or holds in parentheses.
fn file_name(term: &Term) -> Option<&SmolStr> {
    match only_group(term, Bracket::Parens).unwrap_or(std::slice::from_ref(term)) {
        [only] if let Some(Atom::String(path)) = only.as_atom() => Some(path),
        _ => None,
    }
}

/// `beds` for `../beds.rhm`.
fn stem(path: &str) -> SmolStr {
    let name = path.rsplit('/').next().unwrap_or(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem).into()
}
