//! What a definition says about a name, and about the arguments of a call.

use std::ops::Range;
use std::sync::Arc;

use shrub_enforest::names::{Binder, NameKind, Parameter, Use};
use shrub_syntax::rowan::Direction;
use shrub_syntax::view::{Alternative, Group};
use shrub_syntax::{SyntaxKind, SyntaxNode, SyntaxToken, TextRange, TextSize};

use super::item::{Item, Mention};
use super::{File, Workspace};
use crate::place::{clamp, column};

/// A header that is longer is cut off.
const MOST_LINES: usize = 12;

/// What there is to say about a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Description {
    /// The name that was asked about.
    pub range: TextRange,
    /// Its definition up to the block, or that of each of its cases.
    pub header: String,
    /// The comment above that, without its marks.
    pub comment: String,
}

/// One way to call a function.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signature {
    /// Its name and its parameters, on one line.
    pub label: String,
    /// The bytes of `label` that each parameter has.
    pub parameters: Vec<Range<usize>>,
    /// The index of the parameter for the argument at the cursor, if it has one.
    pub active: Option<usize>,
    /// As [`Description::comment`].
    pub comment: String,
}

impl Workspace<'_> {
    /// Describes the name at `offset`, if its definition is known.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_rhombus::Languages, shrub_syntax::*, std::sync::Arc};
    /// # let file = |path: &str, text: &str| Arc::new(File::new(path, Document::parse(text, Notation::Shrubbery), Arc::new(Languages::default())));
    /// let files = [file("/beds.rhm", "water(1)\n// Soaks a bed.\nfun water(bed): bed")];
    /// let about = Workspace::new(&files).describe(&files[0], 0.into()).unwrap();
    /// assert_eq!([about.header, about.comment], ["fun water(bed)", "Soaks a bed."]);
    /// ```
    pub fn describe(&self, file: &Arc<File>, offset: TextSize) -> Option<Description> {
        let mention = self.mention_at(file, offset)?;
        let binders = match &mention {
            Mention::Binder(binder) if binder.kind.is_member() => self.meaning_at(&mention).binders,
            _ => self.defining(&mention),
        };
        let mut headers = Vec::from_iter(
            binders.iter().flat_map(|binder| self.ultimate(binder)).map(|binder| binder.header()),
        );
        headers.dedup();
        let comment = self.ultimate(binders.first()?)[0].comment();
        Some(Description { range: mention.range(), header: headers.join("\n"), comment })
    }

    /// The signatures of the innermost known function among the calls around `offset`.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_rhombus::Languages, shrub_syntax::*, std::sync::Arc};
    /// # let file = |path: &str, text: &str| Arc::new(File::new(path, Document::parse(text, Notation::Shrubbery), Arc::new(Languages::default())));
    /// let files = [file("/beds.rhm", "sow(oak, 2)\nfun sow(seed, depth): seed")];
    /// let signature = &Workspace::new(&files).signatures(&files[0], 9.into())[0];
    /// assert_eq!((signature.label.as_str(), signature.active), ("sow(seed, depth)", Some(1)));
    /// ```
    pub fn signatures(&self, file: &Arc<File>, offset: TextSize) -> Vec<Signature> {
        self.adopt(file);
        let offset = clamp(file.document(), offset);
        // A call that is not closed yet ends at its last token, and not at the space after that.
        let code = file.text()[..offset.into()].trim_end();
        let last =
            TextSize::of(code).checked_sub(1.into()).and_then(|at| file.document().token_at(at));
        let is_open = |call: &SyntaxNode| {
            let closer = call.last_child_or_token().filter(|last| last.kind().is_closer());
            closer.is_none_or(|closer| offset <= closer.text_range().start())
        };
        for call in last.iter().flat_map(SyntaxToken::parent_ancestors).filter(is_open) {
            let functions =
                self.callee(file, &call).map(|callee| self.callable(&callee)).unwrap_or_default();
            if !functions.is_empty() {
                return functions
                    .iter()
                    .map(|function| self.signature(function, &call, offset))
                    .collect();
            }
        }
        Vec::new()
    }

    fn signature(&self, function: &Item<Binder>, call: &SyntaxNode, offset: TextSize) -> Signature {
        let all = self.parameters(function);
        let (mut label, mut parameters) =
            (format!("{}(", function.text(function.range)), Vec::new());
        for (owner, parameter) in &all {
            label += if parameters.is_empty() { "" } else { ", " };
            let start = label.len();
            label += &Vec::from_iter(owner.text(parameter.range).lines().map(str::trim)).join(" ");
            parameters.push(start..label.len());
        }
        label.push(')');
        let active =
            active(&Vec::from_iter(all.iter().map(|(_, parameter)| parameter)), call, offset);
        Signature { label, parameters, active, comment: function.comment() }
    }

    /// The name before `arguments`, if they are those of a call.
    pub(super) fn callee(&self, file: &Arc<File>, arguments: &SyntaxNode) -> Option<Item<Use>> {
        if !matches!(arguments.kind(), SyntaxKind::Parens | SyntaxKind::AtArguments) {
            return None;
        }
        let mut before = arguments.siblings_with_tokens(Direction::Prev).skip(1);
        let name = before.find(|element| !element.kind().is_trivia())?.into_token()?;
        match Mention::at(file, name.text_range().start())? {
            Mention::Use(callee)
                if name.kind() != SyntaxKind::Operator
                    && callee.placed(callee.range) == name.text_range() =>
            {
                Some(callee)
            }
            _ => None,
        }
    }

    /// The cases of the function or the class that `callee` names.
    pub(super) fn callable(&self, callee: &Item<Use>) -> Vec<Item<Binder>> {
        let binders = self.defining(&Mention::Use(callee.clone()));
        let all = binders.iter().flat_map(|binder| self.ultimate(binder));
        all.filter(|binder| binder.parameters.is_some()).collect()
    }

    /// Each with the binder that has it. A class takes the fields of its base class first.
    pub(super) fn parameters(&self, function: &Item<Binder>) -> Vec<(Item<Binder>, Parameter)> {
        let own = function.parameters.iter().flatten();
        let is_made_of_fields =
            own.clone().all(|one| one.range.end() <= function.definition.header_end);
        let inside =
            function.inside.filter(|_| is_made_of_fields).map(|inside| function.to_scope(inside));
        let bases = inside.iter().flat_map(|class| class.bases.iter().map(|&base| class.to(base)));
        let base =
            bases.flat_map(|base| self.callable(&base)).find(|base| base.kind == NameKind::Class);
        let mut all =
            base.and_then(|base| self.deeper(|| self.parameters(&base))).unwrap_or_default();
        all.extend(own.map(|one| (function.clone(), one.clone())));
        all
    }
}

