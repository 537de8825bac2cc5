//! The `shrub` command: arguments, files and the terminal. It knows no grammar.

mod batch;
mod commands;
mod files;
mod notations;
mod page;
mod report;
mod terminal;
mod wording;

use std::process::ExitCode;

use clap::Parser;

// Trees are many small allocations, which is where system allocators are slowest.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    ExitCode::from(commands::Cli::parse().run() as u8)
}
