//! Unified diffs that `patch -p0` and `git apply -p0` accept.

use std::ops::Range;
use std::path::Path;
use std::time::Duration;

use annotate_snippets::renderer::{AnsiColor, Style};
use similar::{ChangeTag, TextDiff};

use super::stream::Stream;
use crate::files::{Encoding, SourceFile, from_working_folder};
use crate::report::Report;
use crate::wording::escaped;

/// After this long the diff is still right, but no longer the shortest.
const PATIENCE: Duration = Duration::from_secs(2);

const CONTEXT_LINES: usize = 3;

/// Adds the diff from `old` to `new` to `report`, or says that `file` differs if no diff could be applied to it.
pub(crate) fn show_diff(file: &SourceFile, old: &str, new: &str, report: &mut Report) {
    if file.encoding != Encoding::Utf8 {
        return report
            .note(format!("{} differs, but a diff cannot be applied to UTF-16", file.name));
    } else if old.contains('\r') && !old.contains('\n') {
        return report.note(format!(
            "{} differs, but a diff cannot be applied to lines that end in CR",
            file.name
        ));
    }
    let path = from_working_folder(&file.path);
    if path.is_absolute() {
        report.note(format!(
            "{} is outside the working folder, so its diff is to be applied in the root folder",
            file.name
        ));
    }
    let name = header_name(&path);
    let diff = format!("--- {name}\n+++ {name}\n{}", hunks(old, new));
    let is_for_eyes = Stream::Output.is_terminal() || Stream::Output.has_colour();
    report.print(if is_for_eyes { shown(&diff) } else { diff });
}

/// `path` as git writes it: with a tab after it if it has a space, and quoted as in C where that is not enough.
fn header_name(path: &Path) -> String {
    let names: Vec<_> = path
        .iter()
        .skip(usize::from(path.has_root()))
        .map(|name| name.as_encoded_bytes())
        .collect();
    let bytes = names.join(&b'/');
    let needs_quotes = |c: char| c.is_control() || c == '"' || c == '\\';
    match str::from_utf8(&bytes) {
        Ok(name) if !name.contains(needs_quotes) && name.trim() == name => {
            if name.contains(' ') {
                format!("{name}\t")
            } else {
                name.into()
            }
        }
        _ => format!("\"{}\"", bytes.into_iter().map(quoted_byte).collect::<String>()),
    }
}

fn quoted_byte(byte: u8) -> String {
    match byte {
        b'"' | b'\\' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).into(),
        _ => format!("\\{byte:03o}"),
    }
}

/// For the tools that apply a diff, only LF ends a line. `similar` would end one at a lone CR too.
fn hunks(old: &str, new: &str) -> String {
    let [old, new] = [old, new].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    let diff = TextDiff::configure().timeout(PATIENCE).diff_slices(&old, &new);
    let mut hunks = String::new();
    for hunk in diff.grouped_ops(CONTEXT_LINES) {
        let old_length: usize = hunk.iter().map(|step| step.old_range().len()).sum();
        let new_length: usize = hunk.iter().map(|step| step.new_range().len()).sum();
        let (old_start, new_start) = (hunk[0].old_range().start, hunk[0].new_range().start);
        let (from, to) =
            (span(old_start..old_start + old_length), span(new_start..new_start + new_length));
        hunks += &format!("@@ -{from} +{to} @@\n");
        for change in hunk.iter().flat_map(|step| diff.iter_changes(step)) {
            hunks.push(match change.tag() {
                ChangeTag::Equal => ' ',
                ChangeTag::Delete => '-',
                ChangeTag::Insert => '+',
            });
            hunks += change.value();
            if !change.value().ends_with('\n') {
                hunks += "\n\\ No newline at end of file\n";
            }
        }
    }
    hunks
}

fn span(lines: Range<usize>) -> String {
    match lines.len() {
        0 => format!("{},0", lines.start),
        1 => format!("{}", lines.start + 1),
        length => format!("{},{length}", lines.start + 1),
    }
}

/// `diff` in colour, and safe for a terminal.
fn shown(diff: &str) -> String {
    let shown_line = |line: &str| {
        let style = match line.bytes().next().filter(|_| Stream::Output.has_colour()) {
            Some(b'+') => AnsiColor::Green.on_default(),
            Some(b'-') => AnsiColor::Red.on_default(),
            Some(b'@') => AnsiColor::Cyan.on_default(),
            _ => Style::new(),
        };
        format!("{style}{}{style:#}\n", escaped(line))
    };
    diff.lines().map(shown_line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_marked_off_or_quoted_as_it_needs() {
        for (name, expected) in [
            ("src/é.rhm", "src/é.rhm"),
            ("a b.rhm", "a b.rhm\t"),
            (" a.rhm", r#"" a.rhm""#),
            ("a\t\"é.rhm", r#""a\011\"\303\251.rhm""#),
        ] {
            assert_eq!(header_name(Path::new(name)), expected);
        }
    }

    #[test]
    fn a_lone_cr_is_part_of_its_line() {
        assert_eq!(
            hunks("a\rb\nc\r", "a\rB\nc\r"),
            "@@ -1,2 +1,2 @@\n-a\rb\n+a\rB\n c\r\n\\ No newline at end of file\n"
        );
    }
}
