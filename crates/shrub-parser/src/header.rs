//! What may precede the notation in a Racket module: a byte-order mark, Racket comments and `#lang`.

use crate::SyntaxKind;

pub(crate) const BYTE_ORDER_MARK: &str = "\u{feff}";

/// The start of a file, up to the end of its `#lang` header.
pub(crate) struct Header<'t> {
    /// The language's name.
    pub(crate) language: &'t str,
    /// The trivia tokens after the byte-order mark, each with its length.
    pub(crate) tokens: Vec<(SyntaxKind, usize)>,
}

/// The header of `text`. Without a `#lang` there is none, since Racket's comments mean other things here.
pub(crate) fn scan(text: &str) -> Option<Header<'_>> {
    let mut rest = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
    let mut tokens = Vec::new();
    while let Some((kind, length)) = racket_trivia(rest) {
        tokens.push((kind, length));
        rest = &rest[length..];
    }
    let name = rest.strip_prefix("#lang ")?.trim_start_matches(' ');
    let language = &name[..name.find(char::is_whitespace).unwrap_or(name.len())];
    if language.is_empty() {
        return None;
    }
    let length = match language {
        // Text would otherwise start with an empty line.
        "shrubbery/text" => line_length(rest) + line_end_length(&rest[line_length(rest)..]),
        _ if language.starts_with("shrubbery") => rest[..line_length(rest)].trim_end().len(),
        _ => rest.len() - name.len() + language.len(),
    };
    tokens.push((SyntaxKind::Header, length));
    Some(Header { language, tokens })
}

fn racket_trivia(text: &str) -> Option<(SyntaxKind, usize)> {
    let space = &text[..text.len() - text.trim_start().len()];
    if !space.is_empty() {
        let kind =
            if space.contains(['\n', '\r']) { SyntaxKind::LineBreak } else { SyntaxKind::Space };
        Some((kind, space.len()))
    } else if text.starts_with(';') {
        Some((SyntaxKind::LineComment, line_length(text)))
    } else if text.starts_with("#!/") || text.starts_with("#! ") {
        Some((SyntaxKind::LineComment, script_line_length(text)))
    } else if text.starts_with("#|") {
        Some((SyntaxKind::BlockComment, nested_comment_length(text.as_bytes(), *b"#|")?))
    } else {
        None
    }
}

/// The length of the first line of `text`, without its line end.
pub(crate) fn line_length(text: &str) -> usize {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())
}

/// The length of the line end that `text` starts with.
pub(crate) fn line_end_length(text: &str) -> usize {
    match text.as_bytes() {
        [b'\r', b'\n', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

/// The length of a `#!` comment, which a `\` carries on to the next line.
pub(crate) fn script_line_length(text: &str) -> usize {
    let mut end = line_length(text);
    while text[..end].ends_with('\\') && end < text.len() {
        end += line_end_length(&text[end..]);
        end += line_length(&text[end..]);
    }
    end
}

/// The length of the comment that `opener` starts and the reverse of `opener` ends, if it does end.
pub(crate) fn nested_comment_length(bytes: &[u8], opener: [u8; 2]) -> Option<usize> {
    let (mut at, mut depth) = (2, 1usize);
    while depth > 0 {
        at += memchr::memchr2(opener[0], opener[1], &bytes[at..])?;
        let pair = bytes.get(at..at + 2)?;
        if pair == opener {
            (at, depth) = (at + 2, depth + 1);
        } else if pair == [opener[1], opener[0]] {
            (at, depth) = (at + 2, depth - 1);
        } else {
            at += 1;
        }
    }
    Some(at)
}
