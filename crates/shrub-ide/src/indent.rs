//! Where a line may start. That depends on the text above it, and on its own first token.

use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::green;
use shrub_syntax::{Document, Notation, SyntaxNode, SyntaxToken, TextEdit, TextRange, TextSize};

use crate::Direction;
use crate::place::{clamp, column, indentation_to, margin, starts_line};

const STEP: u32 = 2;

/// A column, as so many spaces past something above, whose tabs it then shares.
#[derive(Clone, Copy)]
struct Stop {
    anchor: TextSize,
    spaces: u32,
}

impl Stop {
    fn at(node: &SyntaxNode) -> Stop {
        Stop { anchor: node.text_range().start(), spaces: 0 }
    }

    fn past(self, spaces: u32) -> Stop {
        Stop { spaces: self.spaces + spaces, ..self }
    }

    fn column(self, document: &Document) -> u32 {
        column(document, self.anchor) + self.spaces
    }

    fn whitespace(self, document: &Document) -> std::string::String {
        indentation_to(document, self.anchor) + &" ".repeat(self.spaces as usize)
    }
}

/// The columns in which `line` may start, ascending, with both counted from zero. There are none if there is
/// no such line. A line inside a text, a string or a comment has only the column that it is in.
pub fn indentation_candidates(document: &Document, line: u32) -> Vec<u32> {
    stops(document, line).into_iter().map(|stop| stop.column(document)).collect()
}

/// The column for a new `line`: the innermost, or for a `|`, that of the innermost run of alternatives.
pub fn best_indentation(document: &Document, line: u32) -> Option<u32> {
    best(document, line).map(|stop| stop.column(document))
}

/// The edit that moves `line` to its best column, unless it has code that is already in a valid one.
pub fn reindent(document: &Document, line: u32) -> Option<TextEdit> {
    let (margin, content) = (margin(document, line)?, document.lines().line_range(line)?);
    let is_valid = indentation_candidates(document, line).contains(&column(document, margin.end()));
    let whitespace =
        best(document, line).filter(|_| !is_valid || margin.end() == content.end())?.whitespace(document);
    (whitespace != document.text()[margin]).then(|| TextEdit::replace(margin, whitespace))
}

/// Edits that move the first line of `range` to its next valid column, and the other lines by as much.
pub fn shift(document: &Document, range: TextRange, direction: Direction) -> Vec<TextEdit> {
    let (lines, end) = (document.lines(), clamp(document, range.end()));
    let (first, mut last) = (lines.line_of(range.start()), lines.line_of(end));
    last -= u32::from(last > first && lines.line_range(last).is_some_and(|line| line.start() == end));
    let Some(old) = margin(document, first) else { return Vec::new() };
    let (current, mut stops) = (column(document, old.end()), stops(document, first).into_iter());
    let target = match direction {
        Direction::Forward => stops.find(|stop| stop.column(document) > current),
        Direction::Backward => stops.rfind(|stop| stop.column(document) < current),
    };
    let Some(new) = target.map(|stop| stop.whitespace(document)) else { return Vec::new() };
    let old = &document.text()[old];
    let move_line = |line| {
        let margin = margin(document, line)?;
        let is_blank = lines.line_range(line)?.end() == margin.end();
        let is_inside_token =
            document.token_at(margin.end()).is_some_and(|token| token.text_range().start() < margin.end());
        let may_move =
            line == first || !is_blank && !is_inside_token && document.text()[margin].starts_with(old);
        may_move.then(|| TextEdit::replace(TextRange::at(margin.start(), TextSize::of(old)), &new))
    };
    (first..=last).filter_map(move_line).collect()
}

fn best(document: &Document, line: u32) -> Option<Stop> {
    let (stops, start) = (stops(document, line), margin(document, line)?.end());
    let rest = &document.text()[start.into()..];
    let is_bar = |stop: &&Stop| document.text()[stop.anchor.into()..].starts_with('|');
    let under_bar = stops.iter().rfind(is_bar).filter(|_| rest.starts_with('|'));
    under_bar.or(stops.last()).copied()
}

fn stops(document: &Document, line: u32) -> Vec<Stop> {
    let Some(margin) = margin(document, line) else { return Vec::new() };
    let before = margin.start().checked_sub(1.into()).and_then(|end| document.token_at(end));
    if before.is_some_and(|token| {
        !matches!(token.kind(), LineBreak | ByteOrderMark)
            || token.parent().is_some_and(|parent| parent.kind() == AtComment)
    }) {
        return vec![Stop { anchor: margin.end(), spaces: 0 }];
    }
    // The line's own wrong column must not affect how the text above it is read.
    let rest = TextRange::new(margin.start(), TextSize::of(document.text()));
    let above = document.edit(&TextEdit::delete(rest)).unwrap_or_else(|| document.clone());
    let last = std::iter::successors(above.syntax().last_token(), SyntaxToken::prev_token)
        .find(|token| !token.kind().is_trivia());
    let mut stops = match last {
        Some(last) => Above::new(document, last).stops(first_code(document, margin.end())),
        None => Vec::new(),
    };
    if stops.is_empty() {
        stops.push(Stop { anchor: margin.start(), spaces: 0 });
    }
    stops.sort_by_cached_key(|stop| stop.column(document));
    stops.dedup_by_key(|stop| stop.column(document));
    stops
}

