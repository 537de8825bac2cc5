//! What the command line and the server must agree on: `shrub.toml`, the files of a project, the limit on
//! size, and how to change text whose notation is not known. `docs/configuration.md` describes the file.
//!
//! This crate is an implementation detail of those two. Any release may change it.

mod config;
mod exclusions;
mod generations;
mod identity;
mod limit;
mod lookup;
mod project;
mod stored;

pub use config::{Config, FILE_NAME, TEMPLATE, load_operators, load_rules};
pub use exclusions::Exclusions;
pub use generations::{Refusal, change_in_either_generation};
pub use identity::FileId;
pub use limit::{check_size, read_file, read_stream};
pub use lookup::{Configs, Settings};
pub use project::Project;
