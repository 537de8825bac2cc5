//! The kinds of token and node, which all notations share.

macro_rules! kinds {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// What a token or a node is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u8)]
        #[non_exhaustive]
        pub enum SyntaxKind { $($(#[$doc])* $name,)* }

        impl SyntaxKind {
            const ALL: &[SyntaxKind] = &[$(SyntaxKind::$name,)*];
        }
    };
}

kinds! {
    /// Whitespace within a line.
    Space,
    /// Whitespace that holds at least one line end, up to the first token of the next line that has one.
    LineBreak,
    /// A comment that runs to the end of its line.
    LineComment,
    /// A comment with an explicit end.
    BlockComment,
    /// A `\` that continues a line, or does nothing.
    Backslash,
    /// U+FEFF at the start of the text.
    ByteOrderMark,
    /// `#lang` and the language's name.
    Header,

    /// A name.
    Identifier,
    /// `~name`.
    Keyword,
    /// A run of symbolic characters.
    Operator,
    /// A number in any of its spellings.
    Number,
    /// A string with its quotes.
    String,
    /// `#"…"`.
    ByteString,
    /// `#true` or `#false`.
    Boolean,
    /// `#void`.
    Void,
    /// Racket data in `#{…}` or `~#{…}`, a Tuplex character, or a Bangra symbol that spans lines.
    Escape,
    /// Text that is no token of the notation.
    Unknown,

    /// `(`
    OpenParen,
    /// `[`
    OpenBracket,
    /// `{`
    OpenBrace,
    /// A `'` that opens.
    OpenQuote,
    /// `«`
    OpenGuillemet,
    /// `)`
    CloseParen,
    /// `]`
    CloseBracket,
    /// `}`
    CloseBrace,
    /// A `'` that closes.
    CloseQuote,
    /// `»`
    CloseGuillemet,
    /// `:`
    Colon,
    /// `|`
    Bar,
    /// `,`
    Comma,
    /// `;`
    Semicolon,
    /// `#//`, the first token of the group or alternative that it comments out; in Bangra, a `///` head.
    GroupComment,
    /// `@`, with the prefix that the text around it calls for, such as `|<<@`.
    At,
    /// The `{` or `|<<{` that opens an at-form's text.
    OpenText,
    /// The `}` or `}>>|` that closes an at-form's text.
    CloseText,
    /// Literal text within one line, after its indentation.
    Text,
    /// One line end in text, with the indentation after it.
    TextBreak,
    /// The end of the input. It is never in a tree.
    End,

    /// The whole document.
    Root,
    /// A sequence of terms. It starts at its first token and ends at its last, never with trivia.
    Group,
    /// `:` and the groups under it; in the 2019 notation also `{…}`. After Tuplex's `else` and for a formula's
    /// stack, it is only the groups.
    Block,
    /// A run of alternatives.
    Alternatives,
    /// `|` and the groups under it.
    Alternative,
    /// `(…)`
    Parens,
    /// `[…]`
    Brackets,
    /// `{…}`, where that is not a block.
    Braces,
    /// A Bangra list that indentation or a `;` makes.
    NakedList,
    /// `'…'` or `'«…»'`.
    Quotes,
    /// `;«…»`, whose groups belong to the sequence around it.
    Splice,
    /// `@` with its command, arguments and texts.
    AtForm,
    /// The `«…»` or `(«…»)` command of an at-form.
    AtSplice,
    /// The `(…)` after the command of an at-form.
    AtArguments,
    /// The `{…}` of an at-form.
    AtText,
    /// `@//` in text, with what it comments out.
    AtComment,
    /// Tokens that have no place where they stand.
    Error,
}

impl SyntaxKind {
    /// The kind whose `as u16` value is `raw`. The numbering may change between releases.
    #[doc(hidden)]
    pub fn from_raw(raw: u16) -> Option<SyntaxKind> {
        Self::ALL.get(usize::from(raw)).copied()
    }

    fn is_between(self, first: SyntaxKind, last: SyntaxKind) -> bool {
        (first as u8..=last as u8).contains(&(self as u8))
    }

    /// Whether a token of this kind is whitespace, a comment, a `\` or part of the file's header.
    #[inline]
    pub fn is_trivia(self) -> bool {
        self.is_between(Self::Space, Self::Header)
    }

    /// Whether a token of this kind is whitespace in code.
    #[inline]
    pub fn is_whitespace(self) -> bool {
        matches!(self, Self::Space | Self::LineBreak)
    }

    /// Whether a token of this kind is a line comment or a block comment.
    #[inline]
    pub fn is_comment(self) -> bool {
        matches!(self, Self::LineComment | Self::BlockComment)
    }

    /// Whether a token of this kind is a term by itself.
    #[inline]
    pub fn is_atom(self) -> bool {
        self.is_between(Self::Identifier, Self::Unknown)
    }

    /// Whether a token of this kind opens a bracketed sequence of groups.
    #[inline]
    pub fn is_opener(self) -> bool {
        self.is_between(Self::OpenParen, Self::OpenGuillemet)
    }

    /// Whether a token of this kind closes a bracketed sequence of groups.
    #[inline]
    pub fn is_closer(self) -> bool {
        self.is_between(Self::CloseParen, Self::CloseGuillemet)
    }

    /// The closer that matches this opener.
    pub fn closer(self) -> Option<SyntaxKind> {
        Some(match self {
            Self::OpenParen => Self::CloseParen,
            Self::OpenBracket => Self::CloseBracket,
            Self::OpenBrace => Self::CloseBrace,
            Self::OpenQuote => Self::CloseQuote,
            Self::OpenGuillemet => Self::CloseGuillemet,
            Self::OpenText => Self::CloseText,
            _ => return None,
        })
    }

    pub(crate) fn of_bracket(byte: u8) -> Option<SyntaxKind> {
        Some(match byte {
            b'(' => Self::OpenParen,
            b'[' => Self::OpenBracket,
            b'{' => Self::OpenBrace,
            b')' => Self::CloseParen,
            b']' => Self::CloseBracket,
            b'}' => Self::CloseBrace,
            _ => return None,
        })
    }

    /// The text of a punctuation token that has only one spelling.
    pub fn spelling(self) -> Option<&'static str> {
        Some(match self {
            Self::OpenParen => "(",
            Self::OpenBracket => "[",
            Self::OpenBrace => "{",
            Self::OpenGuillemet => "«",
            Self::CloseParen => ")",
            Self::CloseBracket => "]",
            Self::CloseBrace => "}",
            Self::CloseGuillemet => "»",
            Self::OpenQuote | Self::CloseQuote => "'",
            Self::Colon => ":",
            Self::Bar => "|",
            Self::Comma => ",",
            Self::Semicolon => ";",
            Self::GroupComment => "#//",
            Self::Backslash => "\\",
            _ => return None,
        })
    }
}