/// The kind of the token that places the line whose content is at `start`. A comment goes by the code after
/// it, and an empty line is about to get a term.
fn first_code(document: &Document, start: TextSize) -> SyntaxKind {
    let first = document.token_at(start).filter(|token| token.kind() != LineBreak);
    let mut code = std::iter::successors(first.clone(), SyntaxToken::next_token)
        .filter(|token| !token.kind().is_trivia());
    match code.find(|token| token.kind() != GroupComment) {
        Some(token) if token.kind().is_closer() && Some(&token) != first.as_ref() => Identifier,
        Some(token) if token.kind() == Operator && !document.notation().continues_line(token.text()) => {
            Identifier
        }
        token => token.map_or(Identifier, |token| token.kind()),
    }
}

/// What is still open at the end of the text above a line.
struct Above<'a> {
    document: &'a Document,
    last: SyntaxToken,
    /// Innermost first, up to the innermost bracket that is not closed, or the root.
    open: Vec<SyntaxNode>,
}

impl<'a> Above<'a> {
    fn new(document: &'a Document, last: SyntaxToken) -> Self {
        let mut open = Vec::new();
        for node in last.parent_ancestors() {
            let is_bracket =
                !matches!(node.kind(), Group | Root | Error) && green::Node::of(&node).is_delimited();
            let is_closed =
                is_bracket && node.last_child_or_token().is_some_and(|end| end.kind().is_closer());
            if !is_closed && node.kind() != Error {
                open.push(node);
                if is_bracket {
                    break;
                }
            }
        }
        Above { document, last, open }
    }

    fn groups(&self) -> impl Iterator<Item = &SyntaxNode> {
        self.open.iter().filter(|node| node.kind() == Group)
    }

    fn stops(&self, lead: SyntaxKind) -> Vec<Stop> {
        if lead.is_closer() {
            return self.open.last().and_then(|bracket| self.closer_of(bracket)).into_iter().collect();
        } else if lead == Bar && self.groups().next().is_some() {
            return self.bars();
        }
        let mut stops: Vec<_> = self.open.iter().filter_map(level).collect();
        if let Some(content) = self.awaited_content() {
            let may_stay_empty = self.document.notation() == Notation::Shrubbery2019
                || self.open.len() == 3 && self.open[1].first_token().as_ref() == Some(&self.last);
            stops.retain(|_| may_stay_empty);
            stops.push(content);
        } else if lead == Operator
            && !matches!(self.last.kind(), Comma | Semicolon)
            && self.document.notation() != Notation::Shrubbery2019
        {
            stops.extend(self.groups().next().map(|group| self.continuation(group)));
        }
        stops
    }

    /// Where the first group goes, if the text ends in a `:`, a `|` or an opener.
    fn awaited_content(&self) -> Option<Stop> {
        let holder = self.open.first().filter(|holder| holder.first_child().is_none())?;
        match self.last.kind() {
            Bar => Some(Stop { anchor: self.last.text_range().start(), spaces: STEP }),
            kind if kind == Colon || kind.is_opener() => Some(owner(holder)?.past(STEP)),
            _ => None,
        }
    }

    fn closer_of(&self, bracket: &SyntaxNode) -> Option<Stop> {
        level(bracket)
            .filter(|content| !starts_line(self.document, content.anchor))
            .or_else(|| owner(bracket))
    }

    fn continuation(&self, group: &SyntaxNode) -> Stop {
        let mut operators = group.children_with_tokens().skip(1).filter(|term| term.kind() == Operator);
        let earlier = operators.find(|operator| starts_line(self.document, operator.text_range().start()));
        earlier.map_or(Stop::at(group).past(STEP), |operator| Stop {
            anchor: operator.text_range().start(),
            spaces: 0,
        })
    }

    /// A `|` carries on a group's alternatives, or starts them.
    fn bars(&self) -> Vec<Stop> {
        let inset = u32::from(self.document.notation() == Notation::Shrubbery2019);
        let mut stops = Vec::new();
        for group in self.groups() {
            let Some(run) = group.last_child().filter(|last| last.kind() == Alternatives) else {
                stops.extend(code_start(group).map(|start| start.past(inset)));
                continue;
            };
            let bars: Vec<_> = run.children().filter_map(|alternative| code_start(&alternative)).collect();
            // With two on one line, the next can only be meant for the same run.
            if let [first, .., last] = bars[..]
                && !starts_line(self.document, last.anchor)
            {
                return vec![first];
            }
            stops.extend(bars.first());
        }
        stops
    }
}

/// The column of the groups of `sequence`.
fn level(sequence: &SyntaxNode) -> Option<Stop> {
    let first =
        sequence.children().find(|child| child.kind() == Group).filter(|_| sequence.kind() != Group)?;
    // A term cannot line up with a group that is only alternatives.
    (first.first_token()?.kind() != Bar || sequence.kind() == Root).then(|| Stop::at(&first))
}

/// The column of the group that `term` is in.
fn owner(term: &SyntaxNode) -> Option<Stop> {
    term.ancestors().find(|node| matches!(node.kind(), Group | AtForm)).as_ref().map(Stop::at)
}

/// The first token of `node` after any `#//`.
fn code_start(node: &SyntaxNode) -> Option<Stop> {
    let code = node
        .children_with_tokens()
        .find(|child| !child.kind().is_trivia() && child.kind() != GroupComment)?;
    Some(Stop { anchor: code.text_range().start(), spaces: 0 })
}
