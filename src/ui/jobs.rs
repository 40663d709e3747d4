//! Work that the user started, and that ends in a command.

use std::task::Poll;

use super::background::{Task, WorkFailed, Workers};
use super::command::Command;
use crate::work::Progress;

#[derive(Default)]
pub struct Jobs {
    running: Vec<Job>,
}

struct Job {
    kind: JobKind,
    task: Task<Command>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JobKind {
    Opening,
    Saving,
    Writing,
    Importing,
    Fixing,
    /// Looking at files that were touched on disk.
    Rereading,
}

impl Jobs {
    pub fn start(
        &mut self,
        workers: &Workers,
        kind: JobKind,
        work: impl FnOnce(&Progress) -> Command + Send + 'static,
    ) {
        self.running.retain(|job| !kind.supersedes(job.kind));
        self.running.push(Job {
            kind,
            task: workers.spawn(work),
        });
    }

    pub fn is_empty(&self) -> bool {
        self.running.is_empty()
    }

    pub fn is_running(&self, kind: JobKind) -> bool {
        self.running.iter().any(|job| job.kind == kind)
    }

    /// Moves what the finished jobs came to into `commands`.
    pub fn collect(&mut self, commands: &mut Vec<Command>) {
        self.running.retain(|job| {
            let Poll::Ready(result) = job.task.poll() else {
                return true;
            };
            let failure =
                |WorkFailed| Command::Fail("The work stopped on an internal error.".into());
            commands.push(result.unwrap_or_else(failure));
            false
        });
    }

    /// Offers each job to `should_cancel`.
    pub fn cancel_where(&mut self, mut should_cancel: impl FnMut(JobKind, &Progress) -> bool) {
        self.running
            .retain(|job| !should_cancel(job.kind, job.task.progress()));
    }
}

impl JobKind {
    fn supersedes(self, earlier: Self) -> bool {
        match earlier {
            Self::Rereading => true,
            // Its result would be of a registry that is no longer open.
            Self::Opening | Self::Importing | Self::Fixing => {
                self == Self::Opening || self == earlier
            }
            Self::Saving | Self::Writing => false,
        }
    }
}
