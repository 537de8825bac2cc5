//! Changing text that could be in either generation of shrubbery.
//!
//! The two read some text differently. In 2019, `x :: Int` is a block with an idle `:`, which the formatter
//! drops, and that ruins the annotation that it is today. So a result counts only if each generation that can
//! read the input reads the result as that generation meant it.

use shrub_group::{Group, lower};
use shrub_syntax::Document;

/// Why there is no result.
#[derive(Debug, PartialEq, Eq)]
pub enum Refusal<E> {
    /// The change was tried, and failed.
    Failed(E),
    /// The change does not exist in the notation, as a conversion or a rule may not.
    Unavailable(E),
    /// The generations need different results.
    Ambiguous,
}

/// The input in one generation, and what became of it.
struct Reading<T, E> {
    input: Document,
    result: Result<T, Refusal<E>>,
}

/// The result of `change` in the generation of `first` if that suits both, or else in the other if that does.
/// Text that neither can read is left to the generation of `first`.
pub fn change_in_either_generation<T: AsRef<str>, E>(
    first: &Document,
    change: impl Fn(&Document) -> Result<T, Refusal<E>>,
) -> Result<T, Refusal<E>> {
    let second =
        first.notation().other_generation().map(|other| Document::parse(first.text(), other));
    let Some(second) = second.filter(is_valid) else { return change(first) };
    if !is_valid(first) {
        return change(&second);
    }
    let [first, second] =
        [first.clone(), second].map(|input| Reading { result: change(&input), input });
    if first.suits(&second) {
        first.result
    } else if second.suits(&first) {
        second.result
    } else {
        let are_read_alike = tree(&first.input) == tree(&second.input);
        match (first.result, second.result) {
            (Err(neither @ Refusal::Unavailable(_)), Err(Refusal::Unavailable(_))) => Err(neither),
            (Err(failure @ Refusal::Failed(_)), _) | (_, Err(failure @ Refusal::Failed(_)))
                if are_read_alike =>
            {
                Err(failure)
            }
            _ => Err(Refusal::Ambiguous),
        }
    }
}

impl<T: AsRef<str>, E> Reading<T, E> {
    /// Whether this has a result, and it is right even if the input was written in the `other` generation.
    fn suits(&self, other: &Self) -> bool {
        let Ok(result) = &self.result else { return false };
        let read = |text: &str| tree(&Document::parse(text, other.input.notation()));
        match &other.result {
            Ok(meant) if meant.as_ref() == result.as_ref() => true,
            Ok(meant) => {
                read(result.as_ref()).is_some_and(|tree| Some(tree) == read(meant.as_ref()))
            }
            // Asking for what only one generation has is safe where both read the input alike.
            Err(Refusal::Unavailable(_)) if tree(&other.input) == tree(&self.input) => true,
            Err(_) => read(result.as_ref()) == tree(&other.input),
        }
    }
}

fn is_valid(document: &Document) -> bool {
    document.diagnostics().is_empty()
}

fn tree(document: &Document) -> Option<Vec<Group>> {
    is_valid(document).then(|| lower(document).groups)
}

#[cfg(test)]
mod tests {
    use shrub_syntax::Notation;

    use super::*;

    /// The result for `text`, if the 2019 notation changes it to `early` and today's to `late`.
    fn chosen(
        text: &str,
        early: &'static str,
        late: Option<&'static str>,
    ) -> Result<&'static str, Refusal<()>> {
        change_in_either_generation(&Document::parse(text, Notation::Shrubbery2019), |document| {
            match document.notation() {
                Notation::Shrubbery2019 => Ok(early),
                _ => late.ok_or(Refusal::Unavailable(())),
            }
        })
    }

    #[test]
    fn the_first_result_that_suits_both_is_chosen() {
        assert_eq!(chosen("f( a )", "f(a)", Some("f(a )")), Ok("f(a)"));
        assert_eq!(chosen("a ::  b", "a: b", Some("a :: b")), Ok("a :: b"));
        assert_eq!(chosen("a :: b", "a: c", Some("a :: d")), Err(Refusal::Ambiguous));
    }

    #[test]
    fn a_generation_that_cannot_read_the_input_has_no_say() {
        assert_eq!(chosen("a\n | b", "early", Some("late")), Ok("early"));
        assert_eq!(chosen("a\n  + b", "early", Some("late")), Ok("late"));
        assert_eq!(chosen("a(", "early", Some("late")), Ok("early"));
    }

    #[test]
    fn a_change_that_one_generation_lacks_needs_them_to_read_the_input_alike() {
        assert_eq!(chosen("a: b", "a { b }", None), Ok("a { b }"));
        assert_eq!(chosen("a :: b", "a { b }", None), Err(Refusal::Ambiguous));
    }
}
