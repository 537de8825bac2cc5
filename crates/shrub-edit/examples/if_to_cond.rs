//! Turns each `if` whose second branch is only another `if` into one `cond`.
//!
//! `cargo run -p shrub-edit --example if_to_cond < main.rhm`

use shrub_edit::{Code, Part, Target, Template, transform};
use shrub_syntax::view::{Alternative, Group, Term};
use shrub_syntax::{Document, Notation};

/// The test and the branches of `if test | then | otherwise`.
fn as_if(group: &Group) -> Option<(Target, [Alternative; 2])> {
    let terms: Vec<_> = group.terms().collect();
    let [Term::Atom(head), test @ .., Term::Alternatives(branches)] = &terms[..] else {
        return None;
    };
    let test = Target::from(test.first()?).through(test.last()?);
    let branches = branches.iter().collect::<Vec<_>>().try_into().ok()?;
    (head.text() == "if" && group.block().is_none()).then_some((test, branches))
}

/// The `if` that is all of `branch`.
fn chained(branch: &Alternative) -> Option<(Target, [Alternative; 2])> {
    let [only] = branch.groups().collect::<Vec<_>>().try_into().ok()?;
    as_if(&only)
}

fn if_to_cond(document: &Document) -> Result<Document, shrub_edit::Error> {
    let clause = Template::parse("| $test:\n    $body\n    ...", document.notation())?;
    let cond = Template::parse("cond\n| $clause\n| ...", document.notation())?;
    let clause = |test: Code, branch: &Alternative| {
        let body = Code::join(branch.groups().map(|group| Code::copy(&group)));
        clause.fill([("test", test), ("body", body)]).expect("the names are the template's")
    };
    // The later links of a chain are part of its first.
    let mut links = Vec::new();
    let edited = transform(document, |part, editor| {
        let Part::Group(group) = part else { return };
        let Some(first) = as_if(&group).filter(|(test, _)| !links.contains(test)) else { return };
        let chain: Vec<_> =
            std::iter::successors(Some(first), |(_, [_, otherwise])| chained(otherwise)).collect();
        let [_, .., (_, [_, otherwise])] = &chain[..] else { return };
        links.extend(chain.iter().map(|(test, _)| *test));
        let clauses = chain.iter().map(|(test, [then, _])| clause(Code::copy(*test), then));
        let clauses = Code::join(clauses.chain([clause("~else".into(), otherwise)]));
        editor
            .replace(&group, cond.fill([("clause", clauses)]).expect("the name is the template's"));
    })?;
    Ok(edited.document)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let document = Document::parse(std::io::read_to_string(std::io::stdin())?, Notation::Shrubbery);
    print!("{}", if_to_cond(&document)?.text());
    Ok(())
}

#[test]
fn a_chain_becomes_one_cond_and_a_single_if_stays() {
    let before = "if age < 2\n| stake()\n  seedling // tender\n| if age < 9\n  | sapling\n  | tree\nif dry | water() | rest()\n";
    let after = "cond\n| age < 2:\n    stake()\n    seedling // tender\n| age < 9:\n    sapling\n| ~else:\n    tree\nif dry | water() | rest()\n";
    assert_eq!(if_to_cond(&Document::parse(before, Notation::Shrubbery)).unwrap().text(), after);
}
