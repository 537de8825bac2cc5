//! What the client and the server agree on.

use serde_json::{Value, json};
use shrub_syntax::ColumnUnit;

use crate::actions::COMMAND;
use crate::offers::Kind;
use crate::tokens::{TOKEN_MODIFIERS, TOKEN_TYPES};
use crate::typing::TRIGGERS;

/// What the client can do.
#[derive(Clone, Copy)]
pub(crate) struct Client {
    pub(crate) unit: ColumnUnit,
    pub(crate) actions: ActionForm,
    pub(crate) applies_edits: bool,
    pub(crate) shows_related: bool,
    pub(crate) watches_files: bool,
    pub(crate) nests_symbols: bool,
    pub(crate) checks_versions: bool,
    pub(crate) labels_edits: bool,
    pub(crate) shows_markdown: bool,
    pub(crate) takes_label_offsets: bool,
}

/// How a code action is sent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ActionForm {
    /// As a command, which makes the server ask for the edit.
    Command,
    /// With its edit.
    Whole,
    /// The client asks for the edit of the one that is chosen.
    Unresolved,
}

impl Client {
    /// Reads the parameters of `initialize` leniently, since clients differ in what they leave out.
    pub(crate) fn new(params: &Value) -> Client {
        let capability = |path: &str| params["capabilities"].pointer(path);
        let has = |path| capability(path).is_some_and(|value| value == true || value.is_object());
        let lists = |path, wanted: &str| {
            capability(path)
                .and_then(Value::as_array)
                .is_some_and(|all| all.iter().any(|name| name == wanted))
        };
        let has_utf8 = lists("/general/positionEncodings", "utf-8");
        let actions = if !has("/textDocument/codeAction/codeActionLiteralSupport") {
            ActionForm::Command
        } else if lists("/textDocument/codeAction/resolveSupport/properties", "edit") {
            ActionForm::Unresolved
        } else {
            ActionForm::Whole
        };
        Client {
            actions,
            applies_edits: has("/workspace/applyEdit"),
            shows_related: has("/textDocument/publishDiagnostics/relatedInformation"),
            unit: if has_utf8 { ColumnUnit::Utf8 } else { ColumnUnit::Utf16 },
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            nests_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            checks_versions: has("/workspace/workspaceEdit/documentChanges"),
            labels_edits: has("/workspace/workspaceEdit/changeAnnotationSupport"),
            shows_markdown: lists("/textDocument/hover/contentFormat", "markdown"),
            takes_label_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
        }
    }

    /// The result of `initialize`.
    pub(crate) fn greeting(self) -> Value {
        const INCREMENTAL: u32 = 2;
        let actions = match self.actions {
            ActionForm::Command => json!(true),
            _ => json!({ "codeActionKinds": Kind::ALL.map(Kind::name), "resolveProvider": true }),
        };
        json!({
            "serverInfo": { "name": "shrub", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": if self.unit == ColumnUnit::Utf8 { "utf-8" } else { "utf-16" },
                "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
                "semanticTokensProvider": {
                    "legend": { "tokenTypes": TOKEN_TYPES, "tokenModifiers": TOKEN_MODIFIERS },
                    "full": true,
                },
                "documentSymbolProvider": true,
                "workspaceSymbolProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "hoverProvider": true,
                "completionProvider": { "triggerCharacters": [".", "~"] },
                "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
                "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
                "foldingRangeProvider": true,
                "selectionRangeProvider": true,
                "documentHighlightProvider": true,
                "renameProvider": { "prepareProvider": true },
                "codeActionProvider": actions,
                "executeCommandProvider": { "commands": [COMMAND] },
                "documentFormattingProvider": true,
                "documentRangeFormattingProvider": true,
                "documentOnTypeFormattingProvider": {
                    "firstTriggerCharacter": "\n",
                    "moreTriggerCharacter": Vec::from_iter(TRIGGERS.chars()),
                },
                "experimental": { "shrub/shift": true, "shrub/reindent": true },
            },
        })
    }
}

/// The parameters of the request that asks to hear of changes to `shrub.toml`, to rule files and to code.
pub(crate) fn watch_request() -> Value {
    json!({ "registrations": [{
        "id": "configuration",
        "method": "workspace/didChangeWatchedFiles",
        "registerOptions": { "watchers": [{ "globPattern": "**/*.toml" }, { "globPattern": "**/*.{rhm,rkt,scrbl}" }] },
    }] })
}
