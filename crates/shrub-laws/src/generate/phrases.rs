//! Programs of Rhombus's forms and operators, which give a formatter's rules for expressions something to work on.

use shrub_group::lower;
use shrub_syntax::{Document, Notation};

use super::{Comments, layout};
use crate::Choices;

/// In each, `E` stands for an expression and `S` for a statement.
const STATEMENTS: &[&str] = &[
    "E",
    "def height = E",
    "let [low, high] :: List = E",
    "def tree = if E |« E » |« E »",
    "def tree = match E |« Oak(rings):« S » » |« ~else:« E » »",
    "fun measure(tree :: Tree, ~unit:« unit = E ») :: Real || False:« S; S »",
    "when E |« S; S »",
    "for List (tree in E):« S »",
    "check E ~is E",
    "export:« alder birch cherry damson elder fir ginkgo hazel ilex juniper »",
    "macro 'twice $(seed :: Term)':« '$seed + $seed * 2; sow($seed, ...)' »",
];

const EXPRESSIONS: &[&str] = &[
    "rings",
    "the_oldest_tree",
    "\"a string\"",
    "E + E",
    "E * E",
    "E && E",
    "E == E",
    "E <+> E",
    "E div E",
    "(E)",
    "[E, E, ...]",
    "sow(E, ~depth:« E », E)",
    "orchard.filter(E).rows[0].map(E).length()",
    "(fun (tree):« S »)",
    "(if E |« E » |« E »)",
];

/// A valid document in today's shrubbery, in any layout.
pub fn phrases(choices: &mut Choices<'_>) -> Document {
    let armored = expand(choices, "S\nS", 0);
    let document = Document::parse(armored, Notation::Shrubbery);
    assert_eq!(document.diagnostics(), [], "{}", document.text());
    let comments = choices.pick(&[Comments::None, Comments::None, Comments::Some]);
    Document::parse(layout(choices, &lower(&document), comments), Notation::Shrubbery)
}

fn expand(choices: &mut Choices<'_>, form: &str, depth: usize) -> String {
    let mut text = String::new();
    for letter in form.chars() {
        let forms = match letter {
            'E' | 'S' if depth + choices.below(3) > 4 => &EXPRESSIONS[..3],
            'E' => EXPRESSIONS,
            'S' => STATEMENTS,
            _ => {
                text.push(letter);
                continue;
            }
        };
        let inner = choices.pick(forms);
        text += &expand(choices, inner, depth + 1);
    }
    text
}
