//! Corners of today's shrubbery where Rhombus's reader, and not its specification, decides. Each verdict and tree
//! here is the reader's, except that what gives it no proper tree is refused.

use shrub_group::lower;
use shrub_laws::laws;
use shrub_syntax::{Code, Notation};

/// Each text must have the tree of the plainer one beside it.
fn read_alike(pairs: &[(&str, &str)]) {
    for &(text, plain) in pairs {
        let [odd, plain] = [text, plain].map(|text| laws::prints_back(text, Notation::Shrubbery));
        assert_eq!((odd.diagnostics(), plain.diagnostics()), (&[][..], &[][..]), "{text:?}");
        assert_eq!(lower(&odd).to_string(), lower(&plain).to_string(), "{text:?}");
    }
}

fn refused(code: Code, texts: &[&str]) {
    for text in texts {
        let document = laws::prints_back(text, Notation::Shrubbery);
        assert_eq!(document.diagnostics().first().map(|error| error.code), Some(code), "{text:?}");
    }
}

#[test]
fn a_block_may_be_empty_after_brackets_alone() {
    read_alike(&[
        ("[oak] 'elm':", "[oak] 'elm':«»"),
        ("pot(1, {oak}:)", "pot(1, {oak}:«»)"),
        ("@«oak»:", "oak:«»"),
        ("[oak]: #//\nelm", "[oak]:«»"),
        ("[:\n   ,]", "[:«»]"),
    ]);
    refused(
        Code::EmptyBlock,
        &["pot [oak]:", "[oak]\n  +:", "@{oak}:", "bed: [oak]:", "bed:«[oak]:»", ";«oak»\n[elm]:"],
    );
}

#[test]
fn a_backslash_between_groups_keeps_the_line_of_a_bar() {
    read_alike(&[
        ("soil | \\\n       [wet] | dry", "soil | [wet] | dry"),
        ("soil | wet; \\\n       cold | dry", "soil | wet; cold | dry"),
        ("soil |«wet» \\\n       | dry", "soil | wet | dry"),
        ("soil \\\n| wet \\\n  | dry", "soil | wet | dry"),
    ]);
}

#[test]
fn a_backslash_within_a_group_or_before_a_blank_line_does_not() {
    read_alike(&[
        ("soil | a \\\n       b; c | d", "soil |«a b; c |«d»»"),
        ("soil | k: a \\\n          b | d", "soil |«k:«a b» |«d»»"),
        ("soil | \\\n\n       a | d", "soil |«a |«d»»"),
        ("soil | (a \\\n        b, c) | d", "soil |«(a b, c) |«d»»"),
        ("soil | (a \\\n        b\n       ) | d", "soil | (a b) | d"),
        ("soil | #{\n       a} | d", "soil |«a |«d»»"),
        ("bed: a | b \\\nc| d", "bed:«a |«b c»» |«d»"),
        ("( a \\\n[\n]:b)", "(a []: b)"),
        ("bed: a | b \\\n| c", "bed:«a |«b»» |«c»"),
    ]);
    refused(Code::WrongIndentation, &["soil | a \\\n       b: c | d"]);
}

#[test]
fn after_a_semicolon_the_lines_of_a_group_count_as_one() {
    read_alike(&[
        ("soil | a\n         * b; c | dry", "soil | a * b; c | dry"),
        ("soil | a:«\n         b»; c | dry", "soil | a:«b»; c | dry"),
    ]);
}

#[test]
fn bars_that_end_a_block_are_its_groups() {
    read_alike(&[
        ("soil:« loam; | wet »", "soil: loam\n| wet"),
        ("soil:« |«wet»; |«dry» »", "soil | wet | dry"),
        ("soil: loam; | wet\n| dry", "soil: loam\n| wet\n| dry"),
        ("soil:; | wet", "soil | wet"),
    ]);
    refused(Code::MisplacedBar, &["soil:«|«wet»; loam»", "soil:«| wet» | dry", "soil |«| wet»"]);
    refused(Code::WrongIndentation, &["soil: loam; | wet\n            | dry", "soil: \\\n | wet"]);
}

