//! Puts a space between touching tokens that would be read as others, such as `-` and `1`.

use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::{Notation, TextSize};

use crate::{Gap, Item, Node, Rules, Token};

/// No token is made of more parts than this, as `1`, `/`, `2` make `1/2`.
const WINDOW: usize = 4;

pub(crate) fn part_fused(root: &mut Node<'_>, rules: Rules) {
    Run { rules, before: Space, tokens: Vec::new(), at_form_end: None }.visit(root);
}

/// The last few tokens, if they touch each other.
struct Run {
    rules: Rules,
    /// The kind of what comes before them.
    before: SyntaxKind,
    tokens: Vec<(SyntaxKind, std::string::String)>,
    /// If the last ends an at-form, where that ended in the document, unless it is new.
    at_form_end: Option<Option<TextSize>>,
}

impl Run {
    fn visit(&mut self, node: &mut Node<'_>) {
        let is_text = matches!(node.kind, AtForm | AtText | AtComment)
            || node.kind == Root && self.rules.notation == Notation::ShrubberyText;
        for child in &mut node.children {
            // A touched node's first token is seen on the way into it, except that an `@` is not code there.
            let is_entered =
                child.as_node().is_some_and(|inner| inner.touched && inner.kind != AtForm);
            if is_text || matches!(child.kind(), End | ByteOrderMark | Header) {
                self.restart();
            } else if !is_entered {
                self.add(child.first_mut());
            }
            let Item::Node(inner) = child else { continue };
            if inner.touched {
                self.visit(inner);
            }
            if !is_entered {
                let last = child.last();
                self.restart();
                self.tokens.push((last.kind, last.text.to_string()));
                self.at_form_end = (child.kind() == AtForm)
                    .then(|| last.origin.map(|origin| origin + TextSize::of(&*last.text)));
            }
        }
    }

    fn restart(&mut self) {
        (self.before, self.at_form_end) = (Space, None);
        self.tokens.clear();
    }

    fn add(&mut self, token: &mut Token<'_>) {
        // An at-form would take in what touches it, as arguments, as text or as more of its command.
        let at_form_end = self.at_form_end.take();
        let is_new_neighbour = at_form_end.is_some_and(|end| end.is_none() || end != token.origin);
        // With what comes next, this could open a text, as `|{` does.
        if token.kind == Bar && token.gap.is_empty() && at_form_end.is_some() {
            self.at_form_end = Some(token.origin.map(|origin| origin + TextSize::of(&*token.text)));
        }
        let is_taken_in = is_new_neighbour && (token.kind.is_opener() || token.kind.is_atom());
        self.tokens.push((token.kind, token.text.to_string()));
        if token.gap.is_empty() && (is_taken_in || !self.reads_as_written()) {
            token.gap = Gap::SPACE;
        }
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
            let holds =
                length(rest) == Some(spelling.len()) || length(spelling) != Some(spelling.len());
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
