//! Quick fixes and refactorings.

use gen_lsp_types as lsp;
use serde_json::{Value, json};
use shrub_config::Refusal;
use shrub_ide::{Action, ActionKind};
use shrub_syntax::{Document, TextEdit, TextRange};

use crate::buffer::Buffer;

const QUICK_FIX: &str = "quickfix";
const REFACTORING: &str = "refactor.rewrite";

/// An entry in the editor's menu.
struct Offer {
    title: String,
    kind: &'static str,
    edits: Vec<TextEdit>,
}

impl From<Action> for Offer {
    fn from(action: Action) -> Offer {
        let kind = if action.kind == ActionKind::Fix { QUICK_FIX } else { REFACTORING };
        Offer { title: action.title, kind, edits: action.edits }
    }
}

impl Buffer {
    pub(crate) fn code_actions(&self, params: lsp::CodeActionParams) -> Value {
        let range = self.text_range(params.range);
        let realignment = self
            .before_line_edits
            .as_ref()
            .and_then(|(before, _)| shrub_ide::realignment(before, &self.document));
        let mut offers: Vec<_> = realignment.into_iter().map(Offer::from).collect();
        offers.extend(self.safe_actions(range).into_iter().map(Offer::from));
        offers.extend(self.ignore_comments(range));

        let wanted: Option<Vec<String>> =
            serde_json::from_value(json!(params.context.only)).unwrap_or_default();
        if let Some(wanted) = wanted {
            offers.retain(|offer| wanted.iter().any(|prefix| offer.kind.starts_with(prefix)));
        }
        let encode = |offer: Offer| {
            let edit = self.workspace_edit(self.edits(&offer.edits));
            json!({ "title": offer.title, "kind": offer.kind, "edit": edit })
        };
        offers.into_iter().map(encode).collect()
    }

    /// The actions at `range`, but for those that would be wrong in a generation that the text may be in.
    fn safe_actions(&self, range: TextRange) -> Vec<Action> {
        let options = self.config().map(|config| config.format).unwrap_or_default();
        let actions_in =
            |document: &Document| shrub_ide::actions(document, range, self.rules(), &options);
        let mut actions = actions_in(&self.document);
        if self.has_no_clue && self.document.diagnostics().is_empty() {
            actions.retain_mut(|action| {
                let safe = self.safe_edits(|document| {
                    let same =
                        actions_in(document).into_iter().find(|other| other.title == action.title);
                    same.map(|same| same.edits).ok_or(Refusal::Unavailable(String::new()))
                });
                safe.map(|edits| action.edits = edits).is_ok()
            });
        }
        actions
    }

    /// For each rule with a finding that `range` touches, the comment that silences the innermost.
    fn ignore_comments(&self, range: TextRange) -> impl Iterator<Item = Offer> {
        self.rules().iter().filter_map(move |rule| {
            let findings = rule.findings(&self.document).ok()?;
            let touched = findings
                .iter()
                .map(|finding| finding.0)
                .filter(|found| found.intersect(range).is_some());
            let edit = rule.silence(&self.document, touched.min_by_key(|found| found.len())?)?;
            let title = format!("Ignore the rule `{}` here", rule.id());
            Some(Offer { title, kind: QUICK_FIX, edits: vec![edit] })
        })
    }
}
