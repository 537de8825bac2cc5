//! What the typed views and the line index answer.

use shrub_syntax::view::{Alternative, Block, Group, Term};
use shrub_syntax::{
    Clues, ColumnUnit, Detected, Document, LineIndex, Notation, Position, SyntaxKind, SyntaxToken,
};

fn parse(text: &str) -> Document {
    Document::parse(text, Notation::Shrubbery)
}

fn texts(comments: Vec<SyntaxToken>) -> String {
    comments.iter().map(SyntaxToken::text).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_document_can_cross_threads() {
    let document = parse("a: b");
    let copy = document.clone();
    let text =
        std::thread::scope(|scope| scope.spawn(|| copy.syntax().to_string()).join().unwrap());
    assert_eq!(text, document.text());
}

#[test]
fn each_comment_has_at_most_one_owner() {
    let document = parse(
        "// apart\n\n// above\nshed: // after colon\n  rake: hoe // line\n  // closing\n// next\nf(/* before */ a, // first\n  b /* last */)\n// over bar\n| c // arm\n",
    );
    let mut owned = Vec::new();
    for node in document.syntax().descendants() {
        let group = Group::cast(node.clone())
            .map(|group| (group.leading_comments(), group.trailing_comments()));
        let alternative = Alternative::cast(node.clone())
            .map(|one| (one.leading_comments(), one.trailing_comments()));
        if let Some((leading, trailing)) =
            group.or(alternative).filter(|(leading, trailing)| leading.len() + trailing.len() > 0)
        {
            owned.push(format!(
                "{}: [{}] [{}]",
                node.first_token().unwrap().text(),
                texts(leading),
                texts(trailing)
            ));
        }
    }
    let expected = [
        "shed: [// above] []",
        "rake: [] [// line]",
        "f: [// next] []",
        "a: [/* before */] [// first]",
        "b: [] [/* last */]",
        "|: [// over bar] [// arm]",
    ];
    assert_eq!(owned, expected);
}

#[test]
fn optional_colons_are_told_from_needed_ones() {
    let optional = |text, notation| {
        let blocks = Document::parse(text, notation).syntax().descendants().filter_map(Block::cast);
        blocks.map(|block| block.is_colon_optional(notation)).collect::<Vec<_>>()
    };
    assert_eq!(
        optional("a:\n| b\nc: d\n| e\nf:«»\n| g", Notation::Shrubbery),
        [true, false, false]
    );
    assert_eq!(
        optional("a: : b\nc: {d}\ne: {f} g\nh:", Notation::Shrubbery2019),
        [true, false, true, false, false, false, false]
    );
}

#[test]
fn groups_skip_commented_ones_and_enter_splices() {
    let document = parse("a\n#// b\n;« c; d »\n@e.f(1){g} (h)[i]");
    let groups: Vec<_> = document.groups().collect();
    assert_eq!(
        groups.iter().map(Group::to_string).collect::<Vec<_>>(),
        ["a", "c", "d", "@e.f(1){g} (h)[i]"]
    );
    let terms: Vec<_> = groups[3].terms().collect();
    assert_eq!(terms.iter().map(Term::touches_previous).collect::<Vec<_>>(), [false, false, true]);
    let Term::AtForm(form) = &terms[0] else { panic!("{terms:?}") };
    assert_eq!(
        (form.command().count(), form.arguments().unwrap().groups().count(), form.texts().count()),
        (3, 1, 1)
    );
}

#[test]
fn any_offset_has_a_node() {
    let document = parse("f(é)");
    assert_eq!(document.token_at(3.into()).unwrap().text(), "é");
    assert_eq!(document.node_at(1.into()).kind(), SyntaxKind::Parens);
    assert_eq!(
        (document.token_at(5.into()), document.node_at(99.into()).kind()),
        (None, SyntaxKind::Root)
    );
}

#[test]
fn positions_round_trip_in_every_unit() {
    let text = "a🌳é\r\n\rb é\n";
    let lines = LineIndex::new(text);
    assert_eq!(lines.line_count(), 4);
    for unit in [ColumnUnit::Utf8, ColumnUnit::Utf16, ColumnUnit::Char] {
        for (offset, _) in text
            .char_indices()
            .filter(|&(at, _)| !text[..at].ends_with('\r') || !text[at..].starts_with('\n'))
        {
            let offset = (offset as u32).into();
            assert_eq!(lines.offset(lines.position(offset, unit), unit), offset, "{unit:?}");
        }
    }
    assert_eq!(lines.offset(Position { line: 0, column: 2 }, ColumnUnit::Utf16), 1.into());
    assert_eq!(
        lines.offset(Position { line: 9, column: u32::MAX }, ColumnUnit::Utf8),
        (text.len() as u32).into()
    );
}

#[test]
fn the_language_beats_the_configuration_which_beats_the_name() {
    let clues = Clues::default().extension("shrb");
    let configured = clues.configured(Some(Notation::Shplait));
    assert_eq!(clues.detect("a"), Detected::Guessed(Notation::Shrubbery2019));
    assert_eq!(configured.detect("#lang mine\na"), Detected::Declared(Notation::Shplait));
    assert_eq!(
        configured.detect("#!/bin/racket\n; c\n#lang rhombus/scribble/manual"),
        Detected::Declared(Notation::ShrubberyText)
    );
    assert_eq!(configured.detect("#lang scribble/manual"), Detected::Foreign("scribble/manual"));
    assert_eq!(Clues::default().extension("rkt").detect("#lang mine"), Detected::Foreign("mine"));
    assert_eq!(Clues::default().detect("a"), Detected::Unknown);
}
