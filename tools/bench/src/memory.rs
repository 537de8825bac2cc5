//! The peak resident memory of each command on one large file.

use std::process::{Command, Stdio};

use shrub_bench::Corpus;

use crate::{in_block, joined};

const SIZE: usize = 50_000_000;

const COMMANDS: [&str; 7] = [
    "check",
    "parse --format source",
    "parse",
    "parse --format json",
    "search $f($a,$b)",
    "fmt --check",
    "rewrite fun function",
];

pub(crate) fn run(corpus: &Corpus) {
    let folder = tempfile::tempdir().unwrap();
    let (input, measure) = (folder.path().join("large.rhm"), folder.path().join("peak"));
    let flat = joined(corpus, SIZE);
    for (shape, text) in [("flat", &flat), ("in one block", &in_block(&flat))] {
        std::fs::write(&input, text).unwrap();
        println!("  {:.0} MB, {shape}", text.len() as f64 / 1e6);
        for command in COMMANDS {
            let mut timed = Command::new("time");
            timed.args(["--quiet", "--format", "%M", "--output"]).arg(&measure);
            timed
                .arg("shrub")
                .args(command.split(' '))
                .arg(&input)
                .stdout(Stdio::null())
                .stderr(Stdio::null());
            let status = timed.status().expect("GNU time runs");
            assert!(matches!(status.code(), Some(0 | 1)), "`shrub {command}` ended with {status}");
            let kibibytes: f64 = std::fs::read_to_string(&measure).unwrap().trim().parse().unwrap();
            println!(
                "    shrub {command:<24} {:>5.1} times the input",
                kibibytes * 1024.0 / text.len() as f64
            );
        }
    }
}
