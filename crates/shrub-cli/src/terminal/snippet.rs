//! A finding with the source around it. Only the lines concerned go to the renderer, cut short if huge.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use shrub_syntax::{TextRange, TextSize};

use super::finding::{self, Finding};
use super::reporter::Reporter;
use super::stream::Stream;
use crate::wording::{escaped, is_unsafe};

/// Two places share an excerpt if it is no longer than this many bytes.
const LONGEST_EXCERPT: u32 = 1200;

/// How many bytes of a long line are kept on each side of a place.
const CONTEXT: u32 = 600;

type Mark<'a> = (AnnotationKind, TextRange, Option<&'a str>);

pub(super) fn render(source: &Reporter<'_>, finding: &Finding<'_>, stream: Stream) -> String {
    let level = match finding.level {
        finding::Level::Error => Level::ERROR,
        finding::Level::Warning => Level::WARNING,
    };
    let title = level.primary_title(escaped(&finding.message)).id(escaped(finding.code));
    let mut group = Group::with_title(title);

    let mut marks = vec![(AnnotationKind::Primary, finding.range, None)];
    marks.extend(
        finding.related.map(|(range, message)| (AnnotationKind::Context, range, Some(message))),
    );
    let is_close = u32::from(marks[0].1.start()).abs_diff(marks[marks.len() - 1].1.start().into())
        < LONGEST_EXCERPT;
    for marks in marks.chunks(if is_close { 2 } else { 1 }) {
        let (line, column) = source.line_and_column(marks[0].1.start());
        // The renderer counts columns in the excerpt, which is wrong once the line is cut.
        group = if column < CONTEXT / 4 {
            group.element(excerpt(source, marks).path(escaped(source.name)))
        } else {
            let origin =
                Origin::path(escaped(source.name)).line(line as usize).char_column(column as usize);
            group.element(origin).element(excerpt(source, marks))
        };
    }

    let fix = finding.fix.map(|fix| fix.title.as_str());
    let notes =
        [(Level::HELP, finding.help), (Level::HELP, fix), (Level::NOTE, finding.note.as_deref())];
    group = group.elements(
        notes.into_iter().filter_map(|(level, text)| Some(level.message(escaped(text?)))),
    );
    let renderer = if stream.has_colour() { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group]) + "\n\n"
}

fn excerpt<'a>(
    source: &Reporter<'_>,
    marks: &[Mark<'a>],
) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
    let (text, lines) = (source.text, source.lines());
    let line_around = |offset| lines.line_range(lines.line_of(offset)).unwrap_or_default();
    let covered = marks.iter().fold(marks[0].1, |covered, mark| covered.cover(mark.1));
    let last = covered.end().min(covered.start() + TextSize::new(LONGEST_EXCERPT));
    let start = line_around(covered.start())
        .start()
        .max(u32::from(covered.start()).saturating_sub(CONTEXT).into());
    let end = line_around(last).end().max(last).min(last + TextSize::new(CONTEXT));
    let (start, end) =
        (text.floor_char_boundary(start.into()), text.ceil_char_boundary(end.into()));
    let annotation = |&(kind, range, label): &Mark<'a>| {
        let within = |offset: TextSize| usize::from(offset).min(end) - start;
        kind.span(within(range.start())..within(range.end())).label(label)
    };
    let first_line = lines.line_of(covered.start()) as usize + 1;
    Snippet::source(displayable(&text[start..end]))
        .line_start(first_line)
        .annotations(marks.iter().map(annotation))
}

/// Replaces, byte for byte, what the renderer would pass on to the terminal or not take for a line end.
fn displayable(text: &str) -> String {
    let shown = |(at, c): (usize, char)| match c {
        '\r' if !text[at..].starts_with("\r\n") => '\n',
        '\u{80}'..='\u{9f}' => '¤',
        _ if !c.is_ascii() && is_unsafe(c) => '\u{fffd}',
        _ => c,
    };
    text.char_indices().map(shown).collect()
}
