//! Racket's grammar of numbers. It also decides which symbols must be quoted when written.

use num_bigint::BigInt;
use num_traits::{Pow, ToPrimitive};
use smol_str::format_smolstr;

use crate::number::{integer, is_digits, split_sign};
use crate::{Atom, Datum, Exact, Float};

/// An exact number with a larger exponent would take unbounded time and memory to build.
const MAX_EXACT_EXPONENT: u64 = 4096;

/// Text that has the shape of a number but no value, with the reason.
type Valued<T> = Result<T, &'static str>;

/// The number that `word` spells, or `None` if it does not have the shape of one.
pub(super) fn read(word: &str) -> Option<Valued<Atom>> {
    if !word.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '#' | '+' | '-' | '.')) {
        return None;
    }
    let word = word.to_ascii_lowercase();
    let (mut radix, mut exactness, mut rest) = (None, None, word.as_str());
    while let [b'#', mark, ..] = rest.as_bytes() {
        match mark {
            b'x' if radix.is_none() => radix = Some(16),
            b'd' if radix.is_none() => radix = Some(10),
            b'o' if radix.is_none() => radix = Some(8),
            b'b' if radix.is_none() => radix = Some(2),
            b'e' if exactness.is_none() => exactness = Some(Exactness::Exact),
            b'i' if exactness.is_none() => exactness = Some(Exactness::Inexact),
            _ => return None,
        }
        rest = &rest[2..];
    }
    let style = Style { radix: radix.unwrap_or(10), exactness };
    style.real(rest).or_else(|| style.complex(rest)).or_else(|| style.extended(rest))
}

#[derive(Clone, Copy, PartialEq)]
enum Exactness {
    Exact,
    Inexact,
}

#[derive(Clone, Copy)]
struct Style {
    radix: u32,
    exactness: Option<Exactness>,
}

impl Style {
    fn real(self, text: &str) -> Option<Valued<Atom>> {
        let (negative, unsigned) = split_sign(text);
        let float = |value: f64| Atom::Float(Float(if negative { -value } else { value }));
        if unsigned.len() < text.len() && matches!(unsigned, "inf.0" | "inf.f" | "nan.0" | "nan.f")
        {
            let value = float(if unsigned.starts_with('i') { f64::INFINITY } else { f64::NAN });
            let exact = self.exactness == Some(Exactness::Exact);
            return Some(if exact { Err("this number has no exact value") } else { Ok(value) });
        }
        let is_mark = |c: char| "edfsl".contains(c) && !c.is_digit(self.radix);
        let (mantissa, exponent) = unsigned.split_once(is_mark).unwrap_or((unsigned, "0"));
        if !is_digits(split_sign(exponent).1, self.radix) {
            return None;
        }
        let (numerator, denominator, places) = self.mantissa(mantissa)?;
        let written_inexact = mantissa.len() < unsigned.len() || mantissa.contains(['.', '#']);
        let exact =
            self.exactness.map_or(!written_inexact, |exactness| exactness == Exactness::Exact);
        let far = if exponent.starts_with('-') { i32::MIN } else { i32::MAX };
        let scale =
            i64::from(i32::from_str_radix(exponent, self.radix).unwrap_or(far)) - places as i64;
        if !exact && self.radix == 10 && denominator == "1" {
            return Some(Ok(float(format!("{numerator}e{scale}").parse().ok()?)));
        }
        let (numerator, denominator) =
            (integer(&numerator, self.radix)?, integer(&denominator, self.radix)?);
        if !exact {
            let power = f64::from(self.radix).powf(scale as f64);
            return Some(Ok(float(numerator.to_f64()? / denominator.to_f64()? * power)));
        }
        if scale.unsigned_abs() > MAX_EXACT_EXPONENT {
            return Some(Err("this exponent is too large for an exact number"));
        }
        let power = |exponent: i64| BigInt::from(self.radix).pow(exponent.max(0).unsigned_abs());
        let numerator = if negative { -numerator } else { numerator } * power(scale);
        Some(
            Exact::from_ratio(numerator, denominator * power(-scale))
                .map(Atom::Exact)
                .ok_or("division by zero"),
        )
    }

    /// The numerator's digits, the denominator's digits, and the number of places after the point.
    fn mantissa(self, text: &str) -> Option<(String, String, usize)> {
        // A trailing `#` is a digit of unknown value.
        let digits = |text: &str| {
            is_digits(text.trim_end_matches('#'), self.radix).then(|| text.replace('#', "0"))
        };
        if let Some((numerator, denominator)) = text.split_once('/') {
            return Some((digits(numerator)?, digits(denominator)?, 0));
        }
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        Some((digits(&format!("{whole}{fraction}"))?, "1".into(), fraction.len()))
    }

    fn complex(self, text: &str) -> Option<Valued<Atom>> {
        if let Some((magnitude, angle)) = text.split_once('@') {
            let (magnitude, angle) = (self.real(magnitude)?, self.real(angle)?);
            return Some(magnitude.and_then(|magnitude| Ok(polar(magnitude, angle?))));
        }
        let text = text.strip_suffix('i')?;
        // The last sign may be that of an exponent.
        text.rmatch_indices(['+', '-']).take(2).find_map(|(at, sign)| {
            let real = self.real(if at == 0 { "0" } else { &text[..at] })?;
            let imaginary = if at + 1 == text.len() {
                self.real(&format!("{sign}1"))?
            } else {
                self.real(&text[at..])?
            };
            Some(real.and_then(|real| Ok(rectangular(real, imaginary?))))
        })
    }

    /// An 80-bit float, which Racket writes as it was spelled.
    fn extended(self, text: &str) -> Option<Valued<Atom>> {
        let double = match text.strip_suffix(".t") {
            Some(special @ ("+inf" | "-inf" | "+nan" | "-nan")) => format!("{special}.0"),
            _ => text.replacen('t', "l", 1),
        };
        let prefix = match self.radix {
            16 => "#x",
            8 => "#o",
            2 => "#b",
            _ => "",
        };
        Some(self.real(&double)?.map(|_| Atom::Datum(Datum(format_smolstr!("{prefix}{text}")))))
    }
}

fn approximate(real: &Atom) -> f64 {
    match real {
        Atom::Exact(exact) => exact.to_f64(),
        Atom::Float(float) => float.0,
        _ => f64::NAN,
    }
}

fn is_exact_zero(real: &Atom) -> bool {
    matches!(real, Atom::Exact(exact) if exact.as_str() == "0")
}

fn polar(magnitude: Atom, angle: Atom) -> Atom {
    if is_exact_zero(&magnitude) || is_exact_zero(&angle) {
        return magnitude;
    }
    let (magnitude, angle) = (approximate(&magnitude), approximate(&angle));
    rectangular(
        Atom::Float(Float(magnitude * angle.cos())),
        Atom::Float(Float(magnitude * angle.sin())),
    )
}

fn rectangular(real: Atom, imaginary: Atom) -> Atom {
    if is_exact_zero(&imaginary) {
        return real;
    }
    let exact = matches!((&real, &imaginary), (Atom::Exact(_), Atom::Exact(_)));
    let [real, imaginary] = [real, imaginary]
        .map(|part| if exact { part } else { Atom::Float(Float(approximate(&part))) }.to_string());
    let plus = if imaginary.starts_with(['+', '-']) { "" } else { "+" };
    Atom::Datum(Datum(format_smolstr!("{real}{plus}{imaginary}i")))
}
