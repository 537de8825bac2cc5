//! An editor's use of Shrub without a server: type into a buffer, then ask about it.
//!
//! `cargo run -p shrub-ide --example embed`

use shrub_fmt::Options;
use shrub_ide::Definitions;
use shrub_syntax::{Document, Notation, TextEdit, TextSize};

fn main() {
    let mut buffer = Document::parse("fun grow(tree):\n  water(tree", Notation::Shrubbery);

    // Show each error, and take the first fix on offer.
    for diagnostic in buffer.clone().diagnostics() {
        println!("{:?}: {}", diagnostic.range, diagnostic.message);
        if let Some(fix) =
            shrub_ide::actions(&buffer, diagnostic.range, &[], &Options::default()).first()
        {
            println!("  {}", fix.title);
            buffer = apply(&buffer, &fix.edits);
        }
    }

    // The user presses Enter, and types a line.
    buffer = apply(&buffer, &[TextEdit::insert(TextSize::of(buffer.text()), "\n")]);
    buffer = apply(&buffer, shrub_ide::reindent(&buffer, 2).as_slice());
    buffer = apply(&buffer, &[TextEdit::insert(TextSize::of(buffer.text()), "prune(tree)\n")]);

    if let Ok(edits) = shrub_ide::rename(&buffer, 9.into(), "sapling") {
        buffer = apply(&buffer, &edits);
    }
    for symbol in shrub_ide::outline(&buffer, &Definitions::default()) {
        println!("{} {} at {:?}", symbol.keyword, symbol.name, symbol.range);
    }
    print!("{}", buffer.text());
}

/// The last edit goes first, so that the ranges of the others stay right.
fn apply(buffer: &Document, edits: &[TextEdit]) -> Document {
    edits
        .iter()
        .rev()
        .fold(buffer.clone(), |buffer, edit| buffer.edit(edit).expect("the edit fits the buffer"))
}
