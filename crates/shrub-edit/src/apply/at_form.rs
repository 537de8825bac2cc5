//! Edits in at-forms, whose command has to keep a shape that can follow an `@`.
//!
//! ```text
//! @f{x}  →  @«a + b»{x}        @f(x)  →  a + b(x)        {@f, then}  →  {@(«7»), then}
//! ```

use shrub_layout::{Gap, Item, Node, Token};
use shrub_syntax::SyntaxKind::{self, *};

use super::build::{Builder, Content};
use super::entry::Entry;
use super::schedule::{Reach, Task};
use crate::error::Error;

/// What follows the `@` of an at-form.
struct Parts<'a> {
    command: Vec<Item<'a>>,
    /// Its arguments and its texts.
    tail: Vec<Item<'a>>,
}

/// What a command is wrapped in.
#[derive(Clone, Copy, PartialEq)]
enum Wrapping {
    None,
    /// `«…»`, for any terms.
    Open,
    /// `(«…»)`, which also keeps the text after it from running into it.
    Closed,
}

impl<'s, 'a> Builder<'_, 's, 'a> {
    /// In code, an at-form that has no text does without its `@` rather than get guillemets.
    pub(super) fn at_form_in_code(&mut self, node: &'s Node<'a>, built: &mut Vec<Item<'a>>) {
        let reshapings = self.reshapings;
        let parts = Parts::of(self.terms(node, 1..node.children.len(), Reach::All));
        // @em{so}    →    [1]
        let is_spent = parts.tail.is_empty() && node.nodes().any(|part| part.kind == AtText);
        if parts.is_plain() && !is_spent || parts.has_text() {
            let wrapping = if parts.is_plain() { Wrapping::None } else { Wrapping::Open };
            let form = self.assemble(node, parts, self.orphans.len(), wrapping);
            return built.push(Node { touched: self.reshapings != reshapings, ..form }.into());
        }
        let mut terms = self.detached_from_at_form([parts.command, parts.tail].concat());
        if let Some(first) = terms.first_mut() {
            *first.gap_mut() = node.first().gap;
        }
        self.reshapings += 1;
        built.extend(terms);
    }

    /// The children of a text, in which only escapes can be edited.
    pub(super) fn text(&mut self, node: &'s Node<'a>) -> Vec<Item<'a>> {
        let mut children = Vec::with_capacity(node.children.len());
        for (index, child) in node.children.iter().enumerate() {
            let Some(escape) = child.as_node().filter(|escape| escape.kind == AtForm) else {
                self.item(child, &mut children);
                continue;
            };
            let (orphans, reshapings) = (self.orphans.len(), self.reshapings);
            let tasks = self.schedule.tasks(node, index..index + 1, Reach::All, &self.running);
            let mut terms = match tasks[..] {
                [Task::Keep(_)] if !self.schedule.is_edited(escape) => {
                    children.push(self.as_is(child));
                    continue;
                }
                [Task::Keep(_)] => self.terms(escape, 1..escape.children.len(), Reach::All),
                _ => self.terms(node, index..index + 1, Reach::All),
            };
            if let [Item::Node(form)] = &mut terms[..]
                && form.kind == AtForm
            {
                terms = form.children.split_off(1);
            }
            let mut parts = Parts::of(terms);
            if parts.command.is_empty() && !parts.has_text() {
                parts = Parts::of(self.detached_from_at_form(parts.tail));
            }
            if escape.nodes().any(|part| matches!(part.kind, AtArguments | AtText)) {
                parts = parts.with_call_as_arguments();
            }
            let could_end_opener =
                !child.gap().is_line() && ends_in_half_an_opener(&node.children[..index]);
            if parts.command.is_empty() && could_end_opener {
                let reason = "without its command, this would open a text for the escape before it";
                self.refuse(self.last_change, Error::Unsupported, Some(reason));
            }
            let wrapping = if parts.would_run_into(node.children.get(index + 1), child) {
                Wrapping::Closed
            } else if parts.is_plain()
                && self.orphans.len() == orphans
                && !(could_end_opener && parts.is_like_opener())
            {
                Wrapping::None
            } else {
                Wrapping::Open
            };
            let form = self.assemble(escape, parts, orphans, wrapping);
            children.push(Node { touched: self.reshapings != reshapings, ..form }.into());
        }
        children
    }

    /// `old` with `parts`. If they are wrapped, the orphans from `orphans` on go in with them.
    fn assemble(
        &mut self,
        old: &Node<'a>,
        mut parts: Parts<'a>,
        orphans: usize,
        wrapping: Wrapping,
    ) -> Node<'a> {
        let marks = |kinds: &[SyntaxKind]| {
            kinds.iter().map(|&kind| Item::mark(kind, Gap::NONE)).collect::<Vec<_>>()
        };
        if parts.command.is_empty() && (!parts.is_plain() || wrapping != Wrapping::None) {
            let reason = if parts.has_text() {
                "an at-form with arguments or comments needs its command"
            } else {
                "an escape cannot be taken out of its text"
            };
            self.refuse(self.last_change, Error::Unsupported, Some(reason));
        } else if wrapping != Wrapping::None {
            let mut terms = self.detached_from_at_form(parts.command);
            let code = terms.iter().position(|term| !term.kind().is_trivia()).unwrap_or(0);
            self.orphans.extend(terms.drain(..code));
            let mut inside: Vec<_> =
                self.orphans.drain(orphans..).map(|orphan| orphan.after(Gap::SPACE)).collect();
            inside.push(Item::from(Node::new(Group, terms)).after(Gap::NONE));
            let (openers, closers) = match wrapping {
                Wrapping::Closed => {
                    (marks(&[OpenParen, OpenGuillemet]), marks(&[CloseGuillemet, CloseParen]))
                }
                _ => (marks(&[OpenGuillemet]), marks(&[CloseGuillemet])),
            };
            parts.command = vec![Node::new(AtSplice, [openers, inside, closers].concat()).into()];
            self.reshapings += 1;
        }
        old.with_children([vec![self.as_is(&old.children[0])], parts.command, parts.tail].concat())
    }

    /// The terms in `splice`, between the comments that are around them there. Those so stay in order with others.
    fn spliced_terms(&mut self, splice: Node<'a>) -> Vec<Item<'a>> {
        let is_live = |piece: &Item<'_>| piece.as_node().is_some_and(Node::is_live);
        let first = splice.children.iter().position(is_live);
        let (mut before, mut after, mut pieces) = (Vec::new(), Vec::new(), Vec::new());
        for (index, piece) in splice.children.into_iter().enumerate() {
            match first.filter(|_| piece.kind().is_comment()) {
                Some(first) if index < first => before.push(piece),
                Some(_) => after.push(piece),
                None => pieces.push(piece),
            }
        }
        [before, self.as_terms(Content::Groups(vec![Entry { pieces }])), after].concat()
    }

    /// Parts of an at-form as terms that mean the same elsewhere.
    pub(super) fn detached_from_at_form(&mut self, parts: Vec<Item<'a>>) -> Vec<Item<'a>> {
        if parts.iter().any(|part| part.kind() == AtText) {
            let at = Item::Token(Token::new(At, "@", Gap::SPACE));
            return vec![Node::new(AtForm, [vec![at], parts].concat()).into()];
        }
        let mut terms = Vec::new();
        for part in parts {
            match part {
                Item::Node(arguments) if arguments.kind == AtArguments => {
                    terms.push(Node::new(Parens, arguments.children).into())
                }
                Item::Node(mut splice) if splice.kind == AtSplice => {
                    splice.touch_all();
                    let gap = splice.first().gap;
                    let mut inside = self.spliced_terms(splice);
                    if let Some(first) = inside.first_mut() {
                        *first.gap_mut() = gap;
                    }
                    terms.extend(inside);
                }
                // Only in text is the `f` of `@#{x}f` a part of the at-form.
                Item::Node(ref form)
                    if let [at, datum, atom] = &form.children[..]
                        && (at.kind(), datum.kind()) == (At, Escape)
                        && atom.kind().is_atom() =>
                {
                    terms.extend([datum.clone().after(at.gap()), atom.clone()])
                }
                other => terms.push(other),
            }
        }
        terms
    }
}

impl<'a> Parts<'a> {
    fn of(mut command: Vec<Item<'a>>) -> Self {
        let last = command.iter().rposition(|part| !matches!(part.kind(), AtArguments | AtText));
        let mut tail = command.split_off(last.map_or(0, |last| last + 1));
        // @span(1){a}    →    @em{a}
        if let [Item::Node(arguments), _, ..] = &tail[..]
            && arguments.kind == AtArguments
            && arguments.touched
            && arguments.children.len() == 2
        {
            tail.remove(0);
        }
        for part in command.iter_mut().take(1).chain(&mut tail) {
            *part.gap_mut() = Gap::NONE;
        }
        Parts { command, tail }
    }

    /// ```text
    /// @«span(1)»    →    @span(1)
    /// ```
    fn with_call_as_arguments(self) -> Self {
        if let ([name @ .., Item::Node(parens)], []) = (&self.command[..], &self.tail[..])
            && parens.kind == Parens
            && name.first().is_some_and(|first| first.kind() == Identifier)
        {
            let arguments = Item::from(Node { kind: AtArguments, ..parens.clone() });
            let call = Parts { command: name.to_vec(), tail: vec![arguments.after(Gap::NONE)] };
            if call.is_plain() {
                return call;
            }
        }
        self
    }

    /// Whether only punctuation may come before a `{`, as in `@={}` and `@(#{a})`.
    fn is_like_opener(&self) -> bool {
        self.command.iter().find_map(Item::after_opener_prefix).is_none_or(|next| next == '{')
    }

    fn has_text(&self) -> bool {
        self.tail.iter().any(|part| part.kind() == AtText)
    }

    /// Whether the command can follow the `@` as it is.
    fn is_plain(&self) -> bool {
        // @list.first
        let is_dotted = |(index, part): (usize, &Item<'_>)| {
            part.kind() == [Identifier, Operator][index % 2] && part.gap().is_empty()
        };
        match &self.command[..] {
            [] => self.tail.first().is_some_and(|first| first.kind() == AtText),
            [only] if is_closed(only) => self.tail.is_empty(),
            // `@|` starts the opener of a text.
            [only] if only.first().text.starts_with('|') => false,
            // The `|` of such an opener would be a part of the operator.
            [only]
                if only.kind() == Operator
                    && self.tail.first().is_some_and(|next| next.first().text.starts_with('|')) =>
            {
                false
            }
            [only] => {
                only.kind().is_atom()
                    || matches!(only.kind(), Parens | Brackets | Quotes | AtSplice)
            }
            several => several.len() % 2 == 1 && several.iter().enumerate().all(is_dotted),
        }
    }

    /// Whether `next`, which follows the escape `old` in its text, would be read as part of these.
    fn would_run_into(&self, next: Option<&Item<'_>>, old: &Item<'_>) -> bool {
        let (Some(last), Some(next), []) = (self.command.last(), next, &self.tail[..]) else {
            return false;
        };
        if next.gap().is_line() || next.first().text.starts_with(char::is_whitespace) {
            return false;
        }
        let old_parts = old.as_node().map_or(&[][..], |old| &old.children[1..]);
        // Whatever touches `@#{…}` is read as a token of code, and the escape ends after that.
        if last.kind() == Escape || old_parts.first().is_some_and(|part| part.kind() == Escape) {
            return next.kind() != End;
        } else if last.kind() == Operator && next.first().text.starts_with('|') {
            return true;
        } else if next.kind() != Text {
            return false;
        }
        // Only guillemets in it keep `@(…)` from taking arguments or a text.
        if last.kind() == Parens && next.first().text.starts_with(['(', '[', '{', '|']) {
            return true;
        }
        let was_bare = old_parts.iter().all(|part| !matches!(part.kind(), AtArguments | AtText));
        let ends_as_before = was_bare && last.last().origin == old.last().origin
            || [last.kind(), old.last().kind] == [Identifier; 2];
        !(self.is_plain() && (ends_as_before || is_closed(last)))
    }
}

/// As the `|` of `@f|@a{}`, since `|@{` opens a text.
fn ends_in_half_an_opener(pieces: &[Item<'_>]) -> bool {
    let (form, text) = match pieces {
        [.., form, Item::Token(text)] => (form, &*text.text),
        [.., form] => (form, ""),
        [] => return false,
    };
    // In `@|.@a{}`, the `|.` is a command.
    let last = form.last();
    let has_bar = text.starts_with('|') || last.kind == Operator && last.text.starts_with('|');
    form.kind() == AtForm && has_bar && text.bytes().all(|byte| byte.is_ascii_punctuation())
}

fn is_closed(command: &Item<'_>) -> bool {
    command.kind() == AtSplice && command.first().kind == OpenParen
}
