//! The life cycle, and which method goes where.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use gen_lsp_types as lsp;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::buffer::Buffer;
use crate::capabilities::{Client, watch_request};
use crate::names::{self, Names};
use crate::project::Sources;

pub(crate) type Refusal = (ErrorCode, String);
type Handler = fn(&Buffer, Value) -> Result<Value, Refusal>;

/// How a conversation ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The client asked for a shutdown first.
    Orderly,
    /// It did not, and the protocol asks for the exit code 1.
    Abrupt,
}

#[derive(Clone, Copy, Default)]
enum Phase {
    #[default]
    Starting,
    Serving(Client),
    ShutDown,
}

#[derive(Default)]
pub(crate) struct Server {
    phase: Phase,
    buffers: BTreeMap<String, Buffer>,
    sources: Sources,
    /// For each open document that is not held, the reason.
    refused: BTreeMap<String, String>,
    outgoing: Vec<Message>,
    /// The last complaint about a configuration, which is not repeated.
    complaint: Option<String>,
}

impl Server {
    pub(crate) fn ending(&self) -> Ending {
        if matches!(self.phase, Phase::ShutDown) { Ending::Orderly } else { Ending::Abrupt }
    }

    pub(crate) fn take_outgoing(&mut self) -> Vec<Message> {
        std::mem::take(&mut self.outgoing)
    }

    pub(crate) fn handle(&mut self, message: Message) {
        match (message, self.phase) {
            (Message::Request(Request { id, method, params }), _) => {
                let response = match guarded(|| self.answer(&method, params)) {
                    Ok(result) => Response::new_ok(id, result),
                    Err((code, message)) => Response::new_err(id, code as i32, message),
                };
                self.outgoing.push(response.into());
            }
            (Message::Notification(Notification { method, params }), Phase::Serving(client)) => {
                if let Err((_, message)) = guarded(|| self.take_notice(&method, params, client)) {
                    self.complain(format!(
                        "`{method}` was not understood, so reopen the file: {message}"
                    ));
                }
            }
            _ => {}
        }
    }

    fn answer(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        match (method, self.phase) {
            ("initialize", Phase::Starting) => {
                let client = Client::new(&params);
                self.phase = Phase::Serving(client);
                self.sources.start(&params);
                Ok(client.greeting())
            }
            (_, Phase::Starting) => {
                Err((ErrorCode::ServerNotInitialized, "`initialize` must come first".into()))
            }
            ("initialize", _) | (_, Phase::ShutDown) => {
                Err((ErrorCode::InvalidRequest, format!("it is too late for `{method}`")))
            }
            ("shutdown", _) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            ("workspace/symbol", Phase::Serving(client)) => {
                let query = params["query"].as_str().unwrap_or_default();
                Ok(names::workspace_symbols(&self.sources, client, query))
            }
            _ => {
                let handler = handler(method).ok_or_else(|| {
                    (ErrorCode::MethodNotFound, format!("unknown method `{method}`"))
                })?;
                let uri = uri_of(&params);
                if let Some(reason) = self.refused.get(&uri) {
                    return Err(failed(reason.clone()));
                }
                let buffer = self
                    .buffers
                    .get_mut(&uri)
                    .ok_or_else(|| (ErrorCode::InvalidParams, format!("`{uri}` is not open")))?;
                // Not every client watches files.
                buffer.configure();
                match self.sources.update(buffer).zip(names::handler(method)) {
                    Some((file, by_binding)) => {
                        by_binding(&Names::new(buffer, file, &self.sources), params)
                    }
                    None if buffer.is_foreign => Ok(Value::Null),
                    None => handler(buffer, params),
                }
            }
        }
    }

    fn take_notice(&mut self, method: &str, params: Value, client: Client) -> Result<(), Refusal> {
        let uri = uri_of(&params);
        match method {
            "initialized" if client.watches_files => {
                self.outgoing.push(
                    Request::new(0.into(), "client/registerCapability".into(), watch_request())
                        .into(),
                );
            }
            "textDocument/didOpen" => {
                self.forget(&uri);
                match Buffer::open(
                    read::<lsp::DidOpenTextDocumentParams>(params)?.text_document,
                    client,
                ) {
                    Ok(buffer) => self.keep(buffer),
                    Err(error) => self.refuse(uri, format!("this file is {error}")),
                }
            }
            // A buffer that misses a change is out of date, so it is kept only if the change succeeds.
            "textDocument/didChange" => {
                if let Some(mut buffer) = self.buffers.remove(&uri) {
                    match buffer.change(read(params).inspect_err(|_| self.sources.close(&uri))?) {
                        Ok(()) => self.keep(buffer),
                        Err(error) => self.refuse(
                            uri,
                            format!("this file is {error}; reopen it once it is smaller"),
                        ),
                    }
                }
            }
            "textDocument/didClose" => {
                self.forget(&uri);
                self.notify(
                    "textDocument/publishDiagnostics",
                    json!({ "uri": uri, "diagnostics": [] }),
                );
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.complaint = None;
                self.sources.refresh();
                for mut buffer in std::mem::take(&mut self.buffers).into_values() {
                    buffer.configure();
                    self.keep(buffer);
                }
            }
            "workspace/didChangeWorkspaceFolders" => self.sources.change_folders(&params),
            _ => {}
        }
        Ok(())
    }

