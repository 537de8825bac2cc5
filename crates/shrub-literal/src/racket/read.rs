//! Reads one datum. Compound data are normalised to their written form as they are read.

use std::fmt;

use smol_str::SmolStr;

use super::{character, is_delimiter, number};
use crate::{Atom, Datum, unescape_bytes, unescape_string};

const MAX_DEPTH: usize = 100;
const TOO_DEEP: &str = "data are nested more than 100 deep";

/// `#3(x)` repeats its last element, so nested vectors could grow exponentially.
const MAX_FILLED_VECTOR_BYTES: usize = 4096;

/// Why text is not a datum that can be an atom.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadError {
    /// How far reading got, in bytes.
    pub offset: usize,
    reason: &'static str,
}

impl ReadError {
    /// Whether reading stopped at the limit of nesting.
    pub fn is_too_deep(&self) -> bool {
        self.reason == TOO_DEEP
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.reason)
    }
}

impl std::error::Error for ReadError {}

/// Reads the Racket datum at the start of `text`, and returns it with the number of bytes read.
///
/// A symbol becomes an identifier. A pair is an error, because the printed form of a group tree could not
/// tell it from structure.
///
/// ```
/// let (atom, length) = shrub_literal::read_datum("#[1 #x10 'a]} rest").unwrap();
/// assert_eq!((atom.to_string().as_str(), length), ("#(1 16 (quote a))", 12));
/// ```
pub fn read_datum(text: &str) -> Result<(Atom, usize), ReadError> {
    let mut reader = Reader { text, at: 0, depth: 0, case: Case::Kept };
    match reader.datum() {
        Ok(Value::Atom(atom)) => Ok((atom, reader.at)),
        Ok(Value::Pair(_)) => Err("a pair or a list cannot be an atom"),
        Err(reason) => Err(reason),
    }
    .map_err(|reason| ReadError { offset: reader.at, reason })
}

type Read<T> = Result<T, &'static str>;

enum Value {
    Atom(Atom),
    /// The written form, without its outer parentheses.
    Pair(String),
}

impl Value {
    fn datum(written: impl Into<SmolStr>) -> Value {
        Value::Atom(Atom::Datum(Datum(written.into())))
    }

    fn written(&self) -> String {
        match self {
            Value::Atom(atom) => atom.to_string(),
            Value::Pair(inside) => format!("({inside})"),
        }
    }
}

#[derive(Clone, Copy)]
enum Case {
    Kept,
    Folded,
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
    case: Case,
}

