//! A match with its source, in the manner of grep.

use std::io::Write;

use annotate_snippets::renderer::AnsiColor;
use shrub_syntax::{TextRange, TextSize};

use super::reporter::Reporter;
use super::stream::Stream;
use crate::wording::escaped;

const MOST_LINES: u32 = 12;

/// How many bytes of a long line are kept of the match, and on each side of it.
const MOST_BYTES: usize = 160;

/// Writes `path:line:column:` and the first line of `range`, then its later lines after `path-line-`.
pub(crate) fn show_match(
    source: &Reporter<'_>,
    range: TextRange,
    rule: Option<&str>,
    output: &mut Vec<u8>,
) {
    let (start_style, end_style) = if Stream::Output.has_colour() {
        let style = AnsiColor::Red.on_default().bold();
        (format!("{style}"), format!("{style:#}"))
    } else {
        Default::default()
    };
    let (name, lines, text) = (escaped(source.name), source.lines(), source.text);
    let (first, column) = source.line_and_column(range.start());
    let last = lines.line_of(range.end()) + 1;
    for number in first..=last.min(first + MOST_LINES - 1) {
        let line = lines.line_range(number - 1).unwrap_or_default();
        let matched = line.intersect(range).unwrap_or(TextRange::empty(line.start()));
        let part = |start: TextSize, end: TextSize| &text[TextRange::new(start, end)];
        let (before, inside, after) =
            (part(line.start(), matched.start()), &text[matched], part(matched.end(), line.end()));
        let kept = &before[before.ceil_char_boundary(before.len().saturating_sub(MOST_BYTES))..];
        let [inside, after] = [inside, after].map(|part| {
            (
                &part[..part.floor_char_boundary(MOST_BYTES)],
                if part.len() > MOST_BYTES { "…" } else { "" },
            )
        });
        // Writing to a vector cannot fail.
        let _ = match rule {
            _ if number > first => write!(output, "{name}-{number}-"),
            Some(rule) => write!(output, "{name}:{first}:{column}:[{}] ", escaped(rule)),
            None => write!(output, "{name}:{first}:{column}:"),
        };
        let cut = if kept.len() < before.len() { "…" } else { "" };
        let (kept, shown, later) = (escaped(kept), escaped(inside.0), escaped(after.0));
        for part in [cut, &kept, &start_style, &shown, inside.1, &end_style, &later, after.1, "\n"]
        {
            output.extend_from_slice(part.as_bytes());
        }
    }
    if last - first >= MOST_LINES {
        let _ = writeln!(output, "{name}-{last}-…");
    }
}
