//! Reporting on long work, cancelling it, and bounding it.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

/// How far a piece of work has got, and whether it should stop. Clones share one state.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<SharedProgress>);

#[derive(Debug, Default)]
struct SharedProgress {
    done: AtomicU64,
    total: AtomicU64,
    is_cancelled: AtomicBool,
}

impl Progress {
    pub fn report(&self, done: u64, total: u64) {
        self.0.done.store(done, Ordering::Relaxed);
        self.0.total.store(total, Ordering::Relaxed);
    }

    /// An input that reports how much of its `length` has been read.
    pub fn watching<R: Read>(&self, input: R, length: u64) -> impl Read + use<R> {
        self.report(0, length);
        WatchedInput {
            input,
            progress: self.clone(),
        }
    }

    /// The part that is done, if the work has said.
    pub fn fraction(&self) -> Option<f32> {
        let total = self.0.total.load(Ordering::Relaxed);
        (total > 0).then(|| self.0.done.load(Ordering::Relaxed) as f32 / total as f32)
    }

    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled.load(Ordering::Relaxed)
    }
}

/// A bound on work that a registry of some shapes would make endless. It counts steps, not time, so
/// that a result is the same on every machine.
pub struct Budget {
    left: usize,
}

impl Budget {
    pub fn new(steps: usize) -> Self {
        Self { left: steps }
    }

    pub fn spend(&mut self, steps: usize) {
        self.left = self.left.saturating_sub(steps);
    }

    pub fn is_spent(&self) -> bool {
        self.left == 0
    }

    pub fn left(&self) -> usize {
        self.left
    }
}

struct WatchedInput<R> {
    input: R,
    progress: Progress,
}

impl<R: Read> Read for WatchedInput<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.progress
            .0
            .done
            .fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}