const ABBREVIATIONS: [(&str, &str); 8] = [
    ("'", "quote"),
    ("`", "quasiquote"),
    (",@", "unquote-splicing"),
    (",", "unquote"),
    ("#'", "syntax"),
    ("#`", "quasisyntax"),
    ("#,@", "unsyntax-splicing"),
    ("#,", "unsyntax"),
];

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn take_until(&mut self, stop: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(stop).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn skip_space(&mut self) -> Read<()> {
        loop {
            self.take_until(|c| !c.is_whitespace() && c != '\u{feff}');
            if self.eat(";") {
                self.take_until(|c| c == '\n');
            } else if self.eat("#;") {
                self.datum()?;
            } else if self.eat("#|") {
                self.block_comment()?;
            } else {
                return Ok(());
            }
        }
    }

    fn block_comment(&mut self) -> Read<()> {
        let mut depth = 1usize;
        while depth > 0 {
            self.take_until(|c| c == '|' || c == '#');
            if self.eat("|#") {
                depth -= 1;
            } else if self.eat("#|") {
                depth += 1;
            } else if !self.eat("|") && !self.eat("#") {
                return Err("a `#|` comment is never closed");
            }
        }
        Ok(())
    }

    fn datum(&mut self) -> Read<Value> {
        if self.depth == MAX_DEPTH {
            return Err(TOO_DEEP);
        }
        self.depth += 1;
        self.skip_space()?;
        let value = self.datum_here()?;
        self.depth -= 1;
        Ok(value)
    }

    fn datum_here(&mut self) -> Read<Value> {
        if let Some((_, name)) = ABBREVIATIONS.iter().find(|(mark, _)| self.eat(mark)) {
            return Ok(Value::Pair(format!("{name} {}", self.datum()?.written())));
        }
        match self.rest().chars().next() {
            None | Some(')' | ']' | '}') => Err("expected a Racket datum"),
            Some('(' | '[' | '{') => self.list(),
            Some('"') => self.string().map(Value::Atom),
            Some('#') if !self.rest().starts_with("#%") => self.dispatch(),
            Some(_) => self.symbol_or_number().map(Value::Atom),
        }
    }

    fn symbol_or_number(&mut self) -> Read<Atom> {
        let start = self.at;
        let name = self.name()?;
        match &self.text[start..self.at] {
            "." => Err("a lone `.` is not a datum"),
            spelling => number::read(spelling).unwrap_or(Ok(Atom::Identifier(name))),
        }
    }

    fn name(&mut self) -> Read<SmolStr> {
        let mut name = String::new();
        loop {
            let plain = self.take_until(|c| is_delimiter(c) || c == '|' || c == '\\');
            match self.case {
                Case::Kept => name.push_str(plain),
                Case::Folded => name.push_str(&plain.to_lowercase()),
            }
            if self.eat("|") {
                name.push_str(self.take_until(|c| c == '|'));
                self.eat("|").then_some(()).ok_or("a `|` in a symbol is never closed")?;
            } else if self.eat("\\") {
                let escaped =
                    self.rest().chars().next().ok_or("a `\\` needs a character after it")?;
                self.at += escaped.len_utf8();
                name.push(escaped);
            } else {
                return Ok(name.into());
            }
        }
    }

    fn quoted(&mut self) -> Read<&'a str> {
        self.eat("\"");
        let start = self.at;
        loop {
            self.take_until(|c| c == '"' || c == '\\');
            if self.eat("\"") {
                return Ok(&self.text[start..self.at - 1]);
            }
            if !(self.eat("\\\"") || self.eat("\\\\") || self.eat("\\")) {
                return Err("a string is never closed");
            }
        }
    }

    fn string(&mut self) -> Read<Atom> {
        let bad = |_| "a string has an invalid escape";
        Ok(if self.eat("#") {
            Atom::Bytes(unescape_bytes(self.quoted()?).map_err(bad)?.into())
        } else {
            Atom::String(unescape_string(self.quoted()?).map_err(bad)?.into())
        })
    }

    fn here_string(&mut self) -> Read<Atom> {
        let terminator = self.take_until(|c| c == '\n');
        let mut lines = Vec::new();
        while self.eat("\n") {
            match self.take_until(|c| c == '\n') {
                line if line == terminator => return Ok(Atom::String(lines.join("\n").into())),
                line => lines.push(line),
            }
        }
        Err("a here string is never closed")
    }

    /// Whatever starts with `#`.
    fn dispatch(&mut self) -> Read<Value> {
        const UNKNOWN: &str = "this `#` form is not Racket data";
        if self.rest().starts_with("#\"") {
            return self.string().map(Value::Atom);
        } else if self.eat("#:") {
            return Ok(Value::Atom(Atom::Keyword(self.name()?)));
        } else if self.eat("#&") {
            return Ok(Value::datum(format!("#&{}", self.datum()?.written())));
        } else if self.eat("#<<") {
            return self.here_string().map(Value::Atom);
        } else if self.eat("#\\") {
            let (c, length) =
                character::read(self.rest()).ok_or("this is not a character's name")?;
            self.at += length;
            return Ok(Value::datum(character::written(c)));
        }
        for (mark, case) in [("#ci", Case::Folded), ("#cs", Case::Kept)] {
            if self.eat(mark) {
                let outer = std::mem::replace(&mut self.case, case);
                let value = self.datum();
                self.case = outer;
                return value;
            }
        }
        let word = self.take_until(is_delimiter);
        let opens = self.rest().starts_with(['(', '[', '{']);
        match word {
            "#t" | "#T" | "#true" => Ok(Value::Atom(Atom::Boolean(true))),
            "#f" | "#F" | "#false" => Ok(Value::Atom(Atom::Boolean(false))),
            "#rx" | "#px" | "#rx#" | "#px#" if self.rest().starts_with('"') => {
                self.at -= word.len() - 3;
                Ok(Value::datum(format!("{}{}", &word[..3], self.string()?)))
            }
            "#s" | "#hash" | "#hasheq" | "#hasheqv" | "#hashalw" if opens => {
                let items = self.proper_list()?;
                let well_formed = match word {
                    "#s" => matches!(
                        items.first(),
                        Some(Value::Atom(Atom::Identifier(_)) | Value::Pair(_))
                    ),
                    _ => items.iter().all(|item| matches!(item, Value::Pair(_))),
                };
                well_formed
                    .then(|| Value::datum(format!("{word}({})", joined(&items))))
                    .ok_or(UNKNOWN)
            }
            "#" if opens => Ok(Value::datum(format!("#({})", joined(&self.proper_list()?)))),
            _ if opens && let Ok(length) = word[1..].parse() => self.filled_vector(length),
            _ => number::read(word).unwrap_or(Err(UNKNOWN)).map(Value::Atom),
        }
    }

    fn filled_vector(&mut self, length: usize) -> Read<Value> {
        let mut items: Vec<_> = self.proper_list()?.iter().map(Value::written).collect();
        let filler = items.last().cloned().unwrap_or_else(|| "0".into());
        let missing =
            length.checked_sub(items.len()).ok_or("a vector is longer than its stated length")?;
        if missing.saturating_mul(filler.len()) > MAX_FILLED_VECTOR_BYTES {
            return Err("a vector's stated length is too large");
        }
        items.resize(length, filler);
        Ok(Value::datum(format!("#({})", items.join(" "))))
    }

    fn proper_list(&mut self) -> Read<Vec<Value>> {
        let (items, dots) = self.items()?;
        if dots.is_empty() { Ok(items) } else { Err("a `.` is not allowed here") }
    }

    fn list(&mut self) -> Read<Value> {
        let (mut items, dots) = self.items()?;
        match dots[..] {
            [] if items.is_empty() => return Ok(Value::datum("()")),
            [] => {}
            [dot] if dot > 0 && dot + 1 == items.len() => {
                let tail = match &items[dot] {
                    Value::Pair(inside) => format!(" {inside}"),
                    Value::Atom(Atom::Datum(datum)) if datum.as_str() == "()" => String::new(),
                    Value::Atom(atom) => format!(" . {atom}"),
                };
                return Ok(Value::Pair(joined(&items[..dot]) + &tail));
            }
            // `(a . f . b)` is Racket's infix form of `(f a b)`.
            [dot, next] if dot > 0 && dot + 1 == next && next < items.len() => {
                items[..next].rotate_right(1)
            }
            _ => return Err("a `.` is not allowed here"),
        }
        Ok(Value::Pair(joined(&items)))
    }

    /// The data between an opener and its closer, and for each `.` the number of data before it.
    fn items(&mut self) -> Read<(Vec<Value>, Vec<usize>)> {
        let pairs = [("(", ")"), ("[", "]"), ("{", "}")];
        let (_, closer) =
            pairs.into_iter().find(|(opener, _)| self.eat(opener)).ok_or("expected an opener")?;
        let (mut items, mut dots) = (Vec::new(), Vec::new());
        loop {
            self.skip_space()?;
            if self.eat(closer) {
                return Ok((items, dots));
            } else if self.rest().is_empty() || self.rest().starts_with([')', ']', '}']) {
                return Err("a list is not closed by its own closer");
            } else if self
                .rest()
                .strip_prefix('.')
                .is_some_and(|rest| rest.starts_with(is_delimiter))
            {
                self.at += 1;
                dots.push(items.len());
            } else {
                items.push(self.datum()?);
            }
        }
    }
}

