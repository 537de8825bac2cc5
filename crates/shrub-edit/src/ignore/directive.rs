//! The words of an ignore comment.

use shrub_syntax::Notation;

pub(super) const PREFIX: &str = "shrub:";

/// `shrub: ignore`, perhaps with a list of rules.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Directive<'a> {
    /// The text of the comment before it.
    before: &'a str,
    /// What is between the brackets, and the offset of the `]` in the comment.
    pub(super) list: Option<(&'a str, usize)>,
}

impl<'a> Directive<'a> {
    /// The directives of `comment`. Each follows a comment mark, so that talk about them is not one.
    pub(super) fn all_in(comment: &'a str, notation: Notation) -> impl Iterator<Item = Self> {
        let comment = comment.strip_suffix("*/").unwrap_or(comment);
        let directives =
            comment.match_indices(PREFIX).filter_map(|(start, _)| Directive::at(comment, start));
        directives.filter(move |directive| {
            directive.is_first()
                || directive.before.trim_end().ends_with(notation.line_comment_mark())
        })
    }

    fn at(comment: &'a str, start: usize) -> Option<Self> {
        let (before, words) = comment.split_at(start);
        let rest = words[PREFIX.len()..].trim_start().strip_prefix("ignore")?;
        if let Some(inside) = rest.trim_start().strip_prefix('[') {
            let (ids, after) = inside.split_once(']')?;
            let closer = comment.len() - after.len() - 1;
            Some(Directive { before, list: Some((ids, closer)) })
        } else if rest.is_empty() || rest.starts_with(char::is_whitespace) {
            Some(Directive { before, list: None })
        } else {
            None
        }
    }

    /// Whether it opens its comment.
    pub(super) fn is_first(&self) -> bool {
        self.before.trim_end().bytes().all(|byte| byte.is_ascii_punctuation())
    }

    pub(super) fn silences(&self, rule: &str) -> bool {
        match self.list {
            Some((ids, _)) => ids.split(',').any(|id| id.trim() == rule),
            None => true,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn silences_elm(comment: &str) -> bool {
        Directive::all_in(comment, Notation::Shrubbery).any(|directive| directive.silences("elm"))
    }

    #[test]
    fn the_spellings_that_silence_a_rule() {
        for comment in [
            "// shrub: ignore",
            "//shrub:ignore",
            "// shrub: ignore until spring",
            "// shrub: ignore[elm]",
            "// shrub: ignore [ oak , elm, ]: until spring",
            "// planted in 1990 // shrub: ignore[elm]",
            "// shrub: ignore[oak] // shrub: ignore[elm]",
            "/* shrub: ignore*/",
            "@// shrub: ignore[elm]",
        ] {
            assert!(silences_elm(comment), "{comment}");
        }
    }

    #[test]
    fn a_slip_silences_nothing_rather_than_everything() {
        for comment in [
            "// shrub: ignore[elms]",
            "// shrub: ignore[oak] but not elm",
            "// shrub: ignore[]",
            "// shrub: ignore[elm",
            "// shrub: ignore(oak)",
            "// shrub: ignore: oak",
            "// shrub: ignored",
            "// we could write shrub: ignore here",
        ] {
            assert!(!silences_elm(comment), "{comment}");
        }
    }
}
