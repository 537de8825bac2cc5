//! Sprout: a small language with functions, `match` and arithmetic, interpreted from shrubbery.
//!
//! `cargo run -p shrub-enforest --example sprout -- FILE` runs a file, and without one, the program below.

use std::collections::HashMap;
use std::process::ExitCode;

use shrub_enforest::{Expr, Kind, Operator, Operators, enforest};
use shrub_group::Atom;
use shrub_syntax::{ColumnUnit, Document, Notation, TextRange};

const DEMONSTRATION: &str = "\
fun branches(years):
  match years
  | 0: 1
  | 1: 1
  | n: branches(n - 1) + branches(n - 2)

def age: 4 * (2 + 3)
branches(age)
branches(age) > 10_000
";

const DEEPEST_EVALUATION: usize = 1000;

#[derive(Clone, Copy, PartialEq)]
enum Value {
    Number(i64),
    Truth(bool),
}

struct Failure(TextRange, String);

fn fail<T>(at: Expr<'_>, message: impl Into<String>) -> Result<T, Failure> {
    Err(Failure(at.range(), message.into()))
}

/// The whole grammar of the language, besides the standard operators.
fn operators() -> Operators {
    let mut operators = Operators::standard();
    for form in ["fun _ <block>", "def _ <block>", "match _ <alts>"] {
        operators.add(Operator::new(form, 1)).expect("the forms are distinct");
    }
    operators
}

fn name(expression: Expr<'_>) -> Result<&str, Failure> {
    match expression.kind() {
        Kind::Atom(Atom::Identifier(name)) => Ok(name),
        _ => fail(expression, "expected a name"),
    }
}

type Variables<'a> = Vec<(&'a str, Value)>;

#[derive(Default)]
struct Interpreter<'a> {
    /// The parameters and the body of each.
    functions: HashMap<&'a str, (Vec<&'a str>, Expr<'a>)>,
    depth: usize,
}

impl<'a> Interpreter<'a> {
    /// Runs a definition, or gives the value of an expression.
    fn statement(
        &mut self,
        statement: Expr<'a>,
        variables: &mut Variables<'a>,
    ) -> Result<Option<Value>, Failure> {
        match (statement.kind(), &statement.operands().collect::<Vec<_>>()[..]) {
            (Kind::Operation(form), &[head, body]) if form == "def" => {
                let value = self.evaluate(body, variables)?;
                variables.push((name(head)?, value));
            }
            (Kind::Operation(form), &[head, body]) if form == "fun" => {
                if *head.kind() != Kind::Call {
                    return fail(head, "expected a name and parameters, as in `grow(height)`");
                }
                let names = head.operands().map(name).collect::<Result<Vec<_>, _>>()?;
                self.functions.insert(names[0], (names[1..].to_vec(), body));
            }
            _ => return self.evaluate(statement, variables).map(Some),
        }
        Ok(None)
    }

    fn evaluate(
        &mut self,
        expression: Expr<'a>,
        variables: &Variables<'a>,
    ) -> Result<Value, Failure> {
        if self.depth == DEEPEST_EVALUATION {
            return fail(expression, "the evaluation is nested too deeply");
        }
        self.depth += 1;
        let value = self.value_of(expression, variables);
        self.depth -= 1;
        value
    }

    fn value_of(
        &mut self,
        expression: Expr<'a>,
        variables: &Variables<'a>,
    ) -> Result<Value, Failure> {
        match (expression.kind(), &expression.operands().collect::<Vec<_>>()[..]) {
            (Kind::Atom(Atom::Exact(exact)), _) if let Some(number) = exact.to_i64() => {
                Ok(Value::Number(number))
            }
            (Kind::Atom(Atom::Boolean(truth)), _) => Ok(Value::Truth(*truth)),
            (Kind::Atom(Atom::Identifier(name)), _) => {
                match variables.iter().rfind(|bound| bound.0 == name) {
                    Some(bound) => Ok(bound.1),
                    None => fail(expression, format!("`{name}` is not defined")),
                }
            }
            (Kind::Block, statements) => {
                let (mut inner, mut last) = (variables.clone(), None);
                for &statement in statements {
                    last = self.statement(statement, &mut inner)?;
                }
                last.map_or_else(|| fail(expression, "a block must end in an expression"), Ok)
            }
            (Kind::Call, [function, arguments @ ..]) => self.call(*function, arguments, variables),
            (Kind::Operation(form), &[subject, cases]) if form == "match" => {
                self.choose(subject, cases, variables)
            }
            (Kind::Operation(operator), operands) => {
                let mut values = Vec::new();
                for &operand in operands {
                    values.push(self.evaluate(operand, variables)?);
                    // The logical operators look no further than they must.
                    if let ("&&", [Value::Truth(false)]) | ("||", [Value::Truth(true)]) =
                        (operator.as_str(), &values[..])
                    {
                        return Ok(values[0]);
                    }
                }
                apply(operator, &values).map_or_else(
                    || fail(expression, format!("`{operator}` has no result for these values")),
                    Ok,
                )
            }
            _ => fail(expression, "this is not an expression of Sprout"),
        }
    }

