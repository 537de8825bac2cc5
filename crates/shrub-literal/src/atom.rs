use std::hash::{Hash, Hasher};

use smol_str::SmolStr;

use crate::Exact;

/// The value of a term that has no parts. It displays as Racket's `write` prints it, an operator as its
/// bare symbol.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Atom {
    /// A name, however it was spelled: `x` and `#{x}` are the same.
    Identifier(SmolStr),
    /// An operator's name.
    Operator(SmolStr),
    /// A keyword's name, without the `~`.
    Keyword(SmolStr),
    /// A string, its escapes decoded.
    String(SmolStr),
    /// A byte string, its escapes decoded.
    Bytes(Box<[u8]>),
    /// `#true` or `#false`.
    Boolean(bool),
    /// `#void`.
    Void,
    /// An integer or a fraction of any size.
    Exact(Exact),
    /// A floating-point number.
    Float(Float),
    /// Racket data that only a `#{…}` escape can spell, such as a character or a vector.
    Datum(Datum),
}

/// A float that compares as data: `0.0` and `-0.0` differ, and every NaN equals every other.
#[derive(Clone, Copy, Debug)]
pub struct Float(pub f64);

impl Float {
    fn bits(self) -> u64 {
        if self.0.is_nan() { f64::NAN.to_bits() } else { self.0.to_bits() }
    }
}

impl PartialEq for Float {
    fn eq(&self, other: &Self) -> bool {
        self.bits() == other.bits()
    }
}

impl Eq for Float {}

impl Hash for Float {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bits().hash(state);
    }
}

/// A Racket value, held in its written form. [`read_datum`](crate::read_datum) makes one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Datum(pub(crate) SmolStr);

impl Datum {
    /// The value as Racket writes it.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}
