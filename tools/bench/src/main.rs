//! Measures Shrub, each figure beside its peer or its baseline from the same run.

mod commands;
mod growth;
mod keystrokes;
mod memory;
mod names;
mod rewrites;
mod server;
mod timing;
mod trees;
mod typing;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};
use shrub_bench::Corpus;
use shrub_syntax::{Document, Notation};

/// Measures Shrub beside its peers. It needs Linux, with `taskset` and GNU `time`.
#[derive(Parser)]
#[command(name = "tools/bench/run")]
struct Arguments {
    /// A folder of `.rhm` files [default: a generated corpus]
    folder: Option<PathBuf>,

    /// Another peer: a shell command that reads the `.rhm` files in the folder `{}`
    #[arg(long, value_name = "COMMAND")]
    peer: Vec<String>,

    /// The parts to run [default: all]
    #[arg(long, value_enum, value_delimiter = ',')]
    only: Vec<Part>,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Part {
    Server,
    Trees,
    Commands,
    Large,
    Cores,
    Memory,
    Growth,
    Rewrites,
    Keystrokes,
    Names,
    Typing,
}

fn main() {
    let Arguments { folder, peer, only } = Arguments::parse();
    let corpus = Corpus::rhombus(folder.as_deref());
    println!("{} files, {:.2} MB", corpus.texts.len(), corpus.size() as f64 / 1e6);
    for part in Part::value_variants().iter().filter(|part| only.is_empty() || only.contains(part))
    {
        println!("{part:?}");
        match part {
            Part::Server => server::run(),
            Part::Trees => trees::run(&corpus),
            Part::Commands => commands::beside_peers(&corpus, &peer),
            Part::Large => commands::on_one_large_file(&corpus),
            Part::Rewrites => rewrites::run(&corpus),
            Part::Cores => commands::on_two_cores(&corpus),
            Part::Memory => memory::run(&corpus),
            Part::Growth => growth::run(),
            Part::Keystrokes => keystrokes::run(&corpus),
            Part::Names => names::run(&corpus, folder.as_deref()),
            Part::Typing => typing::run(&corpus),
        }
    }
}

fn parse(text: &str) -> Document {
    Document::parse(text, Notation::Shrubbery)
}

/// The valid code of `corpus` as one text of at least `size` bytes, which stays valid in a block.
fn joined(corpus: &Corpus, size: usize) -> String {
    let code = |text: &String| -> String {
        text.lines()
            .filter(|line| !line.starts_with("#lang"))
            .flat_map(|line| [line, "\n"])
            .collect()
    };
    let is_valid = |code: &String| parse(&in_block(code)).diagnostics().is_empty();
    let parts: Vec<_> = corpus.texts.iter().map(code).filter(is_valid).collect();
    let mut text = String::new();
    for part in parts.iter().cycle() {
        if text.len() >= size {
            break;
        }
        text += part;
    }
    text
}

fn in_block(code: &str) -> String {
    std::iter::once("module main:\n")
        .chain(code.lines().flat_map(|line| ["  ", line, "\n"]))
        .collect()
}
