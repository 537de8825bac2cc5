use std::time::Duration;

use annotate_snippets::renderer::{AnsiColor, Style};

use super::{Stream, escaped};

/// After this long the diff is still right, but no longer the shortest.
const PATIENCE: Duration = Duration::from_secs(2);

/// A unified diff that `patch -p0` applies.
pub(crate) fn diff(name: &str, old: &str, new: &str) -> String {
    let changes = similar::TextDiff::configure().timeout(PATIENCE).diff_lines(old, new);
    let plain = changes.unified_diff().header(name, name).to_string();
    if !Stream::Output.is_terminal() && !Stream::Output.has_colour() {
        return plain;
    }
    let shown = |line: &str| {
        let style = match line.bytes().next().filter(|_| Stream::Output.has_colour()) {
            Some(b'+') => AnsiColor::Green.on_default(),
            Some(b'-') => AnsiColor::Red.on_default(),
            Some(b'@') => AnsiColor::Cyan.on_default(),
            _ => Style::new(),
        };
        format!("{style}{}{style:#}\n", escaped(line))
    };
    plain.replace("\r\n", "\n").split_terminator(['\n', '\r']).map(shown).collect()
}
