//! Puts a space between touching tokens that would be read as others, such as `-` and `1`.

use shrub_syntax::SyntaxKind::{self, *};

use crate::{Gap, Item, Node, Rules};

/// No token is made of more parts than this, as `1`, `/`, `2` make `1/2`.
const WINDOW: usize = 4;

pub(crate) fn part_fused(root: &mut Node<'_>, rules: Rules) {
    Run { rules, before: Space, tokens: Vec::new(), after_at_form: false }.visit(root);
}

/// The last few tokens, if they touch each other.
struct Run {
    rules: Rules,
    /// The kind of what comes before them.
    before: SyntaxKind,
    tokens: Vec<(SyntaxKind, std::string::String)>,
    after_at_form: bool,
}

impl Run {
    fn visit(&mut self, node: &mut Node<'_>) {
        let is_code = !matches!(node.kind, AtForm | AtText | AtComment)
            && (node.kind != Root || self.rules.notation != shrub_syntax::Notation::ShrubberyText);
        for child in &mut node.children {
            match child {
                Item::Token(token) if is_code && !matches!(token.kind, End | ByteOrderMark | Header) => {
                    self.add(token)
                }
                Item::Token(token) => self.restart(token.kind),
                Item::Node(inner) if inner.touched => {
                    if inner.kind == AtForm && is_code {
                        self.add_first(inner);
                    }
                    self.visit(inner);
                    self.after_at_form =
                        inner.kind == AtForm && is_code || self.after_at_form && inner.kind != AtForm;
                }
                Item::Node(inner) => {
                    if is_code {
                        self.add_first(inner);
                    }
                    let (is_at_form, last) = (inner.kind == AtForm, child.last());
                    self.restart(Space);
                    self.tokens.push((last.kind, last.text.to_string()));
                    self.after_at_form = is_at_form && is_code;
                }
            }
        }
    }

    fn restart(&mut self, before: SyntaxKind) {
        (self.before, self.after_at_form) = (before, false);
        self.tokens.clear();
    }

    fn add_first(&mut self, node: &mut Node<'_>) {
        self.add(node.children[0].first_mut());
    }

    fn add(&mut self, token: &mut crate::Token<'_>) {
        // An at-form would take in what touches it, as arguments, as text or as more of its command.
        let is_new_pair = token.origin.is_none() || matches!(token.gap.spacing, crate::Spacing::Standard(_));
        let is_taken_in =
            self.after_at_form && is_new_pair && (token.kind.is_opener() || token.kind.is_atom());
        self.tokens.push((token.kind, token.text.to_string()));
        if token.gap.is_empty() && (is_taken_in || !self.reads_as_written()) {
            token.gap = Gap::SPACE;
        }
        self.after_at_form = false;
        if !token.gap.is_empty() {
            self.tokens.drain(..self.tokens.len() - 1);
            self.before = Space;
        } else if self.tokens.len() == WINDOW {
            self.before = self.tokens.remove(0).0;
        }
    }

    /// Whether the tokens before the last are still read as they are with the last after them.
    fn reads_as_written(&self) -> bool {
        let text: std::string::String = self.tokens.iter().map(|token| token.1.as_str()).collect();
        let (mut rest, mut before) = (text.as_str(), self.before);
        self.tokens[..self.tokens.len() - 1].iter().all(|(kind, spelling)| {
            let length = |text| self.rules.notation.first_token(text, before).map(|token| token.1);
            // A token that is no good even alone, such as the end of a text, tells nothing.
            let holds = length(rest) == Some(spelling.len()) || length(spelling) != Some(spelling.len());
            (rest, before) = (&rest[spelling.len()..], *kind);
            holds
        }) && self.tokens.last().is_none_or(|(kind, spelling)| {
            *kind != Number
                || self
                    .rules
                    .notation
                    .first_token(spelling, before)
                    .is_none_or(|token| token.1 == spelling.len())
        })
    }
}
