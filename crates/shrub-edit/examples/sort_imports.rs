//! Sorts the groups of each `import:` block, with their comments.
//!
//! `cargo run -p shrub-edit --example sort_imports < main.rhm`

use shrub_edit::{Code, Part, transform};
use shrub_syntax::view::{Group, Term};
use shrub_syntax::{Document, Notation};

fn sort_imports(document: &Document) -> Result<Document, shrub_edit::Error> {
    let edited = transform(document, |part, editor| {
        let Part::Group(group) = part else { return };
        let terms: Vec<_> = group.terms().collect();
        let [Term::Atom(head), Term::Block(block)] = &terms[..] else { return };
        if head.text() != "import" {
            return;
        }
        let imports: Vec<Group> = block.groups().collect();
        let mut sorted = imports.clone();
        sorted.sort_by_key(|import| &document.text()[import.range()]);
        for (old, new) in
            imports.iter().zip(&sorted).filter(|(old, new)| old.range() != new.range())
        {
            editor.replace(old, Code::copy(new));
        }
    })?;
    Ok(edited.document)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let document = Document::parse(std::io::read_to_string(std::io::stdin())?, Notation::Shrubbery);
    print!("{}", sort_imports(&document)?.text());
    Ok(())
}

#[test]
fn comments_travel_with_their_imports() {
    let before = "import:\n  // For the rain.\n  weather\n  soil open // loam only\n  bees\n";
    let after = "import:\n  bees\n  soil open // loam only\n  // For the rain.\n  weather\n";
    assert_eq!(sort_imports(&Document::parse(before, Notation::Shrubbery)).unwrap().text(), after);
}
