//! The smallest texts of what the fuzz targets have found.

use shrub_edit::{Pattern, Rewrite};
use shrub_fmt::{Options, Style};
use shrub_laws::{Choices, batch, laws, rewriting};
use shrub_syntax::Notation::*;
use shrub_syntax::{Document, TextRange};

#[test]
fn formatting() {
    for (notation, text) in [
        (Shrubbery, ".//shrub:off\nx"),
        (Shrubbery, "x:«#//;|a»"),
        (Shrubbery, "a#//\\\n/**/|a"),
        (Bangra, "a\nb (c d e f g h i j k l m n o p q);[]a\n \\;"),
        (Shrubbery2019, "(a { // c\n     /* d */\n})"),
        (Shrubbery, "@«a» a '\n/* c */a'"),
        (Shrubbery, ":a ;«a»a:«@«a»\n a   a: a»"),
        (Shrubbery2019, "\n;|| ;a a;| \na"),
        (Shrubbery2019, "\\\n| a\nb"),
        (Shrubbery2019, "x { ; | a\n    b }"),
        (Shrubbery2019, "  | a | a\n   ;a b"),
        (Shrubbery2019, "/ | a | |/\\/* c \n\n*/| | a"),
        (Shrubbery2019, "a /;/* c */"),
        (Shrubbery2019, ":{\n}{//\n};*"),
        (Shrubbery, "(:7\\\n'\n' ;a)"),
        (Shrubbery, "7 7 + |(\na\\\n +)    ;k"),
        (Shrubbery2019, " :| a |:\n     ;| b"),
        (Shrubbery2019, " | a | : b/*\n c*/;| "),
        (Shrubbery, ";«[a, // c\n | b]»"),
        (Shrubbery2019, "a; | b\n;: c; d/;/* c */"),
        (Shrubbery2019, " \\;  | a:\n b"),
        (Shrubbery, ";«[| a,\n/* c */ b c]»"),
        (Shrubbery, "'|«a»; b'"),
        (Shrubbery, "x:«a: b\n ; // c\n |«a»»"),
        (Shrubbery, "[a,#// | b]"),
        (Shrubbery, ":/*\t*/«[\n  a]a |1:«a» ;«a»b»"),
        (Shrubbery, ";«a»: a:@«a\n\n» : ;«a»b"),
        (Shrubbery, "[] / +:«/*\n*/ /\n»"),
        (Shrubbery, ";«a|\n«»»"),
        (Shrubbery, "#//;«a|;«a»&»"),
        (Sapling, "c*/| /*\n*/()\n//\n|"),
        (Sapling, "f | /* c\n*/(a)\n    /* c */"),
        (Bangra, " a\n (\n)\\;"),
        (Bangra, "f(f\n#\n)"),
        (Tuplex, "\u{feff}\n{{\r}\n,}"),
        (Sapling, ":\n:\"\n\":{}\n//"),
        (Sapling, ":{\n}\n::\n //"),
        (Shrubbery, "():/**/;|«»"),
        (Shrubbery, "@f{@«;«a»»}"),
        (Shrubbery, ";«#//;; a; :« b »»"),
        (Shrubbery, "abcdef:['\n', bcde |c]"),
        (Shrubbery, ":«:«|e»»|a"),
        (Bangra, "(\\\na f\n #\n)"),
        (Shrubbery, ":[{\n},:;|a]"),
        (Tuplex, ";:\n ;f\n  ##"),
        (Tuplex, ";:a {%/**/d}"),
        (Sapling, "[],:\n| &\n  //"),
        (Sapling, "{{a}ela,*/: }"),
        (Sapling, " /**/e\n//:"),
        (Sapling, " /* c */(f)\n// c\n(a):\n,:(a):\n // c\n;(a)"),
        (Bangra, "(\\a \\\n)"),
        (Bangra, "a\nf\n\\;f c\n\\;"),
        (Bangra, "a\nb;c\n \\ ;d"),
        (Bangra, "a\n    b;\n    (\n)\\;"),
        (Bangra, "((///) /// a)"),
        (Bangra, "a\nb(a # c\n; a)"),
        (Formula, "a:\n  a\n *a"),
        (Shrubbery, ":/:/"),
        (Shrubbery, "*/:/:/:a"),
        (Shrubbery, "('\\\n«»')"),
        (ShrubberyText, "a@'\\\n«»'"),
        (Shrubbery, "';«»a\n'"),
        (Shrubbery, ":«:/*\n*/«»»"),
        (Shrubbery, "'|«a\n$@{\n}:a»'"),
        (Shrubbery, "//shrub:skip\na"),
        (Shrubbery, "[//shrub:skip\n]"),
        (Shrubbery2019, "{@f{\na}}"),
        (Tuplex, "a::\n a"),
        (Shrubbery2019, "a{a}: a/else:* c..\\\n. */{a\n  }/'/+: ;(a) | "),
        (Sapling, "a(a) | \"s\nt\" |\n  f\n// c\n  | a"),
        (Formula, "f + (if a then\n  a\n // c\n)"),
        (Tuplex, "1#/**/a"),
        (Tuplex, "else {\n    a,\n   \"s\nt\"; /* c */\n    ## c\n}"),
        (Sapling, "& ;;/ : {\n}:\nc\n // c\n;a"),
        (Bangra, "\0a\\ b"),
        (Shplait, "= interface ... a_name_of_length:\n  a"),
        (ShrubberyText, "@#{\\\n}"),
        (Shrubbery2019, "|a|//shrub:skip"),
        (Shrubbery2019, "~//\n;//shrub:skip"),
        (Shrubbery2019, "//shrub:off\n;|\n/"),
        (Shrubbery2019, "(//\n)//shrub:off\n/\\\n/\ns"),
        (Shrubbery2019, ".\\\n(|a{}|):a"),
        (Shrubbery, ":a;s//shrub:skip"),
        (Shrubbery, ":«a://shrub:skip\n«»»"),
        (Shrubbery, ";«x\n/a//shrub:off\n:\n$»"),
        (Shrubbery, "//shrub:off\n@(a\\\na)"),
        (Shrubbery, "//shrub:off\n#//\n @|{\n{}|"),
        (Shrubbery, "(:\\//shrub:skip\n,)"),
        (Shrubbery, "'«'\n«\n()»'»'"),
        (Shrubbery, ":«#//;\\;a»"),
        (Shrubbery, "#///*\n*/@{\n}"),
        (Shrubbery, "\\\nb@f\\\n |b"),
        (Shrubbery, "a\\\n:\\\n|1"),
        (Shrubbery, ":«n\n//n\n //\n»"),
        (Shrubbery, "@(' «»')()"),
        (Shrubbery, "#lang x\n;«»/**/"),
        (Shrubbery, "|/:/"),
        (Shrubbery, "@a;@'\n;;«\n»\n'"),
        (Shrubbery, ";«a//\na://\n«a»»"),
        (Shrubbery, "é:«#//\n:«»\r»"),
        (Shrubbery, "[](|«a|«»»)\\\na:a"),
        (ShrubberyText, "\n\u{a0}@f(\n/)"),
        (Bangra, "e#shrub:skip\n! x\n #\nx"),
        (Shrubbery, ":b:«|b»;|b"),
        (Shrubbery, ":;«:«|b»»|b"),
        (Shrubbery, "d:[\rb   + a\n   ]; ->  @n"),
        (Shrubbery, ":«b|\na//\n»"),
        (Shrubbery, ";«[|b,#//\na]»"),
        (Shrubbery, "@|.(;«{}»)"),
        (Shrubbery, "#//;;"),
        (Shrubbery, "@{@a(;«a»\nb)}"),
        (Shrubbery, ":;«»(\n)"),
        (Shrubbery, "{|b/**/;|b}"),
        (Shrubbery, "@{b@//\nb}"),
        (Shrubbery, "\u{feff}\n: a\né\\\r\n\\\n |«a»"),
        (Shrubbery, "#lang ( x\n"),
        (Shplait, "[#//|{\n }a, |b]"),
        (ShrubberyText, "\t@f(/*\n*/a)"),
        (Bangra, "b\nb\n    f b#\n\\;"),
        (Bangra, " \\\na b\n #\n  #"),
        (Bangra, "\u{a0} #\n#\nb"),
        (Tuplex, "b:{;\n##\n}"),
        (Tuplex, "else\n  b\n/*\n*/##\n  /**/b"),
        (Sapling, ":\n:\n \"\n\"|b\n//"),
    ] {
        for width in [102, 30, 1] {
            laws::lays_out(&Document::parse(text, notation), &Options::default().width(width));
        }
    }
}

