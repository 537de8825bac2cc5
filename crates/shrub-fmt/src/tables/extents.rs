//! Finds from the text alone where a table could be, so that no cut between runs goes through one.

use shrub_syntax::{TextRange, TextSize};

use super::COMMENT_REACH;

/// The paragraphs of `text` that have a wide gap, or a space after an opener. A blank line does not end one if a comment above it
/// could line up with one below.
pub(crate) fn possible_extents(text: &str) -> Vec<TextRange> {
    let (bytes, mut wide_gaps) = (text.as_bytes(), wide_gaps(text.as_bytes()).peekable());
    let (mut extents, mut paragraph_start, mut has_wide_gap) = (Vec::new(), 0, false);
    let (mut line_start, mut lines_since_comment) = (0, u32::MAX);
    for end in memchr::memchr2_iter(b'\n', b'\r', bytes).chain([text.len()]) {
        if bytes[end..].starts_with(b"\r\n") {
            continue;
        }
        let line = bytes[std::mem::replace(&mut line_start, end + 1)..end].trim_ascii();
        while wide_gaps.next_if(|&at| at < end).is_some() {
            has_wide_gap = true;
        }
        let may_have_comment = memchr::memrchr2(b'/', b'!', line).is_some();
        lines_since_comment =
            if may_have_comment { 0 } else { lines_since_comment.saturating_add(1) };
        if line.is_empty() && lines_since_comment > COMMENT_REACH || end == text.len() {
            let [start, end] = [paragraph_start, end].map(|at| TextSize::new(at as u32));
            extents.extend(has_wide_gap.then(|| TextRange::new(start, end)));
            (paragraph_start, has_wide_gap) = (line_start, false);
        }
    }
    extents
}

/// The offset of the last byte before each wide gap or padded opener.
fn wide_gaps(bytes: &[u8]) -> impl Iterator<Item = usize> {
    const CHUNK: usize = 32;
    let is_wide = |[before, first, second]: [u8; 3]| {
        let is_opener = (before == b'(') | (before == b'[');
        let is_in_line = (before != b' ') & (before != b'\n') & (before != b'\r');
        (first == b' ') & (is_opener | is_in_line & (second == b' '))
    };
    // With no early exit within a chunk, this is vectorised.
    let may_have_one = move |&start: &usize| {
        bytes[start..].first_chunk::<{ CHUNK + 2 }>().is_none_or(|chunk| {
            (0..CHUNK)
                .fold(false, |any, at| any | is_wide([chunk[at], chunk[at + 1], chunk[at + 2]]))
        })
    };
    let chunks = (0..bytes.len()).step_by(CHUNK).filter(may_have_one);
    let byte = move |at: usize| bytes.get(at).copied().unwrap_or(b'\n');
    let offsets = chunks.flat_map(|start| start..start + CHUNK);
    offsets.filter(move |&at| is_wide([byte(at), byte(at + 1), byte(at + 2)]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_comment_reaches_over_a_blank_line() {
        let shown = |text: &'static str| {
            possible_extents(text).iter().map(|&range| &text[range]).collect::<Vec<_>>()
        };
        assert_eq!(shown("a\n\nb  = 1\ncc = 2\n\n  d"), ["b  = 1\ncc = 2\n"]);
        assert_eq!(shown("b  // 1\r\n\r\ncc // 2"), ["b  // 1\r\n\r\ncc // 2"]);
    }
}
