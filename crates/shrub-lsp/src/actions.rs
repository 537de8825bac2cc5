//! Code actions, in the form that the client takes: with their edits, to be resolved, or as commands.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::buffer::Buffer;
use crate::capabilities::ActionForm;
use crate::offers::{Kind, Offer};

/// The command that stands for an action. Its argument is a [`Ticket`].
pub(crate) const COMMAND: &str = "shrub.applyAction";

/// What finds an offer again.
#[derive(Serialize, Deserialize)]
pub(crate) struct Ticket {
    pub(crate) uri: String,
    pub(crate) version: i32,
    range: gen_lsp_types::Range,
    kind: String,
    /// Among the offers of that kind.
    index: usize,
    pub(crate) title: String,
}

impl Buffer {
    /// `only` has the kinds that are wanted, if the client names any.
    pub(crate) fn code_actions(
        &self,
        range: gen_lsp_types::Range,
        only: Option<Vec<String>>,
    ) -> Value {
        let is_wanted = |kind: &Kind| match &only {
            Some(only) => only.iter().any(|wanted| is_under(kind.name(), wanted)),
            None => *kind != Kind::FixAll,
        };
        let mut actions = Vec::new();
        for kind in Kind::ALL.into_iter().filter(is_wanted) {
            for (index, offer) in self.offers(kind, self.text_range(range)).into_iter().enumerate()
            {
                let (uri, title) = (self.uri.clone(), offer.title.clone());
                let ticket = Ticket {
                    uri,
                    version: self.version,
                    range,
                    kind: kind.name().into(),
                    index,
                    title,
                };
                actions.extend(self.encode(offer, ticket));
            }
        }
        actions.into()
    }

    /// `None` if `offer` is found not to apply.
    fn encode(&self, offer: Offer<'_>, ticket: Ticket) -> Option<Value> {
        let form = self.client.actions;
        let edits = (offer.is_quick || form == ActionForm::Whole).then(offer.work);
        if edits.as_ref().is_some_and(Vec::is_empty) {
            return None;
        }
        let mut action = json!({ "title": ticket.title, "kind": ticket.kind });
        match form {
            ActionForm::Whole => action["edit"] = self.workspace_edit(self.edits(&edits?)),
            ActionForm::Unresolved => action["data"] = json!(ticket),
            ActionForm::Command => {
                return Some(
                    json!({ "title": ticket.title, "command": COMMAND, "arguments": [ticket] }),
                );
            }
        }
        if !offer.diagnostics.is_empty() {
            action["diagnostics"] = offer.diagnostics.into();
        }
        Some(action)
    }

    /// The workspace edit of the offer that `ticket` was made for. The error is a message for the user.
    pub(crate) fn redeem(&self, ticket: &Ticket) -> Result<Value, String> {
        let kind = Kind::ALL.into_iter().find(|kind| kind.name() == ticket.kind);
        let offers =
            kind.map_or(Vec::new(), |kind| self.offers(kind, self.text_range(ticket.range)));
        let offer =
            offers.into_iter().nth(ticket.index).filter(|offer| offer.title == ticket.title);
        match offer.map(|offer| (offer.work)()) {
            Some(edits) if !edits.is_empty() => Ok(self.workspace_edit(self.edits(&edits))),
            _ => Err(format!("\"{}\" cannot be done here", ticket.title)),
        }
    }
}

/// `refactor.rewrite` is under `refactor`, and not under `ref`. Every kind is under the empty one.
fn is_under(kind: &str, wanted: &str) -> bool {
    wanted.is_empty()
        || kind.strip_prefix(wanted).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}
