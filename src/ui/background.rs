//! Work that runs off the UI thread, so that a frame costs the same for any size of registry.

use std::any::Any;
use std::marker::PhantomData;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::task::Poll;

use eframe::egui::Context;

use crate::work::Progress;

/// Starts work, and wakes the window when it is done.
#[derive(Clone)]
pub struct Workers {
    context: Context,
    running: Arc<AtomicUsize>,
    /// Whether work has started since the frame did. Its result is shown in a later one, however soon it ends.
    has_fresh_work: Arc<AtomicBool>,
}

/// One piece of work. Dropping it asks the work to stop.
pub struct Task<T> {
    untyped: UntypedTask,
    result: PhantomData<T>,
}

/// Threads and channels are compiled afresh for each type that they carry, so all work has one.
struct UntypedTask {
    receiver: mpsc::Receiver<Box<dyn Any + Send>>,
    progress: Progress,
}

type UntypedWork = Box<dyn FnOnce(&Progress) -> Box<dyn Any + Send> + Send>;

/// The work panicked, or no thread could be had for it.
pub struct WorkFailed;

/// Counts a task as running for as long as it lives, even if the work panics.
struct Running {
    workers: Workers,
}

impl Drop for Running {
    fn drop(&mut self) {
        self.workers.wake();
        self.workers.running.fetch_sub(1, Ordering::SeqCst);
    }
}

impl Workers {
    pub fn new(context: &Context) -> Self {
        Self {
            context: context.clone(),
            running: Arc::default(),
            has_fresh_work: Arc::default(),
        }
    }

    pub fn is_idle(&self) -> bool {
        !self.is_working() && !self.has_fresh_work.load(Ordering::SeqCst)
    }

    pub fn is_working(&self) -> bool {
        self.running.load(Ordering::SeqCst) > 0
    }

    pub fn start_frame(&self) {
        self.has_fresh_work.store(false, Ordering::SeqCst);
    }

    pub fn wake(&self) {
        self.context.request_repaint();
    }

    pub fn spawn<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Progress) -> T + Send + 'static,
    ) -> Task<T> {
        Task {
            untyped: self.spawn_untyped(Box::new(|progress| Box::new(work(progress)))),
            result: PhantomData,
        }
    }

    fn spawn_untyped(&self, work: UntypedWork) -> UntypedTask {
        let (sender, receiver) = mpsc::channel();
        let task = UntypedTask {
            receiver,
            progress: Progress::default(),
        };
        let progress = task.progress.clone();
        self.running.fetch_add(1, Ordering::SeqCst);
        self.has_fresh_work.store(true, Ordering::SeqCst);
        let running = Running {
            workers: self.clone(),
        };
        // If no thread can be had, the sender is dropped and the task ends without a result.
        let _ = std::thread::Builder::new().spawn(move || {
            // Locals go in reverse order, so the result is there when the task stops counting.
            let _running = running;
            let sender = sender;
            // Nobody is waiting for the result of a task that has been dropped.
            let _ = sender.send(work(&progress));
        });
        task
    }

    /// Frees a value on another thread. For a large index that takes longer than a frame may.
    pub fn discard(&self, value: Box<dyn Send>) {
        let _ = std::thread::Builder::new().spawn(move || drop(value));
    }
}

impl<T: 'static> Task<T> {
    pub fn poll(&self) -> Poll<Result<T, WorkFailed>> {
        match self.untyped.receiver.try_recv() {
            Err(mpsc::TryRecvError::Empty) => Poll::Pending,
            Err(mpsc::TryRecvError::Disconnected) => Poll::Ready(Err(WorkFailed)),
            Ok(result) => Poll::Ready(result.downcast().map(|own| *own).map_err(|_| WorkFailed)),
        }
    }

    pub fn progress(&self) -> &Progress {
        &self.untyped.progress
    }
}

impl Drop for UntypedTask {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

/// A value that follows a key. While a new one is worked out the last one stays on show.
pub struct Computed<K, V> {
    /// The last key that was worked on to the end, or given up on.
    settled: Option<K>,
    value: Option<Arc<V>>,
    running: Option<Underway<K, V>>,
}

struct Underway<K, V> {
    key: K,
    /// Gives nothing if it was cancelled.
    task: Task<Option<V>>,
}

impl<K, V> Default for Computed<K, V> {
    fn default() -> Self {
        Self {
            settled: None,
            value: None,
            running: None,
        }
    }
}

impl<K: PartialEq, V: Send + Sync + 'static> Computed<K, V> {
    /// The latest value. `prepare` is called only when work for a new key is about to start.
    ///
    /// One piece of work runs at a time, so a burst of keystrokes costs two and not one each.
    pub fn get<W>(
        &mut self,
        workers: &Workers,
        key: K,
        prepare: impl FnOnce() -> W,
    ) -> Option<Arc<V>>
    where
        W: FnOnce(&Progress) -> V + Send + 'static,
    {
        self.poll(workers, &key);
        if self.running.is_none() && self.settled.as_ref() != Some(&key) {
            let work = prepare();
            let task = workers.spawn(|progress| {
                let value = work(progress);
                if progress.is_cancelled() {
                    None
                } else {
                    Some(value)
                }
            });
            self.running = Some(Underway { key, task });
        }
        self.value.clone()
    }

    /// Takes the result of the running work, or tells it to stop if it is no longer `wanted`.
    fn poll(&mut self, workers: &Workers, wanted: &K) {
        let Some(Underway { key, task }) = self.running.take() else {
            return;
        };
        match task.poll() {
            Poll::Pending => {
                if key != *wanted {
                    task.progress().cancel();
                }
                self.running = Some(Underway { key, task });
            }
            Poll::Ready(Ok(Some(value))) => {
                self.settled = Some(key);
                if let Some(old) = self.value.replace(Arc::new(value)) {
                    workers.discard(Box::new(old));
                }
            }
            Poll::Ready(Ok(None)) => {}
            // To try the same key again would only fail again.
            Poll::Ready(Err(WorkFailed)) => self.settled = Some(key),
        }
    }

    pub fn latest(&self) -> Option<&Arc<V>> {
        self.value.as_ref()
    }

    /// The progress of the work for a newer value, if there is any.
    pub fn progress(&self) -> Option<&Progress> {
        self.running.as_ref().map(|running| running.task.progress())
    }

    pub fn is_current(&self) -> bool {
        self.running.is_none()
    }

    /// Stops the work, and does not start it again until the key changes.
    pub fn give_up(&mut self) {
        if let Some(Underway { key, .. }) = self.running.take() {
            self.settled = Some(key);
        }
    }
}