    /// Stores `buffer`, and publishes its diagnostics.
    fn keep(&mut self, buffer: Buffer) {
        if let Err(message) = &buffer.settings
            && !buffer.is_excluded
        {
            self.complain(message.clone());
        }
        let mut diagnostics = guarded(|| Ok(buffer.diagnostics())).unwrap_or_default();
        let unused =
            guarded(|| Ok(self.sources.update(&buffer).map(|file| names::unused(&buffer, &file))));
        diagnostics.extend(unused.unwrap_or_default().unwrap_or_default());
        self.notify(
            "textDocument/publishDiagnostics",
            json!({ "uri": buffer.uri, "version": buffer.version, "diagnostics": diagnostics }),
        );
        self.buffers.insert(buffer.uri.clone(), buffer);
    }

    fn forget(&mut self, uri: &str) {
        self.buffers.remove(uri);
        self.refused.remove(uri);
        self.sources.close(uri);
    }

    /// Gives up a document, and says why as its only diagnostic.
    fn refuse(&mut self, uri: String, reason: String) {
        let range = lsp::Range::default();
        let diagnostic =
            json!({ "range": range, "severity": 1, "source": "shrub", "message": reason });
        self.notify(
            "textDocument/publishDiagnostics",
            json!({ "uri": uri, "diagnostics": [diagnostic] }),
        );
        self.sources.close(&uri);
        self.refused.insert(uri, reason);
    }

    pub(crate) fn distrust_buffers(&mut self) {
        for uri in std::mem::take(&mut self.buffers).into_keys() {
            self.refuse(
                uri,
                "a change that could not be read may have been to this file; reopen it".into(),
            );
        }
    }

    pub(crate) fn complain(&mut self, message: String) {
        if self.complaint.replace(message.clone()).as_ref() != Some(&message) {
            self.notify(
                "window/showMessage",
                json!({ "type": lsp::MessageType::Error, "message": message }),
            );
        }
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.outgoing.push(Notification::new(method.into(), params).into());
    }
}

fn handler(method: &str) -> Option<Handler> {
    Some(match method.strip_prefix("textDocument/")? {
        "semanticTokens/full" => |buffer, _| Ok(buffer.semantic_tokens(None)),
        "documentSymbol" => |buffer, _| Ok(buffer.symbols()),
        "foldingRange" => |buffer, _| Ok(buffer.folding_ranges()),
        "selectionRange" => |buffer, params| Ok(buffer.selection_ranges(read(params)?)),
        "documentHighlight" => |buffer, params| Ok(buffer.occurrences(read(params)?)),
        "prepareRename" => |buffer, params| Ok(buffer.name_to_rename(read(params)?)),
        "rename" => |buffer, params| buffer.rename(read(params)?).map_err(failed),
        "references" => |buffer, params| Ok(buffer.namesakes(read(params)?)),
        "definition" | "completion" | "hover" | "signatureHelp" => |_, _| Ok(Value::Null),
        "codeAction" => |buffer, params| Ok(buffer.code_actions(read(params)?)),
        "formatting" => |buffer, _| buffer.format(None).map_err(failed),
        "rangeFormatting" => |buffer, mut params| {
            buffer.format(Some(buffer.text_range(read(params["range"].take())?))).map_err(failed)
        },
        "onTypeFormatting" => |buffer, params| Ok(buffer.format_on_type(read(params)?)),
        _ => return None,
    })
}

fn uri_of(params: &Value) -> String {
    params["textDocument"]["uri"].as_str().unwrap_or_default().into()
}

pub(crate) fn read<T: DeserializeOwned>(params: Value) -> Result<T, Refusal> {
    serde_json::from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

pub(crate) fn failed(message: String) -> Refusal {
    (ErrorCode::RequestFailed, message)
}

/// Turns a panic in `work` into a refusal. Documents are immutable, so none is left half changed.
fn guarded<T>(work: impl FnOnce() -> Result<T, Refusal>) -> Result<T, Refusal> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        Err((ErrorCode::InternalError, "a bug in Shrub; its log has the details".into()))
    })
}

#[test]
fn a_panic_becomes_an_internal_error() {
    assert!(matches!(guarded::<()>(|| panic!("a bug")), Err((ErrorCode::InternalError, _))));
}
