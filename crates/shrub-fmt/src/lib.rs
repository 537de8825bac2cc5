//! The formatter, the conversions between layouts, and the printer of group trees.
//!
//! Every result is parsed again and compared with what it came from before it is returned.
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
mod options;
mod print;
mod scope;
mod tables;
mod tidy;
mod verify;
mod wrap;

pub use convert::{Layout, convert, convert_node, modernize};
pub use error::{Error, Obstacle};
pub use format::{format, format_range, is_formatted};
pub use options::Options;
pub use print::print;
