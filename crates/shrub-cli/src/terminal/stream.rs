//! The two standard streams, and what each can show.

use std::io::IsTerminal;
use std::sync::LazyLock;

use anstream::{AutoStream, ColorChoice};

#[derive(Clone, Copy)]
pub(crate) enum Stream {
    Output,
    Messages,
}

impl Stream {
    pub(crate) fn is_terminal(self) -> bool {
        static ANSWERS: LazyLock<[bool; 2]> =
            LazyLock::new(|| [std::io::stdout().is_terminal(), std::io::stderr().is_terminal()]);
        ANSWERS[self as usize]
    }

    /// Whether it is a terminal, and neither `NO_COLOR` nor the like objects.
    pub(super) fn has_colour(self) -> bool {
        static CHOICES: LazyLock<[ColorChoice; 2]> = LazyLock::new(|| {
            [AutoStream::choice(&std::io::stdout()), AutoStream::choice(&std::io::stderr())]
        });
        CHOICES[self as usize] != ColorChoice::Never
    }
}
