//! Work that follows an input: it is loading, ready or failed, and knows which input its result is for.
//!
//! While one input is being worked on, only the newest waits. Long work shows results as they come, and can be cancelled.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use futures::FutureExt;
use futures::future::LocalBoxFuture;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rnought_api::Error;
use rnought_api::error::PageError;
use rnought_api::protocol::{Question, Standalone};

use super::{Activity, Case, Priority, ask_alone};

/// Drawing sorts all the runs so far, and would take longer than making them if it followed every batch.
const REDRAW_MILLISECONDS: f64 = 400.0;

/// Why there is nothing to show.
#[derive(Debug, Clone, PartialEq)]
pub enum Absence {
    Loading,
    Failed(Error),
}

impl Absence {
    /// For work that does not wait: what is still loading has been cancelled.
    pub fn into_reason(self) -> Error {
        match self {
            Self::Failed(reason) => reason,
            Self::Loading => PageError::Cancelled.into(),
        }
    }
}

pub type Loaded<T> = Result<T, Absence>;

impl<E: Into<Error>> From<E> for Absence {
    fn from(error: E) -> Self {
        Self::Failed(error.into())
    }
}

/// Stands for one of the inputs that a resource has had.
#[derive(Clone, Copy, PartialEq)]
struct Stamp {
    count: usize,
    has_input: bool,
}

/// How far the work has come.
#[derive(Clone, Copy)]
pub struct Progress {
    pub share: RwSignal<f64>,
    pub running: RwSignal<bool>,
    pub cancelled: RwSignal<bool>,
    /// Whether the result is for an earlier input than the present one.
    pub stale: Signal<bool>,
    attempts: RwSignal<usize>,
    present: Memo<Stamp>,
    /// The input that the result is for.
    answered: RwSignal<Option<Stamp>>,
}

impl Progress {
    /// What is loading will not come once the work has been cancelled.
    pub fn unless_cancelled<T>(self, result: Loaded<T>) -> Loaded<T> {
        match result {
            Err(Absence::Loading) if self.cancelled.get() => Err(PageError::Cancelled.into()),
            result => result,
        }
    }

    pub fn restart(self) {
        self.attempts.update(|attempts| *attempts += 1);
    }

    /// `begin` gives the work for the present input. Nothing here depends on its types, which keeps the page small.
    fn follow(
        present: Memo<Stamp>,
        attempts: RwSignal<usize>,
        begin: Box<dyn Fn(Self, Stamp) -> LocalBoxFuture<'static, ()>>,
    ) -> Self {
        let (answered, flag) = (RwSignal::new(None), || RwSignal::new(false));
        let stale = Memo::new(move |_| present.get().has_input && answered.get() != Some(present.get())).into();
        let progress =
            Self { share: RwSignal::new(0.0), running: flag(), cancelled: flag(), stale, attempts, present, answered };
        let (activity, begin) = (expect_context::<Activity>(), Rc::new(begin));
        Effect::new(move || {
            if !present.get().has_input {
                return;
            }
            // A new input ends a Cancel when it arrives. Its work may start later, after Cancel is pressed for it too.
            progress.cancelled.set(false);
            if !progress.running.get_untracked() {
                progress.running.set(true);
                let begin = begin.clone();
                spawn_local(activity.during(async move {
                    let mut done = None;
                    while let Some(stamp) =
                        present.try_get_untracked().filter(|stamp| stamp.has_input && done != Some(*stamp))
                    {
                        progress.share.set(0.0);
                        begin(progress, stamp).await;
                        done = Some(stamp);
                    }
                    progress.running.try_set(false);
                }));
            }
        });
        progress
    }
}

pub struct Resource<T> {
    result: RwSignal<Loaded<Arc<T>>>,
    pub progress: Progress,
    /// Whether [`Self::result`] is for an earlier input.
    pub stale: Signal<bool>,
}

impl<T> Clone for Resource<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Resource<T> {}