/// The index among `parameters` of the one for the argument of `call` at `offset`.
fn active(parameters: &[&Parameter], call: &SyntaxNode, offset: TextSize) -> Option<usize> {
    let (mut position, mut keyword) = (0, None);
    for child in call.children_with_tokens() {
        match child.into_node() {
            Some(argument) if argument.kind() == SyntaxKind::Group => {
                keyword =
                    argument.first_token().filter(|first| first.kind() == SyntaxKind::Keyword);
                let mut after = argument.siblings_with_tokens(Direction::Next);
                let comma = after.find(|next| next.kind() == SyntaxKind::Comma);
                if comma.is_none_or(|comma| offset <= comma.text_range().start()) {
                    break;
                }
                position += usize::from(keyword.take().is_none());
            }
            _ => {}
        }
    }
    if let Some(keyword) = keyword {
        return parameters.iter().position(|one| one.keyword.as_deref() == keyword.text().get(1..));
    }
    let mut positional = (0..parameters.len()).filter(|&index| parameters[index].keyword.is_none());
    let rest = positional.clone().take(position + 1).find(|&index| parameters[index].is_rest);
    rest.or_else(|| positional.nth(position))
}

impl Item<Binder> {
    pub(super) fn text(&self, own: TextRange) -> &str {
        &self.file.text()[self.placed(own)]
    }

    /// Its definition up to the block, moved to the margin.
    pub(super) fn header(&self) -> String {
        let start = self.definition.range.start();
        let range =
            self.placed(TextRange::new(start, self.definition.header_end).cover(self.range));
        let margin = column(self.file.document(), range.start()) as usize;
        let mut lines =
            Vec::from_iter(self.file.text()[range].lines().take(MOST_LINES + 1).map(|line| {
                let spaces = line.len() - line.trim_start_matches(' ').len();
                &line[spaces.min(margin)..]
            }));
        if let Some(surplus) = lines.get_mut(MOST_LINES) {
            *surplus = "…";
        }
        lines.join("\n")
    }

    /// The comment above its definition, or above the form that this is a case of.
    fn comment(&self) -> String {
        let start = self.placed(self.definition.range).start();
        let group = self.file.document().node_at(start).ancestors().find_map(Group::cast);
        let mut comments = group.as_ref().map(Group::leading_comments).unwrap_or_default();
        let case = group.and_then(|group| Alternative::cast(group.syntax().parent()?));
        if let Some(case) = case.filter(|_| comments.is_empty() && self.kind != NameKind::Variable)
        {
            comments = case.leading_comments();
            let is_first = case.syntax().prev_sibling().is_none() && self.kind != NameKind::Case;
            if let Some(form) = case
                .syntax()
                .ancestors()
                .find_map(Group::cast)
                .filter(|_| is_first && comments.is_empty())
            {
                comments = form.leading_comments();
            }
        }
        let lines = comments.iter().flat_map(|comment| {
            let text = comment.text();
            let inner = text.strip_prefix("/*").map(|rest| rest.trim_end_matches("*/"));
            inner.unwrap_or_else(|| text.trim_start_matches('/')).lines().map(str::trim)
        });
        Vec::from_iter(lines).join("\n").trim().into()
    }
}
