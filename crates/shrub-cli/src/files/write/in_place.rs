//! Overwrites a file. Between any two steps it holds all of the old text or all of the new, and then blank lines:
//!
//! ```text
//!            to a longer text    to a shorter one
//! before     old                 old text
//! grown      old␊␊␊␊␊            old text
//! written    new text            new␊␊␊␊␊
//! cut        new text            new
//! ```
//!
//! Growing comes first, so that a full disk shows before any of the old text is gone.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};

pub(super) enum Failure {
    /// The file holds its old text again.
    Restored(io::Error),
    Damaged(io::Error),
}

/// A file, or a test's stand-in for one.
pub(super) trait Storage {
    fn write_at(&mut self, offset: usize, bytes: &[u8]) -> io::Result<()>;
    /// Ends the content at `length`, and waits until it is on the disk.
    fn settle(&mut self, length: usize) -> io::Result<()>;
}

impl Storage for File {
    fn write_at(&mut self, offset: usize, bytes: &[u8]) -> io::Result<()> {
        self.seek(SeekFrom::Start(offset as u64))?;
        self.write_all(bytes)
    }

    fn settle(&mut self, length: usize) -> io::Result<()> {
        self.set_len(length as u64)?;
        self.sync_data()
    }
}

pub(super) fn overwrite(
    file: &mut impl Storage,
    old: &[u8],
    new: &[u8],
    line_end: &[u8],
) -> Result<(), Failure> {
    let length = old.len().max(new.len());
    let padding = |text: &[u8]| line_end.repeat((length - text.len()) / line_end.len());
    if let Err(error) = file.write_at(old.len(), &padding(old)) {
        return Err(undone(error, file.settle(old.len())));
    }
    let written =
        file.write_at(0, &[new, &padding(new)].concat()).and_then(|()| file.settle(new.len()));
    written
        .map_err(|error| undone(error, file.write_at(0, old).and_then(|()| file.settle(old.len()))))
}

fn undone(error: io::Error, undoing: io::Result<()>) -> Failure {
    if undoing.is_ok() { Failure::Restored(error) } else { Failure::Damaged(error) }
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use super::*;

    /// Remembers its content after each step. A step that fails does half of its work.
    struct Disk {
        history: Vec<Vec<u8>>,
        failing_steps: Range<usize>,
    }

    impl Disk {
        fn after(old: &str, new: &str, failing_steps: Range<usize>) -> (Disk, Result<(), Failure>) {
            let mut disk = Disk { history: vec![old.into()], failing_steps };
            let outcome = overwrite(&mut disk, old.as_bytes(), new.as_bytes(), b"\n");
            (disk, outcome)
        }

        fn content(&self) -> Vec<u8> {
            self.history.last().unwrap().clone()
        }

        fn next_outcome(&self) -> io::Result<()> {
            let fails = self.failing_steps.contains(&self.history.len());
            if fails { Err(io::ErrorKind::StorageFull.into()) } else { Ok(()) }
        }
    }

    impl Storage for Disk {
        fn write_at(&mut self, offset: usize, bytes: &[u8]) -> io::Result<()> {
            let (mut content, outcome) = (self.content(), self.next_outcome());
            let bytes = if outcome.is_ok() { bytes } else { &bytes[..bytes.len() / 2] };
            content.splice(offset..content.len().min(offset + bytes.len()), bytes.iter().copied());
            self.history.push(content);
            outcome
        }

        fn settle(&mut self, length: usize) -> io::Result<()> {
            let (mut content, outcome) = (self.content(), self.next_outcome());
            content.truncate(length);
            self.history.push(content);
            outcome
        }
    }

    const CHANGES: [(&str, &str); 2] = [("oak", "tall elms"), ("tall elms", "oak")];

    #[test]
    fn a_kill_after_any_step_leaves_one_whole_text() {
        for (old, new) in CHANGES {
            let (disk, outcome) = Disk::after(old, new, 0..0);
            assert!(outcome.is_ok() && disk.content() == new.as_bytes());
            for content in disk.history {
                assert!([old, new].contains(&str::from_utf8(&content).unwrap().trim_end()));
            }
        }
    }

    #[test]
    fn a_failure_of_any_step_is_undone() {
        for (old, new) in CHANGES {
            for step in 1..=3 {
                let (disk, outcome) = Disk::after(old, new, step..step + 1);
                assert!(matches!(outcome, Err(Failure::Restored(_))), "{step}");
                assert_eq!(disk.content(), old.as_bytes());
            }
        }
    }

    #[test]
    fn a_failure_that_cannot_be_undone_is_told_apart() {
        assert!(matches!(Disk::after("oak", "elm", 2..9).1, Err(Failure::Damaged(_))));
    }
}
