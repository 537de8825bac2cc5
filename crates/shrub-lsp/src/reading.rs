//! The answers that change nothing.

use gen_lsp_types as lsp;
use serde_json::{Value, json};
use shrub_ide::{Coloured, Definitions, FoldKind, NameKind, Symbol};

use crate::buffer::Buffer;
use crate::tokens::token;

impl Buffer {
    pub(crate) fn semantic_tokens(&self, names: Option<&[Coloured]>) -> Value {
        let (lines, mut data, mut last) =
            (self.document.lines(), Vec::new(), lsp::Position { line: 0, character: 0 });
        for (range, highlight) in shrub_ide::highlights(&self.document) {
            let Some([kind, modifiers]) = token(range, highlight, names) else { continue };
            // Most clients take no token that spans lines.
            let pieces = (lines.line_of(range.start())..=lines.line_of(range.end()))
                .filter_map(|line| lines.line_range(line)?.intersect(range));
            for lsp::Range { start, end } in
                pieces.filter(|piece| !piece.is_empty()).map(|piece| self.range(piece))
            {
                let column =
                    start.character - if start.line == last.line { last.character } else { 0 };
                data.extend([
                    start.line - last.line,
                    column,
                    end.character - start.character,
                    kind,
                    modifiers,
                ]);
                last = start;
            }
        }
        json!({ "data": data })
    }

    pub(crate) fn symbols(&self) -> Value {
        let configured =
            self.settings.as_ref().ok().and_then(|settings| settings.config.definitions.as_ref());
        let definitions = configured.map_or_else(Definitions::default, Definitions::new);
        self.encode_symbols(shrub_ide::outline(&self.document, &definitions))
    }

    pub(crate) fn encode_symbols(&self, mut pending: Vec<Symbol>) -> Value {
        if self.client.nests_symbols {
            return pending.iter().map(|symbol| self.nested_symbol(symbol)).collect();
        }
        let mut flat = Vec::new();
        pending.reverse();
        while let Some(symbol) = pending.pop() {
            flat.push(json!({ "name": symbol.name, "kind": symbol_kind(&symbol), "location": self.location(symbol.range) }));
            pending.extend(symbol.children.into_iter().rev());
        }
        flat.into()
    }

    fn nested_symbol(&self, symbol: &Symbol) -> Value {
        json!({
            "name": symbol.name,
            "detail": symbol.keyword,
            "kind": symbol_kind(symbol),
            "range": self.range(symbol.range),
            "selectionRange": self.range(symbol.name_range),
            "children": symbol.children.iter().map(|child| self.nested_symbol(child)).collect::<Vec<_>>(),
        })
    }

    pub(crate) fn folding_ranges(&self) -> Value {
        let encode = |fold: shrub_ide::Fold| {
            let lsp::Range { start, end } = self.range(fold.range);
            let kind = if fold.kind == FoldKind::Comment { "comment" } else { "region" };
            json!({ "startLine": start.line, "endLine": end.line, "kind": kind })
        };
        shrub_ide::folds(&self.document).into_iter().map(encode).collect()
    }

    pub(crate) fn selection_ranges(&self, params: lsp::SelectionRangeParams) -> Value {
        let chain = |position| {
            let outermost_first =
                shrub_ide::selection_ranges(&self.document, self.offset(position))
                    .into_iter()
                    .rev();
            outermost_first.fold(None, |parent: Option<Value>, range| {
                let mut link = json!({ "range": self.range(range) });
                if let Some(parent) = parent {
                    link["parent"] = parent;
                }
                Some(link)
            })
        };
        params.positions.into_iter().filter_map(chain).collect()
    }

    pub(crate) fn occurrences(&self, params: lsp::TextDocumentPositionParams) -> Value {
        let found = shrub_ide::occurrences(&self.document, self.offset(params.position));
        found.into_iter().map(|range| json!({ "range": self.range(range) })).collect()
    }

    pub(crate) fn namesakes(&self, params: lsp::TextDocumentPositionParams) -> Value {
        let found = shrub_ide::occurrences(&self.document, self.offset(params.position));
        found.into_iter().map(|range| self.location(range)).collect()
    }

    pub(crate) fn name_to_rename(&self, params: lsp::TextDocumentPositionParams) -> Value {
        let offset = self.offset(params.position);
        let name = shrub_ide::occurrences(&self.document, offset)
            .into_iter()
            .find(|name| name.contains_inclusive(offset));
        json!(name.map(|name| self.range(name)))
    }
}

pub(crate) fn symbol_kind(symbol: &Symbol) -> lsp::SymbolKind {
    match symbol.kind {
        None => kind_by_keyword(&symbol.keyword),
        Some(NameKind::Function | NameKind::Macro) => lsp::SymbolKind::Function,
        Some(NameKind::Operator) => lsp::SymbolKind::Operator,
        Some(NameKind::Class | NameKind::Annotation) => lsp::SymbolKind::Class,
        Some(NameKind::Interface) => lsp::SymbolKind::Interface,
        Some(NameKind::Enum) => lsp::SymbolKind::Enum,
        Some(NameKind::Case) => lsp::SymbolKind::EnumMember,
        Some(NameKind::Field) => lsp::SymbolKind::Field,
        Some(NameKind::Property) => lsp::SymbolKind::Property,
        Some(NameKind::Method) => lsp::SymbolKind::Method,
        Some(NameKind::Namespace | NameKind::Module) => lsp::SymbolKind::Namespace,
        Some(NameKind::Section(_)) => lsp::SymbolKind::String,
        Some(_) => lsp::SymbolKind::Variable,
    }
}

/// For the words that `definitions` in `shrub.toml` has by default.
fn kind_by_keyword(keyword: &str) -> lsp::SymbolKind {
    match keyword {
        "module" | "namespace" => lsp::SymbolKind::Namespace,
        "class" | "veneer" | "syntax_class" => lsp::SymbolKind::Class,
        "interface" => lsp::SymbolKind::Interface,
        "enum" => lsp::SymbolKind::Enum,
        "method" | "override" | "constructor" => lsp::SymbolKind::Method,
        "property" | "field" => lsp::SymbolKind::Field,
        "fun" | "macro" => lsp::SymbolKind::Function,
        "operator" => lsp::SymbolKind::Operator,
        _ => lsp::SymbolKind::Variable,
    }
}
