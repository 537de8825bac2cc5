//! A piece of code that stands alone: a pattern, a template, or the text of an edit.

use shrub_group::{Group, TermKind, lower};
use shrub_syntax::{Document, Notation, TextRange, TextSize};

use crate::error::CodeError;
use crate::notation::{Frame, code_notation, dialect_of};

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
