//! What a pattern or a template may well say without meaning it.

use shrub_group::Atom;

use super::{Form, Parsed, Shape, Shapes};
use crate::error::CodeError;

impl Parsed {
    /// Of a pattern.
    pub(crate) fn pattern_warnings(&self) -> Vec<CodeError> {
        let mut warnings = Vec::new();
        each_pair(&self.shapes.top, &mut |previous, shape| {
            if let Some(word) = touched_word(previous, shape).filter(|word| word.ends_with('_')) {
                warnings.push(self.fragment.error(
                    shape.target.range,
                    &format!("this matches the name `{word}` and the terms after it, not a longer name"),
                    Some(&format!("match the whole name with a hole, and give that `regex = \"^{word}\"` in a rule")),
                ));
            }
        });
        warnings
    }

    /// Of a template for `pattern`.
    pub(crate) fn template_warnings(&self, pattern: &Shapes) -> Vec<CodeError> {
        let mut warnings = Vec::new();
        each_pair(&self.shapes.top, &mut |previous, shape| {
            let mut warn = |message: String, help: String| {
                warnings.push(self.fragment.error(shape.target.range, &message, Some(&help)))
            };
            match &shape.form {
                Form::Atom(Atom::String(text)) if let Some(name) = hole_in(text, pattern) => warn(
                    format!("`${name}` is inside a string, so it stays as it is written"),
                    format!(
                        "join the string and the capture with an operator, as in `\"…\" +& ${name}`"
                    ),
                ),
                &Form::Hole(Some(name), _) if let Some(word) = touched_word(previous, shape) => {
                    let name = &self.shapes.names[name].name;
                    warn(
                        format!("`{word}` and `${name}` stay separate terms"),
                        format!(
                            "write `{word}$({name})` for one name, or put a space between them"
                        ),
                    )
                }
                _ => {}
            }
        });
        warnings
    }
}

/// Shows `visit` each shape at any depth, after the one before it.
fn each_pair(shapes: &[Shape], visit: &mut dyn FnMut(Option<&Shape>, &Shape)) {
    for (at, shape) in shapes.iter().enumerate() {
        visit(shapes[..at].last(), shape);
        each_pair(&shape.inside, visit);
    }
}

/// The name before `shape`, if that is a hole and touches it.
fn touched_word<'s>(previous: Option<&'s Shape>, shape: &Shape) -> Option<&'s str> {
    match (&previous?.form, &shape.form) {
        (Form::Atom(Atom::Identifier(word)), Form::Hole(..)) if shape.touches_previous => {
            Some(word)
        }
        _ => None,
    }
}

/// The first of the names of `pattern` that follows a `$` in `text`.
fn hole_in<'t>(text: &'t str, pattern: &Shapes) -> Option<&'t str> {
    let names = text.split('$').skip(1).filter_map(|after| {
        after
            .trim_start_matches(['{', '('])
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .next()
    });
    names.into_iter().find(|name| pattern.index_of(name).is_some())
}

#[cfg(test)]
mod tests {
    use crate::Rewrite;
    use crate::testing::pattern;

    fn warnings(from: &str, to: &str) -> Vec<String> {
        let warnings = Rewrite::new(pattern(from), to).unwrap().warnings();
        warnings.into_iter().map(|warning| warning.message).collect()
    }

    #[test]
    fn a_hole_in_a_string_is_pointed_out() {
        let expected = ["`$x` is inside a string, so it stays as it is written"];
        assert_eq!(warnings("say($x)", "log(\"got $x.\")"), expected);
        assert_eq!(warnings("say($x)", "@log{got $x}"), expected);
        assert_eq!(warnings("say($x)", "log(\"$5, or $xs\", $x)"), [""; 0]);
    }

    #[test]
    fn so_is_a_hole_that_looks_like_a_part_of_a_name() {
        assert_eq!(warnings("f($x)", "get$x"), ["`get` and `$x` stay separate terms"]);
        assert!(pattern("get_$x").warnings()[0].message.contains("not a longer name"));
    }
}
