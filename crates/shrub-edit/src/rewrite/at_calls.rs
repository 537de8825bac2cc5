//! Keeps the text of an at-form as text where a template gives it to another call.
//!
//! ```text
//! bold($x)    →    elem(italic($x))        @bold{so}    →    elem(@italic{so})
//! ```

use shrub_group::{Atom, Bracket, TermKind, lower};
use shrub_syntax::{Document, SyntaxKind, TextSize};

use crate::list::Span;
use crate::notation::code_notation;
use crate::shapes::{Filling, Form, Parsed, Shape, Shapes, Slot};

/// A slot for each call among `shapes` of `template` that has a name, and no hole but its last argument.
pub(super) fn at_calls(pattern: &Shapes, template: &Parsed, shapes: &[Shape]) -> Vec<Slot> {
    let mut slots = Vec::new();
    for (at, shape) in shapes.iter().enumerate() {
        match at_call(pattern, template, &shapes[..at], shape) {
            Some(slot) => slots.push(slot),
            None if shape.form == Form::Repetition => {}
            None => slots.extend(at_calls(pattern, template, &shape.inside)),
        }
    }
    slots
}

fn at_call(pattern: &Shapes, template: &Parsed, before: &[Shape], parens: &Shape) -> Option<Slot> {
    let (last, others) = parens.inside.split_last()?;
    let [Shape { form: Form::Hole(Some(name), _), .. }] = last.inside[..] else { return None };
    let name = &pattern.names[pattern.index_of(&template.shapes.names[name].name)?];
    if parens.form != Form::Bracketed(Bracket::Parens)
        || !parens.touches_previous
        || !name.lists().is_empty()
        || others.iter().any(Shape::has_hole)
    {
        return None;
    }
    let callee = dotted_name_at_end(before)?;
    let source = |shapes: &[Shape]| {
        let range = shapes.first()?.target.range.cover(shapes.last()?.target.range);
        Some(&template.fragment.document.text()[range])
    };
    let arguments = source(others).map_or(String::new(), |others| format!("({others})"));
    let head = format!("@{}{arguments}", source(callee)?);
    Some(Slot {
        shape: callee[0].id,
        target: callee[0].target.through(parens.target),
        within: Vec::new(),
        filling: Filling::AtCall { head, text: name.shape },
    })
}

/// `doc.elem`, but nothing of `f().elem`.
fn dotted_name_at_end(shapes: &[Shape]) -> Option<&[Shape]> {
    let is_name = |shape: &Shape| matches!(shape.form, Form::Atom(Atom::Identifier(_)));
    let is_dot = |shape: &Shape| shape.spelling.as_deref() == Some(".");
    let mut start = shapes.len().checked_sub(1)?;
    while is_name(&shapes[start]) {
        if start == 0 || !is_dot(&shapes[start - 1]) {
            let name = &shapes[start..];
            return name[1..].iter().all(|part| part.touches_previous).then_some(name);
        }
        start = start.checked_sub(2)?;
    }
    None
}

/// The at-form of `head` and `captured`, if that is the text of one and says the same there. A text with a comment
/// is left out, since the comment stays behind where no copy takes it.
pub(super) fn at_form(document: &Document, head: &str, captured: Span<'_>) -> Option<String> {
    let range = captured.target()?.range;
    let text = document.node_at(range.start());
    let is_comment = |kind: SyntaxKind| kind.is_comment() || kind == SyntaxKind::AtComment;
    if text.kind() != SyntaxKind::AtText
        || text.text_range() != range
        || text.descendants_with_tokens().any(|element| is_comment(element.kind()))
    {
        return None;
    }
    let column = |offset: TextSize| {
        let before = &document.text()[..offset.into()];
        before.chars().rev().take_while(|&character| character != '\n').count()
    };
    let mut lines = document.text()[range].split_inclusive('\n');
    let first = lines.next()?;
    // Later lines go by the first, or by the `@` if the text starts below its opener.
    let (old, new) = match first.trim_end().ends_with('{') {
        true => (column(text.parent()?.text_range().start()), 0),
        false => (column(range.start()), head.chars().count()),
    };
    let mut form = format!("{head}{first}");
    for line in lines {
        let content = line.trim_start_matches(' ');
        let width = (line.len() - content.len() + new).saturating_sub(old);
        form += &" ".repeat(if content.trim().is_empty() { 0 } else { width });
        form += content;
    }
    let tree = lower(&Document::parse(form.as_str(), code_notation(document.notation())));
    let TermKind::Bracketed(_, arguments) = &tree.groups.first()?.terms.last()?.kind else {
        return None;
    };
    (arguments.last() == captured.members().to_groups().first()).then_some(form)
}

#[cfg(test)]
mod tests {
    use crate::testing::assert_rewrites;

    #[test]
    fn text_that_goes_to_another_call_stays_text() {
        assert_rewrites(&[
            ["@em{so}", "em($t)", "span(bold($t))", "span(@bold{so})"],
            ["@em{so}", "em($t)", "[doc.span(1, 2, $t)]", "[@doc.span(1, 2){so}]"],
            ["em(so)", "em($t)", "span(bold($t))", "span(bold(so))"],
            ["@p{a @em{b} c}", "em($t)", "span(bold($t))", "@p{a @span(@bold{b}) c}"],
            ["@em{a\n    b}", "em($t)", "span(bold($t))", "span(@bold{a\n           b})"],
            ["a:\n  @em{\n    b\n  }", "em($t)", "f(g($t))", "a:\n  f(@g{\n      b\n    })"],
            ["@em{so}", "em($t)", "span($t, 1)", "span([\"so\"], 1)"],
        ]);
    }

    #[test]
    fn a_match_in_text_that_moves_is_rewritten_too() {
        let nested = "@em{a @em{b} @c, @f( 1 )}";
        assert_rewrites(&[
            [nested, "em($t)", "p(bold($t))", "p(@bold{a @p(@bold{b}) @c, @f( 1 )})"],
            [nested, "em($t)", "p($t, 1)", r#"p(["a ", p(["b"], 1), " ", c, ", ", f( 1 )], 1)"#],
            ["@em(| b){a}", "em($t, ...)", "[$t, ...]", "[:\n | b,\n [\"a\"]]"],
            ["@em(em(1)){a}", "em($t, ...)", "[$t, ...]", r#"[[1], ["a"]]"#],
        ]);
    }
}
