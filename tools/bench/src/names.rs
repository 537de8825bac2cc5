//! What it costs to know the names: after a keystroke, and for a whole project.

use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Arc;

use shrub_bench::Corpus;
use shrub_config::Project;
use shrub_ide::{File, Workspace};
use shrub_rhombus::Languages;
use shrub_syntax::TextEdit;

use crate::timing::{ROUNDS, seconds};
use crate::{in_block, joined, parse};

const SIZE: usize = 1_000_000;
const KEYSTROKES: usize = 200;

pub(crate) fn run(corpus: &Corpus, folder: Option<&Path>) {
    let flat = joined(corpus, SIZE);
    keystrokes("flat", &flat);
    keystrokes("in one block", &in_block(&flat));
    let scratch = tempfile::tempdir().unwrap();
    for (index, text) in corpus.texts.iter().enumerate().filter(|_| folder.is_none()) {
        std::fs::write(scratch.path().join(format!("file_{index}.rhm")), text).unwrap();
    }
    index(&folder.unwrap_or(scratch.path()).canonicalize().unwrap());
}

/// Types a letter at the end of one name, and asks for the definition of the next.
fn keystrokes(shape: &str, text: &str) {
    let file = Arc::new(File::new("/large.rhm", parse(text), Arc::new(Languages::default())));
    let mut names = Workspace::new(&[]).colours(&file);
    names.retain(|name| text[name.range].starts_with(char::is_alphabetic));
    let keystroke = |index: usize| {
        let at = index * (names.len() - 1) / KEYSTROKES;
        let edit = TextEdit::insert(names[at].range.end(), "s");
        seconds(3, || {
            let edited = Arc::new(file.changed_to(file.document().edit(&edit).unwrap()));
            Workspace::new(&[]).definition(&edited, names[at + 1].range.end())
        })
    };
    let mut times = Vec::from_iter((0..KEYSTROKES).map(keystroke));
    times.sort_by(f64::total_cmp);
    let full = seconds(9, || parse(text));
    let [median, slow] = [50, 99].map(|percent| times[KEYSTROKES * percent / 100] / full);
    println!(
        "  a keystroke and a definition, {shape}: median {median:.2} parses of {:.1} ms, 99th percentile {slow:.2}",
        full * 1e3
    );
}

/// Lists, reads and parses every file and finds its names, beside `shrub check`. Both use all cores.
fn index(folder: &Path) {
    let check = || {
        let mut command = Command::new("shrub");
        let status =
            command.arg("check").arg(folder).stdout(Stdio::null()).stderr(Stdio::null()).status();
        assert!(matches!(status.expect("shrub runs").code(), Some(0 | 1)));
    };
    let (mut files, mut ratios) = (0, Vec::new());
    for _ in 0..ROUNDS {
        // Each is dropped outside the clock, since a server keeps its index.
        let mut projects = Vec::new();
        let indexing = seconds(3, || {
            let project = projects.push_mut(Project::default());
            project.add_root(folder);
            files = project.index();
        });
        ratios.push(indexing / seconds(3, check));
    }
    ratios.sort_by(f64::total_cmp);
    let [least, median, most] = [0, ROUNDS / 2, ROUNDS - 1].map(|index| ratios[index]);
    println!(
        "  an index of {files} files: {median:.2} times `shrub check` ({least:.2} to {most:.2})"
    );
}