#[test]
fn a_joined_header_that_gets_a_break_before_an_operator() {
    let document = Document::parse("fun measure \\\n (\ntree,\nunit) :: Int: a", Shrubbery);
    laws::formats(&document, &Options::default().width(12));
}

#[test]
fn the_canonical_style() {
    let options = Options::default().style(Style::Canonical).width(20);
    let header = "a:\n  b\n  sow beds/~the_long_row now here:\n    rake:\n      a\n      let thing = 1\n      a\n    a\n  a";
    laws::formats(&Document::parse(header, Shplait), &options);
    laws::formats(&Document::parse("#//;;a\n\n\n\\\na\na", Shplait), &options);
    laws::formats(&Document::parse("/\n@//\n //\n//\n@", Shrubbery2019), &options);
    for text in ["{a\n | b \\\n   // c\n   7 /* d */\n}", "(a: /* b */\n   c: d // e\n // f\n | g)"]
    {
        laws::forgets_breaks(&Document::parse(text, Shrubbery));
    }
}

#[test]
fn formatting_a_range() {
    let document = Document::parse("\\\n\n ;", Shrubbery);
    let options = Options::default().style(Style::Canonical);
    laws::formats_range(&document, TextRange::empty(3.into()), &options);
    for text in ["|\\\n\\|", ":\\\n \\\na\na", "|\\\na\\|", "/\\//shrub:skip\n🌳\nb//shrub:skip"]
    {
        for (offset, _) in text.char_indices() {
            let range = TextRange::empty((offset as u32).into());
            laws::formats_range(&Document::parse(text, Shrubbery2019), range, &options);
        }
    }
}

