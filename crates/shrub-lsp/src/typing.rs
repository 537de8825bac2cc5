//! Indentation. `docs/editors.md` describes the two requests that the protocol does not have.

use gen_lsp_types as lsp;
use serde::Deserialize;
use serde_json::Value;
use shrub_config::Config;
use shrub_ide::{Direction, Indenter};
use shrub_syntax::{Document, Position, TextEdit, TextRange, TextSize};

use crate::buffer::Buffer;
use crate::changes::ClientStyle;

/// Those after a line end. A space tells `- a` from `-a`.
pub(crate) const TRIGGERS: &str = "|)]}».+-*/&=<>?%^:~ ";

/// The parameters of `textDocument/onTypeFormatting`, and with no key, of `shrub/reindent`.
#[derive(Deserialize)]
pub(crate) struct LineParams {
    position: lsp::Position,
    ch: Option<String>,
    /// What the line had after its margin when the key was typed, if the client asks only later.
    content: Option<String>,
    #[serde(default)]
    options: ClientStyle,
}

/// The parameters of `shrub/shift`.
#[derive(Deserialize)]
pub(crate) struct ShiftParams {
    range: lsp::Range,
    direction: Way,
    #[serde(default)]
    wrap: bool,
    #[serde(default)]
    options: ClientStyle,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Way {
    Forward,
    Backward,
}

impl Buffer {
    pub(crate) fn place_line(&self, params: LineParams) -> Value {
        if self.is_excluded {
            return Value::Null;
        }
        let line = self.document.lines().line_of(self.offset(params.position));
        let earlier = params.content.and_then(|content| self.with_content(line, &content));
        let (document, fallback) = (earlier.as_ref().unwrap_or(&self.document), Config::default());
        let position = Position { line: params.position.line, column: params.position.character };
        let cursor = document.lines().offset(position, self.client.unit);
        let languages = &*self.config().unwrap_or(&fallback).languages;
        let typist = self.indenter(params.options).in_language(languages);
        let edits = match params.ch.and_then(|key| key.chars().last()) {
            Some(key @ '\n') => self
                .tidy_line_above(line)
                .into_iter()
                .chain(typist.after_key(document, cursor, key))
                .collect(),
            Some(key) => Vec::from_iter(typist.after_key(document, cursor, key)),
            None => Vec::from_iter(typist.reindent(document, line)),
        };
        self.edits(&edits).into()
    }

    /// The document with `content` after the margin of `line`. An edit of that margin serves for both.
    fn with_content(&self, line: u32, content: &str) -> Option<Document> {
        let whole = self.document.lines().line_range(line)?;
        let now = self.document.text()[whole].trim_start_matches([' ', '\t']);
        let range = TextRange::new(whole.end() - TextSize::of(now), whole.end());
        (now != content).then(|| self.document.edit(&TextEdit::replace(range, content)))?
    }

    /// A second Enter would leave behind the indentation that the first one got.
    fn tidy_line_above(&self, line: u32) -> Option<TextEdit> {
        let above = self.document.lines().line_range(line.checked_sub(1)?)?;
        let is_margin = !above.is_empty() && self.document.text()[above].trim().is_empty();
        (is_margin && shrub_ide::is_layout_line(&self.document, line - 1))
            .then(|| TextEdit::delete(above))
    }

    /// Null tells the editor to do what the key usually does.
    pub(crate) fn shift(&self, params: ShiftParams) -> Value {
        let (document, range) = (&self.document, self.text_range(params.range));
        if !shrub_ide::is_layout_line(document, document.lines().line_of(range.start())) {
            return Value::Null;
        }
        let direction = match params.direction {
            Way::Forward => Direction::Forward,
            Way::Backward => Direction::Backward,
        };
        let move_lines = if params.wrap { Indenter::cycle } else { Indenter::shift };
        self.edits(&move_lines(self.indenter(params.options), document, range, direction)).into()
    }

    fn indenter(&self, style: ClientStyle) -> Indenter {
        self.step(style).map_or_else(Indenter::default, |step| Indenter::default().step(step))
    }
}
