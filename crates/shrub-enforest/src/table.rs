use std::collections::{HashMap, HashSet};
use std::fmt;
use std::sync::LazyLock;

use shrub_group::SmolStr;
use shrub_syntax::Notation;

use crate::Associativity::{self, Left, Right};
use crate::Operator;
use crate::operator::Part;

/// A table of operators. The default one is empty.
#[derive(Clone, Debug, Default)]
pub struct Operators {
    /// The forms that start with a word or a term, by that part.
    pub(crate) leading: HashMap<Part, Vec<Operator>>,
    /// The forms that start with an operand, by the part after it.
    pub(crate) following: HashMap<Part, Vec<Operator>>,
    pub(crate) words: HashSet<SmolStr>,
}

/// Why an operator or a table was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TableError {
    pub(crate) line: Option<u32>,
    pub(crate) message: String,
}

const STANDARD: [(&[&str], u16, Associativity); 8] = [
    (&["_ || _"], 10, Left),
    (&["_ && _"], 20, Left),
    (&["_ == _", "_ != _", "_ < _", "_ <= _", "_ > _", "_ >= _"], 30, Associativity::None),
    (&["_ + _", "_ - _"], 40, Left),
    (&["_ * _", "_ / _", "_ % _"], 50, Left),
    (&["+ _", "- _", "! _"], 60, Left),
    (&["_ ** _"], 70, Right),
    (&["_ . _"], 110, Left),
];

impl Operators {
    /// Ordinary arithmetic, comparison and logic, and `.` for fields.
    pub fn standard() -> Operators {
        Operators::of(STANDARD.into_iter().flat_map(|(forms, precedence, associativity)| {
            forms
                .iter()
                .map(move |form| Operator::new(form, precedence).associativity(associativity))
        }))
    }

    /// Those of the formula notation: `:`, `=`, arithmetic, and `if` with `then` or braces.
    pub fn formula() -> Operators {
        let whole = [
            "_ : _",
            "if _ then _",
            "if _ then _ else _",
            "if _ <braces>",
            "if _ <braces> else _",
            "if _ <braces> else <braces>",
        ];
        let plain = [
            ("_ = _", 30),
            ("_ + _", 40),
            ("_ - _", 40),
            ("+ _", 40),
            ("- _", 40),
            ("_ * _", 50),
            ("_ / _", 50),
        ];
        let whole = whole.map(|form| Operator::new(form, 10).last_operand(0));
        Operators::of(
            whole
                .into_iter()
                .chain(plain.map(|(form, precedence)| Operator::new(form, precedence))),
        )
    }

    /// [`formula`](Self::formula) for that notation, and [`standard`](Self::standard) for the others.
    pub fn default_for(notation: Notation) -> &'static Operators {
        static TABLES: [LazyLock<Operators>; 2] =
            [LazyLock::new(Operators::standard), LazyLock::new(Operators::formula)];
        &TABLES[usize::from(notation == Notation::Formula)]
    }

    fn of(operators: impl Iterator<Item = Operator>) -> Operators {
        let mut table = Operators::default();
        operators.for_each(|operator| table.add(operator).expect("the built-in forms agree"));
        table
    }

    /// Adds `operator`. Forms may start alike, and the longest that fits is used. Those that start with an
    /// operand and the same word must have one precedence.
    pub fn add(&mut self, operator: Operator) -> Result<(), TableError> {
        let refuse = |reason: &str| {
            Err(TableError {
                line: None,
                message: format!("the form `{}` {reason}", operator.form()),
            })
        };
        let (forms, key) = match &operator.parts[..] {
            parts if parts.windows(2).any(|pair| pair == [Part::Hole, Part::Hole]) => {
                return refuse("has two operands with nothing between them");
            }
            [] | [Part::Hole] => return refuse("needs a word, as in `_ + _`"),
            _ if operator.precedence == 0 => return refuse("needs a precedence of at least 1"),
            [Part::Hole, key, ..] => (&mut self.following, key),
            [key, ..] => (&mut self.leading, key),
        };
        let siblings = forms.get(key).map_or(&[][..], Vec::as_slice);
        if siblings.iter().any(|sibling| sibling.parts == operator.parts) {
            return refuse("is in the table twice");
        } else if let Some(other) = siblings
            .iter()
            .find(|other| other.parts[0] == Part::Hole && other.precedence != operator.precedence)
        {
            return refuse(&format!(
                "starts as `{}` does, so it needs the same precedence",
                other.form()
            ));
        }
        self.words.extend(operator.parts.iter().filter_map(|part| match part {
            Part::Word(word) => Some(word.clone()),
            _ => None,
        }));
        forms.entry(key.clone()).or_default().push(operator);
        Ok(())
    }
}

impl TableError {
    /// The line of the TOML text that it is about, from 1.
    pub fn line(&self) -> Option<u32> {
        self.line
    }
}

impl fmt::Display for TableError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for TableError {}
