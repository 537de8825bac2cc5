//! One character typed into a file of 1 MB, beside a full parse of that file.

use shrub_bench::Corpus;
use shrub_syntax::{TextEdit, TextSize};

use crate::timing::seconds;
use crate::{in_block, joined, parse};

const SIZE: usize = 1_000_000;
const KEYSTROKES: usize = 2000;

/// Letters, mostly, as in real typing.
const KEYS: [&str; 10] = ["a", "e", "t", "n", "s", "o", " ", "\n", "(", "\""];

pub(crate) fn run(corpus: &Corpus) {
    let flat = joined(corpus, SIZE);
    measure("flat", &flat);
    measure("in one block", &in_block(&flat));
}

fn measure(shape: &str, text: &str) {
    let (document, full) = (parse(text), seconds(9, || parse(text)));
    let keystroke = |index: usize| {
        let (key, offset) =
            (KEYS[index % KEYS.len()], text.floor_char_boundary(index * text.len() / KEYSTROKES));
        let edit = TextEdit::insert(TextSize::new(offset as u32), key);
        (key, seconds(1, || document.edit(&edit)))
    };
    let mut times: Vec<_> = (0..KEYSTROKES).map(keystroke).collect();
    times.sort_by(|a, b| a.1.total_cmp(&b.1));
    println!("  {shape}: full parse {:.1} ms, {} errors", full * 1e3, document.diagnostics().len());
    for (name, keys) in [("all keys", &KEYS[..]), ("`(`", &["("]), ("`\"`", &["\""])] {
        let times: Vec<_> =
            times.iter().filter(|(key, _)| keys.contains(key)).map(|&(_, time)| time).collect();
        let [median, slow] = [50, 99].map(|percent| full / times[times.len() * percent / 100]);
        println!("    {name}: median {median:.0} times faster, 99th percentile {slow:.1} times");
    }
}