#[test]
fn editing() {
    for (notation, text) in [
        (Shrubbery2019, " \\x"),
        (Shrubbery2019, "/* c */ \\x"),
        (Shrubbery, "{a#// | b /* c */}"),
        (Shrubbery2019, " | a"),
        (Shrubbery2019, "b: a;\\ :c"),
        (Shrubbery2019, "a |; \\\n\nb"),
        (Shrubbery2019, "a\n;\n   b"),
        (Shrubbery, "a: b\n//\n   |5"),
        (Shrubbery, "@«a»|b{c}"),
        (Shrubbery, "{#//a;«b»}"),
        (Shrubbery, "(a, ;«;«b /* c */»», d)"),
        (Shrubbery, "().1"),
        (Tuplex, "a; ;b"),
        (Formula, "(a\n f,\n g)"),
        (Tuplex, ",/**/##\n1"),
        (Tuplex, "else\n /**/a"),
        (Tuplex, "a:\n\t1/**/(f)"),
        (ShrubberyText, "@«a/**/»{}"),
        (Bangra, "(\\a a)a"),
        (Bangra, "a;\\\n (\n);"),
        (Tuplex, ",\n/**/()"),
        (Tuplex, "()/**/,##\n~"),
        (Sapling, "{}\na,\\a"),
        (Formula, "(a,\n  f)"),
        (Formula, "a:\n (\na)"),
        (Tuplex, ",\n /**/;"),
        (Tuplex, "a; /**/;"),
        (Tuplex, ",:\n ##\n\t="),
        (Tuplex, "\n /**/\n;a\n{}"),
        (Shrubbery, "(:«|a»)"),
        (Shrubbery, ":/:/"),
        (Shrubbery, "*/:/:/:a"),
        (Shrubbery, "':'@«|a»"),
        (Shrubbery, ":#//;«»"),
        (Shrubbery, "a'|«\n»;a'"),
        (ShrubberyText, "@f|@a{}"),
        (ShrubberyText, "@#{x}f"),
        (ShrubberyText, "@#{a}f{"),
        (Shrubbery, "{@#{a}f}"),
        (Shrubbery, "@|{|@a}|"),
        (Shrubbery, "a|@{}a{}|@{}"),
        (Shrubbery, "a@{}(\n()\n&,)"),
        (Shrubbery, " :a:[\\\n|b];."),
        (Shrubbery, "@f() |@f();«»/*\n  d */a"),
        (Shrubbery2019, ":\n|\\|"),
        (ShrubberyText, "@|.@a{}"),
        (Sapling, "#lang x\na\\"),
        (Tuplex, ",\n##\n ;"),
        (Shrubbery, "(;«:«a;|b»»)"),
        (Shrubbery, "%/**/@«a/* */»{}"),
        (Shrubbery, "@(@«a»)()"),
        (Shrubbery, "();#//;{\n}|a"),
        (Shrubbery, "()#//|[]"),
        (Shrubbery2019, "{a;\n:}"),
        (Tuplex, "(a\n/**/,)"),
        (Tuplex, "\u{feff}; b\nb"),
        (Sapling, ":b/*\n*/\\b"),
        (Bangra, "b;b c\n\\;"),
    ] {
        let document = Document::parse(text, notation);
        assert_eq!(document.diagnostics(), []);
        // Each kind of edit, at each of the first places that can be edited.
        for (place, edit) in (0..8).flat_map(|place| (56..64).map(move |edit| (place, edit))) {
            let mut choices = vec![0; place];
            choices.push(edit);
            batch::edits_give_what_they_meant(&mut Choices::new(&choices), &document);
        }
        for rule in 0..5 {
            rewriting::rewrites_harmlessly(&document, &mut Choices::new(&[rule; 3]));
        }
    }
}