#[test]
fn bars_may_follow_those_in_the_armor_of_an_inner_block() {
    read_alike(&[("bed:\n  soil:«| wet»\n| dry", "bed:\n  soil | wet\n| dry")]);
}

#[test]
fn in_2019_only_the_line_after_a_separator_is_free() {
    let first_error = |text| {
        laws::prints_back(text, Notation::Shrubbery2019)
            .diagnostics()
            .first()
            .map(|error| error.code)
    };
    assert_eq!(first_error("oak;\n  elm\nash"), None);
    for text in ["oak;\n  elm\n  ash", "{oak;\n   elm\n   ash}", "bed: oak\n ;elm\n ash"] {
        assert_eq!(first_error(text), Some(Code::WrongIndentation), "{text:?}");
    }
}

#[test]
fn a_bar_is_never_left_of_its_sequence() {
    refused(
        Code::WrongIndentation,
        &["plant(oak \\\n, | elm)", "plant([\n], a|b)", "plant([\n], a\n   | b)"],
    );
}

#[test]
fn a_line_cannot_be_under_a_group_that_has_no_block() {
    refused(
        Code::WrongIndentation,
        &["bed:\n     [a\n]: b\n     c", "(a: b\n      , c)", "[a\n,\nb]", ";«a»\n b\n c"],
    );
}

#[test]
fn the_group_after_a_splice_counts_as_lined_up() {
    read_alike(&[(";«oak» bed:\n dig", "oak\nbed: dig"), ("@pot(;«oak» elm)", "pot(oak, elm)")]);
}

#[test]
fn tabs_are_compared_with_bars_and_with_the_owner_of_a_block() {
    read_alike(&[("bed:\n\tdig\n| wet", "bed: dig\n| wet")]);
    refused(
        Code::MixedTabs,
        &[
            "bed:\n\trow: dig\n| wet",
            "bed:\n\tsoil |«wet»\n\tdig",
            "\tbed(\n): dig",
            "\ta: (\n); b",
        ],
    );
}

#[test]
fn group_comments_beside_bars_and_semicolons() {
    read_alike(&[
        ("bed:\n  soil\n  | wet\n  #// | dry\n  dig", "bed:\n  soil | wet\n  dig"),
        ("[oak,\n #// | elm]", "[oak]"),
        ("soil:« #// | wet | dry »", "soil | dry"),
        ("#//;; oak", "oak"),
        ("#//;«oak»", "oak"),
        ("#//; bed\n     | wet\noak", "oak"),
    ]);
    refused(
        Code::MisplacedGroupComment,
        &["soil\n| wet\n#// | dry", "bed:\n  soil\n  #// | wet\n  | dry", "bed: a; #//;\nb"],
    );
    refused(Code::WrongIndentation, &["oak\n#// \\\n elm", "[a\n,#//\n  b]"]);
    refused(Code::MisplacedSemicolon, &["[#//; oak]"]);
}

#[test]
fn operators_beside_a_slash() {
    let tree = |text| lower(&laws::prints_back(text, Notation::Shrubbery)).groups[0].terms.len();
    assert_eq!(["#'/", "#'// note", "+::/", "::/"].map(tree), [1, 1, 2, 1]);
    read_alike(&[("2 **// note", "2 **")]);
    refused(Code::InvalidOperator, &["2 *// note", "2 */* note */ 3"]);
}

#[test]
fn brackets_after_an_at_form() {
    read_alike(&[
        ("@em{@(«row»)[2]}", "em([row, \"[2]\"])"),
        ("@pot (oak\n      elm)", "pot(oak, elm)"),
        ("@em{oak}[2]", "em([\"oak\"])[2]"),
        ("@em{oak} + \\\n  [2]", "em([\"oak\"]) + [2]"),
        ("@(bed:«dig»){oak}", "(bed: dig) {oak}"),
        ("@em{@#{oak}s}", "em([oak s])"),
    ]);
    refused(
        Code::InvalidAtForm,
        &[
            "@pot [2]",
            "@(«pot»)[2]",
            "@em{oak} + [2]",
            "@em{oak}[1][2]",
            "(@#{oak})",
            "@em{@#{oak}}",
            "'@'''",
        ],
    );
}
