//! A progress bar that appears on a terminal once a run has turned out to be long.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::stream::Stream;

const DELAY: Duration = Duration::from_millis(500);

/// Clears the bar when it is dropped.
pub(crate) struct Progress(Option<Watched>);

struct Watched {
    bar: ProgressBar,
    /// Dropping this tells `timer` that the run is over.
    running: Sender<()>,
    timer: JoinHandle<()>,
}

impl Progress {
    pub(crate) fn start(files: usize) -> Progress {
        Progress(
            (files > 1 && Stream::Messages.is_terminal()).then(|| Watched::start(files)).flatten(),
        )
    }

    pub(crate) fn advance(&self) {
        self.0.iter().for_each(|watched| watched.bar.inc(1));
    }

    /// Takes the bar off the screen while `print` runs.
    pub(crate) fn make_way(&self, print: impl FnOnce()) {
        match &self.0 {
            Some(watched) => watched.bar.suspend(print),
            None => print(),
        }
    }
}

impl Watched {
    fn start(files: usize) -> Option<Watched> {
        let style = ProgressStyle::with_template("{bar:30} {pos}/{len} files, {elapsed}").ok()?;
        let bar = ProgressBar::with_draw_target(Some(files as u64), ProgressDrawTarget::hidden())
            .with_style(style);
        let ((running, over), shown) = (mpsc::channel(), bar.clone());
        let timer = thread::Builder::new().spawn(move || {
            while over.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
                if shown.is_hidden() {
                    shown.set_draw_target(ProgressDrawTarget::stderr());
                }
                shown.tick();
            }
        });
        Some(Watched { bar, running, timer: timer.ok()? })
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(Watched { bar, running, timer }) = self.0.take() {
            drop(running);
            let _ = timer.join();
            bar.finish_and_clear();
        }
    }
}