#[test]
fn a_rewrite_makes_no_opener_of_a_text_and_passes_bars_that_are_commented_out() {
    for (notation, text, template, expected) in [
        (Shrubbery, "@a|{}|", "+", "@«+»|{}|"),
        (Shrubbery, "@|{|@a|@f}|", "+", "@|{|@(«+»)|@f}|"),
        (ShrubberyText, "@f|@a{}", "=", "@f|@«=»{}"),
        (ShrubberyText, "@f|@a", "(#{b?} c)", "@f|@«(#{b?} c)»"),
        (Shrubbery, "a #// | b", "c | d", "// #// | b\nc | d"),
    ] {
        let rewrite = Rewrite::new(Pattern::parse("a", notation).unwrap(), template).unwrap();
        let result = rewrite.apply(&Document::parse(text, notation)).unwrap();
        assert_eq!(result.document.text(), expected);
    }
}

#[test]
fn renaming() {
    for (notation, text) in [
        (Shrubbery2019, "b: a/*\n */\\c"),
        (Shrubbery, "a: @f{b\n    c}\t| d"),
        (Shrubbery, "b:\n     c \\\na; d"),
        (Shrubbery, "@a+1"),
        (Shrubbery, "/*\t*/a|«(a\\\n);«a»»;«a»"),
        (Shrubbery, "bcdef: [a\\\na];«b»"),
        (Bangra, "(\\a \\\n)"),
        (Bangra, "( \\\na f)\n\\;"),
        (Bangra, "c\n\"\nt\"; a;a\n        f"),
        (Formula, "    a/*\n */ a"),
        (Formula, "(a, f)(a, f):  /* c \n- f*/f\n  * a\n  + a+ a"),
        (Shrubbery, "(:/**/a:a\\\nf/**/;{})"),
        (Shrubbery, "x |y\\\na |b"),
        (Shrubbery, "a|;«»\n \ta"),
        (Shrubbery, "a|;«{\n}».1"),
        (Shrubbery, "a\t: a a\t: {a+ |«a»\n,}"),
        (Shrubbery, "a|(\\\naa);{}"),
        (Shrubbery, " \t;«a»\n\t @«b\n»|«»"),
        (ShrubberyText, "@{}|\n@{@a}"),
        (Shrubbery2019, "a|\t;\n  a"),
        (Shrubbery2019, "|{a\\}|(\\\n);|"),
        (Shrubbery, "/**/'\\\na':b"),
        (Shrubbery, ": a|b\\\nb|b"),
        (Shrubbery, ";«»/**/[\n]\ta|b"),
        (Shrubbery, "b': a\t[a,@«\na» a:b]'"),
        (Shrubbery, "[a]a|'\nf{a}\t';"),
        (Shrubbery, "\ta@«b\\\n|b»"),
        (Shrubbery, "\ta[|b\\\n,b]"),
        (Shrubbery2019, "|b|a/*\n*/;"),
        (Shrubbery2019, "|a[a\\\n,\tb]|"),
        (Shrubbery2019, "b[a/*\n*/\\&]"),
        (Bangra, "b\nb\n \\;\\;b()\n\\a;"),
        (Formula, "a(b,\nb/*\n*/:b)"),
    ] {
        let document = Document::parse(text, notation);
        assert_eq!(document.diagnostics(), []);
        laws::renames(&document, "a", "acorn");
    }
}

