//! Adds a keyword argument to every call of a function that lacks it.
//!
//! `cargo run -p shrub-edit --example add_keyword -- plant '~depth' 3 < main.rhm`

use shrub_edit::{Part, transform};
use shrub_syntax::view::Term;
use shrub_syntax::{Document, Notation, SyntaxKind};

fn is_word(term: &Term, word: &str) -> bool {
    matches!(term, Term::Atom(atom) if atom.text() == word)
}

fn add_keyword(
    document: &Document,
    [function, keyword, value]: [&str; 3],
) -> Result<Document, shrub_edit::Error> {
    let edited = transform(document, |part, editor| {
        let Part::Group(group) = part else { return };
        let terms: Vec<_> = group.terms().collect();
        for (index, pair) in terms.windows(2).enumerate() {
            let [name, Term::Bracketed(arguments)] = pair else { continue };
            let is_call =
                is_word(name, function) && arguments.syntax().kind() == SyntaxKind::Parens;
            let is_definition = index > 0 && is_word(&terms[index - 1], "fun");
            let mut heads = arguments.groups().filter_map(|argument| argument.terms().next());
            if is_call && !is_definition && !heads.any(|head| is_word(&head, keyword)) {
                editor.append(arguments, format!("{keyword}: {value}"));
            }
        }
    })?;
    Ok(edited.document)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [function, keyword, value] = &std::env::args().skip(1).collect::<Vec<_>>()[..] else {
        return Err("usage: add_keyword FUNCTION KEYWORD VALUE < FILE".into());
    };
    let document = Document::parse(std::io::read_to_string(std::io::stdin())?, Notation::Shrubbery);
    print!("{}", add_keyword(&document, [function, keyword, value])?.text());
    Ok(())
}

#[test]
fn each_call_gets_it_in_its_own_layout() {
    let before = "fun plant(x): x\nplant()\nplant(oak,\n      elm)\nplant(ash, ~depth: 1)\n";
    let after = "fun plant(x): x\nplant(~depth: 3)\nplant(oak,\n      elm,\n      ~depth: 3)\nplant(ash, ~depth: 1)\n";
    let document = Document::parse(before, Notation::Shrubbery);
    assert_eq!(add_keyword(&document, ["plant", "~depth", "3"]).unwrap().text(), after);
}
