//! The definitions of a file, and of the project.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use shrub_enforest::names::{Binder, NameKind, Spaces, Standing};
use shrub_syntax::SyntaxKind::{Alternative, Group};
use shrub_syntax::{TextRange, TextSize};

use super::item::{Item, Mention};
use super::{File, Workspace};
use crate::Symbol;

impl Workspace<'_> {
    /// The definitions of `file`, nested as they are. Of the names that are bound in turn, as by `let`, only those
    /// outside functions and blocks are there.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_rhombus::Languages, shrub_syntax::*, std::sync::Arc};
    /// # let file = |path: &str, text: &str| Arc::new(File::new(path, Document::parse(text, Notation::Shrubbery), Arc::new(Languages::default())));
    /// let files = [file("/beds.rhm", "class Bed(rows)")];
    /// let class = &Workspace::new(&files).outline(&files[0])[0];
    /// assert_eq!([&class.name, &class.children[0].name], ["Bed", "rows"]);
    /// ```
    pub fn outline(&self, file: &Arc<File>) -> Vec<Symbol> {
        let mut binders = Vec::from_iter(Item::<Binder>::in_file(file).filter(is_listed));
        binders.sort_by_key(|binder| binder.placed(binder.range).start());
        let (mut flat, mut latest) = (Vec::<Symbol>::new(), FxHashMap::default());
        for binder in binders {
            let symbol = symbol(&binder);
            // The cases of a function or a macro are one definition.
            let key = (binder.scope(), binder.name.clone(), binder.kind);
            let form = form_of(&binder);
            match latest.get(&key) {
                Some(&(index, earlier)) if earlier == form => {
                    let first: &mut Symbol = &mut flat[index];
                    first.range = first.range.cover(symbol.range);
                }
                _ => {
                    latest.insert(key, (flat.len(), form));
                    flat.push(symbol);
                }
            }
        }
        extend_sections(&mut flat, TextSize::of(file.text()));
        nested(flat)
    }

    /// The definitions in the project whose names have the letters of `query` in order, whatever their case. Each
    /// comes with the name of the one that it is in, and without those in it. Local ones are left out.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_rhombus::Languages, shrub_syntax::*, std::sync::Arc};
    /// # let file = |path: &str, text: &str| Arc::new(File::new(path, Document::parse(text, Notation::Shrubbery), Arc::new(Languages::default())));
    /// let files = [file("/beds.rhm", "fun water_bed(): 1\nfun dig(): 2")];
    /// let found = Workspace::new(&files).symbols("wb");
    /// assert_eq!(Vec::from_iter(found.iter().map(|(_, _, symbol)| &symbol.name)), ["water_bed"]);
    /// ```
    pub fn symbols(&self, query: &str) -> Vec<(Arc<File>, Option<String>, Symbol)> {
        let query = query.to_lowercase();
        let fits = |name: &str| {
            let mut letters = name.chars().flat_map(char::to_lowercase);
            query.chars().all(|wanted| letters.any(|letter| letter == wanted))
        };
        let mut found = Vec::new();
        for file in self.all().filter(|file| {
            Item::<Binder>::in_file(file)
                .any(|binder| fits(&binder.name) || binder.qualifier.is_some())
        }) {
            let mut pending =
                Vec::from_iter(self.outline(&file).into_iter().rev().map(|symbol| (None, symbol)));
            while let Some((container, mut symbol)) = pending.pop() {
                let children = std::mem::take(&mut symbol.children);
                let is_code =
                    symbol.kind.is_some_and(|kind| kind == NameKind::Variable || has_cases(kind));
                pending.extend(
                    children
                        .into_iter()
                        .rev()
                        .filter(|_| !is_code)
                        .map(|child| (Some(symbol.name.clone()), child)),
                );
                if fits(&symbol.name) {
                    found.push((file.clone(), container, symbol));
                }
            }
        }
        found.sort_by_cached_key(|(.., symbol)| {
            let name = symbol.name.to_lowercase();
            (name != query, !name.starts_with(&query), !name.contains(&query))
        });
        found
    }
}

