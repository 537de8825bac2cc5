//! Finding, reading and writing the inputs.

mod args;
mod encoding;
mod ignore_files;
mod input;
mod list;
mod names;
mod source;
mod walk;
mod write;

pub(crate) use self::args::InputArgs;
pub(crate) use self::encoding::Encoding;
pub(crate) use self::input::Content;
pub(crate) use self::names::from_working_folder;
pub(crate) use self::source::{Clue, Reading, Source, SourceFile};
