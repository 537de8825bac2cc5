//! The peak resident memory of each command on one large file.

use std::fs::File;
use std::process::{Command, Stdio};

use shrub_bench::Corpus;

use crate::{in_block, joined};

const SIZE: usize = 11_000_000;

/// It occurs once, in the middle.
const ONE_TOKEN: &str = "the_only_one";

const COMMANDS: [&str; 9] = [
    "check",
    "parse --format source",
    "parse",
    "parse --format json",
    "search $f($a,$b)",
    "fmt --check",
    "fmt -",
    "rewrite the_only_one another_one",
    "rewrite fun function",
];

pub(crate) fn run(corpus: &Corpus) {
    let folder = tempfile::tempdir().unwrap();
    let (input, measure) = (folder.path().join("large.rhm"), folder.path().join("peak"));
    let half = joined(corpus, SIZE / 2);
    let flat = format!("{half}{ONE_TOKEN}\n{half}");
    for (shape, text) in [("flat", &flat), ("in one block", &in_block(&flat))] {
        std::fs::write(&input, text).unwrap();
        println!("  {:.0} MB, {shape}", text.len() as f64 / 1e6);
        for command in COMMANDS {
            let mut timed = Command::new("time");
            timed.args(["--quiet", "--format", "%M", "--output"]).arg(&measure);
            timed.arg("shrub").args(command.split(' ')).stdout(Stdio::null()).stderr(Stdio::null());
            if command.ends_with(" -") {
                timed.args(["--notation", "shrubbery"]).stdin(File::open(&input).unwrap());
            } else {
                timed.arg(&input);
            }
            let status = timed.status().expect("GNU time runs");
            assert!(matches!(status.code(), Some(0 | 1)), "`shrub {command}` ended with {status}");
            let kibibytes: f64 = std::fs::read_to_string(&measure).unwrap().trim().parse().unwrap();
            println!(
                "    shrub {command:<34} {:>5.1} times the input",
                kibibytes * 1024.0 / text.len() as f64
            );
        }
    }
}
