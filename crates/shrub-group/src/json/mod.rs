//! The JSON form of a tree. `docs/formats.md` describes it.

mod read;
mod write;

use std::{fmt, io};

use shrub_syntax::Document;

use crate::Tree;
use crate::lower::top_groups;

/// Changes only when a reader of the previous version would misread the new one.
const VERSION: u64 = 1;

/// Writes the JSON of the group tree of `document`, without holding all of that tree in memory.
pub fn write_json(document: &Document, output: impl io::Write) -> io::Result<()> {
    write::tree(output, document.notation(), top_groups(document))
}

impl Tree {
    /// The tree as one line of JSON.
    pub fn to_json(&self) -> String {
        let mut json = Vec::new();
        write::tree(&mut json, self.notation, &self.groups).expect("a vector can be written to");
        String::from_utf8(json).expect("JSON is UTF-8")
    }

    /// Reads what [`to_json`](Self::to_json) writes. Ranges and the other notes on spelling may be left out.
    ///
    /// ```
    /// let json = r#"{"groups": [{"terms": [{"kind": "exact", "value": "6/4"}]}]}"#;
    /// assert_eq!(shrub_group::Tree::from_json(json).unwrap().to_string(), "(multi (group 3/2))");
    /// ```
    pub fn from_json(json: &str) -> Result<Tree, JsonError> {
        read::tree(json)
    }
}

/// Why some text is not the JSON form of a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JsonError(String);

impl fmt::Display for JsonError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for JsonError {}