fn joined(items: &[Value]) -> String {
    items.iter().map(Value::written).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn data_are_normalised() {
        for (text, written) in [
            ("leaf?", "leaf?"),
            ("a\\ b|(|", "|a b(|"),
            ("|12|", "|12|"),
            ("2+", "2+"),
            ("#| x |# #;y #ci Oak", "oak"),
            ("#e2.50", "5/2"),
            ("#i3/4", "0.75"),
            ("#x-1F", "-31"),
            ("3#.#", "30.0"),
            ("2-i", "2-1i"),
            ("1e-2+3i", "0.01+3.0i"),
            ("#\\u41", "#\\A"),
            ("#\\Linefeed", "#\\newline"),
            ("#3[p q]", "#(p q q)"),
            ("#&(a . (b . c))", "#&(a b . c)"),
            ("#((1 . < . 2))", "#((< 1 2))"),
            ("#px#\"\\x41\"", "#px#\"A\""),
            ("#<<END\nrow\nEND", "\"row\""),
            ("[ ]", "()"),
        ] {
            let (atom, length) = read_datum(text).unwrap();
            assert_eq!((atom.to_string().as_str(), length), (written, text.len()), "{text}");
        }
    }

    #[test]
    fn malformed_and_unbounded_data_are_refused() {
        let deep = "#(".repeat(10_000);
        for text in [
            "",
            ".",
            "'a",
            "(a)",
            "#(1]",
            "1/0",
            "#\\oak",
            "#e1e999999",
            "#999999999(0)",
            "|a",
            &deep,
        ] {
            assert!(read_datum(text).is_err(), "{text}");
        }
    }
}
