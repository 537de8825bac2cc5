//! The formatter, the conversions between layouts, and the printer of group trees.
//!
//! The formatter takes a document a run at a time. Each run that changes is parsed again and
//! compared with what it came from.
//!
//! ```
//! use shrub_fmt::{Options, format};
//! use shrub_syntax::{Document, Notation};
//!
//! let document = Document::parse("grow( oak ,elm ):\n      slowly   // rings", Notation::Shrubbery);
//! assert_eq!(format(&document, &Options::default()).unwrap(), "grow(oak, elm):\n  slowly // rings\n");
//! ```

mod convert;
mod error;
mod format;
mod layout;
mod modernize;
mod notation;
mod options;
mod print;
mod scope;
mod style;
mod tables;
mod tidy;
mod wrap;

pub use convert::{convert, convert_node};
pub use error::{Error, Obstacle};
pub use format::{break_lines, format, format_range, is_formatted};
pub use layout::Layout;
pub use modernize::modernize;
pub use options::Options;
pub use print::print;
