//! A rename keeps the graph of bindings, and the services for names answer on any text.

use std::cell::Cell;
use std::sync::Arc;

use shrub_ide::{File, Workspace};
use shrub_laws::{Choices, for_all, generate};
use shrub_rhombus::Languages;
use shrub_syntax::{Document, Notation, SyntaxKind, TextEdit, TextSize};

/// So few that they often hide each other.
const NAMES: [&str; 4] = ["a", "b", "c", "long_name"];

/// Writes a program and works out its bindings as it goes, with no help from the code under test.
struct Writer<'a, 'b> {
    choices: &'a mut Choices<'b>,
    text: String,
    /// For each of the names in the text, the index of the one that binds it.
    graph: Vec<Option<usize>>,
    /// The innermost is last.
    visible: Vec<(&'static str, usize)>,
}

impl Writer<'_, '_> {
    /// Writes a binder, which is not visible yet.
    fn binder(&mut self, name: &'static str) -> (&'static str, usize) {
        self.text += name;
        self.graph.push(Some(self.graph.len()));
        (name, self.graph.len() - 1)
    }

    /// In a form, `1` and `2` are two binders, `+` makes those so far visible, and `E` is an expression.
    fn expression(&mut self, depth: usize) {
        const FORMS: [&str; 11] = [
            "[E,\nE]",
            "(fun (1+, 2 = E+): E)",
            "(fun (~k: 1 = E+): E)",
            "(block: let 1 = E+; let [2] = E+; E)",
            "(block: def 1+ = E; E)",
            "(match E | [1, 2 :: Int]+: E)",
            "(for List (1 in E, 2 in E)+: E)",
            "(for values(1 = E) (2 in E)+: E)",
            "(try: E; ~catch 1+: E)",
            "(block: guard.let 1 = E |« 0 »; +E)",
            "@str{a @(E) b}",
        ];
        if depth == 0 || self.choices.one_in(5) {
            let name = self.choices.pick(&NAMES);
            self.text += name;
            self.graph.push(
                self.visible.iter().rfind(|(own, _)| *own == name).map(|&(_, binder)| binder),
            );
            return;
        }
        let (first, step) =
            (self.choices.below(NAMES.len()), 1 + self.choices.below(NAMES.len() - 1));
        let (outer, mut pending, mut column) = (self.visible.len(), Vec::new(), 0);
        for letter in self.choices.pick(&FORMS).chars() {
            match letter {
                '1' => pending.push(self.binder(NAMES[first])),
                '2' => pending.push(self.binder(NAMES[(first + step) % NAMES.len()])),
                '+' => self.visible.append(&mut pending),
                'E' => self.expression(depth - 1),
                '\n' => self.text += &format!("\n{}", " ".repeat(column)),
                _ => self.text.push(letter),
            }
            if letter == '[' {
                column = self.text.chars().rev().take_while(|&letter| letter != '\n').count();
            }
        }
        self.visible.truncate(outer);
    }
}

fn file(text: &str, notation: Notation) -> [Arc<File>; 1] {
    [Arc::new(File::new("/a.rhm", Document::parse(text, notation), Arc::new(Languages::default())))]
}

/// Where each of the [`NAMES`] in `text` starts, and the graph that Shrub finds.
fn graph(text: &str) -> (Vec<TextSize>, Vec<Option<usize>>) {
    let files = file(text, Notation::Shrubbery);
    assert_eq!(files[0].document().diagnostics(), [], "{text}");
    let tokens = files[0]
        .document()
        .syntax()
        .descendants_with_tokens()
        .filter_map(|element| element.into_token());
    let names = tokens
        .filter(|token| token.kind() == SyntaxKind::Identifier && NAMES.contains(&token.text()));
    let starts = Vec::from_iter(names.map(|token| token.text_range().start()));
    let workspace = Workspace::new(&files);
    let binder = |&start| {
        let found = workspace.definition(&files[0], start).pop()?;
        starts.iter().position(|&start| start == found.range.start())
    };
    let graph = starts.iter().map(binder).collect();
    (starts, graph)
}

#[test]
fn a_rename_keeps_the_graph_of_bindings() {
    let (renamed, refused) = (Cell::new(0), Cell::new(0));
    for_all(1000, |choices| {
        let (new, index) = (choices.pick(&NAMES), choices.below(200));
        let mut writer =
            Writer { choices, text: String::new(), graph: Vec::new(), visible: Vec::new() };
        writer.expression(3);
        let Writer { text, graph: meant, .. } = writer;
        let (starts, found) = graph(&text);
        assert_eq!(found, meant, "{text}");

        let (files, index) = (file(&text, Notation::Shrubbery), index % starts.len());
        let Ok(renaming) = Workspace::new(&files).rename(&files[0], starts[index], new) else {
            return refused.set(refused.get() + 1);
        };
        assert!(renaming.unsure.is_empty(), "{text}");
        let Some(edits) = renaming.files.first() else { return };
        let after = TextEdit::apply_all(&text, &edits.all).unwrap();
        let (starts, found) = graph(&after);
        assert_eq!(found, meant, "{text}\n{after}");
        assert!(after[starts[index].into()..].starts_with(new), "{text}\n{after}");
        renamed.set(renamed.get() + 1);
    });
    assert!(renamed.get() * 10 > refused.get(), "{renamed:?} renamed and {refused:?} refused");
}

#[test]
fn the_services_for_names_answer_on_any_text() {
    const PIECES: &str = "def let fun class method macro operator import export namespace module for match pattern \
                          syntax_class enum rename as open parent rx a b A ~k ~eval = :: . ! + $ ... , ; : | ( ) [ ] { } ' @ \"a\" 1";
    let pieces = Vec::from_iter(PIECES.split_whitespace().chain(["\n", "\n  ", "(a)", "'a $b'"]));
    for_all(3000, |choices| {
        let notation =
            choices.pick(&[Notation::Shrubbery, Notation::Shplait, Notation::ShrubberyText]);
        let text = match choices.below(3) {
            0 => generate::noise(choices),
            _ => Vec::from_iter((0..choices.below(16)).map(|_| choices.pick(&pieces))).join(" "),
        };
        let files = file(&text, notation);
        let (workspace, file) = (Workspace::new(&files), &files[0]);
        let (offset, end) =
            (TextSize::new(choices.below(text.len() + 2) as u32), TextSize::of(&text));
        assert!(workspace.colours(file).is_sorted_by_key(|name| name.range.start()), "{text:?}");
        assert!(
            workspace.outline(file).iter().all(|one| one.range.contains_range(one.name_range)),
            "{text:?}"
        );
        assert!(workspace.unused(file).all(|range| range.end() <= end), "{text:?}");
        assert!(
            workspace.references(file, offset).iter().all(|one| one.location.range.end() <= end),
            "{text:?}"
        );
        assert!(
            workspace.completions(file, offset).iter().all(|one| one.replaces.end() <= end),
            "{text:?}"
        );
        assert!(
            workspace.describe(file, offset).is_none_or(|about| about.range.end() <= end),
            "{text:?}"
        );
        assert!(
            workspace
                .signatures(file, offset)
                .iter()
                .all(|one| one.active < Some(one.parameters.len())),
            "{text:?}"
        );
        for edits in
            workspace.rename(file, offset, "zz").iter().flat_map(|renaming| &renaming.files)
        {
            assert!(TextEdit::apply_all(&text, &edits.all).is_some(), "{text:?}");
        }
    });
}
