//! Exact numbers.

use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};
use smol_str::{SmolStr, ToSmolStr, format_smolstr};

/// An integer or a fraction in lowest terms.
///
/// It is held as decimal text, which every big-number library can read, so none is part of this API.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Exact(SmolStr);

impl Exact {
    /// The number as `-12` or `3/4`.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The numerator in decimal, with the sign.
    pub fn numerator(&self) -> &str {
        self.0.split_once('/').map_or(&self.0, |(numerator, _)| numerator)
    }

    /// The denominator in decimal: `1` for an integer.
    pub fn denominator(&self) -> &str {
        self.0.split_once('/').map_or("1", |(_, denominator)| denominator)
    }

    /// The value, if it is an integer that fits.
    pub fn to_i64(&self) -> Option<i64> {
        self.0.parse().ok()
    }

    /// An approximation of the value.
    pub fn to_f64(&self) -> f64 {
        let part = |digits: &str| digits.parse::<f64>().unwrap_or(f64::NAN);
        part(self.numerator()) / part(self.denominator())
    }

    pub(crate) fn from_ratio(numerator: BigInt, denominator: BigInt) -> Option<Exact> {
        if denominator.is_zero() {
            return None;
        }
        // Reducing first keeps the gcd, which is quadratic, off a huge numerator over a small denominator.
        let divisor = (&numerator % &denominator).gcd(&denominator) * denominator.signum();
        let (numerator, denominator) = (numerator / &divisor, denominator / divisor);
        Some(Exact(match denominator.to_u8() {
            Some(1) => numerator.to_smolstr(),
            _ => format_smolstr!("{numerator}/{denominator}"),
        }))
    }

    pub(crate) fn from_decimal(negative: bool, digits: &str) -> Exact {
        Exact(match digits.trim_start_matches('0') {
            "" => "0".into(),
            digits if negative => format_smolstr!("-{digits}"),
            digits => digits.into(),
        })
    }
}

impl From<i64> for Exact {
    fn from(value: i64) -> Self {
        Exact(value.to_smolstr())
    }
}

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
