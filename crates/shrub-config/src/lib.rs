//! Finds and reads `shrub.toml`. `docs/configuration.md` describes the file.
//!
//! This crate is an implementation detail of Shrub's command line and server. Any release may change it.

mod config;
mod limit;
mod lookup;

pub use config::{Config, FILE_NAME, load_operators, load_rules};
pub use limit::{check_size, read_file, read_stream};
pub use lookup::{Configs, Settings};
