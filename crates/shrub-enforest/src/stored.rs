//! A table in TOML. `docs/expressions.md` describes it.

use serde::Deserialize;
use shrub_syntax::LineIndex;
use toml::Spanned;

use crate::{Associativity, Operator, Operators, TableError};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredTable {
    extends: Option<Base>,
    #[serde(default)]
    operator: Vec<StoredOperator>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Base {
    Standard,
    Formula,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct StoredOperator {
    form: Spanned<String>,
    precedence: u16,
    #[serde(default, with = "StoredAssociativity")]
    associativity: Associativity,
    name: Option<String>,
    last_operand: Option<u16>,
}

#[derive(Deserialize)]
#[serde(remote = "Associativity", rename_all = "lowercase")]
enum StoredAssociativity {
    Left,
    Right,
    None,
}

impl Operators {
    /// Reads a table.
    ///
    /// ```
    /// let table = "extends = 'standard'\n[[operator]]\nform = '_ !'\nprecedence = 80";
    /// assert!(shrub_enforest::Operators::from_toml(table).is_ok());
    /// ```
    pub fn from_toml(text: &str) -> Result<Operators, TableError> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let line = |span: std::ops::Range<usize>| {
            LineIndex::new(text).line_of((span.start as u32).into()) + 1
        };
        let stored: StoredTable = toml::from_str(text).map_err(|error| TableError {
            line: error.span().map(line),
            message: error
                .message()
                .replace("unknown field", "unknown key")
                .replace("missing field", "missing key"),
        })?;
        let mut table = match stored.extends {
            Some(Base::Standard) => Operators::standard(),
            Some(Base::Formula) => Operators::formula(),
            None => Operators::default(),
        };
        for StoredOperator { form, precedence, associativity, name, last_operand } in
            stored.operator
        {
            let operator = Operator::new(form.get_ref(), precedence).associativity(associativity);
            let operator = last_operand
                .into_iter()
                .fold(name.into_iter().fold(operator, Operator::named), Operator::last_operand);
            table
                .add(operator)
                .map_err(|error| TableError { line: Some(line(form.span())), ..error })?;
        }
        Ok(table)
    }
}