    fn call(
        &mut self,
        function: Expr<'a>,
        arguments: &[Expr<'a>],
        variables: &Variables<'a>,
    ) -> Result<Value, Failure> {
        let Some((parameters, body)) = self.functions.get(name(function)?).cloned() else {
            return fail(function, format!("there is no function `{function}`"));
        };
        if parameters.len() != arguments.len() {
            return fail(
                function,
                format!(
                    "`{function}` takes {}, not {}, arguments",
                    parameters.len(),
                    arguments.len()
                ),
            );
        }
        let mut bound = Vec::new();
        for (parameter, &argument) in parameters.into_iter().zip(arguments) {
            bound.push((parameter, self.evaluate(argument, variables)?));
        }
        self.evaluate(body, &bound)
    }

    /// A name as a pattern matches anything and binds it. Any other pattern is a value to compare with.
    fn choose(
        &mut self,
        subject: Expr<'a>,
        cases: Expr<'a>,
        variables: &Variables<'a>,
    ) -> Result<Value, Failure> {
        let value = self.evaluate(subject, variables)?;
        for case in cases.operands().flat_map(Expr::operands) {
            let (Kind::Clause, &[pattern, body]) =
                (case.kind(), &case.operands().collect::<Vec<_>>()[..])
            else {
                return fail(case, "expected a pattern, a `:` and a result");
            };
            match name(pattern) {
                Ok(name) => {
                    return self.evaluate(body, &[&variables[..], &[(name, value)]].concat());
                }
                Err(_) if self.evaluate(pattern, variables)? == value => {
                    return self.evaluate(body, variables);
                }
                Err(_) => {}
            }
        }
        fail(subject, "no case matches this value")
    }
}

fn apply(operator: &str, values: &[Value]) -> Option<Value> {
    use Value::{Number, Truth};
    Some(match (operator, values) {
        ("-", [Number(a)]) => Number(a.checked_neg()?),
        ("!", [Truth(a)]) => Truth(!a),
        ("+", [Number(a), Number(b)]) => Number(a.checked_add(*b)?),
        ("-", [Number(a), Number(b)]) => Number(a.checked_sub(*b)?),
        ("*", [Number(a), Number(b)]) => Number(a.checked_mul(*b)?),
        ("/", [Number(a), Number(b)]) => Number(a.checked_div(*b)?),
        ("%", [Number(a), Number(b)]) => Number(a.checked_rem(*b)?),
        ("<" | ">=", [Number(a), Number(b)]) => Truth((a < b) == (operator == "<")),
        (">" | "<=", [Number(a), Number(b)]) => Truth((a > b) == (operator == ">")),
        ("==" | "!=", [a, b]) => Truth((a == b) == (operator == "==")),
        ("&&" | "||", [Truth(_), Truth(b)]) => Truth(*b),
        _ => return None,
    })
}

/// The value of each top-level expression on a line, or the first error with its source.
fn run(source: &str) -> Result<String, String> {
    let document = Document::parse(source, Notation::Shrubbery);
    let forest = enforest(&document, &operators());
    if let Some(error) = document.diagnostics().iter().chain(forest.diagnostics()).next() {
        return Err(show(&document, Failure(error.range, error.message.clone())));
    }
    let (mut interpreter, mut variables, mut output) =
        (Interpreter::default(), Vec::new(), String::new());
    for statement in forest.expressions() {
        match interpreter
            .statement(statement, &mut variables)
            .map_err(|failure| show(&document, failure))?
        {
            Some(Value::Number(number)) => output += &format!("{number}\n"),
            Some(Value::Truth(truth)) => output += &format!("#{truth}\n"),
            None => {}
        }
    }
    Ok(output)
}

fn show(document: &Document, Failure(range, message): Failure) -> String {
    let start = document.lines().position(range.start(), ColumnUnit::Char);
    let line = document.lines().line_range(start.line).unwrap_or_default();
    let width = line.intersect(range).map_or(0, |part| document.text()[part].chars().count());
    let marker = " ".repeat(start.column as usize) + &"^".repeat(width.max(1));
    format!(
        "{}:{}: {message}\n{}\n{marker}\n",
        start.line + 1,
        start.column + 1,
        &document.text()[line]
    )
}

fn main() -> ExitCode {
    let source = std::env::args().nth(1).map_or(Ok(DEMONSTRATION.into()), std::fs::read_to_string);
    let outcome = source.map_err(|error| format!("{error}\n")).and_then(|source| run(&source));
    outcome.as_ref().map_or_else(|error| eprint!("{error}"), |output| print!("{output}"));
    ExitCode::from(u8::from(outcome.is_err()))
}

#[test]
fn it_runs_programs_and_points_at_errors() {
    assert_eq!(run(DEMONSTRATION).unwrap(), "10946\n#true\n");
    assert_eq!(
        run("def n: 0\n1 + 6 / n").unwrap_err(),
        "2:5: `/` has no result for these values\n1 + 6 / n\n    ^^^^^\n"
    );
    assert_eq!(run("2 *").unwrap_err(), "1:3: an operand is missing after `*`\n2 *\n  ^\n");
}