fn is_listed(binder: &Item<Binder>) -> bool {
    let scope = binder.scope();
    // The name of a loop, or the variable of a handler, is bound in a scope inside its form.
    let is_definition = !scope.is_local()
        || !binder.visibility.is_sequential
            && scope.range.contains_range(binder.definition.range)
            && !binder.text(binder.definition.range).starts_with('~');
    let is_kind = match binder.kind {
        NameKind::Parameter | NameKind::Capture | NameKind::Prefix | NameKind::Path => false,
        NameKind::Alias => binder.original.is_none() && binder.spaces != Spaces::NONE,
        _ => true,
    };
    is_kind && is_definition && binder.suspect.is_none() && !binder.is_quoted
}

/// Whether it is code, which may be written as several cases.
fn has_cases(kind: NameKind) -> bool {
    use NameKind::{Function, Macro, Method, Operator, Property};
    matches!(kind, Function | Method | Property | Macro | Operator)
}

/// The group that defines `binder`, or that has that definition as a case.
fn form_of(binder: &Item<Binder>) -> TextRange {
    let own = binder.placed(binder.definition.range);
    let mut groups =
        binder.file.document().node_at(own.start()).ancestors().filter(|node| node.kind() == Group);
    let Some(group) = groups.next() else { return own };
    // A case starts with its own name or pattern, and a definition with the word of its form.
    let first = Mention::at(&binder.file, group.text_range().start());
    let starts_with_word =
        matches!(first, Some(Mention::Use(word)) if word.standing == Standing::Form);
    let is_case = has_cases(binder.kind)
        && !starts_with_word
        && group.parent().is_some_and(|parent| parent.kind() == Alternative);
    match groups.next().filter(|_| is_case) {
        Some(form) => form.text_range(),
        None if binder.kind == NameKind::Field || binder.kind.is_section() => own,
        None => group.text_range(),
    }
}

fn symbol(binder: &Item<Binder>) -> Symbol {
    let (name_range, range) = (binder.placed(binder.range), form_of(binder));
    let first = binder.file.text()[range]
        .split(|letter: char| letter.is_whitespace() || "(:|{['".contains(letter))
        .next();
    let mut name = if binder.kind.is_section() {
        binder.name.as_str()
    } else {
        binder.text(binder.range).trim_start_matches('~')
    }
    .to_owned();
    if let Some(namespace) = binder.qualifier {
        name = format!("{}.{name}", binder.to(namespace).name);
    }
    Symbol {
        name,
        keyword: first.filter(|_| range.start() != name_range.start()).unwrap_or_default().into(),
        kind: Some(binder.kind),
        range: range.cover(name_range),
        name_range,
        children: Vec::new(),
    }
}

/// A section goes on up to the next that is no deeper.
fn extend_sections(flat: &mut [Symbol], end: TextSize) {
    let mut later = Vec::<(u8, TextSize)>::new();
    for symbol in flat.iter_mut().rev() {
        if let Some(NameKind::Section(depth)) = symbol.kind {
            later.retain(|&(other, _)| other <= depth);
            let next = later.last().map_or(end, |&(_, start)| start);
            later.push((depth, symbol.range.start()));
            symbol.range = symbol.range.cover_offset(next);
        }
    }
}

/// Puts each of `flat`, which are in order, into the one that it lies in.
fn nested(flat: Vec<Symbol>) -> Vec<Symbol> {
    let (mut top, mut open) = (Vec::new(), Vec::<Symbol>::new());
    for next in flat.into_iter().map(Some).chain([None]) {
        let holds = |outer: &Symbol| {
            next.as_ref().is_some_and(|next| {
                outer.range.contains_range(next.range) && outer.range != next.range
            })
        };
        while let Some(done) = open.pop_if(|last| !holds(last)) {
            open.last_mut().map_or(&mut top, |outer| &mut outer.children).push(done);
        }
        open.extend(next);
    }
    top
}
