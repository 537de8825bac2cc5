//! The services that go by binding. `$0` is the cursor.

mod help;
mod renaming;
mod scopes;

use std::sync::Arc;

use shrub_ide::{File, Workspace};
use shrub_rhombus::Languages;
use shrub_syntax::{Clues, Detected, Document, TextSize};

/// Some files, of which one has the cursor.
struct Fixture {
    files: Vec<Arc<File>>,
    file: Arc<File>,
    offset: TextSize,
}

impl Fixture {
    /// A line such as `//- beds.rhm` starts another file. The first is `main.rhm`.
    fn new(all: &str) -> Fixture {
        let (mut files, mut cursor) = (Vec::new(), (0, 0));
        for piece in format!("main.rhm\n{all}").split("//- ") {
            let (name, text) = piece.split_once('\n').unwrap();
            if let Some(offset) = text.find("$0") {
                cursor = (files.len(), offset as u32);
            }
            let (Detected::Declared(notation) | Detected::Guessed(notation)) =
                Clues::default().extension("rhm").detect(text)
            else {
                panic!("{name} has no notation");
            };
            let document = Document::parse(text.replace("$0", ""), notation);
            files.push(Arc::new(File::new(
                format!("/garden/{name}"),
                document,
                Arc::new(Languages::default()),
            )));
        }
        Fixture { file: files[cursor.0].clone(), offset: cursor.1.into(), files }
    }

    fn workspace(&self) -> Workspace<'_> {
        Workspace::new(&self.files)
    }
}
