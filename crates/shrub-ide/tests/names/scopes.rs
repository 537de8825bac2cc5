//! Where a name is bound.

use std::sync::Arc;

use shrub_ide::Workspace;
use shrub_syntax::{TextEdit, TextSize};

use crate::Fixture;

/// The name at the cursor leads to the place with `^`, or to none if there is no such mark.
#[track_caller]
fn check(marked: &str) {
    let fixture = Fixture::new(&marked.replace('^', ""));
    let found = fixture.workspace().definition(&fixture.file, fixture.offset);
    let found =
        found.first().map(|place| (place.file.path().to_owned(), usize::from(place.range.start())));
    let marks = Fixture::new(marked);
    let meant =
        marks.files.iter().find_map(|file| Some((file.path().to_owned(), file.text().find('^')?)));
    assert_eq!(found, meant, "{marked}");
}

#[test]
fn def_holds_in_its_whole_block_and_let_after_itself() {
    check("fun f(): $0n\ndef ^n = 1");
    check("let ^n = 1\nlet n = $0n + 1");
    check("let n = 1\nlet ^n = n + 1\n$0n");
    check("def ^n = 1\nblock:\n  $0n\n  let n = 2");
    check("block:\n  def n = 1\n$0n");
    check("fun f():\n  guard.let [^n] = g() | 0\n  $0n");
    check("def ^n = 1\nfun f():\n  guard.let [n] = g() | $0n\n  n");
}

#[test]
fn patterns_bind_their_names_and_use_their_constructors() {
    check("def Bed(_, [^row, ...]) = b\n[$0row, ...]");
    check("class ^Bed(n)\ndef $0Bed(n) = b");
    check("def ^key = 1\nfun ({$0key: n}): n");
    check("def key = 1\nfun ({^key: n, ...}): [$0key, ...]");
    check("match b\n| ^n :: Int when $0n > 0: 1");
    check("match b\n| [n] where ^m = n: $0m");
    check("def ^n = 1\n(b matches [n]) && $0n");
    check("bind.macro '^none': '[]'\nmatch b\n| $0none: 1");
    check("match s\n| rx'$^row: digit+': $0row");
}

#[test]
fn a_parameter_is_seen_by_the_later_ones() {
    check("fun f(^w, h = $0w): h");
    check("def ^w = 1\nfun f(~w: w = $0w): w");
    check("fun f(^~scale = 2): $0scale");
    check("fun f(& ^more, ~& keys): $0more");
    check("fun\n| ^f(0): 1\n| f(n): $0f(n - 1)");
    check("fun\n| f(n): 1\n| f(^n, m): $0n");
    check("operator (^a <+> b): $0a");
    check("operator a ^<+> b: a\n1 $0<+> 2");
    check("fun f(^n, g :: (n :: Int) -> Int): $0n");
}

#[test]
fn loops_and_handlers() {
    check("def ^a = []\nfor (a in [], b in $0a): b");
    check("for:\n  each ^a in []\n  each b in $0a\n  b");
    check("for values(^sum = 0) (n in []): $0sum + n");
    check("def ^sum = []\nfor values(sum = 0):\n  each n in $0sum\n  n");
    check("for:\n  each n in []\n  $0sum + n\n  ~into values(^sum = 0)");
    check("recur ^loop(n = 1): $0loop(n)");
    check("def ^e = 1\ntry:\n  def e = 2\n  ~catch _: $0e");
    check("try:\n  f()\n  ~catch ^e :: Exn: $0e");
}

#[test]
fn members_go_by_the_class_of_their_object() {
    let bed = |rest: &str| format!("class Bed(^rows):\n  nonfinal\n  {rest}");
    check(&bed("method size(): $0rows"));
    check(&bed("method size(): this.$0rows"));
    check(&bed("\nfun f(b :: Bed): b.$0rows"));
    check(&bed("\ndef b = Bed(1)\nb.$0rows"));
    check(&bed("\nfun make() :~ Bed: f()\nmake().$0rows"));
    check(&bed("\nBed.$0rows"));
    check(&bed("\nBed(1) with ($0rows = 2)"));
    check(&bed("\nclass Raised():\n  extends Bed\n  method size(): $0rows"));
    check("class Bed(rows)\nfun f(b): b.$0rows");
    check("def ^rows = 1\nclass Bed(rows):\n  constructor (): super($0rows)");
    check("enum Soil\n| ^clay\n| loam\nSoil.$0clay");
}

#[test]
fn namespaces_and_submodules() {
    check("namespace ^beds\n'$$0beds.n'");
    check("namespace beds:\n  export: n\n  def ^n = 1\nbeds.$0n");
    check("namespace beds:\n  def n = 1\nbeds.$0n");
    check("namespace beds\ndef beds.^n = 1\nbeds.$0n");
    check("namespace beds:\n  export def ^n = 1\nimport .beds open\n$0n");
    check("def ^n = 1\nmodule test:\n  $0n");
    check("def n = 1\nmodule apart ~lang rhombus:\n  $0n");
    check("module test:\n  def ^n = 1\nmodule test:\n  $0n");
}

