//! A piece of code that stands alone: a pattern, a template, or the text of an edit.

use shrub_group::{Group, TermKind, lower};
use shrub_syntax::{Document, Notation, SyntaxKind, SyntaxToken, TextRange, TextSize};

use crate::error::CodeError;
use crate::notation::{Frame, code_notation, dialect_of, split_holes};

#[derive(Debug)]
pub(crate) struct Fragment {
    pub(crate) text: String,
    /// The text with whatever it needs around it to be a document.
    pub(crate) document: Document,
    pub(crate) frame: Frame,
    pub(crate) groups: Vec<Group>,
}

impl Frame {
    fn ends(self) -> (&'static str, &'static str) {
        match self {
            Frame::None | Frame::File => ("", ""),
            Frame::Head => ("_\n", ""),
            Frame::Brackets => ("[\n", "\n]"),
        }
    }
}

impl Fragment {
    pub(crate) fn parse(text: &str, notation: Notation) -> Result<Fragment, CodeError> {
        let framed = |frame: Frame| {
            let (before, after) = frame.ends();
            let content = if frame == Frame::Head { text.trim_start_matches(' ') } else { text };
            let document =
                Document::parse([before, content, after].concat(), code_notation(notation));
            Fragment { text: content.into(), document, frame, groups: Vec::new() }
        };
        let starts_with_bar = notation
            .first_token(text.trim_start(), shrub_syntax::SyntaxKind::Space)
            .is_some_and(|token| token.0 == shrub_syntax::SyntaxKind::Bar);
        let mut fragment = framed(if starts_with_bar { Frame::Head } else { Frame::None });
        if let Some(error) = fragment.document.diagnostics().first() {
            let listed = Some(framed(Frame::Brackets)).filter(|listed| {
                listed.document.diagnostics().is_empty()
                    && error.code == shrub_syntax::Code::MisplacedComma
            });
            fragment = listed.ok_or_else(|| {
                fragment.error(error.range, &error.message, error.help.as_deref())
            })?;
        }
        let mut groups = lower(&fragment.document).groups;
        if let Some(frame) = dialect_of(notation).read_fragment(&fragment.document, &mut groups) {
            fragment.frame = frame;
        }
        match (fragment.frame, groups.first_mut()) {
            (Frame::Head, Some(first)) => drop(first.terms.remove(0)),
            (Frame::Brackets | Frame::File, Some(first)) => {
                if let TermKind::Bracketed(_, inner) = first.terms.remove(0).kind {
                    groups = inner;
                }
            }
            _ => {}
        }
        Ok(Fragment { groups, ..fragment })
    }

    /// As [`parse`](Self::parse), but the `$` that ends an operator starts a hole if a name follows.
    /// `!$x` is read from the text `!_x`, in which every token is where the author sees it.
    pub(crate) fn parse_with_holes(text: &str, notation: Notation) -> Result<Fragment, CodeError> {
        let dollars = dollars_in_operators(text, notation);
        let mut masked = text.to_owned();
        dollars.iter().for_each(|&at| masked.replace_range(at..=at, "_"));
        let unmasked = |read: &str| text[text.len() - read.len()..].to_owned();
        let mut fragment = Fragment::parse(&masked, notation)
            .map_err(|error| CodeError { text: unmasked(&error.text), ..error })?;
        fragment.text = unmasked(&fragment.text);
        let (before, trimmed) = (fragment.frame.ends().0.len(), text.len() - fragment.text.len());
        let starts: Vec<_> =
            dollars.iter().map(|at| TextSize::new((before + at - trimmed) as u32)).collect();
        split_holes(&mut fragment.groups, &|_, at| starts.contains(&at));
        Ok(fragment)
    }

    /// An error at `range` of the document.
    pub(crate) fn error(&self, range: TextRange, message: &str, help: Option<&str>) -> CodeError {
        let within = |offset: TextSize| {
            offset
                .checked_sub(TextSize::of(self.frame.ends().0))
                .unwrap_or_default()
                .min(TextSize::of(&self.text))
        };
        let range = TextRange::new(within(range.start()), within(range.end()));
        CodeError {
            text: self.text.clone(),
            range,
            message: message.into(),
            help: help.map(Into::into),
        }
    }
}

/// The offset of each `$` that ends a longer operator and starts a hole, as in `!$x` and `a.$(x)`.
fn dollars_in_operators(text: &str, notation: Notation) -> Vec<usize> {
    let document = Document::parse(text, code_notation(notation));
    let token_at = |at: usize| document.token_at(TextSize::new(at as u32));
    let is_joined = |&at: &usize| {
        let ends_operator = token_at(at).is_some_and(|token| {
            token.kind() == SyntaxKind::Operator
                && token.text() != "$"
                && !token.text().ends_with("$$")
        });
        let is_enclosed = text[at + 1..].starts_with('(');
        let name = token_at(at + 1 + usize::from(is_enclosed))
            .filter(|next| next.kind() == SyntaxKind::Identifier);
        let is_whole = |name: SyntaxToken| text[name.text_range().end().into()..].starts_with(')');
        ends_operator && name.is_some_and(|name| !is_enclosed || is_whole(name))
    };
    text.match_indices('$').map(|(at, _)| at).filter(is_joined).collect()
}
