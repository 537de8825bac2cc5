//! The answers that go by binding, for a buffer whose language has rules for names.

use std::sync::Arc;

use gen_lsp_types as lsp;
use serde_json::{Value, json};
use shrub_ide::{Access, Colour, File, Location, NameKind, Workspace};
use shrub_syntax::{ColumnUnit, Position, TextRange, TextSize};

use crate::buffer::Buffer;
use crate::capabilities::Client;
use crate::project::Sources;
use crate::reading::symbol_kind;
use crate::server::{Refusal, failed, read};

/// More than anyone looks through.
const MOST_SYMBOLS: usize = 1000;

/// So many hints cost little at each keystroke.
const MOST_UNUSED: usize = 200;

pub(crate) type Handler = fn(&Names<'_>, Value) -> Result<Value, Refusal>;

/// A request's view of one buffer and the project around it.
pub(crate) struct Names<'a> {
    pub(crate) buffer: &'a Buffer,
    pub(crate) file: Arc<File>,
    pub(crate) sources: &'a Sources,
    pub(crate) workspace: Workspace<'a>,
}

pub(crate) fn handler(method: &str) -> Option<Handler> {
    Some(match method.strip_prefix("textDocument/")? {
        "definition" => |names, params| Ok(names.definition(names.offset(params)?)),
        "references" => |names, params| names.references(params),
        "documentHighlight" => |names, params| Ok(names.highlights(names.offset(params)?)),
        "prepareRename" => |names, params| names.renamable(names.offset(params)?).map_err(failed),
        "rename" => |names, params| names.rename(read(params)?).map_err(failed),
        "completion" => |names, params| Ok(names.completions(names.offset(params)?)),
        "hover" => |names, params| Ok(names.hover(names.offset(params)?)),
        "signatureHelp" => |names, params| Ok(names.signatures(names.offset(params)?)),
        "documentSymbol" => |names, _| Ok(names.symbols()),
        "semanticTokens/full" => {
            |names, _| Ok(names.buffer.semantic_tokens(Some(&names.workspace.colours(&names.file))))
        }
        _ => return None,
    })
}

impl<'a> Names<'a> {
    pub(crate) fn new(buffer: &'a Buffer, file: Arc<File>, sources: &'a Sources) -> Self {
        Names { buffer, file, sources, workspace: Workspace::new(sources) }
    }

    fn offset(&self, mut params: Value) -> Result<TextSize, Refusal> {
        Ok(self.buffer.offset(read(params["position"].take())?))
    }

    fn location(&self, location: &Location) -> Value {
        located(self.sources, self.buffer.client, &location.file, location.range)
    }

    fn definition(&self, offset: TextSize) -> Value {
        let found = self.workspace.definition(&self.file, offset);
        if found.is_empty() {
            Value::Null
        } else {
            found.iter().map(|one| self.location(one)).collect()
        }
    }

    fn references(&self, params: Value) -> Result<Value, Refusal> {
        let has_definitions = params["context"]["includeDeclaration"] != false;
        self.sources.surround(&self.file);
        let all = self.workspace.references(&self.file, self.offset(params)?);
        let wanted = all.iter().filter(|one| has_definitions || one.access != Access::Definition);
        Ok(wanted.map(|one| self.location(&one.location)).collect())
    }

    fn highlights(&self, offset: TextSize) -> Value {
        let encode = |one: shrub_ide::Reference| {
            let kind = if one.access == Access::Use {
                lsp::DocumentHighlightKind::Read
            } else {
                lsp::DocumentHighlightKind::Write
            };
            json!({ "range": self.buffer.range(one.location.range), "kind": kind })
        };
        self.workspace.occurrences(&self.file, offset).into_iter().map(encode).collect()
    }

    fn completions(&self, offset: TextSize) -> Value {
        let encode = |one: shrub_ide::Completion| {
            // Keywords come first, and the forms last.
            let rank = if one.text.starts_with('~') {
                0
            } else {
                1 + u8::from(one.colour == Colour::Form)
            };
            let mut item = json!({
                "label": one.text,
                "kind": completion_kind(one.colour),
                "sortText": format!("{rank}{}", one.text),
                "textEdit": { "range": self.buffer.range(one.replaces), "newText": one.text },
            });
            if let Some(detail) = one.detail {
                item["detail"] = detail.into();
            }
            item
        };
        self.workspace.completions(&self.file, offset).into_iter().map(encode).collect()
    }