impl<T: Send + Sync + 'static> Resource<T> {
    /// While there is no `input`, nothing is worked on.
    pub fn new<I: Clone + PartialEq + Send + Sync + 'static>(
        input: impl Fn() -> Option<I> + Send + Sync + 'static,
        work: impl AsyncFn(I, Reporter<T>) -> Result<(), Error> + Copy + 'static,
    ) -> Self {
        let (input, attempts, result) =
            (Memo::new(move |_| input()), RwSignal::new(0), RwSignal::new(Err(Absence::Loading)));
        let present = Memo::new(move |last: Option<&Stamp>| {
            attempts.track();
            Stamp { count: last.map_or(0, |last| last.count + 1), has_input: input.read().is_some() }
        });
        let begin = move |progress: Progress, stamp: Stamp| {
            let reporter = move || Reporter { result, progress, stamp, next_redraw: Cell::default() };
            let input = input.get_untracked();
            async move {
                let Some(input) = input else { return };
                if let Err(error) = work(input, reporter()).await {
                    reporter().put(Err(error.into()));
                }
            }
            .boxed_local()
        };
        let progress = Progress::follow(present, attempts, Box::new(begin));
        Self { result, progress, stale: progress.stale }
    }

    /// One question about a model.
    pub fn ask<Q: Question<Answer = T>>(request: impl Fn() -> Option<(Case, Q)> + Send + Sync + 'static) -> Self {
        Self::ask_with(Priority::Prompt, request)
    }

    pub fn ask_with<Q: Question<Answer = T>>(
        priority: Priority,
        request: impl Fn() -> Option<(Case, Q)> + Send + Sync + 'static,
    ) -> Self {
        Self::new(request, async move |(case, question): (Case, Q), reporter| {
            reporter.show(case.ask_with(priority, question).await?, 1.0);
            Ok(())
        })
    }

    /// One question about no model.
    pub fn ask_alone<Q: Standalone<Answer = T>>(question: impl Fn() -> Option<Q> + Send + Sync + 'static) -> Self {
        Self::new(question, async |question: Q, reporter| {
            reporter.show(ask_alone(question).await?, 1.0);
            Ok(())
        })
    }

    /// The latest, which stays on the screen while the next is on its way.
    pub fn result(self) -> Loaded<Arc<T>> {
        self.progress.unless_cancelled(self.result.get())
    }

    pub fn answer(self) -> Option<Arc<T>> {
        self.result().ok()
    }

    /// Only a result for the present input. Whatever can be applied to the scenario must come from here.
    pub fn current(self) -> Loaded<Arc<T>> {
        let Progress { answered, present, .. } = self.progress;
        if answered.get() == Some(present.get()) {
            self.result()
        } else {
            self.progress.unless_cancelled(Err(Absence::Loading))
        }
    }
}

/// The work's way to show what it has.
pub struct Reporter<T> {
    result: RwSignal<Loaded<Arc<T>>>,
    progress: Progress,
    stamp: Stamp,
    next_redraw: Cell<f64>,
}

impl<T: Send + Sync + 'static> Reporter<T> {
    /// Says whether to go on. So during a drag, each run of the work shows its first, rough result.
    pub fn show(&self, result: T, share: f64) -> bool {
        self.put(Ok(Arc::new(result)));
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
        self.progress.share.try_set(share);
        self.is_wanted()
    }

    /// Whether its input is still the present one, and it has not been cancelled.
    pub fn is_wanted(&self) -> bool {
        let Progress { present, cancelled, .. } = self.progress;
        present.try_get_untracked() == Some(self.stamp) && cancelled.try_get_untracked() == Some(false)
    }

    /// What is shown now. `None` once the resource has left the page.
    pub fn shown(&self) -> Option<Loaded<Arc<T>>> {
        self.result.try_get_untracked()
    }

    fn put(&self, result: Loaded<Arc<T>>) {
        self.result.try_set(result);
        self.progress.answered.try_set(Some(self.stamp));
    }
}

#[cfg(test)]
mod tests;
