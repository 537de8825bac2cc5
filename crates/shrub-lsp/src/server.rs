//! The life cycle, and which method goes where.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};

use gen_lsp_types as lsp;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::actions::{COMMAND, Ticket};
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
    /// What the user has been told, which is not repeated while it holds.
    complaints: BTreeSet<String>,
    /// How many requests the server has sent.
    requests: i32,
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

    pub(crate) fn cancel(&mut self, request: Request) {
        let message = format!("`{}` was cancelled", request.method);
        self.outgoing
            .push(Response::new_err(request.id, ErrorCode::RequestCanceled as i32, message).into());
    }

    fn answer(&mut self, method: &str, mut params: Value) -> Result<Value, Refusal> {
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
            ("codeAction/resolve", _) => {
                if !params["data"].is_null() {
                    params["edit"] = self.redeem(&read(params["data"].clone())?)?;
                }
                Ok(params)
            }
            ("workspace/executeCommand", Phase::Serving(client))
                if params["command"] == COMMAND =>
            {
                if !client.applies_edits {
                    return Err(failed("the editor does not take edits from the server".into()));
                }
                let ticket: Ticket = read(params["arguments"][0].clone())?;
                let edit = self.redeem(&ticket)?;
                self.ask("workspace/applyEdit", json!({ "label": ticket.title, "edit": edit }));
                Ok(Value::Null)
            }
            _ => {
                let handler = handler(method).ok_or_else(|| {
                    (ErrorCode::MethodNotFound, format!("unknown method `{method}`"))
                })?;
                let uri = uri_of(&params);
                self.catch_up(&uri)?;
                let buffer = &self.buffers[&uri];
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

    /// Reads the configuration of the buffer at `uri` again, since not every client watches files.
    fn catch_up(&mut self, uri: &str) -> Result<(), Refusal> {
        if let Some(reason) = self.refused.get(uri) {
            return Err(failed(reason.clone()));
        }
        let not_open = || (ErrorCode::InvalidParams, format!("`{uri}` is not open"));
        let buffer = self.buffers.get_mut(uri).ok_or_else(not_open)?;
        buffer.configure();
        buffer.lint();
        if let Some(problem) = buffer.problem() {
            self.complain(problem);
        }
        Ok(())
    }

    fn redeem(&mut self, ticket: &Ticket) -> Result<Value, Refusal> {
        self.catch_up(&ticket.uri)?;
        let buffer = &self.buffers[&ticket.uri];
        if buffer.version != ticket.version {
            return Err((ErrorCode::ContentModified, "the text has changed since".into()));
        }
        buffer.redeem(ticket).map_err(failed)
    }

    fn take_notice(&mut self, method: &str, params: Value, client: Client) -> Result<(), Refusal> {
        let uri = uri_of(&params);
        match method {
            "initialized" if client.watches_files => {
                self.ask("client/registerCapability", watch_request());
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
                self.sources.refresh();
                for mut buffer in std::mem::take(&mut self.buffers).into_values() {
                    buffer.configure();
                    self.keep(buffer);
                }
                let problems: Vec<_> = self.buffers.values().filter_map(Buffer::problem).collect();
                self.complaints.retain(|complaint| problems.contains(complaint));
            }
            "workspace/didChangeWorkspaceFolders" => self.sources.change_folders(&params),
            _ => {}
        }
        Ok(())
    }

    /// Stores `buffer`, and publishes its diagnostics.
    fn keep(&mut self, mut buffer: Buffer) {
        if let Some(problem) = buffer.problem() {
            self.complain(problem);
        }
        let mut diagnostics = guarded(|| {
            buffer.lint();
            Ok(buffer.diagnostics())
        })
        .unwrap_or_default();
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

    /// Gives up the documents that the `lost` text of a message names, or all if it names none.
    pub(crate) fn distrust_buffers(&mut self, lost: &str) {
        let is_named = |uri: &String| lost.contains(&format!("\"{uri}\""));
        let names_any = self.buffers.keys().any(is_named);
        if !names_any && !lost.contains("didChange") {
            return;
        }
        let stale: Vec<_> =
            self.buffers.extract_if(.., |uri, _| is_named(uri) || !names_any).collect();
        for (uri, _) in stale {
            self.refuse(
                uri,
                "a change that could not be read may have been to this file; reopen it".into(),
            );
        }
    }

    pub(crate) fn complain(&mut self, message: String) {
        if self.complaints.insert(message.clone()) {
            self.notify(
                "window/showMessage",
                json!({ "type": lsp::MessageType::Error, "message": message }),
            );
        }
    }

    fn ask(&mut self, method: &str, params: Value) {
        self.outgoing.push(Request::new(self.requests.into(), method.into(), params).into());
        self.requests += 1;
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.outgoing.push(Notification::new(method.into(), params).into());
    }
}

fn handler(method: &str) -> Option<Handler> {
    let place_line: Handler = |buffer, params| Ok(buffer.place_line(read(params)?));
    match method {
        "shrub/reindent" => return Some(place_line),
        "shrub/shift" => return Some(|buffer, params| Ok(buffer.shift(read(params)?))),
        _ => {}
    }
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
        "codeAction" => |buffer, params| {
            Ok(buffer.code_actions(
                read(params["range"].clone())?,
                read(params["context"]["only"].clone())?,
            ))
        },
        "formatting" | "rangeFormatting" => {
            |buffer, params| buffer.format(read(params)?).map_err(failed)
        }
        "onTypeFormatting" => place_line,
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
