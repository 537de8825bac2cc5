//! Editor services on any text, at any offset.

use shrub_ide::{Definitions, Direction, Step};
use shrub_laws::{comments, for_all, generate};
use shrub_syntax::{Document, Notation, TextEdit, TextRange, TextSize};

#[test]
fn services_answer_on_any_text() {
    for_all(3000, |choices| {
        let notation = choices.pick(Notation::ALL);
        let offset = TextSize::new(choices.below(40) as u32);
        let text = if choices.one_in(2) {
            generate::noise(choices)
        } else {
            generate::valid_noise(choices, notation)
        };
        let document = Document::parse(text, notation);
        let (text, line) = (document.text(), document.lines().line_of(offset));
        let applied = |edits: &[TextEdit]| {
            TextEdit::apply_all(text, edits).unwrap_or_else(|| panic!("{edits:?} in {text:?}"))
        };

        assert!(
            shrub_ide::highlights(&document).is_sorted_by(|a, b| a.0.end() <= b.0.start()),
            "{text:?}"
        );
        assert!(
            shrub_ide::folds(&document).is_sorted_by_key(|fold| fold.range.start()),
            "{text:?}"
        );
        assert!(
            shrub_ide::selection_ranges(&document, offset)
                .is_sorted_by(|a, b| b.contains_range(*a)),
            "{text:?}"
        );
        assert!(
            shrub_ide::outline(&document, &Definitions::new(["a"]))
                .iter()
                .all(|symbol| symbol.range.contains_range(symbol.name_range))
        );
        assert!(
            shrub_ide::matching_bracket(&document, offset)
                .is_none_or(|partner| partner.end() <= TextSize::of(text))
        );
        assert!(
            shrub_ide::step(&document, offset, Step::Term, Direction::Backward)
                .is_none_or(|landing| landing < offset)
        );
        let best = shrub_ide::best_indentation(&document, line).unwrap();
        assert!(shrub_ide::indentation_candidates(&document, line).contains(&best), "{text:?}");
        applied(shrub_ide::reindent(&document, line).as_slice());
        applied(&shrub_ide::shift(&document, TextRange::at(offset, 9.into()), Direction::Forward));
        applied(&shrub_ide::rename(&document, offset, "acorn").unwrap_or_default());
        for action in
            shrub_ide::actions(&document, TextRange::empty(offset), &[], &Default::default())
        {
            let result = Document::parse(applied(&action.edits), notation);
            if document.diagnostics().is_empty() {
                assert_eq!(result.diagnostics(), [], "{} in {text:?}", action.title);
                assert!(
                    comments::lines(&result).len() >= comments::lines(&document).len(),
                    "{} in {text:?}",
                    action.title
                );
            }
        }
    });
}

#[test]
fn edits_between_two_texts_give_the_second() {
    for_all(2000, |choices| {
        let old = generate::noise(choices);
        let new = generate::damaged(choices, old.clone());
        assert_eq!(TextEdit::apply_all(&old, &shrub_ide::edits_between(&old, &new)), Some(new));
    });
}