#[test]
fn a_tab_within_a_line_is_carried_over_as_a_space() {
    let document = Document::parse("/* c */\t| a", Shrubbery2019);
    let modern = shrub_fmt::modernize(&document, &Options::default()).unwrap();
    assert_eq!(modern, "/* c */\n:\n| a\n");
}

#[test]
fn a_comment_before_leading_bars_is_carried_over() {
    let document = Document::parse("|:\n /* c */ |a", Shrubbery2019);
    assert_eq!(
        shrub_fmt::modernize(&document, &Options::default()).unwrap(),
        ":\n| : /* c */\n  | a\n"
    );
}

#[test]
fn an_else_is_kept_from_an_if_in_the_stack_before_it() {
    let document = Document::parse("if a then\n  b\n  (if c then d) else e", Formula);
    let rewrite = Rewrite::new(Pattern::parse("($x)", Formula).unwrap(), "$x").unwrap();
    let result = rewrite.apply(&document).unwrap();
    assert_eq!(result.document.text(), "if a then\n  b\n  if c then d\nelse e");
}

#[test]
fn a_suite_keeps_its_column_when_the_comment_before_it_moves() {
    let document = Document::parse("else\n\n## c\n  a", Tuplex);
    let pattern = Pattern::parse("else:\n  $b", Tuplex).unwrap();
    let result = Rewrite::new(pattern, "else n:\n  $b").unwrap().apply(&document).unwrap();
    assert_eq!(result.document.text(), "## c\nelse n:\n  a");
}

#[test]
fn comments_do_not_line_up_across_other_runs() {
    let between = "sow(oak)\n".repeat(20);
    let text = format!("a{}// 1\n{between}hedge // 2\n", " ".repeat(5));
    let formatted = laws::formats(&Document::parse(text, Shrubbery), &Options::default());
    assert_eq!(formatted.text(), format!("a // 1\n{between}hedge // 2\n"));
}

#[test]
fn a_group_left_of_its_level_moves_right_when_its_bars_must_start_a_line() {
    let document = Document::parse("  [{\n},z|a]", Shrubbery);
    let rewrite = Rewrite::new(Pattern::parse("z", Shrubbery).unwrap(), "b\n  + c").unwrap();
    let result = rewrite.apply(&document).unwrap();
    assert_eq!(result.refusals, []);
    assert_eq!(result.document.text(), "  [{\n},  b\n      + c\n    |a]");
}

#[test]
fn a_run_that_only_a_comment_keeps_on_two_lines_ends_its_line() {
    let document = Document::parse("b\n(#\na); ()", Bangra);
    let rewrite = Rewrite::new(Pattern::parse("a", Bangra).unwrap(), "").unwrap();
    assert_eq!(rewrite.apply(&document).unwrap().document.text(), "b\n(#\n);\n()");
}

#[test]
fn a_line_that_a_later_semicolon_wraps_is_not_broken() {
    let text = "a\nb (cherry damson elder); f\n\\;\n";
    let options = Options::default().width(20);
    assert_eq!(laws::formats(&Document::parse(text, Bangra), &options).text(), text);
}

#[test]
fn a_semicolon_that_starts_a_block_is_kept_right_of_its_owner() {
    let document = Document::parse("| a: b(c\n):; d", Shrubbery2019);
    let rewrite = Rewrite::new(Pattern::parse("| $x", Shrubbery2019).unwrap(), "|\n  $x\n  e");
    let result = rewrite.unwrap().apply(&document).unwrap();
    assert_eq!(result.refusals, []);
    laws::lowers_to(
        result.document.text(),
        &shrub_group::lower(&Document::parse("| a { b(c): d }; e", Shrubbery2019)),
    );
}

#[test]
fn a_comment_after_a_colon_that_goes_is_carried_over() {
    let document = Document::parse("[a, :/* c */\n    | b]", Shrubbery2019);
    let modern = shrub_fmt::modernize(&document, &Options::default()).unwrap();
    assert_eq!(modern, "[a, /* c */\n :\n | b]\n");
}
