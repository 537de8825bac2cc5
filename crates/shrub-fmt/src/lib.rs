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

mod canonical;
mod convert;
mod dialect;
mod error;
mod format;
mod formatter;
mod layout;
mod markers;
mod modernize;
mod notation;
mod operators;
mod options;
mod outline;
mod print;
mod prose;
mod scope;
mod tables;
mod tidy;
mod wrap;

pub use convert::{convert, convert_node};
pub use error::{Error, Obstacle};
#[doc(hidden)]
pub use formatter::break_lines;
pub use formatter::{Formatter, format, format_range, is_formatted, print};
pub use layout::Layout;
pub use markers::{Warning, marker_warnings};
pub use modernize::modernize;
pub use options::{Options, Style};
