//! Long work that shows its results as they come, can be cancelled, and starts again when its input changes.

use std::cell::Cell;
use std::sync::Arc;

use leptos::prelude::*;

use super::follow;

/// Drawing sorts all the runs so far, and would take longer than making them if it followed every batch.
const REDRAW_MILLISECONDS: f64 = 400.0;

/// How far a job has come.
#[derive(Clone, Copy)]
pub struct Progress {
    pub share: RwSignal<f64>,
    pub running: Signal<bool>,
    pub cancelled: RwSignal<bool>,
    /// Whether what is shown belongs to an earlier input.
    pub stale: RwSignal<bool>,
    attempts: RwSignal<usize>,
}

impl Progress {
    pub fn restart(self) {
        self.attempts.update(|attempts| *attempts += 1);
    }
}

pub struct Job<T> {
    result: RwSignal<Result<Arc<T>, String>>,
    pub progress: Progress,
}

impl<T> Clone for Job<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Job<T> {}

/// The work's way to show what it has.
pub struct Reporter<T> {
    job: Job<T>,
    is_current: Box<dyn Fn() -> bool>,
    next_redraw: Cell<f64>,
}

impl<T: Send + Sync + 'static> Reporter<T> {
    /// Says whether to go on. So during a drag, each run of the work shows its first, rough result.
    pub fn show(&self, result: T, share: f64) -> bool {
        self.job.result.try_set(Ok(Arc::new(result)));
        self.job.progress.stale.try_set(false);
        self.advance(share)
    }

    /// For a result that grows by many small batches: shows the first, the last, and some between.
    pub fn show_sometimes(&self, result: &T, share: f64) -> bool
    where
        T: Clone,
    {
        if share < 1.0 && js_sys::Date::now() < self.next_redraw.get() {
            return self.advance(share);
        }
        self.next_redraw.set(js_sys::Date::now() + REDRAW_MILLISECONDS);
        self.show(result.clone(), share)
    }

    pub fn advance(&self, share: f64) -> bool {
        self.job.progress.share.try_set(share);
        (self.is_current)() && self.job.progress.cancelled.try_get_untracked() == Some(false)
    }
}

impl<T: Send + Sync + 'static> Job<T> {
    pub fn new<I: Clone + PartialEq + Send + Sync + 'static>(
        input: impl Fn() -> Option<I> + Send + Sync + 'static,
        work: impl AsyncFn(I, Reporter<T>) -> Result<(), String> + Copy + 'static,
    ) -> Self {
        let (flag, attempts) = (|| RwSignal::new(false), RwSignal::new(0));
        let progress =
            Progress { share: RwSignal::new(0.0), running: false.into(), cancelled: flag(), stale: flag(), attempts };
        let job = Self { result: RwSignal::new(Err(String::new())), progress };
        let input = Memo::new(move |_| Some((input()?, attempts.get())));
        // A new input ends a Cancel when it arrives. Its work may start later, after Cancel has been pressed for it too.
        Effect::new(move || {
            if input.read().is_some() {
                progress.cancelled.set(false);
            }
        });
        let running = follow(
            move || input.get(),
            async move |own: (I, usize)| {
                progress.stale.try_set(true);
                progress.share.try_set(0.0);
                let given = own.0.clone();
                let is_current =
                    Box::new(move || input.try_with_untracked(|present| present.as_ref() == Some(&own)) == Some(true));
                if let Err(reason) = work(given, Reporter { job, is_current, next_redraw: Cell::default() }).await {
                    job.result.try_set(Err(reason));
                }
            },
        );
        Self { progress: Progress { running, ..progress }, ..job }
    }

    /// The error is empty until there is a first result.
    pub fn result(self) -> Result<Arc<T>, String> {
        self.result.get()
    }
}