#[test]
fn a_large_module_is_one_scope_though_it_is_kept_in_parts() {
    let filler = "  sow(oak)\n".repeat(500);
    check(&format!("def n = 0\nmodule test:\n  $0n\n{filler}  def ^n = 1"));
    check(&format!("def ^n = 0\nmodule test:\n{filler}  $0n"));
    check(&format!("module test:\n  def n = 1\n{filler}$0n"));
    check(&format!("namespace beds:\n  export: n\n{filler}  def ^n = 1\nbeds.$0n"));
}

#[test]
fn a_template_sees_past_the_variables_of_its_macro() {
    check("macro 'twice $^e': '$$0e + 1'");
    check("def ^e = 1\nmacro 'twice $e': '$e + $0e'");
    check("expr.macro 'm $(^n :: Int)':\n  let k = $0n\n  k");
    check("macro '$a ^++> $b': '1'\n1 $0++> 2");
    check("meta:\n  def ^n = 1\ndef n = 2\nexpr.macro 'm': $0n");
    check("def n = 1\nf('$0n', #'n)");
}

#[test]
fn an_unknown_form_is_not_guessed_at() {
    check("def n = 1\nwith_bed n = 2:\n  $0n");
    check("def ^n = 1\nwith_bed m = 2:\n  $0n");
    check("def ^n = 1\nmacro 'until $t: $b': 'when $t | $b'\nuntil n:\n  $0n");
    check("def n = 1\nmacro 'each_of $v: $b': 'for ($v in []): $b'\neach_of n:\n  $0n");
    check("defn.macro 'plant $v': 'def $v = 1'\nplant ^oak\n$0oak");
}

#[test]
fn imports_lead_to_other_files() {
    let beds = "\n//- lib/beds.rhm\nexport:\n  n\n  rename: m as count\ndef ^n = 1\ndef m = 2\ndef hidden = 3";
    for main in [
        "import \"lib/beds.rhm\"\nbeds.$0n",
        "import \"lib/beds.rhm\" as b\nb.$0n",
        "import \"lib/../lib/beds.rhm\" open\n$0n",
        "import:\n  \"lib/beds.rhm\":\n    expose: n\n$0n",
        "import \"lib/beds.rhm\".n\n$0n",
        "import lib/beds open\n$0n",
        "import \"all.rhm\" open\n$0n\n//- all.rhm\nimport \"lib/beds.rhm\"\nexport: all_from(.beds)\n",
    ] {
        check(&format!("{main}{beds}"));
    }
    let unmarked = beds.replace('^', "");
    check(&format!("import \"lib/beds.rhm\" open\n$0count{}", unmarked.replace("def m", "def ^m")));
    check(&format!("import \"lib/beds.rhm\" open\n$0hidden{unmarked}"));
    check(&format!("import \"lib/beds.rhm\" open:\n  except n\n$0n{unmarked}"));
    check(&format!("import \"lib/beds.rhm\" open:\n  rename n as ^k\n$0k{unmarked}"));
    check("import \"main.rhm\" open\nexport: all_from(\"main.rhm\")\n$0n");
}

#[test]
fn other_spellings_and_notations() {
    check("def ^#{bed-count} = 1\n$0#{bed-count}");
    check("def ^n = 1\n@str{There are @$0n beds}");
    check("#lang rhombus/scribble\n@(def ^n = 1)\nThere are @$0n beds.");
    check("#lang shplait\nfun f(^n :: Int):\n  let n = $0n: n");
    check("#lang shplait\ntype Tree\n| ^leaf(n :: Int)\nmatch t\n| $0leaf(n): n");
    check("#lang shplait\nimport: open: \"a.rhm\"\n$0n\n//- a.rhm\n#lang shplait\ndef ^n = 1");
}

#[test]
fn code_that_is_half_typed_has_names() {
    check("fun f(^n):\n  g($0n,\n\nfun h(): 1");
    check("def ^n =\n$0n");
    check("fun ^f(n)\n$0f(1)");
    check("fun f(^n):\n  match $0n");
}

#[test]
fn a_table_that_is_kept_moves_with_its_group() {
    let Fixture { files, file, offset } = Fixture::new("def a = 0\ndef b = 0\nfun f(n): $0n\n");
    assert!(file.has_names());
    let edited = file.document().edit(&TextEdit::insert(0.into(), "// A note.\n")).unwrap();
    let found = Workspace::new(&files)
        .definition(&Arc::new(file.changed_to(edited)), offset + TextSize::new(11));
    assert_eq!(found[0].to_string(), "main.rhm:4:7");
}

#[test]
fn the_word_of_a_form_is_a_name_before_an_equals_sign() {
    for line in ["import = $0n", "export := $0n", "class A(): method = $0n"] {
        check(&format!("def ^n = 1\n{line}"));
    }
}