    fn hover(&self, offset: TextSize) -> Value {
        let Some(about) = self.workspace.describe(&self.file, offset) else { return Value::Null };
        let (kind, code) = if self.buffer.client.shows_markdown {
            ("markdown", format!("```rhombus\n{}\n```", about.header))
        } else {
            ("plaintext", about.header)
        };
        let value = format!("{code}\n\n{}", about.comment);
        json!({ "contents": { "kind": kind, "value": value.trim_end() }, "range": self.buffer.range(about.range) })
    }

    fn signatures(&self, offset: TextSize) -> Value {
        let all = self.workspace.signatures(&self.file, offset);
        let Some(chosen) =
            all.iter().position(|one| one.active.is_some()).or((!all.is_empty()).then_some(0))
        else {
            return Value::Null;
        };
        // An index past the end marks no parameter.
        let active = |one: &shrub_ide::Signature| one.active.unwrap_or(one.parameters.len());
        let client = self.buffer.client;
        let encode = |one: &shrub_ide::Signature| {
            let units = |end: usize| {
                if client.unit == ColumnUnit::Utf8 {
                    end
                } else {
                    one.label[..end].encode_utf16().count()
                }
            };
            let parameters = one.parameters.iter().map(|bytes| match client.takes_label_offsets {
                true => json!({ "label": [units(bytes.start), units(bytes.end)] }),
                false => json!({ "label": one.label[bytes.clone()] }),
            });
            json!({
                "label": one.label,
                "documentation": one.comment,
                "parameters": Value::from_iter(parameters),
                "activeParameter": active(one),
            })
        };
        json!({
            "signatures": Value::from_iter(all.iter().map(encode)),
            "activeSignature": chosen,
            "activeParameter": active(&all[chosen]),
        })
    }

    fn symbols(&self) -> Value {
        match self.buffer.config() {
            Ok(config) if config.definitions.is_some() => self.buffer.symbols(),
            _ => self.buffer.encode_symbols(self.workspace.outline(&self.file)),
        }
    }
}

/// The hints that fade each unused local. They are sent at each keystroke, so no other file is read for them.
pub(crate) fn unused(buffer: &Buffer, file: &Arc<File>) -> Vec<Value> {
    const HINT: u32 = 4;
    const UNNECESSARY: u32 = 1;
    let hint = |range: TextRange| {
        json!({
            "range": buffer.range(range),
            "severity": HINT,
            "tags": [UNNECESSARY],
            "source": "shrub",
            "code": "unused",
            "message": format!("`{}` is never used", file.text()[range].trim_start_matches('~')),
        })
    };
    // While code is broken, a use may only be out of sight.
    if buffer.is_excluded || !buffer.document.diagnostics().is_empty() {
        return Vec::new();
    }
    Workspace::new(&[]).unused(file).take(MOST_UNUSED).map(hint).collect()
}

pub(crate) fn workspace_symbols(sources: &Sources, client: Client, query: &str) -> Value {
    let all = Workspace::new(sources).symbols(query).into_iter().take(MOST_SYMBOLS);
    all.map(|(file, container, symbol)| {
        json!({
            "name": symbol.name,
            "kind": symbol_kind(&symbol),
            "containerName": container.unwrap_or_default(),
            "location": located(sources, client, &file, symbol.name_range),
        })
    })
    .collect()
}

fn located(sources: &Sources, client: Client, file: &File, range: TextRange) -> Value {
    json!({ "uri": sources.identify(file).0, "range": range_in(file, range, client) })
}

pub(crate) fn range_in(file: &File, range: TextRange, client: Client) -> lsp::Range {
    let [start, end] = [range.start(), range.end()].map(|offset| {
        let Position { line, column } = file.document().lines().position(offset, client.unit);
        lsp::Position { line, character: column }
    });
    lsp::Range { start, end }
}

fn completion_kind(colour: Colour) -> lsp::CompletionItemKind {
    use lsp::CompletionItemKind as Kind;
    let Colour::Name(kind) = colour else { return Kind::Keyword };
    match kind {
        NameKind::Function | NameKind::Macro => Kind::Function,
        NameKind::Operator => Kind::Operator,
        NameKind::Class | NameKind::Annotation => Kind::Class,
        NameKind::Interface => Kind::Interface,
        NameKind::Enum => Kind::Enum,
        NameKind::Case => Kind::EnumMember,
        NameKind::Field => Kind::Field,
        NameKind::Property => Kind::Property,
        NameKind::Method => Kind::Method,
        NameKind::Namespace | NameKind::Module | NameKind::Prefix | NameKind::Path => Kind::Module,
        _ => Kind::Variable,
    }
}
