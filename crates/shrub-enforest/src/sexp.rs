//! Prints expressions without recursion.

use std::fmt::{self, Debug, Display, Formatter};

use shrub_group::Atom;
use shrub_syntax::Notation;

use crate::{Expr, Forest, Kind};

impl Display for Forest {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.notation != Notation::Formula {
            return self.expressions().try_for_each(|expression| writeln!(f, "{expression}"));
        }
        f.write_str("(formula")?;
        self.expressions().try_for_each(|expression| write!(f, " {expression}"))?;
        writeln!(f, ")")
    }
}

enum Piece<'a> {
    Write(&'static str),
    Visit(Expr<'a>),
}

impl Display for Expr<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut steps = vec![Piece::Visit(*self)];
        while let Some(step) = steps.pop() {
            match step {
                Piece::Write(text) => f.write_str(text)?,
                Piece::Visit(expression) => open(f, expression, &mut steps)?,
            }
        }
        Ok(())
    }
}

impl Debug for Expr<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{self}@{:?}", self.range())
    }
}

/// Writes the start of `expression`, and pushes the rest, last first.
fn open<'a>(
    f: &mut Formatter<'_>,
    expression: Expr<'a>,
    steps: &mut Vec<Piece<'a>>,
) -> fmt::Result {
    let mut operands = expression.operands().rev();
    match expression.kind() {
        Kind::Atom(atom) => return write!(f, "{atom}"),
        // Stacking associates to the right.
        Kind::Stack => {
            steps.extend((1..operands.len()).map(|_| Piece::Write(")")));
            steps.extend(operands.next().map(Piece::Visit));
            steps.extend(
                operands.flat_map(|entry| {
                    [Piece::Write(" "), Piece::Visit(entry), Piece::Write("(¶ ")]
                }),
            );
            return Ok(());
        }
        Kind::Operation(name) => write!(f, "({}", Atom::Operator(name.clone()))?,
        Kind::Bracketed(bracket) => write!(f, "({}", bracket.name())?,
        Kind::Quotes(groups) => {
            f.write_str("(quotes")?;
            groups.iter().try_for_each(|group| write!(f, " {group}"))?;
        }
        Kind::Call => f.write_str("(call")?,
        Kind::Index => f.write_str("(index")?,
        Kind::Block => f.write_str("(block")?,
        Kind::Alternatives => f.write_str("(alts")?,
        Kind::Clause => f.write_str("(clause")?,
        Kind::Form => f.write_str("(form")?,
        Kind::Terms => f.write_str("(terms")?,
        Kind::Unknown => f.write_str("(unknown")?,
        Kind::Error => f.write_str("(error")?,
    }
    steps.push(Piece::Write(")"));
    steps.extend(operands.flat_map(|operand| [Piece::Visit(operand), Piece::Write(" ")]));
    Ok(())
}
