//! The JSON form of a tree. `docs/formats.md` describes it.

mod read;
mod write;

use std::fmt;

use crate::Tree;

/// Changes only when a reader of the previous version would misread the new one.
const VERSION: u64 = 1;

impl Tree {
    /// The tree as one line of JSON.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&write::Json(self)).expect("every key is a string")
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
